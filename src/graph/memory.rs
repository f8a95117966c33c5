//! Keeps alive, and in place, whatever a stored graph's columns borrow from.

use std::cell::RefCell;
use std::ptr::NonNull;

use crate::error::Result;
use crate::support::{Buf, try_box};

/// A boxed value that is only ever dropped. Moving a real `Box` would assert that nothing else
/// points into it.
pub(super) struct Owner(NonNull<dyn Send + Sync>);

// SAFETY: it owns a value that is `Send` and `Sync`.
unsafe impl Send for Owner {}
// SAFETY: as above.
unsafe impl Sync for Owner {}

impl Drop for Owner {
    fn drop(&mut self) {
        // SAFETY: the pointer is a leaked box's, and nothing else frees it.
        drop(unsafe { Box::from_raw(self.0.as_ptr()) });
    }
}

/// Collects the buffers, the mapped file or the host's arrays of one graph.
#[derive(Default)]
pub(super) struct Memory(RefCell<Buf<Owner>>);

impl Memory {
    pub fn keep<T: Send + Sync + 'static>(&self, value: T) -> Result<&T> {
        // The byte is there because `try_box` takes no value of size zero.
        let pointer = NonNull::from(Box::leak(try_box(|| Ok((value, 0_u8)))?));
        self.0.borrow_mut().push(Owner(pointer))?;
        // SAFETY: the value is neither moved, changed nor dropped while `self` is borrowed.
        Ok(&unsafe { pointer.as_ref() }.0)
    }

    pub fn into_owners(self) -> Buf<Owner> {
        self.0.into_inner()
    }
}
