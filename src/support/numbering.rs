//! Numbers distinct 64-bit keys from 0, in the order first met.

use super::{Buf, Meter, NONE, Poller, count_work, hash_id, prefetch, try_clone};
use crate::error::Result;

/// A direct table may have this many slots for each key.
const SLOTS_PER_KEY: usize = 16;
/// Up to this many keys are searched one by one, with no table to set up.
const FEW_KEYS: usize = 8;

/// A hash table with linear probing, at most half full. While the keys are small for their count,
/// it is *direct* instead: each key is the index of its slot. After a failure it must be cleared.
pub(crate) struct Numbering {
    keys: Buf<u64>,
    /// Indices into `keys`.
    slots: Buf<u32>,
    is_direct: bool,
}

try_clone!(Numbering { keys, slots, is_direct });

impl Numbering {
    pub fn new(meter: &Meter) -> Self {
        Self { keys: Buf::new(meter), slots: Buf::new(meter), is_direct: false }
    }

    /// Takes constant time, and keeps the memory.
    #[inline]
    pub fn clear(&mut self) {
        self.keys.clear();
        self.slots.clear();
        self.is_direct = false;
    }

    /// The keys, by number.
    #[inline]
    pub fn keys(&self) -> &[u64] {
        &self.keys
    }

    #[inline(always)]
    fn home(&self, key: u64) -> usize {
        if self.is_direct {
            usize::try_from(key).unwrap_or(usize::MAX)
        } else {
            hash_id(key).wrapping_shr(self.slots.len().leading_zeros() + 1) as usize
        }
    }

    /// The slot where `key` is or would go, and its number if it is there.
    #[inline(always)]
    fn locate(&self, key: u64) -> (usize, Option<u32>) {
        if self.slots.is_empty() {
            return (0, self.keys.iter().position(|&known| known == key).map(|number| number as u32));
        }
        let mut at = self.home(key);
        loop {
            match self.slots.get(at) {
                None | Some(&NONE) => return (at, None),
                Some(&number) if self.is_direct || self.keys[number as usize] == key => {
                    return (at, Some(number));
                }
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
    #[inline(always)]
    pub fn number(&mut self, key: u64) -> Result<(u32, bool)> {
        let at = match self.locate(key) {
            (_, Some(number)) => return Ok((number, false)),
            (at, None) => at,
        };
        let number = self.keys.push_indexed(key)?;
        let has_room = self.is_direct || self.keys.len() * 2 <= self.slots.len();
        match self.slots.get_mut(at) {
            Some(slot) if has_room => *slot = number,
            None if self.keys.len() <= FEW_KEYS && !self.is_direct => {}
            _ => self.rebuild(self.keys.len())?,
        }
        Ok((number, true))
    }

    /// Makes room for `more` keys at once, which spares the table its steps of growth.
    #[inline]
    pub fn reserve(&mut self, more: usize) -> Result<()> {
        let count = self.keys.len() + more;
        if !self.is_direct && count * 2 > self.slots.len() { self.rebuild(count) } else { Ok(()) }
    }

    /// Files every key again, in a table with room for `count`.
    #[inline(never)]
    fn rebuild(&mut self, count: usize) -> Result<()> {
        // Small tables grow faster, since moving their keys costs more than the space saves.
        let mut size = (count * if count < 1 << 12 { 4 } else { 2 }).next_power_of_two().max(64);
        let span = if count < 32 { u64::MAX } else { self.keys.iter().fold(0, |all, key| all | key) };
        self.is_direct = span < (self.keys.len() * SLOTS_PER_KEY / 2) as u64;
        if self.is_direct {
            size = (span as usize + 1).next_power_of_two();
        }
        self.slots.clear();
        self.slots.lengthen(size, NONE)?;
        for number in 0..self.keys.len() {
            if number % Poller::STRIDE == Poller::STRIDE - 1 {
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
