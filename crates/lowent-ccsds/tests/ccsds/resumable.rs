//! The coders that take pieces, against the plain coder.

use crate::cases::bytes_coder;
use crate::plain::plain_encode;
use crate::random::{any_coder, any_samples, buffer};
use lowent_ccsds::{Ccsds, Decoder, Ending, ErrorKind, Flags, Szip};
use lowent_testkit::{Source, on_every_isa, unhex};

/// Hands `input` to `step` in pieces of up to `2^bits` bytes, with rooms of such sizes, until nothing more happens.
fn in_pieces(
    source: &mut Source,
    (mut input, limit): (&[u8], usize),
    mut step: impl FnMut(&mut &[u8], &mut &mut [u8]),
) -> Vec<u8> {
    let (bits, mut out, mut stalls) = (source.below(13) as u32, Vec::new(), 0);
    // After a stall the pieces grow, until they hold a whole sample.
    while stalls < 6 {
        let mut len = || stalls + source.any_magnitude(bits.max(1)) as usize;
        let (mut piece, room_len) =
            (&input[..len().min(input.len())], len().min(limit - out.len()));
        let (offered, mut bytes) = (piece.len(), vec![0; room_len]);
        let mut room = &mut bytes[..];
        step(&mut piece, &mut room);
        let (read, written) = (offered - piece.len(), room_len - room.len());
        input = &input[read..];
        out.extend(&bytes[..written]);
        stalls = if read + written == 0 { stalls + 1 } else { 0 };
    }
    assert!(input.is_empty() || out.len() == limit);
    out
}

#[test]
fn pieces_of_any_size_give_the_plain_coders_stream_and_offsets() {
    let mut source = Source::new(7);
    for seed in 0..500 {
        let coder = any_coder(&mut source);
        let len = source.any_magnitude(13) as usize;
        let samples = any_samples(&mut source, &coder, len);
        let ((stream, starts), input) = (plain_encode(&coder, &samples), buffer(&coder, &samples));
        let full_intervals = len / (coder.block_size() * coder.interval()) as usize;
        on_every_isa(|| {
            let (source, mut encoder) = (&mut Source::new(seed), coder.encoder().unwrap());
            encoder.keep_offsets();
            let mut encoded = in_pieces(source, (&input, usize::MAX), |piece, room| {
                encoder.encode(piece, room).unwrap();
            });
            encoded.extend(in_pieces(source, (&[], usize::MAX), |_, room| {
                let _ = encoder.finish(room).unwrap();
            }));
            assert!(
                encoded == stream && encoder.finish(&mut encoded) == Ok(Ending::Complete),
                "{coder:?}"
            );
            let offsets = encoder.offsets().unwrap();
            assert!(offsets.len() == 1 + full_intervals && offsets.starts_with(&starts));

            let mut decoder = coder.decoder();
            decoder.keep_offsets();
            let decoded = in_pieces(source, (&stream, input.len()), |piece, room| {
                decoder.decode(piece, room).unwrap();
            });
            assert!(decoded == input, "{coder:?}");
            assert_eq!(decoder.offsets(), Some(offsets), "{coder:?}");

            if let Some(&last) = starts.last() {
                let (mut rest, mut tail) = (&stream[..], Vec::new());
                decoder.seek(&mut rest, last).unwrap();
                decoder.decode(&mut rest, &mut tail).unwrap();
                let interval = (coder.block_size() * coder.interval()) as usize;
                let skipped = (starts.len() - 1) * interval * coder.bytes_per_sample();
                assert!(tail.starts_with(&input[skipped..]) && rest.is_empty(), "{coder:?}");
            }
        });
    }
}

fn decode_all(decoder: &mut Decoder, mut stream: &[u8]) -> lowent_ccsds::Result<Vec<u8>> {
    let mut samples = Vec::new();
    decoder.decode(&mut stream, &mut samples).map(|()| samples)
}

#[test]
fn a_cut_stream_gives_the_samples_that_it_determines() {
    let coder = bytes_coder(1, Flags::NONE);
    let (samples, mut stream) = ([200, 3, 255, 77, 140, 99, 230, 180], Vec::new());
    coder.encode_bytes(&samples, &mut stream).unwrap();
    // Three bits of identifier, and then the samples as they are.
    for len in 1..=stream.len() {
        assert_eq!(decode_all(&mut coder.decoder(), &stream[..len]).unwrap(), samples[..len - 1]);
    }
}

#[test]
fn the_decoder_reads_no_further_than_its_room_needs() {
    let (coder, mut stream) = (bytes_coder(100, Flags::NONE), Vec::new());
    coder.encode_bytes(&[255; 800], &mut stream).unwrap();
    let mut rest = &stream[..];
    coder.decoder().decode(&mut rest, &mut &mut [0; 9][..]).unwrap();
    assert_eq!(stream.len() - rest.len(), (2 * (3 + 64_usize)).div_ceil(8));
}

#[test]
fn errors_name_their_cause_and_stay() {
    let mut decoder = bytes_coder(2, Flags::NONE).decoder();
    for stream in ["02", ""] {
        let error = decode_all(&mut decoder, &unhex(stream)).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Corrupt && error.reason().contains("run of zero blocks")
        );
    }
    assert_eq!(decoder.seek(&mut &[0][..], 9).unwrap_err().kind(), ErrorKind::Truncated);

    let (narrow, out) = (Ccsds::new(4, 8, 1, Flags::NONE).unwrap(), &mut Vec::new());
    let mut encoder = narrow.encoder().unwrap();
    encoder.encode(&mut &[1; 11][..], out).unwrap();
    encoder.encode(&mut &[16][..], out).unwrap();
    assert_eq!(encoder.finish(out).unwrap_err().offset(), Some(11));
    assert!(encoder.encode(&mut &[1][..], out).is_err());

    let mut encoder = narrow.encoder().unwrap();
    assert_eq!(encoder.finish(out), Ok(Ending::Complete));
    assert!(encoder.encode(&mut &[1][..], out).unwrap_err().reason().contains("after the stream"));
}

#[test]
fn a_piece_may_end_inside_a_sample_but_the_last_may_not() {
    let coder = Ccsds::new(16, 8, 4, Flags::PREPROCESS).unwrap();
    let samples = Vec::from_iter((0..5000u16).flat_map(|at| (at / 3).to_le_bytes()));
    let (mut encoder, mut stream, mut whole) = (coder.encoder().unwrap(), Vec::new(), Vec::new());
    for mut piece in samples.chunks(101) {
        encoder.encode(&mut piece, &mut stream).unwrap();
    }
    let mut cut_short = encoder.clone();
    assert_eq!(encoder.finish(&mut stream), Ok(Ending::Complete));
    coder.encode_bytes(&samples, &mut whole).unwrap();
    assert!(stream == whole);

    cut_short.encode(&mut &[7][..], &mut stream).unwrap();
    assert_eq!(cut_short.finish(&mut stream).unwrap_err().kind(), ErrorKind::InvalidInput);
}

#[test]
fn szip_gives_what_a_short_stream_holds() {
    let pixels = Vec::from_iter((0..70_000u64).map(|at| (at * at / 7) as u8));
    for scanline in [96, 100] {
        let (szip, mut stream) = (Szip::new(32, 8, 16, scanline).unwrap(), Vec::new());
        szip.encode(&pixels, &mut stream).unwrap();
        let (cut, mut decoded) = (&stream[..stream.len() * 2 / 3], vec![0; pixels.len()]);
        let len = szip.decode_up_to(cut, &mut decoded).unwrap();
        assert!((40_000..50_000).contains(&len) && decoded[..len] == pixels[..len]);
        assert_eq!(szip.decode(cut, &mut decoded).unwrap_err().kind(), ErrorKind::Truncated);
    }
}
