//! Chooses a graph, and puts it in the built-in store.

use std::collections::BTreeSet;
use std::ffi::CString;
use std::ptr::null_mut;

use crate::DUPLICATE_EDGE;
use crate::api::*;
use crate::choices::Choices;
use crate::naive::case::Network;
use crate::oracle::bridge::Columns;

type AddColumns = unsafe extern "C" fn(
    Handle,
    usize,
    *const u64,
    *const u64,
    *const u64,
    *const usize,
    *const u32,
    *const u64,
    Handle,
) -> Status;

/// Hands `columns` to a builder or a sink.
pub fn add(function: AddColumns, to: Handle, columns: &Columns) -> Status {
    let Columns { ids, sources, targets, offsets, labels, costs } = columns;
    let [edges, sources, targets, costs] = [ids, sources, targets, costs].map(|column| column.as_ptr());
    unsafe {
        function(to, ids.len(), edges, sources, targets, offsets.as_ptr(), labels.as_ptr(), costs, null_mut())
    }
}

/// Adds edges in batches. One with a repeated id must be refused whole.
pub fn build(choices: &mut Choices<'_>) -> (Network, Handle) {
    let (builder, mut db, mut network) = (unsafe { dsw_db_builder_new() }, null_mut(), Network::default());
    let number = |name: &String| {
        let (name, mut label) = (CString::new(name.as_str()).unwrap(), 0);
        assert_eq!(unsafe { dsw_db_builder_label(builder, name.as_ptr(), &mut label, null_mut()) }, OK);
        label
    };
    let (has_undirected, largest_cost) = (choices.one_in(3), choices.pick(&[4, u64::MAX]));
    for _ in 0..choices.below(12) {
        let (mut grown, is_undirected) = (network.graph.clone(), has_undirected && choices.one_in(2));
        for _ in 0..choices.below(4) {
            let (id, cost) = (choices.below(256) as u64, choices.pick(&[1, 1, 2, 3, 0, largest_cost]));
            grown.add(id, choices.vertex(), choices.vertex(), &choices.labels(), cost);
        }
        let new = &grown.edges[network.graph.edges.len()..];
        let columns = Columns::of(new, |edge| edge.labels.iter().map(number).collect());
        let function =
            if is_undirected { dsw_db_builder_add_undirected_edges } else { dsw_db_builder_add_edges };
        let repeats = BTreeSet::from_iter(grown.edges.iter().map(|edge| edge.id)).len() < grown.edges.len();
        assert_eq!(add(function, builder, &columns), if repeats { DUPLICATE_EDGE } else { OK });
        if !repeats {
            network.undirected.extend(columns.ids.iter().filter(|_| is_undirected));
            network.graph = grown;
        }
    }
    for vertex in choices.vertices {
        let names = Vec::from_iter(choices.labels().into_iter().map(String::from));
        let labels = Vec::from_iter(names.iter().map(number));
        let status = unsafe {
            dsw_db_builder_add_vertex_labels(builder, vertex, labels.as_ptr(), labels.len(), null_mut())
        };
        assert_eq!(status, OK);
        network.graph.vertices.insert(vertex);
        network.vertex_labels.insert(vertex, names);
    }
    unsafe {
        assert_eq!(dsw_db_builder_finish(builder, &mut db, null_mut()), OK);
        dsw_db_builder_free(builder);
    }
    (network, db)
}
