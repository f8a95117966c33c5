//! The marks by which particular tools and collections say what their files mean.

use std::collections::HashSet;

use super::evidence::Evidence;
use super::sample::Sample;
use crate::edge_list::formats::attributes::key;
use crate::edge_list::{Builder, ReadOptions, Remark};

fn named<const N: usize>(names: &[String], wanted: [&str; N]) -> Option<[usize; N]> {
    let columns = wanted.map(|wanted| names.iter().position(|name| name == wanted));
    columns.iter().all(Option::is_some).then(|| columns.map(Option::unwrap_or_default))
}

pub fn apoc_ends(names: &[String]) -> Option<[usize; 2]> {
    named(names, ["_start", "_end"])
}

/// The id and the labels of a vertex.
pub fn apoc_vertex(names: &[String]) -> Option<[usize; 2]> {
    named(names, ["_id", "_labels"])
}

/// `Person` for LDBC's `Person.id`, `Person1.id` and `Person1Id`.
fn ldbc_space(name: &str) -> Option<&str> {
    let space = name.strip_suffix(".id").or(name.strip_suffix("Id"))?.trim_end_matches(['1', '2']);
    let is_type =
        space.starts_with(|c: char| c.is_ascii_uppercase()) && space.chars().all(char::is_alphabetic);
    is_type.then_some(space)
}

pub fn ldbc_ends(names: &[String]) -> Option<[usize; 2]> {
    const TYPES: [&str; 8] =
        ["Person", "Forum", "Post", "Comment", "Tag", "TagClass", "Company", "University"];
    // Without the dot, only the benchmark's own types tell these names from any others.
    let is_end =
        |name: &str| ldbc_space(name).is_some_and(|space| name.contains('.') || TYPES.contains(&space));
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

/// Whether a row is the header `0,1,...` that pandas writes for columns without names.
pub fn is_pandas_header(row: &[String]) -> bool {
    let names = if row[0].is_empty() { &row[1..] } else { row };
    names.len() > 1 && names.iter().enumerate().all(|(column, name)| *name == column.to_string())
}

/// R's `write.table` quotes a name before each row, and has no heading for it.
pub fn has_row_names(header: &str, below: &[&str], width: usize, body: &Evidence) -> bool {
    let names: HashSet<&str> = body.column(0).collect();
    [header].iter().chain(below).all(|line| line.trim_start().starts_with('"'))
        && !body.rows.is_empty()
        && names.len() == body.rows.len()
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

/// Heeds KONECT's first line and SNAP's comments. Returns whether they call the graph undirected.
pub fn heed_comments(sample: &Sample, options: &ReadOptions, builder: &mut Builder) -> bool {
    let konect = sample.comments.first().filter(|line| line.text.trim_start().starts_with('%'));
    match konect.and_then(|line| line.comment().split([' ', '\t', ',', ';']).find(|word| !word.is_empty())) {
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
