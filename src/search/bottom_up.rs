//! The kernel for wide levels: each vertex that is still open looks for a neighbour that has been
//! reached, and stops at the first (Beamer, Asanović and Patterson, "Direction-Optimizing
//! Breadth-First Search").
//!
//! A neighbour that has been reached must be in the frontier, or the vertex would not be open. So
//! the table itself serves as the frontier, and is marked only after the pass.

use super::alphabet::Reading;
use super::product::Product;
use super::scan::{Neighbour, Scan};
use super::side::Side;
use super::table::{Bits, Entry};
use crate::error::Result;
use crate::graph::{Direction, Integers, Rows, Stored, Vertex};
use crate::plan::Plan;
use crate::query::States;
use crate::support::{Buf, Poller};

/// A smaller graph is searched in microseconds either way.
const LEAST_VERTICES: usize = 3072;

impl Side {
    /// Settles the next level bottom-up if that is likely to be faster, and says whether it did.
    #[inline]
    pub(super) fn try_bottom_up(&mut self, product: &mut Product, plan: &Plan) -> Result<bool> {
        let Some(stored) = product.stored(plan) else { return Ok(false) };
        let vertex_count = stored.vertex_count();
        if vertex_count < LEAST_VERTICES
            || self.frontier_len() < 16
            || !stored.has_incoming()
            || plan.consults_host
            || plan.program().blocks.len() > 1
        {
            return Ok(false);
        }
        // A frontier of a few hundred vertices in a huge graph is not worth measuring.
        if self.frontier_len() * 1024 < vertex_count {
            return Ok(false);
        }
        let (work, open_states) = (self.estimate_work(product, plan)?, self.states_after_an_edge(plan));
        let unread = (stored.edge_count() as u64
            * u64::from(plan.program().takes.iter().filter(|&&takes| takes).count() as u32))
        .saturating_sub(self.work / u64::from(open_states.count_ones().max(1)));
        // A vertex stops at its first neighbour only if that gives it all that it lacks.
        let stops_early = open_states.is_power_of_two()
            && stored.rows(Direction::Forward).iter().all(|rows| rows.uniform_class().is_some());
        if work < vertex_count as u64 / 4 || work < unread / if stops_early { 15 } else { 2 } {
            return Ok(false);
        }
        self.expand_bottom_up(product, plan, stored, open_states)?;
        // Reading this level's rows again would be far more work than going back from its successors.
        self.finish_level(product, plan, work).map(|()| true)
    }

    fn states_after_an_edge(&self, plan: &Plan) -> u32 {
        let [outgoing, incoming] = plan.program().blocks[0].readers[self.heading.opposite() as usize];
        outgoing | incoming
    }

    #[inline(never)]
    fn expand_bottom_up(
        &mut self,
        product: &mut Product,
        plan: &Plan,
        stored: &Stored,
        open_states: u32,
    ) -> Result<()> {
        let (layer, heading) = (&mut self.layers[0], self.heading);
        let readers = plan.program().blocks[0].readers[heading as usize];
        layer.table.make_dense(stored.vertex_count())?;
        for row in Direction::BOTH.into_iter().filter(|&row| readers[row as usize] != 0) {
            for rows in stored.rows(row.opposite()) {
                let (words, width) = layer.table.words();
                let words = &words[..(stored.vertex_count() * width as usize).div_ceil(64)];
                let reading =
                    Reading { states: States { block: 0, mask: readers[row as usize] }, heading, row };
                let pass = Pass { rows, reading, words, width, bits: layer.table.bits(), open_states };
                product.scan(plan, heading, |scan| match rows.neighbours() {
                    Integers::U32(all) => pass.run(scan, all, &mut layer.entries),
                    Integers::U64(all) => pass.run(scan, all, &mut layer.entries),
                })?;
            }
        }
        let mut end = layer.frontier.1;
        for start in (end..layer.entries.len()).step_by(Poller::STRIDE) {
            product.poller.spend(Poller::STRIDE / 4)?;
            let chunk = start..layer.entries.len().min(start + Poller::STRIDE);
            let kept = layer.table.insert_all(&mut layer.entries[chunk])?;
            layer.entries.copy_within(start..start + kept, end);
            end += kept;
        }
        layer.entries.truncate(end);
        if end > layer.frontier.1 { self.growing.push(0) } else { Ok(()) }
    }
}

/// A pass over every open vertex, in one block of rows.
struct Pass<'a> {
    /// The rows opposite to those that the reading would read.
    rows: &'a Rows<'a>,
    /// Its states are all those that read such rows.
    reading: Reading,
    words: &'a [u64],
    width: u32,
    bits: Bits<'a>,
    open_states: u32,
}

impl Pass<'_> {
    #[inline(never)]
    fn run<N: Neighbour>(&self, scan: &mut Scan<'_>, all: &[N], found: &mut Buf<Entry>) -> Result<()> {
        let (rows, reading, bits, width) = (*self.rows, self.reading, self.bits, self.width);
        let (slot, shift) = (u64::MAX >> (64 - width), width.trailing_zeros());
        let (pattern, readers) = (u64::MAX / slot * u64::from(self.open_states), reading.states.mask);
        // If all edges are of one class: the states that the last neighbour had, and where they lead.
        let (mut last_before, mut last_next) = (0, 0);
        let mut entries = [Entry::default(); 64];
        for (index, word) in self.words.iter().enumerate() {
            let (mut open, mut scanned, mut count) = (!word & pattern, 0, 0);
            while open != 0 {
                let at = open.trailing_zeros() & !(width - 1);
                let (vertex, lacking) =
                    (Vertex(((index * 64 + at as usize) >> shift) as u32), (open >> at & slot) as u32);
                open &= !(slot << at);
                let row = rows.row(vertex);
                let (neighbours, mut mask) = (all.get(row.clone()).unwrap_or_default(), 0);
                let mut left = neighbours.iter();
                while let Some(before) = left
                    .by_ref()
                    .map(|neighbour| bits.unmasked(neighbour.vertex()) & readers)
                    .find(|&before| before != 0)
                {
                    if before != last_before {
                        let position = row.end - left.len() - 1;
                        (last_before, last_next) = self.step(scan, before, position)?;
                    }
                    mask |= last_next & lacking;
                    if mask == lacking {
                        break;
                    }
                }
                scanned += neighbours.len() - left.len();
                entries[count % 64] = Entry { vertex, mask };
                count += usize::from(mask != 0);
            }
            found.reserve_tightly(count)?;
            found.extend(entries.iter().copied().take(count))?;
            scan.scanned += scanned as u64;
            scan.poller.spend(scanned + 16)?;
        }
        Ok(())
    }

    /// The states that the edge at `position` leads to from `before`. With them comes `before` if
    /// every other edge would do the same, and otherwise 0.
    #[inline(never)]
    fn step(&self, scan: &mut Scan<'_>, before: u32, position: usize) -> Result<(u32, u32)> {
        let reading = Reading { states: States { block: 0, mask: before }, ..self.reading };
        Ok(match self.rows.uniform_class() {
            Some(class) => (before, scan.step(reading, class)?.next),
            None => (0, scan.step_among_many(reading, self.rows.class(position))?.next),
        })
    }
}
