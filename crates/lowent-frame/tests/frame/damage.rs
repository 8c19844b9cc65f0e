//! Damage is always reported, and forged frames do no harm.

use crate::samples::{clustered, disc, list_frame, members, settings, shapes, streamed};
use lowent_frame::{Archive, Codec, ErrorKind, Kind, Options, View, inspect};
use lowent_testkit::{Source, forge_frame, on_every_isa, take_apart};
use std::io::{Cursor, Write};

/// Frames of one block, of every kind and codec.
fn small_frames() -> Vec<Vec<u8>> {
    let mut source = Source::new(1);
    let bitmaps =
        [source.bitmap(0.02, 3001), source.bitmap(0.2, 4000), clustered(2, 9.0, 60.0, 3000)];
    let pbm = [&b"P4 # c\n44 30\n"[..], &disc(44, 30, false), b"P4\n8 9\n", &[0; 9]].concat();
    let mut frames = Vec::new();
    for options in settings(Kind::Bits.codecs()) {
        frames.extend(bitmaps.iter().map(|bits| options.compress_bits(bits).unwrap()));
        frames.push(options.compress_image(&bitmaps[2], 60).unwrap());
        frames.push(options.compress_bytes(&pbm).unwrap());
    }
    for options in settings(View::Bytes.codecs()) {
        frames.push(
            options
                .view(View::Bytes)
                .compress_bytes(&source.symbols(&[0.9, 0.07, 0.03], 500))
                .unwrap(),
        );
    }
    for options in settings(&[Codec::Auto, Codec::Rle]) {
        for (_, values) in shapes(130) {
            frames.push(
                options
                    .compress_ints(&Vec::from_iter(values.iter().map(|&value| value as i16)))
                    .unwrap(),
            );
        }
        frames.push(options.compress_set(&members(&source.geometric(0.01, 70))).unwrap());
        frames.push(
            options
                .compress_set(&Vec::from_iter(bitmaps[2].iter_ones().map(|at| at as u64)))
                .unwrap(),
        );
        frames.push(list_frame(&options, [-5, 3, u64::MAX.into(), 3]));
    }
    frames.sort();
    frames.dedup();
    frames
}

/// A frame with a block for each of `parts`, and an empty last one.
fn flushed(parts: &[&[u8]]) -> Vec<u8> {
    let mut encoder = Options::new().encoder(Vec::new()).unwrap();
    parts.iter().for_each(|part| encoder.write_all(part).and_then(|()| encoder.flush()).unwrap());
    encoder.finish().unwrap().0
}

fn through_archive(packed: &[u8]) -> lowent_frame::Result<()> {
    Archive::open(Cursor::new(packed))?.for_each_chunk(.., |_| Ok(()))
}

#[test]
fn every_truncation_and_every_flipped_bit_is_an_error() {
    let indexed = [flushed(&[b"one", b"two"]), list_frame(&Options::new(), 0..65_540)];
    for frame in small_frames().into_iter().chain(indexed) {
        streamed(&frame).unwrap();
        for len in 0..frame.len() {
            assert_eq!(inspect(&frame[..len]).unwrap_err().kind(), ErrorKind::Truncated);
            assert!(through_archive(&frame[..len]).is_err());
        }
        for bit in 0..8 * frame.len() {
            let mut damaged = frame.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            assert!(inspect(damaged.as_slice()).is_err(), "bit {bit} of {frame:x?}");
        }
    }
}

#[test]
fn blocks_dropped_repeated_swapped_or_borrowed_are_errors() {
    let pieces = |frame: &[u8]| {
        let mut rest = frame;
        let sizes =
            inspect(frame).unwrap().remove(0).blocks.into_iter().map(|block| block.size as usize);
        let mut pieces: Vec<_> = [5]
            .into_iter()
            .chain(sizes)
            .map(|size| rest.split_off(..size).unwrap().to_vec())
            .collect();
        pieces.push(rest.to_vec());
        pieces
    };
    let mut all = pieces(&flushed(&[b"same", b"same", b"else"]));
    all.extend(pieces(&flushed(&[b"SAME", b"same", b"else"])));
    let joined =
        |order: &[usize]| order.iter().flat_map(|&piece| all[piece].clone()).collect::<Vec<u8>>();
    assert_eq!(
        Options::new().decompress_bytes(&joined(&[0, 1, 2, 3, 4, 5])).unwrap(),
        b"samesameelse"
    );
    let orders: [&[usize]; 6] = [
        &[0, 1, 3, 4, 5],
        &[0, 1, 1, 2, 3, 4, 5],
        &[0, 2, 1, 3, 4, 5],
        &[0, 1, 2, 3, 5],
        &[0, 1, 2, 3, 4],
        &[0, 7, 2, 3, 4, 5],
    ];
    for order in orders {
        assert!(Options::new().decompress_bytes(&joined(order)).is_err(), "{order:?}");
        assert!(streamed(&joined(order)).is_err(), "{order:?}");
    }
}

#[test]
fn foreign_newer_and_trailing_data_are_named() {
    let frame = Options::new().compress_bytes(b"data").unwrap();
    let error = |bytes: &[u8]| Options::new().decompress_bytes(bytes).unwrap_err();
    assert_eq!(error(b"PK\x03\x04").kind(), ErrorKind::NotAFrame);
    assert!(error(&[&frame[..], b"\n"].concat()).to_string().contains("after the end"));
    let newer = error(&[&frame[..3], &[4], &frame[4..]].concat());
    assert!(newer.kind() == ErrorKind::NewerVersion && newer.to_string().contains("version 4"));
}

#[test]
fn a_claim_of_too_much_is_refused_before_it_is_allocated() {
    let header = &Options::new().compress_bytes(b"").unwrap()[..5];
    let error =
        Options::new().decompress_bytes(&forge_frame(header, 1 << 60, &[0, 1])).unwrap_err();
    assert!(error.to_string().contains("claims more than a block can hold"));

    let terabyte = forge_frame(header, 1 << 22, &[0, 1]).repeat(1 << 18);
    assert_eq!(
        Options::new().decompress_bytes(&terabyte).unwrap_err().kind(),
        ErrorKind::OutputLimit
    );
    let packed = Options::new().compress_ints(&[0u32; 10]).unwrap();
    assert!(Options::new().output_limit(40).decompress_ints::<u32>(&packed).is_ok());
    assert_eq!(
        Options::new().output_limit(79).decompress_ints::<u64>(&packed).unwrap_err().kind(),
        ErrorKind::OutputLimit
    );
}

#[test]
fn padding_is_never_read_as_one_more_value() {
    let packed = Options::new()
        .codec(Codec::Golomb)
        .compress_ints(&[3u32, 0, 7, 1, 0, 2, 9, 1, 0, 4, 2, 0, 5])
        .unwrap();
    let (header, count, payload) = take_apart(&packed);
    assert_eq!(forge_frame(header, count, payload), packed);
    assert_eq!(
        streamed(&forge_frame(header, count + 1, payload)).unwrap_err().kind(),
        ErrorKind::Corrupt
    );
}

#[test]
fn forged_payloads_give_an_error_or_as_many_elements_as_they_claim() {
    let (mut source, mut refused, mut accepted) = (Source::new(3), 0, 0);
    for frame in small_frames() {
        let (header, count, payload) = take_apart(&frame);
        for round in 0..150 {
            let (mut count, mut payload) = (count, payload.to_vec());
            let reach = if round % 2 == 0 { payload.len().min(12) } else { payload.len() };
            let at = source.below(reach as u64) as usize;
            match source.below(6) {
                0 => count = source.below(2 * count),
                1 => payload.truncate(at),
                2 => drop(payload.splice(at..=at, [0xff; 9].into_iter().chain([1]))),
                3 => payload[at] = source.below(9) as u8,
                _ => payload[at] ^= 1 << source.below(8),
            }
            let forged = forge_frame(header, count, &payload);
            match on_every_isa(|| streamed(&forged).map_err(|error| error.kind())) {
                Ok(elements) => {
                    assert_eq!(elements.len() as u64, count);
                    accepted += 1;
                }
                Err(kind) => {
                    assert_eq!(kind, ErrorKind::Corrupt);
                    refused += 1;
                }
            }
        }
    }
    assert!(refused > 1000 && accepted > 100);
}
