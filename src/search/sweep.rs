//! Finds the edges of optimal walks after a search, from the distances alone.
//!
//! An edge lies on an optimal walk into a node if the distance at its other end, plus its weight,
//! is the node's own. Such edges are found from the node's own row or, at a hub, from the rows of
//! the level before it, whichever is less work.

use std::num::NonZeroU32;

use super::links::{Collect, Link};
use super::product::{Node, Product};
use super::side::Side;
use super::table::Table;
use super::{End, Search, Wanted};
use crate::error::Result;
use crate::graph::{Direction, HUB_DEGREE, Vertex};
use crate::plan::{Metric, Plan};
use crate::query::{BLOCK_STATES, States};
use crate::support::Buf;

/// What a move between two nodes reads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Over {
    /// Nothing: it is an ε-move.
    Epsilon,
    /// An edge, which so many transitions take.
    Edge(NonZeroU32),
}

impl Over {
    #[inline(always)]
    pub fn is_edge(self) -> bool {
        self != Self::Epsilon
    }

    /// How many transitions take the edge.
    #[inline(always)]
    pub fn transitions(self) -> u32 {
        match self {
            Self::Epsilon => 0,
            Self::Edge(count) => count.get(),
        }
    }
}

/// A move between two nodes, in the order that one side takes it.
#[derive(Clone, Copy)]
pub(crate) struct Arrow {
    pub from: Node,
    pub to: Node,
    pub over: Over,
    /// The edge's id, if it is over one.
    pub edge: u64,
    /// The way in which the walk takes the edge.
    pub direction: Direction,
}

impl Link {
    /// Calls `visit` with each of the link's moves, in the order of a side with `heading`.
    #[inline]
    fn for_each_arrow(
        &self,
        product: &Product,
        heading: Direction,
        mut visit: impl FnMut(Arrow) -> Result<()>,
    ) -> Result<()> {
        let node =
            |vertex, bit: u8| Node { vertex, state: self.states.block * BLOCK_STATES + u32::from(bit) };
        for step in product.alphabet.moves(self.letter, self.heading, self.states.mask) {
            let (left, reached) = self.heading.orient(step.from, step.to);
            if self.states.mask >> left & 1 == 1
                && let Some(over) = NonZeroU32::new(step.ways).map(Over::Edge)
            {
                let (from, to) = self
                    .heading
                    .seen_from(heading)
                    .orient(node(self.vertex, left), node(self.neighbour, reached));
                visit(Arrow { from, to, over, edge: self.edge, direction: self.direction })?;
            }
        }
        Ok(())
    }
}

impl Search {
    /// Whether the near side holds the optimal walks as far as `node`.
    #[inline]
    pub fn is_near(&self, node: Node) -> bool {
        !self.is_all_far && self.side(End::Near).node_distance(node).is_some()
    }

    /// The nodes from which one side starts.
    #[inline]
    pub fn first_nodes(&self, plan: &Plan, end: End) -> impl Iterator<Item = Node> + use<> {
        let side = self.side(end);
        nodes(side.root, plan.program().seeds[side.heading as usize])
    }

    /// The nodes of one end's root at which walks of this `distance` from the other end's root
    /// stop, as far as that other side has settled them.
    #[inline]
    pub fn last_nodes(
        &self,
        plan: &Plan,
        end: End,
        root: Vertex,
        distance: u64,
    ) -> impl Iterator<Item = Node> {
        let side = self.side(end);
        let states = plan.program().seeds[side.heading.opposite() as usize];
        nodes(root, states).filter(move |&node| side.node_distance(node) == Some(distance))
    }

    /// Whether the optimal walks have no node on the near side.
    #[inline]
    pub fn is_all_far(&self) -> bool {
        self.is_all_far
    }

    /// How many edges between the sides may lie on an optimal walk.
    #[inline]
    pub fn crossing_count(&self) -> usize {
        self.crossings.len()
    }

    /// Lists the moves of optimal walks from the near side's nodes to the far side's. One may come twice.
    pub fn crossings(&self, product: &mut Product, arrows: &mut Buf<Arrow>) -> Result<()> {
        let (near, far) = (self.side(End::Near), self.side(End::Far));
        for link in self.crossings.iter() {
            product
                .poller
                .spend(product.alphabet.moves(link.letter, link.heading, link.states.mask).len())?;
            link.for_each_arrow(product, near.heading, |arrow| {
                let Some((before, after)) = near.node_distance(arrow.from).zip(far.node_distance(arrow.to))
                else {
                    return Ok(());
                };
                let is_optimal =
                    Some(u128::from(before) + u128::from(link.weight) + u128::from(after)) == self.best;
                if is_optimal && !self.is_near(arrow.to) { arrows.push(arrow) } else { Ok(()) }
            })?;
        }
        Ok(())
    }

    /// Lists the moves by which one side reaches `node` at its distance, ε-moves first.
    pub fn predecessors(
        &self,
        product: &mut Product,
        plan: &Plan,
        end: End,
        node: Node,
        links: &mut Buf<Link>,
        arrows: &mut Buf<Arrow>,
    ) -> Result<()> {
        let (side, states) = (self.side(end), States::only(node.state));
        let Some((table, distance)) = side.table(states.block).zip(side.node_distance(node)) else {
            return Ok(());
        };
        if plan.program().has_epsilons() {
            product.for_each_epsilon(plan, side.heading.opposite(), node.vertex, states, |state| {
                let (from, direction) = (Node { state, ..node }, Direction::Forward);
                if side.node_distance(from) == Some(distance) {
                    arrows.push(Arrow { from, to: node, over: Over::Epsilon, edge: 0, direction })
                } else {
                    Ok(())
                }
            })?;
        }
        links.clear();
        match self.metric {
            Metric::Length if distance == 0 => {}
            Metric::Length if self.link_from_level(product, plan, side, node, distance, links)? => {}
            _ => self.link_from_row(product, plan, (side, table), node, distance, links)?,
        }
        for (link, count) in links.iter().zip(1..) {
            // The scan has counted these edges, so this only keeps the polls coming.
            product.poller.spend(count % 2)?;
            link.for_each_arrow(product, side.heading, |arrow| {
                let is_tight =
                    arrow.to == node && side.node_distance(arrow.from) == distance.checked_sub(link.weight);
                if is_tight { arrows.push(arrow) } else { Ok(()) }
            })?;
        }
        Ok(())
    }

    /// One edge into each node is enough for one walk, unless free edges could make them a cycle.
    fn first_only(&self) -> bool {
        self.wanted == Wanted::OneWalk && !self.has_free_edges()
    }

    #[inline]
    pub fn has_free_edges(&self) -> bool {
        self.metric == Metric::Cost
            && (self.side(End::Near).has_free_edges() || self.side(End::Far).has_free_edges())
    }

    #[inline]
    fn link_from_row(
        &self,
        product: &mut Product,
        plan: &Plan,
        (side, table): (&Side, &Table),
        node: Node,
        distance: u64,
        links: &mut Buf<Link>,
    ) -> Result<()> {
        let costs = self.metric == Metric::Cost;
        let (least, most) = if costs { (0, distance) } else { (distance - 1, distance - 1) };
        // With many states, looking at all their distances would cost more than it saves.
        let is_wide = plan.program().width() > 4;
        let mut collect = Collect {
            may_lead_to: |vertex| match is_wide {
                true => table.states(vertex) != 0,
                false => {
                    table.select(vertex, u32::MAX, |before| before.wrapping_sub(least) <= most - least) != 0
                }
            },
            accepts: |vertex, states, weight| {
                table.select(vertex, states, |before| Some(before) == distance.checked_sub(weight)) != 0
            },
            costs,
            links,
            first_only: self.first_only(),
        };
        product.scan_back(plan, side.heading, |scan| {
            scan.read(node.vertex, States::only(node.state), &mut collect)
        })
    }

    /// Reads the rows of the level before `node`, if that is less work than its own. Says whether it did.
    #[inline]
    fn link_from_level(
        &self,
        product: &mut Product,
        plan: &Plan,
        side: &Side,
        node: Node,
        distance: u64,
        links: &mut Buf<Link>,
    ) -> Result<bool> {
        let Some(level) = side.levels.get(distance as usize - 1).filter(|_| product.stored(plan).is_some())
        else {
            return Ok(false);
        };
        let states = States::only(node.state);
        let degree = product.scan_back(plan, side.heading, |scan| scan.degree(node.vertex, states))?;
        // Comparing a neighbour with one vertex is faster than looking up its distance.
        if degree < HUB_DEGREE / 4 || 2 * degree as u64 <= level.work {
            return Ok(false);
        }
        let mut collect = Collect {
            may_lead_to: |vertex| vertex == node.vertex,
            accepts: |_, next, _| next & states.mask != 0,
            costs: false,
            links,
            first_only: self.first_only(),
        };
        product
            .lend_scan(plan, side.heading, false, |scan| {
                for entry in &side.layers[0].entries[level.start..level.end] {
                    if collect.first_only && !collect.links.is_empty() {
                        break;
                    }
                    scan.read(entry.vertex, States { mask: entry.mask, ..states }, &mut collect)?;
                }
                Ok(true)
            })
            .map(|(done, _)| done)
    }
}

impl Product {
    /// Lists every edge that `states` can take from `vertex`, with their costs if the plan has any.
    pub fn links_onward(
        &mut self,
        plan: &Plan,
        heading: Direction,
        vertex: Vertex,
        states: States,
        links: &mut Buf<Link>,
    ) -> Result<()> {
        self.fetch(plan, heading, || std::iter::once((vertex, states)))?;
        let mut collect = Collect {
            may_lead_to: |_| true,
            accepts: |_, _, _| true,
            costs: plan.metric == Metric::Cost,
            links,
            first_only: false,
        };
        self.scan(plan, heading, |scan| scan.read(vertex, states, &mut collect))
    }
}

#[inline]
fn nodes(vertex: Vertex, states: States) -> impl Iterator<Item = Node> {
    states.iter().map(move |state| Node { vertex, state })
}
