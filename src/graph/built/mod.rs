//! The built-in store: a builder collects a graph, and then sorts it into owned columns.

mod adjacency;
mod edges;
mod labels;
mod names;
mod packed;
mod vertices;

use std::iter::{once, repeat_n};

pub(super) use adjacency::{Entries, RowBuilder};
pub(super) use labels::{label_names, list_sets};
pub(super) use packed::Packed;

use self::edges::Edges;
use self::labels::Renumbering;
use self::names::NameList;
use self::vertices::{Indices, Numbered};
use super::column::Column;
use super::sections::{RowSections, Sections, VertexSections};
use super::stored::Saveable;
use super::{Backend, Db, EdgeColumns, Item, Stored};
use crate::error::{Error, Result};
use crate::limits;
use crate::support::{Buf, Interner};

/// Builds a [`Db`]. Vertex and edge ids are the caller's own: any 64-bit values, in any order.
#[derive(Default)]
pub struct DbBuilder {
    labels: Interner<u8>,
    edges: Edges,
    lone_vertices: Packed,
    /// `labelled_vertices[i]` carries `vertex_labels[i]`.
    labelled_vertices: Packed,
    vertex_labels: Buf<u32>,
    vertex_names: NameList,
    edge_names: NameList,
    cost_decimals: u32,
    metadata: Buf<u8>,
}

impl DbBuilder {
    /// An empty builder.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of the label `name`, for edges and vertices alike. New names are numbered from 0.
    pub fn label(&mut self, name: &str) -> Result<u32> {
        self.labels.intern(name.as_bytes())
    }

    /// Adds a vertex, if it is new. The ends of an edge need no adding.
    pub fn add_vertex(&mut self, vertex: u64) -> Result<()> {
        self.lone_vertices.extend(once(vertex))
    }

    /// Gives a vertex `labels`, which come from [`Self::label`], and adds it if it is new. Calls
    /// for one vertex add up.
    pub fn add_vertex_labels(&mut self, vertex: u64, labels: &[u32]) -> Result<()> {
        let known = self.labels.len() as u32;
        if let Some(&label) = labels.iter().find(|&&label| label >= known) {
            return Err(Error::invalid(
                "vertex {} has label {}, which is out of range: the builder has {} labels",
                [vertex, label.into(), known.into()],
            ));
        }
        if labels.is_empty() {
            return self.add_vertex(vertex);
        }
        self.vertex_labels.reserve(labels.len())?;
        self.labelled_vertices.extend(repeat_n(vertex, labels.len()))?;
        self.vertex_labels.extend_from_slice(labels)
    }

    /// Adds an edge of cost 1 that carries `labels`, which come from [`Self::label`].
    pub fn add_edge(&mut self, edge: u64, source: u64, target: u64, labels: &[u32]) -> Result<()> {
        self.add_edges(
            &EdgeColumns::new(&[source], &[target], labels).ids(&[edge]).label_offsets(&[0, labels.len()]),
        )
    }

    /// Adds all of `edges` or, on failure, none.
    pub fn add_edges(&mut self, edges: &EdgeColumns<'_>) -> Result<()> {
        self.edges.add(edges, false, self.labels.len() as u32)
    }

    /// As [`Self::add_edges`], for edges that every step may take either way. Each has one id.
    pub fn add_undirected_edges(&mut self, edges: &EdgeColumns<'_>) -> Result<()> {
        self.edges.add(edges, true, self.labels.len() as u32)
    }

    /// Names some vertices or edges: `ids[i]` gets `text[offsets[i]..offsets[i + 1]]`. Without
    /// `ids`, each id is the number of such names given before it.
    ///
    /// Naming a vertex adds it, and a later name for an id replaces the earlier one.
    /// [`Self::finish`] fails if two vertices or two edges share a name, or if a named edge does
    /// not exist.
    pub fn set_names(
        &mut self,
        item: Item,
        ids: Option<&[u64]>,
        text: &str,
        offsets: &[usize],
    ) -> Result<()> {
        self.set_names_from_bytes(item, ids, text.as_bytes(), offsets)
    }

    /// As [`Self::set_names`]. Only the bytes between the offsets need be UTF-8.
    pub(crate) fn set_names_from_bytes(
        &mut self,
        item: Item,
        ids: Option<&[u64]>,
        text: &[u8],
        offsets: &[usize],
    ) -> Result<()> {
        match item {
            Item::Vertex => self.vertex_names.add(ids, text, offsets),
            Item::Edge => self.edge_names.add(ids, text, offsets),
            Item::Label => Err(Error::invalid("a label gets its name when it gets its number", [])),
        }
    }

    /// Records the decimal places of the costs, for [`Db::cost_decimals`]. No cost changes.
    pub fn set_cost_decimals(&mut self, decimals: u32) -> Result<()> {
        limits::RECORDED_DECIMALS.check(decimals as usize)?;
        self.cost_decimals = decimals;
        Ok(())
    }

    /// Records bytes of the caller's own, for [`Db::metadata`]. They are saved with the graph.
    pub fn set_metadata(&mut self, bytes: &[u8]) -> Result<()> {
        let mut metadata = Buf::default();
        metadata.assign(bytes)?;
        self.metadata = metadata;
        Ok(())
    }

    /// Builds the database in linear time, apart from sorting the labels' names. On success the
    /// builder is empty again, labels and all.
    pub fn finish(&mut self) -> Result<Db> {
        let stored = Stored::new(|memory| {
            let sections = memory.keep(self.sections()?)?;
            // A file has its edges in the order of their ids.
            let in_order = sections.edge_ids.column().rises();
            sections.map(Packed::column).contents(if in_order {
                Saveable::Sections(sections)
            } else {
                Saveable::AfterCopy
            })
        })?;
        *self = Self::default();
        Ok(Db(Backend::Stored(stored)))
    }

    fn sections(&self) -> Result<Sections<Packed>> {
        let edges = &self.edges;
        if let Some(edge) = self.edge_names.ids.column().iter().find(|&edge| !edges.contains(edge)) {
            return Err(Error::invalid("edge {} has a name, but was never added", [edge]));
        }
        let Numbered { sections: vertices, count, indices: [sources, targets, labelled, ..] } =
            vertices::number([
                &edges.sources,
                &edges.targets,
                &self.labelled_vertices,
                &self.lone_vertices,
                &self.vertex_names.ids,
            ])?;
        let vertex_count = vertices.ids.len();
        let (mut renumbering, label_names) = Renumbering::new(&self.labels)?;
        let edge_classes = renumbering.edge_classes(edges.classes.column(), &edges.sets)?;
        let classes = renumbering.vertex_classes(vertex_count, &labelled, &self.vertex_labels)?;
        let builder =
            RowBuilder { vertex_count, classes: edge_classes.column(), costs: edges.costs.column() };
        let [outgoing, incoming, undirected] = rows(builder, sources, targets, edges.undirected.column())?;
        Ok(Sections {
            vertex_count: Packed::repeat(count as u64, 1),
            cost_decimals: Packed::repeat(self.cost_decimals.into(), 1),
            metadata: Packed::bytes(&self.metadata)?,
            edge_ids: Packed::collect(edges.ids.column().iter())?,
            positions_by_id: Packed::default(),
            vertices: VertexSections { classes, ..vertices },
            sets: renumbering.finish()?,
            label_names,
            vertex_names: self.vertex_names.finish(Item::Vertex)?,
            edge_names: self.edge_names.finish(Item::Edge)?,
            outgoing,
            incoming,
            undirected,
        })
    }
}

/// The outgoing and incoming rows of the directed edges, and the rows of the undirected ones.
fn rows(
    builder: RowBuilder<'_>,
    sources: Indices<'_>,
    targets: Indices<'_>,
    undirected: Column<'_>,
) -> Result<[RowSections<Packed>; 3]> {
    let both_ways = |sources: &[u32], targets: &[u32], numbers| -> Result<_> {
        Ok([builder.build(sources, targets, numbers)?, builder.build(targets, sources, numbers)?])
    };
    if undirected.constant() == Some(0) {
        let numbers = Column::Sequence { start: 0, step: 1, len: sources.len() };
        let [outgoing, incoming] = both_ways(&sources, &targets, numbers)?;
        return Ok([outgoing, incoming, RowSections::default()]);
    }
    let undirected_count = undirected.iter().sum::<u64>() as usize;
    let mut directed = Entries::with_capacity(sources.len() - undirected_count)?;
    let mut symmetric = Entries::with_capacity(2 * undirected_count)?;
    for (edge, (&source, &target)) in sources.iter().zip(targets.iter()).enumerate() {
        if undirected.get(edge) == 0 {
            directed.push(source, target, edge)?;
            continue;
        }
        symmetric.push(source, target, edge)?;
        if source != target {
            symmetric.push(target, source, edge)?;
        }
    }
    drop((sources, targets));
    let [outgoing, incoming] = both_ways(&directed.near, &directed.far, Column::U32(&directed.edges))?;
    Ok([outgoing, incoming, builder.build(&symmetric.near, &symmetric.far, Column::U32(&symmetric.edges))?])
}

impl std::fmt::Debug for DbBuilder {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("DbBuilder").field("edges", &self.edges.ids.len()).finish_non_exhaustive()
    }
}
