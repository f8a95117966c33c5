//! The options handle.

use std::time::Duration;

use libc::{c_char, c_void};

use super::callback::{
    Context, dsw_destroy_fn, dsw_edge_cost_fn, dsw_edge_test_fn, dsw_vertex_test_fn, success, truth,
};
use super::cancel::dsw_cancel_token;
use super::error::dsw_error;
use super::guard::{Exclusive, Fault, free, handle_or_null, try_box};
use super::status::dsw_status;
use crate::error::{Error, Result};
use crate::plan::{Hook, Options, Order, PathMode, Subject};
use crate::support::share;

/// Which walks of a pair are optimal.
pub type dsw_mode = i32;

/// Those with the fewest edges.
pub const DSW_SHORTEST: dsw_mode = 0;
/// Those of least total cost. Sums are exact, and zero is a legal cost.
pub const DSW_CHEAPEST: dsw_mode = 1;

/// What a path may not repeat.
pub type dsw_path_mode = i32;

/// Nothing is forbidden.
pub const DSW_WALK: dsw_path_mode = 0;
/// No edge repeats, whichever way it is taken.
pub const DSW_TRAIL: dsw_path_mode = 1;
/// No vertex repeats.
pub const DSW_ACYCLIC: dsw_path_mode = 2;
/// No vertex repeats, but the last may be the first.
pub const DSW_SIMPLE: dsw_path_mode = 3;

/// Whether the answer comes sorted.
pub type dsw_order = i32;

/// The order that dsw_enum describes.
pub const DSW_SORTED: dsw_order = 0;
/// Whatever is fastest. Pairs may interleave, distances need not rise, and ties under a limit fall
/// freely. The same database, query and options still give the same sequence.
pub const DSW_ANY_ORDER: dsw_order = 1;

/// Is told the units of work done so far. Returns 0 to go on. Anything else makes the call that is
/// running return DSW_ERR_CANCELLED, and nothing is lost.
pub type dsw_progress_fn = Option<unsafe extern "C" fn(context: *mut c_void, work: u64) -> i32>;

/// Options for a query. An enumerator copies them, so they may then be changed or freed. Setters
/// serve one thread at a time and cost O(1); while none runs, any number of threads may read them.
pub struct dsw_options(pub(super) Exclusive<Options>);

impl dsw_options {
    fn set<T>(
        &self,
        field: fn(&mut Options) -> &mut T,
        value: impl FnOnce() -> Result<T>,
    ) -> Result<(), Fault> {
        self.0.change(|options| value().map(|value| *field(options) = value))
    }
}

fn bound(value: u64) -> Option<u64> {
    (value != u64::MAX).then_some(value)
}

fn hook<T>(callback: impl Fn(u64, u64, u64) -> Result<T> + Send + Sync + 'static) -> Result<Hook<T>> {
    share(try_box(|| Ok(callback))? as Box<_>)
}

fn edge_test(callback: dsw_edge_test_fn, context: Context) -> Result<Hook<bool>> {
    let test = callback.ok_or(null!(callback))?;
    // SAFETY: the host gave this callback with this context, which lives as long as the closure.
    hook(move |edge, from, to| truth(unsafe { test(context.pointer(), edge, from, to) }))
}

fn vertex_test(callback: dsw_vertex_test_fn, context: Context) -> Result<Hook<bool>> {
    let test = callback.ok_or(null!(callback))?;
    // SAFETY: the host gave this callback with this context, which lives as long as the closure.
    hook(move |_, _, vertex| truth(unsafe { test(context.pointer(), vertex) }))
}

/// The default options, to be freed with dsw_options_free. NULL if memory has run out.
#[unsafe(no_mangle)]
pub extern "C" fn dsw_options_new() -> *mut dsw_options {
    handle_or_null(|| Ok(dsw_options(Exclusive::new(Options::new()))))
}

/// Chooses DSW_SHORTEST, the default, or DSW_CHEAPEST.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_options_set_mode(
    options: *mut dsw_options,
    mode: dsw_mode,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || given!(options).set(
        |options| &mut options.cheapest,
        || match mode {
            DSW_SHORTEST | DSW_CHEAPEST => Ok(mode == DSW_CHEAPEST),
            _ => Err(Error::invalid("`mode` is neither DSW_SHORTEST nor DSW_CHEAPEST", [])),
        }
    ))
}

/// Drops the paths that `mode` forbids, before any are selected. The default is DSW_WALK. In the
/// other modes the problem is NP-hard in general, so set a timeout for queries that you do not know.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_options_set_path_mode(
    options: *mut dsw_options,
    mode: dsw_path_mode,
    error: *mut dsw_error,
) -> dsw_status {
    let value = || match mode {
        DSW_WALK => Ok(PathMode::Walk),
        DSW_TRAIL => Ok(PathMode::Trail),
        DSW_ACYCLIC => Ok(PathMode::Acyclic),
        DSW_SIMPLE => Ok(PathMode::Simple),
        _ => Err(Error::invalid("`mode` is none of DSW_WALK, DSW_TRAIL, DSW_ACYCLIC and DSW_SIMPLE", [])),
    };
    guard!(error, || given!(options).set(|options| &mut options.path_mode, value))
}

/// Keeps each pair's paths at its `count` least distances: 1 by default, and DSW_NO_LIMIT for all.
/// 0 is an invalid argument. For GQL's SHORTEST k, lift this limit and set k walks for each pair.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_options_set_groups(
    options: *mut dsw_options,
    count: u64,
    error: *mut dsw_error,
) -> dsw_status {
    let value =
        || (count > 0).then_some(count).ok_or(Error::invalid("the number of groups must be at least 1", []));
    guard!(error, || given!(options).set(|options| &mut options.groups, value))
}

/// Chooses DSW_SORTED, the default, or DSW_ANY_ORDER. Where any order makes pairs interleave,
/// resuming and mixing the walk readers with the pair readers return DSW_ERR_UNSUPPORTED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_options_set_order(
    options: *mut dsw_options,
    order: dsw_order,
    error: *mut dsw_error,
) -> dsw_status {
    let value = || match order {
        DSW_SORTED => Ok(Order::Sorted),
        DSW_ANY_ORDER => Ok(Order::Any),
        _ => Err(Error::invalid("`order` is neither DSW_SORTED nor DSW_ANY_ORDER", [])),
    };
    guard!(error, || given!(options).set(|options| &mut options.order, value))
}

/// Drops the paths that have more than `limit` edges, before any are selected. The default is
/// DSW_NO_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_options_set_max_length(
    options: *mut dsw_options,
    limit: u64,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || given!(options).set(|options| &mut options.max_length, || Ok(bound(limit))))
}

/// Keeps only the first `limit` walks of each pair. The default is DSW_NO_LIMIT, and 1 is GQL's ANY
/// SHORTEST. 0 leaves the pairs and their distances alone, for dsw_enum_next_pair: plain
/// reachability, and the fastest search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_options_set_walks_per_pair(
    options: *mut dsw_options,
    limit: u64,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || given!(options).set(|options| &mut options.walks_per_pair, || Ok(bound(limit))))
}

/// Makes the label `name` stand for `callback`, in place of any earlier meaning. It is called only
/// for edges that the search reaches, and where their own labels leave the outcome open.
///
/// Cost: linear in the predicates already set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_options_set_predicate(
    options: *mut dsw_options,
    name: *const c_char,
    callback: dsw_edge_test_fn,
    context: *mut c_void,
    destroy: dsw_destroy_fn,
    error: *mut dsw_error,
) -> dsw_status {
    let context = context!(context, destroy);
    guard!(error, || {
        given!(options)
            .0
            .change(|options| options.bind(Subject::Edge, text!(name), edge_test(callback, context)?))
    })
}

/// Makes `name` stand for `callback` in vertex tests such as `@name`, in place of any earlier meaning.
///
/// Cost: linear in the predicates already set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_options_set_vertex_predicate(
    options: *mut dsw_options,
    name: *const c_char,
    callback: dsw_vertex_test_fn,
    context: *mut c_void,
    destroy: dsw_destroy_fn,
    error: *mut dsw_error,
) -> dsw_status {
    let context = context!(context, destroy);
    guard!(error, || {
        given!(options)
            .0
            .change(|options| options.bind(Subject::Vertex, text!(name), vertex_test(callback, context)?))
    })
}

/// Lets walks take only the steps for which `callback` holds. It applies during the search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_options_set_edge_filter(
    options: *mut dsw_options,
    callback: dsw_edge_test_fn,
    context: *mut c_void,
    destroy: dsw_destroy_fn,
    error: *mut dsw_error,
) -> dsw_status {
    let context = context!(context, destroy);
    guard!(error, || given!(options)
        .set(|options| &mut options.edge_filter, || edge_test(callback, context).map(Some)))
}

/// Lets walks visit only the vertices for which `callback` holds, their end points included.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_options_set_vertex_filter(
    options: *mut dsw_options,
    callback: dsw_vertex_test_fn,
    context: *mut c_void,
    destroy: dsw_destroy_fn,
    error: *mut dsw_error,
) -> dsw_status {
    let context = context!(context, destroy);
    guard!(error, || given!(options)
        .set(|options| &mut options.vertex_filter, || vertex_test(callback, context).map(Some)))
}

/// With DSW_CHEAPEST, takes each step's cost from `callback` in place of the stored one. With
/// DSW_SHORTEST it is never called.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_options_set_edge_cost(
    options: *mut dsw_options,
    callback: dsw_edge_cost_fn,
    context: *mut c_void,
    destroy: dsw_destroy_fn,
    error: *mut dsw_error,
) -> dsw_status {
    let context = context!(context, destroy);
    guard!(error, || given!(options).set(
        |options| &mut options.edge_cost,
        || {
            let price = callback.ok_or(null!(callback))?;
            let cost_of = move |edge, from, to| {
                let mut cost = 0;
                // SAFETY: the host gave this callback with this context, which lives as long as the closure.
                success(unsafe { price(context.pointer(), edge, from, to, &mut cost) }).map(|()| cost)
            };
            hook(cost_of).map(Some)
        }
    ))
}

/// Makes the query's calls return DSW_ERR_CANCELLED while `token` is fired.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_options_set_cancel_token(
    options: *mut dsw_options,
    token: *const dsw_cancel_token,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || given!(options).set(|options| &mut options.cancel, || Ok(Some(given!(token).0.clone()))))
}

/// Makes the query's calls return DSW_ERR_TIMEOUT from this long after the enumerator was asked
/// for; that is final, for its clones too. The default is DSW_NO_LIMIT. With a timeout each call
/// reads the clock, so read walks in batches.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_options_set_timeout_us(
    options: *mut dsw_options,
    microseconds: u64,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || given!(options)
        .set(|options| &mut options.timeout, || Ok(bound(microseconds).map(Duration::from_micros))))
}

/// Calls `callback` about every millisecond of the query's work. A host can poll its own interrupts
/// there, or move a progress bar.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_options_set_progress(
    options: *mut dsw_options,
    callback: dsw_progress_fn,
    context: *mut c_void,
    destroy: dsw_destroy_fn,
    error: *mut dsw_error,
) -> dsw_status {
    let context = context!(context, destroy);
    let value = || {
        let report = callback.ok_or(null!(callback))?;
        let report = move |work| {
            // SAFETY: the host gave this callback with this context, which lives as long as the closure.
            let code = unsafe { report(context.pointer(), work) };
            if code == 0 { Ok(()) } else { Err(Error::Cancelled) }
        };
        share(try_box(|| Ok(report))? as Box<_>).map(Some)
    };
    guard!(error, || given!(options).set(|options| &mut options.progress, value))
}

/// Makes a call return DSW_ERR_MEMORY_BUDGET where an enumerator and its clones would hold more
/// than `bytes`, besides a few kilobytes each. It also replaces the limit on dsw_enum_count. The
/// default is DSW_NO_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_options_set_memory_budget(
    options: *mut dsw_options,
    bytes: u64,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || given!(options).set(
        |options| &mut options.memory_budget,
        || Ok(bound(bytes).map(|bytes| bytes.try_into().unwrap_or(usize::MAX)))
    ))
}

/// Frees an options handle. Enumerators made with it keep their callbacks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_options_free(options: *mut dsw_options) {
    // SAFETY: the caller gives up the handle.
    unsafe { free(options) };
}
