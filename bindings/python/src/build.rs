//! Builds a graph from the user's tables.

use std::borrow::Cow;

use dsw::{Db, DbBuilder, EdgeColumns, Error, Item};
use pyo3::prelude::*;

use crate::costs;
use crate::errors::{exception, input_error};
use crate::facts::Facts;
use crate::graph::Storage;
use crate::numbering::Numbering;
use crate::table::{Cell, Column, Table};

/// How many edges go to the builder at once. Their label columns stay in the cache.
const STRIDE: usize = 1 << 14;

/// `columns` names the source, target, label, cost and id columns of `edges`.
#[pyfunction]
pub fn build(
    edges: &Bound<'_, PyAny>,
    columns: &Bound<'_, PyAny>,
    vertices: Option<&Bound<'_, PyAny>>,
    vertex_labels: Option<&Bound<'_, PyAny>>,
    directed: bool,
    decimals: Option<i64>,
) -> PyResult<Storage> {
    let tables = Tables {
        edges: Table::read(edges, columns)?,
        vertices: vertices.map(|table| Table::read(table, ["vertex"])).transpose()?,
        vertex_labels: vertex_labels.map(|table| Table::read(table, ["vertex", "label"])).transpose()?,
        directed,
        decimals: costs::check_decimals(decimals)?,
    };
    edges.py().detach(|| tables.build()).map(Storage)
}

struct Tables {
    edges: Table,
    vertices: Option<Table>,
    vertex_labels: Option<Table>,
    directed: bool,
    decimals: Option<u32>,
}

impl Tables {
    fn build(&self) -> PyResult<Db> {
        let mut builder = DbBuilder::new();
        let (sources, targets) = (self.edges.column(0, "source")?, self.edges.column(1, "target")?);
        let ids = self.edges.optional(4, "id");
        let listed = self.vertices.as_ref().and_then(|table| table.optional(0, "vertex"));
        let labelled = self.vertex_labels.as_ref().and_then(|table| table.optional(0, "labelled vertex"));

        let (mut vertices, mut edges) = (Numbering::default(), Numbering::default());
        if let Some(column) = &listed {
            let listed = vertices.ids(column)?.concat();
            listed.into_iter().try_for_each(|vertex| builder.add_vertex(vertex)).map_err(exception)?;
        }
        let ends = [vertices.ids(&sources)?, vertices.ids(&targets)?];
        let edge_ids = ids.as_ref().map(|column| edges.ids(column)).transpose()?;
        self.add_edges(&mut builder, &ends, ids.as_ref().zip(edge_ids.as_deref()))?;
        if let Some((table, column)) = self.vertex_labels.as_ref().zip(labelled.as_ref()) {
            add_vertex_labels(
                &mut builder,
                &vertices.ids(column)?.concat(),
                &table.column(1, "vertex label")?,
            )?;
        }

        let lacks_costs = self.edges.optional(3, "cost").is_none();
        let facts = Facts {
            signed_vertices: vertices.signed(),
            signed_edges: edges.signed(),
            lacks_costs,
            has_cost_gaps: false,
        };
        builder.set_metadata(facts.to_metadata().as_bytes()).map_err(exception)?;
        vertices.finish(&mut builder, Item::Vertex)?;
        edges.finish(&mut builder, Item::Edge)?;
        builder.finish().map_err(exception)
    }

    fn add_edges(
        &self,
        builder: &mut DbBuilder,
        [sources, targets]: &[Vec<Cow<'_, [u64]>>; 2],
        ids: Option<(&Column<'_>, &[Cow<'_, [u64]>])>,
    ) -> PyResult<()> {
        let label_column = self.edges.optional(2, "label");
        let costs =
            self.edges.optional(3, "cost").map(|column| costs::read(&column, self.decimals)).transpose()?;
        builder.set_cost_decimals(costs.as_ref().map_or(0, |(_, decimals)| *decimals)).map_err(exception)?;
        let (mut labels, mut offsets, mut row) = (vec![], vec![0; STRIDE + 1], 0);
        for (chunk, (sources, targets)) in sources.iter().zip(targets).enumerate() {
            for start in (0..sources.len()).step_by(STRIDE) {
                let rows = start..sources.len().min(start + STRIDE);
                labels.clear();
                let mut one_each = label_column.is_some();
                if let Some(column) = &label_column {
                    for (done, at) in (1..).zip(rows.clone()) {
                        let cell = column.chunks[chunk].1.cell(at);
                        push_labels(builder, cell, &mut labels, &|rule| column.refuse(row + done - 1, rule))?;
                        offsets[done] = labels.len();
                        one_each &= labels.len() == done;
                    }
                }
                let mut edges = EdgeColumns::new(&sources[rows.clone()], &targets[rows.clone()], &labels);
                if !one_each {
                    edges = edges.label_offsets(&offsets[..=rows.len()]);
                }
                if let Some((_, ids)) = ids {
                    edges = edges.ids(&ids[chunk][rows.clone()]);
                }
                if let Some((costs, _)) = &costs {
                    edges = edges.costs(&costs[row..row + rows.len()]);
                }
                let added = if self.directed {
                    builder.add_edges(&edges)
                } else {
                    builder.add_undirected_edges(&edges)
                };
                added.map_err(|error| match (error, ids) {
                    (Error::DuplicateEdge { edge, .. }, Some((column, ids))) => repeated(edge, column, ids),
                    (error, _) => exception(error),
                })?;
                row += rows.len();
            }
        }
        Ok(())
    }
}

fn repeated(edge: u64, column: &Column<'_>, ids: &[Cow<'_, [u64]>]) -> PyErr {
    let mut rows = (0..).zip(ids.iter().flat_map(|ids| ids.iter())).filter(|&(_, &id)| id == edge);
    match (rows.next(), rows.next()) {
        (Some((first, _)), Some((second, _))) => {
            column.refuse(second, &format!("row {first} has that id too"))
        }
        _ => input_error("an edge id is repeated"),
    }
}

fn add_vertex_labels(builder: &mut DbBuilder, vertices: &[u64], column: &Column<'_>) -> PyResult<()> {
    let mut labels = vec![];
    for (row, (&vertex, cell)) in vertices.iter().zip(column.cells()).enumerate() {
        labels.clear();
        push_labels(builder, cell, &mut labels, &|rule| column.refuse(row, rule))?;
        builder.add_vertex_labels(vertex, &labels).map_err(exception)?;
    }
    Ok(())
}

/// Appends the numbers of the label, or the list of labels, in `cell`.
fn push_labels(
    builder: &mut DbBuilder,
    cell: Cell<'_>,
    labels: &mut Vec<u32>,
    refuse: &dyn Fn(&str) -> PyErr,
) -> PyResult<()> {
    let mut push = |cell: Cell<'_>| {
        let label = match cell {
            Cell::Text(name) => builder.label(name),
            Cell::Integer(number) => builder.label(&number.to_string()),
            _ => return Err(refuse("each label must be a string or an integer")),
        };
        label.map(|label| labels.push(label)).map_err(exception)
    };
    match cell {
        Cell::ArrowList(items, mut rows) => rows.try_for_each(|row| push(items.cell(row))),
        Cell::PythonList(items) => items.iter().try_for_each(|item| push(item.cell())),
        single => push(single),
    }
}
