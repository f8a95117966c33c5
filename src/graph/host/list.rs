//! The edges that have been fetched from a host in one direction.

use crate::error::Result;
use crate::graph::{Class, Rows, Vertex};
use crate::support::{Buf, Filter, Meter, NONE, Numbering, Poller, hash_id, sort_by_key, try_clone};

/// As the start of a row: it has not been asked for.
const UNFETCHED: u32 = NONE;
/// As the start of a row: the current fetch asks for it.
const WANTED: u32 = NONE - 1;
/// How many neighbours are numbered at a time. Their slots are all asked of memory first.
const PIECE: usize = 256;

pub(crate) struct List {
    /// By vertex: its row. One that has not been fetched ends at 0, so it reads as empty.
    starts: Buf<u32>,
    ends: Buf<u32>,
    wanted: Buf<Vertex>,
    /// By position: the vertex whose row it is in, and then the edge's own columns.
    pub(super) owners: Buf<Vertex>,
    neighbours: Buf<u32>,
    pub(super) classes: Buf<Class>,
    pub(super) ids: Buf<u64>,
    pub(super) costs: Buf<u64>,
    /// The ids of the neighbours at the last so many positions, until they are numbered.
    pub(super) unnumbered: Buf<u64>,
    /// How many positions belong to finished rows.
    closed: usize,
    /// Linked lists of the positions that have the same neighbour: the head for each vertex, and
    /// the next for each position. They stand in for the rows of the opposite direction.
    heads: Buf<u32>,
    next: Buf<u32>,
}

try_clone!(List {
    starts,
    ends,
    wanted,
    owners,
    neighbours,
    classes,
    ids,
    costs,
    unnumbered,
    closed,
    heads,
    next
});

impl List {
    pub(super) fn new(meter: &Meter) -> Self {
        Self {
            starts: Buf::new(meter),
            ends: Buf::new(meter),
            wanted: Buf::new(meter),
            owners: Buf::new(meter),
            neighbours: Buf::new(meter),
            classes: Buf::new(meter),
            ids: Buf::new(meter),
            costs: Buf::new(meter),
            unnumbered: Buf::new(meter),
            closed: 0,
            heads: Buf::new(meter),
            next: Buf::new(meter),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.owners.len()
    }

    #[inline]
    pub fn rows(&self) -> Rows<'_> {
        Rows::scattered(&self.starts, &self.ends, &self.neighbours, &self.classes, &self.ids, &self.costs)
    }

    #[inline]
    pub fn has_row(&self, vertex: Vertex) -> bool {
        self.starts.get(vertex.0 as usize).is_some_and(|&start| start != UNFETCHED)
    }

    /// Says whether the row is neither here nor wanted already. All vertices are below `vertex_count`.
    #[inline]
    pub(super) fn mark_wanted(&mut self, vertex: Vertex, vertex_count: usize) -> Result<bool> {
        if self.has_row(vertex) {
            return Ok(false);
        }
        let index = vertex.0 as usize;
        self.starts.lengthen(vertex_count, UNFETCHED)?;
        self.ends.lengthen(vertex_count, 0)?;
        self.starts[index] = WANTED;
        self.wanted.push(vertex).map(|()| true)
    }

    #[inline]
    pub(super) fn is_wanted(&self, vertex: Vertex) -> bool {
        self.starts.get(vertex.0 as usize) == Some(&WANTED)
    }

    /// Makes rows of the edges that the fetch brought. They move only if some vertex's came scattered.
    pub(super) fn close_rows(&mut self, poller: &mut Poller) -> Result<()> {
        if !self.bound_rows(poller)? {
            self.sort_by_owner(poller)?;
            self.wanted.iter().for_each(|vertex| self.starts[vertex.0 as usize] = WANTED);
            self.bound_rows(poller)?;
        }
        while let Some(vertex) = self.wanted.pop() {
            if self.is_wanted(vertex) {
                self.starts[vertex.0 as usize] = 0;
            }
        }
        self.closed = self.len();
        Ok(())
    }

    /// Sets each new row's start and end, and says whether every row was in one piece.
    fn bound_rows(&mut self, poller: &mut Poller) -> Result<bool> {
        let mut start = self.closed;
        for row in self.owners[start..].chunk_by(|left, right| left == right) {
            poller.spend(1 + row.len() / 8)?;
            if !self.is_wanted(row[0]) {
                return Ok(false);
            }
            let index = row[0].0 as usize;
            (self.starts[index], self.ends[index]) = (start as u32, (start + row.len()) as u32);
            start += row.len();
        }
        Ok(true)
    }

    fn sort_by_owner(&mut self, poller: &mut Poller) -> Result<()> {
        let mut order = Buf::new(poller.meter());
        order.extend(
            (self.closed..self.len())
                .map(|position| (self.owners[position], (position - self.closed) as u32)),
        )?;
        sort_by_key(&mut order, |(owner, _)| owner.0.into(), poller)?;
        permute_tail(&mut self.owners, &order, poller)?;
        permute_tail(&mut self.unnumbered, &order, poller)?;
        permute_tail(&mut self.classes, &order, poller)?;
        permute_tail(&mut self.ids, &order, poller)?;
        if self.costs.is_empty() { Ok(()) } else { permute_tail(&mut self.costs, &order, poller) }
    }

    /// Gives every neighbour its index, which may be a new one.
    pub(super) fn number_neighbours(&mut self, vertices: &mut Numbering, poller: &mut Poller) -> Result<()> {
        let start = self.len() - self.unnumbered.len();
        self.neighbours.truncate(start);
        self.neighbours.reserve(self.unnumbered.len())?;
        if self.next.len() > start {
            self.heads.clear();
            self.next.clear();
        }
        for ids in self.unnumbered.chunks(PIECE) {
            poller.spend(ids.len())?;
            vertices.reserve(ids.len())?;
            ids.iter().for_each(|&id| vertices.prefetch(id));
            ids.iter().try_for_each(|&id| self.neighbours.push(vertices.number(id)?.0))?;
        }
        self.unnumbered.clear();
        Ok(())
    }

    /// Fills in the neighbours that have an index already, and `NONE` for the others. `known` has
    /// the [`filter_key`] of each vertex.
    pub(super) fn find_neighbours(
        &mut self,
        vertices: &Numbering,
        known: Filter<'_>,
        poller: &mut Poller,
    ) -> Result<()> {
        let start = self.neighbours.len();
        self.neighbours.lengthen(start + self.unnumbered.len(), NONE)?;
        for (ids, found) in
            self.unnumbered.chunks(Poller::STRIDE).zip(self.neighbours[start..].chunks_mut(Poller::STRIDE))
        {
            poller.spend(ids.len())?;
            for (&id, neighbour) in ids.iter().zip(found) {
                if known.may_contain(filter_key(id)) {
                    std::hint::cold_path();
                    *neighbour = vertices.find(id).unwrap_or(NONE);
                }
            }
        }
        Ok(())
    }

    pub(super) fn index_neighbours(&mut self, vertex_count: usize, poller: &mut Poller) -> Result<()> {
        if self.next.len() == self.len() {
            return Ok(());
        }
        self.heads.lengthen(vertex_count, NONE)?;
        self.next.reserve(self.len() - self.next.len())?;
        for chunk in self.neighbours[self.next.len()..].chunks(Poller::STRIDE) {
            poller.spend(chunk.len())?;
            let numbered = chunk.iter().zip(self.next.len() as u32..(self.next.len() + chunk.len()) as u32);
            let heads = &mut *self.heads;
            self.next.extend(numbered.map(|(&vertex, position)| {
                heads.get_mut(vertex as usize).map_or(NONE, |head| std::mem::replace(head, position))
            }))?;
        }
        Ok(())
    }

    /// The indexed positions whose neighbour is `vertex`, each with the vertex whose row it is in.
    #[inline]
    pub fn arriving_at(&self, vertex: Vertex) -> impl Iterator<Item = (usize, Vertex)> {
        let valid = |position: Option<&u32>| position.filter(|&&at| at != NONE).map(|&at| at as usize);
        std::iter::successors(valid(self.heads.get(vertex.0 as usize)), move |&at| valid(self.next.get(at)))
            .map(|position| (position, self.owners[position]))
    }
}

#[inline(always)]
pub(super) fn filter_key(id: u64) -> u32 {
    (hash_id(id) >> 32) as u32
}

/// Puts the last items of `column` in the given `order`, which counts from the first of them.
fn permute_tail<T: Copy>(column: &mut Buf<T>, order: &[(Vertex, u32)], poller: &mut Poller) -> Result<()> {
    let (mut moved, start) = (Buf::with_capacity(poller.meter(), order.len())?, column.len() - order.len());
    for chunk in order.chunks(Poller::STRIDE) {
        poller.spend(chunk.len())?;
        moved.extend(chunk.iter().map(|&(_, position)| column[start + position as usize]))?;
    }
    column.truncate(start);
    column.extend_from_slice(&moved)
}
