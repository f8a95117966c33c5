//! The fixed limits, as tabled in docs/reliability.md.

use crate::error::{Error, Result};

pub(crate) struct Limit {
    what: &'static str,
    most: u64,
}

impl Limit {
    const fn new(what: &'static str, most: u64) -> Self {
        Self { what, most }
    }

    #[inline]
    pub fn check(&self, amount: usize) -> Result<()> {
        self.check_wide(amount as u128)
    }

    #[inline]
    pub fn check_wide(&self, amount: u128) -> Result<()> {
        let &Self { what, most: limit } = self;
        if amount > limit.into() {
            return Err(Error::Limit { what, amount, limit });
        }
        Ok(())
    }
}

/// Indices are 32 bits wide, and the top values serve as markers.
const INDEX: u64 = 4_000_000_000;
/// For indices whose top bit is a flag.
const FLAGGED_INDEX: u64 = 2_000_000_000;

pub(crate) const EXPRESSION_BYTES: Limit = Limit::new("bytes in the expression", 1 << 22);
pub(crate) const NESTING: Limit = Limit::new("levels of nesting", 10_000);
pub(crate) const STATES: Limit = Limit::new("automaton states", 1 << 21);
pub(crate) const TRANSITIONS: Limit = Limit::new("automaton transitions", 1 << 22);
pub(crate) const VERTICES: Limit = Limit::new("vertices", INDEX);
pub(crate) const EDGES: Limit = Limit::new("edges", INDEX);
pub(crate) const DISTINCT: Limit = Limit::new("distinct labels or sets", FLAGGED_INDEX);
pub(crate) const RECORDS: Limit = Limit::new("records in one search", INDEX);
pub(crate) const COUNT_BYTES: Limit = Limit::new("bytes of memory for counting walks", 512 << 20);
pub(crate) const DECIMALS: Limit = Limit::new("decimal places", 19);
pub(crate) const RECORDED_DECIMALS: Limit = Limit::new("decimal places of a graph's costs", 400);
pub(crate) const NAMES: Limit = Limit::new("names", INDEX);
