//! A value for each node of the product that trimming meets.

use crate::error::Result;
use crate::query::Program;
use crate::search::Node;
use crate::support::{Buf, Meter, Numbering, TryClone};

/// Where many states of a vertex lie on walks, sharing a slot keeps the hash table small. Where few
/// do, the rest of the slot is wasted, so it is short.
const MOST_STATES_IN_SLOT: u32 = 4;

pub(super) struct NodeMap<T> {
    slots: Numbering,
    values: Buf<T>,
    /// The states in a slot.
    width: usize,
    slots_per_vertex: u64,
    /// What each value starts as.
    blank: T,
}

impl<T: Copy> TryClone for NodeMap<T> {
    fn try_clone(&self) -> Result<Self> {
        Ok(Self { slots: self.slots.try_clone()?, values: self.values.try_clone()?, ..*self })
    }
}

impl<T: Copy> NodeMap<T> {
    pub fn new(meter: &Meter, blank: T) -> Self {
        Self { slots: Numbering::new(meter), values: Buf::new(meter), width: 1, slots_per_vertex: 1, blank }
    }

    #[inline]
    pub fn clear(&mut self, program: &Program) {
        self.slots.clear();
        self.values.clear();
        self.width = program.width().min(MOST_STATES_IN_SLOT) as usize;
        self.slots_per_vertex = (program.blocks.len() * program.width() as usize / self.width) as u64;
    }

    #[inline]
    pub fn entry(&mut self, Node { vertex, state }: Node) -> Result<&mut T> {
        let (slot, is_new) = self
            .slots
            .number(u64::from(vertex.0) * self.slots_per_vertex + u64::from(state / MOST_STATES_IN_SLOT))?;
        if is_new {
            self.values.reserve_tightly(self.width)?;
            self.values.extend(std::iter::repeat_n(self.blank, self.width))?;
        }
        Ok(&mut self.values[slot as usize * self.width + (state % MOST_STATES_IN_SLOT) as usize])
    }
}
