//! The C library, the HDF5 filter's chunks, and the stand-ins for libaec and libsz.
//!
//! An input is a byte that picks the calls, seven small parameters, and then the data.

use crate::forged_frames;
use lowent_aec::{SzParameters, from_rust as aec};
use lowent_c::api::*;
use lowent_c::from_rust as c;
use lowent_frame::Options;
use lowent_testkit::Source;

type Knobs = [u8; 7];
type Calls = fn(Knobs, &[u8]) -> Option<()>;

const CALLS: [Calls; 6] =
    [read_frame, write_array, write_bytes, filter_chunk, aec_stream, sz_buffer];
const MAX_OUTPUT: usize = 1 << 20;
/// Room for the samples of a stream. Samples of every size fill it, and each piece of it.
const SAMPLES_ROOM: usize = 200 * PIECE_UNIT;
const PIECE_UNIT: usize = 12;
/// What libaec's calls give for a panic, and otherwise only for a misuse or a stream that is cut short.
const AEC_STREAM_ERROR: i32 = -2;

pub(crate) fn check(input: &[u8]) -> Option<()> {
    let (&[pick, knobs @ ..], data) = input.split_first_chunk::<8>()?;
    CALLS[usize::from(pick) % CALLS.len()](knobs, data)
}

fn limited() -> Options {
    Options::new().output_limit(MAX_OUTPUT as u64)
}

/// What a call wrote. It may fail, but not by a panic.
fn sound(reply: c::Reply) -> Option<Vec<u8>> {
    reply.inspect_err(|&(status, _)| assert_ne!(status, LOWENT_ERROR_INTERNAL)).ok()
}

/// `call` gives `expected` if it has just the room, and asks for that room if it has less.
fn expect_exactly(expected: &[u8], call: impl Fn(usize) -> c::Reply) {
    assert!(call(expected.len()).as_deref() == Ok(expected), "C gives other bytes");
    if let Some(less) = expected.len().checked_sub(1) {
        assert_eq!(call(less), Err((LOWENT_ERROR_CAPACITY, expected.len())));
    }
}

/// The data is an input of the target `frame_blocks`. C reads what Rust reads.
fn read_frame([copies, ..]: Knobs, data: &[u8]) -> Option<()> {
    let packed = forged_frames::forge(data)?.repeat(1 + usize::from(copies % 2));
    let options = limited();
    let info =
        c::describe(&packed).inspect_err(|&status| assert_ne!(status, LOWENT_ERROR_INTERNAL));
    // These values tell the filter to expect bytes of any length, up to about twice this one.
    const CHUNK_LEN: usize = MAX_OUTPUT / 4;
    let chunk = c::decode_chunk(&[0, 0, 0, 0, u32::MAX, CHUNK_LEN as u32], &packed);
    match options.decompress_bytes(&packed) {
        Ok(bytes) => {
            expect_exactly(&bytes, |capacity| c::decompress_bytes(&packed, capacity));
            let fits = (1..=CHUNK_LEN).contains(&bytes.len());
            assert!(chunk.map_or(!fits, |chunk| chunk == bytes), "the filter disagrees");
        }
        Err(_) => assert_eq!(sound(c::decompress_bytes(&packed, 1000)), None),
    }
    let Ok((bytes, array)) = options.decompress_array_bytes(&packed) else {
        sound(c::decompress_array(&packed, info.ok()?.r#type, 1000));
        return None;
    };
    let info = info.expect("what decodes can be described");
    assert_eq!((&info.shape[..info.ndim], info.array_len), (&array.shape[..], bytes.len()));
    expect_exactly(&bytes, |capacity| c::decompress_array(&packed, info.r#type, capacity));
    Some(())
}

fn write_array(
    [element, level, version, order, ndim, rows, columns]: Knobs,
    data: &[u8],
) -> Option<()> {
    let (element, settings) = (element.into(), [level, version, order].map(i32::from));
    let mut shape = vec![1; usize::from(ndim % 40)];
    shape.iter_mut().rev().zip([columns, rows]).for_each(|(axis, len)| *axis = len.into());
    let compress = |capacity| c::compress_array(data, element, &shape, capacity, settings);
    let packed = sound(compress(lowent_compress_bound(data.len())).inspect_err(|&(status, _)| {
        assert_ne!(status, LOWENT_ERROR_CAPACITY, "the bound is too small")
    }))?;
    assert_eq!(compress(packed.len() - 1), Err((LOWENT_ERROR_CAPACITY, packed.len())));
    let info = c::describe(&packed).unwrap();
    assert_eq!((info.r#type, &info.shape[..info.ndim]), (element, &shape[..]));
    expect_exactly(data, |capacity| c::decompress_array(&packed, element, capacity));
    Some(())
}

fn write_bytes(_: Knobs, data: &[u8]) -> Option<()> {
    let packed = c::compress_bytes(data, lowent_compress_bound(data.len())).unwrap();
    expect_exactly(data, |capacity| c::decompress_bytes(&packed, capacity));
    Some(())
}

/// The knobs are the filter's values, as a damaged file could have them. From 250 on they stand for the greatest.
fn filter_chunk(knobs: Knobs, data: &[u8]) -> Option<()> {
    let values =
        knobs.map(|knob| if knob < 250 { knob.into() } else { i32::from(knob as i8) as u32 });
    let packed = c::encode_chunk(&values, data).ok()?;
    assert!(c::decode_chunk(&values, &packed).as_deref() == Ok(data), "no round trip");
    Some(())
}

/// The data is taken for a stream, and for samples.
fn aec_stream([bits, block, interval, flags, piece, start, len]: Knobs, data: &[u8]) -> Option<()> {
    /// Encoding ignores this flag, as libaec does.
    const PAD_INTERVALS: u8 = 32;
    let parameters = [bits, block, interval, flags].map(u32::from);
    let (piece, range) = (PIECE_UNIT * (1 + usize::from(piece)), [start, len].map(usize::from));
    let decoded = [SAMPLES_ROOM + data.len(), piece].map(|piece| {
        aec::decode(parameters, data, SAMPLES_ROOM, piece.next_multiple_of(PIECE_UNIT))
    });
    assert!(decoded[0] == decoded[1], "pieces give other samples");
    let damaged_range = aec::decode_range(parameters, data, &[range[1], usize::MAX], range);
    assert!(![&decoded[0], &damaged_range].contains(&&Err(AEC_STREAM_ERROR)));

    let parameters = [bits, block, interval, flags & !PAD_INTERVALS].map(u32::from);
    // Damaged data may decode to samples that have too many bits.
    let samples = decoded[0].as_ref().ok()?;
    let room = 2 * SAMPLES_ROOM + 2048;
    let encoded = [room, piece].map(|piece| aec::encode(parameters, samples, room, piece));
    assert!(encoded[0] == encoded[1], "pieces give another stream");
    assert!(encoded[0] != Err(AEC_STREAM_ERROR));
    let (stream, offsets) = encoded[0].as_ref().ok()?;
    let again = aec::decode(parameters, stream, samples.len(), piece);
    assert!(again.as_ref() == Ok(samples), "no round trip");
    if let Some(part @ [_, ..]) = samples.get(range[0]..range[0] + range[1]) {
        assert!(aec::decode_range(parameters, stream, offsets, range).as_deref() == Ok(part));
    }
    Some(())
}

/// The data is taken for a stream, and for pixels.
fn sz_buffer([mask, bits, block, line, room, ..]: Knobs, data: &[u8]) -> Option<()> {
    let parameters = &SzParameters {
        options_mask: mask.into(),
        bits_per_pixel: bits.into(),
        pixels_per_block: block.into(),
        pixels_per_scanline: line.into(),
    };
    let call = |is_decoding, input: &[u8], room| {
        let result = aec::szip(parameters, is_decoding, input, room);
        result.inspect_err(|&error| assert_ne!(error, AEC_STREAM_ERROR)).ok()
    };
    call(true, data, 8 * usize::from(room));
    let stream = call(false, data, 8 * usize::from(room))?;
    assert!(call(true, &stream, data.len()).as_deref() == Some(data), "no round trip");
    Some(())
}

pub(crate) fn seeds() -> Vec<Vec<u8>> {
    let mut source = Source::new(1);
    let data = source.symbols(&[0.7, 0.2, 0.1], 192);
    let input = |pick: u8, knobs: Knobs, data: &[u8]| [&[pick][..], &knobs, data].concat();
    let mut seeds = vec![input(2, [0; 7], &data)];
    for (number, size) in (0..).zip([1, 1, 2, 2, 4, 4, 8, 8, 4, 8]) {
        seeds.push(input(1, [number + 1, number, 0, number % 2, 2, 3, 64 / size], &data));
        seeds.push(input(3, [number, 0, number, number % 2, 0, 3, 64 / size], &data));
    }
    for (bits, flags) in [(8, 8), (12, 13), (24, 10), (32, 0), (3, 24)] {
        let samples = Vec::from_iter(data.iter().map(|&sample| sample / 2 * u8::from(bits != 12)));
        let parameters = [bits, 8, 3, flags];
        let (stream, _) = aec::encode(parameters.map(u32::from), &samples, 999, 999).unwrap();
        seeds.push(input(4, [bits, 8, 3, flags, 1, 50, 70], &stream));
    }
    seeds.extend([8, 16, 32, 64].map(|bits| input(5, [160, bits, 8, 12, 255, 0, 0], &data)));
    // A few frames of each kind are enough, since `frame_blocks` has the methods.
    // Some of them make no array, such as a list with both signs.
    let frames = forged_frames::seeds().into_iter().step_by(7).filter(|frame| {
        forged_frames::forge(frame)
            .is_some_and(|packed| limited().decompress_array_bytes(&packed).is_ok())
    });
    seeds.extend(frames.map(|frame| input(0, [0; 7], &frame)));
    seeds
}
