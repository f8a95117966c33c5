//! The reader for every path mode and selector that the answer graph cannot serve.
//!
//! It is one depth-first [`descent`] with three parameters: the *key* that a path may not repeat
//! (nothing, an edge or a vertex), the *weight* of an edge (1 or its cost), and when to stop. A
//! search gives it a [`Corridor`](crate::search::Corridor) to descend in, and a [`probe`] pulls it out of dead ends.

mod bindings;
mod descent;
mod endless;
mod lessons;
mod probe;
mod rounds;
mod short;
mod subsets;

pub(crate) use bindings::Bindings;
pub(crate) use descent::Descent;
pub(crate) use rounds::Job;

/// The length or cost of a path. It is wider than any that is returned, so sums never wrap.
type Weight = u128;

const UNBOUNDED: Weight = Weight::MAX;
