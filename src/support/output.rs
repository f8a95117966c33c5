//! A caller's buffer. C may pass memory that is not initialised, so it can only be written.

use std::mem::MaybeUninit;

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

    /// Writes `items` from index `start` on.
    #[inline(always)]
    pub fn fill(&mut self, start: usize, items: impl ExactSizeIterator<Item = T>) {
        for (place, item) in self.0[start..start + items.len()].iter_mut().zip(items) {
            place.write(item);
        }
    }
}
