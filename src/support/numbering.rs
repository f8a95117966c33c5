//! Numbers distinct 64-bit keys from 0, in the order first met.

use super::{Buf, Meter, NONE, Pace, count_work, hash_id, prefetch, try_clone};
use crate::error::Result;

/// A hash table with linear probing, at most half full. After a failure it must be cleared.
pub(crate) struct Numbering {
    keys: Buf<u64>,
    /// Indices into `keys`.
    slots: Buf<u32>,
}

try_clone!(Numbering { keys, slots });

impl Numbering {
    pub fn new(meter: &Meter) -> Self {
        Self { keys: Buf::new(meter), slots: Buf::new(meter) }
    }

    /// Takes constant time, and keeps the memory.
    #[inline]
    pub fn clear(&mut self) {
        self.keys.clear();
        self.slots.clear();
    }

    /// The keys, by number.
    #[inline]
    pub fn keys(&self) -> &[u64] {
        &self.keys
    }

    #[inline]
    fn home(&self, key: u64) -> usize {
        hash_id(key).wrapping_shr(self.slots.len().leading_zeros() + 1) as usize
    }

    /// The slot where `key` is or would go, and its number if it is there.
    #[inline]
    fn locate(&self, key: u64) -> (usize, Option<u32>) {
        let mut at = self.home(key);
        loop {
            match self.slots.get(at) {
                None | Some(&NONE) => return (at, None),
                Some(&number) if self.keys[number as usize] == key => return (at, Some(number)),
                Some(_) => at = (at + 1) & (self.slots.len() - 1),
            }
            count_work(1);
        }
    }

    #[inline]
    pub fn find(&self, key: u64) -> Option<u32> {
        self.locate(key).1
    }

    #[inline]
    pub fn prefetch(&self, key: u64) {
        prefetch(&self.slots, self.home(key));
    }

    /// The number of `key`, and whether it is new.
    #[inline]
    pub fn number(&mut self, key: u64) -> Result<(u32, bool)> {
        if self.keys.len() * 2 >= self.slots.len() {
            self.grow()?;
        }
        match self.locate(key) {
            (_, Some(number)) => Ok((number, false)),
            (at, None) => {
                let number = self.keys.push_indexed(key)?;
                self.slots[at] = number;
                Ok((number, true))
            }
        }
    }

    #[inline(never)]
    fn grow(&mut self) -> Result<()> {
        // Small tables grow faster, since moving their keys costs more than the space saves.
        let size =
            if self.slots.len() < 1 << 14 { (self.slots.len() * 4).max(64) } else { self.slots.len() * 2 };
        self.slots.clear();
        self.slots.lengthen(size, NONE)?;
        for number in 0..self.keys.len() {
            if number % Pace::STRIDE == Pace::STRIDE - 1 {
                self.keys.meter().poll()?;
            }
            let mut at = self.home(self.keys[number]);
            while self.slots[at] != NONE {
                at = (at + 1) & (size - 1);
            }
            self.slots[at] = number as u32;
        }
        Ok(())
    }
}
