//! Receives a host's edges, checks them and copies them into the cache.

use std::ops::Range;

use super::EdgeRequest;
use super::list::List;
use crate::error::{Error, Result};
use crate::graph::{Class, Classes, EdgeColumns, Vertex};
use crate::limits;
use crate::support::{Numbering, Poller};

/// Receives the edges that answer an [`EdgeRequest`].
pub struct EdgeSink<'a> {
    list: &'a mut List,
    vertices: &'a Numbering,
    classes: &'a mut Classes,
    poller: &'a mut Poller,
    request: &'a EdgeRequest<'a>,
    failure: Option<Error>,
}

impl<'a> EdgeSink<'a> {
    pub(super) fn new(
        list: &'a mut List,
        vertices: &'a Numbering,
        classes: &'a mut Classes,
        poller: &'a mut Poller,
        request: &'a EdgeRequest<'a>,
    ) -> Self {
        Self { list, vertices, classes, poller, request, failure: None }
    }

    /// Copies `edges`, which need their ids. After a failure the query fails, so stop early.
    pub fn add(&mut self, edges: &EdgeColumns<'_>) -> Result<()> {
        if let Some(failure) = &self.failure {
            return Err(failure.clone());
        }
        self.append(edges).map_err(|error| self.fail(error))
    }

    pub(crate) fn fail(&mut self, error: Error) -> Error {
        self.failure.get_or_insert(error).clone()
    }

    /// The sink's own failure comes first: the host may have ignored it, or only passed it on.
    pub(super) fn check(&mut self, outcome: Result<()>) -> Result<()> {
        self.failure.take().map_or(outcome, Err)
    }

    fn append(&mut self, edges: &EdgeColumns<'_>) -> Result<()> {
        let count = edges.checked_len()?;
        let Some(ids) = edges.ids.or((count == 0).then_some(&[])) else {
            return Err(Error::invalid("edges from a host's store need their ids", []));
        };
        limits::RECORDS.check(self.list.len() + count)?;
        let (owners, neighbours) = self.request.direction.orient(edges.sources, edges.targets);
        for start in (0..count).step_by(Poller::STRIDE) {
            let range = start..count.min(start + Poller::STRIDE);
            self.poller.spend(range.len() + 1)?;
            self.add_owners(&owners[range.clone()], &ids[range.clone()])?;
            self.add_classes(edges, range.clone())?;
            let list = &mut *self.list;
            list.unnumbered.extend_from_slice(&neighbours[range.clone()])?;
            list.ids.extend_from_slice(&ids[range.clone()])?;
            match edges.costs {
                _ if !self.request.costs => {}
                Some(costs) => list.costs.extend_from_slice(&costs[range])?,
                None => list.costs.lengthen(list.ids.len(), 1)?,
            }
        }
        Ok(())
    }

    fn add_owners(&mut self, owners: &[u64], ids: &[u64]) -> Result<()> {
        let mut at = 0;
        for same in owners.chunk_by(|left, right| left == right) {
            let Some(owner) =
                self.vertices.find(same[0]).map(Vertex).filter(|&owner| self.list.is_wanted(owner))
            else {
                let template =
                    "the store handed over edge {} as an edge of vertex {}, which was not asked for";
                return Err(Error::invalid(template, [ids[at], same[0]]));
            };
            self.list.owners.extend(std::iter::repeat_n(owner, same.len()))?;
            at += same.len();
        }
        Ok(())
    }

    fn add_classes(&mut self, edges: &EdgeColumns<'_>, mut range: Range<usize>) -> Result<()> {
        if edges.label_offsets.is_none()
            && let Some(labels) =
                edges.labels.get(range.clone()).filter(|labels| Classes::are_classes(labels))
        {
            return self.list.classes.extend(labels.iter().map(|&label| Class(label)));
        }
        range.try_for_each(|at| self.list.classes.push(self.classes.class_of(edges.labels_of(at))?))
    }
}

impl std::fmt::Debug for EdgeSink<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("EdgeSink").finish_non_exhaustive()
    }
}
