//! A Graphviz drawing. Nodes are numbered, so names appear only inside labels.

use std::collections::BTreeSet;
use std::io::Write;

use dsw::{Edge, Item};

use super::text::sorted;
use crate::messages::Failure;
use crate::search::Search;

/// Graphviz cannot scan more than 16 KiB of a string at a stretch.
const STRETCH_CHARS: usize = 2000;

/// Draws `edges`, their ends and `vertices`, with the end points that the user named shaded.
pub(super) fn write(
    search: &Search,
    mut vertices: BTreeSet<u64>,
    edges: &BTreeSet<u64>,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let (graph, marked) = (&search.graph, search.ends.concat());
    let edges = edges.iter().map(|&edge| graph.edge(edge)).collect::<Result<Vec<_>, _>>()?;
    writeln!(out, "digraph walks {{")?;
    writeln!(out, "  rankdir=LR;")?;
    writeln!(out, "  node [fontname=\"Helvetica\"];")?;
    writeln!(out, "  edge [fontname=\"Helvetica\", fontsize=11];")?;
    vertices.extend(edges.iter().flat_map(|edge| [edge.source, edge.target]));
    for vertex in vertices {
        let shade = if marked.contains(&vertex) { ", style=filled, fillcolor=lightblue" } else { "" };
        writeln!(out, "  v{vertex} [label=\"{}\"{shade}];", escape(&graph.name(Item::Vertex, vertex)))?;
    }
    for Edge { id, source, target, undirected, cost, labels, .. } in edges {
        let mut caption = graph.name(Item::Edge, id).into_owned();
        let labels = sorted(labels);
        if !labels.is_empty() {
            caption += &format!(": {}", labels.join(", "));
        }
        if search.is_cheapest {
            caption += &format!(" ({})", graph.format_cost(cost));
        }
        let arrow = if undirected { ", dir=none" } else { "" };
        writeln!(out, "  v{source} -> v{target} [label=\"{}\"{arrow}];", escape(&caption))?;
    }
    Ok(writeln!(out, "}}")?)
}

/// Graphviz reads both backslash escapes and HTML entities in a label.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for (index, c) in text.replace("\r\n", "\n").chars().enumerate() {
        if index > 0 && index.is_multiple_of(STRETCH_CHARS) {
            escaped.push_str("\" + \"");
        }
        match c {
            '"' | '\\' => escaped.extend(['\\', c]),
            '\n' | '\r' => escaped.push_str("\\n"),
            '&' => escaped.push_str("&amp;"),
            // SVG cannot hold these, so they are spelled out.
            _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => {
                escaped.extend(std::iter::once('\\').chain(c.escape_default()))
            }
            _ => escaped.push(c),
        }
    }
    escaped
}
