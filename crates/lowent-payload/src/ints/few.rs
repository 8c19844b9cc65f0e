//! A short way to differences for a few ordinary integers.
//!
//! Asking every method takes many times as long as coding a hundred values. So a few sums pick the
//! order and the base, and a few tests show whether one Golomb code suits what is left. Data that
//! fails any of them goes the usual way.

use super::grid::common_factor;
use super::prediction::Prediction;
use super::{Integers, differences};
use crate::estimate::{FIXED_ONE, geometric_bits, log2};
use crate::prelude::*;
use crate::sequence;
use crate::thresholds::{
    HANDFUL, MAX_ORDINARY_CLUSTER_BITS, MAX_ORDINARY_REPEAT_SHARE, MAX_ORDINARY_SKEW_BITS,
    MIN_MEAN_FOR_LONG_PALETTE, MIN_TELLING_COUNT, MIN_TREE_LEN, ORDER_MUST_SAVE,
};
use lowent_golomb::Golomb;
use lowent_kernels::GOLDEN_RATIO;

/// Residuals count as no more than this, so that their sums fit 32-bit lanes.
const LARGE: u32 = 1 << 24;

pub(super) fn offer<T: Lane>(integers: &Integers<T>, context: Context, chooser: &mut Chooser) {
    let values = integers.values;
    let is_few = (2 * MIN_TELLING_COUNT..MIN_TREE_LEN).contains(&values.len());
    if !is_few || context.is_best() || context.is_float {
        return;
    }
    let mut room = [T::ZERO; MIN_TREE_LEN];
    let Some((prediction, code)) = dispatch!(_ => plan(values, &mut room)) else { return };
    chooser.settle(|out| {
        differences::write_head(&prediction, values, out);
        sequence::write_in_golomb(code, &room[..values.len() - prediction.order], out);
    });
}

/// The prediction and the code of ordinary `values`, whose residuals it leaves in `room`.
#[inline(always)]
fn plan<T: Lane>(values: &[T], room: &mut [T]) -> Option<(Prediction<T>, Golomb)> {
    let steps = |order: usize, room: &mut [T]| {
        let past = [order, order.saturating_sub(1), 0].map(|start| &values[start..]);
        Prediction::differences(order, past, room, |step| step);
    };
    let mut best = cheapest_base(0, values);
    for order in 1..=2 {
        let room = &mut room[..values.len() - order];
        steps(order, room);
        let next = cheapest_base(order, room);
        if next.bits >= best.bits {
            break;
        }
        best = next;
    }
    let residuals = &mut room[..values.len() - best.order];
    steps(best.order, residuals);
    for residual in &mut *residuals {
        let above = residual.minus(best.base);
        *residual = if best.zigzag { above.zigzag() } else { above };
    }
    let sum = capped_sum(residuals, |residual| residual);
    let mean = sum as f32 / residuals.len() as f32;
    let is_ordinary =
        sum < LARGE && looks_geometric(residuals, mean) && has_no_pattern(values, mean);
    is_ordinary.then(|| (best, Golomb::for_mean(sum.into(), residuals.len() as u64)))
}

#[inline(always)]
fn capped_sum<T: Lane>(values: &[T], map: impl Fn(T) -> T) -> u32 {
    values.iter().map(|&value| map(value).into().min(LARGE.into()) as u32).sum()
}

/// Counts `steps` up from their least, or both ways from their mean, whichever leaves less.
#[inline(always)]
fn cheapest_base<T: Lane>(order: usize, steps: &[T]) -> Prediction<T> {
    // The least in the order that has the first step at its centre.
    let lowest = steps[0] ^ T::SIGN;
    let least = lowest.plus(steps.iter().fold(T::MAX, |least, step| least.min(step.minus(lowest))));
    let above = capped_sum(steps, |step| step.minus(least));
    let len = steps.len() as u32;
    let mean = least.plus(T::truncate(((above + len / 2) / len).into()));
    let around = capped_sum(steps, |step| step.minus(mean).zigzag());
    let (zigzag, base) = if around < above { (true, mean) } else { (false, least) };
    let bits = geometric_bits(around.min(above) as f32 / len as f32)
        * (1.0 + order as f32 * ORDER_MUST_SAVE);
    Prediction { order, zigzag, base, reach: T::ZERO, bits, needs_tree: false }
}

/// Outliers, a scale that drifts and many zeros all raise the logarithm of the mean above the mean
/// of the logarithms. Clusters that lie far apart make most steps shorter than the residuals.
#[inline(always)]
fn looks_geometric<T: Lane>(residuals: &[T], mean: f32) -> bool {
    let logs: u32 = residuals.iter().map(|residual| rough_log(residual.cast())).sum();
    let pairs = residuals.iter().zip(&residuals[1..]);
    let step = |(one, next): (&T, &T)| next.cast::<u32>().minus(one.cast()).zigzag();
    let step_logs: u32 = pairs.map(|pair| rough_log(step(pair))).sum();
    let bits = |logs: u32, len: usize| logs as f32 / FIXED_ONE / len as f32;
    let mean_log = bits(logs, residuals.len());
    log2(mean + 1.0) - mean_log <= MAX_ORDINARY_SKEW_BITS
        && mean_log - bits(step_logs, residuals.len() - 1) <= MAX_ORDINARY_CLUSTER_BITS
}

/// log₂ (`number` + 1) in fixed point, up to 0.09 too low: it is what the bits of a float spell.
/// `number` must be below 2³¹ − 1, as it is once the sum is below [`LARGE`].
#[inline(always)]
fn rough_log(number: u32) -> u32 {
    (((number as i32 + 1) as f32).to_bits() - 1f32.to_bits()) >> 7
}

/// Whether runs, a common factor and a palette have nothing to gain, given the mean residual.
#[inline(always)]
fn has_no_pattern<T: Lane>(values: &[T], mean: f32) -> bool {
    let pairs = values.iter().zip(&values[1..]);
    let repeats: u32 = pairs.clone().map(|(value, next)| u32::from(value == next)).sum();
    let distance = |(value, next): (&T, &T)| next.minus(*value).min(value.minus(*next)).into();
    repeats as f32 <= MAX_ORDINARY_REPEAT_SHARE * values.len() as f32
        && has_many_levels(values, mean)
        && common_factor(pairs.map(distance)) == 1
}

/// Whether `values` use too many levels for a palette. Each sets the bit that its hash picks, which
/// counts the distinct ones well enough.
#[inline(always)]
fn has_many_levels<T: Lane>(values: &[T], mean: f32) -> bool {
    let hash = |value: &T| ((*value).into().wrapping_mul(GOLDEN_RATIO) >> 56) as usize;
    if mean < MIN_MEAN_FOR_LONG_PALETTE {
        let first = values[..2 * MIN_TELLING_COUNT].iter();
        let distinct = first.fold(0u64, |met, value| met | 1 << (hash(value) / 4)).count_ones();
        // Geometric residuals reach 0, their mean, and at least one level above it.
        return distinct as f32 >= (HANDFUL as f32).min(mean + 2.0);
    }
    let mut met = [false; 256];
    values.iter().for_each(|value| met[hash(value)] = true);
    // An entry pays only if it is used twice.
    2 * met.iter().map(|&is_met| u16::from(is_met)).sum::<u16>() > values.len() as u16
}
