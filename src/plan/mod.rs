//! What a caller may ask of one query.

mod gql;
mod options;

pub(crate) use options::{Hook, Subject};
pub use options::{Options, Order, PathMode};
