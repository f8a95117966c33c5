//! Tests of the `dsw` command: its reader in this process, and the rest by running it.

// The command uses more of the reader than these tests do.
#[allow(dead_code, unused_imports)]
#[path = "../../src/bin/dsw/edge_list/mod.rs"]
mod edge_list;

mod collections;
mod corners;
mod errors;
mod files;
mod formats;
mod graph_formats;
mod guesses;
mod limits;
mod manual;
mod paths;
#[cfg(unix)]
mod progress;
mod reader;
mod real_graphs;
mod run;
mod saved;
mod scratch;
mod selection;
mod several_files;
#[cfg(unix)]
mod streams;
mod threads;
