//! Choosing the size of partitions, and an m for each, from the sums of their values alone.

use super::super::estimate::{FIXED_ONE, UNARY_LIMIT, fixed_point, golomb_bits, log2};
use super::super::lane::Lane;
use lowent_golomb::internal::RUNGS;

/// The smallest partition has 2⁴ values.
pub(super) const MIN_SHIFT: u32 = 4;

#[derive(Debug)]
pub(super) struct Partitioning {
    pub(super) shift: u32,
    pub(super) rungs: Vec<u8>,
    pub(super) bits: f32,
}

/// Each rung as a zigzag step from the one before, the first from 0.
pub(super) fn steps(rungs: &[u8]) -> Vec<u32> {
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
pub(super) fn cheapest(mut sums: Vec<f32>, len: usize, mut bits: f32) -> Option<Partitioning> {
    let (mut best, mut rungs) = (None, Vec::new());
    let mut shift = MIN_SHIFT;
    while sums.len() > 1 {
        rungs.resize(sums.len(), 0);
        let cost = lowent_bits::dispatch!(_ => cost(&sums, shift, len, &mut rungs));
        if cost < bits {
            bits = cost;
            best = Some(Partitioning { shift, rungs: rungs.clone(), bits });
        }
        sums.resize(sums.len().next_multiple_of(2), 0.0);
        sums = sums.as_chunks().0.iter().map(|[left, right]| left + right).collect();
        shift += 1;
    }
    best
}

/// Fills in the rungs, and returns the bits of the values and the rungs together.
#[inline(always)]
fn cost(sums: &[f32], shift: u32, len: usize, rungs: &mut [u8]) -> f32 {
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
    let mean_step = (1.6 * travel as f32 + 2.0 * f32::from(rungs[0])) / rungs.len() as f32;
    let values = scaled_bits as f32 / FIXED_ONE * size + golomb_bits(sums[whole] / rest) * rest;
    // The ladder's m is a little off the best, and the rungs have a header of their own.
    values + 0.01 * len as f32 + golomb_bits(mean_step) * rungs.len() as f32 + 24.0
}
