//! The marks by which particular tools and collections say what their files mean.

use std::collections::HashSet;

use super::columns::Columns;
use super::evidence::{Evidence, TELLING_ROWS};
use super::sample::{Line, Sample};
use crate::edge_list::formats::attributes::key;
use crate::edge_list::{Builder, ReadOptions, Remark};

fn named<const N: usize>(names: &[String], wanted: [&str; N]) -> Option<[usize; N]> {
    let columns = wanted.map(|wanted| names.iter().position(|name| name.eq_ignore_ascii_case(wanted)));
    columns.iter().all(Option::is_some).then(|| columns.map(Option::unwrap_or_default))
}

pub fn apoc_ends(names: &[String]) -> Option<[usize; 2]> {
    named(names, ["_start", "_end"])
}

pub fn apoc_type(names: &[String]) -> Option<usize> {
    named(names, ["_type"]).map(|[column]| column)
}

/// The id and the labels of a vertex.
pub fn apoc_vertex(names: &[String]) -> Option<[usize; 2]> {
    named(names, ["_id", "_labels"])
}

const LDBC_TYPES: [&str; 8] =
    ["Person", "Forum", "Post", "Comment", "Tag", "TagClass", "Place", "Organisation"];

/// `Person` for LDBC's `Person.id`, `Person1.id` and `Person1Id`.
fn ldbc_space(name: &str) -> Option<&str> {
    let space = name.strip_suffix(".id").or(name.strip_suffix("Id"))?.trim_end_matches(['1', '2']);
    let is_type =
        space.starts_with(|c: char| c.is_ascii_uppercase()) && space.chars().all(char::is_alphabetic);
    match space {
        // These subtypes share their ids, and other files refer to them by the type above.
        "City" | "Country" if !name.contains('.') => Some("Place"),
        "Company" | "University" if !name.contains('.') => Some("Organisation"),
        _ => is_type.then_some(space),
    }
}

pub fn ldbc_ends(names: &[String]) -> Option<[usize; 2]> {
    // Without the dot, only the benchmark's own types tell these names from any others.
    let is_end =
        |name: &str| ldbc_space(name).is_some_and(|space| name.contains('.') || LDBC_TYPES.contains(&space));
    let ends: Vec<usize> = (0..names.len()).filter(|&column| is_end(&names[column])).collect();
    ends.try_into().ok().filter(|_| !names.iter().any(|name| name == "id"))
}

/// The id space in a column's name: Neo4j's `:START_ID(Actor)`, or LDBC's `Person.id`.
pub fn space_of(name: &str) -> &str {
    let neo4j = || {
        let is_id = matches!(&key(name)[..], ":startid" | ":endid" | ":id");
        Some(name.split_once('(').filter(|_| is_id)?.1.split_once(')')?.0.trim())
    };
    neo4j().or_else(|| ldbc_space(name).filter(|_| name.contains('.'))).unwrap_or_default()
}

pub fn spaces(names: &[String], ends: [usize; 2]) -> [&str; 2] {
    let is_ldbc = ldbc_ends(names).is_some_and(|own| ends.iter().all(|end| own.contains(end)));
    ends.map(|end| ldbc_space(&names[end]).filter(|_| is_ldbc).unwrap_or_else(|| space_of(&names[end])))
}

/// Whether two keys are such as `fromstation` and `tostation`. Of `head` and `tail`, knowledge
/// graphs and graph theory each put their source first.
pub fn are_opposite([first, second]: [&str; 2]) -> bool {
    const STARTS: [(&str, &str); 6] = [
        ("source", "target"),
        ("from", "to"),
        ("src", "dst"),
        ("subject", "object"),
        ("head", "tail"),
        ("tail", "head"),
    ];
    // `src1 dst1` is more likely an edge.
    let is_noun =
        |rest: &str| matches!(rest, "" | "id") || (rest.len() > 2 && rest.chars().all(char::is_alphabetic));
    STARTS.iter().any(|(source, target)| {
        first
            .strip_prefix(source)
            .is_some_and(|rest| is_noun(rest) && second.strip_prefix(target) == Some(rest))
    })
}

/// Whether two names are such as `protein1` and `protein2`.
pub fn are_numbered([first, second]: [&str; 2]) -> bool {
    first.strip_suffix('1').is_some_and(|stem| stem.len() > 1 && second.strip_suffix('2') == Some(stem))
}

/// Whether a header is KGX's, KGTK's or Gephi's, where an edge's id is optional.
pub fn has_loose_ids(names: &[String], columns: Columns) -> bool {
    columns.direction.is_some() || matches!(&names[columns.source][..], "subject" | "node1")
}

/// Whether a row is the header `0,1,...` that pandas writes for columns without names.
pub fn is_pandas_header(row: &[String]) -> bool {
    counts_columns(row, "", 0)
}

/// The same for R's `V1,V2,...` and `X1,X2,...`.
pub fn is_r_header(row: &[String]) -> bool {
    counts_columns(row, "V", 1) || counts_columns(row, "X", 1)
}

fn counts_columns(row: &[String], letter: &str, first: usize) -> bool {
    let names = if row[0].is_empty() { &row[1..] } else { row };
    names.len() > 1 && names.iter().zip(first..).all(|(name, number)| *name == format!("{letter}{number}"))
}

/// R's `write.table` puts a name before each row, and has no heading for it. The name is quoted, or
/// else it counts the rows. `lines` start with the header.
pub fn has_row_names(lines: &[Line], width: usize, body: &Evidence) -> bool {
    let names = || body.column(0).collect::<HashSet<&str>>();
    let are_quoted = lines.iter().all(|line| line.text.trim_start().starts_with('"'));
    (are_quoted || (body.rows.len() >= TELLING_ROWS && body.counts_rows(0)))
        && !body.rows.is_empty()
        && names().len() == body.rows.len()
        && body.rows.iter().all(|row| row.len() == width + 1)
        && body.column(width).next().is_some()
}

/// Whether the value in Gephi's column `Type` means an undirected edge.
pub fn is_undirected(value: &str) -> Option<bool> {
    let is = |word: &str| value.eq_ignore_ascii_case(word);
    if is("undirected") || is("mutual") { Some(true) } else { (is("directed") || is("")).then_some(false) }
}

pub fn holds_directions(name: &str, body: &Evidence, column: usize) -> bool {
    // In a graph of films, `directed` is a label.
    let is_telling = |value: &str| {
        value.eq_ignore_ascii_case("undirected")
            || value == "Directed"
            || (name, value) == ("Type", "directed")
    };
    body.column(column).all(|value| is_undirected(value).is_some()) && body.column(column).any(is_telling)
}

/// KONECT's first line, such as `% sym posweighted`.
pub struct Konect<'a> {
    kind: &'a str,
    /// Whether the third column is a weight, and not a sign, a rating or a filler before a time.
    pub has_weights: bool,
}

pub fn konect<'a>(sample: &'a Sample) -> Option<Konect<'a>> {
    let line = sample.comments.first().filter(|line| line.text.trim_start().starts_with('%'))?;
    let mut words = line.comment().split([' ', '\t', ',', ';']).filter(|word| !word.is_empty());
    let kind = words.next().filter(|kind| matches!(*kind, "sym" | "asym" | "bip"))?;
    Some(Konect { kind, has_weights: matches!(words.next(), Some("posweighted" | "multiposweighted")) })
}

/// Heeds KONECT's first line and SNAP's comments. Returns whether they call the graph undirected.
pub fn heed_comments(sample: &Sample, options: &ReadOptions, builder: &mut Builder) -> bool {
    match konect(sample).map(|konect| konect.kind) {
        Some("sym") => return true,
        Some("bip") => builder.set_spaces("left", "right"),
        _ => {}
    }
    let mut comments = sample.comments.iter().map(|line| (line.number, line.comment().trim().to_lowercase()));
    let Some((line, text)) = comments.find(|(_, text)| text.contains("undirected")) else { return false };
    builder.about.may_list_both_ways = true;
    if !text.starts_with("undirected") && options.undirected.is_none() {
        let cause = "this comment says \"undirected\", but the edges were read as directed; \
                     --undirected or --directed decides";
        builder.about.warnings.push(Remark::at(line, cause));
    }
    text.starts_with("undirected")
}
