//! The error handle.

use std::io::Write;

use libc::{c_char, size_t};

use super::guard::{Fault, free, handle_or_null};
use super::status::{DSW_ERR_INTERNAL, dsw_status, status_of};
use crate::error::Error;

/// Receives the message of a failed call. Owned by the caller and reusable; one thread at a time.
pub struct dsw_error {
    /// In place, so that reporting never allocates. Always ends in a NUL.
    message: [u8; 256],
    offset: size_t,
}

impl dsw_error {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.message[0] = 0;
    }

    #[cold]
    #[inline(never)]
    pub(super) fn report(error: Option<&mut Self>, fault: Fault) -> dsw_status {
        let (status, message): (_, &dyn std::fmt::Display) = match &fault {
            Fault::Library(cause) => (status_of(cause), cause),
            Fault::Panicked => (DSW_ERR_INTERNAL, &"internal error: this is a bug in dsw"),
            Fault::Poisoned => {
                (DSW_ERR_INTERNAL, &"the handle was poisoned by an earlier internal error; free it")
            }
        };
        if let Some(error) = error {
            error.message.fill(0);
            let [room @ .., _nul] = &mut error.message;
            // No message is this long; one that were would only be cut short.
            let _ = write!(&mut room[..], "{message}");
            error.offset = match &fault {
                Fault::Library(Error::Syntax(syntax)) => syntax.span().start,
                _ => size_t::MAX,
            };
        }
        status
    }
}

/// A new error handle, to be freed with dsw_error_free. NULL if memory has run out.
#[unsafe(no_mangle)]
pub extern "C" fn dsw_error_new() -> *mut dsw_error {
    handle_or_null(|| Ok(dsw_error { message: [0; _], offset: size_t::MAX }))
}

/// Why the last call that was given `error` failed, in UTF-8; "" if it succeeded or `error` is NULL.
/// The string belongs to `error`, and lasts until that is next used or freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_error_message(error: *const dsw_error) -> *const c_char {
    optional!(error).map_or(c"".as_ptr(), |error| error.message.as_ptr().cast())
}

/// After DSW_ERR_SYNTAX, the offset in bytes of the fault in the expression. Otherwise SIZE_MAX.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_error_offset(error: *const dsw_error) -> size_t {
    optional!(error).filter(|error| error.message[0] != 0).map_or(size_t::MAX, |error| error.offset)
}

/// Frees an error handle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_error_free(error: *mut dsw_error) {
    // SAFETY: the caller gives up the handle.
    unsafe { free(error) };
}
