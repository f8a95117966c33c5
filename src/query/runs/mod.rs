//! Counts and lists the runs of one path: the sequences of transitions that accept it.
//!
//! ε-moves and vertex tests tell no runs apart. So after each edge, the states that such moves lead
//! to are taken as a set, and each transition out of that set is one choice for the next edge.

mod graph;

use super::{Nfa, Test};
use crate::error::Result;
use crate::graph::Direction;
use crate::support::{Buf, Meter, Poller, sort_by_key, try_clone};
use graph::{Choice, RunGraph};

/// How one edge of a path was matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Binding {
    /// The edge test that took the edge. They are numbered from 0 in the order of the query's text,
    /// or of the builder's calls.
    pub step: u32,
    /// Which way that test took the edge.
    pub direction: Direction,
}

/// Where on the path a test is made. Edge `i` leads from vertex `i` to vertex `i + 1`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Site {
    /// Can this edge be taken in `direction`, and does it pass the test?
    Edge { index: usize, direction: Direction },
    /// Does this vertex pass the test?
    Vertex { index: usize },
}

/// The choices left for one edge: a range of `Runs::choices`, whose first is the current one.
#[derive(Clone, Copy)]
struct Frame {
    chosen: usize,
    end: usize,
}

/// The runs of the path that was last loaded, and a cursor over them.
pub(crate) struct Runs {
    graph: RunGraph,
    length: usize,
    choices: Buf<Choice>,
    frames: Buf<Frame>,
    /// What each frame has chosen.
    bindings: Buf<Binding>,
    /// Whether the run in `frames` has been returned. If `frames` is empty too, none is left.
    is_returned: bool,
    /// Scratch space for counting. By node: how many sequences of transitions end there.
    counts: Buf<u128>,
}

try_clone!(Runs { graph, length, choices, frames, bindings, is_returned, counts });

impl Runs {
    pub fn new(meter: &Meter) -> Self {
        Self {
            graph: RunGraph::new(meter),
            length: 0,
            choices: Buf::new(meter),
            frames: Buf::new(meter),
            bindings: Buf::new(meter),
            is_returned: false,
            counts: Buf::new(meter),
        }
    }

    /// Finds the runs of a path of `length` edges, which `holds` describes, and puts the cursor
    /// before the first. It takes O(length · |A|) time. After a failure, call it again.
    pub fn load(
        &mut self,
        nfa: &Nfa,
        length: usize,
        poller: &mut Poller,
        holds: impl FnMut(Site, Test, &mut Poller) -> Result<bool>,
    ) -> Result<()> {
        (self.length, self.is_returned) = (length, false);
        self.frames.clear();
        self.bindings.clear();
        self.graph.load(nfa, length, poller, holds)
    }

    /// The number of runs, saturating. The cursor stays where it is.
    pub fn count(&mut self, poller: &mut Poller) -> Result<u128> {
        if self.graph.accepting_automaton().is_none() {
            return Ok(0);
        }
        self.counts.clear();
        self.counts.lengthen(self.graph.node_count(), 0)?;
        self.counts[0] = 1;
        let (mut total, in_use) = (0_u128, self.choices_in_use());
        // A transition always leads to a later node, so a node's count is complete when it is read.
        for node in 0..self.counts.len() {
            poller.spend(1)?;
            let count @ 1.. = self.counts[node] else { continue };
            self.choices.truncate(in_use);
            if self.graph.choices(node as u32, &mut self.choices, poller)? {
                total = total.saturating_add(count);
            }
            for choice in &self.choices[in_use..] {
                self.counts[choice.to as usize] = self.counts[choice.to as usize].saturating_add(count);
            }
        }
        Ok(total)
    }

    /// The next run, with a binding for each edge. It takes O(length · |A|) time, and a failed call
    /// loses nothing. Of two runs, the one with the lower step where they part comes first.
    pub fn next(&mut self, poller: &mut Poller) -> Result<Option<&[Binding]>> {
        if self.graph.accepting_automaton().is_none() || (self.is_returned && !self.advance()) {
            return Ok(None);
        }
        self.is_returned = false;
        while self.frames.len() < self.length {
            self.descend(poller)?;
        }
        self.is_returned = true;
        Ok(Some(&self.bindings))
    }

    fn choices_in_use(&self) -> usize {
        self.frames.last().map_or(0, |frame| frame.end)
    }

    /// Moves the last frame that has another choice to that choice, and drops the frames after it.
    fn advance(&mut self) -> bool {
        while let Some(frame) = self.frames.last_mut() {
            frame.chosen += 1;
            if frame.chosen < frame.end {
                let chosen = binding(&self.graph, self.choices[frame.chosen]);
                self.bindings[self.frames.len() - 1] = chosen;
                return true;
            }
            self.frames.pop();
            self.bindings.pop();
        }
        false
    }

    /// Adds a frame for the next edge, at its first choice.
    fn descend(&mut self, poller: &mut Poller) -> Result<()> {
        let node = self.frames.last().map_or(0, |frame| self.choices[frame.chosen].to);
        let start = self.choices_in_use();
        self.choices.truncate(start);
        self.graph.choices(node, &mut self.choices, poller)?;
        let order = |&choice: &Choice| {
            let Binding { step, direction } = binding(&self.graph, choice);
            u64::from(step) << 32 | (direction as u64) << 31 | u64::from(choice.transition)
        };
        sort_by_key(&mut self.choices[start..], order, poller)?;
        self.frames.reserve(1)?;
        self.bindings.push(binding(&self.graph, self.choices[start]))?;
        self.frames.push(Frame { chosen: start, end: self.choices.len() })
    }
}

fn binding(graph: &RunGraph, choice: Choice) -> Binding {
    let automaton = graph.accepting_automaton().expect("a choice lies on an accepting run");
    let transition = automaton.transitions[choice.transition as usize];
    Binding { step: transition.on.number, direction: transition.direction }
}
