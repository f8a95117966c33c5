//! Lends a graph as a view. Each array is an allocation of its own, so that the sanitizer sees a
//! read past its end or after its release.

use std::any::Any;
use std::ffi::{CString, c_void};
use std::ptr::{null, null_mut};

use crate::api::*;
use crate::choices::{Choices, LABELS};
use crate::naive::case::Network;
use crate::oracle::graph::Edge;
use crate::{DUPLICATE_EDGE, context};

const FORWARD_ONLY: u32 = 2;
const UNCHECKED: u32 = 4;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Directed,
    Undirected,
    Symmetric,
}

#[derive(Clone, Copy)]
enum Array {
    Offsets,
    Neighbours,
    EdgeIds,
    Labels,
    LabelOffsets,
    Costs,
    Deleted,
    Positions,
}

/// An edge as the row of `near` lists it.
#[derive(Clone, Copy)]
struct Entry<'a> {
    near: u64,
    far: u64,
    edge: &'a Edge,
    is_deleted: bool,
}

struct Lender<'a, 'b> {
    builder: Handle,
    /// The builder's context, which it releases.
    arrays: *mut Vec<Box<dyn Any>>,
    is_spoilt: bool,
    choices: &'a mut Choices<'b>,
}

/// The offsets of some lists of labels, and their numbers.
fn label_columns<'a>(lists: impl Iterator<Item = &'a [String]>) -> [Vec<u64>; 2] {
    let (mut offsets, mut labels) = (vec![0], Vec::new());
    for list in lists {
        labels.extend(list.iter().map(|name| LABELS.iter().position(|label| label == name).unwrap() as u64));
        offsets.push(labels.len() as u64);
    }
    [offsets, labels]
}

impl Lender<'_, '_> {
    /// Where the values now lie, each of `width` bytes.
    fn keep(&mut self, mut values: Vec<u64>, width: i32) -> *const c_void {
        if self.is_spoilt && !values.is_empty() && self.choices.one_in(4) {
            let (at, small) = (self.choices.below(values.len()), self.choices.below(64) as u64);
            values[at] = self.choices.pick(&[small, small, 1 << 31, 1 << 32 | small, u64::MAX - small]);
        }
        fn narrow<T: 'static>(values: &[u64], convert: fn(u64) -> T) -> (*const c_void, Box<dyn Any>) {
            let values = Vec::from_iter(values.iter().copied().map(convert));
            (values.as_ptr().cast(), Box::new(values))
        }
        let (address, owner) = match width {
            1 => narrow(&values, |value| value as u8),
            2 => narrow(&values, |value| value as u16),
            4 => narrow(&values, |value| value as u32),
            _ => narrow(&values, |value| value),
        };
        unsafe { &mut *self.arrays }.push(owner);
        address
    }

    fn set(&mut self, direction: i32, array: Array, values: Vec<u64>) {
        let width = match array {
            _ if values.iter().any(|&value| value > 255) => 8,
            Array::Offsets | Array::Neighbours => self.choices.pick(&[4, 8]),
            _ => self.choices.pick(&[4, 8, 1, 2]),
        };
        let (count, values) = (values.len(), self.keep(values, width));
        let status = unsafe {
            dsw_view_builder_set_array(
                self.builder,
                direction,
                array as i32,
                values,
                count,
                width,
                null_mut(),
            )
        };
        assert_eq!(status, OK);
    }

    /// With `shared`, the rows have positions in those forward entries.
    fn rows(&mut self, direction: i32, entries: &[Entry<'_>], shared: Option<&[Entry<'_>]>, has_mask: bool) {
        let column = |value: &dyn Fn(&Entry<'_>) -> u64| Vec::from_iter(entries.iter().map(value));
        let start = |vertex| entries.partition_point(|entry| entry.near < vertex) as u64;
        self.set(direction, Array::Offsets, (0..=6).map(start).collect());
        self.set(direction, Array::Neighbours, column(&|entry| entry.far));
        if let Some(forward) = shared {
            let place = |it: &Entry<'_>| {
                forward
                    .iter()
                    .position(|other| (other.edge.id, other.is_deleted) == (it.edge.id, it.is_deleted))
            };
            return self.set(direction, Array::Positions, column(&|entry| place(entry).unwrap() as u64));
        }
        self.set(direction, Array::EdgeIds, column(&|entry| entry.edge.id));
        self.set(direction, Array::Costs, column(&|entry| entry.edge.cost));
        if has_mask {
            self.set(direction, Array::Deleted, column(&|entry| entry.is_deleted.into()));
        }
        let [offsets, labels] = label_columns(entries.iter().map(|entry| &entry.edge.labels[..]));
        self.set(direction, Array::Labels, labels);
        if entries.iter().any(|entry| entry.edge.labels.len() != 1) {
            self.set(direction, Array::LabelOffsets, offsets);
        }
    }

    /// With a mask, each edge also has a deleted copy that points the other way.
    fn block<'a>(&mut self, kind: Kind, edges: &[&'a Edge]) {
        assert_eq!(unsafe { dsw_view_builder_add_block(self.builder, kind as i32, null(), null_mut()) }, OK);
        let turn = |entry: &Entry<'a>| Entry { near: entry.far, far: entry.near, ..*entry };
        let has_mask = self.choices.one_in(3);
        let mut forward = Vec::new();
        for &edge in edges {
            let entry = Entry { near: edge.source, far: edge.target, edge, is_deleted: false };
            forward.push(entry);
            forward.extend((kind == Kind::Symmetric && entry.near != entry.far).then(|| turn(&entry)));
            forward.extend(has_mask.then(|| Entry { is_deleted: true, ..turn(&entry) }));
        }
        let mut backward = Vec::from_iter(forward.iter().map(turn));
        forward.sort_by_key(|entry| entry.near);
        backward.sort_by_key(|entry| entry.near);
        let sides = if kind == Kind::Symmetric { 0 } else { self.choices.below(4) };
        if sides != 1 {
            self.rows(FORWARD, &forward, None, has_mask);
        }
        if sides != 0 {
            self.rows(BACKWARD, &backward, (sides == 3).then_some(&forward), has_mask);
        }
    }
}

/// The vertices must be 0 to 5. Only a spoilt view may be refused.
pub fn lend(
    network: &Network,
    is_one_way: bool,
    is_spoilt: bool,
    choices: &mut Choices<'_>,
) -> Option<Handle> {
    let flags = choices.pick(&[UNCHECKED, 0]) | if is_one_way { FORWARD_ONLY } else { 0 };
    let (arrays, release) = context::give(Vec::<Box<dyn Any>>::new());
    let (mut builder, mut db, none) = (null_mut(), null_mut(), null_mut());
    assert_eq!(unsafe { dsw_view_builder_new(6, flags, arrays, release, &mut builder, none) }, OK);
    for name in LABELS.map(|name| CString::new(name).unwrap()) {
        assert_eq!(unsafe { dsw_view_builder_label(builder, name.as_ptr(), &mut 0, none) }, OK);
    }
    let (undirected, directed): (Vec<_>, Vec<_>) =
        network.graph.edges.iter().partition(|edge| network.undirected.contains(&edge.id));
    let (piece, kind) = (choices.pick(&[100, 8]), choices.pick(&[Kind::Undirected, Kind::Symmetric]));
    let mut lender = Lender { builder, arrays: arrays.cast(), is_spoilt, choices };
    directed.chunks(piece).for_each(|edges| lender.block(Kind::Directed, edges));
    undirected.chunks(piece).for_each(|edges| lender.block(kind, edges));

    let columns = label_columns((0..6).map(|vertex| network.labels_of(vertex)));
    let (count, [offsets, labels]) = (columns[1].len(), columns.map(|values| lender.keep(values, 4)));
    let status = unsafe {
        assert_eq!(dsw_view_builder_set_vertex_labels(builder, offsets, labels, count, 4, none), OK);
        let status = dsw_view_builder_finish(builder, &mut db, none);
        dsw_view_builder_free(builder);
        status
    };
    assert!(status == OK || (is_spoilt && matches!(status, INVALID_ARGUMENT | DUPLICATE_EDGE)), "{status}");
    (status == OK).then_some(db)
}
