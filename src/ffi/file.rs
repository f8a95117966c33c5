//! Saved graphs.

use std::ptr::null_mut;

use libc::c_char;

use super::db::dsw_db;
use super::error::dsw_error;
use super::guard::new_handle;
use super::status::dsw_status;
use crate::error::Error;
use crate::graph::Db;

/// For dsw_db_open: verify only the header, in constant time. Damage elsewhere then gives errors or
/// wrong answers, but never a bad read, a crash or an endless loop.
pub const DSW_OPEN_UNCHECKED: u32 = 1;

/// Writes a built, opened or viewed database to one file. `path` is UTF-8. The same graph gives the
/// same bytes, in whatever order it was built.
///
/// The file is replaced atomically and flushed to the disk. After a failure or a kill, `path` is the
/// old file or the new one, whole; and those who have the old one open keep reading it. Windows
/// may refuse to replace a file that is open.
///
/// Errors: DSW_ERR_IO; DSW_ERR_UNSUPPORTED for a store behind callbacks. Cost: linear in the graph.
/// A view, or a graph whose edges were not added by rising id, is first copied in memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_db_save(
    db: *const dsw_db,
    path: *const c_char,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || Ok(given!(db).0.save(text!(path))?))
}

/// Maps a saved graph as `*db`, to be freed with dsw_db_free. `path` is UTF-8, and `flags` is 0 or
/// DSW_OPEN_UNCHECKED. Processes that open one file share its memory, and it may be larger than
/// memory.
///
/// Nothing may write into the file or truncate it while it is open: that can end the process.
/// Saving over it, renaming it and deleting it are all safe.
///
/// Errors: DSW_ERR_IO; DSW_ERR_BAD_FILE. Cost: with `flags` 0, one pass to verify the checksums.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_db_open(
    path: *const c_char,
    flags: u32,
    db: *mut *mut dsw_db,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let (db, path) = (out!(db = null_mut()), text!(path));
        let open = || match flags {
            0 => Db::open(path),
            DSW_OPEN_UNCHECKED => Db::open_unchecked(path),
            _ => Err(Error::invalid("`flags` is {}, and must be 0 or DSW_OPEN_UNCHECKED", [flags.into()])),
        };
        *db = new_handle(|| open().map(dsw_db))?;
        Ok(())
    })
}
