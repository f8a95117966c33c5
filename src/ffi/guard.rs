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

/// Runs a call's body, and turns how it ends into a status and a message in `$error`. Like the
/// macros for arguments, it relies on the caller's promise: that of [`Reporter::new`].
macro_rules! guard {
    ($error:ident, $body:expr) => {
        // SAFETY: the caller promises a live error handle, and to use it on one thread at a time.
        unsafe { $crate::ffi::guard::Reporter::new($error) }.run($body)
    };
}

/// A call's error handle. It is kept as a pointer, since a callback may use the same handle.
pub(super) struct Reporter(*mut dsw_error);

impl Reporter {
    /// # Safety
    /// `error` is NULL, or a handle that is neither freed nor used by another thread while the
    /// reporter lives.
    #[inline(always)]
    pub unsafe fn new(error: *mut dsw_error) -> Self {
        Self(error)
    }

    #[inline(always)]
    fn handle(&mut self) -> Option<&mut dsw_error> {
        // SAFETY: `new` was promised a live handle, and no callback runs while it is borrowed.
        unsafe { self.0.as_mut() }
    }

    #[inline(always)]
    pub fn run<T: Success>(mut self, body: impl FnOnce() -> Result<T, Fault>) -> dsw_status {
        let reported = || match body() {
            Ok(success) => {
                if let Some(error) = self.handle() {
                    error.clear();
                }
                success.status()
            }
            Err(fault) => dsw_error::report(self.handle(), fault),
        };
        catch_unwind(AssertUnwindSafe(reported))
            .unwrap_or_else(|_| dsw_error::report(self.handle(), Fault::Panicked))
    }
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

    /// Fails if the handle is being changed, or was poisoned.
    #[inline(always)]
    pub fn check(&self) -> Result<(), Fault> {
        match self.state.get() {
            State::Idle => Ok(()),
            State::Busy => {
                Err(Error::invalid("the handle is in use: a callback must not call back into it", []).into())
            }
            State::Poisoned => Err(Fault::Poisoned),
        }
    }

    /// It writes nothing, so several threads may read at once.
    ///
    /// # Safety
    /// [`Self::change`] is not called while the reference lives.
    #[inline(always)]
    pub unsafe fn read(&self) -> Result<&T, Fault> {
        self.check()?;
        // SAFETY: no change is under way, and the caller promises that none begins.
        Ok(unsafe { &*self.value.get() })
    }

    #[inline(always)]
    pub fn change<R>(&self, job: impl FnOnce(&mut T) -> Result<R>) -> Result<R, Fault> {
        self.check()?;
        self.state.set(State::Busy);
        let poison = PoisonOnUnwind(&self.state);
        // SAFETY: the state was idle and now refuses all others, and `read` rules out older borrows.
        let outcome = job(unsafe { &mut *self.value.get() });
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

/// # Safety
/// `handle` is NULL, or came from [`new_handle`] and is never used again.
pub(super) unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: the caller gives up a pointer that came from a box.
        let handle = unsafe { Box::from_raw(handle) };
        // There is no status to return, and leaking is better than unwinding into C.
        let _ = catch_unwind(AssertUnwindSafe(|| drop(handle)));
    }
}
