//! Pulls a descent out of a dead end that its own prefix has made.
//!
//! When much work has found no path, a *probe* asks how light a walk from the top frame can be if
//! it avoids the prefix's keys. If that is past the bound, the frame is hopeless. So is every frame
//! below a hopeless one, so bisection finds the first, and the descent goes back to it.

use super::descent::Descent;
use super::subsets::SubsetId;
use super::{UNBOUNDED, Weight};
use crate::error::Result;
use crate::plan::{PathMode, Plan};
use crate::search::{Product, Queue};
use crate::support::{Meter, Numbering, Span, try_clone};

/// The least work without a path after which a probe is worth its cost.
const PATIENCE: usize = 512;

pub(super) struct Probe {
    /// The work since the last path or probe, and how much makes the next probe due.
    idle_work: usize,
    patience: usize,
    queue: Queue<SubsetId>,
    visited: Numbering,
}

try_clone!(Probe { idle_work, patience, queue, visited });

impl Probe {
    pub fn new(meter: &Meter) -> Self {
        Self { idle_work: 0, patience: PATIENCE, queue: Queue::new(meter), visited: Numbering::new(meter) }
    }

    /// A walk has no keys, so its prefix never makes a dead end.
    pub fn restart(&mut self, mode: PathMode) {
        (self.idle_work, self.patience) = (0, if mode == PathMode::Walk { usize::MAX } else { PATIENCE });
    }

    #[inline(always)]
    pub fn count(&mut self, work: usize) {
        self.idle_work = self.idle_work.wrapping_add(work);
    }

    #[inline(always)]
    pub fn postpone(&mut self) {
        self.idle_work = 0;
    }

    #[inline(always)]
    pub fn is_due(&self) -> bool {
        self.idle_work > self.patience
    }
}

impl Descent {
    #[inline(never)]
    pub(super) fn leave_dead_end(&mut self, product: &mut Product, plan: &Plan) -> Result<()> {
        // The frames from `hopeless` on are known to be hopeless, and those before `hopeful` are not.
        let (mut hopeful, mut hopeless, mut lightest) = (0, self.stack.len(), UNBOUNDED);
        let mut depth = hopeless - 1;
        self.probe.postpone();
        while hopeful < hopeless {
            match self.lightest_finish(product, plan, depth)? {
                total if total > self.rounds.reach || total == UNBOUNDED => {
                    (hopeless, lightest) = (depth, total)
                }
                _ => hopeful = depth + 1,
            }
            depth = usize::midpoint(hopeful, hopeless);
        }
        // Waiting as long as the probes took keeps them to half of all the work.
        self.probe.patience = PATIENCE.max(std::mem::take(&mut self.probe.idle_work));
        for frame in &mut self.stack[hopeless..] {
            (frame.children, frame.below.turned_down, frame.below.teaches) =
                (Some(Span::default()), lightest, false);
        }
        Ok(())
    }

    /// A lower bound on the paths that go on from the frame at `depth`, exact up to the round's
    /// bound if walks may repeat their own keys. It is an A* search, with the corridor's distances.
    fn lightest_finish(&mut self, product: &mut Product, plan: &Plan, depth: usize) -> Result<Weight> {
        let (subsets, probe, frame) = (&mut self.subsets, &mut self.probe, self.stack[depth]);
        if subsets.get(frame.subset).accepting && frame.weight > self.rounds.bound {
            // A path of a later round ends here, and nothing below it is lighter.
            return Ok(frame.weight);
        }
        let (base, beyond) = (
            frame.weight + Weight::from(subsets.get(frame.subset).rest),
            subsets.horizon().saturating_add(1),
        );
        probe.queue.clear();
        probe.visited.clear();
        let (mut id, mut detour) = (frame.subset, 0);
        loop {
            let (children, rest) = (subsets.children_of(product, plan, id)?, subsets.get(id).rest);
            for child in &subsets.children[children.range()] {
                product.poller.spend(1)?;
                if self.holders.get(child.key.0 as usize).is_none_or(|&holder| holder as usize > depth) {
                    let extra =
                        (Weight::from(child.weight) + Weight::from(child.rest)).saturating_sub(rest.into());
                    probe.queue.push(
                        u64::try_from(extra + Weight::from(detour)).unwrap_or(u64::MAX),
                        child.subset,
                    )?;
                }
            }
            probe.count(1 + children.range().len());
            loop {
                let Some(least) = probe.queue.least(&mut product.poller)? else { return Ok(beyond) };
                (id, detour) = (probe.queue.pop().expect("the queue has an item"), least);
                if probe.visited.number(id.0.into())?.1 {
                    break;
                }
            }
            let total = base + Weight::from(detour);
            if total > self.rounds.reach || subsets.get(id).accepting {
                return Ok(total.min(beyond));
            }
        }
    }
}
