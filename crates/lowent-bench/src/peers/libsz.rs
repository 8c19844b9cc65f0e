//! libaec's SZIP library, which HDF5 and netCDF call. It is built with libaec.

use anyhow::{Result, ensure};
use std::ffi::c_int;

/// `SZ_com_t`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameters {
    pub(crate) options_mask: u32,
    pub(crate) bits_per_pixel: u32,
    pub(crate) pixels_per_block: u32,
    pub(crate) pixels_per_scanline: u32,
}

type Call = unsafe extern "C" fn(*mut u8, *mut usize, *const u8, usize, *mut Parameters) -> c_int;

#[link(name = "sz", kind = "static", modifiers = "-bundle")]
unsafe extern "C" {
    fn SZ_BufftoBuffCompress(
        out: *mut u8,
        out_len: *mut usize,
        input: *const u8,
        input_len: usize,
        parameters: *mut Parameters,
    ) -> c_int;
    fn SZ_BufftoBuffDecompress(
        out: *mut u8,
        out_len: *mut usize,
        input: *const u8,
        input_len: usize,
        parameters: *mut Parameters,
    ) -> c_int;
}

/// Returns the bytes written.
pub(crate) fn encode(parameters: Parameters, pixels: &[u8], out: &mut [u8]) -> Result<usize> {
    call(SZ_BufftoBuffCompress, parameters, pixels, out)
}

/// Returns the bytes written.
pub(crate) fn decode(parameters: Parameters, stream: &[u8], out: &mut [u8]) -> Result<usize> {
    call(SZ_BufftoBuffDecompress, parameters, stream, out)
}

fn call(function: Call, mut parameters: Parameters, input: &[u8], out: &mut [u8]) -> Result<usize> {
    let mut len = out.len();
    // SAFETY: the pointers and lengths are those of live slices and locals.
    let status = unsafe {
        function(out.as_mut_ptr(), &raw mut len, input.as_ptr(), input.len(), &raw mut parameters)
    };
    ensure!(status == 0, "libsz fails with status {status}");
    Ok(len)
}
