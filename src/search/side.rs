//! One side of a search: the nodes that it has reached from one vertex, and their distances.
//!
//! A *level* is all the nodes at one distance. A node is *settled* once its distance is final, and
//! a side settles whole levels, nearest first. The latest level is the *frontier*.

use super::free_edges::FreeEdges;
use super::product::Node;
use super::queue::Queue;
use super::table::{Entry, Keeps, Table};
use super::visitor::STRETCH;
use crate::error::Result;
use crate::graph::{Direction, Vertex};
use crate::query::{BLOCK_STATES, Program, States};
use crate::support::{Buf, Meter, NONE, try_clone};

/// A side's records for one block of states. No edge leads from one layer to another.
pub(super) struct Layer {
    pub block: u32,
    pub table: Table,
    /// What has been reached, in order. The older entries may have been dropped.
    pub entries: Buf<Entry>,
    pub is_complete: bool,
    /// Where the frontier starts and ends in `entries`. The next level follows it.
    pub frontier: (usize, usize),
}

try_clone!(Layer { block, table, entries, is_complete, frontier });

impl Layer {
    pub fn new(meter: &Meter) -> Self {
        Self {
            block: 0,
            table: Table::new(meter),
            entries: Buf::new(meter),
            is_complete: true,
            frontier: (0, 0),
        }
    }

    /// Forgets what it has reached, and gets ready for `width` states a vertex.
    #[inline]
    pub fn reset(&mut self, block: u32, width: u32, keeps: Keeps, vertex_count: usize) -> Result<()> {
        self.table.clear(self.is_complete.then_some(&self.entries))?;
        self.table.prepare(width, keeps, vertex_count);
        self.entries.clear();
        (self.block, self.is_complete, self.frontier) = (block, true, (0, 0));
        Ok(())
    }

    /// Lists an entry for clearing the table, unless there are too many for that to help.
    #[inline(always)]
    pub fn list(&mut self, entry: Entry) -> Result<()> {
        if self.is_complete {
            self.entries.push(entry)?;
            self.is_complete = self.table.is_worth_listing(self.entries.len());
        }
        Ok(())
    }

    #[inline]
    pub fn frontier(&self) -> &[Entry] {
        &self.entries[self.frontier.0..self.frontier.1]
    }

    /// The entries of the level that is being built.
    #[inline]
    pub fn next_level(&self) -> &[Entry] {
        &self.entries[self.frontier.1..]
    }

    /// Drops the entries before `start`, once they are too many to help with clearing the table.
    #[inline]
    pub fn drop_entries_before(&mut self, start: usize) {
        if start > self.entries.len() / 2 && !self.table.is_worth_listing(start) {
            self.entries.copy_within(start.., 0);
            self.entries.truncate(self.entries.len() - start);
            (self.is_complete, self.frontier) =
                (false, (self.frontier.0.saturating_sub(start), self.frontier.1.saturating_sub(start)));
        }
    }
}

/// A level of a breadth-first search in a one-block program.
#[derive(Clone, Copy)]
pub(super) struct Level {
    /// Where it is in the layer's entries.
    pub start: usize,
    pub end: usize,
    /// What reading its rows took.
    pub work: u64,
}

pub(crate) struct Side {
    pub heading: Direction,
    /// Where it started.
    pub root: Vertex,
    pub(super) keeps: Keeps,
    width: u32,
    /// The first is for the block of the seeds. The others are made as they are needed.
    pub(super) layers: Buf<Layer>,
    /// By block: an index into `layers`.
    layer_of: Buf<u32>,
    /// The layers that have a frontier, and those that have a next level.
    pub(super) active: Buf<u32>,
    pub(super) growing: Buf<u32>,
    /// The distance of the frontier. `None` before the first level is settled.
    pub(super) radius: Option<u64>,
    /// By length, the levels that have been expanded.
    pub(super) levels: Buf<Level>,
    /// What expanding the frontier would take, once it has been estimated.
    pub(super) frontier_work: Option<u64>,
    /// What it has taken so far.
    pub(super) work: u64,
    /// With costs: how many nodes it has expanded.
    pub(super) expanded: usize,
    /// With costs: the nodes whose cost is known but not settled, and those settled since the
    /// driver last cleared the list.
    pub(super) queue: Queue<(Vertex, States)>,
    pub(super) settled: Buf<(Vertex, States)>,
    /// Room for the weights of one stretch of edges.
    pub(super) weights: [u64; STRETCH],
    /// The edges of cost zero that it has taken, and that are no detour.
    pub(super) free_edges: FreeEdges,
    /// Whether it has left out a node whose cost does not fit in 64 bits.
    pub has_overflowed: bool,
    /// Whether the sides met while it was building a level, which is then neither settled nor undone.
    pub(super) is_half_grown: bool,
}

try_clone!(Side {
    heading,
    root,
    keeps,
    width,
    layers,
    layer_of,
    active,
    growing,
    radius,
    levels,
    frontier_work,
    work,
    expanded,
    queue,
    settled,
    weights,
    free_edges,
    has_overflowed,
    is_half_grown
});

impl Side {
    pub(super) fn new(meter: &Meter) -> Self {
        Self {
            heading: Direction::Forward,
            root: Vertex(0),
            keeps: Keeps::Nothing,
            width: 1,
            layers: Buf::new(meter),
            layer_of: Buf::new(meter),
            active: Buf::new(meter),
            growing: Buf::new(meter),
            radius: None,
            levels: Buf::new(meter),
            frontier_work: None,
            work: 0,
            expanded: 0,
            queue: Queue::new(meter),
            settled: Buf::new(meter),
            weights: [0; STRETCH],
            free_edges: FreeEdges::new(meter),
            has_overflowed: false,
            is_half_grown: false,
        }
    }

    /// Forgets the last search, but keeps the first layer's memory.
    #[inline]
    pub(super) fn reset(
        &mut self,
        program: &Program,
        heading: Direction,
        root: Vertex,
        keeps: Keeps,
        vertex_count: usize,
    ) -> Result<()> {
        (self.heading, self.root, self.keeps, self.width) = (heading, root, keeps, program.width());
        (self.radius, self.frontier_work, self.work, self.expanded) = (None, None, 0, 0);
        (self.has_overflowed, self.is_half_grown) = (false, false);
        self.free_edges.clear();
        self.active.clear();
        self.growing.clear();
        self.levels.clear();
        self.settled.clear();
        if keeps == Keeps::Costs {
            self.queue.clear();
        }
        self.layer_of.clear();
        self.layers.truncate(1);
        let block = program.seeds[heading as usize].block;
        match self.layers.first_mut() {
            Some(first) => first.reset(block, self.width, keeps, vertex_count),
            None => self.add_layer(block, vertex_count).map(drop),
        }
    }

    #[inline(always)]
    pub(super) fn layer_index(&self, block: u32) -> Option<usize> {
        if self.layers.first()?.block == block {
            return Some(0);
        }
        self.layer_of.get(block as usize).filter(|&&index| index != NONE).map(|&index| index as usize)
    }

    /// The table for `block`, if the side has reached any of its states.
    #[inline(always)]
    pub(super) fn table(&self, block: u32) -> Option<&Table> {
        self.layer_index(block).map(|index| &self.layers[index].table)
    }

    /// The index of the layer for `block`, which is made if need be and covers `vertex_count` vertices.
    #[inline(always)]
    pub(super) fn claim_layer(
        &mut self,
        program: &Program,
        block: u32,
        vertex_count: usize,
    ) -> Result<usize> {
        let index = match self.layer_index(block) {
            Some(index) => index,
            None => self.add_layer(block, vertex_count)?,
        };
        self.layers[index].table.cover(vertex_count, program.blocks.len() == 1)?;
        Ok(index)
    }

    #[inline(never)]
    fn add_layer(&mut self, block: u32, vertex_count: usize) -> Result<usize> {
        let mut layer = Layer::new(self.layers.meter());
        layer.reset(block, self.width, self.keeps, vertex_count)?;
        let index = self.layers.push_indexed(layer)?;
        if index > 0 {
            self.layer_of.lengthen(block as usize + 1, NONE)?;
            self.layer_of[block as usize] = index;
        }
        Ok(index as usize)
    }

    #[inline]
    pub fn has_free_edges(&self) -> bool {
        self.free_edges.exist
    }

    /// The distance of the latest level.
    #[inline]
    pub fn radius(&self) -> u64 {
        self.radius.unwrap_or(0)
    }

    /// Those of `states` that have been reached at `vertex`.
    #[inline]
    pub fn reached(&self, vertex: Vertex, states: States) -> u32 {
        self.table(states.block).map_or(0, |table| table.states(vertex) & states.mask)
    }

    /// The least distance so far of any of `states` at `vertex`. It is 0 if the side keeps none.
    #[inline]
    pub fn distance(&self, vertex: Vertex, states: States) -> Option<u64> {
        self.table(states.block)?.least(vertex, states.mask)
    }

    /// The least distance of any of `states` at `vertex`, if it is final.
    #[inline]
    pub fn settled_distance(&self, vertex: Vertex, states: States) -> Option<u64> {
        self.distance(vertex, states).filter(|&distance| Some(distance) <= self.radius)
    }

    /// The distance of `node`, if it is final.
    #[inline(always)]
    pub fn node_distance(&self, node: Node) -> Option<u64> {
        let distance =
            self.table(node.state / BLOCK_STATES)?.distance(node.vertex, node.state % BLOCK_STATES);
        distance.filter(|&distance| Some(distance) <= self.radius)
    }

    /// The frontier of a breadth-first search.
    #[inline]
    pub(super) fn frontier(&self) -> impl Iterator<Item = (Vertex, States)> {
        self.active.iter().map(|&index| &self.layers[index as usize]).flat_map(|layer| {
            layer
                .frontier()
                .iter()
                .map(|entry| (entry.vertex, States { block: layer.block, mask: entry.mask }))
        })
    }

    /// All that it has settled, if it keeps distances and has only been driven to cover a bound.
    pub(super) fn all_settled(&self) -> impl Iterator<Item = (Vertex, States)> {
        let layers = if self.keeps == Keeps::Costs { &[] } else { &self.layers[..] };
        let levels = layers.iter().flat_map(|layer| {
            layer.entries.iter().map(|entry| (entry.vertex, States { block: layer.block, mask: entry.mask }))
        });
        levels.chain(self.settled.iter().copied())
    }

    /// How many items [`Self::all_settled`] has.
    pub(super) fn settled_count(&self) -> usize {
        let layers = if self.keeps == Keeps::Costs { &[] } else { &self.layers[..] };
        layers.iter().map(|layer| layer.entries.len()).sum::<usize>() + self.settled.len()
    }

    #[inline]
    pub(super) fn frontier_len(&self) -> usize {
        self.active.iter().map(|&index| self.layers[index as usize].frontier().len()).sum()
    }
}
