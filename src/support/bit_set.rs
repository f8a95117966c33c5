//! A set of small numbers, a bit for each.

use super::{Buf, Meter, try_clone};
use crate::error::Result;

pub(crate) struct BitSet {
    words: Buf<u64>,
}

try_clone!(BitSet { words });

impl BitSet {
    pub fn new(meter: &Meter) -> Self {
        Self { words: Buf::new(meter) }
    }

    /// Makes room for the numbers below `bound`.
    pub fn cover(&mut self, bound: usize) -> Result<()> {
        self.words.lengthen(bound.div_ceil(64), 0)
    }

    #[inline]
    pub fn insert(&mut self, number: usize) {
        self.words[number / 64] |= 1 << (number % 64);
    }

    #[inline]
    pub fn contains(&self, number: usize) -> bool {
        self.words.get(number / 64).is_some_and(|word| word >> (number % 64) & 1 == 1)
    }
}
