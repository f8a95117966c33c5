//! Rows of every length, with more kinds of label set than the tables of steps hold, against a plain BFS.

use std::collections::{BTreeMap, VecDeque};

use dsw::{Db, DbBuilder, EdgeColumns, Ends, Nfa, Options, Order, Walks};
use fastrand::Rng;

use crate::oracle::seeds::for_cases;

/// The query's labels are the first so many.
const NAMED: u32 = 9;

/// By vertex: where each edge leads, and its labels.
type Rows = Vec<Vec<(usize, Vec<u32>)>>;

fn rows(rng: &mut Rng, vertices: usize, labels: u32) -> Rows {
    let edge = |rng: &mut Rng| {
        let label = |rng: &mut Rng| if rng.bool() { rng.u32(..NAMED) } else { rng.u32(..labels) };
        (rng.usize(..vertices), (0..rng.usize(..6)).map(|_| label(rng)).collect())
    };
    let length = |rng: &mut Rng| if rng.u8(..20) == 0 { rng.usize(56..140) } else { rng.usize(..18) };
    (0..vertices).map(|_| (0..length(rng)).map(|_| edge(rng)).collect()).collect()
}

fn build(rows: &Rows, labels: u32) -> Db {
    let mut builder = DbBuilder::new();
    for label in 0..labels {
        // The query's labels sort last, so with many labels they get high numbers.
        builder.label(&format!("{}{label}", if label < NAMED { "z" } else { "a" })).unwrap();
    }
    for (source, row) in rows.iter().enumerate() {
        builder.add_vertex(source as u64).unwrap();
        for (target, labels) in row {
            let (sources, targets, offsets) = ([source as u64], [*target as u64], [0, labels.len()]);
            builder.add_edges(&EdgeColumns::new(&sources, &targets, labels).label_offsets(&offsets)).unwrap();
        }
    }
    builder.finish().unwrap()
}

/// The length of the shortest walk to each vertex that goes round `cycle` a whole number of times.
/// Each edge needs one of the labels of its place in the cycle.
fn distances(rows: &Rows, cycle: &[Vec<u32>], source: usize) -> BTreeMap<u64, u64> {
    let (mut known, mut queue) = (BTreeMap::from([((source, 0), 0)]), VecDeque::from([(source, 0)]));
    while let Some((vertex, place)) = queue.pop_front() {
        let distance = known[&(vertex, place)] + 1;
        for (target, labels) in &rows[vertex] {
            let next = (*target, (place + 1) % cycle.len());
            if labels.iter().any(|label| cycle[place].contains(label)) && !known.contains_key(&next) {
                known.insert(next, distance);
                queue.push_back(next);
            }
        }
    }
    known
        .into_iter()
        .filter(|it| it.0.1 == 0)
        .map(|((vertex, _), distance)| (vertex as u64, distance))
        .collect()
}

#[test]
fn many_kinds_of_labels_and_rows_of_every_length() {
    let sizes = |rng: &mut Rng| ([40, 400, 3500][rng.usize(..3)], [12, 300, 70_000][rng.usize(..3)]);
    for_cases(12, sizes, |&(vertices, labels), rng| {
        let rows = rows(rng, vertices, labels);
        let db = build(&rows, labels);
        let mut joined = 0;
        for states in [1, 2, 3, 11] {
            let place = |rng: &mut Rng| (0..rng.usize(1..12)).map(|_| rng.u32(..NAMED)).collect();
            let cycle: Vec<Vec<u32>> = (0..states).map(|_| place(rng)).collect();
            let names =
                |place: &Vec<u32>| Vec::from_iter(place.iter().map(|label| format!("z{label}"))).join("|");
            let text = format!("(({}))*", Vec::from_iter(cycle.iter().map(names)).join(")/("));
            let (nfa, first) = (Nfa::parse(&text).unwrap(), rng.usize(..vertices - 20));

            // Enough sources to share one search.
            let sources = Vec::from_iter(first as u64..first as u64 + if states < 3 { 16 } else { 2 });
            let options = Options::new().walks_per_pair(0).order(Order::Any);
            let mut walks = Walks::between(&db, &nfa, Ends::Only(&sources), Ends::All, &options).unwrap();
            let pairs = Vec::from_iter(std::iter::from_fn(|| walks.next_pair().unwrap()));
            for &source in &sources {
                let expected = distances(&rows, &cycle, source as usize);
                let own = pairs.iter().filter(|pair| pair.source == source);
                let mut found = Vec::from_iter(own.map(|pair| (pair.target, pair.distance)));
                found.sort_unstable();
                assert_eq!(found, Vec::from_iter(expected.clone()), "from {source} by {text}");
                joined += expected.len() - 1;

                let (target, options) = (rng.u64(..vertices as u64), options.clone().walks_per_pair(1));
                let mut walks = Walks::new(&db, &nfa, source, target, &options).unwrap();
                let length = walks.next_walk().unwrap().map(|walk| walk.len() as u64);
                assert_eq!(length, expected.get(&target).copied(), "from {source} to {target} by {text}");
            }
        }
        joined > 0
    });
}

/// As on the web: a level is wide, but most vertices are out of reach and have many incoming edges.
#[test]
fn a_wide_level_is_read_top_down_where_bottom_up_would_read_more() {
    let (vertices, mut rng, mut builder) = (20_000, Rng::with_seed(1), DbBuilder::new());
    let (label, mut edges) = (builder.label("a").unwrap(), Vec::new());
    // Every tenth vertex can be reached from vertex 0.
    edges.extend((0..vertices).step_by(10).map(|target| (0, target)));
    for source in 1..vertices {
        let step = if source % 10 == 0 { 10 } else { 1 };
        edges.extend((0..10).map(|_| (source, rng.u64(..vertices / step) * step)));
    }
    for (id, &(source, target)) in edges.iter().enumerate() {
        builder.add_edge(id as u64, source, target, &[label]).unwrap();
    }
    let (db, nfa) = (builder.finish().unwrap(), Nfa::parse("a*").unwrap());
    let mut walks =
        Walks::between(&db, &nfa, Ends::Only(&[0]), Ends::All, &Options::new().walks_per_pair(0)).unwrap();
    assert_eq!(std::iter::from_fn(|| walks.next_pair().unwrap()).count(), 2000);
    let (scanned, within_reach) = (walks.stats().edges_scanned, 22_000);
    assert!(scanned < within_reach * 5 / 4, "{scanned}");
}
