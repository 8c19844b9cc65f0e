//! Integers under linear prediction, within and across channels, for the high levels.
//!
//! The residuals of each channel are put together, since channels differ in scale.

use super::residuals::Guess;
use super::{Integers, read_lag, read_part};
use crate::lags::MIN_IMAGE_WIDTH;
use crate::prelude::*;
use lowent_predict::{Linear, Predictor};

const BYTE: u8 = 20;
const MAX_CHANNELS: usize = 64;
const MAX_LAGS: usize = 64;
/// The earlier values of one channel that are worth a weight in a signal.
const SIGNAL_ORDER: usize = 32;
/// A weight takes about two bytes, and is fitted well enough by so many values.
const VALUES_PER_WEIGHT: usize = 256;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("linear"),
    since: Version::V2,
    may_nest: |nesting| !nesting.in_residuals,
};

pub(super) fn bid<'a, T: Lane>(
    integers: &'a Integers<T>,
    context: Context,
) -> Option<Bid<'a, [T]>> {
    /// What many weighted neighbours come to beside the best plain guess, and their time.
    const OVER_PLAIN: f32 = 0.92;
    const VALUE_NS: f32 = 30.0;
    if !context.effort().has_models || integers.len < VALUES_PER_WEIGHT {
        return None;
    }
    // Values that no neighbour helps with are not helped by many either.
    let best = integers.predictions().iter().min_by(|a, b| a.cost.bits.total_cmp(&b.cost.bits));
    let best = best.filter(|best| !matches!(best.guess, Guess::Order(0)))?;
    let cost =
        Cost::new(OVER_PLAIN * best.cost.bits, best.cost.ns + VALUE_NS * integers.len as f32);
    let axes: Vec<usize> = integers.lags().within(integers.len).collect();
    Bid::new(cost, move |values, context, out| write(values, &axes, context, out))
}

fn write<T: Lane>(values: &[T], axes: &[usize], context: Context, out: &mut Vec<u8>) {
    let (channels, axes) = match axes[..] {
        [channels, ref later @ ..]
            if channels < MIN_IMAGE_WIDTH || later.is_empty() && channels <= MAX_CHANNELS / 2 =>
        {
            (channels, later)
        }
        _ => (1, axes),
    };
    let mut lags = neighbourhood(channels, axes);
    lags.retain(|&lag| lag != channels && lag <= values.len() / 2);
    lags.truncate(MAX_LAGS.min(values.len() / channels / VALUES_PER_WEIGHT));
    let Ok(linear) = Linear::fit(values, channels, &lags, channels) else { return };

    out.push(BYTE);
    for &field in [channels, lags.len(), channels].iter().chain(&lags) {
        put_varint(out, field as u64);
    }
    let weights: &[u32] = bytemuck::cast_slice(linear.weights());
    super::write(weights, context.inside_predictor(), out);
    let residuals = linear.residuals(values);
    let by_channel: Vec<T> =
        by_channel(values.len(), channels).map(|place| residuals[place]).collect();
    super::write(&by_channel, context.inside_predictor(), out);
}

/// The lags of a value's neighbours, the nearest first.
fn neighbourhood(channels: usize, axes: &[usize]) -> Vec<usize> {
    let Some(&row) = axes.first() else {
        return (1..=(SIGNAL_ORDER * channels).min(MAX_LAGS)).collect();
    };
    let slice = axes.get(1).copied();
    // Each is so many slices back, rows up and pixels to the left.
    let near: [(usize, isize, isize); 24] = [
        (0, 0, 1),
        (0, 1, 0),
        (0, 1, 1),
        (0, 1, -1),
        (0, 0, 2),
        (0, 2, 0),
        (1, 0, 0),
        (1, 0, 1),
        (1, 1, 0),
        (1, 1, 1),
        (1, 0, -1),
        (1, -1, 0),
        (0, 1, 2),
        (0, 2, 1),
        (0, 2, -1),
        (0, 1, -2),
        (0, 2, 2),
        (0, 2, -2),
        (0, 0, 3),
        (0, 3, 0),
        (0, 1, 3),
        (0, 1, -3),
        (0, 3, 1),
        (0, 3, -1),
    ];
    let pixels = near.into_iter().filter_map(|(back, up, left)| {
        let start = if back > 0 { slice? } else { 0 };
        start.checked_add_signed(up * row as isize + left * channels as isize)
    });
    // The channels before this one, in this pixel and in each of those.
    let with_channels = [0].into_iter().chain(pixels).flat_map(|pixel| pixel..pixel + channels);
    let mut lags = Vec::new();
    for lag in with_channels {
        if lag > 0 && !lags.contains(&lag) {
            lags.push(lag);
        }
    }
    lags
}

/// The places of `len` values, one channel after another.
fn by_channel(len: usize, channels: usize) -> impl Iterator<Item = usize> {
    (0..channels).flat_map(move |channel| (channel..len).step_by(channels))
}

pub(super) fn read<T: Lane>(
    payload: &mut Payload,
    context: Context,
    _: u8,
    out: &mut [T],
) -> Result<()> {
    let (channels, count, context) =
        (payload.count(MAX_CHANNELS)?, payload.count(MAX_LAGS)?, context.inside_predictor());
    let anchor = read_lag(payload, out.len())?;
    let lags = (0..count).map(|_| read_lag(payload, out.len())).collect::<Result<Vec<_>>>()?;
    let weights: Scratch<u32> =
        payload.unnoted(|payload| read_part(payload, context, channels * count))?;
    let linear = Linear::new(anchor, &lags, bytemuck::cast_slice(&weights))?;
    let residuals = read_part(payload, context, out.len())?;
    by_channel(out.len(), channels)
        .zip(residuals.iter().copied())
        .for_each(|(place, residual)| out[place] = residual);
    linear.restore(out);
    Ok(())
}
