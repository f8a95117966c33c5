//! Statuses, the constants that several handles share, and the version.

use libc::c_char;

use crate::error::{Error, Result};
use crate::graph::Direction;

/// The version of this header.
pub const DSW_VERSION_MAJOR: u32 = 0;
pub const DSW_VERSION_MINOR: u32 = 1;
pub const DSW_VERSION_PATCH: u32 = 0;

/// How a call ended. Errors are negative; later versions may add more.
pub type dsw_status = i32;

/// Success.
pub const DSW_OK: dsw_status = 0;
/// There is nothing more to read. It is no error.
pub const DSW_DONE: dsw_status = 1;
/// An argument is NULL, out of range, not UTF-8, or does not fit the others.
pub const DSW_ERR_INVALID_ARGUMENT: dsw_status = -1;
/// An expression is malformed.
pub const DSW_ERR_SYNTAX: dsw_status = -2;
/// The database lacks an end point.
pub const DSW_ERR_UNKNOWN_VERTEX: dsw_status = -3;
/// An edge id was used twice.
pub const DSW_ERR_DUPLICATE_EDGE: dsw_status = -4;
/// A buffer cannot hold the result. The call says what capacity would.
pub const DSW_ERR_BUFFER_TOO_SMALL: dsw_status = -5;
/// One of the library's fixed limits was passed. The message gives the amount and the limit.
pub const DSW_ERR_LIMIT: dsw_status = -6;
/// The allocator refused a request.
pub const DSW_ERR_OUT_OF_MEMORY: dsw_status = -7;
/// The query's cancel token was fired.
pub const DSW_ERR_CANCELLED: dsw_status = -8;
/// The query's timeout has passed.
pub const DSW_ERR_TIMEOUT: dsw_status = -9;
/// The query would pass its memory budget.
pub const DSW_ERR_MEMORY_BUDGET: dsw_status = -10;
/// One of the host's callbacks failed. The message says which, and what it returned.
pub const DSW_ERR_CALLBACK: dsw_status = -11;
/// A cycle of cost zero makes a pair's cheapest walks infinitely many. The message names an edge.
pub const DSW_ERR_INFINITE: dsw_status = -12;
/// A cost, count or multiplicity does not fit in 64 bits.
pub const DSW_ERR_OVERFLOW: dsw_status = -13;
/// The database lacks what this call needs, such as a host's callback or incoming edges.
pub const DSW_ERR_UNSUPPORTED: dsw_status = -14;
/// A bug in dsw. The handle that the call was changing can now only be freed.
pub const DSW_ERR_INTERNAL: dsw_status = -15;
/// The system refused to open, map or write a file. The message gives the cause, but not the path.
pub const DSW_ERR_IO: dsw_status = -16;
/// A file is not a saved graph, or is truncated, damaged or of a newer version. The message says which.
pub const DSW_ERR_BAD_FILE: dsw_status = -17;

/// Which way an edge is taken.
pub type dsw_direction = i32;

/// From its source to its target: a vertex's outgoing edges.
pub const DSW_FORWARD: dsw_direction = 0;
/// From its target to its source: a vertex's incoming edges.
pub const DSW_BACKWARD: dsw_direction = 1;

/// The version of the library that is running, such as "0.1.0". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn dsw_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

const _: () = {
    const fn is(text: &str, number: u32) -> bool {
        matches!(u32::from_str_radix(text, 10), Ok(parsed) if parsed == number)
    }
    assert!(
        is(env!("CARGO_PKG_VERSION_MAJOR"), DSW_VERSION_MAJOR)
            && is(env!("CARGO_PKG_VERSION_MINOR"), DSW_VERSION_MINOR)
            && is(env!("CARGO_PKG_VERSION_PATCH"), DSW_VERSION_PATCH),
        "the version macros must match Cargo.toml"
    );
};

pub(super) fn status_of(error: &Error) -> dsw_status {
    match error {
        Error::InvalidArgument(_) => DSW_ERR_INVALID_ARGUMENT,
        Error::Syntax(_) => DSW_ERR_SYNTAX,
        Error::UnknownVertex { .. } => DSW_ERR_UNKNOWN_VERTEX,
        Error::DuplicateEdge { .. } => DSW_ERR_DUPLICATE_EDGE,
        Error::BufferTooSmall { .. } => DSW_ERR_BUFFER_TOO_SMALL,
        Error::Limit { .. } => DSW_ERR_LIMIT,
        Error::OutOfMemory { .. } => DSW_ERR_OUT_OF_MEMORY,
        Error::Cancelled => DSW_ERR_CANCELLED,
        Error::Timeout => DSW_ERR_TIMEOUT,
        Error::MemoryBudget { .. } => DSW_ERR_MEMORY_BUDGET,
        Error::Callback { .. } | Error::Host(_) => DSW_ERR_CALLBACK,
        Error::Infinite { .. } => DSW_ERR_INFINITE,
        Error::Overflow(_) => DSW_ERR_OVERFLOW,
        Error::Unsupported(_) => DSW_ERR_UNSUPPORTED,
        Error::Io(_) => DSW_ERR_IO,
        Error::BadFile(_) => DSW_ERR_BAD_FILE,
    }
}

pub(super) fn direction_of(direction: dsw_direction) -> Result<Direction> {
    match direction {
        DSW_FORWARD => Ok(Direction::Forward),
        DSW_BACKWARD => Ok(Direction::Backward),
        _ => Err(Error::invalid("`direction` is neither DSW_FORWARD nor DSW_BACKWARD", [])),
    }
}
