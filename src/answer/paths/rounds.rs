//! The sequence of rounds that reads one pair: each has a heavier bound than the last, and the
//! corridor widens whenever a bound passes its horizon. In any order, a single round finds all.

use super::descent::Descent;
use super::short::ShortPaths;
use super::subsets::{Route, SubsetId};
use super::{UNBOUNDED, Weight};
use crate::error::{Cause, Error, Result};
use crate::graph::Vertex;
use crate::plan::{Metric, PathMode, Plan};
use crate::search::{Product, contradiction};

/// The most prefixes in the memo. Without a limit on paths it is small, so that reading them all
/// takes no more memory than reading a few.
const MEMO_CAPACITY: usize = 1 << 22;
const MEMO_CAPACITY_FOR_ALL: usize = 1 << 16;

/// The paths that a descent is to read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Job {
    pub origin: Vertex,
    /// `None` is all vertices, in one descent from the origin.
    pub goal: Option<Vertex>,
    /// Whether a single round finds all the paths, so that the first need not be the lightest.
    pub in_one_round: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Rounds {
    job: Option<Job>,
    root: Option<SubsetId>,
    /// No path is lighter than this.
    least: Weight,
    /// The round that is running returns the paths from `lightest` to `bound`.
    pub lightest: Weight,
    pub bound: Weight,
    /// It also looks for the next path as far as this, which spares the rounds that would find only
    /// dead ends. It starts `margin` past the bound.
    pub reach: Weight,
    margin: Weight,
    /// The bound of the next round, while none is running. [`UNBOUNDED`] at the end.
    upcoming: Option<Weight>,
    is_single: bool,
    /// Whether a walk weighs just the round's bound, if the store is consistent.
    must_find: bool,
    /// How many more lighter paths the round may pass. Earlier rounds found them all, if the store is consistent.
    pub lighter_left: u64,
    /// Whether the kernel for short paths runs the single round.
    pub is_short: bool,
    /// How many paths have been found, how many before this round, and how many groups are left.
    pub found: u64,
    found_before: u64,
    groups_left: u64,
}

impl Descent {
    /// Call this when vertex indices or the query change.
    pub fn forget(&mut self) {
        self.rounds.job = None;
        self.subsets.corridor.forget();
    }

    /// Goes to the job's path with this `number`, counted from 0, and says whether there is one.
    /// No path is lighter than `least`. Going back starts the job again.
    #[inline]
    pub fn go_to(
        &mut self,
        product: &mut Product,
        plan: &Plan,
        job: Job,
        least: u64,
        number: u64,
    ) -> Result<bool> {
        let Rounds { found, upcoming, .. } = self.rounds;
        if self.rounds.job != Some(job) || found - u64::from(upcoming.is_none()) > number {
            self.start(product, plan, job, least)?;
        }
        while self.rounds.found <= number {
            if !self.advance(product, plan).inspect_err(|_| self.rounds.job = None)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// How many paths of the job it has passed or has in hand.
    pub fn found(&self) -> u64 {
        self.rounds.found
    }

    /// Makes the group of the path in hand the job's last, until the job is started again.
    pub fn stop_after_group(&mut self) {
        self.rounds.groups_left = 1;
    }

    pub(super) fn start(&mut self, product: &mut Product, plan: &Plan, job: Job, least: u64) -> Result<()> {
        let (mode, heading) = (plan.path_mode, plan.heading);
        self.rounds.job = None;
        self.subsets.route = match job.goal {
            Some(goal) => {
                self.subsets.corridor.start(product, plan, job.origin, goal)?;
                Route {
                    root: goal,
                    end: Some(job.origin),
                    heading: heading.opposite(),
                    is_guided: true,
                    mode,
                }
            }
            None => Route { root: job.origin, end: None, heading, is_guided: false, mode },
        };
        let least = least.into();
        self.rounds = Rounds {
            job: Some(job),
            least,
            upcoming: Some(least),
            is_single: job.in_one_round,
            is_short: job.in_one_round && job.goal.is_none() && ShortPaths::serves(product, plan),
            groups_left: plan.groups,
            ..Rounds::default()
        };
        self.probe.restart(mode);
        self.clear_stack();
        Ok(())
    }

    #[inline]
    fn advance(&mut self, product: &mut Product, plan: &Plan) -> Result<bool> {
        loop {
            let has_path = match self.rounds.upcoming {
                Some(UNBOUNDED) => return Ok(false),
                Some(_) if self.rounds.is_short => {
                    self.rounds.upcoming = None;
                    self.start_short(product, plan, self.subsets.route.root)?
                }
                None if self.rounds.is_short => {
                    let has_path = self.next_short(product, plan)?;
                    self.rounds.upcoming = (!has_path).then_some(UNBOUNDED);
                    has_path
                }
                Some(bound) => self.begin_round(product, plan, bound)?,
                None => match self.next_in_round(product, plan)? {
                    Some(turned_down) => self.end_round(plan, turned_down).map(|()| false)?,
                    None => true,
                },
            };
            if has_path {
                self.rounds.found += 1;
                return if self.stack.last().is_some_and(|top| top.weight > u64::MAX.into()) {
                    Err(overflow())
                } else {
                    Ok(true)
                };
            }
        }
    }

    /// Says whether the round's first path is the empty one.
    #[inline(never)]
    fn begin_round(&mut self, product: &mut Product, plan: &Plan, mut bound: Weight) -> Result<bool> {
        let mut lightest = bound;
        if self.rounds.is_single {
            (lightest, bound) = (0, heaviest(plan));
        }
        let is_too_narrow = self.subsets.route.is_guided && self.subsets.corridor.horizon() < Some(bound);
        if is_too_narrow {
            self.subsets.corridor.widen(product, plan, self.next_horizon(plan, bound))?;
        }
        if is_too_narrow || self.rounds.root.is_none() {
            self.restart_subsets(product, plan)?;
        }
        (self.rounds.lightest, self.rounds.bound, self.rounds.found_before) =
            (lightest, bound, self.rounds.found);
        self.rounds.lighter_left = self.rounds.found;
        self.rounds.reach = bound.saturating_add(self.rounds.margin).min(self.subsets.horizon()).max(bound);
        let Some(root) = self.rounds.root else { return self.end_round(plan, UNBOUNDED).map(|()| false) };
        if self.subsets.route.is_guided && self.subsets.corridor.has_free_cycle() {
            self.refuse_cycle(product, plan, root, Some(bound))?;
        }
        self.rounds.upcoming = None;
        self.lessons.begin_round();
        // Lengths have few rounds, and each is much more work than all before it.
        self.enter_root(root, plan.metric == Metric::Cost && !self.rounds.is_single)
    }

    pub(super) fn restart_subsets(&mut self, product: &mut Product, plan: &Plan) -> Result<Option<SubsetId>> {
        self.clear_stack();
        self.lessons.clear();
        self.memo.clear(if plan.walks_per_pair.is_some() { MEMO_CAPACITY } else { MEMO_CAPACITY_FOR_ALL });
        self.rounds.root = self.subsets.restart(product, plan)?;
        Ok(self.rounds.root)
    }

    /// Each widening searches again, so it goes somewhat further than the round needs. Paths tend to
    /// multiply at a steady rate with the slack, so the more it has found, the smaller the step.
    fn next_horizon(&self, plan: &Plan, bound: Weight) -> Weight {
        let slack = bound.saturating_sub(self.rounds.least);
        let margin = match plan.metric {
            Metric::Length => slack / 4,
            Metric::Cost => (slack / Weight::from((self.rounds.found + 2).ilog2()).min(4)).max(bound / 64),
        };
        bound.saturating_add(margin).min(heaviest(plan)).max(bound)
    }

    fn end_round(&mut self, plan: &Plan, turned_down: Weight) -> Result<()> {
        let rounds = &mut self.rounds;
        let has_found = rounds.found > rounds.found_before;
        if rounds.must_find && !has_found {
            return Err(contradiction());
        }
        // With no keys and no maximum length, each weight within the horizon that was turned down is a walk's.
        rounds.must_find = plan.walks_freely() && turned_down <= self.subsets.horizon();
        if has_found && rounds.groups_left != u64::MAX {
            rounds.groups_left -= 1;
        }
        // The corridor's distances keep walks out of dead ends, and by length there are few rounds.
        if plan.metric == Metric::Cost && plan.path_mode != PathMode::Walk && !rounds.is_single {
            let step = turned_down.saturating_sub(rounds.bound).min(u64::MAX.into());
            rounds.margin = if has_found {
                rounds.margin - rounds.margin / 4
            } else {
                (rounds.margin + step).min(u64::MAX.into())
            };
        }
        let next = turned_down.min(self.subsets.horizon().saturating_add(1));
        let wants_more = rounds.groups_left > 0;
        if wants_more
            && next > u64::MAX.into()
            && self.subsets.route.is_guided
            && self.subsets.corridor.has_overflowed()
        {
            return Err(overflow());
        }
        rounds.upcoming =
            Some(if wants_more && !rounds.is_single && next <= heaviest(plan) { next } else { UNBOUNDED });
        Ok(())
    }
}

/// The most that a path may weigh.
fn heaviest(plan: &Plan) -> Weight {
    if plan.metric == Metric::Length && plan.max_length != u64::MAX {
        plan.max_length.into()
    } else {
        UNBOUNDED
    }
}

fn overflow() -> Error {
    Error::Overflow(Cause::new("the cost of the next path may overflow 64 bits", []))
}
