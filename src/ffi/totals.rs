//! Reading an enumerator's whole answer at once. None of these moves it.

use libc::{c_char, size_t};

use super::arguments::write_text;
use super::error::dsw_error;
use super::status::dsw_status;
use super::walks::dsw_enum;
use crate::error::Error;

/// Sets `*count` to the number of walks from the start, over all pairs, without enumerating them.
/// It does not move the enumerator.
///
/// Errors: DSW_ERR_OVERFLOW past 64 bits, for which see dsw_enum_count_decimal; DSW_ERR_LIMIT past
/// 512 MiB of memory, unless a memory budget is set; DSW_ERR_INFINITE if the walks never end.
///
/// Cost: linear in the part of the search that lies on the answer, if the automaton is deterministic
/// when a walk is read from its end (from its start, if mirrored); otherwise it may be exponential.
/// Under a limit on walks for each pair, at most what reading them would cost.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_enum_count(
    walks: *mut dsw_enum,
    count: *mut u64,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let count = out!(count = 0);
        *count = given!(walks).0.change(|walks| walks.count())?;
        Ok(())
    })
}

/// As dsw_enum_count at any size: writes the decimal digits and a NUL. `*size` is their size in
/// bytes, with the NUL.
///
/// Errors: DSW_ERR_BUFFER_TOO_SMALL, with `*size` the capacity needed. The count is kept, so
/// calling again costs only the copy. Cost: that of dsw_enum_count times the size of the number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_enum_count_decimal(
    walks: *mut dsw_enum,
    text: *mut c_char,
    capacity: size_t,
    size: *mut size_t,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let text = text.cast::<u8>();
        let (size, text) = (out!(size = 0), buffer!(text, capacity));
        given!(walks).0.change(|walks| write_text(walks.count_decimal()?, text, size))
    })
}

/// Writes the ids, in rising order, of the edges that lie on any path of the groups that are read,
/// whatever the limit on walks for each pair leaves out of those groups. It does not move the enumerator.
///
/// Errors: DSW_ERR_BUFFER_TOO_SMALL, with `*count` the capacity needed. The set is kept, so calling
/// again costs only the copy. Cost: linear in the part of the search that lies on the answer. Under
/// a limit on walks for each pair, it also searches again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_enum_edge_set(
    walks: *mut dsw_enum,
    edges: *mut u64,
    capacity: size_t,
    count: *mut size_t,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let (count, mut edges) = (out!(count = 0), buffer!(edges, capacity));
        given!(walks).0.change(|walks| {
            let set = walks.edge_set()?;
            *count = set.len();
            Error::unless_fits(set.len(), capacity)?;
            edges.copy(0, set);
            Ok(())
        })
    })
}
