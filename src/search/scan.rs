//! The loop over a vertex's edges, which serves every store, metric and reader.
//!
//! It cuts a row into *stretches*, drops those that the automaton cannot take, and hands the rest
//! to a [`Visitor`], whose own loop over a stretch is a few instructions an edge. One pass over a
//! row serves all the states that a vertex is in. Where many short rows are read at once,
//! [`super::gather`] reads them instead.

use std::ops::Range;

use super::alphabet::{Alphabet, Reading, Step};
use super::product::reads;
use super::steps::{Selection, Steps, TableId};
use super::visitor::{Neighbour, STRETCH, Stretch, Visitor};
use crate::error::Result;
use crate::graph::{Class, Direction, HUB_DEGREE, HostCache, Integers, Rows, Stored, Vertex};
use crate::plan::Plan;
use crate::query::States;
use crate::support::{Poller, prefetch};

/// A row whose runs are shorter than this on average is faster read straight through.
const LEAST_RUN: usize = 4;

#[derive(Clone, Copy)]
pub(super) enum Store<'a> {
    InPlace(&'a Stored),
    Cached(&'a HostCache),
    /// A cache, read from the other end of each edge.
    Transposed(&'a HostCache),
}

pub(super) struct Scan<'a> {
    pub plan: &'a Plan,
    pub heading: Direction,
    store: Store<'a>,
    /// By direction, then by block of the store.
    rows: [&'a [Rows<'a>]; 2],
    alphabet: &'a mut Alphabet,
    pub poller: &'a mut Poller,
    /// Whether edges are handed over one at a time, because of callbacks or a transposed cache.
    pub edge_by_edge: bool,
    pub scanned: u64,
}

impl<'a> Scan<'a> {
    #[inline(always)]
    pub fn new(
        plan: &'a Plan,
        heading: Direction,
        store: Store<'a>,
        rows: [&'a [Rows<'a>]; 2],
        alphabet: &'a mut Alphabet,
        poller: &'a mut Poller,
    ) -> Self {
        let edge_by_edge = plan.consults_host || matches!(store, Store::Transposed(_));
        Self { plan, heading, store, rows, alphabet, poller, edge_by_edge, scanned: 0 }
    }

    /// The store's blocks of rows in one direction.
    #[inline(always)]
    pub fn rows(&self, row: Direction) -> &'a [Rows<'a>] {
        self.rows[row as usize]
    }

    #[inline(always)]
    pub fn step(&mut self, reading: Reading, class: Class) -> Result<Step> {
        match self.alphabet.cached(reading, class) {
            Some(step) => Ok(step),
            None => self.learn(reading, class),
        }
    }

    /// [`Self::step`] where the graph may have thousands of classes.
    #[inline(always)]
    pub fn step_among_many(&mut self, reading: Reading, class: Class) -> Result<Step> {
        self.step_from(self.steps().table_id(reading), reading, class)
    }

    /// As [`Self::step_among_many`]. `table` is the reading's, though it may have had none yet.
    #[inline(always)]
    fn step_from(&mut self, table: TableId, reading: Reading, class: Class) -> Result<Step> {
        match self.steps().known(table, class) {
            Some(step) => Ok(step),
            None => self.step_past_tables(reading, class),
        }
    }

    #[inline(never)]
    fn step_past_tables(&mut self, reading: Reading, class: Class) -> Result<Step> {
        let steps = self.steps();
        let step = steps
            .known(steps.table_id(reading), class)
            .or_else(|| self.alphabet.without_table(reading, class));
        step.map_or_else(|| self.step_by_kind(reading, class), Ok)
    }

    #[inline(always)]
    pub fn steps(&self) -> &Steps {
        &self.alphabet.steps
    }

    /// Works out the steps of a selection that were not known. `edge` gives the reading and the
    /// class of the edge with an index.
    #[inline(never)]
    pub fn complete<const ROOM: usize>(
        &mut self,
        selection: &mut Selection<ROOM>,
        edge: impl Fn(usize) -> (Reading, Class),
    ) -> Result<()> {
        for at in 0..std::mem::take(&mut selection.len) {
            let (index, mut step) = (selection.indices[at], selection.steps[at]);
            if !step.is_known() {
                let (reading, class) = edge(index.into());
                step = match self.alphabet.without_table(reading, class) {
                    Some(step) => step,
                    None => self.step_among_many(reading, class)?,
                };
            }
            (selection.indices[selection.len], selection.steps[selection.len]) = (index, step);
            selection.len += usize::from(step.next != 0);
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn step_by_kind(&mut self, reading: Reading, class: Class) -> Result<Step> {
        if self.alphabet.steps.is_new(class) {
            self.alphabet.assign_kind(class, self.store.labels(&class), &self.plan.labels, self.poller)?;
        }
        let step = self.step(reading, self.alphabet.steps.representative(class))?;
        self.alphabet.steps.record(reading, class, step).map(|()| step)
    }

    #[cold]
    #[inline(never)]
    fn learn(&mut self, reading: Reading, class: Class) -> Result<Step> {
        let carried = if class == Class::DELETED { &[] } else { self.store.labels(&class) };
        self.alphabet.learn(reading, class, carried, &self.plan.labels, self.poller)
    }

    /// Reads every row that `states` read at `vertex`.
    #[inline(always)]
    pub fn read<V: Visitor>(&mut self, vertex: Vertex, states: States, visitor: &mut V) -> Result<()> {
        for row in Direction::BOTH {
            if reads(self.plan, self.heading, row, states) {
                for rows in self.rows(row) {
                    self.read_row(rows, vertex, Reading { states, heading: self.heading, row }, visitor)?;
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub fn read_row<V: Visitor>(
        &mut self,
        rows: &Rows<'_>,
        vertex: Vertex,
        reading: Reading,
        visitor: &mut V,
    ) -> Result<()> {
        let row = rows.row(vertex);
        let stretch = Stretch { vertex, reading, rows, first: row.start, cost: None, selected: None };
        match rows.neighbours() {
            Integers::U32(all) if row.len() < HUB_DEGREE && !self.edge_by_edge => {
                let step = rows.uniform_class().map(|class| self.step(reading, class)).transpose()?;
                self.read_stretch(&stretch, all.get(row).unwrap_or_default(), step, visitor)
            }
            _ if matches!(self.store, Store::Transposed(_)) => self.read_transposed(stretch, visitor),
            Integers::U32(all) => self.read_long_row(stretch, all.get(row).unwrap_or_default(), visitor),
            Integers::U64(all) => self.read_long_row(stretch, all.get(row).unwrap_or_default(), visitor),
        }
    }

    /// `step` is that of all the edges, if they have one class.
    #[inline(always)]
    fn read_stretch<V: Visitor, N: Neighbour>(
        &mut self,
        stretch: &Stretch<'_>,
        neighbours: &[N],
        step: Option<Step>,
        visitor: &mut V,
    ) -> Result<()> {
        let Stretch { reading, rows, first, .. } = *stretch;
        if let Some(step) = step {
            let count = if step.next == 0 { 0 } else { neighbours.len() };
            self.count(count)?;
            return visitor.visit(stretch, &neighbours[..count], |_| Ok(step));
        }
        self.count(neighbours.len())?;
        let column = rows.class_column().and_then(|classes| classes.get(first..)).unwrap_or_default();
        let table = self.steps().table_id(reading);
        visitor.visit(
            stretch,
            neighbours,
            #[inline(always)]
            |index| {
                let class = column.get(index).copied().unwrap_or_else(|| rows.class(first + index));
                self.step_from(table, reading, class)
            },
        )
    }

    #[inline(always)]
    fn count(&mut self, edges: usize) -> Result<()> {
        self.scanned += edges as u64;
        self.poller.spend(edges + 1)
    }

    /// Skips the runs of a hub that lead nowhere, and cuts the rest into stretches.
    #[inline(never)]
    fn read_long_row<V: Visitor, N: Neighbour>(
        &mut self,
        row: Stretch<'_>,
        neighbours: &[N],
        visitor: &mut V,
    ) -> Result<()> {
        for (class, run) in runs(row.rows, row.vertex, neighbours.len()) {
            let step = class.map(|class| self.step_among_many(row.reading, class)).transpose()?;
            if step.is_some_and(|step| step.next == 0) {
                self.poller.spend(1)?;
                continue;
            }
            let mut stretch = Stretch { first: row.first + run.start, ..row };
            for neighbours in neighbours[run].chunks(STRETCH) {
                if visitor.has_enough() {
                    return Ok(());
                }
                if self.edge_by_edge {
                    for (neighbour, first) in neighbours.iter().zip(stretch.first..) {
                        self.read_edge(Stretch { first, ..row }, neighbour.vertex(), visitor)?;
                    }
                } else if let (None, Some(column), true) =
                    (step, row.rows.class_column(), V::READS_MOST_STEPS)
                {
                    self.read_selected(&stretch, neighbours, column, visitor)?;
                } else {
                    self.read_stretch(&stretch, neighbours, step, visitor)?;
                }
                stretch.first += neighbours.len();
            }
        }
        Ok(())
    }

    /// Hands over only the edges of a stretch that lead to a state. `classes` is the whole column.
    #[inline(always)]
    fn read_selected<V: Visitor, N: Neighbour>(
        &mut self,
        stretch: &Stretch<'_>,
        neighbours: &[N],
        classes: &[Class],
        visitor: &mut V,
    ) -> Result<()> {
        self.count(neighbours.len())?;
        let classes = classes.get(stretch.first..stretch.first + neighbours.len()).unwrap_or_default();
        let selection = &mut Selection::<STRETCH>::new();
        let table = self.steps().table(stretch.reading);
        if !self.steps().select(classes.iter().map(|&class| (class, table)), selection) {
            self.complete(selection, |index| (stretch.reading, classes[index]))?;
        }
        let (selected, mut kept) = (&selection.indices[..selection.len], [0; STRETCH]);
        for (kept, &index) in kept.iter_mut().zip(selected) {
            *kept = neighbours[usize::from(index)].vertex().0;
        }
        let stretch = Stretch { selected: Some(selected), ..*stretch };
        visitor.visit(&stretch, &kept[..selected.len()], |index| Ok(selection.steps[index % STRETCH]))
    }

    #[inline(never)]
    fn read_transposed<V: Visitor>(&mut self, row: Stretch<'_>, visitor: &mut V) -> Result<()> {
        let Store::Transposed(cache) = self.store else { return Ok(()) };
        for (first, neighbour) in cache.list(row.reading.row.opposite()).arriving_at(row.vertex) {
            self.read_edge(Stretch { first, ..row }, neighbour, visitor)?;
        }
        Ok(())
    }

    /// Hands over one edge, if the filters and predicates let it through.
    #[inline(never)]
    fn read_edge<V: Visitor>(
        &mut self,
        mut edge: Stretch<'_>,
        neighbour: Vertex,
        visitor: &mut V,
    ) -> Result<()> {
        self.count(1)?;
        let mut step = self.step_among_many(edge.reading, edge.rows.class(edge.first))?;
        if step.next == 0 || !visitor.wants(neighbour, step.next) {
            return Ok(());
        }
        if self.plan.consults_host {
            step = self.consult_host(&mut edge, neighbour, step, visitor.needs_costs())?;
        }
        visitor.visit(&edge, &[neighbour.0][..usize::from(step.next != 0)], |_| Ok(step))
    }

    /// Narrows `step` by the filters and the predicates, and asks for the edge's cost.
    fn consult_host(
        &mut self,
        edge: &mut Stretch<'_>,
        neighbour: Vertex,
        step: Step,
        needs_cost: bool,
    ) -> Result<Step> {
        let (plan, id, class) = (self.plan, edge.rows.edge_id(edge.first), edge.rows.class(edge.first));
        let neighbour = self.store.vertex_id(neighbour);
        let (from, to) = self.heading.orient(self.store.vertex_id(edge.vertex), neighbour);
        self.poller.spend(Poller::CALLBACK)?;
        if let Some(keep) = &plan.edge_filter
            && !keep(id, from, to).map_err(|error| error.blame("edge filter"))?
        {
            return Ok(Step::default());
        }
        if !plan.admits_vertex(neighbour)? {
            return Ok(Step::default());
        }
        let step = self.alphabet.decide(
            edge.reading,
            step,
            self.store.labels(&class),
            (id, from, to),
            &plan.labels,
            self.poller,
        )?;
        if let Some(cost) = plan.edge_cost.as_ref().filter(|_| needs_cost && step.next != 0) {
            edge.cost = Some(cost(id, from, to).map_err(|error| error.blame("edge cost"))?);
        }
        Ok(step)
    }
}

/// The parts of a row of `len` edges, each with its class if it has just one.
#[inline]
pub(super) fn runs<'a>(
    rows: &Rows<'a>,
    vertex: Vertex,
    len: usize,
) -> impl Iterator<Item = (Option<Class>, Range<usize>)> + use<'a> {
    let uniform = rows.uniform_class();
    let runs = if len >= HUB_DEGREE && uniform.is_none() { rows.runs(vertex) } else { &[] };
    let runs = if runs.len() * LEAST_RUN <= len { runs } else { &[] };
    let ends = runs.iter().map(|run| (Some(run.class), run.end as usize));
    let mut start = 0;
    ends.chain(runs.is_empty().then_some((uniform, len))).map(move |(class, end)| {
        let end = end.clamp(start, len);
        (class, std::mem::replace(&mut start, end)..end)
    })
}

/// Asks memory for the start of a row, which will soon be read.
#[inline(always)]
pub(super) fn prefetch_edges(rows: &Rows<'_>, vertex: Vertex) {
    let start = rows.row(vertex).start;
    rows.prefetch_class(start);
    match rows.neighbours() {
        Integers::U32(all) => prefetch(all, start),
        Integers::U64(all) => prefetch(all, start),
    }
}

impl<'a> Store<'a> {
    fn labels<'b>(self, class: &'b Class) -> &'b [u32]
    where
        'a: 'b,
    {
        match self {
            Self::InPlace(stored) => stored.labels(class),
            Self::Cached(cache) | Self::Transposed(cache) => cache.labels(class),
        }
    }

    fn vertex_id(self, vertex: Vertex) -> u64 {
        match self {
            Self::InPlace(stored) => stored.vertex_id(vertex),
            Self::Cached(cache) | Self::Transposed(cache) => cache.vertex_id(vertex),
        }
    }
}
