//! A hash table of indices into keys that its owner stores.

use super::{Buf, Meter, NONE, Poller, try_clone};
use crate::error::Result;

/// Hashes an id; the high bits are the good ones. Two rounds, so that regularly spaced ids scatter.
#[inline]
pub(crate) fn hash_id(id: u64) -> u64 {
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    let product = u128::from(id ^ 0x243f_6a88_85a3_08d3) * u128::from(GOLDEN);
    (product as u64 ^ (product >> 64) as u64).wrapping_mul(GOLDEN)
}

#[derive(Clone, Copy)]
struct Slot {
    /// The high half of the key's hash.
    tag: u32,
    index: u32,
}

const VACANT: Slot = Slot { tag: 0, index: NONE };

/// Linear probing, at most half full.
#[derive(Default)]
pub(crate) struct IndexTable {
    slots: Buf<Slot>,
    len: usize,
}

try_clone!(IndexTable { slots, len });

impl IndexTable {
    pub fn new(meter: &Meter) -> Self {
        Self { slots: Buf::new(meter), len: 0 }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.slots.clear();
        self.len = 0;
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.slots)
    }

    #[inline]
    pub fn find(&self, hash: u64, mut is_key: impl FnMut(usize) -> bool) -> Option<u32> {
        let tag = (hash >> 32) as u32;
        let mut at = home(tag, self.slots.len());
        loop {
            let slot = self.slots.get(at).filter(|slot| slot.index != NONE)?;
            if slot.tag == tag && is_key(slot.index as usize) {
                return Some(slot.index);
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
    }

    /// Adds the index of a key that is not in the table.
    #[inline]
    pub fn insert(&mut self, hash: u64, index: u32) -> Result<()> {
        self.reserve(1)?;
        place(&mut self.slots, Slot { tag: (hash >> 32) as u32, index });
        self.len += 1;
        Ok(())
    }

    #[inline]
    pub fn reserve(&mut self, more: usize) -> Result<()> {
        let needed = (self.len + more) * 2;
        if needed > self.slots.len() {
            self.rehash(needed.next_power_of_two().max(32))?;
        }
        Ok(())
    }

    #[cold]
    fn rehash(&mut self, size: usize) -> Result<()> {
        let mut slots = Buf::filled(self.slots.meter(), size, VACANT)?;
        for chunk in self.slots.chunks(Poller::STRIDE) {
            self.slots.meter().poll()?;
            for &slot in chunk.iter().filter(|slot| slot.index != NONE) {
                place(&mut slots, slot);
            }
        }
        self.slots = slots;
        Ok(())
    }
}

#[inline]
fn home(tag: u32, size: usize) -> usize {
    ((u128::from(tag) * size as u128) >> 32) as usize
}

#[inline]
fn place(slots: &mut [Slot], slot: Slot) {
    let mut at = home(slot.tag, slots.len());
    while slots[at].index != NONE {
        super::count_work(1);
        at = (at + 1) & (slots.len() - 1);
    }
    slots[at] = slot;
}
