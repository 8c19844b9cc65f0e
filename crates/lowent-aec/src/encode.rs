//! libaec's functions that encode.

use crate::stream::{Direction, State, Stream, with_stream};
use crate::{Failure, Outcome};
use lowent_ccsds::{Ending, Flags};
use std::ffi::c_int;

const FLUSH: c_int = 1;

/// Starts to encode.
#[cfg_attr(feature = "export-aec", unsafe(no_mangle))]
pub extern "C" fn aec_encode_init(stream: Option<&mut Stream>) -> c_int {
    with_stream(stream, begin)
}

/// Encodes what input and room allow.
#[cfg_attr(feature = "export-aec", unsafe(no_mangle))]
pub unsafe extern "C" fn aec_encode(stream: Option<&mut Stream>, flush: c_int) -> c_int {
    // SAFETY: the crate's terms.
    with_stream(stream, |stream| unsafe { encode(stream, flush == FLUSH) })
}

/// Frees the encoder.
#[cfg_attr(feature = "export-aec", unsafe(no_mangle))]
pub unsafe extern "C" fn aec_encode_end(stream: Option<&mut Stream>) -> c_int {
    // SAFETY: the crate's terms.
    with_stream(stream, |stream| unsafe { end(stream) })
}

/// Encodes a whole buffer.
#[cfg_attr(feature = "export-aec", unsafe(no_mangle))]
pub unsafe extern "C" fn aec_buffer_encode(stream: Option<&mut Stream>) -> c_int {
    with_stream(stream, |stream| {
        begin(stream)?;
        // SAFETY: the state is new, and the buffers are under the crate's terms.
        unsafe { encode(stream, true).and(end(stream)) }
    })
}

fn begin(stream: &mut Stream) -> Outcome {
    stream.begin(|stream| {
        // libaec, as it is distributed, pads no interval when it encodes.
        let coder = stream.coder(Flags::PAD_INTERVALS)?;
        let encoder = Box::new(coder.encoder().or(Err(Failure::Configuration))?);
        Ok(State { coder, direction: Direction::Encoding { encoder, is_cut_short: false } })
    })
}

unsafe fn encode(stream: &mut Stream, is_last: bool) -> Outcome {
    // SAFETY: the crate's terms.
    let State { coder, direction } = unsafe { stream.state() }?;
    let Direction::Encoding { encoder, is_cut_short } = direction else {
        return Err(Failure::Stream);
    };
    *is_cut_short = is_last;
    // SAFETY: the crate's terms.
    unsafe {
        stream.transfer(|samples, room| {
            // As in libaec, a part of a sample stays in the caller's buffer.
            let whole_len = samples.len() - samples.len() % coder.bytes_per_sample();
            let mut left = &samples[..whole_len];
            let outcome = encoder.encode(&mut left, room);
            *samples = &samples[whole_len - left.len()..];
            outcome.or(Err(Failure::Data))?;
            if is_last && left.is_empty() {
                *is_cut_short = encoder.finish(room).or(Err(Failure::Data))? == Ending::NeedsRoom;
            }
            Ok(())
        })
    }
}

unsafe fn end(stream: &mut Stream) -> Outcome {
    // SAFETY: the crate's terms.
    match unsafe { stream.end() }?.direction {
        Direction::Encoding { is_cut_short: false, .. } => Ok(()),
        _ => Err(Failure::Stream),
    }
}
