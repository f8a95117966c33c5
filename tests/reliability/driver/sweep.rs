//! Runs a job again and again, with a fault at the first place it can strike, then the second...

use super::api::{INTERNAL, Status};
pub use super::countdown::Countdown;
use super::heap::measure;
use super::host::{forget_destroyed_contexts, live_contexts};
use super::scenario::Scenario;
use super::session::{Outcome, Session};

pub struct Fault {
    pub status: Status,
    /// What the message of the failed call must hold.
    pub message: &'static str,
    /// Makes it strike once, after this many chances.
    pub plan: fn(usize),
    /// Also drops the plan.
    pub has_struck: fn() -> bool,
    /// Whether it may strike in this scenario and no call fail.
    pub may_go_unreported: fn(&Scenario) -> bool,
}

/// Names the run that a failed assertion was in.
struct Blame<'a>(&'a Scenario, usize);

impl Drop for Blame<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("at fault number {} in {:?}", self.1, self.0);
        }
    }
}

/// Runs `job`, which must leave no byte and no context behind.
pub fn without_leaks<T>(job: impl FnOnce() -> T) -> T {
    let contexts = live_contexts();
    let (outcome, usage) = measure(job);
    assert_eq!(usage.kept, 0, "bytes were leaked");
    assert_eq!(live_contexts(), contexts, "contexts were not destroyed");
    forget_destroyed_contexts();
    outcome
}

impl Fault {
    /// Strikes at each chance in each scenario's reading and, unless it is a repeat, in making its enumerator.
    pub fn sweep(&self, scenarios: &[Scenario]) {
        self.sweep_every(1, scenarios);
    }

    /// As [`Self::sweep`], but at one chance in `stride`.
    pub fn sweep_every(&self, stride: usize, scenarios: &[Scenario]) {
        let sweep = |scenario: &Scenario| {
            let (answer, inputs) = (scenario.answer(), scenario.inputs());
            self.sweep_job(stride, scenario, &answer, |session, arm| {
                if !scenario.is_repeat {
                    arm();
                }
                let walks = scenario.search(session, &inputs)?;
                if scenario.is_repeat {
                    arm();
                }
                session.read_all(&walks, scenario.reader)
            })
        };
        report(scenarios.iter().map(sweep).sum(), scenarios);
    }

    /// Strikes at each chance in building the inputs of each scenario, which then runs in peace.
    pub fn sweep_building(&self, scenarios: &[Scenario]) {
        let sweep = |scenario: &Scenario| {
            self.sweep_job(1, scenario, &scenario.answer(), |session, arm| {
                arm();
                let inputs = scenario.build(session)?;
                if !(self.has_struck)() {
                    // Out of reach, so that it cannot strike in the search.
                    (self.plan)(usize::MAX);
                }
                scenario.run(session, &inputs)
            })
        };
        report(scenarios.iter().map(sweep).sum(), scenarios);
    }

    /// Returns how many runs had a failed call.
    fn sweep_job(
        &self,
        stride: usize,
        scenario: &Scenario,
        answer: &[u64],
        job: impl Fn(&mut Session, &dyn Fn()) -> Outcome,
    ) -> usize {
        let mut failed_runs = 0;
        for passed in (0..).step_by(stride) {
            let (_blame, mut session) = (Blame(scenario, passed), Session::expecting(self.status));
            let outcome = without_leaks(|| job(&mut session, &|| (self.plan)(passed)));
            let (struck, Session { failures, transcript, .. }) = ((self.has_struck)(), &session);
            if outcome.is_ok() {
                assert_eq!(transcript, answer);
                let unreported = failures.is_empty() && (self.may_go_unreported)(scenario);
                assert!(failures.len() == usize::from(struck) || unreported, "{failures:?}");
            } else {
                assert!(self.status == INTERNAL && failures[1].contains("poisoned"), "{failures:?}");
                assert!(answer.starts_with(transcript));
            }
            // Constructors that return NULL leave no message.
            for message in failures.first().into_iter().filter(|message| !message.is_empty()) {
                assert!(message.contains(self.message), "{message}");
            }
            failed_runs += failures.len().min(1);
            if !struck {
                break;
            }
        }
        failed_runs
    }
}

fn report(failed_runs: usize, scenarios: &[Scenario]) {
    println!("{failed_runs} faults in {} scenarios", scenarios.len());
    assert!(failed_runs >= scenarios.len() && failed_runs > 0, "the fault hardly ever struck");
}
