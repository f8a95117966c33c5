//! The product of a graph and an automaton, a textbook Dijkstra over it, and the runs of a path.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use super::case::{Network, Question};
use super::pattern::{Machine, WILDCARD};
use crate::oracle::automaton::reachable;
use crate::oracle::graph::Edge;

/// Runs are listed only up to this many.
pub const MOST_RUNS: usize = 40;
pub const UNREACHED: u128 = u128::MAX;

/// One way to move along an edge, between two vertices by index. A self-loop is one step.
pub struct Step {
    pub edge: u64,
    pub from: usize,
    pub to: usize,
    pub weight: u128,
    /// By transition: whether it accepts this step.
    accepted: Vec<bool>,
}

/// For each edge of a path: the number of the query's step, and whether that goes backward.
pub type Run = Vec<(u32, bool)>;

#[derive(Clone, Default)]
pub struct Runs {
    pub count: u128,
    /// All of them, unless there are more than [`MOST_RUNS`].
    pub listed: Vec<Run>,
}

impl Runs {
    fn add(&mut self, other: &Self, last: Option<(u32, bool)>) {
        self.count = self.count.saturating_add(other.count);
        let longer = other.listed.iter().map(|run| run.iter().copied().chain(last).collect());
        self.listed.extend(longer.take(MOST_RUNS - self.listed.len()));
    }
}

/// Moves by index, listed under the place where they start, and again under where they end.
struct Incidence([Vec<Vec<usize>>; 2]);

impl Incidence {
    fn new(places: usize, moves: impl Iterator<Item = (usize, usize)>) -> Self {
        let mut lists = [vec![Vec::new(); places], vec![Vec::new(); places]];
        for (index, (from, to)) in moves.enumerate() {
            lists[0][from].push(index);
            lists[1][to].push(index);
        }
        Self(lists)
    }

    fn at(&self, place: usize, backward: bool) -> impl Iterator<Item = usize> {
        self.0[usize::from(backward)][place].iter().copied()
    }
}

pub struct Product {
    /// The vertices' ids, rising.
    pub ids: Vec<u64>,
    pub steps: Vec<Step>,
    pub machine: Machine,
    /// By vertex: whether the filter keeps it, and which guards hold there.
    kept: Vec<bool>,
    holding: Vec<Vec<bool>>,
    steps_at: Incidence,
    transitions_at: Incidence,
    guards_at: Incidence,
}

fn carries(labels: &[String], name: &str) -> bool {
    labels.iter().any(|label| label == name || name == WILDCARD)
}

impl Product {
    pub fn new(network: &Network, question: &Question) -> Self {
        let (machine, callbacks) = (question.query.machine(), &question.callbacks);
        let ids = Vec::from_iter(network.graph.vertices.iter().copied());
        let keeps = |vertex: u64| callbacks.vertex_filter.is_none_or(|dice| dice.keeps(&[vertex]));
        let holding = |&vertex: &u64| {
            let has = |name: &str| match question.vertex_predicates.iter().rfind(|bound| bound.0 == name) {
                Some((_, dice)) => dice.holds(0, 0, vertex),
                None => carries(network.labels_of(vertex), name),
            };
            machine.guards.iter().map(|guard| guard.1.holds(&has)).collect()
        };
        let step = |edge: &Edge, from: u64, to: u64| {
            let has = |name: &str| match callbacks.predicates.iter().rfind(|bound| bound.0 == name) {
                Some((_, dice)) => dice.holds(edge.id, from, to),
                None => carries(&edge.labels, name),
            };
            let is_undirected = network.undirected.contains(&edge.id);
            let fits = |backward| is_undirected || from == if backward { edge.target } else { edge.source };
            let accepted = machine.transitions.iter().map(|(it, _)| fits(it.backward) && it.test.holds(&has));
            let cost = callbacks.edge_cost.map_or(edge.cost, |dice| dice.cost(edge.id, from, to));
            let [from, to] = [from, to].map(|id| ids.binary_search(&id).unwrap());
            let weight = if question.cheapest { cost.into() } else { 1 };
            Step { edge: edge.id, from, to, weight, accepted: accepted.collect() }
        };
        let mut steps = Vec::new();
        for edge in network.graph.edges.iter().filter(|edge| keeps(edge.source) && keeps(edge.target)) {
            for (from, to) in BTreeSet::from([(edge.source, edge.target), (edge.target, edge.source)]) {
                if callbacks.edge_filter.is_none_or(|dice| dice.keeps(&[edge.id, from, to])) {
                    steps.push(step(edge, from, to));
                }
            }
        }
        steps.retain(|step| step.accepted.contains(&true));
        Self {
            kept: ids.iter().map(|&id| keeps(id)).collect(),
            holding: ids.iter().map(holding).collect(),
            steps_at: Incidence::new(ids.len(), steps.iter().map(|step| (step.from, step.to))),
            transitions_at: Incidence::new(
                machine.states,
                machine.transitions.iter().map(|(it, _)| (it.from, it.to)),
            ),
            guards_at: Incidence::new(machine.states, machine.guards.iter().map(|guard| (guard.0, guard.2))),
            ids,
            steps,
            machine,
        }
    }

    pub fn index(&self, id: u64) -> usize {
        self.ids.binary_search(&id).unwrap()
    }

    pub fn steps_from(&self, vertex: usize) -> impl Iterator<Item = usize> {
        self.steps_at.at(vertex, false)
    }

    /// The states that one move without an edge leads to or, if `backward`, comes from.
    fn beside(&self, vertex: usize, state: usize, backward: bool) -> impl Iterator<Item = usize> {
        let guards = self.guards_at.at(state, backward).filter(move |&guard| self.holding[vertex][guard]);
        guards.map(|guard| &self.machine.guards[guard]).map(move |it| if backward { it.0 } else { it.2 })
    }

    fn closure(&self, vertex: usize, states: impl IntoIterator<Item = usize>) -> BTreeSet<usize> {
        reachable(states, |state| self.beside(vertex, state, false).collect())
    }

    /// The states of the empty path at `vertex`.
    pub fn start(&self, vertex: usize) -> BTreeSet<usize> {
        self.closure(vertex, self.machine.initials.iter().copied().filter(|_| self.kept[vertex]))
    }

    fn transitions_over(&self, states: &BTreeSet<usize>, step: &Step) -> impl Iterator<Item = usize> {
        let leaving = states.iter().flat_map(|&state| self.transitions_at.at(state, false));
        leaving.filter(|&transition| step.accepted[transition])
    }

    pub fn after(&self, states: &BTreeSet<usize>, step: &Step) -> BTreeSet<usize> {
        self.closure(step.to, self.transitions_over(states, step).map(|it| self.machine.transitions[it].0.to))
    }

    pub fn accepts(&self, states: &BTreeSet<usize>) -> bool {
        self.machine.finals.iter().any(|state| states.contains(state))
    }

    /// The least weight of a walk from `origin` to each node or, if `backward`, from each node to it.
    pub fn distances(&self, origin: usize, backward: bool) -> Distances {
        let Machine { states, initials, finals, transitions, .. } = &self.machine;
        let (mut table, mut queue) = (vec![UNREACHED; self.ids.len() * states], BinaryHeap::new());
        let mut reach = |queue: &mut BinaryHeap<_>, distance, vertex: usize, state: usize| {
            if distance < table[vertex * states + state] {
                table[vertex * states + state] = distance;
                queue.push(Reverse((distance, vertex, state)));
            }
        };
        for &state in if backward { finals } else { initials }.iter().filter(|_| self.kept[origin]) {
            reach(&mut queue, 0, origin, state);
        }
        while let Some(Reverse((distance, vertex, state))) = queue.pop() {
            self.beside(vertex, state, backward).for_each(|next| reach(&mut queue, distance, vertex, next));
            for index in self.transitions_at.at(state, backward) {
                let transition = &transitions[index].0;
                for step in self.steps_at.at(vertex, backward).map(|step| &self.steps[step]) {
                    let next = if backward { (step.from, transition.from) } else { (step.to, transition.to) };
                    if step.accepted[index] {
                        reach(&mut queue, distance + step.weight, next.0, next.1);
                    }
                }
            }
        }
        Distances { table, states: *states }
    }

    /// The steps of the walk over `edges` from `source`, if the graph has it.
    pub fn follow(&self, source: u64, edges: &[u64]) -> Option<Vec<&Step>> {
        let mut vertex = self.index(source);
        let take = |&edge: &u64| {
            let step =
                self.steps_from(vertex).map(|step| &self.steps[step]).find(|step| step.edge == edge)?;
            vertex = step.to;
            Some(step)
        };
        edges.iter().map(take).collect()
    }

    /// The sequences of transitions that accept a walk.
    pub fn runs(&self, source: u64, edges: &[u64]) -> Runs {
        let mut ends = vec![(self.start(self.index(source)), Runs { count: 1, listed: vec![Vec::new()] })];
        for step in self.follow(source, edges).expect("the graph has the walk") {
            let mut longer: BTreeMap<usize, Runs> = BTreeMap::new();
            for (states, runs) in &ends {
                for (transition, number) in
                    self.transitions_over(states, step).map(|it| &self.machine.transitions[it])
                {
                    longer.entry(transition.to).or_default().add(runs, Some((*number, transition.backward)));
                }
            }
            ends = longer.into_iter().map(|(state, runs)| (self.closure(step.to, [state]), runs)).collect();
        }
        let mut all = Runs::default();
        ends.iter().filter(|end| self.accepts(&end.0)).for_each(|end| all.add(&end.1, None));
        all.listed.sort();
        all
    }
}

pub struct Distances {
    table: Vec<u128>,
    states: usize,
}

impl Distances {
    pub fn least<'a>(&self, vertex: usize, states: impl IntoIterator<Item = &'a usize>) -> Option<u128> {
        let distances = states.into_iter().map(|state| self.table[vertex * self.states + state]);
        distances.min().filter(|&least| least != UNREACHED)
    }
}
