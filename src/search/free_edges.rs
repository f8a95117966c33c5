//! The edges of cost zero that a side has taken. Only if they form a cycle can a group of walks be infinite.

use crate::error::Result;
use crate::graph::Vertex;
use crate::support::{Buf, Meter, Numbering, Poller, sort_by_key, try_clone};

pub(super) struct FreeEdges {
    /// Whether there are any.
    pub exist: bool,
    /// Whether their ends are listed too.
    pub are_listed: bool,
    ends: Buf<(Vertex, Vertex)>,
}

try_clone!(FreeEdges { exist, are_listed, ends });

impl FreeEdges {
    pub fn new(meter: &Meter) -> Self {
        Self { exist: false, are_listed: false, ends: Buf::new(meter) }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.exist = false;
        self.ends.clear();
    }

    #[inline]
    pub fn add(&mut self, from: Vertex, to: Vertex) -> Result<()> {
        self.exist = true;
        if self.are_listed { self.ends.push((from, to)) } else { Ok(()) }
    }

    /// Whether the listed edges form a cycle. It removes vertices that no edge enters, as Kahn's algorithm does.
    pub fn form_cycle(&self, poller: &mut Poller) -> Result<bool> {
        let meter = self.ends.meter();
        let (mut vertices, mut edges, mut entering) =
            (Numbering::new(meter), Buf::new(meter), Buf::new(meter));
        for &(from, to) in self.ends.iter() {
            poller.spend(2)?;
            let (from, to) = (vertices.number(from.0.into())?.0, vertices.number(to.0.into())?.0);
            entering.lengthen(vertices.keys().len(), 0_usize)?;
            entering[to as usize] += 1;
            edges.push((from, to))?;
        }
        sort_by_key(&mut edges, |&(from, _)| from.into(), poller)?;
        let (mut ready, mut left) = (Buf::new(meter), entering.len());
        (0..left as u32)
            .filter(|&vertex| entering[vertex as usize] == 0)
            .try_for_each(|vertex| ready.push(vertex))?;
        while let Some(vertex) = ready.pop() {
            left -= 1;
            let first = edges.partition_point(|&(from, _)| from < vertex);
            for &(_, to) in edges[first..].iter().take_while(|&&(from, _)| from == vertex) {
                poller.spend(2)?;
                entering[to as usize] -= 1;
                if entering[to as usize] == 0 {
                    ready.push(to)?;
                }
            }
        }
        Ok(left > 0)
    }
}
