//! A loaded graph: the library's database, which holds the names too, and how it was read.

mod build;
mod facts;
mod load;
mod saved;

use std::borrow::Cow;

use dsw::{Db, Edge, Error, Item};

pub use facts::Facts;
pub use load::Purpose;
pub use saved::check_destination;

use crate::edge_list::{Account, Provenance, format_cost, quoted};
use crate::messages::Failure;

pub struct Graph {
    /// The files' names, for messages.
    pub origin: String,
    /// Edges have the ids 1, 2, 3 in the order of the files.
    pub db: Db,
    pub facts: Facts,
    /// `None` for a saved graph.
    provenance: Option<Provenance>,
}

/// A search came to an edge whose cost the file does not give.
#[derive(Debug, thiserror::Error)]
#[error("edge {0} has no cost")]
pub struct MissingCost(pub u64);

impl Graph {
    /// Whatever has no name goes by its id.
    pub fn name(&self, item: Item, id: u64) -> Cow<'_, str> {
        let is_signed =
            if item == Item::Vertex { self.facts.signed_vertices } else { self.facts.signed_edges };
        let number = || if is_signed { (id as i64).to_string() } else { id.to_string() };
        self.db.name(item, id).map_or_else(|| number().into(), Cow::from)
    }

    pub fn find_vertex(&self, name: &str) -> Option<u64> {
        let is_unnamed =
            |&id: &u64| self.db.has_vertex(id) == Ok(true) && self.name(Item::Vertex, id) == name;
        self.db
            .find(Item::Vertex, name)
            .or_else(|| name.parse::<i128>().ok().map(|id| id as u64).filter(is_unnamed))
    }

    pub fn vertices(&self) -> impl Iterator<Item = u64> {
        self.db.vertices().into_iter().flatten()
    }

    pub fn label_names(&self) -> impl Iterator<Item = &str> {
        (0..).map_while(|label| self.db.name(Item::Label, label))
    }

    pub fn edge(&self, id: u64) -> Result<Edge<'_>, Failure> {
        let edge = self.db.edge(id).map_err(|error| self.explain(&error))?;
        edge.ok_or_else(|| {
            Failure::BadInput(format!("{}: the file is damaged; `dsw info` checks it", self.origin))
        })
    }

    /// A cost in the file's own unit.
    pub fn format_cost(&self, units: u64) -> String {
        format_cost(units, self.db.cost_decimals())
    }

    /// How each file was read. A saved graph has none.
    pub fn accounts(&self) -> Option<&[Account]> {
        self.provenance.as_ref().map(|provenance| &provenance.files[..])
    }

    /// Puts an error of the library in the file's terms.
    pub fn explain(&self, error: &Error) -> Failure {
        let origin = &self.origin;
        let on_edge = |edge: u64, cause: &dyn Fn(String) -> String| {
            let cause = cause(quoted(&self.name(Item::Edge, edge)));
            match (&self.provenance, edge.checked_sub(1)) {
                (Some(provenance), Some(index)) => provenance.remark_on(index as usize, cause).to_string(),
                _ => format!("{origin}: {cause}"),
            }
        };
        Failure::BadInput(match error {
            Error::Infinite { edge, .. } => on_edge(*edge, &|name| {
                let cause = error.to_string().replacen(&format!("edge {edge}"), &format!("edge {name}"), 1);
                format!("{cause}; --max-length or `--mode trail` bounds it")
            }),
            Error::Host(host) if let Some(&MissingCost(edge)) = host.downcast_ref() => {
                on_edge(edge, &|name| {
                    format!(
                        "edge {name} has no cost, and the query takes it; give it one, or keep the query off its label"
                    )
                })
            }
            Error::Overflow(_) if self.db.cost_decimals() > 0 => {
                format!("{origin}: {error}; --cost-decimals rounds costs to fewer digits")
            }
            Error::OutOfMemory { .. } => return Failure::Resources(error.to_string()),
            _ => format!("{origin}: {error}"),
        })
    }
}
