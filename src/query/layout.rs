//! Packs an automaton's states into blocks.
//!
//! Transitions fill one block after another, and both ends of a transition must be in its block.
//! A state is placed in the first block that needs it. A later block that needs it gets a copy,
//! which an ε-move joins to the original. Transitions out of a state and transitions into it use
//! different copies, so that these ε-moves form no cycle.

use super::automaton::{Bundled, GuardedMove, Transition};
use super::edge_test::Test;
use super::lists::Lists;
use super::program::{BLOCK_STATES, Block, Guard, Program, States};
use super::shortcuts::survives_shortcuts;
use crate::error::Result;
use crate::graph::Direction;
use crate::support::{Buf, Interner, Meter, NONE, Span};

#[derive(Clone, Copy)]
struct Places {
    original: u32,
    /// The latest copy for transitions out of the state, and the latest for transitions into it.
    copies: [u32; 2],
}

struct Layout {
    places: Buf<Places>,
    used: u32,
    epsilons: Buf<(u32, u32)>,
    guards: Buf<GuardedMove>,
}

impl Layout {
    fn original(&mut self, state: u32) -> u32 {
        let original = &mut self.places[state as usize].original;
        if *original == NONE {
            *original = self.used;
            self.used += 1;
        }
        *original
    }

    /// The number of `state` or of its copy in `block`. `heading` is forward for the source of a
    /// transition, and backward for its target.
    fn place_in(&mut self, block: u32, state: u32, heading: Direction) -> Result<u32> {
        let original = self.original(state);
        if original / BLOCK_STATES == block {
            return Ok(original);
        }
        let copy = &mut self.places[state as usize].copies[heading as usize];
        if *copy / BLOCK_STATES != block {
            *copy = self.used;
            self.used += 1;
            self.epsilons.push(heading.orient(original, *copy))?;
        }
        Ok(*copy)
    }
}

pub(super) fn lay_out(mut automaton: Bundled, bundles: Interner<Test>) -> Result<Program> {
    let one_block = automaton.state_count <= BLOCK_STATES;
    if !one_block && automaton.finals.len() > 1 {
        // The final states must share a block.
        let end = automaton.state_count;
        automaton.state_count += 1;
        automaton.epsilons.extend(automaton.finals.iter().map(|&state| (state, end)))?;
        automaton.finals.assign(&[end])?;
    }
    let unplaced = Places { original: NONE, copies: [NONE; 2] };
    let mut layout = Layout {
        places: Buf::filled(&Meter::default(), automaton.state_count as usize, unplaced)?,
        used: 0,
        epsilons: Buf::default(),
        guards: Buf::default(),
    };
    let mut block = 0;
    for transition in automaton.transitions.iter_mut() {
        if !one_block && layout.used + 2 > (block + 1) * BLOCK_STATES {
            block += 1;
            layout.used = block * BLOCK_STATES;
        }
        transition.from = layout.place_in(block, transition.from, Direction::Forward)?;
        transition.to = layout.place_in(block, transition.to, Direction::Backward)?;
    }
    for &(from, to) in automaton.epsilons.iter() {
        let placed = (layout.original(from), layout.original(to));
        layout.epsilons.push(placed)?;
    }
    for &GuardedMove { from, to, test } in automaton.guards.iter() {
        let (from, to) = (layout.original(from), layout.original(to));
        layout.guards.push(GuardedMove { from, to, test })?;
    }
    let mut seeds = [States::only(layout.original(automaton.start)), States::default()];
    for &state in automaton.finals.iter() {
        let States { block, mask } = States::only(layout.original(state));
        seeds[1] = States { block, mask: mask | seeds[1].mask };
    }
    assemble(automaton.transitions, &layout, seeds, bundles)
}

fn assemble(
    mut transitions: Buf<Transition<u32>>,
    layout: &Layout,
    seeds: [States; 2],
    bundles: Interner<Test>,
) -> Result<Program> {
    let block_count = layout.used.div_ceil(BLOCK_STATES);
    let mut blocks = Buf::filled(&Meter::default(), block_count as usize, Block::default())?;
    let mut takes = [false; 2];
    for (at, transition) in transitions.iter_mut().enumerate() {
        let block = &mut blocks[(transition.from / BLOCK_STATES) as usize];
        let start = if block.transitions.is_empty() { at } else { block.transitions.start as usize };
        block.transitions = Span::new(start, at + 1);
        (transition.from, transition.to) = (transition.from % BLOCK_STATES, transition.to % BLOCK_STATES);
        takes[transition.direction as usize] = true;
        for heading in Direction::BOTH {
            let (left, _) = heading.orient(transition.from, transition.to);
            block.readers[heading as usize][transition.direction.seen_from(heading) as usize] |= 1 << left;
        }
    }
    let epsilons = match layout.epsilons.is_empty() && layout.guards.is_empty() {
        true => None,
        false => Some(index_moves(&mut blocks, layout.epsilons.iter().map(|&ends| (ends, ())), |to, ()| to)?),
    };
    let guarded = layout.guards.iter().map(|guard| ((guard.from, guard.to), guard.test));
    let guards = match layout.guards.is_empty() {
        true => None,
        false => Some(index_moves(&mut blocks, guarded, |to, test| Guard { to, test })?),
    };
    let width = layout.used.min(BLOCK_STATES).next_power_of_two();
    let mut program = Program {
        blocks,
        seeds,
        takes,
        survives_shortcuts: false,
        width,
        transitions,
        bundles,
        epsilons,
        guards,
    };
    program.survives_shortcuts = survives_shortcuts(&program);
    Ok(program)
}

/// For each heading, lists `moves` by the state that they leave, and marks that state in its block.
fn index_moves<T, Item: Copy>(
    blocks: &mut [Block],
    moves: impl Iterator<Item = ((u32, u32), T)> + Clone,
    item: fn(u32, T) -> Item,
) -> Result<[Lists<Item>; 2]> {
    let mut lists = |heading: Direction| {
        let moves = moves.clone().map(move |((from, to), data)| {
            let (left, reached) = heading.orient(from, to);
            (left, item(reached, data))
        });
        for States { block, mask } in moves.clone().map(|(left, _)| States::only(left)) {
            blocks[block as usize].epsilons[heading as usize] |= mask;
        }
        Lists::new(blocks.len() as u32 * BLOCK_STATES, moves)
    };
    Ok([lists(Direction::Forward)?, lists(Direction::Backward)?])
}
