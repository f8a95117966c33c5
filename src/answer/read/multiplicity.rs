//! Counts the runs that accept one walk, by following it through the answer graph. Every run of an
//! optimal walk is optimal, so they are all there, and those who do not ask pay nothing.

use super::cursor::Cursor;
use crate::answer::dag::{AnswerGraph, NodeId, NodeSet};
use crate::error::Result;
use crate::graph::Direction;
use crate::support::{Buf, Meter};

/// In how many ways a walk matches: the number of sequences of labelled transitions that accept it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Multiplicity {
    /// This many.
    Exact(u64),
    /// More than fit in 64 bits.
    Saturated,
}

impl Multiplicity {
    pub(crate) fn clamped(self) -> u64 {
        match self {
            Self::Exact(runs) => runs,
            Self::Saturated => u64::MAX,
        }
    }
}

pub(crate) struct RunCounter {
    /// The nodes reached by the edges so far, and in how many ways.
    reached: Buf<(NodeId, u128)>,
    next: NodeSet,
    next_runs: Buf<u128>,
    closure: NodeSet,
}

impl RunCounter {
    pub fn new(meter: &Meter) -> Self {
        Self {
            reached: Buf::new(meter),
            next: NodeSet::new(meter),
            next_runs: Buf::new(meter),
            closure: NodeSet::new(meter),
        }
    }

    /// ε-moves tell no runs apart, so each node's closure is taken as a set, on its own.
    pub fn count(
        &mut self,
        graph: &AnswerGraph,
        cursor: &Cursor,
        heading: Direction,
    ) -> Result<Multiplicity> {
        self.reached.assign(&[(cursor.root(), 1)])?;
        for edge in from_root(cursor.walk(), heading) {
            self.follow(graph, edge)?;
        }
        let mut total = 0_u128;
        for &(id, runs) in self.reached.iter() {
            self.closure.reset_to(graph, id)?;
            if self.closure.close(graph)? {
                total = total.saturating_add(runs);
            }
        }
        Ok(total.try_into().map_or(Multiplicity::Saturated, Multiplicity::Exact))
    }

    fn follow(&mut self, graph: &AnswerGraph, edge: u64) -> Result<()> {
        self.next.clear();
        self.next_runs.clear();
        for &(id, runs) in self.reached.iter() {
            self.closure.reset_to(graph, id)?;
            self.closure.close(graph)?;
            for &member in self.closure.members() {
                let later = &graph.arcs[graph.arcs_from(graph.node(member).arcs(), edge).range()];
                for arc in later.iter().take_while(|arc| arc.edge == edge) {
                    let at = self.next.insert(graph, arc.tail)?;
                    self.next_runs.lengthen(at + 1, 0)?;
                    self.next_runs[at] =
                        self.next_runs[at].saturating_add(runs.saturating_mul(arc.over.transitions().into()));
                }
            }
        }
        self.reached.clear();
        self.reached.extend(self.next.members().iter().copied().zip(self.next_runs.iter().copied()))
    }
}

/// A walk's edges in the order that the answer graph reads them.
pub(crate) fn from_root(walk: &[u64], heading: Direction) -> impl Iterator<Item = u64> {
    (0..walk.len()).map(move |depth| walk[heading.orient(walk.len() - 1 - depth, depth).0])
}
