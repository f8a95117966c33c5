//! The caller's buffers for a batch of walks or of pairs.

use std::ops::Range;

use super::finder::Finder;
use super::pairs::Pair;
use crate::error::{Error, Result};
use crate::plan::Plan;
use crate::support::Output;

/// Buffers for [`Walks::next_batch`](crate::Walks::next_batch), laid out as an Arrow list array: walk `i` is
/// `edges[offsets[i]..offsets[i + 1]]`. The optional columns have one item for each walk.
#[derive(Debug)]
#[must_use]
pub struct Batch<'a> {
    pub(crate) edges: Output<'a, u64>,
    pub(crate) offsets: Output<'a, usize>,
    pub(crate) vertices: Option<Output<'a, u64>>,
    pub(crate) pairs: PairColumns<'a>,
    pub(crate) multiplicities: Option<Output<'a, u64>>,
}

#[derive(Debug, Default)]
pub(crate) struct PairColumns<'a> {
    pub sources: Option<Output<'a, u64>>,
    pub targets: Option<Output<'a, u64>>,
    pub distances: Option<Output<'a, u64>>,
}

impl PairColumns<'_> {
    #[inline]
    fn check(&self, rows: usize) -> Result<()> {
        [&self.sources, &self.targets, &self.distances].into_iter().try_for_each(|column| check(column, rows))
    }

    /// Writes one pair to each of `rows`.
    #[inline(always)]
    pub(super) fn repeat(&mut self, rows: Range<usize>, pair: Pair) {
        for (column, value) in [
            (&mut self.sources, pair.source),
            (&mut self.targets, pair.target),
            (&mut self.distances, pair.distance),
        ] {
            if let Some(column) = column {
                column.fill(rows.start, rows.clone().map(|_| value));
            }
        }
    }

    /// Writes some of the pairs that `finder` has found, from row `start` on. `sibling` has the same origin.
    #[inline]
    pub(super) fn write_goals(
        &mut self,
        start: usize,
        plan: &Plan,
        sibling: Pair,
        finder: &Finder,
        indices: Range<usize>,
    ) {
        let (origins, goals) = plan.heading.orient(&mut self.sources, &mut self.targets);
        if let Some(origins) = origins {
            origins
                .fill(start, indices.clone().map(|_| plan.heading.orient(sibling.source, sibling.target).0));
        }
        if let Some(goals) = goals {
            let vertices = finder.found.items[indices.clone()].iter();
            match finder.product.stored(plan).and_then(|stored| stored.id_base()) {
                Some(base) => goals.fill(start, vertices.map(|vertex| base.wrapping_add(vertex.0.into()))),
                None => goals.fill(start, vertices.map(|&vertex| finder.product.vertex_id(plan, vertex))),
            }
        }
        if let Some(distances) = &mut self.distances {
            finder.found.for_each_level(indices.clone(), |index, level, distance| {
                distances.fill(start + index - indices.start, level.iter().map(|_| distance));
            });
        }
    }
}

impl<'a> Batch<'a> {
    /// A batch of at most `offsets.len() - 1` walks.
    pub fn new(edges: &'a mut [u64], offsets: &'a mut [usize]) -> Self {
        let (edges, offsets) = (Output::new(edges), Output::new(offsets));
        Self { edges, offsets, vertices: None, pairs: PairColumns::default(), multiplicities: None }
    }

    /// Also receives the vertices: walk `i`'s are `vertices[offsets[i] + i..=offsets[i + 1] + i]`.
    /// It needs as many items as `edges`, and one more for each walk.
    pub fn vertices(self, vertices: &'a mut [u64]) -> Self {
        Self { vertices: Some(Output::new(vertices)), ..self }
    }

    /// Also receives each walk's source.
    pub fn sources(mut self, sources: &'a mut [u64]) -> Self {
        self.pairs.sources = Some(Output::new(sources));
        self
    }

    /// Also receives each walk's target.
    pub fn targets(mut self, targets: &'a mut [u64]) -> Self {
        self.pairs.targets = Some(Output::new(targets));
        self
    }

    /// Also receives each walk's length or, for cheapest walks, its cost.
    pub fn distances(mut self, distances: &'a mut [u64]) -> Self {
        self.pairs.distances = Some(Output::new(distances));
        self
    }

    /// Also receives each walk's multiplicity; `u64::MAX` stands for that many or more.
    pub fn multiplicities(self, multiplicities: &'a mut [u64]) -> Self {
        Self { multiplicities: Some(Output::new(multiplicities)), ..self }
    }

    /// How many walks it holds, if its columns agree.
    pub(super) fn checked_rows(&self) -> Result<usize> {
        let rows = self.offsets.len().saturating_sub(1);
        if rows == 0 {
            return Err(Error::invalid("a batch needs room for at least one walk", []));
        }
        self.pairs.check(rows)?;
        check(&self.multiplicities, rows)?;
        check(&self.vertices, self.edges.len() + rows)?;
        Ok(rows)
    }
}

/// Buffers for [`Walks::next_pair_batch`](crate::Walks::next_pair_batch). Each column is optional.
#[derive(Debug)]
#[must_use]
pub struct PairBatch<'a> {
    pub(crate) rows: usize,
    pub(crate) columns: PairColumns<'a>,
}

impl<'a> PairBatch<'a> {
    /// A batch of at most `rows` pairs. Each column needs that many items.
    pub fn new(rows: usize) -> Self {
        Self { rows, columns: PairColumns::default() }
    }

    /// Receives each pair's source.
    pub fn sources(mut self, sources: &'a mut [u64]) -> Self {
        self.columns.sources = Some(Output::new(sources));
        self
    }

    /// Receives each pair's target.
    pub fn targets(mut self, targets: &'a mut [u64]) -> Self {
        self.columns.targets = Some(Output::new(targets));
        self
    }

    /// Receives each pair's least length or cost.
    pub fn distances(mut self, distances: &'a mut [u64]) -> Self {
        self.columns.distances = Some(Output::new(distances));
        self
    }

    /// How many pairs it holds, if its columns agree.
    #[inline]
    pub(super) fn checked_rows(&self) -> Result<usize> {
        if self.rows == 0 {
            return Err(Error::invalid("a batch needs room for at least one pair", []));
        }
        self.columns.check(self.rows).map(|()| self.rows)
    }
}

#[inline]
fn check(column: &Option<Output<'_, u64>>, needed: usize) -> Result<()> {
    match column {
        Some(column) if column.len() < needed => Err(Error::invalid(
            "a column of the batch has {} items, and needs {}",
            [column.len() as u64, needed as u64],
        )),
        _ => Ok(()),
    }
}
