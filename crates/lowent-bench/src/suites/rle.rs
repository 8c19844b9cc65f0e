//! Letter runs and PackBits beside a memory copy.

use crate::harness::{Bench, Direction, Work};
use anyhow::{Result, ensure};
use lowent_rle::{LetterBytes, PackBits};
use lowent_testkit::Source;
use std::hint::black_box;

const LEN: usize = 8 << 20;

/// The probability that a letter repeats, and the targets for decoding and encoding.
const SOURCES: [(f64, f64, f64); 2] = [(0.98, 0.35, 0.3), (0.8, 0.12, 0.08)];

type Encode = fn(&[u8], &mut Vec<u8>) -> lowent_rle::Result<()>;
type Decode = fn(&[u8], &mut [u8]) -> lowent_rle::Result<usize>;

const SCHEMES: [(&str, Encode, Decode); 2] = [
    (
        "letter runs",
        |input, out| LetterBytes.encode(input, out),
        |bytes, out| LetterBytes.decode(bytes, out),
    ),
    (
        "PackBits",
        |input, out| {
            PackBits.encode(input, out);
            Ok(())
        },
        |bytes, out| PackBits.decode(bytes, out),
    ),
];

pub(super) fn run(bench: &mut Bench) -> Result<()> {
    for (scheme, encode, decode) in SCHEMES {
        for (repeat, decode_target, encode_target) in SOURCES {
            let name = format!("rle, {scheme}, repeat = {repeat}");
            if !bench.wants(&name) {
                continue;
            }
            let letters = Source::new(1).letters(repeat, LEN);
            let (mut coded, mut decoded, mut copied) = (Vec::new(), vec![0; LEN], vec![0; LEN]);
            encode(&letters, &mut coded)?;
            let read = decode(&coded, &mut decoded)?;
            ensure!(read == coded.len() && decoded == letters, "{name} does not round-trip");

            let work = Work { name: &name, peer: "memory copy", units: (LEN, "byte") };
            let mut copy = || black_box(&mut copied).copy_from_slice(black_box(&letters));
            let ours = || decode(&coded, black_box(&mut decoded));
            bench.speed(work, Direction::Decode, Some(decode_target), ours, &mut copy);
            let ours = || {
                coded.clear();
                encode(&letters, black_box(&mut coded))
            };
            bench.speed(work, Direction::Encode, Some(encode_target), ours, &mut copy);
        }
    }
    Ok(())
}
