//! The columns of the built-in store. A saved graph holds the same ones, a section each, so one
//! reader serves both. docs/file-format.md says what each holds.

use std::convert::Infallible;

use super::blocks::{BlockKind, Blocks};
use super::classes::Sets;
use super::column::{Column, cast};
use super::names::Names;
use super::rows::{Bounds, Indirect, Integers, Rows};
use super::stored::{Contents, EdgeCount, Saveable};
use super::vertices::{Numbering, Vertices};
use crate::error::{Error, Result};
use crate::limits;

/// Declares a struct of columns, and of other such structs after the `;`. The order of the fields
/// is that of the sections in a file, so it can never change.
macro_rules! sections {
    ($name:ident { $($column:ident),* $(; $($group:ident: $kind:ident),*)? }) => {
        #[derive(Clone, Copy, Default)]
        pub(super) struct $name<C> {
            $(pub $column: C,)*
            $($(pub $group: $kind<C>,)*)?
        }

        impl<C> $name<C> {
            /// Converts each column, in the order of the file.
            pub fn try_map<'a, D, E>(
                &'a self,
                convert: &mut impl FnMut(&'a C) -> Result<D, E>,
            ) -> Result<$name<D>, E> {
                Ok($name {
                    $($column: convert(&self.$column)?,)*
                    $($($group: self.$group.try_map(convert)?,)*)?
                })
            }

            #[allow(dead_code, reason = "not every group is converted alone")]
            pub fn map<'a, D>(&'a self, mut convert: impl FnMut(&'a C) -> D) -> $name<D> {
                let Ok(mapped) = self.try_map(&mut |column| Ok::<D, Infallible>(convert(column)));
                mapped
            }
        }
    };
}

sections!(VertexSections { ids, lookup, classes });
sections!(SetSections { offsets, labels });
sections!(NameSections { ids, offsets, text, slots });
sections!(RowSections { offsets, neighbours, edges, classes, costs, run_offsets, runs });
sections!(Sections {
    vertex_count, cost_decimals, metadata, edge_ids, positions_by_id;
    vertices: VertexSections,
    sets: SetSections,
    label_names: NameSections,
    vertex_names: NameSections,
    edge_names: NameSections,
    outgoing: RowSections,
    incoming: RowSections,
    undirected: RowSections
});

/// Fails for sections that no builder makes.
fn require<T>(found: Option<T>) -> Result<T> {
    found.ok_or(Error::bad_file("the file is damaged: its sections do not fit together", []))
}

impl<'a> Sections<Column<'a>> {
    /// Takes constant time. It checks only the sizes and widths, and that each count is backed by
    /// stored bytes, so that no damaged count can cause work out of proportion to the file.
    pub fn contents(&self, saveable: Saveable<'a>) -> Result<Contents<'a>> {
        let rows = |sections: &RowSections<Column<'a>>| sections.rows(self.edge_ids);
        let (outgoing, undirected) = (rows(&self.outgoing)?, rows(&self.undirected)?);
        let edge_count = self.edge_ids.len();
        let [directed_len, undirected_len] = [outgoing, undirected].map(|rows| rows.neighbours.len());
        let positions_by_id = require(self.positions_by_id.as_u32())?;
        let fits = edge_count <= directed_len + undirected_len
            && limits::RECORDED_DECIMALS.check_wide(self.cost_decimals.get(0).into()).is_ok();
        require(fits.then_some(()))?;

        let mut blocks = Blocks::default();
        if directed_len > 0 || undirected_len == 0 {
            blocks.add(BlockKind::Directed, outgoing, Some(rows(&self.incoming)?))?;
        }
        if undirected_len > 0 {
            blocks.add(BlockKind::Symmetric, undirected, None)?;
        }
        Ok(Contents {
            vertices: self.vertices.vertices(self.vertex_count.get(0))?,
            blocks,
            edge_count: EdgeCount::Exactly(edge_count),
            positions_by_id: (positions_by_id.len() == edge_count).then_some(positions_by_id),
            sets: self.sets.sets()?,
            names: [self.vertex_names.names()?, self.edge_names.names()?, self.label_names.names()?],
            cost_decimals: self.cost_decimals.get(0) as u32,
            metadata: require(self.metadata.as_u8())?,
            saveable,
        })
    }
}

impl<'a> VertexSections<Column<'a>> {
    fn vertices(&self, count: u64) -> Result<Vertices<'a>> {
        let len = self.ids.len();
        let numbering = match (self.ids, self.lookup) {
            _ if count > len as u64 || limits::VERTICES.check(len).is_err() => None,
            (Column::Sequence { start: base, step: 1, .. }, Column::U8(bytes)) => {
                let present = (count < len as u64).then_some(Column::Bits { bytes, len });
                let fits =
                    bytes.len() == len.div_ceil(8) && base.checked_add(len.max(1) as u64 - 1).is_some();
                fits.then_some(Numbering::Dense { base, present })
            }
            (_, Column::U32(slots)) if slots.len() as u64 == 2 * len as u64 => {
                Some(Numbering::Sparse { slots })
            }
            _ => None,
        };
        Ok(Vertices { ids: self.ids, numbering: require(numbering)?, first: 0, count, classes: self.classes })
    }
}

impl<'a> SetSections<Column<'a>> {
    pub fn sets(&self) -> Result<Sets<'a>> {
        Ok(Sets { offsets: self.offsets, labels: require(self.labels.as_u32())? })
    }
}

impl<'a> NameSections<Column<'a>> {
    pub fn names(&self) -> Result<Names<'a>> {
        // Names differ, so at most one is empty.
        let text = require(self.text.as_u8().filter(|text| self.ids.len() <= text.len() + 1))?;
        Ok(Names { ids: self.ids, offsets: self.offsets, text, slots: require(self.slots.as_u32())? })
    }
}

impl<'a> RowSections<Column<'a>> {
    /// `ids` has the id of each number in `edges`.
    pub fn rows(&self, ids: Column<'a>) -> Result<Rows<'a>> {
        let words = |column: Column<'a>| require(column.as_u32());
        let (offsets, neighbours) = (words(self.offsets)?, words(self.neighbours)?);
        require((self.classes.len() == neighbours.len()).then_some(()))?;
        Ok(Rows {
            classes: self.classes,
            costs: self.costs,
            ids,
            indirect: Indirect::Ids,
            indices: self.edges,
            run_offsets: words(self.run_offsets)?,
            runs: cast(words(self.runs)?),
            ..Rows::new(Bounds::of(Integers::U32(offsets)), Integers::U32(neighbours))
        })
    }
}
