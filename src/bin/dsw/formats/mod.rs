//! A parser for each format, and the sniffer that picks one. A parser feeds a [`Builder`].

mod aliases;
mod attributes;
mod declared;
mod delimited;
mod dimacs;
mod graphml;
mod matrix_market;
mod networkx;
mod rdf;
mod sif;
mod sniff;
mod xml;

pub use delimited::{Delimiter, Memory, Quotes};
pub use sniff::{is_xml, refuse_binary};

use crate::edge_list::input::Input;
use crate::edge_list::{Builder, ColumnChoices, GraphFile, ReadOptions, Remark};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Delimited,
    /// Delimited text whose columns are head, relation and tail.
    Triples,
    Sif,
    Networkx,
    NTriples,
    Turtle,
    MatrixMarket,
    Dimacs,
    GraphMl,
}

impl Format {
    /// As `--input-format` spells them.
    pub const NAMES: [(&str, Self); 9] = [
        ("delimited", Self::Delimited),
        ("triples", Self::Triples),
        ("sif", Self::Sif),
        ("networkx", Self::Networkx),
        ("ntriples", Self::NTriples),
        ("turtle", Self::Turtle),
        ("mtx", Self::MatrixMarket),
        ("dimacs", Self::Dimacs),
        ("graphml", Self::GraphMl),
    ];
}

/// What a parser may know besides its text.
pub struct Context<'a> {
    pub file: &'a GraphFile,
    pub options: &'a ReadOptions,
    /// Whether an earlier file has a vertex of this name.
    pub is_vertex: &'a dyn Fn(&str) -> bool,
}

pub fn parse(
    input: &mut Input,
    context: &Context,
    memory: &mut Memory,
    builder: &mut Builder,
) -> Result<(), Remark> {
    let Context { file, options, .. } = context;
    let format = match options.format {
        _ if file.holds_vertices => Format::Delimited,
        Some(format) => format,
        None => sniff::format(input.head(), &file.origin)?,
    };
    builder.about.warnings.extend(on_idle_flags(format, &options.columns));
    match format {
        Format::Delimited | Format::Triples => delimited::parse(input, context, memory, builder),
        Format::Sif => sif::parse(input, builder),
        Format::Networkx => networkx::parse(input, options, builder),
        Format::NTriples => rdf::parse_ntriples(input, builder),
        Format::Turtle => rdf::parse_turtle(input, builder),
        Format::MatrixMarket => matrix_market::parse(input, builder),
        Format::Dimacs => dimacs::parse(input, builder),
        Format::GraphMl => graphml::parse(input, options, builder),
    }?;
    if let Some(compression) = input.compression {
        builder.about.account.format += &format!(", compressed with {compression}");
        builder.about.account.is_plain = false;
    }
    Ok(())
}

/// Such flags once made these files readable as columns, so they are no error.
fn on_idle_flags(format: Format, choices: &ColumnChoices) -> Option<Remark> {
    let ColumnChoices { source, target, id, reverse_cost, labels, cost, .. } = choices;
    let flags = [
        ("source", source),
        ("target", target),
        ("id", id),
        ("reverse-cost", reverse_cost),
        ("labels", labels),
        ("cost", cost),
    ];
    let idle = match format {
        Format::Delimited | Format::Triples => return None,
        // Their attributes give labels and costs.
        Format::Networkx | Format::GraphMl => &flags[..4],
        _ => &flags[..],
    };
    let (role, _) = idle.iter().find(|(_, choice)| choice.as_ref().is_some_and(|choice| choice != "none"))?;
    let (name, _) = Format::NAMES.iter().find(|(_, known)| *known == format)?;
    Some(Remark::on_file(format!(
        "--{role}-column means nothing to the format `{name}`; `--input-format delimited` reads columns"
    )))
}
