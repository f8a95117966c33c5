//! The database and its builder.

use std::ptr::null_mut;

use libc::{c_char, size_t};

use super::error::dsw_error;
use super::guard::{Exclusive, free, handle_or_null, new_handle};
use super::status::dsw_status;
use crate::error::Result;
use crate::graph::{Db, DbBuilder, EdgeColumns, scale_costs};

/// Collects a graph. One thread at a time.
pub struct dsw_db_builder(pub(super) Exclusive<DbBuilder>);

/// A graph. Immutable: any number of threads may query it at once.
pub struct dsw_db(pub(super) Db);

/// An empty builder, to be freed with dsw_db_builder_free. NULL if memory has run out.
/// Vertex and edge ids are the caller's own: any 64-bit values, in any order.
#[unsafe(no_mangle)]
pub extern "C" fn dsw_db_builder_new() -> *mut dsw_db_builder {
    handle_or_null(|| Ok(dsw_db_builder(Exclusive::new(DbBuilder::new()))))
}

/// Sets `*label` to the number of the label `name`. New names are numbered from 0.
///
/// Cost: linear in the name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_db_builder_label(
    builder: *mut dsw_db_builder,
    name: *const c_char,
    label: *mut u32,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let (label, name) = (out!(label = 0), text!(name));
        *label = given!(builder).0.change(|builder| builder.label(name))?;
        Ok(())
    })
}

/// Adds a vertex, if it is new. The ends of an edge need no adding.
///
/// Cost: O(1) amortised.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_db_builder_add_vertex(
    builder: *mut dsw_db_builder,
    vertex: u64,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || given!(builder).0.change(|builder| builder.add_vertex(vertex)))
}

/// Gives `vertex` the `labels`, which come from dsw_db_builder_label, and adds it if it is new.
/// Calls for one vertex add up.
///
/// Errors: DSW_ERR_INVALID_ARGUMENT for a label out of range. Cost: O(label_count) amortised.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_db_builder_add_vertex_labels(
    builder: *mut dsw_db_builder,
    vertex: u64,
    labels: *const u32,
    label_count: size_t,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        given!(builder).0.change(|builder| builder.add_vertex_labels(vertex, array!(labels, label_count)))
    })
}

/// Adds an edge of cost 1 that carries `labels`, which come from dsw_db_builder_label. A repeated
/// label counts once. For another cost, use dsw_db_builder_add_edges.
///
/// Errors: DSW_ERR_DUPLICATE_EDGE; DSW_ERR_INVALID_ARGUMENT for a label out of range.
/// Cost: amortised, that of sorting its labels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_db_builder_add_edge(
    builder: *mut dsw_db_builder,
    edge: u64,
    source: u64,
    target: u64,
    labels: *const u32,
    label_count: size_t,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        given!(builder)
            .0
            .change(|builder| builder.add_edge(edge, source, target, array!(labels, label_count)))
    })
}

/// Adds `count` edges from columns: all of them or, on failure, none.
///
/// `edges` NULL: each id is the number of edges added before it. `label_offsets` NULL: one label an
/// edge; otherwise count + 1 offsets into `labels`. `costs` NULL: each costs 1.
///
/// Errors: as dsw_db_builder_add_edge; DSW_ERR_INVALID_ARGUMENT for offsets that fall.
/// Cost: amortised, linear in the columns. Rising ids need no table to check for repeats.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_db_builder_add_edges(
    builder: *mut dsw_db_builder,
    count: size_t,
    edges: *const u64,
    sources: *const u64,
    targets: *const u64,
    label_offsets: *const size_t,
    labels: *const u32,
    costs: *const u64,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        given!(builder).0.change(|builder| {
            // SAFETY: the caller promises columns of these lengths.
            let edges = unsafe { columns(count, edges, sources, targets, label_offsets, labels, costs) }?;
            builder.add_edges(&edges)
        })
    })
}

/// As dsw_db_builder_add_edges, for edges that every step may take either way. Each has one id, so
/// a trail takes it once. A graph may have edges of both kinds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_db_builder_add_undirected_edges(
    builder: *mut dsw_db_builder,
    count: size_t,
    edges: *const u64,
    sources: *const u64,
    targets: *const u64,
    label_offsets: *const size_t,
    labels: *const u32,
    costs: *const u64,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        given!(builder).0.change(|builder| {
            // SAFETY: the caller promises columns of these lengths.
            let edges = unsafe { columns(count, edges, sources, targets, label_offsets, labels, costs) }?;
            builder.add_undirected_edges(&edges)
        })
    })
}

/// Records the decimal places of the costs, at most 400, for dsw_db_cost_decimals. No cost changes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_db_builder_set_cost_decimals(
    builder: *mut dsw_db_builder,
    decimals: u32,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || given!(builder).0.change(|builder| builder.set_cost_decimals(decimals)))
}

/// Builds `*db`, to be freed with dsw_db_free. On success the builder is empty again, labels and
/// all. It is never freed by this call.
///
/// Errors: DSW_ERR_INVALID_ARGUMENT if two vertices or two edges share a name, or if a named edge
/// was never added. Cost: linear in the graph, apart from sorting the names of the labels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_db_builder_finish(
    builder: *mut dsw_db_builder,
    db: *mut *mut dsw_db,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let db = out!(db = null_mut());
        *db = given!(builder).0.change(|builder| new_handle(|| builder.finish().map(dsw_db)))?;
        Ok(())
    })
}

/// Frees a builder. Databases that it built live on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_db_builder_free(builder: *mut dsw_db_builder) {
    // SAFETY: the caller gives up the handle.
    unsafe { free(builder) };
}

/// Frees a database handle. The graph itself goes with the last enumerator that uses it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_db_free(db: *mut dsw_db) {
    // SAFETY: the caller gives up the handle.
    unsafe { free(db) };
}

/// Rounds `count` fractional `costs` once, half up, to whole units of 10^-decimals in `scaled`, so
/// that sums and ties are exact: at 2 decimals, 0.1 is 10. `decimals` is at most 19. `edges`, which
/// may be NULL, gives the ids for messages. Any thread may call it.
///
/// Errors: DSW_ERR_INVALID_ARGUMENT, naming the edge, for a cost that is negative, NaN, infinite,
/// too large, or positive but rounds to zero. Cost: O(count).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_scale_costs(
    count: size_t,
    edges: *const u64,
    costs: *const f64,
    decimals: u32,
    scaled: *mut u64,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        Ok(scale_costs(
            optional_array!(edges, count),
            array!(costs, count),
            decimals,
            buffer!(scaled, count),
        )?)
    })
}

/// # Safety
/// Each pointer is NULL, or an array that nothing changes for `'a`. `label_offsets` has `count` + 1
/// items and the last of them is the length of `labels`; all else has `count` items.
pub(super) unsafe fn columns<'a>(
    count: size_t,
    edges: *const u64,
    sources: *const u64,
    targets: *const u64,
    label_offsets: *const size_t,
    labels: *const u32,
    costs: *const u64,
) -> Result<EdgeColumns<'a>> {
    let (sources, targets) = (array!(sources, count), array!(targets, count));
    let label_offsets = optional_array!(label_offsets, count + 1);
    let labels = array!(labels, label_offsets.map_or(count, |offsets| offsets[count]));
    Ok(EdgeColumns {
        ids: optional_array!(edges, count),
        sources,
        targets,
        label_offsets,
        labels,
        costs: optional_array!(costs, count),
    })
}
