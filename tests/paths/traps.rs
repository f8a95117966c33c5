//! Small answers behind exponentially many dead ends. Each must be found within a bound on work.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use dsw::{CancelToken, Ends, Error, Nfa, Options, Order, PathMode, Result, Walks};
use fastrand::Rng;

use crate::oracle::graph::Graph;
use crate::stores::Store;

const SOURCE: u64 = 1000;
const TARGET: u64 = 1001;

fn all(mode: PathMode) -> Options {
    Options::new().path_mode(mode).groups(u64::MAX)
}

fn any_shortest(mode: PathMode) -> Options {
    Options::new().path_mode(mode).walks_per_pair(1)
}

/// Stops a query that passes `most` units of work. A request to a host counts for thousands.
fn within(most: u64, options: &Options) -> Options {
    options.clone().progress(move |work| if work > most { Err(Error::Cancelled) } else { Ok(()) })
}

fn distances(walks: Result<Walks>) -> Result<Vec<u64>> {
    let mut distances = walks?.iter().map(|walk| Ok(walk?.pair.distance)).collect::<Result<Vec<_>>>()?;
    distances.sort();
    Ok(distances)
}

/// Asks from each end, on two stores and in both orders.
#[track_caller]
fn check(
    graph: &Graph,
    query: &str,
    (source, target): (u64, u64),
    options: &Options,
    most: u64,
    expected: &[u64],
) {
    for (store, most) in [(Store::Built, most), (Store::Host, 20 * most)] {
        let db = store.load(&graph.clone().into(), &mut Rng::with_seed(0));
        for (query, source, target) in
            [(query.into(), source, target), (format!("^({query})"), target, source)]
        {
            for order in [Order::Sorted, Order::Any] {
                let options = within(most, options).order(order);
                let found =
                    distances(Walks::new(&db, &Nfa::parse(&query).unwrap(), source, target, &options));
                assert_eq!(found.as_deref(), Ok(expected), "{query} on {store:?} with {options:?}");
            }
        }
    }
}

/// An edge each way between any two of the vertices from 0.
fn clique(size: u64) -> Graph {
    let mut graph = Graph::default();
    for (source, target) in
        (0..size * size).map(|cell| (cell / size, cell % size)).filter(|ends| ends.0 != ends.1)
    {
        graph.link(source, target, &["a"]);
    }
    graph
}

fn chain(graph: &mut Graph, vertices: &[u64], label: &str) {
    vertices.windows(2).for_each(|hop| graph.link(hop[0], hop[1], &[label]));
}

#[test]
fn a_clique_beside_the_only_path() {
    for (size, most) in [(14, 300_000), (40, 10_000_000)] {
        let mut graph = clique(size);
        chain(&mut graph, &[SOURCE, 0, TARGET], "a");
        for options in
            [all(PathMode::Acyclic), all(PathMode::Simple), all(PathMode::Acyclic).walks_per_pair(2)]
        {
            check(&graph, "a+", (SOURCE, TARGET), &options, most, &[2]);
            check(&graph, "a+", (SOURCE, TARGET), &options.cheapest(true), most, &[2]);
        }
    }
}

#[test]
fn a_source_that_hangs_on_a_clique_by_one_edge() {
    for (size, most) in [(10, 300_000), (30, 10_000_000)] {
        let mut graph = clique(size);
        graph.link(SOURCE, 0, &["a"]);
        check(&graph, "(a|^a)+", (SOURCE, SOURCE), &any_shortest(PathMode::Trail), most, &[]);
        check(&graph, "(a|^a)+", (SOURCE, SOURCE), &all(PathMode::Trail), most, &[]);
    }
}

#[test]
fn diamonds_before_a_repeated_vertex() {
    for (diamonds, most) in [(30, 300_000), (90, 3_000_000)] {
        let (mut graph, [x, y, fork]) = (Graph::default(), [2000, 2001, 3 * diamonds]);
        graph.link(SOURCE, 0, &["a"]);
        for top in (0..fork).step_by(3) {
            chain(&mut graph, &[top, top + 1, top + 3], "a");
            chain(&mut graph, &[top, top + 2, top + 3], "a");
        }
        graph.link(fork, x, &["b"]);
        chain(&mut graph, &[x, y, x], "c");
        graph.link(x, TARGET, &["d"]);
        let last = 3000 + 2 * diamonds + 5;
        chain(&mut graph, &Vec::from_iter([SOURCE].into_iter().chain(3000..=last)), "a");
        graph.link(last, last + 1, &["b"]);
        chain(&mut graph, &[last + 1, last + 2, last + 3], "c");
        graph.link(last + 3, TARGET, &["d"]);
        for options in [
            any_shortest(PathMode::Acyclic),
            all(PathMode::Acyclic),
            any_shortest(PathMode::Simple).cheapest(true),
        ] {
            check(&graph, "a*/b/c/c/d", (SOURCE, TARGET), &options, most, &[2 * diamonds + 10]);
        }
    }
}

#[test]
fn one_path_that_matches_in_many_ways() {
    let graph = Graph::ladder(60, &[&["a", "b"]]);
    check(&graph, "(a|b)*/(a|b)*", (0, 60), &all(PathMode::Trail), 30_000, &[60]);
}

#[test]
fn two_thousand_paths_that_all_differ_in_cost() {
    let mut graph = Graph::default();
    for step in 0..30 {
        graph.add(2 * step, step, step + 1, &["a"], 1);
        graph.add(2 * step + 1, step, step + 1, &["a"], 1 + (1 << step));
    }
    let options = all(PathMode::Acyclic).cheapest(true).walks_per_pair(2000);
    check(&graph, "a+", (0, 30), &options, 2_000_000, &Vec::from_iter(30..2030));
}

/// Each stage is one dear edge or two cheap ones, and only the dear ones fit the maximum length.
#[test]
fn cheap_walks_that_are_all_too_long() {
    let mut graph = Graph::default();
    for stage in 0..40 {
        graph.add(3 * stage, stage, stage + 1, &["a"], 2 + (1 << stage));
        graph.add(3 * stage + 1, stage, 100 + stage, &["a"], 1);
        graph.add(3 * stage + 2, 100 + stage, stage + 1, &["a"], 1);
    }
    for mode in [PathMode::Walk, PathMode::Acyclic] {
        let options = any_shortest(mode).cheapest(true);
        check(&graph, "a+", (0, 40), &options.clone().max_length(40), 3_000_000, &[80 + (1 << 40) - 1]);
        check(&graph, "a+", (0, 40), &options.max_length(50), 3_000_000, &[80 + (1 << 30) - 1]);
    }
}

#[test]
fn many_cheapest_walks_over_an_edge_of_cost_zero() {
    let mut graph = Graph::default();
    for step in 0..30 {
        graph.add(2 * step, step, step + 1, &["a"], 1);
        graph.add(2 * step + 1, step, step + 1, &["a"], 1 + (1 << step));
    }
    graph.add(60, 30, 31, &["a"], 0);
    let options = all(PathMode::Walk).cheapest(true).walks_per_pair(4000);
    check(&graph, "a+", (0, 31), &options, 4_000_000, &Vec::from_iter(30..4030));
}

/// The dear edges are enough work to start a probe, just as the descent finds the second path too early.
#[test]
fn a_probe_does_not_forget_a_path_of_a_later_round() {
    for cost in (10..400).step_by(30) {
        let mut graph = Graph::default();
        (0..600).for_each(|id| graph.add(id, 0, 1, &["a"], cost + 1));
        graph.add(600, 0, 1, &["a"], cost);
        graph.add(601, 0, 1, &["a"], 1);
        graph.add(602, 1, 2, &["a"], 1);
        let options = all(PathMode::Acyclic).cheapest(true).walks_per_pair(3);
        check(&graph, "a+", (0, 2), &options, 3_000_000, &[2, cost + 1, cost + 2]);
    }
}

/// Each vertex of the clique looks as if the way out lay through another.
#[test]
fn a_clique_behind_a_repeated_vertex() {
    let mut graph = clique(4);
    (0..4).for_each(|vertex| graph.link(vertex, TARGET, &["a"]));
    graph.link(SOURCE, 100, &["b"]);
    chain(&mut graph, &[100, 101, 100], "c");
    graph.link(100, 0, &["d"]);
    let (query, options) = ("b/c/c/d/a*|e", any_shortest(PathMode::Acyclic));
    check(&graph, query, (SOURCE, TARGET), &options, 300_000, &[]);
    graph.add(99, SOURCE, TARGET, &["e"], 1 << 40);
    check(&graph, query, (SOURCE, TARGET), &options.cheapest(true), 300_000, &[1 << 40]);
}

/// Only the triangle can change a walk's parity, and no acyclic path can go round it.
fn parity_trap() -> Graph {
    let mut graph = Graph::default();
    for line in 0..7 {
        chain(&mut graph, &Vec::from_iter((0..7).map(|at| 7 * line + at)), "a");
        chain(&mut graph, &Vec::from_iter((0..7).map(|at| 7 * at + line)), "a");
    }
    chain(&mut graph, &[24, 100, 101, 24], "a");
    graph
}

#[test]
fn a_hopeless_search_stops_on_request_and_never_claims_to_be_done() {
    let db = Store::Built.load(&parity_trap().into(), &mut Rng::with_seed(0));
    let (nfa, options) = (Nfa::parse("((a|^a)/(a|^a))+").unwrap(), any_shortest(PathMode::Acyclic));
    for (source, target) in [(0, 47), (47, 0)] {
        let ask = |options: &Options| {
            distances(Walks::between(&db, &nfa, Ends::Only(&[source]), Ends::Only(&[target]), options))
        };
        assert_eq!(ask(&within(200_000, &options)), Err(Error::Cancelled));
        assert_eq!(ask(&options.clone().timeout(Duration::from_millis(20))), Err(Error::Timeout));
        assert_eq!(ask(&within(2_000_000, &options).memory_budget(4 << 20)), Err(Error::Cancelled));

        let (token, reports) = (CancelToken::new(), Arc::new(AtomicU64::new(0)));
        let (fired, counted) = (token.clone(), reports.clone());
        let firing = options.clone().cancel_token(&token).progress(move |_| {
            fired.fire();
            counted.fetch_add(1, Ordering::Relaxed);
            Ok(())
        });
        assert_eq!((ask(&firing), reports.load(Ordering::Relaxed)), (Err(Error::Cancelled), 1));
    }
}
