//! The `dsw` command: runs a regular path query on a graph file.

mod args;
mod edge_list;
mod graph;
mod info;
mod messages;
mod nearest;
mod output;
mod progress;
mod search;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use args::{Command, Format, Reading};
use graph::{Graph, Purpose};
use messages::Failure;
use progress::SearchBar;
use search::Search;

fn main() -> ExitCode {
    let command = Command::from_arguments();
    let bar = SearchBar::new();
    let mut out = BufWriter::with_capacity(output::BUFFER_BYTES, bar.yielding_to(io::stdout().lock()));
    let outcome = run(&command, &bar, &mut out);
    bar.clear();
    // The walks that came before a failure are printed before it.
    let flushed = out.flush().map_err(Failure::from);
    outcome.and(flushed).map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn run(command: &Command, bar: &SearchBar, out: &mut impl Write) -> Result<(), Failure> {
    match command {
        Command::Walks { query, listing } => {
            if listing.multiplicity && listing.format == Format::Dot {
                return Err(Failure::BadInput("--multiplicity needs --format text or jsonl".into()));
            }
            output::write_walks(&Search::prepare(query, bar)?, listing, out)
        }
        Command::Count { query } => output::write_count(&Search::prepare(query, bar)?, out),
        Command::Info { paths, explain, reading } => {
            info::write(&Graph::load(paths, reading, Purpose::Info)?, *explain, out)
        }
        Command::Import { paths, output, reading } => import(paths, reading, output),
    }
}

fn import(paths: &[PathBuf], reading: &Reading, output: &Path) -> Result<(), Failure> {
    // First, so that a slip costs no wait for a large file.
    graph::check_destination(output)?;
    let graph = Graph::load(paths, reading, Purpose::Import)?;
    graph.db.save(output).map_err(|error| Failure::Resources(format!("{}: {error}", output.display())))
}
