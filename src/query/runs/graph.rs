//! The product of one path and the automaton, trimmed to the accepting runs.
//!
//! A node is a state at one vertex of the path. A forward pass finds the nodes that the initial
//! state reaches, one vertex after another, and puts each arc in a linked list at its target. A
//! backward pass from the accepting node then moves each arc that it meets to a list at its source.
//! So every arc in a source's list lies on an accepting run.

use super::Site;
use crate::error::Result;
use crate::query::automaton::Automaton;
use crate::query::{Nfa, Test};
use crate::support::{Buf, Meter, NONE, Poller, Shared, try_clone};

/// Where a state's moves start in the automaton's sorted arrays, and its latest node.
#[derive(Clone, Copy, Default)]
struct StateIndex {
    transitions: u32,
    epsilons: u32,
    guards: u32,
    /// May be stale. It is valid if that node is at the current vertex and has this state.
    node: u32,
}

#[derive(Clone, Copy)]
struct Node {
    state: u32,
    first_in: u32,
    first_out: u32,
    /// Whether the node is in `RunGraph::visited`.
    is_visited: bool,
}

#[derive(Clone, Copy)]
struct Arc {
    from: u32,
    to: u32,
    /// An index into the automaton's transitions, or `None` for a move that takes no edge.
    transition: Option<u32>,
    next: u32,
}

/// A way to take the next edge of the path.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub transition: u32,
    pub to: u32,
}

pub(super) struct RunGraph {
    /// The query that `states` describes.
    nfa: Option<Nfa>,
    states: Buf<StateIndex>,
    /// In the order of the path's vertices. The first is the initial state's.
    nodes: Buf<Node>,
    arcs: Buf<Arc>,
    /// The final state at the last vertex, if the path is accepted.
    accepting: Option<u32>,
    visited: Buf<u32>,
}

try_clone!(RunGraph { states, nodes, arcs, accepting, visited; nfa });

impl RunGraph {
    pub fn new(meter: &Meter) -> Self {
        Self {
            nfa: None,
            states: Buf::new(meter),
            nodes: Buf::new(meter),
            arcs: Buf::new(meter),
            accepting: None,
            visited: Buf::new(meter),
        }
    }

    /// The automaton, if the loaded path has a run in it.
    pub fn accepting_automaton(&self) -> Option<&Automaton> {
        self.accepting.and(self.nfa.as_ref()).map(|nfa| &nfa.0.whole.automaton)
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// After a failure, the graph has no runs.
    pub fn load(
        &mut self,
        nfa: &Nfa,
        length: usize,
        poller: &mut Poller,
        mut holds: impl FnMut(Site, Test, &mut Poller) -> Result<bool>,
    ) -> Result<()> {
        self.accepting = None;
        self.visited.clear();
        self.nodes.clear();
        self.arcs.clear();
        self.index_states(nfa, poller)?;
        let automaton = &nfa.0.whole.automaton;
        // The nodes from `layer` on are at the current vertex.
        let mut layer = 0;
        self.node_for(automaton.start(), layer)?;
        for index in 0..=length {
            let mut from = layer;
            while from < self.nodes.len() {
                let (own, next) = self.moves_of(from);
                poller.spend(1)?;
                for &(_, to) in &automaton.epsilons[own.epsilons as usize..next.epsilons as usize] {
                    poller.spend(1)?;
                    self.add_arc(from, None, to, layer)?;
                }
                for guard in &automaton.guards[own.guards as usize..next.guards as usize] {
                    poller.spend(1)?;
                    if holds(Site::Vertex { index }, guard.test, poller)? {
                        self.add_arc(from, None, guard.to, layer)?;
                    }
                }
                from += 1;
            }
            if index == length {
                break;
            }
            let sources = layer..self.nodes.len();
            layer = sources.end;
            for from in sources {
                let (own, next) = self.moves_of(from);
                poller.spend(1)?;
                for at in own.transitions..next.transitions {
                    let transition = automaton.transitions[at as usize];
                    poller.spend(1)?;
                    if holds(
                        Site::Edge { index, direction: transition.direction },
                        transition.on.test,
                        poller,
                    )? {
                        self.add_arc(from, Some(at), transition.to, layer)?;
                    }
                }
            }
        }
        if let Some(accepting) = self.find_node(automaton.end(), layer) {
            self.trim(accepting, poller)?;
            self.accepting = Some(accepting);
        }
        Ok(())
    }

    /// Appends the choices at `node` and at the nodes that its ε-moves and guards lead to, each
    /// once. Returns whether the accepting node is among those nodes.
    pub fn choices(&mut self, node: u32, choices: &mut Buf<Choice>, poller: &mut Poller) -> Result<bool> {
        while let Some(visited) = self.visited.pop() {
            self.nodes[visited as usize].is_visited = false;
        }
        self.visit(node)?;
        let mut done = 0;
        while let Some(&node) = self.visited.get(done) {
            done += 1;
            let mut at = self.nodes[node as usize].first_out;
            while let Some(&Arc { to, transition, next, .. }) = self.arcs.get(at as usize) {
                poller.spend(1)?;
                match transition {
                    Some(transition) => choices.push(Choice { transition, to })?,
                    None => self.visit(to)?,
                }
                at = next;
            }
        }
        Ok(self.accepting.is_some_and(|node| self.nodes[node as usize].is_visited))
    }

    fn index_states(&mut self, nfa: &Nfa, poller: &mut Poller) -> Result<()> {
        if self.nfa.as_ref().is_some_and(|known| Shared::ptr_eq(&known.0, &nfa.0)) {
            return Ok(());
        }
        self.nfa = None;
        self.states.clear();
        let automaton = &nfa.0.whole.automaton;
        self.states.reserve(automaton.state_count() as usize + 1)?;
        let mut index = StateIndex::default();
        for state in 0..=automaton.state_count() {
            poller.spend(1)?;
            skip_while(&automaton.transitions, &mut index.transitions, poller, |item| item.from < state)?;
            skip_while(&automaton.epsilons, &mut index.epsilons, poller, |&(from, _)| from < state)?;
            skip_while(&automaton.guards, &mut index.guards, poller, |item| item.from < state)?;
            self.states.push(index)?;
        }
        self.nfa = Some(nfa.clone());
        Ok(())
    }

    /// Where the moves of a node's state start, and where they end.
    fn moves_of(&self, node: usize) -> (StateIndex, StateIndex) {
        let state = self.nodes[node].state as usize;
        (self.states[state], self.states[state + 1])
    }

    fn find_node(&self, state: u32, layer: usize) -> Option<u32> {
        let node = self.states[state as usize].node;
        let is_current = self.nodes.get(node as usize).is_some_and(|found| found.state == state);
        (is_current && node as usize >= layer).then_some(node)
    }

    fn node_for(&mut self, state: u32, layer: usize) -> Result<u32> {
        if let Some(node) = self.find_node(state, layer) {
            return Ok(node);
        }
        let node =
            self.nodes.push_indexed(Node { state, first_in: NONE, first_out: NONE, is_visited: false })?;
        self.states[state as usize].node = node;
        Ok(node)
    }

    fn add_arc(&mut self, from: usize, transition: Option<u32>, state: u32, layer: usize) -> Result<()> {
        let to = self.node_for(state, layer)?;
        let first_in = &mut self.nodes[to as usize].first_in;
        *first_in = self.arcs.push_indexed(Arc { from: from as u32, to, transition, next: *first_in })?;
        Ok(())
    }

    fn visit(&mut self, node: u32) -> Result<()> {
        if !self.nodes[node as usize].is_visited {
            self.visited.push(node)?;
            self.nodes[node as usize].is_visited = true;
        }
        Ok(())
    }

    /// The backward pass. Taking a node's list empties it, so no arc is moved twice.
    fn trim(&mut self, accepting: u32, poller: &mut Poller) -> Result<()> {
        let stack = &mut self.visited;
        stack.push(accepting)?;
        while let Some(node) = stack.pop() {
            let mut at = std::mem::replace(&mut self.nodes[node as usize].first_in, NONE);
            while let Some(arc) = self.arcs.get_mut(at as usize) {
                poller.spend(1)?;
                let next = arc.next;
                arc.next = std::mem::replace(&mut self.nodes[arc.from as usize].first_out, at);
                stack.push(arc.from)?;
                at = next;
            }
        }
        Ok(())
    }
}

fn skip_while<T>(items: &[T], at: &mut u32, poller: &mut Poller, skips: impl Fn(&T) -> bool) -> Result<()> {
    while items.get(*at as usize).is_some_and(&skips) {
        poller.spend(1)?;
        *at += 1;
    }
    Ok(())
}
