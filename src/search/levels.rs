//! Starts, closes and undoes the levels of a search by length, whichever kernel has filled them.

use super::product::Product;
use super::side::{Level, Side};
use super::table::{Entry, Keeps};
use crate::error::Result;
use crate::graph::Vertex;
use crate::limits;
use crate::plan::Plan;
use crate::query::States;
use crate::support::{Buf, Poller};

impl Side {
    /// Forgets the part of a level that was marked before the sides met.
    #[inline]
    pub(super) fn undo_half_level(&mut self) {
        if std::mem::take(&mut self.is_half_grown) {
            while let Some(index) = self.growing.pop() {
                let layer = &mut self.layers[index as usize];
                layer.table.remove_all(&layer.entries[layer.frontier.1..]);
                layer.entries.truncate(layer.frontier.1);
            }
        }
    }

    /// Settles the level at length 0.
    #[inline]
    pub(super) fn seed_lengths(&mut self, product: &mut Product, plan: &Plan) -> Result<()> {
        let seeds = plan.program().seeds[self.heading as usize];
        if seeds.mask == 0 || plan.program().has_epsilons() {
            if seeds.mask != 0 {
                self.reach(plan, product.vertex_count(plan), self.root, seeds)?;
            }
            return self.finish_level(product, plan, 0);
        }
        // The level is one entry. Setting it up by hand saves a short query a twentieth of its time.
        let (layer, entry) = (&mut self.layers[0], Entry { vertex: self.root, mask: seeds.mask });
        layer.table.cover(product.vertex_count(plan), plan.program().blocks.len() == 1)?;
        layer.entries.push(entry)?;
        layer.table.insert(entry)?;
        layer.table.set_lengths(&[entry], 0)?;
        (layer.frontier, self.radius) = ((0, 1), Some(0));
        product.states_reached += count_states(&[entry], plan.program().width());
        self.active.push(0)
    }

    /// Adds `states` at `vertex` to the next level, and says whether any was new.
    #[inline]
    fn reach(&mut self, plan: &Plan, vertex_count: usize, vertex: Vertex, states: States) -> Result<bool> {
        let index = self.claim_layer(plan.program(), states.block, vertex_count)?;
        let layer = &mut self.layers[index];
        let mask = layer.table.insert(Entry { vertex, mask: states.mask })?;
        if mask != 0 {
            match layer.entries[layer.frontier.1..].last_mut() {
                Some(last) if last.vertex == vertex => last.mask |= mask,
                Some(_) => layer.entries.push(Entry { vertex, mask })?,
                None => {
                    layer.entries.push(Entry { vertex, mask })?;
                    self.growing.push(index as u32)?;
                }
            }
        }
        Ok(mask != 0)
    }

    /// Makes the next level the frontier. `scanned` is how many edges building it read.
    #[inline]
    pub(super) fn finish_level(&mut self, product: &mut Product, plan: &Plan, scanned: u64) -> Result<()> {
        if plan.program().has_epsilons() {
            self.follow_epsilons(product, plan)?;
        }
        let radius = self.radius.map_or(0, |radius| radius + 1);
        limits::RECORDS.check(radius as usize)?;
        let keeps_levels = self.keeps == Keeps::Lengths;
        if keeps_levels && radius > 0 && plan.program().blocks.len() == 1 {
            let (start, end) = self.layers[0].frontier;
            self.levels.push(Level { start, end, work: scanned.saturating_add(4 * (end - start) as u64) })?;
        }
        for &index in self.active.iter() {
            let layer = &mut self.layers[index as usize];
            layer.frontier.0 = layer.frontier.1;
        }
        for &index in self.growing.iter() {
            let layer = &mut self.layers[index as usize];
            layer.frontier = (layer.frontier.1, layer.entries.len());
            for chunk in layer.entries[layer.frontier.0..].chunks(Poller::STRIDE) {
                product.poller.spend(chunk.len() / 4)?;
                product.states_reached += count_states(chunk, plan.program().width());
                layer.table.set_lengths(chunk, radius as u32)?;
            }
            if !keeps_levels {
                layer.drop_entries_before(layer.frontier.0);
            }
        }
        std::mem::swap(&mut self.active, &mut self.growing);
        self.growing.clear();
        (self.radius, self.frontier_work, self.work) =
            (Some(radius), None, self.work.saturating_add(scanned));
        Ok(())
    }

    /// Adds to the next level all that ε-moves reach from it. States of the same block join the
    /// entry that reached them, so that one pass over the vertex's edges serves them all.
    #[inline(never)]
    fn follow_epsilons(&mut self, product: &mut Product, plan: &Plan) -> Result<()> {
        let (mut pending, vertex_count) = (Buf::new(product.poller.meter()), product.vertex_count(plan));
        for turn in 0..self.growing.len() {
            let index = self.growing[turn] as usize;
            let block = self.layers[index].block;
            for at in self.layers[index].frontier.1..self.layers[index].entries.len() {
                let Entry { vertex, mask } = self.layers[index].entries[at];
                pending.push(States { block, mask })?;
                while let Some(states) = pending.pop() {
                    product.poller.spend(1)?;
                    product.for_each_epsilon(plan, self.heading, vertex, states, |state| {
                        let next = States::only(state);
                        let is_new = if next.block == block {
                            let layer = &mut self.layers[index];
                            let new = layer.table.insert(Entry { vertex, mask: next.mask })?;
                            layer.entries[at].mask |= new;
                            new != 0
                        } else {
                            self.reach(plan, vertex_count, vertex, next)?
                        };
                        if is_new { pending.push(next) } else { Ok(()) }
                    })?;
                }
            }
        }
        Ok(())
    }
}

#[inline]
fn count_states(entries: &[Entry], width: u32) -> u64 {
    match width {
        1 => entries.len() as u64,
        _ => entries.iter().map(|entry| u64::from(entry.mask.count_ones())).sum(),
    }
}
