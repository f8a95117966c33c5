//! Databases. A graph in memory is a set of borrowed columns, which the built-in store, a mapped
//! file or a host's arrays may own. Any other storage is read through a host's callbacks.

mod blocks;
mod classes;
mod column;
mod columns;
mod costs;
mod lookup;
mod memory;
mod names;
mod rows;
mod sections;
mod slots;
mod stored;
mod vertices;

mod built;
mod file;
mod view;

mod host;

pub use blocks::BlockKind;
pub use built::DbBuilder;
pub(crate) use classes::{Class, Classes};
pub use columns::EdgeColumns;
pub(crate) use costs::scale_costs;
pub use costs::{scale_cost, scale_decimal};
pub use host::{EdgeRequest, EdgeSink, HostStore, VertexSink};
pub(crate) use host::{HostCache, no_vertex_labels};
pub use lookup::{Edge, Labels};
pub use names::Item;
pub(crate) use rows::{HUB_DEGREE, Integers, Rows};
pub(crate) use stored::Stored;
pub(crate) use vertices::Vertex;
pub use view::{Array, Values, View};

use crate::error::{Error, Result};
use crate::support::{Buf, Meter, Poller, Shared, share};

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
    Stored(Shared<Stored>),
    Host(Shared<Box<dyn HostStore>>),
}

impl Db {
    /// A database that reads `store` in place. Nothing is copied up front.
    pub fn from_host(store: Box<dyn HostStore>) -> Result<Self> {
        Ok(Self(Backend::Host(share(store)?)))
    }

    /// What looking up a label or a vertex counts for, between two polls.
    pub(crate) fn lookup_work(&self) -> usize {
        if matches!(self.0, Backend::Host(_)) { Poller::CALLBACK } else { 4 }
    }

    pub(crate) fn find_label(&self, name: &str) -> Result<Option<u32>> {
        match &self.0 {
            Backend::Stored(store) => Ok(store.find_label(name)),
            Backend::Host(store) => store.find_label(name).map_err(|error| error.blame("find_label")),
        }
    }

    pub(crate) fn check_vertex(&self, id: u64) -> Result<()> {
        self.has_vertex(id)?.then_some(()).ok_or(Error::UnknownVertex { vertex: id })
    }

    pub(crate) fn serves(&self, direction: Direction) -> bool {
        match &self.0 {
            Backend::Stored(store) => direction == Direction::Forward || store.has_incoming(),
            Backend::Host(store) => direction == Direction::Forward || store.has_incoming(),
        }
    }

    /// Every vertex id, in no order.
    pub(crate) fn list_vertices(&self, meter: &Meter) -> Result<Buf<u64>> {
        let mut sink = VertexSink::new(meter);
        let outcome = match &self.0 {
            Backend::Stored(_) => self.vertices()?.try_for_each(|id| sink.add(&[id])),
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
