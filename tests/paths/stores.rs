//! Puts a graph into each kind of store.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

use dsw::{
    Array, BlockKind, Db, DbBuilder, Direction, EdgeRequest, EdgeSink, HostStore, Result, VertexSink, View,
};
use fastrand::Rng;

use crate::naive::case::Network;
use crate::oracle::bridge::Columns;
use crate::oracle::graph::Edge;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Store {
    Built,
    Saved,
    /// A view needs the vertices to be numbered from 0.
    View,
    OneWayView,
    Host,
    OneWayHost,
}

impl Store {
    pub const ALL: [Self; 6] =
        [Self::Built, Self::Saved, Self::View, Self::OneWayView, Self::Host, Self::OneWayHost];

    pub fn is_view(self) -> bool {
        matches!(self, Self::View | Self::OneWayView)
    }

    pub fn is_host(self) -> bool {
        matches!(self, Self::Host | Self::OneWayHost)
    }

    pub fn is_one_way(self) -> bool {
        matches!(self, Self::OneWayView | Self::OneWayHost)
    }

    pub fn load(self, network: &Network, rng: &mut Rng) -> Db {
        let mut network = network.clone();
        if rng.bool() {
            rng.shuffle(&mut network.graph.edges);
        }
        match self {
            Self::Built => built(&network),
            Self::Saved => saved(&built(&network)),
            Self::View | Self::OneWayView => view(&network, self.is_one_way(), rng),
            Self::Host | Self::OneWayHost => {
                Db::from_host(Box::new(Host::new(network, self.is_one_way(), rng))).unwrap()
            }
        }
    }
}

pub fn built(network: &Network) -> Db {
    let mut builder = DbBuilder::new();
    let numbers = |builder: &mut DbBuilder, names: &[String]| -> Vec<u32> {
        names.iter().map(|name| builder.label(name).unwrap()).collect()
    };
    let is_undirected = |edge: &Edge| network.undirected.contains(&edge.id);
    for piece in network.graph.edges.chunk_by(|left, right| is_undirected(left) == is_undirected(right)) {
        let columns = Columns::of(piece, |edge| numbers(&mut builder, &edge.labels));
        let add =
            if is_undirected(&piece[0]) { DbBuilder::add_undirected_edges } else { DbBuilder::add_edges };
        add(&mut builder, &columns.view(None)).unwrap();
    }
    for &vertex in &network.graph.vertices {
        match numbers(&mut builder, network.labels_of(vertex))[..] {
            [] => builder.add_vertex(vertex).unwrap(),
            ref labels => builder.add_vertex_labels(vertex, labels).unwrap(),
        }
    }
    builder.finish().unwrap()
}

fn saved(db: &Db) -> Db {
    static FILES: AtomicU64 = AtomicU64::new(0);
    let name = format!("paths-{}-{}.dsw", std::process::id(), FILES.fetch_add(1, Ordering::Relaxed));
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    db.save(&path).unwrap();
    let opened = Db::open(&path).unwrap();
    std::fs::remove_file(path).unwrap();
    opened
}

/// Every label of an edge or a vertex. Its index is its number.
fn label_names(network: &Network) -> Vec<String> {
    let lists = network.graph.edges.iter().map(|edge| &edge.labels).chain(network.vertex_labels.values());
    BTreeSet::from_iter(lists.flatten()).into_iter().cloned().collect()
}

fn label_numbers(all: &[String], names: &[String]) -> Vec<u32> {
    names.iter().map(|name| all.binary_search(name).unwrap() as u32).collect()
}

/// The arrays of one block of a view.
fn block(mut edges: Vec<&Edge>, vertex_count: u64, names: &[String]) -> Vec<(Array, Vec<u64>)> {
    edges.sort_by_key(|edge| edge.source);
    let columns = Columns::of(edges, |edge| label_numbers(names, &edge.labels));
    let row_start = |vertex| columns.sources.partition_point(|&source| source < vertex) as u64;
    vec![
        (Array::Offsets, (0..=vertex_count).map(row_start).collect()),
        (Array::Neighbours, columns.targets),
        (Array::EdgeIds, columns.ids),
        (Array::Labels, columns.labels.into_iter().map(u64::from).collect()),
        (Array::LabelOffsets, columns.offsets.into_iter().map(|offset| offset as u64).collect()),
        (Array::Costs, columns.costs),
    ]
}

/// The directed edges lie in one block or two, and the undirected ones in another.
fn view(network: &Network, is_one_way: bool, rng: &mut Rng) -> Db {
    let (names, vertex_count) = (label_names(network), network.graph.vertices.len() as u64);
    let (undirected, mut base): (Vec<_>, Vec<_>) =
        network.graph.edges.iter().partition(|edge| network.undirected.contains(&edge.id));
    let recent = base.split_off(if rng.bool() { rng.usize(..=base.len()) } else { base.len() });
    let blocks =
        [(BlockKind::Directed, base), (BlockKind::Undirected, undirected), (BlockKind::Directed, recent)];
    let blocks = blocks.into_iter().filter(|(_, edges)| !edges.is_empty());
    let blocks: Vec<_> = blocks.map(|(kind, edges)| (kind, block(edges, vertex_count, &names))).collect();
    let (mut offsets, mut labels) = (vec![0_u32], Vec::new());
    for vertex in 0..vertex_count {
        labels.extend(label_numbers(&names, network.labels_of(vertex)));
        offsets.push(labels.len() as u32);
    }
    let db = Db::view((blocks, offsets, labels), |(blocks, offsets, labels)| {
        let mut view =
            if is_one_way { View::new(vertex_count).forward_only() } else { View::new(vertex_count) };
        names.iter().try_for_each(|name| view.label(name).map(drop))?;
        for (kind, arrays) in blocks {
            view.add_block(*kind, None)?;
            arrays
                .iter()
                .try_for_each(|(array, values)| view.set_array(Direction::Forward, *array, values))?;
        }
        view.set_vertex_labels(Some(offsets.into()), labels)?;
        Ok(view)
    });
    db.unwrap()
}

pub struct Host {
    network: Network,
    names: Vec<String>,
    rows: BTreeMap<(u64, Direction), Vec<Edge>>,
    is_one_way: bool,
    /// Whether it hands over edges that were not asked for, as a store may.
    is_lavish: bool,
    /// By direction: its guess at a vertex's degree, which steers the two sides of a search.
    guesses: [u64; 2],
}

impl Host {
    pub fn new(network: Network, is_one_way: bool, rng: &mut Rng) -> Self {
        let mut rows: BTreeMap<_, Vec<Edge>> = BTreeMap::new();
        for edge in &network.graph.edges {
            let has_twin = network.undirected.contains(&edge.id) && edge.source != edge.target;
            let twin = has_twin.then(|| Edge { source: edge.target, target: edge.source, ..edge.clone() });
            for edge in twin.iter().chain([edge]) {
                rows.entry((edge.source, Direction::Forward)).or_default().push(edge.clone());
                rows.entry((edge.target, Direction::Backward)).or_default().push(edge.clone());
            }
        }
        let guesses = [(); 2].map(|()| *rng.choice(&[1, 1, 1, 3, 1000]).unwrap());
        Self { names: label_names(&network), network, rows, is_one_way, is_lavish: rng.bool(), guesses }
    }
}

impl HostStore for Host {
    fn find_label(&self, name: &str) -> Result<Option<u32>> {
        Ok(self.names.iter().position(|known| known == name).map(|index| index as u32))
    }

    fn edges(&self, request: &EdgeRequest<'_>, sink: &mut EdgeSink<'_>) -> Result<()> {
        assert!(request.direction == Direction::Forward || !self.is_one_way, "{request:?}");
        assert_eq!(BTreeSet::from_iter(request.vertices).len(), request.vertices.len(), "{request:?}");
        let labels = |edge: &Edge| {
            let mut numbers = label_numbers(&self.names, &edge.labels);
            numbers.retain(|number| self.is_lavish || request.labels.contains(number));
            numbers
        };
        let rows = request.vertices.iter().filter_map(|&vertex| self.rows.get(&(vertex, request.direction)));
        let wanted = rows.flatten().filter(|edge| request.all_edges || !labels(edge).is_empty());
        let mut columns = Columns::of(wanted, labels);
        if !request.costs {
            columns.costs.fill(1);
        }
        sink.add(&columns.view(None))
    }

    fn has_incoming(&self) -> bool {
        !self.is_one_way
    }

    fn has_vertex(&self, vertex: u64) -> Result<bool> {
        Ok(self.network.graph.vertices.contains(&vertex))
    }

    fn list_vertices(&self, sink: &mut VertexSink) -> Result<()> {
        sink.add(&Vec::from_iter(self.network.graph.vertices.iter().rev().copied()))
    }

    fn vertex_labels(&self, vertices: &[u64], labels: &[u32], carries: &mut [bool]) -> Result<()> {
        assert_eq!(BTreeSet::from_iter(vertices).len(), vertices.len(), "{vertices:?}");
        let cells = vertices.iter().flat_map(|vertex| labels.iter().map(move |label| (*vertex, *label)));
        for (cell, (vertex, label)) in carries.iter_mut().zip(cells) {
            *cell = self.network.labels_of(vertex).contains(&self.names[label as usize]);
        }
        Ok(())
    }

    fn estimate(&self, request: &EdgeRequest<'_>) -> Result<u64> {
        Ok(request.vertices.len() as u64
            * self.guesses[usize::from(request.direction == Direction::Backward)])
    }
}
