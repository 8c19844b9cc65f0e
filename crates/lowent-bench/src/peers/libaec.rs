//! The system's libaec, through its whole-buffer calls.

use anyhow::{Result, ensure};
use lowent_ccsds::Ccsds;
use std::ffi::{c_int, c_uint, c_void};

/// `struct aec_stream`.
#[repr(C)]
struct Stream {
    next_in: *const u8,
    avail_in: usize,
    total_in: usize,
    next_out: *mut u8,
    avail_out: usize,
    total_out: usize,
    bits_per_sample: c_uint,
    block_size: c_uint,
    rsi: c_uint,
    flags: c_uint,
    state: *mut c_void,
}

#[link(name = "aec")]
unsafe extern "C" {
    fn aec_buffer_encode(stream: *mut Stream) -> c_int;
    fn aec_buffer_decode(stream: *mut Stream) -> c_int;
}

/// Encodes with the parameters of `coder`, and returns the bytes written.
pub(crate) fn encode(coder: &Ccsds, samples: &[u8], out: &mut [u8]) -> Result<usize> {
    call(aec_buffer_encode, coder, samples, out)
}

/// Decodes until `stream` ends or `out` is full, and returns the bytes written.
pub(crate) fn decode(coder: &Ccsds, stream: &[u8], out: &mut [u8]) -> Result<usize> {
    call(aec_buffer_decode, coder, stream, out)
}

fn call(
    function: unsafe extern "C" fn(*mut Stream) -> c_int,
    coder: &Ccsds,
    input: &[u8],
    out: &mut [u8],
) -> Result<usize> {
    let mut stream = Stream {
        next_in: input.as_ptr(),
        avail_in: input.len(),
        total_in: 0,
        next_out: out.as_mut_ptr(),
        avail_out: out.len(),
        total_out: 0,
        bits_per_sample: coder.bits(),
        block_size: coder.block_size(),
        rsi: coder.interval(),
        flags: coder.flags().bits(),
        state: std::ptr::null_mut(),
    };
    // SAFETY: the pointers and lengths are those of live slices, and the call frees its own state.
    let status = unsafe { function(&mut stream) };
    ensure!(status == 0, "libaec fails with status {status}");
    Ok(stream.total_out)
}
