//! An automaton with ε-moves and guards, and the passes that turn it into a program.

use super::edge_test::Test;
use super::epsilon::{collapse_cycles, contract_chains, remove_epsilons};
use super::layout::lay_out;
use super::program::Program;
use crate::error::Result;
use crate::graph::Direction;
use crate::support::{Buf, Interner, Meter, TryClone};

/// A move that takes one edge.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Transition<T> {
    pub from: u32,
    pub to: u32,
    pub direction: Direction,
    pub on: T,
}

impl<T> Transition<T> {
    /// What parallel transitions have in common.
    pub(super) fn ends(&self) -> (u32, u32, Direction) {
        (self.from, self.to, self.direction)
    }
}

/// An edge test, and its number in the order of the text or of the builder's calls.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Step {
    pub test: Test,
    pub number: u32,
}

/// A move that takes no edge, and may be made only at a vertex that passes `test`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct GuardedMove {
    pub from: u32,
    pub to: u32,
    pub test: Test,
}

/// An automaton with one initial and one final state.
pub(super) struct Automaton {
    start: u32,
    end: u32,
    state_count: u32,
    pub transitions: Buf<Transition<Step>>,
    pub epsilons: Buf<(u32, u32)>,
    pub guards: Buf<GuardedMove>,
}

/// An automaton whose parallel transitions are bundled into one, and whose ε-moves form no cycle.
pub(super) struct Bundled {
    pub state_count: u32,
    pub start: u32,
    pub finals: Buf<u32>,
    /// `on` is the number of a bundle.
    pub transitions: Buf<Transition<u32>>,
    pub epsilons: Buf<(u32, u32)>,
    pub guards: Buf<GuardedMove>,
}

impl Bundled {
    /// The source and target of every transition, ε-move and guard.
    pub fn moves_mut(&mut self) -> impl Iterator<Item = (&mut u32, &mut u32)> {
        (self.transitions.iter_mut().map(|Transition { from, to, .. }| (from, to)))
            .chain(self.epsilons.iter_mut().map(|(from, to)| (from, to)))
            .chain(self.guards.iter_mut().map(|GuardedMove { from, to, .. }| (from, to)))
    }
}

impl Automaton {
    /// The initial and the final state are numbered after the caller's `own_states`.
    pub fn new(own_states: u32) -> Self {
        let (transitions, epsilons, guards) = Default::default();
        Self {
            start: own_states,
            end: own_states + 1,
            state_count: own_states + 2,
            transitions,
            epsilons,
            guards,
        }
    }

    pub fn start(&self) -> u32 {
        self.start
    }

    pub fn end(&self) -> u32 {
        self.end
    }

    pub fn state_count(&self) -> u32 {
        self.state_count
    }

    pub fn add_state(&mut self) -> u32 {
        self.state_count += 1;
        self.state_count - 1
    }

    /// A copy in which each edge test and vertex test has been replaced.
    pub fn with_tests(&self, replace: impl Fn(Test) -> Test) -> Result<Self> {
        let mut copy = Self {
            transitions: self.transitions.try_clone()?,
            epsilons: self.epsilons.try_clone()?,
            guards: self.guards.try_clone()?,
            ..*self
        };
        copy.transitions.iter_mut().for_each(|transition| transition.on.test = replace(transition.on.test));
        copy.guards.iter_mut().for_each(|guard| guard.test = replace(guard.test));
        Ok(copy)
    }

    /// Makes the program, and leaves each kind of move sorted by its source state. No pass changes
    /// a walk's multiplicity, which is the number of sequences of transitions that accept it.
    pub fn compile(&mut self) -> Result<Program> {
        self.normalise()?;
        let (mut bundles, mut tests) = (Interner::default(), Buf::default());
        let mut transitions = Buf::default();
        for parallel in self.transitions.chunk_by(|left, right| left.ends() == right.ends()) {
            tests.clear();
            tests.extend(parallel.iter().map(|transition| transition.on.test))?;
            let (from, to, direction) = parallel[0].ends();
            transitions.push(Transition { from, to, direction, on: bundles.intern(&tests)? })?;
        }
        let mut bundled = Bundled {
            state_count: self.state_count,
            start: self.start,
            finals: Buf::filled(&Meter::default(), 1, self.end)?,
            transitions,
            epsilons: self.epsilons.try_clone()?,
            guards: self.guards.try_clone()?,
        };
        if !bundled.guards.is_empty() {
            // Removing ε-moves copies transitions. Two guards could then lead to two copies of one
            // transition, and a run would count twice.
            contract_chains(&mut bundled)?;
        } else if let Some(without_epsilons) = remove_epsilons(&bundled)? {
            bundled = without_epsilons;
        }
        lay_out(bundled, bundles)
    }

    /// Merges the states of each ε-cycle, drops the guards that lead nowhere new, and sorts.
    fn normalise(&mut self) -> Result<()> {
        let merged = collapse_cycles(self.state_count, &mut self.epsilons)?;
        let rename = |from: u32, to: u32| (merged[from as usize], merged[to as usize]);
        (self.start, self.end) = rename(self.start, self.end);
        for transition in self.transitions.iter_mut() {
            (transition.from, transition.to) = rename(transition.from, transition.to);
        }
        for &GuardedMove { from, to, test } in std::mem::take(&mut self.guards).iter() {
            let (from, to) = rename(from, to);
            if from != to {
                self.guards.push(GuardedMove { from, to, test })?;
            }
        }
        self.transitions.sort_unstable();
        self.epsilons.sort_unstable();
        self.guards.sort_unstable();
        self.guards.dedup_by(|guard, kept| guard == kept);
        Ok(())
    }
}
