//! Makes the C calls from safe Rust, for the fuzzer. An error is the result that a call gave.

use crate::*;
use std::ptr::null_mut;

/// The bits of a sample, the samples of a block, the blocks of an interval, and the flags.
pub type Parameters = [u32; 4];

/// Lies behind the room for output, where it must stay.
const GUARD: [u8; 64] = [0xa5; 64];

fn checked(result: c_int) -> Result<(), c_int> {
    if result == 0 { Ok(()) } else { Err(result) }
}

/// Gives `call` so much room. It returns how much it wrote.
fn with_room(
    len: usize,
    call: impl FnOnce(*mut u8) -> Result<usize, c_int>,
) -> Result<Vec<u8>, c_int> {
    let mut room = vec![0; len];
    room.extend(GUARD);
    let written = call(room.as_mut_ptr());
    assert!(room.split_off(len) == GUARD, "written past the room");
    room.drain(written?..);
    Ok(room)
}

/// A stream at the start of these buffers, which has been offered none of them.
fn stream(parameters: Parameters, input: &[u8], next_out: *mut u8) -> Stream {
    let [bits_per_sample, block_size, rsi, flags] = parameters;
    Stream {
        next_in: input.as_ptr(),
        avail_in: 0,
        total_in: 0,
        next_out,
        avail_out: 0,
        total_out: 0,
        bits_per_sample,
        block_size,
        rsi,
        flags,
        state: null_mut(),
    }
}

/// Offers `step` a further `piece` of the input and of the room each time, until it has been offered all.
fn in_pieces(
    stream: &mut Stream,
    [input, room]: [usize; 2],
    piece: usize,
    step: impl Fn(&mut Stream, bool) -> c_int,
) -> Result<usize, c_int> {
    let pieces = input.max(room).div_ceil(piece).max(1);
    for offered in (1..=pieces).map(|count| count * piece) {
        stream.avail_in = offered.min(input) - stream.total_in;
        stream.avail_out = offered.min(room) - stream.total_out;
        checked(step(stream, offered >= input))?;
    }
    Ok(stream.total_out)
}

/// The stream for some `samples`, and the offsets of its intervals.
pub fn encode(
    parameters: Parameters,
    samples: &[u8],
    room: usize,
    piece: usize,
) -> Result<(Vec<u8>, Vec<usize>), c_int> {
    let mut offsets = Vec::new();
    // SAFETY: the stream is offered no more than its buffers hold, and its state is from `init`.
    let bytes = with_room(room, |out| unsafe {
        let (stream, count) =
            (&mut stream(parameters, samples, out), &mut std::mem::MaybeUninit::new(0));
        checked(aec_encode_init(Some(stream)))?;
        assert_eq!(aec_encode_enable_offsets(Some(stream)), 0);
        let written = in_pieces(stream, [samples.len(), room], piece, |stream, is_last| {
            aec_encode(Some(stream), is_last.into())
        });
        assert_eq!(aec_encode_count_offsets(Some(stream), Some(count)), 0);
        offsets.resize(count.assume_init(), 0);
        assert_eq!(aec_encode_get_offsets(Some(stream), offsets.as_mut_ptr(), offsets.len()), 0);
        checked(aec_encode_end(Some(stream))).and(written)
    })?;
    Ok((bytes, offsets))
}

/// The samples that fit the room.
pub fn decode(
    parameters: Parameters,
    bytes: &[u8],
    room: usize,
    piece: usize,
) -> Result<Vec<u8>, c_int> {
    // SAFETY: as in `encode`.
    with_room(room, |out| unsafe {
        let stream = &mut stream(parameters, bytes, out);
        checked(aec_decode_init(Some(stream)))?;
        let written =
            in_pieces(stream, [bytes.len(), room], piece, |stream, _| aec_decode(Some(stream), 0));
        checked(aec_decode_end(Some(stream))).and(written)
    })
}

/// `len` bytes of the samples, from their byte `start` on.
pub fn decode_range(
    parameters: Parameters,
    bytes: &[u8],
    offsets: &[usize],
    [start, len]: [usize; 2],
) -> Result<Vec<u8>, c_int> {
    // SAFETY: as in `encode`.
    with_room(len, |out| unsafe {
        let stream =
            &mut Stream { avail_in: bytes.len(), avail_out: len, ..stream(parameters, bytes, out) };
        checked(aec_decode_init(Some(stream)))?;
        let result = aec_decode_range(Some(stream), offsets.as_ptr(), offsets.len(), start, len);
        checked(aec_decode_end(Some(stream))).and(checked(result)).map(|()| stream.total_out)
    })
}

/// Calls [`SZ_BufftoBuffCompress`], or its reverse if `is_decoding`.
pub fn szip(
    parameters: &SzParameters,
    is_decoding: bool,
    input: &[u8],
    mut room: usize,
) -> Result<Vec<u8>, c_int> {
    let call = if is_decoding { SZ_BufftoBuffDecompress } else { SZ_BufftoBuffCompress };
    with_room(room, |out| {
        // SAFETY: the lengths are those of the buffers.
        let result =
            unsafe { call(out, Some(&mut room), input.as_ptr(), input.len(), Some(parameters)) };
        checked(result).map(|()| room)
    })
}
