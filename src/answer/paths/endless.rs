//! Walks may go round a cycle for ever. These checks keep a reader from following them.

use super::descent::Descent;
use super::rounds::Job;
use super::subsets::{Route, SubsetId};
use super::{UNBOUNDED, Weight};
use crate::error::{Error, Result};
use crate::graph::{Direction, Vertex};
use crate::plan::{PathMode, Plan};
use crate::search::Product;
use crate::support::{Buf, Interner, Span};

impl Descent {
    /// Fails with [`Error::Infinite`] if the job has endlessly many walks.
    pub fn refuse_endless(&mut self, product: &mut Product, plan: &Plan, job: Job) -> Result<()> {
        self.start(product, plan, job, 0)?;
        self.subsets.corridor.widen(product, plan, UNBOUNDED)?;
        let root = self.restart_subsets(product, plan)?;
        root.map_or(Ok(()), |root| self.refuse_cycle(product, plan, root, None))
    }

    /// Fails if there is a cycle below `root`. With a `bound`, only a cycle of cost zero on a walk
    /// within it counts. It is a depth-first search over each subset and weight so far.
    pub(super) fn refuse_cycle(
        &mut self,
        product: &mut Product,
        plan: &Plan,
        root: SubsetId,
        bound: Option<Weight>,
    ) -> Result<()> {
        let meter = product.poller.meter();
        let (mut visits, mut is_open) = (Interner::<u64>::new(meter), Buf::new(meter));
        let mut stack: Buf<(u32, u64, Span)> = Buf::new(meter);
        let mut next = Some((root, 0, 0));
        loop {
            if let Some((subset, weight, edge)) = next.take() {
                let visit = visits.intern(&[subset.0.into(), weight])?;
                match is_open.get(visit as usize) {
                    Some(true) => return Err(Error::Infinite { edge, costs_nothing: bound.is_some() }),
                    Some(false) => {}
                    None => {
                        is_open.push(true)?;
                        stack.push((visit, weight, self.subsets.children_of(product, plan, subset)?))?;
                    }
                }
            }
            product.poller.spend(4)?;
            let Some((visit, weight, children)) = stack.last_mut() else { return Ok(()) };
            if children.is_empty() {
                is_open[*visit as usize] = false;
                stack.pop();
                continue;
            }
            let child = self.subsets.children[children.start as usize];
            children.start += 1;
            next = match bound {
                None => Some((child.subset, 0, child.edge)),
                Some(bound) => (weight.checked_add(child.weight))
                    .filter(|&weight| Weight::from(weight) + Weight::from(child.rest) <= bound)
                    .map(|weight| (child.subset, weight, child.edge)),
            };
        }
    }

    /// The length or cost of the walk over `edges` between these ends, if it matches the query.
    pub fn weigh(
        &mut self,
        product: &mut Product,
        plan: &Plan,
        (source, target): (Vertex, Vertex),
        edges: &[u64],
    ) -> Result<Option<u64>> {
        let heading =
            if plan.can_head[Direction::Forward as usize] { Direction::Forward } else { Direction::Backward };
        let (root, end) = heading.orient(source, target);
        self.forget();
        self.subsets.route = Route { root, end: Some(end), heading, is_guided: false, mode: PathMode::Walk };
        let (Some(mut subset), mut weight) = (self.restart_subsets(product, plan)?, Some(0_u64)) else {
            return Ok(None);
        };
        for depth in 0..edges.len() {
            let edge = edges[heading.orient(depth, edges.len() - 1 - depth).0];
            let children = self.subsets.children_of(product, plan, subset)?;
            let children = &self.subsets.children[children.range()];
            let Ok(at) = children.binary_search_by_key(&edge, |child| child.edge) else { return Ok(None) };
            (subset, weight) =
                (children[at].subset, weight.and_then(|weight| weight.checked_add(children[at].weight)));
        }
        Ok(weight.filter(|_| self.subsets.get(subset).accepting))
    }
}
