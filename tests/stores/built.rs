//! The built-in store's names, vertex labels and undirected edges.

use dsw::{DbBuilder, EdgeColumns, Error, Item, Nfa, Options, PathMode, Walks};

use crate::network::Network;
use crate::oracle::seeds::for_cases;

#[test]
fn the_store_holds_its_graph_and_agrees_with_the_oracle() {
    for_cases(800, Network::random, |network, rng| {
        let db = network.build(rng);
        network.assert_held_by(&db);
        network.assert_answered_by(&db, &network.question(rng)) && !network.undirected.is_empty()
    });
}

#[test]
fn an_undirected_edge_goes_either_way_and_once_in_a_trail() {
    let mut builder = DbBuilder::new();
    let a = builder.label("a").unwrap();
    builder.add_undirected_edges(&EdgeColumns::new(&[2, 3], &[1, 3], &[a, a]).ids(&[7, 8])).unwrap();
    assert!(matches!(builder.add_edge(7, 1, 2, &[]), Err(Error::DuplicateEdge { edge: 7, .. })));
    let db = builder.finish().unwrap();
    let walks = |text, source, target, mode| {
        let mut walks =
            Walks::new(&db, &Nfa::parse(text).unwrap(), source, target, &Options::new().path_mode(mode));
        Vec::from_iter(walks.as_mut().unwrap().iter().map(|walk| walk.unwrap().edges))
    };
    for text in ["a", "^a", "a|^a"] {
        assert_eq!(
            [(1, 2), (2, 1), (3, 3)].map(|(from, to)| walks(text, from, to, PathMode::Walk)),
            [[[7]], [[7]], [[8]]]
        );
    }
    assert_eq!(walks("a/a", 1, 1, PathMode::Walk), [[7, 7]]);
    assert!(walks("a/a", 1, 1, PathMode::Trail).is_empty());
}

#[test]
fn names_are_numbered_in_turn_add_vertices_and_replace_earlier_ones() {
    let mut builder = DbBuilder::new();
    builder.set_names(Item::Vertex, None, "-OsloRome", &[1, 5, 9]).unwrap();
    builder.set_names(Item::Vertex, None, "Bern", &[0, 4]).unwrap();
    builder.set_names(Item::Vertex, Some(&[1]), "Roma", &[0, 4]).unwrap();
    let db = builder.finish().unwrap();
    assert_eq!(
        [0, 1, 2, 3].map(|id| db.name(Item::Vertex, id)),
        [Some("Oslo"), Some("Roma"), Some("Bern"), None]
    );
    assert_eq!((db.find(Item::Vertex, "Rome"), db.find(Item::Edge, "Oslo")), (None, None));
    assert_eq!(db.count(Item::Vertex), Ok(3));
}

#[test]
fn bad_names_are_refused_whole() {
    let mut builder = DbBuilder::new();
    let cases: [(Item, &[usize], &str); 5] = [
        (Item::Vertex, &[0, 1], "there are 2 offsets for 2 names, which need one more"),
        (Item::Vertex, &[0, 3, 1], "name offset 2 is 1, below the 3 before it"),
        (Item::Edge, &[0, 1, 4], "name offset 2 is 4, past the 3 bytes of text"),
        (Item::Vertex, &[0, 2, 3], "name offset 1 is 2, inside a character"),
        (Item::Label, &[0, 1, 3], "a label gets its name when it gets its number"),
    ];
    for (item, offsets, message) in cases {
        assert_eq!(builder.set_names(item, Some(&[5, 6]), "aé", offsets).unwrap_err().to_string(), message);
    }
    assert!(matches!(builder.add_vertex_labels(5, &[0]), Err(Error::InvalidArgument(_))));
    assert!(matches!(builder.set_cost_decimals(401), Err(Error::Limit { .. })));
    Network::default().assert_held_by(&builder.finish().unwrap());
}

#[test]
fn finishing_refuses_a_shared_name_or_a_missing_edge_and_can_be_tried_again() {
    let mut builder = DbBuilder::new();
    builder.add_edge(3, 1, 2, &[]).unwrap();
    builder.set_names(Item::Edge, Some(&[3, 4]), "xx", &[0, 1, 2]).unwrap();
    builder.set_names(Item::Vertex, Some(&[2, 1]), "xx", &[0, 1, 2]).unwrap();
    let refusal = |builder: &mut DbBuilder| builder.finish().unwrap_err().to_string();
    assert_eq!(refusal(&mut builder), "edge 4 has a name, but was never added");
    builder.add_edge(4, 1, 2, &[]).unwrap();
    assert_eq!(refusal(&mut builder), "vertices 1 and 2 have the same name");
    builder.set_names(Item::Vertex, Some(&[2]), "y", &[0, 1]).unwrap();
    assert_eq!(refusal(&mut builder), "edges 3 and 4 have the same name");
    builder.set_names(Item::Edge, Some(&[3]), "y", &[0, 1]).unwrap();
    assert_eq!(builder.finish().unwrap().find(Item::Edge, "x"), Some(4));
}
