//! Boxes the values that callbacks get, and counts those that the library has yet to destroy.

use std::cell::Cell;
use std::ffi::c_void;

use crate::api::Callback;

thread_local! {
    static LIVE: Cell<usize> = const { Cell::new(0) };
}

pub fn live() -> usize {
    LIVE.get()
}

/// A context that holds `value`, and the function that destroys it.
pub fn give<T>(value: T) -> (*mut c_void, Callback) {
    extern "C" fn destroy<T>(context: *mut c_void) {
        drop(unsafe { Box::from_raw(context.cast::<T>()) });
        LIVE.set(LIVE.get() - 1);
    }
    LIVE.set(LIVE.get() + 1);
    (Box::into_raw(Box::new(value)).cast(), destroy::<T> as Callback)
}
