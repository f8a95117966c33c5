//! What a caller may ask of one query.

use std::time::Duration;

use crate::error::{Error, Result};
use crate::support::{CancelToken, ProgressHook, Shared};

/// A callback on (edge, from, to).
pub(crate) type Hook<T> = Shared<Box<dyn Fn(u64, u64, u64) -> Result<T> + Send + Sync>>;

/// What a path may not repeat.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PathMode {
    /// Nothing is forbidden.
    #[default]
    Walk,
    /// No edge repeats, whichever way it is taken.
    Trail,
    /// No vertex repeats.
    Acyclic,
    /// No vertex repeats, but the last may be the first.
    Simple,
}

/// Whether the answer comes sorted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// The order that [`Walks`](crate::Walks) describes.
    #[default]
    Sorted,
    /// Whatever is fastest. Pairs may interleave, distances need not rise, and ties under a limit
    /// fall freely. The same database, query and options still give the same sequence.
    Any,
}

/// What a predicate is asked about.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Subject {
    Edge,
    /// The hook is called with the vertex as `to`.
    Vertex,
}

/// Options for [`Walks`](crate::Walks). The defaults give every shortest walk.
///
/// Callbacks run on the thread that is calling into the enumerator, only for what the search
/// reaches, and perhaps more than once for it: they must give the same result each time. `from`
/// and `to` are in the order of the walk, so under `^` they are the edge's target and source. A
/// callback fails with [`Error::callback`] or [`Error::host`].
#[derive(Clone)]
#[must_use]
pub struct Options {
    pub(crate) cheapest: bool,
    pub(crate) path_mode: PathMode,
    pub(crate) groups: u64,
    pub(crate) order: Order,
    pub(crate) max_length: Option<u64>,
    pub(crate) walks_per_pair: Option<u64>,
    pub(crate) predicates: Vec<(Subject, String, Hook<bool>)>,
    pub(crate) edge_filter: Option<Hook<bool>>,
    /// Called with the vertex as `to`.
    pub(crate) vertex_filter: Option<Hook<bool>>,
    pub(crate) edge_cost: Option<Hook<u64>>,
    pub(crate) cancel: Option<CancelToken>,
    pub(crate) timeout: Option<Duration>,
    pub(crate) progress: Option<ProgressHook>,
    pub(crate) memory_budget: Option<usize>,
}

impl Default for Options {
    #[inline]
    fn default() -> Self {
        Self {
            cheapest: false,
            path_mode: PathMode::Walk,
            groups: 1,
            order: Order::Sorted,
            max_length: None,
            walks_per_pair: None,
            predicates: Vec::new(),
            edge_filter: None,
            vertex_filter: None,
            edge_cost: None,
            cancel: None,
            timeout: None,
            progress: None,
            memory_budget: None,
        }
    }
}

fn hook<T>(callback: impl Fn(u64, u64, u64) -> Result<T> + Send + Sync + 'static) -> Hook<T> {
    Shared::new(Box::new(callback))
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks for the walks of least total cost, not of least length.
    pub fn cheapest(self, cheapest: bool) -> Self {
        Self { cheapest, ..self }
    }

    /// Whether [`Self::cheapest`] is set. A GQL pattern may have set it.
    pub fn is_cheapest(&self) -> bool {
        self.cheapest
    }

    /// Drops the paths that `mode` forbids, before any are selected. Outside [`PathMode::Walk`] the
    /// problem is NP-hard in general, so set a timeout for queries that you do not know.
    ///
    /// ```
    /// use dsw::{DbBuilder, Nfa, Options, PathMode, Walks};
    ///
    /// let mut builder = DbBuilder::new();
    /// let knows = builder.label("knows")?;
    /// builder.add_edge(1, 10, 20, &[knows])?;
    /// let (db, nfa) = (builder.finish()?, Nfa::parse("(knows|^knows)+")?);
    ///
    /// // Out and back over one edge is a walk, but no trail.
    /// assert_eq!(Walks::new(&db, &nfa, 10, 10, &Options::new())?.count()?, 1);
    /// assert_eq!(Walks::new(&db, &nfa, 10, 10, &Options::new().path_mode(PathMode::Trail))?.count()?, 0);
    /// # Ok::<(), dsw::Error>(())
    /// ```
    pub fn path_mode(self, mode: PathMode) -> Self {
        Self { path_mode: mode, ..self }
    }

    /// Keeps each pair's paths at its `count` least distances: 1 by default, and `u64::MAX` for
    /// all. With 0, the query fails with [`Error::InvalidArgument`].
    pub fn groups(self, count: u64) -> Self {
        Self { groups: count, ..self }
    }

    /// Chooses between sorted answers and the fastest ones.
    pub fn order(self, order: Order) -> Self {
        Self { order, ..self }
    }

    /// Drops the paths that have more edges than this, before any are selected.
    pub fn max_length(self, edges: u64) -> Self {
        Self { max_length: Some(edges), ..self }
    }

    /// Keeps only the first `walks` of each pair. 1 is GQL's `ANY SHORTEST`. 0 leaves the pairs and
    /// their distances alone, which is the fastest search.
    pub fn walks_per_pair(self, walks: u64) -> Self {
        Self { walks_per_pair: Some(walks), ..self }
    }

    /// Makes the label `name` stand for `test(edge, from, to)`, in place of any earlier meaning.
    /// It is called only where the edge's own labels leave the outcome open.
    pub fn predicate(
        mut self,
        name: &str,
        test: impl Fn(u64, u64, u64) -> Result<bool> + Send + Sync + 'static,
    ) -> Self {
        self.bind(Subject::Edge, name, hook(test)).expect("no memory for a predicate's name");
        self
    }

    /// Makes `name` stand for `test(vertex)` in vertex tests such as `@name`.
    pub fn vertex_predicate(
        mut self,
        name: &str,
        test: impl Fn(u64) -> Result<bool> + Send + Sync + 'static,
    ) -> Self {
        let test = hook(move |_, _, vertex| test(vertex));
        self.bind(Subject::Vertex, name, test).expect("no memory for a predicate's name");
        self
    }

    pub(crate) fn bind(&mut self, subject: Subject, name: &str, test: Hook<bool>) -> Result<()> {
        let mut owned = String::new();
        let reserved = owned.try_reserve_exact(name.len()).and_then(|()| self.predicates.try_reserve(1));
        reserved.map_err(|_| Error::OutOfMemory { bytes: name.len() })?;
        owned.push_str(name);
        self.predicates.retain(|(about, bound, _)| *about != subject || bound != name);
        self.predicates.push((subject, owned, test));
        Ok(())
    }

    /// Lets walks take only the steps for which `keep(edge, from, to)` holds.
    pub fn edge_filter(self, keep: impl Fn(u64, u64, u64) -> Result<bool> + Send + Sync + 'static) -> Self {
        Self { edge_filter: Some(hook(keep)), ..self }
    }

    /// Lets walks visit only the vertices for which `keep` holds, their end points included.
    pub fn vertex_filter(self, keep: impl Fn(u64) -> Result<bool> + Send + Sync + 'static) -> Self {
        Self { vertex_filter: Some(hook(move |_, _, vertex| keep(vertex))), ..self }
    }

    /// For cheapest walks, takes `cost(edge, from, to)` in place of the stored cost.
    pub fn edge_cost(self, cost: impl Fn(u64, u64, u64) -> Result<u64> + Send + Sync + 'static) -> Self {
        Self { edge_cost: Some(hook(cost)), ..self }
    }

    /// Makes calls fail with [`Error::Cancelled`] while `token` is fired.
    pub fn cancel_token(self, token: &CancelToken) -> Self {
        Self { cancel: Some(token.clone()), ..self }
    }

    /// Makes calls fail with [`Error::Timeout`] from this long after the
    /// enumerator was asked for.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Calls `report` about every millisecond of work, with the units of work done so far. An error
    /// from it, such as [`Error::Cancelled`], fails the call that is running, and nothing is lost.
    pub fn progress(self, report: impl Fn(u64) -> Result<()> + Send + Sync + 'static) -> Self {
        Self { progress: Some(Shared::new(Box::new(report))), ..self }
    }

    /// Bounds the memory that an enumerator and its clones hold together. It also replaces the
    /// default limit on counting.
    pub fn memory_budget(self, bytes: usize) -> Self {
        Self { memory_budget: Some(bytes), ..self }
    }
}

impl std::fmt::Debug for Options {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Options")
            .field("cheapest", &self.cheapest)
            .field("path_mode", &self.path_mode)
            .field("groups", &self.groups)
            .field("order", &self.order)
            .field("max_length", &self.max_length)
            .field("walks_per_pair", &self.walks_per_pair)
            .finish_non_exhaustive()
    }
}
