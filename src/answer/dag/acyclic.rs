//! Shows that no optimal walk of a pair repeats a vertex. They are then the optimal paths of every
//! mode, and can be read from the answer graph.

use super::graph::{AnswerGraph, NodeId};
use crate::error::Result;
use crate::support::{Buf, Meter, Numbering, Poller, try_clone};

pub(crate) struct AcyclicCheck {
    nodes: Numbering,
    vertices: Numbering,
    /// By the number of a vertex.
    distances: Buf<u64>,
}

try_clone!(AcyclicCheck { nodes, vertices, distances });

impl AcyclicCheck {
    pub fn new(meter: &Meter) -> Self {
        Self { nodes: Numbering::new(meter), vertices: Numbering::new(meter), distances: Buf::new(meter) }
    }

    /// Whether each vertex below `root` is at one distance, given each node's. If every edge has a
    /// positive weight, no walk then visits a vertex twice.
    pub fn holds(
        &mut self,
        graph: &AnswerGraph,
        distances: &[u64],
        root: NodeId,
        poller: &mut Poller,
    ) -> Result<bool> {
        self.nodes.clear();
        self.vertices.clear();
        self.distances.clear();
        self.nodes.number(root.0.into())?;
        let mut visited = 0;
        while let Some(&id) = self.nodes.keys().get(visited) {
            let node = graph.node(NodeId(id as u32));
            if node.state().is_some() {
                let (number, is_new) = self.vertices.number(node.vertex)?;
                if is_new {
                    self.distances.push(distances[id as usize])?;
                } else if self.distances[number as usize] != distances[id as usize] {
                    return Ok(false);
                }
            }
            for arc in &graph.arcs[node.all_arcs().range()] {
                poller.spend(1)?;
                self.nodes.number(arc.tail.0.into())?;
            }
            visited += 1;
        }
        Ok(true)
    }
}
