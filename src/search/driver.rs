//! The one loop over levels. It grows whichever side has less to do, until its task is done.
//!
//! A two-way search (Pohl, 1971) stops once no walk through unsettled nodes could still count. A
//! one-way search is the same loop with a far side that never moves.

use super::breadth_first::{CANDIDATES, Lookout};
use super::dijkstra::{Alone, Meeting};
use super::links::Link;
use super::product::Product;
use super::side::{Layer, Side};
use super::table::{Entry, Keeps};
use super::{End, Wanted};
use crate::error::Result;
use crate::graph::Vertex;
use crate::plan::{Metric, Plan};
use crate::support::{Buf, Meter, try_clone};

/// What the driver is to do.
#[derive(Clone, Copy)]
pub(crate) enum Task {
    /// Find the least distance between the two roots. By end, `shares` is the number of pairs that
    /// the side will serve: it is worth that many times as much work.
    Meet { shares: [u64; 2] },
    /// Grow both sides until every node on a walk within this distance is settled by one of them.
    /// By length, each such walk also has a node that both have settled.
    Cover(u64),
    /// Grow the near side alone until it has settled everything within this distance.
    Reach(u64),
}

pub(crate) struct Search {
    pub metric: Metric,
    pub wanted: Wanted,
    /// Whether a side may serve several pairs.
    shares_sides: bool,
    /// The near side starts at the origin, and the far side at the goal.
    sides: [Side; 2],
    /// The vertices at which the near side has reached a last state, where there are several such
    /// states. It is reset when it is first needed.
    pub(super) goals: Layer,
    pub(super) has_goals: bool,
    /// The least distance between the two roots so far.
    pub(super) best: Option<u128>,
    /// The edges between the sides that may lie on an optimal walk.
    pub(super) crossings: Buf<Link>,
    /// Whether the far side holds the optimal walks whole, so that the near side has no part in them.
    pub(super) is_all_far: bool,
    candidates: [Entry; CANDIDATES],
}

try_clone!(Search { [sides], metric, wanted, shares_sides, goals, has_goals, best, crossings, is_all_far, candidates });

impl Search {
    pub fn new(meter: &Meter) -> Self {
        Self {
            metric: Metric::Length,
            wanted: Wanted::Distances,
            shares_sides: false,
            sides: [Side::new(meter), Side::new(meter)],
            goals: Layer::new(meter),
            has_goals: false,
            best: None,
            crossings: Buf::new(meter),
            is_all_far: false,
            candidates: [Entry::default(); CANDIDATES],
        }
    }

    /// Sets what the searches that start from now on find. `shares_sides` says that a side may serve several pairs.
    #[inline]
    pub fn configure(&mut self, metric: Metric, wanted: Wanted, shares_sides: bool) {
        (self.metric, self.wanted, self.shares_sides) = (metric, wanted, shares_sides);
    }

    /// Whether a side must know how far away each node is.
    #[inline]
    fn keeps_distances(&self) -> bool {
        self.shares_sides || self.wanted != Wanted::Distances
    }

    #[inline]
    pub fn side(&self, end: End) -> &Side {
        &self.sides[end as usize]
    }

    /// Makes the near side list the edges of cost zero that it takes.
    pub(super) fn list_free_edges(&mut self) {
        self.sides[End::Near as usize].free_edges.are_listed = true;
    }

    /// Starts one side again from `root`. The other keeps what it has settled.
    #[inline]
    pub fn start(&mut self, product: &mut Product, plan: &Plan, end: End, root: Vertex) -> Result<()> {
        let heading = if end == End::Near { plan.heading } else { plan.heading.opposite() };
        let keeps = match self.metric {
            Metric::Cost => Keeps::Costs,
            Metric::Length if self.keeps_distances() => Keeps::Lengths,
            Metric::Length => Keeps::Nothing,
        };
        self.has_goals &= end == End::Far;
        let side = &mut self.sides[end as usize];
        side.reset(plan.program(), heading, root, keeps, product.vertex_count(plan))?;
        match self.metric {
            Metric::Length => side.seed_lengths(product, plan),
            Metric::Cost => side.seed_costs(product, plan),
        }
    }

    /// The least distance between the two roots, if there is a walk within the maximum length.
    #[inline]
    pub fn meet(&mut self, product: &mut Product, plan: &Plan, shares: [u64; 2]) -> Result<Option<u128>> {
        self.crossings.clear();
        // A side that has served other pairs may hold the other's root already.
        let [near, far] = &self.sides;
        let seeds = |side: &Side| plan.program().seeds[side.heading as usize];
        let (to_goal, from_origin) =
            (near.distance(far.root, seeds(far)), far.distance(near.root, seeds(near)));
        self.best = to_goal.into_iter().chain(from_origin).min().map(u128::from);
        self.is_all_far = self.metric == Metric::Length && to_goal.is_none() && from_origin.is_some();
        self.drive(product, plan, Task::Meet { shares })?;
        self.is_all_far |= self.sides[0].radius.is_none();
        if self.keeps_distances() {
            self.sides.iter_mut().for_each(Side::undo_half_level);
        }
        Ok(self.best)
    }

    /// Makes the search that of the near side alone again, after a [`Self::meet`].
    #[inline]
    pub fn leave_meeting(&mut self) {
        self.is_all_far = false;
    }

    /// No node that a side has yet to settle is nearer than this. `None` if it has settled them all.
    #[inline(always)]
    pub fn next_distance(&mut self, product: &mut Product, end: End) -> Result<Option<u64>> {
        let side = &mut self.sides[end as usize];
        match self.metric {
            Metric::Length => Ok(side.radius.filter(|_| !side.active.is_empty()).map(|radius| radius + 1)),
            Metric::Cost => side.queue.least(&mut product.poller),
        }
    }

    /// Roughly what the side's next level will take. If that is more than `most`, the result may be
    /// any number that is.
    #[inline(always)]
    pub fn next_work(&mut self, product: &mut Product, plan: &Plan, end: End, most: u64) -> Result<u64> {
        let side = &mut self.sides[end as usize];
        match self.metric {
            Metric::Length => side.estimate_work(product, plan, most),
            Metric::Cost => Ok(side.queue.len() as u64),
        }
    }

    /// A copy of the loop for each metric and task leaves their tests out of it.
    #[inline(always)]
    pub fn drive(&mut self, product: &mut Product, plan: &Plan, task: Task) -> Result<()> {
        self.drive_while(product, plan, task, |_, _| Ok(true))
    }

    /// Calls `go_on` after each level, and stops early if it says so.
    #[inline(always)]
    pub fn drive_while(
        &mut self,
        product: &mut Product,
        plan: &Plan,
        task: Task,
        mut go_on: impl FnMut(&mut Self, &mut Product) -> Result<bool>,
    ) -> Result<()> {
        product.number_neighbours()?;
        let can_move = [plan.heading, plan.heading.opposite()].map(|heading| plan.can_head[heading as usize]);
        loop {
            let Some(near) = self.next_distance(product, End::Near)? else { break };
            let is_one_way = matches!(task, Task::Reach(_));
            let Some(far) = (if is_one_way { Some(0) } else { self.next_distance(product, End::Far)? })
            else {
                break;
            };
            if self.is_done(plan, task, u128::from(near) + u128::from(far)) {
                break;
            }
            let end = match task {
                Task::Meet { shares } if can_move == [true; 2] => self.lighter_side(product, plan, shares)?,
                Task::Cover(_) if can_move == [true; 2] => self.lighter_side(product, plan, [1; 2])?,
                _ if is_one_way || can_move[0] => End::Near,
                _ => End::Far,
            };
            self.advance(product, plan, task, end, if end == End::Near { near } else { far })?;
            if !go_on(self, product)? {
                break;
            }
        }
        product.report();
        Ok(())
    }

    /// `unsettled` is the least distance of a walk through a node that is not settled.
    #[inline(always)]
    fn is_done(&self, plan: &Plan, task: Task, unsettled: u128) -> bool {
        match (task, self.metric) {
            // The edge that joins the two frontiers is counted by both of them.
            (Task::Meet { .. }, Metric::Length) => {
                self.best.is_some() || unsettled - 1 > plan.max_length.into()
            }
            // Walks that tie with the best one are wanted too, unless only the distance is.
            (Task::Meet { .. }, Metric::Cost) => {
                self.best.is_some_and(|best| unsettled + u128::from(self.wanted == Wanted::Distances) > best)
            }
            // Heavier walks overflow, and only a side that runs to its end can tell whether there are any.
            (Task::Cover(u64::MAX), _) => false,
            (Task::Cover(bound), Metric::Length) => unsettled - 2 >= bound.into(),
            (Task::Cover(bound) | Task::Reach(bound), _) => unsettled > bound.into(),
        }
    }

    #[inline(always)]
    fn lighter_side(&mut self, product: &mut Product, plan: &Plan, shares: [u64; 2]) -> Result<End> {
        // One hub may be more work than a long queue, so a lone pair's sides take turns by the edges read.
        if let (Metric::Cost, false, [near, far]) = (self.metric, self.shares_sides, &self.sides) {
            return Ok(if near.work <= far.work { End::Near } else { End::Far });
        }
        // The side that seems lighter is measured first, and the other only until it proves heavier.
        let guess = |end: End| {
            let side = self.side(end);
            let work = side.frontier_work.unwrap_or_else(|| 4 * side.frontier_len() as u64);
            work.saturating_mul(shares[end.other() as usize])
        };
        let first = if guess(End::Near) <= guess(End::Far) { End::Near } else { End::Far };
        let work = self.next_work(product, plan, first, u64::MAX)?;
        let most = match shares {
            [1, 1] => work,
            _ => work.saturating_mul(shares[first.other() as usize]) / shares[first as usize].max(1),
        };
        // A tie goes to the near side.
        let other = self.next_work(product, plan, first.other(), most)?;
        Ok(if other > most || (other == most && first == End::Near) { first } else { first.other() })
    }

    /// Settles the level of one side that is at this `distance`.
    #[inline(always)]
    fn advance(
        &mut self,
        product: &mut Product,
        plan: &Plan,
        task: Task,
        end: End,
        distance: u64,
    ) -> Result<()> {
        let [near, far] = &mut self.sides;
        let (side, other) = if end == End::Near { (near, &*far) } else { (far, &*near) };
        let (wanted, crossings, meets) =
            (self.wanted, &mut self.crossings, matches!(task, Task::Meet { .. }));
        if self.metric == Metric::Length {
            let lookout = meets.then_some(Lookout { other, wanted, crossings });
            if (meets || !side.try_bottom_up(product, plan)?)
                && side.expand(product, plan, &mut self.candidates, lookout)?
            {
                self.best = Some(u128::from(distance + other.radius()));
            }
            return Ok(());
        }
        if !matches!(task, Task::Cover(_)) {
            side.settled.clear();
        }
        if meets {
            side.settle(
                product,
                plan,
                distance,
                &mut Meeting {
                    other,
                    wanted,
                    best: &mut self.best,
                    crossings,
                    may_prune: !self.shares_sides,
                },
            )
        } else {
            side.settle(product, plan, distance, &mut Alone)
        }
    }
}
