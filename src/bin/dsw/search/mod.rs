//! From the arguments to a running search.

mod names;
mod question;
mod spread;

use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;

use dsw::{CancelToken, Db, Ends, Error, Nfa, Options, Walks};

pub use spread::Results;

use self::question::Question;
use crate::args::Query;
use crate::edge_list::{CLOSED, MISSING};
use crate::graph::{Graph, MissingCost, Purpose};
use crate::messages::{Failure, note};
use crate::progress::SearchBar;

pub struct Search {
    pub graph: Graph,
    pub is_cheapest: bool,
    /// Whether only the first few walks of each pair are wanted.
    pub limits_pairs: bool,
    /// The vertices that were named with `--from` and with `--to`. Empty means every vertex.
    pub ends: [Vec<u64>; 2],
    nfa: Nfa,
    options: Options,
    threads: usize,
    /// Stops the threads that have run ahead, once the output needs no more.
    stop: CancelToken,
    bar: SearchBar,
}

impl Search {
    pub fn prepare(query: &Query, bar: &SearchBar) -> Result<Self, Failure> {
        // First, so that a slip in the query costs no wait for a large file.
        let Question { nfa, mut options, limits_pairs } = Question::parse(query)?;
        let is_cheapest = options.is_cheapest();
        let purpose = if is_cheapest { Purpose::Cheapest } else { Purpose::Shortest };
        let graph = Graph::load(&query.paths, &query.reading, purpose)?;
        let ends = [
            names::find_vertices(&graph, "--from", &query.from)?,
            names::find_vertices(&graph, "--to", &query.to)?,
        ];
        let nfa = names::respell_labels(&graph, &nfa)?;
        if is_cheapest && graph.facts.has_cost_gaps {
            let db = graph.db.clone();
            options = options.edge_filter(move |edge, _, _| is_open(&db, edge));
        }
        let threads = query.threads.or_else(|| thread::available_parallelism().ok()).map_or(1, usize::from);
        let (stop, bar) = (CancelToken::new(), bar.clone());
        // The time that loading took does not count towards showing it.
        bar.clear();
        Ok(Self {
            graph,
            is_cheapest,
            limits_pairs,
            ends,
            nfa,
            options: options.cancel_token(&stop),
            threads,
            stop,
            bar,
        })
    }

    /// The whole answer, on this thread.
    pub fn walks(&self) -> Result<Walks, Failure> {
        let walks = self.walks_between([&self.ends[0], &self.ends[1]])?;
        if walks.pair().is_none() {
            self.note(NO_MATCH);
        }
        Ok(walks)
    }

    pub fn note(&self, message: impl std::fmt::Display) {
        self.bar.clear();
        note(message);
    }

    fn walks_between(&self, ends: [&[u64]; 2]) -> Result<Walks, Failure> {
        let [sources, targets] =
            ends.map(|vertices| if vertices.is_empty() { Ends::All } else { Ends::Only(vertices) });
        let mut options = self.options.clone();
        if self.bar.is_visible() {
            let (bar, reported) = (self.bar.clone(), AtomicU64::new(0));
            options = options.progress(move |work| {
                bar.add_work(work.saturating_sub(reported.swap(work, Ordering::Relaxed)));
                Ok(())
            });
        }
        Walks::between(&self.graph.db, &self.nfa, sources, targets, &options)
            .map_err(|error| self.graph.explain(&error))
    }
}

const NO_MATCH: &str = "no walk matches the query";

fn is_open(db: &Db, edge: u64) -> dsw::Result<bool> {
    match db.edge(edge)?.map(|edge| edge.cost) {
        Some(MISSING) => Err(Error::host(MissingCost(edge))),
        cost => Ok(cost != Some(CLOSED)),
    }
}
