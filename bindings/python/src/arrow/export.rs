//! Hands batches to an Arrow consumer without a copy.

use std::any::Any;
use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::{null, null_mut};
use std::sync::Arc;

use pyo3::exceptions::{PyKeyboardInterrupt, PyRuntimeError};
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use super::{ARRAY, Array, SCHEMA, STREAM, Schema, Stream};

/// A column's name and type.
#[derive(Clone, Copy)]
pub struct Field {
    pub name: &'static CStr,
    /// Arrow's format string for a value.
    pub format: &'static CStr,
    /// Whether each row holds a list of values.
    pub list: bool,
}

/// The buffers of one column, which has no nulls.
pub struct Values(Array);

/// What an exported structure points to.
struct Parts<T> {
    /// A consumer may move a child out, so each is a box of its own.
    children: Vec<*mut T>,
    buffers: Vec<*const c_void>,
    _owner: Option<Arc<dyn Any + Send + Sync>>,
}

impl<T> Parts<T> {
    fn new(children: Vec<T>) -> Box<Self> {
        let children = children.into_iter().map(|child| Box::into_raw(Box::new(child))).collect();
        Box::new(Self { children, buffers: vec![null()], _owner: None })
    }
}

impl<T> Drop for Parts<T> {
    fn drop(&mut self) {
        // SAFETY: `new` made these boxes.
        self.children.iter().for_each(|&child| drop(unsafe { Box::from_raw(child) }));
    }
}

/// Makes the release callback of a structure whose private data is a box of `$parts`.
macro_rules! release {
    ($structure:ty, $parts:ty) => {{
        unsafe extern "C" fn release(this: *mut $structure) {
            // SAFETY: the consumer releases a live structure once, and this module made it.
            unsafe {
                drop(Box::from_raw((*this).private_data.cast::<$parts>()));
                (*this).release = None;
            }
        }
        Some(release)
    }};
}

impl Schema {
    fn new(name: &'static CStr, format: &'static CStr, children: Vec<Self>) -> Self {
        const NULLABLE: i64 = 2;
        let mut parts = Parts::new(children);
        Self {
            format: format.as_ptr(),
            name: name.as_ptr(),
            metadata: null(),
            flags: NULLABLE,
            n_children: parts.children.len() as i64,
            children: parts.children.as_mut_ptr(),
            dictionary: null_mut(),
            release: release!(Schema, Parts<Schema>),
            private_data: Box::into_raw(parts).cast(),
        }
    }

    fn of_table(fields: &[Field]) -> Self {
        let column = |field: &Field| match field.list {
            true => Self::new(field.name, c"+L", vec![Self::new(c"item", field.format, vec![])]),
            false => Self::new(field.name, field.format, vec![]),
        };
        Self::new(c"", c"+s", fields.iter().map(column).collect())
    }
}

impl Array {
    fn new(length: usize, mut parts: Box<Parts<Self>>) -> Self {
        Self {
            length: length as i64,
            null_count: 0,
            offset: 0,
            n_buffers: parts.buffers.len() as i64,
            n_children: parts.children.len() as i64,
            buffers: parts.buffers.as_mut_ptr(),
            children: parts.children.as_mut_ptr(),
            dictionary: null_mut(),
            release: release!(Array, Parts<Array>),
            private_data: Box::into_raw(parts).cast(),
        }
    }

    fn of_table(columns: Vec<Values>) -> Self {
        let rows = columns[0].0.length as usize;
        Self::new(rows, Parts::new(columns.into_iter().map(|column| column.0).collect()))
    }
}

// Lists and texts are exported with `usize` offsets, as Arrow's large types.
const _: () = assert!(size_of::<usize>() == 8, "dsw-graph needs a 64-bit platform");

impl Values {
    /// The numbers that `pick` finds in `owner`, which lives until the consumer is done.
    pub fn numbers<O: Send + Sync + 'static, T>(owner: &Arc<O>, pick: impl Fn(&O) -> &[T]) -> Self {
        let mut parts = Parts::new(vec![]);
        parts.buffers.push(pick(owner).as_ptr().cast());
        parts._owner = Some(owner.clone());
        Self(Array::new(pick(owner).len(), parts))
    }

    /// Text `i` is `bytes[offsets[i]..offsets[i + 1]]`.
    pub fn texts(offsets: Vec<usize>, bytes: String) -> Self {
        let (length, mut parts) = (offsets.len() - 1, Parts::new(vec![]));
        parts.buffers.extend([offsets.as_ptr().cast::<c_void>(), bytes.as_ptr().cast()]);
        parts._owner = Some(Arc::new((offsets, bytes)));
        Self(Array::new(length, parts))
    }

    /// These values, cut into lists at the offsets that `pick` finds in `owner`.
    pub fn in_lists<O: Send + Sync + 'static>(self, owner: &Arc<O>, pick: impl Fn(&O) -> &[usize]) -> Self {
        let mut parts = Parts::new(vec![self.0]);
        parts.buffers.push(pick(owner).as_ptr().cast());
        parts._owner = Some(owner.clone());
        Self(Array::new(pick(owner).len() - 1, parts))
    }
}

type Capsule<'py> = Bound<'py, PyCapsule>;

pub fn schema_capsule<'py>(py: Python<'py>, fields: &[Field]) -> PyResult<Capsule<'py>> {
    PyCapsule::new_with_value(py, Schema::of_table(fields), SCHEMA)
}

pub fn batch_capsules<'py>(
    py: Python<'py>,
    fields: &[Field],
    columns: Vec<Values>,
) -> PyResult<(Capsule<'py>, Capsule<'py>)> {
    Ok((schema_capsule(py, fields)?, PyCapsule::new_with_value(py, Array::of_table(columns), ARRAY)?))
}

struct Producer {
    fields: Vec<Field>,
    next: Box<dyn FnMut() -> PyResult<Option<Vec<Values>>> + Send>,
    error: CString,
}

/// A stream of the batches that `next` gives. It is called on any thread, with or without the GIL.
pub fn stream_capsule(
    py: Python<'_>,
    fields: Vec<Field>,
    next: impl FnMut() -> PyResult<Option<Vec<Values>>> + Send + 'static,
) -> PyResult<Capsule<'_>> {
    let producer = Box::new(Producer { fields, next: Box::new(next), error: CString::default() });
    let stream = Stream {
        get_schema: Some(get_schema),
        get_next: Some(get_next),
        get_last_error: Some(get_last_error),
        release: release!(Stream, Producer),
        private_data: Box::into_raw(producer).cast(),
    };
    PyCapsule::new_with_value(py, stream, STREAM)
}

/// # Safety
/// `stream` is live, came from `stream_capsule`, and is in one call at a time.
unsafe fn producer<'a>(stream: *mut Stream) -> &'a mut Producer {
    // SAFETY: the caller says so.
    unsafe { &mut *(*stream).private_data.cast() }
}

unsafe extern "C" fn get_schema(stream: *mut Stream, out: *mut Schema) -> c_int {
    // SAFETY: the consumer passes its stream, and room for the result.
    unsafe { out.write(Schema::of_table(&producer(stream).fields)) };
    0
}

unsafe extern "C" fn get_last_error(stream: *mut Stream) -> *const c_char {
    // SAFETY: the consumer passes its stream.
    unsafe { producer(stream) }.error.as_ptr()
}

unsafe extern "C" fn get_next(stream: *mut Stream, out: *mut Array) -> c_int {
    const EIO: c_int = 5;
    // SAFETY: the consumer passes its stream.
    let producer = unsafe { producer(stream) };
    let batch = catch_unwind(AssertUnwindSafe(&mut producer.next))
        .unwrap_or_else(|_| Err(PyRuntimeError::new_err("dsw met an internal error")));
    match batch {
        Ok(columns) => {
            // SAFETY: the consumer passes room for the result.
            unsafe { out.write(columns.map_or_else(Array::default, Array::of_table)) };
            0
        }
        Err(error) => {
            producer.error = CString::new(describe(error).replace('\0', " ")).unwrap_or_default();
            EIO
        }
    }
}

/// Only text can cross the interface, so Ctrl-C is raised again for when Python next runs.
fn describe(error: PyErr) -> String {
    let text = Python::try_attach(|py| {
        let text = error.to_string();
        if error.is_instance_of::<PyKeyboardInterrupt>(py) {
            // SAFETY: it may be called at any time.
            unsafe { pyo3::ffi::PyErr_SetInterrupt() };
        }
        text
    });
    text.unwrap_or_else(|| "Python is shutting down".to_owned())
}
