//! A caller's buffer. C may pass memory that is not initialised, so it can only be written.

use std::mem::MaybeUninit;
use std::ops::Range;

#[derive(Debug)]
pub(crate) struct Output<'a, T>(&'a mut [MaybeUninit<T>]);

impl<'a, T: Copy> Output<'a, T> {
    #[inline]
    pub fn uninit(items: &'a mut [MaybeUninit<T>]) -> Self {
        Self(items)
    }

    #[inline]
    pub fn new(items: &'a mut [T]) -> Self {
        // SAFETY: the layouts are the same, and this type only ever writes initialised values.
        Self(unsafe { &mut *(std::ptr::from_mut(items) as *mut [MaybeUninit<T>]) })
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize, item: T) {
        self.0[index].write(item);
    }

    /// Writes `items` from index `start` on.
    #[inline(always)]
    pub fn copy(&mut self, start: usize, items: &[T]) {
        self.0[start..start + items.len()].write_copy_of_slice(items);
    }

    /// Writes `row` once for each of `items`, from index `start` on, with that item at `column`.
    #[inline]
    pub fn fill_rows(
        &mut self,
        start: usize,
        row: &[T],
        column: usize,
        items: impl ExactSizeIterator<Item = T>,
    ) {
        let places = &mut self.0[start..start + row.len() * items.len()];
        let write = |length: usize| {
            for (place, item) in places.chunks_exact_mut(length).zip(items) {
                place.write_copy_of_slice(&row[..length])[column] = item;
            }
        };
        // A copy of a known length needs no call.
        match row.len() {
            2 => write(2),
            3 => write(3),
            4 => write(4),
            5 => write(5),
            length => write(length),
        }
    }

    /// Writes the `columns` of `row` into each row that lies in `range`.
    #[inline]
    pub fn set_columns(&mut self, range: Range<usize>, row: &[T], columns: Range<usize>) {
        let (places, length, (pairs, odd)) =
            (&mut self.0[range], row.len(), row[columns.clone()].as_chunks::<2>());
        // Two items take one store.
        for (pair, at) in pairs.iter().zip(columns.clone().step_by(2)) {
            places.chunks_exact_mut(length).for_each(|place| _ = place[at..at + 2].write_copy_of_slice(pair));
        }
        if let &[last] = odd {
            places.chunks_exact_mut(length).for_each(|place| _ = place[columns.end - 1].write(last));
        }
    }

    /// Writes again what has been written to `range`, from index `start` on, which lies past it.
    #[inline(always)]
    pub fn copy_within(&mut self, range: Range<usize>, start: usize) {
        // For longer copies the C library uses a string instruction, which is slow to start.
        let most = 1984 / size_of::<T>();
        for from in range.clone().step_by(most) {
            self.0.copy_within(from..range.end.min(from + most), start + from - range.start);
        }
    }

    /// Writes `items` from index `start` on.
    #[inline(always)]
    pub fn fill(&mut self, start: usize, items: impl ExactSizeIterator<Item = T>) {
        for (place, item) in self.0[start..start + items.len()].iter_mut().zip(items) {
            place.write(item);
        }
    }
}
