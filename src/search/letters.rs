//! What an edge does to the automaton: a *letter* is the list of moves, within one block, that an
//! edge allows. Links store the letter, so trimming asks nothing of the store or the host.

use super::Query;
use crate::error::Result;
use crate::graph::{Class, ClassLabels, Direction};
use crate::query::{States, Test, Truth};
use crate::support::{Buf, Interner, Meter, Pace, try_clone};

/// A formula is evaluated again after each predicate, since one may settle it. After this many, the
/// rest are all called at once, which keeps the work linear.
const PREDICATES_IN_TURN: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Move {
    /// Bit numbers in the block.
    pub from: u8,
    pub to: u8,
    /// Whether `ways` still hangs on a predicate.
    pub(super) open: bool,
    /// How many of the transition's tests hold.
    pub ways: u32,
}

/// What working out a letter needs.
pub(super) struct Context<'a> {
    pub query: &'a Query,
    pub classes: &'a dyn ClassLabels,
    pub pace: &'a mut Pace,
}

/// One edge, to a search that is in `states`.
#[derive(Clone, Copy)]
pub(super) struct Sighting {
    pub states: States,
    pub heading: Direction,
    pub direction: Direction,
    pub class: u32,
    /// The edge, from and to, for the predicates. Without them, the letter is that of the whole
    /// class and block, with open moves where a predicate would decide.
    pub ids: Option<(u64, u64, u64)>,
}

pub(crate) struct Letters {
    lists: Interner<Move>,
    moves: Buf<Move>,
    /// By label: what is known of the edge in hand.
    truths: Buf<Truth>,
    /// The labels whose truth is that edge's, and must be reset for the next.
    learnt: Buf<u32>,
    stack: Buf<Truth>,
}

try_clone!(Letters { lists, moves, truths, learnt, stack });

impl Letters {
    pub(super) fn new(meter: &Meter) -> Self {
        Self {
            lists: Interner::new(meter),
            moves: Buf::new(meter),
            truths: Buf::new(meter),
            learnt: Buf::new(meter),
            stack: Buf::new(meter),
        }
    }

    #[inline]
    pub fn moves(&self, letter: u32) -> &[Move] {
        self.lists.get(letter)
    }

    /// The states that `letter` leads to from `states`, going forward.
    #[inline]
    pub fn reached(&self, letter: u32, states: u32, pace: &mut Pace) -> Result<u32> {
        let moves = self.moves(letter);
        pace.spend(1 + moves.len())?;
        Ok(moves.iter().fold(0, |reached, step| reached | (states >> step.from & 1) << step.to))
    }

    pub(super) fn work_out(&mut self, edge: &Sighting, context: &mut Context<'_>) -> Result<u32> {
        let program = context.query.program();
        self.learn_class(edge.class, context)?;
        self.moves.clear();
        for transition in program.transitions(edge.states.block) {
            let (left, _) = edge.heading.orient(transition.from, transition.to);
            context.pace.spend(1)?;
            if transition.direction != edge.direction
                || (edge.ids.is_some() && edge.states.mask >> left & 1 == 0)
            {
                continue;
            }
            let mut step =
                Move { from: transition.from as u8, to: transition.to as u8, open: false, ways: 0 };
            let mut tests = program.bundle(transition.on);
            if context.query.predicates.is_empty() {
                // Plain labels are looked up, so that a long alternation costs little for each class.
                let labels;
                (labels, tests) = tests.split_at(tests.partition_point(|test| test.as_label().is_some()));
                context.pace.spend(self.learnt.len())?;
                step.ways = self
                    .learnt
                    .iter()
                    .map(|&label| equal_range(labels, &Test::label(label)).len() as u32)
                    .sum();
            }
            for &test in tests {
                match self.evaluate(test, edge, context)? {
                    Truth::Known(holds) => step.ways += u32::from(holds),
                    Truth::Awaits(_) => step.open = true,
                }
            }
            if step.ways > 0 || step.open {
                self.moves.push(step)?;
            }
        }
        self.lists.intern(&self.moves)
    }

    /// Forgets the last edge, and learns the labels of this one.
    fn learn_class(&mut self, class: u32, context: &mut Context<'_>) -> Result<()> {
        let query = context.query;
        if self.truths.is_empty() {
            self.truths.lengthen(query.nfa.labels().len(), Truth::Known(false))?;
            self.learnt.extend(query.predicates.iter().map(|&(label, _)| label))?;
        }
        while let Some(label) = self.learnt.pop() {
            self.truths[label as usize] = query.bare_truth(label);
        }
        for stored in context.classes.labels(&Class(class)) {
            context.pace.spend(1)?;
            for &label in &query.own_labels[equal_range(&query.store_labels, stored)] {
                self.learn(label, true)?;
            }
        }
        Ok(())
    }

    fn learn(&mut self, label: u32, holds: bool) -> Result<()> {
        self.truths[label as usize] = Truth::Known(holds);
        self.learnt.push(label)
    }

    fn evaluate(&mut self, test: Test, edge: &Sighting, context: &mut Context<'_>) -> Result<Truth> {
        let (tests, mut turns) = (context.query.nfa.tests(), 0);
        loop {
            context.pace.spend(tests.size(test))?;
            let truth = tests.evaluate(test, |label| self.truths[label as usize], &mut self.stack)?;
            let (Truth::Awaits(label), Some(ids)) = (truth, edge.ids) else { return Ok(truth) };
            self.ask(label, ids, context)?;
            turns += 1;
            if turns == PREDICATES_IN_TURN {
                tests.labels_in_formula(test).try_for_each(|label| self.ask(label, ids, context))?;
            }
        }
    }

    fn ask(
        &mut self,
        label: u32,
        (edge, from, to): (u64, u64, u64),
        context: &mut Context<'_>,
    ) -> Result<()> {
        if let Truth::Known(_) = self.truths[label as usize] {
            return Ok(());
        }
        context.pace.spend(Pace::CALLBACK)?;
        let test = context.query.predicate(label).expect("only predicates are awaited");
        self.learn(label, test(edge, from, to).map_err(|error| error.blame("predicate"))?)
    }
}

fn equal_range<T: Ord>(sorted: &[T], wanted: &T) -> std::ops::Range<usize> {
    sorted.partition_point(|item| item < wanted)..sorted.partition_point(|item| item <= wanted)
}
