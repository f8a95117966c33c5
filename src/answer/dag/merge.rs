//! Steps from a set of nodes to the next: the paper's merge of sorted queues.
//!
//! A step reads only the head of each member's queue, so it costs O(|automaton|) at any degree.

use super::graph::{AnswerGraph, NodeId};
use crate::error::Result;
use crate::support::{Buf, Meter, Poller, Span, sort_by_key};

/// A set of nodes at one vertex. They differ in state, so a mark for each state keeps them distinct.
pub(crate) struct NodeSet {
    members: Buf<NodeId>,
    /// By state: the position in `members` that it last had.
    positions: Buf<u32>,
    sorted: Buf<NodeId>,
    pub poller: Poller,
}

impl NodeSet {
    pub fn new(meter: &Meter) -> Self {
        Self {
            members: Buf::new(meter),
            positions: Buf::new(meter),
            sorted: Buf::new(meter),
            poller: Poller::new(meter),
        }
    }

    pub fn members(&self) -> &[NodeId] {
        &self.members
    }

    /// The members in the one order by which a set is interned.
    pub fn sorted(&mut self) -> Result<&[NodeId]> {
        self.sorted.assign(&self.members)?;
        sort_by_key(&mut self.sorted, |id| id.0.into(), &mut self.poller)?;
        Ok(&self.sorted)
    }

    pub fn clear(&mut self) {
        self.members.clear();
    }

    /// Adds `id` if it is new, and returns its position.
    pub fn insert(&mut self, graph: &AnswerGraph, id: NodeId) -> Result<usize> {
        self.poller.spend(1)?;
        if let Some(state) = graph.node(id).state() {
            self.positions.lengthen(graph.state_count, 0)?;
            let position = &mut self.positions[state as usize];
            if self
                .members
                .get(*position as usize)
                .is_some_and(|&member| graph.node(member).state() == Some(state))
            {
                return Ok(*position as usize);
            }
            *position = self.members.len() as u32;
        }
        self.members.push(id)?;
        Ok(self.members.len() - 1)
    }

    pub fn reset_to(&mut self, graph: &AnswerGraph, id: NodeId) -> Result<()> {
        self.clear();
        self.insert(graph, id).map(drop)
    }

    /// Adds all that ε-arcs reach, and says whether any member is accepting.
    pub fn close(&mut self, graph: &AnswerGraph) -> Result<bool> {
        let (mut accepting, mut at) = (false, 0);
        while let Some(&id) = self.members.get(at) {
            accepting |= graph.node(id).is_accepting();
            for arc in &graph.arcs[graph.node(id).epsilons().range()] {
                self.insert(graph, arc.tail)?;
            }
            at += 1;
        }
        Ok(accepting)
    }

    /// Closes the set and pushes a queue for each member with arcs. Says whether it is accepting.
    pub fn open(&mut self, graph: &AnswerGraph, queues: &mut Buf<Span>) -> Result<bool> {
        let accepting = self.close(graph)?;
        for arcs in self.members.iter().map(|&id| graph.node(id).arcs()).filter(|arcs| !arcs.is_empty()) {
            queues.push(arcs)?;
        }
        Ok(accepting)
    }

    /// Takes the least edge off `queues[base..]`, and becomes the set that it leads to. Queues that
    /// run out are dropped, so there is an edge while any is left.
    pub fn take(&mut self, graph: &AnswerGraph, queues: &mut Buf<Span>, base: usize) -> Result<u64> {
        let head = |queue: &Span| graph.arcs[queue.start as usize];
        let edge = queues[base..].iter().map(|queue| head(queue).edge).min().expect("a queue is left");
        self.poller.spend(queues.len() - base)?;
        self.clear();
        for at in (base..queues.len()).rev() {
            while !queues[at].is_empty() && head(&queues[at]).edge == edge {
                self.insert(graph, head(&queues[at]).tail)?;
                queues[at].start += 1;
            }
            if queues[at].is_empty() {
                queues.swap_remove(at);
            }
        }
        Ok(edge)
    }
}
