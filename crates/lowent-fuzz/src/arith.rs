//! The arithmetic coder under fixed and learned probabilities, and its payloads of integers and of labels.

use crate::case::{Case, filled};
use lowent_arith::{AdaptiveProbability, Decoder, Encoder, Error, Probability};
use lowent_payload::models::{
    LabelGrid, Shape, decode_ints, decode_labels, encode_ints, encode_labels,
};
use lowent_testkit::Source;

pub(crate) const PICKS: u8 = 7;

pub(crate) fn run(case: Case) -> Option<()> {
    let count = case.count % 4096;
    match case.pick {
        0 => fixed(case, count),
        1 => learned(case, count),
        2 => fields(case, count),
        6 => labels(case, count),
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

fn labels(case: Case, count: usize) -> Option<()> {
    let [labels, width, rows, ..] = case.knobs.map(|knob| 1 + usize::from(knob));
    let grid = LabelGrid { labels, width, slice: width * rows };
    case.round_trip(
        |source| {
            let label = |letter| (usize::from(letter) % labels) as u8;
            source.letters(0.8, count).into_iter().map(label).collect::<Vec<u8>>()
        },
        |pixels, out| encode_labels(pixels, grid, out),
        |bytes| {
            let (pixels, read) =
                filled(count, |pixels| decode_labels(bytes, grid, pixels).map(|()| bytes.len()))?;
            // As the frame does, since the encoder takes no such pixel.
            if pixels.iter().any(|&pixel| usize::from(pixel) >= labels) {
                return Err(Error::corrupt("a label is past the last"));
            }
            Ok((pixels, read))
        },
    )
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
