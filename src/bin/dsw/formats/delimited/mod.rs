//! Delimited text: CSV, TSV and lists separated by blanks.
//!
//! `layout` finds the header and `header` reads it; `headless` does without one. Both guess only on
//! the `evidence` of the first rows. Then `tidy` makes the text strict, and `rows` reads it.

mod columns;
mod conventions;
mod dialect;
mod evidence;
mod header;
mod headless;
mod layout;
mod rows;
mod sample;
mod tidy;
mod vertices;

pub use dialect::{Delimiter, Quotes};

use self::columns::named_width;
use self::dialect::Dialect;
use self::header::Header;
use self::layout::Layout;
use self::sample::Sample;
use super::Context;
use crate::edge_list::builder::CostStyle;
use crate::edge_list::input::Input;
use crate::edge_list::{Builder, Remark};

/// What earlier files have shown, for later ones that show less.
#[derive(Default)]
pub struct Memory {
    /// The order of the last file without a header, and its width.
    order: Option<(evidence::Order, usize)>,
    /// neo4j-admin lets a header have a file to itself.
    lone_header: Option<Vec<String>>,
}

pub fn parse(
    input: &mut Input,
    context: &Context,
    memory: &mut Memory,
    builder: &mut Builder,
) -> Result<(), Remark> {
    let options = context.options;
    let sample = Sample::take(input, options)?;
    if let Some(layout) = vertices::detect(&sample, context, memory)? {
        return vertices::read(input, layout, builder);
    }
    let mut layout = layout::detect(&sample, context, memory)?;
    let undirected = conventions::heed_comments(&sample, options, builder);
    let Layout { columns, has_header, model_row, model_line, .. } = &layout;
    if *has_header {
        let [source, target] = conventions::spaces(model_row, [columns.source, columns.target]);
        builder.set_spaces(source, target);
        builder.about.ids_may_clash =
            options.columns.id.is_none() && conventions::has_loose_ids(model_row, *columns);
    }
    if *has_header && layout.body_offset > 0 {
        let is_alone = sample.rows.last().is_some_and(|row| row.end == layout.body_offset);
        memory.lone_header = is_alone.then(|| model_row.clone());
    }
    match Header::new(model_row, &options.columns).require("cost", columns.cost) {
        Ok(_) => builder.has_costs(CostStyle::Beside(layout.dialect.delimiter)),
        Err(cause) => {
            let unnamed = "there is no cost column; give its number with --cost-column";
            builder.lacks_costs(Remark::at(*model_line, if *has_header { &cause } else { unnamed }))?;
        }
    }
    report(&layout, builder);
    builder.about.warnings.append(&mut layout.warnings);
    input.pass(layout.body_offset);
    rows::read(input, &layout, undirected, options, builder)?;
    builder
        .about
        .warnings
        .extend(on_line_of_sizes(&layout, builder.edge_count()).filter(|_| !options.no_header));
    Ok(())
}

/// Some lists start with their numbers of vertices and edges, which look like an edge.
fn on_line_of_sizes(layout: &Layout, edges: usize) -> Option<Remark> {
    let below =
        edges.checked_sub(1).filter(|&below| below >= evidence::TELLING_ROWS && !layout.has_header)?;
    let row = &layout.model_row[..named_width(&layout.model_row)];
    let gives_sizes = row.iter().all(|field| columns::is_number(field)) && *row.last()? == below.to_string();
    let cause = format!(
        "{} was read as an edge, but may give the graph's sizes, as {below} rows follow; \
         `--skip-lines {}` drops it, and --no-header confirms it",
        columns::listed(row),
        layout.model_line
    );
    gives_sizes.then(|| Remark::at(layout.model_line, cause))
}

fn report(layout: &Layout, builder: &mut Builder) {
    let Layout { dialect, columns, has_header, model_row, .. } = layout;
    let (account, roles) = (&mut builder.about.account, columns.roles().collect::<Vec<_>>());
    account.format = describe("delimited text", *dialect, *has_header);
    let names = if *has_header { &model_row[..] } else { &[] };
    columns::report(&roles, names, named_width(model_row), account);
    account.is_plain = dialect.delimiter == Delimiter::Byte(b',')
        && layout.warnings.is_empty()
        && names.len() == roles.len()
        && roles.iter().all(|&(column, role)| {
            names[column] == role || (&names[column][..], role) == ("label", "labels")
        });
}

fn describe(kind: &str, dialect: Dialect, has_header: bool) -> String {
    let header = if has_header { "a" } else { "no" };
    let quotes = if dialect.quotes == Quotes::None { ", and quotes as plain text" } else { "" };
    format!("{kind}, separated by {}, with {header} header{quotes}", dialect.delimiter)
}
