//! An allocator that counts, and can refuse, what the library asks for on this thread.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use super::countdown::Countdown;

thread_local! {
    static WATCHING: Cell<bool> = const { Cell::new(false) };
    static HELD: Cell<isize> = const { Cell::new(0) };
    static PEAK: Cell<isize> = const { Cell::new(0) };
    static EXHAUSTED: Cell<bool> = const { Cell::new(false) };
    /// Refuses one request.
    pub static HICCUP: Countdown = const { Countdown::new() };
    /// Refuses one request, and all others until [`replenish`].
    pub static EXHAUSTION: Countdown = const { Countdown::new() };
}

struct Heap;

#[global_allocator]
static HEAP: Heap = Heap;

/// Whether the bytes held may change by `change`.
fn grant(change: isize) -> bool {
    if !WATCHING.get() {
        return true;
    }
    if change > 0 {
        EXHAUSTED.set(EXHAUSTED.get() || EXHAUSTION.with(Countdown::strikes));
        if EXHAUSTED.get() || HICCUP.with(Countdown::strikes) {
            return false;
        }
    }
    HELD.set(HELD.get() + change);
    PEAK.set(PEAK.get().max(HELD.get()));
    true
}

unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if grant(layout.size() as isize) { unsafe { System.alloc(layout) } } else { std::ptr::null_mut() }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let granted = grant(size as isize - layout.size() as isize);
        if granted { unsafe { System.realloc(block, layout, size) } } else { std::ptr::null_mut() }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        grant(-(layout.size() as isize));
        unsafe { System.dealloc(block, layout) }
    }
}

fn watch_if<T>(watching: bool, job: impl FnOnce() -> T) -> T {
    let before = WATCHING.replace(watching);
    let outcome = job();
    WATCHING.set(before);
    outcome
}

/// Runs the library's code.
pub fn watched<T>(job: impl FnOnce() -> T) -> T {
    watch_if(true, job)
}

/// Runs the test's own code, in a callback.
pub fn unwatched<T>(job: impl FnOnce() -> T) -> T {
    watch_if(false, job)
}

pub fn replenish() {
    EXHAUSTED.set(false);
}

pub struct Usage {
    pub peak: usize,
    /// What was held at the end and not at the start.
    pub kept: isize,
}

/// What `job` returns, and what the [`watched`] parts of it used.
pub fn measure<T>(job: impl FnOnce() -> T) -> (T, Usage) {
    let (before, outer_peak) = (HELD.get(), PEAK.replace(HELD.get()));
    let outcome = job();
    let peak = PEAK.replace(PEAK.get().max(outer_peak));
    (outcome, Usage { peak: (peak - before) as usize, kept: HELD.get() - before })
}
