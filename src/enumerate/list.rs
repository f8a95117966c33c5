//! Finds the pairs of a list, in the order given.
//!
//! When a pair is needed, every pair of its unit that has the same source is searched with it, on
//! one near side. If the unit has fewer targets than sources, pairs share their far side instead.

use super::finder::{Finder, Met};
use crate::answer::dag::AnswerGraph;
use crate::error::Result;
use crate::plan::{EndPoints, Plan};
use crate::search::End;
use crate::support::sort_by_key;

/// The sources and the targets of one unit, and the place of its first pair.
fn columns(plan: &Plan, unit: usize) -> ([&[u64]; 2], usize) {
    let (EndPoints::List { sources, targets, .. }, places) = (&plan.ends, plan.ends.places(unit)) else {
        return ([&[]; 2], 0);
    };
    ([&sources[places.clone()], &targets[places.clone()]], places.start)
}

impl Finder {
    pub(super) fn start_list(&mut self, plan: &Plan) -> Result<()> {
        let (ends, _) = columns(plan, self.unit);
        self.places.clear();
        self.outcomes.clear();
        self.outcomes.lengthen(ends[0].len(), None)?;
        self.next_row = 0;
        let targets = self.sort_sharers(ends[End::Far as usize])?;
        self.shared_end = End::Near;
        if self.sort_sharers(ends[End::Near as usize])? > targets {
            self.shared_end = End::Far;
            self.sort_sharers(ends[End::Far as usize])?;
        }
        Ok(())
    }

    /// Sorts the unit's pairs by `ids`, and returns how many of those are distinct.
    fn sort_sharers(&mut self, ids: &[u64]) -> Result<usize> {
        self.sharers.clear();
        self.sharers.extend(ids.iter().copied().zip(0..ids.len() as u32))?;
        sort_by_key(&mut self.sharers, |&(id, _)| id, &mut self.product.poller)?;
        Ok(self.sharers.chunk_by(|left, right| left.0 == right.0).count())
    }

    /// Reports the next pair of the unit, and those after it that have been searched already.
    pub(super) fn extend_list(&mut self, plan: &Plan, graph: &mut AnswerGraph) -> Result<()> {
        let (ends, first_place) = columns(plan, self.unit);
        if self.outcomes[self.next_row].is_none() {
            self.search_group(plan, graph, ends, ends[self.shared_end as usize][self.next_row])?;
        }
        while let Some(&Some(met)) = self.outcomes.get(self.next_row).filter(|_| !self.is_done) {
            self.product.poller.spend(1)?;
            self.record(plan, ends[1][self.next_row], met)?;
            self.places.lengthen(self.found.len(), (first_place + self.next_row) as u64)?;
            self.next_row += 1;
        }
        self.is_done |= self.next_row == self.outcomes.len();
        Ok(())
    }

    /// Searches every pair whose shared end has this id.
    fn search_group(
        &mut self,
        plan: &Plan,
        graph: &mut AnswerGraph,
        ends: [&[u64]; 2],
        id: u64,
    ) -> Result<()> {
        let (shared, own) = (self.shared_end, self.shared_end.other());
        let group = self.sharers.partition_point(|sharer| sharer.0 < id)
            ..self.sharers.partition_point(|sharer| sharer.0 <= id);
        let is_admitted = self.start_side(plan, shared, id)?;
        for at in group.clone() {
            self.product.poller.spend(64)?;
            let (row, mut shares) = (self.sharers[at].1 as usize, [1; 2]);
            shares[shared as usize] = (group.end - at) as u64;
            let is_open = is_admitted && self.start_side(plan, own, ends[own as usize][row])?;
            self.outcomes[row] = Some(if is_open { self.meet(plan, graph, shares)? } else { Met::Never });
        }
        Ok(())
    }
}
