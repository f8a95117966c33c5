//! Where a host's callbacks put what they have read.

use libc::size_t;

use super::db::columns;
use super::error::dsw_error;
use super::guard::Exclusive;
use super::status::dsw_status;
use crate::error::Result;
use crate::graph::{EdgeSink, VertexSink};

/// Receives edges. It belongs to the library, and lasts for one callback; one thread at a time.
pub struct dsw_edge_sink;

/// Receives vertices. It belongs to the library, and lasts for one callback; one thread at a time.
pub struct dsw_vertex_sink;

/// Lends `sink` to a callback as its C handle.
pub(super) fn lend<S, H>(sink: &mut S, callback: impl FnOnce(*mut H) -> Result<()>) -> Result<()> {
    let mut handle = Exclusive::new(sink);
    let outcome = callback((&raw mut handle).cast());
    if handle.check().is_err() {
        // A panic in the sink stopped short of the host's frames. The host may have ignored its
        // status, so it goes on from here.
        std::panic::resume_unwind(Box::new(()));
    }
    outcome
}

/// Copies `count` edges. The columns are those of dsw_db_builder_add_edges, with the host's own
/// label numbers, except that `edges` is required. An edge's source is its source whichever
/// direction was asked for.
///
/// If this fails, the query fails with the same status whatever the callback returns, so stop early.
/// Errors: the query's cancellation, timeout or budget; DSW_ERR_INVALID_ARGUMENT for an edge of a
/// vertex that was not asked for. Cost: linear in the columns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_edge_sink_add(
    sink: *mut dsw_edge_sink,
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
        let sink = sink.cast::<Exclusive<&mut EdgeSink<'_>>>();
        given!(sink).change(|sink| {
            // SAFETY: the caller promises columns of these lengths.
            let edges = unsafe { columns(count, edges, sources, targets, label_offsets, labels, costs) };
            let edges = edges.map_err(|error| sink.fail(error))?;
            sink.add(&edges)
        })
    })
}

/// Copies `count` vertex ids; repeats do no harm. Errors and cost: as dsw_edge_sink_add.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_vertex_sink_add(
    sink: *mut dsw_vertex_sink,
    vertices: *const u64,
    count: size_t,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let sink = sink.cast::<Exclusive<&mut VertexSink>>();
        given!(sink).change(|sink| {
            let read = || -> Result<&[u64]> { Ok(array!(vertices, count)) };
            let vertices = read().map_err(|error| sink.fail(error))?;
            sink.add(vertices)
        })
    })
}
