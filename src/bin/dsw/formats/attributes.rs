//! Which of an edge's named attributes hold its labels and its cost.

use std::collections::BTreeSet;

use crate::edge_list::{Builder, ReadOptions, Remark, quoted};

/// All as [`key`] spells them, best first.
pub const LABELS_NAMES: [&str; 16] = [
    "labels",
    "label",
    ":type",
    "type",
    "relation",
    "relationship",
    "predicate",
    "metaedge",
    "interaction",
    "labele",
    "edgelabel",
    "edgetype",
    "reltype",
    "relationtype",
    "relationshiptype",
    "interactiontype",
];
pub const COST_NAMES: [&str; 2] = ["cost", "weight"];

/// A name without its case, its word separators and the type that Neo4j or Neptune adds to it.
pub fn key(name: &str) -> String {
    let mut name = name.trim().to_lowercase();
    name.retain(|c| !matches!(c, ' ' | '_' | '-' | '~' | '#'));
    let Some((property, kind)) = name.split_once(':') else { return name };
    match kind.split(['(', '{']).next().unwrap_or(kind) {
        role @ ("startid" | "endid" | "type" | "id" | "label") => format!(":{role}"),
        "byte" | "short" | "int" | "long" | "float" | "double" | "string" | "string[]" => property.to_owned(),
        _ => name,
    }
}

/// The attributes that have a role, by their names in the file.
#[derive(Default)]
pub struct Roles {
    pub labels: Option<String>,
    pub cost: Option<String>,
}

impl Roles {
    /// Fails if the user chose an attribute that is not among `names`.
    pub fn among(names: &BTreeSet<String>, options: &ReadOptions) -> Result<Self, String> {
        let named = |wanted: &str| names.iter().find(|name| key(name) == wanted).cloned();
        let pick = |role: &str, choice: &Option<String>, usual: &[&str]| match choice.as_deref() {
            None => Ok(usual.iter().find_map(|name| named(name))),
            Some("none") => Ok(None),
            Some(choice) => {
                names.get(choice).cloned().or_else(|| named(&key(choice))).map(Some).ok_or_else(|| {
                    format!("there is no attribute {} for --{role}-column; {}", quoted(choice), listed(names))
                })
            }
        };
        let labels = pick("labels", &options.columns.labels, &LABELS_NAMES)?;
        Ok(Self { labels, cost: pick("cost", &options.columns.cost, &COST_NAMES)? })
    }

    /// Gives an account of the roles of all the `names` that the file had.
    pub fn report(&self, names: &BTreeSet<String>, builder: &mut Builder) -> Result<(), Remark> {
        let account = &mut builder.about.account;
        for name in names {
            let attribute = format!("attribute {}", quoted(name));
            match Some(name) {
                name if name == self.labels.as_ref() => account.roles.push(attribute + ": labels"),
                name if name == self.cost.as_ref() => account.roles.push(attribute + ": cost"),
                _ => account.unused.push(attribute),
            }
        }
        if self.cost.is_some() {
            builder.has_point_costs();
            return Ok(());
        }
        let cause =
            format!("no attribute is named cost or weight; {}; name one with --cost-column", listed(names));
        builder.lacks_costs(Remark::on_file(cause))
    }
}

fn listed(names: &BTreeSet<String>) -> String {
    match &names.iter().take(20).map(|name| quoted(name)).collect::<Vec<_>>()[..] {
        [] => "the edges have no attributes".into(),
        shown => format!("the edges have {}", shown.join(", ")),
    }
}
