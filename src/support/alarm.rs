//! What stops a query from outside: a token, a deadline, or its progress callback.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::{Shared, share};
use crate::error::{Error, Result};

/// Stops the queries that hold it. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Shared<AtomicBool>);

impl CancelToken {
    /// A token that has not been fired.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn try_new() -> Result<Self> {
        share(AtomicBool::new(false)).map(Self)
    }

    /// Makes queries fail with [`Error::Cancelled`]. One atomic store, so a signal handler may call it.
    pub fn fire(&self) {
        self.0.store(true, Relaxed);
    }

    /// Lets queries run again, those that were cancelled too.
    pub fn reset(&self) {
        self.0.store(false, Relaxed);
    }
}

/// A progress callback. It is given the units of work done so far.
pub(crate) type ProgressHook = Shared<Box<dyn Fn(u64) -> Result<()> + Send + Sync>>;

/// The clock is read once in this many units of work.
pub(super) const UNITS_PER_POLL: usize = 2048;
const MICROSECONDS_PER_REPORT: u64 = 1000;

struct Progress {
    callback: ProgressHook,
    started: Instant,
    work: AtomicU64,
    /// When the callback is next due, in microseconds since `started`.
    due: AtomicU64,
    /// Whether the callback's latest answer was to stop.
    stopped: AtomicBool,
}

impl Progress {
    #[inline(never)]
    fn add(&self, units: u64) -> Result<()> {
        let before = self.work.fetch_add(units, Relaxed);
        if before / UNITS_PER_POLL as u64 == (before + units) / UNITS_PER_POLL as u64 {
            return Ok(());
        }
        let now = || self.started.elapsed().as_micros() as u64;
        if now() < self.due.load(Relaxed) {
            return Ok(());
        }
        let outcome = (self.callback)(before + units).map_err(|error| error.blame("progress"));
        self.due.store(now() + MICROSECONDS_PER_REPORT, Relaxed);
        self.stopped.store(outcome.is_err(), Relaxed);
        outcome
    }
}

/// Clones share the token and the count of work.
#[derive(Clone)]
pub(crate) struct Alarm {
    cancel: Option<CancelToken>,
    deadline: Option<Instant>,
    progress: Option<Shared<Progress>>,
}

impl Alarm {
    /// `None` if nothing can stop the query.
    #[inline]
    pub fn new(
        cancel: Option<&CancelToken>,
        timeout: Option<Duration>,
        progress: Option<&ProgressHook>,
    ) -> Result<Option<Self>> {
        if cancel.is_none() && timeout.is_none() && progress.is_none() {
            return Ok(None);
        }
        let progress = progress.map(|callback| {
            share(Progress {
                callback: callback.clone(),
                started: Instant::now(),
                work: AtomicU64::new(0),
                due: AtomicU64::new(MICROSECONDS_PER_REPORT),
                stopped: AtomicBool::new(false),
            })
        });
        Ok(Some(Self {
            cancel: cancel.cloned(),
            deadline: timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            progress: progress.transpose()?,
        }))
    }

    /// Fails if the query must stop. `units` is the work done since the last poll.
    #[inline]
    pub fn poll(&self, units: usize) -> Result<()> {
        if self.cancel.as_ref().is_some_and(|token| token.0.load(Relaxed)) {
            return Err(Error::Cancelled);
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Error::Timeout);
        }
        self.progress.as_ref().map_or(Ok(()), |progress| progress.add(units as u64))
    }

    /// Whether the progress callback has asked to stop since this was last called. Unlike a token
    /// or a deadline, it says so only once.
    pub fn take_stop(&self) -> bool {
        self.progress.as_ref().is_some_and(|progress| progress.stopped.swap(false, Relaxed))
    }
}
