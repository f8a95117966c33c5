//! The automaton and its builder.

use std::ptr::null_mut;

use libc::c_char;

use super::error::dsw_error;
use super::guard::{Exclusive, free, handle_or_null, new_handle};
use super::options::dsw_options;
use super::status::{DSW_FORWARD, direction_of, dsw_direction, dsw_status};
use crate::query::{Nfa, NfaBuilder};

/// Collects an automaton. One thread at a time.
pub struct dsw_nfa_builder(Exclusive<NfaBuilder>);

/// A query. It names labels by text, so it serves any database. Immutable: any number of threads
/// may use it at once.
pub struct dsw_nfa(pub(super) Nfa);

/// Parses a regular path expression into `*nfa`, to be freed with dsw_nfa_free. The syntax is that
/// of SPARQL's property paths, with `x{m,n}`, `.` for any edge, label formulas like `[a&!b]`, and
/// vertex tests like `@Hub`.
///
/// Errors: DSW_ERR_SYNTAX, with the position and what was expected; DSW_ERR_LIMIT.
/// Cost: about linear in the expression, with each `x{m,n}` counted as n copies of x.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_nfa_parse(
    expression: *const c_char,
    nfa: *mut *mut dsw_nfa,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let (nfa, expression) = (out!(nfa = null_mut()), text!(expression));
        *nfa = new_handle(|| Nfa::parse(expression).map(dsw_nfa))?;
        Ok(())
    })
}

/// Parses one GQL or Cypher path pattern, such as `ANY SHORTEST TRAIL (:A)-[:b]->+()`, into `*nfa`.
/// On success it sets the mode, path mode, groups and walks per pair of `options` as the pattern's
/// prefix says. As in GQL, no prefix means ALL WALK, under which a repetition needs an upper bound.
/// With `options` NULL, a prefix is a syntax error and any repetition is allowed.
///
/// Errors and cost: as for dsw_nfa_parse. What is not supported, such as WHERE, a property map or a
/// repeated variable, is DSW_ERR_SYNTAX with a message that names it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_nfa_parse_gql(
    pattern: *const c_char,
    options: *mut dsw_options,
    nfa: *mut *mut dsw_nfa,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let (nfa, pattern) = (out!(nfa = null_mut()), text!(pattern));
        // The handle is allocated first, so nothing can fail once the options have changed.
        let parse = |options: Option<&mut _>| new_handle(|| Nfa::parse_gql(pattern, options).map(dsw_nfa));
        *nfa = match optional!(options) {
            Some(options) => options.0.change(|options| parse(Some(options)))?,
            None => parse(None)?,
        };
        Ok(())
    })
}

/// A builder with states 0 to state_count - 1, to be freed with dsw_nfa_builder_free. NULL if
/// memory has run out. If `state_count` is past the limit, calls on it return DSW_ERR_LIMIT.
///
/// Anything added twice counts once. A state out of range is DSW_ERR_INVALID_ARGUMENT. Each
/// addition costs O(1) amortised, besides reading its label. The calls that add a transition over
/// an edge are numbered from 0, and bindings give these numbers as their steps.
#[unsafe(no_mangle)]
pub extern "C" fn dsw_nfa_builder_new(state_count: u32) -> *mut dsw_nfa_builder {
    handle_or_null(|| Ok(dsw_nfa_builder(Exclusive::new(NfaBuilder::new(state_count)))))
}

/// Adds a transition that takes, forward, an edge that carries `label`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_nfa_builder_add_transition(
    builder: *mut dsw_nfa_builder,
    from: u32,
    label: *const c_char,
    to: u32,
    error: *mut dsw_error,
) -> dsw_status {
    // SAFETY: both calls ask the same of the pointers that are passed on.
    unsafe { dsw_nfa_builder_add_directed_transition(builder, from, label, DSW_FORWARD, to, error) }
}

/// Adds a transition that takes, in `direction`, an edge that carries `label`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_nfa_builder_add_directed_transition(
    builder: *mut dsw_nfa_builder,
    from: u32,
    label: *const c_char,
    direction: dsw_direction,
    to: u32,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        given!(builder)
            .0
            .change(|builder| builder.add_transition(from, Some(text!(label)), direction_of(direction)?, to))
    })
}

/// Adds a transition that takes, in `direction`, any edge, with or without labels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_nfa_builder_add_any_transition(
    builder: *mut dsw_nfa_builder,
    from: u32,
    direction: dsw_direction,
    to: u32,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        given!(builder).0.change(|builder| builder.add_transition(from, None, direction_of(direction)?, to))
    })
}

/// Adds a transition that takes, in `direction`, an edge whose labels satisfy `formula`. That is the
/// text between the brackets of an expression such as `[a&!b]`. Any label can be written in
/// backticks, with its own backticks doubled.
///
/// Errors: DSW_ERR_SYNTAX, with the position in `formula`; DSW_ERR_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_nfa_builder_add_formula_transition(
    builder: *mut dsw_nfa_builder,
    from: u32,
    formula: *const c_char,
    direction: dsw_direction,
    to: u32,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        given!(builder).0.change(|builder| {
            builder.add_formula_transition(from, text!(formula), direction_of(direction)?, to)
        })
    })
}

/// Adds a move that takes no edge, and may be made only at a vertex whose labels satisfy `formula`,
/// such as "Hub" or "Hub&!closed". Its syntax and errors are those of
/// dsw_nfa_builder_add_formula_transition. Such moves may form cycles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_nfa_builder_add_vertex_test(
    builder: *mut dsw_nfa_builder,
    from: u32,
    formula: *const c_char,
    to: u32,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || given!(builder).0.change(|builder| builder.add_vertex_test(from, text!(formula), to)))
}

/// Adds a move that takes no edge. Such moves may form cycles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_nfa_builder_add_epsilon(
    builder: *mut dsw_nfa_builder,
    from: u32,
    to: u32,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || given!(builder).0.change(|builder| builder.add_epsilon(from, to)))
}

/// Makes `state` one of the initial states.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_nfa_builder_set_initial(
    builder: *mut dsw_nfa_builder,
    state: u32,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || given!(builder).0.change(|builder| builder.set_initial(state)))
}

/// Makes `state` one of the final states.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_nfa_builder_set_final(
    builder: *mut dsw_nfa_builder,
    state: u32,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || given!(builder).0.change(|builder| builder.set_final(state)))
}

/// Builds `*nfa`, to be freed with dsw_nfa_free. On success the builder keeps only its number of
/// states. It is never freed by this call.
///
/// Cost: about linear in the automaton. Nothing is determinised.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_nfa_builder_finish(
    builder: *mut dsw_nfa_builder,
    nfa: *mut *mut dsw_nfa,
    error: *mut dsw_error,
) -> dsw_status {
    guard!(error, || {
        let nfa = out!(nfa = null_mut());
        *nfa = given!(builder).0.change(|builder| new_handle(|| builder.finish().map(dsw_nfa)))?;
        Ok(())
    })
}

/// Frees a builder. Automata that it built live on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_nfa_builder_free(builder: *mut dsw_nfa_builder) {
    // SAFETY: the caller gives up the handle.
    unsafe { free(builder) };
}

/// Frees an automaton handle. Enumerators that use it live on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dsw_nfa_free(nfa: *mut dsw_nfa) {
    // SAFETY: the caller gives up the handle.
    unsafe { free(nfa) };
}
