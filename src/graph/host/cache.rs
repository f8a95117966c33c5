//! The part of a host's graph that a search has fetched, kept so that no edge is asked for twice.
//!
//! Vertices get dense indices as they are first mentioned, so the search treats them as it does a
//! stored graph's.

use super::list::List;
use super::{EdgeRequest, EdgeSink, HostStore};
use crate::error::Result;
use crate::graph::{Class, Classes, Direction, Vertex};
use crate::support::{Buf, Meter, Numbering, Poller, try_clone};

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
        if self.lists[direction as usize].mark_wanted(vertex)? {
            self.wanted.push(self.vertex_id(vertex))?;
        }
        Ok(())
    }

    /// Asks for the edges of the wanted vertices. `request` gives everything but the vertices.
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
        let mut sink = EdgeSink::new(list, &mut self.vertices, &mut self.classes, poller, request);
        for vertices in self.wanted.chunks(REQUEST_VERTICES) {
            self.wanted.meter().poll()?;
            let outcome = host.edges(&EdgeRequest { vertices, ..*request }, &mut sink);
            sink.check(outcome.map_err(|error| error.blame("edges")))?;
        }
        self.wanted.clear();
        list.close_rows(poller)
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
