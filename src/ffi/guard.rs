//! What every call shares: catching panics, poisoning handles, and owning them.

use std::cell::{Cell, UnsafeCell};
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::error::dsw_error;
use super::status::{DSW_DONE, DSW_OK, dsw_status};
use crate::error::{Error, Result};
pub(super) use crate::support::try_box;

pub(super) enum Fault {
    Library(Error),
    Panicked,
    Poisoned,
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Library(error)
    }
}

/// What a call's body returns on success.
pub(super) trait Success {
    fn status(self) -> dsw_status;
}

impl Success for () {
    #[inline]
    fn status(self) -> dsw_status {
        DSW_OK
    }
}

/// Whether a reader had anything left.
impl Success for bool {
    #[inline]
    fn status(self) -> dsw_status {
        if self { DSW_OK } else { DSW_DONE }
    }
}

/// Runs a call's body, and turns how it ends into a status and a message.
#[inline(always)]
pub(super) unsafe fn guard<T: Success>(
    error: *mut dsw_error,
    body: impl FnOnce() -> Result<T, Fault>,
) -> dsw_status {
    let reported = || match body() {
        Ok(success) => {
            if let Some(error) = error.as_mut() {
                error.clear();
            }
            success.status()
        }
        Err(fault) => dsw_error::report(error.as_mut(), fault),
    };
    catch_unwind(AssertUnwindSafe(reported))
        .unwrap_or_else(|_| dsw_error::report(error.as_mut(), Fault::Panicked))
}

#[derive(Clone, Copy)]
enum State {
    Idle,
    Busy,
    Poisoned,
}

/// The value behind a handle that calls change.
pub(super) struct Exclusive<T> {
    state: Cell<State>,
    value: UnsafeCell<T>,
}

struct PoisonOnUnwind<'a>(&'a Cell<State>);

impl Drop for PoisonOnUnwind<'_> {
    fn drop(&mut self) {
        self.0.set(State::Poisoned);
    }
}

impl<T> Exclusive<T> {
    pub fn new(value: T) -> Self {
        Self { state: Cell::new(State::Idle), value: UnsafeCell::new(value) }
    }

    #[inline(always)]
    pub unsafe fn read(&self) -> Result<&T, Fault> {
        match self.state.get() {
            State::Idle => Ok(&*self.value.get()),
            State::Busy => {
                Err(Error::invalid("the handle is in use: a callback must not call back into it", []).into())
            }
            State::Poisoned => Err(Fault::Poisoned),
        }
    }

    #[inline(always)]
    pub unsafe fn change<R>(&self, job: impl FnOnce(&mut T) -> Result<R>) -> Result<R, Fault> {
        self.read()?;
        self.state.set(State::Busy);
        let poison = PoisonOnUnwind(&self.state);
        let outcome = job(&mut *self.value.get());
        std::mem::forget(poison);
        self.state.set(State::Idle);
        Ok(outcome?)
    }
}

pub(super) fn new_handle<T>(make: impl FnOnce() -> Result<T>) -> Result<*mut T> {
    try_box(make).map(Box::into_raw)
}

/// For constructors that take no `dsw_error`.
pub(super) fn handle_or_null<T>(make: impl FnOnce() -> Result<T>) -> *mut T {
    new_handle(make).unwrap_or(std::ptr::null_mut())
}

pub(super) unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        // There is no status to return, and leaking is better than unwinding into C.
        let _ = catch_unwind(AssertUnwindSafe(|| drop(Box::from_raw(handle))));
    }
}
