//! The progress callback, a host's own errors, the iterator, and the edges of lists and batches of pairs.

use std::io::{self, ErrorKind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use dsw::{
    Batch, Db, EdgeRequest, EdgeSink, Ends, Error, HostStore, Nfa, Options, Order, PairBatch, PathMode,
    Result, Walk, Walks,
};

use crate::oracle::graph::Graph;
use crate::stores::built;

fn ladder(steps: u64) -> Db {
    built(&Graph::ladder(steps, &[&["a"], &["a"]]).into())
}

fn nfa(query: &str) -> Nfa {
    Nfa::parse(query).unwrap()
}

fn interrupted() -> Error {
    Error::host(io::Error::new(ErrorKind::Interrupted, "the user left"))
}

#[track_caller]
fn assert_interrupted(error: &Error) {
    let Error::Host(own) = error else { panic!("{error:?} is not the host's error") };
    assert_eq!(own.downcast_ref::<io::Error>().map(io::Error::kind), Some(ErrorKind::Interrupted));
    assert!(own.downcast_ref::<std::fmt::Error>().is_none());
    assert!(error.to_string().contains("the user left"), "{error}");
}

/// Each job would run for years. Only the third report ends it.
#[test]
fn every_long_job_reports_rising_work_at_most_once_a_millisecond() {
    type Job = fn(&mut Walks) -> Result<()>;
    let read_walks: Job = |walks| loop {
        walks.next_walk()?;
    };
    let read_batches: Job = |walks| loop {
        walks.next_batch(&mut Batch::new(&mut [0; 6000], &mut [0; 101]))?;
    };
    let read_bindings: Job = |walks| {
        walks.next_walk()?;
        loop {
            walks.next_binding()?;
        }
    };
    let (shortest, all) = (Options::new(), Options::new().path_mode(PathMode::Trail).groups(u64::MAX));
    let jobs: [(&Options, Job); 9] = [
        (&shortest, read_walks),
        (&shortest, read_batches),
        (&shortest, read_bindings),
        (&all, read_walks),
        (&all, read_batches),
        (&all, |walks| walks.count().map(drop)),
        (&all, |walks| walks.edge_set().map(drop)),
        (&all, |walks| walks.seek(1 << 59)),
        (&all, |walks| walks.resume_after(0, 60, &Vec::from_iter((1..=60).map(|step| 2 * step)))),
    ];
    let (db, caller) = (ladder(60), std::thread::current().id());
    for (number, (options, job)) in jobs.into_iter().enumerate() {
        let reports = Arc::new(Mutex::new(Vec::new()));
        let noted = reports.clone();
        let options = options.clone().timeout(Duration::from_secs(60)).progress(move |work| {
            assert_eq!(std::thread::current().id(), caller);
            let mut reports = noted.lock().unwrap();
            reports.push((work, Instant::now()));
            if reports.len() < 3 { Ok(()) } else { Err(interrupted()) }
        });
        let outcome = Walks::new(&db, &nfa("(a|a)+"), 0, 60, &options).and_then(|mut walks| job(&mut walks));
        assert_interrupted(&outcome.unwrap_err());
        let reports = reports.lock().unwrap();
        let are_spaced = |[before, after]: &[(u64, Instant); 2]| {
            before.0 < after.0 && after.1 - before.1 >= Duration::from_micros(990)
        };
        assert!(reports.len() == 3 && reports.array_windows().all(are_spaced), "job {number}: {reports:?}");
    }
}

/// A ladder whose store fails when `check` does.
struct Flaky<F>(F);

impl<F: Fn(u64) -> Result<bool> + Send + Sync> HostStore for Flaky<F> {
    fn find_label(&self, name: &str) -> Result<Option<u32>> {
        Ok((name == "a").then_some(0))
    }

    fn edges(&self, request: &EdgeRequest<'_>, sink: &mut EdgeSink<'_>) -> Result<()> {
        request.vertices.iter().try_for_each(|&vertex| (self.0)(vertex).map(drop))?;
        let graph = Graph::ladder(4, &[&["a"], &["a"]]);
        let edges = graph.edges.iter().filter(|edge| request.vertices.contains(&edge.source));
        sink.add(&crate::oracle::bridge::Columns::of(edges, |_| vec![0]).view(None))
    }

    fn has_incoming(&self) -> bool {
        false
    }
}

#[test]
fn a_hosts_own_error_ends_the_iterator_and_loses_no_walk() {
    let start = |db: &Db, options: &Options| {
        Walks::between(db, &nfa("([a|p]/@[!q]|p)+"), Ends::Only(&[0]), Ends::All, options).unwrap()
    };
    let plain = Options::new().cheapest(true).vertex_predicate("q", |_| Ok(false));
    let expected: Vec<Walk> = start(&ladder(4), &plain).iter().collect::<Result<_>>().unwrap();
    assert_eq!(expected.len(), 2 + 4 + 8 + 16);
    for callback in ["predicate", "vertex predicate", "edge filter", "vertex filter", "cost", "store"] {
        let has_failed = AtomicBool::new(false);
        let fails_once = move |vertex| match vertex == 3 && !has_failed.swap(true, Ordering::Relaxed) {
            true => Err(interrupted()),
            false => Ok(true),
        };
        let (db, options) = (ladder(4), plain.clone());
        let (db, options) = match callback {
            "predicate" => (db, options.predicate("p", move |_, _, to| fails_once(to).map(|_| false))),
            "vertex predicate" => {
                (db, options.vertex_predicate("q", move |at| fails_once(at).map(|_| false)))
            }
            "edge filter" => (db, options.edge_filter(move |_, _, to| fails_once(to))),
            "vertex filter" => (db, options.vertex_filter(fails_once)),
            "cost" => (db, options.edge_cost(move |_, _, to| fails_once(to).map(u64::from))),
            _ => (Db::from_host(Box::new(Flaky(fails_once))).unwrap(), options),
        };
        let mut walks = start(&db, &options);
        let mut rows = Vec::from_iter(walks.iter());
        assert_interrupted(&rows.pop().unwrap().expect_err(callback));
        rows.extend(walks.iter());
        assert_eq!(rows.into_iter().collect::<Result<Vec<_>>>().as_ref(), Ok(&expected), "{callback}");
    }
}

#[test]
fn bad_lists_batches_and_groups_are_refused() {
    let (db, nfa, options) = (ladder(2), nfa("a+"), Options::new());
    let message = |outcome: Result<Walks>| outcome.unwrap_err().to_string();
    assert!(message(Walks::pairs(&db, &nfa, &[0, 1], &[2], &options)).contains("1 targets for 2 sources"));
    assert!(message(Walks::pairs(&db, &nfa, &[0, 1], &[2, 77], &options)).contains("77"));
    assert!(message(Walks::new(&db, &nfa, 0, 2, &Options::new().groups(0))).contains("at least 1"));
    assert_eq!(Walks::pairs(&db, &nfa, &[], &[], &options).unwrap().next_pair(), Ok(None));

    let (mut walks, mut targets) = (Walks::pairs(&db, &nfa, &[2, 0], &[0, 2], &options).unwrap(), [0]);
    for mut batch in [PairBatch::new(0), PairBatch::new(2).targets(&mut targets)] {
        assert!(matches!(walks.next_pair_batch(&mut batch), Err(Error::InvalidArgument(_))));
    }
    assert_eq!(walks.next_pair_batch(&mut PairBatch::new(1).targets(&mut targets)), Ok(1));
    assert_eq!((targets, walks.places()), ([2], Ok(&[1][..])));
}

#[test]
fn pairs_of_a_list_that_share_an_end_share_their_search() {
    let (db, nfa, options) = (ladder(400), nfa("a+"), Options::new().walks_per_pair(1));
    let scanned = |sources: &[u64], targets: &[u64]| {
        let mut walks = Walks::pairs(&db, &nfa, sources, targets, &options).unwrap();
        assert_eq!(walks.iter().map(Result::unwrap).count(), sources.len());
        walks.stats().edges_scanned
    };
    let (alone, others) = (scanned(&[0], &[400]), Vec::from_iter((0..50).map(|place| 175 + place * 7 % 50)));
    assert!(scanned(&[0; 50], &others) < 2 * alone);
    assert!(scanned(&others, &[400; 50]) < 2 * alone);
}

#[test]
fn interleaved_pairs_refuse_the_readers_that_need_an_order() {
    let options = Options::new().path_mode(PathMode::Trail).groups(u64::MAX).order(Order::Any);
    let mut walks = Walks::between(&ladder(3), &nfa("a+"), Ends::Only(&[0]), Ends::All, &options).unwrap();
    let first = walks.iter().next().unwrap().unwrap();
    for outcome in [
        walks.next_pair().map(drop),
        walks.count_pair().map(drop),
        walks.resume_after(0, first.pair.target, &first.edges),
    ] {
        assert!(matches!(outcome, Err(Error::Unsupported(_))), "{outcome:?}");
    }
    assert_eq!(walks.iter().map(Result::unwrap).count(), 2 + 4 + 8 - 1);
}
