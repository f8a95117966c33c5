//! Checks each row, and hands it to the builder.

use csv::StringRecord;

use super::columns::{TwoWay, named_width};
use super::conventions;
use super::dialect::{Delimiter, Dialect};
use super::layout::Layout;
use super::tidy::StrictCsv;
use crate::edge_list::cost::{is_blank, is_gap};
use crate::edge_list::input::Input;
use crate::edge_list::labels::from_neo4j;
use crate::edge_list::lines::count_line_ends;
use crate::edge_list::names::same;
use crate::edge_list::{Builder, Edge, ReadOptions, Remark, quoted};

/// Visits each row that is not empty, with the line on which it starts. Returns the warnings.
#[inline]
pub fn for_each(
    input: &mut Input,
    dialect: Dialect,
    width: usize,
    mut visit: impl FnMut(&StringRecord, u64) -> Result<(), String>,
) -> Result<Vec<Remark>, Remark> {
    let first_line = input.first_line;
    let mut reader = dialect.csv_reader(StrictCsv::new(input, dialect));
    let (mut row, mut last_line, mut stray_quotes) = (StringRecord::new(), first_line - 1, None);
    // The csv crate counts only line feeds; a quoted field may also hold lone carriage returns.
    let mut lone_returns = 0;
    while reader.read_record(&mut row).map_err(remark)? {
        let end_line = first_line + reader.position().line() - 2;
        let mut line = end_line + lone_returns;
        let text = row.as_slice().as_bytes();
        if end_line != last_line + 1 || text.iter().fold(false, |found, &byte| found | (byte == b'\r')) {
            let feeds = memchr::memchr_iter(b'\n', text).count() as u64;
            line -= feeds;
            lone_returns += row.iter().map(|field| count_line_ends(field.as_bytes())).sum::<u64>() - feeds;
            stray_quotes = stray_quotes.or_else(|| on_stray_quotes(&row, line, dialect, width));
        }
        last_line = end_line;
        if !text.is_empty() {
            visit(&row, line).map_err(|cause| Remark::at(line, cause))?;
        }
    }
    Ok(stray_quotes.into_iter().chain(reader.get_ref().warning()).collect())
}

fn remark(error: csv::Error) -> Remark {
    let cause = error.to_string();
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error.into(),
        _ => Remark::on_file(cause),
    }
}

/// Two stray quotes make valid CSV in which one field has swallowed the rows between them.
fn on_stray_quotes(row: &StringRecord, line: u64, dialect: Dialect, width: usize) -> Option<Remark> {
    let delimiters = |field: &str| field.bytes().filter(|&byte| dialect.delimiter.matches(byte)).count();
    let field = row.iter().find(|field| field.contains(['\n', '\r']) && delimiters(field) + 1 >= width)?;
    let cause = format!(
        "the quoted field {} spans lines that look like rows; is a quote astray? \
         `--quotes none` reads quotes as plain text",
        quoted(field)
    );
    Some(Remark::at(line, cause))
}

/// `undirected` is what the file says of all its edges.
pub fn read(
    input: &mut Input,
    layout: &Layout,
    undirected: bool,
    options: &ReadOptions,
    builder: &mut Builder,
) -> Result<(), Remark> {
    let used_width = layout.columns.roles().map(|(column, _)| column + 1).max().unwrap_or(0);
    let width = named_width(&layout.model_row).max(used_width);
    let mut edges =
        Edges { layout, options, builder, width, undirected, saw_header_again: false, incomplete: None };
    let warnings = for_each(input, layout.dialect, width, |row, line| edges.add(row, line))?;
    if let Some((line, count)) = edges.incomplete {
        builder.about.account.skipped.push(format!("rows without an end: {count}"));
        builder
            .about
            .warnings
            .push(Remark::at(line, format!("skipped a row without an end ({count} in all)")));
    }
    builder.about.warnings.extend(warnings);
    Ok(())
}

struct Edges<'a, 'b> {
    layout: &'a Layout,
    options: &'a ReadOptions,
    builder: &'a mut Builder<'b>,
    /// A row has at least this many fields.
    width: usize,
    undirected: bool,
    saw_header_again: bool,
    /// The first row that was skipped for lack of an end, and how many there are.
    incomplete: Option<(u64, u64)>,
}

impl Edges<'_, '_> {
    #[inline]
    fn add(&mut self, row: &StringRecord, line: u64) -> Result<(), String> {
        let columns = &self.layout.columns;
        let (source, target) = (row.get(columns.source).unwrap_or(""), row.get(columns.target).unwrap_or(""));
        if source.is_empty() || target.is_empty() {
            return self.add_without_end(row, line);
        }
        if row.len() != self.width {
            self.check_width(row)?;
        }
        if same(source.as_bytes(), self.layout.model_row[columns.source].as_bytes())
            && self.skips_as_header(row, line)
        {
            return Ok(());
        }
        let field = |column: Option<usize>| column.map(|column| &row[column]);
        let (labels, id, cost) =
            (field(columns.labels).unwrap_or(""), field(columns.id), field(columns.cost));
        if let (Some(column), Some(""), false) = (columns.id, id, self.builder.about.ids_may_clash) {
            return Err(format!(
                "the id (column {}) is empty; `--id-column none` numbers the edges instead",
                column + 1
            ));
        }
        let undirected = match columns.direction {
            None => self.undirected,
            Some(column) => {
                conventions::is_undirected(&row[column]).ok_or_else(|| not_a_direction(row, column))?
            }
        };
        let edge = Edge { source, target, labels, id, cost, undirected, line };
        match columns.two_way {
            None => self.builder.edge(edge),
            Some(two_way) => self.add_each_way(edge, row, two_way),
        }
    }

    fn add_each_way(&mut self, edge: Edge, row: &StringRecord, two_way: TwoWay) -> Result<(), String> {
        let [forward, reverse] = two_way.signs.map(|column| &row[column]);
        let (forward, reverse) = (!is_negative(forward)?, !is_negative(reverse)? && !is_blank(reverse));
        if forward {
            self.builder.edge(edge)?;
        }
        if reverse {
            let id = edge.id.map(|id| format!("{id}'"));
            let (source, target, cost) = (edge.target, edge.source, edge.cost.and(Some(&row[two_way.cost])));
            self.builder.edge(Edge { source, target, id: id.as_deref(), cost, ..edge })?;
        } else if !forward {
            self.builder.vertex_at(0, edge.source, "")?;
            self.builder.vertex_at(1, edge.target, "")?;
        }
        Ok(())
    }

    #[cold]
    fn add_without_end(&mut self, row: &StringRecord, line: u64) -> Result<(), String> {
        let columns = &self.layout.columns;
        let field = |column: usize| row.get(column).unwrap_or("");
        if let Some([id, labels]) = columns.vertex
            && !field(id).is_empty()
            && [columns.source, columns.target].map(field) == ["", ""]
        {
            return self.builder.vertex(field(id), &from_neo4j(field(labels)));
        }
        if self.options.skip_incomplete {
            self.incomplete.get_or_insert((line, 0)).1 += 1;
            return Ok(());
        }
        self.check_width(row)?;
        let (role, column) = match field(columns.source) {
            "" => ("source", columns.source),
            _ => ("target", columns.target),
        };
        Err(format!("the {role} (column {}) is empty; --skip-incomplete skips such rows", column + 1))
    }

    fn check_width(&self, row: &StringRecord) -> Result<(), String> {
        let Layout { model_row, model_line, has_header, .. } = self.layout;
        let model = || if *has_header { "the header".to_owned() } else { format!("line {model_line}") };
        let lists = match !has_header && self.layout.dialect.delimiter == Delimiter::Blanks {
            true => ". If a line lists all of a vertex's neighbours, write a line for each edge instead",
            false => "",
        };
        if row.len() < self.width {
            return Err(format!(
                "expected {} fields as in {}, found {}, starting with {}{lists}",
                self.width,
                model(),
                row.len(),
                quoted(&row[0])
            ));
        }
        match row.iter().skip(model_row.len()).find(|field| !field.is_empty()) {
            None => Ok(()),
            Some(extra) => Err(format!(
                "expected {} fields as in {}, found {}, with {} left over; a field that holds the delimiter needs quotes{lists}",
                model_row.len(),
                model(),
                row.len(),
                quoted(extra)
            )),
        }
    }

    /// Files that were joined repeat their header. With just two columns, though, the row may
    /// be an edge from a vertex named "source" to one named "target".
    fn skips_as_header(&mut self, row: &StringRecord, line: u64) -> bool {
        if !self.layout.has_header
            || !row.iter().zip(&self.layout.model_row).all(|(field, name)| field == name)
        {
            return false;
        }
        let skips = self.width > 2;
        if !std::mem::replace(&mut self.saw_header_again, true) {
            let fate = if skips { "skipped" } else { "read as edges" };
            let cause = format!("this row repeats the header; such rows were {fate}");
            self.builder.about.warnings.push(Remark::at(line, cause));
        }
        skips
    }
}

/// Even a query that reads no costs needs their signs, so a cost that has none to read is an error.
fn is_negative(cost: &str) -> Result<bool, String> {
    let number = || {
        let is_mark = |c: char| matches!(c, '.' | ',' | '\'') || c.is_whitespace();
        cost.parse::<f64>().or_else(|_| cost.replace(is_mark, "").parse())
    };
    match number() {
        Ok(number) => Ok(number < 0.0),
        Err(_) if is_gap(cost) => Ok(false),
        Err(_) => Err(format!(
            "the cost {} is not a number, so it does not say whether its direction is open; \
             `--reverse-cost-column none` reads each row as one edge",
            quoted(cost)
        )),
    }
}

fn not_a_direction(row: &StringRecord, column: usize) -> String {
    format!(
        "column {0} has said Directed or Undirected so far, but here it is {1}; \
         if it holds labels, pass `--labels-column {0}`",
        column + 1,
        quoted(&row[column])
    )
}
