//! Every fault is an error that names it.

use crate::blocks::{bit_payload, byte_payload};
use lowent_testkit::{Source, bits, on_every_isa, unhex};
use lowent_tunstall::internal::{decode_bits, decode_bytes};
use lowent_tunstall::{ErrorKind, Halting, Result, Tunstall};
use proptest::prelude::*;
use std::fmt::Debug;

#[track_caller]
fn fails<T: Debug>(result: Result<T>, cause: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn a_byte_that_is_no_symbol() {
    for weights in [&[5, 0, 1][..], &[5, 0, 1, 1], &[5, 0, 1, 1, 1, 1]] {
        let code = Tunstall::new(weights, 6, Halting::Spare).unwrap();
        for (offset, stranger) in [(0, 1), (700, 255), (150_000, 1)] {
            let (mut input, mut out) = (vec![0; 150_001], vec![9]);
            input[offset] = stranger;
            let error = on_every_isa(|| code.encode(&input, &mut out)).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::InvalidInput);
            assert_eq!((error.offset(), &out[..]), (Some(offset as u64), &[9][..]));
        }
        fails(code.encode_bits(&bits("01"), &mut Vec::new()), "symbols 0 and 1");
        fails(code.decode_bits(&[0], 1), "symbols 0 and 1");
    }
}

#[test]
fn broken_streams() {
    // The words aa ab ac ad b c d, and the tail a.
    let spare = Tunstall::new(&[5, 1, 1, 1], 3, Halting::Spare).unwrap();
    fails(spare.decode(&[], &mut [0]), "end before");
    fails(spare.decode(&[0o00], &mut [0; 5]), "end before");
    fails(spare.decode(&[0o74], &mut [0; 2]), "end before");
    fails(spare.decode(&[0o17], &mut [0]), "tail code is unused");
    fails(spare.decode(&[0o00], &mut [0]), "overshoots");
    fails(spare.decode(&[0o14], &mut [0]), "not zero");

    let full = Tunstall::new(&[5, 1, 1, 1], 3, Halting::Full).unwrap();
    assert_eq!(full.decode(&[0], &mut [0]), Ok(1));
    fails(full.decode(&[1], &mut [0]), "overshoots");
    let mut stream = vec![0; 3000];
    stream[1500] = 7;
    let cause = "codeword is unused (at offset 4000)";
    fails(on_every_isa(|| full.decode(&stream, &mut [0; 16_000])), cause);

    let binary = Tunstall::new(&[9, 1], 8, Halting::Spare).unwrap();
    fails(binary.decode_bits(&[0; 20], usize::MAX / 16), "too few");
}

#[test]
fn broken_dictionaries() {
    for (stored, cause) in [
        ("00 01 0001 0101 10 00 00", "width"),
        ("11 01 0001 0101 10 00 00", "width"),
        ("03 00 00 01 10 00 00", "two symbols"),
        ("03 01 0101 0101 10 00 00", "increasing"),
        ("03 01 0001 0001 10 00 00", "cost"),
        ("03 01 0001 8080808010 01 10 00 00", "cost"),
        ("03 01 0001 0101 00 00 00", "limit"),
        ("03 01 0001 0101 808004 00 00", "limit"),
        ("01 01 0001 0101 10 00 00", "more words"),
        ("03 01 0001 0101 10 03 00", "more words"),
        ("10 01 0001 0101 ffff03 ffffffffffffffffff01 00", "more words"),
        ("03 01 0001 0101 10 01 03", "ties"),
        ("03 01 0001 0101 10 01", "truncated"),
    ] {
        fails(Tunstall::read_dictionary(&unhex(stored)), cause);
    }
}

#[test]
fn broken_blocks() {
    fails(decode_bytes(&unhex("0a 01 0001 0101 10 00 00 0000"), &mut [0]), "too large");
    fails(decode_bytes(&unhex("02 01 0001 0101 10 00 00 00 00"), &mut [0]), "bytes follow");
    fails(decode_bits(&unhex("02 01 0002 0101 10 00 00 00"), 1, &mut [0]), "other than 0 and 1");
    fails(decode_bits(&unhex("02 01 0001 0101 10 00 00 00"), 9, &mut [0]), "length of the bits");

    let (payload, _) = byte_payload(&Source::new(1).symbols(&[0.7, 0.2, 0.1], 3000));
    for cut in 0..payload.len() {
        fails(decode_bytes(&payload[..cut], &mut [0; 3000]), "truncated");
    }
}

proptest! {
    #![proptest_config(crate::seeded(400))]

    #[test]
    fn damage_gives_one_answer_on_every_instruction_set(
        of_bits: bool,
        hits in prop::collection::vec((prop_oneof![0..14usize, 0..2000usize], any::<u8>()), 1..4),
        len in prop_oneof![Just(6000), 0..9000usize],
    ) {
        let (mut payload, _) = if of_bits {
            bit_payload(0.1, 6000)
        } else {
            byte_payload(&Source::new(1).symbols(&[0.9, 0.07, 0.03], 6000))
        };
        for (at, byte) in hits {
            let at = at % payload.len();
            payload[at] = byte;
        }
        decode_every_way(&payload, len);
    }

    #[test]
    fn so_do_arbitrary_bytes(
        head in prop::sample::select(&["", "05 01 0001", "89 01 0001 0109 7f", "06 01 0001 0109 7f 11 00"][..]),
        rest in prop::collection::vec(prop_oneof![0..4u8, any::<u8>()], 0..400),
        len in 0..3000usize,
    ) {
        decode_every_way(&[unhex(head), rest].concat(), len);
    }
}

fn decode_every_way(payload: &[u8], len: usize) {
    let code = Tunstall::read_dictionary(payload);
    let (as_bytes, as_bits) = on_every_isa(|| {
        let (mut bytes, mut bits) = (vec![0; len], vec![0; len.div_ceil(8)]);
        (
            decode_bytes(payload, &mut bytes).map(|()| bytes),
            decode_bits(payload, len, &mut bits).map(|()| bits),
        )
    });
    assert!(as_bits.is_err() || as_bytes.is_ok());
    if let Ok((code, start)) = code {
        let mut bytes = vec![0; len];
        let read = code.decode(&payload[start..], &mut bytes);
        assert!(as_bytes.is_err() || (read.is_ok() && as_bytes == Ok(bytes)));
    }
}

#[test]
fn a_damaged_stream_is_read_whole_but_for_one_word() {
    let symbols = Source::new(7).symbols(&[0.7, 0.2, 0.1], 3000);
    for (width, halting) in [(3, Halting::Spare), (4, Halting::Full), (9, Halting::Spare)] {
        let (code, mut bytes) = (Tunstall::new(&[7, 2, 1], width, halting).unwrap(), Vec::new());
        let decoded = |bytes: &[u8], len| {
            let mut out = Vec::new();
            let unused = code.decode_damaged(bytes, len, &mut out);
            (out, unused)
        };
        for len in (0..100).chain([3000]) {
            bytes.clear();
            code.encode(&symbols[..len], &mut bytes).unwrap();
            assert_eq!(decoded(&bytes, len), (symbols[..len].to_vec(), 0), "{width} bits");
        }
        // No word is longer than the run of zeros whose probability is a tenth of 2^-width.
        let longest_word = 7 + 2 * width as usize;
        for bit in 0..8 * bytes.len() {
            bytes[bit / 8] ^= 1 << (bit % 8);
            let out = decoded(&bytes, symbols.len()).0;
            bytes[bit / 8] ^= 1 << (bit % 8);
            let before = out.iter().zip(&symbols).take_while(|(a, b)| a == b).count();
            // The end is known by the length alone, so a last word may be lost or gained.
            let after = |cut_out: usize, cut_in: usize| {
                let pairs = out.iter().rev().skip(cut_out).zip(symbols.iter().rev().skip(cut_in));
                pairs.take_while(|(a, b)| a == b).count()
            };
            let is_intact =
                |cut| before + after(cut, 0).max(after(0, cut)) + 2 * longest_word >= symbols.len();
            assert!((0..=2 * longest_word).any(is_intact), "{width} bits, flip {bit}");
        }
    }
}

#[test]
fn a_last_word_that_looks_like_padding_outlasts_damage() {
    let (code, mut out) = (Tunstall::new(&[7, 2, 1], 3, Halting::Spare).unwrap(), Vec::new());
    // The stream of 1, 1, 1, 000, with its first word turned into 001.
    code.decode_damaged(&[0x6d ^ 4, 0x01], 6, &mut out);
    assert!(out.starts_with(&[0, 0, 1, 1, 1, 0, 0, 0]), "{out:?}");
}
