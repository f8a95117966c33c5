//! Applies a query's last vertex test before the search, where both ends are free.
//!
//! A test at the start stops a search at once. One at the end would only be met after each origin
//! had searched the whole graph.

use super::product::{Product, reads};
use crate::error::Result;
use crate::graph::{Direction, Vertex};
use crate::plan::{EndPoints, Ids, Plan, Reader};
use crate::query::States;
use crate::support::{Buf, Numbering, Poller};

/// In a plan from all vertices to all, keeps as goals those that can end a walk, if they are few.
#[inline(never)]
pub(crate) fn narrow_goals(plan: &mut Plan) -> Result<()> {
    let EndPoints::Sets { origins: vertices, goals: None } = &plan.ends else { return Ok(()) };
    if plan.reader == Reader::Interleaved {
        return Ok(());
    }
    let meter = &plan.meter;
    let (mut product, mut seen, mut kept) = (Product::new(meter), Numbering::new(meter), Buf::new(meter));
    for ids in vertices.chunks(Poller::STRIDE) {
        product.begin(false);
        // A host is asked for the labels of all the vertices that have been mentioned.
        ids.iter().try_for_each(|&id| product.vertex(plan, id).map(drop))?;
        for &id in ids {
            let vertex = product.vertex(plan, id)?;
            if product.may_end_at(plan, vertex, &mut seen)? {
                kept.push(id)?;
            }
        }
        if kept.len() > vertices.len() / 4 {
            return Ok(());
        }
    }
    if let EndPoints::Sets { goals, .. } = &mut plan.ends {
        *goals = Some(Ids::Many(kept));
    }
    Ok(())
}

impl Product {
    /// Whether ε-moves at `vertex` lead back from a last state to a first one, or to one that an edge enters.
    fn may_end_at(&mut self, plan: &Plan, vertex: Vertex, seen: &mut Numbering) -> Result<bool> {
        let back = plan.heading.opposite();
        let (first, last) =
            (plan.program().seeds[plan.heading as usize], plan.program().seeds[back as usize]);
        seen.clear();
        last.iter().try_for_each(|state| seen.number(state.into()).map(drop))?;
        let mut next = 0;
        while let Some(&state) = seen.keys().get(next) {
            self.poller.spend(1)?;
            let states = States::only(state as u32);
            let is_first = states.block == first.block && states.mask & first.mask != 0;
            if is_first || Direction::BOTH.into_iter().any(|row| reads(plan, back, row, states)) {
                return Ok(true);
            }
            self.for_each_epsilon(plan, back, vertex, states, |state| seen.number(state.into()).map(drop))?;
            next += 1;
        }
        Ok(false)
    }
}
