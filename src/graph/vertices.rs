//! The caller's vertex ids, and the 32-bit indices that stand for them.

use super::column::Column;
use super::{Class, slots};

/// The index of a vertex in a stored graph. Indices rise with ids.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Vertex(pub u32);

/// How an id is turned into its index.
#[derive(Clone, Copy)]
pub(super) enum Numbering<'a> {
    /// The index is the id less `base`. Where ids have gaps, `present` is 1 for each vertex.
    Dense { base: u64, present: Option<Column<'a>> },
    /// A hash table finds it.
    Sparse { slots: &'a [u32] },
}

#[derive(Clone, Copy)]
pub(super) struct Vertices<'a> {
    /// The id of each index.
    pub ids: Column<'a>,
    pub numbering: Numbering<'a>,
    /// The lowest index in use: 1 in a one-based view, whose indices are its ids, and otherwise 0.
    pub first: u32,
    /// How many vertices there are, gaps apart.
    pub count: u64,
    /// The class of each index from `first` on.
    pub classes: Column<'a>,
}

impl Vertices<'_> {
    #[inline]
    pub fn find(&self, id: u64) -> Option<Vertex> {
        let index = match self.numbering {
            Numbering::Dense { base, .. } => id.checked_sub(base)?,
            Numbering::Sparse { slots } => self.find_hashed(slots, id)? as u64,
        };
        Some(Vertex(index.try_into().ok()?)).filter(|&vertex| self.contains(vertex))
    }

    #[inline(never)]
    fn find_hashed(&self, slots: &[u32], id: u64) -> Option<usize> {
        slots::find(slots, slots::hash_integer(id), |index| self.ids.get(index) == id)
    }

    #[inline]
    pub fn contains(&self, vertex: Vertex) -> bool {
        let index = vertex.0 as usize;
        let is_gap = match &self.numbering {
            Numbering::Dense { present: Some(present), .. } => present.get(index) == 0,
            _ => false,
        };
        vertex.0 >= self.first && index < self.ids.len() && !is_gap
    }

    #[inline]
    pub fn class(&self, vertex: Vertex) -> Class {
        Class(self.classes.get(vertex.0.wrapping_sub(self.first) as usize) as u32)
    }

    pub fn iter(&self) -> impl Iterator<Item = Vertex> {
        (0..self.ids.len() as u32).map(Vertex).filter(|&vertex| self.contains(vertex))
    }
}
