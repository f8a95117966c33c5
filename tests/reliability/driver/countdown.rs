//! Chooses the moment at which a fault strikes.

use std::cell::Cell;

/// Lets some chances pass, and takes the next.
pub struct Countdown(Cell<Option<usize>>);

impl Countdown {
    pub const fn new() -> Self {
        Self(Cell::new(None))
    }

    pub fn plan(&self, passed: usize) {
        self.0.set(Some(passed));
    }

    pub fn strikes(&self) -> bool {
        let left = self.0.get();
        self.0.set(left.and_then(|left| left.checked_sub(1)));
        left == Some(0)
    }

    /// Also drops the plan.
    pub fn has_struck(&self) -> bool {
        self.0.take().is_none()
    }
}
