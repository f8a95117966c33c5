//! A host's arrays, of every width and shape that a view takes, and the graph that they stand for.

use dsw::{Array, BlockKind, Db, Direction, Result, Values, View};
use fastrand::Rng;

use crate::network::Network;
use crate::oracle::generate::{one_in, pick};
use crate::oracle::graph::Edge;

pub const LABELS: [&str; 4] = ["b", "Hub", "a", "c"];
/// What fills the positions that no row covers.
const PADDING: u64 = 99;

/// An array of one of the types that a view takes.
#[derive(Clone, Debug)]
pub enum Typed {
    Bits(Vec<u8>, usize),
    Bool(Vec<bool>),
    U8(Vec<u8>),
    U16(Vec<u16>),
    U32(Vec<u32>),
    I32(Vec<i32>),
    U64(Vec<u64>),
    I64(Vec<i64>),
}

impl Typed {
    /// Any type of `least_bits` or more that holds `values`.
    pub fn any(rng: &mut Rng, values: &[u64], least_bits: u32) -> Self {
        fn narrow<T: TryFrom<u64>>(values: &[u64]) -> Option<Vec<T>> {
            values.iter().map(|&value| value.try_into().ok()).collect()
        }
        let is_mask = values.iter().all(|&value| value <= 1);
        let byte = |bits: &[u64]| bits.iter().rev().fold(0, |byte, &bit| byte << 1 | bit as u8);
        loop {
            let typed = match rng.u8(if least_bits == 32 { 4 } else { 0 }..8) {
                0 => is_mask.then(|| Self::Bits(values.chunks(8).map(byte).collect(), values.len())),
                1 => is_mask.then(|| Self::Bool(values.iter().map(|&value| value == 1).collect())),
                2 => narrow(values).map(Self::U8),
                3 => narrow(values).map(Self::U16),
                4 => narrow(values).map(Self::U32),
                5 => narrow(values).map(Self::I32),
                6 => narrow(values).map(Self::I64),
                _ => Some(Self::U64(values.to_vec())),
            };
            if let Some(typed) = typed {
                return typed;
            }
        }
    }

    fn values(&self) -> Values<'_> {
        match self {
            Self::Bits(bytes, count) => Values::bits(bytes, *count),
            Self::Bool(values) => values.into(),
            Self::U8(values) => values.into(),
            Self::U16(values) => values.into(),
            Self::U32(values) => values.into(),
            Self::I32(values) => values.into(),
            Self::U64(values) => values.into(),
            Self::I64(values) => values.into(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Block<T> {
    pub kind: BlockKind,
    pub label: Option<&'static str>,
    pub arrays: Vec<(Direction, Array, T)>,
}

/// Its arrays are plain numbers, until [`Layout::typed`] chooses their types.
#[derive(Clone, Debug)]
pub struct Layout<T = Vec<u64>> {
    pub vertex_count: u64,
    pub base: u64,
    pub forward_only: bool,
    pub unchecked: bool,
    pub blocks: Vec<Block<T>>,
    /// Their offsets, and the labels.
    pub vertex_labels: Option<(Option<T>, T)>,
}

/// An edge as one row lists it.
#[derive(Clone, Copy)]
struct Entry {
    near: u64,
    far: u64,
    edge: usize,
}

impl Layout {
    pub fn random(rng: &mut Rng) -> (Self, Network) {
        let (vertex_count, base) = (rng.u64(1..=9), rng.u64(..2));
        let (forward_only, unchecked) = (false, one_in(rng, 3));
        let mut layout =
            Self { vertex_count, base, forward_only, unchecked, blocks: vec![], vertex_labels: None };
        let mut network = Network { labels: LABELS.map(String::from).into(), ..Network::default() };
        network.graph.vertices.extend(base..base + vertex_count);
        let mut first_id = base;
        for _ in 0..pick(rng, &[0, 1, 1, 1, 1, 1, 2, 2, 2, 3]) {
            first_id += layout.add_block(rng, first_id, &mut network);
        }
        if let Some(counts) = pick(rng, &[None, Some(1..=1), Some(0..=2)]) {
            let lists: Vec<_> = (0..vertex_count).map(|_| some_labels(rng, counts.clone())).collect();
            let (offsets, labels) = layout.label_columns(lists.iter());
            layout.vertex_labels = Some(((counts != (1..=1)).then_some(offsets), labels));
            network.vertex_labels.extend((base..).zip(lists));
        }
        (layout, network)
    }

    /// Adds a block here, and its edges to `network`. Returns how many positions it has.
    fn add_block(&mut self, rng: &mut Rng, first_id: u64, network: &mut Network) -> u64 {
        use BlockKind::{Directed, Symmetric, Undirected};
        let (kind, base) = (pick(rng, &[Directed, Directed, Undirected, Symmetric]), self.base);
        let (label, label_counts) =
            pick(rng, &[(Some("a"), 0..=0), (None, 0..=0), (None, 1..=1), (None, 1..=1), (None, 0..=3)]);
        let (has_ids, has_mask) = (rng.bool(), one_in(rng, 3));
        let costs = pick(rng, &[&[1][..], &[0, 1, 1], &[1, 2, 3], &[300, 600], &[1 << 40, 1 << 41]]);
        let count =
            if one_in(rng, 12) { rng.usize(150..300) } else { rng.usize(..=3 * self.vertex_count as usize) };
        let ids_from = (self.blocks.len() as u64 + 1) * 2000 + pick(rng, &[0, 1 << 20, 1 << 63]);
        let mut ids = Vec::from_iter(ids_from..ids_from + count as u64);
        rng.shuffle(&mut ids[..count * 3 / 4]);
        let vertex = |rng: &mut Rng| base + if one_in(rng, 4) { 0 } else { rng.u64(..self.vertex_count) };
        let mut edges = Vec::from_iter(ids.into_iter().map(|id| Edge {
            id,
            source: vertex(rng),
            target: vertex(rng),
            labels: label.map_or_else(|| some_labels(rng, label_counts.clone()), |label| vec![label.into()]),
            cost: pick(rng, costs),
        }));
        let deleted = Vec::from_iter((0..count).map(|_| has_mask && one_in(rng, 3)));

        // The first `skipped` positions belong to no row.
        let skipped = pick(rng, &[0, 0, 0, 3]);
        let rows = |rng: &mut Rng, direction| {
            let mut entries = Vec::new();
            for (edge, &Edge { source, target, .. }) in edges.iter().enumerate() {
                let (near, far) =
                    if direction == Direction::Forward { (source, target) } else { (target, source) };
                entries.push(Entry { near, far, edge });
                entries.extend((kind == Symmetric && near != far).then_some(Entry {
                    near: far,
                    far: near,
                    edge,
                }));
            }
            rng.shuffle(&mut entries);
            entries.sort_by_key(|entry| entry.near);
            entries
        };
        let direction = if one_in(rng, 4) { Direction::Backward } else { Direction::Forward };
        let main = rows(rng, direction);
        let position = |edge| (skipped + main.iter().position(|entry| entry.edge == edge).unwrap()) as u64;
        let mut sides = vec![(direction, main.clone(), false)];
        if direction == Direction::Forward && kind != Symmetric && rng.bool() {
            sides.push((Direction::Backward, rows(rng, Direction::Backward), !has_ids || rng.bool()));
        }

        let mut arrays = Vec::new();
        for (direction, entries, has_positions) in sides {
            let last_row = if rng.bool() {
                base + self.vertex_count
            } else {
                entries.last().map_or(base, |it| it.near + 1)
            };
            let start =
                |vertex| base + (skipped + entries.partition_point(|entry| entry.near < vertex)) as u64;
            arrays.push((direction, Array::Offsets, (base..=last_row).map(start).collect()));
            let spare = pick(rng, &[0, 0, 2]);
            let mut column = |array, value: &dyn Fn(&Entry) -> u64| {
                let values =
                    [vec![PADDING; skipped], entries.iter().map(value).collect(), vec![PADDING; spare]];
                arrays.push((direction, array, values.concat()));
            };
            column(Array::Neighbours, &|entry| entry.far);
            if has_positions {
                column(Array::Positions, &|entry| base + position(entry.edge));
                continue;
            }
            if has_ids {
                column(Array::EdgeIds, &|entry| edges[entry.edge].id);
            }
            if costs != [1] {
                column(Array::Costs, &|entry| edges[entry.edge].cost);
            }
            if has_mask {
                column(Array::Deleted, &|entry| deleted[entry.edge].into());
            }
            if label_counts == (1..=1) {
                column(Array::Labels, &|entry| self.number(&edges[entry.edge].labels[0]));
            } else if label_counts != (0..=0) {
                let (offsets, labels) =
                    self.label_columns(entries.iter().map(|entry| &edges[entry.edge].labels));
                arrays.push((direction, Array::LabelOffsets, [vec![base; skipped], offsets].concat()));
                arrays.push((direction, Array::Labels, labels));
            }
        }
        self.blocks.push(Block { kind, label, arrays });

        for (index, edge) in edges.iter_mut().enumerate().filter(|&(index, _)| !deleted[index]) {
            edge.id = if has_ids { edge.id } else { first_id + position(index) };
            network.undirected.extend((kind != Directed).then_some(edge.id));
            network.graph.edges.push(edge.clone());
        }
        (skipped + main.len()) as u64
    }

    fn number(&self, label: &str) -> u64 {
        self.base + LABELS.iter().position(|&known| known == label).unwrap() as u64
    }

    fn label_columns<'a>(&self, lists: impl Iterator<Item = &'a Vec<String>>) -> (Vec<u64>, Vec<u64>) {
        let (mut offsets, mut labels) = (vec![self.base], Vec::new());
        for list in lists {
            labels.extend(list.iter().map(|label| self.number(label)));
            offsets.push(self.base + labels.len() as u64);
        }
        (offsets, labels)
    }

    pub fn typed(&self, rng: &mut Rng) -> Layout<Typed> {
        let Self { vertex_count, base, forward_only, unchecked, .. } = *self;
        let block = |Block { kind, label, arrays }: &Block<Vec<u64>>| {
            let arrays = arrays.iter().map(|(direction, array, values)| {
                let least_bits = if matches!(array, Array::Offsets | Array::Neighbours) { 32 } else { 1 };
                (*direction, *array, Typed::any(rng, values, least_bits))
            });
            Block { kind: *kind, label: *label, arrays: arrays.collect() }
        };
        let blocks = self.blocks.iter().map(block).collect();
        let vertex_labels = self.vertex_labels.as_ref().map(|(offsets, labels)| {
            (offsets.as_ref().map(|offsets| Typed::any(rng, offsets, 1)), Typed::any(rng, labels, 1))
        });
        Layout { vertex_count, base, forward_only, unchecked, blocks, vertex_labels }
    }
}

impl Layout<Typed> {
    pub fn open(self) -> Result<Db> {
        Db::view(self, Self::describe)
    }

    pub fn describe(&self) -> Result<View<'_>> {
        let mut view = View::new(self.vertex_count);
        LABELS.iter().try_for_each(|label| view.label(label).map(drop))?;
        for Block { kind, label, arrays } in &self.blocks {
            view.add_block(*kind, *label)?;
            for (direction, array, typed) in arrays {
                view.set_array(*direction, *array, typed.values())?;
            }
        }
        if let Some((offsets, labels)) = &self.vertex_labels {
            view.set_vertex_labels(offsets.as_ref().map(Typed::values), labels.values())?;
        }
        let view = if self.base == 1 { view.one_based() } else { view };
        let view = if self.forward_only { view.forward_only() } else { view };
        Ok(if self.unchecked { view.unchecked() } else { view })
    }
}

fn some_labels(rng: &mut Rng, counts: std::ops::RangeInclusive<usize>) -> Vec<String> {
    (0..rng.usize(counts)).map(|_| pick(rng, &["a", "a", "b", "c", "Hub"]).into()).collect()
}
