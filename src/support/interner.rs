//! Numbers distinct slices from 0, in the order first met.

use std::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;

use super::{Buf, IndexTable, Meter, TryClone};
use crate::error::Result;
use crate::limits;

pub(crate) struct Interner<T> {
    items: Buf<T>,
    ends: Buf<usize>,
    table: IndexTable,
}

impl<T: Copy> TryClone for Interner<T> {
    fn try_clone(&self) -> Result<Self> {
        Ok(Self {
            items: self.items.try_clone()?,
            ends: self.ends.try_clone()?,
            table: self.table.try_clone()?,
        })
    }
}

impl<T: Copy + Eq + Hash> Default for Interner<T> {
    fn default() -> Self {
        Self::new(&Meter::default())
    }
}

impl<T: Copy + Eq + Hash> Interner<T> {
    pub fn new(meter: &Meter) -> Self {
        Self { items: Buf::new(meter), ends: Buf::new(meter), table: IndexTable::new(meter) }
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn clear(&mut self) {
        self.items.clear();
        self.ends.clear();
        self.table.clear();
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.items) + size_of_val(&*self.ends) + self.table.bytes()
    }

    #[inline]
    pub fn get(&self, number: u32) -> &[T] {
        let number = number as usize;
        let start = number.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.items[start..self.ends[number]]
    }

    pub fn find(&self, slice: &[T]) -> Option<u32> {
        self.find_hashed(FixedState::default().hash_one(slice), slice)
    }

    fn find_hashed(&self, hash: u64, slice: &[T]) -> Option<u32> {
        self.table.find(hash, |number| self.get(number as u32) == slice)
    }

    pub fn intern(&mut self, slice: &[T]) -> Result<u32> {
        let hash = FixedState::default().hash_one(slice);
        if let Some(number) = self.find_hashed(hash, slice) {
            return Ok(number);
        }
        let number = self.len() as u32;
        limits::DISTINCT.check(self.len() + 1)?;
        // Reserved first, so that a failure changes nothing.
        self.items.reserve(slice.len())?;
        self.ends.reserve(1)?;
        self.table.insert(hash, number)?;
        self.items.extend(slice.iter().copied())?;
        self.ends.push(self.items.len())?;
        Ok(number)
    }
}
