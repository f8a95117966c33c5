//! What the search needs of a store.

use super::{Class, Direction, HUB_DEGREE, Integers, Run, Stored, Vertex};
use crate::support::prefetch;

/// An edge's label class, and its number in the store.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tag {
    pub class: u32,
    pub edge: u32,
}

/// The edges on one side of a vertex.
pub(crate) struct Edges<'a, V> {
    /// The position of the first, for [`Store::cost`].
    pub first: usize,
    pub neighbours: &'a [V],
    /// Empty unless the edges are grouped by class.
    pub runs: &'a [Run],
}

pub(crate) trait ClassLabels {
    fn labels<'a>(&'a self, class: &'a Class) -> &'a [u32];
}

pub(crate) trait Store: ClassLabels {
    type Key: Copy + Into<u64>;

    fn edges(&self, vertex: u64, direction: Direction) -> Edges<'_, Self::Key>;

    fn tag(&self, direction: Direction, position: usize) -> Tag;

    fn cost(&self, direction: Direction, position: usize, tag: Tag) -> u64;

    /// The edge's id.
    fn edge_key(&self, direction: Direction, tag: Tag) -> u64;

    /// Hints that the place of a vertex's edges will soon be looked up.
    fn prefetch_row(&self, _vertex: u64, _direction: Direction) {}

    /// Hints that its neighbours will soon be read, and perhaps their tags.
    fn prefetch_edges(&self, _vertex: u64, _direction: Direction, _tags: bool) {}
}

/// One block of a graph in memory.
pub(crate) struct StoredBlock<'a>(pub &'a Stored, pub usize);

impl ClassLabels for StoredBlock<'_> {
    fn labels<'a>(&'a self, class: &'a Class) -> &'a [u32] {
        self.0.labels(class)
    }
}

impl Store for StoredBlock<'_> {
    type Key = u32;

    #[inline(always)]
    fn edges(&self, vertex: u64, direction: Direction) -> Edges<'_, u32> {
        let (rows, vertex) = (&self.0.rows(direction)[self.1], Vertex(vertex as u32));
        let Integers::U32(neighbours) = rows.neighbours() else { unreachable!("built rows have 32 bits") };
        let row = rows.row(vertex);
        let runs = if row.len() >= HUB_DEGREE { rows.runs(vertex) } else { &[] };
        Edges { first: row.start, neighbours: &neighbours[row], runs }
    }

    #[inline(always)]
    fn tag(&self, direction: Direction, position: usize) -> Tag {
        Tag { class: self.0.rows(direction)[self.1].class(position).0, edge: position as u32 }
    }

    #[inline]
    fn cost(&self, direction: Direction, position: usize, _: Tag) -> u64 {
        self.0.rows(direction)[self.1].cost(position)
    }

    #[inline]
    fn edge_key(&self, direction: Direction, tag: Tag) -> u64 {
        self.0.rows(direction)[self.1].edge_id(tag.edge as usize)
    }

    #[inline]
    fn prefetch_row(&self, vertex: u64, direction: Direction) {
        self.0.rows(direction)[self.1].prefetch_row(Vertex(vertex as u32));
    }

    #[inline]
    fn prefetch_edges(&self, vertex: u64, direction: Direction, tags: bool) {
        let edges = self.edges(vertex, direction);
        prefetch(edges.neighbours, 0);
        if let Some(classes) = self.0.rows(direction)[self.1].class_column().filter(|_| tags) {
            prefetch(classes, edges.first);
        }
    }
}
