//! Every pointer that a host gets is a real address, even to an empty array. Rust gives an empty
//! slice a small made-up one, and Go's runtime ends the process when it meets that.

use std::cell::RefCell;
use std::ffi::{CStr, c_void};
use std::ptr::{null, null_mut};

use crate::api::*;

/// No system maps the first page.
const FIRST_REAL_ADDRESS: usize = 4096;

/// The pointers that callbacks got, each with the number of its items.
type Seen = RefCell<Vec<(usize, usize)>>;

/// No name is a label, so that every list of labels is empty.
extern "C" fn find_label(seen: &Seen, name: usize, label: usize) -> i32 {
    seen.borrow_mut().extend([(name, 1), (label, 1)]);
    0
}

/// Serves as the callback for edges and for estimates. It leaves the reply as it is.
extern "C" fn request(
    seen: &Seen,
    vertices: usize,
    vertex_count: usize,
    _direction: i32,
    labels: usize,
    label_count: usize,
    _flags: u32,
    reply: usize,
) -> i32 {
    seen.borrow_mut().extend([(vertices, vertex_count), (labels, label_count), (reply, 1)]);
    0
}

extern "C" fn vertex_labels(
    seen: &Seen,
    vertices: usize,
    vertex_count: usize,
    labels: usize,
    label_count: usize,
    carries: usize,
) -> i32 {
    seen.borrow_mut().extend([(vertices, vertex_count), (labels, label_count), (carries, 1)]);
    0
}

fn seen_by_a_host(expression: &CStr) -> Vec<(usize, usize)> {
    let seen = Seen::default();
    let (mut db, mut nfa, mut walks, none) = (null_mut(), null_mut(), null_mut(), null_mut());
    unsafe {
        let builder = dsw_host_builder_new();
        let statuses = [
            dsw_host_builder_set_find_label(builder, find_label as Callback, none),
            dsw_host_builder_set_edges(builder, FORWARD, request as Callback, none),
            dsw_host_builder_set_edges(builder, BACKWARD, request as Callback, none),
            dsw_host_builder_set_estimate(builder, request as Callback, none),
            dsw_host_builder_set_vertex_labels(builder, vertex_labels as Callback, none),
            dsw_host_builder_finish(builder, &raw const seen as *mut c_void, null(), &mut db, none),
            dsw_nfa_parse(expression.as_ptr(), &mut nfa, none),
            dsw_enum_new(db, nfa, 1, 2, null_mut(), &mut walks, none),
        ];
        assert_eq!(statuses, [OK; 8]);
        dsw_enum_free(walks);
        dsw_nfa_free(nfa);
        dsw_db_free(db);
        dsw_host_builder_free(builder);
    }
    seen.into_inner()
}

#[test]
fn a_callback_gets_real_addresses_for_empty_arrays() {
    for expression in [c".+", c"!zz+", c"(zz|.)+", c"@[!zz]/.+"] {
        let seen = seen_by_a_host(expression);
        assert!(seen.iter().any(|&(_, count)| count == 0), "{expression:?} gave no empty array");
        assert!(seen.iter().all(|&(address, _)| address >= FIRST_REAL_ADDRESS), "{expression:?}: {seen:?}");
    }
}

#[test]
fn an_empty_name_has_a_real_address() {
    const VERTEX: i32 = 0;
    let (mut db, mut name, mut length, none) = (null_mut(), null(), 1, null_mut());
    unsafe {
        let builder = dsw_db_builder_new();
        assert_eq!(dsw_db_builder_set_names(builder, VERTEX, 1, null(), null(), [0, 0].as_ptr(), none), OK);
        assert_eq!(dsw_db_builder_finish(builder, &mut db, none), OK);
        assert_eq!(dsw_db_name(db, VERTEX, 0, &mut name, &mut length, none), OK);
        dsw_db_builder_free(builder);
        dsw_db_free(db);
    }
    assert!(length == 0 && name.addr() >= FIRST_REAL_ADDRESS);
}
