//! A search drops the nodes whose cost does not fit in 64 bits. That is an error only if a wanted
//! pair was lost with them, which a second search finds out by ignoring the costs.

use super::product::Product;
use super::{End, Search, Task, Wanted};
use crate::error::Result;
use crate::plan::{EndPoints, Metric, Plan};
use crate::support::{Buf, try_box};

impl Search {
    #[inline]
    pub fn has_overflowed(&self) -> bool {
        self.side(End::Near).has_overflowed || self.side(End::Far).has_overflowed
    }

    fn by_length(&self, product: &mut Product, plan: &Plan, ends: &[End]) -> Result<Box<Self>> {
        let mut search = try_box(|| Ok(Self::new(&plan.meter)))?;
        search.configure(Metric::Length, Wanted::Distances, false);
        ends.iter().try_for_each(|&end| search.start(product, plan, end, self.side(end).root))?;
        Ok(search)
    }

    /// Whether any walk joins the two roots, at whatever cost.
    #[cold]
    pub fn roots_are_joined(&self, product: &mut Product, plan: &Plan) -> Result<bool> {
        Ok(self.by_length(product, plan, &[End::Near, End::Far])?.meet(product, plan, [1; 2])?.is_some())
    }

    /// The id of a goal that some walk reaches, but that the finished near side has not reached.
    #[cold]
    pub fn unreached_goal(&self, product: &mut Product, plan: &Plan) -> Result<Option<u64>> {
        let EndPoints::Sets { goals, .. } = &plan.ends else { return Ok(None) };
        let last = plan.program().seeds[plan.heading.opposite() as usize];
        let (mut level, mut lost) = (Buf::new(&plan.meter), None);
        let mut finds_none = |search: &mut Self, product: &mut Product| {
            level.clear();
            search.append_new_goals(product, plan, &mut level)?;
            product.poller.spend(level.len())?;
            let unreached = level.iter().filter(|&&vertex| self.side(End::Near).reached(vertex, last) == 0);
            let ids = unreached.map(|&vertex| product.vertex_id(plan, vertex));
            lost = ids.filter(|id| goals.as_ref().is_none_or(|goals| goals.binary_search(id).is_ok())).min();
            Ok(lost.is_none())
        };
        self.by_length(product, plan, &[End::Near])?.drive_while(
            product,
            plan,
            Task::Reach(u64::MAX),
            &mut finds_none,
        )?;
        Ok(lost)
    }
}
