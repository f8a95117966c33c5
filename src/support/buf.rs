//! A vector whose growth can fail.

use std::ops::{Deref, DerefMut};

use super::Meter;
use crate::error::{Error, Result};
use crate::limits;

/// How many bytes are filled or copied between two polls.
const BYTES_PER_POLL: usize = 1 << 17;

pub(crate) struct Buf<T> {
    items: Vec<T>,
    meter: Meter,
}

impl<T> Default for Buf<T> {
    fn default() -> Self {
        Self::new(&Meter::default())
    }
}

impl<T> Buf<T> {
    const ITEMS_PER_POLL: usize = BYTES_PER_POLL / size_of::<T>();
    /// Spares small queries their first few reallocations.
    const LEAST_CAPACITY: usize = 256_usize.div_ceil(size_of::<T>());

    pub fn new(meter: &Meter) -> Self {
        Self { items: Vec::new(), meter: meter.clone() }
    }

    pub fn with_capacity(meter: &Meter, capacity: usize) -> Result<Self> {
        let mut buf = Self::new(meter);
        buf.reserve(capacity)?;
        Ok(buf)
    }

    pub fn meter(&self) -> &Meter {
        &self.meter
    }

    #[inline]
    pub fn reserve(&mut self, more: usize) -> Result<()> {
        if more > self.items.capacity() - self.items.len() {
            self.grow(more, self.items.capacity())?;
        }
        Ok(())
    }

    /// As [`Self::reserve`], but a large buffer grows by a quarter, so that little of it is unused.
    #[inline]
    pub fn reserve_tightly(&mut self, more: usize) -> Result<()> {
        let old = self.items.capacity();
        if more > old - self.items.len() {
            self.grow(more, if old * size_of::<T>() < 1 << 14 { old } else { old / 4 })?;
        }
        Ok(())
    }

    /// Makes room for `more` items, and adds at least `step` to the capacity.
    #[cold]
    #[inline(never)]
    fn grow(&mut self, more: usize, step: usize) -> Result<()> {
        let (len, old) = (self.items.len(), self.items.capacity());
        let capacity = len.saturating_add(more).max(old + step).max(Self::LEAST_CAPACITY);
        if size_of_val(&*self.items) > 4 * BYTES_PER_POLL && self.meter.can_stop() {
            return self.relocate(capacity);
        }
        let bytes = capacity.saturating_mul(size_of::<T>());
        self.meter.charge(bytes - old * size_of::<T>(), || {
            (self.items.try_reserve_exact(capacity - len)).map_err(|_| Error::OutOfMemory { bytes })
        })?;
        super::hints::prefer_huge_pages(&self.items);
        Ok(())
    }

    /// Grows with polls. `realloc` may copy tens of megabytes in one go, which delays cancellation
    /// by as many milliseconds.
    fn relocate(&mut self, capacity: usize) -> Result<()> {
        let mut larger = Self::with_capacity(&self.meter, capacity)?;
        let room = larger.items.spare_capacity_mut().chunks_mut(Self::ITEMS_PER_POLL);
        for (to, from) in room.zip(self.items.chunks(Self::ITEMS_PER_POLL)) {
            self.meter.poll()?;
            // SAFETY: `to` is in another allocation and no shorter than `from`. Until the lengths
            // change below, `self` alone owns the items.
            unsafe { std::ptr::copy_nonoverlapping(from.as_ptr(), to.as_mut_ptr().cast(), from.len()) };
        }
        // SAFETY: every item has been copied, and passes to `larger` here.
        unsafe {
            larger.items.set_len(self.items.len());
            self.items.set_len(0);
        }
        *self = larger;
        Ok(())
    }

    #[inline]
    pub fn push(&mut self, item: T) -> Result<()> {
        if self.items.len() == self.items.capacity() {
            self.grow(1, self.items.capacity())?;
        }
        // SAFETY: there is room for one more item, which is written before the length covers it.
        unsafe {
            self.items.as_mut_ptr().add(self.items.len()).write(item);
            self.items.set_len(self.items.len() + 1);
        }
        Ok(())
    }

    /// Pushes `item` and returns its index, which must fit in 32 bits.
    #[inline]
    pub fn push_indexed(&mut self, item: T) -> Result<u32> {
        let index = self.items.len();
        limits::RECORDS.check(index + 1)?;
        self.push(item)?;
        Ok(index as u32)
    }

    #[inline]
    pub fn extend(&mut self, items: impl ExactSizeIterator<Item = T>) -> Result<()> {
        self.reserve(items.len())?;
        self.items.extend(items);
        Ok(())
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.items.pop()
    }

    #[inline]
    pub fn swap_remove(&mut self, index: usize) -> T {
        self.items.swap_remove(index)
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.items.truncate(len);
    }

    #[inline]
    pub fn clear(&mut self) {
        self.items.clear();
    }

    /// Drops each item for which `same(item, kept item before it)` holds.
    pub fn dedup_by(&mut self, same: impl FnMut(&mut T, &mut T) -> bool) {
        self.items.dedup_by(same);
    }
}

impl<T: Copy> Buf<T> {
    pub fn filled(meter: &Meter, len: usize, value: T) -> Result<Self> {
        let mut buf = Self::new(meter);
        buf.lengthen(len, value)?;
        Ok(buf)
    }

    /// Appends `value` until there are at least `len` items.
    #[inline(always)]
    pub fn lengthen(&mut self, len: usize, value: T) -> Result<()> {
        if len > self.items.len() { self.pad(len, value) } else { Ok(()) }
    }

    #[inline]
    fn pad(&mut self, len: usize, value: T) -> Result<()> {
        self.reserve(len.saturating_sub(self.items.len()))?;
        while self.items.len() < len {
            self.items.resize(len.min(self.items.len() + Self::ITEMS_PER_POLL), value);
            if self.items.len() < len {
                self.meter.poll()?;
            }
        }
        Ok(())
    }

    #[inline]
    pub fn extend_from_slice(&mut self, mut items: &[T]) -> Result<()> {
        self.reserve(items.len())?;
        while let Some((chunk, rest)) = items.split_at_checked(Self::ITEMS_PER_POLL) {
            self.items.extend_from_slice(chunk);
            self.meter.poll()?;
            items = rest;
        }
        self.items.extend_from_slice(items);
        Ok(())
    }

    /// Replaces the contents with `items`.
    #[inline]
    pub fn assign(&mut self, items: &[T]) -> Result<()> {
        self.clear();
        self.extend_from_slice(items)
    }
}

impl<T> Deref for Buf<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for Buf<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

impl<T> Drop for Buf<T> {
    fn drop(&mut self) {
        if self.items.capacity() > 0 {
            self.meter.release(self.items.capacity() * size_of::<T>());
        }
    }
}

/// `Clone` for values that own a [`Buf`].
pub(crate) trait TryClone: Sized {
    fn try_clone(&self) -> Result<Self>;
}

impl<T: Copy> TryClone for T {
    #[inline]
    fn try_clone(&self) -> Result<Self> {
        Ok(*self)
    }
}

impl<T: TryClone> TryClone for Buf<T> {
    fn try_clone(&self) -> Result<Self> {
        let mut copy = Self::with_capacity(&self.meter, self.len())?;
        for chunk in self.chunks(Self::ITEMS_PER_POLL) {
            self.meter.poll()?;
            for item in chunk {
                copy.items.push(item.try_clone()?);
            }
        }
        Ok(copy)
    }
}

/// Implements [`TryClone`] field by field. A field in brackets is an array of two. The fields after
/// `;` are `Clone` and allocate nothing.
macro_rules! try_clone {
    ($type:ty { $([$pair:ident],)? $($owned:ident),* $(; $($shared:ident),*)? }) => {
        impl $crate::support::TryClone for $type {
            fn try_clone(&self) -> $crate::error::Result<Self> {
                Ok(Self {
                    $($pair: [self.$pair[0].try_clone()?, self.$pair[1].try_clone()?],)?
                    $($owned: $crate::support::TryClone::try_clone(&self.$owned)?,)*
                    $($($shared: self.$shared.clone(),)*)?
                })
            }
        }
    };
}
pub(crate) use try_clone;
