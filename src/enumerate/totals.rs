//! Readers of the whole answer: how many walks it has, how long they are, and which edges they use.

use super::enumerator::{CALL_WORK, Enumerator, refuse_mixing};
use super::pairs::{PairId, Pairs};
use super::session::{Descending, Opened, Session};
use super::walks::Walks;
use crate::answer::dag::{AnswerGraph, NodeId};
use crate::answer::paths::Descent;
use crate::answer::read::natural;
use crate::error::{Cause, Error, Result};
use crate::plan::{Metric, Plan};
use crate::support::{BitSet, Buf, Charge, Numbering, Poller, sort_by_key};

/// Kept, so that a caller who first asks for the size does not pay twice.
#[derive(Default)]
pub(super) struct Totals {
    decimal: Option<Buf<u8>>,
    edges: Option<Buf<u64>>,
}

impl Walks {
    /// The number of walks from the start, over all pairs, without enumerating them. It does not
    /// move the enumerator. Past 64 bits it is [`Error::Overflow`]; see [`Self::count_decimal`].
    /// If the walks never end, it is [`Error::Infinite`].
    ///
    /// It is linear in the answer graph if the automaton is deterministic when a walk is read from
    /// its end (from its start, if mirrored). Otherwise it may be exponential, so it fails with
    /// [`Error::Limit`] past 512 MiB, or at the memory budget. Under a limit on walks for each pair
    /// it costs at most what reading them would. With several searches, it runs each again. A
    /// descent visits each path.
    pub fn count(&mut self) -> Result<u64> {
        let (plan, mut total) = (&*self.plan, 0);
        self.state.for_each_pair(plan, |state, id| state.add_to_count(plan, id, &mut total))?;
        Ok(total)
    }

    /// [`Self::count`] for [`Self::pair`] alone. It is 0 if there is no pair.
    pub fn count_pair(&mut self) -> Result<u64> {
        let (state, plan, mut total) = (&mut *self.state, &*self.plan, 0);
        plan.poll(CALL_WORK)?;
        refuse_mixing(plan, true)?;
        state.position.pair.map_or(Ok(()), |located| state.add_to_count(plan, located.id, &mut total))?;
        Ok(total)
    }

    /// [`Self::count`] in decimal digits, at any size. Time and memory grow with that size too.
    pub fn count_decimal(&mut self) -> Result<&str> {
        let (state, plan) = (&mut *self.state, &*self.plan);
        plan.poll(CALL_WORK)?;
        if state.totals.decimal.is_none() {
            let mut total = Buf::new(&plan.meter);
            state.for_each_pair(plan, |state, id| state.add_to_big_count(plan, id, &mut total))?;
            state.totals.decimal = Some(natural::to_decimal(total, &mut Poller::new(&plan.meter))?);
        }
        Ok(str::from_utf8(state.totals.decimal.as_deref().unwrap_or_default()).expect("digits are ASCII"))
    }

    /// A number of edges that holds each walk that [`Self::pair`] will give, for sizing a buffer.
    /// For shortest walks it is the distance. It is 0 if there is no pair. With further groups, or
    /// cheapest paths that take a descent, it visits each of the pair's paths.
    pub fn edge_capacity(&mut self) -> Result<usize> {
        let (state, plan) = (&mut *self.state, &*self.plan);
        let Some(located) = state.position.pair else { return Ok(0) };
        if plan.metric == Metric::Length && plan.groups == 1 {
            return Ok(located.pair.distance as usize);
        }
        let (limit, mut longest) = (state.pairs.limit, 0);
        match (limit > 0).then(|| state.pairs.open(plan, located.id)).transpose()? {
            None => {}
            Some(Opened::Graph(root)) => longest = root.longest,
            Some(Opened::Descent) => state.pairs.descend(plan, located.id, |descending| {
                for_each_path(descending, plan, |descent, number| {
                    longest = longest.max(descent.path().0.len());
                    Ok(number + 1 < limit && (longest as u64) < plan.max_length)
                })
            })?,
        }
        Ok(longest)
    }

    /// The ids, in rising order, of the edges on any path of the groups that are read, whatever the
    /// limit on walks for each pair leaves out of those groups. It does not move the enumerator,
    /// and is linear in the answer graph. A descent visits each path.
    pub fn edge_set(&mut self) -> Result<&[u64]> {
        let (state, plan) = (&mut *self.state, &*self.plan);
        plan.poll(CALL_WORK)?;
        if state.totals.edges.is_none() {
            state.totals.edges = Some(match plan.walks_per_pair {
                None => collect_edges(plan, &mut state.pairs)?,
                // A limit prunes the answer graph, so this takes a search of its own.
                Some(_) => {
                    let _second_session = Charge::new(&plan.meter, size_of::<Session>())?;
                    collect_edges(plan, &mut Pairs::new(&plan.meter, u64::MAX))?
                }
            });
        }
        Ok(state.totals.edges.as_deref().unwrap_or_default())
    }
}

impl Enumerator {
    fn for_each_pair(
        &mut self,
        plan: &Plan,
        mut visit: impl FnMut(&mut Self, PairId) -> Result<()>,
    ) -> Result<()> {
        plan.poll(CALL_WORK)?;
        let mut id = PairId::default();
        while self.pairs.limit > 0
            && let Some(located) = self.pairs.first_from(plan, id)?
        {
            visit(self, located.id)?;
            id = located.id.after_walks(plan);
        }
        Ok(())
    }

    fn add_to_count(&mut self, plan: &Plan, id: PairId, total: &mut u64) -> Result<()> {
        if plan.may_be_endless() {
            self.pairs.descend(plan, id, |descending| refuse_endless(descending, plan))?;
        }
        let limit = plan.walks_per_pair.map_or(u128::MAX, u128::from);
        let passed = self.count_pair(plan, id, limit.min(u128::from(u64::MAX - *total) + 1))?;
        let overflow =
            Error::Overflow(Cause::new("the number of walks overflows 64 bits; ask for it in decimal", []));
        *total = (u128::from(*total) + passed).try_into().map_err(|_| overflow)?;
        Ok(())
    }

    fn add_to_big_count(&mut self, plan: &Plan, id: PairId, total: &mut Buf<u64>) -> Result<()> {
        if plan.walks_per_pair.is_none()
            && let Opened::Graph(root) = self.pairs.open(plan, id)?
        {
            let (first, cursor) = (self.spare.start(root)?, &mut self.spare);
            return self.pairs.count(plan, id, |counter, graph| {
                natural::add(total, 0, counter.pass(graph, cursor, first, None)?.unwrap_or_default())
            });
        }
        let mut count = 0;
        self.add_to_count(plan, id, &mut count)?;
        natural::add(total, 0, &[count])
    }
}

fn refuse_endless(descending: &mut Descending<'_>, plan: &Plan) -> Result<()> {
    descending.descent.refuse_endless(descending.product, plan, descending.job)
}

/// Calls `visit` with each path of a descent and its number, for as long as it returns true.
fn for_each_path(
    descending: &mut Descending<'_>,
    plan: &Plan,
    mut visit: impl FnMut(&mut Descent, u64) -> Result<bool>,
) -> Result<()> {
    if plan.may_be_endless() {
        refuse_endless(descending, plan)?;
    }
    let mut number = 0;
    while descending.go_to(plan, number)? && visit(descending.descent, number)? {
        number += 1;
    }
    Ok(())
}

fn collect_edges(plan: &Plan, pairs: &mut Pairs) -> Result<Buf<u64>> {
    let (mut edges, mut poller) = (Numbering::new(&plan.meter), Poller::new(&plan.meter));
    let (mut next, mut visited) = (PairId::default(), BitSet::new(&plan.meter));
    while let Some(located) = pairs.first_from(plan, next)? {
        let id = located.id;
        if id.index == 0 {
            visited = BitSet::new(&plan.meter);
        }
        match pairs.open(plan, id)? {
            Opened::Graph(root) => {
                add_edges_below(pairs.graph_of(id), root.node, &mut visited, &mut edges, &mut poller)?
            }
            Opened::Descent => pairs.descend(plan, id, |descending| {
                add_edges_of_paths(descending, plan, &mut edges, &mut poller)
            })?,
        }
        next = id.after_walks(plan);
    }
    let mut sorted = Buf::new(&plan.meter);
    sorted.assign(edges.keys())?;
    sort_by_key(&mut sorted, |&edge| edge, &mut poller)?;
    Ok(sorted)
}

/// The pairs of one unit share `visited`, so each node is read once for them all.
fn add_edges_below(
    graph: &AnswerGraph,
    root: NodeId,
    visited: &mut BitSet,
    edges: &mut Numbering,
    poller: &mut Poller,
) -> Result<()> {
    let mut stack = Buf::new(poller.meter());
    visited.cover(graph.nodes.len())?;
    stack.push(root)?;
    while let Some(id) = stack.pop() {
        if visited.contains(id.index()) {
            continue;
        }
        visited.insert(id.index());
        for arc in &graph.arcs[graph.node(id).all_arcs().range()] {
            poller.spend(1)?;
            if arc.over.is_edge() {
                edges.number(arc.edge)?;
            }
            stack.push(arc.tail)?;
        }
    }
    Ok(())
}

fn add_edges_of_paths(
    descending: &mut Descending<'_>,
    plan: &Plan,
    edges: &mut Numbering,
    poller: &mut Poller,
) -> Result<()> {
    for_each_path(descending, plan, |descent, number| {
        if Some(number + 1) == plan.walks_per_pair {
            descent.stop_after_group();
        }
        poller.spend(1 + descent.path().0.len())?;
        descent.path().0.iter().try_for_each(|&edge| edges.number(edge).map(drop)).map(|()| true)
    })
    // The job was cut short, and the next pair may be the same one.
    .map(|()| descending.descent.forget())
}
