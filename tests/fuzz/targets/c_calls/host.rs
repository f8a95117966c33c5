//! Serves a graph through callbacks.

use std::ffi::{CStr, c_char};
use std::ptr::null_mut;
use std::slice::from_raw_parts;

use crate::api::*;
use crate::choices::{Choices, LABELS};
use crate::naive::case::Network;
use crate::oracle::bridge::Columns;
use crate::oracle::graph::Edge;
use crate::{built, context};

const WANT_ALL_EDGES: u32 = 1;
/// The host's own number for each of [`LABELS`].
const NUMBERS: [u32; 3] = [u32::MAX, 0, 1 << 31];

struct Host {
    network: Network,
    /// An undirected edge is here both ways round.
    edges: Vec<Edge>,
    /// Whether it leaves out the edges and labels that a request lets it.
    is_selective: bool,
    piece: usize,
    estimates: [u64; 2],
}

fn number(name: &str) -> Option<u32> {
    LABELS.iter().position(|&label| label == name).map(|index| NUMBERS[index])
}

extern "C" fn find_label(_: &Host, name: *const c_char, label: *mut u32) -> i32 {
    let found = number(unsafe { CStr::from_ptr(name) }.to_str().unwrap());
    found.inspect(|&number| unsafe { label.write(number) }).is_some().into()
}

extern "C" fn edges(
    host: &Host,
    vertices: *const u64,
    vertex_count: usize,
    direction: i32,
    labels: *const u32,
    label_count: usize,
    flags: u32,
    sink: Handle,
) -> i32 {
    let (vertices, labels) =
        unsafe { (from_raw_parts(vertices, vertex_count), from_raw_parts(labels, label_count)) };
    assert!(labels.is_sorted() && (0..vertex_count).all(|at| !vertices[..at].contains(&vertices[at])));
    let numbers = |edge: &Edge| -> Vec<u32> {
        let all = edge.labels.iter().filter_map(|name| number(name));
        all.filter(|label| !host.is_selective || labels.contains(label)).collect()
    };
    let wanted = Vec::from_iter(host.edges.iter().filter(|edge| {
        vertices.contains(if direction == FORWARD { &edge.source } else { &edge.target })
            && (!host.is_selective || flags & WANT_ALL_EDGES != 0 || !numbers(edge).is_empty())
    }));
    let add =
        |piece: &[&Edge]| built::add(dsw_edge_sink_add, sink, &Columns::of(piece.iter().copied(), numbers));
    wanted.chunks(host.piece).map(add).find(|&status| status != OK).unwrap_or(0)
}

extern "C" fn list_vertices(host: &Host, sink: Handle) -> i32 {
    let vertices = Vec::from_iter(host.network.graph.vertices.iter().rev().copied());
    unsafe { dsw_vertex_sink_add(sink, vertices.as_ptr(), vertices.len(), null_mut()) }
}

extern "C" fn has_vertex(host: &Host, vertex: u64) -> i32 {
    host.network.graph.vertices.contains(&vertex).into()
}

extern "C" fn estimate(
    host: &Host,
    _vertices: *const u64,
    _vertex_count: usize,
    direction: i32,
    _labels: *const u32,
    _label_count: usize,
    _flags: u32,
    estimate: *mut u64,
) -> i32 {
    unsafe { estimate.write(host.estimates[direction as usize]) };
    0
}

extern "C" fn vertex_labels(
    host: &Host,
    vertices: *const u64,
    vertex_count: usize,
    labels: *const u32,
    label_count: usize,
    carries: *mut u8,
) -> i32 {
    let (vertices, labels) =
        unsafe { (from_raw_parts(vertices, vertex_count), from_raw_parts(labels, label_count)) };
    let cells = vertices.iter().flat_map(|&vertex| labels.iter().map(move |&label| (vertex, label)));
    for (cell, (vertex, label)) in cells.enumerate() {
        if host.network.labels_of(vertex).iter().any(|name| number(name) == Some(label)) {
            unsafe { carries.add(cell).write(1) };
        }
    }
    0
}

pub fn serve(network: &Network, is_one_way: bool, choices: &mut Choices<'_>) -> Handle {
    let all = &network.graph.edges;
    let twins = all.iter().filter(|edge| network.undirected.contains(&edge.id) && edge.source != edge.target);
    let twins = twins.map(|edge| Edge { source: edge.target, target: edge.source, ..edge.clone() });
    let (host, destroy) = context::give(Host {
        network: network.clone(),
        edges: all.iter().cloned().chain(twins).collect(),
        is_selective: choices.one_in(2),
        piece: choices.pick(&[100, 1, 3]),
        estimates: [(); 2].map(|()| choices.pick(&[1, 0, 50, u64::MAX])),
    });
    let (mut db, none) = (null_mut(), null_mut());
    unsafe {
        let builder = dsw_host_builder_new();
        assert_eq!(dsw_host_builder_set_find_label(builder, find_label as Callback, none), OK);
        assert_eq!(dsw_host_builder_set_has_vertex(builder, has_vertex as Callback, none), OK);
        assert_eq!(dsw_host_builder_set_list_vertices(builder, list_vertices as Callback, none), OK);
        assert_eq!(dsw_host_builder_set_vertex_labels(builder, vertex_labels as Callback, none), OK);
        assert_eq!(dsw_host_builder_set_edges(builder, FORWARD, edges as Callback, none), OK);
        if !is_one_way {
            assert_eq!(dsw_host_builder_set_edges(builder, BACKWARD, edges as Callback, none), OK);
        }
        if choices.one_in(2) {
            assert_eq!(dsw_host_builder_set_estimate(builder, estimate as Callback, none), OK);
        }
        assert_eq!(dsw_host_builder_finish(builder, host, destroy, &mut db, none), OK);
        dsw_host_builder_free(builder);
    }
    db
}
