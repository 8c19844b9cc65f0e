//! libsz's functions.

#![allow(non_snake_case, reason = "the names are libsz's")]

use crate::stream::{Room, input};
use crate::{Failure, Outcome, guarded};
use lowent_ccsds::{Output, Szip};
use std::ffi::{c_char, c_int, c_uint};

/// `SZ_com_t`. Its fields are `int`s, and a negative one is out of range either way.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "szlib.h describes the fields")]
pub struct SzParameters {
    pub options_mask: c_uint,
    pub bits_per_pixel: c_uint,
    pub pixels_per_block: c_uint,
    pub pixels_per_scanline: c_uint,
}

/// Encodes a whole buffer.
#[cfg_attr(feature = "export-sz", unsafe(no_mangle))]
pub unsafe extern "C" fn SZ_BufftoBuffCompress(
    out: *mut u8,
    out_len: Option<&mut usize>,
    source: *const u8,
    source_len: usize,
    parameters: Option<&SzParameters>,
) -> c_int {
    guarded(|| {
        let (szip, out_len) = (szip(parameters)?, out_len.ok_or(Failure::Configuration)?);
        // SAFETY: the crate's terms.
        let (pixels, mut room) = unsafe { (input(source, source_len)?, Room::new(out, *out_len)?) };
        let mut stream = Vec::new();
        stream.try_reserve(pixels.len().min(*out_len)).or(Err(Failure::Memory))?;
        szip.encode(pixels, &mut stream).or(Err(Failure::Data))?;
        *out_len = stream.len().min(*out_len);
        room.advance(*out_len).copy_from_slice(&stream[..*out_len]);
        if *out_len < stream.len() { Err(Failure::OutputFull) } else { Ok(()) }
    })
}

/// Decodes a whole buffer. Here the room must all be there.
#[cfg_attr(feature = "export-sz", unsafe(no_mangle))]
pub unsafe extern "C" fn SZ_BufftoBuffDecompress(
    out: *mut u8,
    out_len: Option<&mut usize>,
    source: *const u8,
    source_len: usize,
    parameters: Option<&SzParameters>,
) -> c_int {
    guarded(|| {
        let (szip, out_len) = (szip(parameters)?, out_len.ok_or(Failure::Configuration)?);
        if *out_len > isize::MAX as usize {
            return Err(Failure::Memory);
        }
        // SAFETY: the crate's terms.
        let (stream, mut room) = unsafe { (input(source, source_len)?, Room::new(out, *out_len)?) };
        *out_len = szip.decode_up_to(stream, room.advance(*out_len)).or(Err(Failure::Data))?;
        Ok(())
    })
}

/// Always 1.
#[cfg_attr(feature = "export-sz", unsafe(no_mangle))]
pub extern "C" fn SZ_encoder_enabled() -> c_int {
    1
}

/// Does nothing, as in libsz. netCDF's build looks for this name to find the library.
#[cfg_attr(feature = "export-sz", unsafe(no_mangle))]
pub extern "C" fn SZ_Compress() -> c_char {
    0
}

fn szip(parameters: Option<&SzParameters>) -> Outcome<Szip> {
    let &SzParameters { options_mask, bits_per_pixel, pixels_per_block, pixels_per_scanline } =
        parameters.ok_or(Failure::Configuration)?;
    Szip::new(options_mask, bits_per_pixel, pixels_per_block, pixels_per_scanline)
        .or(Err(Failure::Configuration))
}
