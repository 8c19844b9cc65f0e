//! Seeded random parameters and samples, against the plain coder.

use crate::plain::{plain_encode, range};
use lowent_ccsds::{Ccsds, ErrorKind, Flags, Szip, TieRule};
use lowent_testkit::{Source, on_every_isa};

pub(crate) fn any_coder(source: &mut Source) -> Ccsds {
    loop {
        let flags = Flags::from_bits(source.below(128) as u32).unwrap();
        let block =
            if source.below(4) == 0 { 2 + 2 * source.below(128) } else { 8 << source.below(4) };
        let interval = 1 + source.any_magnitude(8);
        if let Ok(coder) =
            Ccsds::new(1 + source.below(32) as u32, block as u32, interval as u32, flags)
        {
            return coder;
        }
    }
}

pub(crate) fn any_samples(source: &mut Source, coder: &Ccsds, len: usize) -> Vec<i64> {
    let low = range(coder).0;
    source.signal(coder.bits(), len).into_iter().map(|sample| low + i64::from(sample)).collect()
}

/// The byte buffer that the decoder gives.
pub(crate) fn buffer(coder: &Ccsds, samples: &[i64]) -> Vec<u8> {
    let extended = coder.flags().contains(Flags::PREPROCESS);
    let size = coder.bytes_per_sample();
    let bytes = |&sample: &i64| {
        let sample = if extended { sample } else { sample.rem_euclid(1 << coder.bits()) };
        if coder.flags().contains(Flags::BIG_ENDIAN) {
            sample.to_be_bytes()[8 - size..].to_vec()
        } else {
            sample.to_le_bytes()[..size].to_vec()
        }
    };
    samples.iter().flat_map(bytes).collect()
}

fn check(coder: Ccsds, samples: &[i64]) {
    let (expected, offsets) = plain_encode(&coder, samples);
    let (input, size) = (buffer(&coder, samples), coder.bytes_per_sample());
    assert!(expected.len() <= coder.max_encoded_len(samples.len()), "{coder:?}");
    on_every_isa(|| {
        let mut stream = vec![0xaa];
        coder.encode_bytes(&input, &mut stream).unwrap();
        assert!(stream[0] == 0xaa && stream[1..] == expected, "{coder:?} on {samples:?}");

        let mut decoded = vec![0; input.len()];
        assert_eq!(coder.decode_bytes(&expected, &mut decoded), Ok(expected.len()), "{coder:?}");
        assert!(decoded == input, "{coder:?} on {samples:?}");

        let mut blocks = Vec::new();
        let count = coder.decode_bytes_up_to(&expected, usize::MAX, &mut blocks).unwrap();
        assert!(blocks.starts_with(&input) && blocks.len() == count * size, "{coder:?}");
        assert_eq!(count % coder.block_size() as usize, 0);

        assert_eq!(coder.interval_offsets(&expected, samples.len()).as_ref(), Ok(&offsets));
        let (start, end) = (samples.len() * 3 / 5, samples.len() * 9 / 10);
        let mut part = vec![0; (end - start) * size];
        coder.decode_bytes_range(&expected, &offsets, start, &mut part).unwrap();
        assert!(part == input[start * size..end * size], "{coder:?}");
    });
}

#[test]
fn streams_are_those_of_the_plain_coder() {
    let mut source = Source::new(121);
    for case in 0..1200 {
        let coder = any_coder(&mut source);
        let len = source.any_magnitude(13) as usize;
        let tie_rule = if case % 2 == 0 { TieRule::Nearest } else { TieRule::Smallest };
        check(coder.with_tie_rule(tie_rule), &any_samples(&mut source, &coder, len));
    }
}

#[test]
fn every_length_up_to_two_blocks_and_one() {
    let mut source = Source::new(2);
    for block in [8, 16, 32, 64] {
        let coder = Ccsds::new(11, block, 2, Flags::PREPROCESS).unwrap();
        for len in 0..=2 * block as usize + 1 {
            check(coder, &any_samples(&mut source, &coder, len));
        }
    }
}

#[test]
fn extreme_differences_and_sums_at_every_width() {
    for bits in 1..=32 {
        for flags in [Flags::NONE, Flags::PREPROCESS, Flags::PREPROCESS | Flags::SIGNED] {
            let coder = Ccsds::new(bits, 64, 3, flags).unwrap();
            let (low, high) = range(&coder);
            let mut samples = [0, low, 5.min(high), high, low].repeat(40);
            samples.extend([high; 200]);
            samples.extend([(1 << 26).min(high); 200]);
            samples.extend([0; 1000].into_iter().chain([high]));
            check(coder, &samples);
        }
    }
}

#[test]
fn typed_slices_give_the_streams_of_byte_buffers() {
    fn check_type<T>(source: &mut Source, signed: Flags)
    where
        T: lowent_ccsds::Sample + TryFrom<i64, Error: std::fmt::Debug> + Default + PartialEq,
    {
        for bits in 1..=8 * size_of::<T>() as u32 {
            for flags in [Flags::THREE_BYTE, Flags::PREPROCESS | Flags::BIG_ENDIAN] {
                let coder = Ccsds::new(bits, 16, 5, flags | signed).unwrap();
                let samples = any_samples(source, &coder, 300);
                let typed: Vec<T> = samples.iter().map(|&s| s.try_into().unwrap()).collect();
                let (expected, offsets) = plain_encode(&coder, &samples);
                let (mut stream, mut decoded) = (Vec::new(), vec![T::default(); typed.len()]);
                coder.encode(&typed, &mut stream).unwrap();
                coder.decode(&stream, &mut decoded).unwrap();
                assert!(stream == expected && decoded == typed, "{coder:?}");
                coder.decode_range(&stream, &offsets, 170, &mut decoded[..130]).unwrap();
                assert!(decoded[..130] == typed[170..], "{coder:?}");
            }
        }
    }
    let source = &mut Source::new(3);
    check_type::<u8>(source, Flags::NONE);
    check_type::<u16>(source, Flags::NONE);
    check_type::<u32>(source, Flags::NONE);
    check_type::<i8>(source, Flags::SIGNED);
    check_type::<i16>(source, Flags::SIGNED);
    check_type::<i32>(source, Flags::SIGNED);
}

#[test]
fn a_stream_cut_anywhere_is_truncated() {
    let mut source = Source::new(4);
    for _ in 0..60 {
        let coder = any_coder(&mut source);
        let samples = any_samples(&mut source, &coder, 200);
        let (stream, _) = plain_encode(&coder, &samples);
        let mut decoded = buffer(&coder, &samples);
        for len in 0..stream.len() {
            let kind = coder.decode_bytes(&stream[..len], &mut decoded).map_err(|e| e.kind());
            assert_eq!(kind, Err(ErrorKind::Truncated), "{coder:?} cut to {len}");
        }
    }
}

#[test]
fn any_bytes_give_samples_that_fit_or_an_error() {
    let mut source = Source::new(5);
    let mut accepted = 0;
    for case in 0..3000 {
        let coder = any_coder(&mut source);
        let samples = any_samples(&mut source, &coder, 150);
        let mut stream = plain_encode(&coder, &samples).0;
        if case % 2 == 0 {
            let at = source.below(stream.len() as u64) as usize;
            stream[at] ^= 1 << source.below(8);
        } else {
            let density = source.unit().powi(3);
            stream = source.bitmap(density, 8 * 700).into_vec();
        }
        let counted = on_every_isa(|| {
            let mut decoded = buffer(&coder, &samples);
            coder.decode_bytes(&stream, &mut decoded).map(|_| decoded)
        });
        let uncounted = on_every_isa(|| {
            let mut decoded = Vec::new();
            coder.decode_bytes_up_to(&stream, 5000, &mut decoded).map(|_| decoded)
        });
        for decoded in [counted, uncounted].into_iter().flatten() {
            coder.encode_bytes(&decoded, &mut Vec::new()).unwrap();
            accepted += 1;
        }
    }
    assert!(accepted > 500);
}

#[test]
fn a_decoder_takes_any_even_block_and_any_interval() {
    let mut source = Source::new(5);
    for (block, interval) in [(16, 5000), (6, 65_535), (258, 3), (1000, 70)] {
        let coder = Ccsds::for_decoding(11, block, interval, Flags::PREPROCESS).unwrap();
        let samples = any_samples(&mut source, &coder, 90_000);
        let (stream, input) = (plain_encode(&coder, &samples).0, buffer(&coder, &samples));
        on_every_isa(|| {
            let mut decoded = vec![0; input.len()];
            assert!(
                coder.decode_bytes(&stream, &mut decoded) == Ok(stream.len()) && decoded == input
            );
        });
        let mut streamed = Vec::new();
        coder.decode_stream(&stream[..], 90_000, &mut streamed).unwrap();
        assert!(streamed == input);
        let refused = coder.encode_bytes(&input, &mut Vec::new()).unwrap_err();
        assert_eq!(refused.kind(), ErrorKind::InvalidParameter);
    }
}

#[test]
fn szip_codes_each_filled_scanline_of_each_plane_as_an_interval() {
    let mut source = Source::new(4);
    for case in 0..300 {
        let (size, is_predicted) = ([1, 4, 8][case % 3], case % 2 == 0);
        let (block, line) = (2 + 2 * source.below(16) as u32, 1 + source.below(90) as u32);
        let len = size * source.below(200) as usize;
        let pixels: Vec<u8> = source.signal(8, len).into_iter().map(|byte| byte as u8).collect();

        let (flags, blocks) =
            (if is_predicted { Flags::PREPROCESS } else { Flags::NONE }, line.div_ceil(block));
        let planes = (0..size).flat_map(|plane| pixels.iter().skip(plane).step_by(size));
        let mut samples = Vec::new();
        for line in planes.map(|&byte| i64::from(byte)).collect::<Vec<_>>().chunks(line as usize) {
            let end = samples.len() + (blocks * block) as usize;
            samples.extend(line);
            samples.resize(end, if is_predicted { line[line.len() - 1] } else { 0 });
        }
        let coder = Ccsds::new(8, block, blocks, flags | Flags::ANY_EVEN_BLOCK).unwrap();
        let expected =
            [&(len as u32).to_le_bytes()[..], &plain_encode(&coder, &samples).0].concat();

        let szip =
            Szip::new(if is_predicted { 169 } else { 141 }, 8 * size as u32, block, line).unwrap();
        let (mut chunk, mut decoded) = (Vec::new(), vec![0; len]);
        szip.encode_hdf5(&pixels, &mut chunk).unwrap();
        szip.decode_hdf5(&chunk, &mut decoded).unwrap();
        assert!(chunk == expected && decoded == pixels, "{szip:?}");
        assert!(len == 0 || szip.decode_hdf5(&chunk[..4], &mut decoded).is_err());
    }
}
