//! Lets Python handle signals, and reports progress, while a search runs without the GIL.

use std::cell::Cell;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use dsw::Error;
use pyo3::prelude::*;

/// Taking the GIL from a busy thread costs 5 ms, so it is done no more often than this.
pub const PERIOD: Duration = Duration::from_millis(15);

thread_local! {
    /// Whether the latest callback on this thread raised an exception.
    static RAISED: Cell<bool> = const { Cell::new(false) };
}

/// Hands the outcome of a callback to the library. An exception comes out of the search unchanged.
pub fn to_library<T>(outcome: PyResult<T>) -> Result<T, Error> {
    RAISED.set(outcome.is_err());
    outcome.map_err(Error::host)
}

/// Runs `job`, and says whether the last callback that it made raised an exception.
pub fn noting_exceptions<T>(job: impl FnOnce() -> T) -> (T, bool) {
    RAISED.set(false);
    (job(), RAISED.get())
}

pub struct Watch {
    /// Called with the tasks done, the tasks in all, and the work so far.
    callback: Option<Py<PyAny>>,
    tasks: u64,
    done: AtomicU64,
    work: AtomicU64,
    last_look: Mutex<Option<Instant>>,
}

impl Watch {
    pub fn new(callback: Option<Py<PyAny>>, tasks: usize) -> Self {
        Self { callback, tasks: tasks as u64, done: 0.into(), work: 0.into(), last_look: None.into() }
    }

    pub fn reports(&self) -> bool {
        self.callback.is_some()
    }

    pub fn set_done(&self, tasks: u64) {
        self.done.store(tasks, Relaxed);
    }

    /// Called about every millisecond. It fails with what a signal handler or the callback raises.
    pub fn tick(&self, work: u64) -> PyResult<()> {
        self.work.store(work, Relaxed);
        let now = Instant::now();
        let mut last_look = self.last_look.lock().unwrap_or_else(PoisonError::into_inner);
        if now - *last_look.get_or_insert(now) < PERIOD {
            return Ok(());
        }
        *last_look = Some(now);
        drop(last_look);
        let look =
            |py: Python<'_>| py.check_signals().and_then(|()| self.report(py, self.done.load(Relaxed)));
        Python::try_attach(look).unwrap_or(Ok(()))
    }

    /// Reports that every task is done.
    pub fn finish(&self) -> PyResult<()> {
        if self.reports() && self.done.swap(self.tasks, Relaxed) != self.tasks {
            return Python::try_attach(|py| self.report(py, self.tasks)).unwrap_or(Ok(()));
        }
        Ok(())
    }

    fn report(&self, py: Python<'_>, done: u64) -> PyResult<()> {
        let Some(callback) = &self.callback else { return Ok(()) };
        callback.call1(py, (done, self.tasks, self.work.load(Relaxed))).map(drop)
    }
}
