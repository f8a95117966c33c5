//! Hints to the memory system. They change no result.

/// Asks for `items[index]` to be brought into the cache. The index may be out of range.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], index: usize) {
    let _address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch reads nothing and never faults, and SSE is part of x86-64.
    unsafe {
        std::arch::x86_64::_mm_prefetch(_address.cast(), std::arch::x86_64::_MM_HINT_T0);
    }
}

/// Asks for huge pages behind a large allocation, which saves most of its page faults and TLB misses.
pub(super) fn prefer_huge_pages<T>(_items: &Vec<T>) {
    #[cfg(target_os = "linux")]
    {
        const LEAST_BYTES: usize = 4 << 20;
        const PAGE: usize = 4096;
        let (start, bytes) = (_items.as_ptr().cast::<libc::c_void>(), _items.capacity() * size_of::<T>());
        if bytes >= LEAST_BYTES {
            // Whole pages are covered, since a mapping that advice has split cannot be grown in place.
            let lead = start.addr() % PAGE;
            // SAFETY: this advice changes neither contents nor access, and failing does no harm.
            unsafe {
                libc::madvise(start.wrapping_byte_sub(lead).cast_mut(), lead + bytes, libc::MADV_HUGEPAGE)
            };
        }
    }
}
