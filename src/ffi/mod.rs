//! The C interface: it checks pointers, converts and calls. The doc comments here become
//! include/dsw.h, whose opening states the rules that hold for every function.

#![allow(non_camel_case_types, reason = "these are the C names")]

#[macro_use]
mod arguments;
#[macro_use]
mod guard;

mod status;

mod error;

mod db;

mod lookup;

mod file;

#[macro_use]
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
