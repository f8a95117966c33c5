//! Sweeps each kind of fault over path modes, selectors, vertex tests, lists of pairs and bindings.

use std::ffi::c_void;
use std::ptr::{null, null_mut};

use crate::driver::api::*;
use crate::driver::heap::{EXHAUSTION, HICCUP, measure};
use crate::driver::host::{LIES, ON_CALLBACK};
use crate::driver::modes::{self, Job, sweep};
use crate::driver::scenario::Inputs;
use crate::driver::session::{Session, TOKEN};
use crate::driver::setup::Store;
use crate::driver::sweep::{Countdown, Fault, without_leaks};

thread_local! {
    static CALLS: Countdown = const { Countdown::new() };
}

/// A fault that strikes when a thread's `$countdown` runs out.
macro_rules! fault {
    ($countdown:ident, $status:expr, $message:literal) => {
        Fault {
            status: $status,
            message: $message,
            plan: |passed| $countdown.with(|countdown| countdown.plan(passed)),
            has_struck: || $countdown.with(Countdown::has_struck),
            may_go_unreported: |_| false,
        }
    };
}

fn jobs_with_callbacks() -> Vec<Job> {
    let mut jobs = modes::small();
    jobs.retain(|job| job.scenario.store != Store::Compact || job.scenario.settings.callbacks);
    jobs
}

#[test]
fn each_allocation_fails_in_turn() {
    sweep(&fault!(HICCUP, OUT_OF_MEMORY, "out of memory"), 1, &modes::small());
    sweep(&fault!(HICCUP, OUT_OF_MEMORY, "out of memory"), 101, &modes::large());
}

#[test]
fn memory_runs_out_at_each_allocation() {
    sweep(&fault!(EXHAUSTION, OUT_OF_MEMORY, "out of memory"), 1, &modes::small());
}

#[test]
fn each_allocation_fails_in_labelling_and_parsing() {
    let fault = fault!(HICCUP, OUT_OF_MEMORY, "out of memory");
    for job in modes::small().iter().filter(|job| !job.scenario.is_repeat) {
        let failed_runs = job.sweep_part(&fault, 1, &job.answer(), |session, arm| {
            arm();
            let inputs = job.build(session)?;
            if !(fault.has_struck)() {
                // Out of reach, so that it cannot strike in the search.
                (fault.plan)(usize::MAX);
            }
            job.run(session, &inputs)
        });
        assert!(failed_runs > 0);
    }
}

#[test]
fn each_callback_fails_in_turn() {
    ON_CALLBACK.set(|| if CALLS.with(Countdown::strikes) { 77 } else { 0 });
    sweep(&fault!(CALLS, CALLBACK, "callback failed with code 77"), 1, &jobs_with_callbacks());
}

#[test]
fn each_callback_fires_the_token_in_turn() {
    ON_CALLBACK.set(|| {
        if CALLS.with(Countdown::strikes) {
            unsafe { dsw_cancel_token_fire(TOKEN.get()) };
        }
        0
    });
    let fault = Fault { may_go_unreported: |_| true, ..fault!(CALLS, CANCELLED, "cancelled") };
    sweep(&fault, 1, &jobs_with_callbacks());
}

/// Reports come by the clock, so their number varies. It stops at the first, the fourth, the sixteenth and so on.
#[test]
fn a_report_of_progress_stops_the_query_and_loses_nothing() {
    extern "C" fn report(_context: *mut c_void, _work: u64) -> i32 {
        CALLS.with(Countdown::strikes).into()
    }
    let prepare = |inputs: &Inputs| {
        let status = unsafe {
            dsw_options_set_progress(inputs.options.handle, report as _, null_mut(), null(), null_mut())
        };
        assert_eq!(status, OK);
    };
    let plan = |run: usize| CALLS.with(|countdown| countdown.plan((1 << (2 * run)) - 1));
    let fault = Fault { plan, ..fault!(CALLS, CANCELLED, "cancelled") };
    let failed_runs = modes::large().into_iter().map(|job| job.sweep(&fault, 1, prepare));
    assert!(failed_runs.sum::<usize>() > 0);
}

#[test]
fn a_host_that_contradicts_itself_gets_an_answer_or_an_error() {
    LIES.set(|| fastrand::u8(..8) == 0);
    let mut answers = 0;
    for job in jobs_with_callbacks() {
        let inputs = job.inputs();
        for seed in 0..10 {
            fastrand::seed(seed);
            let mut session = Session::expecting(INVALID_ARGUMENT);
            answers += usize::from(without_leaks(|| job.run(&mut session, &inputs)).is_ok());
        }
    }
    assert!(answers > 0);
}

/// Each failure says what it needed, which is the next budget to try.
#[test]
fn every_budget_is_kept() {
    /// What two enumerators may hold outside their budget.
    const UNCOUNTED: usize = 24 << 10;
    for job in modes::small() {
        let (answer, inputs, mut next) = (job.answer(), job.inputs(), Some(0));
        while let Some(budget) = next {
            assert_eq!(
                unsafe { dsw_options_set_memory_budget(inputs.options.handle, budget as u64, null_mut()) },
                OK
            );
            let mut session = Session::expecting(MEMORY_BUDGET);
            let (outcome, usage) = measure(|| without_leaks(|| job.run(&mut session, &inputs)));
            assert!(usage.peak <= budget + UNCOUNTED, "{} of {budget} in {job:?}", usage.peak);
            let is_whole = session.transcript.len() == answer.len();
            assert!(
                answer.starts_with(&session.transcript) && (is_whole || outcome.is_err()),
                "{budget} in {job:?}"
            );
            next = session
                .failures
                .first()
                .and_then(|message| message.split(' ').find_map(|word| word.parse().ok()));
            assert!(next.map_or(is_whole, |needed: usize| needed > budget), "{:?}", session.failures);
        }
    }
}
