//! The priority queue of Dijkstra's algorithm: a radix heap (Ahuja, Mehlhorn, Orlin and Tarjan, 1990).
//!
//! A key is read as digits of six bits. An item is filed under the highest digit in which its key
//! differs from the least one, and under its own value of that digit. So all the items of one key
//! share a bucket by the time that they are the least, and an item moves at most once a digit.
//!
//! A bucket is a linked list of blocks of items, so that reading it seldom waits for memory.

use std::hint::select_unpredictable as select;

use crate::error::Result;
use crate::limits;
use crate::support::{Buf, Meter, NONE, Poller, TryClone, prefetch};

const DIGIT_BITS: u32 = 6;
const DIGITS: usize = u64::BITS.div_ceil(DIGIT_BITS) as usize;
const BLOCK_ITEMS: usize = 8;

#[derive(Clone, Copy)]
struct Block<T> {
    /// The next block in the same bucket, or in the list of free blocks.
    next: u32,
    items: [T; BLOCK_ITEMS],
    keys: [u64; BLOCK_ITEMS],
}

/// A bucket's first block, and the index of the last item there. Its other blocks are full.
#[derive(Clone, Copy, Default)]
struct Head {
    block: u32,
    last: u32,
}

pub(crate) struct Queue<T> {
    blocks: Buf<Block<T>>,
    /// How many blocks are in a bucket or free. The others are left from earlier searches.
    used: usize,
    free: u32,
    /// By bucket. One is valid only where `occupied` has the bucket's bit.
    heads: Buf<Head>,
    occupied: [u64; DIGITS],
    /// No key is below it.
    least: u64,
    len: usize,
}

impl<T: Copy> TryClone for Queue<T> {
    fn try_clone(&self) -> Result<Self> {
        Ok(Self { blocks: self.blocks.try_clone()?, heads: self.heads.try_clone()?, ..*self })
    }
}

impl<T: Copy> Queue<T> {
    pub fn new(meter: &Meter) -> Self {
        Self {
            blocks: Buf::new(meter),
            used: 0,
            free: NONE,
            heads: Buf::new(meter),
            occupied: [0; DIGITS],
            least: 0,
            len: 0,
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.used = 0;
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
        self.file(key, item)?;
        self.len += 1;
        Ok(())
    }

    /// Adds a few blocks to the empty list of free ones. `item` only pads them.
    #[inline(never)]
    fn add_blocks(&mut self, item: T) -> Result<()> {
        let added = self.used..self.used + (self.used / 2).clamp(4, 32);
        limits::RECORDS.check(added.end)?;
        self.heads.lengthen(DIGITS << DIGIT_BITS, Head::default())?;
        self.blocks.reserve_tightly(added.end.saturating_sub(self.blocks.len()))?;
        self.blocks.lengthen(added.end, Block { next: NONE, items: [item; _], keys: [0; _] })?;
        self.used = added.end;
        for index in added.rev() {
            self.blocks[index].next = std::mem::replace(&mut self.free, index as u32);
        }
        Ok(())
    }

    /// Whether a bucket needs another block cannot be guessed, so nothing here branches on that.
    #[inline(always)]
    fn file(&mut self, key: u64, item: T) -> Result<()> {
        if self.free == NONE {
            self.add_blocks(item)?;
        }
        let digit = ((key ^ self.least) | 1).ilog2() / DIGIT_BITS;
        let value = (key >> (digit * DIGIT_BITS)) % 64;
        let (occupied, head) = (
            &mut self.occupied[digit as usize],
            &mut self.heads[(digit as usize) << DIGIT_BITS | value as usize],
        );
        let is_occupied = *occupied >> value & 1 == 1;
        let at = select(is_occupied, (head.last as usize + 1) % BLOCK_ITEMS, 0);
        let (spare, first) = (&mut self.blocks[self.free as usize], select(at == 0, self.free, head.block));
        self.free = select(at == 0, spare.next, self.free);
        spare.next = select(at == 0, select(is_occupied, head.block, NONE), spare.next);
        *head = Head { block: first, last: at as u32 };
        *occupied |= 1 << value;
        let block = &mut self.blocks[first as usize];
        (block.keys[at], block.items[at]) = (key, item);
        Ok(())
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
        let Head { block: mut index, mut last } = self.heads[digit << DIGIT_BITS | value];
        let (first, shift) = (&self.blocks[index as usize], digit as u32 * DIGIT_BITS);
        // A lone item is the least, and goes straight to the last digit.
        let is_lone = last == 0 && first.next == NONE;
        self.least = if is_lone { first.keys[0] } else { first.keys[0] >> shift << shift };
        while let Some(&Block { next, .. }) = self.blocks.get(index as usize) {
            prefetch(&self.blocks, next as usize);
            poller.spend(last as usize + 1)?;
            for at in 0..=last as usize % BLOCK_ITEMS {
                let block = &self.blocks[index as usize];
                self.file(block.keys[at], block.items[at])?;
            }
            self.blocks[index as usize].next = std::mem::replace(&mut self.free, index);
            (index, last) = (next, BLOCK_ITEMS as u32 - 1);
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
        let Head { block: index, last } = self.heads[value];
        let block = &mut self.blocks[index as usize];
        let (next, is_emptied) = (block.next, last == 0);
        self.heads[value] =
            Head { block: select(is_emptied, next, index), last: last.wrapping_sub(1) % BLOCK_ITEMS as u32 };
        self.occupied[0] &= !(u64::from(is_emptied & (next == NONE)) << value);
        (block.next, self.free) = (select(is_emptied, self.free, next), select(is_emptied, index, self.free));
        self.len -= 1;
        Some(block.items[last as usize % BLOCK_ITEMS])
    }

    /// Two items that will soon be popped, the next and a later one, if they are easy to find.
    #[inline(always)]
    pub fn peek(&self) -> Option<(T, T)> {
        let head =
            self.heads.get(self.occupied[0].trailing_zeros() as usize).filter(|_| self.occupied[0] != 0)?;
        let items = &self.blocks.get(head.block as usize)?.items;
        Some((
            items[head.last as usize % BLOCK_ITEMS],
            items[head.last.saturating_sub(2) as usize % BLOCK_ITEMS],
        ))
    }

    /// The items, roughly by rising key.
    pub fn iter(&self) -> impl Iterator<Item = T> {
        let buckets =
            (0..DIGITS << DIGIT_BITS).filter(|bucket| self.occupied[bucket / 64] >> (bucket % 64) & 1 == 1);
        buckets.flat_map(move |bucket| {
            let Head { block, last } = self.heads[bucket];
            let blocks = std::iter::successors(self.blocks.get(block as usize), |block| {
                self.blocks.get(block.next as usize)
            });
            blocks.flat_map(|block| block.items.iter().rev().copied()).skip(BLOCK_ITEMS - 1 - last as usize)
        })
    }
}
