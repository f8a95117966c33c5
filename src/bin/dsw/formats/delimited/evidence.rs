//! What the values in the first rows show of the columns.

use csv::StringRecord;
use foldhash::fast::RandomState;

use super::columns::is_number;
use super::dialect::Dialect;
use super::tidy;
use crate::edge_list::cost::is_gap;
use crate::edge_list::quoted;

type HashSet<T> = std::collections::HashSet<T, RandomState>;

const MOST_ROWS: usize = 20_000;

/// In fewer rows than this, numbers fall into any pattern by chance.
pub const TELLING_ROWS: usize = 20;

/// Only the first columns are compared, and shown in messages.
const MOST_COLUMNS: usize = 20;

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

/// The distinct values of a column.
type Values<'a> = HashSet<&'a str>;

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

    fn width(&self) -> usize {
        self.rows.first().map_or(0, StringRecord::len)
    }

    /// Whether columns have a value in common.
    pub fn share_values(&self, one: usize, other: usize) -> bool {
        let values: Values = self.column(one).collect();
        self.column(other).any(|value| values.contains(value))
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

    /// Reads the columns from `first` on. `None` means that the values do not decide.
    pub fn order(&self, first: usize) -> Option<Order> {
        let columns = first..self.width().max(first + 3).min(MOST_COLUMNS);
        let values: Vec<Values> = columns.map(|column| self.column(column).collect()).collect();
        self.order_of_three(first, &values).filter(|&order| !self.casts_doubt(first, &values, order))
    }

    /// Whether the ends that `order` picks look less like ends than other columns do.
    fn casts_doubt(&self, first: usize, values: &[Values], order: Order) -> bool {
        if self.rows.len() < TELLING_ROWS {
            return false;
        }
        let target = if order == Order::TargetThird { 2 } else { 1 };
        let (sources, targets) = (&values[0], &values[target]);
        // A sorted file starts with few sources, so the smaller column is the measure.
        let shared = sources.intersection(targets).count() as f64;
        let overlap = shared / sources.len().min(targets.len()).max(1) as f64;
        let pairs: HashSet<_> =
            self.rows.iter().map(|row| (row.get(first), row.get(first + target))).collect();
        let has_one_target_each = pairs.len() <= sources.len() + sources.len() / 10;

        // A code and its name, as in `2B,410`, come together again and again.
        let are_one_thing = has_one_target_each
            && pairs.len() <= targets.len() + targets.len() / 10
            && (5..=self.rows.len() / 2).contains(&pairs.len())
            && overlap < 0.1;
        // Two dates after a source and a target share their values too, and prove nothing.
        let may_rival = |pair| order == Order::TargetThird || has_one_target_each || pair == (1, 2);
        let is_rival = |(one, other): (usize, usize)| {
            values[one].len().min(values[other].len()) >= TELLING_ROWS
                && likeness(&values[one], &values[other]) > (4.0 * overlap).max(0.2)
        };
        let others = (1..values.len()).flat_map(|one| (one + 1..values.len()).map(move |other| (one, other)));
        are_one_thing || others.filter(|&pair| may_rival(pair)).any(is_rival)
    }

    fn order_of_three(&self, first: usize, values: &[Values]) -> Option<Order> {
        use Kind::{Codes, Numbers};
        use Order::{TargetSecond, TargetThird};

        let columns = [first, first + 1, first + 2];
        let [heads, seconds, thirds] = values.first_chunk()?;
        let (with_second, with_third) = (likeness(heads, seconds), likeness(heads, thirds));
        // A graph has fewer labels than vertices, unless it is very small.
        let (few_seconds, few_thirds) =
            (2 * seconds.len() <= thirds.len(), 2 * thirds.len() <= seconds.len());
        match columns.map(|column| self.kind(column)) {
            _ if thirds.is_empty() => Some(TargetSecond),
            // Numbers meet by chance, so they can cast doubt on the usual order, but prove no other.
            [Numbers, Numbers, Numbers] => {
                let is_indexed = self.counts_rows(first) && likeness(seconds, thirds) > 0.5;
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
            _ if with_second + with_third + likeness(seconds, thirds) > 0.0 && !few_thirds => None,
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

    /// Whether the columns from `first` on are a square of numbers, or the top of one, with zeros on
    /// its diagonal or in most of its cells.
    pub fn is_matrix(&self, first: usize) -> bool {
        const LEAST_SIDE: usize = 4;
        let (height, side) = (self.rows.len(), self.width().saturating_sub(first));
        // The one row more is a header of numbers.
        if side < LEAST_SIDE || !(side.min(TELLING_ROWS)..=side + 1).contains(&height) {
            return false;
        }
        let is_zero = |cell: &str| cell.parse() == Ok(0.0);
        let cells = || self.rows.iter().flat_map(|row| row.iter().skip(first));
        let mut diagonal = self.rows[height.saturating_sub(side)..].iter().zip(first..);
        cells().all(|cell| is_number(cell) || is_gap(cell))
            && (diagonal.all(|(row, column)| row.get(column).is_some_and(is_zero))
                || 2 * cells().filter(|cell| is_zero(cell)).count() > height * side)
    }

    /// Whether a column is the index that pandas or R puts before each row.
    pub fn counts_rows(&self, column: usize) -> bool {
        [0, 1]
            .into_iter()
            .any(|start| self.column(column).zip(start..).all(|(value, row)| value.parse() == Ok(row)))
    }

    /// A line for each column, with its number and its first values.
    pub fn numbered_columns(&self) -> String {
        let width = self.width();
        let line = |column: usize| {
            let values = self.rows.iter().take(3).map(|row| quoted(row.get(column).unwrap_or_default()));
            format!("\n  column {}: {}", column + 1, values.collect::<Vec<_>>().join(", "))
        };
        (0..width.min(MOST_COLUMNS)).map(line).collect::<String>()
            + if width > MOST_COLUMNS { "\n  ..." } else { "" }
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
fn likeness(one: &Values, other: &Values) -> f64 {
    let shared = one.intersection(other).count();
    shared as f64 / (one.len() + other.len() - shared).max(1) as f64
}
