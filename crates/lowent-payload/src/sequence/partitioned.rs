//! A sequence in Golomb codes with an m for each partition, for numbers whose scale drifts.
//!
//! The size of the partitions and each one's m are chosen from the sums of their numbers alone.

use super::{Numbers, Opening, Reader, golomb};
use crate::estimate::{FIXED_ONE, UNARY_LIMIT, fixed_point, golomb_bits, log2};
use crate::prelude::*;
use crate::thresholds::{
    COARSE_SHIFT, MIN_SUMS_TO_SAMPLE, MIN_WINDOWS, PARTITIONS_MUST_SAVE, SUMS_PER_WINDOW,
    WINDOW_LEN,
};
use lowent_golomb::Golomb;
use lowent_golomb::internal::{Moduli, RUNGS, encode_split};
use lowent_kernels::{sample_windows, unzigzag};
use std::borrow::Cow;

/// The method byte is the log₂ of a partition's size, plus 1.
const MIN_SHIFT: u32 = WINDOW_LEN.ilog2();
const MAX_SHIFT: u32 = 24;

pub(super) const METHOD: Method = Method {
    bytes: MIN_SHIFT as u8 + 1..=MAX_SHIFT as u8 + 1,
    name: |_| Name::Code("partitioned-golomb"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

pub(super) fn offer<'a, T: Lane>(
    numbers: &'a Numbers<'a, T>,
    context: Context,
    chooser: &mut Chooser<'a>,
) {
    // No Golomb code takes less than a bit a number.
    if !context.is_best() && numbers.is_for_tree()
        || 8 * chooser.size_to_beat() <= numbers.values.len()
    {
        return;
    }
    let bits_to_beat = (1.0 - PARTITIONS_MUST_SAVE) * numbers.single_golomb_bits();
    let Some(Partitioning { shift, rungs, bits }) =
        cheapest(&numbers.sums().0, numbers.values.len(), bits_to_beat)
    else {
        return;
    };
    let size = golomb::size_with_header(bits, 0);
    chooser.offer(size, move |out| {
        out.reserve(size + size / 8);
        out.push(shift as u8 + 1);
        let steps = steps(&rungs);
        let sum: u64 = steps.iter().map(|&step| u64::from(step)).sum();
        golomb::write_with_m(Golomb::for_mean(sum.into(), steps.len() as u64), &steps, out);
        let moduli = Moduli::partitioned(shift, rungs).expect("the rungs keep to the ladder");
        encode_split(&moduli, T::slice(numbers.values), out);
    });
}

pub(super) fn open<'a>(
    payload: &mut Payload<'a>,
    _: Context,
    opening: Opening,
) -> Result<Box<dyn Reader + 'a>> {
    let shift = u32::from(opening.byte) - 1;
    let mut steps = vec![0u32; opening.len.div_ceil(1 << shift)];
    let used = Golomb::new(payload.varint()?)?.decode_split(payload.rest(), &mut steps)?;
    payload.take(used as u64)?;
    let mut rung = 0;
    let rungs = steps.iter().map(|&step| {
        rung += unzigzag(step.into());
        // Off the ladder either way, which the constructor refuses.
        rung.cast_unsigned().min(u8::MAX.into()) as u8
    });
    golomb::open_split(payload, Moduli::partitioned(shift, rungs.collect())?, opening.len)
}

#[derive(Debug)]
struct Partitioning {
    shift: u32,
    rungs: Vec<u8>,
    bits: f32,
}

/// Each rung as a zigzag step from the one before, the first from 0.
fn steps(rungs: &[u8]) -> Vec<u32> {
    let mut steps = vec![0; rungs.len()];
    steps[0] = 2 * u32::from(rungs[0]);
    for ((step, &before), &rung) in steps[1..].iter_mut().zip(rungs).zip(&rungs[1..]) {
        *step = rung.minus(before).zigzag().into();
    }
    steps
}

/// The rung nearest to the best m for a geometric law with this mean.
#[inline(always)]
fn rung(mean: f32) -> u8 {
    // m is about (mean + 1/2) ln 2, and rung i about 2^((i + 1) / 2).
    let rung =
        (fixed_point(2.0 * log2(mean + 0.5) - 1.62) / FIXED_ONE as u32).clamp(1, RUNGS as u32 - 1);
    if mean < UNARY_LIMIT { 0 } else { rung as u8 }
}

/// The cheapest way to cut `len` values in two or more partitions, given the sum of each sixteen,
/// if one costs fewer than `bits`.
fn cheapest(sums: &[f32], len: usize, bits: f32) -> Option<Partitioning> {
    if sums.len() >= MIN_SUMS_TO_SAMPLE && !drifts_in_sample(sums) {
        // Only if the shortest of these partitions win may shorter ones be better still.
        let coarse = cheapest_from(COARSE_SHIFT, sums, len, bits);
        if coarse.as_ref().is_none_or(|best| best.shift > COARSE_SHIFT) {
            return coarse;
        }
    }
    cheapest_from(MIN_SHIFT, sums, len, bits)
}

/// Whether partitions gain anything on a sample of the sums.
fn drifts_in_sample(sums: &[f32]) -> bool {
    let windows = sample_windows(sums.len(), MIN_WINDOWS, SUMS_PER_WINDOW);
    let sample = Vec::from_iter(windows.map(|window| &sums[window])).concat();
    let len = sample.len() * WINDOW_LEN;
    let bits = len as f32 * golomb_bits(sample.iter().sum::<f32>() / len as f32);
    cheapest_from(MIN_SHIFT, &sample, len, bits).is_some()
}

/// As [`cheapest`], among the partitions of at least 2^`least_shift` values.
fn cheapest_from(
    least_shift: u32,
    sums: &[f32],
    len: usize,
    mut bits: f32,
) -> Option<Partitioning> {
    let (mut best, mut rungs, mut sums) = (None, Vec::new(), Cow::Borrowed(sums));
    let mut shift = MIN_SHIFT;
    while sums.len() > 1 {
        if shift >= least_shift {
            rungs.resize(sums.len(), 0);
            let cost = dispatch!(_ => cost(&sums, shift, len, &mut rungs));
            if cost < bits {
                bits = cost;
                best = Some(Partitioning { shift, rungs: rungs.clone(), bits });
            }
        }
        let (pairs, odd_one) = sums.as_chunks();
        sums =
            pairs.iter().map(|[left, right]| left + right).chain(odd_one.iter().copied()).collect();
        shift += 1;
    }
    best
}

/// Fills in the rungs, and returns the bits of the values and the rungs together.
#[inline(always)]
fn cost(sums: &[f32], shift: u32, len: usize, rungs: &mut [u8]) -> f32 {
    /// A step between rungs is zigzagged to about this times its length.
    const STEP_OVER_TRAVEL: f32 = 1.6;
    /// The ladder's m is a little off the best, which costs each number this many bits.
    const LADDER_BITS: f32 = 0.01;
    const STEPS_HEADER_BITS: f32 = 24.0;
    let (whole, size) = (sums.len() - 1, (1u32 << shift) as f32);

    let mut scaled_bits = 0u64;
    for (&sum, slot) in sums[..whole].iter().zip(&mut *rungs) {
        let mean = sum * (1.0 / size);
        *slot = rung(mean);
        scaled_bits += u64::from(fixed_point(golomb_bits(mean)));
    }
    let rest = (len - (whole << shift)) as f32;
    rungs[whole] = rung(sums[whole] / rest);
    let travel: u32 = rungs
        .iter()
        .zip(&rungs[1..])
        .map(|(&before, &rung)| u32::from(before.abs_diff(rung)))
        .sum();
    let mean_step =
        (STEP_OVER_TRAVEL * travel as f32 + 2.0 * f32::from(rungs[0])) / rungs.len() as f32;
    let values = scaled_bits as f32 / FIXED_ONE * size + golomb_bits(sums[whole] / rest) * rest;
    values
        + LADDER_BITS * len as f32
        + golomb_bits(mean_step) * rungs.len() as f32
        + STEPS_HEADER_BITS
}
