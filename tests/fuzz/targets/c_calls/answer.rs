//! What the enumerator must give, from whichever oracle covers the question.

use crate::naive::case::{EndPoints, Mode, Network, Question};
use crate::naive::pattern::Query;
use crate::naive::product::Product;
use crate::naive::solve::{Path, Rest, Solver};
use crate::oracle::automaton::Automaton;
use crate::oracle::expression::Formula;
use crate::oracle::question::Question as PlainQuestion;
use crate::oracle::solve::{self as plain, PairAnswer, Walk};

/// The model reads only the limit on walks for each pair.
pub fn limit_of(question: &Question) -> PlainQuestion {
    let pair = PlainQuestion::pair(Automaton::default().into(), 0, 0);
    PlainQuestion { walks_per_pair: question.walks_per_pair, ..pair }
}

/// `None` if the answer is too large. Only the oracle for the default options says which call
/// meets an overflow or an infinite answer, so the other's must have neither.
pub fn solve(network: &Network, question: &Question) -> Option<Vec<PairAnswer>> {
    if let Some(question) = as_plain(question).filter(|_| network.undirected.is_empty()) {
        return plain::solve(&network.graph, &question);
    }
    let product = Product::new(network, question);
    if product.steps.iter().any(|step| step.weight > u32::MAX.into()) {
        return None;
    }
    let walk = |path: Path| Walk {
        multiplicity: product.runs(path.vertices[0], &path.edges).count,
        edges: path.edges,
        vertices: path.vertices,
    };
    let pairs = Solver::new(&product, question).answer().ok()?.into_iter().map(|pair| {
        (pair.rest == Rest::Nothing).then(|| PairAnswer {
            source: pair.source,
            target: pair.target,
            distance: pair.distance,
            walks: pair.paths.into_iter().map(walk).collect(),
            free_cycles: Default::default(),
        })
    });
    pairs.collect()
}

fn as_plain(question: &Question) -> Option<PlainQuestion> {
    let (EndPoints::Sets(sources, targets), Query::Expression(_)) = (&question.ends, &question.query) else {
        return None;
    };
    let machine = question.query.machine();
    let is_plain = (question.mode, question.groups, question.any_order) == (Mode::Walk, Some(1), false)
        && !(question.cheapest && question.max_length.is_some())
        && machine.guards.iter().all(|guard| guard.1 == Formula::True);
    let automaton = Automaton {
        states: machine.states,
        transitions: machine.transitions.into_iter().map(|(transition, _)| transition).collect(),
        epsilons: machine.guards.iter().map(|&(from, _, to)| (from, to)).collect(),
        initials: machine.initials,
        finals: machine.finals,
    };
    is_plain.then(|| PlainQuestion {
        query: automaton.into(),
        sources: sources.clone(),
        targets: targets.clone(),
        cheapest: question.cheapest,
        max_length: question.max_length,
        walks_per_pair: question.walks_per_pair,
        callbacks: question.callbacks.clone(),
    })
}
