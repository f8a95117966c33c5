//! Three ways to remove ε-moves. None changes the number of runs that accept a walk.

use super::automaton::{Bundled, Transition};
use super::lists::Lists;
use crate::error::Result;
use crate::support::{Buf, Interner, Meter, NONE};

/// Merges the states of each ε-cycle (Kosaraju's algorithm), and returns what each state became.
pub(super) fn collapse_cycles(state_count: u32, epsilons: &mut Buf<(u32, u32)>) -> Result<Buf<u32>> {
    let finished = postorder(state_count, &Lists::new(state_count, epsilons.iter().copied())?)?;
    let before = Lists::new(state_count, epsilons.iter().map(|&(from, to)| (to, from)))?;
    let mut merged = Buf::filled(&Meter::default(), state_count as usize, NONE)?;
    let mut stack = Buf::default();
    for &root in finished.iter().rev() {
        stack.push(root)?;
        while let Some(state) = stack.pop() {
            if merged[state as usize] == NONE {
                merged[state as usize] = root;
                stack.extend_from_slice(before.of(state))?;
            }
        }
    }
    let mut kept = Buf::default();
    for (from, to) in epsilons.iter().map(|&(from, to)| (merged[from as usize], merged[to as usize])) {
        if from != to {
            kept.push((from, to))?;
        }
    }
    *epsilons = kept;
    Ok(merged)
}

fn postorder(state_count: u32, after: &Lists<u32>) -> Result<Buf<u32>> {
    let mut seen = Buf::filled(&Meter::default(), state_count as usize, false)?;
    let (mut order, mut stack) = (Buf::default(), Buf::default());
    for root in 0..state_count {
        if !std::mem::replace(&mut seen[root as usize], true) {
            stack.push((root, after.of(root)))?;
        }
        while let Some((state, rest)) = stack.last_mut() {
            match rest.split_off_first() {
                Some(&next) if std::mem::replace(&mut seen[next as usize], true) => {}
                Some(&next) => stack.push((next, after.of(next)))?,
                None => {
                    order.push(*state)?;
                    stack.pop();
                }
            }
        }
    }
    Ok(order)
}

/// Merges the two ends of each ε-move that is the only way out of its source or the only way into
/// its target, and numbers the remaining states densely. No transition is copied, so this is safe
/// with guards.
pub(super) fn contract_chains(automaton: &mut Bundled) -> Result<()> {
    #[derive(Clone, Copy)]
    struct State {
        /// The state that this one was merged into, or `NONE`.
        parent: u32,
        ways_in: u32,
        ways_out: u32,
        number: u32,
    }

    fn root(states: &mut [State], state: u32) -> usize {
        let mut root = state;
        while states[root as usize].parent != NONE {
            root = states[root as usize].parent;
        }
        let mut at = state;
        while at != root {
            at = std::mem::replace(&mut states[at as usize].parent, root);
        }
        root as usize
    }

    let blank = State { parent: NONE, ways_in: 0, ways_out: 0, number: NONE };
    let mut states = Buf::filled(&Meter::default(), automaton.state_count as usize, blank)?;
    states[automaton.start as usize].ways_in += 1;
    automaton.finals.iter().for_each(|&state| states[state as usize].ways_out += 1);
    for (&mut from, &mut to) in automaton.moves_mut() {
        states[from as usize].ways_out += 1;
        states[to as usize].ways_in += 1;
    }
    let mut kept = Buf::default();
    for &(from, to) in automaton.epsilons.iter() {
        let (source, target) = (root(&mut states, from), root(&mut states, to));
        if states[source].ways_out == 1 || states[target].ways_in == 1 {
            states[source].ways_in += states[target].ways_in - 1;
            states[source].ways_out = states[source].ways_out - 1 + states[target].ways_out;
            states[target].parent = source as u32;
        } else {
            kept.push((from, to))?;
        }
    }
    automaton.epsilons = kept;
    let mut count = 0;
    let mut renumber = |state: &mut u32| {
        let root = root(&mut states, *state);
        if states[root].number == NONE {
            states[root].number = count;
            count += 1;
        }
        *state = states[root].number;
    };
    renumber(&mut automaton.start);
    automaton.finals.iter_mut().for_each(&mut renumber);
    automaton.moves_mut().flat_map(|(from, to)| [from, to]).for_each(renumber);
    automaton.state_count = count;
    Ok(())
}

/// The automaton without ε-moves, or `None` if making it takes more than linear work. `old` must
/// have no guards.
///
/// A new state is a set of old ones: those in an ε-closure that have transitions or are final. Old
/// states with the same set become one, so `(a|b)*` ends up as a single state.
pub(super) fn remove_epsilons(old: &Bundled) -> Result<Option<Bundled>> {
    let count = old.state_count;
    let mut closures = Closures {
        epsilons: Lists::new(count, old.epsilons.iter().copied())?,
        transitions: Lists::new(count, old.transitions.iter().map(|transition| transition.from).zip(0..))?,
        end: old.finals[0],
        new_states: Interner::default(),
        renamed: Buf::filled(&Meter::default(), count as usize, NONE)?,
        visited_by: Buf::filled(&Meter::default(), count as usize, NONE)?,
        stack: Buf::default(),
        members: Buf::default(),
        work: 0,
    };
    let budget = 4 * (count as usize + old.transitions.len() + old.epsilons.len()) + 2048;
    let mut new = Bundled {
        state_count: 0,
        start: closures.rename(old.start)?,
        finals: Buf::default(),
        transitions: Buf::default(),
        epsilons: Buf::default(),
        guards: Buf::default(),
    };
    let mut members = Buf::default();
    while (new.state_count as usize) < closures.new_states.len() {
        let from = new.state_count;
        new.state_count += 1;
        members.assign(closures.new_states.get(from))?;
        for &member in members.iter() {
            if member == closures.end {
                new.finals.push(from)?;
            }
            for at in 0..closures.transitions.of(member).len() {
                let transition = old.transitions[closures.transitions.of(member)[at] as usize];
                new.transitions.push(Transition {
                    from,
                    to: closures.rename(transition.to)?,
                    ..transition
                })?;
                if closures.work + new.transitions.len() > budget {
                    return Ok(None);
                }
            }
        }
    }
    Ok(Some(new))
}

struct Closures {
    epsilons: Lists<u32>,
    transitions: Lists<u32>,
    end: u32,
    new_states: Interner<u32>,
    renamed: Buf<u32>,
    visited_by: Buf<u32>,
    stack: Buf<u32>,
    members: Buf<u32>,
    work: usize,
}

impl Closures {
    /// The new state for `old`, which is made when first asked for.
    fn rename(&mut self, old: u32) -> Result<u32> {
        if self.renamed[old as usize] == NONE {
            self.members.clear();
            self.stack.push(old)?;
            while let Some(state) = self.stack.pop() {
                self.work += 1;
                if std::mem::replace(&mut self.visited_by[state as usize], old) != old {
                    self.stack.extend_from_slice(self.epsilons.of(state))?;
                    if state == self.end || !self.transitions.of(state).is_empty() {
                        self.members.push(state)?;
                    }
                }
            }
            self.members.sort_unstable();
            self.renamed[old as usize] = self.new_states.intern(&self.members)?;
        }
        Ok(self.renamed[old as usize])
    }
}
