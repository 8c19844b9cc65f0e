//! The formats that others define: CCSDS 121, SZIP, FITS Rice and Golomb-coded sets.

use crate::case::{Case, filled};
use lowent_bits::Result;
use lowent_ccsds::{Ccsds, Ending, Flags, Szip};
use lowent_fits_rice::{FitsRice, Pixel};
use lowent_gcs::Gcs;

pub(crate) const PICKS: u8 = 7;

pub(crate) fn run(case: Case) -> Option<()> {
    match case.pick {
        0 | 1 => ccsds(case),
        2 => fits(case, 8, |pixel| pixel as u8),
        3 => fits(case, 16, |pixel| pixel as i16),
        4 => fits(case, 32, |pixel| pixel as i32),
        5 => szip(case),
        _ => gcs(case),
    }
}

fn ccsds(case: Case) -> Option<()> {
    let ([bits, block_size, interval, flags, _], count) = (case.knobs.map(u32::from), case.count);
    let flags = Flags::from_bits(flags % 128).ok()?;
    let coder = Ccsds::new(1 + bits % 32, 2 * (block_size % 129), 1 + interval, flags).ok()?;
    // Parameters that only a decoder takes can make no round trip.
    let wide =
        Ccsds::for_decoding(coder.bits(), 2 + 14 * block_size, 1 + 40 * interval, flags).ok()?;
    let (size, by_ranges) = (coder.bytes_per_sample(), case.pick == 1);
    case.round_trip(
        |source| {
            let store = |sample: u32| {
                let mut bytes = sample.to_le_bytes()[..size].to_vec();
                if flags.contains(Flags::BIG_ENDIAN) {
                    bytes.reverse();
                }
                bytes
            };
            source.signal(coder.bits(), count).into_iter().flat_map(store).collect::<Vec<u8>>()
        },
        |samples, out| {
            let start = out.len();
            coder.encode_bytes(samples, out).unwrap();
            assert!(out.len() - start <= coder.max_encoded_len(count));
            if by_ranges {
                let mut streamed = Vec::new();
                coder.encode_stream(&samples[..], &mut streamed).unwrap();
                assert!(streamed == out[start..], "the stream encoder disagrees");
                let (mut encoder, mut resumed) = (coder.encoder().unwrap(), Vec::new());
                for mut piece in samples.chunks(1 + count % 901) {
                    encoder.encode(&mut piece, &mut resumed).unwrap();
                }
                assert!(
                    encoder.finish(&mut resumed) == Ok(Ending::Complete) && resumed == streamed
                );
            }
        },
        |stream| {
            let decoded = filled(count * size, |samples| coder.decode_bytes(stream, samples));
            if by_ranges {
                let as_wide = filled(count * size, |samples| wide.decode_bytes(stream, samples));
                ccsds_parts(&wide, stream, count, as_wide.as_ref().ok().map(|all| &all.0[..]));
                ccsds_parts(&coder, stream, count, decoded.as_ref().ok().map(|all| &all.0[..]));
            }
            decoded
        },
    )
}

/// A range, and reads without a count, agree with the `whole` stream if that decodes.
fn ccsds_parts(coder: &Ccsds, stream: &[u8], count: usize, whole: Option<&[u8]>) {
    let (size, start) = (coder.bytes_per_sample(), count / 3);
    let mut part = vec![0; (count - start) * size];
    let range = coder
        .interval_offsets(stream, count)
        .and_then(|offsets| coder.decode_bytes_range(stream, &offsets, start, &mut part));
    let mut uncounted = Vec::new();
    let read = coder.decode_bytes_up_to(stream, count, &mut uncounted);
    assert!(uncounted.len() <= count * size, "over the limit");
    let mut streamed = Vec::new();
    let written = coder.decode_stream(stream, count as u64, &mut streamed);
    assert_eq!(written.ok(), read.as_ref().ok().map(|&samples| samples as u64));
    assert!(read.is_err() || streamed == uncounted, "the stream decoder disagrees");
    let resumed = decode_in_pieces(coder, stream, count * size, usize::MAX);
    let piece_len = 1 + count % 37;
    let in_pieces = decode_in_pieces(coder, stream, count * size, piece_len);
    assert!(resumed.is_err() || in_pieces == resumed, "pieces decode otherwise");
    if let Some(whole) = whole {
        assert!(resumed.as_deref() == Ok(whole), "the resumable decoder disagrees");
        assert!(range.is_ok() && part == whole[start * size..], "a range disagrees");
        assert!(read.is_err() || uncounted.iter().zip(whole).all(|(a, b)| a == b));
    }
}

/// Up to `len` bytes from the resumable decoder.
fn decode_in_pieces(coder: &Ccsds, stream: &[u8], len: usize, piece_len: usize) -> Result<Vec<u8>> {
    let (mut decoder, mut samples) = (coder.decoder(), vec![0; len]);
    let mut room = &mut samples[..];
    stream.chunks(piece_len).try_for_each(|mut piece| decoder.decode(&mut piece, &mut room))?;
    let written = len - room.len();
    samples.truncate(written);
    Ok(samples)
}

fn szip(case: Case) -> Option<()> {
    let [bits, block, scanline, mask, _] = case.knobs.map(u32::from);
    let bits = [1 + bits % 32, 64][usize::from(bits >= 224)];
    let szip = Szip::new(mask, bits, 2 * (block % 40), scanline).ok()?;
    let len = case.count % 4096 * bits.div_ceil(8).next_power_of_two() as usize;
    case.round_trip(
        |source| {
            // Only whole bytes take any pattern.
            let mask = if bits >= 8 && bits.is_power_of_two() { 0xff } else { 0 };
            source.signal(8, len).into_iter().map(|byte| byte as u8 & mask).collect::<Vec<u8>>()
        },
        |pixels, out| szip.encode_hdf5(pixels, out).unwrap(),
        |chunk| filled(len, |pixels| szip.decode_hdf5(chunk, pixels).map(|()| chunk.len())),
    )
}

fn fits<T: Pixel + Default + PartialEq>(case: Case, bits: u32, pixel: fn(u32) -> T) -> Option<()> {
    let (coder, count) = (FitsRice::new(u32::from(case.knobs[0] % 70)).ok()?, case.count.max(1));
    case.round_trip(
        |source| source.signal(bits, count).into_iter().map(pixel).collect::<Vec<T>>(),
        |pixels, out| {
            let start = out.len();
            coder.encode(pixels, out).unwrap();
            assert!(out.len() - start <= coder.max_encoded_len::<T>(count));
        },
        |stream| filled(count, |pixels| coder.decode(stream, pixels)),
    )
}

/// Items cannot be had from a filter, so what makes the round trip is the filter's bytes.
fn gcs(case: Case) -> Option<()> {
    let (p, count) = (u32::from(case.knobs[0] % 64), case.count as u16);
    // Keeps the quotients of a seed short.
    let m = (case.word % (16 << p.min(28))) as u32;
    let gcs = Gcs::new(p, m, [7; 16]).ok()?;
    let items = || (0..count % 300).map(u16::to_le_bytes);
    case.round_trip(
        |_| {
            let mut bytes = Vec::new();
            gcs.encode(items(), &mut bytes).unwrap();
            bytes
        },
        |bytes, out| out.extend(bytes),
        |bytes| {
            let lazy = gcs.parse_lazily(bytes)?;
            let values: Result<Vec<u64>> = lazy.values().collect();
            let (any, all) = (lazy.matches_any(items().take(5)), lazy.matches_all(items().take(5)));
            let filter = gcs.parse(bytes)?;
            let values = values.unwrap();
            assert!(values.len() == filter.len() && values.is_sorted());
            assert!(values.iter().all(|&value| value < values.len() as u64 * u64::from(m)));
            let found: Vec<bool> =
                items().take(5).map(|item| filter.matches(item).unwrap()).collect();
            assert_eq!((any, all), (Ok(found.contains(&true)), Ok(!found.contains(&false))));
            Ok((bytes.to_vec(), bytes.len()))
        },
    )
}
