//! Streams every shortest walk that matches a regular path query, exactly once.
//!
//! The method is that of David, Francis and Marsault, "Distinct Shortest Walk Enumeration for
//! RPQs". Edges may carry several labels and the query may be ambiguous; no walk is repeated, and
//! none is remembered.
//!
//! ```
//! use dsw::{DbBuilder, Nfa, Options, Walks};
//!
//! let mut builder = DbBuilder::new();
//! let (road, rail) = (builder.label("road")?, builder.label("rail")?);
//! builder.add_edge(1, 10, 20, &[road, rail])?;
//! builder.add_edge(2, 20, 30, &[road])?;
//! builder.add_edge(3, 20, 30, &[rail])?;
//! let db = builder.finish()?;
//!
//! let mut walks = Walks::new(&db, &Nfa::parse("(road|rail)+")?, 10, 30, &Options::new())?;
//! assert_eq!(walks.next_walk()?, Some(&[1, 2][..]));
//! assert_eq!(walks.next_walk()?, Some(&[1, 3][..]));
//! assert_eq!(walks.next_walk()?, None);
//! # Ok::<(), dsw::Error>(())
//! ```
//!
//! In statements of cost, |D| is the size of the database, |A| that of the automaton or unrolled
//! expression, and λ the length of a walk.

// Each module uses only those listed before it.
mod error;
mod limits;
mod support;

mod graph;

mod query;

mod plan;

mod search;

mod answer;

mod enumerate;

mod ffi;

#[cfg(test)]
mod tests;

pub use answer::read::Multiplicity;
pub use enumerate::{Batch, Delta, Pair, PairBatch, Walk, Walks};
pub use error::{Cause, Error, HostError, IoError, Result, SyntaxError};
pub use graph::{
    Array, BlockKind, Db, DbBuilder, Direction, Edge, EdgeColumns, EdgeRequest, EdgeSink, HostStore, Item,
    Labels, Values, VertexSink, View, scale_cost, scale_decimal,
};
pub use plan::{Ends, Options, Order, PathMode};
pub use query::{Binding, Nfa, NfaBuilder};
pub use support::{CancelToken, Stats};
