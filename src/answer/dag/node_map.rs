//! Numbers the nodes of the product that trimming meets, and keeps the answer graph's node for each.

use super::graph::NodeId;
use crate::error::Result;
use crate::graph::Vertex;
use crate::query::{BLOCK_STATES, Program};
use crate::search::{Node, contradiction};
use crate::support::{Buf, Meter, NONE, Numbering, try_clone};

/// A key holds a node's block, then its vertex, then its state within the block. A walk mostly
/// stays in one block, so its nodes lie close together in a direct table.
pub(super) struct NodeMap {
    numbers: Numbering,
    ids: Buf<u32>,
    /// Where the vertex starts in a key, and where the block does.
    vertex_shift: u32,
    block_shift: u32,
}

try_clone!(NodeMap { numbers, ids, vertex_shift, block_shift });

impl NodeMap {
    pub fn new(meter: &Meter) -> Self {
        Self { numbers: Numbering::new(meter), ids: Buf::new(meter), vertex_shift: 0, block_shift: 0 }
    }

    /// `vertex_count` is a bound on the vertices, if there is one.
    #[inline]
    pub fn clear(&mut self, program: &Program, vertex_count: Option<usize>) {
        self.numbers.clear();
        self.ids.clear();
        self.vertex_shift = program.width().trailing_zeros();
        self.block_shift =
            self.vertex_shift + vertex_count.map_or(u32::BITS, |count| usize::BITS - count.leading_zeros());
    }

    #[inline(always)]
    fn key(&self, Node { vertex, state }: Node) -> u64 {
        u64::from(state / BLOCK_STATES) << self.block_shift
            | u64::from(vertex.0) << self.vertex_shift
            | u64::from(state % BLOCK_STATES)
    }

    #[inline]
    pub fn node(&self, number: usize) -> Option<Node> {
        let key = *self.numbers.keys().get(number)?;
        let below = |shift: u32| key & ((1 << shift) - 1);
        Some(Node {
            vertex: Vertex((below(self.block_shift) >> self.vertex_shift) as u32),
            state: (key >> self.block_shift) as u32 * BLOCK_STATES + below(self.vertex_shift) as u32,
        })
    }

    #[inline]
    pub fn contains(&self, node: Node) -> bool {
        self.numbers.find(self.key(node)).is_some()
    }

    #[inline]
    pub fn number(&mut self, node: Node) -> Result<usize> {
        // Only a damaged file has a vertex past the bound. Its key would be another node's.
        if u64::from(node.vertex.0) << self.vertex_shift >> self.block_shift != 0 {
            return Err(contradiction());
        }
        let (number, is_new) = self.numbers.number(self.key(node))?;
        if is_new {
            self.ids.push(NONE)?;
        }
        Ok(number as usize)
    }

    #[inline]
    pub fn id(&self, number: usize) -> Option<NodeId> {
        Some(NodeId(self.ids[number])).filter(|id| id.0 != NONE)
    }

    #[inline]
    pub fn set_id(&mut self, number: usize, id: NodeId) {
        self.ids[number] = id.0;
    }
}
