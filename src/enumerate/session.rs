//! One unit of work: its pairs, and what it takes to open any of them for reading.

use super::finder::{Finder, Found};
use super::least::LegalPairs;
use crate::answer::dag::{AcyclicCheck, AnswerGraph, Determiniser, Extents, NodeId, Root};
use crate::answer::paths::{Descent, Job};
use crate::error::Result;
use crate::plan::{Distances, EndPoints, Metric, Order, Plan, Reader};
use crate::search::{End, Product};
use crate::support::{Meter, TryClone, binary_search, try_box};

/// How a pair's paths are read.
#[derive(Clone, Copy)]
pub(super) enum Opened {
    Graph(Root),
    Descent,
}

/// After a failure it is of no further use.
pub(super) struct Session {
    pub finder: Finder,
    legal: LegalPairs,
    acyclic: AcyclicCheck,
    extents: Extents,
    determiniser: Determiniser,
    /// Made when it is first needed.
    descent: Option<Box<Descent>>,
    /// How many walks of a pair may be read.
    limit: u64,
    /// The candidate that was opened last.
    opened: Option<(usize, Opened)>,
}

impl TryClone for Session {
    fn try_clone(&self) -> Result<Self> {
        Ok(Self {
            finder: self.finder.try_clone()?,
            legal: self.legal.try_clone()?,
            acyclic: self.acyclic.try_clone()?,
            extents: self.extents.try_clone()?,
            determiniser: self.determiniser.try_clone()?,
            descent: self
                .descent
                .as_ref()
                .map(|descent| try_box(|| Descent::try_clone(descent)))
                .transpose()?,
            ..*self
        })
    }
}

impl Session {
    pub fn new(meter: &Meter) -> Self {
        Self {
            finder: Finder::new(meter),
            legal: LegalPairs::new(meter),
            acyclic: AcyclicCheck::new(meter),
            extents: Extents::new(meter),
            determiniser: Determiniser::new(meter),
            descent: None,
            limit: 0,
            opened: None,
        }
    }

    /// Starts on a unit, with an empty `graph`.
    #[inline]
    pub fn start(&mut self, plan: &Plan, graph: &mut AnswerGraph, unit: usize, limit: u64) -> Result<()> {
        (self.limit, self.opened) = (limit, None);
        self.legal.clear();
        self.extents.clear();
        self.determiniser.clear();
        if let Some(descent) = &mut self.descent {
            descent.forget();
        }
        self.finder.start(plan, graph, unit, limit)
    }

    /// How many pairs it has so far.
    #[inline]
    pub fn len(&self, plan: &Plan) -> usize {
        if plan.distances == Distances::Exact { self.finder.found.len() } else { self.legal.found.len() }
    }

    #[inline]
    pub fn get(&self, plan: &Plan, index: usize) -> Option<Found> {
        if plan.distances == Distances::Exact {
            return self.finder.get(plan, index);
        }
        let (candidate, distance) = self.legal.found.get(index)?;
        Some(Found { distance, ..self.finder.get(plan, candidate as usize)? })
    }

    #[inline]
    fn get_candidate(&self, plan: &Plan, candidate: usize) -> Found {
        self.finder.get(plan, candidate).expect("the candidate has been found")
    }

    #[inline]
    pub fn is_done(&self, plan: &Plan) -> bool {
        if plan.distances == Distances::Exact { self.finder.is_done } else { self.legal.is_done }
    }

    /// The ids of a pair's origin and goal.
    #[inline]
    pub fn ends(&self, plan: &Plan, found: Found) -> (u64, u64) {
        match &plan.ends {
            EndPoints::Sets { origins, .. } => (origins[self.finder.unit], found.id),
            EndPoints::List { sources, targets, .. } => {
                (sources[found.id as usize], targets[found.id as usize])
            }
        }
    }

    /// Where the pair with this goal is, if the search's distances can tell without a scan.
    pub fn look_up(&self, plan: &Plan, goal: u64) -> Option<usize> {
        let near = self.finder.search.side(End::Near);
        let vertex = self.finder.product.find_vertex(plan, goal).filter(|_| plan.order == Order::Sorted)?;
        let distance = near.distance(vertex, plan.program().seeds[plan.heading.opposite() as usize])?;
        let key = |index| self.get(plan, index).map(|found| (found.distance, found.id));
        binary_search(self.len(plan), Some((distance, goal)), key)
            .filter(|_| matches!(plan.ends, EndPoints::Sets { .. }))
    }

    /// Works towards one more pair.
    #[inline]
    pub fn extend(&mut self, plan: &Plan, graph: &mut AnswerGraph) -> Result<()> {
        if plan.distances == Distances::Exact {
            self.finder.extend(plan, graph)
        } else {
            self.check_candidates(plan, graph)
        }
    }

    fn check_candidates(&mut self, plan: &Plan, graph: &mut AnswerGraph) -> Result<()> {
        let keeps_order = matches!(plan.ends, EndPoints::Sets { .. }) && plan.order == Order::Sorted;
        let is_unrelated = plan.distances == Distances::Unrelated;
        loop {
            let index = self.legal.checked;
            let candidate = self.finder.get(plan, index);
            if candidate.is_none() && !self.finder.is_done {
                return self.finder.extend(plan, graph);
            }
            self.finder.product.poller.spend(1)?;
            if (candidate.is_none() || !is_unrelated) && self.legal.release_before(candidate)? {
                return Ok(());
            }
            let Some(candidate) = candidate else {
                self.legal.is_done = true;
                return Ok(());
            };
            self.legal.checked += 1;
            let (origin, goal) = self.ends(plan, candidate);
            if plan.distances == Distances::ExactIfApart && origin != goal {
                self.legal.add(candidate, index)?;
                // The next may be one that takes a descent, so that waits until it is asked for.
                if self.finder.get(plan, index + 1).is_none_or(|next| self.ends(plan, next).1 == origin) {
                    return Ok(());
                }
                continue;
            }
            match self.least_distance(plan, graph, index)?.map(|distance| Found { distance, ..candidate }) {
                Some(found) if keeps_order && (is_unrelated || found.distance > candidate.distance) => {
                    self.legal.postpone(found, index)?
                }
                Some(found) => return self.legal.add(found, index),
                None => {}
            }
        }
    }

    /// A candidate's least distance under the mode, if it has a legal path.
    fn least_distance(
        &mut self,
        plan: &Plan,
        graph: &mut AnswerGraph,
        candidate: usize,
    ) -> Result<Option<u64>> {
        if self.limit > 0 && matches!(self.open_candidate(plan, graph, candidate)?, Opened::Graph(_)) {
            return Ok(Some(self.get_candidate(plan, candidate).distance));
        }
        let (job, least) = self.job(plan, candidate, false)?;
        let (descent, product) = self.descent(plan)?;
        Ok(descent.go_to(product, plan, job, least, 0)?.then(|| descent.distance()))
    }

    #[inline]
    fn candidate(&self, plan: &Plan, index: usize) -> usize {
        if plan.distances == Distances::Exact { index } else { self.legal.found.items[index] as usize }
    }

    /// How the pair at `index` is read, if it is the one that was opened last.
    #[inline]
    pub fn opened(&self, plan: &Plan, index: usize) -> Option<Opened> {
        self.opened
            .filter(|&(candidate, _)| candidate == self.candidate(plan, index))
            .map(|(_, opened)| opened)
    }

    /// Gets the paths of a pair that has been found ready for reading.
    #[inline]
    pub fn open(&mut self, plan: &Plan, graph: &mut AnswerGraph, index: usize) -> Result<Opened> {
        self.open_candidate(plan, graph, self.candidate(plan, index))
    }

    fn open_candidate(&mut self, plan: &Plan, graph: &mut AnswerGraph, candidate: usize) -> Result<Opened> {
        let opened = match self.readable_root(plan, graph, candidate)? {
            Some(node) => {
                let (distance, poller) = (
                    self.finder.found.get(candidate).map_or(0, |found| found.1),
                    &mut self.finder.product.poller,
                );
                let longest = match plan.metric {
                    Metric::Cost => self.extents.longest(graph, node, poller)?,
                    Metric::Length => distance as usize,
                };
                // Determinising pays only if the cursor will move.
                let is_deterministic = self.limit > 1 && self.determiniser.run(graph, node, poller)?;
                Opened::Graph(Root { node, longest, is_deterministic })
            }
            None => Opened::Descent,
        };
        self.opened = Some((candidate, opened));
        Ok(opened)
    }

    /// The root of a candidate's optimal walks, if they are the paths that the plan asks for.
    #[inline]
    fn readable_root(
        &mut self,
        plan: &Plan,
        graph: &mut AnswerGraph,
        candidate: usize,
    ) -> Result<Option<NodeId>> {
        match plan.reader {
            Reader::AnswerGraph => return self.finder.root(plan, graph, candidate).map(Some),
            Reader::AnswerGraphIfAcyclic if !self.finder.has_free_edges() => {}
            _ => return Ok(None),
        }
        let (root, (origin, goal)) =
            (self.finder.root(plan, graph, candidate)?, self.ends(plan, self.get_candidate(plan, candidate)));
        let Finder { trim, product, .. } = &mut self.finder;
        let is_known = plan.distances == Distances::ExactIfApart && origin != goal;
        Ok((is_known || self.acyclic.holds(graph, &trim.distances, root, &mut product.poller)?)
            .then_some(root))
    }

    /// What a descent reads for a candidate, and a lower bound on its distance. Unless it `wants_all`
    /// the paths, it is after the lightest.
    fn job(&mut self, plan: &Plan, candidate: usize, wants_all: bool) -> Result<(Job, u64)> {
        let is_interleaved = wants_all && plan.reader == Reader::Interleaved;
        let found = self.get_candidate(plan, candidate);
        let ((origin, goal), product) = (self.ends(plan, found), &mut self.finder.product);
        let job = Job {
            origin: product.vertex(plan, origin)?,
            goal: Some(product.vertex(plan, goal)?).filter(|_| !is_interleaved),
            in_one_round: wants_all && plan.reads_in_one_round(),
        };
        Ok((job, if plan.distances == Distances::Unrelated || is_interleaved { 0 } else { found.distance }))
    }

    /// The descent, the product that it reads, and its job for the pair at `index`.
    pub fn descend(&mut self, plan: &Plan, index: usize) -> Result<Descending<'_>> {
        let (job, least) = self.job(plan, self.candidate(plan, index), true)?;
        let (descent, product) = self.descent(plan)?;
        Ok(Descending { descent, product, job, least })
    }

    fn descent(&mut self, plan: &Plan) -> Result<(&mut Descent, &mut Product)> {
        let descent = match &mut self.descent {
            Some(descent) => descent,
            vacant => vacant.insert(try_box(|| Descent::new(&plan.meter))?),
        };
        Ok((descent, &mut self.finder.product))
    }
}

/// A descent, about to read one pair or, if pairs interleave, one origin.
pub(super) struct Descending<'a> {
    pub descent: &'a mut Descent,
    pub product: &'a mut Product,
    pub job: Job,
    least: u64,
}

impl Descending<'_> {
    /// Goes to the path with this `number`, counted from 0, and says whether there is one.
    #[inline]
    pub fn go_to(&mut self, plan: &Plan, number: u64) -> Result<bool> {
        self.descent.go_to(self.product, plan, self.job, self.least, number)
    }
}
