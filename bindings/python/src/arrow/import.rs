//! Takes a table from an Arrow producer.

use std::ffi::{CStr, c_char, c_int};

use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use super::{ARRAY, Array, Chunk, SCHEMA, STREAM, Schema, Stream};
use crate::errors::input_error;
use crate::table::Cell;

/// All the batches of a table, which stay in their producer's memory.
pub struct Table {
    schema: Schema,
    batches: Vec<Array>,
}

// SAFETY: exported data is immutable, and a shared table is only read.
unsafe impl Sync for Table {}

/// Moves the structure out of a capsule, and leaves a released one there.
fn take<T: Default>(capsule: &Bound<'_, PyAny>, name: &CStr) -> PyResult<T> {
    let pointer = capsule.cast::<PyCapsule>()?.pointer_checked(Some(name))?;
    // SAFETY: the capsule's name says what it holds.
    Ok(std::mem::take(unsafe { pointer.cast::<T>().as_mut() }))
}

/// # Safety
/// `pointer` is null, or a C string that lives for `'a`.
unsafe fn text<'a>(pointer: *const c_char) -> &'a str {
    // SAFETY: the caller says so.
    if pointer.is_null() { "" } else { unsafe { CStr::from_ptr(pointer) }.to_str().unwrap_or("") }
}

impl Table {
    pub fn read(object: &Bound<'_, PyAny>) -> PyResult<Self> {
        let table = if object.hasattr("__arrow_c_stream__")? {
            let stream = take(&object.call_method0("__arrow_c_stream__")?, STREAM)?;
            object.py().detach(|| Self::drain(stream))?
        } else {
            let (schema, array) = object.call_method0("__arrow_c_array__")?.extract()?;
            Self { schema: take(&schema, SCHEMA)?, batches: vec![take(&array, ARRAY)?] }
        };
        if table.schema.release.is_none() || table.schema.format() != "+s" {
            return Err(input_error("a table is needed, and this is a single Arrow column"));
        }
        let mut first = 0;
        for batch in &table.batches {
            let rows = Chunk::new(&table.schema, batch);
            if rows.may_have_nulls()
                && let Some(row) = (0..rows.len()).find(|&row| matches!(rows.cell(row), Cell::Null))
            {
                return Err(input_error(format!("row {} is null", first + row)));
            }
            first += rows.len();
        }
        Ok(table)
    }

    fn drain(mut stream: Stream) -> PyResult<Self> {
        let (Some(_), Some(get_schema), Some(get_next)) =
            (stream.release, stream.get_schema, stream.get_next)
        else {
            return Err(input_error("the table has been read already"));
        };
        let mut table = Self { schema: stream.get(get_schema)?, batches: vec![] };
        while let batch = stream.get(get_next)?
            && batch.release.is_some()
        {
            table.batches.push(batch);
            Python::attach(|py| py.check_signals())?;
        }
        Ok(table)
    }

    pub fn names(&self) -> Vec<&str> {
        // SAFETY: a name lives as long as its schema.
        self.schema.children().map(|child| unsafe { text(child.name) }).collect()
    }

    /// One chunk for each batch.
    pub fn column(&self, place: usize) -> impl Iterator<Item = Chunk<'_>> {
        let schema = self.schema.children().nth(place).expect("the place is that of a name");
        self.batches.iter().map(move |batch| {
            Chunk::new(schema, batch.child(place)).slice(batch.offset as usize, batch.length as usize)
        })
    }
}

impl Stream {
    /// Calls one of the stream's getters.
    fn get<T: Default>(&mut self, getter: unsafe extern "C" fn(*mut Self, *mut T) -> c_int) -> PyResult<T> {
        let mut out = T::default();
        // SAFETY: the stream is live, and the getter is its own.
        if unsafe { getter(self, &raw mut out) } == 0 {
            return Ok(out);
        }
        // SAFETY: the stream is live, and its message lasts until the next call.
        let message = self.get_last_error.map_or("", |get| unsafe { text(get(self)) });
        Err(input_error(format!("the table could not be read: {message}")))
    }
}

impl Schema {
    pub(super) fn format(&self) -> &str {
        // SAFETY: the format lives as long as its schema.
        unsafe { text(self.format) }
    }

    pub(super) fn children(&self) -> impl Iterator<Item = &Self> {
        // SAFETY: there are that many children.
        (0..self.n_children as usize).map(|place| unsafe { &**self.children.add(place) })
    }
}
