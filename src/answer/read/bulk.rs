//! Writes many walks of one pair to a batch.
//!
//! The walks that share their first edges from the root form a *block*. Where two blocks in a row
//! come to the same node, the second is a copy of the first with a few edges changed.

use std::ops::Range;

use super::cursor::Cursor;
use crate::answer::dag::{AnswerGraph, NodeId};
use crate::graph::Direction;
use crate::support::Output;

/// A block spans the last so many places at which a walk branches.
const BRANCHES: usize = 5;

/// The edges and the offsets of a batch, and how far they are filled.
pub(crate) struct Rows<'a, 'b> {
    pub edges: &'a mut Output<'b, u64>,
    pub offsets: &'a mut Output<'b, usize>,
    pub count: usize,
    pub end: usize,
}

impl Cursor {
    /// Advances in place, and writes walks until there are `most` rows. There is room for them.
    /// `has_one_length` says that all the pair's walks are equally long.
    pub fn write_walks(
        &mut self,
        graph: &AnswerGraph,
        heading: Direction,
        has_one_length: bool,
        rows: &mut Rows<'_, '_>,
        most: usize,
    ) {
        // The depth at which blocks start.
        let mut cut = 0;
        // The node and the first row of the block in hand, unless it began before this call.
        let mut block: Option<(NodeId, usize)> = None;
        while let Some(shared) = self.next_shares().filter(|_| rows.count < most) {
            self.advance_in_place(&graph.arcs);
            if has_one_length && self.frame_count() > BRANCHES && self.depth_of_branch(BRANCHES) > cut {
                (cut, block) = (self.depth_of_branch(BRANCHES), None);
            }
            if shared < cut {
                let before = block.replace((self.node_at(cut), rows.count));
                let size = before
                    .filter(|&(node, _)| node == self.node_at(cut))
                    .map_or(0, |(_, first)| rows.count - first);
                if size > 2 && rows.count + size <= most {
                    let length = self.depth();
                    rows.repeat(
                        size,
                        self.walk(),
                        heading.orient(length - cut..length - shared, shared..cut).0,
                    );
                    self.skip_below(graph, cut);
                    continue;
                }
            }
            rows.edges.copy(rows.end, self.walk());
            (rows.count, rows.end) = (rows.count + 1, rows.end + self.depth());
            rows.offsets.set(rows.count, rows.end);
        }
    }
}

impl Rows<'_, '_> {
    /// Repeats the last `size` rows, with the `changed` edges of `walk` in each.
    #[inline]
    fn repeat(&mut self, size: usize, walk: &[u64], changed: Range<usize>) {
        let (start, length) = (self.end, walk.len());
        self.edges.copy_within(start - size * length..start, start);
        self.edges.set_columns(start..start + size * length, walk, changed);
        self.offsets.fill(self.count + 1, (1..size + 1).map(|row| start + row * length));
        (self.count, self.end) = (self.count + size, start + size * length);
    }
}
