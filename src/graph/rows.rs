//! Compressed sparse rows, as the search reads them.
//!
//! A row lists the edges on one side of a vertex, and an edge's place in the columns is its
//! position. The columns may come from a damaged file, so nothing here panics on any value.

use std::ops::Range;

use super::column::{Column, Plain, cast};
use super::{Class, Vertex};
use crate::support::prefetch;

/// From this degree on, the built-in store groups a row by class, so that unwanted edges are
/// skipped unread. Below it, a branch for each group costs more than reading them all.
pub(crate) const HUB_DEGREE: usize = 64;

#[derive(Clone, Copy)]
pub(crate) enum Integers<'a> {
    U32(&'a [u32]),
    U64(&'a [u64]),
}

impl Integers<'_> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        match self {
            Self::U32(values) => values.len(),
            Self::U64(values) => values.len(),
        }
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<u64> {
        match self {
            Self::U32(values) => values.get(index).map(|&value| value.into()),
            Self::U64(values) => values.get(index).copied(),
        }
    }
}

/// A stretch of one row whose edges share a class.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Run {
    pub class: Class,
    /// Where it ends, counted from the row's start.
    pub end: u32,
}

// SAFETY: it is two 32-bit integers.
unsafe impl Plain for Run {}

/// Where each row starts, and where it ends.
#[derive(Clone, Copy)]
pub(super) enum Bounds<'a> {
    U32(&'a [u32], &'a [u32]),
    U64(&'a [u64], &'a [u64]),
}

impl<'a> Bounds<'a> {
    /// Each row ends where the next starts.
    pub fn of(offsets: Integers<'a>) -> Self {
        match offsets {
            Integers::U32(offsets) => Self::U32(offsets, offsets.get(1..).unwrap_or_default()),
            Integers::U64(offsets) => Self::U64(offsets, offsets.get(1..).unwrap_or_default()),
        }
    }
}

/// Which columns are not read by position, but at the index that `Rows::indices` has there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Indirect {
    Nothing,
    Ids,
    Everything,
}

/// One direction of one block of edges. An undirected edge is in the rows of both its ends (a
/// loop once), in both directions.
#[derive(Clone, Copy)]
pub(crate) struct Rows<'a> {
    pub(super) bounds: Bounds<'a>,
    /// What the first row, the first offset and the first of `indices` count from: 0 or 1.
    pub(super) base: usize,
    pub(super) neighbours: Integers<'a>,
    pub(super) classes: Column<'a>,
    pub(super) costs: Column<'a>,
    pub(super) ids: Column<'a>,
    pub(super) deleted: Option<Column<'a>>,
    pub(super) indirect: Indirect,
    pub(super) indices: Column<'a>,
    /// Offsets into `runs`, one for each `HUB_DEGREE` positions. No two hubs start in one such
    /// stretch, so a hub's start finds its runs.
    pub(super) run_offsets: &'a [u32],
    pub(super) runs: &'a [Run],
}

impl<'a> Rows<'a> {
    /// Rows of unlabelled edges that cost 1, and whose id is their position.
    pub(super) fn new(bounds: Bounds<'a>, neighbours: Integers<'a>) -> Self {
        let len = neighbours.len();
        Self {
            bounds,
            base: 0,
            neighbours,
            classes: Column::repeat(Class::EMPTY.0.into(), len),
            costs: Column::repeat(1, len),
            ids: Column::Sequence { start: 0, step: 1, len },
            deleted: None,
            indirect: Indirect::Nothing,
            indices: Column::default(),
            run_offsets: &[],
            runs: &[],
        }
    }

    /// Rows in any order: that of vertex `v` is `starts[v]..ends[v]`. Without `costs`, each is 1.
    #[inline]
    pub fn scattered(
        starts: &'a [u32],
        ends: &'a [u32],
        neighbours: &'a [u32],
        classes: &'a [Class],
        ids: &'a [u64],
        costs: &'a [u64],
    ) -> Self {
        let plain = Self::new(Bounds::U32(starts, ends), Integers::U32(neighbours));
        let costs = if costs.is_empty() { plain.costs } else { Column::U64(costs) };
        Self { classes: Column::U32(cast(classes)), ids: Column::U64(ids), costs, ..plain }
    }

    /// The whole column. Its values are vertex indices, which the caller must check.
    #[inline(always)]
    pub fn neighbours(&self) -> Integers<'a> {
        self.neighbours
    }

    /// The offsets, if each row simply runs from its own to the next.
    #[inline(always)]
    pub fn plain_offsets(&self) -> Option<&'a [u32]> {
        match self.bounds {
            Bounds::U32(starts, ends)
                if self.base == 0 && starts.get(1..).is_some_and(|rest| std::ptr::eq(rest, ends)) =>
            {
                Some(starts)
            }
            _ => None,
        }
    }

    /// The positions of a vertex's edges; empty if the block lacks the vertex. The caller must
    /// check them against the columns.
    #[inline(always)]
    pub fn row(&self, vertex: Vertex) -> Range<usize> {
        let row = (vertex.0 as usize).wrapping_sub(self.base);
        let bounds = match self.bounds {
            Bounds::U32(starts, ends) => {
                starts.get(row).zip(ends.get(row)).map(|(&start, &end)| (start as usize, end as usize))
            }
            Bounds::U64(starts, ends) => {
                starts.get(row).zip(ends.get(row)).map(|(&start, &end)| (start as usize, end as usize))
            }
        };
        bounds.map_or(0..0, |(start, end)| start.wrapping_sub(self.base)..end.wrapping_sub(self.base))
    }

    #[inline(always)]
    pub fn prefetch_row(&self, vertex: Vertex) {
        let row = (vertex.0 as usize).wrapping_sub(self.base);
        match self.bounds {
            Bounds::U32(starts, _) => prefetch(starts, row),
            Bounds::U64(starts, _) => prefetch(starts, row),
        }
    }

    /// Asks memory for the class at `position`.
    #[inline(always)]
    pub fn prefetch_class(&self, position: usize) {
        if let Column::U32(classes) = self.classes {
            prefetch(classes, position);
        }
    }

    /// Asks memory for the cost at `position`.
    #[inline(always)]
    pub fn prefetch_cost(&self, position: usize) {
        match self.costs {
            Column::U16(costs) => prefetch(costs, position),
            Column::U32(costs) => prefetch(costs, position),
            Column::U64(costs) => prefetch(costs, position),
            _ => {}
        }
    }

    /// The class that every edge has, if none is deleted.
    #[inline(always)]
    pub fn uniform_class(&self) -> Option<Class> {
        match (self.classes, self.deleted) {
            (Column::Sequence { start, step: 0, .. }, None) => Some(Class(start as u32)),
            _ => None,
        }
    }

    /// The classes by position, if they can be read with no mask or indirection.
    #[inline(always)]
    pub fn class_column(&self) -> Option<&'a [Class]> {
        match (self.classes, self.deleted) {
            (Column::U32(classes), None) if self.indirect != Indirect::Everything => Some(cast(classes)),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn class(&self, position: usize) -> Class {
        let index = self.index(position, self.indirect == Indirect::Everything);
        match &self.deleted {
            Some(deleted) if deleted.get(index) != 0 => Class::DELETED,
            _ => Class(self.classes.get(index) as u32),
        }
    }

    /// The runs of a row with [`HUB_DEGREE`] edges or more; empty if it is not grouped by class.
    #[inline(always)]
    pub fn runs(&self, vertex: Vertex) -> &'a [Run] {
        let span = Column::U32(self.run_offsets).span(self.row(vertex).start / HUB_DEGREE);
        span.and_then(|span| self.runs.get(span)).unwrap_or_default()
    }

    #[inline(always)]
    pub fn edge_id(&self, position: usize) -> u64 {
        self.ids.get(self.index(position, self.indirect != Indirect::Nothing))
    }

    #[inline(always)]
    pub fn cost(&self, position: usize) -> u64 {
        self.costs.get(self.index(position, self.indirect == Indirect::Everything))
    }

    /// Fills `costs` with those of the edges from position `first` on.
    #[inline(never)]
    pub fn read_costs(&self, first: usize, costs: &mut [u64]) {
        if self.indirect == Indirect::Everything {
            costs.iter_mut().zip(first..).for_each(|(cost, position)| *cost = self.cost(position));
        } else {
            self.costs.read(first, costs);
        }
    }

    #[inline(always)]
    fn index(&self, position: usize, indirect: bool) -> usize {
        if indirect { (self.indices.get(position) as usize).wrapping_sub(self.base) } else { position }
    }

    /// The vertices that have a row.
    fn vertices(&self) -> Range<u32> {
        let count = match self.bounds {
            Bounds::U32(_, ends) => ends.len(),
            Bounds::U64(_, ends) => ends.len(),
        };
        self.base as u32..(self.base + count) as u32
    }

    /// Every entry that is not deleted, row by row.
    pub(super) fn entries(&self) -> impl Iterator<Item = Entry> {
        let (len, mut reached) = (self.neighbours.len(), 0);
        let all = self.vertices().map(Vertex).flat_map(move |vertex| {
            // No position comes twice, even if damaged offsets overlap.
            let row = self.row(vertex);
            let positions = row.start.max(reached)..row.end.min(len);
            reached = reached.max(positions.end);
            positions.map(move |position| self.entry_in(vertex, position))
        });
        all.filter(|entry| self.deleted.is_none() || self.class(entry.position) != Class::DELETED)
    }

    /// The entry at `position`, whose row takes a binary search to find.
    pub(super) fn entry(&self, position: usize) -> Entry {
        let offset = position + self.base;
        let row = match self.bounds {
            Bounds::U32(_, ends) => ends.partition_point(|&end| end as usize <= offset),
            Bounds::U64(_, ends) => ends.partition_point(|&end| end <= offset as u64),
        };
        self.entry_in(Vertex((row + self.base) as u32), position)
    }

    #[inline(always)]
    fn entry_in(&self, vertex: Vertex, position: usize) -> Entry {
        Entry { vertex, neighbour: Vertex(self.neighbours.get(position).unwrap_or(0) as u32), position }
    }
}

/// An edge as the row of `vertex` lists it.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub vertex: Vertex,
    pub neighbour: Vertex,
    pub position: usize,
}
