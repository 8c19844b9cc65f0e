//! The arithmetic coder under fixed and learned probabilities, and its integer payloads.

use crate::case::{Case, filled};
use lowent_arith::internal::{Shape, decode_ints, encode_ints};
use lowent_arith::{AdaptiveProbability, Decoder, Encoder, Probability};
use lowent_testkit::Source;

pub(crate) const PICKS: u8 = 6;

pub(crate) fn run(case: Case) -> Option<()> {
    let count = case.count % 4096;
    match case.pick {
        0 => fixed(case, count),
        1 => learned(case, count),
        2 => fields(case, count),
        pick => {
            let shape = [Shape::Plain, Shape::Pairs, Shape::Signed][usize::from(pick - 3)];
            case.round_trip(
                |source| (0..count).map(|_| source.any_magnitude(12)).collect::<Vec<_>>(),
                |values, out| encode_ints(values, shape, out),
                |bytes| {
                    filled(count, |values| decode_ints(bytes, shape, values).map(|()| bytes.len()))
                },
            )
        }
    }
}

fn flags(count: usize) -> impl FnOnce(&mut Source) -> Vec<bool> {
    move |source| (0..count).map(|_| source.below(20) == 0).collect()
}

/// Runs of zeros, read at once, are the bits that single steps give.
fn fixed(case: Case, count: usize) -> Option<()> {
    let p = Probability::from_fixed(case.word);
    case.round_trip(
        flags(count),
        |bits, out| {
            let mut encoder = Encoder::new();
            bits.iter().for_each(|&bit| encoder.write_bit(bit, p));
            out.extend(encoder.finish());
        },
        |bytes| {
            let mut decoder = Decoder::new(bytes);
            let bits: Vec<bool> = (0..count).map(|_| decoder.read_bit(p)).collect();
            let zeros = bits.iter().take_while(|&&bit| !bit).count();
            assert_eq!(Decoder::new(bytes).read_zeros(count, p), zeros);
            Ok((bits, decoder.finish()?))
        },
    )
}

fn learned(case: Case, count: usize) -> Option<()> {
    let window = case.word;
    let model = || AdaptiveProbability::with_window(window).unwrap_or_default();
    case.round_trip(
        flags(count),
        |bits, out| {
            let (mut encoder, mut model) = (Encoder::new(), model());
            bits.iter().for_each(|&bit| encoder.write_adaptive(bit, &mut model));
            out.extend(encoder.finish());
        },
        |bytes| {
            let (mut decoder, mut model) = (Decoder::new(bytes), model());
            let bits = (0..count).map(|_| decoder.read_adaptive(&mut model)).collect();
            Ok((bits, decoder.finish()?))
        },
    )
}

fn fields(case: Case, count: usize) -> Option<()> {
    let (count, width) = (count % 64, u32::from(case.knobs[0] % 65));
    case.round_trip(
        |source| (0..count).map(|_| source.any_magnitude(width)).collect::<Vec<_>>(),
        |values, out| {
            let mut encoder = Encoder::new();
            values.iter().for_each(|&value| encoder.write_bits(value, width));
            out.extend(encoder.finish());
        },
        |bytes| {
            let mut decoder = Decoder::new(bytes);
            let values = (0..count).map(|_| decoder.read_bits(width)).collect();
            Ok((values, decoder.finish()?))
        },
    )
}
