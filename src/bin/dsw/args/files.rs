//! The flags that say how to read the graph's files. Doc comments here are the text of `--help`.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use encoding_rs::Encoding;

use crate::edge_list::{ColumnChoices, DecimalMark, Delimiter, Format, LabelSeparator, Quotes, ReadOptions};

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Reading GRAPH (detected unless given)")]
pub struct Reading {
    /// A table of vertices and their labels, or LABEL=FILE; may be repeated
    #[arg(long, value_name = "FILE")]
    pub vertices: Vec<PathBuf>,
    /// Label each file's edges with its name, as LABEL=FILE does
    #[arg(long)]
    pub label_by_file: bool,
    /// Let every edge be taken both ways
    #[arg(long, conflicts_with = "directed")]
    undirected: bool,
    /// Let no edge be taken both ways
    #[arg(long)]
    directed: bool,
    /// Sources and targets are numbered apart: name them left:ID and right:ID
    #[arg(long)]
    bipartite: bool,
    /// The vertex 2.0 is the vertex 2
    #[arg(long)]
    integer_ids: bool,
    #[command(flatten)]
    pub text: Text,
}

/// What means nothing to a saved graph.
#[derive(Args, Default, PartialEq)]
pub struct Text {
    /// `triples` is delimited text with head, relation and tail
    #[arg(long, value_name = "FORMAT", value_parser = one_of(Format::NAMES))]
    input_format: Option<Format>,
    /// The column of sources: its name, or its number from 1
    #[arg(long, value_name = "COLUMN")]
    source_column: Option<String>,
    /// The column of targets
    #[arg(long, value_name = "COLUMN")]
    target_column: Option<String>,
    /// The column of labels, or `none`
    #[arg(long, value_name = "COLUMN")]
    labels_column: Option<String>,
    /// The column of edge ids, or `none` to number the edges from 1
    #[arg(long, value_name = "COLUMN")]
    id_column: Option<String>,
    /// The column of costs
    #[arg(long, value_name = "COLUMN")]
    cost_column: Option<String>,
    /// The column with the cost of the way back, or `none`
    #[arg(long, value_name = "COLUMN")]
    reverse_cost_column: Option<String>,
    /// In a table of vertices or in GraphML, the column or attribute of their names
    #[arg(long, value_name = "COLUMN")]
    vertex_column: Option<String>,
    /// In a table of vertices, the column of their labels, or `none`
    #[arg(long, value_name = "COLUMN")]
    vertex_labels_column: Option<String>,
    /// The first row names the columns
    #[arg(long, conflicts_with = "no_header")]
    header: bool,
    /// The first row is an edge
    #[arg(long)]
    no_header: bool,
    /// Drop the first N lines of each GRAPH
    #[arg(long, value_name = "N")]
    skip_lines: Option<u64>,
    /// Skip the rows that lack a source or a target
    #[arg(long)]
    skip_incomplete: bool,
    /// One character, `tab`, or `space` for any run of blanks
    #[arg(long, value_parser = delimiter)]
    delimiter: Option<Delimiter>,
    /// How a quoted field holds a quote, or `none` if quotes are plain text
    #[arg(long, value_name = "STYLE", value_parser = one_of(QUOTES))]
    quotes: Option<Quotes>,
    /// A line that starts with # or % is a row
    #[arg(long)]
    no_comments: bool,
    /// One character between an edge's labels, or `none` [default: | or ;]
    #[arg(long, value_name = "CHARACTER", value_parser = label_separator)]
    label_separator: Option<LabelSeparator>,
    /// Such as windows-1251, shift_jis or utf-16le
    #[arg(long, value_parser = encoding)]
    encoding: Option<&'static Encoding>,
    /// What separates a cost's whole part from its decimals
    #[arg(long, value_name = "MARK", value_parser = one_of(DECIMAL_MARKS))]
    decimal_mark: Option<DecimalMark>,
    /// Round costs to N decimals [default: read them exactly]
    #[arg(long, value_name = "N")]
    pub cost_decimals: Option<u32>,
    /// Refuse a cost that is infinite or lacking, or that would have to be rounded
    #[arg(long)]
    strict_costs: bool,
}

const QUOTES: [(&str, Quotes); 3] =
    [("doubled", Quotes::Doubled), ("backslash", Quotes::Backslash), ("none", Quotes::None)];
const DECIMAL_MARKS: [(&str, DecimalMark); 2] =
    [("point", DecimalMark::Point), ("comma", DecimalMark::Comma)];

impl Reading {
    /// They leave the costs unread.
    pub fn options(&self) -> ReadOptions {
        let text = &self.text;
        ReadOptions {
            format: text.input_format,
            encoding: text.encoding,
            skip_lines: text.skip_lines.unwrap_or(0),
            columns: ColumnChoices {
                source: text.source_column.clone(),
                target: text.target_column.clone(),
                labels: text.labels_column.clone(),
                id: text.id_column.clone(),
                cost: text.cost_column.clone(),
                reverse_cost: text.reverse_cost_column.clone(),
                vertex: text.vertex_column.clone(),
                vertex_labels: text.vertex_labels_column.clone(),
            },
            header: text.header,
            no_header: text.no_header,
            delimiter: text.delimiter,
            quotes: text.quotes.unwrap_or_default(),
            no_comments: text.no_comments,
            label_separator: text.label_separator.unwrap_or_default(),
            undirected: (self.undirected || self.directed).then_some(self.undirected),
            bipartite: self.bipartite,
            integer_ids: self.integer_ids,
            skip_incomplete: text.skip_incomplete,
            read_costs: false,
            costs_optional: false,
            lenient_costs: !text.strict_costs,
            decimal_mark: text.decimal_mark,
            cost_decimals: text.cost_decimals,
        }
    }

    /// Whether a saved graph is wanted just as it is.
    pub fn keeps_graph(&self) -> bool {
        let changes = [self.label_by_file, self.undirected, self.directed, self.bipartite, self.integer_ids];
        self.vertices.is_empty() && self.text.cost_decimals.is_none() && !changes.contains(&true)
    }
}

pub(super) fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(&'static str, T); N],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.map(|(name, _)| name)).map(move |given| {
        choices
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(&given))
            .expect("clap has checked the name")
            .1
    })
}

fn label_separator(text: &str) -> Result<LabelSeparator, &'static str> {
    match text {
        "none" => Ok(LabelSeparator::None),
        _ => text.parse().map(LabelSeparator::Only).map_err(|_| "expected one character, or `none`"),
    }
}

fn delimiter(text: &str) -> Result<Delimiter, &'static str> {
    match text.as_bytes() {
        b"tab" | b"\\t" | b"\t" => Ok(Delimiter::Byte(b'\t')),
        b"space" | b" " => Ok(Delimiter::Blanks),
        &[byte] if !matches!(byte, b'"' | b'#' | b'%' | b'\n' | b'\r') => Ok(Delimiter::Byte(byte)),
        _ => Err("expected `tab`, `space`, or one ASCII character other than \", # and %"),
    }
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    // The WHATWG list lacks the numbers by which Windows knows these.
    let label = match name.to_ascii_lowercase().as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "latin-1" => "latin1",
        _ => name,
    };
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("expected a name such as utf-8, utf-16le, windows-1252, shift_jis or gbk")
}
