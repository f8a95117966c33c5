//! A graph with vertex labels and undirected edges, and everything that a caller asks of it.

use std::collections::{BTreeMap, BTreeSet};

use super::pattern::Query;
use crate::oracle::graph::Graph;
use crate::oracle::question::{Callbacks, Dice};

#[derive(Clone, Debug, Default)]
pub struct Network {
    pub graph: Graph,
    /// The ids of the edges that have no direction.
    pub undirected: BTreeSet<u64>,
    pub vertex_labels: BTreeMap<u64, Vec<String>>,
}

impl Network {
    pub fn labels_of(&self, vertex: u64) -> &[String] {
        self.vertex_labels.get(&vertex).map_or(&[], |labels| labels)
    }
}

impl From<Graph> for Network {
    fn from(graph: Graph) -> Self {
        Self { graph, ..Self::default() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Walk,
    Trail,
    Acyclic,
    Simple,
}

#[derive(Clone, Debug)]
pub enum EndPoints {
    /// Sources and targets. `None` is every vertex.
    Sets(Option<Vec<u64>>, Option<Vec<u64>>),
    List(Vec<(u64, u64)>),
}

impl EndPoints {
    pub fn pair(source: u64, target: u64) -> Self {
        Self::Sets(Some(vec![source]), Some(vec![target]))
    }

    /// From all vertices to some, or from several to one, sources and targets swap roles.
    pub fn are_mirrored(&self) -> bool {
        let distinct = |ends: &[u64]| BTreeSet::from_iter(ends).len();
        match self {
            Self::Sets(None, Some(_)) => true,
            Self::Sets(Some(sources), Some(targets)) => distinct(sources) > 1 && distinct(targets) == 1,
            _ => false,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Question {
    pub query: Query,
    pub ends: EndPoints,
    pub mode: Mode,
    pub cheapest: bool,
    /// `None` is no limit, in each of these three.
    pub groups: Option<u64>,
    pub walks_per_pair: Option<u64>,
    pub max_length: Option<u64>,
    pub any_order: bool,
    pub callbacks: Callbacks,
    pub vertex_predicates: Vec<(String, Dice)>,
}

impl Question {
    /// Every shortest walk.
    pub fn new(query: Query, ends: EndPoints) -> Self {
        Self {
            query,
            ends,
            mode: Mode::Walk,
            cheapest: false,
            groups: Some(1),
            walks_per_pair: None,
            max_length: None,
            any_order: false,
            callbacks: Callbacks::default(),
            vertex_predicates: Vec::new(),
        }
    }
}
