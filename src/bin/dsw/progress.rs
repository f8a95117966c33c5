//! Progress bars for loading and for searching. They are drawn only on a terminal, and only for long work.

use std::io::{self, IsTerminal, Read, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

/// Less than this loads before a bar could be read.
const LARGE_BYTES: u64 = 4 << 20;

/// A search gets its bar when it has shown nothing for this long.
const QUIET_TIME: Duration = Duration::from_millis(500);

fn bar(length: Option<u64>, template: &str, target: ProgressDrawTarget) -> ProgressBar {
    ProgressBar::with_draw_target(length, target)
        .with_style(ProgressStyle::with_template(template).expect("the templates are valid"))
        .with_finish(ProgressFinish::AndClear)
}

/// Clears its bar when it is dropped.
pub struct LoadingBar<R> {
    input: R,
    bar: ProgressBar,
}

impl<R> LoadingBar<R> {
    /// A pipe has no `length`, and gets a running total in place of the bar.
    pub fn new(input: R, length: Option<u64>) -> Self {
        let template = match length {
            Some(_) => "loading {wide_bar} {bytes}/{total_bytes}",
            None => "loading {bytes}",
        };
        Self { input, bar: bar(length, template, ProgressDrawTarget::hidden()) }
    }
}

impl<R: Read> Read for LoadingBar<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        let before = self.bar.position();
        if (before..before + count as u64).contains(&LARGE_BYTES) && io::stderr().is_terminal() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.inc(count as u64);
        Ok(count)
    }
}

/// Shows the work that the library reports and, if there are many end points, how many are done.
#[derive(Clone)]
pub struct SearchBar(Option<Arc<Mutex<State>>>);

struct State {
    bar: Option<ProgressBar>,
    quiet_since: Instant,
    work: u64,
    done: u64,
    /// How many end points there are, and what they are called.
    total: Option<(u64, &'static str)>,
}

impl SearchBar {
    pub fn new() -> Self {
        let state = State { bar: None, quiet_since: Instant::now(), work: 0, done: 0, total: None };
        Self(io::stderr().is_terminal().then(|| Arc::new(Mutex::new(state))))
    }

    pub fn is_visible(&self) -> bool {
        self.0.is_some()
    }

    pub fn set_total(&self, count: usize, kind: &'static str) {
        if let Some(mut state) = self.state() {
            state.total = Some((count as u64, kind));
        }
    }

    pub fn add_work(&self, units: u64) {
        self.advance(units, 0);
    }

    pub fn add_done(&self, points: usize) {
        self.advance(0, points as u64);
    }

    /// Takes the bar off the screen, until the search has been quiet again.
    pub fn clear(&self) {
        self.state().iter_mut().for_each(|state| state.clear());
    }

    /// Standard output, made to clear the bar first if they share the terminal.
    pub fn yielding_to<W: Write + IsTerminal>(&self, out: W) -> impl Write + use<W> {
        Yielding { bar: if out.is_terminal() { self.clone() } else { Self(None) }, out }
    }

    fn state(&self) -> Option<MutexGuard<'_, State>> {
        self.0.as_ref().map(|state| state.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn advance(&self, work: u64, done: u64) {
        let Some(mut state) = self.state() else { return };
        state.work += work;
        state.done += done;
        if state.quiet_since.elapsed() < QUIET_TIME {
            return;
        }
        let State { work, done, total, .. } = *state;
        let shown = state.bar.get_or_insert_with(|| {
            let middle =
                total.map_or("{spinner}".into(), |(_, kind)| format!("{{wide_bar}} {{pos}}/{{len}} {kind},"));
            bar(
                total.map(|(count, _)| count),
                &format!("searching {middle} {{msg}}"),
                ProgressDrawTarget::stderr(),
            )
        });
        shown.set_position(done);
        shown.set_message(format!("{} units of work", HumanCount(work)));
        shown.tick();
    }
}

impl State {
    fn clear(&mut self) {
        (self.bar, self.quiet_since) = (None, Instant::now());
    }
}

struct Yielding<W> {
    bar: SearchBar,
    out: W,
}

impl<W: Write> Write for Yielding<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // Held while writing, so that no thread draws in between.
        let mut state = self.bar.state();
        state.iter_mut().for_each(|state| state.clear());
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
