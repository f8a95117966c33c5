//! The types of the host's callbacks, and the checks on what they return.

use libc::c_void;

use crate::error::{Error, Result};

/// Releases a callback's context. It runs once, on the thread that frees the last handle that uses
/// the context, or at once if the call that was given the context fails.
pub type dsw_destroy_fn = Option<unsafe extern "C" fn(context: *mut c_void)>;

/// Tests a step of a walk, over `edge` from vertex `from` to vertex `to`. Under `^` these are the
/// edge's target and source. Returns 1 for true, 0 for false, and anything else to fail the query.
pub type dsw_edge_test_fn =
    Option<unsafe extern "C" fn(context: *mut c_void, edge: u64, from: u64, to: u64) -> i32>;

/// Tests a vertex. Returns 1 for true, 0 for false, and anything else to fail the query.
pub type dsw_vertex_test_fn = Option<unsafe extern "C" fn(context: *mut c_void, vertex: u64) -> i32>;

/// Sets `*cost` to the cost of a step. Returns 0, or anything else to fail the query.
pub type dsw_edge_cost_fn =
    Option<unsafe extern "C" fn(context: *mut c_void, edge: u64, from: u64, to: u64, cost: *mut u64) -> i32>;

/// Takes ownership of a host's context. Like the macros for arguments, it relies on the caller's
/// promise: that of [`Context::new`].
macro_rules! context {
    ($context:ident, $destroy:ident) => {
        // SAFETY: the caller hands the context over, with a destructor that fits it.
        unsafe { $crate::ffi::callback::Context::new($context, $destroy) }
    };
}

/// Owns a host's context.
pub(super) struct Context {
    pointer: *mut c_void,
    destroy: dsw_destroy_fn,
}

// SAFETY: dsw.h tells the host on which threads its callbacks run.
unsafe impl Send for Context {}
// SAFETY: as above.
unsafe impl Sync for Context {}

impl Context {
    /// # Safety
    /// `destroy` may be called once with `pointer`, on any thread. Until then, so may the callbacks
    /// that were given with it.
    pub unsafe fn new(pointer: *mut c_void, destroy: dsw_destroy_fn) -> Self {
        Self { pointer, destroy }
    }

    pub fn pointer(&self) -> *mut c_void {
        self.pointer
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        if let Some(destroy) = self.destroy {
            // SAFETY: `new` was promised that it may be called, and this is the only call.
            unsafe { destroy(self.pointer) };
        }
    }
}

pub(super) fn truth(code: i32) -> Result<bool> {
    match code {
        0 | 1 => Ok(code == 1),
        _ => Err(Error::callback(code)),
    }
}

pub(super) fn success(code: i32) -> Result<()> {
    if code == 0 { Ok(()) } else { Err(Error::callback(code)) }
}
