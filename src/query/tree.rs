//! The syntax tree, in an arena, and its unrolling into an automaton (Thompson, 1968).

use super::automaton::{Automaton, GuardedMove, Step, Transition};
use super::edge_test::Test;
use crate::error::Result;
use crate::graph::Direction;
use crate::limits;
use crate::support::Buf;

#[derive(Clone, Copy)]
pub(super) struct ExprId(u32);

#[derive(Clone, Copy)]
enum Expr {
    /// Matches the empty walk.
    Empty,
    Edge(Step),
    Vertex(Test),
    Sequence(ExprId, ExprId),
    Either(ExprId, ExprId),
    Inverse(ExprId),
    /// A bound that does not fit is stored as `u32::MAX`. The size limits refuse such a query.
    Repeat {
        body: ExprId,
        min: u32,
        max: Option<u32>,
    },
}

/// An expression with its unrolled size, so that a huge one is refused before it is unrolled.
#[derive(Clone, Copy)]
struct Node {
    expr: Expr,
    states: u128,
    transitions: u128,
    /// The length of every matching walk, if they all have the same.
    length: Option<u32>,
}

#[derive(Default)]
pub(super) struct Tree {
    nodes: Buf<Node>,
    step_count: u32,
}

/// An expression that is still to be unrolled between two states.
struct Task {
    expr: ExprId,
    from: u32,
    to: u32,
    direction: Direction,
}

impl Tree {
    fn get(&self, id: ExprId) -> Node {
        self.nodes[id.0 as usize]
    }

    fn add(&mut self, node: Node) -> Result<ExprId> {
        self.nodes.push_indexed(node).map(ExprId)
    }

    fn leaf(&mut self, expr: Expr, length: u32) -> Result<ExprId> {
        self.add(Node { expr, states: 0, transitions: 1, length: Some(length) })
    }

    pub fn empty(&mut self) -> Result<ExprId> {
        self.leaf(Expr::Empty, 0)
    }

    pub fn vertex(&mut self, test: Test) -> Result<ExprId> {
        self.leaf(Expr::Vertex(test), 0)
    }

    /// The next step of the text: one edge, taken forward if it passes `forward` or backward if it
    /// passes `backward`. At least one of the two must be given.
    pub fn edge(&mut self, forward: Option<Test>, backward: Option<Test>) -> Result<ExprId> {
        let number = self.step_count;
        self.step_count += 1;
        let mut leaf = |test| self.leaf(Expr::Edge(Step { test, number }), 1);
        let forward = forward.map(&mut leaf).transpose()?;
        let Some(backward) = backward.map(leaf).transpose()? else {
            return Ok(forward.expect("a step has a direction"));
        };
        let backward = self.inverse(backward)?;
        self.either(forward, backward)
    }

    pub fn inverse(&mut self, body: ExprId) -> Result<ExprId> {
        match self.get(body) {
            Node { expr: Expr::Inverse(inner), .. } => Ok(inner),
            node => self.add(Node { expr: Expr::Inverse(body), ..node }),
        }
    }

    pub fn sequence(&mut self, first: Option<ExprId>, second: ExprId) -> Result<ExprId> {
        let Some(first) = first else { return Ok(second) };
        self.join(Expr::Sequence(first, second), [first, second], 1, u32::checked_add)
    }

    pub fn either(&mut self, first: Option<ExprId>, second: ExprId) -> Result<ExprId> {
        let Some(first) = first else { return Ok(second) };
        self.join(Expr::Either(first, second), [first, second], 0, |left, right| {
            (left == right).then_some(left)
        })
    }

    fn join(
        &mut self,
        expr: Expr,
        parts: [ExprId; 2],
        states: u128,
        length: fn(u32, u32) -> Option<u32>,
    ) -> Result<ExprId> {
        let [left, right] = parts.map(|part| self.get(part));
        self.add(Node {
            expr,
            states: left.states.saturating_add(right.states).saturating_add(states),
            transitions: left.transitions.saturating_add(right.transitions),
            length: left.length.zip(right.length).and_then(|(left, right)| length(left, right)),
        })
    }

    pub fn repeat(&mut self, body: ExprId, min: u128, max: Option<u128>) -> Result<ExprId> {
        if (min, max) == (1, Some(1)) {
            return Ok(body);
        }
        let narrow = |bound: u128| u32::try_from(bound).unwrap_or(u32::MAX);
        let copies = max.unwrap_or(min.max(1));
        let (loop_states, loop_moves) = if max.is_none() { (2, 3) } else { (0, 0) };
        let inner = self.get(body);
        let total = |each: u128, extra: u128| each.saturating_mul(copies).saturating_add(extra);
        self.add(Node {
            expr: Expr::Repeat { body, min: narrow(min), max: max.map(narrow) },
            states: total(inner.states, copies.saturating_sub(1).saturating_add(loop_states)),
            transitions: total(inner.transitions, (copies - min).saturating_add(loop_moves)).max(1),
            length: inner
                .length
                .filter(|_| max == Some(min))
                .and_then(|length| length.checked_mul(narrow(min))),
        })
    }

    /// If the whole query is `x{m,n}` and all walks of `x` have the same length, returns `x{m,}` and
    /// the maximum length that makes it equivalent. That automaton is much smaller.
    pub fn without_hop_bound(&mut self, root: ExprId) -> Result<Option<(ExprId, u64)>> {
        let (inverted, repeat) = match self.get(root).expr {
            Expr::Inverse(inner) => (true, self.get(inner).expr),
            expr => (false, expr),
        };
        let Expr::Repeat { body, min, max: Some(max) } = repeat else { return Ok(None) };
        let Some(length @ 1..) = self.get(body).length.filter(|_| max > min.saturating_add(1)) else {
            return Ok(None);
        };
        let mut open = self.repeat(body, min.into(), None)?;
        if inverted {
            open = self.inverse(open)?;
        }
        Ok(Some((open, u64::from(max) * u64::from(length))))
    }

    /// Builds each expression between two given states. It adds no move into the first or out of the
    /// second, so the branches of an alternation can share both.
    pub fn unroll(&self, root: ExprId) -> Result<Automaton> {
        limits::STATES.check_wide(self.get(root).states.saturating_add(2))?;
        limits::TRANSITIONS.check_wide(self.get(root).transitions)?;
        let mut automaton = Automaton::new(0);
        let mut tasks = Buf::default();
        tasks.push(Task {
            expr: root,
            from: automaton.start(),
            to: automaton.end(),
            direction: Direction::Forward,
        })?;
        while let Some(task @ Task { from, to, direction, .. }) = tasks.pop() {
            match self.get(task.expr).expr {
                Expr::Edge(on) => automaton.transitions.push(Transition { from, to, direction, on })?,
                Expr::Vertex(test) => automaton.guards.push(GuardedMove { from, to, test })?,
                Expr::Inverse(expr) => tasks.push(Task { expr, direction: direction.opposite(), ..task })?,
                Expr::Either(first, second) => {
                    tasks.extend([first, second].into_iter().map(|expr| Task { expr, ..task }))?
                }
                Expr::Sequence(first, second) => {
                    let (first, second) = direction.orient(first, second);
                    let middle = automaton.add_state();
                    tasks.push(Task { expr: first, to: middle, ..task })?;
                    tasks.push(Task { expr: second, from: middle, ..task })?;
                }
                Expr::Empty | Expr::Repeat { max: Some(0), .. } => automaton.epsilons.push((from, to))?,
                Expr::Repeat { body, min, max } => {
                    unroll_repeat(Task { expr: body, ..task }, min, max, &mut automaton, &mut tasks)?
                }
            }
        }
        Ok(automaton)
    }
}

/// Chains copies of the body, with an ε-move to the end before each optional copy. If there is no
/// upper bound, the last copy loops.
fn unroll_repeat(
    body: Task,
    min: u32,
    max: Option<u32>,
    automaton: &mut Automaton,
    tasks: &mut Buf<Task>,
) -> Result<()> {
    let copies = max.unwrap_or(min.max(1));
    let mut from = body.from;
    for copy in 1..=copies {
        if copy > min {
            automaton.epsilons.push((from, body.to))?;
        }
        let to = if copy == copies && max.is_some() { body.to } else { automaton.add_state() };
        if copy == copies && max.is_none() {
            let again = automaton.add_state();
            automaton.epsilons.extend_from_slice(&[(from, again), (to, again), (to, body.to)])?;
            from = again;
        }
        tasks.push(Task { from, to, ..body })?;
        from = to;
    }
    Ok(())
}
