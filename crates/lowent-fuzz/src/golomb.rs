//! The split layout and adaptive Golomb, into words of both widths and into bits.

use crate::case::{Case, filled, sparse_bits};
use lowent_golomb::{AdaptiveGolomb, Golomb, Word};
use lowent_testkit::Source;

pub(crate) const PICKS: u8 = 5;

pub(crate) fn run(case: Case) -> Option<()> {
    match case.pick {
        0 | 2 => with_word::<u32>(case),
        1 | 3 => with_word::<u64>(case),
        _ => bit_runs(case),
    }
}

fn bit_runs(case: Case) -> Option<()> {
    let (count, rare) = (case.count, case.knobs[0] & 1 == 0);
    case.round_trip(
        sparse_bits(count),
        |bits, out| AdaptiveGolomb::encode_bits(bits, rare, out),
        |bytes| AdaptiveGolomb::decode_bits(bytes, rare, count),
    )
}

fn with_word<W: Word>(case: Case) -> Option<()> {
    let (count, bits) = (case.count, u32::from(case.knobs[0] % 33));
    let sample = |source: &mut Source| -> Vec<W> {
        (0..count).map(|_| W::from(source.any_magnitude(bits) as u32)).collect()
    };
    if case.pick < 2 {
        let code = Golomb::new(case.word).ok()?;
        return case.round_trip(
            sample,
            |values, out| code.encode_split(values, out),
            |bytes| filled(count, |values| code.decode_split(bytes, values)),
        );
    }
    case.round_trip(
        sample,
        |values, out| {
            let start = out.len();
            AdaptiveGolomb::encode(values, out);
            assert_eq!(out.len() - start, AdaptiveGolomb::encoded_len(values));
        },
        |bytes| filled(count, |values| AdaptiveGolomb::decode(bytes, values)),
    )
}
