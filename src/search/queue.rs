//! The priority queue of Dijkstra's algorithm: a radix heap (Ahuja, Mehlhorn, Orlin and Tarjan, 1990).
//!
//! A key is read as digits of six bits. An item is filed under the highest digit in which its key
//! differs from the least one, and under its own value of that digit. So all the items of one key
//! share a bucket by the time that they are the least, and an item moves at most once a digit.

use crate::error::Result;
use crate::support::{Buf, Meter, NONE, Poller, TryClone};

const DIGIT_BITS: u32 = 6;
const DIGITS: usize = u64::BITS.div_ceil(DIGIT_BITS) as usize;

#[derive(Clone, Copy)]
struct Cell<T> {
    key: u64,
    item: T,
    /// The next cell in the same bucket, or in the list of free cells.
    next: u32,
}

pub(crate) struct Queue<T> {
    cells: Buf<Cell<T>>,
    free: u32,
    /// The first cell of each bucket. It is valid only where `occupied` has the bucket's bit.
    heads: Buf<u32>,
    occupied: [u64; DIGITS],
    /// No key is below it.
    least: u64,
    len: usize,
}

impl<T: Copy> TryClone for Queue<T> {
    fn try_clone(&self) -> Result<Self> {
        Ok(Self { cells: self.cells.try_clone()?, heads: self.heads.try_clone()?, ..*self })
    }
}

impl<T: Copy> Queue<T> {
    pub fn new(meter: &Meter) -> Self {
        Self {
            cells: Buf::new(meter),
            free: NONE,
            heads: Buf::new(meter),
            occupied: [0; DIGITS],
            least: 0,
            len: 0,
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.cells.clear();
        (self.free, self.occupied, self.least, self.len) = (NONE, [0; DIGITS], 0, 0);
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// `key` must not be below what [`Self::least`] last gave.
    #[inline(always)]
    pub fn push(&mut self, key: u64, item: T) -> Result<()> {
        debug_assert!(key >= self.least);
        let index = match self.cells.get_mut(self.free as usize) {
            Some(cell) => {
                (cell.key, cell.item) = (key, item);
                std::mem::replace(&mut self.free, cell.next)
            }
            None => self.add_cell(key, item)?,
        };
        self.len += 1;
        self.file(index, key);
        Ok(())
    }

    #[inline]
    fn add_cell(&mut self, key: u64, item: T) -> Result<u32> {
        self.heads.lengthen(DIGITS << DIGIT_BITS, NONE)?;
        self.cells.push_indexed(Cell { key, item, next: NONE })
    }

    #[inline(always)]
    fn file(&mut self, index: u32, key: u64) {
        let digit = ((key ^ self.least) | 1).ilog2() / DIGIT_BITS;
        let value = (key >> (digit * DIGIT_BITS)) % 64;
        let (occupied, head) = (
            &mut self.occupied[digit as usize],
            &mut self.heads[(digit as usize) << DIGIT_BITS | value as usize],
        );
        self.cells[index as usize].next =
            std::hint::select_unpredictable(*occupied >> value & 1 == 1, *head, NONE);
        *head = index;
        *occupied |= 1 << value;
    }

    /// The least key. From now on, none below it may be pushed.
    #[inline(always)]
    pub fn least(&mut self, poller: &mut Poller) -> Result<Option<u64>> {
        while self.occupied[0] == 0 {
            if self.len == 0 {
                return Ok(None);
            }
            self.spread(poller)?;
        }
        self.least = self.least & !63 | u64::from(self.occupied[0].trailing_zeros());
        Ok(Some(self.least))
    }

    /// Files the items of the first bucket again, under lower digits.
    #[inline(never)]
    fn spread(&mut self, poller: &mut Poller) -> Result<()> {
        let digit = self.occupied.iter().position(|&buckets| buckets != 0).expect("the queue has an item");
        let value = self.occupied[digit].trailing_zeros() as usize;
        self.occupied[digit] &= !(1 << value);
        let mut index = self.heads[digit << DIGIT_BITS | value];
        let first = self.cells[index as usize];
        let shift = digit as u32 * DIGIT_BITS;
        // A lone item is the least, and goes straight to the last digit.
        self.least = if first.next == NONE { first.key } else { first.key >> shift << shift };
        while let Some(&Cell { key, next, .. }) = self.cells.get(index as usize) {
            poller.spend(1)?;
            self.file(index, key);
            index = next;
        }
        Ok(())
    }

    /// An item whose key is what [`Self::least`] last gave.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        let value = self.least as usize % 64;
        if self.occupied[0] >> value & 1 == 0 {
            return None;
        }
        let index = self.heads[value];
        let cell = &mut self.cells[index as usize];
        self.heads[value] = cell.next;
        self.occupied[0] &= !(u64::from(cell.next == NONE) << value);
        cell.next = std::mem::replace(&mut self.free, index);
        self.len -= 1;
        Some(cell.item)
    }

    /// An item that will soon be popped, if one is easy to find.
    #[inline(always)]
    pub fn peek(&self) -> Option<T> {
        let head =
            self.heads.get(self.occupied[0].trailing_zeros() as usize).filter(|_| self.occupied[0] != 0)?;
        self.cells.get(*head as usize).map(|cell| cell.item)
    }

    /// The items, roughly by rising key.
    pub fn iter(&self) -> impl Iterator<Item = T> {
        let buckets =
            (0..DIGITS << DIGIT_BITS).filter(|bucket| self.occupied[bucket / 64] >> (bucket % 64) & 1 == 1);
        let cell = |index: u32| self.cells.get(index as usize);
        buckets
            .flat_map(move |bucket| {
                std::iter::successors(cell(self.heads[bucket]), move |last| cell(last.next))
            })
            .map(|cell| cell.item)
    }
}
