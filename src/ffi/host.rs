//! A database made of the host's callbacks.

use std::ptr::null_mut;

use libc::{c_char, c_void, size_t};

use super::arguments::address;
use super::callback::{Context, dsw_destroy_fn, dsw_vertex_test_fn, success, truth};
use super::db::dsw_db;
use super::error::dsw_error;
use super::guard::{Exclusive, Fault, free, handle_or_null, new_handle, try_box};
use super::sink::{dsw_edge_sink, dsw_vertex_sink, lend};
use super::status::{dsw_direction, dsw_status};
use crate::error::{Error, Result};
use crate::graph::{Db, Direction, EdgeRequest, EdgeSink, HostStore, VertexSink, no_vertex_labels};
use crate::support::Buf;

/// In a request's flags: edges with none of its labels are wanted too.
pub const DSW_WANT_ALL_EDGES: u32 = 1;
/// In a request's flags: costs are wanted.
pub const DSW_WANT_COSTS: u32 = 2;

/// Sets `*label` to the host's own number for the label `name`. Returns 1 for success, where the
/// other callbacks return 0. Returns 0 if no edge or vertex carries the label, and anything else to
/// fail the query. It is called for each name as a query starts.
pub type dsw_find_label_fn =
    Option<unsafe extern "C" fn(context: *mut c_void, name: *const c_char, label: *mut u32) -> i32>;

/// Hands `sink` the edges that leave (DSW_FORWARD) or enter (DSW_BACKWARD) the distinct `vertices`,
/// in any order and any number of pieces. Returns 0, or anything else to fail the query.
///
/// `labels`, in rising order, are those that matter: an edge's others may be left off, and an edge
/// with none of them may be left out unless `flags` has DSW_WANT_ALL_EDGES. Ignore unknown flags.
///
/// Both directions must give an edge the same id. Give an undirected edge both ways round, with one id.
pub type dsw_edges_fn = Option<
    unsafe extern "C" fn(
        context: *mut c_void,
        vertices: *const u64,
        vertex_count: size_t,
        direction: dsw_direction,
        labels: *const u32,
        label_count: size_t,
        flags: u32,
        sink: *mut dsw_edge_sink,
    ) -> i32,
>;

/// Sets `*estimate` to roughly how many edges a dsw_edges_fn would hand over for the same request.
/// Returns 0, or anything else to fail the query.
pub type dsw_estimate_fn = Option<
    unsafe extern "C" fn(
        context: *mut c_void,
        vertices: *const u64,
        vertex_count: size_t,
        direction: dsw_direction,
        labels: *const u32,
        label_count: size_t,
        flags: u32,
        estimate: *mut u64,
    ) -> i32,
>;

/// Hands `sink` every vertex. Returns 0, or anything else to fail the query.
pub type dsw_list_vertices_fn =
    Option<unsafe extern "C" fn(context: *mut c_void, sink: *mut dsw_vertex_sink) -> i32>;

/// Says which of `labels` each of the distinct `vertices` carries. `carries` starts as zeros: set
/// carries[i * label_count + j] to 1 if vertices[i] has labels[j]. The numbers come from the
/// dsw_find_label_fn, and rise. Returns 0, or anything else to fail the query.
pub type dsw_vertex_labels_fn = Option<
    unsafe extern "C" fn(
        context: *mut c_void,
        vertices: *const u64,
        vertex_count: size_t,
        labels: *const u32,
        label_count: size_t,
        carries: *mut u8,
    ) -> i32,
>;

/// Collects the callbacks by which a database reads the host's own storage. One thread at a time.
pub struct dsw_host_builder(Exclusive<Callbacks>);

#[derive(Clone, Copy, Default)]
struct Callbacks {
    find_label: dsw_find_label_fn,
    edges: [dsw_edges_fn; 2],
    has_vertex: dsw_vertex_test_fn,
    list_vertices: dsw_list_vertices_fn,
    estimate: dsw_estimate_fn,
    vertex_labels: dsw_vertex_labels_fn,
}

impl dsw_host_builder {
    /// Stores a required `callback` in the field that `field` picks.
    fn set<F>(
        &self,
        callback: Option<F>,
        field: impl FnOnce(&mut Callbacks) -> Result<&mut Option<F>>,
    ) -> Result<(), Fault> {
        self.0.change(|callbacks| {
            *field(callbacks)? = Some(callback.ok_or(null!(callback))?);
            Ok(())
        })
    }
}

/// A builder with no callbacks, to be freed with dsw_host_builder_free. NULL if memory has run out.
#[unsafe(no_mangle)]
pub extern "C" fn dsw_host_builder_new() -> *mut dsw_host_builder {
    handle_or_null(|| Ok(dsw_host_builder(Exclusive::new(Callbacks::default()))))
}

/// Sets the callback that numbers labels. Required.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_host_builder_set_find_label(
    builder: *mut dsw_host_builder,
    callback: dsw_find_label_fn,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || given!(builder).set(callback, |callbacks| Ok(&mut callbacks.find_label)))
}

/// Sets the callback for the edges in one direction; one function may serve both. DSW_FORWARD is
/// required. Without DSW_BACKWARD, searches run one way, and a query that needs incoming edges gets
/// DSW_ERR_UNSUPPORTED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_host_builder_set_edges(
    builder: *mut dsw_host_builder,
    direction: dsw_direction,
    callback: dsw_edges_fn,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || given!(builder).set(callback, |callbacks| {
        Ok(&mut callbacks.edges[super::status::direction_of(direction)? as usize])
    }))
}

/// Sets the callback that says whether an end point exists. Without it, every id is a vertex.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_host_builder_set_has_vertex(
    builder: *mut dsw_host_builder,
    callback: dsw_vertex_test_fn,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || given!(builder).set(callback, |callbacks| Ok(&mut callbacks.has_vertex)))
}

/// Sets the callback that lists the vertices. Without it, a query from all vertices to all vertices
/// gets DSW_ERR_UNSUPPORTED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_host_builder_set_list_vertices(
    builder: *mut dsw_host_builder,
    callback: dsw_list_vertices_fn,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || given!(builder).set(callback, |callbacks| Ok(&mut callbacks.list_vertices)))
}

/// Sets the callback that steers a search from both ends away from hubs. It never changes an
/// answer, and pays where degrees are cheap to look up. Without it, each vertex counts as one edge.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_host_builder_set_estimate(
    builder: *mut dsw_host_builder,
    callback: dsw_estimate_fn,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || given!(builder).set(callback, |callbacks| Ok(&mut callbacks.estimate)))
}

/// Sets the callback that gives the labels of vertices, a frontier at a time. Without it, a query
/// with a vertex test on a name that is no predicate gets DSW_ERR_UNSUPPORTED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_host_builder_set_vertex_labels(
    builder: *mut dsw_host_builder,
    callback: dsw_vertex_labels_fn,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || given!(builder).set(callback, |callbacks| Ok(&mut callbacks.vertex_labels)))
}

/// Makes `*db`, to be freed with dsw_db_free, whose callbacks get `context`. The library owns the
/// context from this call on, even if it fails; `destroy` may be NULL. The builder keeps its
/// callbacks, and may be finished again.
///
/// The graph must not change while an enumerator lives. A store that contradicts itself gets a
/// wrong answer or an error, never a crash or a hang.
///
/// Errors: DSW_ERR_INVALID_ARGUMENT if a required callback is not set. Cost: O(1); nothing is read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_host_builder_finish(
    builder: *const dsw_host_builder,
    context: *mut c_void,
    destroy: dsw_destroy_fn,
    db: *mut *mut dsw_db,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let context = context!(context, destroy);
        let (db, callbacks) = (out!(db = null_mut()), *unchanging!(builder));
        if callbacks.find_label.is_none() || callbacks.edges[0].is_none() {
            return Err(Error::invalid(
                "a host's store needs callbacks to find labels and for DSW_FORWARD edges",
                [],
            )
            .into());
        }
        *db = new_handle(|| Db::from_host(try_box(|| Ok(Host { callbacks, context }))?).map(dsw_db))?;
        Ok(())
    })
}

/// Frees a builder. Databases that it made live on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_host_builder_free(builder: *mut dsw_host_builder) {
    // SAFETY: the caller gives up the handle.
    unsafe { free(builder) };
}

/// The host has promised that each of `callbacks` may be called with `context`.
struct Host {
    callbacks: Callbacks,
    context: Context,
}

/// The type that dsw_edges_fn and dsw_estimate_fn share.
type RequestFn<T> = unsafe extern "C" fn(
    *mut c_void,
    *const u64,
    size_t,
    dsw_direction,
    *const u32,
    size_t,
    u32,
    *mut T,
) -> i32;

impl Host {
    /// # Safety
    /// `reply` is what `callback` takes last, and is valid for this call.
    unsafe fn ask<T>(&self, callback: RequestFn<T>, request: &EdgeRequest<'_>, reply: *mut T) -> Result<()> {
        let EdgeRequest { vertices, labels, .. } = request;
        let flags =
            u32::from(request.all_edges) * DSW_WANT_ALL_EDGES + u32::from(request.costs) * DSW_WANT_COSTS;
        let (context, direction) = (self.context.pointer(), request.direction as dsw_direction);
        // SAFETY: the arrays have the lengths given, and the caller vouches for `reply`.
        success(unsafe {
            callback(
                context,
                address(vertices),
                vertices.len(),
                direction,
                address(labels),
                labels.len(),
                flags,
                reply,
            )
        })
    }
}

impl HostStore for Host {
    fn find_label(&self, name: &str) -> Result<Option<u32>> {
        let (mut terminated, mut label) = (Buf::default(), 0);
        terminated.assign(name.as_bytes())?;
        terminated.push(0)?;
        let find = self.callbacks.find_label.expect("it is required");
        // SAFETY: the name ends in a NUL, and both pointers outlast the call.
        let code = unsafe { find(self.context.pointer(), terminated.as_ptr().cast(), &mut label) };
        Ok(truth(code)?.then_some(label))
    }

    fn edges(&self, request: &EdgeRequest<'_>, sink: &mut EdgeSink<'_>) -> Result<()> {
        let edges =
            self.callbacks.edges[request.direction as usize].expect("only what is served is asked for");
        // SAFETY: the sink is lent for the length of the call.
        lend(sink, |sink| unsafe { self.ask(edges, request, sink) })
    }

    fn has_incoming(&self) -> bool {
        self.callbacks.edges[Direction::Backward as usize].is_some()
    }

    fn has_vertex(&self, vertex: u64) -> Result<bool> {
        let Some(test) = self.callbacks.has_vertex else { return Ok(true) };
        // SAFETY: it takes no pointer but its own context.
        truth(unsafe { test(self.context.pointer(), vertex) })
    }

    fn list_vertices(&self, sink: &mut VertexSink) -> Result<()> {
        let list = self.callbacks.list_vertices.ok_or(Error::unsupported(VertexSink::UNSUPPORTED))?;
        // SAFETY: the sink is lent for the length of the call.
        lend(sink, |sink| success(unsafe { list(self.context.pointer(), sink) }))
    }

    fn vertex_labels(&self, vertices: &[u64], labels: &[u32], carries: &mut [bool]) -> Result<()> {
        let ask = self.callbacks.vertex_labels.ok_or_else(no_vertex_labels)?;
        // The host may write any byte, so it does not get the booleans themselves.
        let mut bytes = Buf::filled(&Default::default(), carries.len().max(1), 0_u8)?;
        let (context, reply) = (self.context.pointer(), bytes.as_mut_ptr());
        // SAFETY: the arrays have the lengths given, and `reply` has a byte for each pair of them.
        success(unsafe {
            ask(context, address(vertices), vertices.len(), address(labels), labels.len(), reply)
        })?;
        carries.iter_mut().zip(bytes.iter()).for_each(|(carries, &byte)| *carries = byte != 0);
        Ok(())
    }

    fn estimate(&self, request: &EdgeRequest<'_>) -> Result<u64> {
        let mut edges = request.vertices.len() as u64;
        if let Some(estimate) = self.callbacks.estimate {
            // SAFETY: the reply is a local integer.
            unsafe { self.ask(estimate, request, &mut edges) }?;
        }
        Ok(edges)
    }
}
