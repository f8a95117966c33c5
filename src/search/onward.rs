//! Lists the edges that leave a node, each once, for a descent that keeps nothing else.

use super::alphabet::Step;
use super::product::Product;
use super::visitor::{Neighbour, Stretch, Visitor};
use crate::error::Result;
use crate::graph::Vertex;
use crate::plan::Plan;
use crate::query::States;
use crate::support::{Buf, sort_by_key};

/// An edge, and the states of a one-block program that it leads to.
#[derive(Clone, Copy)]
pub(crate) struct Hop {
    pub edge: u64,
    pub vertex: Vertex,
    pub mask: u32,
}

struct List<'a> {
    hops: &'a mut Buf<Hop>,
    /// The states that are worth reaching.
    wanted: u32,
}

impl Visitor for List<'_> {
    fn wants(&self, _: Vertex, next: u32) -> bool {
        next & self.wanted != 0
    }

    #[inline(always)]
    fn visit<N: Neighbour>(
        &mut self,
        stretch: &Stretch<'_>,
        neighbours: &[N],
        mut step_of: impl FnMut(usize) -> Result<Step>,
    ) -> Result<()> {
        for (index, neighbour) in neighbours.iter().enumerate() {
            let mask = step_of(index)?.next & self.wanted;
            if mask != 0 {
                self.hops.push(Hop { edge: stretch.edge_id(index), vertex: neighbour.vertex(), mask })?;
            }
        }
        Ok(())
    }
}

impl Product {
    /// Whether [`Self::append_hops`] can serve this plan. An undirected edge would come twice if
    /// the query read both rows of a vertex.
    pub fn has_hops(&self, plan: &Plan) -> bool {
        let program = plan.program();
        let is_once =
            self.stored(plan).is_some_and(|stored| program.takes != [true; 2] || !stored.has_undirected());
        is_once && program.blocks.len() == 1 && !program.has_epsilons()
    }

    /// Appends the edges that lead from `from` to any of the `wanted` states.
    #[inline]
    pub fn append_hops(&mut self, plan: &Plan, from: Hop, wanted: u32, hops: &mut Buf<Hop>) -> Result<()> {
        let start = hops.len();
        self.scan(plan, plan.heading, |scan| {
            scan.read(from.vertex, States { block: 0, mask: from.mask }, &mut List { hops, wanted })
        })?;
        if plan.program().takes == [true; 2] && hops[start..].iter().any(|hop| hop.vertex == from.vertex) {
            // A loop is in both rows.
            sort_by_key(&mut hops[start..], |hop| hop.edge, &mut self.poller)?;
            let mut kept = start + 1;
            for at in start + 1..hops.len() {
                if hops[at].edge == hops[kept - 1].edge {
                    hops[kept - 1].mask |= hops[at].mask;
                } else {
                    hops[kept] = hops[at];
                    kept += 1;
                }
            }
            hops.truncate(kept);
        }
        Ok(())
    }
}
