//! Reading walks and pairs from an enumerator.

use libc::size_t;

use super::error::dsw_error;
use super::status::{dsw_direction, dsw_status};
use super::walks::dsw_enum;
use crate::answer::read::Multiplicity;
use crate::enumerate::{Batch, PairBatch, PairColumns};
use crate::error::{Cause, Error, Result};

/// Passes `outcome` on, and tells the caller the capacity needed if that is what failed.
#[inline(always)]
pub(super) fn sized<T>(size: &mut size_t, outcome: Result<T>) -> Result<T> {
    if let Err(Error::BufferTooSmall { needed, .. }) = outcome {
        *size = needed;
    }
    outcome
}

/// Writes the next walk's edge ids, from source to target.
///
/// DSW_OK: one walk, and its length, which may be 0.
/// DSW_DONE: no more, now and on every later call, unless the enumerator is moved back.
/// DSW_ERR_BUFFER_TOO_SMALL: `*length` is the capacity needed, and the walk is still next.
///
/// Cost: O(L |A|) at worst, whatever the degrees and however many walks came before; usually
/// little more than the copy.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_enum_next(
    walks: *mut dsw_enum,
    edges: *mut u64,
    capacity: size_t,
    length: *mut size_t,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let (length, mut edges) = (out!(length = 0), buffer!(edges, capacity));
        given!(walks).0.change(|walks| {
            let Some(walk) = sized(length, walks.next_within(capacity))? else { return Ok(false) };
            *length = walk.len();
            edges.copy(0, walk);
            Ok(true)
        })
    })
}

/// As dsw_enum_next, but writes only what changed. The new walk is the first `*prefix` edges of the
/// walk last returned, then the `*length` edges written, then that walk's last `*suffix` edges.
/// The first walk of a pair, or after a jump, shares nothing.
///
/// For shortest walks that are not mirrored, `*prefix` is 0 and a pair's walks have one length, so
/// a buffer that holds the last walk then holds the new one.
///
/// Cost: as dsw_enum_next at worst; usually O(*length), if `capacity` would hold the whole walk.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_enum_next_delta(
    walks: *mut dsw_enum,
    edges: *mut u64,
    capacity: size_t,
    length: *mut size_t,
    prefix: *mut size_t,
    suffix: *mut size_t,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let (length, prefix, suffix) = (out!(length = 0), out!(prefix = 0), out!(suffix = 0));
        let mut edges = buffer!(edges, capacity);
        given!(walks).0.change(|walks| {
            let Some(delta) = sized(length, walks.next_delta_within(capacity))? else { return Ok(false) };
            (*length, *prefix, *suffix) = (delta.changed.len(), delta.prefix, delta.suffix);
            edges.copy(0, delta.changed);
            Ok(true)
        })
    })
}

/// Reads as many whole walks as fit, up to `walk_capacity`, and sets `*count` to how many. As in an
/// Arrow list array, walk i is edges[offsets[i]] up to, but without, edges[offsets[i + 1]], so
/// `offsets` needs walk_capacity + 1 items. It interleaves with the other readers.
///
/// The other columns may each be NULL. `vertices` needs edge_capacity + walk_capacity items, and
/// walk i's start at vertices[offsets[i] + i]. The rest need `walk_capacity` items. `distances` are
/// as in dsw_enum_pair. A multiplicity of UINT64_MAX stands for that many or more.
///
/// DSW_DONE: no more. DSW_ERR_BUFFER_TOO_SMALL: not even one walk fits, and `*count` is the
/// `edge_capacity` needed. An error that comes after the first walk is left to the next call.
///
/// Cost: that of dsw_enum_next, and of each column's own accessor, for each walk.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_enum_next_batch(
    walks: *mut dsw_enum,
    edges: *mut u64,
    edge_capacity: size_t,
    offsets: *mut size_t,
    walk_capacity: size_t,
    vertices: *mut u64,
    sources: *mut u64,
    targets: *mut u64,
    distances: *mut u64,
    multiplicities: *mut u64,
    count: *mut size_t,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let count = out!(count = 0);
        let mut batch = Batch {
            edges: buffer!(edges, edge_capacity),
            offsets: buffer!(offsets, walk_capacity.saturating_add(1)),
            vertices: optional_buffer!(vertices, edge_capacity.saturating_add(walk_capacity)),
            // SAFETY: the caller promises a row for each walk.
            pairs: unsafe { pair_columns(sources, targets, distances, walk_capacity) },
            multiplicities: optional_buffer!(multiplicities, walk_capacity),
        };
        *count = given!(walks).0.change(|walks| sized(count, walks.next_batch(&mut batch)))?;
        Ok(*count > 0)
    })
}

/// Moves to the next pair, past any walks left in this one, and gives it as dsw_enum_pair does. The
/// first call gives the first pair, unless a walk has been read. DSW_DONE: no more.
///
/// Cost: O(1); no walk is worked out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_enum_next_pair(
    walks: *mut dsw_enum,
    source: *mut u64,
    target: *mut u64,
    distance: *mut u64,
    error: *mut dsw_error,
) -> dsw_status {
    // SAFETY: both calls ask the same of the pointers that are passed on.
    unsafe { dsw_enum_next_pair_batch(walks, source, target, distance, 1, &mut 0, error) }
}

/// Does up to `capacity` calls of dsw_enum_next_pair, and sets `*count` to how many gave a pair.
/// Each column may be NULL. DSW_DONE: no more. An error after the first pair is left to the next call.
///
/// Cost: O(*count).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_enum_next_pair_batch(
    walks: *mut dsw_enum,
    sources: *mut u64,
    targets: *mut u64,
    distances: *mut u64,
    capacity: size_t,
    count: *mut size_t,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let count = out!(count = 0);
        // SAFETY: the caller promises `capacity` rows.
        let columns = unsafe { pair_columns(sources, targets, distances, capacity) };
        *count = given!(walks)
            .0
            .change(|walks| walks.next_pair_batch(&mut PairBatch { rows: capacity, columns }))?;
        Ok(*count > 0)
    })
}

/// Writes the vertices of the walk last returned, from source to target: one more than its edges.
///
/// Errors: DSW_ERR_BUFFER_TOO_SMALL, with `*count` the capacity needed; DSW_ERR_INVALID_ARGUMENT if
/// the last move returned no walk. Cost: O(L).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_enum_vertices(
    walks: *const dsw_enum,
    vertices: *mut u64,
    capacity: size_t,
    count: *mut size_t,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let (count, mut vertices) = (out!(count = 0), buffer!(vertices, capacity));
        *count = sized(count, unchanging!(walks).write_vertices(&mut vertices))?;
        Ok(())
    })
}

/// Sets `*multiplicity` to the number of ways in which the walk last returned matches: of sequences
/// of labelled transitions that accept it.
///
/// Errors: DSW_ERR_OVERFLOW, with UINT64_MAX, if it is saturated; DSW_ERR_INVALID_ARGUMENT if the
/// last move returned no walk. Cost: O(L |A| log d) for in-degrees up to d; a large automaton whose
/// epsilon moves were kept may take |A| times that. Those who do not ask pay nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_enum_multiplicity(
    walks: *mut dsw_enum,
    multiplicity: *mut u64,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let multiplicity = out!(multiplicity = 0);
        let runs = given!(walks).0.change(|walks| walks.multiplicity())?;
        *multiplicity = runs.clamped();
        if runs == Multiplicity::Saturated {
            Err(Error::Overflow(Cause::new("the multiplicity is saturated: it overflows 64 bits", [])))?;
        }
        Ok(())
    })
}

/// For each row that the last move returned, writes the place of its pair in the lists that
/// dsw_enum_new_pairs was given. A row is a walk or a pair, alone or in a batch.
///
/// Errors: DSW_ERR_BUFFER_TOO_SMALL, with `*count` the capacity needed; DSW_ERR_INVALID_ARGUMENT
/// for any other enumerator. Cost: O(*count).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_enum_places(
    walks: *const dsw_enum,
    places: *mut u64,
    capacity: size_t,
    count: *mut size_t,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let (count, mut places) = (out!(count = 0), buffer!(places, capacity));
        let found = unchanging!(walks).places()?;
        *count = found.len();
        Error::unless_fits(found.len(), capacity)?;
        places.copy(0, found);
        Ok(())
    })
}

/// Writes the next way in which the walk last returned matches. For each of its `*length` edges,
/// `steps` gets the step of the query that takes it, and `directions` which way. Either may be NULL.
/// Steps count from 0: the edge tests of a pattern from the left, or a builder's labelled
/// transitions in the order added. There are as many ways as the multiplicity, and then DSW_DONE.
///
/// Errors: DSW_ERR_BUFFER_TOO_SMALL, with `*length` the capacity needed; DSW_ERR_INVALID_ARGUMENT if
/// the last move returned no walk. Cost: the first call for a walk takes O(L |A|), and reads the
/// outgoing edges of its vertices.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_enum_next_binding(
    walks: *mut dsw_enum,
    steps: *mut u32,
    directions: *mut dsw_direction,
    capacity: size_t,
    length: *mut size_t,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let length = out!(length = 0);
        let (steps, directions) = (optional_buffer!(steps, capacity), optional_buffer!(directions, capacity));
        given!(walks).0.change(|walks| {
            let Some(bindings) = sized(length, walks.next_binding_within(capacity))? else {
                return Ok(false);
            };
            *length = bindings.len();
            if let Some(mut steps) = steps {
                steps.fill(0, bindings.iter().map(|binding| binding.step));
            }
            if let Some(mut directions) = directions {
                directions.fill(0, bindings.iter().map(|binding| binding.direction as dsw_direction));
            }
            Ok(true)
        })
    })
}

/// # Safety
/// Each pointer is NULL, or a buffer of `rows` items that nothing else uses for `'a`.
unsafe fn pair_columns<'a>(
    sources: *mut u64,
    targets: *mut u64,
    distances: *mut u64,
    rows: size_t,
) -> PairColumns<'a> {
    let [sources, targets, distances] =
        [sources, targets, distances].map(|column| optional_buffer!(column, rows));
    PairColumns { sources, targets, distances }
}
