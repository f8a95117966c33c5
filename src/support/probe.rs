//! Lets unit tests count a thread's work and strike at any one of its polls.

use std::cell::Cell;

use crate::error::{Error, Result};

#[derive(Clone, Copy)]
pub enum Strike {
    Cancel,
    Panic,
}

thread_local! {
    static WORK: Cell<usize> = const { Cell::new(0) };
    static PLANNED: Cell<Option<(usize, Strike)>> = const { Cell::new(None) };
}

pub fn count(units: usize) {
    WORK.set(WORK.get() + units);
}

/// What `job` returns, and the work it took.
pub fn work<T>(job: impl FnOnce() -> T) -> (T, usize) {
    let before = WORK.get();
    (job(), WORK.get() - before)
}

/// Strikes once, after `polls` polls have passed.
pub fn plan(polls: usize, strike: Strike) {
    PLANNED.set(Some((polls, strike)));
}

/// Drops the plan, and says whether it had struck.
pub fn has_struck() -> bool {
    PLANNED.take().is_none()
}

pub fn poll() -> Result<()> {
    match PLANNED.take() {
        Some((0, Strike::Cancel)) => return Err(Error::Cancelled),
        Some((0, Strike::Panic)) => panic!("provoked by a test"),
        Some((polls, strike)) => plan(polls - 1, strike),
        None => {}
    }
    Ok(())
}

/// The units between two polls, while a strike is planned.
pub fn stride() -> Option<usize> {
    PLANNED.get().map(|_| 0)
}
