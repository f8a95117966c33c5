//! What the loop over a row hands to a kernel: stretches of edges, with their steps.

use super::alphabet::{Reading, Step};
use crate::error::Result;
use crate::graph::{Rows, Vertex};

/// The most edges in a stretch.
pub(super) const STRETCH: usize = 128;

/// A column's way to store a vertex index.
pub(super) trait Neighbour: Copy {
    fn vertex(self) -> Vertex;
}

impl Neighbour for u32 {
    #[inline(always)]
    fn vertex(self) -> Vertex {
        Vertex(self)
    }
}

impl Neighbour for u64 {
    #[inline(always)]
    fn vertex(self) -> Vertex {
        Vertex(self as u32)
    }
}

/// Where some edges of one row are.
#[derive(Clone, Copy)]
pub(super) struct Stretch<'a> {
    pub vertex: Vertex,
    pub reading: Reading,
    pub rows: &'a Rows<'a>,
    /// The position of the first edge.
    pub first: usize,
    /// What the cost callback said. The stretch then has one edge.
    pub cost: Option<u64>,
    /// How far each edge is from `first`, if some have been left out.
    pub selected: Option<&'a [u8]>,
}

impl Stretch<'_> {
    #[inline(always)]
    fn position(&self, index: usize) -> usize {
        self.first + self.selected.map_or(index, |offsets| offsets[index].into())
    }

    #[inline(always)]
    pub fn edge_id(&self, index: usize) -> u64 {
        self.rows.edge_id(self.position(index))
    }

    #[inline(always)]
    pub fn cost(&self, index: usize) -> u64 {
        match self.cost {
            Some(cost) => cost,
            None => self.rows.cost(self.position(index)),
        }
    }

    /// The costs of all its edges at once.
    #[inline(always)]
    pub fn read_costs(&self, costs: &mut [u64]) {
        match self.cost {
            Some(cost) => costs.fill(cost),
            None if self.selected.is_none() => self.rows.read_costs(self.first, costs),
            None => costs.iter_mut().enumerate().for_each(|(index, cost)| *cost = self.cost(index)),
        }
    }
}

pub(super) trait Visitor {
    /// Whether it asks for the step of most edges. Those that lead nowhere are then left out first.
    const READS_MOST_STEPS: bool = true;

    /// Whether [`Stretch::cost`] will be read.
    fn needs_costs(&self) -> bool {
        false
    }

    /// Whether an edge into some of the states `next` could matter. It spares the host's callbacks.
    fn wants(&self, neighbour: Vertex, next: u32) -> bool;

    /// `step_of(i)` is the step over the edge to `neighbours[i]`. It may lead to no state.
    fn visit<N: Neighbour>(
        &mut self,
        stretch: &Stretch<'_>,
        neighbours: &[N],
        step_of: impl FnMut(usize) -> Result<Step>,
    ) -> Result<()>;

    /// Whether the rest of a long row can be left unread.
    fn has_enough(&self) -> bool {
        false
    }
}
