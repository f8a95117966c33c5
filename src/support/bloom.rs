//! A Bloom filter over vertex indices. Its one hash function is the index's own low bits.

use super::{Buf, Meter, try_clone};
use crate::error::Result;

/// About one absent index in this many passes the filter.
const BITS_PER_INDEX: usize = 32;

pub(crate) struct BloomFilter {
    /// Their number is a power of two.
    words: Buf<u64>,
}

try_clone!(BloomFilter { words });

impl BloomFilter {
    pub fn new(meter: &Meter) -> Self {
        Self { words: Buf::new(meter) }
    }

    /// Empties it, and makes room for `count` indices.
    pub fn reset(&mut self, count: usize) -> Result<()> {
        self.words.clear();
        self.words.lengthen((count / (64 / BITS_PER_INDEX)).next_power_of_two(), 0)
    }

    #[inline]
    pub fn insert(&mut self, index: u32) {
        let at = (index as usize / 64) & (self.words.len() - 1);
        self.words[at] |= 1 << (index % 64);
    }

    #[inline]
    pub fn filter(&self) -> Filter<'_> {
        Filter(&self.words)
    }
}

/// A borrowed [`BloomFilter`], which a loop can keep in registers.
#[derive(Clone, Copy)]
pub(crate) struct Filter<'a>(&'a [u64]);

impl Filter<'_> {
    /// Lets every index pass.
    pub const ALL: Self = Self(&[u64::MAX]);

    #[inline(always)]
    pub fn may_contain(self, index: u32) -> bool {
        let at = (index as usize / 64) & self.0.len().wrapping_sub(1);
        self.0.get(at).is_some_and(|word| word >> (index % 64) & 1 == 1)
    }
}
