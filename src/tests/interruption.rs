//! Cancels, and panics, at each poll in turn. In this build every unit of work polls.

#[allow(unused_imports, reason = "the reliability tests use more of the driver")]
#[path = "../../tests/reliability/driver/mod.rs"]
mod driver;

use driver::api::{CANCELLED, INTERNAL};
use driver::modes::{self, Job};
use driver::scenario::{self, Scenario};
use driver::sweep::Fault;

use crate::support::probe::{self, Strike};

const CANCEL: Fault = Fault {
    status: CANCELLED,
    message: "cancelled",
    plan: |polls| probe::plan(polls, Strike::Cancel),
    has_struck: probe::has_struck,
    // A batch that already holds rows returns them, and by the next call this fault has passed.
    may_go_unreported: |scenario| scenario.reader.is_batch(),
};

const PANIC: Fault = Fault {
    status: INTERNAL,
    message: "internal error",
    plan: |polls| probe::plan(polls, Strike::Panic),
    may_go_unreported: |_| false,
    ..CANCEL
};

/// A sweep takes time quadratic in the work, so the long scenarios are sampled.
fn sweep_small(fault: &Fault) {
    let is_long = |scenario: &Scenario| probe::work(|| scenario.answer()).1 > 3000;
    let (long, short): (Vec<_>, Vec<_>) = scenario::small().into_iter().partition(is_long);
    fault.sweep(&short);
    fault.sweep_every(53, &long);
}

#[test]
fn cancelling_at_each_poll_loses_nothing() {
    sweep_small(&CANCEL);
}

#[test]
fn cancelling_a_large_search_loses_nothing() {
    CANCEL.sweep_every(997, &scenario::large());
}

#[test]
fn a_panic_at_each_poll_is_a_status_and_poisons_the_handle() {
    // Printing them would allocate, and bury a real failure.
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if panic.payload_as_str() != Some("provoked by a test") {
            report(panic);
        }
    }));
    sweep_small(&PANIC);
}

#[test]
fn cancelling_a_path_mode_at_each_poll_loses_nothing() {
    let is_long = |job: &Job| probe::work(|| job.answer()).1 > 1500;
    let (long, short): (Vec<_>, Vec<_>) = modes::small().into_iter().partition(is_long);
    modes::sweep(&CANCEL, 1, &short);
    modes::sweep(&CANCEL, 29, &long);
}
