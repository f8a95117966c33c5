//! The command line. Doc comments here are the text of `--help`.

mod files;

use std::ffi::OsString;
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;

use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser, ValueEnum};
use dsw::PathMode;

pub use files::{Reading, Text};

const QUERY_HELP: &str = "\
Queries:
  knows         an edge with this label       `any text`  the same, for any label
  .             any edge                      !a          an edge without the label a
  x/y           x, then y                     x|y         x or y
  x* x+ x?      repetition                    x{2,4}      counted repetition
  ^x            x, against the edges          [a&!b]      a test of one edge's labels
  @Hub          a vertex with this label      <iri> e:p   RDF names
  or a GQL or Cypher pattern: ANY SHORTEST TRAIL (:Person)-[:knows]->+(:Admin)

Example:
  dsw walks bank.csv 'h*/s/(h|s)*' --from Alix --to Bob";

const GRAPH_HELP: &str = "Graph files, each as FILE or LABEL=FILE; - is standard input";

const MODES: [(&str, PathMode); 4] = [
    ("walk", PathMode::Walk),
    ("trail", PathMode::Trail),
    ("acyclic", PathMode::Acyclic),
    ("simple", PathMode::Simple),
];

/// Put before a pattern that starts with `-`, so that it is not taken for a flag. No argument holds one.
const NOT_A_FLAG: char = '\0';

/// Finds the shortest walks, and other paths, that match a regular path query in a graph file.
#[derive(Parser)]
#[command(name = "dsw", version, after_help = QUERY_HELP)]
pub enum Command {
    /// Print each shortest matching walk once
    #[command(after_help = QUERY_HELP, override_usage = "dsw walks [OPTIONS] <GRAPH>... <QUERY>")]
    Walks {
        #[command(flatten)]
        listing: Listing,
        #[command(flatten)]
        query: Query,
    },
    /// Print the exact number of shortest matching walks
    #[command(after_help = QUERY_HELP, override_usage = "dsw count [OPTIONS] <GRAPH>... <QUERY>")]
    Count {
        #[command(flatten)]
        query: Query,
    },
    /// Print the graph's size, its commonest labels, and how it was read
    Info {
        #[arg(value_name = "GRAPH", required = true, help = GRAPH_HELP)]
        paths: Vec<PathBuf>,
        /// Say how the file was read even if it is plain CSV, which leaves nothing to decide
        #[arg(long)]
        explain: bool,
        #[command(flatten)]
        reading: Reading,
    },
    /// Save the graph in a file that opens at once
    Import {
        #[arg(value_name = "GRAPH", required = true, help = GRAPH_HELP)]
        paths: Vec<PathBuf>,
        /// The file to write, such as graph.dsw
        #[arg(long, value_name = "FILE")]
        output: PathBuf,
        #[command(flatten)]
        reading: Reading,
    },
}

#[derive(Args)]
pub struct Query {
    /// Graph files, each as FILE or LABEL=FILE, or - for standard input; then the query, such as 'knows+/^owns'
    #[arg(value_name = "GRAPH", required = true)]
    pub paths: Vec<PathBuf>,
    #[arg(skip)]
    pub text: String,
    /// Start at this vertex; may be repeated [default: every vertex]
    #[arg(long, value_name = "V", allow_negative_numbers = true)]
    pub from: Vec<String>,
    /// End at this vertex; may be repeated [default: every vertex]
    #[arg(long, value_name = "V", allow_negative_numbers = true)]
    pub to: Vec<String>,
    #[command(flatten)]
    pub selection: Selection,
    /// Drop the paths of more than N edges, before any are selected
    #[arg(long, value_name = "N")]
    pub max_length: Option<u64>,
    /// Search from many end points on N threads; the output is the same [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    #[command(flatten)]
    pub reading: Reading,
}

/// What the prefix of a GQL pattern can say too.
#[derive(Args, Default, PartialEq)]
pub struct Selection {
    /// Take the walks of least total cost, not of least length
    #[arg(long)]
    pub cheapest: bool,
    /// Repeat anything; no edge; no vertex; or no vertex but the first as the last [default: walk]
    #[arg(long, value_parser = files::one_of(MODES), ignore_case = true)]
    pub mode: Option<PathMode>,
    /// Keep the paths at the K least lengths or costs of each source and target [default: 1]
    #[arg(long, value_name = "K", conflicts_with = "all")]
    pub groups: Option<NonZeroU64>,
    /// Keep the paths of every length or cost, the least first
    #[arg(long)]
    pub all: bool,
    /// Keep only the first N walks of each source and target
    #[arg(long, value_name = "N")]
    pub per_pair: Option<u64>,
}

#[derive(Args)]
pub struct Listing {
    /// Stop after N walks
    #[arg(long, value_name = "N")]
    pub limit: Option<u64>,
    /// Jump over the first N walks
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub skip: u64,
    /// Also print in how many ways each walk matches
    #[arg(long)]
    pub multiplicity: bool,
    /// A walk a line, a JSON object a line, or a Graphviz drawing
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Jsonl,
    Dot,
}

impl Command {
    /// Exits with a message if the arguments are wrong.
    pub fn from_arguments() -> Self {
        let mut arguments: Vec<OsString> = std::env::args_os().collect();
        for at in 2..arguments.len() {
            let is_vertex = arguments[at - 1] == "--from" || arguments[at - 1] == "--to";
            if let Some(pattern) = arguments[at].to_str().filter(|text| !is_vertex && starts_with_edge(text))
            {
                arguments[at] = format!("{NOT_A_FLAG}{pattern}").into();
            }
        }
        let mut command = Self::parse_from(arguments);
        if let Self::Walks { query, .. } | Self::Count { query } = &mut command {
            // With flags between them, clap cannot tell the last of the files from the query.
            let text = query.paths.pop().filter(|_| !query.paths.is_empty());
            let Some(text) = text.as_ref().and_then(|text| text.to_str()) else {
                let message =
                    "expected a <GRAPH> and then a <QUERY> in UTF-8, such as: dsw walks bank.csv 'h+'";
                Self::command().error(ErrorKind::MissingRequiredArgument, message).exit()
            };
            query.text = text.trim_start_matches(NOT_A_FLAG).to_owned();
        }
        command
    }
}

/// Whether `text` starts as `-[:a]->`, `-->` or `-+` do, and no flag or number does.
fn starts_with_edge(text: &str) -> bool {
    text.starts_with('-')
        && text.trim_start_matches('-').starts_with(['[', '>', '(', '*', '+', '?', '{', ' '])
}
