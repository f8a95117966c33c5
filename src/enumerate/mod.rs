//! The sequence of pairs, and the public enumerator.
//!
//! Finding pairs and reading their walks are two jobs. A [`finder`] lists the pairs of one unit of
//! work, a [`session`] opens any of them for reading, and [`pairs`] strings the units together.
//! The [`enumerator`] keeps a position in that sequence.

mod batch;
mod buffers;
mod enumerator;
mod finder;
mod iter;
mod jump;
mod least;
mod list;
mod pairs;
mod path;
mod results;
mod scratch;
mod session;
mod sorter;
mod totals;
mod walks;

pub(crate) use buffers::PairColumns;
pub use buffers::{Batch, PairBatch};
pub use iter::Walk;
pub use pairs::Pair;
pub use walks::{Delta, Walks};
