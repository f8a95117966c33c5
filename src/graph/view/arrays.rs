//! The arrays that a host gives for one direction of one block, and the checks on them.

use std::ops::Range;

use super::Values;
use crate::error::{Error, Result};
use crate::graph::Direction;

/// One of the arrays of a block. All but the two kinds of offsets have a value for each position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Array {
    /// Where each vertex's row starts, and where the last ends. Required, with 32 or 64 bits. There
    /// may be fewer rows than vertices.
    Offsets,
    /// The vertex at the other end of each edge. Required, with 32 or 64 bits.
    Neighbours,
    /// Each edge's id. By default it is its position, counted on through the blocks.
    EdgeIds,
    /// Each edge's label, or the labels that [`Self::LabelOffsets`] divides among the edges.
    Labels,
    /// Where each edge's labels start, and where the last edge's end.
    LabelOffsets,
    /// Each edge's cost. By default it is 1.
    Costs,
    /// Not zero for each edge that is to be left out.
    Deleted,
    /// For backward rows: each edge's position in the forward arrays, whose columns they share.
    Positions,
}

/// An error that names a block, a direction and an array, before `$text` with its `$values`.
macro_rules! fault {
    ($arrays:expr, $array:expr, $text:literal $(, $values:expr)*) => {{
        let template = match $arrays.direction {
            $crate::graph::Direction::Forward => fault!(@ "forward", $array, $text),
            $crate::graph::Direction::Backward => fault!(@ "backward", $array, $text),
        };
        $crate::error::Error::invalid(template, [$arrays.block as u64 $(, $values as u64)*])
    }};
    (@ $direction:literal, $array:expr, $text:literal) => {
        match $array {
            Array::Offsets => concat!("block {}, ", $direction, " offsets: ", $text),
            Array::Neighbours => concat!("block {}, ", $direction, " neighbours: ", $text),
            Array::EdgeIds => concat!("block {}, ", $direction, " edge ids: ", $text),
            Array::Labels => concat!("block {}, ", $direction, " labels: ", $text),
            Array::LabelOffsets => concat!("block {}, ", $direction, " label offsets: ", $text),
            Array::Costs => concat!("block {}, ", $direction, " costs: ", $text),
            Array::Deleted => concat!("block {}, ", $direction, " deleted mask: ", $text),
            Array::Positions => concat!("block {}, ", $direction, " positions: ", $text),
        }
    };
}
pub(super) use fault;

#[derive(Clone, Copy)]
pub(super) struct Arrays<'a> {
    /// The number of the block, from 0, for messages.
    pub block: usize,
    pub direction: Direction,
    given: [Option<Values<'a>>; 8],
}

impl<'a> Arrays<'a> {
    pub fn new(block: usize, direction: Direction) -> Self {
        Self { block, direction, given: [None; _] }
    }

    pub fn set(&mut self, array: Array, values: Values<'a>) -> Result<()> {
        if matches!(array, Array::Offsets | Array::Neighbours) && values.integers(0).is_none() {
            return Err(fault!(self, array, "the values must have 32 or 64 bits"));
        }
        if (array, self.direction) == (Array::Positions, Direction::Forward) {
            return Err(fault!(self, array, "only backward rows have positions"));
        }
        self.given[array as usize] = Some(values);
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.given.iter().all(Option::is_none)
    }

    pub fn has(&self, array: Array) -> bool {
        self.given[array as usize].is_some()
    }

    /// The array, if it was given. It must have `len` values at least.
    pub fn optional(&self, array: Array, len: usize) -> Result<Option<Values<'a>>> {
        match self.given[array as usize] {
            Some(values) if values.len() < len => {
                Err(fault!(self, array, "there are {} values, and {} are needed", values.len(), len))
            }
            given => Ok(given),
        }
    }

    pub fn required(&self, array: Array, len: usize) -> Result<Values<'a>> {
        self.optional(array, len)?.ok_or_else(|| fault!(self, array, "the array is missing"))
    }

    /// Checks that the values at `indices`, if the array was given, are `within` a range.
    pub fn check(&self, array: Array, indices: Range<usize>, within: Option<Range<u64>>) -> Result<()> {
        let Some(values) = self.given[array as usize] else { return Ok(()) };
        check_values(values, indices, within).map_err(|flaw| self.explain(array, flaw))
    }

    pub fn explain(&self, array: Array, flaw: Flaw) -> Error {
        match flaw {
            Flaw::Negative(at) => fault!(self, array, "the value at index {} is negative", at),
            Flaw::OutOfRange(at, value) => {
                fault!(self, array, "the value at index {} is {}, which is out of range", at, value)
            }
            Flaw::Falls(at, value) => {
                fault!(self, array, "the value at index {} is {}, below the one before it", at, value)
            }
        }
    }
}

/// What is wrong with the value at an index.
pub(super) enum Flaw {
    Negative(usize),
    OutOfRange(usize, u64),
    Falls(usize, u64),
}

pub(super) fn check_values(
    values: Values<'_>,
    mut indices: Range<usize>,
    within: Option<Range<u64>>,
) -> Result<(), Flaw> {
    let Values { column, most } = values;
    let allowed = |value| value <= most && within.as_ref().is_none_or(|within| within.contains(&value));
    match indices.find(|&index| !allowed(column.get(index))) {
        Some(index) if column.get(index) > most => Err(Flaw::Negative(index)),
        Some(index) => Err(Flaw::OutOfRange(index, column.get(index))),
        None => Ok(()),
    }
}

/// Checks that the offsets at `indices` never fall, and point among `len` items counted from `base`.
pub(super) fn check_offsets(
    offsets: Values<'_>,
    indices: Range<usize>,
    base: usize,
    len: usize,
) -> Result<(), Flaw> {
    check_values(offsets, indices.clone(), Some(base as u64..(base + len) as u64 + 1))?;
    let column = offsets.column;
    let falls = indices.skip(1).find(|&index| column.get(index) < column.get(index - 1));
    falls.map_or(Ok(()), |index| Err(Flaw::Falls(index, column.get(index))))
}
