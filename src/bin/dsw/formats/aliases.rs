//! Names that stand in for the ids of a file's vertices. igraph writes `n0`, with the name beside it.

use std::collections::{HashMap, HashSet};

use crate::edge_list::quoted;

const WAY_ON: &str = "without --vertex-column, vertices go by their ids";

pub struct Aliases {
    /// The attribute that holds the names.
    pub attribute: String,
    by_id: HashMap<String, String>,
    taken: HashSet<String>,
}

impl Aliases {
    pub fn new(attribute: String) -> Self {
        Self { attribute, by_id: HashMap::new(), taken: HashSet::new() }
    }

    /// Refuses what would make two vertices one, or one vertex two.
    pub fn add(&mut self, id: &str, name: &str) -> Result<(), String> {
        let fault = if name.is_empty() {
            format!("has no {}", quoted(&self.attribute))
        } else if self.by_id.insert(id.to_owned(), name.to_owned()).is_some() {
            "is declared twice".to_owned()
        } else if !self.taken.insert(name.to_owned()) {
            format!("is the second to be named {}", quoted(name))
        } else {
            return Ok(());
        };
        Err(format!("the vertex {} {fault}; {WAY_ON}", quoted(id)))
    }
}

/// What the vertex with this id is called.
pub fn name_of<'a>(aliases: Option<&'a Aliases>, id: &'a str) -> Result<&'a str, String> {
    let Some(aliases) = aliases else { return Ok(id) };
    let name = aliases.by_id.get(id).map(String::as_str);
    name.ok_or_else(|| format!("the vertex {} has no name before this edge; {WAY_ON}", quoted(id)))
}
