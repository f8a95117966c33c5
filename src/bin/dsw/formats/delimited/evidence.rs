//! What the values in the first rows show of the columns.

use std::collections::HashSet;

use csv::StringRecord;

use super::columns::is_number;
use super::dialect::Dialect;
use super::tidy;
use crate::edge_list::cost::is_gap;
use crate::edge_list::quoted;

const MOST_ROWS: usize = 20_000;

/// In fewer rows than this, numbers fall into any pattern by chance.
const TELLING_ROWS: usize = 20;

/// Where a list of three or more columns has its targets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// Source, target, and then the rest.
    TargetSecond,
    /// Head, relation, tail.
    TargetThird,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Numbers,
    /// Text with digits, such as `Q42`.
    Codes,
    Words,
}

pub struct Evidence {
    pub rows: Vec<StringRecord>,
}

impl Evidence {
    /// Reads up to the first fault, which the real reading will report.
    pub fn read(dialect: Dialect, text: &str) -> Self {
        let strict = tidy::sound_start(dialect, text).0;
        let rows = dialect.csv_reader(&strict[..]).into_records().map_while(Result::ok);
        Self { rows: rows.filter(|row| !row.as_slice().is_empty()).take(MOST_ROWS).collect() }
    }

    /// The values that are not empty.
    pub fn column(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().filter_map(move |row| row.get(column)).filter(|value| !value.is_empty())
    }

    pub fn holds_numbers(&self, column: usize) -> bool {
        self.column(column).any(is_number)
            && self.column(column).all(|value| is_number(value) || is_gap(value))
    }

    /// Whether `row` has text above a column of numbers, as a header does.
    pub fn is_headed_by(&self, row: &[String]) -> bool {
        let is_text = |field: &str| !is_number(field) && !is_gap(field);
        row.iter().enumerate().any(|(column, field)| is_text(field) && self.holds_numbers(column))
    }

    /// Whether a value that `row` has in one of `columns` comes again in one of them.
    pub fn repeats(&self, row: &[String], columns: &[usize]) -> bool {
        let values: Vec<&String> = columns.iter().filter_map(|&column| row.get(column)).collect();
        columns
            .iter()
            .flat_map(|&column| self.column(column))
            .any(|value| values.iter().any(|own| *own == value))
    }

    /// Reads the three columns from `first` on. `None` means that the values do not decide.
    pub fn order(&self, first: usize) -> Option<Order> {
        use Kind::{Codes, Numbers};
        use Order::{TargetSecond, TargetThird};

        let columns = [first, first + 1, first + 2];
        let [heads, seconds, thirds] = columns.map(|column| self.column(column).collect::<HashSet<_>>());
        let (with_second, with_third) = (likeness(&heads, &seconds), likeness(&heads, &thirds));
        // A graph has fewer labels than vertices, unless it is very small.
        let (few_seconds, few_thirds) =
            (2 * seconds.len() <= thirds.len(), 2 * thirds.len() <= seconds.len());
        match columns.map(|column| self.kind(column)) {
            _ if thirds.is_empty() => Some(TargetSecond),
            // Numbers meet by chance, so they can cast doubt on the usual order, but prove no other.
            [Numbers, Numbers, Numbers] => {
                let is_indexed = self.counts_rows(first) && likeness(&seconds, &thirds) > 0.5;
                let is_doubtful = is_indexed || (few_seconds && with_third > with_second);
                (self.rows.len() < TELLING_ROWS || !is_doubtful).then_some(TargetSecond)
            }
            [Numbers, Numbers, _] => Some(TargetSecond),
            [Numbers, _, Numbers] if with_third > 0.0 && seconds.len() < thirds.len() => Some(TargetThird),
            [Numbers, _, Numbers] => {
                let has_decimals = thirds.iter().any(|value| value.contains(['.', ',']));
                (has_decimals || thirds.len() < seconds.len()).then_some(TargetSecond)
            }
            [_, _, Numbers] => Some(TargetSecond),
            _ if with_second > 4.0 * with_third => Some(TargetSecond),
            _ if with_third > 4.0 * with_second && (seconds.len() <= thirds.len() || with_third >= 0.25) => {
                Some(TargetThird)
            }
            _ if with_second + with_third + likeness(&seconds, &thirds) > 0.0 && !few_thirds => None,
            [Codes, Codes, third] if third != Codes => Some(TargetSecond),
            [Codes, second, Codes] if second != Codes => {
                (seconds.len() <= thirds.len()).then_some(TargetThird)
            }
            _ => few_thirds.then_some(TargetSecond),
        }
    }

    fn kind(&self, column: usize) -> Kind {
        if self.holds_numbers(column) {
            Kind::Numbers
        } else if self.column(column).all(|value| value.contains(|c: char| c.is_ascii_digit())) {
            Kind::Codes
        } else {
            Kind::Words
        }
    }

    /// Whether a column is the index that pandas or R puts before each row.
    fn counts_rows(&self, column: usize) -> bool {
        [0, 1]
            .into_iter()
            .any(|start| self.column(column).zip(start..).all(|(value, row)| value.parse() == Ok(row)))
    }

    /// A line for each column, with its number and its first values.
    pub fn numbered_columns(&self) -> String {
        const SHOWN_COLUMNS: usize = 20;
        let width = self.rows.first().map_or(0, StringRecord::len);
        let line = |column: usize| {
            let values = self.rows.iter().take(3).map(|row| quoted(row.get(column).unwrap_or_default()));
            format!("\n  column {}: {}", column + 1, values.collect::<Vec<_>>().join(", "))
        };
        (0..width.min(SHOWN_COLUMNS)).map(line).collect::<String>()
            + if width > SHOWN_COLUMNS { "\n  ..." } else { "" }
    }

    /// The first rows as edges, given the columns of their source, label and target.
    pub fn as_edges(&self, columns: [usize; 3]) -> String {
        let edge = |row: &StringRecord| {
            let [source, label, target] = columns.map(|column| quoted(row.get(column).unwrap_or_default()));
            format!("\n    {source} -[{label}]-> {target}")
        };
        self.rows.iter().take(3).map(edge).collect()
    }
}

/// The share of all their values that two columns have in common.
fn likeness(one: &HashSet<&str>, other: &HashSet<&str>) -> f64 {
    let shared = one.intersection(other).count();
    shared as f64 / (one.len() + other.len() - shared).max(1) as f64
}
