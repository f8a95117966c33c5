//! Reads many walks or pairs at once into flat buffers.

use super::Walks;
use super::buffers::{Batch, PairBatch};
use super::walks::Candidate;
use crate::error::{Error, Result};
use crate::support::Pace;

impl Walks {
    /// Fills `batch` with as many whole walks as fit, and returns how many; 0 means no more. It
    /// interleaves with the other readers. If not even one fits, that is [`Error::BufferTooSmall`].
    /// Any other error that comes after the first walk is held over for the next call.
    pub fn next_batch(&mut self, batch: &mut Batch<'_>) -> Result<usize> {
        let rows = batch.checked_rows()?;
        batch.offsets.set(0, 0);
        let mut start = 0;
        let mut unpolled = Pace::STRIDE;
        self.fill_rows(rows, |walks, row| {
            let before = walks.position;
            let moved = walks.read_row(batch, row, &mut start, &mut unpolled)?;
            if !moved && row > 0 {
                // The batch's last walk stays the current one. The next call finds the end again.
                walks.position = before;
            }
            Ok(usize::from(moved))
        })
    }

    /// Calls [`Self::next_pair`] until `batch` is full, and returns how many pairs that gave.
    pub fn next_pair_batch(&mut self, batch: &mut PairBatch<'_>) -> Result<usize> {
        let (rows, columns) = (batch.checked_rows()?, &mut batch.columns);
        self.fill_rows(rows, |walks, row| {
            let Some(pair) = walks.next_pair()? else { return Ok(0) };
            columns.write(row, pair);
            let (first, _) = walks.position.pair.expect("it has just been entered");
            let mut last = (first, pair);
            for (row, next) in (row + 1..rows.min(row + Pace::STRIDE)).zip(walks.pairs.found_after(first)) {
                columns.write(row, next.1);
                last = next;
            }
            walks.position.pair = Some(last);
            Ok(1 + last.0.index - first.index)
        })
    }

    /// `read` fills some rows from the one it is given, and says how many.
    #[inline(always)]
    fn fill_rows(
        &mut self,
        rows: usize,
        mut read: impl FnMut(&mut Self, usize) -> Result<usize>,
    ) -> Result<usize> {
        let mut row = 0;
        while row < rows {
            match read(self, row) {
                Ok(count @ 1..) => {
                    row += count;
                    continue;
                }
                Err(error) if row == 0 => return Err(error),
                Err(error) if self.alarm.as_ref().is_some_and(|alarm| alarm.take_stop()) => self.defer(error),
                // These come again by themselves, for as long as their cause lasts.
                Ok(0)
                | Err(
                    Error::BufferTooSmall { .. } | Error::Cancelled | Error::Timeout | Error::Infinite { .. },
                ) => {}
                Err(error) => self.defer(error),
            }
            return Ok(row);
        }
        Ok(rows)
    }

    #[inline(always)]
    fn read_row(
        &mut self,
        batch: &mut Batch<'_>,
        row: usize,
        end: &mut usize,
        unpolled: &mut usize,
    ) -> Result<bool> {
        let (start, heading) = (*end, self.heading());
        let room = batch.edges.len() - start;
        if batch.multiplicities.is_none() && self.can_step_in_place(room).is_some() {
            if *unpolled >= Pace::STRIDE {
                *unpolled = 0;
                self.poll()?;
            }
            self.step_in_place();
        } else {
            let check = |Candidate { graph, cursor, runs, .. }: Candidate<'_>| {
                Error::unless_fits(cursor.walk().len(), room)?;
                if let Some(multiplicities) = &mut batch.multiplicities {
                    multiplicities.set(row, runs.count(graph, cursor, heading)?.clamped());
                }
                Ok(())
            };
            if self.step_aside(check)?.is_none() {
                return Ok(false);
            }
        }
        let walk = self.cursor.walk();
        *unpolled += 1 + walk.len() / 8;
        *end += walk.len();
        batch.offsets.set(row + 1, *end);
        batch.edges.copy(start, walk);
        if let Some(vertices) = &mut batch.vertices {
            self.cursor.write_vertices(self.pairs.graph(), vertices, start + row);
        }
        batch.pairs.write(row, self.pair().expect("a walk has a pair"));
        Ok(true)
    }
}
