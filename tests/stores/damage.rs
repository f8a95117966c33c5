//! Verifying finds all damage, and a file that is opened unchecked can do no harm.

use dsw::{Array, BlockKind, Db, DbBuilder, Direction, EdgeColumns, Ends, Error, Nfa, Options, View, Walks};
use fastrand::Rng;

use crate::folder::Folder;
use crate::format::samples;
use crate::network::Network;
use crate::oracle::seeds::for_cases;
use crate::ordeal::{HEADER_BYTES, damage, survive};

/// The message with which both ways of opening refuse `bytes`.
fn refusal(folder: &Folder, bytes: &[u8]) -> String {
    let error = Db::open(folder.put(bytes)).unwrap_err();
    assert!(matches!(error, Error::BadFile(_)), "{error:?}");
    assert_eq!(Db::open_unchecked(folder.graph()).unwrap_err(), error);
    error.to_string()
}

#[test]
fn truncation_another_kind_of_file_and_a_newer_version_are_each_named() {
    let (folder, [(whole, _), _]) = (Folder::new(), samples());
    for length in (1..64).chain((64..whole.len()).step_by(61)).chain([HEADER_BYTES, whole.len() - 1]) {
        let start = format!("the file is truncated: it has {length} bytes");
        assert!(refusal(&folder, &whole[..length]).starts_with(&start));
    }
    assert_eq!(refusal(&folder, b""), "the file is not a saved graph: it is empty");
    assert_eq!(refusal(&folder, b"1 2\n"), "the file is not a saved graph: it does not start as one");
    assert_eq!(
        refusal(&folder, &[&whole[..8], &[2, 0, 0, 0]].concat()),
        "the file is of format version 2, which is newer than this library's version 1"
    );
    assert!(refusal(&folder, &[whole, &[0]].concat()).starts_with("the file is damaged: it has"));
}

#[test]
fn verifying_finds_a_change_to_any_byte() {
    let (folder, [_, (whole, _)]) = (Folder::new(), samples());
    for at in 0..whole.len() {
        let mut file = whole.to_vec();
        file[at] ^= 1 << (at % 7);
        assert!(matches!(Db::open(folder.put(&file)), Err(Error::BadFile(_))), "byte {at}");
    }
}

#[test]
fn saving_a_damaged_graph_does_not_hide_the_damage() {
    let (folder, [(whole, _), _]) = (Folder::new(), samples());
    let mut file = whole.to_vec();
    file[HEADER_BYTES] ^= 1;
    folder.save(&Db::open_unchecked(folder.put(&file)).unwrap());
    let error = Db::open(folder.graph()).unwrap_err();
    assert_eq!(error.to_string(), "the file is damaged: section 2 fails its checksum");
}

#[test]
fn damage_gives_errors_or_wrong_answers_and_nothing_worse() {
    let folder = Folder::new();
    for_cases(120, Network::random, |network, rng| {
        let whole = folder.save(&network.build(rng));
        let mut walks = 0;
        for _ in 0..20 {
            let mut file = whole.clone();
            (0..1 << rng.u8(..5)).for_each(|_| damage(&mut file, &whole, rng));
            match Db::open_unchecked(folder.put(&file)) {
                Ok(db) => walks += survive(&db, rng),
                Err(error) => assert!(matches!(error, Error::BadFile(_)), "{error:?}"),
            }
        }
        walks > 0
    });
}

/// Large enough for searches to go bottom-up, and to hand their scratch space on.
fn large(label_count: u32, has_undirected: bool, rng: &mut Rng) -> Db {
    const EDGES: usize = 20_000;
    let mut builder = DbBuilder::new();
    let known = ["a", "b", "c"].map(|name| builder.label(name).unwrap());
    // Low ids are hubs.
    let vertex = |rng: &mut Rng| rng.u64(..4000) >> (6 * u32::from(rng.u8(..8) == 0));
    let [sources, targets] = [(); 2].map(|()| Vec::from_iter((0..EDGES).map(|_| vertex(rng))));
    let labels = Vec::from_iter((0..EDGES).map(|_| known[rng.u32(..label_count) as usize]));
    let costs = Vec::from_iter((0..EDGES).map(|_| rng.u64(1..300)));
    let edges = EdgeColumns::new(&sources, &targets, &labels).costs(&costs);
    if has_undirected { builder.add_undirected_edges(&edges) } else { builder.add_edges(&edges) }.unwrap();
    builder.finish().unwrap()
}

#[test]
fn damage_to_a_large_graph_does_nothing_worse() {
    let (folder, rng) = (Folder::new(), &mut Rng::with_seed(0));
    let files = [(1, false), (3, false), (1, true)]
        .map(|(label_count, has_undirected)| folder.save(&large(label_count, has_undirected, rng)));
    for_cases(
        60,
        |rng| rng.usize(..files.len()),
        |&index, rng| {
            let (whole, mut file) = (&files[index], files[index].clone());
            (0..1 << rng.u8(..12)).for_each(|_| damage(&mut file, whole, rng));
            // So much damage to the header would always be refused.
            file[..HEADER_BYTES].copy_from_slice(&whole[..HEADER_BYTES]);
            survive(&Db::open_unchecked(folder.put(&file)).unwrap(), rng) > 0
        },
    );
}

/// The outgoing rows hold 0 → 1 and the cycle 1 → 2 → 1. The incoming rows tell another story.
#[test]
fn rows_that_disagree_end_a_descent_with_an_error() {
    const ARRAYS: [Array; 4] = [Array::Offsets, Array::Neighbours, Array::EdgeIds, Array::Costs];
    type Rows = [&'static [u32]; 4];
    let outgoing: Rows = [&[0, 1, 2, 3], &[1, 2, 1], &[9, 1, 2], &[1, 1, 1]];
    let no_way_back: Rows = [&[0, 0, 2, 3], &[2, 2, 1], &[9, 2, 1], &[1, 1, 1]];
    let free_cycle: Rows = [&[0, 0, 2, 3], &[0, 2, 1], &[9, 2, 1], &[1, 0, 0]];
    // A dear first edge leaves room for billions of turns round the cycle.
    let dear: Rows = [&[0, 1, 2, 3], &[1, 2, 1], &[9, 1, 2], &[u32::MAX, 1, 1]];
    for (outgoing, incoming) in [(outgoing, no_way_back), (outgoing, free_cycle), (dear, no_way_back)] {
        let db = Db::view([outgoing, incoming], |rows| {
            let mut view = View::new(3).unchecked();
            view.add_block(BlockKind::Directed, Some("a"))?;
            for (direction, rows) in [Direction::Forward, Direction::Backward].into_iter().zip(rows) {
                ARRAYS
                    .into_iter()
                    .zip(rows)
                    .try_for_each(|(array, values)| view.set_array(direction, array, *values))?;
            }
            Ok(view)
        });
        let options = Options::new()
            .cheapest(true)
            .groups(9)
            .memory_budget(1 << 20)
            .progress(|work| if work < 10_000_000 { Ok(()) } else { Err(Error::Cancelled) });
        let walks =
            Walks::between(&db.unwrap(), &Nfa::parse("a+").unwrap(), Ends::Only(&[0]), Ends::All, &options);
        let error = walks.and_then(|mut walks| walks.count()).unwrap_err();
        assert!(error.to_string().contains("contradicted itself"), "{error}");
    }
}
