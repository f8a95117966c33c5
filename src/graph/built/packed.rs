//! An owned column of 64-bit values, stored as narrowly as they allow.

use crate::error::Result;
use crate::graph::column::Column;
use crate::support::{Buf, Meter};

pub(in crate::graph) enum Packed {
    /// As [`Column::Sequence`].
    Sequence {
        start: u64,
        step: u64,
        len: usize,
    },
    U8(Buf<u8>),
    U16(Buf<u16>),
    U32(Buf<u32>),
    U64(Buf<u64>),
}

impl Default for Packed {
    fn default() -> Self {
        Self::repeat(0, 0)
    }
}

/// Evaluates `$stored` with `$values` bound to the buffer, whatever its width.
macro_rules! by_width {
    ($packed:expr, $values:ident => $stored:expr, $sequence:pat => $computed:expr) => {
        match $packed {
            Packed::U8($values) => $stored,
            Packed::U16($values) => $stored,
            Packed::U32($values) => $stored,
            Packed::U64($values) => $stored,
            $sequence => $computed,
        }
    };
}

#[allow(
    clippy::useless_conversion,
    clippy::unnecessary_cast,
    reason = "one of the widths is 64 bits already"
)]
impl Packed {
    pub fn repeat(value: u64, len: usize) -> Self {
        Self::Sequence { start: value, step: 0, len }
    }

    /// The narrowest form of `values`, with no spare capacity. Equal values get equal forms.
    pub fn collect(values: impl ExactSizeIterator<Item = u64> + Clone) -> Result<Self> {
        let mut packed = Self::default();
        packed.extend(values)?;
        Ok(packed)
    }

    pub fn bytes(bytes: &[u8]) -> Result<Self> {
        let mut copy = Buf::default();
        copy.assign(bytes)?;
        Ok(Self::U8(copy))
    }

    /// Where each of some lists starts if they are joined, and where the last ends.
    pub fn offsets(lengths: impl ExactSizeIterator<Item = usize> + Clone) -> Result<Self> {
        let mut offsets = Self::stored(lengths.clone().sum::<usize>() as u64, lengths.len() + 1)?;
        let mut total = 0;
        offsets.append(std::iter::once(0))?;
        offsets.append(lengths.map(|length| {
            total += length as u64;
            total
        }))?;
        Ok(offsets)
    }

    /// The values of `column` at `indices`.
    pub fn gather(column: Column<'_>, indices: &[u32]) -> Result<Self> {
        if let Some(value) = column.constant() {
            return Ok(Self::repeat(value, indices.len()));
        }
        let mut gathered = Self::stored(column.iter().fold(0, |all, value| all | value), indices.len())?;
        gathered.append(indices.iter().map(|&index| column.get(index as usize)))?;
        Ok(gathered)
    }

    #[inline]
    pub fn column(&self) -> Column<'_> {
        match self {
            &Self::Sequence { start, step, len } => Column::Sequence { start, step, len },
            Self::U8(values) => Column::U8(values),
            Self::U16(values) => Column::U16(values),
            Self::U32(values) => Column::U32(values),
            Self::U64(values) => Column::U64(values),
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.column().len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> u64 {
        self.column().get(index)
    }

    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(u64)) {
        by_width!(
            self,
            values => values.iter().for_each(|&value| visit(value.into())),
            Self::Sequence { .. } => self.column().iter().for_each(visit)
        );
    }

    /// The least value and the greatest, unless it is empty.
    pub fn extremes(&self) -> Option<(u64, u64)> {
        fn of<T: Copy + Ord + Into<u64>>(mut values: impl Iterator<Item = T>) -> Option<(u64, u64)> {
            let first = values.next()?;
            let (least, most) =
                values.fold((first, first), |(least, most), value| (least.min(value), most.max(value)));
            Some((least.into(), most.into()))
        }
        by_width!(self, values => of(values.iter().copied()), Self::Sequence { .. } => of(self.column().iter()))
    }

    /// The result of `change` for each value.
    pub fn map(&self, change: impl Fn(u64) -> u32) -> Result<Buf<u32>> {
        let mut changed = Buf::default();
        by_width!(
            self,
            values => changed.extend(values.iter().map(|&value| change(value.into()))),
            Self::Sequence { .. } => changed.extend(self.column().iter().map(change))
        )?;
        Ok(changed)
    }

    pub fn truncate(&mut self, to: usize) {
        by_width!(self, values => values.truncate(to), Self::Sequence { len, .. } => *len = to.min(*len));
    }

    /// Appends `more`. A failure changes no value.
    pub fn extend(&mut self, more: impl ExactSizeIterator<Item = u64> + Clone) -> Result<()> {
        if self.extend_sequence(more.clone()) {
            return Ok(());
        }
        let needed = more.clone().fold(0, |all, value| all | value);
        if self.room().is_none_or(|room| needed > room) {
            let mut widest = needed;
            self.for_each(|value| widest |= value);
            let mut wider = Self::stored(widest, self.len() + more.len())?;
            wider.append(self.column().iter())?;
            *self = wider;
        }
        self.append(more)
    }

    fn extend_sequence(&mut self, more: impl ExactSizeIterator<Item = u64> + Clone) -> bool {
        let &mut Self::Sequence { start, step, len } = self else { return false };
        let mut all = Column::Sequence { start, step, len }.iter().chain(more.clone());
        let start = all.next().unwrap_or(0);
        let step = all.next().map_or(0, |second| second.wrapping_sub(start));
        let longer = Self::Sequence { start, step, len: len + more.len() };
        let fits = more.zip(len..).all(|(value, index)| value == longer.get(index));
        if fits {
            *self = longer;
        }
        fits
    }

    /// The largest value that can be stored without widening.
    fn room(&self) -> Option<u64> {
        match self {
            Self::Sequence { .. } => None,
            Self::U8(_) => Some(u8::MAX.into()),
            Self::U16(_) => Some(u16::MAX.into()),
            Self::U32(_) => Some(u32::MAX.into()),
            Self::U64(_) => Some(u64::MAX),
        }
    }

    fn stored(widest: u64, capacity: usize) -> Result<Self> {
        let meter = Meter::default();
        Ok(match widest.checked_ilog2().unwrap_or(0) {
            0..8 => Self::U8(Buf::with_capacity(&meter, capacity)?),
            8..16 => Self::U16(Buf::with_capacity(&meter, capacity)?),
            16..32 => Self::U32(Buf::with_capacity(&meter, capacity)?),
            _ => Self::U64(Buf::with_capacity(&meter, capacity)?),
        })
    }

    fn append(&mut self, more: impl ExactSizeIterator<Item = u64>) -> Result<()> {
        by_width!(
            self,
            values => values.extend(more.map(|value| value as _)),
            Self::Sequence { .. } => unreachable!("a sequence is widened before it is appended to")
        )
    }
}
