//! The kernel for all short paths from one origin, in any order: a bare depth-first search.
//!
//! Nearly every edge that it reads ends a path, so subsets, bounds and lessons would only cost time.
//! The paths of the maximum length that differ only in their last edge can be taken all at once.

use super::descent::Descent;
use crate::error::Result;
use crate::graph::Vertex;
use crate::limits;
use crate::plan::{Metric, PathMode, Plan};
use crate::search::{Hop, Product};
use crate::support::{Buf, Meter, Span, try_clone};

/// Past this length, dead ends could take far longer than the paths.
const MOST_EDGES: u64 = 8;

pub(super) struct ShortPaths {
    /// A stack of the edges that leave each vertex of the path.
    hops: Buf<Hop>,
    /// By vertex of the path: the hop that came to it, and those that are left to take from it.
    frames: Buf<(Hop, Option<Span>)>,
}

try_clone!(ShortPaths { hops, frames });

impl ShortPaths {
    pub fn new(meter: &Meter) -> Self {
        Self { hops: Buf::new(meter), frames: Buf::new(meter) }
    }

    pub fn serves(product: &Product, plan: &Plan) -> bool {
        plan.metric == Metric::Length && plan.max_length <= MOST_EDGES && product.has_hops(plan)
    }

    /// Stacks the edges that the top frame's path may go on with.
    #[inline]
    fn open_top(&mut self, product: &mut Product, plan: &Plan) -> Result<Span> {
        let (start, length, top) =
            (self.hops.len(), self.frames.len() as u64 - 1, self.frames[self.frames.len() - 1].0);
        let is_closed =
            plan.path_mode == PathMode::Simple && length > 0 && top.vertex == self.frames[0].0.vertex;
        if length >= plan.max_length || is_closed {
            return Ok(Span::new(start, start));
        }
        let wanted = if length + 1 == plan.max_length { last_states(plan) } else { u32::MAX };
        product.append_hops(plan, top, wanted, &mut self.hops)?;
        let path = &self.frames[usize::from(plan.path_mode != PathMode::Acyclic)..];
        match plan.path_mode {
            PathMode::Walk => {}
            PathMode::Trail if !may_repeat_edge(&self.frames, product, plan) => {}
            PathMode::Trail => {
                retain(&mut self.hops, start, |hop| path.iter().all(|(taken, _)| taken.edge != hop.edge))
            }
            _ => {
                retain(&mut self.hops, start, |hop| path.iter().all(|(taken, _)| taken.vertex != hop.vertex))
            }
        }
        limits::RECORDS.check(self.hops.len())?;
        Ok(Span::new(start, self.hops.len()))
    }
}

impl Descent {
    /// Starts at `origin`, and says whether the empty path matches.
    pub(super) fn start_short(&mut self, product: &Product, plan: &Plan, origin: Vertex) -> Result<bool> {
        let root = Hop { edge: 0, vertex: origin, mask: plan.program().seeds[plan.heading as usize].mask };
        self.short.hops.clear();
        self.short.frames.assign(&[(root, None)])?;
        self.vertices.push(product.vertex_id(plan, origin))?;
        Ok(root.mask & last_states(plan) != 0)
    }

    /// Goes to the next path, and says whether there is one.
    #[inline]
    pub(super) fn next_short(&mut self, product: &mut Product, plan: &Plan) -> Result<bool> {
        let short = &mut self.short;
        while let Some(&(_, left)) = short.frames.last() {
            product.poller.spend(1)?;
            let (mut left, depth) =
                (left.map_or_else(|| short.open_top(product, plan), Ok)?, short.frames.len() - 1);
            if left.is_empty() {
                short.frames.pop();
                short.hops.truncate(
                    short.frames.last().and_then(|frame| frame.1).map_or(0, |left| left.end as usize),
                );
                self.edges.pop();
                self.vertices.pop();
                continue;
            }
            let hop = short.hops[left.start as usize];
            left.start += 1;
            short.frames[depth].1 = Some(left);
            short.frames.push((hop, None))?;
            self.edges.push(hop.edge)?;
            self.vertices.push(product.vertex_id(plan, hop.vertex))?;
            if hop.mask & last_states(plan) != 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The last hops of the next paths, where those differ from the path in hand in nothing else.
    #[inline]
    pub fn siblings(&self, plan: &Plan) -> &[Hop] {
        match self.short.frames[..] {
            [.., (_, Some(left)), _]
                if self.rounds.is_short && self.edges.len() as u64 == plan.max_length =>
            {
                &self.short.hops[left.range()]
            }
            _ => &[],
        }
    }

    /// Goes on by `count` of the [`Self::siblings`], at least one.
    #[inline]
    pub fn pass_siblings(&mut self, product: &Product, plan: &Plan, count: usize) {
        let ([.., (_, Some(left)), (last, _)], [.., edge], [.., vertex]) =
            (&mut *self.short.frames, &mut *self.edges, &mut *self.vertices)
        else {
            return;
        };
        left.start += count as u32;
        *last = self.short.hops[left.start as usize - 1];
        (*edge, *vertex) = (last.edge, product.vertex_id(plan, last.vertex));
        self.rounds.found += count as u64;
    }
}

#[inline]
fn last_states(plan: &Plan) -> u32 {
    plan.program().seeds[plan.heading.opposite() as usize].mask
}

/// A path that takes every edge the same way can repeat one only from a vertex that it has left before.
#[inline]
fn may_repeat_edge(frames: &[(Hop, Option<Span>)], product: &Product, plan: &Plan) -> bool {
    let [before @ .., (top, _)] = frames else { return false };
    plan.program().takes == [true; 2]
        || before.iter().any(|(hop, _)| hop.vertex == top.vertex)
        || product.stored(plan).is_none_or(|stored| stored.has_undirected())
}

#[inline]
fn retain(hops: &mut Buf<Hop>, start: usize, keep: impl Fn(&Hop) -> bool) {
    let mut kept = start;
    for at in start..hops.len() {
        let hop = hops[at];
        hops[kept] = hop;
        kept += usize::from(keep(&hop));
    }
    hops.truncate(kept);
}
