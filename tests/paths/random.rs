//! Every mode, selector, store and reader against the oracle, on small random graphs.

use std::collections::BTreeSet;

use dsw::{Db, Error, Result, Walks};
use fastrand::Rng;

use crate::bridge::{ask, is_fair_refusal};
use crate::driver::{Driver, Expected, Row};
use crate::generate::{self, Case, MODES};
use crate::naive::case::{EndPoints, Mode, Question};
use crate::naive::product::Product;
use crate::naive::solve::{PairAnswer, Rest, Solver};
use crate::oracle::generate::{self as basic, pick};
use crate::shrink::for_small_cases;
use crate::stores::Store;

/// What a test does with an enumerator whose answer is finite.
pub type Reading = fn(Driver<'_>, &mut Rng);

const PLAINLY: Reading = |mut driver, _| driver.read_to_end();
pub const BY_ANY_CALLS: Reading = |driver, rng| driver.interleave(30, rng);

/// Returns whether the answer had a path with an edge in it.
pub fn agrees_on(db: &Db, case: &Case, rng: &mut Rng, read: Reading) -> bool {
    let (question, product) = (&case.question, &Product::new(&case.network, &case.question));
    let Ok(pairs) = &Solver::new(product, question).answer() else { return false };
    let outcome = ask(db, question);
    if is_fair_refusal(&outcome, case.store, question) {
        return false;
    }
    if pairs.iter().any(|pair| pair.rest != Rest::Nothing) {
        read_infinite(outcome, question, product, pairs);
    } else {
        let mut rows = Vec::new();
        if question.any_order {
            rows = rows_in_any_order(ask(db, question).unwrap(), pairs);
            check_pairs_in_any_order(ask(db, question).unwrap(), pairs);
        }
        for (index, pair) in pairs.iter().enumerate().filter(|_| !question.any_order) {
            rows.extend(pair.paths[..pair.kept].iter().map(|path| (index, path)));
        }
        read(Driver::new(outcome.unwrap(), &Expected { question, product, pairs, rows }), rng);
    }
    pairs.iter().flat_map(|pair| &pair.paths).any(|path| !path.edges.is_empty())
}

fn check(count: u64, make: impl Fn(&mut Rng) -> Case, read: Reading) {
    for_small_cases(count, make, |case, rng| {
        agrees_on(&case.store.load(&case.network, rng), case, rng, read)
    });
}

/// The index of the pair that the enumerator is in.
fn locate(walks: &Walks, pairs: &[PairAnswer]) -> usize {
    let (found, place) = (walks.pair().unwrap(), walks.places().ok().map(|places| places[0]));
    let index =
        pairs.iter().position(|it| (it.source, it.target, it.place) == (found.source, found.target, place));
    index.unwrap_or_else(|| panic!("{found:?} at place {place:?} is no answer"))
}

/// Reads every path. Each must come once, and only ties under a limit may fall freely.
fn rows_in_any_order(mut walks: Walks, pairs: &[PairAnswer]) -> Vec<Row<'_>> {
    let (mut rows, mut seen) = (Vec::new(), BTreeSet::new());
    while let Some(edges) = walks.next_walk().unwrap().map(<[u64]>::to_vec) {
        let index = locate(&walks, pairs);
        let path = pairs[index].paths.iter().find(|path| path.edges == edges);
        let row = (index, path.unwrap_or_else(|| panic!("{edges:?} is no path of {:?}", pairs[index])));
        assert!(seen.insert(row), "{edges:?} came twice");
        rows.push(row);
    }
    let wanted = pairs
        .iter()
        .enumerate()
        .flat_map(|(index, it)| it.paths[..it.kept].iter().map(move |path| (index, path.distance)));
    assert_eq!(Vec::from_iter(seen.iter().map(|row| (row.0, row.1.distance))), Vec::from_iter(wanted));
    rows
}

/// Each pair must come once, with its least distance. Its walks follow it, unless that is refused.
fn check_pairs_in_any_order(mut walks: Walks, pairs: &[PairAnswer]) {
    let mut seen = Vec::new();
    while let Some(pair) = walks.next_pair().unwrap() {
        let index = locate(&walks, pairs);
        assert_eq!(u128::from(pair.distance), pairs[index].distance, "{pair:?}");
        seen.push(index);
        match walks.try_clone().unwrap().next_walk() {
            Ok(Some(edges)) => {
                assert!(pairs[index].paths.iter().any(|path| path.edges == edges), "{edges:?}")
            }
            Ok(None) => assert_eq!(pairs[index].kept, 0),
            Err(error) => assert!(matches!(error, Error::Unsupported(_)), "{error}"),
        }
    }
    seen.sort();
    assert_eq!(seen, Vec::from_iter(0..pairs.len()));
}

/// An endless pair streams, a cycle of cost zero is an error where it is met, and either can be skipped.
fn read_infinite(outcome: Result<Walks>, question: &Question, product: &Product, pairs: &[PairAnswer]) {
    let assert_free = |error: Error| {
        let is_free = |id| product.steps.iter().any(|step| step.edge == id && step.weight == 0);
        assert!(matches!(error, Error::Infinite { edge, .. } if is_free(edge)), "{error}");
    };
    let reads_walks = question.walks_per_pair != Some(0);
    let mut walks = match outcome {
        Err(error) if reads_walks && pairs.len() == 1 && pairs[0].paths.is_empty() => {
            return assert_free(error);
        }
        outcome => outcome.unwrap(),
    };
    let count = walks.count();
    assert!(
        if reads_walks { matches!(count, Err(Error::Infinite { .. })) } else { count == Ok(0) },
        "{count:?}"
    );
    assert!(matches!(walks.edge_set(), Err(Error::Infinite { .. })));
    if question.any_order {
        return;
    }
    for pair in pairs {
        let found = walks.next_pair().unwrap().map(|it| (it.source, it.target, it.distance.into()));
        assert_eq!(found, Some((pair.source, pair.target, pair.distance)));
        for path in &pair.paths[..pair.kept] {
            assert_eq!(walks.next_walk().unwrap(), Some(&path.edges[..]), "{pair:?}");
        }
        match pair.rest {
            Rest::FreeCycle if reads_walks => assert_free(walks.next_walk().unwrap_err()),
            Rest::Endless => match walks.next_walk().map(|walk| walk.is_some()) {
                Ok(has_more) => assert!(has_more && walks.pair().is_some_and(|it| it.target == pair.target)),
                Err(error) => assert_free(error),
            },
            _ => {}
        }
    }
    assert_eq!(walks.next_pair(), Ok(None));
}

fn in_mode(mode: Mode) {
    check(2000, |rng| Case::small(rng, Store::Built).with(|it| it.mode = mode), PLAINLY);
}

#[test]
fn walks() {
    in_mode(Mode::Walk);
}

#[test]
fn trails() {
    in_mode(Mode::Trail);
}

#[test]
fn acyclic_paths() {
    in_mode(Mode::Acyclic);
}

#[test]
fn simple_paths() {
    in_mode(Mode::Simple);
}

#[test]
fn every_store_in_memory() {
    check(4000, Case::any, PLAINLY);
}

#[test]
fn saved_graphs() {
    check(150, |rng| Case::small(rng, Store::Saved), BY_ANY_CALLS);
}

#[test]
fn any_interleaving_of_calls() {
    check(2500, Case::any, BY_ANY_CALLS);
}

#[test]
fn any_order() {
    check(2000, |rng| Case::any(rng).with(|it| it.any_order = true), BY_ANY_CALLS);
}

/// These are read in one pass from each source, so their pairs interleave.
#[test]
fn all_paths_in_any_order() {
    let make = |rng: &mut Rng| {
        let mut case =
            Case::any(rng).with(|it| (it.any_order, it.groups, it.walks_per_pair) = (true, None, None));
        let some = basic::ends(rng, &case.network.graph);
        case.question.ends =
            if rng.bool() { EndPoints::Sets(some, None) } else { EndPoints::Sets(None, some) };
        case
    };
    check(1000, make, BY_ANY_CALLS);
}

#[test]
fn the_bindings_of_each_path() {
    check(1500, Case::any, |mut driver, rng| {
        for _ in 0..40 {
            driver.next_walk();
            driver.check_bindings(rng);
        }
    });
}

#[test]
fn pairs_alone() {
    check(1500, Case::any, |mut driver, rng| while driver.next_pairs(rng.bool().then(|| rng.usize(1..9))) {});
}

/// A list is searched a few hundred pairs at a time.
#[test]
fn long_lists() {
    let make = |rng: &mut Rng| {
        let (mut case, length) = (Case::any(rng), rng.usize(250..600));
        case.question.ends = generate::list(rng, &case.network.graph, length);
        case
    };
    check(100, make, BY_ANY_CALLS);
}

/// These have dead ends enough for a descent to probe and to learn.
#[test]
fn longer_paths_among_more_vertices() {
    let make = |rng: &mut Rng| {
        let (vertices, store) =
            (rng.usize(8..24), pick(rng, &[Store::Built, Store::Host, Store::OneWayHost]));
        let edges = rng.usize(vertices * 3 / 2..vertices * 3);
        let graph = basic::uniform_graph(rng, vertices, edges);
        let mut case = Case::on(rng, graph, store);
        let style = generate::Style::any(rng, store);
        let [source, target] = [(); 2].map(|()| basic::vertex(rng, &case.network.graph));
        let question = &mut case.question;
        question.query = style.query(style.looping(rng));
        question.ends = match rng.u8(..8) {
            0 => EndPoints::Sets(Some(vec![source]), None),
            1 => EndPoints::pair(source, source),
            _ => EndPoints::pair(source, target),
        };
        question.mode = pick(rng, &MODES[1..]);
        question.max_length = question.max_length.map(|edges| edges + 4);
        question.walks_per_pair = question.walks_per_pair.map(|walks| walks * 8);
        case
    };
    check(700, make, PLAINLY);
}

/// The first path is found before either side settles the vertex by which the second overflows.
#[test]
fn an_overflow_between_the_two_sides() {
    let mut graph = crate::oracle::graph::Graph::default();
    graph.add(1, 0, 1, &["a"], u64::MAX);
    graph.add(2, 1, 2, &["a"], u64::MAX / 3);
    graph.add(3, 0, 2, &["a"], u64::MAX / 3);
    let (db, options) =
        (crate::stores::built(&graph.into()), dsw::Options::new().cheapest(true).groups(u64::MAX));
    let mut walks = dsw::Walks::new(&db, &dsw::Nfa::parse("a+").unwrap(), 0, 2, &options).unwrap();
    assert_eq!(walks.next_walk(), Ok(Some(&[3][..])));
    assert!(matches!(walks.next_walk(), Err(Error::Overflow(_))));
}

/// A sum that overflows may end the answer with an error. It never wraps, or ends it in silence.
#[test]
fn costs_near_overflow() {
    let make = |rng: &mut Rng| {
        let mut case = Case::any(rng).with(|it| (it.cheapest, it.callbacks.edge_cost) = (true, None));
        let costs = [1, 1, 2, u64::MAX / 3, u64::MAX / 2, 1 << 63, u64::MAX - 1, u64::MAX];
        case.network.graph.edges.iter_mut().for_each(|edge| edge.cost = pick(rng, &costs));
        case
    };
    for_small_cases(1500, make, |case, rng| {
        let product = Product::new(&case.network, &case.question);
        let Ok(pairs) = Solver::new(&product, &case.question).answer() else { return false };
        let mut outcome = ask(&case.store.load(&case.network, rng), &case.question);
        if is_fair_refusal(&outcome, case.store, &case.question)
            || pairs.iter().any(|it| it.rest != Rest::Nothing)
        {
            return false;
        }
        let paths = pairs.iter().flat_map(|pair| &pair.paths[..pair.kept]);
        for (read, path) in paths.map(Some).chain([None]).enumerate() {
            match outcome
                .as_mut()
                .map_err(|error| error.clone())
                .and_then(|walks| walks.iter().next().transpose())
            {
                Err(Error::Overflow(_)) => return read > 0,
                found => {
                    let found = found.unwrap().map(|walk| (walk.pair.distance.into(), walk.edges));
                    assert_eq!(found, path.map(|path| (path.distance, path.edges.clone())));
                }
            }
        }
        !pairs.is_empty()
    });
}
