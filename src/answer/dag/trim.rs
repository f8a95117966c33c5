//! Builds the answer graph from a search's distances, from a pair's goal back to its origin.
//!
//! The near side's distances give the moves into each of its nodes. The far side's give the moves
//! out of each of its nodes, so those are first listed from the crossings on, and filed under the
//! node that they enter. Each node of the near side is made once, so the pairs of one origin share it.

use super::graph::{AnswerGraph, Arc, NodeId};
use crate::error::Result;
use crate::plan::{Plan, Reader};
use crate::query::States;
use crate::search::{Arrow, End, Link, Node, Product, Search, contradiction};
use crate::support::{Buf, Meter, NONE, Numbering, sort_by_key, try_clone};

/// The answer graph's node for each node of the product.
struct NodeMap {
    numbers: Numbering,
    ids: Buf<Option<NodeId>>,
}

try_clone!(NodeMap { numbers, ids });

impl NodeMap {
    fn new(meter: &Meter) -> Self {
        Self { numbers: Numbering::new(meter), ids: Buf::new(meter) }
    }

    #[inline]
    fn clear(&mut self) {
        self.numbers.clear();
        self.ids.clear();
    }

    #[inline]
    fn number(&mut self, node: Node) -> Result<usize> {
        let (number, is_new) = self.numbers.number(node.key())?;
        if is_new {
            self.ids.push(None)?;
        }
        Ok(number as usize)
    }
}

pub(crate) struct Trim {
    near: NodeMap,
    far: NodeMap,
    /// The moves into the far nodes, as a linked list for each: its head, and each move's next.
    far_heads: Buf<u32>,
    far_arrows: Buf<(Arrow, u32)>,
    /// Nodes that have no arcs yet.
    pending: Buf<(Node, NodeId)>,
    /// By node of the answer graph, its distance from the origin. Only the check for cycles needs them.
    pub distances: Buf<u64>,
    roots: Buf<NodeId>,
    links: Buf<Link>,
    arrows: Buf<Arrow>,
}

try_clone!(Trim { near, far, far_heads, far_arrows, pending, distances, roots, links, arrows });

/// What trimming one pair reads and writes.
struct Context<'a> {
    search: &'a Search,
    product: &'a mut Product,
    plan: &'a Plan,
    graph: &'a mut AnswerGraph,
    distance: u64,
}

impl Trim {
    pub fn new(meter: &Meter) -> Self {
        Self {
            near: NodeMap::new(meter),
            far: NodeMap::new(meter),
            far_heads: Buf::new(meter),
            far_arrows: Buf::new(meter),
            pending: Buf::new(meter),
            distances: Buf::new(meter),
            roots: Buf::new(meter),
            links: Buf::new(meter),
            arrows: Buf::new(meter),
        }
    }

    /// Call this whenever the near side starts again.
    #[inline]
    pub fn forget_near_side(&mut self) {
        self.near.clear();
    }

    /// Adds what is missing of the walks from the near side's root to `goal`, and returns their
    /// root. The near side has settled `goal` at `distance`, or the two sides have just met. At
    /// most `limit` of the walks will be read, so no node needs more edges than that.
    pub fn root(
        &mut self,
        (search, product): (&Search, &mut Product),
        plan: &Plan,
        graph: &mut AnswerGraph,
        (goal, distance): (crate::graph::Vertex, u64),
        limit: u64,
    ) -> Result<NodeId> {
        let context = &mut Context { search, product, plan, graph, distance };
        self.roots.clear();
        for node in search.last_nodes(plan, End::Near, goal, distance).filter(|&node| search.is_near(node)) {
            let id = self.node_id(node, context)?;
            self.roots.push(id)?;
        }
        if self.roots.is_empty() {
            self.list_far_half(context)?;
            for node in search.first_nodes(plan, End::Far) {
                if self.far.numbers.find(node.key()).is_some() {
                    let id = self.node_id(node, context)?;
                    self.roots.push(id)?;
                }
            }
        }
        // Leaving out edges could hide a cycle of cost zero, which is an error whatever the limit.
        let limit = if search.has_free_edges() { u64::MAX } else { limit };
        while let Some((node, id)) = self.pending.pop() {
            self.list_arrows_into(node, context)?;
            self.add_arcs(id, limit, context)?;
        }
        if self.roots.is_empty() {
            return Err(contradiction());
        }
        self.roots.sort_unstable();
        context.graph.union(&self.roots)
    }

    #[inline]
    fn node_id(&mut self, node: Node, context: &mut Context<'_>) -> Result<NodeId> {
        let Context { search, plan, .. } = *context;
        let is_near = search.is_near(node);
        let map = if is_near { &mut self.near } else { &mut self.far };
        let number = map.number(node)?;
        if let Some(id) = map.ids[number] {
            return Ok(id);
        }
        let (seeds, state) = (plan.program().seeds[plan.heading as usize], States::only(node.state));
        let is_start = node.vertex == search.side(End::Near).root
            && seeds.block == state.block
            && seeds.mask & state.mask != 0;
        let id =
            context.graph.add_node(context.product.vertex_id(plan, node.vertex), node.state, is_start)?;
        map.ids[number] = Some(id);
        self.pending.push((node, id))?;
        if plan.reader == Reader::AnswerGraphIfAcyclic {
            let distance =
                search.side(if is_near { End::Near } else { End::Far }).node_distance(node).unwrap_or(0);
            self.distances.lengthen(id.index() + 1, 0)?;
            self.distances[id.index()] =
                if is_near { distance } else { context.distance.wrapping_sub(distance) };
        }
        Ok(id)
    }

    /// Lists every move of an optimal walk that enters a node of the far side.
    fn list_far_half(&mut self, context: &mut Context<'_>) -> Result<()> {
        let Context { search, plan, .. } = *context;
        self.far.clear();
        self.far_heads.clear();
        self.far_arrows.clear();
        self.arrows.clear();
        if search.is_all_far() {
            for node in search.last_nodes(plan, End::Far, search.side(End::Near).root, context.distance) {
                self.far.number(node)?;
            }
        } else {
            search.crossings(context.product, &mut self.arrows)?;
        }
        let mut followed = 0;
        loop {
            for at in 0..self.arrows.len() {
                context.product.pace.spend(1)?;
                let number = self.far.number(self.arrows[at].to)?;
                self.far_heads.lengthen(number + 1, NONE)?;
                self.far_heads[number] =
                    self.far_arrows.push_indexed((self.arrows[at], self.far_heads[number]))?;
            }
            let Some(&key) = self.far.numbers.keys().get(followed) else { return Ok(()) };
            followed += 1;
            self.arrows.clear();
            search.predecessors(
                context.product,
                plan,
                End::Far,
                Node::from_key(key),
                &mut self.links,
                &mut self.arrows,
            )?;
            // The far side runs against the walk.
            self.arrows.iter_mut().for_each(|arrow| std::mem::swap(&mut arrow.from, &mut arrow.to));
        }
    }

    /// Sets `self.arrows` to the moves of optimal walks into `node`: ε-moves first, then by edge.
    #[inline]
    fn list_arrows_into(&mut self, node: Node, context: &mut Context<'_>) -> Result<()> {
        self.arrows.clear();
        if context.search.is_near(node) {
            context.search.predecessors(
                context.product,
                context.plan,
                End::Near,
                node,
                &mut self.links,
                &mut self.arrows,
            )?;
        } else {
            let head =
                self.far.numbers.find(node.key()).and_then(|number| self.far_heads.get(number as usize));
            let (mut next, mut epsilons) = (head.copied().unwrap_or(NONE), 0);
            while let Some(&(arrow, after)) = self.far_arrows.get(next as usize) {
                context.product.pace.spend(1)?;
                let last = self.arrows.push_indexed(arrow)? as usize;
                if arrow.ways == 0 {
                    self.arrows.swap(epsilons, last);
                    epsilons += 1;
                }
                next = after;
            }
        }
        let epsilons = self.arrows.partition_point(|arrow| arrow.ways == 0);
        sort_by_key(&mut self.arrows[epsilons..], |arrow| arrow.edge, &mut context.product.pace)
    }

    /// Turns `self.arrows` into a node's arcs, as far as its first `limit` edges.
    #[inline]
    fn add_arcs(&mut self, id: NodeId, limit: u64, context: &mut Context<'_>) -> Result<()> {
        let start = context.graph.arcs.len();
        // `first` is the first arrow that has the same edge as the one in hand.
        let (mut edges, mut first, mut is_deterministic) = (0, 0, true);
        for at in 0..self.arrows.len() {
            let arrow = self.arrows[at];
            let repeats_edge =
                at > 0 && self.arrows[at - 1].ways > 0 && self.arrows[at - 1].edge == arrow.edge;
            if !repeats_edge {
                (edges, first) = (edges + u64::from(arrow.ways > 0), at);
            }
            if edges > limit {
                break;
            }
            // Both sides of a search by cost may have recorded one crossing.
            if self.arrows[first..at]
                .iter()
                .any(|other| other.from == arrow.from && other.direction == arrow.direction)
            {
                continue;
            }
            context.product.pace.spend(1)?;
            let tail = self.node_id(arrow.from, context)?;
            match context.graph.arcs.last_mut() {
                Some(last) if repeats_edge && last.tail == tail => {
                    last.ways = last.ways.saturating_add(arrow.ways)
                }
                _ => {
                    is_deterministic &= arrow.ways > 0 && !repeats_edge;
                    context.graph.arcs.push(Arc::new(arrow.edge, tail, arrow.ways))?;
                }
            }
        }
        if context.graph.arcs.len() == start && !context.graph.node(id).accepting {
            return Err(contradiction());
        }
        context.graph.seal(id, start, is_deterministic)
    }
}
