//! The interface that a host's own storage implements.

mod cache;
mod list;
mod sink;
mod stored;

pub(crate) use cache::HostCache;
pub use sink::EdgeSink;

use super::Direction;
use crate::error::{Error, Result};
use crate::support::{Buf, Meter, Poller};

/// A graph that the search reads in place; see [`Db::from_host`](crate::Db::from_host).
///
/// Methods run on the thread that is calling into [`Walks`](crate::Walks), and only during that
/// call. They fail with [`Error::callback`]. The graph must not change while an enumerator lives:
/// a store that contradicts itself gets a wrong answer or an error, never a crash or a hang.
pub trait HostStore: Send + Sync {
    /// The host's number for the label `name`, or `None` if no edge or vertex carries it.
    fn find_label(&self, name: &str) -> Result<Option<u32>>;

    /// Hands `sink` the edges that `request` asks for, in any order and any number of pieces.
    /// Both directions must give an edge the same id. An undirected edge is given both ways round.
    fn edges(&self, request: &EdgeRequest<'_>, sink: &mut EdgeSink<'_>) -> Result<()>;

    /// Whether [`Self::edges`] serves [`Direction::Backward`]. If not, searches run one way.
    fn has_incoming(&self) -> bool {
        true
    }

    /// Whether `vertex` exists. By default every id does.
    fn has_vertex(&self, _vertex: u64) -> Result<bool> {
        Ok(true)
    }

    /// Hands `sink` every vertex. Only queries from all vertices to all vertices need it.
    fn list_vertices(&self, _sink: &mut VertexSink) -> Result<()> {
        Err(Error::unsupported(VertexSink::UNSUPPORTED))
    }

    /// Says which of `labels` each of the distinct `vertices` carries. `carries` starts all false:
    /// set `carries[i * labels.len() + j]` if `vertices[i]` has `labels[j]`. The numbers come from
    /// [`Self::find_label`]. Only vertex tests need it.
    fn vertex_labels(&self, _vertices: &[u64], _labels: &[u32], _carries: &mut [bool]) -> Result<()> {
        Err(no_vertex_labels())
    }

    /// Roughly how many edges [`Self::edges`] would hand over for `request`. It steers a search
    /// from both ends away from hubs, and never changes an answer. By default, one for each vertex.
    fn estimate(&self, request: &EdgeRequest<'_>) -> Result<u64> {
        Ok(request.vertices.len() as u64)
    }
}

pub(crate) fn no_vertex_labels() -> Error {
    Error::unsupported("the query tests a vertex's labels, which this store does not give")
}

/// The edges that a search wants.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct EdgeRequest<'a> {
    /// Distinct vertices, in no order.
    pub vertices: &'a [u64],
    /// Forward: the edges that leave these vertices. Backward: those that enter them.
    pub direction: Direction,
    /// The labels that matter, in rising order. An edge's other labels may be left off.
    pub labels: &'a [u32],
    /// Whether edges with none of `labels` are wanted too. If not, they may be left out.
    pub all_edges: bool,
    /// Whether costs are wanted.
    pub costs: bool,
}

/// Receives a store's vertices.
pub struct VertexSink {
    ids: Buf<u64>,
    poller: Poller,
    failure: Option<Error>,
}

impl VertexSink {
    pub(crate) const UNSUPPORTED: &str = "a query from all vertices to all vertices needs the list of vertices, which this store does not give";

    pub(super) fn new(meter: &Meter) -> Self {
        Self { ids: Buf::new(meter), poller: Poller::new(meter), failure: None }
    }

    /// Takes `vertices`; repeats do no harm. After a failure the query fails, so stop early.
    pub fn add(&mut self, vertices: &[u64]) -> Result<()> {
        let outcome = self.poller.spend(vertices.len()).and_then(|()| self.ids.extend_from_slice(vertices));
        outcome.map_err(|error| self.fail(error))
    }

    pub(crate) fn fail(&mut self, error: Error) -> Error {
        self.failure.get_or_insert(error).clone()
    }

    /// The sink's own failure comes first: the host may have ignored it, or only passed it on.
    pub(super) fn finish(self, outcome: Result<()>) -> Result<Buf<u64>> {
        self.failure.map_or(outcome, Err).map(|()| self.ids)
    }
}

impl std::fmt::Debug for VertexSink {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("VertexSink").finish_non_exhaustive()
    }
}
