//! What a query may touch, and what it may hold.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use dsw::{Db, EdgeRequest, EdgeSink, Ends, HostStore, Nfa, Options, Order, PathMode, Result, Stats, Walks};
use fastrand::Rng;

use crate::naive::case::Network;
use crate::oracle::graph::Graph;
use crate::stores::{Host, built};

const PEOPLE: u64 = 30_000;

/// Each person knows the next one and three at random. One in ten is an administrator.
fn people() -> Network {
    let (mut network, mut rng) = (Network::default(), Rng::with_seed(1));
    for person in 0..PEOPLE {
        for other in [(person + 1) % PEOPLE, rng.u64(..PEOPLE), rng.u64(..PEOPLE), rng.u64(..PEOPLE)] {
            network.graph.add(network.graph.edges.len() as u64, person, other, &["knows"], rng.u64(1..100));
        }
        let labels =
            if person % 10 == 3 { vec!["Person".into(), "Admin".into()] } else { vec!["Person".into()] };
        network.vertex_labels.insert(person, labels);
    }
    network
}

/// Counts the vertices that a host is asked about, and the calls for their labels.
struct Counting {
    host: Host,
    vertices: Arc<AtomicUsize>,
    label_calls: Arc<AtomicUsize>,
}

impl HostStore for Counting {
    fn find_label(&self, name: &str) -> Result<Option<u32>> {
        self.host.find_label(name)
    }

    fn edges(&self, request: &EdgeRequest<'_>, sink: &mut EdgeSink<'_>) -> Result<()> {
        self.vertices.fetch_add(request.vertices.len(), Ordering::Relaxed);
        self.host.edges(request, sink)
    }

    fn vertex_labels(&self, vertices: &[u64], labels: &[u32], carries: &mut [bool]) -> Result<()> {
        self.vertices.fetch_add(vertices.len(), Ordering::Relaxed);
        self.label_calls.fetch_add(1, Ordering::Relaxed);
        self.host.vertex_labels(vertices, labels, carries)
    }
}

fn first_ten_admins(db: &Db, options: &Options) -> Stats {
    let nfa = Nfa::parse("@Person/knows+/@Admin").unwrap();
    let mut walks = Walks::between(db, &nfa, Ends::Only(&[0]), Ends::All, options).unwrap();
    assert_eq!(walks.iter().take(10).filter(|walk| walk.as_ref().unwrap().pair.target % 10 == 3).count(), 10);
    walks.stats()
}

#[test]
fn ten_rows_with_tests_at_both_ends_touch_few_people() {
    let (network, few) = (people(), PEOPLE as usize / 10);
    let (vertices, label_calls) = (Arc::<AtomicUsize>::default(), Arc::<AtomicUsize>::default());
    let host = Host::new(network.clone(), false, &mut Rng::with_seed(0));
    let counting = Counting { host, vertices: vertices.clone(), label_calls: label_calls.clone() };
    let (db, host) = (built(&network), Db::from_host(Box::new(counting)).unwrap());
    let shortest = Options::new();
    for options in [shortest.clone().cheapest(true), shortest.clone().path_mode(PathMode::Trail), shortest] {
        let stats = first_ten_admins(&db, &options);
        assert!(stats.edges_scanned.max(stats.states_reached) < few as u64, "{stats:?} with {options:?}");

        first_ten_admins(&host, &options);
        assert!(vertices.swap(0, Ordering::Relaxed) < few, "{options:?}");

        let asked = vertices.clone();
        let options = options.vertex_predicate("Admin", move |person| {
            asked.fetch_add(1, Ordering::Relaxed);
            Ok(person % 10 == 3)
        });
        first_ten_admins(&db, &options);
        assert!(vertices.swap(0, Ordering::Relaxed) < few, "{options:?}");
    }
    label_calls.store(0, Ordering::Relaxed);
    first_ten_admins(&host, &Options::new());
    assert!(label_calls.load(Ordering::Relaxed) <= 10, "a host is asked a frontier at a time");
}

#[test]
fn a_test_at_the_end_narrows_a_query_between_all_vertices() {
    let mut network = people();
    network.vertex_labels.insert(7, vec!["Owner".into()]);
    let (nfa, options) = (Nfa::parse("knows+/@Owner").unwrap(), Options::new().walks_per_pair(1));
    let mut walks = Walks::between(&built(&network), &nfa, Ends::All, Ends::All, &options).unwrap();
    let pairs = Vec::from_iter(walks.iter().take(20).map(|walk| walk.unwrap().pair));
    assert!(pairs.iter().map(|pair| (pair.source, pair.target)).eq((0..20).map(|source| (source, 7))));
    assert!(walks.stats().edges_scanned < 4 * PEOPLE, "{:?}", walks.stats());
}

#[test]
fn reading_all_paths_holds_no_more_than_reading_a_few() {
    let db = built(&Graph::ladder(16, &[&["a"], &["a"]]).into());
    for mode in [PathMode::Walk, PathMode::Trail, PathMode::Acyclic, PathMode::Simple] {
        for (order, targets) in
            [(Order::Sorted, Ends::Only(&[16])), (Order::Any, Ends::Only(&[16])), (Order::Any, Ends::All)]
        {
            let options = Options::new().path_mode(mode).groups(u64::MAX).order(order);
            let mut walks =
                Walks::between(&db, &Nfa::parse("a+").unwrap(), Ends::Only(&[0]), targets, &options).unwrap();
            let count = std::iter::from_fn(|| walks.next_walk().unwrap().map(drop)).count();
            assert!(count >= 1 << 16, "{count} with {options:?}");
            assert!(walks.stats().peak_bytes < 64 << 10, "{:?} with {options:?}", walks.stats());
        }
    }
}

/// Cheapest paths have a cache of prefixes, which has a fixed size.
#[test]
fn reading_all_cheapest_paths_holds_a_bounded_cache() {
    let mut graph = Graph::ladder(18, &[&["a"], &["a"]]);
    graph.edges.iter_mut().for_each(|edge| edge.cost += edge.id % 2);
    let options =
        Options::new().path_mode(PathMode::Trail).groups(u64::MAX).cheapest(true).memory_budget(4 << 20);
    let walks = Walks::new(&built(&graph.into()), &Nfa::parse("a+").unwrap(), 0, 18, &options);
    assert_eq!(walks.unwrap().count(), Ok(1 << 18));
}

#[test]
fn a_search_for_distances_holds_twelve_bytes_for_each_node() {
    /// A result is a vertex's index, in a list that grows by doubling.
    const RESULT_BYTES: u64 = 8;
    let (db, mut report) = (built(&people()), Vec::new());
    for query in ["knows*", "(knows/knows)*", "(knows{3})+", "(knows{7})+", "knows{40,}"] {
        for (cheapest, order) in [(false, Order::Sorted), (false, Order::Any), (true, Order::Sorted)] {
            db.release_scratch();
            let options = Options::new().walks_per_pair(0).cheapest(cheapest).order(order);
            let mut walks =
                Walks::between(&db, &Nfa::parse(query).unwrap(), Ends::Only(&[0]), Ends::All, &options)
                    .unwrap();
            assert_eq!(std::iter::from_fn(|| walks.next_pair().unwrap()).count() as u64, PEOPLE);
            let Stats { peak_bytes, states_reached, .. } = walks.stats();
            let each = peak_bytes.saturating_sub(RESULT_BYTES * PEOPLE) as f64 / states_reached as f64;
            report.push((each, query, cheapest, order));
        }
    }
    // A cost takes eight bytes, and the queue holds one for each node that waits.
    let allowed = |cheapest| if cheapest { 36.0 } else { 12.0 };
    assert!(report.iter().all(|&(each, _, cheapest, _)| each <= allowed(cheapest)), "{report:.1?}");
}
