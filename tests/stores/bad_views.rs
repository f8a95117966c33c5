//! Inconsistent arrays get an error that names the place, and never a bad read.

use dsw::Array::{self, Costs, Deleted, EdgeIds, LabelOffsets, Labels, Neighbours, Offsets, Positions};
use dsw::BlockKind::{self, Directed, Symmetric};
use dsw::Direction::{self, Backward, Forward};
use dsw::{Db, Error, View};
use fastrand::Rng;

use crate::folder::Folder;
use crate::layout::{Block, Layout, Typed};
use crate::oracle::seeds::for_cases;
use crate::ordeal::{spoil, survive};

type Given<'a> = (Direction, Array, &'a [i64]);

/// The edges 0 → 1, 0 → 2 and 1 → 2.
const GOOD: [Given<'_>; 2] = [(Forward, Offsets, &[0, 2, 3, 3]), (Forward, Neighbours, &[1, 2, 2])];
const REVERSE: [Given<'_>; 2] = [(Backward, Offsets, &[0, 0, 1, 3]), (Backward, Neighbours, &[0, 0, 1])];

/// Three vertices and four labels. Block 0 is good, and block 1 has `arrays`, the later of each kind.
fn layout(kind: BlockKind, arrays: &[&[Given<'_>]]) -> Layout<Typed> {
    let block = |kind, arrays: &[Given<'_>]| {
        let arrays =
            arrays.iter().map(|&(direction, array, values)| (direction, array, Typed::I64(values.into())));
        Block { kind, label: None, arrays: arrays.collect() }
    };
    let blocks = vec![block(Directed, &GOOD), block(kind, &arrays.concat())];
    Layout { vertex_count: 3, base: 0, forward_only: false, unchecked: false, blocks, vertex_labels: None }
}

#[track_caller]
fn assert_refused(layout: Layout<Typed>, expected: &str) {
    match layout.open() {
        Err(error @ Error::InvalidArgument(_)) => assert_eq!(error.to_string(), expected),
        other => panic!("{other:?}, and not {expected:?}"),
    }
}

#[test]
fn a_bad_array_is_named_with_its_index() {
    let cases: &[(Array, &[i64], &str)] = &[
        (Offsets, &[], "offsets: there are 0 values, and 1 are needed"),
        (Offsets, &[0, 1, 2, 3, 3], "offsets: there are 4 rows for 3 vertices"),
        (Offsets, &[2, 1, 3, 3], "offsets: the value at index 1 is 1, below the one before it"),
        (Offsets, &[0, 2, 3, 2], "offsets: the value at index 3 is 2, below the one before it"),
        (Offsets, &[0, 2, 3, 4], "offsets: the value at index 3 is 4, which is out of range"),
        (Offsets, &[-1, 2, 3, 3], "offsets: the value at index 0 is negative"),
        (Neighbours, &[1, 3, 2], "neighbours: the value at index 1 is 3, which is out of range"),
        (
            Neighbours,
            &[1, 2, 1 << 32],
            "neighbours: the value at index 2 is 4294967296, which is out of range",
        ),
        (Neighbours, &[1, 2, -2], "neighbours: the value at index 2 is negative"),
        (EdgeIds, &[7, 8], "edge ids: there are 2 values, and 3 are needed"),
        (EdgeIds, &[7, -8, 9], "edge ids: the value at index 1 is negative"),
        (Costs, &[1], "costs: there are 1 values, and 3 are needed"),
        (Costs, &[1, 1, -1], "costs: the value at index 2 is negative"),
        (Labels, &[0, 1], "labels: there are 2 values, and 3 are needed"),
        (Labels, &[0, 4, 1], "labels: the value at index 1 is 4, which is out of range"),
        (LabelOffsets, &[0, 0, 0, 0], "labels: the array is missing"),
        (LabelOffsets, &[0, 0, 0], "label offsets: there are 3 values, and 4 are needed"),
        (Deleted, &[0, 0], "deleted mask: there are 2 values, and 3 are needed"),
        (Positions, &[0, 1, 2], "positions: only backward rows have positions"),
    ];
    for &(array, values, message) in cases {
        assert_refused(
            layout(Directed, &[&GOOD, &[(Forward, array, values)]]),
            &format!("block 1, forward {message}"),
        );
    }
    assert_refused(layout(Directed, &[]), "block 1, forward offsets: the array is missing");
    assert_refused(layout(Directed, &[&REVERSE[..1]]), "block 1, backward neighbours: the array is missing");
    assert_refused(
        layout(Directed, &[&GOOD, &[(Forward, Labels, &[0, 1]), (Forward, LabelOffsets, &[0, 2, 1, 2])]]),
        "block 1, forward label offsets: the value at index 2 is 1, below the one before it",
    );
    assert_refused(
        Layout { base: 1, ..layout(Directed, &[]) },
        "block 0, forward offsets: the value at index 0 is 0, which is out of range",
    );
}

#[test]
fn backward_rows_must_be_the_forward_ones_reversed() {
    let differs = ": the backward row of vertex 2 differs from the forward edges that enter it";
    let ids: [Given<'_>; 2] = [(Forward, EdgeIds, &[7, 8, 9]), (Backward, EdgeIds, &[7, 8, 9])];
    let cases: &[(&[Given<'_>], &str)] = &[
        (&[], ", backward positions: give them, or give edge ids in both directions"),
        (
            &[(Backward, Positions, &[0, 1, 3])],
            ", backward positions: the value at index 2 is 3, which is out of range",
        ),
        (&[(Backward, Positions, &[0, 2, 1])], differs),
        (&[(Backward, Positions, &[0, 1, 1]), (Backward, Neighbours, &[0, 0, 0])], differs),
        (
            &[(Backward, Positions, &[0, 1, 2]), (Backward, Costs, &[1, 1, 1])],
            ", backward costs: rows that have positions share the forward array instead",
        ),
        (&[ids[0], (Backward, EdgeIds, &[7, 9, 8])], differs),
        (&[ids[0], ids[1], (Forward, Costs, &[1, 2, 3]), (Backward, Costs, &[1, 2, 4])], differs),
        (&[ids[0], ids[1], (Forward, Labels, &[1, 2, 3]), (Backward, Labels, &[1, 2, 2])], differs),
        (&[ids[0], ids[1], (Forward, Deleted, &[0, 0, 1]), (Backward, Deleted, &[0, 0, 0])], differs),
        (
            &[ids[0], ids[1], (Forward, Costs, &[1, 2, 3])],
            ", backward costs: without positions, give it in both directions or in neither",
        ),
    ];
    for (arrays, message) in cases {
        assert_refused(layout(Directed, &[&GOOD, &REVERSE, arrays]), &format!("block 1{message}"));
    }
    assert!(layout(Directed, &[&GOOD, &REVERSE, &ids]).open().is_ok());
}

#[test]
fn a_symmetric_block_must_list_each_edge_alike_at_both_ends() {
    let pair: [Given<'_>; 2] = [(Forward, Offsets, &[0, 1, 2]), (Forward, Neighbours, &[1, 0])];
    let message = |vertex| {
        format!(
            "block 1 is not symmetric: the row of vertex {vertex} differs from the edges that other rows list for it"
        )
    };
    assert!(layout(Symmetric, &[&pair]).open().is_ok());
    assert_refused(layout(Symmetric, &[&GOOD]), &message(1));
    assert_refused(layout(Symmetric, &[&pair, &[(Forward, Costs, &[1, 2])]]), &message(1));
    assert_refused(layout(Symmetric, &[&pair, &[(Forward, EdgeIds, &[7, 8])]]), &message(0));
    assert_refused(
        layout(Symmetric, &[&pair, &REVERSE]),
        "block 1, backward offsets: a symmetric block has rows in only one direction",
    );
}

#[test]
fn an_edge_id_may_not_repeat_within_a_block_or_across_them() {
    for (ids, edge) in [([7, 9, 7], 7), ([7, 2, 9], 2), ([3, 5, 5], 5)] {
        let outcome = layout(Directed, &[&GOOD, &[(Forward, EdgeIds, &ids)]]).open();
        assert!(matches!(outcome, Err(Error::DuplicateEdge { edge: named, .. }) if named == edge));
    }
    let reused = [(Forward, EdgeIds, &[7, 9, 7][..]), (Forward, Deleted, &[1, 0, 0])];
    assert!(layout(Directed, &[&GOOD, &reused]).open().is_ok());
}

#[test]
fn bad_vertex_labels_are_named() {
    let cases = [
        (None::<&[u8]>, &[0, 1][..], "there are 2 labels for 3 vertices, and no label offsets"),
        (None, &[0, 1, 4], "vertex labels: the value at index 2 is out of range"),
        (Some(&[0, 0, 1]), &[0], "there are 3 label offsets for 3 vertices, which need one more"),
        (Some(&[0, 0, 1, 2]), &[0], "vertex label offsets: the value at index 3 is out of range"),
        (Some(&[0, 1, 0, 1]), &[0], "vertex label offsets: the value at index 2 is below the one before it"),
    ];
    for (offsets, labels, message) in cases {
        let vertex_labels =
            Some((offsets.map(|offsets| Typed::U8(offsets.into())), Typed::U8(labels.into())));
        assert_refused(Layout { vertex_labels, ..layout(Directed, &[&GOOD]) }, message);
    }
}

#[test]
fn a_description_that_makes_no_sense_is_refused() {
    let mut narrow = layout(Directed, &[&GOOD]);
    narrow.blocks[1].arrays[1].2 = Typed::U16(vec![1, 2, 2]);
    assert_refused(narrow, "block 1, forward neighbours: the values must have 32 or 64 bits");
    let mut twice = layout(Directed, &[&GOOD, &[(Forward, Labels, &[0, 0, 0])]]);
    twice.blocks[1].label = Some("a");
    assert_refused(twice, "block 1, forward labels: the block already has one label for all its edges");
    let early = View::new(1).set_array(Forward, Offsets, &[0_u32][..]);
    assert_eq!(early.unwrap_err().to_string(), "add a block before its arrays");
    assert!(matches!(Db::view((), |()| Ok(View::new(u64::MAX).one_based())), Err(Error::Limit { .. })));
}

fn spoilt(rng: &mut Rng) -> Layout {
    let (mut layout, _) = Layout::random(rng);
    (layout.unchecked, layout.forward_only) = (rng.u8(..4) > 0, rng.bool());
    let of_blocks = layout.blocks.iter_mut().flat_map(|block| &mut block.arrays).map(|(.., values)| values);
    let of_vertices =
        layout.vertex_labels.iter_mut().flat_map(|(offsets, labels)| offsets.iter_mut().chain([labels]));
    for values in of_blocks.chain(of_vertices).filter(|values| !values.is_empty()) {
        let at = rng.usize(..values.len());
        match rng.u8(..40) {
            0 => values.truncate(at),
            1..10 => values[at] = spoil(values[at], rng),
            _ => {}
        }
    }
    layout
}

#[test]
fn spoilt_arrays_are_refused_or_searched_safely() {
    let folder = Folder::new();
    for_cases(1500, spoilt, |layout, rng| match layout.typed(rng).open() {
        Ok(db) => {
            if rng.u8(..16) == 0 && db.save(folder.graph()).is_ok() {
                Db::open(folder.graph()).unwrap();
            }
            survive(&db, rng) > 0
        }
        Err(error) => {
            let message = error.to_string();
            assert!(
                ["block ", "vertex label", "there are ", "edge "]
                    .iter()
                    .any(|start| message.starts_with(start)),
                "{message}"
            );
            false
        }
    });
}
