//! Turns a view's arrays into rows and classes, and checks them on the way.

use std::ops::Range;

use super::arrays::{Array, Arrays, Flaw, check_offsets, check_values, fault};
use super::{Values, View};
use crate::error::{Error, Result};
use crate::graph::built::Packed;
use crate::graph::column::Column;
use crate::graph::memory::Memory;
use crate::graph::rows::{Bounds, Indirect, Rows};
use crate::graph::{Class, Classes};
use crate::support::{Buf, Meter};

pub(super) struct Reader<'v, 'a> {
    pub view: &'v View<'a>,
    pub memory: &'a Memory,
    pub sets: Classes,
}

impl<'a> Reader<'_, 'a> {
    /// Rows over `arrays`, whose edges carry `label` and have ids from `first_id` unless arrays say
    /// otherwise. The lengths are always checked, and the values if `check` is set.
    pub fn rows(
        &mut self,
        arrays: &Arrays<'a>,
        label: Option<u32>,
        first_id: u64,
        check: bool,
    ) -> Result<Rows<'a>> {
        let (plain, positions) = self.plain_rows(arrays, check)?;
        let len = positions.end;
        let column = |array| Ok::<_, Error>(arrays.optional(array, len)?.map(|values| values.column));
        let rows = Rows {
            classes: self.edge_classes(arrays, label, positions.clone(), check)?,
            costs: column(Array::Costs)?.unwrap_or(plain.costs),
            ids: column(Array::EdgeIds)?.unwrap_or(Column::Sequence { start: first_id, step: 1, len }),
            deleted: column(Array::Deleted)?,
            ..plain
        };
        if check {
            arrays.check(Array::Costs, positions.clone(), None)?;
            arrays.check(Array::EdgeIds, positions, None)?;
        }
        Ok(rows)
    }

    /// Backward rows whose positions lead to the columns of `forward`.
    pub fn sharing_rows(&self, arrays: &Arrays<'a>, forward: Rows<'a>, check: bool) -> Result<Rows<'a>> {
        let own = [Array::EdgeIds, Array::Labels, Array::LabelOffsets, Array::Costs, Array::Deleted];
        if let Some(array) = own.into_iter().find(|&array| arrays.has(array)) {
            return Err(fault!(arrays, array, "rows that have positions share the forward array instead"));
        }
        let (Rows { bounds, neighbours, base, .. }, positions) = self.plain_rows(arrays, check)?;
        let indices = arrays.required(Array::Positions, positions.end)?.column;
        if check {
            let within = base as u64..(base + forward.neighbours.len()) as u64;
            arrays.check(Array::Positions, positions, Some(within))?;
        }
        Ok(Rows { bounds, neighbours, indices, indirect: Indirect::Everything, ..forward })
    }

    /// The offsets and the neighbours alone, and the positions that the rows cover.
    fn plain_rows(&self, arrays: &Arrays<'a>, check: bool) -> Result<(Rows<'a>, Range<usize>)> {
        let View { base, vertex_count, .. } = *self.view;
        let (offsets, neighbours) =
            (arrays.required(Array::Offsets, 1)?, arrays.required(Array::Neighbours, 0)?);
        let last = offsets.len() - 1;
        if last as u64 > vertex_count {
            return Err(fault!(
                arrays,
                Array::Offsets,
                "there are {} rows for {} vertices",
                last,
                vertex_count
            ));
        }
        for indices in [0..if check { last } else { 1 }, last.saturating_sub(1)..last + 1] {
            check_offsets(offsets, indices, base, neighbours.len())
                .map_err(|flaw| arrays.explain(Array::Offsets, flaw))?;
        }
        let [start, end] = [0, last].map(|index| offsets.column.get(index) as usize - base);
        if check {
            arrays.check(Array::Neighbours, start..end, Some(base as u64..base as u64 + vertex_count))?;
        }
        let integers = offsets.integers(last + 1).zip(neighbours.integers(end));
        let (offsets, neighbours) = integers.expect("the widths and the last offset have been checked");
        Ok((Rows { base, ..Rows::new(Bounds::of(offsets), neighbours) }, start..end))
    }

    fn edge_classes(
        &mut self,
        arrays: &Arrays<'a>,
        label: Option<u32>,
        positions: Range<usize>,
        check: bool,
    ) -> Result<Column<'a>> {
        if !arrays.has(Array::Labels) && !arrays.has(Array::LabelOffsets) {
            return Ok(Column::repeat(label.unwrap_or(Class::EMPTY.0).into(), positions.end));
        }
        if label.is_some() {
            return Err(fault!(arrays, Array::Labels, "the block already has one label for all its edges"));
        }
        let offsets = arrays.optional(Array::LabelOffsets, positions.end + 1)?;
        let labels = arrays.required(Array::Labels, if offsets.is_some() { 0 } else { positions.end })?;
        self.classes(offsets, labels, positions, check, |array, flaw| arrays.explain(array, flaw))
    }

    pub fn vertex_classes(&mut self) -> Result<Column<'a>> {
        let count = self.view.vertex_count as usize;
        let Some((offsets, labels)) = self.view.vertex_labels else {
            return Ok(Column::repeat(Class::EMPTY.0.into(), count));
        };
        self.classes(offsets, labels, 0..count, !self.view.unchecked, |array, flaw| {
            let (at, template) = match (array, flaw) {
                (Array::Labels, Flaw::Negative(at) | Flaw::OutOfRange(at, _) | Flaw::Falls(at, _)) => {
                    (at, "vertex labels: the value at index {} is out of range")
                }
                (_, Flaw::Negative(at) | Flaw::OutOfRange(at, _)) => {
                    (at, "vertex label offsets: the value at index {} is out of range")
                }
                (_, Flaw::Falls(at, _)) => {
                    (at, "vertex label offsets: the value at index {} is below the one before it")
                }
            };
            Error::invalid(template, [at as u64])
        })
    }

    /// The class of each of `items`. A single label is its own class, so only labels that come
    /// with offsets need a column of ours.
    fn classes(
        &mut self,
        offsets: Option<Values<'a>>,
        labels: Values<'a>,
        items: Range<usize>,
        check: bool,
        explain: impl Fn(Array, Flaw) -> Error,
    ) -> Result<Column<'a>> {
        let base = self.view.base;
        let known = base as u64..(base + self.view.labels.len()) as u64;
        let check_labels = |indices| {
            check_values(labels, indices, Some(known.clone())).map_err(|flaw| explain(Array::Labels, flaw))
        };
        let Some(offsets) = offsets else {
            check_labels(if check { items } else { 0..0 })?;
            return Ok(labels.column);
        };
        check_offsets(offsets, items.start..items.end + 1, base, labels.len())
            .map_err(|flaw| explain(Array::LabelOffsets, flaw))?;
        let (mut classes, mut set) =
            (Buf::filled(&Meter::default(), items.end, Class::EMPTY.0)?, Buf::default());
        for item in items {
            let [start, end] = [item, item + 1].map(|index| offsets.column.get(index) as usize - base);
            check_labels(start..end)?;
            set.clear();
            set.extend((start..end).map(|index| labels.column.get(index) as u32))?;
            classes[item] = self.sets.class_of(&set)?.0;
        }
        Ok(self.memory.keep(Packed::U32(classes))?.column())
    }
}
