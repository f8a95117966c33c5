//! Graphs large enough for dense tables, bottom-up steps, batches of sources and kept scratch
//! space, against a textbook Dijkstra over the product.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicU64, Ordering};

use dsw::{CancelToken, Db, Error, Nfa, PairBatch, Result, Walks};
use fastrand::Rng;

use crate::bridge::{self, is_fair_refusal};
use crate::generate::{self, Case, MODES, Style};
use crate::naive::case::{EndPoints, Network, Question};
use crate::naive::pattern::{Pattern, Query};
use crate::naive::product::Product;
use crate::naive::solve::{Solver, pair_key};
use crate::oracle::generate::{self as basic, one_in, pick};
use crate::oracle::seeds::for_cases;
use crate::random::{BY_ANY_CALLS, agrees_on};
use crate::stores::Store;

/// A source, a target and their distance.
type Triple = (u64, u64, u128);

/// A small world with hubs, or a band whose paths are long. It has over 16,384 edges.
fn network(rng: &mut Rng, store: Store) -> Network {
    let (vertices, is_band) = (rng.usize(3200..4500), one_in(rng, 4));
    let mut links = Vec::new();
    for _ in 0..rng.usize(17_000..24_000) {
        let (source, other, hub) = (rng.usize(..vertices), rng.usize(..vertices), rng.usize(..5));
        links.push(match rng.u8(..16) {
            _ if is_band => (source, (source + other % 90).saturating_sub(30) % vertices),
            0 => (hub, other),
            1 => (source, hub),
            _ => (source, other),
        });
    }
    let mut graph = basic::dress(rng, vertices, &links);
    let most = pick(rng, &[1, 3, 100, 1 << 20, 1 << 45]);
    graph.edges.iter_mut().for_each(|edge| edge.cost = rng.u64(1..=most));
    generate::network(rng, graph, store)
}

/// Mostly of a few states, which the fastest kernels serve.
fn query(rng: &mut Rng, store: Store, may_be_wide: bool) -> Query {
    let style = Style::any(rng, store);
    loop {
        let query = style.query(match rng.u8(..6) {
            0 => Pattern::label("a").repeated(rng.u32(..2), None),
            1 => style.edge(rng).repeated(rng.u32(..2), pick(rng, &[None, None, Some(4)])),
            _ => style.looping(rng),
        });
        if may_be_wide || query.machine().transitions.len() < 10 {
            return query;
        }
    }
}

fn some_vertices(rng: &mut Rng, network: &Network, count: usize) -> Vec<u64> {
    let ids = Vec::from_iter(&network.graph.vertices);
    (0..count).map(|_| *pick(rng, &ids)).collect()
}

/// Optimal walks or their distances, with `origins` vertices at one end.
fn question(rng: &mut Rng, network: &Network, query: Query, origins: usize) -> Question {
    let goals = pick(rng, &[None, None, None, Some(1), Some(2), Some(10), Some(300)]);
    let (near, far) =
        (some_vertices(rng, network, origins), goals.map(|count| some_vertices(rng, network, count)));
    let ends = match (rng.u8(..4), far) {
        (0, Some(far)) => {
            EndPoints::List((0..origins * 8).map(|_| (pick(rng, &near), pick(rng, &far))).collect())
        }
        (1, far) => EndPoints::Sets(far, Some(near)),
        (_, far) => EndPoints::Sets(Some(near), far),
    };
    let mut question = Question::new(query, ends);
    question.cheapest = one_in(rng, 3);
    question.any_order = one_in(rng, 3);
    question.walks_per_pair = pick(rng, &[Some(0), Some(0), Some(1), Some(3), None]);
    question.max_length = (!question.cheapest && one_in(rng, 5)).then(|| rng.u64(1..6));
    if one_in(rng, 6) {
        question = question.with_callbacks(rng);
        // Those costs may be zero.
        question.callbacks.edge_cost = None;
    }
    question
}

/// The pairs in order, by one whole search from each vertex at the smaller end.
fn pairs(product: &Product, question: &Question) -> Vec<Triple> {
    let (sources, targets) = match &question.ends {
        EndPoints::Sets(sources, targets) => {
            [sources, targets].map(|it| it.clone().unwrap_or(product.ids.clone())).into()
        }
        EndPoints::List(list) => list.iter().copied().unzip::<_, _, Vec<_>, Vec<_>>(),
    };
    let (sources, targets) = (BTreeSet::from_iter(sources), BTreeSet::from_iter(targets));
    let (backward, machine) = (sources.len() > targets.len(), &product.machine);
    let (origins, goals, last) =
        if backward { (targets, sources, &machine.initials) } else { (sources, targets, &machine.finals) };
    let mut pairs = Vec::new();
    for origin in origins {
        let distances = product.distances(product.index(origin), backward);
        for &goal in &goals {
            let (source, target) = if backward { (goal, origin) } else { (origin, goal) };
            pairs.extend(
                distances.least(product.index(goal), last).map(|distance| (source, target, distance)),
            );
        }
    }
    pairs.retain(|pair| question.max_length.is_none_or(|most| pair.2 <= most.into()));
    pairs.sort_by_key(|&pair| pair_key(&question.ends, pair));
    match &question.ends {
        EndPoints::Sets(..) => pairs,
        EndPoints::List(list) => {
            list.iter().filter_map(|&ends| pairs.iter().find(|it| (it.0, it.1) == ends).copied()).collect()
        }
    }
}

fn read_pairs(mut walks: Walks, rows: usize) -> Result<Vec<Triple>> {
    let (mut pairs, [mut sources, mut targets, mut distances]) =
        (Vec::new(), [(); 3].map(|()| vec![0; rows]));
    loop {
        let mut batch =
            PairBatch::new(rows).sources(&mut sources).targets(&mut targets).distances(&mut distances);
        let count @ 1.. = walks.next_pair_batch(&mut batch)? else { return Ok(pairs) };
        pairs.extend((0..count).map(|row| (sources[row], targets[row], distances[row].into())));
    }
}

#[track_caller]
fn assert_same_pairs(mut found: Vec<Triple>, expected: &[Triple], question: &Question) {
    let mut expected = expected.to_vec();
    if question.any_order {
        found.sort();
        expected.sort();
    }
    let row = found.iter().zip(&expected).take_while(|(left, right)| left == right).count();
    assert_eq!(found.get(row), expected.get(row), "at row {row} of {} in {question:?}", expected.len());
}

/// Stops at a sample of the pairs, and compares their walks with the oracle's.
fn check_walks(mut walks: Walks, product: &Product, question: &Question, count: usize, rng: &mut Rng) {
    let sample = BTreeSet::from_iter((0..3).map(|_| rng.usize(..count)));
    for index in 0..count {
        let pair = walks.next_pair().unwrap().unwrap();
        if sample.contains(&index)
            && let Ok(Some(answer)) = Solver::new(product, question).pair(pair.source, pair.target)
        {
            for path in &answer.paths[..answer.kept] {
                let edges = walks.next_walk().unwrap().unwrap();
                let is_tie = question.any_order && answer.paths.iter().any(|other| other.edges == edges);
                assert!(edges == path.edges || is_tie, "{edges:?} for {path:?} in {question:?}");
            }
            assert_eq!(walks.count_pair(), Ok(answer.kept as u64), "{pair:?} in {question:?}");
        } else if rng.usize(..count) < 200
            && let Some(edges) = walks.next_walk().unwrap()
        {
            let steps = product.follow(pair.source, edges).expect("the graph has the walk");
            let end = steps.last().map_or(pair.source, |step| product.ids[step.to]);
            assert_eq!(
                (end, steps.iter().map(|step| step.weight).sum()),
                (pair.target, u128::from(pair.distance))
            );
            assert!(product.runs(pair.source, edges).count > 0, "{edges:?} does not match {question:?}");
        }
    }
}

fn agrees(db: &Db, store: Store, network: &Network, question: &Question, rng: &mut Rng) -> bool {
    let outcome = bridge::ask(db, question);
    if is_fair_refusal(&outcome, store, question) {
        return false;
    }
    let product = Product::new(network, question);
    let expected = pairs(&product, question);
    assert_same_pairs(
        read_pairs(outcome.unwrap(), pick(rng, &[1, 7, 1000, 5000])).unwrap(),
        &expected,
        question,
    );
    if question.walks_per_pair != Some(0) && !expected.is_empty() {
        check_walks(bridge::ask(db, question).unwrap(), &product, question, expected.len(), rng);
    }
    !expected.is_empty()
}

/// Asks `rounds` questions of each database, so that each takes over the last one's scratch space.
fn for_databases(count: u64, rounds: usize, check: impl Fn(&Db, Store, &Network, &mut Rng) -> bool) {
    let make = |rng: &mut Rng| if rng.bool() { Store::Built } else { pick(rng, &Store::ALL) };
    for_cases(count, make, |&store, rng| {
        let network = network(rng, store);
        let db = store.load(&network, rng);
        (0..rounds).filter(|_| check(&db, store, &network, rng)).count() > 0
    });
}

#[test]
fn a_few_origins() {
    for_databases(10, 8, |db, store, network, rng| {
        let (query, origins) = (query(rng, store, true), pick(rng, &[1, 1, 1, 3]));
        let question = question(rng, network, query, origins);
        agrees(db, store, network, &question, rng)
    });
}

#[test]
fn more_origins_than_one_batch_holds() {
    for_databases(3, 2, |db, store, network, rng| {
        let (query, origins) = (query(rng, store, false), rng.usize(65..80));
        let mut question = question(rng, network, query, origins);
        if !one_in(rng, 4) {
            (question.walks_per_pair, question.cheapest) = (Some(0), false);
        }
        agrees(db, store, network, &question, rng)
    });
}

#[test]
fn every_mode_and_selector() {
    for_databases(5, 8, |db, store, network, rng| {
        let [sources, targets] = [1, rng.usize(1..3)].map(|count| Some(some_vertices(rng, network, count)));
        let mut question =
            Question::new(query(rng, store, false), EndPoints::Sets(sources, targets)).with_any_selector(rng);
        (question.mode, question.any_order) = (pick(rng, &MODES), one_in(rng, 4));
        if question.groups.or(question.walks_per_pair).is_none() {
            question.max_length = Some(rng.u64(3..6));
        }
        agrees_on(db, &Case { network: network.clone(), store, question }, rng, BY_ANY_CALLS)
    });
}

/// Questions with their answers. Two in a row share an automaton, whose labels the database may keep.
fn solved(rng: &mut Rng, network: &Network) -> Vec<(Question, Nfa, Vec<Triple>)> {
    let mut all = Vec::new();
    for _ in 0..4 {
        let query = query(rng, Store::Built, false);
        let nfa = bridge::nfa(&query);
        for origins in [1, pick(rng, &[1, 2, 14])] {
            let question = question(rng, network, query.clone(), origins);
            let expected = pairs(&Product::new(network, &question), &question);
            all.push((question, nfa.clone(), expected));
        }
    }
    all
}

/// Leaves a query at some point: stopped by a callback, cancelled, half read or read to its end.
fn abandon(db: &Db, question: &Question, nfa: &Nfa, rng: &mut Rng) {
    let (token, left) = (CancelToken::new(), AtomicU64::new(1 << rng.u8(..15)));
    let (options, fired, fails) = (bridge::options(question).cancel_token(&token), token.clone(), rng.bool());
    let options = match rng.u8(..3) {
        0 => options.progress(|_| Err(Error::callback(7))),
        1 => options,
        _ => options.edge_filter(move |_, _, _| match left.fetch_sub(1, Ordering::Relaxed) {
            0 if fails => Err(Error::callback(7)),
            0 => {
                fired.fire();
                Ok(true)
            }
            _ => Ok(true),
        }),
    };
    let outcome = bridge::start(db, nfa, &question.ends, &options).and_then(|mut walks| {
        (0..rng.u8(..9)).try_for_each(|_| walks.next_walk().map(drop))?;
        if one_in(rng, 3) {
            token.fire();
        }
        if rng.bool() { read_pairs(walks, 100).map(drop) } else { Ok(()) }
    });
    assert!(
        matches!(outcome, Ok(()) | Err(Error::Cancelled | Error::Callback { code: 7, .. })),
        "{outcome:?}"
    );
}

#[test]
fn scratch_space_carries_nothing_over_from_other_queries_or_threads() {
    for_cases(
        2,
        |_| (),
        |(), rng| {
            let network = network(rng, Store::Built);
            let (db, solved) = (Store::Built.load(&network, rng), solved(rng, &network));
            let work = |rng: &mut Rng| {
                for _ in 0..25 {
                    let index = rng.usize(..solved.len());
                    let (question, nfa, _) = &solved[index ^ rng.usize(..3)];
                    abandon(&db, question, nfa, rng);
                    if one_in(rng, 20) {
                        db.release_scratch();
                    }
                    let (question, nfa, expected) = &solved[index];
                    let walks = bridge::start(&db, nfa, &question.ends, &bridge::options(question)).unwrap();
                    assert_same_pairs(read_pairs(walks, 500).unwrap(), expected, question);
                }
            };
            work(rng);
            std::thread::scope(|scope| {
                for mut rng in [rng.fork(), rng.fork(), rng.fork()] {
                    scope.spawn(move || work(&mut rng));
                }
            });
            solved.iter().any(|(_, _, expected)| !expected.is_empty())
        },
    );
}
