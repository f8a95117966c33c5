//! The kernel for costs: one level of Dijkstra's algorithm.
//!
//! A node is queued only when its tentative cost improves, so the queue knows nothing of ties;
//! the edges that tie are found afterwards, from the costs. An ε-move is an edge of cost zero. A
//! cost that does not fit in 64 bits is dropped, and the side remembers that it was.
//!
//! Most edges lead to a node that is known at a lower cost. A first pass over each stretch, with no
//! branch that depends on the graph, leaves those out.

use super::Wanted;
use super::alphabet::Step;
use super::free_edges::FreeEdges;
use super::links::Link;
use super::product::Product;
use super::queue::Queue;
use super::scan::prefetch_edges;
use super::side::{Layer, Side};
use super::table::{Entry, Table};
use super::visitor::{Neighbour, STRETCH, Stretch, Visitor};
use crate::error::Result;
use crate::graph::Vertex;
use crate::plan::Plan;
use crate::query::States;
use crate::support::Buf;

/// What the other side has to do with the moves of the side that is growing.
pub(super) trait Other<'a> {
    /// Its table for a block of states.
    fn table(&self, _block: u32) -> Option<&'a Table> {
        None
    }

    /// Whether edges weigh their costs, and not 1.
    fn has_costs(&self) -> bool {
        true
    }

    /// The highest cost at which a move could be of use.
    #[inline(always)]
    fn most(&self) -> u64 {
        u64::MAX
    }

    /// Whether a move to `vertex` could be of use, whatever its states and cost.
    #[inline(always)]
    fn may_admit(&self, _table: Option<&Table>, _vertex: Vertex) -> bool {
        true
    }

    /// Sees a move that reaches `entry` at `cost`, and returns the states that are worth queueing.
    /// `link` gives its edge, if it has one.
    #[inline(always)]
    fn admit(
        &mut self,
        _table: Option<&Table>,
        entry: Entry,
        _cost: u64,
        _link: impl FnOnce() -> Option<Link>,
    ) -> Result<u32> {
        Ok(entry.mask)
    }
}

/// Stands for the other side where it has no say.
pub(super) struct Alone;

impl Other<'_> for Alone {}

/// The cheapest walks known between the two sides' roots.
pub(super) struct Meeting<'a> {
    pub other: &'a Side,
    pub wanted: Wanted,
    pub best: &'a mut Option<u128>,
    pub crossings: &'a mut Buf<Link>,
    /// Whether the growing side serves this pair alone, and so may leave out what the pair does not need.
    pub may_prune: bool,
}

impl Meeting<'_> {
    /// Takes note of a walk of this cost. Says whether its edge between the sides must be kept.
    #[inline]
    fn offer(&mut self, total: u128) -> bool {
        if self.best.is_none_or(|best| total < best) {
            *self.best = Some(total);
            self.crossings.clear();
        }
        Some(total) == *self.best && self.wanted != Wanted::Distances
    }
}

impl<'a> Other<'a> for Meeting<'a> {
    #[inline(always)]
    fn table(&self, block: u32) -> Option<&'a Table> {
        self.other.table(block)
    }

    #[inline(always)]
    fn most(&self) -> u64 {
        self.best.filter(|_| self.may_prune).and_then(|best| best.try_into().ok()).unwrap_or(u64::MAX)
    }

    #[inline(always)]
    fn admit(
        &mut self,
        table: Option<&Table>,
        entry: Entry,
        cost: u64,
        link: impl FnOnce() -> Option<Link>,
    ) -> Result<u32> {
        if let Some(rest) = table.and_then(|table| table.least(entry.vertex, entry.mask))
            && self.offer(u128::from(cost) + u128::from(rest))
            && let Some(link) = link()
        {
            self.crossings.push(link)?;
        }
        // The search will end before this side comes to such a cost.
        Ok(if cost.saturating_add(self.other.radius()) > self.most() { 0 } else { entry.mask })
    }
}

struct Relax<'a, O> {
    layer: &'a mut Layer,
    queue: &'a mut Queue<(Vertex, States)>,
    cost: u64,
    other: &'a mut O,
    other_table: Option<&'a Table>,
    free_edges: &'a mut FreeEdges,
    has_overflowed: &'a mut bool,
    weights: &'a mut [u64; STRETCH],
}

impl Layer {
    /// Queues the states of `entry` whose cost this lowers, and says whether there are any.
    #[inline(always)]
    fn relax(&mut self, queue: &mut Queue<(Vertex, States)>, entry: Entry, cost: u64) -> Result<bool> {
        let (mask, new) = self.table.improve(entry, cost)?;
        if mask != 0 {
            if new != 0 {
                self.list(entry)?;
            }
            queue.push(cost, (entry.vertex, States { block: self.block, mask }))?;
        }
        Ok(mask != 0)
    }
}

impl<'o, O: Other<'o>> Visitor for Relax<'_, O> {
    fn needs_costs(&self) -> bool {
        self.other.has_costs()
    }

    fn wants(&self, neighbour: Vertex, next: u32) -> bool {
        // States that were settled at a lower cost gain nothing, not even a tie.
        self.other.may_admit(self.other_table, neighbour)
            && self.layer.table.select(neighbour, next, |cost| cost < self.cost) != next
    }

    #[inline(always)]
    fn visit<N: Neighbour>(
        &mut self,
        stretch: &Stretch<'_>,
        neighbours: &[N],
        mut step_of: impl FnMut(usize) -> Result<Step>,
    ) -> Result<()> {
        let (weights, known) = (&mut self.weights[..neighbours.len()], self.layer.table.known_costs());
        if self.other.has_costs() {
            stretch.read_costs(weights)
        } else {
            weights.fill(1)
        }
        let (mut kept, mut count, base, most) = ([0_u8; STRETCH], 0, self.cost, self.other.most());
        for (index, (neighbour, &weight)) in neighbours.iter().zip(&*weights).enumerate() {
            let cost = base.checked_add(weight).unwrap_or(0);
            if cost <= most && self.other.may_admit(self.other_table, neighbour.vertex()) {
                let next = step_of(index)?.next;
                kept[count % STRETCH] = index as u8;
                count += usize::from((next != 0) & !known.beat(neighbour.vertex(), next, cost));
            }
        }
        for index in kept.iter().take(count).map(|&index| usize::from(index)) {
            let (vertex, step, weight) = (neighbours[index].vertex(), step_of(index)?, self.weights[index]);
            let (cost, overflows) = self.cost.overflowing_add(weight);
            if overflows | (weight == 0) {
                if overflows {
                    *self.has_overflowed = true;
                    continue;
                }
                self.free_edges.add(stretch.vertex, vertex)?;
            }
            let link = || Some(Link::new(stretch, index, vertex, step, weight));
            let mask = self.other.admit(self.other_table, Entry { vertex, mask: step.next }, cost, link)?;
            if mask != 0 && self.layer.relax(self.queue, Entry { vertex, mask }, cost)? {
                stretch.rows.prefetch_row(vertex);
            }
        }
        Ok(())
    }
}

impl Side {
    /// Queues the seeds at cost 0.
    pub(super) fn seed_costs(&mut self, product: &Product, plan: &Plan) -> Result<()> {
        self.enqueue(
            plan,
            product.vertex_count(plan),
            self.root,
            plan.program().seeds[self.heading as usize],
            0,
        )
    }

    pub(super) fn enqueue(
        &mut self,
        plan: &Plan,
        vertex_count: usize,
        vertex: Vertex,
        states: States,
        cost: u64,
    ) -> Result<()> {
        if states.mask == 0 {
            return Ok(());
        }
        let index = self.claim_layer(plan.program(), states.block, vertex_count)?;
        self.layers[index].relax(&mut self.queue, Entry { vertex, mask: states.mask }, cost).map(drop)
    }

    /// Settles and expands the nodes at `cost`, the least in the queue.
    #[inline(always)]
    pub(super) fn settle<'o>(
        &mut self,
        product: &mut Product,
        plan: &Plan,
        cost: u64,
        other: &mut impl Other<'o>,
    ) -> Result<()> {
        self.radius = Some(cost);
        while let Some((vertex, mut states)) = self.queue.pop() {
            if let (Some(((next, _), (later, _))), Some(stored)) = (self.queue.peek(), product.stored(plan))
                && let Some(rows) = stored.rows(self.heading).first()
            {
                rows.prefetch_row(later);
                prefetch_edges(rows, next);
                rows.prefetch_cost(rows.row(next).start);
            }
            // The states that have improved since they were queued are settled already.
            let Some(table) = self.table(states.block) else { continue };
            states.mask = table.select(vertex, states.mask, |known| known == cost);
            product.poller.spend(1)?;
            if states.mask == 0 {
                continue;
            }
            self.settled.push((vertex, states))?;
            product.states_reached +=
                if states.mask.is_power_of_two() { 1 } else { states.mask.count_ones().into() };
            if plan.program().has_epsilons() {
                self.relax_epsilons(product, plan, vertex, states, other)?;
            }
            self.relax_edges(product, plan, vertex, states, other)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn relax_edges<'o>(
        &mut self,
        product: &mut Product,
        plan: &Plan,
        vertex: Vertex,
        states: States,
        other: &mut impl Other<'o>,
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
            other_table: other.table(states.block),
            other,
            free_edges: &mut self.free_edges,
            has_overflowed: &mut self.has_overflowed,
            weights: &mut self.weights,
        };
        self.work += product.scan(
            plan,
            self.heading,
            #[inline(always)]
            |scan| scan.read(vertex, states, &mut relax).map(|()| scan.scanned + 1),
        )?;
        self.expanded += 1;
        Ok(())
    }

    /// A level is often one vertex, and a request to a host may be a round trip. So the nearest
    /// queued vertices are fetched with it, up to half as many as the side has expanded.
    #[inline(never)]
    fn fetch_ahead(&self, product: &mut Product, plan: &Plan, vertex: Vertex, states: States) -> Result<()> {
        let most = (self.expanded / 2).clamp(4, 2048);
        let mut wanted = Buf::new(product.poller.meter());
        wanted.push((vertex, states))?;
        for (vertex, states) in self.queue.iter().take(4 * most) {
            product.poller.spend(1)?;
            if wanted.len() <= most && product.lacks_rows(plan, self.heading, vertex, states) {
                wanted.push((vertex, states))?;
            }
        }
        product.fetch(plan, self.heading, || wanted.iter().copied())
    }

    #[inline(never)]
    fn relax_epsilons<'o>(
        &mut self,
        product: &mut Product,
        plan: &Plan,
        vertex: Vertex,
        states: States,
        other: &mut impl Other<'o>,
    ) -> Result<()> {
        let (cost, vertex_count) = (self.radius.unwrap_or(0), product.vertex_count(plan));
        product.for_each_epsilon(plan, self.heading, vertex, states, |state| {
            let States { block, mask } = States::only(state);
            let mask = other.admit(other.table(block), Entry { vertex, mask }, cost, || None)?;
            self.enqueue(plan, vertex_count, vertex, States { block, mask }, cost)
        })
    }
}
