//! libaec's functions that decode.

use crate::stream::{Direction, State, Stream, input, with_stream};
use crate::{Failure, Outcome};
use lowent_ccsds::{Ccsds, Decoder, Flags, Output};
use std::ffi::c_int;

/// Starts to decode.
#[cfg_attr(feature = "export-aec", unsafe(no_mangle))]
pub extern "C" fn aec_decode_init(stream: Option<&mut Stream>) -> c_int {
    with_stream(stream, begin)
}

/// Decodes what input and room allow.
#[cfg_attr(feature = "export-aec", unsafe(no_mangle))]
pub unsafe extern "C" fn aec_decode(stream: Option<&mut Stream>, _flush: c_int) -> c_int {
    // SAFETY: the crate's terms.
    with_stream(stream, |stream| unsafe { decode(stream) })
}

/// Frees the decoder.
#[cfg_attr(feature = "export-aec", unsafe(no_mangle))]
pub unsafe extern "C" fn aec_decode_end(stream: Option<&mut Stream>) -> c_int {
    // SAFETY: the crate's terms.
    with_stream(stream, |stream| unsafe { stream.end() }.map(drop))
}

/// Decodes a whole buffer.
#[cfg_attr(feature = "export-aec", unsafe(no_mangle))]
pub unsafe extern "C" fn aec_buffer_decode(stream: Option<&mut Stream>) -> c_int {
    with_stream(stream, |stream| {
        begin(stream)?;
        // SAFETY: the state is new, and the buffers are under the crate's terms.
        unsafe { decode(stream).and(stream.end().map(drop)) }
    })
}

/// Skips `offset` bits of input, to the start of an interval.
#[cfg_attr(feature = "export-aec", unsafe(no_mangle))]
pub unsafe extern "C" fn aec_buffer_seek(stream: Option<&mut Stream>, offset: usize) -> c_int {
    with_stream(stream, |stream| {
        // SAFETY: the crate's terms.
        let ((_, decoder), mut rest) =
            unsafe { (decoder_of(stream)?, input(stream.next_in, stream.avail_in)?) };
        decoder.seek(&mut rest, offset as u64).or(Err(Failure::Memory))?;
        stream.skip_input(stream.avail_in - rest.len());
        Ok(())
    })
}

/// Writes `len` bytes of the samples, from their byte `start` on. The input stays where it is.
#[cfg_attr(feature = "export-aec", unsafe(no_mangle))]
pub unsafe extern "C" fn aec_decode_range(
    stream: Option<&mut Stream>,
    offsets: *const usize,
    offset_count: usize,
    start: usize,
    len: usize,
) -> c_int {
    // SAFETY: the crate's terms.
    with_stream(stream, |stream| unsafe {
        let ((coder, _), offsets) = (decoder_of(stream)?, input(offsets, offset_count)?);
        stream.transfer(|bytes, room| decode_range(coder, bytes, offsets, (start, len), room))
    })
}

fn decode_range(
    coder: Ccsds,
    stream: &[u8],
    offsets: &[usize],
    (start, len): (usize, usize),
    room: &mut impl Output,
) -> Outcome {
    let size = coder.bytes_per_sample();
    let interval_len = (coder.interval() * coder.block_size()) as usize * size;
    let &offset = offsets.get(start / interval_len).ok_or(Failure::Data)?;
    if len > room.room().min(isize::MAX as usize) || offset.div_ceil(8) > stream.len() {
        return Err(Failure::Memory);
    }
    // The range may start and end inside a sample.
    let (mut samples, whole_len) = (Vec::new(), (start % size + len).next_multiple_of(size));
    samples.try_reserve_exact(whole_len).or(Err(Failure::Memory))?;
    samples.resize(whole_len, 0);
    coder
        .decode_bytes_range(stream, &[offset as u64], start % interval_len / size, &mut samples)
        .or(Err(Failure::Data))?;
    room.advance(len).copy_from_slice(&samples[start % size..][..len]);
    Ok(())
}

fn begin(stream: &mut Stream) -> Outcome {
    stream.begin(|stream| {
        let coder = stream.coder(Flags::NONE)?;
        Ok(State { coder, direction: Direction::Decoding(Box::new(coder.decoder())) })
    })
}

unsafe fn decoder_of<'a>(stream: &mut Stream) -> Outcome<(Ccsds, &'a mut Decoder)> {
    // SAFETY: the crate's terms.
    match unsafe { stream.state() }? {
        State { coder, direction: Direction::Decoding(decoder) } => Ok((*coder, decoder)),
        _ => Err(Failure::Stream),
    }
}

unsafe fn decode(stream: &mut Stream) -> Outcome {
    // SAFETY: the crate's terms.
    unsafe {
        let (coder, decoder) = decoder_of(stream)?;
        stream.transfer(|bytes, room| {
            decoder.decode(bytes, room).or(Err(Failure::Data))?;
            let ends_inside_sample = (1..coder.bytes_per_sample()).contains(&room.room());
            if ends_inside_sample { Err(Failure::Memory) } else { Ok(()) }
        })
    }
}
