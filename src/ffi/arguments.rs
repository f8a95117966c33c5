//! Turns C's arguments into Rust's. Each macro names its argument in the error.
//!
//! # Safety
//! The macros dereference a pointer. Use one only in an `unsafe` function, on a parameter for which
//! the caller makes the promise that the macro states. dsw.h asks those promises of every host.
//! What a macro gives must not outlast the call.

use std::ffi::CStr;
use std::mem::MaybeUninit;

use libc::c_char;

use crate::error::{Error, Result};
use crate::support::Output;

/// The error for a NULL where `$name` is required.
macro_rules! null {
    ($name:ident) => {
        $crate::error::Error::invalid(concat!("`", stringify!($name), "` is NULL"), [])
    };
}

/// An optional handle. The pointer is NULL, or a handle of its type that has not been freed.
macro_rules! optional {
    ($name:ident) => {
        // SAFETY: the caller promises a live handle. Only shared references to handles are made.
        unsafe { $name.as_ref() }
    };
}

/// A required handle. The promise is that of `optional!`.
macro_rules! given {
    ($name:ident) => {
        optional!($name).ok_or_else(|| null!($name))?
    };
}

/// The value behind a required handle that calls can change. Besides the promise of `given!`, no
/// other thread and no callback changes the handle during this call.
macro_rules! unchanging {
    ($name:ident) => {{
        let handle = &given!($name).0;
        // SAFETY: the caller promises that nothing changes the handle.
        unsafe { handle.read() }?
    }};
}

/// An optional out-parameter. The promise is that of [`out_at`].
macro_rules! optional_out {
    ($name:ident) => {
        // SAFETY: the caller promises room for one value.
        unsafe { $crate::ffi::arguments::out_at($name) }
    };
}

/// A required out-parameter, set to `$initial` so that a failed call leaves no garbage in it. The
/// promise is that of [`out_at`].
macro_rules! out {
    ($name:ident = $initial:expr) => {
        optional_out!($name).ok_or_else(|| null!($name))?.write($initial)
    };
}

/// Sets an optional out-parameter. The promise is that of [`out_at`].
macro_rules! write_if_wanted {
    ($name:ident, $value:expr) => {
        if let Some(out) = optional_out!($name) {
            out.write($value);
        }
    };
}

/// An optional array. The promise is that of [`array_at`].
macro_rules! optional_array {
    ($name:ident, $len:expr) => {{
        let len = $len;
        // SAFETY: the caller promises `len` items.
        unsafe { $crate::ffi::arguments::array_at($name, len) }?
    }};
}

/// A required array, which may be NULL if it is empty. The promise is that of [`array_at`].
macro_rules! array {
    ($name:ident, $len:expr) => {
        match ($len, optional_array!($name, $len)) {
            (_, Some(items)) => items,
            (0, None) => &[],
            _ => Err(null!($name))?,
        }
    };
}

/// An optional buffer. The promise is that of [`buffer_at`].
macro_rules! optional_buffer {
    ($name:ident, $capacity:expr) => {{
        let capacity = $capacity;
        // SAFETY: the caller promises room for `capacity` items.
        unsafe { $crate::ffi::arguments::buffer_at($name, capacity) }
    }};
}

/// A required buffer, which may be NULL if its capacity is zero. The promise is that of [`buffer_at`].
macro_rules! buffer {
    ($name:ident, $capacity:expr) => {
        match ($capacity, optional_buffer!($name, $capacity)) {
            (_, Some(items)) => items,
            (0, None) => $crate::support::Output::new(&mut []),
            _ => Err(null!($name))?,
        }
    };
}

/// A required string. The promise is that of [`text_at`].
macro_rules! text {
    ($name:ident) => {{
        let malformed = concat!("`", stringify!($name), "` is not valid UTF-8, at byte {}");
        // SAFETY: the caller promises a string.
        unsafe { $crate::ffi::arguments::text_at($name, malformed) }?.ok_or_else(|| null!($name))?
    }};
}

fn most_items<T>() -> usize {
    isize::MAX as usize / size_of::<T>()
}

/// # Safety
/// `items` is NULL, or aligned and points at `len` initialised items that nothing changes for `'a`.
/// A `len` that no array can have is refused first.
pub(super) unsafe fn array_at<'a, T>(items: *const T, len: usize) -> Result<Option<&'a [T]>> {
    if len > most_items::<T>() {
        return Err(Error::invalid("a count of {} is larger than any array", [len as u64]));
    }
    // SAFETY: the pointer is not NULL, the size fits an `isize`, and the caller promises the rest.
    Ok((!items.is_null()).then(|| unsafe { std::slice::from_raw_parts(items, len) }))
}

/// # Safety
/// `items` is NULL, or aligned and valid for writing `capacity` items, which nothing else reads or
/// writes for `'a`. They need not be initialised.
#[inline]
pub(super) unsafe fn buffer_at<'a, T: Copy>(items: *mut T, capacity: usize) -> Option<Output<'a, T>> {
    let (items, capacity) = (items.cast::<MaybeUninit<T>>(), capacity.min(most_items::<T>()));
    // SAFETY: the pointer is not NULL, the size fits an `isize`, and the caller promises the rest.
    (!items.is_null()).then(|| Output::uninit(unsafe { std::slice::from_raw_parts_mut(items, capacity) }))
}

/// # Safety
/// `place` is NULL, or aligned and valid for writing one value, which nothing else reads or writes
/// for `'a`. It need not be initialised.
#[inline(always)]
pub(super) unsafe fn out_at<'a, T>(place: *mut T) -> Option<&'a mut MaybeUninit<T>> {
    // SAFETY: the caller promises it.
    unsafe { place.cast::<MaybeUninit<T>>().as_mut() }
}

/// # Safety
/// `text` is NULL, or points at bytes that end in a NUL and that nothing changes for `'a`.
pub(super) unsafe fn text_at<'a>(text: *const c_char, malformed: &'static str) -> Result<Option<&'a str>> {
    // SAFETY: the pointer is not NULL, and the caller promises the rest.
    let text = (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) });
    text.map(CStr::to_str)
        .transpose()
        .map_err(|error| Error::invalid(malformed, [error.valid_up_to() as u64]))
}

/// Writes `value` and a NUL. `size` gets their size in bytes, whether or not they fit.
pub(super) fn write_text(value: &str, mut text: Output<'_, u8>, size: &mut usize) -> Result<()> {
    *size = value.len() + 1;
    Error::unless_fits(*size, text.len())?;
    text.copy(0, value.as_bytes());
    text.set(value.len(), 0);
    Ok(())
}

/// The address to give a host for `items`. An empty Rust slice has a small made-up address, which
/// Go's runtime takes for a corrupt pointer, so an empty array points at real memory instead.
pub(super) fn address<T>(items: &[T]) -> *const T {
    static NOTHING: u64 = 0;
    if items.is_empty() { (&raw const NOTHING).cast() } else { items.as_ptr() }
}
