//! The kernel for costs: one level of Dijkstra's algorithm.
//!
//! A node is queued only when its tentative cost improves, so the queue knows nothing of ties;
//! the edges that tie are found afterwards, from the costs. An ε-move is an edge of cost zero. A
//! cost that does not fit in 64 bits is dropped, and the side remembers that it was.

use super::Wanted;
use super::alphabet::Step;
use super::links::Link;
use super::product::Product;
use super::queue::Queue;
use super::scan::{Neighbour, Stretch, Visitor};
use super::side::{Layer, Side};
use super::table::{Entry, Table};
use crate::error::Result;
use crate::graph::Vertex;
use crate::plan::Plan;
use crate::query::States;
use crate::support::Buf;

/// The cheapest walks known between the two sides' roots.
pub(super) struct Meeting<'a> {
    pub other: &'a Side,
    pub wanted: Wanted,
    pub best: &'a mut Option<u128>,
    pub crossings: &'a mut Buf<Link>,
}

impl Meeting<'_> {
    /// Takes note that this side reaches `entry` at `cost`. Says whether that ties with the best.
    #[inline]
    fn offer(&mut self, other: &Table, entry: Entry, cost: u128) -> bool {
        let Some(rest) = other.distances(entry.vertex, entry.mask).map(|(_, rest)| rest).min() else {
            return false;
        };
        let total = Some(cost + u128::from(rest));
        if self.best.is_none() || total < *self.best {
            *self.best = total;
            self.crossings.clear();
        }
        total == *self.best
    }
}

struct Relax<'a, 'm> {
    layer: &'a mut Layer,
    queue: &'a mut Queue<(Vertex, States)>,
    cost: u64,
    meeting: Option<(&'a Table, &'a mut Meeting<'m>)>,
    has_free_edges: &'a mut bool,
    has_overflowed: &'a mut bool,
}

impl Layer {
    #[inline(always)]
    fn relax(&mut self, queue: &mut Queue<(Vertex, States)>, entry: Entry, cost: u64) -> Result<()> {
        let (mask, new) = self.table.improve(entry, cost)?;
        if mask != 0 {
            if new != 0 {
                self.list(entry)?;
            }
            queue.push(cost, (entry.vertex, States { block: self.block, mask }))?;
        }
        Ok(())
    }
}

impl Visitor for Relax<'_, '_> {
    fn needs_costs(&self) -> bool {
        true
    }

    fn wants(&self, neighbour: Vertex, next: u32) -> bool {
        // States that were settled at a lower cost gain nothing, not even a tie.
        let nearer = self.layer.table.distances(neighbour, next).filter(|&(_, cost)| cost < self.cost);
        nearer.count() < next.count_ones() as usize
    }

    #[inline(always)]
    fn visit<N: Neighbour>(
        &mut self,
        stretch: &Stretch<'_>,
        neighbours: &[N],
        mut step_of: impl FnMut(usize) -> Result<Step>,
    ) -> Result<()> {
        for (index, neighbour) in neighbours.iter().enumerate() {
            let step = step_of(index)?;
            if step.next == 0 {
                continue;
            }
            let (entry, weight) =
                (Entry { vertex: neighbour.vertex(), mask: step.next }, stretch.cost(index));
            let (cost, overflows) = self.cost.overflowing_add(weight);
            if overflows | (weight == 0) {
                *self.has_free_edges |= !overflows;
                *self.has_overflowed |= overflows;
                if overflows {
                    continue;
                }
            }
            self.layer.relax(self.queue, entry, cost)?;
            if let Some((other, meeting)) = &mut self.meeting
                && other.states(entry.vertex) & entry.mask != 0
                && meeting.offer(other, entry, cost.into())
                && meeting.wanted != Wanted::Distances
            {
                meeting.crossings.push(Link::new(stretch, index, entry.vertex, step, weight))?;
            }
        }
        Ok(())
    }
}

impl Side {
    /// Queues the seeds at cost 0.
    pub(super) fn seed_costs(&mut self, product: &Product, plan: &Plan) -> Result<()> {
        let seeds = plan.program().seeds[self.heading as usize];
        if seeds.mask == 0 {
            Ok(())
        } else {
            self.enqueue(plan, product.vertex_count(plan), self.root, seeds, 0)
        }
    }

    fn enqueue(
        &mut self,
        plan: &Plan,
        vertex_count: usize,
        vertex: Vertex,
        states: States,
        cost: u64,
    ) -> Result<()> {
        let index = self.claim_layer(plan.program(), states.block, vertex_count)?;
        self.layers[index].relax(&mut self.queue, Entry { vertex, mask: states.mask }, cost)
    }

    /// Settles the nodes at `cost`, the least in the queue, and expands those for which `expands` holds.
    #[inline(always)]
    pub(super) fn settle(
        &mut self,
        product: &mut Product,
        plan: &Plan,
        cost: u64,
        mut meeting: Option<Meeting<'_>>,
        mut expands: impl FnMut(Vertex, States) -> bool,
    ) -> Result<()> {
        self.radius = Some(cost);
        self.settled.clear();
        while let Some((vertex, mut states)) = self.queue.pop() {
            // The states that have improved since they were queued are settled already.
            let distances =
                self.table(states.block).into_iter().flat_map(|table| table.distances(vertex, states.mask));
            states.mask = distances.fold(0, |mask, (bit, known)| mask | u32::from(known == cost) << bit);
            product.pace.spend(1)?;
            if states.mask == 0 {
                continue;
            }
            self.settled.push((vertex, states))?;
            product.states_reached +=
                if states.mask.is_power_of_two() { 1 } else { states.mask.count_ones().into() };
            if plan.program().has_epsilons() {
                self.relax_epsilons(product, plan, vertex, states, &mut meeting)?;
            }
            if expands(vertex, states) {
                self.relax_edges(product, plan, vertex, states, &mut meeting)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn relax_edges(
        &mut self,
        product: &mut Product,
        plan: &Plan,
        vertex: Vertex,
        states: States,
        meeting: &mut Option<Meeting<'_>>,
    ) -> Result<()> {
        if product.stored(plan).is_none()
            && plan.can_head[self.heading as usize]
            && product.lacks_rows(plan, self.heading, vertex, states)
        {
            self.fetch_ahead(product, plan, vertex, states)?;
        }
        let index = self.claim_layer(plan.program(), states.block, product.vertex_count(plan))?;
        let mut relax = Relax {
            layer: &mut self.layers[index],
            queue: &mut self.queue,
            cost: self.radius.unwrap_or(0),
            meeting: meeting.as_mut().and_then(|meeting| Some((meeting.other.table(states.block)?, meeting))),
            has_free_edges: &mut self.has_free_edges,
            has_overflowed: &mut self.has_overflowed,
        };
        self.work += 1;
        product.scan(
            plan,
            self.heading,
            #[inline(always)]
            |scan| scan.read(vertex, states, &mut relax),
        )
    }

    /// A level is often one vertex, and a request to a host may be a round trip. So the nearest
    /// queued vertices are fetched with it, up to half as many as the side has expanded.
    #[inline(never)]
    fn fetch_ahead(&self, product: &mut Product, plan: &Plan, vertex: Vertex, states: States) -> Result<()> {
        let most = (self.work as usize / 2).clamp(4, 2048);
        let mut wanted = Buf::new(product.pace.meter());
        wanted.push((vertex, states))?;
        for (vertex, states) in self.queue.iter().take(4 * most) {
            product.pace.spend(1)?;
            if wanted.len() <= most && product.lacks_rows(plan, self.heading, vertex, states) {
                wanted.push((vertex, states))?;
            }
        }
        product.fetch(plan, self.heading, || wanted.iter().copied())
    }

    #[inline(never)]
    fn relax_epsilons(
        &mut self,
        product: &mut Product,
        plan: &Plan,
        vertex: Vertex,
        states: States,
        meeting: &mut Option<Meeting<'_>>,
    ) -> Result<()> {
        let (cost, vertex_count) = (self.radius.unwrap_or(0), product.vertex_count(plan));
        product.for_each_epsilon(plan, self.heading, vertex, states, |state| {
            let next = States::only(state);
            if let Some(meeting) = meeting
                && let Some(other) = meeting.other.table(next.block)
            {
                meeting.offer(other, Entry { vertex, mask: next.mask }, cost.into());
            }
            self.enqueue(plan, vertex_count, vertex, next, cost)
        })
    }
}
