//! The part of the product that paths within some weight can use, and how far each of its nodes is
//! from the origin. That weight is the *horizon*. Nothing is known of heavier paths.
//!
//! For one pair, both sides of a search grow until they cover the horizon. The near side then goes
//! on through the far side's nodes alone, so that it has a distance for every node of such a path.
//! For many goals, the near side grows by itself, and they all share it.

use super::{UNBOUNDED, Weight};
use crate::error::Result;
use crate::graph::Vertex;
use crate::plan::{Metric, Plan};
use crate::query::States;
use crate::search::{End, Product, Search, Task, Wanted};
use crate::support::{Meter, try_clone};

/// With more goals than this, one search from the origin is less work than one for each pair.
const MOST_TWO_WAY_GOALS: usize = 16;

pub(super) struct Corridor {
    pub search: Search,
    is_two_way: bool,
    /// Where the near side starts, once it has.
    origin: Option<Vertex>,
    /// `None` before the first [`Self::widen`].
    horizon: Option<Weight>,
    /// No node that the far side has not settled is nearer to the goal. `None` if none reaches it.
    beyond_far: Option<u64>,
}

try_clone!(Corridor { search, is_two_way, origin, horizon, beyond_far });

impl Corridor {
    pub fn new(meter: &Meter) -> Self {
        Self { search: Search::new(meter), is_two_way: true, origin: None, horizon: None, beyond_far: None }
    }

    /// Call this when vertex indices or the query change.
    pub fn forget(&mut self) {
        self.origin = None;
    }

    pub fn start(&mut self, product: &mut Product, plan: &Plan, origin: Vertex, goal: Vertex) -> Result<()> {
        self.is_two_way = plan.ends.goal_count().is_some_and(|count| count <= MOST_TWO_WAY_GOALS);
        if self.is_two_way || self.origin != Some(origin) {
            (self.origin, self.horizon) = (Some(origin), None);
            self.search.configure(plan.metric, Wanted::AllWalks, true);
            self.search.start(product, plan, End::Near, origin)?;
        }
        if self.is_two_way { self.search.start(product, plan, End::Far, goal) } else { Ok(()) }
    }

    /// [`UNBOUNDED`] once the corridor holds every path.
    pub fn horizon(&self) -> Option<Weight> {
        self.horizon
    }

    /// Whether paths were left out because their cost does not fit in 64 bits.
    pub fn has_overflowed(&self) -> bool {
        let near = self.search.side(End::Near);
        // At the widest horizon, only a path that overflows is pruned.
        near.has_overflowed
            || (near.is_pruned && self.horizon == Some(UNBOUNDED))
            || (self.is_two_way && self.search.side(End::Far).has_overflowed)
    }

    pub fn has_free_edges(&self) -> bool {
        self.search.side(End::Near).has_free_edges
    }

    pub fn widen(&mut self, product: &mut Product, plan: &Plan, horizon: Weight) -> Result<()> {
        let (search, bound) = (&mut self.search, u64::try_from(horizon).unwrap_or(u64::MAX));
        let can_move = plan.can_head[plan.heading as usize];
        if self.is_two_way {
            if let (Some(origin), Some(_)) = (self.origin, self.horizon) {
                search.start(product, plan, End::Near, origin)?;
            }
            // A near side that cannot fetch edges reads those that the far side has fetched, the last one too.
            let extra = u64::from(!can_move && plan.metric == Metric::Length);
            search.drive(product, plan, Task::Cover(bound.saturating_add(extra)))?;
            self.beyond_far = search.next_distance(product, End::Far)?;
            search.drive(product, plan, Task::Narrow(bound))?;
        } else {
            search.drive(product, plan, Task::Reach(bound))?;
        }
        let is_exhausted =
            search.next_distance(product, End::Near)?.is_none() && !search.side(End::Near).is_pruned;
        let is_whole = (is_exhausted && (can_move || self.beyond_far.is_none())) || bound == u64::MAX;
        self.horizon = Some(if is_whole { UNBOUNDED } else { horizon });
        Ok(())
    }

    /// Those of `states` at `vertex` that may lie on a path within the horizon.
    #[inline]
    pub fn reached(&self, vertex: Vertex, states: States) -> u32 {
        self.search.side(End::Near).reached(vertex, states)
    }

    /// The least weight between the origin and `states` at `vertex`. It may be too high only
    /// where every path through there is beyond the horizon.
    #[inline]
    pub fn to_origin(&self, vertex: Vertex, states: States) -> Option<u64> {
        self.search.side(End::Near).distance(vertex, states)
    }

    /// A lower bound on the weight between `states` at `vertex` and the goal.
    #[inline]
    pub fn to_goal(&self, vertex: Vertex, states: States) -> u64 {
        let far = self.search.side(End::Far);
        if self.is_two_way {
            far.settled_distance(vertex, states).or(self.beyond_far).unwrap_or(0)
        } else {
            0
        }
    }
}
