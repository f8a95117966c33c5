//! Matches one path against the query again, to count or list the ways in which it matches.

use crate::error::Result;
use crate::graph::{Class, Direction, Vertex};
use crate::plan::Plan;
use crate::query::{Runs, Site};
use crate::search::Product;
use crate::support::{Buf, Meter, Poller, try_clone};

/// It has a product of its own, so it works even after the search has been dropped.
pub(crate) struct Bindings {
    product: Product,
    vertices: Buf<Vertex>,
    /// By edge of the path, then by direction: its class, if the path can take it that way.
    classes: Buf<[Option<Class>; 2]>,
    pub runs: Runs,
    pub poller: Poller,
}

try_clone!(Bindings { product, vertices, classes, runs; poller });

impl Bindings {
    pub fn new(meter: &Meter) -> Self {
        Self {
            product: Product::new(meter),
            vertices: Buf::new(meter),
            classes: Buf::new(meter),
            runs: Runs::new(meter),
            poller: Poller::new(meter),
        }
    }

    /// Takes in hand the path with these ids. After a failure it is of no further use.
    pub fn load(&mut self, plan: &Plan, edges: &[u64], ids: &[u64]) -> Result<()> {
        let Self { product, vertices, classes, .. } = self;
        // Only outgoing edges are read, so any stored graph is read in place.
        product.begin(false);
        vertices.clear();
        for &id in ids {
            vertices.push(product.vertex(plan, id)?)?;
        }
        product.fetch_outgoing(plan, vertices)?;
        classes.clear();
        for (&edge, ends) in edges.iter().zip(vertices.windows(2)) {
            let mut ways = [None; 2];
            for direction in
                Direction::BOTH.into_iter().filter(|&direction| plan.program().takes[direction as usize])
            {
                let (source, target) = direction.orient(ends[0], ends[1]);
                ways[direction as usize] = product.edge_class(plan, edge, source, target)?;
            }
            classes.push(ways)?;
        }
        self.runs.load(&plan.labels.nfa, edges.len(), &mut self.poller, |site, test, _| match site {
            Site::Vertex { index } => product.vertex_passes(plan, vertices[index], test),
            Site::Edge { index, direction } => classes[index][direction as usize]
                .map_or(Ok(false), |class| {
                    product.edge_passes(plan, class, (edges[index], ids[index], ids[index + 1]), test)
                }),
        })
    }
}
