//! Random graphs, queries and questions for every mode.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::naive::case::{EndPoints, Mode, Network, Question};
use crate::naive::pattern::{Arrow, Machine, Pattern, Query, WILDCARD};
use crate::oracle::expression::Formula;
use crate::oracle::generate::{self as basic, one_in, pick};
use crate::oracle::graph::Graph;
use crate::oracle::question::Dice;
use crate::stores::Store;

pub const MODES: [Mode; 4] = [Mode::Walk, Mode::Trail, Mode::Acyclic, Mode::Simple];

#[derive(Clone, Debug)]
pub struct Case {
    pub network: Network,
    pub store: Store,
    pub question: Question,
}

/// No edge or vertex carries `p`, which is there for predicates. Both kinds may carry `b`.
const EDGE_NAMES: &[&str] = &["a", "a", "a", "a", "a", "b", "b", "b", "c", "p", "x/y z"];
const VERTEX_NAMES: &[&str] = &["A", "A", "A", "B", "b", "p"];

fn formula(rng: &mut Rng, names: &[&str]) -> Formula {
    let operand = |rng: &mut Rng| Box::new(formula(rng, names));
    match rng.u8(..48) {
        0..6 => Formula::Not(operand(rng)),
        6..8 => Formula::And(operand(rng), operand(rng)),
        8..14 => Formula::Or(operand(rng), operand(rng)),
        14 => Formula::Label(WILDCARD.into()),
        _ => Formula::Label(pick(rng, names).into()),
    }
}

/// What a random pattern may hold.
#[derive(Clone, Copy)]
pub struct Style {
    pub is_gql: bool,
    pub goes_backward: bool,
    pub tests_vertices: bool,
}

impl Style {
    pub fn any(rng: &mut Rng, store: Store) -> Self {
        let goes_backward = one_in(rng, if store.is_one_way() { 8 } else { 2 });
        Self { is_gql: one_in(rng, 3), goes_backward, tests_vertices: one_in(rng, 3) }
    }

    pub fn query(self, pattern: Pattern) -> Query {
        if self.is_gql { Query::Gql(pattern) } else { Query::Expression(pattern) }
    }

    pub fn edge(self, rng: &mut Rng) -> Pattern {
        let test = if one_in(rng, 3) { Formula::True } else { formula(rng, EDGE_NAMES) };
        match if self.goes_backward { rng.u8(..4) } else { 0 } {
            0 | 1 => Pattern::Edge(test, Arrow::Right),
            2 => Pattern::Edge(test, Arrow::Left),
            _ if self.is_gql => Pattern::Edge(test, Arrow::Both),
            _ => Pattern::Either(
                [Arrow::Right, Arrow::Left].map(|way| Pattern::Edge(test.clone(), way)).into(),
            ),
        }
    }

    pub fn pattern(self, rng: &mut Rng, depth: u32) -> Pattern {
        let parts = |rng: &mut Rng| (0..rng.u8(2..=3)).map(|_| self.pattern(rng, depth - 1)).collect();
        match if depth == 0 { rng.u8(..3) } else { rng.u8(2..14) } {
            0 if self.tests_vertices => Pattern::Vertex(formula(rng, VERTEX_NAMES)),
            3..7 => self.pattern(rng, depth - 1).repeated(rng.u32(..2), None),
            7 => {
                let least = rng.u32(..=3);
                let most = (!one_in(rng, 3)).then(|| least + rng.u32(..=3));
                self.pattern(rng, depth - 1).repeated(least, most)
            }
            8 if self.goes_backward && !self.is_gql => Pattern::Reverse(self.pattern(rng, depth - 1).into()),
            8..12 => Pattern::Sequence(parts(rng)),
            12.. => Pattern::Either(parts(rng)),
            _ => self.edge(rng),
        }
    }

    /// A pattern that long paths match. Some have more than 32 or 64 states.
    pub fn looping(self, rng: &mut Rng) -> Pattern {
        let step = |rng: &mut Rng| Pattern::Either(vec![self.edge(rng), self.pattern(rng, 0)]);
        let star = |rng: &mut Rng| step(rng).repeated(0, None);
        match rng.u8(..16) {
            0..4 => step(rng).repeated(rng.u32(..2), None),
            4..6 => step(rng).repeated(rng.u32(..5), pick(rng, &[None, Some(5), Some(7)])),
            6..9 => Pattern::Sequence(vec![step(rng), step(rng)]).repeated(rng.u32(..2), None),
            9..12 => Pattern::Sequence(vec![star(rng), self.pattern(rng, 1), star(rng)]),
            12..15 => Pattern::Sequence(vec![self.pattern(rng, 0), star(rng), self.pattern(rng, 0)]),
            _ => Pattern::Sequence(vec![
                step(rng).repeated(1, Some(pick(rng, &[34, 70]))),
                self.pattern(rng, 0),
            ]),
        }
    }

    fn machine(self, rng: &mut Rng) -> Machine {
        let states = if one_in(rng, 20) { rng.usize(30..70) } else { rng.usize(1..=5) };
        let (mut automaton, mut seen) = (basic::automaton(rng, states), BTreeSet::new());
        for transition in &mut automaton.transitions {
            transition.backward &= self.goes_backward;
            if one_in(rng, 4) {
                transition.test = formula(rng, EDGE_NAMES);
            }
        }
        // Whether two formulas are the same transition is left open, so no two share their ends.
        automaton.transitions.retain(|it| seen.insert((it.from, it.to, it.backward)));
        let guard = |&(from, to): &(usize, usize)| {
            (
                from,
                if self.tests_vertices && rng.bool() { formula(rng, VERTEX_NAMES) } else { Formula::True },
                to,
            )
        };
        Machine {
            states,
            guards: automaton.epsilons.iter().map(guard).collect(),
            transitions: automaton.transitions.into_iter().zip(0..).collect(),
            initials: automaton.initials,
            finals: automaton.finals,
        }
    }
}

fn query(rng: &mut Rng, store: Store) -> Query {
    let style = Style::any(rng, store);
    match rng.u8(..6) {
        0 => Query::Built(style.machine(rng)),
        1 | 2 => style.query(style.pattern(rng, 3)),
        _ => style.query(style.looping(rng)),
    }
}

/// Adds vertex labels, and perhaps takes the direction from some edges.
pub fn network(rng: &mut Rng, mut graph: Graph, store: Store) -> Network {
    if store.is_view() {
        let ids = Vec::from_iter(std::mem::take(&mut graph.vertices));
        let rank = |id| ids.binary_search(&id).unwrap() as u64;
        graph.vertices.extend(0..ids.len() as u64);
        graph
            .edges
            .iter_mut()
            .for_each(|edge| (edge.source, edge.target) = (rank(edge.source), rank(edge.target)));
    }
    let share = pick(rng, &[0, 0, 0, 0, 1, 4]);
    let undirected = graph.edges.iter().map(|edge| edge.id).filter(|_| rng.u8(..4) < share).collect();
    let labels =
        |&vertex: &u64| (vertex, (0..rng.u8(..3)).map(|_| pick(rng, &VERTEX_NAMES[..5]).into()).collect());
    Network { undirected, vertex_labels: graph.vertices.iter().map(labels).collect(), graph }
}

/// Pairs that often share an end, and sometimes both.
pub fn list(rng: &mut Rng, graph: &Graph, length: usize) -> EndPoints {
    let pools = [(); 2].map(|()| {
        let size = pick(rng, &[1, 3, 12]);
        Vec::from_iter((0..size).map(|_| basic::vertex(rng, graph)))
    });
    EndPoints::List((0..length).map(|_| (pick(rng, &pools[0]), pick(rng, &pools[1]))).collect())
}

fn end_points(rng: &mut Rng, graph: &Graph) -> EndPoints {
    match rng.usize(..24) {
        length @ 0..7 => list(rng, graph, length),
        7..12 => EndPoints::pair(basic::vertex(rng, graph), basic::vertex(rng, graph)),
        _ => EndPoints::Sets(basic::ends(rng, graph), basic::ends(rng, graph)),
    }
}

impl Question {
    pub fn with_any_selector(self, rng: &mut Rng) -> Self {
        let (few, some) = (Some(rng.u64(2..4)), Some(rng.u64(2..12)));
        let selectors =
            [(Some(1), None), (Some(1), Some(1)), (None, some), (few, None), (None, None), (few, some)];
        let odd = [(None, Some(0)), (Some(1), Some(0)), (None, Some(1)), (Some(1), few)];
        let choices = if one_in(rng, 5) { &odd[..] } else { &selectors };
        let (groups, walks_per_pair) = pick(rng, choices);
        let max_length = one_in(rng, 4).then(|| rng.u64(..7));
        Self { groups, walks_per_pair, max_length, cheapest: one_in(rng, 2), ..self }
    }

    pub fn with_callbacks(self, rng: &mut Rng) -> Self {
        let bound = ["p", "A"].map(|name| rng.bool().then(|| (name.into(), Dice(rng.u64(..)))));
        Self {
            vertex_predicates: bound.into_iter().flatten().collect(),
            callbacks: basic::callbacks(rng),
            ..self
        }
    }
}

impl Case {
    /// Any mode, selector, end points and callbacks, in order.
    pub fn on(rng: &mut Rng, graph: Graph, store: Store) -> Self {
        let network = network(rng, graph, store);
        let question = Question::new(query(rng, store), end_points(rng, &network.graph));
        let question = Question { mode: pick(rng, &MODES), ..question.with_any_selector(rng) };
        Self {
            network,
            store,
            question: if one_in(rng, 4) { question.with_callbacks(rng) } else { question },
        }
    }

    pub fn small(rng: &mut Rng, store: Store) -> Self {
        let vertices = rng.usize(1..=7);
        let edges = rng.usize(vertices..=vertices * 2 + 1);
        let graph =
            if one_in(rng, 5) { basic::graph(rng) } else { basic::uniform_graph(rng, vertices, edges) };
        Self::on(rng, graph, store)
    }

    /// On any store that needs no file.
    pub fn any(rng: &mut Rng) -> Self {
        let store = pick(rng, &Store::ALL);
        Self::small(rng, if store == Store::Saved { Store::Built } else { store })
    }

    pub fn with(mut self, change: impl FnOnce(&mut Question)) -> Self {
        change(&mut self.question);
        self
    }
}
