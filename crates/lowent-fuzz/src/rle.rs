//! Run-length schemes for bytes and for bits.

use crate::case::{Bits, Case, filled, put_bits, sparse_bits, take_bits};
use lowent_elias::Omega;
use lowent_golomb::Golomb;
use lowent_rle::{
    FinalOneCode, IntCode, KBit, LetterBytes, LetterText, PackBits, Result, RunCode, Shannon,
};

pub(crate) const PICKS: u8 = 11;

pub(crate) fn run(case: Case) -> Option<()> {
    let (count, k, m) = (case.count, case.knobs[0].into(), case.word);
    macro_rules! byte_runs {
        ($scheme:expr, $encode:expr) => {
            case.round_trip(
                |source| source.letters(0.8, count),
                $encode,
                |bytes| {
                    let whole = $scheme.decoded_len(bytes);
                    let decoded = filled(count, |out| $scheme.decode(bytes, out));
                    assert!(whole != Ok(count) || decoded.is_ok(), "the length is misjudged");
                    decoded
                },
            )
        };
    }
    match case.pick {
        0 => byte_runs!(PackBits, |input, out| {
            let start = out.len();
            PackBits.encode(input, out);
            assert_eq!(out.len() - start, PackBits.encoded_len(input));
            assert!(out.len() - start <= PackBits.max_encoded_len(count));
        }),
        1 => byte_runs!(LetterBytes, |input, out| LetterBytes.encode(input, out).unwrap()),
        2 => byte_runs!(LetterText, |input, out| LetterText.encode(input, out).unwrap()),
        3 | 4 => bit_runs(case, Golomb::new(m).ok()?),
        5 | 6 => bit_runs(case, Omega),
        7 | 8 => bit_runs(case, KBit::new(k).ok()?),
        10 => case.round_trip(
            |source| source.letters(0.8, count),
            |input, out| PackBits.encode(input, out),
            |bytes| filled(count, |out| PackBits.decode_lenient(bytes, out)),
        ),
        _ => {
            let code = Shannon::new(k).ok()?;
            case.round_trip(
                sparse_bits(count),
                |bits, out| put_bits(code.encode(bits), out),
                |bytes| Ok((at_most(count, code.decode(take_bits(bytes), count))?, bytes.len())),
            )
        }
    }
}

fn bit_runs(case: Case, code: impl IntCode) -> Option<()> {
    let count = case.count;
    if case.pick & 1 == 0 {
        let code = RunCode::new(code);
        return case.round_trip(
            sparse_bits(count),
            |bits, out| code.encode(bits, out).unwrap(),
            |bytes| code.decode(bytes, count).inspect(|(bits, _)| assert_eq!(bits.len(), count)),
        );
    }
    let code = FinalOneCode::new(code);
    case.round_trip(
        sparse_bits(count),
        |bits, out| put_bits(code.encode(bits).unwrap(), out),
        |bytes| Ok((at_most(count, code.decode(take_bits(bytes), count))?, bytes.len())),
    )
}

fn at_most(limit: usize, decoded: Result<Bits>) -> Result<Bits> {
    decoded.inspect(|bits| assert!(bits.len() <= limit, "over the limit"))
}
