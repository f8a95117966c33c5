//! A naive oracle for every path mode and selector. It uses none of the library's code.

pub mod case;
pub mod pattern;
pub mod product;
pub mod solve;
