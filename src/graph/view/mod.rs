//! Views: a host's own compressed sparse rows, searched in place.

mod arrays;
mod assemble;
mod reader;
mod reverse;
mod values;

pub use arrays::Array;
pub use values::Values;

use self::arrays::Arrays;
use super::{Backend, BlockKind, Db, Direction, Stored};
use crate::error::{Error, Result};
use crate::limits;
use crate::support::{Buf, Interner};

/// Describes a graph that lies in a host's arrays, for [`Db::view`].
///
/// The vertices are numbered from 0. The edges lie in blocks, such as one for each type of edge, or
/// a base and its recent additions. A block has a row for each source ([`Direction::Forward`]), for
/// each target ([`Direction::Backward`]), or both. With both, the backward rows have
/// [`Array::Positions`], or else their own copy of each column, [`Array::EdgeIds`] included.
pub struct View<'a> {
    vertex_count: u64,
    /// What vertices, offsets, positions and labels count from: 0 or 1.
    base: usize,
    forward_only: bool,
    unchecked: bool,
    labels: Interner<u8>,
    blocks: Buf<BlockArrays<'a>>,
    vertex_labels: Option<(Option<Values<'a>>, Values<'a>)>,
    cost_decimals: u32,
}

struct BlockArrays<'a> {
    kind: BlockKind,
    label: Option<u32>,
    /// For each direction.
    arrays: [Arrays<'a>; 2],
}

impl<'a> View<'a> {
    /// A view of `vertex_count` vertices, with no edges yet.
    pub fn new(vertex_count: u64) -> Self {
        Self {
            vertex_count,
            base: 0,
            forward_only: false,
            unchecked: false,
            labels: Interner::default(),
            blocks: Buf::default(),
            vertex_labels: None,
            cost_decimals: 0,
        }
    }

    /// Makes vertices, offsets, positions, labels and default edge ids all count from 1, as they do
    /// in Julia and Fortran.
    #[must_use]
    pub fn one_based(mut self) -> Self {
        for label in self.blocks.iter_mut().filter_map(|block| block.label.as_mut()) {
            *label += 1 - self.base as u32;
        }
        Self { base: 1, ..self }
    }

    /// Goes without the backward rows that a directed block lacks, which are otherwise built.
    /// Searches then run from one end, and a query that needs them is [`Error::Unsupported`].
    #[must_use]
    pub fn forward_only(self) -> Self {
        Self { forward_only: true, ..self }
    }

    /// Skips the checks that read whole arrays, except where something is built from them.
    /// Inconsistent arrays then give errors or wrong answers, but never a bad read.
    #[must_use]
    pub fn unchecked(self) -> Self {
        Self { unchecked: true, ..self }
    }

    /// The number that stands for the label `name` in the arrays. New names are numbered in turn,
    /// from 0 or, in a one-based view, from 1.
    pub fn label(&mut self, name: &str) -> Result<u32> {
        Ok(self.labels.intern(name.as_bytes())? + self.base as u32)
    }

    /// Starts a block, to which the arrays set next belong. All its edges carry `label`, if given.
    pub fn add_block(&mut self, kind: BlockKind, label: Option<&str>) -> Result<()> {
        self.blocks.reserve(1)?;
        let label = label.map(|name| self.label(name)).transpose()?;
        let arrays = Direction::BOTH.map(|direction| Arrays::new(self.blocks.len(), direction));
        self.blocks.push(BlockArrays { kind, label, arrays })
    }

    /// Gives the latest block one of its arrays. It may be longer than the offsets need.
    pub fn set_array(
        &mut self,
        direction: Direction,
        array: Array,
        values: impl Into<Values<'a>>,
    ) -> Result<()> {
        let block = self.blocks.last_mut().ok_or(Error::invalid("add a block before its arrays", []))?;
        block.arrays[direction as usize].set(array, values.into())
    }

    /// Gives each vertex one of `labels` or, with `offsets`, those from its offset up to the next.
    pub fn set_vertex_labels(
        &mut self,
        offsets: Option<Values<'a>>,
        labels: impl Into<Values<'a>>,
    ) -> Result<()> {
        let (labels, count) = (labels.into(), self.vertex_count);
        match offsets.map(|offsets| offsets.len() as u64) {
            Some(len) if len <= count => Err(Error::invalid(
                "there are {} label offsets for {} vertices, which need one more",
                [len, count],
            )),
            None if (labels.len() as u64) < count => Err(Error::invalid(
                "there are {} labels for {} vertices, and no label offsets",
                [labels.len() as u64, count],
            )),
            _ => {
                self.vertex_labels = Some((offsets, labels));
                Ok(())
            }
        }
    }

    /// Records the decimal places of the costs, for [`Db::cost_decimals`]. No cost changes.
    pub fn set_cost_decimals(&mut self, decimals: u32) -> Result<()> {
        limits::RECORDED_DECIMALS.check(decimals as usize)?;
        self.cost_decimals = decimals;
        Ok(())
    }

    pub(crate) fn vertex_count(&self) -> u64 {
        self.vertex_count
    }

    /// A bound on the vertices' numbers.
    fn index_count(&self) -> usize {
        self.base + self.vertex_count as usize
    }
}

impl std::fmt::Debug for View<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("View").field("blocks", &self.blocks.len()).finish_non_exhaustive()
    }
}

impl Db {
    /// A database that searches the arrays of `owner` in place. It keeps `owner` until its last
    /// clone and enumerator have gone.
    ///
    /// Inconsistent arrays are an [`Error::InvalidArgument`] that names the place, and a repeated
    /// edge id is an [`Error::DuplicateEdge`]. Checking takes linear time.
    ///
    /// ```
    /// use dsw::{Array, BlockKind, Db, Direction, Nfa, Options, View, Walks};
    ///
    /// let (offsets, targets) = (vec![0_u32, 1, 2, 2], vec![1_u32, 2]);
    /// let db = Db::view((offsets, targets), |(offsets, targets)| {
    ///     let mut view = View::new(3);
    ///     view.add_block(BlockKind::Directed, Some("knows"))?;
    ///     view.set_array(Direction::Forward, Array::Offsets, offsets)?;
    ///     view.set_array(Direction::Forward, Array::Neighbours, targets)?;
    ///     Ok(view)
    /// })?;
    /// let mut walks = Walks::new(&db, &Nfa::parse("knows+")?, 0, 2, &Options::new())?;
    /// assert_eq!(walks.next_walk()?, Some(&[0, 1][..]));
    /// # Ok::<(), dsw::Error>(())
    /// ```
    pub fn view<O: Send + Sync + 'static>(
        owner: O,
        describe: impl for<'a> FnOnce(&'a O) -> Result<View<'a>>,
    ) -> Result<Self> {
        let stored = Stored::new(|memory| assemble::contents(&describe(memory.keep(owner)?)?, memory))?;
        Ok(Self(Backend::Stored(stored)))
    }

    /// As [`Self::view`], for arrays that stay valid for as long as `owner` lives.
    pub(crate) fn view_of(owner: impl Send + Sync + 'static, view: &View<'static>) -> Result<Self> {
        let stored = Stored::new(|memory| memory.keep(owner).and_then(|_| assemble::contents(view, memory)))?;
        Ok(Self(Backend::Stored(stored)))
    }
}
