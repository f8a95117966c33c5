//! The part of a host's graph that a search has fetched, kept so that no edge is asked for twice.
//!
//! Vertices get dense indices as they are first mentioned, so the search treats them as it does a
//! stored graph's. The last level of a two-way search has most of the edges, but needs only those
//! that lead to a known vertex. So a fetch leaves the new neighbours without an index, until the
//! search asks for them.

use super::list::{List, filter_key};
use super::{EdgeRequest, EdgeSink, HostStore};
use crate::error::Result;
use crate::graph::{Class, Classes, Direction, Vertex};
use crate::support::{BloomFilter, Buf, Meter, Numbering, Poller, try_clone};

/// The most vertices in one request.
const REQUEST_VERTICES: usize = 4096;

pub(crate) struct HostCache {
    vertices: Numbering,
    classes: Classes,
    /// By direction.
    lists: [List; 2],
    /// The label sets of the first so many vertices.
    vertex_classes: Buf<Class>,
    /// The ids of the vertices whose edges the next fetch will ask for.
    wanted: Buf<u64>,
}

try_clone!(HostCache { [lists], vertices, classes, vertex_classes, wanted });

impl HostCache {
    pub fn new(meter: &Meter) -> Self {
        Self {
            vertices: Numbering::new(meter),
            classes: Classes::new(meter),
            lists: [List::new(meter), List::new(meter)],
            vertex_classes: Buf::new(meter),
            wanted: Buf::new(meter),
        }
    }

    pub fn vertex_count(&self) -> usize {
        self.vertices.keys().len()
    }

    /// How many vertices and edges it holds.
    pub fn size(&self) -> usize {
        self.vertex_count() + self.lists.iter().map(List::len).sum::<usize>()
    }

    pub fn add_vertex(&mut self, id: u64) -> Result<Vertex> {
        Ok(Vertex(self.vertices.number(id)?.0))
    }

    pub fn find_vertex(&self, id: u64) -> Option<Vertex> {
        self.vertices.find(id).map(Vertex)
    }

    #[inline]
    pub fn vertex_id(&self, vertex: Vertex) -> u64 {
        self.vertices.keys()[vertex.0 as usize]
    }

    pub fn labels<'a>(&'a self, class: &'a Class) -> &'a [u32] {
        self.classes.labels(class)
    }

    #[inline]
    pub fn list(&self, direction: Direction) -> &List {
        &self.lists[direction as usize]
    }

    /// Adds `vertex` to the next fetch, which must be in `direction`, unless its edges are here.
    #[inline]
    pub fn want(&mut self, vertex: Vertex, direction: Direction) -> Result<()> {
        if self.lists[direction as usize].mark_wanted(vertex, self.vertices.keys().len())? {
            self.wanted.push(self.vertex_id(vertex))?;
        }
        Ok(())
    }

    /// Asks for the edges of the wanted vertices. `request` gives everything but the vertices.
    /// Their rows can be read after [`Self::number_neighbours`] or [`Self::find_neighbours`].
    pub fn fetch(
        &mut self,
        host: &dyn HostStore,
        request: &EdgeRequest<'_>,
        poller: &mut Poller,
    ) -> Result<()> {
        if self.wanted.is_empty() {
            return Ok(());
        }
        let list = &mut self.lists[request.direction as usize];
        let mut sink = EdgeSink::new(list, &self.vertices, &mut self.classes, poller, request);
        for vertices in self.wanted.chunks(REQUEST_VERTICES) {
            self.wanted.meter().poll()?;
            let outcome = host.edges(&EdgeRequest { vertices, ..*request }, &mut sink);
            sink.check(outcome.map_err(|error| error.blame("edges")))?;
        }
        self.wanted.clear();
        list.close_rows(poller)
    }

    /// How many of the edges lack their neighbour's index.
    #[inline]
    pub fn unnumbered(&self) -> usize {
        self.lists.iter().map(|list| list.unnumbered.len()).sum()
    }

    pub fn number_neighbours(&mut self, poller: &mut Poller) -> Result<()> {
        self.lists.iter_mut().try_for_each(|list| list.number_neighbours(&mut self.vertices, poller))
    }

    /// Makes the new rows right for the vertices that have an index. Any other reads as `NONE`.
    pub fn find_neighbours(&mut self, poller: &mut Poller) -> Result<()> {
        let mut known = BloomFilter::new(poller.meter());
        known.reset(self.vertex_count())?;
        for ids in self.vertices.keys().chunks(Poller::STRIDE) {
            poller.spend(ids.len())?;
            ids.iter().for_each(|&id| known.insert(filter_key(id)));
        }
        self.lists
            .iter_mut()
            .try_for_each(|list| list.find_neighbours(&self.vertices, known.filter(), poller))
    }

    /// Lets [`List::arriving_at`] find every edge fetched so far.
    pub fn index_neighbours(&mut self, poller: &mut Poller) -> Result<()> {
        let count = self.vertex_count();
        self.lists.iter_mut().try_for_each(|list| list.index_neighbours(count, poller))
    }

    /// Those of `labels` that `vertex` carries. If that is not known, it asks about every vertex
    /// that has been mentioned since it last did, which is about one frontier.
    pub fn vertex_labels(
        &mut self,
        host: &dyn HostStore,
        vertex: Vertex,
        labels: &[u32],
        poller: &mut Poller,
    ) -> Result<&[u32]> {
        if vertex.0 as usize >= self.vertex_classes.len() {
            self.fetch_vertex_labels(host, labels, poller)?;
        }
        Ok(self.classes.labels(&self.vertex_classes[vertex.0 as usize]))
    }

    fn fetch_vertex_labels(
        &mut self,
        host: &dyn HostStore,
        labels: &[u32],
        poller: &mut Poller,
    ) -> Result<()> {
        let (mut carries, mut carried) = (Buf::new(poller.meter()), Buf::new(poller.meter()));
        let per_request = (16 * REQUEST_VERTICES / labels.len().max(16)).max(1);
        for vertices in self.vertices.keys()[self.vertex_classes.len()..].chunks(per_request) {
            poller.meter().poll()?;
            carries.clear();
            carries.lengthen(vertices.len() * labels.len(), false)?;
            host.vertex_labels(vertices, labels, &mut carries)
                .map_err(|error| error.blame("vertex_labels"))?;
            for row in 0..vertices.len() {
                poller.spend(1 + labels.len())?;
                carried.clear();
                for (&label, _) in labels.iter().zip(&carries[row * labels.len()..]).filter(|(_, has)| **has)
                {
                    carried.push(label)?;
                }
                self.vertex_classes.push(self.classes.class_of(&carried)?)?;
            }
        }
        Ok(())
    }
}
