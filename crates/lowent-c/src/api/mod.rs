//! The functions of `lowent.h`, which is made from this module. Its comments are written for C.
//!
//! # Safety
//! A pointer is null, or points to as much as its type and its length say. No other thread changes
//! that memory during the call.

#![allow(clippy::missing_safety_doc, reason = "the terms are the same for all, and stated above")]

mod buffers;
mod info;
mod settings;
mod status;
#[cfg(test)]
mod tests;
mod types;

pub use info::*;
pub use settings::Settings;
pub use status::*;
pub use types::*;

use buffers::{Output, input};
use lowent::{ArrayInfo, ElementType, ErrorKind, IntType, View};
use std::ffi::{c_char, c_void};

/// The version of the library, such as "0.3.0".
#[unsafe(no_mangle)]
pub extern "C" fn lowent_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// A capacity that is enough to compress `len` bytes, as an array of any type or as bytes.
/// It is 0 if that would overflow.
#[unsafe(no_mangle)]
pub extern "C" fn lowent_compress_bound(len: usize) -> usize {
    // Elements of one byte make the most blocks.
    let bound = lowent::max_array_frame_len(ElementType::Int(IntType::U8), len);
    if bound > isize::MAX as usize { 0 } else { bound }
}

/// Compresses an array of `ndim` axes, at most 32, whose lengths are `shape`. `values` is aligned for `type`, and has
/// `values_len` bytes.
///
/// Like the next three functions, it writes to `out` and sets `*written` to the number of bytes. If
/// `capacity` is too small, it returns LOWENT_ERROR_CAPACITY and sets `*written` to what is needed. After
/// any other error `*written` is 0. `options` may be null, for the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowent_compress_array(
    values: *const c_void,
    values_len: usize,
    r#type: Type,
    shape: *const usize,
    ndim: usize,
    out: *mut c_void,
    capacity: usize,
    written: *mut usize,
    options: *const Settings,
) -> Status {
    // SAFETY: the module's terms.
    guarded(|| unsafe {
        let (out, settings) = (Output::new(out, capacity, written)?, Settings::read(options)?);
        let element = element_of(r#type)?;
        let values = out.apart_from(input("values", values.cast(), values_len)?)?;
        buffers::check_alignment("values", values.as_ptr(), values.len(), element.size())?;
        if ndim > LOWENT_MAX_NDIM {
            return buffers::refuse(format!("{ndim} axes are too many"));
        }
        let info = ArrayInfo::of_element(element, input("shape", shape, ndim)?)
            .with_fortran_order(settings.fortran_order != 0);
        out.copy(&settings.options()?.compress_array_bytes(values, &info)?)
    })
}

/// Decompresses an array of `type` to `out`, which is aligned for that type. It reads whatever
/// lowent writes in any language; lowent_describe tells the type and the shape.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowent_decompress_array(
    packed: *const c_void,
    packed_len: usize,
    r#type: Type,
    out: *mut c_void,
    capacity: usize,
    written: *mut usize,
    options: *const Settings,
) -> Status {
    // SAFETY: the module's terms.
    guarded(|| unsafe {
        let (room, element) = (Output::new(out, capacity, written)?, element_of(r#type)?);
        buffers::check_alignment("out", out.cast(), capacity, element.size())?;
        let packed = room.apart_from(input("packed", packed.cast(), packed_len)?)?;
        let options = Settings::read(options)?.options()?.output_limit(capacity as u64);
        let frame = match options.open_array(packed) {
            Err(error) if error.kind() == ErrorKind::OutputLimit => {
                return Err(room.too_small(Info::of(packed)?.array_len));
            }
            opened => opened?,
        };
        let held = frame.info().element;
        if held != element {
            return Err(Failure(
                LOWENT_ERROR_TYPE,
                format!("the array holds {held}, not {element}"),
            ));
        }
        room.fill(frame.byte_len(), |bytes| Ok(frame.decompress_to(bytes).map(|()| bytes.len())?))
    })
}

/// Compresses bytes, such as a file's. lowent guesses what numbers they hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowent_compress_bytes(
    bytes: *const c_void,
    bytes_len: usize,
    out: *mut c_void,
    capacity: usize,
    written: *mut usize,
    options: *const Settings,
) -> Status {
    // SAFETY: the module's terms.
    guarded(|| unsafe {
        let out = Output::new(out, capacity, written)?;
        let bytes = out.apart_from(input("bytes", bytes.cast(), bytes_len)?)?;
        let options = Settings::read(options)?.options()?;
        let mut packed = options.compress_bytes(bytes)?;
        // An archive is cut at its members, whose number the bound cannot know.
        if packed.len() > lowent_compress_bound(bytes.len()) {
            packed = options.view(View::Bytes).compress_bytes(bytes)?;
        }
        out.copy(&packed)
    })
}

/// Decompresses what was compressed as bytes, by lowent_compress_bytes or by the command without `--as list`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lowent_decompress_bytes(
    packed: *const c_void,
    packed_len: usize,
    out: *mut c_void,
    capacity: usize,
    written: *mut usize,
    options: *const Settings,
) -> Status {
    // SAFETY: the module's terms.
    guarded(|| unsafe {
        let room = Output::new(out, capacity, written)?;
        let packed = room.apart_from(input("packed", packed.cast(), packed_len)?)?;
        let options = Settings::read(options)?.options()?;
        room.fill(capacity, |bytes| match options.decompress_bytes_to(packed, bytes) {
            Err(error) if error.kind() == ErrorKind::OutputLimit => {
                Err(room.too_small(Info::of(packed)?.bytes_len))
            }
            written => Ok(written?),
        })
    })
}
