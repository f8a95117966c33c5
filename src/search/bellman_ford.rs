//! The least cost from the origin to each node, for each number of edges: the algorithm of Bellman
//! and Ford, stopped at the maximum length.
//!
//! Dijkstra's costs ignore that limit. A descent that trusted them would try every cheap walk that
//! turns out too long, and there can be exponentially many.

use super::links::Link;
use super::product::Product;
use crate::error::Result;
use crate::graph::Vertex;
use crate::plan::Plan;
use crate::query::States;
use crate::support::{Buf, Meter, NONE, Numbering, try_clone};

/// A walk to a node that is cheaper than all those with fewer edges.
#[derive(Clone, Copy)]
struct Record {
    node: u32,
    length: u32,
    cost: u64,
    /// The node's record before this one, which is shorter and dearer.
    previous: u32,
}

pub(super) struct CostsByLength {
    nodes: Numbering,
    /// By node: its last record.
    latest: Buf<u32>,
    /// By rising length.
    records: Buf<Record>,
    /// The states whose ε-moves have yet to be followed.
    pending: Buf<u32>,
}

try_clone!(CostsByLength { nodes, latest, records, pending });

impl CostsByLength {
    pub fn new(meter: &Meter) -> Self {
        Self {
            nodes: Numbering::new(meter),
            latest: Buf::new(meter),
            records: Buf::new(meter),
            pending: Buf::new(meter),
        }
    }

    /// Starts again from `origin`. It goes on only from the nodes and costs for which `is_useful` holds.
    pub fn compute(
        &mut self,
        product: &mut Product,
        plan: &Plan,
        origin: Vertex,
        is_useful: impl Fn(Vertex, States, u64) -> bool,
    ) -> Result<()> {
        self.nodes.clear();
        self.latest.clear();
        self.records.clear();
        let (mut links, mut start) = (Buf::<Link>::new(&plan.meter), 0);
        let seeds = plan.program().seeds[plan.heading as usize];
        self.reach(product, plan, (origin, seeds), (0, 0), &is_useful)?;
        // Each turn of this loop extends the walks of one length by an edge.
        while self.records.get(start).is_some_and(|record| u64::from(record.length) < plan.max_length) {
            let level = start..self.records.len();
            start = level.end;
            for at in level {
                let Record { node, length, cost, .. } = self.records[at];
                let key = self.nodes.keys()[node as usize];
                links.clear();
                product.links_onward(
                    plan,
                    plan.heading,
                    Vertex((key >> 32) as u32),
                    States::only(key as u32),
                    &mut links,
                )?;
                for link in links.iter() {
                    // A sum that saturates is still a lower bound.
                    let walk = (length + 1, cost.saturating_add(link.weight));
                    self.reach(
                        product,
                        plan,
                        (link.neighbour, States { mask: link.next, ..link.states }),
                        walk,
                        &is_useful,
                    )?;
                }
            }
        }
        Ok(())
    }

    /// Takes note of a walk to `states` at `vertex`, and to all that ε-moves reach from them.
    fn reach(
        &mut self,
        product: &mut Product,
        plan: &Plan,
        (vertex, states): (Vertex, States),
        (length, cost): (u32, u64),
        is_useful: &impl Fn(Vertex, States, u64) -> bool,
    ) -> Result<()> {
        self.pending.clear();
        states.iter().try_for_each(|state| self.pending.push(state))?;
        while let Some(state) = self.pending.pop() {
            product.poller.spend(1)?;
            let states = States::only(state);
            if is_useful(vertex, states, cost) && self.improve(key(vertex, state), length, cost)? {
                product
                    .for_each_epsilon(plan, plan.heading, vertex, states, |next| self.pending.push(next))?;
            }
        }
        Ok(())
    }

    /// Records a walk if it is the cheapest to its node so far, and says whether it is.
    fn improve(&mut self, key: u64, length: u32, cost: u64) -> Result<bool> {
        let (node, _) = self.nodes.number(key)?;
        self.latest.lengthen(node as usize + 1, NONE)?;
        let previous = self.latest[node as usize];
        match self.records.get_mut(previous as usize) {
            Some(record) if record.cost <= cost => return Ok(false),
            Some(record) if record.length == length => record.cost = cost,
            _ => {
                self.latest[node as usize] =
                    self.records.push_indexed(Record { node, length, cost, previous })?
            }
        }
        Ok(true)
    }

    /// The least cost of a walk of at most `length` edges to any of `states` at `vertex`.
    pub fn least(&self, vertex: Vertex, states: States, length: u64) -> Option<u64> {
        let record = |at: u32| self.records.get(at as usize);
        let costs = states.iter().filter_map(|state| {
            let node = self.nodes.find(key(vertex, state))?;
            let mut longest_first =
                std::iter::successors(record(self.latest[node as usize]), |last| record(last.previous));
            longest_first.find(|record| u64::from(record.length) <= length).map(|record| record.cost)
        });
        costs.min()
    }
}

fn key(vertex: Vertex, state: u32) -> u64 {
    u64::from(vertex.0) << 32 | u64::from(state)
}
