//! What the answers of paths and of distances share: a reader, and the ways out to Arrow.

use std::sync::{Arc, Mutex, MutexGuard, TryLockError};

use dsw::Item;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use crate::arrow::{batch_capsules, schema_capsule, stream_capsule};
use crate::path::Row;
use crate::reader::Reader;
use crate::request::{Request, Shape};
use crate::rows::{Tail, fields};

type Capsule<'py> = Bound<'py, PyCapsule>;

/// Rows that are found as they are read. pyarrow, polars and DuckDB take it as a table.
#[pyclass(frozen, subclass, module = "dsw")]
pub struct Answer {
    pub request: Arc<Request>,
    shape: Shape,
    reader: Mutex<Reader>,
}

impl Answer {
    pub fn new(request: Arc<Request>, shape: Shape) -> Self {
        Self { reader: Mutex::new(Reader::new(request.clone(), shape)), request, shape }
    }

    pub fn fork(&self, py: Python<'_>) -> PyResult<Self> {
        let reader = Mutex::new(self.read(py, |reader| reader.fork())?);
        Ok(Self { request: self.request.clone(), shape: self.shape, reader })
    }

    /// It never waits, as the holder may be this thread, inside a callback.
    fn lock(&self) -> PyResult<MutexGuard<'_, Reader>> {
        self.reader.try_lock().map_err(|error| {
            PyRuntimeError::new_err(match error {
                TryLockError::WouldBlock => "the answer is being read already, by a thread or a callback",
                TryLockError::Poisoned(_) => "the answer met an internal error earlier",
            })
        })
    }

    /// Runs `job` without the GIL.
    #[inline]
    pub fn read<T: Send>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&mut Reader) -> PyResult<T> + Send,
    ) -> PyResult<T> {
        let reader = &mut *self.lock()?;
        // A loop in C, as in list(paths), looks for no signals itself.
        py.check_signals().inspect_err(|_| reader.pause())?;
        py.detach(|| job(reader))
    }
}

#[pymethods]
impl Answer {
    /// Reads the rest of the answer as Arrow batches. Errors keep their types.
    fn batches<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        fields(&this.get().request, this.get().shape)?;
        let py = this.py();
        py.import("builtins")?.call_method1("iter", (this.getattr("_next_batch")?, py.None()))
    }

    fn _next_batch(&self, py: Python<'_>) -> PyResult<Option<Batch>> {
        let tail = self.read(py, Reader::next_batch)?;
        Ok(tail.map(|tail| Batch { request: self.request.clone(), shape: self.shape, tail }))
    }

    fn __arrow_c_schema__<'py>(&self, py: Python<'py>) -> PyResult<Capsule<'py>> {
        schema_capsule(py, &fields(&self.request, self.shape)?)
    }

    /// A stream of the rest of the answer. Reading it does not move this answer.
    #[pyo3(signature = (requested_schema=None))]
    fn __arrow_c_stream__<'py>(
        &self,
        py: Python<'py>,
        requested_schema: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Capsule<'py>> {
        // The interface lets a producer keep to its own schema.
        let _ = requested_schema;
        let (request, shape, mut reader) = (self.request.clone(), self.shape, self.lock()?.fork()?);
        stream_capsule(py, fields(&request, shape)?, move || {
            let next = || Ok(reader.next_batch()?.map(|tail| tail.columns(&request, shape)));
            // The consumer may hold the GIL, which other threads and the workers' callbacks need.
            Python::try_attach(|py| py.check_signals().and_then(|()| py.detach(next)))
                .unwrap_or_else(|| Err(PyRuntimeError::new_err("Python is shutting down")))
        })
    }
}

/// Some rows of an answer, as one Arrow record batch.
#[pyclass(frozen, module = "dsw")]
pub struct Batch {
    request: Arc<Request>,
    shape: Shape,
    tail: Tail,
}

#[pymethods]
impl Batch {
    fn __len__(&self) -> usize {
        self.tail.len()
    }

    #[pyo3(signature = (requested_schema=None))]
    fn __arrow_c_array__<'py>(
        &self,
        py: Python<'py>,
        requested_schema: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<(Capsule<'py>, Capsule<'py>)> {
        let _ = requested_schema;
        batch_capsules(py, &fields(&self.request, self.shape)?, self.tail.columns(&self.request, self.shape))
    }
}

/// An iterator of (source, target, distance), once for each pair that has a path.
#[pyclass(frozen, extends = Answer, module = "dsw")]
pub struct Distances;

#[pymethods]
impl Distances {
    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__<'py>(this: &Bound<'py, Self>) -> PyResult<Option<Triple<'py>>> {
        let (py, answer) = (this.py(), this.as_super().get());
        let Request { store, unit, .. } = &*answer.request;
        let Some(Row { source, target, distance, .. }) = answer.read(py, Reader::next_row)? else {
            return Ok(None);
        };
        let vertex = |id| store.object(py, Item::Vertex, id);
        Ok(Some((vertex(source)?, vertex(target)?, unit.object(py, distance)?)))
    }
}

type Triple<'py> = (Bound<'py, PyAny>, Bound<'py, PyAny>, Bound<'py, PyAny>);
