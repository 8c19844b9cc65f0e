//! The split layout and adaptive Golomb, into words of both widths.

use crate::case::{Case, filled};
use lowent_golomb::{AdaptiveGolomb, Golomb, Word};
use lowent_testkit::Source;

pub(crate) const PICKS: u8 = 4;

pub(crate) fn run(case: Case) -> Option<()> {
    if case.pick & 1 == 0 { with_word::<u32>(case) } else { with_word::<u64>(case) }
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
