//! A position in one pair's walks: a depth-first traversal of the answer graph, on a stack.
//!
//! Only targets with children left to visit are on the stack, so the top frame is where the next
//! walk parts from this one. The same few steps serve enumerating, counting, seeking and resuming.

use std::ops::Range;

use crate::answer::dag::{AnswerGraph, Arc, NodeId, NodeSet, Root};
use crate::error::Result;
use crate::graph::Direction;
use crate::search::contradiction;
use crate::support::{Buf, Meter, NONE, Output, Span, count_work};

#[derive(Clone, Copy, Default)]
struct Frame {
    /// The arcs left to take or, with `end` as `NONE`, where the frame's queues start.
    children: Span,
    depth: u32,
}

/// Where the cursor has just arrived.
#[derive(Clone, Copy)]
pub(crate) enum Target {
    Node(NodeId),
    /// The nodes in the cursor's set.
    Set,
}

pub(crate) struct Cursor {
    /// Backward if the root is the source, so that the walk is written from its first edge.
    heading: Direction,
    frames: Buf<Frame>,
    frame_count: usize,
    queues: Buf<Span>,
    /// The walk, lying against the end of the buffer on which the root is.
    edges: Buf<u64>,
    /// By depth, a node at each vertex of the walk.
    nodes: Buf<NodeId>,
    depth: usize,
    root: Option<Root>,
    pub set: NodeSet,
}

impl Cursor {
    pub fn new(meter: &Meter) -> Self {
        Self {
            heading: Direction::Forward,
            frames: Buf::new(meter),
            frame_count: 0,
            queues: Buf::new(meter),
            edges: Buf::new(meter),
            nodes: Buf::new(meter),
            depth: 0,
            root: None,
            set: NodeSet::new(meter),
        }
    }

    /// Leaves the walk that it is on, for a query with this heading.
    #[inline]
    pub fn reset(&mut self, heading: Direction) {
        (self.heading, self.frame_count, self.depth, self.root) = (heading, 0, 0, None);
    }

    /// Arrives at `root`, not yet entered.
    pub fn start(&mut self, root: Root) -> Result<Target> {
        self.frames.lengthen(root.longest + 1, Frame::default())?;
        self.edges.lengthen(root.longest, 0)?;
        self.nodes.lengthen(root.longest + 1, root.node)?;
        self.queues.clear();
        (self.frame_count, self.depth, self.root, self.nodes[0]) = (0, 0, Some(root), root.node);
        Ok(Target::Node(root.node))
    }

    /// Takes the position of `other`, in time that grows only with the length of its walk.
    pub fn copy_from(&mut self, other: &Self) -> Result<()> {
        let Some(root) = other.root else { return Ok(()) };
        self.start(root)?;
        self.queues.assign(&other.queues)?;
        self.set.poller.spend(other.depth + other.queues.len())?;
        (self.frame_count, self.depth) = (other.frame_count, other.depth);
        self.frames[..other.frame_count].copy_from_slice(&other.frames[..other.frame_count]);
        self.nodes[..=other.depth].copy_from_slice(&other.nodes[..=other.depth]);
        let walk = self.walk_range();
        self.edges[walk].copy_from_slice(other.walk());
        Ok(())
    }

    pub fn started_at(&self) -> Option<Root> {
        self.root
    }

    pub fn root(&self) -> NodeId {
        self.nodes[0]
    }

    #[inline]
    fn walk_range(&self) -> Range<usize> {
        match self.heading {
            Direction::Forward => self.edges.len() - self.depth..self.edges.len(),
            Direction::Backward => 0..self.depth,
        }
    }

    /// The edges from the root to here, in the walk's own order.
    #[inline]
    pub fn walk(&self) -> &[u64] {
        &self.edges[self.walk_range()]
    }

    /// Writes the walk's vertices, of which there is one more than it has edges.
    pub fn write_vertices(&self, graph: &AnswerGraph, vertices: &mut Output<'_, u64>, start: usize) {
        let from_root = self.nodes[..=self.depth].iter().map(|&node| graph.node(node).vertex);
        match self.heading {
            Direction::Forward => vertices.fill(start, from_root.rev()),
            Direction::Backward => vertices.fill(start, from_root),
        }
    }

    pub fn depth(&self) -> usize {
        self.depth
    }

    pub fn frame_count(&self) -> usize {
        self.frame_count
    }

    /// How many edges next to the root the next walk shares with this one, if there is one.
    #[inline]
    pub fn next_shares(&self) -> Option<usize> {
        self.frames.get(self.frame_count.wrapping_sub(1)).map(|frame| frame.depth as usize)
    }

    /// Stacks the children of `target`, and says whether a walk is complete here.
    pub fn enter(&mut self, graph: &AnswerGraph, target: Target) -> Result<bool> {
        if let Target::Node(id) = target {
            match graph.node(id).deterministic() {
                Some(form) => {
                    self.push_unless_empty(form.children, form.children.is_empty());
                    return Ok(form.accepting);
                }
                None => self.set.reset_to(graph, id)?,
            }
        }
        let base = self.queues.len();
        let accepting = self.set.open(graph, &mut self.queues)?;
        self.push_unless_empty(Span { start: base as u32, end: NONE }, self.queues.len() == base);
        Ok(accepting)
    }

    fn push_unless_empty(&mut self, children: Span, empty: bool) {
        self.frames[self.frame_count] = Frame { children, depth: self.depth as u32 };
        self.frame_count += usize::from(!empty);
    }

    /// Steps to the next child on the stack, which must not be empty.
    pub fn take(&mut self, graph: &AnswerGraph) -> Result<Target> {
        self.set.poller.spend(1)?;
        let frame = &mut self.frames[self.frame_count - 1];
        let (depth, first) = (frame.depth as usize, frame.children.start as usize);
        let (edge, node, target, exhausted);
        if frame.children.end == NONE {
            edge = self.set.take(graph, &mut self.queues, first)?;
            node = self.set.members()[0];
            target = if self.set.members().len() == 1 { Target::Node(node) } else { Target::Set };
            exhausted = self.queues.len() == first;
        } else {
            frame.children.start += 1;
            (edge, node) = (graph.arcs[first].edge, graph.arcs[first].tail);
            (target, exhausted) = (Target::Node(node), frame.children.is_empty());
        }
        self.frame_count -= usize::from(exhausted);
        self.depth = depth + 1;
        let slot = self.heading.orient(self.edges.len() - self.depth, depth).0;
        (self.edges[slot], self.nodes[self.depth]) = (edge, node);
        Ok(target)
    }

    /// The edge by which the cursor has just arrived.
    pub fn last_edge(&self) -> u64 {
        self.walk()[self.heading.orient(0, self.depth - 1).0]
    }

    /// Drops the children before `edge` of the target just entered, by binary search.
    pub fn skip_to(&mut self, graph: &AnswerGraph, edge: u64) {
        let children = &mut self.frames[self.frame_count - 1].children;
        if children.end != NONE {
            *children = graph.arcs_from(*children, edge);
            self.frame_count -= usize::from(children.is_empty());
            return;
        }
        let base = children.start as usize;
        for at in (base..self.queues.len()).rev() {
            self.queues[at] = graph.arcs_from(self.queues[at], edge);
            if self.queues[at].is_empty() {
                self.queues.swap_remove(at);
            }
        }
        self.frame_count -= usize::from(self.queues.len() == base);
    }

    /// Goes from `target` to the first walk through it.
    pub fn descend(&mut self, graph: &AnswerGraph, mut target: Target) -> Result<()> {
        while !self.enter(graph, target)? {
            if self.next_shares() != Some(self.depth) {
                return Err(contradiction());
            }
            target = self.take(graph)?;
        }
        Ok(())
    }

    /// Goes to the next walk, which must exist.
    pub fn advance(&mut self, graph: &AnswerGraph) -> Result<()> {
        let target = self.take(graph)?;
        self.descend(graph, target)
    }

    /// [`Self::advance`] below a deterministic root: it cannot fail, and has one load a step.
    #[inline(always)]
    pub fn advance_in_place(&mut self, arcs: &[Arc]) {
        match self.heading {
            Direction::Forward => self.advance_in_place_heading::<true>(arcs),
            Direction::Backward => self.advance_in_place_heading::<false>(arcs),
        }
    }

    /// The node that the walk is at after so many edges.
    pub fn node_at(&self, depth: usize) -> NodeId {
        self.nodes[depth]
    }

    /// The depth at which the walk has this many places left to branch, or as many as it has.
    pub fn depth_of_branch(&self, from_last: usize) -> usize {
        self.frames[self.frame_count.saturating_sub(from_last)].depth as usize
    }

    /// Goes to the last walk that shares its first `depth` edges with this one, below a deterministic root.
    pub fn skip_below(&mut self, graph: &AnswerGraph, depth: usize) {
        while self.next_shares().is_some_and(|shared| shared >= depth) {
            self.frame_count -= 1;
        }
        let mut children = graph.children(self.nodes[depth]);
        self.depth = depth;
        while let Some(arc) = graph.arcs[children.range()].last() {
            let slot = self.heading.orient(self.edges.len() - 1 - self.depth, self.depth).0;
            self.depth += 1;
            (self.edges[slot], self.nodes[self.depth], children) = (arc.edge, arc.tail, arc.onward);
        }
    }

    #[inline(always)]
    fn advance_in_place_heading<const FORWARD: bool>(&mut self, arcs: &[Arc]) {
        let (frames, edges, nodes) = (&mut *self.frames, &mut *self.edges, &mut *self.nodes);
        let mut top = self.frame_count - 1;
        let Frame { mut children, depth } = frames[top];
        let mut depth = depth as usize;
        while !children.is_empty() {
            count_work(1);
            let arc = &arcs[children.start as usize];
            children.start += 1;
            if !children.is_empty() {
                frames[top] = Frame { children, depth: depth as u32 };
                top += 1;
            }
            edges[if FORWARD { edges.len() - 1 - depth } else { depth }] = arc.edge;
            depth += 1;
            (nodes[depth], children) = (arc.tail, arc.onward);
        }
        (self.frame_count, self.depth) = (top, depth);
    }
}
