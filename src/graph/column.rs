//! Borrowed columns of integers. Built, mapped and viewed graphs are all read through these.
//!
//! The values may come from a damaged file, so no read here panics or leaves its slice.

use std::ops::Range;

use crate::support::binary_search;

/// A column of unsigned integers, of whichever width its owner chose.
#[derive(Clone, Copy)]
pub(crate) enum Column<'a> {
    /// `start + index * step`, with nothing stored: edges numbered in order, or equal costs.
    Sequence {
        start: u64,
        step: u64,
        len: usize,
    },
    /// One bit for each value, the lowest bit of each byte first.
    Bits {
        bytes: &'a [u8],
        len: usize,
    },
    U8(&'a [u8]),
    U16(&'a [u16]),
    U32(&'a [u32]),
    U64(&'a [u64]),
}

impl Default for Column<'_> {
    fn default() -> Self {
        Self::repeat(0, 0)
    }
}

impl<'a> Column<'a> {
    pub const fn repeat(value: u64, len: usize) -> Self {
        Self::Sequence { start: value, step: 0, len }
    }

    #[inline]
    pub fn len(&self) -> usize {
        match *self {
            Self::Sequence { len, .. } | Self::Bits { len, .. } => len,
            Self::U8(values) => values.len(),
            Self::U16(values) => values.len(),
            Self::U32(values) => values.len(),
            Self::U64(values) => values.len(),
        }
    }

    /// Past the end, a sequence goes on and a stored column gives 0.
    #[inline(always)]
    pub fn get(&self, index: usize) -> u64 {
        match *self {
            Self::Sequence { start, step, .. } => start.wrapping_add(step.wrapping_mul(index as u64)),
            Self::Bits { bytes, .. } => bytes.get(index / 8).map_or(0, |byte| byte >> (index % 8) & 1).into(),
            Self::U8(values) => values.get(index).map_or(0, |&value| value.into()),
            Self::U16(values) => values.get(index).map_or(0, |&value| value.into()),
            Self::U32(values) => values.get(index).map_or(0, |&value| value.into()),
            Self::U64(values) => values.get(index).map_or(0, |&value| value),
        }
    }

    /// Fills `values` as [`Self::get`] would, from index `first` on.
    #[inline(always)]
    pub fn read(&self, first: usize, values: &mut [u64]) {
        #[inline(always)]
        fn widen<T: Copy + Into<u64>>(column: &[T], first: usize, values: &mut [u64]) -> Option<()> {
            let items = column.get(first..)?.get(..values.len())?;
            values.iter_mut().zip(items).for_each(|(value, &item)| *value = item.into());
            Some(())
        }
        let done = match *self {
            Self::U8(column) => widen(column, first, values),
            Self::U16(column) => widen(column, first, values),
            Self::U32(column) => widen(column, first, values),
            Self::U64(column) => widen(column, first, values),
            _ => None,
        };
        if done.is_none() {
            values.iter_mut().zip(first..).for_each(|(value, index)| *value = self.get(index));
        }
    }

    #[inline]
    pub fn iter(self) -> impl ExactSizeIterator<Item = u64> + Clone + use<'a> {
        (0..self.len()).map(move |index| self.get(index))
    }

    /// Reads the column as offsets: where the list of this number lies among the items.
    #[inline]
    pub fn span(&self, number: usize) -> Option<Range<usize>> {
        (number < self.len().saturating_sub(1))
            .then(|| self.get(number) as usize..self.get(number + 1) as usize)
    }

    /// The one value of a column whose values are all equal.
    pub fn constant(&self) -> Option<u64> {
        let first = self.get(0);
        (matches!(self, Self::Sequence { step: 0, .. }) || self.iter().all(|value| value == first))
            .then_some(first)
    }

    pub fn rises(&self) -> bool {
        self.iter().is_sorted_by(|left, right| left < right)
    }

    /// Where `value` is in a rising column.
    pub fn search(&self, value: u64) -> Option<usize> {
        search_ids(self.len(), value, |index| self.get(index))
    }

    pub fn as_u8(&self) -> Option<&'a [u8]> {
        match *self {
            Self::U8(values) => Some(values),
            _ => (self.len() == 0).then_some(&[]),
        }
    }

    pub fn as_u32(&self) -> Option<&'a [u32]> {
        match *self {
            Self::U32(values) => Some(values),
            _ => (self.len() == 0).then_some(&[]),
        }
    }
}

/// Where `id` is among `len` rising ids. Consecutive ids are found without a search.
pub(super) fn search_ids(len: usize, id: u64, id_at: impl Fn(usize) -> u64) -> Option<usize> {
    let guess = id.wrapping_sub(id_at(0));
    if guess < len as u64 && id_at(guess as usize) == id {
        return Some(guess as usize);
    }
    binary_search(len, id, id_at)
}

/// A type that is only bytes.
///
/// # Safety
/// It has no padding and no interior mutability, and every bit pattern is a value of it.
pub(super) unsafe trait Plain: Copy {}

macro_rules! plain_integers {
    ($($integer:ty),*) => {
        // SAFETY: it is a primitive integer.
        $(unsafe impl Plain for $integer {})*
    };
}
plain_integers!(u8, u16, u32, u64, usize, i32, i64);

/// The same memory as items of another type. Empty if it is not aligned for them.
#[inline(always)]
pub(super) fn cast<A: Plain, B: Plain>(items: &[A]) -> &[B] {
    let start = items.as_ptr().cast::<B>();
    if align_of::<B>() > align_of::<A>() && !start.is_aligned() {
        return &[];
    }
    // SAFETY: the slice is aligned and lies within `items`, and both types are `Plain`.
    unsafe { std::slice::from_raw_parts(start, size_of_val(items) / size_of::<B>()) }
}
