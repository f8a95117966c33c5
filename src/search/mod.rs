//! Graph × automaton → distances, for every mode and store.
//!
//! A search has two sides. The near one starts at the origin in the initial state, and the far one
//! at the goal in the final states. Each keeps a few bits and a distance for each vertex that it
//! reaches, and no edges: [`sweep`] finds those afterwards, only where they lie on an answer.

mod alphabet;
mod bellman_ford;
mod bottom_up;
mod breadth_first;
mod corridor;
mod dijkstra;
mod driver;
mod end_tests;
mod estimate;
mod free_edges;
mod gather;
mod goals;
mod label_tests;
mod levels;
mod links;
mod many_origins;
mod onward;
mod overflow;
mod pass;
mod product;
mod queue;
mod scan;
mod side;
mod steps;
mod sweep;
mod table;
mod visitor;

pub(crate) use corridor::Corridor;
pub(crate) use driver::{Search, Task};
pub(crate) use end_tests::narrow_goals;
pub(crate) use links::Link;
pub(crate) use many_origins::{BATCH, ManyOrigins};
pub(crate) use onward::Hop;
pub(crate) use product::{Node, Product, contradiction};
pub(crate) use queue::Queue;
pub(crate) use sweep::{Arrow, Over};

/// One of a search's two sides.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum End {
    Near,
    Far,
}

impl End {
    #[inline(always)]
    pub fn other(self) -> Self {
        if self == Self::Near { Self::Far } else { Self::Near }
    }
}

/// What will be read of each pair that a search finds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    Distances,
    /// Any one optimal walk.
    OneWalk,
    AllWalks,
}
