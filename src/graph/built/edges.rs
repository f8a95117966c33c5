//! The edges that a builder has been given, in the order given.

use std::iter::repeat_n;
use std::ops::Range;

use super::Packed;
use crate::error::{Error, Result};
use crate::graph::{Classes, EdgeColumns};
use crate::limits;
use crate::support::{Buf, IndexTable, hash_id};

#[derive(Default)]
pub(super) struct Edges {
    pub ids: Packed,
    pub sources: Packed,
    pub targets: Packed,
    pub costs: Packed,
    /// 1 for an undirected edge, and 0 for a directed one.
    pub undirected: Packed,
    pub classes: Packed,
    pub sets: Classes,
    new_classes: Buf<u32>,
    /// Finds an edge by id. Ids that only ever rise cannot repeat, so it is made when one falls.
    /// Numbers that a failed call left in it match no id, and a retry uses them again.
    by_id: Option<IndexTable>,
}

impl Edges {
    /// Adds all of `edges` or, on failure, none.
    pub fn add(&mut self, edges: &EdgeColumns<'_>, undirected: bool, label_count: u32) -> Result<()> {
        let (before, count) = (self.ids.len(), edges.checked_len()?);
        limits::EDGES.check(before + count)?;
        self.append(edges, undirected, label_count).inspect_err(|_| {
            let Self { ids, sources, targets, costs, undirected, classes, .. } = self;
            for column in [ids, sources, targets, costs, undirected, classes] {
                column.truncate(before);
            }
        })
    }

    pub fn contains(&self, edge: u64) -> bool {
        let ids = self.ids.column();
        match &self.by_id {
            Some(table) => table.find(hash_id(edge), |at| at < ids.len() && ids.get(at) == edge).is_some(),
            None => ids.search(edge).is_some(),
        }
    }

    fn append(&mut self, edges: &EdgeColumns<'_>, undirected: bool, label_count: u32) -> Result<()> {
        let (before, count) = (self.ids.len(), edges.sources.len());
        match edges.ids {
            Some(ids) => self.ids.extend(ids.iter().copied())?,
            None => self.ids.extend((before..before + count).map(|number| number as u64))?,
        }
        self.append_classes(edges, before, label_count)?;
        self.sources.extend(edges.sources.iter().copied())?;
        self.targets.extend(edges.targets.iter().copied())?;
        self.undirected.extend(repeat_n(undirected.into(), count))?;
        match edges.costs {
            Some(costs) => self.costs.extend(costs.iter().copied())?,
            None => self.costs.extend(repeat_n(1, count))?,
        }
        self.refuse_repeated_ids(before)
    }

    fn append_classes(&mut self, edges: &EdgeColumns<'_>, before: usize, known: u32) -> Result<()> {
        if edges.label_offsets.is_none() && edges.labels.iter().max().is_none_or(|&most| most < known) {
            return self.classes.extend(edges.labels.iter().map(|&label| label.into()));
        }
        self.new_classes.clear();
        self.new_classes.reserve(edges.sources.len())?;
        for edge in 0..edges.sources.len() {
            let labels = edges.labels_of(edge);
            if let Some(&label) = labels.iter().find(|&&label| label >= known) {
                let values = [self.ids.get(before + edge), label.into(), known.into()];
                return Err(Error::invalid(
                    "edge {} has label {}, which is out of range: the builder has {} labels",
                    values,
                ));
            }
            self.new_classes.push(self.sets.class_of(labels)?.0)?;
        }
        self.classes.extend(self.new_classes.iter().map(|&class| class.into()))
    }

    /// Checks the ids from the edge numbered `first` on.
    fn refuse_repeated_ids(&mut self, first: usize) -> Result<()> {
        let ids = self.ids.column();
        let index = |table: &mut IndexTable, mut numbers: Range<usize>| {
            table.reserve(numbers.len())?;
            numbers.try_for_each(|number| {
                let edge = ids.get(number);
                let mut listed = false;
                let repeats = |other| {
                    listed |= other == number;
                    other < number && ids.get(other) == edge
                };
                match table.find(hash_id(edge), repeats) {
                    Some(_) => Err(Error::DuplicateEdge { edge }),
                    None if listed => Ok(()),
                    None => table.insert(hash_id(edge), number as u32),
                }
            })
        };
        let table = match &mut self.by_id {
            Some(table) => table,
            None if (first.max(1)..ids.len()).all(|at| ids.get(at - 1) < ids.get(at)) => return Ok(()),
            vacant => {
                let mut table = IndexTable::default();
                index(&mut table, 0..first)?;
                vacant.insert(table)
            }
        };
        index(table, first..ids.len())
    }
}
