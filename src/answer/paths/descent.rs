//! One round of the depth-first descent: it finds the paths of one weight, the round's *bound*.
//!
//! A child is *turned down* if every path through it is heavier than the bound, and *blocked* if
//! its key is already on the path. The least weight that was turned down is the next round's bound.

use super::lessons::{Lessons, Memo, Prefix};
use super::probe::Probe;
use super::rounds::Rounds;
use super::short::ShortPaths;
use super::subsets::{Child, Key, SubsetId, Subsets};
use super::{UNBOUNDED, Weight};
use crate::error::Result;
use crate::graph::Direction;
use crate::plan::{PathMode, Plan};
use crate::search::{Product, contradiction};
use crate::support::{Buf, Charge, Meter, NONE, Span, try_clone};

/// One vertex of the path in hand.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub subset: SubsetId,
    key: Key,
    prefix: Prefix,
    /// Those that are left. `None` until they are first needed.
    pub children: Option<Span>,
    /// Of the path so far.
    pub weight: Weight,
    pub below: Outcome,
}

/// What has been found out below a frame.
#[derive(Clone, Copy)]
pub(super) struct Outcome {
    /// The least weight turned down among the children that are not blocked, and among them all.
    pub turned_down: Weight,
    lower_bound: Weight,
    /// The least depth whose key blocked a child.
    blocker: u32,
    /// Whether the maximum length stopped a path.
    is_cut: bool,
    /// False once a path has ended here, or a subtree has been skipped for this prefix's own sake.
    pub teaches: bool,
}

impl Outcome {
    const NOTHING: Self =
        Self { turned_down: UNBOUNDED, lower_bound: UNBOUNDED, blocker: NONE, is_cut: false, teaches: true };
}

pub(crate) struct Descent {
    pub(super) subsets: Subsets,
    pub(super) rounds: Rounds,
    pub(super) stack: Buf<Frame>,
    /// The ids along the path, from the root.
    pub(super) edges: Buf<u64>,
    pub(super) vertices: Buf<u64>,
    /// By key: the depth of the frame that holds it.
    pub(super) holders: Buf<u32>,
    pub(super) lessons: Lessons,
    pub(super) memo: Memo,
    pub(super) probe: Probe,
    pub(super) short: ShortPaths,
    charge: Charge,
}

try_clone!(Descent { subsets, rounds, stack, edges, vertices, holders, lessons, memo, probe, short, charge });

impl Descent {
    pub fn new(meter: &Meter) -> Result<Self> {
        Ok(Self {
            subsets: Subsets::new(meter),
            rounds: Rounds::default(),
            stack: Buf::new(meter),
            edges: Buf::new(meter),
            vertices: Buf::new(meter),
            holders: Buf::new(meter),
            lessons: Lessons::new(meter),
            memo: Memo::new(meter),
            probe: Probe::new(meter),
            short: ShortPaths::new(meter),
            charge: Charge::new(meter, size_of::<Self>())?,
        })
    }

    /// The edges and the vertices of the path in hand, from the root.
    #[inline]
    pub fn path(&self) -> (&[u64], &[u64]) {
        (&self.edges, &self.vertices)
    }

    /// Forward if the root is the path's source.
    #[inline]
    pub fn heading(&self) -> Direction {
        self.subsets.route.heading
    }

    /// The length or cost of the path in hand.
    #[inline]
    pub fn distance(&self) -> u64 {
        self.stack.last().map_or(self.edges.len() as u64, |top| top.weight as u64)
    }

    pub(super) fn clear_stack(&mut self) {
        self.stack.clear();
        self.edges.clear();
        self.vertices.clear();
        self.holders.clear();
    }

    /// Starts a round at `root`. Says whether the empty path is one of its paths.
    pub(super) fn enter_root(&mut self, root: SubsetId, uses_memo: bool) -> Result<bool> {
        self.push(root, Key::FREE, if uses_memo { Prefix::EMPTY } else { Prefix::UNKNOWN }, 0)
    }

    /// Says whether a path of this round ends at the new frame.
    #[inline(always)]
    fn push(&mut self, subset: SubsetId, key: Key, prefix: Prefix, weight: Weight) -> Result<bool> {
        if let Some(holder) = self.holders.get_mut(key.0 as usize) {
            *holder = self.stack.len() as u32;
        }
        let entered = self.subsets.get(subset);
        let mut below = Outcome { teaches: !entered.accepting, ..Outcome::NOTHING };
        let is_too_heavy = weight > self.rounds.bound;
        if entered.accepting && is_too_heavy {
            (below.turned_down, self.rounds.reach) = (weight, weight - 1);
        }
        if entered.accepting && weight < self.rounds.lightest {
            self.rounds.lighter_left = self.rounds.lighter_left.checked_sub(1).ok_or_else(contradiction)?;
        }
        self.vertices.push(entered.vertex_id)?;
        self.stack.push(Frame { subset, key, prefix, children: None, weight, below })?;
        Ok(entered.accepting && weight >= self.rounds.lightest && !is_too_heavy)
    }

    /// Goes on to the round's next path. Without one, returns the least weight that it turned down.
    #[inline]
    pub(super) fn next_in_round(&mut self, product: &mut Product, plan: &Plan) -> Result<Option<Weight>> {
        loop {
            if self.probe.is_due() {
                self.leave_dead_end(product, plan)?;
            }
            if let Some((child, prefix, weight)) = self.next_child(product, plan)? {
                if plan.walks_freely() && self.is_too_deep() {
                    return Err(contradiction());
                }
                self.edges.push(child.edge)?;
                if self.push(child.subset, child.key, prefix, weight)? {
                    self.probe.postpone();
                    return Ok(None);
                }
            } else if let Some(outcome) = self.pop()? {
                return Ok(Some(outcome.turned_down));
            }
        }
    }

    /// Leaving a cycle out of a walk gives a lighter one, which has been found. So only in a damaged
    /// graph can the walk come to one subset more often than there have been walks.
    #[inline]
    fn is_too_deep(&self) -> bool {
        self.edges.len() as u64 > (self.subsets.subsets.len() as u64).saturating_mul(self.rounds.found + 1)
    }

    /// The children of the top frame. A path of the maximum length has none.
    #[inline(always)]
    fn open_top(&mut self, product: &mut Product, plan: &Plan) -> Result<Span> {
        let (depth, top) = (self.edges.len(), self.stack.last_mut().expect("a round is running"));
        if let Some(children) = top.children {
            return Ok(children);
        }
        if depth as u64 >= plan.max_length {
            top.below.is_cut = true;
            return Ok(Span::default());
        }
        let children = self.subsets.children_of(product, plan, top.subset)?;
        self.holders.lengthen(self.subsets.key_count(), NONE)?;
        Ok(children)
    }

    /// The top frame's next child that may lead to a path of this round, with its prefix and weight.
    #[inline(always)]
    fn next_child(&mut self, product: &mut Product, plan: &Plan) -> Result<Option<(Child, Prefix, Weight)>> {
        let mut children = self.open_top(product, plan)?;
        let (depth, bound, top) =
            (self.stack.len(), self.rounds.reach, self.stack.last_mut().expect("a round is running"));
        let (first, mut found) = (children.start, None);
        let counts_edges = plan.is_cheapest_within_length() && self.subsets.route.is_guided;
        while found.is_none() && !children.is_empty() {
            let (index, child) = (children.start, self.subsets.children[children.start as usize]);
            children.start += 1;
            product.poller.spend(1)?;
            let (weight, below) = (top.weight + Weight::from(child.weight), &mut top.below);
            let holder = self.holders.get(child.key.0 as usize).copied().unwrap_or(NONE);
            let mut total = weight + Weight::from(child.rest);
            if counts_edges {
                let rest = self.subsets.rest_within(plan, child.subset, plan.max_length - depth as u64);
                below.is_cut |= rest > child.rest.into();
                total = total.max(weight.saturating_add(rest));
            }
            if total <= bound {
                total = total.max(self.lessons.total(child.subset, weight));
                let at_depth = self.lessons.total_at(child.subset, depth, weight);
                (total, below.is_cut) = (total.max(at_depth), below.is_cut || at_depth > total);
            }
            if total > bound || total == UNBOUNDED {
                below.lower_bound = below.lower_bound.min(total);
                below.turned_down = below.turned_down.min(if holder == NONE { total } else { UNBOUNDED });
            } else if holder != NONE {
                below.blocker = below.blocker.min(holder);
            } else {
                match self.memo.extend(top.prefix, index)? {
                    (_, known) if known > bound => {
                        (below.turned_down, below.teaches) = (below.turned_down.min(known), false)
                    }
                    (prefix, _) => found = Some((child, prefix, weight)),
                }
            }
        }
        top.children = Some(children);
        self.probe.count(1 + (children.start - first) as usize);
        Ok(found)
    }

    /// Leaves the top frame, and hands what it found to its parent. If it was the root, returns that.
    #[inline(always)]
    pub(super) fn pop(&mut self) -> Result<Option<Outcome>> {
        let Frame { subset, key, prefix, weight, below, .. } = self.stack.pop().expect("a round is running");
        let depth = self.stack.len();
        self.edges.pop();
        self.vertices.pop();
        if let Some(holder) = self.holders.get_mut(key.0 as usize) {
            *holder = NONE;
        }
        self.memo.record(prefix, below.turned_down);
        // Every prefix of a subset holds its vertex, but not the edge by which this one came.
        let first_inside = depth + usize::from(self.subsets.route.mode == PathMode::Trail);
        if below.teaches && below.blocker as usize >= first_inside && depth > 0 {
            let total = below.lower_bound.min(self.subsets.horizon().saturating_add(1));
            self.lessons.learn(
                subset,
                below.is_cut.then_some(depth),
                if total == UNBOUNDED { total } else { total - weight },
            )?;
        }
        let Some(Frame { below: parent, .. }) = self.stack.last_mut() else { return Ok(Some(below)) };
        *parent = Outcome {
            turned_down: parent.turned_down.min(below.turned_down),
            lower_bound: parent.lower_bound.min(below.lower_bound),
            blocker: parent.blocker.min(below.blocker),
            is_cut: parent.is_cut || below.is_cut,
            teaches: parent.teaches && below.teaches,
        };
        Ok(None)
    }
}
