//! Runs whole jobs through the C interface while one kind of fault strikes at each place in turn.
//! The unit tests include it too, for the faults that only they can provoke.

#![allow(dead_code, reason = "each of the two test programs uses a part")]
#![allow(clippy::undocumented_unsafe_blocks, reason = "it calls the C interface as dsw.h says to")]

pub mod api;
pub mod countdown;
pub mod graph;
pub mod heap;
pub mod host;
pub mod modes;
pub mod readers;
pub mod scenario;
pub mod session;
pub mod setup;
pub mod sweep;
