//! What a descent remembers, so that it does not fail twice in the same way.
//!
//! A *lesson* is about a subset. If nothing below it was found, and every key that was in the way
//! was taken below it too, then it fails under any prefix, and its lower bound rises. A lesson that
//! leaves some hope lasts one round. Kept longer, the lessons on a cycle would raise each other for
//! ever, one round at a time.
//!
//! The *memo* is about a prefix: the least weight that was turned down below it. Later rounds skip
//! the prefix until their bound reaches that weight. It is only a cache, and has a fixed size.

use super::subsets::SubsetId;
use super::{UNBOUNDED, Weight};
use crate::error::Result;
use crate::support::{Buf, Meter, NONE, Numbering, try_clone};

/// As a lower bound: no path is left.
const HOPELESS: u64 = u64::MAX;

pub(super) struct Lessons {
    /// By subset.
    rests: Buf<u64>,
    /// The subsets that have had a lesson in this round.
    recent: Buf<u32>,
    /// For lessons that the maximum length had a part in, and that so hold at one depth only.
    depths: Numbering,
    rests_at_depths: Buf<u64>,
}

try_clone!(Lessons { rests, recent, depths, rests_at_depths });

impl Lessons {
    pub fn new(meter: &Meter) -> Self {
        Self {
            rests: Buf::new(meter),
            recent: Buf::new(meter),
            depths: Numbering::new(meter),
            rests_at_depths: Buf::new(meter),
        }
    }

    pub fn clear(&mut self) {
        self.rests.clear();
        self.recent.clear();
        self.depths.clear();
        self.rests_at_depths.clear();
    }

    /// Keeps only the lessons that a subset is hopeless at any depth.
    pub fn begin_round(&mut self) {
        while let Some(subset) = self.recent.pop() {
            if let Some(rest) = self.rests.get_mut(subset as usize).filter(|rest| **rest != HOPELESS) {
                *rest = 0;
            }
        }
        self.depths.clear();
        self.rests_at_depths.clear();
    }

    /// Notes that at least `rest` is left from `subset`, at any depth or at the one given.
    pub fn learn(&mut self, subset: SubsetId, depth: Option<usize>, rest: Weight) -> Result<()> {
        if depth.is_none() && self.rests.get(subset.0 as usize).is_none_or(|&known| known == 0) {
            self.recent.push(subset.0)?;
        }
        let (rests, at) = match depth {
            Some(depth) => (&mut self.rests_at_depths, self.depths.number(key(subset, depth))?.0),
            None => (&mut self.rests, subset.0),
        };
        let rest = if rest == UNBOUNDED { HOPELESS } else { rest.min(Weight::from(HOPELESS - 1)) as u64 };
        rests.lengthen(at as usize + 1, 0)?;
        rests[at as usize] = rests[at as usize].max(rest);
        Ok(())
    }

    /// A lower bound on a path that has `weight` at `subset`, at any depth.
    #[inline(always)]
    pub fn total(&self, subset: SubsetId, weight: Weight) -> Weight {
        add(weight, self.rests.get(subset.0 as usize))
    }

    /// The same, from the lessons about this depth.
    #[inline(always)]
    pub fn total_at(&self, subset: SubsetId, depth: usize, weight: Weight) -> Weight {
        if self.rests_at_depths.is_empty() {
            return weight;
        }
        add(weight, self.depths.find(key(subset, depth)).and_then(|at| self.rests_at_depths.get(at as usize)))
    }
}

#[inline(always)]
fn add(weight: Weight, rest: Option<&u64>) -> Weight {
    match rest {
        Some(&HOPELESS) => UNBOUNDED,
        rest => weight + Weight::from(rest.copied().unwrap_or(0)),
    }
}

#[inline]
fn key(subset: SubsetId, depth: usize) -> u64 {
    u64::from(subset.0) << 32 | depth as u64
}

/// The number of a prefix in the memo's trie.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Prefix(u32);

impl Prefix {
    pub const EMPTY: Self = Self(NONE - 1);
    /// A prefix that the memo has no room for.
    pub const UNKNOWN: Self = Self(NONE);
}

pub(super) struct Memo {
    /// Numbers each prefix by its parent's number and the index of its last child.
    prefixes: Numbering,
    turned_down: Buf<Weight>,
    capacity: usize,
}

try_clone!(Memo { prefixes, turned_down, capacity });

impl Memo {
    pub fn new(meter: &Meter) -> Self {
        Self { prefixes: Numbering::new(meter), turned_down: Buf::new(meter), capacity: 0 }
    }

    pub fn clear(&mut self, capacity: usize) {
        self.prefixes.clear();
        self.turned_down.clear();
        self.capacity = capacity;
    }

    /// The prefix that is `parent` and one more child, and the least weight turned down below it.
    #[inline(always)]
    pub fn extend(&mut self, parent: Prefix, child: u32) -> Result<(Prefix, Weight)> {
        if parent == Prefix::UNKNOWN {
            return Ok((Prefix::UNKNOWN, 0));
        }
        let key = u64::from(parent.0) << 32 | u64::from(child);
        let number = if self.turned_down.len() < self.capacity {
            let (number, _) = self.prefixes.number(key)?;
            self.turned_down.lengthen(number as usize + 1, 0)?;
            Some(number)
        } else {
            self.prefixes.find(key)
        };
        Ok(number.map_or((Prefix::UNKNOWN, 0), |number| (Prefix(number), self.turned_down[number as usize])))
    }

    #[inline(always)]
    pub fn record(&mut self, prefix: Prefix, turned_down: Weight) {
        if let Some(known) = self.turned_down.get_mut(prefix.0 as usize) {
            *known = turned_down;
        }
    }
}
