//! A copy of a path that a descent has found. It outlives the descent, which a failure drops.

use super::pairs::{Located, Pair};
use crate::answer::paths::Descent;
use crate::error::Result;
use crate::graph::Direction;
use crate::support::{Buf, Meter};

/// Its ids are in order from source to target.
pub(super) struct Path {
    pub edges: Buf<u64>,
    pub vertices: Buf<u64>,
    pub distance: u64,
}

impl Path {
    pub fn new(meter: &Meter) -> Self {
        Self { edges: Buf::new(meter), vertices: Buf::new(meter), distance: 0 }
    }

    pub fn assign(&mut self, other: &Self) -> Result<()> {
        self.distance = other.distance;
        self.edges.assign(&other.edges)?;
        self.vertices.assign(&other.vertices)
    }

    /// Copies the descent's path in hand. A failure changes nothing.
    #[inline]
    pub fn copy(&mut self, descent: &Descent) -> Result<()> {
        let (edges, vertices) = descent.path();
        self.edges.reserve(edges.len().saturating_sub(self.edges.len()))?;
        self.vertices.reserve(vertices.len().saturating_sub(self.vertices.len()))?;
        self.distance = descent.distance();
        for (own, from_root) in [(&mut self.edges, edges), (&mut self.vertices, vertices)] {
            own.clear();
            match descent.heading() {
                Direction::Forward => own.extend(from_root.iter().copied())?,
                Direction::Backward => own.extend(from_root.iter().rev().copied())?,
            }
        }
        Ok(())
    }

    #[inline]
    pub fn pair(&self) -> Pair {
        Pair { source: self.vertices[0], target: self.vertices[self.edges.len()], distance: self.distance }
    }

    /// `located`, with this path's own ends and distance.
    #[inline]
    pub fn in_place_of(&self, located: Located) -> Located {
        Located { pair: self.pair(), ..located }
    }

    /// How many edges it shares with `other`, at the end by which a search with `heading` sorts walks.
    pub fn shared_with(&self, other: &Self, heading: Direction) -> usize {
        let (own, other) = (self.edges.iter(), other.edges.iter());
        match heading {
            Direction::Forward => own.rev().zip(other.rev()).take_while(|(own, other)| own == other).count(),
            Direction::Backward => own.zip(other).take_while(|(own, other)| own == other).count(),
        }
    }
}
