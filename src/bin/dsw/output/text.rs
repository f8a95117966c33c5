//! A walk a line, for people: `Alix -[e1:h]-> Cassie <-[e3:s]- Dan`.

use std::borrow::Cow;
use std::collections::hash_map::{Entry, HashMap};

use dsw::{Item, Labels, Multiplicity};
use foldhash::fast::RandomState;

use super::Walk;
use crate::graph::Graph;
use crate::messages::Failure;
use crate::search::Search;

/// Quotes a name that could break the line, drive the terminal or pass for part of an arrow.
pub fn readable(name: &str) -> Cow<'_, str> {
    let is_special = |c: char| c.is_control() || matches!(c, '"' | '[' | ']' | '\u{2028}' | '\u{2029}');
    if name.contains(is_special) || name != name.trim() { format!("{name:?}").into() } else { name.into() }
}

/// The steps that were last written, by edge. Walks share most of theirs, and an edge takes a search to find.
#[derive(Default)]
pub(super) struct Steps(HashMap<[u64; 2], String, RandomState>);

impl Steps {
    const MOST: usize = 4096;

    /// The edge's arrow and the vertex that it leads to.
    fn text(&mut self, graph: &Graph, id: u64, to: u64) -> Result<&str, Failure> {
        if self.0.len() == Self::MOST {
            self.0.clear();
        }
        let place = match self.0.entry([id, to]) {
            Entry::Occupied(known) => return Ok(known.into_mut()),
            Entry::Vacant(place) => place,
        };
        let edge = graph.edge(id)?;
        let (tail, head) = match edge.target == to {
            _ if edge.undirected => (" -[", "]- "),
            true => (" -[", "]-> "),
            false => (" <-[", "]- "),
        };
        let mut text = String::with_capacity(64) + tail + &readable(&graph.name(Item::Edge, id));
        for (index, label) in sorted(edge.labels).into_iter().enumerate() {
            text = text + if index == 0 { ":" } else { "|" } + &readable(label);
        }
        Ok(place.insert(text + head + &readable(&graph.name(Item::Vertex, to))))
    }
}

pub(super) fn sorted(labels: Labels<'_>) -> Vec<&str> {
    let mut names: Vec<&str> = labels.names().collect();
    names.sort_unstable();
    names
}

pub(super) fn write(
    search: &Search,
    walk: &Walk,
    steps: &mut Steps,
    out: &mut Vec<u8>,
) -> Result<(), Failure> {
    let mut put = |text: &str| out.extend_from_slice(text.as_bytes());
    put(&readable(&search.graph.name(Item::Vertex, walk.pair.source)));
    for (&edge, &to) in walk.edges.iter().zip(&walk.vertices[1..]) {
        put(steps.text(&search.graph, edge, to)?);
    }
    let cost = walk.cost(search).map(|cost| format!("cost {cost}"));
    let multiplicity = walk.multiplicity.map(|multiplicity| match multiplicity {
        Multiplicity::Exact(runs) => format!("multiplicity {runs}"),
        Multiplicity::Saturated => format!("multiplicity over {}", u64::MAX),
    });
    let figures: Vec<String> = cost.into_iter().chain(multiplicity).collect();
    if !figures.is_empty() {
        put(&format!("  ({})", figures.join(", ")));
    }
    put("\n");
    Ok(())
}
