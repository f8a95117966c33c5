//! The kernel for wide levels: each vertex that is still open looks for a neighbour that has been
//! reached, and stops at the first (Beamer, Asanović and Patterson, "Direction-Optimizing
//! Breadth-First Search").
//!
//! A neighbour that has been reached must be in the frontier, or the vertex would not be open. So
//! the table itself serves as the frontier, and is marked only after the pass.
//!
//! Whether that beats reading the frontier's rows depends on the graph's shape and on the labels.
//! So the pass is first tried on a sample of the vertices.

use super::alphabet::Reading;
use super::product::Product;
use super::scan::Scan;
use super::side::Side;
use super::table::{Bits, Entry};
use super::visitor::Neighbour;
use crate::error::Result;
use crate::graph::{Direction, Integers, Rows, Stored, Vertex};
use crate::plan::Plan;
use crate::query::States;
use crate::support::{Buf, Poller};

/// A smaller graph is searched in microseconds either way.
const LEAST_VERTICES: usize = 3072;
/// A sample takes about this many words of the table, but at most one in `LEAST_STRIDE`.
const SAMPLED_WORDS: usize = 64;
const LEAST_STRIDE: usize = 16;
/// The costs of a row read top-down, of an open vertex and of looking up a step. Reading an edge costs 1.
const TOP_DOWN_ROW: u64 = 4;
const OPEN_VERTEX: u64 = 6;
const STEP: u64 = 2;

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
        let work = self.estimate_work(product, plan, u64::MAX)?;
        if work < vertex_count as u64 / 4 {
            return Ok(false);
        }
        self.layers[0].table.make_dense(vertex_count)?;
        let words = vertex_count * plan.program().width() as usize / 64;
        let stride = (words / SAMPLED_WORDS).max(LEAST_STRIDE) | 1;
        let most = (work + TOP_DOWN_ROW * self.frontier_len() as u64) / stride as u64;
        let sample = self.pass_bottom_up(product, plan, stored, (stride, most));
        let layer = &mut self.layers[0];
        layer.entries.truncate(layer.frontier.1);
        if sample? > most {
            return Ok(false);
        }
        self.pass_bottom_up(product, plan, stored, (1, u64::MAX))?;
        self.mark_found(product)?;
        // Reading this level's rows again would be far more work than going back from its successors.
        self.finish_level(product, plan, work).map(|()| true)
    }

    /// Appends what the open vertices of every `stride`-th word of the table would gain. Returns
    /// the work that this took, and gives up once that is more than `most`.
    #[inline(never)]
    fn pass_bottom_up(
        &mut self,
        product: &mut Product,
        plan: &Plan,
        stored: &Stored,
        (stride, most): (usize, u64),
    ) -> Result<u64> {
        let (layer, heading, mut work) = (&mut self.layers[0], self.heading, 0);
        // The states that an edge of one row can lead to are those that read it from its other end.
        let [readers, entered] =
            [heading, heading.opposite()].map(|heading| plan.program().blocks[0].readers[heading as usize]);
        for row in Direction::BOTH.into_iter().filter(|&row| readers[row as usize] != 0) {
            for rows in stored.rows(row.opposite()) {
                let (words, width) = layer.table.words();
                let pass = OpenVertices {
                    rows,
                    reading: Reading {
                        states: States { block: 0, mask: readers[row as usize] },
                        heading,
                        row,
                    },
                    words: &words[..(stored.vertex_count() * width as usize).div_ceil(64)],
                    width,
                    bits: layer.table.bits(),
                    open_states: entered[row.opposite() as usize],
                    stride,
                    most: most.saturating_sub(work),
                };
                work += product.scan(plan, heading, |scan| match rows.neighbours() {
                    Integers::U32(all) => pass.run(scan, all, &mut layer.entries),
                    Integers::U64(all) => pass.run(scan, all, &mut layer.entries),
                })?;
            }
        }
        Ok(work)
    }

    /// Marks what a pass has appended, and keeps it as the next level.
    fn mark_found(&mut self, product: &mut Product) -> Result<()> {
        let layer = &mut self.layers[0];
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

/// The open vertices of every `stride`-th word of a table, about to read one block of rows.
struct OpenVertices<'a> {
    /// The rows opposite to those that the reading would read.
    rows: &'a Rows<'a>,
    /// Its states are all those that read such rows.
    reading: Reading,
    words: &'a [u64],
    width: u32,
    bits: Bits<'a>,
    open_states: u32,
    stride: usize,
    most: u64,
}

impl OpenVertices<'_> {
    /// Returns the work that it took.
    #[inline(never)]
    fn run<N: Neighbour>(&self, scan: &mut Scan<'_>, all: &[N], found: &mut Buf<Entry>) -> Result<u64> {
        match self.rows.uniform_class() {
            Some(class) if self.reading.states.mask.is_power_of_two() => {
                let next = scan.step(self.reading, class)?.next;
                self.run_with(scan, all, found, 0, |_, _, _| Ok(next))
            }
            _ => {
                let column = self.rows.class_column().unwrap_or_default();
                self.run_with(
                    scan,
                    all,
                    found,
                    STEP,
                    #[inline(always)]
                    |scan, before, position| {
                        let class =
                            column.get(position).copied().unwrap_or_else(|| self.rows.class(position));
                        Ok(scan.step_among_many(self.reading.of(before), class)?.next)
                    },
                )
            }
        }
    }

    /// `next_of` gives the states that the edge at a position leads to from some states, and takes `step_work`.
    #[inline(always)]
    fn run_with<N: Neighbour>(
        &self,
        scan: &mut Scan<'_>,
        all: &[N],
        found: &mut Buf<Entry>,
        step_work: u64,
        mut next_of: impl FnMut(&mut Scan<'_>, u32, usize) -> Result<u32>,
    ) -> Result<u64> {
        let (rows, bits, width) = (*self.rows, self.bits, self.width);
        let (slot, shift) = (u64::MAX >> (64 - width), width.trailing_zeros());
        let (pattern, readers) = (u64::MAX / slot * u64::from(self.open_states), self.reading.states.mask);
        let (mut entries, mut work) = ([Entry::default(); 64], 0);
        for (index, word) in self.words.iter().enumerate().skip(self.stride / 2).step_by(self.stride) {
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
                    mask |= next_of(scan, before, row.end - left.len() - 1)? & lacking;
                    work += step_work;
                    if mask == lacking {
                        break;
                    }
                }
                scanned += neighbours.len() - left.len();
                work += OPEN_VERTEX;
                entries[count % 64] = Entry { vertex, mask };
                count += usize::from(mask != 0);
            }
            found.reserve_tightly(count)?;
            found.extend(entries.iter().copied().take(count))?;
            scan.scanned += scanned as u64;
            scan.poller.spend(scanned + 16)?;
            work += scanned as u64;
            if work > self.most {
                break;
            }
        }
        Ok(work)
    }
}
