//! Works out the children of sets of nodes ahead of time, so that a cursor's usual step is an
//! increment. The subset construction can blow up, so it gets only work in proportion to the
//! trimmed graph; where that runs out, cursors merge queues as they go.

use std::num::NonZeroU32;

use super::graph::{AnswerGraph, Arc, Deterministic, NodeId};
use super::merge::NodeSet;
use crate::error::Result;
use crate::limits;
use crate::search::Over;
use crate::support::{Buf, Meter, Poller, Span, try_clone};

const WORK_PER_RECORD: usize = 8;
const FIRST_CREDIT: usize = 4096;

pub(crate) struct Determiniser {
    visited: Buf<bool>,
    credit: usize,
    /// The size of the graph when credit was last given for it.
    credited: usize,
    /// The nodes of one run, in the order visited.
    reached: Buf<NodeId>,
    /// Whether all that is visited is deterministic, and walks end only at nodes with no children.
    is_deterministic: bool,
}

try_clone!(Determiniser { visited, credit, credited, reached, is_deterministic });

impl Determiniser {
    pub fn new(meter: &Meter) -> Self {
        Self {
            visited: Buf::new(meter),
            credit: FIRST_CREDIT,
            credited: 0,
            reached: Buf::new(meter),
            is_deterministic: true,
        }
    }

    /// Call this when the graph is cleared.
    #[inline]
    pub fn clear(&mut self) {
        self.visited.clear();
        (self.credit, self.credited, self.is_deterministic) = (FIRST_CREDIT, 0, true);
    }

    /// Says whether a cursor below `root` can move without merging.
    #[inline]
    pub fn run(&mut self, graph: &mut AnswerGraph, root: NodeId, poller: &mut Poller) -> Result<bool> {
        if graph.is_deterministic { Ok(true) } else { self.visit_all(graph, root, poller) }
    }

    #[inline(never)]
    fn visit_all(&mut self, graph: &mut AnswerGraph, root: NodeId, poller: &mut Poller) -> Result<bool> {
        let size = |graph: &AnswerGraph| graph.nodes.len() + graph.arcs.len();
        self.credit += WORK_PER_RECORD * (size(graph) - self.credited);
        let mut subsets = None;
        self.visited.lengthen(graph.nodes.len(), false)?;
        self.reached.clear();
        self.visit(root)?;
        let mut next = 0;
        while let Some(&id) = self.reached.get(next) {
            if graph.node(id).deterministic().is_none() && self.credit > 0 {
                let subsets = subsets.get_or_insert_with(|| Subsets::new(poller.meter()));
                if let Some(form) = subsets.determinise(graph, id, &mut self.credit)? {
                    graph.nodes[id.index()].set_deterministic(form);
                }
            }
            let form = graph.node(id).deterministic();
            self.is_deterministic &= form.is_some_and(|form| form.accepting == form.children.is_empty());
            for arc in &graph.arcs[graph.children(id).range()] {
                poller.spend(1)?;
                self.visit(arc.tail)?;
            }
            next += 1;
        }
        for &id in self.reached.iter() {
            for at in graph.children(id).range() {
                poller.spend(1)?;
                graph.arcs[at].onward = graph.children(graph.arcs[at].tail);
            }
        }
        self.credited = size(graph);
        Ok(self.is_deterministic)
    }

    fn visit(&mut self, id: NodeId) -> Result<()> {
        self.visited.lengthen(id.index() + 1, false)?;
        if std::mem::replace(&mut self.visited[id.index()], true) { Ok(()) } else { self.reached.push(id) }
    }
}

struct Subsets {
    set: NodeSet,
    queues: Buf<Span>,
    children: Buf<Arc>,
}

impl Subsets {
    fn new(meter: &Meter) -> Self {
        Self { set: NodeSet::new(meter), queues: Buf::new(meter), children: Buf::new(meter) }
    }

    fn determinise(
        &mut self,
        graph: &mut AnswerGraph,
        id: NodeId,
        credit: &mut usize,
    ) -> Result<Option<Deterministic>> {
        self.queues.clear();
        self.children.clear();
        self.set.reset_to(graph, id)?;
        let accepting = self.set.open(graph, &mut self.queues)?;
        *credit = credit.saturating_sub(self.set.members().len());
        while !self.queues.is_empty() {
            if *credit == 0 {
                return Ok(None);
            }
            let edge = self.set.take(graph, &mut self.queues, 0)?;
            *credit = credit.saturating_sub(self.queues.len() + self.set.members().len());
            let tail = graph.union(self.set.sorted()?)?;
            self.children.push(Arc::new(edge, tail, Over::Edge(NonZeroU32::MIN)))?;
        }
        let start = graph.arcs.len();
        limits::RECORDS.check(start + self.children.len())?;
        graph.arcs.extend_from_slice(&self.children)?;
        Ok(Some(Deterministic { children: Span::new(start, graph.arcs.len()), accepting }))
    }
}
