//! Gives each function in dsw.h each bad argument that it can tell from a good one.
//! c-tests/misuse.c frees handles in every order.

use std::cell::Cell;

use crate::callbacks::scenarios_with_callbacks;
use crate::calls::{Declaration, HEADER, Parameter, Reply};
use crate::driver::api::*;
use crate::driver::host::ON_CALLBACK;
use crate::driver::readers::Reader;
use crate::driver::session::MOVING;
use crate::driver::sweep::without_leaks;

/// Besides `error`, `context` and `destroy`, which may always be NULL.
const OPTIONAL: &[(&str, &[&str])] = &[
    ("dsw_db_builder_add_edges", &["edges", "label_offsets", "costs"]),
    ("dsw_scale_costs", &["edges"]),
    ("dsw_edge_sink_add", &["label_offsets", "costs"]),
    ("dsw_enum_new", &["options"]),
    ("dsw_enum_new_between", &["options"]),
    ("dsw_enum_pair", &["source", "target", "distance"]),
    ("dsw_enum_next_pair", &["source", "target", "distance"]),
    ("dsw_enum_next_pair_batch", &["sources", "targets", "distances"]),
    ("dsw_enum_next_batch", &["vertices", "sources", "targets", "distances", "multiplicities"]),
    ("dsw_db_builder_add_undirected_edges", &["edges", "label_offsets", "costs"]),
    ("dsw_db_builder_set_names", &["ids"]),
    ("dsw_db_edge", &["source", "target", "undirected", "cost", "labels", "label_count"]),
    ("dsw_view_builder_new", &["release"]),
    ("dsw_view_builder_add_block", &["label"]),
    ("dsw_view_builder_set_vertex_labels", &["offsets"]),
    ("dsw_nfa_parse_gql", &["options"]),
    ("dsw_enum_new_pairs", &["options"]),
    ("dsw_enum_next_binding", &["steps", "directions"]),
];

fn is_optional(function: &Declaration, parameter: &Parameter) -> bool {
    let name = parameter.name.as_str();
    ["error", "context", "destroy"].contains(&name)
        || OPTIONAL.iter().any(|(owner, names)| *owner == function.name && names.contains(&name))
}

/// Calls each function once for each parameter that is `chosen`, with `value` in its place.
fn swap_each(
    chosen: impl Fn(&Parameter) -> bool,
    value: usize,
    check: impl Fn(&Declaration, &Parameter, Reply) -> bool,
) {
    let mut calls = 0;
    for function in HEADER.iter() {
        for swapped in function.parameters.iter().filter(|parameter| chosen(parameter)) {
            let reply = without_leaks(|| function.call(&|it| (it.name == swapped.name).then_some(value)));
            let seen = format!("{:?}, {:?}", reply.result, reply.message);
            assert!(check(function, swapped, reply), "{} with `{}` bad: {seen}", function.name, swapped.name);
            calls += 1;
        }
    }
    println!("{calls} calls");
    assert!(calls > 0);
}

fn refuses(reply: &Reply, cause: &str) -> bool {
    reply.result == Some(INVALID_ARGUMENT as isize) && reply.message.contains(cause)
}

#[test]
fn the_suite_knows_every_function() {
    let mut known: Vec<_> = FUNCTIONS.iter().map(|function| function.name).collect();
    let mut declared: Vec<_> = HEADER.iter().map(|function| function.name.as_str()).collect();
    known.sort();
    declared.sort();
    assert_eq!(known, declared);
}

/// Else the other tests might be refused for some other cause.
#[test]
fn the_valid_arguments_are_accepted() {
    for function in HEADER.iter().filter(|function| function.returns_status) {
        let reply = without_leaks(|| function.call(&|_| None));
        assert!(reply.result >= Some(0), "{}: {}", function.name, reply.message);
    }
}

#[test]
fn null_in_each_pointer_position() {
    swap_each(Parameter::is_pointer, 0, |function, parameter, reply| match function.name.as_str() {
        "dsw_error_message" => unsafe { *(reply.result.unwrap() as *const u8) == 0 },
        "dsw_error_offset" => reply.result == Some(-1),
        "dsw_db_cost_decimals" => reply.result == Some(0),
        _ if !function.returns_status => reply.result.is_none(),
        _ if is_optional(function, parameter) => reply.result >= Some(0),
        "dsw_edge_sink_add" if parameter.name == "edges" => refuses(&reply, "need their ids"),
        "dsw_view_builder_set_vertex_labels" => refuses(&reply, "is NULL"),
        _ => refuses(&reply, &format!("`{}` is NULL", parameter.name)),
    });
}

#[test]
fn null_in_every_pointer_position_at_once() {
    for function in HEADER.iter().filter(|function| function.returns_status) {
        let reply = without_leaks(|| function.call(&|parameter| parameter.is_pointer().then_some(0)));
        assert_eq!(reply.result, Some(INVALID_ARGUMENT as isize), "{}", function.name);
    }
}

#[test]
fn null_is_an_empty_array() {
    let is_array = |it: &Parameter| {
        it.kind.starts_with("const") && (it.kind.ends_with("_t*") || it.kind.contains("double"))
    };
    for function in HEADER.iter().filter(|function| function.parameters.iter().any(is_array)) {
        let reply = without_leaks(|| function.call(&|it| (is_array(it) || it.kind == "size_t").then_some(0)));
        assert!(reply.result == Some(0) || refuses(&reply, "not an answer"), "{}", function.name);
    }
}

#[test]
fn integers_that_are_no_member_of_their_set() {
    for value in [-1, 99, i32::MIN] {
        let is_choice = |it: &Parameter| it.kind.starts_with("dsw_") && !it.is_pointer();
        swap_each(is_choice, value as usize, |_, parameter, reply| refuses(&reply, &parameter.name));
    }
}

#[test]
fn strings_that_are_not_utf8() {
    let text = c"a\xff".as_ptr() as usize;
    swap_each(|it| it.kind == "constchar*", text, |_, _, reply| refuses(&reply, "UTF-8, at byte 1"));
}

#[test]
fn counts_that_no_array_has() {
    let is_count =
        |it: &Parameter| it.kind == "size_t" && !it.name.ends_with("capacity") && it.name != "index";
    swap_each(is_count, usize::MAX - 1, |_, _, reply| refuses(&reply, "larger than any array"));
}

#[test]
fn a_callback_cannot_reenter_its_enumerator() {
    thread_local! {
        static REFUSED: Cell<usize> = const { Cell::new(0) };
    }
    fn reenter() -> i32 {
        let moving = MOVING.take();
        let takes_it = |it: &Parameter| it.kind.ends_with("dsw_enum*");
        for function in HEADER.iter().filter(|it| it.returns_status && it.parameters.iter().any(takes_it)) {
            if !moving.is_null() {
                let reply = function.call(&|it| takes_it(it).then_some(moving as usize));
                REFUSED.set(REFUSED.get() + 1);
                if !refuses(&reply, "in use") {
                    return 77;
                }
            }
        }
        0
    }
    for scenario in scenarios_with_callbacks().iter().filter(|it| it.reader == Reader::Totals) {
        ON_CALLBACK.set(|| 0);
        let undisturbed = scenario.answer();
        ON_CALLBACK.set(reenter);
        assert_eq!(scenario.answer(), undisturbed);
    }
    assert!(REFUSED.get() > 0);
}
