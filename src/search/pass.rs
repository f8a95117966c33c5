//! Divides a level's work into passes, in each of which all entries read the same kind of row.

use super::alphabet::Reading;
use super::scan::Scan;
use super::table::Entry;
use super::visitor::Visitor;
use crate::error::Result;
use crate::graph::{Direction, Rows};
use crate::query::States;

/// Some entries of one block of states, about to read one block of rows.
#[derive(Clone, Copy)]
pub(super) struct Pass<'a> {
    pub rows: &'a Rows<'a>,
    /// Its states are all those that read these rows.
    pub reading: Reading,
}

impl<'a> Pass<'a> {
    /// Calls `run` for each block of rows that some state of this `block` reads.
    #[inline(always)]
    pub fn for_each(
        scan: &mut Scan<'a>,
        block: u32,
        mut run: impl FnMut(&mut Scan<'a>, Self) -> Result<()>,
    ) -> Result<()> {
        let heading = scan.heading;
        let readers = scan.plan.program().blocks[block as usize].readers[heading as usize];
        for row in Direction::BOTH {
            let states = States { block, mask: readers[row as usize] };
            for rows in if states.mask == 0 { &[] } else { scan.rows(row) } {
                run(scan, Self { rows, reading: Reading { states, heading, row } })?;
            }
        }
        Ok(())
    }

    /// The reading for `entry`, if any of its states reads these rows.
    #[inline(always)]
    pub fn reading(&self, entry: Entry) -> Option<Reading> {
        let mask = entry.mask & self.reading.states.mask;
        (mask != 0).then_some(self.reading.of(mask))
    }

    /// Reads one entry's row by itself.
    #[inline(never)]
    pub fn read(self, scan: &mut Scan<'_>, entry: Entry, visitor: &mut impl Visitor) -> Result<()> {
        match self.reading(entry).filter(|_| !visitor.has_enough()) {
            Some(reading) => scan.read_row(self.rows, entry.vertex, reading, visitor),
            None => Ok(()),
        }
    }
}
