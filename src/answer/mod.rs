//! The answer graph (the paper's Trim) and its readers (Enumerate).
//!
//! Every search mode and store ends in the same graph, so each reader is written once.

mod batch;
mod buffers;
mod count;
mod cursor;
mod cycles;
mod determinise;
mod far_half;
mod graph;
mod iter;
mod jump;
mod merge;
mod multiplicity;
mod natural;
mod pairs;
mod session;
mod totals;
mod trim;
mod walks;

pub(crate) use buffers::PairColumns;
pub use buffers::{Batch, PairBatch};
pub use iter::Walk;
pub use multiplicity::Multiplicity;
pub use pairs::Pair;
pub use walks::{Delta, Walks};
