//! Decides whether a matching walk still matches after a loop is cut out of it.
//!
//! State p *simulates* state q if p is final whenever q is, and p can answer each transition of q
//! with one that takes the same edges to a state that simulates its target. Then p accepts every
//! word that q does. Suppose that the source of every transition simulates its target. A run that
//! is in p before a loop and in q after it can then skip the loop and finish from p.
//!
//! An initial state that no transition enters need not be final for this. It would have to be only
//! if the loop were the whole walk, and the walk's two ends are different vertices.

use super::automaton::Transition;
use super::program::{BLOCK_STATES, Program};
use crate::support::bits;

/// Larger programs are not examined, and larger bundles are only compared for equality.
const MOST_TRANSITIONS: usize = 64;
const MOST_TESTS: usize = 64;

/// A sufficient condition: false may also mean that the program is too complex to tell.
pub(super) fn survives_shortcuts(program: &Program) -> bool {
    let transitions = &*program.transitions;
    if program.blocks.len() > 1 || program.has_epsilons() || transitions.len() > MOST_TRANSITIONS {
        return false;
    }
    // Bit j of `covering[i]` says that transition j takes every edge that transition i takes.
    let mut covering = [0_u64; MOST_TRANSITIONS];
    for (mask, narrow) in covering.iter_mut().zip(transitions) {
        for (at, wide) in transitions.iter().enumerate() {
            *mask |= u64::from(covers(program, wide, narrow)) << at;
        }
    }
    // The states that can answer every transition of `state`, given who simulates whom.
    let answering = |state: u32, simulators: &[u32]| {
        let own = transitions.iter().zip(covering).filter(|(narrow, _)| narrow.from == state);
        own.fold(u32::MAX, |all, (narrow, mask)| {
            let answers = (transitions.iter().enumerate()).filter(|(at, wide)| {
                mask >> at & 1 == 1 && simulators[narrow.to as usize] >> wide.to & 1 == 1
            });
            all & answers.fold(0, |states, (_, wide)| states | 1 << wide.from)
        })
    };
    // `simulators[q]` starts as every candidate, and shrinks to the states that simulate q.
    let [initial, finals] = program.seeds.map(|states| states.mask);
    let mut simulators = [u32::MAX; BLOCK_STATES as usize];
    bits(finals).for_each(|state| simulators[state as usize] = finals);
    loop {
        let before = simulators;
        for state in 0..program.width() {
            simulators[state as usize] &= answering(state, &simulators);
        }
        if simulators == before {
            break;
        }
    }
    let entered = transitions.iter().fold(0, |states, transition| states | 1 << transition.to);
    transitions.iter().all(|&Transition { from, to, .. }| {
        let only_at_start = (initial & !entered) >> from & 1 == 1;
        let able = if only_at_start { answering(to, &simulators) } else { simulators[to as usize] };
        able >> from & 1 == 1
    })
}

fn covers(program: &Program, wide: &Transition<u32>, narrow: &Transition<u32>) -> bool {
    let (more, fewer) = (program.bundle(wide.on), program.bundle(narrow.on));
    let includes = || fewer.len() <= MOST_TESTS && fewer.iter().all(|test| more.binary_search(test).is_ok());
    wide.direction == narrow.direction && (wide.on == narrow.on || includes())
}
