//! Estimates how many edges a vertex or a frontier would read, to choose the cheaper way on.

use super::alphabet::Reading;
use super::pass::Pass;
use super::product::{Product, reads};
use super::scan::{Scan, runs};
use super::side::Side;
use super::table::Entry;
use crate::error::Result;
use crate::graph::{Direction, HUB_DEGREE, Rows, Stored, Vertex};
use crate::plan::Plan;
use crate::query::States;

/// An estimate counts a shorter row whole, since looking at its runs takes two more cache misses.
const MEASURED_DEGREE: usize = 8 * HUB_DEGREE;

impl Scan<'_> {
    /// Roughly how many edges [`Self::read`] would read.
    #[inline(always)]
    pub fn degree(&mut self, vertex: Vertex, states: States) -> Result<usize> {
        let mut total = 0;
        for row in Direction::BOTH {
            if reads(self.plan, self.heading, row, states) {
                for rows in self.rows(row) {
                    let (reading, len) =
                        (Reading { states, heading: self.heading, row }, rows.row(vertex).len() as u32);
                    total += self.edges_to_read(rows, vertex, reading, len as usize)?;
                }
            }
        }
        Ok(total)
    }

    /// Roughly how many of a row's `len` edges [`Self::read_row`] would read.
    #[inline(always)]
    fn edges_to_read(
        &mut self,
        rows: &Rows<'_>,
        vertex: Vertex,
        reading: Reading,
        len: usize,
    ) -> Result<usize> {
        if len < MEASURED_DEGREE || rows.uniform_class().is_some() {
            Ok(len)
        } else {
            self.hub_degree(rows, vertex, reading, len)
        }
    }

    #[inline(never)]
    fn hub_degree(&mut self, rows: &Rows<'_>, vertex: Vertex, reading: Reading, len: usize) -> Result<usize> {
        let mut total = 0;
        for (class, run) in runs(rows, vertex, len) {
            self.poller.spend(1)?;
            if class
                .map_or(Ok(true), |class| self.step_among_many(reading, class).map(|step| step.next != 0))?
            {
                total += run.len();
            }
        }
        Ok(total)
    }
}

impl Pass<'_> {
    /// How many edges every `stride`-th of `entries` would read. It may stop once they are more than `most`.
    #[inline(always)]
    fn degrees(self, scan: &mut Scan<'_>, entries: &[Entry], stride: usize, most: u64) -> Result<u64> {
        let (mut edges, mut at, readers) = (0, 0, self.reading.states.mask);
        while let Some(entry) = entries.get(at).filter(|_| edges <= most) {
            let len = self.rows.row(entry.vertex).len() as u32 * u32::from(entry.mask & readers != 0);
            edges += scan.edges_to_read(
                self.rows,
                entry.vertex,
                self.reading.of(entry.mask & readers),
                len as usize,
            )? as u64;
            at += stride;
        }
        Ok(edges)
    }
}

impl Side {
    /// The work of expanding the frontier, if that is one entry whose rows are short. Every search starts so.
    #[inline(always)]
    fn work_of_short_rows(&self, stored: &Stored, plan: &Plan) -> Option<u64> {
        let &[index] = &*self.active else { return None };
        let layer = &self.layers[index as usize];
        let &[Entry { vertex, mask }] = layer.frontier() else { return None };
        let mut edges = 0_usize;
        for row in Direction::BOTH {
            if reads(plan, self.heading, row, States { block: layer.block, mask }) {
                edges = stored
                    .rows(row)
                    .iter()
                    .fold(edges, |sum, rows| sum.saturating_add(rows.row(vertex).len()));
            }
        }
        (edges < MEASURED_DEGREE).then(|| edges as u64 + 1)
    }

    /// Roughly the work of expanding the frontier, from an even sample of it. If that is more than
    /// `most`, the result may be any number that is.
    #[inline]
    pub(super) fn estimate_work(&mut self, product: &mut Product, plan: &Plan, most: u64) -> Result<u64> {
        const SAMPLE: usize = 64;
        if let Some(work) = self.frontier_work {
            return Ok(work);
        }
        if let Some(work) = product.stored(plan).and_then(|stored| self.work_of_short_rows(stored, plan)) {
            return Ok(*self.frontier_work.insert(work));
        }
        let (len, heading) = (self.frontier_len(), self.heading);
        let Some(most) = most.checked_sub(len as u64) else { return Ok(len as u64) };
        let stride = len / SAMPLE + 1;
        let most = if stride == 1 { most } else { most / stride as u64 };
        let edges = match product.stored(plan) {
            None => product.estimate(plan, heading, || self.frontier().step_by(stride))?,
            Some(_) => product.scan(plan, heading, |scan| {
                let mut edges = 0;
                for layer in self.active.iter().map(|&index| &self.layers[index as usize]) {
                    Pass::for_each(scan, layer.block, |scan, pass| {
                        pass.degrees(scan, layer.frontier(), stride, most).map(|more| edges += more)
                    })?;
                }
                Ok(edges)
            })?,
        };
        let work = edges.saturating_mul(stride as u64).saturating_add(len as u64);
        self.frontier_work = Some(work).filter(|_| edges <= most || product.stored(plan).is_none());
        Ok(work)
    }
}
