//! A list of items with distances. Neighbours that tie share one distance, so a level of a
//! breadth-first search takes four bytes a vertex.

use crate::error::Result;
use crate::limits;
use crate::support::{Buf, Meter, TryClone};

pub(super) struct Results<T> {
    /// Those that are appended here get their distance from the next [`Self::close_level`].
    pub items: Buf<T>,
    /// Where each level ends in `items`, and its distance.
    ends: Buf<u32>,
    distances: Buf<u64>,
}

impl<T: Copy> TryClone for Results<T> {
    fn try_clone(&self) -> Result<Self> {
        Ok(Self {
            items: self.items.try_clone()?,
            ends: self.ends.try_clone()?,
            distances: self.distances.try_clone()?,
        })
    }
}

impl<T: Copy> Results<T> {
    pub fn new(meter: &Meter) -> Self {
        Self { items: Buf::new(meter), ends: Buf::new(meter), distances: Buf::new(meter) }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.items.clear();
        self.ends.clear();
        self.distances.clear();
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.items.len()
    }

    #[inline]
    pub fn push(&mut self, item: T, distance: u64) -> Result<()> {
        self.items.push(item)?;
        self.close_level(distance)
    }

    #[inline]
    pub fn close_level(&mut self, distance: u64) -> Result<()> {
        if self.items.len() > self.ends.last().map_or(0, |&end| end as usize) {
            limits::RECORDS.check(self.items.len())?;
            self.ends.push(self.items.len() as u32)?;
            self.distances.push(distance)?;
        }
        Ok(())
    }

    /// The level of the item at `index`. No level is empty, which narrows the search.
    #[inline]
    fn level_of(&self, index: usize) -> usize {
        let first = index.saturating_sub(self.items.len() - self.ends.len()).min(self.ends.len());
        first
            + self.ends[first..self.ends.len().min(index).max(first)]
                .partition_point(|&end| end as usize <= index)
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<(T, u64)> {
        Some((*self.items.get(index)?, self.distances[self.level_of(index)]))
    }

    /// Calls `visit` with each level that has items in `range`: where those start, they themselves, and their distance.
    #[inline]
    pub fn for_each_level(&self, range: std::ops::Range<usize>, mut visit: impl FnMut(usize, &[T], u64)) {
        let (mut start, mut level) = (range.start, self.level_of(range.start));
        while start < range.end {
            let end = range.end.min(self.ends[level] as usize);
            visit(start, &self.items[start..end], self.distances[level]);
            (start, level) = (end, level + 1);
        }
    }
}
