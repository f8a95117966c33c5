//! A saved graph is the graph that was saved, and always the same bytes.

use std::fs;
use std::io::ErrorKind;

use dsw::{Db, DbBuilder, EdgeRequest, EdgeSink, Error, HostStore, Item, Result};
use fastrand::Rng;

use crate::folder::Folder;
use crate::network::Network;
use crate::oracle::seeds::for_cases;

#[test]
fn a_saved_graph_holds_everything_and_agrees_with_the_oracle() {
    let folder = Folder::new();
    for_cases(200, Network::random, |network, rng| {
        folder.save(&network.build(rng));
        let db =
            if rng.bool() { Db::open(folder.graph()) } else { Db::open_unchecked(folder.graph()) }.unwrap();
        network.assert_held_by(&db);
        network.assert_answered_by(&db, &network.question(rng))
    });
}

#[test]
fn the_same_graph_gives_the_same_bytes() {
    let folder = Folder::new();
    for_cases(100, Network::random, |network, rng| {
        let bytes = folder.save(&network.build(rng));
        assert!(bytes == folder.save(&network.build(rng)));
        assert!(bytes == folder.save(&Db::open(folder.graph()).unwrap()));
        network.graph.edges.len() > 1
    });
}

#[test]
fn an_empty_graph_is_saved() {
    let folder = Folder::new();
    assert!(folder.save(&DbBuilder::new().finish().unwrap()).starts_with(&Db::FILE_MAGIC));
    Network::default().assert_held_by(&Db::open(folder.graph()).unwrap());
}

#[cfg(unix)]
#[test]
fn saving_over_an_open_file_or_deleting_it_harms_no_reader() {
    use std::os::unix::fs::PermissionsExt;
    let (folder, rng) = (Folder::new(), &mut Rng::with_seed(1));
    let (old, new) = (Network::random(rng), Network::random(rng));
    folder.save(&old.build(rng));
    fs::set_permissions(folder.graph(), fs::Permissions::from_mode(0o600)).unwrap();
    let before = Db::open(folder.graph()).unwrap();
    folder.save(&new.build(rng));
    let after = Db::open(folder.graph()).unwrap();
    assert_eq!(fs::metadata(folder.graph()).unwrap().permissions().mode() & 0o777, 0o600);
    fs::remove_file(folder.graph()).unwrap();
    old.assert_held_by(&before);
    new.assert_held_by(&after);
    assert_eq!(folder.file_count(), 0);
}

#[test]
fn a_bad_path_is_an_error_with_its_cause() {
    let (folder, db) = (Folder::new(), DbBuilder::new().finish().unwrap());
    let kind = |error| match error {
        Error::Io(error) => error.kind(),
        other => panic!("{other:?}"),
    };
    let missing = Db::open(folder.graph()).unwrap_err();
    assert!(missing.to_string().starts_with("could not open the file: no such file or directory"));
    assert_eq!(kind(missing), ErrorKind::NotFound);
    assert_eq!(kind(db.save(folder.graph().join("below")).unwrap_err()), ErrorKind::NotFound);
    assert_eq!(kind(db.save(&folder.0).unwrap_err()), ErrorKind::InvalidInput);
    assert_eq!(kind(db.save("").unwrap_err()), ErrorKind::InvalidInput);
    assert!(Db::open(&folder.0).unwrap_err().to_string().ends_with("it is not a regular file"));
    assert_eq!(folder.file_count(), 0);
}

#[test]
fn a_store_behind_callbacks_is_neither_saved_nor_counted() {
    struct Empty;
    impl HostStore for Empty {
        fn find_label(&self, _: &str) -> Result<Option<u32>> {
            Ok(None)
        }
        fn edges(&self, _: &EdgeRequest<'_>, _: &mut EdgeSink<'_>) -> Result<()> {
            Ok(())
        }
    }
    let (folder, db) = (Folder::new(), Db::from_host(Box::new(Empty)).unwrap());
    assert!(matches!(db.save(folder.graph()), Err(Error::Unsupported(_))));
    assert!(matches!(db.count(Item::Edge), Err(Error::Unsupported(_))));
    assert_eq!((db.name(Item::Vertex, 0), folder.file_count()), (None, 0));
}
