//! A JSON object a line. Numbers are written by hand, so that none passes through a float.

use std::io::{self, Write};

use dsw::{Item, Multiplicity};

use super::Walk;
use crate::search::Search;

pub(super) fn write(search: &Search, walk: &Walk, out: &mut impl Write) -> io::Result<()> {
    let graph = &search.graph;
    out.write_all(b"{\"source\":")?;
    serde_json::to_writer(&mut *out, &graph.name(Item::Vertex, walk.pair.source))?;
    out.write_all(b",\"target\":")?;
    serde_json::to_writer(&mut *out, &graph.name(Item::Vertex, walk.pair.target))?;
    out.write_all(b",\"edges\":")?;
    let edges: Vec<_> = walk.edges.iter().map(|&edge| graph.name(Item::Edge, edge)).collect();
    serde_json::to_writer(&mut *out, &edges)?;
    out.write_all(b",\"vertices\":")?;
    let vertices: Vec<_> = walk.vertices.iter().map(|&vertex| graph.name(Item::Vertex, vertex)).collect();
    serde_json::to_writer(&mut *out, &vertices)?;
    write!(out, ",\"length\":{}", walk.edges.len())?;
    if let Some(cost) = walk.cost(search) {
        write!(out, ",\"cost\":{cost}")?;
    }
    match walk.multiplicity {
        Some(Multiplicity::Exact(runs)) => write!(out, ",\"multiplicity\":{runs}")?,
        Some(Multiplicity::Saturated) => write!(out, ",\"multiplicity\":{},\"saturated\":true", u64::MAX)?,
        None => {}
    }
    out.write_all(b"}\n")
}
