//! What the command knows of a graph besides its database. It is saved as the database's metadata.

use serde_json::{Value, json};

use crate::edge_list::{EdgeList, Prefixes};

/// The defaults suit a graph that another program saved.
#[derive(Default)]
pub struct Facts {
    /// `None` unless the graph is RDF.
    pub prefixes: Option<Prefixes>,
    /// The id spaces that vertex names start with.
    pub spaces: Vec<String>,
    /// The columns and attributes that were given no role.
    pub unused: Vec<String>,
    pub lacks_costs: bool,
    /// Some costs stand for a closed edge, or for none at all.
    pub has_cost_gaps: bool,
    /// The Python package saves negative ids in two's complement.
    pub signed_vertices: bool,
    pub signed_edges: bool,
}

impl Facts {
    pub fn of(list: &EdgeList) -> Self {
        let mut unused: Vec<String> = list.files.iter().flat_map(|file| file.unused.clone()).collect();
        unused.dedup();
        Self {
            prefixes: list.prefixes.clone(),
            spaces: list.spaces.clone(),
            unused,
            lacks_costs: list.costs.is_none(),
            has_cost_gaps: list.costs.as_ref().is_some_and(|costs| costs.has_gaps),
            ..Self::default()
        }
    }

    pub fn to_metadata(&self) -> String {
        let Self { prefixes, spaces, unused, lacks_costs, has_cost_gaps, .. } = self;
        let facts = json!({
            "prefixes": prefixes,
            "spaces": spaces,
            "unused": unused,
            "lacks_costs": lacks_costs,
            "has_cost_gaps": has_cost_gaps,
        });
        json!({ "dsw import": facts }).to_string()
    }

    pub fn from_metadata(bytes: &[u8]) -> Self {
        let mut all: Value = serde_json::from_slice(bytes).unwrap_or_default();
        let facts = all.get_mut("dsw import").map(Value::take).unwrap_or_default();
        let texts = |key: &str| serde_json::from_value(facts[key].clone()).unwrap_or_default();
        Self {
            prefixes: serde_json::from_value(facts["prefixes"].clone()).unwrap_or_default(),
            spaces: texts("spaces"),
            unused: texts("unused"),
            lacks_costs: facts["lacks_costs"] == true,
            has_cost_gaps: facts["has_cost_gaps"] == true,
            signed_vertices: all["dsw-graph"]["signed_vertices"] == true,
            signed_edges: all["dsw-graph"]["signed_edges"] == true,
        }
    }
}
