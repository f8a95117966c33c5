//! Turns a list of edges into the library's database.

use std::ops::Range;

use dsw::{Db, DbBuilder, EdgeColumns, Item};

use super::Facts;
use crate::edge_list::{EdgeList, split_labels};

/// The builder takes 64-bit columns, so edges are widened this many at a time.
const CHUNK_EDGES: usize = 8192;

/// Each column is dropped once the builder has it, so that little is held twice.
pub fn database(mut list: EdgeList, facts: &Facts) -> dsw::Result<Db> {
    let mut builder = DbBuilder::new();
    builder.set_metadata(facts.to_metadata().as_bytes())?;
    builder.set_cost_decimals(list.costs.as_ref().map_or(0, |costs| costs.decimals))?;
    let vertices = std::mem::take(&mut list.vertices);
    builder.set_names(Item::Vertex, None, vertices.texts().joined(), vertices.texts().bounds())?;
    drop(vertices);
    if let Some(names) = list.ids.take() {
        for start in (0..names.count()).step_by(CHUNK_EDGES) {
            let chunk = start..names.count().min(start + CHUNK_EDGES);
            let bounds = &names.bounds()[chunk.start..=chunk.end];
            builder.set_names(Item::Edge, Some(&ids(chunk)), names.joined(), bounds)?;
        }
    }

    let mut labels_of_cell: Vec<Vec<u32>> = Vec::new();
    for cell in list.label_cells.texts().iter() {
        let labels = split_labels(cell).into_iter().map(|label| builder.label(label));
        labels_of_cell.push(labels.collect::<dsw::Result<_>>()?);
    }
    for &[vertex, cell] in &list.labelled_vertices {
        builder.add_vertex_labels(vertex.into(), &labels_of_cell[cell as usize])?;
    }
    let mut start = 0;
    for run in list.undirected.chunks(CHUNK_EDGES).flat_map(|chunk| chunk.chunk_by(bool::eq)) {
        add_edges(&mut builder, &list, start..start + run.len(), &labels_of_cell)?;
        start += run.len();
    }
    drop(list);
    builder.finish()
}

fn ids(edges: Range<usize>) -> Vec<u64> {
    edges.map(|edge| edge as u64 + 1).collect()
}

/// The edges of `run` are all directed or all undirected.
fn add_edges(
    builder: &mut DbBuilder,
    list: &EdgeList,
    run: Range<usize>,
    labels_of_cell: &[Vec<u32>],
) -> dsw::Result<()> {
    let widen =
        |column: &[u32]| -> Vec<u64> { column[run.clone()].iter().map(|&vertex| vertex.into()).collect() };
    let (ids, sources, targets) = (ids(run.clone()), widen(&list.sources), widen(&list.targets));
    let (mut labels, mut offsets) = (Vec::with_capacity(run.len()), Vec::with_capacity(run.len() + 1));
    let mut has_one_each = true;
    offsets.push(0);
    for &cell in &list.label_cell_of[run.clone()] {
        let own = &labels_of_cell[cell as usize];
        own.iter().for_each(|&label| labels.push(label));
        offsets.push(labels.len());
        has_one_each &= own.len() == 1;
    }
    let mut columns = EdgeColumns::new(&sources, &targets, &labels).ids(&ids);
    if !has_one_each {
        columns = columns.label_offsets(&offsets);
    }
    if let Some(costs) = &list.costs {
        columns = columns.costs(&costs.units[run.clone()]);
    }
    if list.undirected[run.start] {
        builder.add_undirected_edges(&columns)
    } else {
        builder.add_edges(&columns)
    }
}
