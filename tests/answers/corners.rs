//! Small cases whose answers are known, and ladders whose answers are huge.

use std::time::Duration;

use dsw::{Batch, CancelToken, Db, Ends, Error, Multiplicity, Nfa, Options, Walks, scale_cost};
use fastrand::Rng;

use crate::fixed::{ask, graph, read, vertex};
use crate::oracle::automaton::{Automaton, Transition};
use crate::oracle::bridge;
use crate::oracle::expression::Formula;
use crate::oracle::graph::Graph;
use crate::oracle::question::Question;

#[test]
fn shortest_corners() {
    for (edges, query, ends, walks) in [
        ("s-a>m m-a>t", "(a|a)+", "st", "1 2"),
        ("s-a+b>m m-a+b>t", "(a|b)*/(a|b)*", "st", "1 2"),
        ("s-a>t s-b>t t-a>s", "(a|b|^a)+", "st", "1, 2, 3"),
        ("s-a>m m-a>s", "a+", "ss", "1 2"),
        ("s-a>m m-a>s", "a*", "ss", "empty"),
        ("s-a>m m-a>s t-a>n", "(a|^a)*", "st", ""),
        ("s-a>m m-a>n n-a>s", "(a|^a)+", "ss", "1 1, 3 3"),
        ("s-a>t t-a>t", "a{3,4}", "st", "1 2 2"),
        ("s-a>s", "(a|^a){3}", "ss", "1 1 1"),
        ("s-a+x>t s-a>m m-a>t", "(!x)+", "st", "2 3"),
        ("s-a>t s-a>m t-b>m", "(a/^b)+", "st", "2 3"),
        ("s-a>t s-b>t t-a>s t-b>s", "!(a|^b)", "st", "2, 3"),
        ("s-a>t", "z?", "ss", "empty"),
    ] {
        assert_eq!(read(ask(edges, query, ends, &Options::new()).unwrap()), walks, "{query} on {edges}");
    }
}

#[test]
fn cheapest_corners() {
    let cheapest = Options::new().cheapest(true);
    for (edges, query, walks) in [
        ("s-a:2>m s-a:2>m s-a:3>m m-a:1>t", "a+", "1 4, 2 4"),
        ("s-a:0.1>m m-a:0.2>t s-a:0.3>t", "a+", "1 2, 3"),
        ("s-a:4>t s-a:4>m m-a:0>n n-a:0>t", "a+", "1, 2 3 4"),
        ("s-a:1>t s-a:5>m m-a:0>m m-a:5>t", "a+", "1"),
        ("s-a:0>m m-a:0>s m-a:7>t", "a{1,5}", "1 3, 1 2 1 3"),
    ] {
        assert_eq!(read(ask(edges, query, "st", &cheapest).unwrap()), walks, "{query} on {edges}");
    }
    let error = ask("s-a:1>m m-a:0>m m-a:1>t", "a+", "st", &cheapest).unwrap_err();
    assert!(matches!(error, Error::Infinite { edge: 2, .. }));
    assert!(error.to_string().contains("infinite") && error.to_string().contains("edge 2"));
    assert_eq!(read(ask("s-a:1>m m-a:1>t s-a:3>t", "a+", "st", &cheapest.max_length(1)).unwrap()), "3");
}

fn multiplicities(mut walks: Walks) -> Vec<u64> {
    let mut runs = vec![0; 8];
    let count =
        walks.next_batch(&mut Batch::new(&mut [0; 999], &mut [0; 9]).multiplicities(&mut runs)).unwrap();
    runs[..count].to_vec()
}

/// Figure 1 of David, Francis and Marsault: Alix, Bob, Cassie, Dan and Eve.
#[test]
fn the_example_of_the_paper() {
    let bank = "A-h>C A-h+s>D D-s>C D-h>E C-h>E C-s>E C-h>B E-h+s>B";
    let walks = || ask(bank, "h*/s/(h|s)*", "AB", &Options::new()).unwrap();
    assert_eq!(read(walks()), "2 3 7, 2 4 8, 1 5 8, 1 6 8");
    assert_eq!(multiplicities(walks()), [2, 3, 1, 2]);
}

#[test]
fn each_occurrence_of_a_test_is_one_transition() {
    for (edges, query, runs) in [
        ("s-a+b>s", "a|b", 2),
        ("s-a+b>s", "[a|b]", 1),
        ("s-a+b>s", ".", 1),
        ("s-a+a>s", "a", 1),
        ("s-a>s", "a|^a", 2),
        ("s->s", "!(a|^b)", 2),
        ("s-a>s", "a*|a?", 1),
        ("s-a>m m-a>s", "a+/a*|a*/a+", 4),
        ("s-a>m m-a>s", "(a+)+", 1),
        ("s-a>m m-a>s", "a{1,3}", 1),
    ] {
        assert_eq!(
            multiplicities(ask(edges, query, "ss", &Options::new()).unwrap()),
            [runs],
            "{query} on {edges}"
        );
    }
}

#[test]
fn epsilon_moves_lose_no_walk() {
    let db = bridge::load(&graph("s-a>t s-a>t"), &mut Rng::with_seed(0));
    for (from, to, epsilons, target, walks) in [
        (0, 1, vec![(1, 2)], "t", "1, 2"),
        (1, 2, vec![(0, 1)], "t", "1, 2"),
        (1, 2, vec![(0, 1), (1, 0), (2, 2)], "t", "1, 2"),
        (0, 0, vec![(0, 1), (1, 2)], "s", "empty"),
        (0, 1, vec![(2, 1)], "t", ""),
    ] {
        let transitions = vec![Transition { from, test: Formula::Label("a".into()), backward: false, to }];
        let automaton = Automaton { states: 3, transitions, epsilons, initials: vec![0], finals: vec![2] };
        let question = Question::pair(automaton.into(), vertex("s"), vertex(target));
        assert_eq!(read(bridge::ask(&db, &question).unwrap()), walks, "{question:?}");
    }
}

fn ladder(steps: u64, rungs: &[&[&str]]) -> Db {
    bridge::load(&Graph::ladder(steps, rungs), &mut Rng::with_seed(steps))
}

fn climb(steps: u64, rungs: &[&[&str]], query: &str, options: &Options) -> Walks {
    Walks::new(&ladder(steps, rungs), &Nfa::parse(query).unwrap(), 0, steps, options).unwrap()
}

const TWO_RAILS: &[&[&str]] = &[&["a"], &["a"]];

/// On two rails, walk `n` spells `n` in binary, lowest bit first.
fn nth_walk(steps: u64, n: u128) -> Vec<u64> {
    (0..steps).map(|step| 2 * step + 1 + (n >> step & 1) as u64).collect()
}

#[test]
fn the_first_of_very_many_walks_come_in_little_memory() {
    let both: &[&[&str]] = &[&["a", "b"], &["a", "b"]];
    for (rungs, query) in [(TWO_RAILS, "a+"), (both, "(a|b)*/a/(a|b){50}")] {
        let mut walks = climb(60, rungs, query, &Options::new());
        (0..1000).for_each(|n| assert_eq!(walks.next_walk().unwrap().unwrap(), nth_walk(60, n)));
        assert!(walks.stats().peak_bytes < 1 << 20, "{:?}", walks.stats());
        assert_eq!(walks.count(), Ok(1 << 60));
    }
}

#[test]
fn counts_never_wrap() {
    assert_eq!(climb(63, TWO_RAILS, "a+", &Options::new()).count(), Ok(1 << 63));
    for (steps, count) in [(64, "18446744073709551616"), (130, "1361129467683753853853498429727072845824")] {
        let mut walks = climb(steps, TWO_RAILS, "a+", &Options::new());
        assert!(matches!(walks.count(), Err(Error::Overflow(_))));
        assert_eq!(walks.count_decimal(), Ok(count));
    }
    let ten_rails = [&["a"][..]; 10];
    assert_eq!(
        climb(57, &ten_rails, "a+", &Options::new()).count_decimal().unwrap(),
        format!("1{}", "0".repeat(57))
    );
    assert_eq!(
        climb(130, TWO_RAILS, "a+", &Options::new().walks_per_pair(u64::MAX - 1)).count(),
        Ok(u64::MAX - 1)
    );

    // Each pair's count fits, and from 64 steps on their sum does not.
    let nfa = Nfa::parse("a+").unwrap();
    let mut walks =
        Walks::between(&ladder(63, TWO_RAILS), &nfa, Ends::All, Ends::All, &Options::new()).unwrap();
    assert!(matches!(walks.count(), Err(Error::Overflow(_))));
    assert_eq!(walks.count_decimal().unwrap(), ((1u128 << 65) - 4 - 2 * 63).to_string());
}

#[test]
fn jumps_reach_past_64_bits() {
    let mut walks = climb(100, TWO_RAILS, "a+", &Options::new());
    for n in [u64::MAX, 1 << 63, 0x1234_5678_9abc_def0, u64::MAX - 1, 0] {
        walks.seek(n).unwrap();
        (0..3).for_each(|more| {
            assert_eq!(walks.next_walk().unwrap().unwrap(), nth_walk(100, u128::from(n) + more))
        });
    }
    walks.resume_after(0, 100, &nth_walk(100, (1 << 99) - 1)).unwrap();
    assert_eq!(walks.next_walk().unwrap().unwrap(), nth_walk(100, 1 << 99));
}

#[test]
fn multiplicities_saturate() {
    // On 64 steps, `(a|b)*/a/a*` has 1 + 2 + ... + 2^63 runs, the most that fit.
    for (steps, query, runs) in [
        (63, "(a|b)+", Multiplicity::Exact(1 << 63)),
        (64, "(a|b)*/a/a*", Multiplicity::Exact(u64::MAX)),
        (64, "(a|b)+", Multiplicity::Saturated),
        (200, "(a|b)+", Multiplicity::Saturated),
        (200, "(a|b)+/z|a+", Multiplicity::Exact(1)),
    ] {
        let mut walks = climb(steps, &[&["a", "b"]], query, &Options::new());
        walks.next_walk().unwrap();
        assert_eq!(walks.multiplicity(), Ok(runs), "{query} on {steps} steps");
    }
    assert_eq!(multiplicities(climb(64, &[&["a", "b"]], "(a|b)+", &Options::new())), [u64::MAX]);
}

#[test]
fn a_cancelled_query_never_looks_finished() {
    let (db, nfa, token) = (ladder(60, TWO_RAILS), Nfa::parse("a+").unwrap(), CancelToken::new());
    let mut walks = Walks::new(&db, &nfa, 0, 60, &Options::new().cancel_token(&token)).unwrap();
    walks.next_walk().unwrap();
    token.fire();
    (0..2).for_each(|_| assert_eq!(walks.next_walk(), Err(Error::Cancelled)));
    assert_eq!(Walks::new(&db, &nfa, 0, 60, &Options::new()).unwrap().count(), Ok(1 << 60));
    token.reset();
    assert_eq!(walks.next_walk().unwrap().unwrap(), nth_walk(60, 1));
}

#[test]
fn a_chain_of_a_million_edges_needs_no_stack() {
    let job = || {
        let vertices: Vec<u64> = (0..=1_000_000).collect();
        let mut builder = dsw::DbBuilder::new();
        let labels = vec![builder.label("a").unwrap(); 1_000_000];
        builder.add_edges(&dsw::EdgeColumns::new(&vertices[..1_000_000], &vertices[1..], &labels)).unwrap();
        let (db, nfa) = (builder.finish().unwrap(), Nfa::parse("a+").unwrap());
        let mut walks = Walks::new(&db, &nfa, 0, 1_000_000, &Options::new()).unwrap();
        assert!(walks.next_walk().unwrap() == Some(&vertices[..1_000_000]));
        assert_eq!(walks.next_walk(), Ok(None));
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(job).unwrap().join().unwrap();
}

#[test]
fn costs_are_rounded_as_they_were_typed() {
    for (cost, decimals, scaled) in [
        (0.0, 0, 0),
        (-0.0, 2, 0),
        (0.5, 0, 1),
        (1.005, 2, 101),
        (2.675, 2, 268),
        (0.1 + 0.2, 1, 3),
        (1.0, 19, 10u64.pow(19)),
    ] {
        assert_eq!(scale_cost(7, cost, decimals), Ok(scaled), "{cost} at {decimals} decimals");
    }
    for (cost, decimals) in
        [(-1.0, 0), (f64::NAN, 0), (f64::INFINITY, 0), (2e19, 0), (2.0, 19), (0.4, 0), (5e-324, 19)]
    {
        assert!(scale_cost(4321, cost, decimals).unwrap_err().to_string().contains("4321"), "{cost}");
    }
    assert!(scale_cost(7, 0.0, 20).is_err());

    let mut rng = Rng::with_seed(0);
    for _ in 0..10_000 {
        let (digits, typed, kept) = (rng.u64(1..1_000_000_000), rng.u32(..10), rng.u32(..10));
        let expected = (digits * 10u64.pow(kept) + 10u64.pow(typed) / 2) / 10u64.pow(typed);
        let cost = format!("{digits}e-{typed}").parse().unwrap();
        assert_eq!(
            scale_cost(7, cost, kept).ok(),
            (expected > 0).then_some(expected),
            "{cost} at {kept} decimals"
        );
    }
}

#[test]
fn a_timeout_that_has_passed_stops_the_search() {
    let within = |timeout| ask("s-a>t", "a", "st", &Options::new().timeout(timeout));
    let first_length = |timeout| Ok(within(timeout)?.next_walk()?.map(<[u64]>::len));
    assert_eq!(first_length(Duration::ZERO), Err(Error::Timeout));
    assert_eq!(first_length(Duration::from_secs(3600)), Ok(Some(1)));
}
