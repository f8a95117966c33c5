//! What the user has said about the files. The defaults detect everything.

use super::{DecimalMark, Delimiter, Format, LabelSeparator, Quotes};

#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub format: Option<Format>,
    pub encoding: Option<&'static encoding_rs::Encoding>,
    pub skip_lines: u64,
    pub columns: ColumnChoices,
    pub header: bool,
    pub no_header: bool,
    pub delimiter: Option<Delimiter>,
    pub quotes: Quotes,
    pub no_comments: bool,
    pub label_separator: LabelSeparator,
    /// Whether every edge is undirected or none is, whatever the file says.
    pub undirected: Option<bool>,
    /// Sources and targets are numbered apart.
    pub bipartite: bool,
    /// The vertex `2.0` is the vertex `2`.
    pub integer_ids: bool,
    pub skip_incomplete: bool,
    /// Costs are read and checked only when this is set.
    pub read_costs: bool,
    /// With `read_costs`: go on without costs if they are lacking or unreadable.
    pub costs_optional: bool,
    /// Costs may be infinite or lacking, and may be rounded unasked if their sums would not fit.
    pub lenient_costs: bool,
    pub decimal_mark: Option<DecimalMark>,
    /// Round costs to this many decimals instead of reading them exactly.
    pub cost_decimals: Option<u32>,
}

/// Columns that the user picked: each a name in the header, a position from 1, or `none`.
#[derive(Clone, Debug, Default)]
pub struct ColumnChoices {
    pub source: Option<String>,
    pub target: Option<String>,
    pub labels: Option<String>,
    pub id: Option<String>,
    pub cost: Option<String>,
    pub reverse_cost: Option<String>,
    pub vertex: Option<String>,
    pub vertex_labels: Option<String>,
}

/// One of the files that make a graph.
#[derive(Clone, Debug, Default)]
pub struct GraphFile {
    /// Its name, for messages.
    pub origin: String,
    /// A label for all its edges or, if it has none, for all its vertices.
    pub label: Option<String>,
    /// The user gave it as a file of vertex labels.
    pub holds_vertices: bool,
    /// Other files may have the costs that this one lacks.
    pub is_one_of_several: bool,
}

impl GraphFile {
    /// The name without its folder and its extensions.
    pub fn stem(&self) -> &str {
        let name = self.origin.rsplit(std::path::is_separator).next().unwrap_or_default();
        let name = name.strip_suffix(".gz").or(name.strip_suffix(".zst")).unwrap_or(name);
        // KONECT names its files `out.NAME`.
        let stem = name.strip_prefix("out.").or(name.rsplit_once('.').map(|(stem, _)| stem));
        stem.filter(|stem| !stem.is_empty()).unwrap_or(name)
    }
}
