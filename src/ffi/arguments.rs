//! Turns C's arguments into Rust's. Each macro names its argument in the error.

use std::ffi::CStr;

use libc::c_char;

use crate::error::{Error, Result};
use crate::support::Output;

/// The error for a NULL where `$name` is required.
macro_rules! null {
    ($name:ident) => {
        $crate::error::Error::invalid(concat!("`", stringify!($name), "` is NULL"), [])
    };
}

/// A required handle.
macro_rules! given {
    ($name:ident) => {
        $name.as_ref().ok_or_else(|| null!($name))?
    };
}

/// A required out-parameter, set to `$initial` so that a failed call leaves no garbage in it.
macro_rules! out {
    ($name:ident = $initial:expr) => {
        $name.cast::<std::mem::MaybeUninit<_>>().as_mut().ok_or_else(|| null!($name))?.write($initial)
    };
}

/// A required array, which may be NULL if it is empty.
macro_rules! array {
    ($name:ident, $len:expr) => {
        match ($len, $crate::ffi::arguments::optional_array($name, $len)?) {
            (_, Some(items)) => items,
            (0, None) => &[],
            _ => Err(null!($name))?,
        }
    };
}

/// A required buffer, which may be NULL if its capacity is zero.
macro_rules! buffer {
    ($name:ident, $capacity:expr) => {
        match ($capacity, $crate::ffi::arguments::optional_buffer($name, $capacity)) {
            (_, Some(items)) => items,
            (0, None) => $crate::support::Output::new(&mut []),
            _ => Err(null!($name))?,
        }
    };
}

/// A required string.
macro_rules! text {
    ($name:ident) => {
        match $name.is_null() {
            true => Err(null!($name))?,
            false => $crate::ffi::arguments::utf8(
                $name,
                concat!("`", stringify!($name), "` is not valid UTF-8, at byte {}"),
            )?,
        }
    };
}

fn most_items<T>() -> usize {
    isize::MAX as usize / size_of::<T>()
}

pub(super) unsafe fn optional_array<'a, T>(items: *const T, len: usize) -> Result<Option<&'a [T]>> {
    if len > most_items::<T>() {
        return Err(Error::invalid("a count of {} is larger than any array", [len as u64]));
    }
    Ok((!items.is_null()).then(|| std::slice::from_raw_parts(items, len)))
}

#[inline]
pub(super) unsafe fn optional_buffer<'a, T: Copy>(items: *mut T, capacity: usize) -> Option<Output<'a, T>> {
    (!items.is_null()).then(|| {
        Output::uninit(std::slice::from_raw_parts_mut(items.cast(), capacity.min(most_items::<T>())))
    })
}

pub(super) unsafe fn write_if_wanted<T>(out: *mut T, value: T) {
    if !out.is_null() {
        out.write(value);
    }
}

pub(super) unsafe fn utf8<'a>(text: *const c_char, malformed: &'static str) -> Result<&'a str> {
    CStr::from_ptr(text).to_str().map_err(|error| Error::invalid(malformed, [error.valid_up_to() as u64]))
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
