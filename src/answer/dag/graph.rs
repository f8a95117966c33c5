//! The part of graph × automaton that lies on an optimal walk.
//!
//! It is an acyclic automaton over edge ids, read from a pair's root towards the search's origin,
//! whose words are the walks. Every node leads to an accepting one, so readers meet no dead end.

use crate::error::Result;
use crate::limits;
use crate::search::Over;
use crate::support::{Buf, Interner, Meter, Span, try_clone};

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(pub u32);

impl NodeId {
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Where a pair's walks start in the graph.
#[derive(Clone, Copy)]
pub(crate) struct Root {
    pub node: NodeId,
    /// The most edges of any walk.
    pub longest: usize,
    /// Whether every node below it is deterministic, and walks end only where there are no children.
    pub is_deterministic: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Arc {
    pub edge: u64,
    pub tail: NodeId,
    pub over: Over,
    /// The tail's children, once it is deterministic. It saves the cursor a load.
    pub onward: Span,
}

impl Arc {
    pub fn new(edge: u64, tail: NodeId, over: Over) -> Self {
        Self { edge, tail, over, onward: Span::default() }
    }
}

/// A vertex in one automaton state or, with ε-arcs to its members, in a set of them.
/// A large query has tens of millions, so it is packed into 32 bytes.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    pub vertex: u64,
    /// The flags below, and above them the state plus one.
    tag: u32,
    /// Where its ε-arcs start, where its other arcs start, and where those end.
    bounds: [u32; 3],
    /// Those of its deterministic form.
    children: Span,
}

const ACCEPTING: u32 = 1;
const HAS_FORM: u32 = 2;
const FORM_ACCEPTING: u32 = 4;
const FLAG_BITS: u32 = 3;

impl Node {
    /// Its automaton state. A set has none.
    #[inline]
    pub fn state(&self) -> Option<u32> {
        (self.tag >> FLAG_BITS).checked_sub(1)
    }

    /// Whether a walk starts here.
    #[inline]
    pub fn is_accepting(&self) -> bool {
        self.tag & ACCEPTING != 0
    }

    #[inline]
    pub fn epsilons(&self) -> Span {
        Span { start: self.bounds[0], end: self.bounds[1] }
    }

    /// Sorted by edge. One edge may lead to several nodes.
    #[inline]
    pub fn arcs(&self) -> Span {
        Span { start: self.bounds[1], end: self.bounds[2] }
    }

    /// Its ε-arcs, and then the others.
    #[inline]
    pub fn all_arcs(&self) -> Span {
        Span { start: self.bounds[0], end: self.bounds[2] }
    }

    #[inline]
    pub fn deterministic(&self) -> Option<Deterministic> {
        let form = Deterministic { children: self.children, accepting: self.tag & FORM_ACCEPTING != 0 };
        (self.tag & HAS_FORM != 0).then_some(form)
    }

    #[inline]
    pub fn set_deterministic(&mut self, form: Deterministic) {
        self.tag |= HAS_FORM | if form.accepting { FORM_ACCEPTING } else { 0 };
        self.children = form.children;
    }
}

/// A node as one deterministic state: its ε-closure, with one arc for each edge.
#[derive(Clone, Copy)]
pub(crate) struct Deterministic {
    pub children: Span,
    pub accepting: bool,
}

/// Only ever appended to, so a cursor stays valid while later pairs are added.
pub(crate) struct AnswerGraph {
    pub nodes: Buf<Node>,
    pub arcs: Buf<Arc>,
    /// A bound on the states of nodes.
    pub state_count: usize,
    /// Whether every node was made deterministic, with walks that end only where there are no children.
    pub is_deterministic: bool,
    sets: Interner<NodeId>,
    set_nodes: Buf<NodeId>,
}

try_clone!(AnswerGraph { nodes, arcs, state_count, is_deterministic, sets, set_nodes });

impl AnswerGraph {
    pub fn new(meter: &Meter) -> Self {
        Self {
            nodes: Buf::new(meter),
            arcs: Buf::new(meter),
            state_count: 0,
            is_deterministic: true,
            sets: Interner::new(meter),
            set_nodes: Buf::new(meter),
        }
    }

    /// Empties the graph for a program with so many states, and keeps the memory.
    #[inline]
    pub fn clear(&mut self, state_count: usize) {
        self.nodes.clear();
        self.arcs.clear();
        self.sets.clear();
        self.set_nodes.clear();
        (self.state_count, self.is_deterministic) = (state_count, true);
    }

    #[inline]
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }

    /// The children of a node's deterministic form; none if it has no such form.
    pub fn children(&self, id: NodeId) -> Span {
        self.node(id).children
    }

    /// Adds a node whose arcs come later.
    #[inline]
    pub fn add_node(&mut self, vertex: u64, state: Option<u32>, accepting: bool) -> Result<NodeId> {
        let tag = state.map_or(0, |state| state + 1) << FLAG_BITS | if accepting { ACCEPTING } else { 0 };
        self.nodes.reserve_tightly(1)?;
        self.nodes.push_indexed(Node { vertex, tag, bounds: [0; 3], children: Span::default() }).map(NodeId)
    }

    /// Gives a node the arcs from index `start` on: first ε-arcs, then the others in order.
    #[inline]
    pub fn seal(&mut self, id: NodeId, start: usize, is_deterministic: bool) -> Result<()> {
        limits::RECORDS.check(self.arcs.len())?;
        let middle = start + self.arcs[start..].partition_point(|arc| !arc.over.is_edge());
        let node = &mut self.nodes[id.index()];
        node.bounds = [start, middle, self.arcs.len()].map(|bound| bound as u32);
        if is_deterministic {
            node.set_deterministic(Deterministic { children: node.arcs(), accepting: node.is_accepting() });
        }
        self.is_deterministic &= is_deterministic && node.is_accepting() == node.arcs().is_empty();
        Ok(())
    }

    /// The one node for all of `members`, which are sorted, distinct and at one vertex.
    pub fn union(&mut self, members: &[NodeId]) -> Result<NodeId> {
        if let &[only] = members {
            return Ok(only);
        }
        let set = self.sets.intern(members)? as usize;
        if set == self.set_nodes.len() {
            let (id, start) = (self.add_node(self.node(members[0]).vertex, None, false)?, self.arcs.len());
            self.arcs.extend(members.iter().map(|&member| Arc::new(0, member, Over::Epsilon)))?;
            self.seal(id, start, false)?;
            self.set_nodes.push(id)?;
        }
        Ok(self.set_nodes[set])
    }

    /// The arcs of `span` whose edge is `edge` or later.
    pub fn arcs_from(&self, span: Span, edge: u64) -> Span {
        crate::support::count_work(span.range().len().checked_ilog2().unwrap_or(0) as usize);
        let before = self.arcs[span.range()].partition_point(|arc| arc.edge < edge);
        Span { start: span.start + before as u32, ..span }
    }
}
