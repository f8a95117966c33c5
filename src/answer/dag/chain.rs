//! Builds the answer graph of a pair whose two sides have met, where that is a single walk.
//!
//! Many pairs have one shortest walk, and many queries want no more. Following it outwards from the
//! crossing edge needs none of the maps and stacks that trimming does.

use super::graph::{AnswerGraph, Arc, NodeId};
use crate::error::Result;
use crate::plan::{Metric, Plan, Reader};
use crate::search::{Arrow, End, Link, Product, Search, Wanted, contradiction};
use crate::support::Buf;

/// Whether a chain is likely to serve the search's pair.
#[inline]
pub(super) fn is_likely(search: &Search, plan: &Plan) -> bool {
    search.crossing_count() == 1
        && search.metric == Metric::Length
        && plan.reader == Reader::AnswerGraph
        && !plan.consults_host
        && !plan.program().has_epsilons()
}

/// Adds the walk to `graph`, and returns its root. Where there is a choice of walks or runs, it adds
/// nothing, unless any one walk will do. `arrows` is empty before and after.
#[inline]
pub(super) fn add(
    (search, product): (&Search, &mut Product),
    plan: &Plan,
    graph: &mut AnswerGraph,
    (links, arrows): (&mut Buf<Link>, &mut Buf<Arrow>),
) -> Result<Option<NodeId>> {
    let is_chain = follow(search, product, plan, links, arrows)?;
    let root = if is_chain { Some(add_nodes(product, plan, graph, arrows)?) } else { None };
    arrows.clear();
    Ok(root)
}

/// Lists the moves of the walk, from the origin on. Returns false at a choice that it may not make.
#[inline]
fn follow(
    search: &Search,
    product: &mut Product,
    plan: &Plan,
    links: &mut Buf<Link>,
    arrows: &mut Buf<Arrow>,
) -> Result<bool> {
    let keep_one = |arrows: &mut Buf<Arrow>, before: usize| {
        let found = arrows.len() - before;
        arrows.truncate(before + 1);
        found == 1 || (found > 1 && search.wanted == Wanted::OneWalk)
    };
    search.crossings(product, arrows)?;
    if !keep_one(arrows, 0) {
        return Ok(false);
    }
    let crossing = arrows[0];
    for (end, mut node) in [(End::Near, crossing.from), (End::Far, crossing.to)] {
        for _ in 0..search.side(end).node_distance(node).ok_or_else(contradiction)? {
            let at = arrows.len();
            search.predecessors(product, plan, end, node, links, arrows)?;
            if !keep_one(arrows, at) {
                return Ok(false);
            }
            let arrow = &mut arrows[at];
            node = arrow.from;
            if end == End::Far {
                // The far side runs against the walk.
                std::mem::swap(&mut arrow.from, &mut arrow.to);
            }
        }
        if end == End::Near {
            arrows.reverse();
        }
    }
    Ok(true)
}

#[inline]
fn add_nodes(
    product: &mut Product,
    plan: &Plan,
    graph: &mut AnswerGraph,
    arrows: &[Arrow],
) -> Result<NodeId> {
    let first = arrows[0].from;
    let mut id = graph.add_node(product.vertex_id(plan, first.vertex), Some(first.state), true)?;
    graph.seal(id, graph.arcs.len(), true)?;
    for &Arrow { to, edge, over, .. } in arrows {
        product.poller.spend(1)?;
        graph.arcs.push(Arc { onward: graph.children(id), ..Arc::new(edge, id, over) })?;
        id = graph.add_node(product.vertex_id(plan, to.vertex), Some(to.state), false)?;
        graph.seal(id, graph.arcs.len() - 1, true)?;
    }
    Ok(id)
}
