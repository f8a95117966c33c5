//! Everything that a store can hold, as plain lists and maps, and the checks that a store holds it.

use std::collections::{BTreeMap, BTreeSet};

use dsw::{Db, DbBuilder, Item, Result};
use fastrand::Rng;

use crate::oracle::bridge::{self, Columns};
use crate::oracle::generate::{self, one_in, pick};
use crate::oracle::graph::{Edge, Graph};
use crate::oracle::model::Model;
use crate::oracle::question::Question;
use crate::oracle::solve::solve;
use crate::shortage::call;

#[derive(Clone, Debug, Default)]
pub struct Network {
    pub graph: Graph,
    /// Every label, whether or not anything carries it.
    pub labels: BTreeSet<String>,
    pub undirected: BTreeSet<u64>,
    pub vertex_labels: BTreeMap<u64, Vec<String>>,
    pub vertex_names: BTreeMap<u64, String>,
    pub edge_names: BTreeMap<u64, String>,
    pub cost_decimals: u32,
    pub metadata: Vec<u8>,
}

/// Names for all, some or none of `ids`. They may rise with the ids, which needs no hash table.
fn names(rng: &mut Rng, ids: impl Iterator<Item = u64>) -> BTreeMap<u64, String> {
    let (percent, rising) = (pick(rng, &[0, 50, 100]), rng.bool());
    let mut names = BTreeMap::new();
    for id in ids {
        if rng.u8(..100) < percent {
            let stem = if rising { "n" } else { pick(rng, &["", "é", "a\0b", "a name of several words "]) };
            let is_empty = names.is_empty() && one_in(rng, 4);
            names.insert(id, if is_empty { String::new() } else { format!("{stem}{id}") });
        }
    }
    names
}

impl Network {
    pub fn random(rng: &mut Rng) -> Self {
        let graph = if one_in(rng, 6) { generate::graph_with_hubs(rng) } else { generate::graph(rng) };
        let (edges, vertices) = (graph.edges.iter().map(|edge| edge.id), graph.vertices.iter().copied());
        let (undirected, most_labels) = (pick(rng, &[0, 0, 30, 100]), rng.usize(..3));
        let mut labels = || (0..rng.usize(..=most_labels)).map(|_| pick(rng, &["a", "Hub"]).into()).collect();
        let vertex_labels: BTreeMap<_, Vec<String>> = vertices.clone().map(|id| (id, labels())).collect();
        let lists = graph.edges.iter().map(|edge| &edge.labels).chain(vertex_labels.values());
        Self {
            labels: lists.flatten().cloned().chain(rng.bool().then(|| "unused".into())).collect(),
            undirected: edges.clone().filter(|_| rng.u8(..100) < undirected).collect(),
            vertex_labels,
            vertex_names: names(rng, vertices),
            edge_names: names(rng, edges),
            cost_decimals: pick(rng, &[0, 2, 400]),
            metadata: pick(rng, &[&b""[..], b"\0\xff"]).to_vec(),
            graph,
        }
    }

    /// Fills a builder in a random order, with either end of an undirected edge first.
    pub fn build(&self, rng: &mut Rng) -> Db {
        let mut builder = DbBuilder::new();
        let labels = shuffled(rng, &self.labels);
        labels.iter().for_each(|name| _ = call(|| builder.label(name)));
        let numbers = |names: &[String]| -> Vec<u32> {
            names.iter().map(|name| labels.iter().position(|known| *known == name).unwrap() as u32).collect()
        };
        let is_undirected = |edge: &Edge| self.undirected.contains(&edge.id);
        let mut edges = shuffled(rng, self.graph.edges.clone());
        if rng.bool() {
            edges.sort_by_key(|edge| edge.id);
        }
        for edge in edges.iter_mut().filter(|edge| is_undirected(edge) && rng.bool()) {
            std::mem::swap(&mut edge.source, &mut edge.target);
        }
        for piece in edges.chunk_by(|left, right| is_undirected(left) == is_undirected(right)) {
            let add =
                if is_undirected(&piece[0]) { DbBuilder::add_undirected_edges } else { DbBuilder::add_edges };
            let columns = Columns::of(piece, |edge| numbers(&edge.labels));
            call(|| add(&mut builder, &columns.view(None)));
        }
        for &vertex in shuffled(rng, &self.graph.vertices) {
            let labels = numbers(self.labels_of(vertex));
            call(|| builder.add_vertex_labels(vertex, &labels));
        }
        for (item, names) in [(Item::Vertex, &self.vertex_names), (Item::Edge, &self.edge_names)] {
            for (&id, name) in if rng.bool() { shuffled(rng, names) } else { names.iter().collect() } {
                call(|| builder.set_names(item, Some(&[id]), name, &[0, name.len()]));
            }
        }
        builder.set_cost_decimals(self.cost_decimals).unwrap();
        call(|| builder.set_metadata(&self.metadata));
        call(|| builder.finish())
    }

    pub fn labels_of(&self, vertex: u64) -> &[String] {
        self.vertex_labels.get(&vertex).map_or(&[], Vec::as_slice)
    }

    /// Checks every look-up that `db` offers.
    pub fn assert_held_by(&self, db: &Db) {
        let Graph { vertices, edges } = &self.graph;
        let counts = [Item::Vertex, Item::Edge, Item::Label].map(|item| db.count(item).unwrap() as usize);
        assert_eq!(counts, [vertices.len(), edges.len(), self.labels.len()]);
        assert_eq!((db.cost_decimals(), db.metadata()), (self.cost_decimals, &self.metadata[..]));
        assert_eq!(Vec::from_iter(db.vertices().unwrap()), Vec::from_iter(vertices.iter().copied()));
        for id in and_next_to(vertices.iter().copied()) {
            assert_eq!(db.has_vertex(id).unwrap(), vertices.contains(&id));
            let labels = db.vertex_labels(id).ok().map(|labels| sorted(labels.names()));
            assert_eq!(labels, vertices.contains(&id).then(|| set_of(self.labels_of(id))));
            assert_eq!(db.name(Item::Vertex, id), self.vertex_names.get(&id).map(String::as_str));
        }

        let expected = BTreeMap::from_iter(edges.iter().map(|edge| {
            let Edge { id, source, target, cost, .. } = *edge;
            let undirected = self.undirected.contains(&id);
            let ends = if undirected && target < source { (target, source) } else { (source, target) };
            (id, (id, ends, undirected, cost, set_of(&edge.labels)))
        }));
        fn describe(edge: dsw::Edge<'_>) -> (u64, (u64, u64), bool, u64, Vec<&str>) {
            (edge.id, (edge.source, edge.target), edge.undirected, edge.cost, sorted(edge.labels.names()))
        }
        assert_eq!(sorted(db.edges().unwrap().map(describe)), Vec::from_iter(expected.values().cloned()));
        for id in and_next_to(expected.keys().copied()) {
            assert_eq!(db.edge(id).unwrap().map(describe).as_ref(), expected.get(&id));
            assert_eq!(db.name(Item::Edge, id), self.edge_names.get(&id).map(String::as_str));
        }

        for (item, names) in [(Item::Vertex, &self.vertex_names), (Item::Edge, &self.edge_names)] {
            for (&id, name) in names {
                assert_eq!((db.find(item, name), db.find(item, &format!("{name}?"))), (Some(id), None));
            }
        }
        for name in &self.labels {
            assert_eq!(db.name(Item::Label, db.find(Item::Label, name).unwrap()), Some(name.as_str()));
        }
    }

    /// Any question about this graph.
    pub fn question(&self, rng: &mut Rng) -> Question {
        let case = generate::Case::pair(rng, |_| self.graph.clone(), generate::query).with_any_options(rng);
        if one_in(rng, 4) { case } else { case.with_any_ends(rng) }.question
    }

    /// Checks the walks against the oracle's. Returns whether there were any.
    pub fn assert_answered_by(&self, db: &Db, question: &Question) -> bool {
        // To the oracle, an undirected edge is two opposite ones with one id.
        let mut graph = self.graph.clone();
        let twins = self.graph.edges.iter().filter(|edge| self.undirected.contains(&edge.id));
        graph.edges.extend(twins.map(|edge| Edge {
            source: edge.target,
            target: edge.source,
            ..edge.clone()
        }));
        let Some(answer) = solve(&graph, question) else { return false };
        let mut model = Model::new(question, &answer);
        let expected: Option<Vec<_>> = std::iter::from_fn(|| model.next_walk().transpose())
            .map(|next| {
                next.ok().map(|(pair, walk)| (pair.distance, walk.edges.clone(), walk.vertices.clone()))
            })
            .collect();
        let found: Result<Vec<_>> = bridge::ask(db, question).and_then(|mut walks| {
            walks.iter().map(|walk| walk.map(|it| (it.pair.distance.into(), it.edges, it.vertices))).collect()
        });
        assert_eq!(found.as_ref().ok(), expected.as_ref(), "{question:?}: {:?}", found.as_ref().err());
        expected.is_some_and(|walks| !walks.is_empty())
    }
}

fn shuffled<T>(rng: &mut Rng, items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    rng.shuffle(&mut items);
    items
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort();
    items
}

fn set_of(names: &[String]) -> Vec<&str> {
    BTreeSet::from_iter(names.iter().map(String::as_str)).into_iter().collect()
}

/// The ids, those beside them, and those that would be the same in 32 bits.
fn and_next_to(ids: impl Iterator<Item = u64>) -> BTreeSet<u64> {
    ids.flat_map(|id| [id.wrapping_sub(1), id, id.wrapping_add(1), id ^ 1 << 32]).chain([0]).collect()
}
