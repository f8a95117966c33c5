//! Builds a query from states and transitions.

use super::automaton::{Automaton, GuardedMove, Step, Transition};
use super::edge_test::{EdgeTests, Op, Test};
use super::formula::parse_whole_formula;
use super::{Compiled, Machine, Nfa};
use crate::error::{Error, Result};
use crate::graph::Direction;
use crate::limits;
use crate::support::{Buf, Shared, share};

/// Builds an [`Nfa`] whose states are numbered from 0. ε-moves, ε-cycles and several initial
/// states are all allowed, and anything added twice counts once.
///
/// The calls that add a transition over an edge are numbered from 0. A [`Binding`](crate::Binding)
/// gives these numbers as its steps.
pub struct NfaBuilder {
    state_count: u32,
    tests: EdgeTests,
    step_count: u32,
    transitions: Buf<Transition<Step>>,
    epsilons: Buf<(u32, u32)>,
    guards: Buf<GuardedMove>,
    initials: Buf<u32>,
    finals: Buf<u32>,
}

impl NfaBuilder {
    /// A builder with `state_count` states. If that is past the limit, every other call says so.
    pub fn new(state_count: u32) -> Self {
        let (tests, transitions, epsilons, guards, initials, finals) = Default::default();
        Self { state_count, tests, step_count: 0, transitions, epsilons, guards, initials, finals }
    }

    /// Adds a transition over an edge that carries `label` or, for `None`, over any edge.
    pub fn add_transition(
        &mut self,
        from: u32,
        label: Option<&str>,
        direction: Direction,
        to: u32,
    ) -> Result<()> {
        self.check_move(from, to)?;
        self.transitions.reserve(1)?;
        let test = match label {
            Some(name) => Test::label(self.tests.label(name)?),
            None => self.tests.formula(&[Op::Any])?,
        };
        self.push_transition(from, test, direction, to)
    }

    /// Adds a transition over an edge whose labels satisfy `formula`. That is the text between the
    /// brackets of an expression such as `[a&!b]`.
    pub fn add_formula_transition(
        &mut self,
        from: u32,
        formula: &str,
        direction: Direction,
        to: u32,
    ) -> Result<()> {
        self.check_move(from, to)?;
        self.transitions.reserve(1)?;
        let test = self.formula(formula)?;
        self.push_transition(from, test, direction, to)
    }

    /// Adds a move that takes no edge, and may be made only at a vertex whose labels satisfy
    /// `formula`, such as `Hub` or `Hub&!closed`.
    pub fn add_vertex_test(&mut self, from: u32, formula: &str, to: u32) -> Result<()> {
        self.check_move(from, to)?;
        self.guards.reserve(1)?;
        let test = self.formula(formula)?;
        self.guards.push(GuardedMove { from, to, test })
    }

    /// Adds a move that takes no edge.
    pub fn add_epsilon(&mut self, from: u32, to: u32) -> Result<()> {
        self.check_move(from, to)?;
        self.epsilons.push((from, to))
    }

    /// Makes `state` one of the initial states.
    pub fn set_initial(&mut self, state: u32) -> Result<()> {
        self.check_state(state)?;
        self.initials.push(state)
    }

    /// Makes `state` one of the final states.
    pub fn set_final(&mut self, state: u32) -> Result<()> {
        self.check_state(state)?;
        self.finals.push(state)
    }

    /// Builds the automaton. On success the builder keeps only its number of states.
    pub fn finish(&mut self) -> Result<Nfa> {
        limits::STATES.check(self.state_count as usize)?;
        self.transitions.sort_unstable();
        self.transitions
            .dedup_by(|later, first| later.ends() == first.ends() && later.on.test == first.on.test);
        let mut automaton = Automaton::new(self.state_count);
        let (start, end) = (automaton.start(), automaton.end());
        automaton.transitions.assign(&self.transitions)?;
        automaton.guards.assign(&self.guards)?;
        automaton.epsilons.assign(&self.epsilons)?;
        automaton.epsilons.extend(self.initials.iter().map(|&state| (start, state)))?;
        automaton.epsilons.extend(self.finals.iter().map(|&state| (state, end)))?;
        let whole = Machine::new(automaton)?;
        let mut compiled = share(Compiled { tests: EdgeTests::default(), whole, depth_limited: None })?;
        // Nothing fails from here on, so the builder can give up its labels.
        let Self { tests, .. } = std::mem::replace(self, Self::new(self.state_count));
        Shared::get_mut(&mut compiled).expect("the automaton is new").tests = tests;
        Ok(Nfa(compiled))
    }

    fn formula(&mut self, text: &str) -> Result<Test> {
        // A trial comes first, so that a malformed formula leaves none of its names behind.
        parse_whole_formula(text, &mut EdgeTests::default())?;
        parse_whole_formula(text, &mut self.tests)
    }

    fn push_transition(&mut self, from: u32, test: Test, direction: Direction, to: u32) -> Result<()> {
        self.transitions.push(Transition {
            from,
            to,
            direction,
            on: Step { test, number: self.step_count },
        })?;
        self.step_count += 1;
        Ok(())
    }

    fn check_state(&self, state: u32) -> Result<()> {
        limits::STATES.check(self.state_count as usize)?;
        if state >= self.state_count {
            let values = [state.into(), self.state_count.into()];
            return Err(Error::invalid("state {} is out of range: the automaton has {} states", values));
        }
        Ok(())
    }

    fn check_move(&self, from: u32, to: u32) -> Result<()> {
        self.check_state(from)?;
        self.check_state(to)?;
        limits::TRANSITIONS.check(self.transitions.len() + self.epsilons.len() + self.guards.len() + 1)
    }
}

impl std::fmt::Debug for NfaBuilder {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("NfaBuilder").field("state_count", &self.state_count).finish_non_exhaustive()
    }
}
