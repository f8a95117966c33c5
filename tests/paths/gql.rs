//! Each form of a GQL or Cypher pattern, and each refusal.

use std::ops::Range;

use dsw::{Db, Ends, Error, Nfa, Options, Order, PathMode, Result, Walk, Walks};
use fastrand::Rng;

use crate::generate;
use crate::oracle::generate::uniform_graph;
use crate::stores::{Store, built};

fn parse(pattern: &str) -> Result<Nfa> {
    Nfa::parse_gql(pattern, Some(&mut Options::new()))
}

/// The span of a syntax error, and what its message says was expected.
#[track_caller]
pub fn refusal(text: &str, outcome: Result<Nfa>) -> (Range<usize>, String) {
    let Err(Error::Syntax(error)) = outcome else { panic!("{text:?} gives {outcome:?}") };
    let (message, position) = (error.to_string(), text[..error.span().start].chars().count() + 1);
    assert!(message.contains(&format!("position {position}:")), "{text:?}: {message}");
    (error.span(), message.split_once(", expected").unwrap().1.into())
}

/// Every walk of up to four edges, with its multiplicity.
fn answer(db: &Db, nfa: &Nfa) -> Vec<(Walk, dsw::Multiplicity)> {
    let options = Options::new().groups(u64::MAX).max_length(4);
    let (mut walks, mut rows) =
        (Walks::between(db, nfa, Ends::All, Ends::All, &options).unwrap(), Vec::new());
    while let Some(walk) = { walks.iter().next() } {
        rows.push((walk.unwrap(), walks.multiplicity().unwrap()));
    }
    rows
}

#[test]
fn each_form_means_what_its_expression_does() {
    let rng = &mut Rng::with_seed(5);
    let dbs = [(); 8].map(|()| {
        let graph = uniform_graph(rng, 6, 12);
        built(&generate::network(rng, graph, Store::Built))
    });
    for (pattern, expression) in [
        ("()", "a{0}"),
        ("(x)(y)", "a{0}"),
        ("(:A)", "@A"),
        ("(x IS A)", "@A"),
        ("(is A)", "@A"),
        ("(`x y`:`A`)", "@A"),
        ("(:A:B)", "@[A&B]"),
        ("(:A)(:B)", "@[A&B]"),
        ("(:!A&B|b)", "@[((!A)&B)|b]"),
        ("(:!(A|B))", "@[!A&!B]"),
        ("(:%)", "@[A|B|b]"),
        ("(:!%)", "@[!(A|B|b)]"),
        ("(x)-[e:a]->(y)", "a"),
        ("-[IS a]->", "a"),
        ("<-[:a]-", "^a"),
        ("-[:a]-", "a|^a"),
        ("<-[:a]->", "a|^a"),
        ("-[:a|b]->", "[a|b]"),
        ("-[:a|:b]->", "[a|b]"),
        ("-[:a&!b]->", "[a&!b]"),
        ("-[]->", "."),
        ("-[e]->", "."),
        ("->", "."),
        ("<-", "^."),
        ("-", ".|^."),
        ("()-->()", "."),
        ("()<--()", "^."),
        ("()--()", ".|^."),
        ("-[:a]->-[:b]->", "a/b"),
        ("(:A)-[:a]->(:B)<-[:b]-()", "@A/a/@B/^b"),
        ("-[:a]->*", "a*"),
        ("-[:a]->+", "a+"),
        ("-[:a]->?", "a?"),
        ("-[:a]->{2}", "a{2}"),
        ("-[:a]->{2,3}", "a{2,3}"),
        ("-[:a]->{2,}", "a{2,}"),
        ("-[:a]->{,2}", "a{0,2}"),
        ("-[:a]->{,}", "a*"),
        ("-[:a*]->", "a+"),
        ("-[*]->", ".+"),
        ("-[e:a*2]->", "a{2}"),
        ("-[:a*0..3]->", "a{0,3}"),
        ("-[:a*..3]->", "a{1,3}"),
        ("-[:a*2..]->", "a{2,}"),
        ("<-[:a|b*1..2]-", "^[a|b]{1,2}"),
        ("((x)-[:a]->(:A)-[:b]->(y))+", "(a/@A/b)+"),
        ("(p = -[:a]->){1,2}", "a{1,2}"),
        ("(-[:a]-> | <-[:b]-)*", "(a|^b)*"),
        ("(x)-[:a]->(y) | (x)-[:b]->(y)", "a|b"),
        ("match p = (x)\n\t-[ e : a ]-> {1, 2} (y)", "a{1,2}"),
    ] {
        let nfas = [Nfa::parse_gql(pattern, None).expect(pattern), Nfa::parse(expression).unwrap()];
        let [found, expected] = nfas.map(|nfa| dbs.each_ref().map(|db| answer(db, &nfa)));
        assert!(found == expected && found.iter().any(|rows| !rows.is_empty()), "{pattern}");
    }
}

#[test]
fn each_prefix_sets_its_options_and_no_others() {
    const ALL: u64 = u64::MAX;
    let others = Options::new().max_length(9).order(Order::Any);
    for (pattern, mode, cheapest, groups, walks) in [
        ("->", PathMode::Walk, false, ALL, None),
        ("ALL ->", PathMode::Walk, false, ALL, None),
        ("ALL WALK PATHS ->", PathMode::Walk, false, ALL, None),
        ("TRAIL ->*", PathMode::Trail, false, ALL, None),
        ("acyclic path ->*", PathMode::Acyclic, false, ALL, None),
        ("MATCH p = ALL SIMPLE ->*", PathMode::Simple, false, ALL, None),
        ("ANY ->*", PathMode::Walk, false, 1, Some(1)),
        ("ANY 3 TRAIL ->*", PathMode::Trail, false, ALL, Some(3)),
        ("ALL SHORTEST ->*", PathMode::Walk, false, 1, None),
        ("Any Shortest Acyclic Path ->*", PathMode::Acyclic, false, 1, Some(1)),
        ("SHORTEST 5 ->*", PathMode::Walk, false, ALL, Some(5)),
        ("SHORTEST 2 GROUPS ->*", PathMode::Walk, false, 2, None),
        ("SHORTEST 2 TRAIL PATHS GROUPS ->*", PathMode::Trail, false, 2, None),
        ("SHORTEST GROUP ->*", PathMode::Walk, false, 1, None),
        ("ALL CHEAPEST ->*", PathMode::Walk, true, 1, None),
        ("ANY CHEAPEST ->*", PathMode::Walk, true, 1, Some(1)),
        ("CHEAPEST 4 SIMPLE ->*", PathMode::Simple, true, ALL, Some(4)),
        ("CHEAPEST 4 GROUPS ->*", PathMode::Walk, true, 4, None),
        ("shortestPath((x)-[*]->(y))", PathMode::Trail, false, 1, Some(1)),
        ("MATCH p = allShortestPaths((x)-[*]->(y))", PathMode::Trail, false, 1, None),
    ] {
        let mut options =
            others.clone().cheapest(!cheapest).groups(7).walks_per_pair(7).path_mode(PathMode::Simple);
        Nfa::parse_gql(pattern, Some(&mut options)).expect(pattern);
        let expected = others.clone().path_mode(mode).cheapest(cheapest).groups(groups);
        let expected = walks.into_iter().fold(expected, Options::walks_per_pair);
        assert_eq!(format!("{options:?}"), format!("{expected:?}"), "{pattern}");
    }
}

#[test]
fn a_refused_pattern_leaves_the_options_alone() {
    let mut options = Options::new().groups(3);
    for pattern in ["ANY CHEAPEST TRAIL (x) WHERE", "TRAIL ->{99999999}"] {
        assert!(Nfa::parse_gql(pattern, Some(&mut options)).is_err());
        assert_eq!(format!("{options:?}"), format!("{:?}", Options::new().groups(3)));
    }
}

#[test]
fn without_options_a_prefix_is_refused() {
    for pattern in ["TRAIL ->", "ALL ->", "MATCH p = ANY SHORTEST ->", "shortestPath(->)"] {
        assert!(refusal(pattern, Nfa::parse_gql(pattern, None)).1.contains("no options"), "{pattern}");
    }
}

/// In each text, `¦` marks where the error is.
#[test]
fn errors_say_where_and_what() {
    for (marked, expected) in [
        ("(x ¦WHERE x.age > 3)", "no WHERE"),
        ("(¦WHERE true)", "no WHERE"),
        ("-[e:a ¦where e.w > 3]->", "no WHERE"),
        ("((x)->(y) ¦WHERE x.a < y.a){2}", "no WHERE"),
        ("(x)->(y) ¦WHERE x.a = 1", "no WHERE"),
        ("(x:A ¦{name: 'n'})", "property map"),
        ("(¦{name: 'n'})", "property map"),
        ("-[:a ¦{w: 1}]->", "property map"),
        ("-[:a*1..2 ¦{w: 1}]->", "property map"),
        ("(x ¦$map)", "property map"),
        ("(x)->(¦x)", "repeated variable"),
        ("-[e]->()-[¦e]->", "repeated variable"),
        ("p = (¦p)", "repeated variable"),
        ("(x)->(¦`x`)", "repeated variable"),
        ("((x)-> | (y)<-)(¦x)", "repeated variable"),
        ("(x)(-> | (¦x)<-)", "repeated variable"),
        ("(¦TRAIL (x)->(y)){2}", "on a subpattern"),
        ("(p = ¦ANY SHORTEST ->)", "on a subpattern"),
        ("(x)¦~[:a]~(y)", "'~' is not supported"),
        ("(x)<¦~(y)", "'~' is not supported"),
        ("(x)->(y)¦, (z)", "several patterns"),
        ("MATCH (x) ¦MATCH (y)", "several patterns"),
        ("MATCH (x) ¦RETURN x", "RETURN is not supported"),
        ("ANY CHEAPEST -[e ¦COST e.w]->", "no COST"),
        ("(-> ¦|+| <-)", "'|+|' is not supported"),
        ("-[:a]->¦*", "ALL SHORTEST, or with TRAIL"),
        ("ALL WALK -[:a¦*2..]->", "ALL SHORTEST, or with TRAIL"),
        ("SHORTEST ¦->", "ANY SHORTEST or ALL SHORTEST"),
        ("SHORTEST ¦0 ->", "a count from 1"),
        ("ANY ¦18446744073709551616 ->", "a count from 1"),
        ("ANY 2 ¦GROUPS ->", "GROUPS goes with"),
        ("ALL SHORTEST ¦2 ->", "a node"),
        ("¦", "a node"),
        ("¦knows+", "a node"),
        ("(x¦", "')'"),
        ("((x)->¦", "')'"),
        ("(x)¦)", "the end"),
        ("(é:¦)", "a label"),
        ("(:A¦-B)", "')'"),
        ("-[:a¦:b]->", "goes in backticks"),
        ("TRAIL ¦MATCH (x)->(y)", "MATCH comes first"),
        ("ACYCLIC ¦ANY SHORTEST ->", "before the mode"),
        ("MATCH ¦DIFFERENT EDGES ->", "match modes"),
        ("(x)->(y) ¦KEEP ANY", "no KEEP"),
        ("¦OPTIONAL MATCH (x)", "OPTIONAL is not supported"),
        ("(x)¦[-[:a]->]{1,3}(y)", "around a subpattern"),
        ("TRAIL p = (¦p)", "repeated variable"),
        ("(:A:B¦|C)", "'&' in place of ':'"),
        ("(x)¦+", "no repetition here"),
        ("->{2}¦{3}", "one repetition only"),
        ("-[:a*2]->¦+", "one repetition only"),
        ("->{3,¦2}", "upper bound"),
        ("-[*3..¦2]->", "upper bound"),
        ("-[:a¦", "']'"),
        ("-[:a]¦>", "'->'"),
        ("-[:a]-¦->", "one dash fewer"),
        ("<¦[:a]-", "'-' after '<'"),
        ("(-> | ¦)", "a node"),
        ("(:¦`A)", "closing"),
        ("shortestPath ¦->", "'('"),
        ("shortestPath(->) ¦->", "the end"),
    ] {
        let pattern = marked.replace('¦', "");
        let (span, message) = refusal(&pattern, parse(&pattern));
        assert!(
            Some(span.start) == marked.find('¦') && message.contains(expected),
            "{marked}: {span:?},{message}"
        );
    }
}

#[test]
fn the_limits_of_expressions_hold_on_a_small_stack() {
    let nested = |depth: usize| format!("{}->{}", "(".repeat(depth), ")".repeat(depth));
    let negated = |depth: usize| format!("(:{}A)", "!".repeat(depth));
    let check = move || {
        for pattern in [
            nested(10_000),
            negated(10_000),
            "()->".repeat(20_000),
            format!("->{}", " ".repeat((1 << 22) - 2)),
        ] {
            assert!(parse(&pattern).is_ok(), "{}", &pattern[..20]);
        }
        for (pattern, what) in [
            (nested(10_001), "levels of nesting"),
            (negated(10_001), "levels of nesting"),
            (" ".repeat((1 << 22) + 1), "bytes"),
            ("((->{1000}){1000}){1000}".into(), "automaton states"),
            (format!("-[*{}]->", "9".repeat(50)), "automaton states"),
        ] {
            let error = parse(&pattern).unwrap_err();
            assert!(matches!(error, Error::Limit { .. }) && error.to_string().contains(what), "{error}");
        }
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(check).unwrap().join().unwrap();
}

#[test]
fn any_run_of_tokens_is_a_query_or_an_error_within_the_text() {
    let tokens = "( ( ) ) () [ ] - - -> <- -[ ]-> : :a x é ` | & ! % * + ? { } , 2 .. = IS ANY SHORTEST TRAIL @ / ^ \\ <";
    let (tokens, rng) = (Vec::from_iter(tokens.split(' ').chain([" "])), &mut Rng::with_seed(0));
    let mut accepted = 0;
    for _ in 0..30_000 {
        let text: String = (0..rng.u8(1..8)).map(|_| *rng.choice(&tokens).unwrap()).collect();
        for outcome in [parse(&text), Nfa::parse(&text)] {
            match outcome {
                Ok(_) => accepted += 1,
                refused => assert!(text.get(refusal(&text, refused).0).is_some(), "{text:?}"),
            }
        }
    }
    assert!(accepted > 500);
}
