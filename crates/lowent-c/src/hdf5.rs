//! The HDF5 filter: the callbacks that HDF5 calls. It links no HDF5, and serves whichever copy calls it.

pub(crate) mod chunk;
mod host;
mod pipeline;
pub(crate) mod values;

use crate::without_panic;
use host::{Host, Id};
use std::ffi::{c_char, c_int, c_uint, c_void};
use std::io::Write;
use std::ptr::null_mut;
use std::slice;
use values::Values;

/// From the range that The HDF Group leaves to private use.
pub const FILTER_ID: c_int = 46924;

/// `H5Z_FLAG_REVERSE`.
const DECODING: c_uint = 0x100;

type Filter = unsafe extern "C" fn(
    c_uint,
    usize,
    *const c_uint,
    usize,
    *mut usize,
    *mut *mut c_void,
) -> usize;

/// `H5Z_class2_t`.
#[repr(C)]
#[derive(Debug)]
pub struct FilterClass {
    version: c_int,
    id: c_int,
    has_encoder: c_uint,
    has_decoder: c_uint,
    name: *const c_char,
    can_apply: Option<extern "C" fn(Id, Id, Id) -> c_int>,
    set_local: extern "C" fn(Id, Id, Id) -> c_int,
    filter: Filter,
}

// SAFETY: its one pointer is to a string that never changes.
unsafe impl Sync for FilterClass {}

/// What `H5Zregister` takes.
pub static FILTER: FilterClass = FilterClass {
    version: 1,
    id: FILTER_ID,
    has_encoder: 1,
    has_decoder: 1,
    name: c"lowent".as_ptr(),
    can_apply: None,
    set_local,
    filter,
};

/// `H5PL_TYPE_FILTER`.
#[cfg(feature = "plugin")]
#[unsafe(no_mangle)]
pub extern "C" fn H5PLget_plugin_type() -> c_int {
    0
}

/// The plugin's filter.
#[cfg(feature = "plugin")]
#[unsafe(no_mangle)]
pub extern "C" fn H5PLget_plugin_info() -> &'static FilterClass {
    &FILTER
}

/// Runs a callback's body. The cause of a failure goes to HDF5's own stack of errors, or else to stderr.
fn reporting<T>(body: impl FnOnce() -> Result<T, String>) -> Option<T> {
    let report = |cause: &String| {
        if without_panic(|| Host::calling()?.report(cause)) != Ok(Some(())) {
            let _ = writeln!(std::io::stderr(), "lowent: {cause}");
        }
    };
    without_panic(body).flatten().inspect_err(report).ok()
}

/// Stores the dataset's type and chunk shape among the filter's values.
extern "C" fn set_local(creation_list: Id, element_type: Id, _space: Id) -> c_int {
    // Without HDF5's functions the values stay as they are, and chunks are coded as bytes.
    let set = || {
        Host::calling()
            .map_or(Ok(()), |host| pipeline::set_values(&host, creation_list, element_type))
    };
    reporting(set).map_or(-1, |()| 0)
}

/// Replaces the first `len` bytes of `buffer` by their frame, or the reverse. Returns the new length, or 0.
///
/// # Safety
/// The arguments are those that HDF5 gives a filter. It has its buffers from `malloc`.
unsafe extern "C" fn filter(
    flags: c_uint,
    value_count: usize,
    values: *const c_uint,
    len: usize,
    capacity: *mut usize,
    buffer: *mut *mut c_void,
) -> usize {
    let replace = || {
        // SAFETY: HDF5 gives so many values and valid bytes, and the buffer is the filter's during the call.
        let (values, input) =
            unsafe { (items(values, value_count), items((*buffer).cast::<u8>(), len)) };
        // The capacity must never fall: when HDF5 copies a dataset, it goes on using the one that it knew.
        // SAFETY: it points to the buffer's capacity.
        let mut output = Allocation { start: null_mut(), len: 0, capacity: unsafe { *capacity } };
        let values = Values::parse(values);
        if flags & DECODING == 0 {
            let frame = chunk::encode(&values, input)?;
            if frame.len() <= len {
                // SAFETY: the buffer has so many bytes, and the input is no longer used.
                unsafe { (*buffer).copy_from(frame.as_ptr().cast(), frame.len()) };
                return Ok(frame.len());
            }
            output.zeroed(frame.len())?.copy_from_slice(&frame);
        } else {
            chunk::decode(&values, input, |len| output.zeroed(len))?;
        }
        // SAFETY: nothing refers to the old buffer any more. It takes the new one's place, and is freed there.
        unsafe {
            output.start = buffer.replace(output.start);
            *capacity = output.capacity;
        }
        Ok(output.len)
    };
    reporting(replace).unwrap_or(0)
}

/// # Safety
/// `start` has `len` items that do not change while the result lives.
unsafe fn items<'a, T>(start: *const T, len: usize) -> &'a [T] {
    // SAFETY: the caller vouches for it.
    if len == 0 { &[] } else { unsafe { slice::from_raw_parts(start, len) } }
}

/// Memory from the C library, which HDF5 can free.
struct Allocation {
    start: *mut c_void,
    len: usize,
    capacity: usize,
}

impl Allocation {
    fn zeroed(&mut self, len: usize) -> Result<&mut [u8], String> {
        let capacity = self.capacity.max(len).max(1);
        // SAFETY: any length may be asked for.
        *self = Self { start: unsafe { libc::calloc(capacity, 1) }, len, capacity };
        if self.start.is_null() {
            return Err(format!("there is no memory for a chunk of {len} bytes"));
        }
        // SAFETY: these bytes are initialised, and ours alone.
        Ok(unsafe { slice::from_raw_parts_mut(self.start.cast(), len) })
    }
}

impl Drop for Allocation {
    fn drop(&mut self) {
        // SAFETY: it is null or from `malloc`'s family, and nothing else owns it.
        unsafe { libc::free(self.start) };
    }
}
