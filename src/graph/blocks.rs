//! The edges of a stored graph: several blocks, each with its own rows.

use super::Direction;
use super::rows::{Entry, Rows};
use crate::error::Result;
use crate::limits;
use crate::support::{Buf, Meter, Poller, sort_by_key};

/// How the rows of a block list its edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BlockKind {
    /// The edges are directed.
    Directed,
    /// The edges are undirected, and each is listed once, at either end.
    Undirected,
    /// The edges are undirected, and each is listed at both ends, as in a symmetric matrix. A loop
    /// is listed once.
    Symmetric,
}

#[derive(Clone, Copy)]
pub(super) struct Block<'a> {
    pub kind: BlockKind,
    pub forward: Rows<'a>,
    /// The number of positions in the blocks before it.
    start: usize,
}

#[derive(Default)]
pub(super) struct Blocks<'a> {
    blocks: Buf<Block<'a>>,
    /// What a search in each direction reads.
    rows: [Buf<Rows<'a>>; 2],
    lacks_incoming: bool,
}

impl<'a> Blocks<'a> {
    /// An undirected block needs `backward` rows, without its loops; a symmetric one has none.
    pub fn add(&mut self, kind: BlockKind, forward: Rows<'a>, backward: Option<Rows<'a>>) -> Result<()> {
        let start = self.blocks.last().map_or(0, |last| last.start + last.forward.neighbours.len());
        limits::EDGES.check(start + forward.neighbours.len())?;
        self.blocks.push(Block { kind, forward, start })?;
        let [outgoing, incoming] = &mut self.rows;
        if kind == BlockKind::Directed {
            self.lacks_incoming |= backward.is_none();
            outgoing.push(forward)?;
            return incoming.extend(backward.into_iter());
        }
        for rows in [outgoing, incoming] {
            rows.push(forward)?;
            rows.extend(backward.into_iter())?;
        }
        Ok(())
    }

    #[inline]
    pub fn rows(&self, direction: Direction) -> &[Rows<'a>] {
        &self.rows[direction as usize]
    }

    #[inline]
    pub fn has_incoming(&self) -> bool {
        !self.lacks_incoming
    }

    #[inline]
    pub fn has_undirected(&self) -> bool {
        self.blocks.iter().any(|block| block.kind != BlockKind::Directed)
    }

    /// Each edge once, block by block.
    pub fn edges(&self) -> impl Iterator<Item = (&Block<'a>, Entry)> {
        self.blocks.iter().flat_map(|block| {
            let once = |entry: &Entry| block.kind != BlockKind::Symmetric || entry.vertex <= entry.neighbour;
            block.forward.entries().filter(once).map(move |entry| (block, entry))
        })
    }

    /// The block of a position that is counted on through all blocks, and the position within it.
    pub fn locate(&self, position: u32) -> Option<(&Block<'a>, usize)> {
        let after = self.blocks.partition_point(|block| block.start <= position as usize);
        let block = &self.blocks[after.checked_sub(1)?];
        Some((block, position as usize - block.start))
    }

    pub fn edge_id(&self, position: u32) -> u64 {
        self.locate(position).map_or(0, |(block, position)| block.forward.edge_id(position))
    }

    /// The position of each edge, counted on through the blocks, in the order of their ids.
    pub fn sort_by_id(&self) -> Result<Buf<u32>> {
        const UNSET: u32 = u32::MAX;
        let meter = Meter::default();
        let edges = || {
            self.edges().map(|(block, Entry { position, .. })| {
                (block.forward.edge_id(position), (block.start + position) as u32)
            })
        };
        let (count, least, most) = edges()
            .fold((0, u64::MAX, 0), |(count, least, most), (id, _)| (count + 1, least.min(id), most.max(id)));
        if most.checked_sub(least).is_some_and(|range| range == count as u64 - 1) {
            // Consecutive ids say where they go. A place stays unset only if an id is repeated.
            let mut positions = Buf::filled(&meter, count, UNSET)?;
            edges().for_each(|(id, position)| positions[(id - least) as usize] = position);
            if !positions.contains(&UNSET) {
                return Ok(positions);
            }
        }
        let mut sorted = Buf::with_capacity(&meter, count)?;
        edges().try_for_each(|edge| sorted.push(edge))?;
        sort_by_key(&mut sorted, |&(id, _)| id, &mut Poller::default())?;
        let mut positions = Buf::default();
        positions.extend(sorted.iter().map(|&(_, position)| position))?;
        Ok(positions)
    }
}
