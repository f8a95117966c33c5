//! Serves a stored graph as a host would.
//!
//! Finding a walk's edges after a search needs the rows of both directions. A view that has only
//! outgoing rows is therefore read through the host's cache, which can stand in for the others.

use super::{EdgeRequest, EdgeSink, HostStore};
use crate::error::Result;
use crate::graph::{Class, EdgeColumns, Stored, Vertex};

impl HostStore for Stored {
    fn find_label(&self, name: &str) -> Result<Option<u32>> {
        Ok(Stored::find_label(self, name))
    }

    fn edges(&self, request: &EdgeRequest<'_>, sink: &mut EdgeSink<'_>) -> Result<()> {
        for (&id, vertex) in request.vertices.iter().filter_map(|id| Some((id, self.vertex(*id)?))) {
            for rows in self.rows(request.direction) {
                for position in rows.row(vertex) {
                    let Some(neighbour) = rows.neighbours().get(position) else { break };
                    let class = rows.class(position);
                    if class != Class::DELETED {
                        let (source, target) =
                            request.direction.orient([id], [self.vertex_id(Vertex(neighbour as u32))]);
                        let (labels, edge, cost) =
                            (self.labels(&class), [rows.edge_id(position)], [rows.cost(position)]);
                        let offsets = [0, labels.len()];
                        sink.add(
                            &EdgeColumns::new(&source, &target, labels)
                                .label_offsets(&offsets)
                                .ids(&edge)
                                .costs(&cost),
                        )?;
                    }
                }
            }
        }
        Ok(())
    }
}
