//! Finds the value that marks missing data, by a sample.

use super::columns::Columns;
use crate::estimate::{ROUGH_ONE, rough_log};
use crate::sample::MIN_TELLING_COUNT;
use lowent_kernels::{Lane, dispatch, least_and_greatest};

/// A value is no-data if this share of the steps to it are longer than other steps by so many bits. Each
/// would then cost more as two differences than as a bit of a mask.
const DOMINANT_SHARE: f32 = 0.75;
const NO_DATA_STEP_BITS: u32 = 3;
/// A value with this share that comes in stretches of this mean length is set apart too: its mask
/// is nearly free, and a code would spend up to a bit on each.
const STRETCHED_SHARE: f32 = 1.0 / 32.0;
const MIN_STRETCH_LEN: usize = 16;

/// A value that breaks the flow of the others. Such a mark is an extreme in signed or in unsigned
/// order, or else so common that it is the median.
pub(super) fn find<T: Lane>(sample: &Columns<T>, median: T) -> Option<T> {
    let (unsigned, signed) =
        (least_and_greatest(&sample.own, T::ZERO), least_and_greatest(&sample.own, T::SIGN));
    let mut candidates =
        vec![unsigned.0, unsigned.1, signed.0 ^ T::SIGN, signed.1 ^ T::SIGN, median];
    candidates.sort_unstable();
    candidates.dedup();
    let counted = candidates.into_iter().map(|mark| (sample.count(|value, _| value == mark), mark));
    let marks = counted.filter(|&(count, mark)| {
        count > 1 && (lies_far(sample, mark) || lies_in_stretches(sample, mark, count))
    });
    marks.max().map(|(_, mark)| mark)
}

/// Whether the steps to and from `mark` are much longer, or many more, than those between other values.
fn lies_far<T: Lane>(sample: &Columns<T>, mark: T) -> bool {
    /// So many steps must be seen, in a sample of so many values for each.
    const SURE: usize = MIN_TELLING_COUNT / 2;
    const SAMPLED_PER_STEP: usize = 128;
    const CHANGES_OVER_OTHERS: usize = 4;
    let sure = (sample.len() / SAMPLED_PER_STEP).clamp(2, SURE);
    let touches = |value: T, before: T| (value == mark) != (before == mark);
    let touching = sample.count(touches);
    if touching < sure {
        return false;
    }
    let is_between = |value: T, before: T| (value != mark) & (before != mark) & (value != before);
    let between = sample.count(is_between);
    // A mark that makes most of the changes cuts up the runs of the others.
    if between > 0 && touching >= MIN_TELLING_COUNT.max(CHANGES_OVER_OTHERS * between) {
        return true;
    }
    let are_most_long = |bits: u32| {
        let long_step = T::truncate(1 << bits);
        let long = sample.count(|value, before| {
            touches(value, before) & (value.minus(before).zigzag() >= long_step)
        });
        // The first few must all be long, or chance could have made them so.
        long as f32 >= sure as f32 + DOMINANT_SHARE * (touching - sure) as f32
    };
    // Any other step has one bit at least, so most marks fail before those are measured.
    if between < MIN_TELLING_COUNT || !are_most_long(1 + NO_DATA_STEP_BITS) {
        return false;
    }
    let pairs = sample.own.iter().zip(&*sample.before);
    let between_bits: u32 = dispatch!(_ => pairs.map(|(&value, &before)| {
        rough_log(value.minus(before).zigzag()) & u32::from(is_between(value, before)).wrapping_neg()
    }).sum());
    let long_bits = (between_bits as f32 / ROUGH_ONE / between as f32) as u32 + NO_DATA_STEP_BITS;
    (long_bits as usize) < T::BITS && are_most_long(long_bits)
}

/// Whether `mark`, which the sample has `count` times, comes in long runs while others do not.
fn lies_in_stretches<T: Lane>(sample: &Columns<T>, mark: T, count: usize) -> bool {
    sample.share(count) >= STRETCHED_SHARE && {
        let starts = sample.count(|value, before| (value == mark) & (before != mark));
        let repeated = sample.count(|value, before| (value != mark) & (value == before));
        MIN_STRETCH_LEN * starts <= count && 2 * repeated < sample.len() - count
    }
}
