//! Integers predicted from their neighbours along the axes of an array.

use super::surroundings::{Guess, MAX_LAGS};
use super::{Integers, read_lag};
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

pub(super) fn offer<'a, T: Lane>(
    integers: &'a Integers<'a, T>,
    context: Context,
    chooser: &mut Chooser<'a>,
) {
    let values = integers.values;
    for (guess, bits) in
        integers.guesses(context).iter().take(if context.is_best() { 2 } else { 1 })
    {
        chooser.offer((bits / 8.0 * values.len() as f32) as usize, move |out| {
            let (byte, lags) = match guess {
                Guess::Differences(lags) => (DIFFERENCES, &lags[..]),
                Guess::Blend(Blend::Mean, lags) => (MEAN, &lags[..]),
                Guess::Blend(_, lags) => (MEDIAN, &lags[..]),
            };
            out.push(byte);
            out.extend((byte == DIFFERENCES).then_some(lags.len() as u8));
            lags.iter().for_each(|&lag| put_varint(out, lag as u64));
            let residuals = match *guess {
                Guess::Differences(_) => Differences::new(lags).map(|lags| lags.residuals(values)),
                Guess::Blend(blend, [left, up]) => {
                    Neighbours::new(blend, left, up).map(|blend| blend.residuals(values))
                }
            };
            super::write(&residuals.expect("no lag is 0"), context.inside_predictor(), out);
        });
    }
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
