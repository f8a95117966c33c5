//! The user's tables, read the same way whether they hold Arrow arrays or Python lists.

use std::ops::Range;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::{PyBool, PyFloat, PyInt, PyList, PyString};

use crate::arrow;
use crate::errors::input_error;

/// One value of a table.
pub enum Cell<'a> {
    Null,
    Integer(i128),
    Float(f64),
    Text(&'a str),
    ArrowList(&'a arrow::Chunk<'a>, Range<usize>),
    PythonList(&'a [Value]),
    /// What it is, to follow "is" in a message.
    Other(&'a str),
}

impl Cell<'_> {
    /// Widens by way of the shortest decimal, so that 0.1 stays 0.1.
    pub fn from_f32(value: f32) -> Self {
        Self::Float(format!("{value:e}").parse().unwrap_or(f64::NAN))
    }

    /// The value, for a message.
    pub fn describe(&self) -> String {
        match self {
            Self::Null => "null".to_owned(),
            Self::Integer(value) => value.to_string(),
            Self::Float(value) => format!("{value:?}"),
            Self::Text(text) => format!("{text:?}"),
            Self::ArrowList(..) | Self::PythonList(_) => "a list".to_owned(),
            Self::Other(what) => (*what).to_owned(),
        }
    }
}

/// A Python value that can be read without the GIL.
pub enum Value {
    Null,
    Integer(i128),
    Float(f64),
    Text(PyBackedStr),
    List(Vec<Value>),
    Other(String),
}

impl Value {
    /// A list is read only at the top, as a list of labels.
    pub fn new(object: &Bound<'_, PyAny>, top: bool) -> PyResult<Self> {
        if object.is_none() {
            return Ok(Self::Null);
        } else if object.is_instance_of::<PyBool>() {
            return Ok(Self::Other("a Boolean".to_owned()));
        } else if object.is_instance_of::<PyInt>() {
            return Ok(match object.extract::<i64>() {
                Ok(value) => Self::Integer(value.into()),
                Err(_) => object.extract().map_or(Self::Other("too large".to_owned()), Self::Integer),
            });
        } else if object.is_instance_of::<PyString>() {
            return Ok(object
                .extract()
                .map_or(Self::Other("text that is not Unicode".to_owned()), Self::Text));
        } else if object.is_instance_of::<PyFloat>() {
            return object.extract().map(Self::Float);
        }
        let plain = object.py().import("dsw._tables")?.call_method1("plain", (object,))?;
        match plain.cast::<PyList>() {
            Ok(list) if top => {
                list.iter().map(|item| Self::new(&item, false)).collect::<PyResult<_>>().map(Self::List)
            }
            Err(_) if !plain.is(object) => Self::new(&plain, false),
            _ => Ok(Self::Other(format!("of type {}", object.get_type().name()?))),
        }
    }

    #[inline]
    pub fn cell(&self) -> Cell<'_> {
        match self {
            Self::Null => Cell::Null,
            Self::Integer(value) => Cell::Integer(*value),
            Self::Float(value) => Cell::Float(*value),
            Self::Text(text) => Cell::Text(text),
            Self::List(items) => Cell::PythonList(items),
            Self::Other(what) => Cell::Other(what),
        }
    }
}

/// A stretch of a column. All the columns of a table are cut at the same rows.
pub enum Chunk<'a> {
    Arrow(arrow::Chunk<'a>),
    Python(&'a [Value]),
}

impl<'a> Chunk<'a> {
    pub fn len(&self) -> usize {
        match self {
            Self::Arrow(chunk) => chunk.len(),
            Self::Python(values) => values.len(),
        }
    }

    #[inline]
    pub fn cell(&self, row: usize) -> Cell<'_> {
        match self {
            Self::Arrow(chunk) => chunk.cell(row),
            Self::Python(values) => values[row].cell(),
        }
    }

    /// The values in place, if they are plain 64-bit integers below 2^63.
    pub fn naturals(&self) -> Option<&'a [u64]> {
        match self {
            Self::Arrow(chunk) => chunk.naturals(),
            Self::Python(_) => None,
        }
    }
}

pub struct Column<'a> {
    /// What a value is called in messages, such as "source".
    role: &'static str,
    /// Each with the number of its first row.
    pub chunks: Vec<(usize, Chunk<'a>)>,
}

impl Column<'_> {
    pub fn cells(&self) -> impl Iterator<Item = Cell<'_>> {
        self.chunks.iter().flat_map(|(_, chunk)| (0..chunk.len()).map(|row| chunk.cell(row)))
    }

    /// The error for the value in `row`, which breaks `rule`.
    ///
    /// A null anywhere is named instead: pandas makes a whole column floats for the sake of one.
    #[cold]
    pub fn refuse(&self, row: usize, rule: &str) -> PyErr {
        let missing =
            |cell: Cell<'_>| matches!(cell, Cell::Null) || matches!(cell, Cell::Float(x) if x.is_nan());
        let mut cells = self.cells().skip(row);
        let cell = cells.next().unwrap_or(Cell::Null);
        let (role, value) = (self.role, cell.describe());
        input_error(match (matches!(cell, Cell::Float(x) if x >= 0.0), missing(cell)) {
            (_, true) => format!("row {row}: the {role} is {value}"),
            (true, _) if let Some(later) = cells.position(missing) => {
                return self.refuse(row + 1 + later, rule);
            }
            _ => format!("row {row}: the {role} is {value}, but {rule}"),
        })
    }
}

/// Some columns of a table, in the order asked for.
pub enum Table {
    Arrow(arrow::Table, Vec<Option<usize>>),
    Python(Vec<Option<Vec<Value>>>),
}

impl Table {
    /// `wanted` has a name, a position or `None` for each column.
    pub fn read<'py>(table: &Bound<'py, PyAny>, wanted: impl IntoPyObject<'py>) -> PyResult<Self> {
        let tables = table.py().import("dsw._tables")?;
        let (table, wanted): (Bound<'_, PyAny>, Bound<'_, PyAny>) =
            tables.call_method1("select", (table, wanted))?.extract()?;
        if !wanted.is_none() {
            let table = arrow::Table::read(&table)?;
            let places = tables.call_method1("places", (table.names(), wanted))?.extract()?;
            return Ok(Self::Arrow(table, places));
        }
        let lists: Vec<Option<Bound<'_, PyList>>> = table.extract()?;
        let values = |list: Bound<'_, PyList>| list.iter().map(|item| Value::new(&item, true)).collect();
        lists.into_iter().map(|list| list.map(values).transpose()).collect::<PyResult<_>>().map(Self::Python)
    }

    pub fn optional(&self, place: usize, role: &'static str) -> Option<Column<'_>> {
        let chunks: Vec<_> = match self {
            Self::Arrow(table, places) => table.column(places[place]?).map(Chunk::Arrow).collect(),
            Self::Python(columns) => vec![Chunk::Python(columns[place].as_ref()?)],
        };
        let number =
            |next: &mut usize, chunk| Some((std::mem::replace(next, *next + Chunk::len(&chunk)), chunk));
        Some(Column { role, chunks: chunks.into_iter().scan(0, number).collect() })
    }

    pub fn column(&self, place: usize, role: &'static str) -> PyResult<Column<'_>> {
        self.optional(place, role).ok_or_else(|| input_error(format!("the {role} column cannot be None")))
    }
}
