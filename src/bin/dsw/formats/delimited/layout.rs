//! Works out from a file's first lines where its header is, and how its rows are laid out.

use super::columns::{Columns, is_number, named_width};
use super::conventions;
use super::dialect::{Delimiter, Dialect};
use super::evidence::Evidence;
use super::header::Header;
use super::headless;
use super::sample::{Line, Sample};
use super::{Context, Memory};
use crate::edge_list::{ReadOptions, Remark, limits, quoted};

pub struct Layout {
    pub dialect: Dialect,
    pub columns: Columns,
    pub has_header: bool,
    /// The header or, without one, the first edge. Every row has its width.
    pub model_row: Vec<String>,
    pub model_line: u64,
    /// Where the edges start, in bytes.
    pub body_offset: usize,
    pub warnings: Vec<Remark>,
}

/// A line that names the columns.
pub struct HeaderLine<'a> {
    pub line: Line<'a>,
    pub dialect: Dialect,
    pub names: Vec<String>,
}

pub fn detect(sample: &Sample, context: &Context, memory: &mut Memory) -> Result<Layout, Remark> {
    let options = context.options;
    let is_position = |choice: &Option<String>| choice.as_deref().is_some_and(is_number);
    let needed =
        if is_position(&options.columns.source) || is_position(&options.columns.target) { 1 } else { 2 };
    let named = || header_among_rows(sample, options, needed).or_else(|| header_in_comment(sample, options));
    match (!options.no_header).then(named).flatten() {
        Some(header) => with_header(sample, header, None, options),
        None => headless::detect(sample, context, memory),
    }
}

/// The fields of a line that names at least `needed` of the two ends, and whether it starts with both.
fn as_header(
    text: &str,
    dialect: Dialect,
    options: &ReadOptions,
    needed: usize,
) -> Option<(Vec<String>, bool)> {
    let ends_named = |names: &[String]| Header::new(names, &options.columns).ends_named();
    let names = Some(dialect.split(text)).filter(|names| names.len() > 1 && ends_named(names) >= needed)?;
    let starts_with_ends = ends_named(&names[..2]) == 2;
    Some((names, starts_with_ends))
}

pub fn header_among_rows<'a>(
    sample: &Sample<'a>,
    options: &ReadOptions,
    needed: usize,
) -> Option<HeaderLine<'a>> {
    sample.dialects.iter().find_map(|&dialect| {
        sample.rows.iter().enumerate().find_map(|(index, &line)| {
            let (names, starts_with_ends) = as_header(line.text, dialect, options, needed)?;
            // Prose splits on blanks too: "Payments from May to June" is no header.
            let is_prose = dialect.delimiter == Delimiter::Blanks
                && !starts_with_ends
                && !line.text.starts_with('"')
                && (sample.rows.get(index + 1).is_some_and(|next| !next.is_as_wide_as(&names, dialect))
                    || (index > 0 && sample.list_dialect().delimiter != Delimiter::Blanks));
            (!is_prose).then_some(HeaderLine { line, dialect, names })
        })
    })
}

fn header_in_comment<'a>(sample: &Sample<'a>, options: &ReadOptions) -> Option<HeaderLine<'a>> {
    let line = sample.last_comment?;
    sample.dialects.iter().find_map(|&dialect| {
        // In `#<tab>from<tab>to` the mark may or may not name a column.
        [line.comment(), line.comment().trim_start()].into_iter().find_map(|text| {
            let (names, starts_with_ends) = as_header(text, dialect, options, 2)?;
            let is_prose = dialect.delimiter == Delimiter::Blanks && !starts_with_ends;
            (!is_prose && sample.rows[0].is_as_wide_as(&names, dialect)).then_some(HeaderLine {
                line,
                dialect,
                names,
            })
        })
    })
}

/// `unnamed` holds the columns to take where the names do not tell.
pub fn with_header(
    sample: &Sample,
    HeaderLine { line, mut dialect, mut names }: HeaderLine,
    unnamed: Option<Columns>,
    options: &ReadOptions,
) -> Result<Layout, Remark> {
    let remark = |cause: String| Remark::at(line.number, cause);
    limits::check_width(names.len()).map_err(remark)?;
    if line.is_comment && dialect.delimiter.matches(b'\t') {
        // A list may separate its rows otherwise than the names in its comment.
        dialect =
            Some(sample.list_dialect()).filter(|found| found.delimiter.matches(b'\t')).unwrap_or(dialect);
        dialect.list_width = Some(named_width(&names));
    }
    let (above, below) = sample.rows.split_at(sample.rows.partition_point(|row| row.number < line.number));
    let rule = below.get(1).filter(|next| below[0].end == line.end && is_rule(next.text));
    let body_offset = rule.map_or(line.end, |rule| rule.end);
    let body = sample.evidence(dialect, body_offset);
    if !line.is_comment && conventions::has_row_names(below, names.len(), &body) {
        names.insert(0, String::new());
    }
    let mut header = Header::new(&names, &options.columns);
    let columns = header.columns(unnamed, &body, options).map_err(remark)?;
    let mut warnings: Vec<Remark> = header.notes.into_iter().map(remark).collect();

    let titles: Vec<&Line> = above.iter().filter(|line| !line.text.starts_with("sep=")).collect();
    if let Some(first) = titles.first() {
        let rows = titles.iter().map(|title| dialect.split(title.text));
        if are_edges(rows.filter(|row| named_width(row) == named_width(&names)).collect(), columns, &body) {
            return Err(remark(format!(
                "{} looks like a header, but rows above it, from {} on, look like edges; \
                 pass --no-header if it is an edge too, or `--skip-lines {}` to drop what is above it",
                quoted(line.text),
                quoted(first.text),
                line.number - 1
            )));
        }
        let more = match titles.len() - 1 {
            0 => String::new(),
            count => format!(" and {count} more"),
        };
        let cause = format!("skipped {}{more} above the header on line {}", quoted(first.text), line.number);
        warnings.push(Remark::at(first.number, cause));
    }
    let model_line = line.number;
    Ok(Layout { dialect, columns, has_header: true, model_row: names, model_line, body_offset, warnings })
}

/// Whether a line only underlines the header, as in Markdown and the output of SQL shells.
fn is_rule(text: &str) -> bool {
    text.contains("---") && text.chars().all(|c| "-+:|,; \t".contains(c))
}

/// Whether rows that stand above the header, and are as wide, are more like edges than like titles.
fn are_edges(rows: Vec<Vec<String>>, columns: Columns, body: &Evidence) -> bool {
    const MOST_WIDE_TITLES: usize = 5;
    let ends = [columns.source, columns.target];
    let has_numbers =
        |row: &[String]| ends.iter().all(|&end| row.get(end).is_some_and(|field| is_number(field)));
    rows.len() > MOST_WIDE_TITLES || rows.iter().any(|row| has_numbers(row) || body.repeats(row, &ends))
}
