//! A file's first lines, before its delimiter is known.

use super::columns::{is_number, named_width};
use super::dialect::{COMMENT_MARKS, Delimiter, Dialect};
use super::evidence::Evidence;
use crate::edge_list::input::Input;
use crate::edge_list::lines::{count_line_ends, split_line};
use crate::edge_list::{ReadOptions, Remark, limits, quoted};

/// How many rows are looked at; the header must be among them.
const SAMPLE_ROWS: usize = 50;

/// How many of the comments above the first row are looked at.
const SAMPLE_COMMENTS: usize = 50;

const DELIMITERS: [Delimiter; 5] = [
    Delimiter::Byte(b'\t'),
    Delimiter::Byte(b','),
    Delimiter::Byte(b';'),
    Delimiter::Byte(b'|'),
    Delimiter::Blanks,
];

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub text: &'a str,
    pub number: u64,
    /// The offset of the line after it.
    pub end: usize,
    pub is_comment: bool,
}

impl Line<'_> {
    pub fn is_as_wide_as(&self, names: &[String], dialect: Dialect) -> bool {
        (named_width(names)..=names.len()).contains(&dialect.split(self.text).len())
    }

    /// The text after the mark of a comment.
    pub fn comment(&self) -> &str {
        self.text.trim_start().trim_start_matches(COMMENT_MARKS)
    }
}

pub struct Sample<'a> {
    head: &'a str,
    /// At least one.
    pub rows: Vec<Line<'a>>,
    /// The first comments above the first row.
    pub comments: Vec<Line<'a>>,
    /// The comment just above the first row.
    pub last_comment: Option<Line<'a>>,
    /// The file's dialect is one of these.
    pub dialects: Vec<Dialect>,
}

impl<'a> Sample<'a> {
    pub fn take(input: &'a mut Input, options: &ReadOptions) -> Result<Self, Remark> {
        let dialect = |delimiter| Dialect {
            delimiter,
            quotes: options.quotes,
            has_comments: !options.no_comments,
            list_width: None,
        };
        let dialects: Vec<_> =
            options.delimiter.map_or(DELIMITERS.map(dialect).into(), |one| vec![dialect(one)]);
        let first_line = input.first_line;
        let count_rows = |head: &str| rows(head, first_line, &dialects).count();
        let mut has_more = true;
        while has_more && input.head().len() <= limits::TOKEN_BYTES && count_rows(input.head()) < SAMPLE_ROWS
        {
            has_more = input.grow_head_to(2 * input.head().len() + 1)?;
        }
        let head = input.head();
        let rows: Vec<Line> = rows(head, first_line, &dialects).collect();
        if rows.is_empty() {
            return Err(match has_more {
                true => limits::too_long(first_line, "the text above the first row"),
                false => Remark::on_file("the file is empty: it has no header and no edges"),
            });
        }
        let comments = || filled_lines(head, first_line, &dialects).take_while(|line| line.is_comment);
        let (comments, last_comment) = (comments().take(SAMPLE_COMMENTS).collect(), comments().last());
        Ok(Self { head, rows, comments, last_comment, dialects })
    }

    /// The rows from the offset `start` on.
    pub fn evidence(&self, dialect: Dialect, start: usize) -> Evidence {
        Evidence::read(dialect, &self.head[start..])
    }

    /// The first dialect that finds two fields in every row or, failing that, in the most rows.
    pub fn list_dialect(&self) -> Dialect {
        let is_guess = self.dialects.len() > 1;
        let words = |line: &Line| line.text.split_whitespace().take(limits::COLUMNS).count();
        let has_even_words = self.rows.iter().all(|row| words(row) == words(&self.rows[0]));
        let splits = |dialect: Dialect, line: &Line| {
            let fields = dialect.split(line.text);
            // In `a b x|y` the bar is between labels, but not in `The Third Man|starring|Orson Welles`.
            let is_label_list = matches!(dialect.delimiter, Delimiter::Byte(b'|' | b';'))
                && fields.first().is_some_and(|first| first.split_whitespace().nth(2).is_some())
                && (has_even_words || fields.len() != 3);
            // In `1<tab>2 5` the tab and the space are alike.
            let is_mixed = dialect.delimiter == Delimiter::Byte(b'\t')
                && fields.iter().any(|field| field.contains(' '))
                && line.text.split_whitespace().all(is_number);
            fields.len() > 1 && !fields[1].is_empty() && !(is_guess && (is_label_list || is_mixed))
        };
        let failures = |&dialect: &Dialect| self.rows.iter().filter(|line| !splits(dialect, line)).count();
        self.dialects.iter().copied().min_by_key(failures).expect("there is a dialect")
    }

    /// The fields of the first row.
    pub fn first_fields(&self, dialect: Dialect) -> Result<Vec<String>, Remark> {
        let first = self.rows[0];
        let fields = dialect.split(first.text);
        if fields.is_empty() {
            let cause = format!(
                "the quotes in {} do not match; --quotes says if they are plain text, or escaped with a backslash",
                quoted(first.text)
            );
            return Err(Remark::at(first.number, cause));
        }
        limits::check_width(fields.len()).map_err(|cause| Remark::at(first.number, cause))?;
        Ok(fields)
    }
}

fn rows<'a>(text: &'a str, first_line: u64, dialects: &[Dialect]) -> impl Iterator<Item = Line<'a>> {
    filled_lines(text, first_line, dialects).filter(|line| !line.is_comment).take(SAMPLE_ROWS)
}

/// The lines that hold more than blanks and delimiters.
fn filled_lines<'a>(text: &'a str, first_line: u64, dialects: &[Dialect]) -> impl Iterator<Item = Line<'a>> {
    let (mut rest, mut number) = (text, first_line);
    let lines = std::iter::from_fn(move || {
        let (empty, filled) = rest.split_at(rest.bytes().position(|byte| !matches!(byte, b'\n' | b'\r'))?);
        (rest, number) = (filled, number + count_line_ends(empty.as_bytes()));
        let (line, after) = split_line(rest);
        let is_comment = dialects[0].after_mark(line.trim_start()).is_some();
        let (row, after) = if is_comment { (line, after) } else { split_row(rest, dialects) };
        let line = Line { text: row, number, end: text.len() - after.len(), is_comment };
        (rest, number) = (after, number + count_line_ends(row.as_bytes()) + 1);
        Some(line)
    });
    lines.filter(|line| {
        line.text.contains(|c: char| !c.is_whitespace() && !matches!(c, ',' | ';' | '\u{feff}'))
    })
}

/// Splits off the first line or, if a quoted field runs on from it, the first row.
fn split_row<'a>(text: &'a str, dialects: &[Dialect]) -> (&'a str, &'a str) {
    const MAX_LINES: usize = 20;
    let (line, rest) = split_line(text);
    let is_odd = |text: &str| text.matches('"').count() % 2 == 1;
    if !is_odd(line) {
        return (line, rest);
    }
    let mut after = rest;
    for _ in 1..MAX_LINES {
        let (next, after_next) = split_line(after);
        let row = &text[..text.len() - after.len() + next.len()];
        after = after_next;
        if is_odd(next) {
            let joins = |dialect: &Dialect| dialect.split(line).is_empty() && dialect.split(row).len() > 1;
            return if dialects.iter().any(joins) { (row, after) } else { (line, rest) };
        }
    }
    (line, rest)
}
