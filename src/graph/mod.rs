//! Databases: the built-in compact store, and a host's own storage read in place.

mod adjacency;
mod builder;
mod classes;
mod columns;
mod compact;
mod costs;
mod host;
mod host_reader;
mod packed;
mod store;
mod vertices;

pub use builder::DbBuilder;
pub(crate) use classes::Classes;
pub use columns::EdgeColumns;
pub(crate) use compact::Compact;
pub use costs::scale_cost;
pub(crate) use costs::scale_costs;
pub(crate) use host::no_vertex_labels;
pub use host::{EdgeRequest, HostStore, VertexSink};
pub use host_reader::EdgeSink;
pub(crate) use host_reader::HostReader;
pub(crate) use store::{Edges, Store, Tag};

use crate::error::{Error, Result};
use crate::support::{Buf, Meter, Pace, Shared, share};

/// Which way an edge is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Direction {
    /// From its source to its target: a vertex's outgoing edges.
    Forward,
    /// From its target to its source: a vertex's incoming edges.
    Backward,
}

impl Direction {
    pub(crate) const BOTH: [Self; 2] = [Self::Forward, Self::Backward];

    #[inline]
    pub(crate) fn opposite(self) -> Self {
        self.seen_from(Self::Backward)
    }

    /// This direction, to a search that runs the way of `heading`.
    #[inline]
    pub(crate) fn seen_from(self, heading: Self) -> Self {
        if self == heading { Self::Forward } else { Self::Backward }
    }

    /// Swaps the two when backward.
    #[inline]
    pub(crate) fn orient<T>(self, first: T, second: T) -> (T, T) {
        match self {
            Self::Forward => (first, second),
            Self::Backward => (second, first),
        }
    }
}

/// An immutable graph. Clones are cheap, and any number of threads may query it.
#[derive(Clone)]
pub struct Db(pub(crate) Backend);

#[derive(Clone)]
pub(crate) enum Backend {
    Compact(Shared<Compact>),
    Host(Shared<Box<dyn HostStore>>),
}

impl Db {
    /// A database that reads `store` in place. Nothing is copied up front.
    pub fn from_host(store: Box<dyn HostStore>) -> Result<Self> {
        Ok(Self(Backend::Host(share(store)?)))
    }

    /// What looking up a label or a vertex counts for, between two polls.
    pub(crate) fn lookup_work(&self) -> usize {
        if matches!(self.0, Backend::Host(_)) { Pace::CALLBACK } else { 4 }
    }

    pub(crate) fn find_label(&self, name: &str) -> Result<Option<u32>> {
        match &self.0 {
            Backend::Compact(store) => Ok(store.labels.find(name.as_bytes())),
            Backend::Host(store) => store.find_label(name).map_err(|error| error.blame("find_label")),
        }
    }

    pub(crate) fn check_vertex(&self, id: u64) -> Result<()> {
        let known = match &self.0 {
            Backend::Compact(_) => self.vertex_key(id).is_some(),
            Backend::Host(store) => store.has_vertex(id).map_err(|error| error.blame("has_vertex"))?,
        };
        known.then_some(()).ok_or(Error::UnknownVertex { vertex: id })
    }

    /// What the search calls the vertex with this id.
    pub(crate) fn vertex_key(&self, id: u64) -> Option<u64> {
        match &self.0 {
            Backend::Compact(store) => store.vertices.index_of(id).map(u64::from),
            Backend::Host(_) => Some(id),
        }
    }

    #[inline]
    pub(crate) fn vertex_id(&self, key: u64) -> u64 {
        match &self.0 {
            Backend::Compact(store) => store.vertices.id_of(key as u32),
            Backend::Host(_) => key,
        }
    }

    #[inline]
    pub(crate) fn edge_id(&self, key: u64) -> u64 {
        match &self.0 {
            Backend::Compact(store) => store.edge_ids.get(key as usize),
            Backend::Host(_) => key,
        }
    }

    /// A bound on the vertex keys, where they are dense.
    pub(crate) fn key_count(&self) -> Option<usize> {
        match &self.0 {
            Backend::Compact(store) => Some(store.vertices.index_count()),
            Backend::Host(_) => None,
        }
    }

    pub(crate) fn serves(&self, direction: Direction) -> bool {
        match &self.0 {
            Backend::Compact(_) => true,
            Backend::Host(store) => direction == Direction::Forward || store.has_incoming(),
        }
    }

    /// Every vertex id, in no order.
    pub(crate) fn list_vertices(&self, meter: &Meter) -> Result<Buf<u64>> {
        let mut sink = VertexSink::new(meter);
        let outcome = match &self.0 {
            Backend::Compact(store) => store.vertices.ids().try_for_each(|id| sink.add(&[id])),
            Backend::Host(store) => {
                store.list_vertices(&mut sink).map_err(|error| error.blame("list_vertices"))
            }
        };
        sink.finish(outcome)
    }
}

impl std::fmt::Debug for Db {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Db").finish_non_exhaustive()
    }
}
