//! Moves the enumerator to any walk: by its number, or by its edges.

use super::enumerator::{CALL_WORK, Enumerator, Phase, Position, refuse_mixing};
use super::pairs::{Located, PairId};
use super::session::Opened;
use super::walks::Walks;
use crate::answer::dag::{AnswerGraph, Root};
use crate::answer::read::{Counter, Cursor, from_root, natural};
use crate::error::{Error, Result};
use crate::plan::{Metric, Plan, Reader};
use crate::search::contradiction;

impl Walks {
    /// Makes walk number `n` the next, counting from 0 over all pairs, as if those before it had
    /// just been read. Past the last walk, it makes the end next.
    ///
    /// It counts what it passes instead of visiting it, within the limit on [`Self::count`], and
    /// keeps the counts: a later jump in the same pair takes O(λ·d·|A|), for in-degrees up to d.
    /// A jump to an earlier pair starts from the first, and runs again any search that was dropped.
    /// A descent visits each path that it passes.
    pub fn seek(&mut self, n: u64) -> Result<()> {
        let (state, plan) = (&mut *self.state, &*self.plan);
        plan.poll(CALL_WORK)?;
        let (start, before) = state.landmark.filter(|&(_, before)| before < n).unwrap_or_default();
        let (mut left, mut last) = (n - before, None);
        let mut next = state.pairs.first_from(plan, start)?;
        while let Some(located @ Located { id, .. }) = next {
            if left == 0 {
                state.pairs.commit(id);
                state.set_position(Position::off_walk(next, Phase::Start));
                return Ok(());
            }
            let quota = left.min(state.pairs.limit);
            // Only the pair in which the jump may end needs a cursor placed.
            let passed = if quota == left {
                state.pass_pair(plan, id, quota.into())
            } else {
                state.count_pair(plan, id, quota.into())
            }? as u64;
            if passed == left {
                state.land(plan, located, passed)?;
                state.landmark = Some((id, n - left));
                return Ok(());
            }
            (left, last) = (left - passed, next);
            next = state.pairs.first_from(plan, id.after_walks(plan))?;
        }
        state.set_position(Position::off_walk(last, Phase::End));
        Ok(())
    }

    /// Makes the walk after this one the next. The walk may come from another enumerator or process
    /// that ran the same query. One that is not an answer is refused, and the position is kept.
    ///
    /// Once the search has reached the pair, it takes O(λ·|A|·log d), for in-degrees up to d,
    /// however many walks it skips. Under a limit on walks for each pair, it also counts those of
    /// this pair that come before, and a descent visits them. A pair that a list repeats is taken
    /// at its first place.
    pub fn resume_after(&mut self, source: u64, target: u64, walk: &[u64]) -> Result<()> {
        let (state, plan) = (&mut *self.state, &*self.plan);
        plan.poll(CALL_WORK)?;
        refuse_mixing(plan, true)?;
        let refusal = |template| Error::invalid(template, [source, target]);
        let Some(located) = state.pairs.find(plan, source, target)?.filter(|_| state.pairs.limit > 0) else {
            return Err(refusal(
                "the walk is not an answer: the answer has no walk from vertex {} to vertex {}",
            ));
        };
        let (id, edges) = (located.id, from_root(walk, plan.heading));
        let rank = match (state.pairs.open(plan, id)?, plan.walks_per_pair) {
            (Opened::Descent, _) => state.rank_in_descent(plan, id, walk)?,
            (Opened::Graph(root), Some(limit)) => state.pairs.count(plan, id, |counter, graph| {
                follow(graph, &mut state.spare, root, edges, Some((counter, limit)))
            })?,
            (Opened::Graph(root), None) => {
                follow(state.pairs.graph_of(id), &mut state.spare, root, edges, None)?
            }
        };
        let rank = rank.ok_or(refusal("the walk is not an answer from vertex {} to vertex {}"))?;
        state.land(plan, located, rank + 1)
    }
}

impl Enumerator {
    /// Commits to the `taken`-th walk of a pair, which the spare cursor or the descent is on.
    fn land(&mut self, plan: &Plan, located: Located, taken: u64) -> Result<()> {
        match self.pairs.open(plan, located.id)? {
            Opened::Graph(_) => {
                self.pairs.commit(located.id);
                self.adopt_spare(located, Phase::Passed, taken);
            }
            Opened::Descent if self.load_spare_path(plan, located.id, taken - 1)? => {
                self.adopt_spare_path(located, Phase::Passed, taken)
            }
            Opened::Descent => return Err(contradiction()),
        }
        Ok(())
    }

    /// How many walks a pair has, up to `quota`.
    pub(super) fn count_pair(&mut self, plan: &Plan, id: PairId, quota: u128) -> Result<u128> {
        match quota {
            0 => Ok(0),
            // A pair has a walk. Only reading it shows whether cheapest ones are infinitely many.
            1 if plan.metric == Metric::Length && plan.reader != Reader::Interleaved => Ok(1),
            1 if matches!(self.pairs.open(plan, id)?, Opened::Graph(_)) => Ok(1),
            _ => self.pass_pair(plan, id, quota),
        }
    }

    /// Passes up to `quota` walks of a pair and says how many. If it is that many, the spare cursor
    /// or the descent is on the last.
    fn pass_pair(&mut self, plan: &Plan, id: PairId, quota: u128) -> Result<u128> {
        let Opened::Graph(root) = self.pairs.open(plan, id)? else {
            return self.pairs.descend(plan, id, |descending| {
                descending.go_to(plan, u64::try_from(quota - 1).unwrap_or(u64::MAX))?;
                Ok(descending.descent.found().into())
            });
        };
        let (first, cursor) = (self.spare.start(root)?, &mut self.spare);
        self.pairs.count(plan, id, |counter, graph| {
            Ok(counter.pass(graph, cursor, first, Some(quota))?.and_then(natural::to_u128).unwrap_or(quota))
        })
    }

    /// How many of a pair's paths come before `walk`, if it is one of them.
    fn rank_in_descent(&mut self, plan: &Plan, id: PairId, walk: &[u64]) -> Result<Option<u64>> {
        let limit = self.pairs.limit;
        self.pairs.descend(plan, id, |descending| {
            // The paths may never end, so the walk's own distance says when to give up.
            let ends =
                plan.heading.orient(descending.job.origin, descending.job.goal.ok_or_else(contradiction)?);
            let Some(distance) = descending.descent.weigh(descending.product, plan, ends, walk)? else {
                return Ok(None);
            };
            for rank in 0..limit {
                if !descending.go_to(plan, rank)?
                    || (descending.descent.distance() > distance && !plan.reads_in_one_round())
                {
                    break;
                }
                if descending.descent.path().0.iter().copied().eq(from_root(walk, plan.heading)) {
                    return Ok(Some(rank));
                }
            }
            Ok(None)
        })
    }
}

/// Leads `cursor` along `edges`, and returns `None` if they are no walk of the answer. Under a
/// limit, returns how many walks come before; otherwise 0.
fn follow(
    graph: &AnswerGraph,
    cursor: &mut Cursor,
    root: Root,
    edges: impl Iterator<Item = u64>,
    mut limit: Option<(&mut Counter, u64)>,
) -> Result<Option<u64>> {
    let (mut target, mut rank) = (cursor.start(root)?, 0);
    for edge in edges {
        let floor = cursor.frame_count();
        let shorter_walk = cursor.enter(graph, target)?;
        match limit {
            Some(_) => rank += u64::from(shorter_walk),
            None if cursor.frame_count() > floor => cursor.skip_to(graph, edge),
            None => {}
        }
        loop {
            if cursor.frame_count() == floor || limit.as_ref().is_some_and(|&(_, limit)| rank >= limit) {
                return Ok(None);
            }
            target = cursor.take(graph)?;
            match &mut limit {
                _ if cursor.last_edge() == edge => break,
                Some((counter, limit)) if cursor.last_edge() < edge => {
                    let quota = *limit - rank;
                    let passed =
                        counter.pass(graph, cursor, target, Some(quota.into()))?.and_then(natural::to_u128);
                    rank += passed.map_or(quota, |passed| passed as u64);
                }
                _ => return Ok(None),
            }
        }
    }
    Ok(cursor.enter(graph, target)?.then_some(rank))
}
