//! Collects single edges of the product: where two sides meet, and those that lie on a walk.

use super::alphabet::{Letter, Step};
use super::visitor::{Neighbour, Stretch, Visitor};
use crate::error::Result;
use crate::graph::{Direction, Vertex};
use crate::query::States;
use crate::support::Buf;

/// An edge that a scan took from some `states` at `vertex` to the states `next` at `neighbour`.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub edge: u64,
    /// Its cost, or 1 if costs were not asked for.
    pub weight: u64,
    pub(super) vertex: Vertex,
    pub states: States,
    pub neighbour: Vertex,
    pub next: u32,
    pub(super) letter: Letter,
    pub(super) heading: Direction,
    /// The way in which the walk takes the edge.
    pub(super) direction: Direction,
}

impl Link {
    #[inline(always)]
    pub(super) fn new(
        stretch: &Stretch<'_>,
        index: usize,
        neighbour: Vertex,
        step: Step,
        weight: u64,
    ) -> Self {
        let Stretch { vertex, reading, .. } = *stretch;
        Self {
            edge: stretch.edge_id(index),
            weight,
            vertex,
            states: reading.states,
            neighbour,
            next: step.next,
            letter: step.letter,
            heading: reading.heading,
            direction: reading.direction(),
        }
    }
}

/// Keeps the edges that pass two tests. The first sees only the neighbour, so it turns most edges
/// down before their class or cost is read.
pub(super) struct Collect<'a, F, A> {
    pub may_lead_to: F,
    /// Is given the neighbour, the states that the edge leads to, and its weight.
    pub accepts: A,
    pub costs: bool,
    pub links: &'a mut Buf<Link>,
    /// Whether one link is enough.
    pub first_only: bool,
}

impl<F: Fn(Vertex) -> bool, A: Fn(Vertex, u32, u64) -> bool> Visitor for Collect<'_, F, A> {
    const READS_MOST_STEPS: bool = false;

    fn needs_costs(&self) -> bool {
        self.costs
    }

    #[inline(always)]
    fn wants(&self, neighbour: Vertex, _: u32) -> bool {
        !self.has_enough() && (self.may_lead_to)(neighbour)
    }

    #[inline(always)]
    fn visit<N: Neighbour>(
        &mut self,
        stretch: &Stretch<'_>,
        neighbours: &[N],
        mut step_of: impl FnMut(usize) -> Result<Step>,
    ) -> Result<()> {
        for (index, neighbour) in neighbours.iter().enumerate() {
            if (self.may_lead_to)(neighbour.vertex()) {
                std::hint::cold_path();
                if self.has_enough() {
                    break;
                }
                self.consider(stretch, index, neighbour.vertex(), step_of(index)?)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn has_enough(&self) -> bool {
        self.first_only && !self.links.is_empty()
    }
}

impl<F, A: Fn(Vertex, u32, u64) -> bool> Collect<'_, F, A> {
    #[inline]
    fn consider(&mut self, stretch: &Stretch<'_>, index: usize, neighbour: Vertex, step: Step) -> Result<()> {
        if step.next != 0 {
            let weight = if self.costs { stretch.cost(index) } else { 1 };
            if (self.accepts)(neighbour, step.next, weight) {
                self.links.push(Link::new(stretch, index, neighbour, step, weight))?;
            }
        }
        Ok(())
    }
}
