//! Makes a stored graph of a view: for each block, which rows are the host's and which are built.

use super::arrays::{Array, Arrays, fault};
use super::reader::Reader;
use super::{BlockArrays, View};
use crate::error::{Error, Result};
use crate::graph::blocks::{BlockKind, Blocks};
use crate::graph::built::{Packed, label_names, list_sets};
use crate::graph::column::Column;
use crate::graph::memory::Memory;
use crate::graph::names::Names;
use crate::graph::rows::{Entry, Rows};
use crate::graph::stored::{Contents, EdgeCount, Saveable};
use crate::graph::vertices::{Numbering, Vertices};
use crate::graph::{Classes, Direction};
use crate::limits;

pub(super) fn contents<'a>(view: &View<'a>, memory: &'a Memory) -> Result<Contents<'a>> {
    limits::VERTICES.check_wide(view.vertex_count.into())?;
    let mut reader = Reader { view, memory, sets: Classes::starting_with_empty()? };
    let (mut blocks, mut positions) = (Blocks::default(), 0);
    for block in view.blocks.iter() {
        positions += reader.add_block(block, (view.base + positions) as u64, &mut blocks)?;
    }
    let has_ids = |block: &BlockArrays<'_>| block.arrays.iter().any(|arrays| arrays.has(Array::EdgeIds));
    if !view.unchecked && view.blocks.iter().any(has_ids) {
        refuse_repeated_ids(&blocks)?;
    }
    let vertices = Vertices {
        ids: Column::Sequence { start: 0, step: 1, len: view.index_count() },
        numbering: Numbering::Dense { base: 0, present: None },
        first: view.base as u32,
        count: view.vertex_count,
        classes: reader.vertex_classes()?,
    };
    let labels = label_names(view.base, view.labels.len(), |label| view.labels.get(label as u32))?;
    Ok(Contents {
        vertices,
        blocks,
        edge_count: EdgeCount::AtMost(positions),
        positions_by_id: None,
        sets: memory.keep(list_sets(&reader.sets)?)?.map(Packed::column).sets()?,
        names: [Names::default(), Names::default(), memory.keep(labels)?.map(Packed::column).names()?],
        cost_decimals: view.cost_decimals,
        metadata: &[],
        saveable: Saveable::AfterCopy,
    })
}

impl<'a> Reader<'_, 'a> {
    /// Returns how many positions the host's arrays have.
    fn add_block(
        &mut self,
        block: &BlockArrays<'a>,
        first_id: u64,
        blocks: &mut Blocks<'a>,
    ) -> Result<usize> {
        let [forward, backward] = &block.arrays;
        let (main, other) = match (forward.is_empty(), backward.is_empty()) {
            (true, false) if !backward.has(Array::Positions) => (backward, None),
            (_, true) => (forward, None),
            _ => (forward, Some(backward)),
        };
        let goes_without = self.view.forward_only && main.direction == Direction::Forward;
        // Whatever is built from the arrays relies on their values.
        let builds = match block.kind {
            BlockKind::Directed => other.is_none() && !goes_without,
            BlockKind::Undirected => true,
            BlockKind::Symmetric => !main.has(Array::EdgeIds),
        };
        let check = builds || !self.view.unchecked;
        let rows = self.rows(main, block.label, first_id, check)?;
        limits::EDGES.check(rows.neighbours.len())?;
        let given = other.map(|other| self.backward_rows(block, other, rows, check)).transpose()?;

        let is_loop = |entry: &Entry| entry.vertex == entry.neighbour;
        let (forward, backward) = match (block.kind, given) {
            (BlockKind::Directed, None) if builds => {
                let (forward, backward) = main.direction.orient(rows, self.reverse(&rows, |_| true)?);
                (forward, Some(backward))
            }
            (BlockKind::Directed, _) => (rows, given),
            // A search reads both sets of rows, and must meet a loop only once.
            (BlockKind::Undirected, Some(_)) if !rows.entries().any(|entry| is_loop(&entry)) => (rows, given),
            (BlockKind::Undirected, _) => (rows, Some(self.reverse(&rows, |entry| !is_loop(entry))?)),
            (BlockKind::Symmetric, _) if builds => (self.pair_entries(main.block, rows)?, None),
            (BlockKind::Symmetric, _) => {
                if check {
                    self.check_symmetric(main.block, &rows)?;
                }
                (rows, None)
            }
        };
        blocks.add(block.kind, forward, backward)?;
        Ok(rows.neighbours.len())
    }

    /// The host's backward rows, in a block that has `forward` rows too.
    fn backward_rows(
        &mut self,
        block: &BlockArrays<'a>,
        arrays: &Arrays<'a>,
        forward: Rows<'a>,
        check: bool,
    ) -> Result<Rows<'a>> {
        if block.kind == BlockKind::Symmetric {
            return Err(fault!(arrays, Array::Offsets, "a symmetric block has rows in only one direction"));
        }
        let rows = if arrays.has(Array::Positions) {
            self.sharing_rows(arrays, forward, check)?
        } else {
            if !block.arrays.iter().all(|arrays| arrays.has(Array::EdgeIds)) {
                return Err(fault!(
                    arrays,
                    Array::Positions,
                    "give them, or give edge ids in both directions"
                ));
            }
            let differs = |&array: &Array| block.arrays[0].has(array) != arrays.has(array);
            if let Some(array) = [Array::Labels, Array::Costs, Array::Deleted].into_iter().find(differs) {
                return Err(fault!(
                    arrays,
                    array,
                    "without positions, give it in both directions or in neither"
                ));
            }
            self.rows(arrays, block.label, 0, check)?
        };
        if check {
            self.check_reverse(arrays.block, &forward, &rows)?;
        }
        Ok(rows)
    }
}

fn refuse_repeated_ids(blocks: &Blocks<'_>) -> Result<()> {
    let ids = blocks.edges().map(|(block, entry)| block.forward.edge_id(entry.position));
    if ids.is_sorted_by(|left, right| left < right) {
        return Ok(());
    }
    let mut previous = None;
    for edge in blocks.sort_by_id()?.iter().map(|&position| blocks.edge_id(position)) {
        if previous.replace(edge) == Some(edge) {
            return Err(Error::DuplicateEdge { edge });
        }
    }
    Ok(())
}
