//! The part of the product that paths within some weight can use, and how far each of its nodes is
//! from the origin. That weight is the *horizon*. Nothing is known of heavier paths.
//!
//! For one pair, both sides of a search grow until they cover the horizon. A third, *inner* side
//! then carries the near side's distances on through the far side's nodes. Only that one starts
//! again when the horizon widens. For many goals, the near side grows alone, and they all share it.

use super::bellman_ford::CostsByLength;
use super::dijkstra::Other;
use super::links::{Collect, Link};
use super::product::Product;
use super::side::Side;
use super::table::{Entry, Keeps, Table};
use super::{End, Search, Task, Wanted};
use crate::error::Result;
use crate::graph::Vertex;
use crate::plan::{Metric, Plan};
use crate::query::States;
use crate::support::{BloomFilter, Buf, Filter, Meter, bits, try_clone};

/// With more goals than this, one search from the origin is less work than one for each pair.
const MOST_TWO_WAY_GOALS: usize = 16;

pub(crate) struct Corridor {
    search: Search,
    inner: Side,
    is_two_way: bool,
    /// Where the near side starts, once it has.
    origin: Option<Vertex>,
    /// `None` before the first [`Self::widen`].
    horizon: Option<u128>,
    /// No node that the far side has not settled is nearer to the goal. `None` if none reaches it.
    beyond_far: Option<u64>,
    /// For one pair: the vertices that either side has settled. No other lies on a path within the
    /// horizon, so most edges of a hub are turned down by one bit.
    settled: BloomFilter,
    /// Only for cheapest paths with a maximum length.
    by_length: CostsByLength,
    has_free_cycle: bool,
}

try_clone!(Corridor {
    search,
    inner,
    is_two_way,
    origin,
    horizon,
    beyond_far,
    settled,
    by_length,
    has_free_cycle
});

/// Keeps the inner side to the far side's nodes that lie on a walk within a bound.
struct Within<'a> {
    far: &'a Side,
    settled: Filter<'a>,
    bound: u64,
    has_costs: bool,
    /// Whether the bound has kept out any of the far side's nodes.
    has_refused: bool,
    /// Whether one of them lies on a walk whose cost does not fit in 64 bits.
    has_overflowed: bool,
}

impl<'a> Other<'a> for Within<'a> {
    #[inline(always)]
    fn table(&self, block: u32) -> Option<&'a Table> {
        self.far.table(block)
    }

    #[inline(always)]
    fn has_costs(&self) -> bool {
        self.has_costs
    }

    #[inline(always)]
    fn may_admit(&self, table: Option<&Table>, vertex: Vertex) -> bool {
        self.settled.may_contain(vertex.0) && table.is_some_and(|table| table.states(vertex) != 0)
    }

    #[inline(always)]
    fn admit(
        &mut self,
        table: Option<&Table>,
        entry: Entry,
        cost: u64,
        _: impl FnOnce() -> Option<Link>,
    ) -> Result<u32> {
        let radius = self.far.radius;
        let most = self.bound.checked_sub(cost).min(radius);
        let fits = |rest| {
            if Some(rest) > most {
                self.has_refused = true;
                self.has_overflowed |= Some(rest) <= radius && cost.checked_add(rest).is_none();
            }
            Some(rest) <= most
        };
        let Some(table) = table else { return Ok(0) };
        Ok(table.select(entry.vertex, entry.mask, fits))
    }
}

impl Corridor {
    pub fn new(meter: &Meter) -> Self {
        let (mut search, mut inner) = (Search::new(meter), Side::new(meter));
        search.list_free_edges();
        inner.free_edges.are_listed = true;
        Self {
            search,
            inner,
            is_two_way: true,
            origin: None,
            horizon: None,
            beyond_far: None,
            settled: BloomFilter::new(meter),
            by_length: CostsByLength::new(meter),
            has_free_cycle: false,
        }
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

    /// `u128::MAX` once the corridor holds every path.
    pub fn horizon(&self) -> Option<u128> {
        self.horizon
    }

    /// The sides that know distances from the origin.
    #[inline(always)]
    fn sides_from_origin(&self) -> (&Side, Option<&Side>) {
        (self.search.side(End::Near), self.is_two_way.then_some(&self.inner))
    }

    /// Whether paths were left out because their cost does not fit in 64 bits.
    pub fn has_overflowed(&self) -> bool {
        let (near, inner) = self.sides_from_origin();
        near.has_overflowed || inner.is_some_and(|inner| inner.has_overflowed || self.search.has_overflowed())
    }

    /// Whether a walk could go round a cycle of cost zero for ever. It need not be one that matches.
    pub fn has_free_cycle(&self) -> bool {
        self.has_free_cycle
    }

    pub fn widen(&mut self, product: &mut Product, plan: &Plan, horizon: u128) -> Result<()> {
        let bound = u64::try_from(horizon).unwrap_or(u64::MAX);
        let mut is_whole = bound == u64::MAX;
        if self.is_two_way {
            self.search.drive(product, plan, Task::Cover(bound))?;
            self.note_settled(product)?;
            self.beyond_far = self.search.next_distance(product, End::Far)?;
            is_whole |= !self.grow_inner(product, plan, bound)? && self.beyond_far.is_none();
        } else {
            self.search.drive(product, plan, Task::Reach(bound))?;
        }
        is_whole |= self.search.next_distance(product, End::Near)?.is_none();
        self.horizon = Some(if is_whole { u128::MAX } else { horizon });
        // The nodes of a cycle of cost zero have one distance, so one side holds them all.
        let (near, inner) = self.sides_from_origin();
        self.has_free_cycle = plan.walks_freely()
            && (near.free_edges.form_cycle(&mut product.poller)?
                || inner.map_or(Ok(false), |inner| inner.free_edges.form_cycle(&mut product.poller))?);
        if plan.is_cheapest_within_length() { self.find_costs_by_length(product, plan) } else { Ok(()) }
    }

    fn find_costs_by_length(&mut self, product: &mut Product, plan: &Plan) -> Result<()> {
        let mut by_length = std::mem::replace(&mut self.by_length, CostsByLength::new(&plan.meter));
        by_length.compute(product, plan, self.search.side(End::Near).root, |vertex, states, cost| {
            self.reached(vertex, states) != 0
                && Some(u128::from(cost) + u128::from(self.to_goal(vertex, states))) <= self.horizon
        })?;
        self.by_length = by_length;
        Ok(())
    }

    /// As [`Self::to_origin`], by at most `length` edges. Only cheapest paths with a maximum length have it.
    #[inline]
    pub fn to_origin_within(&self, vertex: Vertex, states: States, length: u64) -> Option<u64> {
        self.by_length.least(vertex, states, length)
    }

    fn note_settled(&mut self, product: &mut Product) -> Result<()> {
        let sides = [End::Near, End::Far].map(|end| self.search.side(end));
        self.settled.reset(sides.iter().map(|side| side.settled_count()).sum())?;
        for (vertex, _) in sides.into_iter().flat_map(Side::all_settled) {
            product.poller.spend(1)?;
            self.settled.insert(vertex.0);
        }
        Ok(())
    }

    /// Runs the inner side from the nodes that both others have reached. Says whether the bound held it back.
    fn grow_inner(&mut self, product: &mut Product, plan: &Plan, bound: u64) -> Result<bool> {
        let (near, far, inner) = (self.search.side(End::Near), self.search.side(End::Far), &mut self.inner);
        let has_costs = plan.metric == Metric::Cost;
        let mut within = Within {
            far,
            settled: self.settled.filter(),
            bound,
            has_costs,
            has_refused: false,
            has_overflowed: false,
        };
        let vertex_count = product.vertex_count(plan);
        inner.reset(plan.program(), near.heading, near.root, Keeps::Costs, vertex_count)?;
        for (vertex, states) in far.all_settled() {
            product.poller.spend(1)?;
            for bit in bits(near.reached(vertex, states)) {
                let distance = near.distance(vertex, States { mask: 1 << bit, ..states }).unwrap_or(0);
                // The near side has read the rows of what it has settled, but for a frontier by length.
                let is_expanded =
                    Some(distance) < near.radius || (Some(distance) == near.radius && within.has_costs);
                if !is_expanded {
                    let mask = within.admit(
                        far.table(states.block),
                        Entry { vertex, mask: 1 << bit },
                        distance,
                        || None,
                    )?;
                    inner.enqueue(plan, vertex_count, vertex, States { mask, ..states }, distance)?;
                }
            }
        }
        while let Some(distance) = inner.queue.least(&mut product.poller)? {
            inner.settled.clear();
            inner.settle(product, plan, distance, &mut within)?;
        }
        inner.has_overflowed |= within.has_overflowed;
        Ok(within.has_refused)
    }

    /// Those of `states` at `vertex` that may lie on a path within the horizon.
    #[inline]
    pub fn reached(&self, vertex: Vertex, states: States) -> u32 {
        let (near, inner) = self.sides_from_origin();
        near.reached(vertex, states) | inner.map_or(0, |inner| inner.reached(vertex, states))
    }

    /// The least weight between the origin and `states` at `vertex`. It may be too high only
    /// where every path through there is beyond the horizon.
    #[inline]
    pub fn to_origin(&self, vertex: Vertex, states: States) -> Option<u64> {
        let (near, inner) = self.sides_from_origin();
        least_of(
            [near.table(states.block), inner.and_then(|inner| inner.table(states.block))],
            vertex,
            states.mask,
        )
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

    /// Lists the edges by which a walk from the origin comes to `states` at `vertex` within the weight `room`.
    pub fn links_back(
        &self,
        product: &mut Product,
        plan: &Plan,
        (vertex, states): (Vertex, States),
        room: u128,
        links: &mut Buf<Link>,
    ) -> Result<()> {
        let (near, inner) = self.sides_from_origin();
        let tables = [near.table(states.block), inner.and_then(|inner| inner.table(states.block))];
        let has = |table: Option<&Table>, vertex| table.map_or(0, |table| table.states(vertex));
        let settled = if self.is_two_way { self.settled.filter() } else { Filter::ALL };
        let mut collect = Collect {
            may_lead_to: move |vertex: Vertex| {
                settled.may_contain(vertex.0) && has(tables[0], vertex) | has(tables[1], vertex) != 0
            },
            accepts: |vertex, next, weight| {
                least_of(tables, vertex, next)
                    .is_some_and(|rest| u128::from(rest) + u128::from(weight) <= room)
            },
            costs: plan.metric == Metric::Cost,
            links,
            first_only: false,
        };
        product.scan_back(plan, plan.heading, |scan| scan.read(vertex, states, &mut collect))
    }
}

#[inline(always)]
fn least_of(tables: [Option<&Table>; 2], vertex: Vertex, mask: u32) -> Option<u64> {
    let least = |table: Option<&Table>| table?.least(vertex, mask);
    match [least(tables[0]), least(tables[1])] {
        [Some(near), Some(inner)] => Some(near.min(inner)),
        [near, inner] => near.or(inner),
    }
}
