//! Copies a graph into the built-in store with its edges in the order of their ids, as a file
//! has them.

use crate::error::Result;
use crate::graph::{Db, DbBuilder, EdgeColumns, Item};
use crate::support::Buf;

pub(super) fn in_order(db: &Db) -> Result<Db> {
    let (stored, mut builder) = (db.stored()?, DbBuilder::new());
    let known = stored.names(Item::Label).ids;
    for label in known.iter() {
        builder.label(db.name(Item::Label, label).unwrap_or_default())?;
    }
    // The builder numbers the labels from 0, and a view may do so from 1.
    let mut labels = Buf::default();
    let renumber = |numbers: &[u32], labels: &mut Buf<u32>| {
        labels.clear();
        labels.extend(numbers.iter().map(|number| number.wrapping_sub(known.get(0) as u32)))
    };
    for vertex in stored.contents().vertices.iter() {
        renumber(stored.labels(&stored.vertex_class(vertex)), &mut labels)?;
        builder.add_vertex_labels(stored.vertex_id(vertex), &labels)?;
    }
    for edge in stored.positions_by_id()?.iter().filter_map(|&position| stored.edge_at(position)) {
        renumber(edge.labels.numbers(), &mut labels)?;
        let [ids, sources, targets, costs] = [[edge.id], [edge.source], [edge.target], [edge.cost]];
        let offsets = [0, labels.len()];
        let columns =
            EdgeColumns::new(&sources, &targets, &labels).ids(&ids).label_offsets(&offsets).costs(&costs);
        if edge.undirected { builder.add_undirected_edges(&columns)? } else { builder.add_edges(&columns)? }
    }
    for item in [Item::Vertex, Item::Edge] {
        for id in stored.names(item).ids.iter() {
            let name = db.name(item, id).unwrap_or_default();
            builder.set_names(item, Some(&[id]), name, &[0, name.len()])?;
        }
    }
    builder.set_cost_decimals(db.cost_decimals())?;
    builder.set_metadata(db.metadata())?;
    builder.finish()
}
