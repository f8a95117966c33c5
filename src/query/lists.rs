//! Adjacency lists over the states of an automaton.

use crate::error::Result;
use crate::support::{Buf, Meter, Span};

/// A list of items for each state, all stored in one array.
pub(super) struct Lists<T> {
    spans: Buf<Span>,
    items: Buf<T>,
}

impl<T: Copy> Lists<T> {
    /// Puts the item of each `(state, item)` in that state's list, keeping their order.
    pub fn new(state_count: u32, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Result<Self> {
        let mut spans = Buf::filled(&Meter::default(), state_count as usize, Span::default())?;
        pairs.clone().for_each(|(state, _)| spans[state as usize].end += 1);
        let mut total = 0;
        for span in spans.iter_mut() {
            let count = span.end;
            *span = Span { start: total, end: total };
            total += count;
        }
        let mut items = Buf::default();
        for (state, item) in pairs {
            // The first item fills the whole array, which spares `T` a default value.
            items.lengthen(total as usize, item)?;
            let span = &mut spans[state as usize];
            items[span.end as usize] = item;
            span.end += 1;
        }
        Ok(Self { spans, items })
    }

    #[inline]
    pub fn of(&self, state: u32) -> &[T] {
        &self.items[self.spans[state as usize].range()]
    }

    /// The items of all states.
    pub fn items(&self) -> &[T] {
        &self.items
    }
}
