//! The product of the graph and the automaton, which is never built: its edges are read on demand.
//!
//! A stored graph is read in place. A host's edges are first fetched into a cache, a frontier at a
//! time. Either way the kernels see the same [`Rows`](crate::graph::Rows).

use super::alphabet::Alphabet;
use super::label_tests::LabelTests;
use super::scan::{Scan, Store};
use crate::error::{Error, Result};
use crate::graph::{Backend, Class, Direction, EdgeRequest, HostCache, Stored, Vertex};
use crate::plan::{Metric, Plan, Subject};
use crate::query::{BLOCK_STATES, States, Test, Truth};
use crate::support::{Buf, Meter, Poller, bits, try_clone};

/// A cache that holds more vertices and edges than this is dropped between two units of work.
const MOST_KEPT: usize = 1 << 16;

/// A vertex in one state of the automaton: a node of the product.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Node {
    pub vertex: Vertex,
    pub state: u32,
}

pub(crate) struct Product {
    /// Whether the edges of walks will be looked for.
    for_walks: bool,
    cache: HostCache,
    pub(super) alphabet: Alphabet,
    vertex_tests: LabelTests,
    /// The vertex that `vertex_tests` has in hand.
    tested: Option<Vertex>,
    ids: Buf<u64>,
    pub poller: Poller,
    /// Not yet told to the meter.
    pub(super) edges_scanned: u64,
    pub(super) states_reached: u64,
}

try_clone!(Product { for_walks, cache, alphabet, vertex_tests, tested, ids, edges_scanned, states_reached; poller });

impl Product {
    pub fn new(meter: &Meter) -> Self {
        Self {
            for_walks: true,
            cache: HostCache::new(meter),
            alphabet: Alphabet::new(meter),
            vertex_tests: LabelTests::new(meter, Subject::Vertex),
            tested: None,
            ids: Buf::new(meter),
            poller: Poller::new(meter),
            edges_scanned: 0,
            states_reached: 0,
        }
    }

    /// Forgets what it knows of the query's labels, and what it has fetched for them.
    pub fn forget_query(&mut self) {
        let meter = self.poller.meter();
        (self.cache, self.alphabet) = (HostCache::new(meter), Alphabet::new(meter));
        self.vertex_tests.clear();
    }

    /// Starts a unit of work. No vertex index from before may be used again.
    #[inline]
    pub fn begin(&mut self, for_walks: bool) {
        if self.cache.size() > MOST_KEPT {
            self.forget_query();
        }
        (self.for_walks, self.tested) = (for_walks, None);
    }

    /// Adds the work done so far to the query's statistics.
    #[inline]
    pub fn report(&mut self) {
        if self.edges_scanned + self.states_reached > 0 {
            self.poller.meter().record_search(self.edges_scanned, self.states_reached);
            (self.edges_scanned, self.states_reached) = (0, 0);
        }
    }

    /// The graph, if it is read in place.
    #[inline(always)]
    pub fn stored<'a>(&self, plan: &'a Plan) -> Option<&'a Stored> {
        plan.stored(self.for_walks)
    }

    /// A bound on the indices of the vertices met so far.
    #[inline]
    pub fn vertex_count(&self, plan: &Plan) -> usize {
        self.stored(plan).map_or_else(|| self.cache.vertex_count(), Stored::vertex_count)
    }

    /// The index of an end point.
    #[inline]
    pub fn vertex(&mut self, plan: &Plan, id: u64) -> Result<Vertex> {
        match self.stored(plan) {
            Some(stored) => stored.vertex(id).ok_or_else(contradiction),
            None => self.cache.add_vertex(id),
        }
    }

    pub fn find_vertex(&self, plan: &Plan, id: u64) -> Option<Vertex> {
        self.stored(plan).map_or_else(|| self.cache.find_vertex(id), |stored| stored.vertex(id))
    }

    #[inline]
    pub fn vertex_id(&self, plan: &Plan, vertex: Vertex) -> u64 {
        self.stored(plan).map_or_else(|| self.cache.vertex_id(vertex), |stored| stored.vertex_id(vertex))
    }

    /// Whether [`Self::fetch`] would ask the host for this vertex's edges.
    #[inline]
    pub(super) fn lacks_rows(&self, plan: &Plan, heading: Direction, vertex: Vertex, states: States) -> bool {
        Direction::BOTH
            .into_iter()
            .any(|row| reads(plan, heading, row, states) && !self.cache.list(row).has_row(vertex))
    }

    /// Gets from the host the rows that these states read. A stored graph needs nothing.
    #[inline]
    pub fn fetch<I: Iterator<Item = (Vertex, States)>>(
        &mut self,
        plan: &Plan,
        heading: Direction,
        frontier: impl Fn() -> I,
    ) -> Result<()> {
        self.fetch_unnumbered(plan, heading, frontier)?;
        self.number_neighbours()
    }

    /// Gives an index to each vertex that a fetched edge leads to.
    #[inline]
    pub(super) fn number_neighbours(&mut self) -> Result<()> {
        if self.cache.unnumbered() > 0 { self.cache.number_neighbours(&mut self.poller) } else { Ok(()) }
    }

    /// If the last fetch brought more edges than there are vertices so far, makes it readable as
    /// far as those vertices go. Says whether it did.
    #[inline]
    pub(super) fn find_neighbours(&mut self) -> Result<bool> {
        let is_large = self.cache.unnumbered() > self.cache.vertex_count();
        if is_large { self.cache.find_neighbours(&mut self.poller).map(|()| true) } else { Ok(false) }
    }

    /// As [`Self::fetch`], but one of the two functions above must follow.
    #[inline]
    pub(super) fn fetch_unnumbered<I: Iterator<Item = (Vertex, States)>>(
        &mut self,
        plan: &Plan,
        heading: Direction,
        frontier: impl Fn() -> I,
    ) -> Result<()> {
        self.number_neighbours()?;
        if self.stored(plan).is_some() || !plan.can_head[heading as usize] {
            return Ok(());
        }
        for row in
            Direction::BOTH.into_iter().filter(|row| plan.program().takes[row.seen_from(heading) as usize])
        {
            for (vertex, states) in frontier() {
                self.poller.spend(1)?;
                if reads(plan, heading, row, states) {
                    self.cache.want(vertex, row)?;
                }
            }
            self.cache.fetch(plan.host(), &request(plan, row, &[]), &mut self.poller)?;
        }
        Ok(())
    }

    /// The host's estimate of the edges that these states would read.
    pub(super) fn estimate<I: Iterator<Item = (Vertex, States)>>(
        &mut self,
        plan: &Plan,
        heading: Direction,
        sample: impl Fn() -> I,
    ) -> Result<u64> {
        let mut total = 0_u64;
        for row in Direction::BOTH {
            self.ids.clear();
            for (vertex, _) in sample().filter(|&(_, states)| reads(plan, heading, row, states)) {
                self.ids.push(self.cache.vertex_id(vertex))?;
            }
            self.ids.sort_unstable();
            self.ids.dedup_by(|id, kept| id == kept);
            if !self.ids.is_empty() {
                self.poller.meter().poll()?;
                let estimate = plan.host().estimate(&request(plan, row, &self.ids));
                total = total.saturating_add(estimate.map_err(|error| error.blame("estimate"))?);
            }
        }
        Ok(total)
    }

    /// Lends `job` a scan in the direction of `heading`, over rows that have been fetched.
    #[inline(always)]
    pub(super) fn scan<T>(
        &mut self,
        plan: &Plan,
        heading: Direction,
        job: impl FnOnce(&mut Scan<'_>) -> Result<T>,
    ) -> Result<T> {
        let (outcome, scanned) = self.lend_scan(plan, heading, !plan.can_head[heading as usize], job)?;
        self.edges_scanned += scanned;
        Ok(outcome)
    }

    /// Lends `job` a scan that goes back over the edges that a side with `heading` has read.
    #[inline(always)]
    pub(super) fn scan_back<T>(
        &mut self,
        plan: &Plan,
        heading: Direction,
        job: impl FnOnce(&mut Scan<'_>) -> Result<T>,
    ) -> Result<T> {
        Ok(self.lend_scan(plan, heading.opposite(), plan.can_head[heading as usize], job)?.0)
    }

    /// If `transposed`, a cache serves each row from the edges that were fetched the other way.
    #[inline(always)]
    pub(super) fn lend_scan<T>(
        &mut self,
        plan: &Plan,
        heading: Direction,
        transposed: bool,
        job: impl FnOnce(&mut Scan<'_>) -> Result<T>,
    ) -> Result<(T, u64)> {
        let cached;
        let (store, rows) = match self.stored(plan) {
            Some(stored) => {
                (Store::InPlace(stored), [stored.rows(Direction::Forward), stored.rows(Direction::Backward)])
            }
            None => {
                if transposed {
                    self.cache.index_neighbours(&mut self.poller)?;
                }
                cached = Direction::BOTH
                    .map(|row| self.cache.list(if transposed { row.opposite() } else { row }).rows());
                let store =
                    if transposed { Store::Transposed(&self.cache) } else { Store::Cached(&self.cache) };
                (store, [&cached[..1], &cached[1..]])
            }
        };
        let mut scan = Scan::new(plan, heading, store, rows, &mut self.alphabet, &mut self.poller);
        Ok((job(&mut scan)?, scan.scanned))
    }

    /// Calls `visit` with each state that one ε-move leads to from `states` at `vertex`.
    #[inline]
    pub fn for_each_epsilon(
        &mut self,
        plan: &Plan,
        heading: Direction,
        vertex: Vertex,
        states: States,
        mut visit: impl FnMut(u32) -> Result<()>,
    ) -> Result<()> {
        let program = plan.program();
        for bit in bits(states.mask & program.blocks[states.block as usize].epsilons[heading as usize]) {
            let state = states.block * BLOCK_STATES + bit;
            for &next in program.epsilons(heading, state) {
                self.poller.spend(1)?;
                visit(next)?;
            }
            for guard in program.guards(heading, state) {
                if self.vertex_passes(plan, vertex, guard.test)? {
                    visit(guard.to)?;
                }
            }
        }
        Ok(())
    }

    pub fn vertex_passes(&mut self, plan: &Plan, vertex: Vertex, test: Test) -> Result<bool> {
        let (labels, id) = (&plan.labels, self.vertex_id(plan, vertex));
        if self.tested.take() != Some(vertex) {
            let class;
            let carried = match &plan.db.0 {
                Backend::Stored(stored) => {
                    let index = if self.stored(plan).is_some() { Some(vertex) } else { stored.vertex(id) };
                    class = stored.vertex_class(index.ok_or_else(contradiction)?);
                    stored.labels(&class)
                }
                Backend::Host(_) if !labels.asks_for_vertex_labels => &[],
                Backend::Host(_) => {
                    self.cache.vertex_labels(plan.host(), vertex, &labels.of_vertices, &mut self.poller)?
                }
            };
            self.vertex_tests.take(carried, labels, &mut self.poller)?;
        }
        let truth = self.vertex_tests.evaluate(test, Some((0, id, id)), labels, &mut self.poller)?;
        self.tested = Some(vertex);
        Ok(truth == Truth::Known(true))
    }

    /// Fetches the outgoing edges of `vertices`, for [`Self::edge_class`].
    pub fn fetch_outgoing(&mut self, plan: &Plan, vertices: &[Vertex]) -> Result<()> {
        if self.stored(plan).is_none() {
            self.number_neighbours()?;
            vertices.iter().try_for_each(|&vertex| self.cache.want(vertex, Direction::Forward))?;
            self.cache.fetch(plan.host(), &request(plan, Direction::Forward, &[]), &mut self.poller)?;
        }
        self.number_neighbours()
    }

    /// The class of the edge with this id, if it leads from `source` to `target`.
    pub fn edge_class(
        &mut self,
        plan: &Plan,
        edge: u64,
        source: Vertex,
        target: Vertex,
    ) -> Result<Option<Class>> {
        let cached = [self.cache.list(Direction::Forward).rows()];
        for rows in self.stored(plan).map_or(&cached[..], |stored| stored.rows(Direction::Forward)) {
            for position in rows.row(source) {
                self.poller.spend(1)?;
                let Some(neighbour) = rows.neighbours().get(position) else { break };
                if neighbour == u64::from(target.0)
                    && rows.edge_id(position) == edge
                    && rows.class(position) != Class::DELETED
                {
                    return Ok(Some(rows.class(position)));
                }
            }
        }
        Ok(None)
    }

    /// Whether an edge of `class` passes `test`. `ids` are its own, and those of its ends in the walk's order.
    pub fn edge_passes(
        &mut self,
        plan: &Plan,
        class: Class,
        ids: (u64, u64, u64),
        test: Test,
    ) -> Result<bool> {
        let carried =
            self.stored(plan).map_or_else(|| self.cache.labels(&class), |stored| stored.labels(&class));
        self.alphabet.tests.take(carried, &plan.labels, &mut self.poller)?;
        Ok(self.alphabet.tests.evaluate(test, Some(ids), &plan.labels, &mut self.poller)?
            == Truth::Known(true))
    }
}

/// Whether any of `states` reads this row of a vertex.
#[inline(always)]
pub(super) fn reads(plan: &Plan, heading: Direction, row: Direction, states: States) -> bool {
    plan.program().blocks[states.block as usize].readers[heading as usize][row as usize] & states.mask != 0
}

fn request<'a>(plan: &'a Plan, direction: Direction, vertices: &'a [u64]) -> EdgeRequest<'a> {
    let costs = plan.metric == Metric::Cost && plan.edge_cost.is_none();
    EdgeRequest {
        vertices,
        direction,
        labels: plan.labels.of_edges(),
        all_edges: plan.labels.all_edges,
        costs,
    }
}

/// The error for a graph that is not the same each time it is read.
#[cold]
pub(crate) fn contradiction() -> Error {
    Error::invalid("the store or a callback contradicted itself, or the graph's file is damaged", [])
}
