//! Reads many walks or pairs at once into flat buffers.

use std::ops::Range;

use super::buffers::{Batch, PairBatch, PairColumns};
use super::enumerator::{Demand, Enumerator, Phase, Position};
use super::pairs::{Located, PairId, locate};
use super::path::Path;
use super::session::Descending;
use super::walks::Walks;
use crate::answer::read::Rows;
use crate::error::{Error, Result};
use crate::plan::{Distances, EndPoints, Metric, Plan};
use crate::search::Hop;
use crate::support::Poller;

/// How far a batch of walks has been filled.
#[derive(Clone, Copy, Default)]
struct Filled {
    rows: usize,
    edges: usize,
}

impl Walks {
    /// Fills `batch` with as many whole walks as fit, and returns how many; 0 means no more. It
    /// interleaves with the other readers. If not even one fits, that is [`Error::BufferTooSmall`].
    /// Any other error that comes after the first walk is held over for the next call.
    pub fn next_batch(&mut self, batch: &mut Batch<'_>) -> Result<usize> {
        let (rows, state, plan) = (batch.checked_rows()?, &mut *self.state, &*self.plan);
        let mut filled = Filled::default();
        batch.offsets.set(0, 0);
        let outcome = state.fill_walks(plan, batch, rows, &mut filled);
        state.end_batch(plan, filled.rows, outcome)
    }

    /// Calls [`Self::next_pair`] until `batch` is full, and returns how many pairs that gave.
    #[inline]
    pub fn next_pair_batch(&mut self, batch: &mut PairBatch<'_>) -> Result<usize> {
        let (rows, state, plan, mut filled) = (batch.checked_rows()?, &mut *self.state, &*self.plan, 0);
        let outcome = state.fill_pairs(plan, &mut batch.columns, rows, &mut filled);
        state.end_batch(plan, filled, outcome)
    }
}

impl Enumerator {
    #[inline]
    fn end_batch(&mut self, plan: &Plan, rows: usize, outcome: Result<()>) -> Result<usize> {
        if let Err(error) = outcome {
            let was_stopped = plan.alarm.as_ref().is_some_and(|alarm| alarm.take_stop());
            match error {
                _ if rows == 0 => return Err(error),
                // These come again by themselves, for as long as their cause lasts.
                Error::BufferTooSmall { .. } | Error::Cancelled | Error::Timeout | Error::Infinite { .. }
                    if !was_stopped => {}
                _ => self.defer(error),
            }
        }
        self.listed_at = (rows > 0).then_some(self.position.taken);
        Ok(rows)
    }

    /// In a list, makes room for the places of the batch's first `rows` rows. Those of the batch
    /// before stay until [`Self::list_places`].
    #[inline]
    fn reserve_places(&mut self, plan: &Plan, rows: usize) -> Result<()> {
        match plan.ends {
            EndPoints::List { .. } => self.places.reserve(rows.saturating_sub(self.places.len())),
            EndPoints::Sets { .. } => Ok(()),
        }
    }

    /// In a list, gives `rows` the place of the current pair. There is room for them.
    #[inline]
    fn list_places(&mut self, plan: &Plan, rows: Range<usize>) -> Result<()> {
        let (EndPoints::List { .. }, Some(located)) = (&plan.ends, self.position.pair) else { return Ok(()) };
        self.places.truncate(rows.start);
        self.places.extend(rows.map(|_| located.place))
    }

    fn fill_walks(
        &mut self,
        plan: &Plan,
        batch: &mut Batch<'_>,
        rows: usize,
        filled: &mut Filled,
    ) -> Result<()> {
        while filled.rows < rows {
            let (first, last) = (filled.rows, rows.min(filled.rows + Poller::STRIDE));
            self.reserve_places(plan, last)?;
            let outcome = match batch.multiplicities {
                Some(_) => Ok(()),
                None if self.position.is_path => self.fill_from_descent(plan, batch, last, filled),
                None => self.fill_in_place(plan, batch, last, filled),
            };
            if filled.rows == first && outcome.is_ok() && !self.fill_one(plan, batch, filled)? {
                return Ok(());
            }
            if filled.rows > first {
                self.list_places(plan, first..filled.rows)?;
            }
            outcome?;
        }
        Ok(())
    }

    /// Adds the next walk by any kind of move, and says whether there was one.
    fn fill_one(&mut self, plan: &Plan, batch: &mut Batch<'_>, filled: &mut Filled) -> Result<bool> {
        let (Filled { rows: row, edges: start }, before) = (*filled, self.position);
        let demand = Demand {
            room: batch.edges.len() - start,
            by_difference: false,
            multiplicity: batch.multiplicities.is_some(),
        };
        let Some(moved) = self.step_aside(plan, demand)? else {
            if row > 0 {
                // The batch's last walk stays the current one. The next call finds the end again.
                self.position = before;
            }
            return Ok(false);
        };
        *filled = Filled { rows: row + 1, edges: start + self.walk().len() };
        batch.edges.copy(start, self.walk());
        batch.offsets.set(row + 1, filled.edges);
        if let Some(vertices) = &mut batch.vertices {
            self.write_vertices(vertices, start + row);
        }
        if let Some(multiplicities) = &mut batch.multiplicities {
            multiplicities.set(row, moved.runs);
        }
        batch.pairs.repeat(row..row + 1, self.position.pair.expect("a walk has a pair").pair);
        Ok(true)
    }

    /// Adds the walks that the cursor can reach in place, up to row `last`.
    #[inline]
    fn fill_in_place(
        &mut self,
        plan: &Plan,
        batch: &mut Batch<'_>,
        last: usize,
        filled: &mut Filled,
    ) -> Result<()> {
        let (Filled { rows: first, edges: mut end }, room) = (*filled, batch.edges.len() - filled.edges);
        let (Some(_), Some(located)) = (self.can_step_in_place(room), self.position.pair) else {
            return Ok(());
        };
        let longest = self.position.too_little_room + 1;
        let allowed = usize::try_from(self.pairs.limit - self.position.taken).unwrap_or(usize::MAX);
        let most = (last - first).min(room / longest).min(allowed).min(1 + 64 * Poller::STRIDE / longest);
        plan.poll(most)?;
        let (graph, mut row) = (self.pairs.graph(), first);
        if batch.vertices.is_none() {
            let mut rows = Rows { edges: &mut batch.edges, offsets: &mut batch.offsets, count: first, end };
            self.cursor.write_walks(
                graph,
                plan.heading,
                plan.metric == Metric::Length,
                &mut rows,
                first + most,
            );
            (row, end) = (rows.count, rows.end);
        }
        while let Some(vertices) =
            batch.vertices.as_mut().filter(|_| row < first + most && self.cursor.next_shares().is_some())
        {
            self.cursor.advance_in_place(&graph.arcs);
            self.cursor.write_vertices(graph, vertices, end + row);
            batch.edges.copy(end, self.cursor.walk());
            (row, end) = (row + 1, end + self.cursor.depth());
            batch.offsets.set(row, end);
        }
        batch.pairs.repeat(first..row, located.pair);
        self.position.taken += (row - first) as u64;
        *filled = Filled { rows: row, edges: end };
        Ok(())
    }

    /// Adds the next paths of the descent that found the current one, up to row `last`.
    fn fill_from_descent(
        &mut self,
        plan: &Plan,
        batch: &mut Batch<'_>,
        last: usize,
        filled: &mut Filled,
    ) -> Result<()> {
        let Some(located) = self.begin_move(plan)? else { return Ok(()) };
        let (before, mut taken, limit, path) =
            (self.position.taken, self.position.taken, self.pairs.limit, &mut self.path);
        let outcome = self.pairs.descend(plan, located.id, |descending| {
            while filled.rows < last && taken < limit && descending.go_to(plan, taken)? {
                let Filled { rows: row, edges: start } = *filled;
                Error::unless_fits(descending.descent.path().0.len(), batch.edges.len() - start)?;
                path.copy(descending.descent)?;
                *filled = Filled { rows: row + 1, edges: start + path.edges.len() };
                batch.edges.copy(start, &path.edges);
                batch.offsets.set(row + 1, filled.edges);
                if let Some(vertices) = &mut batch.vertices {
                    vertices.copy(start + row, &path.vertices);
                }
                batch.pairs.repeat(row..row + 1, path.pair());
                taken += 1 + add_siblings(descending, plan, path, batch, last, filled);
            }
            Ok(())
        });
        if taken > before {
            let pair = Some(self.path.in_place_of(located));
            self.set_position(Position { pair, phase: Phase::Returned, taken, ..self.position });
        }
        outcome
    }

    #[inline]
    fn fill_pairs(
        &mut self,
        plan: &Plan,
        columns: &mut PairColumns<'_>,
        rows: usize,
        filled: &mut usize,
    ) -> Result<()> {
        while *filled < rows {
            let (first, last) = (*filled, rows.min(*filled + 2 * Poller::STRIDE));
            self.reserve_places(plan, last)?;
            let Some(Located { id, pair, .. }) = self.next_pair(plan)? else { break };
            columns.repeat(first..first + 1, pair);
            self.list_places(plan, first..first + 1)?;
            *filled += 1;
            // The pairs that the search has already found after it follow in bulk.
            let Some(session) = self.pairs.session(id) else { continue };
            let indices = id.index + 1..session.len(plan).min(id.index + 1 + last - *filled);
            let at = |index| {
                session.get(plan, index).map(|found| locate(plan, session, PairId { index, ..id }, found))
            };
            if indices.is_empty() {
                continue;
            }
            if plan.distances == Distances::Exact && matches!(plan.ends, EndPoints::Sets { .. }) {
                columns.write_goals(*filled, plan, pair, &session.finder, indices.clone());
            } else {
                for (row, located) in (*filled..).zip(indices.clone().filter_map(at)) {
                    columns.repeat(row..row + 1, located.pair);
                    if let EndPoints::List { .. } = plan.ends {
                        self.places.push(located.place)?;
                    }
                }
            }
            self.position.pair = at(indices.end - 1);
            *filled += indices.len();
        }
        Ok(())
    }
}

/// Adds, up to row `last`, the next paths that differ from `path` only in the edge furthest from the
/// origin. Leaves `path` and the descent on the last of them, and returns how many they are.
#[inline]
fn add_siblings(
    descending: &mut Descending<'_>,
    plan: &Plan,
    path: &mut Path,
    batch: &mut Batch<'_>,
    last: usize,
    filled: &mut Filled,
) -> u64 {
    let (hops, length, Filled { rows: first, edges: start }) =
        (descending.descent.siblings(plan), path.edges.len(), *filled);
    let hops @ &[.., last_hop] =
        &hops[..hops.len().min(last - first).min((batch.edges.len() - start) / length.max(1))]
    else {
        return 0;
    };
    let (count, (edge_at, vertex_at)) = (hops.len(), plan.heading.orient((length - 1, length), (0, 0)).0);
    let goal_of = |hop: &Hop| descending.product.vertex_id(plan, hop.vertex);
    batch.edges.fill_rows(start, &path.edges, edge_at, hops.iter().map(|hop| hop.edge));
    batch.offsets.fill(first + 1, (1..count + 1).map(|row| start + row * length));
    if let Some(vertices) = &mut batch.vertices {
        vertices.fill_rows(start + first, &path.vertices, vertex_at, hops.iter().map(goal_of));
    }
    batch.pairs.repeat(first..first + count, path.pair());
    if let Some(goals) = plan.heading.orient(&mut batch.pairs.targets, &mut batch.pairs.sources).0 {
        goals.fill(first, hops.iter().map(goal_of));
    }
    (path.edges[edge_at], path.vertices[vertex_at]) = (last_hop.edge, goal_of(&last_hop));
    *filled = Filled { rows: first + count, edges: start + count * length };
    descending.descent.pass_siblings(descending.product, plan, count);
    count as u64
}
