//! Hands the oracle's questions to the library, through its public interface.

use dsw::{Db, Direction, Ends, Error, Nfa, NfaBuilder, Options, Order, PathMode, Result, Walks};

use crate::naive::case::{EndPoints, Mode, Question};
use crate::naive::pattern::{Machine, Query, WILDCARD, spell};
use crate::oracle;
use crate::oracle::automaton::Automaton;
use crate::oracle::expression::Formula;
use crate::stores::Store;

pub fn nfa(query: &Query) -> Nfa {
    match query {
        Query::Expression(pattern) => Nfa::parse(&pattern.expression()),
        Query::Gql(pattern) => Nfa::parse_gql(&pattern.gql(), None),
        Query::Built(machine) => build(machine),
    }
    .unwrap()
}

fn build(machine: &Machine) -> Result<Nfa> {
    let mut builder = NfaBuilder::new(machine.states as u32);
    for (transition, _) in &machine.transitions {
        let (from, to) = (transition.from as u32, transition.to as u32);
        let direction = if transition.backward { Direction::Backward } else { Direction::Forward };
        match &transition.test {
            Formula::True => builder.add_transition(from, None, direction, to)?,
            formula => builder.add_formula_transition(from, &spell(formula), direction, to)?,
        }
    }
    for (from, test, to) in &machine.guards {
        match test {
            Formula::True => builder.add_epsilon(*from as u32, *to as u32)?,
            formula => builder.add_vertex_test(*from as u32, &spell(formula), *to as u32)?,
        }
    }
    machine.initials.iter().try_for_each(|&state| builder.set_initial(state as u32))?;
    machine.finals.iter().try_for_each(|&state| builder.set_final(state as u32))?;
    builder.finish()
}

pub fn options(question: &Question) -> Options {
    let mut options = oracle::bridge::options(&oracle::question::Question {
        cheapest: question.cheapest,
        max_length: question.max_length,
        walks_per_pair: question.walks_per_pair,
        callbacks: question.callbacks.clone(),
        ..oracle::question::Question::pair(Automaton::default().into(), 0, 0)
    });
    for &(ref name, dice) in &question.vertex_predicates {
        options = options.vertex_predicate(name, move |vertex| Ok(dice.holds(0, 0, vertex)));
    }
    let mode = match question.mode {
        Mode::Walk => PathMode::Walk,
        Mode::Trail => PathMode::Trail,
        Mode::Acyclic => PathMode::Acyclic,
        Mode::Simple => PathMode::Simple,
    };
    let order = if question.any_order { Order::Any } else { Order::Sorted };
    options.path_mode(mode).groups(question.groups.unwrap_or(u64::MAX)).order(order)
}

pub fn start(db: &Db, nfa: &Nfa, ends: &EndPoints, options: &Options) -> Result<Walks> {
    match ends {
        EndPoints::Sets(sources, targets) => {
            let [sources, targets] =
                [sources, targets].map(|ids| ids.as_deref().map_or(Ends::All, Ends::Only));
            Walks::between(db, nfa, sources, targets, options)
        }
        EndPoints::List(list) => {
            let (sources, targets): (Vec<_>, Vec<_>) = list.iter().copied().unzip();
            Walks::pairs(db, nfa, &sources, &targets, options)
        }
    }
}

pub fn ask(db: &Db, question: &Question) -> Result<Walks> {
    start(db, &nfa(&question.query), &question.ends, &options(question))
}

/// Whether `outcome` is a refusal that the manual gives for this kind of store.
pub fn is_fair_refusal(outcome: &Result<Walks>, store: Store, question: &Question) -> bool {
    let Err(error @ Error::Unsupported(_)) = outcome else { return false };
    if !error.to_string().contains("incoming") {
        return store.is_host() && format!("{:?}", question.query).contains(WILDCARD);
    }
    let goes_backward =
        question.query.machine().transitions.iter().any(|(transition, _)| transition.backward);
    store.is_one_way() && (goes_backward || question.ends.are_mirrored())
}
