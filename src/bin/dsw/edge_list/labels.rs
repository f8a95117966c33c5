//! A cell holds a set of labels as one text, so that edges can share it.

/// Starts and separates the labels of a cell that has been split already. No file holds one.
const SPLIT: char = '\0';

pub const USUAL_SEPARATORS: [char; 2] = ['|', ';'];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LabelSeparator {
    #[default]
    Usual,
    Only(char),
    None,
}

/// The cell that holds just these labels, whatever characters they have.
pub fn cell_of<'a>(labels: impl IntoIterator<Item = &'a str>) -> String {
    labels.into_iter().fold(String::new(), |mut cell, label| {
        cell.push(SPLIT);
        cell + label
    })
}

/// The cell for Neo4j's `:Person:Admin`. Any other stays as it is.
pub fn from_neo4j(cell: &str) -> String {
    cell.strip_prefix(':').map_or_else(|| cell.to_owned(), |labels| cell_of(labels.split(':')))
}

/// The labels in one cell, sorted, each once.
pub fn split_labels(cell: &str) -> Vec<&str> {
    LabelSeparator::Usual.split(cell)
}

impl LabelSeparator {
    pub(super) fn split(self, cell: &str) -> Vec<&str> {
        let mut labels: Vec<&str> = match self {
            _ if cell.starts_with(SPLIT) => cell.split(SPLIT).collect(),
            Self::Usual if cell.contains(USUAL_SEPARATORS) => {
                cell.split(USUAL_SEPARATORS).map(str::trim).collect()
            }
            Self::Only(separator) if cell.contains(separator) => {
                cell.split(separator).map(str::trim).collect()
            }
            _ => vec![cell],
        };
        labels.retain(|label| !label.trim().is_empty());
        labels.sort_unstable();
        labels.dedup();
        labels
    }
}
