//! SPARQL's names, vertex tests and Cypher's habits in path expressions, and the builder's formulas.

use dsw::{Direction, Error, Nfa, NfaBuilder, Options, Walks};

use crate::gql::refusal;
use crate::oracle::graph::Graph;
use crate::stores::built;

#[test]
fn every_kind_of_prefixed_name() {
    for (text, names) in [
        (":knows", &[":knows"][..]),
        (":", &[":"]),
        ("ex:", &["ex:"]),
        ("ex:v1.2", &["ex:v1.2"]),
        ("e.x:a..b", &["e.x:a..b"]),
        ("ex:1a-b:c", &["ex:1a-b:c"]),
        ("ex:a%20b", &["ex:a%20b"]),
        (r"ex:a\/b", &["ex:a/b"]),
        (r"ex:\~\.\-\!\$\&\'\(\)\*\+\,\;\=\?\#\@\%\_", &["ex:~.-!$&'()*+,;=?#@%_"]),
        (r"ex:a\.", &["ex:a."]),
        ("é:a·b‿c", &["é:a·b‿c"]),
        ("ex:a/:b|^:c*", &["ex:a", ":b", ":c"]),
        ("!(:a|^ex:v1.2)", &[":a", "ex:v1.2"]),
        (r"[:a&!ex:b\&c]/@:Hub", &[":a", "ex:b&c", ":Hub"]),
        (r"ex:a\/b|<ex:a/b>", &["ex:a/b"]),
        (r"`a``b`|`c\d`|<e\f>", &["a`b", r"c\d", r"e\f"]),
    ] {
        assert_eq!(Vec::from_iter(Nfa::parse(text).expect(text).labels()), names, "{text}");
    }
}

/// In each text, `¦` marks where the error is.
#[test]
fn errors_give_the_form_that_works() {
    for (marked, expected) in [
        ("KNOWS*¦1..3", "a{1,3}"),
        ("KNOWS*¦2", "a{2}"),
        ("KNOWS*¦..3", "a{1,3}"),
        ("(a|b)*¦2..", "a{2,}"),
        ("[:KNOWS¦*1..3]", "a{1,3}"),
        ("a¦&b", "[a&b]"),
        ("(a¦&!b)+", "[a&!b]+"),
        ("!(a¦&b)", "[!(a&b)]"),
        ("(a)¦-[:KNOWS]->(b)", "GQL or Cypher pattern"),
        ("¦-[:a*]->", "GQL or Cypher pattern"),
        ("a*¦2B", "'/' for sequence"),
        ("a¦@Hub", "'/' for sequence"),
        ("@¦", "@Hub"),
        ("@¦!Hub", "@[Hub&!closed]"),
        ("@¦(a|b)", "@[Hub&!closed]"),
        ("ex:a¦.", "'/' for sequence"),
        ("ex:a¦%2", "the end"),
        (r"ex:a¦\b", "the end"),
    ] {
        let text = marked.replace('¦', "");
        let (span, message) = refusal(&text, Nfa::parse(&text));
        assert!(
            Some(span.start) == marked.find('¦') && message.contains(expected),
            "{marked}: {span:?},{message}"
        );
    }
}

#[test]
fn a_refused_formula_leaves_the_builder_as_it_was() {
    let mut builder = NfaBuilder::new(2);
    for formula in ["x&", "", "x y", "[x]", "(x"] {
        assert!(matches!(
            builder.add_formula_transition(0, formula, Direction::Forward, 1),
            Err(Error::Syntax(_))
        ));
        assert!(matches!(builder.add_vertex_test(0, formula, 1), Err(Error::Syntax(_))));
    }
    assert!(matches!(builder.add_vertex_test(0, "x", 2), Err(Error::InvalidArgument(_))));
    builder.add_formula_transition(0, "a&!b", Direction::Forward, 1).unwrap();
    builder.set_initial(0).and_then(|()| builder.set_final(1)).unwrap();
    let nfa = builder.finish().unwrap();
    assert!(nfa.labels().eq(["a", "b"]));

    let db = built(&Graph::ladder(1, &[&["a", "b"], &["a"]]).into());
    let mut walks = Walks::new(&db, &nfa, 0, 1, &Options::new()).unwrap();
    assert_eq!(walks.next_walk(), Ok(Some(&[2][..])));
    assert_eq!(walks.next_binding().unwrap().map(|bindings| bindings[0].step), Some(0));
}

#[test]
fn relabelling_reaches_edges_and_vertices_and_may_merge_names() {
    let mut network = crate::naive::case::Network::from(Graph::ladder(2, &[&["urn:a"]]));
    network.vertex_labels.insert(1, vec!["urn:Hub".into()]);
    let nfa = Nfa::parse(":a/@:Hub/[ex:a&!b]").unwrap();
    let nfa = nfa.relabel(|name| Some(format!("urn:{}", name.split_once(':')?.1))).unwrap();
    assert!(nfa.labels().eq(["urn:a", "urn:Hub", "b"]));
    let mut walks = Walks::new(&built(&network), &nfa, 0, 2, &Options::new()).unwrap();
    assert!(walks.unknown_labels().eq(["b"]));
    assert_eq!(walks.next_walk(), Ok(Some(&[1, 2][..])));
}
