//! Makes the C calls from safe Rust, for the tests and the fuzzer.

use crate::api::*;
use crate::hdf5::{chunk, values::Values};
use std::ffi::{c_int, c_void};
use std::mem::MaybeUninit;
use std::ptr::null;

/// What a call wrote, or else its status and what it left in `written`.
pub type Reply = Result<Vec<u8>, (Status, usize)>;

/// Lies behind the room for output, where it must stay.
const GUARD: u8 = 0xa5;
const GUARD_LEN: usize = 64;

/// `bytes` in memory that is aligned for every type.
fn aligned(bytes: &[u8]) -> Vec<u64> {
    let word = |piece: &[u8]| std::array::from_fn(|at| piece.get(at).copied().unwrap_or(GUARD));
    bytes.chunks(8).map(word).map(u64::from_ne_bytes).collect()
}

/// Gives `call` an `out` of this capacity, and a `written`.
fn with_room(capacity: usize, call: impl FnOnce(*mut c_void, &mut usize) -> Status) -> Reply {
    let mut room = vec![u64::from_ne_bytes([GUARD; 8]); (capacity + GUARD_LEN).div_ceil(8)];
    let mut written = usize::MAX;
    let status = call(room.as_mut_ptr().cast(), &mut written);
    let mut bytes = Vec::from_iter(room.iter().map(|word| word.to_ne_bytes())).into_flattened();
    assert!(bytes[capacity..].iter().all(|&byte| byte == GUARD), "written past the capacity");
    if status != LOWENT_OK {
        return Err((status, written));
    }
    assert!(written <= capacity);
    bytes.truncate(written);
    Ok(bytes)
}

/// Calls [`lowent_describe`].
pub fn describe(packed: &[u8]) -> Result<Info, Status> {
    let (mut info, start) = (MaybeUninit::uninit(), packed.as_ptr().cast());
    // SAFETY: the lengths are those of the buffers, and a call that succeeds fills `info`.
    unsafe {
        match lowent_describe(start, packed.len(), info.as_mut_ptr(), size_of::<Info>()) {
            LOWENT_OK => Ok(info.assume_init()),
            status => Err(status),
        }
    }
}

/// Calls [`lowent_compress_array`].
pub fn compress_array(
    values: &[u8],
    element: Type,
    shape: &[usize],
    capacity: usize,
    [level, format_version, fortran_order]: [c_int; 3],
) -> Reply {
    let options = Settings { level, format_version, fortran_order, ..Settings::DEFAULT };
    let (words, len, axes) = (aligned(values), values.len(), shape.as_ptr());
    // SAFETY: the lengths are those of the buffers.
    with_room(capacity, |out, written| unsafe {
        let start = words.as_ptr().cast();
        lowent_compress_array(
            start,
            len,
            element,
            axes,
            shape.len(),
            out,
            capacity,
            written,
            &options,
        )
    })
}

/// Calls [`lowent_decompress_array`].
pub fn decompress_array(packed: &[u8], element: Type, capacity: usize) -> Reply {
    let (start, len) = (packed.as_ptr().cast(), packed.len());
    // SAFETY: the lengths are those of the buffers.
    with_room(capacity, |out, written| unsafe {
        lowent_decompress_array(start, len, element, out, capacity, written, null())
    })
}

/// Calls [`lowent_compress_bytes`].
pub fn compress_bytes(bytes: &[u8], capacity: usize) -> Reply {
    // SAFETY: the lengths are those of the buffers.
    with_room(capacity, |out, written| unsafe {
        lowent_compress_bytes(bytes.as_ptr().cast(), bytes.len(), out, capacity, written, null())
    })
}

/// Calls [`lowent_decompress_bytes`].
pub fn decompress_bytes(packed: &[u8], capacity: usize) -> Reply {
    let (start, len) = (packed.as_ptr().cast(), packed.len());
    // SAFETY: the lengths are those of the buffers.
    with_room(capacity, |out, written| unsafe {
        lowent_decompress_bytes(start, len, out, capacity, written, null())
    })
}

/// What the HDF5 filter with these `values` makes of a chunk.
pub fn encode_chunk(values: &[u32], bytes: &[u8]) -> Result<Vec<u8>, String> {
    chunk::encode(&Values::parse(values), bytes)
}

/// The reverse.
pub fn decode_chunk(values: &[u32], packed: &[u8]) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    chunk::decode(&Values::parse(values), packed, |len| {
        bytes.resize(len, 0);
        Ok(&mut bytes[..])
    })?;
    Ok(bytes)
}
