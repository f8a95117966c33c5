//! What no real file needs, so that a wrong or hostile one is refused before it fills the memory.

use super::Remark;

/// A line, a quoted field, a Turtle statement or an XML tag.
pub const TOKEN_BYTES: usize = 16 << 20;

pub const COLUMNS: usize = 10_000;

/// XML elements, or Turtle's brackets, inside one another.
pub const NESTING: usize = 256;

/// Names are numbered in 32 bits, and an edge brings at most two.
pub const EDGES: usize = (u32::MAX / 2) as usize;

/// A header may declare this many vertices, and `DECLARED_PER_EDGE` more for each edge.
const DECLARED_VERTICES: u64 = 1_000_000;
const DECLARED_PER_EDGE: u64 = 10;

pub fn too_long(line: u64, what: &str) -> Remark {
    Remark::at(line, format!("{what} is longer than the limit of {} MiB", TOKEN_BYTES >> 20))
}

pub fn too_deep(line: u64, what: &str) -> Remark {
    Remark::at(line, format!("{what} are nested deeper than the limit of {NESTING}"))
}

pub fn check_width(columns: usize) -> Result<(), String> {
    if columns > COLUMNS {
        Err(format!("this row has more columns than the limit of {COLUMNS}"))
    } else {
        Ok(())
    }
}

pub fn too_many_edges() -> String {
    format!("there are more than {EDGES} edges and listed vertices")
}

/// A declared vertex takes memory though it takes no room in the file.
pub fn check_declared(vertices: u64, edges: u64) -> Result<(), String> {
    if edges.max(vertices) > EDGES as u64 {
        return Err(format!(
            "the header declares {vertices} vertices and {edges} edges; the limit is {EDGES}"
        ));
    }
    if vertices > DECLARED_VERTICES + DECLARED_PER_EDGE * edges {
        return Err(format!(
            "the header declares {vertices} vertices for {edges} edges; \
             the limit is {DECLARED_VERTICES}, and {DECLARED_PER_EDGE} more for each edge"
        ));
    }
    Ok(())
}
