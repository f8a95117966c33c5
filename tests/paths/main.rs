//! Checks path modes, selectors, vertex tests, lists of pairs and GQL patterns, on every store.
//!
//! `DSW_CASES=100` runs a hundred times as many random cases; a failure prints its `DSW_SEED`.

#[path = "../oracle/mod.rs"]
mod oracle;

mod bridge;
mod driver;
mod generate;
mod naive;
mod shrink;
mod stores;

mod api;
mod gql;
mod large;
mod names;
#[cfg(feature = "cli")]
mod published;
mod random;
mod rows;
mod traps;
mod work;
