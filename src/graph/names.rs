//! The names of a stored graph's vertices, edges or labels, with look-ups both ways.

use super::column::Column;
use super::slots;
use crate::support::binary_search;

/// A kind of thing in a database that can be counted and named.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    /// A vertex, known by its id.
    Vertex,
    /// An edge, known by its id.
    Edge,
    /// A label, known by the database's number for it.
    Label,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Names<'a> {
    /// The ids that have a name, rising.
    pub ids: Column<'a>,
    pub offsets: Column<'a>,
    pub text: &'a [u8],
    /// Finds a name's index. Empty if the names rise by [`sort_key`], as `e9`, `e10` do.
    pub slots: &'a [u32],
}

pub(super) fn sort_key(name: &[u8]) -> (usize, &[u8]) {
    (name.len(), name)
}

impl<'a> Names<'a> {
    #[inline]
    pub fn at(&self, index: usize) -> &'a [u8] {
        self.offsets.span(index).and_then(|span| self.text.get(span)).unwrap_or_default()
    }

    pub fn name(&self, id: u64) -> Option<&'a str> {
        str::from_utf8(self.at(self.ids.search(id)?)).ok()
    }

    pub fn find(&self, name: &str) -> Option<u64> {
        let name = name.as_bytes();
        let index = match self.slots {
            [] => binary_search(self.ids.len(), sort_key(name), |index| sort_key(self.at(index))),
            table => slots::find(table, slots::hash_text(name), |index| self.at(index) == name),
        };
        index.map(|index| self.ids.get(index))
    }
}
