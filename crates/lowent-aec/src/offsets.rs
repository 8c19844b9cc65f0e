//! libaec's functions for the offsets of intervals. They are the same in both directions.

use crate::Failure;
use crate::stream::{Direction, Stream, with_stream};
use std::ffi::c_int;
use std::mem::MaybeUninit;

impl Direction {
    fn offsets(&self) -> Option<&[u64]> {
        match self {
            Self::Encoding { encoder, .. } => encoder.offsets(),
            Self::Decoding(decoder) => decoder.offsets(),
        }
    }
}

macro_rules! offset_functions {
    ($enable:ident, $count:ident, $get:ident) => {
        /// Has the coder keep offsets.
        #[cfg_attr(feature = "export-aec", unsafe(no_mangle))]
        pub unsafe extern "C" fn $enable(stream: Option<&mut Stream>) -> c_int {
            with_stream(stream, |stream| {
                // SAFETY: the crate's terms.
                match &mut unsafe { stream.state() }?.direction {
                    direction if direction.offsets().is_some() => return Err(Failure::Offsets),
                    Direction::Encoding { encoder, .. } => encoder.keep_offsets(),
                    Direction::Decoding(decoder) => decoder.keep_offsets(),
                }
                Ok(())
            })
        }

        /// Gives their number.
        #[cfg_attr(feature = "export-aec", unsafe(no_mangle))]
        pub unsafe extern "C" fn $count(
            stream: Option<&mut Stream>,
            count: Option<&mut MaybeUninit<usize>>,
        ) -> c_int {
            with_stream(stream, |stream| {
                // SAFETY: the crate's terms.
                let offsets = unsafe { stream.state() }?.direction.offsets();
                count.ok_or(Failure::Stream)?.write(offsets.map_or(0, <[u64]>::len));
                offsets.map(drop).ok_or(Failure::Offsets)
            })
        }

        /// Copies them to `out`.
        #[cfg_attr(feature = "export-aec", unsafe(no_mangle))]
        pub unsafe extern "C" fn $get(
            stream: Option<&mut Stream>,
            out: *mut usize,
            room: usize,
        ) -> c_int {
            with_stream(stream, |stream| {
                // SAFETY: the crate's terms.
                let offsets = unsafe { stream.state() }?.direction.offsets();
                let offsets = offsets.ok_or(Failure::Offsets)?;
                if out.is_null() || room < offsets.len() {
                    return Err(Failure::Memory);
                }
                for (index, &offset) in offsets.iter().enumerate() {
                    let offset = offset.try_into().or(Err(Failure::Offsets))?;
                    // SAFETY: `out` has room for them all.
                    unsafe { out.add(index).write(offset) };
                }
                Ok(())
            })
        }
    };
}

offset_functions!(aec_encode_enable_offsets, aec_encode_count_offsets, aec_encode_get_offsets);
offset_functions!(aec_decode_enable_offsets, aec_decode_count_offsets, aec_decode_get_offsets);
