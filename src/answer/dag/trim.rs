//! Builds the answer graph from a search's distances, from a pair's goal back to its origin.
//!
//! The near side's distances give the moves into each of its nodes. The far side's give the moves
//! out of each of its nodes, so those are first listed from the crossings on, and filed under the
//! node that they enter. Each node of the near side is made once, so the pairs of one origin share it.

use super::chain;
use super::graph::{AnswerGraph, Arc, NodeId};
use super::node_map::NodeMap;
use crate::error::Result;
use crate::graph::{Direction, Vertex};
use crate::limits;
use crate::plan::{Plan, Reader};
use crate::query::{Program, States};
use crate::search::{Arrow, End, Link, Node, Over, Product, Search, contradiction};
use crate::support::{Buf, Meter, NONE, sort_by_key, try_clone};

/// A move into a far node, in that node's linked list. There may be as many as arcs, so it is packed.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct FarMove {
    edge: u64,
    from: Node,
    over: Over,
    next: u32,
    direction: Direction,
}

/// What is known of a node of the far side.
#[derive(Clone, Copy)]
struct FarNode {
    /// The first move of its list, or `NONE`. It is `UNLISTED` unless the node is on an optimal walk.
    head: u32,
    /// Its node in the answer graph, or `NONE`.
    id: u32,
}

const UNLISTED: u32 = NONE - 1;

/// A node whose arcs are being made.
#[derive(Clone, Copy)]
struct Frame {
    id: NodeId,
    /// Where its arrows and its arcs start, on their stacks.
    arrows: u32,
    arcs: u32,
    /// The next of its arrows.
    next: u32,
    /// At least how many walks start here or take an edge before the last arc's.
    passed: u64,
    /// At least how many take the last arc's edge, and how many take one of the ε-arcs.
    through_last: u64,
    through_epsilons: u64,
    is_deterministic: bool,
}

pub(crate) struct Trim {
    /// For each node of the near side, its node in the answer graph, or `NONE`.
    near: NodeMap<u32>,
    far: NodeMap<FarNode>,
    /// The far nodes that are on an optimal walk, and the moves into them.
    far_nodes: Buf<Node>,
    far_moves: Buf<FarMove>,
    /// The stacks of a depth-first pass.
    frames: Buf<Frame>,
    arrows: Buf<Arrow>,
    arcs: Buf<Arc>,
    /// By node of the answer graph: at least how many walks it has. It is 0 until its arcs are
    /// made. Only a limit needs them.
    counts: Buf<u64>,
    /// By node of the answer graph, its distance from the origin. Only the check for cycles needs them.
    pub distances: Buf<u64>,
    roots: Buf<NodeId>,
    links: Buf<Link>,
}

try_clone!(Trim { near, far, far_nodes, far_moves, frames, arrows, arcs, counts, distances, roots, links });

/// What trimming one pair reads and writes.
struct Context<'a> {
    search: &'a Search,
    product: &'a mut Product,
    plan: &'a Plan,
    graph: &'a mut AnswerGraph,
    distance: u64,
    limit: u64,
}

impl Trim {
    pub fn new(meter: &Meter) -> Self {
        Self {
            near: NodeMap::new(meter, NONE),
            far: NodeMap::new(meter, FarNode { head: UNLISTED, id: NONE }),
            far_nodes: Buf::new(meter),
            far_moves: Buf::new(meter),
            frames: Buf::new(meter),
            arcs: Buf::new(meter),
            counts: Buf::new(meter),
            distances: Buf::new(meter),
            roots: Buf::new(meter),
            links: Buf::new(meter),
            arrows: Buf::new(meter),
        }
    }

    /// Call this whenever the near side starts again.
    #[inline]
    pub fn forget_near_side(&mut self, program: &Program) {
        self.near.clear(program);
    }

    /// As [`Self::root`], for the two sides that have just met.
    #[inline]
    pub fn meeting_root(
        &mut self,
        (search, product): (&Search, &mut Product),
        plan: &Plan,
        graph: &mut AnswerGraph,
        distance: u64,
        limit: u64,
    ) -> Result<NodeId> {
        if chain::is_likely(search, plan)
            && let Some(root) =
                chain::add((search, product), plan, graph, (&mut self.links, &mut self.arrows))?
        {
            return Ok(root);
        }
        self.root((search, product), plan, graph, (search.side(End::Far).root, distance), limit)
    }

    /// Adds what is missing of the walks from the near side's root to `goal`, and returns their
    /// root. The near side has settled `goal` at `distance`, or the two sides have just met. At
    /// most `limit` of the walks will be read, so each node needs only its own first so many.
    pub fn root(
        &mut self,
        (search, product): (&Search, &mut Product),
        plan: &Plan,
        graph: &mut AnswerGraph,
        (goal, distance): (Vertex, u64),
        limit: u64,
    ) -> Result<NodeId> {
        // Leaving out edges could hide a cycle of cost zero, which is an error whatever the limit.
        let limit = if search.has_free_edges() { u64::MAX } else { limit };
        let context = &mut Context { search, product, plan, graph, distance, limit };
        self.roots.clear();
        for node in search.last_nodes(plan, End::Near, goal, distance).filter(|&node| search.is_near(node)) {
            self.add_root(node, context)?;
        }
        if self.roots.is_empty() {
            self.list_far_half(context)?;
            for node in search.first_nodes(plan, End::Far) {
                if self.far.entry(node)?.head != UNLISTED {
                    self.add_root(node, context)?;
                }
            }
        }
        if self.roots.is_empty() {
            return Err(contradiction());
        }
        self.roots.sort_unstable();
        context.graph.union(&self.roots)
    }

    /// Lists every move of an optimal walk that enters a node of the far side.
    fn list_far_half(&mut self, context: &mut Context<'_>) -> Result<()> {
        let Context { search, plan, .. } = *context;
        self.far.clear(plan.program());
        self.far_nodes.clear();
        self.far_moves.clear();
        if search.is_all_far() {
            for node in search.last_nodes(plan, End::Far, search.side(End::Near).root, context.distance) {
                self.far.entry(node)?.head = NONE;
                self.far_nodes.push(node)?;
            }
        } else {
            search.crossings(context.product, &mut self.arrows)?;
        }
        for followed in 0.. {
            while let Some(mut arrow) = self.arrows.pop() {
                context.product.poller.spend(1)?;
                if followed > 0 {
                    // The far side runs against the walk.
                    std::mem::swap(&mut arrow.from, &mut arrow.to);
                }
                let Arrow { from, to, over, edge, direction } = arrow;
                let head = &mut self.far.entry(to)?.head;
                if *head == UNLISTED {
                    *head = NONE;
                    self.far_nodes.reserve_tightly(1)?;
                    self.far_nodes.push(to)?;
                }
                self.far_moves.reserve_tightly(1)?;
                *head = self.far_moves.push_indexed(FarMove { edge, from, over, next: *head, direction })?;
            }
            let Some(&node) = self.far_nodes.get(followed) else { break };
            search.predecessors(context.product, plan, End::Far, node, &mut self.links, &mut self.arrows)?;
        }
        Ok(())
    }

    /// Makes the part of the graph that is below `node`, depth first and by rising edge.
    fn add_root(&mut self, node: Node, context: &mut Context<'_>) -> Result<()> {
        let (root, _) = self.enter(node, context)?;
        self.roots.push(root)?;
        while let Some(top) = self.frames.last_mut() {
            let Some(&arrow) = self.arrows.get(top.next as usize) else {
                self.leave(context)?;
                continue;
            };
            let before = &self.arrows[top.arrows as usize..top.next as usize];
            let same_edge =
                before.iter().rev().take_while(|other| other.over.is_edge() && other.edge == arrow.edge);
            if same_edge.clone().next().is_none() {
                top.passed = top.passed.saturating_add(std::mem::take(&mut top.through_last));
                if arrow.over.is_edge() && top.passed >= context.limit && context.limit != u64::MAX {
                    self.leave(context)?;
                    continue;
                }
            }
            // Both sides of a search by cost may have recorded one crossing.
            if same_edge.clone().any(|other| other.from == arrow.from && other.direction == arrow.direction) {
                top.next += 1;
                continue;
            }
            context.product.poller.spend(1)?;
            if let (tail, false) = self.enter(arrow.from, context)? {
                self.add_arc(tail)?;
            }
        }
        Ok(())
    }

    /// The id of `node`, and whether it is new. A new one gets a frame, with its arrows.
    #[inline(always)]
    fn enter(&mut self, node: Node, context: &mut Context<'_>) -> Result<(NodeId, bool)> {
        let (id, far_head) = if context.search.is_near(node) {
            (self.near.entry(node)?, None)
        } else {
            self.far.entry(node).map(|FarNode { head, id }| (id, Some(*head)))?
        };
        if *id != NONE {
            return Ok((NodeId(*id), false));
        }
        *id = context.graph.nodes.len() as u32;
        Ok((self.add_node(node, far_head, context)?, true))
    }

    /// A node of the far side comes with the head of its list of moves.
    fn add_node(&mut self, node: Node, far_head: Option<u32>, context: &mut Context<'_>) -> Result<NodeId> {
        let is_near = far_head.is_none();
        let Context { search, plan, .. } = *context;
        let (seeds, state) = (plan.program().seeds[plan.heading as usize], States::only(node.state));
        let is_start = node.vertex == search.side(End::Near).root
            && seeds.block == state.block
            && seeds.mask & state.mask != 0;
        let id = context.graph.add_node(
            context.product.vertex_id(plan, node.vertex),
            Some(node.state),
            is_start,
        )?;
        self.counts.truncate(id.index());
        if context.limit != u64::MAX {
            self.counts.lengthen(id.index() + 1, 0)?;
        }
        if plan.reader == Reader::AnswerGraphIfAcyclic {
            let distance =
                search.side(if is_near { End::Near } else { End::Far }).node_distance(node).unwrap_or(0);
            self.distances.lengthen(id.index() + 1, 0)?;
            self.distances[id.index()] =
                if is_near { distance } else { context.distance.wrapping_sub(distance) };
        }
        let first = self.arrows.len();
        match far_head {
            None => search.predecessors(
                context.product,
                plan,
                End::Near,
                node,
                &mut self.links,
                &mut self.arrows,
            )?,
            Some(head) => self.list_far_arrows(node, head, context)?,
        }
        limits::RECORDS.check(self.arrows.len())?;
        if let arrows @ [_, _, ..] = &mut self.arrows[first..] {
            let epsilons = arrows.partition_point(|arrow| !arrow.over.is_edge());
            sort_by_key(&mut arrows[epsilons..], |arrow| arrow.edge, &mut context.product.poller)?;
        }
        let (arrows, arcs) = (first as u32, self.arcs.len() as u32);
        self.frames.push(Frame {
            id,
            arrows,
            arcs,
            next: arrows,
            passed: is_start.into(),
            through_last: 0,
            through_epsilons: 0,
            is_deterministic: true,
        })?;
        Ok(id)
    }

    /// Stacks the moves into the far node `to`, whose list starts at `next`, ε-moves first.
    #[inline]
    fn list_far_arrows(&mut self, to: Node, mut next: u32, context: &mut Context<'_>) -> Result<()> {
        let mut epsilons = self.arrows.len();
        while let Some(&FarMove { edge, from, over, next: after, direction }) =
            self.far_moves.get(next as usize)
        {
            let arrow = Arrow { from, to, over, edge, direction };
            context.product.poller.spend(1)?;
            let last = self.arrows.push_indexed(arrow)? as usize;
            if !arrow.over.is_edge() {
                self.arrows.swap(epsilons, last);
                epsilons += 1;
            }
            next = after;
        }
        Ok(())
    }

    /// Turns the top frame's next arrow, which leads to `tail`, into an arc.
    #[inline(always)]
    fn add_arc(&mut self, tail: NodeId) -> Result<()> {
        let Some(top) = self.frames.last_mut() else { return Ok(()) };
        let Arrow { edge, over, .. } = self.arrows[top.next as usize];
        top.next += 1;
        let through = if over.is_edge() { &mut top.through_last } else { &mut top.through_epsilons };
        *through = self.counts.get(tail.index()).map_or(0, |&count| count).max(*through);
        match self.arcs[top.arcs as usize..]
            .last_mut()
            .filter(|last| last.over.is_edge() && last.edge == edge)
        {
            Some(Arc { tail: same, over: Over::Edge(count), .. }) if *same == tail => {
                *count = count.saturating_add(over.transitions())
            }
            same_edge => {
                top.is_deterministic &= over.is_edge() && same_edge.is_none();
                self.arcs.push(Arc::new(edge, tail, over))?;
            }
        }
        Ok(())
    }

    /// Gives the top frame's node its arcs, and its parent an arc to it.
    #[inline(always)]
    fn leave(&mut self, context: &mut Context<'_>) -> Result<()> {
        let Some(top) = self.frames.pop() else { return Ok(()) };
        let (graph, arcs) = (&mut *context.graph, &self.arcs[top.arcs as usize..]);
        if arcs.is_empty() && !graph.node(top.id).is_accepting() {
            return Err(contradiction());
        }
        let start = graph.arcs.len();
        graph.arcs.reserve_tightly(arcs.len())?;
        arcs.iter().try_for_each(|&arc| graph.arcs.push(Arc { onward: graph.children(arc.tail), ..arc }))?;
        graph.seal(top.id, start, top.is_deterministic)?;
        if let Some(count) = self.counts.get_mut(top.id.index()) {
            *count = top.passed.saturating_add(top.through_last).max(top.through_epsilons);
        }
        self.arrows.truncate(top.arrows as usize);
        self.arcs.truncate(top.arcs as usize);
        self.add_arc(top.id)
    }
}
