//! The cancel token.

use super::guard::{free, handle_or_null};
use crate::support::CancelToken;

/// Stops the queries whose options hold it. Any number of threads may use it at once.
pub struct dsw_cancel_token(pub(super) CancelToken);

/// A token that has not been fired, to be freed with dsw_cancel_token_free. NULL if memory has run out.
#[unsafe(no_mangle)]
pub extern "C" fn dsw_cancel_token_new() -> *mut dsw_cancel_token {
    handle_or_null(|| CancelToken::try_new().map(dsw_cancel_token))
}

/// Makes the token's queries return DSW_ERR_CANCELLED, within about a millisecond of their work,
/// plus the time to free the search's memory. It is one atomic store, so any thread or a signal
/// handler may call it. NULL does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_cancel_token_fire(token: *const dsw_cancel_token) {
    if let Some(token) = optional!(token) {
        token.0.fire();
    }
}

/// Lets the token's queries run again; an enumerator that was cancelled goes on from the same walk,
/// though a search that was cut short starts over. It is one atomic store. NULL does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_cancel_token_reset(token: *const dsw_cancel_token) {
    if let Some(token) = optional!(token) {
        token.0.reset();
    }
}

/// Frees a token handle. Queries that hold it live on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_cancel_token_free(token: *mut dsw_cancel_token) {
    // SAFETY: the caller gives up the handle.
    unsafe { free(token) };
}
