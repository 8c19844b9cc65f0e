//! libaec, built from its source at `-O3`, through its whole-buffer calls.

use anyhow::{Result, ensure};
use libaec_sys::{aec_buffer_decode, aec_buffer_encode, aec_stream};
use lowent_ccsds::Ccsds;
use std::ffi::c_int;

/// Encodes with the parameters of `coder`, and returns the bytes written.
pub(crate) fn encode(coder: &Ccsds, samples: &[u8], out: &mut [u8]) -> Result<usize> {
    call(aec_buffer_encode, coder, samples, out)
}

/// Decodes until `stream` ends or `out` is full, and returns the bytes written.
pub(crate) fn decode(coder: &Ccsds, stream: &[u8], out: &mut [u8]) -> Result<usize> {
    call(aec_buffer_decode, coder, stream, out)
}

fn call(
    function: unsafe extern "C" fn(*mut aec_stream) -> c_int,
    coder: &Ccsds,
    input: &[u8],
    out: &mut [u8],
) -> Result<usize> {
    let mut stream = aec_stream {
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
