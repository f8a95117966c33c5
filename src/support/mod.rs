//! Containers that grow fallibly, charge a memory budget and can be interrupted while they grow.
//! The standard ones do none of the three.

mod alarm;
mod bit_set;
mod bloom;
mod buf;
mod hints;
mod index_table;
mod interner;
mod meter;
mod numbering;
mod output;
mod pool;
#[cfg(test)]
pub(crate) mod probe;
mod sort;

pub use alarm::CancelToken;
pub(crate) use alarm::{Alarm, ProgressHook};
pub(crate) use bit_set::BitSet;
pub(crate) use bloom::{BloomFilter, Filter};
pub(crate) use buf::{Buf, TryClone, try_clone};
pub(crate) use hints::prefetch;
pub(crate) use index_table::{IndexTable, hash_id};
pub(crate) use interner::Interner;
pub use meter::Stats;
pub(crate) use meter::{Charge, Meter, Poller};
pub(crate) use numbering::Numbering;
pub(crate) use output::Output;
pub(crate) use pool::Pool;
pub(crate) use sort::sort_by_key;
pub(crate) use triomphe::Arc as Shared;

use crate::error::{Error, Result};

/// Stands for no index.
pub(crate) const NONE: u32 = u32::MAX;

pub(crate) fn share<T>(value: T) -> Result<Shared<T>> {
    Shared::try_new(value).map_err(|_| Error::OutOfMemory { bytes: size_of::<T>() })
}

/// The value, which is first copied if anything else shares it.
#[inline]
pub(crate) fn unshare<T: TryClone>(shared: &mut Shared<T>) -> Result<&mut T> {
    #[cold]
    #[inline(never)]
    fn copy<T: TryClone>(shared: &mut Shared<T>) -> Result<()> {
        share(T::try_clone(shared)?).map(|own| *shared = own)
    }
    if !shared.is_unique() {
        copy(shared)?;
    }
    Ok(Shared::get_mut(shared).expect("nothing else shares it"))
}

/// `Box::new(make()?)`, but fallible. The room is found first, so what `make` does is never in vain.
#[inline]
pub(crate) fn try_box<T>(make: impl FnOnce() -> Result<T>) -> Result<Box<T>> {
    const { assert!(size_of::<T>() > 0) };
    // SAFETY: the size is not zero.
    let room =
        unsafe { std::alloc::alloc(std::alloc::Layout::new::<T>()) }.cast::<std::mem::MaybeUninit<T>>();
    if room.is_null() {
        return Err(Error::OutOfMemory { bytes: size_of::<T>() });
    }
    // SAFETY: the global allocator has just given `room`, with the layout of `T`.
    Ok(Box::write(unsafe { Box::from_raw(room) }, make()?))
}

/// A range of 32-bit indices that is `Copy`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    #[inline]
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    #[inline]
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }
}

/// Where `key` is among `len` rising keys.
pub(crate) fn binary_search<K: Ord>(len: usize, key: K, key_at: impl Fn(usize) -> K) -> Option<usize> {
    let (mut low, mut high) = (0, len);
    while low < high {
        let middle = low + (high - low) / 2;
        match key_at(middle).cmp(&key) {
            std::cmp::Ordering::Less => low = middle + 1,
            std::cmp::Ordering::Greater => high = middle,
            std::cmp::Ordering::Equal => return Some(middle),
        }
    }
    None
}

/// The positions of the set bits of `word`, lowest first.
#[inline]
pub(crate) fn bits(word: impl Into<u64>) -> impl Iterator<Item = u32> {
    let mut word = word.into();
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros());
        word &= word.wrapping_sub(1);
        bit
    })
}

/// Counts work that is too fine to poll in. Only the tests of the delay bound read it.
#[inline(always)]
pub(crate) fn count_work(_units: usize) {
    #[cfg(test)]
    probe::count(_units);
}
