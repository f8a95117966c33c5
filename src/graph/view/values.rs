//! A host's array, of whichever integer type it has.

use crate::graph::column::{Column, cast};
use crate::graph::rows::Integers;

/// A borrowed array for a [`View`](crate::View). Slices and vectors of integers convert into it.
#[derive(Clone, Copy)]
pub struct Values<'a> {
    pub(super) column: Column<'a>,
    /// The largest value that is not a negative number of a signed type.
    pub(super) most: u64,
}

impl<'a> Values<'a> {
    /// The first `count` bits of `bytes`, the lowest bit of each byte first, as in Arrow's masks.
    /// If `bytes` has fewer, it is all of them.
    pub fn bits(bytes: &'a [u8], count: usize) -> Self {
        Self::unsigned(Column::Bits { bytes, len: count.min(bytes.len().saturating_mul(8)) })
    }

    fn unsigned(column: Column<'a>) -> Self {
        Self { column, most: u64::MAX }
    }

    pub(super) fn len(&self) -> usize {
        self.column.len()
    }

    /// The first `len` values, if they have 32 or 64 bits.
    pub(super) fn integers(&self, len: usize) -> Option<Integers<'a>> {
        match self.column {
            Column::U32(values) => values.get(..len).map(Integers::U32),
            Column::U64(values) => values.get(..len).map(Integers::U64),
            _ => None,
        }
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl<'a> From<&'a [$integer]> for Values<'a> {
            fn from(values: &'a [$integer]) -> Self {
                let column = match <$integer>::BITS {
                    8 => Column::U8(cast(values)),
                    16 => Column::U16(cast(values)),
                    32 => Column::U32(cast(values)),
                    _ => Column::U64(cast(values)),
                };
                Self { column, most: <$integer>::MAX as u64 }
            }
        }
    )*};
}
from_integers!(u8, u16, u32, u64, usize, i32, i64);

impl<'a> From<&'a [bool]> for Values<'a> {
    fn from(values: &'a [bool]) -> Self {
        // SAFETY: a `bool` is one initialised byte, and the slice is only read.
        Self::unsigned(Column::U8(unsafe {
            std::slice::from_raw_parts(values.as_ptr().cast(), values.len())
        }))
    }
}

impl<'a, T> From<&'a Vec<T>> for Values<'a>
where
    Self: From<&'a [T]>,
{
    fn from(values: &'a Vec<T>) -> Self {
        values.as_slice().into()
    }
}

impl std::fmt::Debug for Values<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Values").field("len", &self.len()).finish_non_exhaustive()
    }
}
