//! What an edge does to the automaton.
//!
//! A *letter* is the list of transitions, within one block, that an edge can take. A class of edges
//! gets its letter when the query first meets it, so there is no set-up that grows with the graph.
//! A cache then gives, for a set of states and a class, the states that follow. Where edges have
//! many classes, the tables of [`super::steps`] stand in front of it.

use super::label_tests::{Ids, LabelTests};
use super::steps::Steps;
use crate::error::Result;
use crate::graph::{Class, Direction};
use crate::plan::{Labels, Subject, equal_range};
use crate::query::{States, Test, Truth};
use crate::support::{Buf, Interner, Meter, NONE, Poller, try_clone};

/// Some states about to read one of a vertex's two rows.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub states: States,
    pub heading: Direction,
    /// Forward for the outgoing edges, backward for the incoming ones.
    pub row: Direction,
}

impl Reading {
    /// The way in which the walk takes the edges that are read.
    #[inline]
    pub fn direction(&self) -> Direction {
        self.row.seen_from(self.heading)
    }

    /// The same reading, by other states of the block.
    #[inline(always)]
    pub fn of(self, mask: u32) -> Self {
        Self { states: States { mask, ..self.states }, ..self }
    }

    /// The heading and the row, as a number below 4.
    #[inline(always)]
    pub fn way(&self) -> usize {
        (self.heading as usize) << 1 | self.row as usize
    }

    #[inline(always)]
    fn key(&self) -> u64 {
        u64::from(self.states.mask) << 32 | u64::from(self.states.block << 2) | self.way() as u64
    }
}

/// One transition of a letter.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Move {
    /// Bit numbers in the block.
    pub from: u8,
    pub to: u8,
    /// Whether `ways` still depends on a predicate.
    open: bool,
    /// How many of the transition's tests hold.
    pub ways: u32,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Letter(pub u32);

/// The states that an edge leads to. While its letter has open moves, they are an upper bound.
#[derive(Clone, Copy, Default)]
pub(super) struct Step {
    pub next: u32,
    pub letter: Letter,
}

#[derive(Clone, Copy)]
struct Line {
    reading: u64,
    class: Class,
    step: Step,
}

/// A letter with no more moves than this is read whole.
const FEW_MOVES: usize = 8;
const FIRST_LINES: usize = 16;
const MOST_LINES: usize = 1 << 14;

pub(super) struct Alphabet {
    /// Each has its moves twice: sorted by the state that they leave, then by the one that they enter.
    letters: Interner<Move>,
    moves: Buf<Move>,
    pub tests: LabelTests,
    pub steps: Steps,
    /// Each block, direction and class that has been met, and its letter.
    met: Interner<u32>,
    letter_of: Buf<Letter>,
    /// A direct-mapped cache of steps, which grows while it misses.
    lines: Buf<Line>,
    misses: usize,
}

try_clone!(Alphabet { letters, moves, tests, steps, met, letter_of, lines, misses });

impl Alphabet {
    pub fn new(meter: &Meter) -> Self {
        Self {
            letters: Interner::new(meter),
            moves: Buf::new(meter),
            tests: LabelTests::new(meter, Subject::Edge),
            steps: Steps::new(meter),
            met: Interner::new(meter),
            letter_of: Buf::new(meter),
            lines: Buf::new(meter),
            misses: 0,
        }
    }

    /// The letter's moves that a side with `heading` may take from `mask`, and perhaps some others.
    #[inline]
    pub fn moves(&self, letter: Letter, heading: Direction, mask: u32) -> &[Move] {
        let both = self.letters.get(letter.0);
        let (forward, backward) = both.split_at(both.len() / 2);
        let moves = heading.orient(forward, backward).0;
        if moves.len() <= FEW_MOVES {
            return moves;
        }
        let below =
            |bit: u32| moves.partition_point(|step| u32::from(heading.orient(step.from, step.to).0) < bit);
        moves.get(below(mask.trailing_zeros())..below(u32::BITS - mask.leading_zeros())).unwrap_or_default()
    }

    #[inline(always)]
    fn line_of(&self, key: u64, class: Class) -> usize {
        let salt = (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 48) as u32;
        class.index().wrapping_add(salt as usize) & self.lines.len().wrapping_sub(1)
    }

    #[inline(always)]
    pub fn cached(&self, reading: Reading, class: Class) -> Option<Step> {
        let line = self.lines.get(self.line_of(reading.key(), class))?;
        (line.reading == reading.key() && line.class == class).then_some(line.step)
    }

    /// The cached step, where no table can hold it.
    #[inline(always)]
    pub fn without_table(&self, reading: Reading, class: Class) -> Option<Step> {
        self.steps
            .has_no_room_for(reading, class)
            .then(|| self.cached(reading, self.steps.representative(class)))?
    }

    /// Gives a kind to a new class, whose labels are `carried`.
    pub fn assign_kind(
        &mut self,
        class: Class,
        carried: &[u32],
        labels: &Labels,
        poller: &mut Poller,
    ) -> Result<()> {
        // An unlabelled edge gets its own kind, since `%` tells it from one with labels.
        if carried.is_empty() {
            return self.steps.assign_kind(class, &[NONE], poller);
        }
        self.tests.take(carried, labels, poller)?;
        self.steps.assign_kind(class, self.tests.carried(), poller)
    }

    /// Works out a step that is not cached. `carried` is the class's labels.
    pub fn learn(
        &mut self,
        reading: Reading,
        class: Class,
        carried: &[u32],
        labels: &Labels,
        poller: &mut Poller,
    ) -> Result<Step> {
        self.misses += 1;
        if self.misses > self.lines.len() / 2 && self.lines.len() < MOST_LINES {
            // No reading has an empty set of states, so this line matches none.
            let vacant = Line { reading: 0, class, step: Step::default() };
            self.lines.lengthen((self.lines.len() * 4).max(FIRST_LINES), vacant)?;
        }
        let mut step = Step::default();
        if class != Class::DELETED {
            let number =
                self.met.intern(&[reading.states.block << 1 | reading.direction() as u32, class.0])? as usize;
            if number == self.letter_of.len() {
                let letter = self.spell(reading, carried, None, labels, poller)?;
                self.letter_of.push(letter)?;
            }
            step = self.step_by(reading, self.letter_of[number], poller)?;
        }
        let at = self.line_of(reading.key(), class);
        self.lines[at] = Line { reading: reading.key(), class, step };
        Ok(step)
    }

    /// The exact step for one edge, calling the predicates on which its class's `step` depends.
    pub fn decide(
        &mut self,
        reading: Reading,
        step: Step,
        carried: &[u32],
        ids: Ids,
        labels: &Labels,
        poller: &mut Poller,
    ) -> Result<Step> {
        if !self.moves_from(reading, step.letter).any(|(_, step)| step.open) {
            return Ok(step);
        }
        let letter = self.spell(reading, carried, Some(ids), labels, poller)?;
        self.step_by(reading, letter, poller)
    }

    fn step_by(&self, reading: Reading, letter: Letter, poller: &mut Poller) -> Result<Step> {
        poller.spend(self.moves(letter, reading.heading, reading.states.mask).len())?;
        Ok(Step {
            next: self.moves_from(reading, letter).fold(0, |next, (reached, _)| next | 1 << reached),
            letter,
        })
    }

    /// The moves that leave the reading's states, each with the state that it reaches.
    fn moves_from(&self, reading: Reading, letter: Letter) -> impl Iterator<Item = (u8, &Move)> {
        self.moves(letter, reading.heading, reading.states.mask).iter().filter_map(move |step| {
            let (left, reached) = reading.heading.orient(step.from, step.to);
            (reading.states.mask >> left & 1 == 1).then_some((reached, step))
        })
    }

    /// With `ids`, the letter of one edge, for the reading's states alone. Without, that of the
    /// whole class and block, with open moves where a predicate would decide.
    fn spell(
        &mut self,
        reading: Reading,
        carried: &[u32],
        ids: Option<Ids>,
        labels: &Labels,
        poller: &mut Poller,
    ) -> Result<Letter> {
        let (program, has_predicates) =
            (labels.program(), labels.with_predicates(Subject::Edge).next().is_some());
        self.tests.take(carried, labels, poller)?;
        self.moves.clear();
        for transition in program.transitions(reading.states.block) {
            let (left, _) = reading.heading.orient(transition.from, transition.to);
            poller.spend(1)?;
            if transition.direction != reading.direction()
                || (ids.is_some() && reading.states.mask >> left & 1 == 0)
            {
                continue;
            }
            let mut step =
                Move { from: transition.from as u8, to: transition.to as u8, open: false, ways: 0 };
            let mut tests = program.bundle(transition.on);
            if !has_predicates {
                // Single labels are looked up, so that a long alternation costs little for each class.
                let singles;
                (singles, tests) = tests.split_at(tests.partition_point(|test| test.as_label().is_some()));
                poller.spend(self.tests.carried().len())?;
                let occurrences = |&label| equal_range(singles, &Test::label(label)).len() as u32;
                step.ways = self.tests.carried().iter().map(occurrences).sum();
            }
            for &test in tests {
                match self.tests.evaluate(test, ids, labels, poller)? {
                    Truth::Known(holds) => step.ways += u32::from(holds),
                    Truth::Awaits(_) => step.open = true,
                }
            }
            if step.ways > 0 || step.open {
                self.moves.push(step)?;
            }
        }
        // One move for each two states, so that a move that is found twice can be told from two moves.
        self.moves.sort_unstable_by_key(|step| (step.from, step.to));
        self.moves.dedup_by(|step, kept| {
            let same = (step.from, step.to) == (kept.from, kept.to);
            if same {
                (kept.ways, kept.open) = (kept.ways.saturating_add(step.ways), kept.open || step.open);
            }
            same
        });
        let count = self.moves.len();
        for at in 0..count {
            self.moves.push(self.moves[at])?;
        }
        self.moves[count..].sort_unstable_by_key(|step| (step.to, step.from));
        self.letters.intern(&self.moves).map(Letter)
    }
}
