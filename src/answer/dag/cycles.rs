//! Cheapest walks differ in length, and edges of cost zero may close a cycle. One depth-first pass
//! finds the longest walk from a root, or else an edge of such a cycle.
//!
//! Vertex tests may close a cycle that has no edge, which is harmless. Its nodes form a strongly
//! connected component (Tarjan, 1972), and all get the length of its first.

use super::graph::{AnswerGraph, NodeId};
use crate::error::{Error, Result};
use crate::support::{Buf, Meter, Poller, Span, try_clone};

#[derive(Clone, Copy)]
enum Extent {
    Unknown,
    /// Its component is not finished. It has this place in `open`, and is so many edges from the root.
    Open {
        place: u32,
        depth: u32,
    },
    Longest(u32),
    /// It reaches a cycle through this edge.
    Infinite(u64),
}

#[derive(Clone, Copy)]
struct Frame {
    /// The arcs that are left. The first is the one being followed.
    arcs: Span,
    place: u32,
    /// The first place in `open` that it reaches.
    lowest: u32,
    depth: u32,
    longest: u32,
}

pub(crate) struct Extents {
    of_nodes: Buf<Extent>,
    open: Buf<NodeId>,
    stack: Buf<Frame>,
}

try_clone!(Extents { of_nodes, open, stack });

impl Extents {
    pub fn new(meter: &Meter) -> Self {
        Self { of_nodes: Buf::new(meter), open: Buf::new(meter), stack: Buf::new(meter) }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.of_nodes.clear();
    }

    /// The most edges of any walk from `root`. After [`Error::Infinite`] it still serves other roots.
    pub fn longest(&mut self, graph: &AnswerGraph, root: NodeId, poller: &mut Poller) -> Result<usize> {
        self.of_nodes.lengthen(graph.nodes.len(), Extent::Unknown)?;
        let (mut next, mut depth) = (root, 0);
        loop {
            poller.spend(1)?;
            // What the arc in hand leads to: the longest walk from there, and the first open place.
            let mut reached = match self.of_nodes[next.index()] {
                Extent::Unknown => {
                    let place = self.open.push_indexed(next)?;
                    self.of_nodes[next.index()] = Extent::Open { place, depth };
                    self.stack.push(Frame {
                        arcs: graph.node(next).all_arcs(),
                        place,
                        lowest: place,
                        depth,
                        longest: 0,
                    })?;
                    None
                }
                Extent::Open { place, depth: before } if before == depth => Some((0, place)),
                Extent::Open { .. } => return Err(self.give_up(self.last_edge(graph))),
                Extent::Infinite(edge) => return Err(self.give_up(edge)),
                Extent::Longest(length) => Some((length, u32::MAX)),
            };
            loop {
                let Some(top) = self.stack.last_mut() else {
                    return Ok(reached.map_or(0, |(length, _)| length as usize));
                };
                if let Some((length, place)) = reached {
                    top.longest = top
                        .longest
                        .max(length + u32::from(graph.arcs[top.arcs.start as usize].over.is_edge()));
                    (top.lowest, top.arcs.start) = (top.lowest.min(place), top.arcs.start + 1);
                }
                if !top.arcs.is_empty() {
                    let arc = graph.arcs[top.arcs.start as usize];
                    (next, depth) = (arc.tail, top.depth + u32::from(arc.over.is_edge()));
                    break;
                }
                reached = Some(self.finish_top());
            }
        }
    }

    fn finish_top(&mut self) -> (u32, u32) {
        let Frame { place, lowest, longest, .. } = self.stack.pop().expect("a node is open");
        if lowest == place {
            self.open[place as usize..]
                .iter()
                .for_each(|id| self.of_nodes[id.index()] = Extent::Longest(longest));
            self.open.truncate(place as usize);
        }
        (longest, lowest)
    }

    /// The last edge that was followed. A cycle that has just closed has an edge, so it has this one.
    fn last_edge(&self, graph: &AnswerGraph) -> u64 {
        let mut followed = self.stack.iter().rev().map(|frame| graph.arcs[frame.arcs.start as usize]);
        followed.find(|arc| arc.over.is_edge()).map_or(0, |arc| arc.edge)
    }

    fn give_up(&mut self, edge: u64) -> Error {
        self.stack.clear();
        while let Some(id) = self.open.pop() {
            self.of_nodes[id.index()] = Extent::Infinite(edge);
        }
        Error::Infinite { edge, costs_nothing: true }
    }
}
