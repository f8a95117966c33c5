//! Keeps the scratch space of finished queries, so that later ones need not allocate their own.

use std::any::Any;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The most items kept: one for each query that runs at once, up to this many.
const MOST_ITEMS: usize = 64;

/// An item, and the bytes that it holds.
type Kept = (Box<dyn Any + Send>, usize);

#[derive(Default)]
pub(crate) struct Pool(Mutex<Vec<Kept>>);

impl Pool {
    #[inline]
    fn lock(&self) -> MutexGuard<'_, Vec<Kept>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The item that was kept last.
    #[inline]
    pub fn take<T: Any>(&self) -> Option<Box<T>> {
        let (item, _) = self.lock().pop()?;
        item.downcast().ok()
    }

    /// Keeps `item`, unless the pool would then hold more than `most_bytes`.
    #[inline]
    pub fn keep<T: Any + Send>(&self, item: Box<T>, bytes: usize, most_bytes: usize) {
        let mut items = self.lock();
        let held: usize = items.iter().map(|&(_, bytes)| bytes).sum();
        if items.len() < MOST_ITEMS && held + bytes <= most_bytes && items.try_reserve(1).is_ok() {
            items.push((item, bytes));
        }
    }

    pub fn clear(&self) {
        let items = std::mem::take(&mut *self.lock());
        drop(items);
    }
}
