//! The native base of `dsw.Graph`. `paths` is here so that a query costs no call in Python.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use dsw::{Db, Item, Options, Order, PathMode};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::answer::Answer;
use crate::callbacks::{COST_DECIMALS, Callbacks};
use crate::errors::{exception, file_exception, input_error};
use crate::paths::Paths;
use crate::query::Queries;
use crate::request::{End, Request, Scope, Shape};
use crate::store::{Ids, Store, Unit};
use crate::watch::{Watch, to_library};

/// A database on its way into a graph.
#[pyclass(frozen, module = "dsw._dsw")]
pub struct Storage(pub Db);

#[pyfunction]
pub fn open_file(py: Python<'_>, path: PathBuf, verify: bool) -> PyResult<Storage> {
    let db = py.detach(|| if verify { Db::open(&path) } else { Db::open_unchecked(&path) });
    db.map(Storage).map_err(|error| file_exception(error, &path))
}

/// `value`, if it is at least `least` and fits in 64 bits.
pub fn natural(name: &str, value: i128, least: u64) -> PyResult<u64> {
    let refusal = || input_error(format!("{name} must be from {least} to 2**64 - 1, not {value}"));
    u64::try_from(value).ok().filter(|&value| value >= least).ok_or_else(refusal)
}

/// The options for the arguments that a GQL prefix would set.
fn selector(mode: &str, groups: Option<i128>, per_pair: Option<i128>, cheapest: bool) -> PyResult<Options> {
    let modes = [
        ("walk", PathMode::Walk),
        ("trail", PathMode::Trail),
        ("acyclic", PathMode::Acyclic),
        ("simple", PathMode::Simple),
    ];
    let Some((_, mode)) = modes.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(mode)) else {
        return Err(input_error(format!(
            "mode must be 'walk', 'trail', 'acyclic' or 'simple', not '{mode}'"
        )));
    };
    let groups = groups.map_or(Ok(u64::MAX), |groups| natural("groups", groups, 1))?;
    let options = Options::new().path_mode(mode).groups(groups).cheapest(cheapest);
    Ok(match per_pair {
        Some(paths) => options.walks_per_pair(natural("per_pair", paths, 0)?),
        None => options,
    })
}

#[pyclass(frozen, subclass, module = "dsw._dsw")]
pub struct Core {
    store: Arc<Store>,
    queries: Queries,
}

#[pymethods]
impl Core {
    /// With `objects`, vertex i stands for `objects[i]`.
    #[new]
    #[pyo3(signature = (storage, objects=None))]
    fn new(storage: &Storage, objects: Option<&Bound<'_, PyList>>) -> PyResult<Self> {
        Ok(Self { store: Arc::new(Store::new(storage.0.clone(), objects)?), queries: Queries::default() })
    }

    /// The paths that match `query`. By default they are all the shortest of each pair.
    ///
    /// source, target: a vertex, a list of vertices, or None for all.
    /// pairs: in their place, a table with the columns "source" and "target", or a list of tuples.
    /// mode: what a path may repeat: "walk", "trail", "acyclic" or "simple".
    /// groups: how many of a pair's least distances are kept; None keeps all.
    /// per_pair: the most paths for each pair.
    /// cheapest: measures paths by their cost, not their length.
    /// max_length: the most edges in a path.
    /// gql: `query` is a GQL or Cypher pattern, whose prefix sets the four options before this.
    /// ordered: False gives up the order of the answer, for speed.
    /// predicates: maps a name in the query to a function of (edge, from, to).
    /// vertex_predicates: maps a name after @ to a function of a vertex.
    /// edge_filter, vertex_filter: functions that say which steps and vertices a path may use.
    /// edge_cost: a function of (edge, from, to) in place of the stored costs, kept to 6 decimals.
    /// timeout: seconds from the first read.
    /// memory: the most bytes that the search may hold, on each thread.
    /// threads: how many threads share the pairs or the sources. The answer is the same.
    /// progress: True for a bar, or a function of (tasks done, tasks in all, work so far).
    #[pyo3(signature = (
        query, source=None, target=None, *, pairs=None, mode="walk", groups=1, per_pair=None, cheapest=false,
        max_length=None, gql=false, ordered=true, predicates=None, vertex_predicates=None, edge_filter=None,
        vertex_filter=None, edge_cost=None, timeout=None, memory=None, threads=1, progress=None
    ))]
    #[expect(clippy::too_many_arguments)]
    fn paths<'py>(
        &self,
        py: Python<'py>,
        query: &str,
        source: Option<&Bound<'py, PyAny>>,
        target: Option<&Bound<'py, PyAny>>,
        pairs: Option<&Bound<'py, PyAny>>,
        mode: &str,
        groups: Option<i128>,
        per_pair: Option<i128>,
        cheapest: bool,
        max_length: Option<i128>,
        gql: bool,
        ordered: bool,
        predicates: Option<&Bound<'py, PyAny>>,
        vertex_predicates: Option<&Bound<'py, PyAny>>,
        edge_filter: Option<&Bound<'py, PyAny>>,
        vertex_filter: Option<&Bound<'py, PyAny>>,
        edge_cost: Option<&Bound<'py, PyAny>>,
        timeout: Option<f64>,
        memory: Option<i128>,
        threads: i128,
        progress: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, Paths>> {
        let store = self.store.clone();
        let query = self.queries.get(&store.db, query, gql)?;
        let mut options = match (gql, (mode, groups, per_pair, cheapest)) {
            (false, _) => selector(mode, groups, per_pair, cheapest)?,
            (true, ("walk", Some(1), None, false)) => query.options.clone(),
            (true, _) => {
                return Err(input_error(
                    "with gql=True, the pattern's prefix sets mode, groups, per_pair and cheapest, as in \
                     'CHEAPEST 3 TRAIL (a)-->+(b)'",
                ));
            }
        };
        let unit = match (options.is_cheapest(), edge_cost) {
            (false, None) => Unit::Edges,
            (false, Some(_)) => {
                return Err(input_error("edge_cost is for cheapest paths: pass cheapest=True"));
            }
            (true, None) if store.facts.lacks_costs => {
                py.import("dsw._errors")?.call_method0("warn_of_no_costs")?;
                Unit::Whole
            }
            (true, None) => Unit::of_costs(store.db.cost_decimals()),
            (true, Some(_)) => Unit::of_costs(COST_DECIMALS),
        };
        let timeout = timeout.map(duration).transpose()?;
        if let Some(timeout) = timeout {
            options = options.timeout(timeout);
        }
        if let Some(edges) = max_length {
            options = options.max_length(natural("max_length", edges, 0)?);
        }
        if let Some(bytes) = memory {
            options = options.memory_budget(natural("memory", bytes, 0)? as usize);
        }
        let callbacks = Callbacks { predicates, vertex_predicates, edge_filter, vertex_filter, edge_cost };
        options = callbacks.add_to(options, &store)?.order(if ordered { Order::Sorted } else { Order::Any });
        for name in &query.unknown {
            if !callbacks.binds(name)? {
                py.import("dsw._errors")?.call_method1("warn_of_label", (name, self.labels()?))?;
            }
        }

        let mut scope = match (pairs, source.or(target)) {
            (None, _) => Scope::Between(End::new(&store, source)?, End::new(&store, target)?),
            (Some(pairs), None) => Scope::pairs(&store, pairs)?,
            (Some(_), Some(_)) => return Err(input_error("give either pairs, or a source and a target")),
        };
        let threads = natural("threads", threads, 1)? as usize;
        let reporter = match progress {
            Some(given) => py.import("dsw._progress")?.call_method1("reporter", (given,))?.extract()?,
            None => None,
        };
        if threads > 1 || reporter.is_some() {
            scope.list_origins(&store)?;
        }
        let watch = Arc::new(Watch::new(reporter, scope.origins().len()));
        let ticking = watch.clone();
        let options = options.progress(move |work| to_library(ticking.tick(work)));
        let request = Request { store, query, scope, options, unit, timeout, threads, watch };
        Paths::of(py, Answer::new(Arc::new(request), Shape::Paths))
    }

    /// Writes the graph to one file, atomically. Every other way into dsw can open it.
    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        if matches!(self.store.ids(Item::Vertex), Ids::Objects(..)) {
            return Err(input_error("to be saved, the vertices must be all strings or all integers"));
        }
        py.detach(|| self.store.db.save(&path)).map_err(|error| file_exception(error, &path))
    }

    /// The number of vertices.
    #[getter]
    fn vertex_count(&self) -> PyResult<u64> {
        self.store.db.count(Item::Vertex).map_err(exception)
    }

    /// The number of edges.
    #[getter]
    fn edge_count(&self) -> PyResult<u64> {
        self.store.db.count(Item::Edge).map_err(exception)
    }

    /// The labels of the edges and the vertices, sorted.
    #[getter]
    fn labels(&self) -> PyResult<Vec<&str>> {
        let db = &self.store.db;
        let count = db.count(Item::Label).map_err(exception)?;
        let mut names: Vec<_> = (0..count).filter_map(|label| db.name(Item::Label, label)).collect();
        names.sort_unstable();
        Ok(names)
    }

    /// The decimal places to which costs were rounded. At 0, costs and their sums are integers.
    #[getter]
    fn decimals(&self) -> u32 {
        self.store.db.cost_decimals()
    }

    fn __contains__(&self, vertex: &Bound<'_, PyAny>) -> PyResult<bool> {
        Ok(self.store.find(Item::Vertex, vertex)?.is_some())
    }
}

fn duration(seconds: f64) -> PyResult<Duration> {
    match seconds {
        0.0.. => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        _ => Err(input_error(format!("timeout must be 0 or more seconds, not {seconds}"))),
    }
}
