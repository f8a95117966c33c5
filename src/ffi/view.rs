//! Views of a host's arrays, and their builder.

use std::ptr::null_mut;

use libc::{c_char, c_void, size_t};

use super::callback::{Context, dsw_destroy_fn};
use super::db::dsw_db;
use super::error::dsw_error;
use super::guard::{Exclusive, free, new_handle};
use super::status::{direction_of, dsw_direction, dsw_status};
use super::view_kinds::{array_of, block_kind_of, dsw_array, dsw_block_kind, dsw_type, values_of, view_with};
use crate::error::{Error, Result};
use crate::graph::{Db, View};
use crate::support::{Shared, share};

/// Describes a graph that lies in the host's own arrays, as compressed sparse rows, so that it can
/// be searched in place. One thread at a time.
///
/// The edges lie in blocks, such as one for each type of edge, or a base and its recent additions.
/// The arrays must stay valid and unchanged from the call that gives them until `release` runs.
pub struct dsw_view_builder(Exclusive<Option<Unfinished>>);

struct Unfinished {
    /// Its arrays last as long as `owner`.
    view: View<'static>,
    owner: Shared<Context>,
}

fn unfinished(builder: &mut Option<Unfinished>) -> Result<&mut Unfinished> {
    builder.as_mut().ok_or(Error::invalid("the view builder has finished, and can only be freed", []))
}

/// Makes `*builder`, to be freed with dsw_view_builder_free, for vertices numbered from 0 up to
/// `vertex_count`. `flags` is 0 or a sum of the DSW_VIEW_ flags.
///
/// `release`, which may be NULL, gets `context` once dsw has no more use for the arrays: when the
/// database and its enumerators have all been freed, or when a builder is freed unfinished, or at
/// once if this call fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_view_builder_new(
    vertex_count: u64,
    flags: u32,
    context: *mut c_void,
    release: dsw_destroy_fn,
    builder: *mut *mut dsw_view_builder,
    error: *mut dsw_error,
) -> dsw_status {
    let context = context!(context, release);
    guard!(error, move || {
        let (builder, view) = (out!(builder = null_mut()), view_with(vertex_count, flags)?);
        let made = Unfinished { view, owner: share(context)? };
        *builder = new_handle(|| Ok(dsw_view_builder(Exclusive::new(Some(made)))))?;
        Ok(())
    })
}

/// Sets `*label` to the number that stands for the label `name` in the arrays. New names are
/// numbered in turn, from 0 or, in a one-based view, from 1. A block's own label counts as one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_view_builder_label(
    builder: *mut dsw_view_builder,
    name: *const c_char,
    label: *mut u32,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let (label, name) = (out!(label = 0), text!(name));
        *label = given!(builder).0.change(|builder| unfinished(builder)?.view.label(name))?;
        Ok(())
    })
}

/// Starts a block, to which the arrays set next belong. All its edges carry the label named
/// `label`. If that is NULL, they carry those in DSW_LABELS, or none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_view_builder_add_block(
    builder: *mut dsw_view_builder,
    kind: dsw_block_kind,
    label: *const c_char,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let label = if label.is_null() { None } else { Some(text!(label)) };
        given!(builder).0.change(|builder| unfinished(builder)?.view.add_block(block_kind_of(kind)?, label))
    })
}

/// Lends the latest block one of its arrays: `count` `values` of `value_type`, aligned for it. An
/// array may be longer than the offsets need.
///
/// DSW_FORWARD arrays have a row for each source, and DSW_BACKWARD arrays one for each target. Give
/// either or both. With both, the backward rows have DSW_POSITIONS, or else their own copy of each
/// column, DSW_EDGE_IDS included.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_view_builder_set_array(
    builder: *mut dsw_view_builder,
    direction: dsw_direction,
    array: dsw_array,
    values: *const c_void,
    count: size_t,
    value_type: dsw_type,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let (direction, array) = (direction_of(direction)?, array_of(array)?);
        // SAFETY: the caller lends the array until `release` runs, which is after its last use.
        let values = unsafe { values_of(values, count, value_type) }?;
        given!(builder).0.change(|builder| unfinished(builder)?.view.set_array(direction, array, values))
    })
}

/// Lends the vertices' labels. `offsets` NULL: one label for each vertex. Otherwise there is one
/// offset for each vertex and one more. Both arrays are of `value_type`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_view_builder_set_vertex_labels(
    builder: *mut dsw_view_builder,
    offsets: *const c_void,
    labels: *const c_void,
    label_count: size_t,
    value_type: dsw_type,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        given!(builder).0.change(|builder| {
            let view = &mut unfinished(builder)?.view;
            let count = view.vertex_count() as usize + 1;
            // SAFETY: the caller lends both arrays until `release` runs, which is after their last use.
            let lent = |values, count| unsafe { values_of(values, count, value_type) };
            let offsets = if offsets.is_null() { None } else { Some(lent(offsets, count)?) };
            view.set_vertex_labels(offsets, lent(labels, label_count)?)
        })
    })
}

/// Records the decimal places of the costs, at most 400, for dsw_db_cost_decimals. No cost changes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_view_builder_set_cost_decimals(
    builder: *mut dsw_view_builder,
    decimals: u32,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || given!(builder)
        .0
        .change(|builder| unfinished(builder)?.view.set_cost_decimals(decimals)))
}

/// Checks the arrays and makes `*db`, to be freed with dsw_db_free. After success, the builder can
/// only be freed.
///
/// Errors: DSW_ERR_INVALID_ARGUMENT, naming the block, the array and the index, for arrays that are
/// inconsistent; DSW_ERR_DUPLICATE_EDGE.
/// Cost: linear in the graph. With DSW_VIEW_UNCHECKED and nothing to build, in the blocks and labels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_view_builder_finish(
    builder: *mut dsw_view_builder,
    db: *mut *mut dsw_db,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let db = out!(db = null_mut());
        *db = given!(builder).0.change(|builder| {
            let Unfinished { view, owner } = unfinished(builder)?;
            let db = new_handle(|| Db::view_of(owner.clone(), view).map(dsw_db))?;
            *builder = None;
            Ok(db)
        })?;
        Ok(())
    })
}

/// Frees a view builder. The database that it made lives on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_view_builder_free(builder: *mut dsw_view_builder) {
    // SAFETY: the caller gives up the handle.
    unsafe { free(builder) };
}
