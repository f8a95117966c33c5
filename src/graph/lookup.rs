//! What a database tells about itself: counts, names, and single vertices and edges.

use std::fmt;

use super::blocks::{Block, BlockKind};
use super::column::search_ids;
use super::rows::Entry;
use super::stored::EdgeCount;
use super::{Backend, Class, Db, Item, Stored};
use crate::error::{Error, Result};

/// An edge of a [`Db`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Edge<'a> {
    /// Its id.
    pub id: u64,
    /// The vertex that it leaves. Of an undirected edge, the end with the lower id.
    pub source: u64,
    /// The vertex that it enters.
    pub target: u64,
    /// Whether a step may take it either way.
    pub undirected: bool,
    /// Its cost.
    pub cost: u64,
    /// The labels that it carries.
    pub labels: Labels<'a>,
}

/// The labels of one edge or vertex.
#[derive(Clone, Copy)]
pub struct Labels<'a> {
    stored: &'a Stored,
    class: Class,
}

impl<'a> Labels<'a> {
    /// The database's numbers for them, rising. [`Db::name`] gives each one's name.
    pub fn numbers(&self) -> &[u32] {
        self.stored.labels(&self.class)
    }

    /// Their names, in the order of their numbers.
    pub fn names(self) -> impl Iterator<Item = &'a str> {
        let names = self.stored.names(Item::Label);
        (0..self.numbers().len()).filter_map(move |index| names.name(self.numbers()[index].into()))
    }
}

impl fmt::Debug for Labels<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_set().entries(self.names()).finish()
    }
}

/// These serve built, opened and viewed databases. Over a [`HostStore`](crate::HostStore) they
/// fail with [`Error::Unsupported`] or find nothing, unless they say otherwise.
impl Db {
    /// How many vertices, edges or labels there are. A view counts its edges at each call.
    pub fn count(&self, item: Item) -> Result<u64> {
        let stored = self.stored()?;
        Ok(match item {
            Item::Vertex => stored.contents().vertices.count,
            Item::Edge => match stored.contents().edge_count {
                EdgeCount::Exactly(count) => count as u64,
                EdgeCount::AtMost(_) => stored.contents().blocks.edges().count() as u64,
            },
            Item::Label => stored.names(item).ids.len() as u64,
        })
    }

    /// The name of a vertex, edge or label.
    ///
    /// Labels are numbered in turn from 0, or from 1 in a one-based view. A built or opened
    /// database numbers them in the order of their names, which need not be the order that the
    /// builder gave out.
    pub fn name(&self, item: Item, id: u64) -> Option<&str> {
        self.stored().ok()?.names(item).name(id)
    }

    /// The id of the vertex or edge, or the number of the label, that has this name.
    pub fn find(&self, item: Item, name: &str) -> Option<u64> {
        self.stored().ok()?.names(item).find(name)
    }

    /// Whether the vertex exists. A host's store is asked.
    pub fn has_vertex(&self, vertex: u64) -> Result<bool> {
        match &self.0 {
            Backend::Stored(stored) => Ok(stored.vertex(vertex).is_some()),
            Backend::Host(store) => store.has_vertex(vertex).map_err(|error| error.blame("has_vertex")),
        }
    }

    /// The id of every vertex, rising.
    pub fn vertices(&self) -> Result<impl Iterator<Item = u64>> {
        let stored = self.stored()?;
        Ok(stored.contents().vertices.iter().map(|vertex| stored.vertex_id(vertex)))
    }

    /// The labels of a vertex, or [`Error::UnknownVertex`].
    pub fn vertex_labels(&self, vertex: u64) -> Result<Labels<'_>> {
        let stored = self.stored()?;
        let index = stored.vertex(vertex).ok_or(Error::UnknownVertex { vertex })?;
        Ok(Labels { stored, class: stored.vertex_class(index) })
    }

    /// The edge with this id, in logarithmic time.
    ///
    /// At the first call, a built or viewed database makes an index of four bytes an edge, in
    /// linear time. A saved graph holds that index already.
    pub fn edge(&self, edge: u64) -> Result<Option<Edge<'_>>> {
        let stored = self.stored()?;
        let positions = stored.positions_by_id()?;
        let id_at = |rank| positions.get(rank).map_or(0, |&at| stored.contents().blocks.edge_id(at));
        Ok(search_ids(positions.len(), edge, id_at).and_then(|rank| stored.edge_at(positions[rank])))
    }

    /// Every edge once, in the order in which they are stored.
    pub fn edges(&self) -> Result<impl Iterator<Item = Edge<'_>>> {
        let stored = self.stored()?;
        Ok(stored.contents().blocks.edges().map(|(block, entry)| stored.edge(block, entry)))
    }

    /// The decimal places of the costs: at 2, a cost of 150 stands for 1.5.
    pub fn cost_decimals(&self) -> u32 {
        self.stored().map_or(0, |stored| stored.contents().cost_decimals)
    }

    /// The bytes given to [`DbBuilder::set_metadata`](crate::DbBuilder::set_metadata).
    pub fn metadata(&self) -> &[u8] {
        self.stored().map_or(&[], |stored| stored.contents().metadata)
    }

    pub(crate) fn stored(&self) -> Result<&Stored> {
        match &self.0 {
            Backend::Stored(stored) => Ok(stored),
            Backend::Host(_) => Err(Error::unsupported(
                "this needs a built, opened or viewed database, and not a store behind callbacks",
            )),
        }
    }
}

impl Stored {
    /// The edge at a position that is counted on through the blocks.
    pub(super) fn edge_at(&self, position: u32) -> Option<Edge<'_>> {
        let (block, position) = self.contents().blocks.locate(position)?;
        Some(self.edge(block, block.forward.entry(position)))
    }

    #[inline]
    fn edge(&self, block: &Block<'_>, Entry { vertex, neighbour, position }: Entry) -> Edge<'_> {
        let (rows, undirected) = (&block.forward, block.kind != BlockKind::Directed);
        let (source, target) =
            if undirected && neighbour < vertex { (neighbour, vertex) } else { (vertex, neighbour) };
        Edge {
            id: rows.edge_id(position),
            source: self.vertex_id(source),
            target: self.vertex_id(target),
            undirected,
            cost: rows.cost(position),
            labels: Labels { stored: self, class: rows.class(position) },
        }
    }
}
