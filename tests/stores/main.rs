//! Checks the stores: views, names, undirected edges and saved graphs.
//!
//! `DSW_CASES=100` runs a hundred times as many random cases; a failure prints its `DSW_SEED`.

#![allow(clippy::undocumented_unsafe_blocks, reason = "it calls the C interface as dsw.h says to")]

#[allow(dead_code, reason = "this suite calls a part of the interface")]
#[path = "../reliability/driver/api.rs"]
mod api;
#[path = "../reliability/driver/countdown.rs"]
mod countdown;
#[allow(dead_code, reason = "this suite has no callback that allocates")]
#[path = "../reliability/driver/heap.rs"]
mod heap;
#[path = "../oracle/mod.rs"]
mod oracle;

mod folder;
mod layout;
mod network;
mod ordeal;
mod shortage;

mod bad_views;
mod built;
mod damage;
mod files;
mod format;
mod out_of_memory;
mod pointers;
#[cfg(unix)]
mod saving;
mod views;
