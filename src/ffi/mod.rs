//! The C interface: it checks pointers, converts and calls. The doc comments here become
//! include/dsw.h, whose opening states the rules that hold for every function.

#![allow(non_camel_case_types, reason = "these are the C names")]
#![allow(
    unsafe_op_in_unsafe_fn,
    clippy::missing_safety_doc,
    clippy::undocumented_unsafe_blocks,
    reason = "one contract covers this module: each pointer is NULL or as valid as dsw.h requires"
)]

#[macro_use]
mod arguments;
mod guard;

mod status;

mod error;

mod db;

mod lookup;

mod file;

mod callback;

mod view_kinds;

mod view;

mod host;

mod sink;

mod nfa;

mod cancel;

mod options;

mod walks;

mod readers;

mod totals;
