//! Sorts edges into compressed sparse rows, for the built-in store and for a view's reverse rows.
//!
//! Each attribute has its own column, because most of a search reads only the neighbours.

use super::Packed;
use crate::error::Result;
use crate::graph::column::Column;
use crate::graph::rows::HUB_DEGREE;
use crate::graph::sections::RowSections;
use crate::limits;
use crate::support::{Buf, Meter, Poller, prefetch, sort_by_key};

/// How many edges ahead the counting sort asks memory for the places it will write.
const LOOKAHEAD: usize = 24;
const CLASS_SHIFT: u32 = u32::BITS - u8::BITS;

/// Entries in no order: each goes in the row of `near`, leads to `far`, and has an edge's number.
#[derive(Default)]
pub(in crate::graph) struct Entries {
    pub near: Buf<u32>,
    pub far: Buf<u32>,
    pub edges: Buf<u32>,
}

impl Entries {
    pub fn with_capacity(capacity: usize) -> Result<Self> {
        let column = || Buf::with_capacity(&Meter::default(), capacity);
        Ok(Self { near: column()?, far: column()?, edges: column()? })
    }

    #[inline]
    pub fn push(&mut self, near: u32, far: u32, edge: usize) -> Result<()> {
        self.near.push(near)?;
        self.far.push(far)?;
        self.edges.push(edge as u32)
    }
}

/// What all the rows of a graph share. The columns are read at an edge's number.
#[derive(Clone, Copy)]
pub(in crate::graph) struct RowBuilder<'a> {
    pub vertex_count: usize,
    pub classes: Column<'a>,
    pub costs: Column<'a>,
}

impl RowBuilder<'_> {
    /// A counting sort by `near`, which keeps the entries of a row in the order given.
    pub fn build(&self, near: &[u32], far: &[u32], numbers: Column<'_>) -> Result<RowSections<Packed>> {
        if near.is_empty() {
            return Ok(RowSections::default());
        }
        limits::EDGES.check(near.len())?;
        let meter = Meter::default();
        // Each vertex counts one place late, so that filling its row leaves the next row's start.
        let mut offsets = Buf::filled(&meter, self.vertex_count + 1, 0_u32)?;
        let next = &mut offsets[1..];
        near.iter().for_each(|&vertex| next[vertex as usize] += 1);
        let mut total = 0;
        for start in next.iter_mut() {
            total += std::mem::replace(start, total);
        }
        let mut neighbours = Buf::filled(&meter, near.len(), 0)?;
        let mut edges = Buf::filled(&meter, near.len(), 0)?;
        // A small class travels in the neighbour's spare high bits, which saves a cache miss an edge.
        let (class, small_classes) = (self.classes.constant(), self.classes.as_u8());
        let carried = small_classes.filter(|_| class.is_none() && self.vertex_count <= 1 << CLASS_SHIFT);
        for (index, (&vertex, &neighbour)) in near.iter().zip(far).enumerate() {
            if let Some(&[soon, .., later]) = near.get(index + LOOKAHEAD..index + 2 * LOOKAHEAD) {
                prefetch(next, later as usize);
                prefetch(&neighbours, next[soon as usize] as usize);
                prefetch(&edges, next[soon as usize] as usize);
            }
            let position = &mut next[vertex as usize];
            let edge = numbers.get(index) as u32;
            neighbours[*position as usize] = neighbour
                | carried.map_or(0, |classes| {
                    u32::from(classes.get(edge as usize).copied().unwrap_or(0)) << CLASS_SHIFT
                });
            edges[*position as usize] = edge;
            *position += 1;
        }

        let mut rows = RowSections::default();
        if let Some(class) = class {
            rows.classes = Packed::repeat(class, edges.len());
        } else {
            let mut classes = Buf::default();
            if carried.is_some() {
                classes.extend(neighbours.iter().map(|neighbour| neighbour >> CLASS_SHIFT))?;
                neighbours.iter_mut().for_each(|neighbour| *neighbour %= 1 << CLASS_SHIFT);
            } else {
                classes.extend(edges.iter().map(|&edge| self.classes.get(edge as usize) as u32))?;
            }
            [rows.run_offsets, rows.runs] =
                group_hubs(&offsets, &mut classes, &mut edges, &mut neighbours)?.map(Packed::U32);
            rows.classes = Packed::U32(classes);
        }
        rows.costs = Packed::gather(self.costs, &edges)?;
        [rows.offsets, rows.neighbours, rows.edges] = [offsets, neighbours, edges].map(Packed::U32);
        Ok(rows)
    }
}

/// Sorts each hub's row by class, then by edge. Returns the offsets of the runs, and the runs.
fn group_hubs(
    offsets: &[u32],
    classes: &mut [u32],
    edges: &mut [u32],
    neighbours: &mut [u32],
) -> Result<[Buf<u32>; 2]> {
    let (mut run_offsets, mut runs) = (Buf::default(), Buf::default());
    let mut entries: Buf<[u32; 3]> = Buf::default();
    let rows = offsets.windows(2).map(|bounds| bounds[0] as usize..bounds[1] as usize);
    for row in rows.filter(|row| row.len() >= HUB_DEGREE) {
        entries.clear();
        entries.extend(row.clone().map(|at| [classes[at], edges[at], neighbours[at]]))?;
        let key = |&[class, edge, _]: &[u32; 3]| u64::from(class) << 32 | u64::from(edge);
        sort_by_key(&mut entries, key, &mut Poller::default())?;
        for (at, &entry) in row.clone().zip(entries.iter()) {
            [classes[at], edges[at], neighbours[at]] = entry;
        }
        run_offsets.lengthen(row.start / HUB_DEGREE + 1, (runs.len() / 2) as u32)?;
        let mut end = 0;
        for run in classes[row].chunk_by(|left, right| left == right) {
            end += run.len() as u32;
            runs.extend_from_slice(&[run[0], end])?;
        }
    }
    if !runs.is_empty() {
        run_offsets.push((runs.len() / 2) as u32)?;
    }
    Ok([run_offsets, runs])
}
