//! A graph in memory. Built, mapped and viewed graphs differ only in who owns the columns.

use std::sync::OnceLock;

use super::blocks::Blocks;
use super::built::Packed;
use super::classes::Sets;
use super::memory::{Memory, Owner};
use super::names::{Item, Names};
use super::sections::Sections;
use super::vertices::{Numbering, Vertices};
use super::{Class, Direction, Rows, Vertex};
use crate::error::Result;
use crate::support::{Buf, Pool, Shared, share};

/// What saving the graph starts from.
pub(super) enum Saveable<'a> {
    /// The file that it was opened from.
    File(&'a [u8]),
    /// Columns that are as a file has them.
    Sections(&'a Sections<Packed>),
    /// Nothing: it must be copied into the order of a file.
    AfterCopy,
}

#[derive(Clone, Copy)]
pub(super) enum EdgeCount {
    Exactly(usize),
    /// A view's edges are not counted until someone asks.
    AtMost(usize),
}

/// Everything in a graph, borrowed.
pub(super) struct Contents<'a> {
    pub vertices: Vertices<'a>,
    pub blocks: Blocks<'a>,
    pub edge_count: EdgeCount,
    /// The edges' positions in the order of their ids, if a file has them.
    pub positions_by_id: Option<&'a [u32]>,
    pub sets: Sets<'a>,
    /// For each [`Item`].
    pub names: [Names<'a>; 3],
    pub cost_decimals: u32,
    pub metadata: &'a [u8],
    pub saveable: Saveable<'a>,
}

pub(crate) struct Stored {
    /// Borrows from `_owners`, so it is dropped first, and is lent out only by [`Self::contents`].
    contents: Contents<'static>,
    positions_by_id: OnceLock<Buf<u32>>,
    /// What finished searches leave for the next ones.
    pub scratch: Pool,
    _owners: Buf<Owner>,
}

impl Stored {
    /// `lend` puts the owners of its columns in the memory that it is given.
    pub(super) fn new(lend: impl for<'a> FnOnce(&'a Memory) -> Result<Contents<'a>>) -> Result<Shared<Self>> {
        let memory = Memory::default();
        // SAFETY: the contents can borrow only what `memory` keeps or what is static. The owners
        // move into the same struct without moving what they own, and are dropped after it.
        let contents = unsafe { std::mem::transmute::<Contents<'_>, Contents<'static>>(lend(&memory)?) };
        share(Self {
            contents,
            positions_by_id: OnceLock::new(),
            scratch: Pool::default(),
            _owners: memory.into_owners(),
        })
    }

    #[inline(always)]
    pub(super) fn contents(&self) -> &Contents<'_> {
        &self.contents
    }

    /// The rows of each block.
    #[inline]
    pub fn rows(&self, direction: Direction) -> &[Rows<'_>] {
        self.contents().blocks.rows(direction)
    }

    #[inline]
    pub fn has_incoming(&self) -> bool {
        self.contents.blocks.has_incoming()
    }

    #[inline]
    pub fn has_undirected(&self) -> bool {
        self.contents.blocks.has_undirected()
    }

    /// A bound on the vertex indices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.contents.vertices.ids.len()
    }

    /// A view's figure counts deleted edges too, and symmetric ones twice.
    #[inline]
    pub fn edge_count(&self) -> usize {
        let (EdgeCount::Exactly(count) | EdgeCount::AtMost(count)) = self.contents.edge_count;
        count
    }

    #[inline]
    pub fn vertex(&self, id: u64) -> Option<Vertex> {
        self.contents.vertices.find(id)
    }

    #[inline]
    pub fn vertex_id(&self, vertex: Vertex) -> u64 {
        self.contents.vertices.ids.get(vertex.0 as usize)
    }

    /// The number to add to any index to get its id, if there is one.
    #[inline]
    pub fn id_base(&self) -> Option<u64> {
        match self.contents.vertices.numbering {
            Numbering::Dense { base, .. } => Some(base),
            Numbering::Sparse { .. } => None,
        }
    }

    /// Edges and vertices share one set of labels.
    pub fn find_label(&self, name: &str) -> Option<u32> {
        self.names(Item::Label).find(name).map(|label| label as u32)
    }

    #[inline]
    pub fn labels<'a>(&'a self, class: &'a Class) -> &'a [u32] {
        self.contents().sets.labels(class)
    }

    #[inline]
    pub fn vertex_class(&self, vertex: Vertex) -> Class {
        self.contents.vertices.class(vertex)
    }

    pub(super) fn names(&self, item: Item) -> &Names<'_> {
        &self.contents().names[item as usize]
    }

    /// The edges' positions in the order of their ids. No search needs them, so a graph that is
    /// not from a file sorts them at the first call.
    pub(super) fn positions_by_id(&self) -> Result<&[u32]> {
        let known = self.contents().positions_by_id.or(self.positions_by_id.get().map(|made| &**made));
        if let Some(positions) = known {
            return Ok(positions);
        }
        let made = self.contents.blocks.sort_by_id()?;
        Ok(self.positions_by_id.get_or_init(|| made))
    }
}
