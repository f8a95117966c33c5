//! Arrow's C data interface, and the capsules in which Python passes it.
//!
//! The three structures are a frozen ABI. Each releases itself when dropped.

mod chunk;
mod export;
mod import;

use std::ffi::{CStr, c_char, c_int, c_void};

pub use chunk::Chunk;
pub use export::{Field, Values, batch_capsules, schema_capsule, stream_capsule};
pub use import::Table;

const SCHEMA: &CStr = c"arrow_schema";
const ARRAY: &CStr = c"arrow_array";
const STREAM: &CStr = c"arrow_array_stream";

#[repr(C)]
struct Schema {
    format: *const c_char,
    name: *const c_char,
    metadata: *const c_char,
    flags: i64,
    n_children: i64,
    children: *mut *mut Schema,
    dictionary: *mut Schema,
    release: Option<unsafe extern "C" fn(*mut Schema)>,
    private_data: *mut c_void,
}

#[repr(C)]
struct Array {
    length: i64,
    null_count: i64,
    offset: i64,
    n_buffers: i64,
    n_children: i64,
    buffers: *mut *const c_void,
    children: *mut *mut Array,
    dictionary: *mut Array,
    release: Option<unsafe extern "C" fn(*mut Array)>,
    private_data: *mut c_void,
}

#[repr(C)]
struct Stream {
    get_schema: Option<unsafe extern "C" fn(*mut Stream, *mut Schema) -> c_int>,
    get_next: Option<unsafe extern "C" fn(*mut Stream, *mut Array) -> c_int>,
    get_last_error: Option<unsafe extern "C" fn(*mut Stream) -> *const c_char>,
    release: Option<unsafe extern "C" fn(*mut Stream)>,
    private_data: *mut c_void,
}

macro_rules! releasable {
    ($($name:ident),*) => {$(
        /// The released state, which owns nothing.
        impl Default for $name {
            fn default() -> Self {
                // SAFETY: every field is an integer, a raw pointer or an optional function.
                unsafe { std::mem::zeroed() }
            }
        }

        impl Drop for $name {
            fn drop(&mut self) {
                if let Some(release) = self.release {
                    // SAFETY: the structure is live, and this is its producer's own function.
                    unsafe { release(self) }
                }
            }
        }

        // SAFETY: the interface lets a structure be moved to, and released on, any thread.
        unsafe impl Send for $name {}
    )*};
}

releasable!(Schema, Array, Stream);
