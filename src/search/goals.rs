//! Lists the vertices at which a one-way search has just found the end of a walk.

use super::product::Product;
use super::table::{Entry, Keeps};
use super::{End, Search};
use crate::error::Result;
use crate::graph::Vertex;
use crate::plan::{Metric, Plan};
use crate::support::{Buf, Poller};

impl Search {
    /// Appends to `level` the vertices at which the near side's latest level is the first to have a last state.
    #[inline(always)]
    pub fn append_new_goals(
        &mut self,
        product: &mut Product,
        plan: &Plan,
        level: &mut Buf<Vertex>,
    ) -> Result<()> {
        let (near, last) = (self.side(End::Near), plan.program().seeds[plan.heading.opposite() as usize]);
        let start = level.len();
        match self.metric {
            Metric::Length => {
                let frontier =
                    near.layer_index(last.block).map_or(&[][..], |index| near.layers[index].frontier());
                for chunk in frontier.chunks(Poller::STRIDE) {
                    product.poller.spend(chunk.len() / 4)?;
                    level.reserve_tightly(chunk.len())?;
                    if chunk.iter().fold(true, |all, entry| all & (entry.mask & last.mask != 0)) {
                        level.extend(chunk.iter().map(|entry| entry.vertex))?;
                    } else {
                        chunk
                            .iter()
                            .filter(|entry| entry.mask & last.mask != 0)
                            .try_for_each(|entry| level.push(entry.vertex))?;
                    }
                }
            }
            Metric::Cost => {
                for &(vertex, states) in near.settled.iter() {
                    if states.block == last.block && states.mask & last.mask != 0 {
                        level.push(vertex)?;
                    }
                }
            }
        }
        if last.mask.is_power_of_two() { Ok(()) } else { self.drop_old_goals(product, plan, level, start) }
    }

    /// A vertex may reach each of several last states at another time, and only the first counts.
    #[inline(never)]
    fn drop_old_goals(
        &mut self,
        product: &mut Product,
        plan: &Plan,
        level: &mut Buf<Vertex>,
        start: usize,
    ) -> Result<()> {
        let (goals, vertex_count, mut kept) = (&mut self.goals, product.vertex_count(plan), start);
        if !std::mem::replace(&mut self.has_goals, true) {
            goals.reset(0, 1, Keeps::Nothing, vertex_count)?;
        }
        for at in start..level.len() {
            if (at - start).is_multiple_of(64) {
                product.poller.spend((level.len() - at).min(64))?;
                goals.table.cover(vertex_count, true)?;
            }
            let entry = Entry { vertex: level[at], mask: 1 };
            if goals.table.insert(entry)? != 0 {
                goals.list(entry)?;
                level[kept] = entry.vertex;
                kept += 1;
            }
        }
        level.truncate(kept);
        Ok(())
    }
}
