//! The automaton as the search runs it.
//!
//! States come in blocks of 32, so that a set of states of one block is a bit mask. Both ends of a
//! labelled transition lie in one block; only ε-moves and guards lead from block to block. A small
//! query without vertex tests is one block with no ε-moves. A large one is searched by the same
//! code, block by block, at a cost linear in its size.
//!
//! A *guard* is an ε-move that may be taken only at a vertex that passes a test. Plain ε-moves form
//! no cycle, but guards may. A search's *heading* is forward if it follows the transitions from the
//! initial state, and backward if it goes against them from the final states.

use super::automaton::Transition;
use super::edge_test::Test;
use super::lists::Lists;
use crate::graph::Direction;
use crate::support::{Buf, Interner, Span, bits};

/// State `s` is bit `s % BLOCK_STATES` of block `s / BLOCK_STATES`.
pub(crate) const BLOCK_STATES: u32 = u32::BITS;

/// Some states of one block.
#[derive(Clone, Copy, Default)]
pub(crate) struct States {
    pub block: u32,
    pub mask: u32,
}

impl States {
    #[inline]
    pub fn only(state: u32) -> Self {
        Self { block: state / BLOCK_STATES, mask: 1 << (state % BLOCK_STATES) }
    }

    /// The number of each.
    #[inline]
    pub fn iter(self) -> impl Iterator<Item = u32> {
        bits(self.mask).map(move |bit| self.block * BLOCK_STATES + bit)
    }
}

/// An ε-move to the state `to`, which may be taken only at a vertex that passes `test`.
#[derive(Clone, Copy)]
pub(crate) struct Guard {
    pub to: u32,
    pub test: Test,
}

/// The transitions of one block, and masks of its states that let a search skip work.
#[derive(Clone, Copy, Default)]
pub(crate) struct Block {
    pub(super) transitions: Span,
    /// By heading, then by outgoing or incoming: the states that read those edges of a vertex.
    pub readers: [[u32; 2]; 2],
    /// By heading: the states that have an ε-move or a guard.
    pub epsilons: [u32; 2],
}

pub(crate) struct Program {
    pub blocks: Buf<Block>,
    /// By heading: the initial state, and the final ones.
    pub seeds: [States; 2],
    /// By direction: whether any transition takes an edge that way.
    pub takes: [bool; 2],
    /// If true, cutting a loop out of a matching walk between two different vertices always leaves
    /// a matching walk. False may also mean that this could not be shown cheaply.
    pub survives_shortcuts: bool,
    pub(super) width: u32,
    /// `from` and `to` are bit numbers within the block, and `on` is the number of a bundle.
    pub(super) transitions: Buf<Transition<u32>>,
    pub(super) bundles: Interner<Test>,
    /// By heading. `None` if there is neither an ε-move nor a guard.
    pub(super) epsilons: Option<[Lists<u32>; 2]>,
    /// By heading. `None` if there is no guard.
    pub(super) guards: Option<[Lists<Guard>; 2]>,
}

impl Program {
    pub fn state_count(&self) -> usize {
        self.blocks.len() * BLOCK_STATES as usize
    }

    /// The least power of two that holds the states of a one-block program. Otherwise 32.
    pub fn width(&self) -> u32 {
        self.width
    }

    pub fn transitions(&self, block: u32) -> &[Transition<u32>] {
        &self.transitions[self.blocks[block as usize].transitions.range()]
    }

    /// The sorted tests of the parallel transitions that were bundled into one. Each test that an
    /// edge passes adds one to the multiplicity.
    pub fn bundle(&self, number: u32) -> &[Test] {
        self.bundles.get(number)
    }

    /// Whether there is any ε-move or guard.
    pub fn has_epsilons(&self) -> bool {
        self.epsilons.is_some()
    }

    /// The states that one plain ε-move leads to from `state`.
    #[inline]
    pub fn epsilons(&self, heading: Direction, state: u32) -> &[u32] {
        self.epsilons.as_ref().map_or(&[], |lists| lists[heading as usize].of(state))
    }

    pub fn has_guards(&self) -> bool {
        self.guards.is_some()
    }

    /// The guards that leave `state`.
    #[inline]
    pub fn guards(&self, heading: Direction, state: u32) -> &[Guard] {
        self.guards.as_ref().map_or(&[], |lists| lists[heading as usize].of(state))
    }

    /// Every vertex test, some more than once.
    pub fn vertex_tests(&self) -> impl Iterator<Item = Test> {
        self.guards.iter().flat_map(|[forward, _]| forward.items()).map(|guard| guard.test)
    }

    /// Every edge test, some more than once.
    pub fn tests(&self) -> impl Iterator<Item = Test> {
        (0..self.bundles.len() as u32).flat_map(|number| self.bundle(number)).copied()
    }
}
