//! Distances → the walks of one pair.
//!
//! The optimal walks of a pair form an *answer graph* ([`dag`]), which [`read`] traverses with a
//! short, bounded delay. Every other selector and path mode is read by one descent ([`paths`]).

pub(crate) mod dag;
pub(crate) mod paths;
pub(crate) mod read;
