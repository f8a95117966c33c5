//! The pairs under a path mode, whose least distance may be greater than that of their walks.
//!
//! The finder's pairs are *candidates*. Each is checked in turn; one with no legal path is dropped,
//! and one whose distance has risen waits in a heap until the nearer ones have come.

use super::finder::Found;
use super::results::Results;
use crate::error::Result;
use crate::support::{Buf, Meter, try_clone};

pub(super) struct LegalPairs {
    /// Each one's index among the candidates.
    pub found: Results<u32>,
    /// How many candidates have been checked.
    pub checked: usize,
    /// A binary heap of distance, id and index, with the least on top.
    waiting: Buf<(u64, u64, u32)>,
    pub is_done: bool,
}

try_clone!(LegalPairs { found, checked, waiting, is_done });

impl LegalPairs {
    pub fn new(meter: &Meter) -> Self {
        Self { found: Results::new(meter), checked: 0, waiting: Buf::new(meter), is_done: false }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.found.clear();
        self.waiting.clear();
        (self.checked, self.is_done) = (0, false);
    }

    #[inline]
    pub fn add(&mut self, found: Found, candidate: usize) -> Result<()> {
        self.found.push(candidate as u32, found.distance)
    }

    pub fn postpone(&mut self, found: Found, candidate: usize) -> Result<()> {
        let mut at = self.waiting.push_indexed((found.distance, found.id, candidate as u32))? as usize;
        while at > 0 && self.waiting[at] < self.waiting[(at - 1) / 2] {
            self.waiting.swap(at, (at - 1) / 2);
            at = (at - 1) / 2;
        }
        Ok(())
    }

    /// Adds the first pair that is waiting, if it comes before `next`. Says whether it did.
    #[inline]
    pub fn release_before(&mut self, next: Option<Found>) -> Result<bool> {
        let is_due = |&(distance, id, _): &(u64, u64, u32)| {
            next.is_none_or(|next| (distance, id) < (next.distance, next.id))
        };
        if !self.waiting.first().is_some_and(is_due) {
            return Ok(false);
        }
        let ((distance, id, candidate), mut at) = (self.waiting.swap_remove(0), 0);
        while let Some(child) =
            (2 * at + 1..self.waiting.len().min(2 * at + 3)).min_by_key(|&child| self.waiting[child])
            && self.waiting[child] < self.waiting[at]
        {
            self.waiting.swap(at, child);
            at = child;
        }
        self.add(Found { id, distance }, candidate as usize).map(|()| true)
    }
}
