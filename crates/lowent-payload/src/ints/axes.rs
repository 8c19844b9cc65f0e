//! Integers predicted from their neighbours along the axes of an array.

use super::prediction::Prediction;
use super::residuals::{Fold, Guess, MAX_LAGS};
use super::{Integers, read_lag};
use super::{differences, runs};
use crate::estimate::bit_entropy;
use crate::prelude::*;
use lowent_predict::{Blend, Differences, Neighbours, Predictor};

const DIFFERENCES: u8 = 17;
const MEAN: u8 = 18;
const MEDIAN: u8 = 19;

pub(super) const METHOD: Method = Method {
    bytes: DIFFERENCES..=MEDIAN,
    name: |byte| {
        Name::Transform(["axis-differences", "mean", "median"][usize::from(byte - DIFFERENCES)])
    },
    since: Version::V2,
    may_nest: |nesting| !nesting.in_residuals,
};

pub(super) fn bid<'a, T: Lane>(integers: &'a Integers<T>, _: Context) -> Option<Bid<'a, [T]>> {
    bid_for(integers, |guess| matches!(guess, Guess::Differences(_)))
}

pub(super) fn bid_mean<'a, T: Lane>(integers: &'a Integers<T>, _: Context) -> Option<Bid<'a, [T]>> {
    bid_for(integers, |guess| matches!(guess, Guess::Blend(Blend::Mean, _)))
}

pub(super) fn bid_median<'a, T: Lane>(
    integers: &'a Integers<T>,
    _: Context,
) -> Option<Bid<'a, [T]>> {
    bid_for(integers, |guess| matches!(guess, Guess::Blend(Blend::Median, _)))
}

fn bid_for<'a, T: Lane>(
    integers: &'a Integers<T>,
    is_own: fn(&Guess) -> bool,
) -> Option<Bid<'a, [T]>> {
    /// With a greater share of exact guesses, the residuals may be better as runs or under a mask.
    const MAX_PLAIN_EXACT_SHARE: f32 = 0.8;
    let Prediction { guess, fold, cost, numbers, .. } =
        integers.predictions().iter().find(|found| is_own(&found.guess))?.clone();
    Bid::new(cost, move |values, context, out| {
        if numbers.zero_share() > MAX_PLAIN_EXACT_SHARE || context.effort().has_models {
            return write(&guess, values, context, out);
        }
        write_head(&guess, out);
        differences::write_folded(
            &[],
            fold,
            &guess.residuals(values, fold),
            Some(&numbers),
            context.inside_predictor(),
            out,
        );
    })
}

/// For values that seldom change, and do so in the same places as a row or a slice before.
pub(super) fn bid_repeats<'a, T: Lane>(
    integers: &'a Integers<T>,
    _: Context,
) -> Option<Bid<'a, [T]>> {
    let (changes, values) = (integers.rare_changes()?, integers.values?);
    // A search for lags would slow sparse data, which seldom has any.
    let lags = if changes.are_scattered() { integers.stated_lags() } else { integers.lags() };
    let len = integers.len as f32;
    let priced = lags.within(integers.len).map(|lag| {
        let first = changes.count * lag as f32 / len;
        // A later change that is not repeated shows in the residuals where it is, and where it was.
        let later =
            2.0 * (1.0 - changes.repeated_share(values, lag)) * (changes.count - first) + 1.0;
        let places = first * changes.length_bits() + bit_entropy(later / len) * len;
        (Cost::new(changes.value_bits, runs::NS).times(first + later) + Cost::new(places, 0.0), lag)
    });
    let (residuals, lag) = priced.min_by(|a, b| a.0.bits.total_cmp(&b.0.bits))?;
    let guess = Guess::Differences(vec![lag]);
    let cost =
        residuals + guess.cost::<T>(integers.len) + Cost::of_pass::<T>(integers.len) + runs::HEADER;
    Bid::new(cost, move |values, context, out| write(&guess, values, context, out))
}

fn write<T: Lane>(guess: &Guess, values: &[T], context: Context, out: &mut Vec<u8>) {
    write_head(guess, out);
    super::write(&guess.residuals(values, Fold::NONE), context.inside_predictor(), out);
}

pub(super) fn write_head(guess: &Guess, out: &mut Vec<u8>) {
    let (byte, lags) = match guess {
        Guess::Order(order) => (DIFFERENCES, &[1, 1][..*order]),
        Guess::Differences(lags) => (DIFFERENCES, &lags[..]),
        Guess::Blend(Blend::Mean, lags) => (MEAN, &lags[..]),
        Guess::Blend(_, lags) => (MEDIAN, &lags[..]),
    };
    out.push(byte);
    out.extend((byte == DIFFERENCES).then_some(lags.len() as u8));
    lags.iter().for_each(|&lag| put_varint(out, lag as u64));
}

pub(super) fn read<T: Lane>(
    payload: &mut Payload,
    context: Context,
    byte: u8,
    out: &mut [T],
) -> Result<()> {
    let count = if byte == DIFFERENCES { payload.byte()?.into() } else { 2 };
    if !(1..=MAX_LAGS).contains(&count) {
        return Err(Error::corrupt("the number of lags is out of range"));
    }
    let lags = (0..count).map(|_| read_lag(payload, out.len())).collect::<Result<Vec<_>>>()?;
    super::read(payload, context.inside_predictor(), out)?;
    match byte {
        DIFFERENCES => Differences::new(&lags)?.restore(out),
        MEAN => Neighbours::new(Blend::Mean, lags[0], lags[1])?.restore(out),
        _ => Neighbours::new(Blend::Median, lags[0], lags[1])?.restore(out),
    }
    Ok(())
}
