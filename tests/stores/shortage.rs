//! Refuses each of the library's allocations in turn.

use std::cell::Cell;

use dsw::{Error, Result};

use crate::api::{OK, OUT_OF_MEMORY, Status};
use crate::countdown::Countdown;
use crate::heap::{EXHAUSTION, HICCUP, measure, replenish, watched};

thread_local! {
    static FAILED_CALLS: Cell<usize> = const { Cell::new(0) };
}

fn with_retry<T>(mut job: impl FnMut() -> T, ran_out: fn(&T) -> bool) -> T {
    let outcome = watched(&mut job);
    if !ran_out(&outcome) {
        return outcome;
    }
    FAILED_CALLS.set(FAILED_CALLS.get() + 1);
    replenish();
    watched(job)
}

/// Runs one call of the library. If memory runs out, the same call must then succeed.
#[track_caller]
pub fn call<T>(job: impl FnMut() -> Result<T>) -> T {
    with_retry(job, |outcome| matches!(outcome, Err(Error::OutOfMemory { .. }))).unwrap()
}

/// As [`call`], for the C interface.
#[track_caller]
pub fn call_c(job: impl FnMut() -> Status) {
    assert_eq!(with_retry(job, |&status| status == OUT_OF_MEMORY), OK);
}

/// Drops what the library made, so that its bytes are counted as given back.
pub fn release<T>(value: T) {
    watched(|| drop(value));
}

/// Runs `job` once for each allocation in its calls, with that one refused; and again with all
/// later ones in that call refused too. Exactly one call must fail, and nothing may leak. Returns
/// the number of allocations.
pub fn sweep(job: impl Fn()) -> usize {
    let is_refused = |passed: usize| {
        [&HICCUP, &EXHAUSTION].map(|fault| {
            fault.with(|countdown| countdown.plan(passed));
            let ((), usage) = measure(&job);
            let struck = fault.with(Countdown::has_struck);
            assert_eq!((FAILED_CALLS.take(), usage.kept), (struck.into(), 0), "at allocation {passed}");
            struck
        })
    };
    (0..).take_while(|&passed| is_refused(passed).contains(&true)).count()
}
