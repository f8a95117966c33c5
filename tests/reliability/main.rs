//! Holds the library to docs/reliability.md. The suites that strike at polls are in src/tests.

#![allow(clippy::undocumented_unsafe_blocks, reason = "it calls the C interface as dsw.h says to")]

mod driver;

mod address_space;
mod budget;
mod callbacks;
mod calls;
mod limits;
mod misuse;
mod modes;
mod out_of_memory;
mod threads;
