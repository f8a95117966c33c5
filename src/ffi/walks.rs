//! The enumerator: making it, asking where it is, and moving it without reading.

use std::ptr::null_mut;

use libc::{c_char, size_t};

use super::arguments::write_text;
use super::db::dsw_db;
use super::error::dsw_error;
use super::guard::{Exclusive, free, new_handle};
use super::nfa::dsw_nfa;
use super::options::dsw_options;
use super::status::dsw_status;
use crate::enumerate::Walks;
use crate::error::Error;
use crate::plan::{Ends, Options};

/// One of an enumerator's statistics.
pub type dsw_stat = i32;

/// Edges that the search read; one that it read twice counts twice.
pub const DSW_STAT_EDGES_SCANNED: dsw_stat = 0;
/// Pairs of a vertex and an automaton state that the search recorded.
pub const DSW_STAT_STATES_REACHED: dsw_stat = 1;
/// The most memory held at once, as the memory budget counts it.
pub const DSW_STAT_PEAK_BYTES: dsw_stat = 2;

/// Streams every selected matching walk exactly once, pair by pair. One thread at a time.
///
/// A pair's walks come by rising distance. Those of one distance are sorted by their last edge's id,
/// then by the id before it, and so on.
///
/// The costs stated are those of the default options. Other path modes, further groups, and cheapest
/// walks under a maximum length take a "descent", unless the optimal walks are already the answer.
/// A descent has no bound on its delay, and counting, seeking, resuming, dsw_enum_edge_capacity and
/// dsw_enum_edge_set then visit each path.
///
/// It searches only as far as is read. So any call that takes it without `const` may run callbacks
/// and may return the search's errors: DSW_ERR_CANCELLED, DSW_ERR_TIMEOUT, DSW_ERR_MEMORY_BUDGET,
/// DSW_ERR_CALLBACK and, for cheapest walks, DSW_ERR_INFINITE and DSW_ERR_OVERFLOW. The costs
/// stated leave out that search, which is O(|D| |A|) for each source (or mirrored target). With
/// several, only one search is kept, so totals and jumps back run the others again.
pub struct dsw_enum(pub(super) Exclusive<Walks>);

/// Searches from both ends for the walks from `source` to `target`. `*walks` is to be freed with
/// dsw_enum_free. `options` NULL: the defaults. No matching walk is DSW_OK and an empty enumeration.
///
/// Errors: DSW_ERR_UNKNOWN_VERTEX, DSW_ERR_UNSUPPORTED, and the search's (see dsw_enum).
/// Cost: O(|D| |A|) time and memory at worst, and none for parts of the graph that it does not reach.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_enum_new(
    db: *const dsw_db,
    nfa: *const dsw_nfa,
    source: u64,
    target: u64,
    options: *const dsw_options,
    walks: *mut *mut dsw_enum,
    error: *mut dsw_error,
) -> dsw_status {
    // SAFETY: both calls ask the same of the pointers that are passed on.
    unsafe { dsw_enum_new_between(db, nfa, &source, 1, &target, 1, options, walks, error) }
}

/// As dsw_enum_new, for every pair of a source and a target. A count of DSW_ALL_VERTICES means every
/// vertex, and its array is not read. Repeats count once.
///
/// There is one search for each source, in order of id, one at a time in memory. Its pairs come
/// nearest first, then by id. From all vertices to some, or from several to one, the roles are
/// mirrored: one search for each target, and walks sorted by their first edge.
///
/// Cost: that of searching as far as the first pair.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_enum_new_between(
    db: *const dsw_db,
    nfa: *const dsw_nfa,
    sources: *const u64,
    source_count: size_t,
    targets: *const u64,
    target_count: size_t,
    options: *const dsw_options,
    walks: *mut *mut dsw_enum,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let (walks, db, nfa) = (out!(walks = null_mut()), given!(db), given!(nfa));
        let sources =
            if source_count == size_t::MAX { Ends::All } else { Ends::Only(array!(sources, source_count)) };
        let targets =
            if target_count == size_t::MAX { Ends::All } else { Ends::Only(array!(targets, target_count)) };
        let defaults = Options::new();
        let options = if options.is_null() { &defaults } else { unchanging!(options) };
        *walks = new_handle(|| {
            Ok(dsw_enum(Exclusive::new(Walks::between(&db.0, &nfa.0, sources, targets, options)?)))
        })?;
        Ok(())
    })
}

/// As dsw_enum_new, from `sources[i]` to `targets[i]` for each i below `count`, in that order: a
/// lateral join. A pair that no walk joins gives no rows, and dsw_enum_places tells each row's i.
///
/// Cost: that of searching as far as the first pair. Pairs that share an end, and are near each
/// other in the list, share work.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_enum_new_pairs(
    db: *const dsw_db,
    nfa: *const dsw_nfa,
    sources: *const u64,
    targets: *const u64,
    count: size_t,
    options: *const dsw_options,
    walks: *mut *mut dsw_enum,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let (walks, db, nfa) = (out!(walks = null_mut()), given!(db), given!(nfa));
        let (sources, targets) = (array!(sources, count), array!(targets, count));
        let defaults = Options::new();
        let options = if options.is_null() { &defaults } else { unchanging!(options) };
        *walks = new_handle(|| {
            Ok(dsw_enum(Exclusive::new(Walks::pairs(&db.0, &nfa.0, sources, targets, options)?)))
        })?;
        Ok(())
    })
}

/// Frees the scratch space that finished queries have left with `db`. Any thread may call it at any
/// time, and NULL does nothing.
///
/// A graph in memory with 16,384 edges or more keeps at most 16 MiB, and 32 bytes for each vertex
/// and edge. A query that has a memory budget neither takes nor leaves any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_db_release_scratch(db: *const dsw_db) {
    if let Some(db) = optional!(db) {
        db.0.release_scratch();
    }
}

/// Makes `*clone`, to be freed with dsw_enum_free: an enumerator at the same place that shares the
/// search, the limits and the statistics. The two may run on different threads.
///
/// Cost: O(L |A|). With many pairs, each copies what has been searched when it first
/// moves to another pair.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_enum_clone(
    walks: *const dsw_enum,
    clone: *mut *mut dsw_enum,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let (clone, walks) = (out!(clone = null_mut()), unchanging!(walks));
        *clone = new_handle(|| Ok(dsw_enum(Exclusive::new(walks.try_clone()?))))?;
        Ok(())
    })
}

/// Gives the pair that is being read: before any move the first, and after the end the last.
/// `*distance` is the length or, with DSW_CHEAPEST, the cost of the walk in hand. Before the pair's
/// first walk, it is the least of any. Each of the three may be NULL. DSW_DONE means that no walk
/// matches at all.
///
/// Cost: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_enum_pair(
    walks: *const dsw_enum,
    source: *mut u64,
    target: *mut u64,
    distance: *mut u64,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let Some(pair) = unchanging!(walks).pair() else { return Ok(false) };
        write_if_wanted!(source, pair.source);
        write_if_wanted!(target, pair.target);
        write_if_wanted!(distance, pair.distance);
        Ok(true)
    })
}

/// Sets `*capacity` to a number of edges that holds each walk to be read of dsw_enum_pair's pair:
/// for shortest walks, the least length. DSW_DONE, with 0, means that no walk matches at all.
///
/// Errors: DSW_ERR_INFINITE if the pair's walks never end. Cost: O(1) for one group of shortest paths.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_enum_edge_capacity(
    walks: *mut dsw_enum,
    capacity: *mut size_t,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let capacity = out!(capacity = 0);
        given!(walks).0.change(|walks| {
            *capacity = walks.edge_capacity()?;
            Ok(walks.pair().is_some())
        })
    })
}

/// Makes walk number `n` the next, counting from 0 over all pairs, as if those before it had just
/// been read. Past the last walk, it makes DSW_DONE next. It may also go back.
///
/// Errors: as dsw_enum_count. Cost: it counts what it passes instead of visiting it, and keeps the
/// counts, so a later jump in the same pair takes O(L d |A|) for in-degrees up to d. A jump to an
/// earlier pair starts from the first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_enum_seek(walks: *mut dsw_enum, n: u64, error: *mut dsw_error) -> dsw_status {
    guard!(error, || given!(walks).0.change(|walks| walks.seek(n)))
}

/// Makes the walk after the given one the next. It may come from another enumerator or process that
/// ran the same query. A pair that a list repeats is taken at its first place.
///
/// Errors: DSW_ERR_INVALID_ARGUMENT if it is not an answer; the position is kept.
/// Cost: O(L |A| log d) for in-degrees up to d, however many walks it skips. Under a limit on walks
/// for each pair, it also counts those of this pair that come before.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_enum_resume_after(
    walks: *mut dsw_enum,
    source: u64,
    target: u64,
    edges: *const u64,
    length: size_t,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || given!(walks).0.change(|walks| walks.resume_after(
        source,
        target,
        array!(edges, length)
    )))
}

/// Sets `*value` to one of the DSW_STAT_ figures, for this enumerator and its clones so far.
///
/// Cost: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_enum_stat(
    walks: *const dsw_enum,
    stat: dsw_stat,
    value: *mut u64,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let (value, stats) = (out!(value = 0), unchanging!(walks).stats());
        *value = match stat {
            DSW_STAT_EDGES_SCANNED => stats.edges_scanned,
            DSW_STAT_STATES_REACHED => stats.states_reached,
            DSW_STAT_PEAK_BYTES => stats.peak_bytes,
            _ => Err(Error::invalid("`stat` is none of the DSW_STAT_ values", []))?,
        };
        Ok(())
    })
}

/// Writes the name, and a NUL, of one of the query's labels that the database lacks and no predicate
/// stands for. Such a label matches nothing, and is often a misspelling. `index` counts them from 0,
/// and past the last the call returns DSW_DONE. `*size` is the size in bytes, with the NUL.
///
/// Errors: DSW_ERR_BUFFER_TOO_SMALL, with `*size` the capacity needed. Cost: linear in the labels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_enum_unknown_label(
    walks: *const dsw_enum,
    index: size_t,
    text: *mut c_char,
    capacity: size_t,
    size: *mut size_t,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let text = text.cast::<u8>();
        let (size, text) = (out!(size = 0), buffer!(text, capacity));
        let Some(name) = unchanging!(walks).unknown_labels().nth(index) else { return Ok(false) };
        write_text(name, text, size)?;
        Ok(true)
    })
}

/// Frees an enumerator, at any point of its enumeration.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_enum_free(walks: *mut dsw_enum) {
    // SAFETY: the caller gives up the handle.
    unsafe { free(walks) };
}
