//! A failed allocation fails one call, leaks nothing and changes nothing, on every store.

use std::ffi::{CString, c_void};
use std::ptr::{null, null_mut};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use dsw::{Db, Ends, Nfa, Options, PathMode, Walks};
use fastrand::Rng;

use crate::api::*;
use crate::folder::Folder;
use crate::format::samples;
use crate::heap::watched;
use crate::layout::{Layout, Typed};
use crate::network::Network;
use crate::oracle::seeds::for_cases;
use crate::shortage::{call, call_c, release, sweep};

fn view(layout: &Arc<Layout<Typed>>) -> Db {
    call(|| Db::view(layout.clone(), |layout| layout.describe()))
}

/// The first look-up of an edge is the only one that allocates.
fn check_and_release(db: Db, network: &Network) {
    call(|| db.edge(0).map(drop));
    network.assert_held_by(&db);
    release(db);
}

#[test]
fn building_with_names_vertex_labels_and_undirected_edges() {
    let small = |rng: &mut Rng| {
        std::iter::repeat_with(|| Network::random(rng)).find(|it| it.graph.edges.len() < 40).unwrap()
    };
    for_cases(20, small, |network, rng| {
        sweep(|| check_and_release(network.build(&mut rng.clone()), network)) > 0
    });
}

#[test]
fn making_a_view() {
    for_cases(60, Layout::random, |(layout, network), rng| {
        let layout = Arc::new(layout.typed(rng));
        let allocations = sweep(|| check_and_release(view(&layout), network));
        assert_eq!(Arc::strong_count(&layout), 1);
        allocations > 0
    });
}

#[test]
fn searching_a_view() {
    let nfa = Nfa::parse("(a|^b|.)+/@[!c]").unwrap();
    for_cases(20, Layout::random, |(layout, _), rng| {
        let db = layout.typed(rng).open().unwrap();
        let options = Options::new().path_mode(if rng.bool() { PathMode::Walk } else { PathMode::Trail });
        let (options, source, target) = (options.max_length(3), [layout.base], [layout.vertex_count - 1]);
        let targets = if target < source || rng.bool() { Ends::All } else { Ends::Only(&target) };
        // Each walk as one number, since keeping it would allocate.
        let digest = |edges: &[u64]| edges.iter().fold(1_u64, |sum, &edge| sum.wrapping_mul(31) ^ edge);
        let first_walks = || {
            let mut walks = call(|| Walks::between(&db, &nfa, Ends::Only(&source), targets, &options));
            let found = [(); 12].map(|()| call(|| Ok(walks.next_walk()?.map(digest))));
            release(walks);
            found
        };
        let expected = first_walks();
        sweep(|| assert_eq!(first_walks(), expected)) > 0 && expected[0].is_some()
    });
}

#[test]
fn saving_and_opening() {
    let (folder, [(bytes, network), _]) = (Folder::new(), samples());
    let (path, opened) = (folder.graph(), Db::open(folder.put(bytes)).unwrap());
    // Edges that were added by rising id are written as they are, and others are copied first.
    let built = (0..12).map(|seed| network.build(&mut Rng::with_seed(seed)));
    let mut allocations = Vec::from_iter(built.chain([opened]).map(|db| {
        // The first save may build an index of the edges, which the database keeps.
        db.save(&path).unwrap();
        sweep(|| {
            call(|| db.save(&path));
            assert!(folder.file_count() == 1 && std::fs::read(&path).unwrap() == bytes);
        })
    }));
    allocations.sort();
    allocations.dedup();
    assert!(allocations.len() >= 3, "a way of saving was not tried: {allocations:?}");
    assert!(sweep(|| check_and_release(call(|| Db::open(&path)), &network)) > 0);
    assert!(sweep(|| check_and_release(call(|| Db::open_unchecked(&path)), &network)) > 0);
}

/// Saves and frees `db`, opens the file, and reads edge 1 from it.
fn round_trip(mut db: Handle, path: &CString) -> [u64; 2] {
    let ([mut source, mut target], none) = ([0; 2], null_mut());
    let mut read = |db| unsafe {
        dsw_db_edge(db, 1, &mut source, &mut target, null_mut(), null_mut(), null_mut(), 0, null_mut(), none)
    };
    call_c(|| read(db));
    call_c(|| unsafe { dsw_db_save(db, path.as_ptr(), none) });
    watched(|| unsafe { dsw_db_free(db) });
    call_c(|| unsafe { dsw_db_open(path.as_ptr(), 0, &mut db, none) });
    call_c(|| read(db));
    watched(|| unsafe { dsw_db_free(db) });
    [source, target]
}

#[test]
fn a_view_and_its_file_through_c() {
    const UNDIRECTED: i32 = 1;
    static ROWS: [[u32; 3]; 2] = [[0, 2, 3], [1, 2, 2]];
    static LENT: AtomicUsize = AtomicUsize::new(0);
    extern "C" fn give_back(_: *mut c_void) {
        LENT.fetch_sub(1, Relaxed);
    }
    let folder = Folder::new();
    let path = CString::new(folder.graph().to_str().unwrap()).unwrap();
    let allocations = sweep(|| unsafe {
        let (mut builder, mut db, none) = (null_mut(), null_mut(), null_mut());
        call_c(|| {
            LENT.fetch_add(1, Relaxed);
            dsw_view_builder_new(3, 0, none, give_back as Callback, &mut builder, none)
        });
        call_c(|| dsw_view_builder_label(builder, c"Hub".as_ptr(), &mut 0, none));
        call_c(|| dsw_view_builder_add_block(builder, UNDIRECTED, c"a".as_ptr(), none));
        for (values, array) in ROWS.iter().zip(0..) {
            call_c(|| {
                dsw_view_builder_set_array(builder, FORWARD, array, values.as_ptr().cast(), 3, 4, none)
            });
        }
        call_c(|| dsw_view_builder_finish(builder, &mut db, none));
        watched(|| dsw_view_builder_free(builder));
        assert_eq!(LENT.load(Relaxed), 1);
        assert_eq!((round_trip(db, &path), LENT.load(Relaxed)), ([0, 2], 0));
    });
    assert!(allocations > 0);
}

#[test]
fn names_and_their_file_through_c() {
    let folder = Folder::new();
    let path = CString::new(folder.graph().to_str().unwrap()).unwrap();
    let allocations = sweep(|| unsafe {
        let (mut builder, mut db, none) = (null_mut(), null_mut(), null_mut());
        call_c(|| {
            builder = dsw_db_builder_new();
            if builder.is_null() { OUT_OF_MEMORY } else { OK }
        });
        let ([ids, ends], offsets) = ([[0_u64, 1], [1, 7]], [0, 4, 8]);
        let (ids, ends) = (ids.as_ptr(), ends.as_ptr());
        call_c(|| dsw_db_builder_label(builder, c"a".as_ptr(), &mut 0, none));
        call_c(|| dsw_db_builder_add_vertex_labels(builder, 7, &0, 1, none));
        call_c(|| {
            dsw_db_builder_add_undirected_edges(
                builder,
                2,
                ids,
                ends,
                ids,
                null(),
                [0, 0].as_ptr(),
                null(),
                none,
            )
        });
        for item in [0, 1] {
            call_c(|| {
                dsw_db_builder_set_names(builder, item, 2, ids, c"RomeOslo".as_ptr(), offsets.as_ptr(), none)
            });
        }
        call_c(|| dsw_db_builder_finish(builder, &mut db, none));
        watched(|| dsw_db_builder_free(builder));
        assert_eq!(round_trip(db, &path), [1, 7]);
    });
    assert!(allocations > 0);
}
