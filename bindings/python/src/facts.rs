//! What the package knows of a graph besides its database. It is saved as the database's metadata.

use dsw::Db;

/// With `has_cost_gaps`, these stand for an edge that no cheapest path may take, and for no cost.
pub const CLOSED: u64 = u64::MAX;
pub const MISSING: u64 = u64::MAX - 1;

/// They are all false for a graph whose writer recorded nothing.
#[derive(Clone, Copy)]
pub struct Facts {
    /// Whether integer ids are read as signed.
    pub signed_vertices: bool,
    pub signed_edges: bool,
    pub lacks_costs: bool,
    /// Only the `dsw` command saves such a graph.
    pub has_cost_gaps: bool,
}

impl Facts {
    /// JSON, with `lacks_costs` where the `dsw` command keeps it, so that each can read the other's.
    pub fn to_metadata(self) -> String {
        let Self { signed_vertices, signed_edges, lacks_costs, .. } = self;
        let own = format!(r#"{{"signed_vertices":{signed_vertices},"signed_edges":{signed_edges}}}"#);
        format!(r#"{{"dsw import":{{"lacks_costs":{lacks_costs}}},"dsw-graph":{own}}}"#)
    }

    pub fn of(db: &Db) -> Self {
        let text = str::from_utf8(db.metadata()).unwrap_or_default();
        // A quote within a JSON string is escaped, so only a key can match.
        let holds = |key: &str| text.contains(&format!(r#""{key}":true"#));
        Self {
            signed_vertices: holds("signed_vertices"),
            signed_edges: holds("signed_edges"),
            lacks_costs: holds("lacks_costs"),
            has_cost_gaps: holds("has_cost_gaps"),
        }
    }
}
