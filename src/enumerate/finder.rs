//! Finds the goals that one origin reaches, nearest first, and only as far as they are read.
//!
//! It starts with a one-way search. If the goals are a set, it changes course once a level would
//! take more work than they are worth: each goal that is left then gets a two-way search, and they
//! all share the near side. If many origins reach much the same vertices, it searches from 64 at once.

use std::ops::Range;

use super::results::Results;
use super::sorter::Sorter;
use crate::answer::dag::{AnswerGraph, NodeId, Trim};
use crate::error::Result;
use crate::graph::Vertex;
use crate::plan::{Distances, EndPoints, Metric, Order, Plan, Reader};
use crate::search::{BATCH, End, ManyOrigins, Product, Search, Task, Wanted, contradiction};
use crate::support::{Buf, Meter, Poller, sort_by_key, try_clone};

/// A two-way search for a goal costs about as much as this much work on a one-way level.
const WORK_PER_GOAL: u64 = 16;
/// Fewer origins than this gain little from sharing a search.
const LEAST_BATCH: usize = 12;

/// A pair that has been found.
#[derive(Clone, Copy)]
pub(super) struct Found {
    /// The id of its goal or, in a list of pairs, its place.
    pub id: u64,
    pub distance: u64,
}

/// How a two-way search ended.
#[derive(Clone, Copy)]
pub(super) enum Met {
    Never,
    /// With the root of its walks, if any are wanted.
    At(u64, Option<NodeId>),
    /// Its cost does not fit in 64 bits.
    Overflow,
}

pub(super) struct Finder {
    pub product: Product,
    pub search: Search,
    pub trim: Trim,
    /// How many walks of a pair may be read.
    limit: u64,
    pub unit: usize,
    /// The goal of each pair that has been found and, in a list, its place.
    pub found: Results<Vertex>,
    pub places: Buf<u64>,
    /// The roots of the last so many pairs found. The others get theirs when they are opened.
    pub roots: Buf<NodeId>,
    pub is_done: bool,
    /// Whether a two-way search of this unit has taken an edge of cost zero.
    met_free_edges: bool,
    /// A vertex that the pair after the last would end at, had its cost not overflowed.
    pub overflow: Option<u64>,
    /// In a list: how each pair of the unit came out, once it has been searched.
    pub outcomes: Buf<Option<Met>>,
    /// In a list: each pair's index in the unit, sorted by the end that it shares with others.
    pub sharers: Buf<(u64, u32)>,
    pub shared_end: End,
    /// In a list: the index of the first pair that has not been reported.
    pub next_row: usize,
    sorter: Sorter,
    many: ManyOrigins,
    /// The units that `many` has searched.
    batch: Range<usize>,
    /// Whether the last origin reached enough of the graph, soon enough, for a batch to pay.
    batches_pay: bool,
}

try_clone!(Finder { product, search, trim, limit, unit, found, places, roots, is_done, met_free_edges, overflow, outcomes, sharers, shared_end, next_row, sorter, many, batches_pay; batch });

impl Finder {
    pub fn new(meter: &Meter) -> Self {
        Self {
            product: Product::new(meter),
            search: Search::new(meter),
            trim: Trim::new(meter),
            limit: 0,
            unit: 0,
            found: Results::new(meter),
            places: Buf::new(meter),
            roots: Buf::new(meter),
            is_done: false,
            met_free_edges: false,
            overflow: None,
            outcomes: Buf::new(meter),
            sharers: Buf::new(meter),
            shared_end: End::Near,
            next_row: 0,
            sorter: Sorter::new(meter),
            many: ManyOrigins::new(meter),
            batch: 0..0,
            batches_pay: false,
        }
    }

    /// Gets ready for another query.
    #[inline]
    pub fn forget_origins(&mut self) {
        (self.batch, self.batches_pay) = (0..0, false);
    }

    /// Starts on a unit, of whose pairs at most `limit` walks each will be read.
    #[inline]
    pub fn start(&mut self, plan: &Plan, graph: &mut AnswerGraph, unit: usize, limit: u64) -> Result<()> {
        (self.unit, self.limit, self.is_done, self.overflow) = (unit, limit, false, None);
        self.met_free_edges = false;
        self.found.clear();
        self.roots.clear();
        self.product.begin(limit > 0 || plan.distances != Distances::Exact);
        let wanted = match plan.reader {
            Reader::Descent | Reader::Interleaved => Wanted::Distances,
            _ if limit == 0 => Wanted::Distances,
            // A host may hand over edges in another order each time, and the answer must not change.
            _ if limit == 1 && plan.order == Order::Any && self.product.stored(plan).is_some() => {
                Wanted::OneWalk
            }
            _ => Wanted::AllWalks,
        };
        let EndPoints::Sets { origins, goals } = &plan.ends else {
            self.search.configure(plan.pair_metric(), wanted, true);
            return self.start_list(plan);
        };
        self.search.configure(
            plan.pair_metric(),
            wanted,
            goals.as_ref().is_some_and(|goals| goals.len() > 1),
        );
        if self.batch.contains(&unit) || (self.batches_pay && origins.len() - unit >= LEAST_BATCH) {
            return self.take_from_batch(plan, origins);
        }
        if !self.start_side(plan, End::Near, origins[unit])? {
            self.is_done = true;
            return Ok(());
        }
        match goals.as_deref() {
            Some(&[goal]) => {
                self.is_done = true;
                let met = if self.start_side(plan, End::Far, goal)? {
                    self.meet(plan, graph, [1; 2])?
                } else {
                    Met::Never
                };
                self.record(plan, goal, met)
            }
            _ if self.search.metric == Metric::Length => self.report_level(plan),
            _ => Ok(()),
        }
    }

    /// Whether the walks of a pair that has been found may have an edge of cost zero.
    #[inline]
    pub fn has_free_edges(&self) -> bool {
        self.met_free_edges || self.search.side(End::Near).has_free_edges()
    }

    /// Starts one side at the vertex with this id, unless the vertex filter bars it.
    #[inline]
    pub fn start_side(&mut self, plan: &Plan, end: End, id: u64) -> Result<bool> {
        if !plan.admits_vertex(id)? {
            return Ok(false);
        }
        if end == End::Near {
            self.trim.forget_near_side(plan.program());
        }
        let root = self.product.vertex(plan, id)?;
        self.search.start(&mut self.product, plan, end, root).map(|()| true)
    }

    /// Searches between the two sides' roots, and adds the walks to `graph` if they are wanted.
    #[inline]
    pub fn meet(&mut self, plan: &Plan, graph: &mut AnswerGraph, shares: [u64; 2]) -> Result<Met> {
        let (search, product) = (&mut self.search, &mut self.product);
        let distance = match search.meet(product, plan, shares)?.map(u64::try_from) {
            Some(Ok(distance)) => distance,
            None if !search.has_overflowed() || !search.roots_are_joined(product, plan)? => {
                return Ok(Met::Never);
            }
            _ => return Ok(Met::Overflow),
        };
        self.met_free_edges |= search.has_free_edges();
        if search.wanted == Wanted::Distances {
            return Ok(Met::At(distance, None));
        }
        Ok(Met::At(
            distance,
            Some(self.trim.meeting_root((search, product), plan, graph, distance, self.limit)?),
        ))
    }

    /// Adds the pair that a two-way search for the goal with this id found, if it did.
    #[inline]
    pub fn record(&mut self, plan: &Plan, goal: u64, met: Met) -> Result<()> {
        match met {
            Met::Never => {}
            Met::Overflow => (self.overflow, self.is_done) = (Some(goal), true),
            Met::At(distance, root) => {
                self.found.push(self.product.vertex(plan, goal)?, distance)?;
                root.map_or(Ok(()), |root| self.roots.push(root))?;
            }
        }
        Ok(())
    }

    /// The pair that was found `index`-th.
    #[inline]
    pub fn get(&self, plan: &Plan, index: usize) -> Option<Found> {
        let (goal, distance) = self.found.get(index)?;
        let id = match plan.ends {
            EndPoints::Sets { .. } => self.product.vertex_id(plan, goal),
            EndPoints::List { .. } => self.places[index],
        };
        Some(Found { id, distance })
    }

    /// The root of the walks of the pair that was found `index`-th.
    #[inline]
    pub fn root(&mut self, plan: &Plan, graph: &mut AnswerGraph, index: usize) -> Result<NodeId> {
        if let Some(at) = (index + self.roots.len()).checked_sub(self.found.len()) {
            return Ok(self.roots[at]);
        }
        let goal = self.found.get(index).ok_or_else(contradiction)?;
        self.search.leave_meeting();
        self.trim.root((&self.search, &mut self.product), plan, graph, goal, self.limit)
    }

    /// Searches on. It finds at least one more pair, or is done, or has settled one more level.
    pub fn extend(&mut self, plan: &Plan, graph: &mut AnswerGraph) -> Result<()> {
        let EndPoints::Sets { goals, .. } = &plan.ends else { return self.extend_list(plan, graph) };
        let Self { search, product, found, sorter, .. } = self;
        // A level by cost is often one vertex, so it reads a little ahead.
        let enough = found.len() + 1 + if search.metric == Metric::Cost { found.len() / 8 } else { 0 };
        let bound = if search.metric == Metric::Length { plan.max_length } else { u64::MAX };
        let may_meet = goals.as_deref().filter(|_| plan.can_head[plan.heading.opposite() as usize]);
        let prefers_to_meet = |search: &mut Search, product: &mut Product, found: usize| match may_meet {
            Some(goals) => {
                let worth = WORK_PER_GOAL * (goals.len() - found) as u64;
                Ok(search.next_work(product, plan, End::Near, worth)? > worth)
            }
            None => Ok(false),
        };
        let is_complete = |found: usize| goals.as_ref().is_some_and(|goals| goals.len() == found);
        if is_complete(found.len()) {
            self.is_done = true;
            return Ok(());
        }
        if prefers_to_meet(search, product, found.len())? {
            return self.meet_the_rest(plan, graph, may_meet.unwrap_or_default());
        }
        let mut is_exhausted = true;
        search.drive_while(product, plan, Task::Reach(bound), |search, product| {
            report_level(search, product, plan, found, sorter)?;
            is_exhausted = found.len() < enough
                && !is_complete(found.len())
                && !prefers_to_meet(search, product, found.len())?;
            Ok(is_exhausted)
        })?;
        if is_exhausted { self.finish(plan) } else { Ok(()) }
    }

    fn report_level(&mut self, plan: &Plan) -> Result<()> {
        report_level(&mut self.search, &mut self.product, plan, &mut self.found, &mut self.sorter)?;
        self.product.report();
        Ok(())
    }

    /// Ends a one-way search that has settled all it can.
    fn finish(&mut self, plan: &Plan) -> Result<()> {
        let (product, near) = (&mut self.product, self.search.side(End::Near));
        self.is_done = true;
        if near.has_overflowed {
            self.overflow = self.search.unreached_goal(product, plan)?;
        }
        self.batches_pay = self.limit == 0
            && self.search.metric == Metric::Length
            && plan.ends.goal_count().is_none()
            && !plan.has_budget
            && ManyOrigins::serves(product, plan)
            && ManyOrigins::pays(product, plan, near, self.found.len());
        Ok(())
    }

    /// Gives each goal that has not been found a two-way search, and sorts what they find.
    fn meet_the_rest(&mut self, plan: &Plan, graph: &mut AnswerGraph, goals: &[u64]) -> Result<()> {
        let (mut rest, mut poller) = (Buf::new(&plan.meter), Poller::new(&plan.meter));
        rest.extend(goals.iter().map(|&goal| (goal, Some(Met::Never))))?;
        for &goal in self.found.items.iter() {
            poller.spend(1)?;
            if let Ok(at) = goals.binary_search(&self.product.vertex_id(plan, goal)) {
                rest[at].1 = None;
            }
        }
        let mut left = (goals.len() - self.found.len()) as u64;
        for (goal, outcome) in rest.iter_mut().filter_map(|(goal, outcome)| Some((*goal, outcome.as_mut()?)))
        {
            poller.spend(64)?;
            if self.start_side(plan, End::Far, goal)? {
                *outcome = self.meet(plan, graph, [left, 1])?;
            }
            left -= 1;
        }
        let distance =
            |outcome: Option<Met>| if let Some(Met::At(distance, _)) = outcome { distance } else { u64::MAX };
        sort_by_key(&mut rest, |&(_, outcome)| distance(outcome), &mut poller)?;
        for tied in rest.chunk_by_mut(|left, right| distance(left.1) == distance(right.1)) {
            sort_by_key(tied, |&(goal, _)| goal, &mut poller)?;
        }
        self.is_done = true;
        rest.iter().try_for_each(|&(goal, outcome)| self.record(plan, goal, outcome.unwrap_or(Met::Never)))
    }

    #[inline(never)]
    fn take_from_batch(&mut self, plan: &Plan, origins: &[u64]) -> Result<()> {
        if !self.batch.contains(&self.unit) {
            self.batch = self.unit..origins.len().min(self.unit + BATCH);
            self.many.run(&mut self.product, plan, &origins[self.batch.clone()])?;
        }
        self.is_done = true;
        for level in 0..self.many.level_count() {
            self.many.list(
                self.unit - self.batch.start,
                level,
                &mut self.found.items,
                &mut self.product.poller,
            )?;
            self.found.close_level(level as u64)?;
        }
        Ok(())
    }
}

/// Adds the goals that the near side's latest level was the first to reach.
#[inline(always)]
fn report_level(
    search: &mut Search,
    product: &mut Product,
    plan: &Plan,
    found: &mut Results<Vertex>,
    sorter: &mut Sorter,
) -> Result<()> {
    let start = found.len();
    search.append_new_goals(product, plan, &mut found.items)?;
    if let EndPoints::Sets { goals: Some(goals), .. } = &plan.ends {
        let mut kept = start;
        for at in start..found.len() {
            product.poller.spend(1)?;
            found.items[kept] = found.items[at];
            kept += usize::from(goals.binary_search(&product.vertex_id(plan, found.items[at])).is_ok());
        }
        found.items.truncate(kept);
    }
    match (&mut found.items[start..], product.stored(plan)) {
        ([] | [_], _) => {}
        // A host's vertices are numbered as they come, and not by id.
        (level, None) => {
            sort_by_key(level, |&vertex| product.vertex_id(plan, vertex), &mut Poller::new(&plan.meter))?
        }
        // Goals that may get two-way searches, and origins that may be in a batch, must come in one order either way.
        _ if plan.order == Order::Any
            && plan.ends.goal_count().is_none()
            && plan.ends.unit_count() <= LEAST_BATCH => {}
        (level, Some(stored)) => sorter.sort(level, stored.vertex_count(), &mut product.poller)?,
    }
    found.close_level(search.side(End::Near).radius())
}
