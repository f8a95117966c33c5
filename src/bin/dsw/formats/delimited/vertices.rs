//! A table of vertices, perhaps with their labels.

use super::columns::{self, is_number, listed, named_width, position};
use super::dialect::{Delimiter, Dialect};
use super::header::Header;
use super::sample::Sample;
use super::{Context, Memory, conventions, rows};
use crate::edge_list::formats::attributes::key;
use crate::edge_list::input::Input;
use crate::edge_list::labels::from_neo4j;
use crate::edge_list::{Builder, ReadOptions, Remark, quoted};

// As `key` spells them, best first.
const VERTEX_NAMES: [&str; 7] = [":id", "vertex", "id", "node", "vertexid", "nodeid", "name"];
const LABELS_NAMES: [&str; 7] = [":label", "labels", "label", "type", "kind", "category", "class"];

pub struct Layout {
    dialect: Dialect,
    /// Empty if there is no header.
    names: Vec<String>,
    width: usize,
    vertex: usize,
    labels: Option<usize>,
    body_offset: usize,
    warnings: Vec<Remark>,
}

/// Whether the header is Neo4j's, Neptune's or APOC's for a file of vertices alone.
fn declares_vertices(names: &[String], options: &ReadOptions) -> bool {
    let header = Header::new(names, &options.columns);
    let has_id = header.has(":id")
        || names.iter().any(|name| name == "~id")
        || conventions::apoc_vertex(names).is_some();
    has_id && header.ends_named() < 2 && options.columns.source.is_none() && !options.no_header
}

/// `None` if the file holds edges.
pub fn detect(sample: &Sample, context: &Context, memory: &mut Memory) -> Result<Option<Layout>, Remark> {
    let (line, dialect, options) = (sample.rows[0], sample.list_dialect(), context.options);
    let first = dialect.split(line.text);
    if declares_vertices(&first, options) {
        memory.lone_header = (sample.rows.len() == 1).then_some(first);
        return lay_out(sample, context, None).map(Some);
    }
    let lone_header = memory.lone_header.clone().filter(|names| {
        declares_vertices(names, options)
            && line.is_as_wide_as(names, dialect)
            && Header::new(&first, &options.columns).ends_named() < 2
    });
    (context.file.holds_vertices || lone_header.is_some())
        .then(|| lay_out(sample, context, lone_header))
        .transpose()
}

/// `lone_header` is the header, if an earlier file held it.
fn lay_out(sample: &Sample, context: &Context, lone_header: Option<Vec<String>>) -> Result<Layout, Remark> {
    let (line, choices) = (sample.rows[0], &context.options.columns);
    let mut dialect = sample.list_dialect();
    // A list of names alone may have blanks in them.
    if dialect.delimiter == Delimiter::Blanks
        && sample.rows.iter().any(|row| (context.is_vertex)(row.text.trim()))
    {
        dialect.delimiter = Delimiter::Byte(b'\t');
    }
    let (is_lone, header_end) = (lone_header.is_some(), if lone_header.is_some() { 0 } else { line.end });
    let first = lone_header.map_or_else(|| sample.first_fields(dialect), Ok)?;
    let remark = |cause: String| Remark::at(line.number, cause);
    let mut header = Header::new(&first, choices);
    let chosen =
        [&choices.vertex, &choices.vertex_labels].into_iter().flatten().filter(|choice| !is_number(choice));
    let is_named = chosen.map(|choice| key(choice)).any(|name| header.has(&name))
        || VERTEX_NAMES.iter().chain(&LABELS_NAMES).any(|name| header.has(name));
    let numbered = choices.vertex.as_ref().and_then(|choice| position("vertex", choice, first.len()).ok()?);
    let own_name = &first[numbered.unwrap_or(0)];
    let below = sample.evidence(dialect, line.end);
    let has_header = is_lone || (!(context.is_vertex)(own_name) && (is_named || below.is_headed_by(&first)));
    if !has_header && !(context.is_vertex)(own_name) && !is_number(own_name) && numbered.is_none() {
        return Err(remark(format!(
            "{} may be a header or a vertex without edges; give --vertex-column the column's name \
             if it is a header, and the column's number if not",
            listed(&first)
        )));
    }

    let width = named_width(&first);
    let mut find = |role, choice: &Option<String>, usual: &[&str]| match choice {
        Some(choice) if !has_header => position(role, choice, first.len()),
        _ => header.find(role, choice, if has_header { usual } else { &[] }),
    };
    let apoc = conventions::apoc_vertex(&first)
        .filter(|_| choices.vertex.is_none() && choices.vertex_labels.is_none());
    let (vertex, labels) = match apoc {
        Some([vertex, labels]) => (vertex, Some(labels)),
        None => (
            find("vertex", &choices.vertex, &VERTEX_NAMES).map_err(remark)?.unwrap_or(0),
            find("vertex-labels", &choices.vertex_labels, &LABELS_NAMES).map_err(remark)?,
        ),
    };
    // Of two columns, the other holds the labels, unless a header or the file's own label says otherwise.
    let is_pair = width == 2 && !has_header && choices.vertex_labels.is_none();
    let labels = labels.or(is_pair.then(|| usize::from(vertex == 0)));
    if labels == Some(vertex) {
        return Err(remark(format!("column {} would be both the vertex and its labels", vertex + 1)));
    }
    let mut warnings: Vec<Remark> = Vec::new();
    if labels.is_none() && width > 1 && context.file.label.is_none() && choices.vertex_labels.is_none() {
        let cause =
            format!("no column among {} holds labels; --vertex-labels-column names one", listed(&first));
        warnings.extend(context.file.holds_vertices.then(|| remark(cause)));
    }
    let (names, body_offset) = if has_header { (first, header_end) } else { (Vec::new(), 0) };
    dialect.list_width = (!has_header).then_some(width);
    Ok(Layout { dialect, names, width, vertex, labels, body_offset, warnings })
}

pub fn read(input: &mut Input, layout: Layout, builder: &mut Builder) -> Result<(), Remark> {
    let Layout { dialect, names, width, vertex, labels, body_offset, warnings } = layout;
    let space = names.get(vertex).map_or("", |name| conventions::space_of(name));
    builder.set_spaces(space, space);
    let is_apoc =
        labels.and_then(|column| names.get(column)).is_some_and(|name| name.eq_ignore_ascii_case("_labels"));
    input.pass(body_offset);
    let later_warnings = rows::for_each(input, dialect, width, |row, _| {
        if let Some(extra) = row.iter().skip(width.max(names.len())).find(|field| !field.is_empty()) {
            return Err(format!(
                "expected {width} fields, found {}, with {} left over",
                row.len(),
                quoted(extra)
            ));
        }
        let cell = labels.and_then(|column| row.get(column)).unwrap_or("");
        match row.get(vertex).unwrap_or("") {
            "" => Err(format!("the vertex (column {}) is empty", vertex + 1)),
            name if is_apoc => builder.vertex(name, &from_neo4j(cell)),
            name => builder.vertex(name, cell),
        }
    })?;
    let about = &mut builder.about;
    about.warnings.extend(warnings.into_iter().chain(later_warnings));
    about.account.format = super::describe("vertices", dialect, !names.is_empty());
    let roles: Vec<_> =
        [(vertex, "vertex")].into_iter().chain(labels.map(|at| (at, "vertex labels"))).collect();
    columns::report(&roles, &names, width, &mut about.account);
    about.account.skipped.append(&mut about.account.unused);
    Ok(())
}
