//! Reads the answer graph: the paper's Enumerate, and counting.

mod bulk;
mod count;
mod cursor;
mod multiplicity;
pub(crate) mod natural;

pub(crate) use bulk::Rows;
pub(crate) use count::Counter;
pub(crate) use cursor::Cursor;
pub use multiplicity::Multiplicity;
pub(crate) use multiplicity::{RunCounter, from_root};
