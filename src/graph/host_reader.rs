//! Holds one frontier's edges from a host's store, in the shape that the search reads.

use super::store::{ClassLabels, Edges, Store, Tag};
use super::{Class, Classes, Direction, EdgeColumns, EdgeRequest, HostStore};
use crate::error::{Error, Result};
use crate::limits;
use crate::support::{Buf, IndexTable, Meter, Pace, Span, TryClone, hash_id, sort_by_key};

/// The most vertices in one request.
const REQUEST_VERTICES: usize = 4096;

/// Vertex and edge keys are the host's ids.
pub(crate) struct HostReader {
    classes: Classes,
    lists: [List; 2],
}

impl TryClone for HostReader {
    /// The lists are filled anew for each level, so a copy's start empty.
    fn try_clone(&self) -> Result<Self> {
        Ok(Self { classes: self.classes.try_clone()?, ..Self::new(self.lists[0].ids.meter()) })
    }
}

/// The edges fetched in one direction.
struct List {
    vertices: Buf<u64>,
    slots: IndexTable,
    /// Each vertex's stretch of `neighbours` and `tags`.
    spans: Buf<Span>,
    /// The stretches as they came, with their vertex's slot.
    pieces: Buf<(u32, Span)>,
    neighbours: Buf<u64>,
    tags: Buf<Tag>,
    ids: Buf<u64>,
    costs: Buf<u64>,
}

impl HostReader {
    pub fn new(meter: &Meter) -> Self {
        Self { classes: Classes::new(meter), lists: [List::new(meter), List::new(meter)] }
    }

    /// Replaces one direction's edges with those that `wanted` asks for, of `vertices`.
    pub fn fetch(&mut self, host: &dyn HostStore, wanted: &EdgeRequest<'_>, pace: &mut Pace) -> Result<()> {
        let list = &mut self.lists[wanted.direction as usize];
        list.reset(wanted.vertices, pace)?;
        let mut sink = EdgeSink { list, classes: &mut self.classes, pace, wanted, failure: None };
        for vertices in wanted.vertices.chunks(REQUEST_VERTICES) {
            sink.pace.meter().poll()?;
            let outcome = host.edges(&EdgeRequest { vertices, ..*wanted }, &mut sink);
            // The sink's own failure comes first: the host may have ignored it, or only passed it on.
            sink.failure.take().map_or(outcome.map_err(|error| error.blame("edges")), Err)?;
        }
        sink.list.group(sink.pace)
    }
}

impl List {
    fn new(meter: &Meter) -> Self {
        Self {
            vertices: Buf::new(meter),
            slots: IndexTable::new(meter),
            spans: Buf::new(meter),
            pieces: Buf::new(meter),
            neighbours: Buf::new(meter),
            tags: Buf::new(meter),
            ids: Buf::new(meter),
            costs: Buf::new(meter),
        }
    }

    fn reset(&mut self, vertices: &[u64], pace: &mut Pace) -> Result<()> {
        self.vertices.assign(vertices)?;
        self.slots = IndexTable::new(pace.meter());
        self.slots.reserve(vertices.len())?;
        for (slot, &vertex) in vertices.iter().enumerate() {
            pace.spend(1)?;
            self.slots.insert(hash_id(vertex), slot as u32)?;
        }
        self.spans.clear();
        self.spans.lengthen(vertices.len(), Span::default())?;
        self.pieces.clear();
        self.neighbours.clear();
        self.tags.clear();
        self.ids.clear();
        self.costs.clear();
        Ok(())
    }

    #[inline]
    fn slot_of(&self, vertex: u64) -> Option<u32> {
        self.slots.find(hash_id(vertex), |slot| self.vertices[slot] == vertex)
    }

    /// Fills in `spans`, moving edges only if some vertex's came scattered.
    fn group(&mut self, pace: &mut Pace) -> Result<()> {
        let mut scattered = false;
        for &(slot, piece) in self.pieces.iter() {
            pace.spend(1)?;
            scattered |= !std::mem::replace(&mut self.spans[slot as usize], piece).is_empty();
        }
        if !scattered {
            return Ok(());
        }
        sort_by_key(&mut self.pieces, |&(slot, _)| slot.into(), pace)?;
        let mut neighbours = Buf::with_capacity(pace.meter(), self.tags.len())?;
        let mut tags = Buf::with_capacity(pace.meter(), self.tags.len())?;
        for pieces in self.pieces.chunk_by(|left, right| left.0 == right.0) {
            let start = tags.len();
            for (_, piece) in pieces {
                pace.spend(piece.range().len())?;
                neighbours.extend_from_slice(&self.neighbours[piece.range()])?;
                tags.extend_from_slice(&self.tags[piece.range()])?;
            }
            self.spans[pieces[0].0 as usize] = Span::new(start, tags.len());
        }
        (self.neighbours, self.tags) = (neighbours, tags);
        Ok(())
    }
}

impl ClassLabels for HostReader {
    fn labels<'a>(&'a self, class: &'a Class) -> &'a [u32] {
        self.classes.labels(class)
    }
}

impl Store for HostReader {
    type Key = u64;

    #[inline]
    fn edges(&self, vertex: u64, direction: Direction) -> Edges<'_, u64> {
        let list = &self.lists[direction as usize];
        let range = list.slot_of(vertex).map_or(0..0, |slot| list.spans[slot as usize].range());
        Edges { first: range.start, neighbours: &list.neighbours[range], runs: &[] }
    }

    #[inline]
    fn tag(&self, direction: Direction, position: usize) -> Tag {
        self.lists[direction as usize].tags[position]
    }

    #[inline]
    fn cost(&self, direction: Direction, _: usize, tag: Tag) -> u64 {
        self.lists[direction as usize].costs[tag.edge as usize]
    }

    #[inline]
    fn edge_key(&self, direction: Direction, tag: Tag) -> u64 {
        self.lists[direction as usize].ids[tag.edge as usize]
    }
}

/// Receives the edges that answer an [`EdgeRequest`].
pub struct EdgeSink<'a> {
    list: &'a mut List,
    classes: &'a mut Classes,
    pace: &'a mut Pace,
    wanted: &'a EdgeRequest<'a>,
    failure: Option<Error>,
}

impl EdgeSink<'_> {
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

    fn append(&mut self, edges: &EdgeColumns<'_>) -> Result<()> {
        let count = edges.checked_len()?;
        let Some(ids) = edges.ids.or((count == 0).then_some(&[])) else {
            return Err(Error::invalid("edges from a host's store need their ids", []));
        };
        limits::RECORDS.check(self.list.ids.len() + count)?;
        for start in (0..count).step_by(Pace::STRIDE) {
            let range = start..count.min(start + Pace::STRIDE);
            self.pace.spend(range.len() + 1)?;
            let (near, far) = self.wanted.direction.orient(edges.sources, edges.targets);
            self.add_pieces(&near[range.clone()], &ids[range.clone()])?;
            self.add_tags(edges, range.clone())?;
            let list = &mut *self.list;
            list.neighbours.extend_from_slice(&far[range.clone()])?;
            list.ids.extend_from_slice(&ids[range.clone()])?;
            match edges.costs {
                _ if !self.wanted.costs => {}
                Some(costs) => list.costs.extend_from_slice(&costs[range])?,
                None => list.costs.lengthen(list.ids.len(), 1)?,
            }
        }
        Ok(())
    }

    fn add_pieces(&mut self, near: &[u64], ids: &[u64]) -> Result<()> {
        let list = &mut *self.list;
        let mut at = 0;
        for same in near.chunk_by(|left, right| left == right) {
            let Some(slot) = list.slot_of(same[0]) else {
                let template =
                    "the store handed over edge {} as an edge of vertex {}, which was not asked for";
                return Err(Error::invalid(template, [ids[at], same[0]]));
            };
            let piece = Span::new(list.ids.len() + at, list.ids.len() + at + same.len());
            match list.pieces.last_mut() {
                Some((last, span)) if *last == slot => span.end = piece.end,
                _ => list.pieces.push((slot, piece))?,
            }
            at += same.len();
        }
        Ok(())
    }

    fn add_tags(&mut self, edges: &EdgeColumns<'_>, range: std::ops::Range<usize>) -> Result<()> {
        let tags = &mut self.list.tags;
        let numbers = tags.len() as u32..(tags.len() + range.len()) as u32;
        if edges.label_offsets.is_none() && Classes::are_classes(&edges.labels[range.clone()]) {
            return tags
                .extend(edges.labels[range].iter().zip(numbers).map(|(&class, edge)| Tag { class, edge }));
        }
        range.zip(numbers).try_for_each(|(at, edge)| {
            tags.push(Tag { class: self.classes.class_of(edges.labels_of(at))?.0, edge })
        })
    }
}

impl std::fmt::Debug for EdgeSink<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("EdgeSink").finish_non_exhaustive()
    }
}
