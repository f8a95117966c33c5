//! The same edges seen from their other ends: building those rows, or checking a host's.

use super::reader::Reader;
use crate::error::{Error, Result};
use crate::graph::Vertex;
use crate::graph::built::{Entries, Packed, RowBuilder};
use crate::graph::column::Column;
use crate::graph::rows::{Entry, Indirect, Rows};
use crate::graph::sections::RowSections;
use crate::graph::slots::hash_integer;
use crate::support::{Buf, Meter};

const NOT_SYMMETRIC: &str =
    "block {} is not symmetric: the row of vertex {} differs from the edges that other rows list for it";

impl<'a> Reader<'_, 'a> {
    /// The reverse of `rows`, which have been checked, for the entries that `keep` accepts.
    pub fn reverse(&self, rows: &Rows<'a>, keep: impl Fn(&Entry) -> bool) -> Result<Rows<'a>> {
        self.memory.keep(self.transpose(rows, keep)?)?.map(Packed::column).rows(rows.ids)
    }

    fn transpose(&self, rows: &Rows<'a>, keep: impl Fn(&Entry) -> bool) -> Result<RowSections<Packed>> {
        let mut entries = Entries::with_capacity(rows.neighbours.len())?;
        (rows.entries().filter(keep))
            .try_for_each(|entry| entries.push(entry.neighbour.0, entry.vertex.0, entry.position))?;
        let builder =
            RowBuilder { vertex_count: self.view.index_count(), classes: rows.classes, costs: rows.costs };
        builder.build(&entries.near, &entries.far, Column::U32(&entries.edges))
    }

    /// Checks that `backward` has the edges of `forward`, each with the same id, labels and cost.
    pub fn check_reverse(&self, block: usize, forward: &Rows<'a>, backward: &Rows<'a>) -> Result<()> {
        let template = "block {}: the backward row of vertex {} differs from the forward edges that enter it";
        self.compare(forward, backward, |vertex| Error::invalid(template, [block as u64, vertex]))
    }

    /// Checks that both ends of each edge list it alike.
    pub fn check_symmetric(&self, block: usize, rows: &Rows<'a>) -> Result<()> {
        self.compare(rows, rows, |vertex| Error::invalid(NOT_SYMMETRIC, [block as u64, vertex]))
    }

    /// Compares, for each vertex, the sums of 64-bit hashes of its edges. That needs no sorting.
    fn compare(&self, forward: &Rows<'a>, backward: &Rows<'a>, fault: impl Fn(u64) -> Error) -> Result<()> {
        let hash = |rows: &Rows<'a>, source: Vertex, position| {
            let parts = [rows.edge_id(position), rows.class(position).0.into(), rows.cost(position)];
            parts.iter().fold(hash_integer(source.0.into()), |hash, part| hash_integer(hash ^ part))
        };
        let mut sums = Buf::filled(&Meter::default(), self.view.index_count(), 0_u64)?;
        forward.entries().for_each(|Entry { vertex, neighbour, position }| {
            let sum = &mut sums[neighbour.0 as usize];
            *sum = sum.wrapping_add(hash(forward, vertex, position));
        });
        backward.entries().for_each(|Entry { vertex, neighbour, position }| {
            let sum = &mut sums[vertex.0 as usize];
            *sum = sum.wrapping_sub(hash(backward, neighbour, position));
        });
        sums.iter().position(|&sum| sum != 0).map_or(Ok(()), |vertex| Err(fault(vertex as u64)))
    }

    /// Gives both entries of each edge in symmetric `rows` the id of the earlier one.
    pub fn pair_entries(&self, block: usize, rows: Rows<'a>) -> Result<Rows<'a>> {
        let earlier = self.transpose(&rows, |entry| entry.vertex < entry.neighbour)?;
        let (offsets, positions) = (earlier.offsets.column(), earlier.edges.column());
        let mut indices = Buf::default();
        indices.extend((0..rows.neighbours.len()).map(|position| (position + rows.base) as u32))?;
        // For one vertex, the edges to lower vertices: as their rows list them, and as its own does.
        let (mut theirs, mut own) = (Buf::default(), Buf::default());
        let describe = |neighbour: u64, at: usize| ((neighbour, rows.class(at).0, rows.cost(at)), at);
        let mut later = rows.entries().filter(|entry| entry.vertex > entry.neighbour).peekable();
        for vertex in 0..self.view.index_count() {
            theirs.clear();
            let row = offsets.span(vertex).unwrap_or_default();
            theirs.extend(row.map(|at| describe(earlier.neighbours.get(at), positions.get(at) as usize)))?;
            own.clear();
            while let Some(entry) = later.next_if(|entry| entry.vertex.0 as usize == vertex) {
                own.push(describe(entry.neighbour.0.into(), entry.position))?;
            }
            theirs.sort_unstable();
            own.sort_unstable();
            if !theirs.iter().map(|(edge, _)| edge).eq(own.iter().map(|(edge, _)| edge)) {
                return Err(Error::invalid(NOT_SYMMETRIC, [block as u64, vertex as u64]));
            }
            for (&(_, first), &(_, second)) in theirs.iter().zip(own.iter()) {
                indices[second] = indices[first];
            }
        }
        Ok(Rows { indices: Column::U32(self.memory.keep(indices)?), indirect: Indirect::Ids, ..rows })
    }
}
