//! Cytoscape's simple interaction format: a vertex alone, or a source, a label and its targets.

use crate::edge_list::input::Input;
use crate::edge_list::{Builder, Edge, Remark, quoted};

pub fn parse(input: &mut Input, builder: &mut Builder) -> Result<(), Remark> {
    builder.lacks_costs(Remark::on_file("SIF has no costs"))?;
    let account = &mut builder.about.account;
    account.format = "SIF".into();
    account.roles =
        ["column 1: source", "column 2: labels", "later columns: targets"].map(String::from).into();
    // In a file that has tabs, a space is part of a name.
    let delimiter = if input.head().contains('\t') { '\t' } else { ' ' };
    input.for_each_line(|text, line| {
        let mut fields = text.split(delimiter).map(str::trim).filter(|field| !field.is_empty()).peekable();
        match (fields.next(), fields.next(), fields.peek()) {
            (Some(vertex), None, _) => builder.vertex(vertex, ""),
            (Some(source), Some(labels), Some(_)) => fields.try_for_each(|target| {
                builder.edge(Edge { source, target, labels, line, ..Edge::default() })
            }),
            _ => Err(format!("expected a source, a label and a target, found {}", quoted(text))),
        }
    })
}
