//! A graph that reads the arrays of a sparse matrix in place.

use std::slice;

use dsw::{Array, BlockKind, Db, Direction, Values, View};
use pyo3::buffer::{Element, PyBuffer};
use pyo3::prelude::*;

use crate::costs;
use crate::errors::{exception, input_error};
use crate::graph::Storage;
use crate::table::Cell;

/// A contiguous array. Holding its buffer keeps numpy from moving or freeing it.
struct Pinned<T>(PyBuffer<T>);

impl<T: Element> Pinned<T> {
    fn new(array: &Bound<'_, PyAny>) -> Option<Self> {
        PyBuffer::get(array).ok().filter(|buffer| buffer.is_c_contiguous()).map(Self)
    }

    fn values(&self) -> &[T] {
        match self.0.item_count() {
            0 => &[],
            // SAFETY: the buffer is aligned, contiguous and held. `from_scipy` forbids changing it.
            count => unsafe { slice::from_raw_parts(self.0.buf_ptr().cast(), count) },
        }
    }
}

enum Integers {
    I32(Pinned<i32>),
    I64(Pinned<i64>),
    U32(Pinned<u32>),
    U64(Pinned<u64>),
    Owned(Vec<u64>),
}

impl Integers {
    fn pin(array: &Bound<'_, PyAny>) -> Option<Self> {
        (Pinned::new(array).map(Self::I32))
            .or_else(|| Pinned::new(array).map(Self::I64))
            .or_else(|| Pinned::new(array).map(Self::U32))
            .or_else(|| Pinned::new(array).map(Self::U64))
    }

    fn first_negative(&self) -> Option<usize> {
        match self {
            Self::I32(array) => array.values().iter().position(|&value| value < 0),
            Self::I64(array) => array.values().iter().position(|&value| value < 0),
            _ => None,
        }
    }

    fn values(&self) -> Values<'_> {
        match self {
            Self::I32(array) => array.values().into(),
            Self::I64(array) => array.values().into(),
            Self::U32(array) => array.values().into(),
            Self::U64(array) => array.values().into(),
            Self::Owned(values) => values.into(),
        }
    }
}

/// Integer costs are read in place. Floats are rounded into a column of their own.
fn read_costs(array: &Bound<'_, PyAny>, decimals: Option<u32>) -> PyResult<(Integers, u32)> {
    let scaled = if let Some(floats) = Pinned::<f64>::new(array) {
        costs::scale(|| floats.values().iter().map(|&cost| Cell::Float(cost)), decimals)
    } else if let Some(floats) = Pinned::<f32>::new(array) {
        costs::scale(|| floats.values().iter().map(|&cost| Cell::from_f32(cost)), decimals)
    } else {
        let integers = Integers::pin(array).ok_or_else(|| input_error("the costs must be real numbers"))?;
        match integers.first_negative() {
            Some(entry) => Err((entry, costs::NEGATIVE)),
            None => return Ok((integers, 0)),
        }
    };
    let refuse = |(entry, rule)| input_error(format!("the cost in data[{entry}] is refused, as {rule}"));
    scaled.map(|(costs, decimals)| (Integers::Owned(costs), decimals)).map_err(refuse)
}

/// A view of compressed sparse rows or, if `by_column`, columns.
#[pyfunction]
#[expect(clippy::too_many_arguments)]
pub fn view(
    vertex_count: u64,
    offsets: &Bound<'_, PyAny>,
    neighbours: &Bound<'_, PyAny>,
    costs: Option<&Bound<'_, PyAny>>,
    by_column: bool,
    directed: bool,
    label: Option<&str>,
    decimals: Option<i64>,
) -> PyResult<Storage> {
    let py = offsets.py();
    let pin = |array| {
        Integers::pin(array).ok_or_else(|| input_error("the matrix's indices must be contiguous integers"))
    };
    let decimals = costs::check_decimals(decimals)?;
    let arrays =
        (pin(offsets)?, pin(neighbours)?, costs.map(|costs| read_costs(costs, decimals)).transpose()?);
    let direction = if by_column { Direction::Backward } else { Direction::Forward };
    let db = py.detach(|| {
        Db::view(arrays, |(offsets, neighbours, costs)| {
            let mut view = View::new(vertex_count);
            view.add_block(if directed { BlockKind::Directed } else { BlockKind::Undirected }, label)?;
            view.set_array(direction, Array::Offsets, offsets.values())?;
            view.set_array(direction, Array::Neighbours, neighbours.values())?;
            if let Some((costs, decimals)) = costs {
                view.set_array(direction, Array::Costs, costs.values())?;
                view.set_cost_decimals(*decimals)?;
            }
            Ok(view)
        })
    });
    db.map(Storage).map_err(exception)
}
