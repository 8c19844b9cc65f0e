//! Undoing the preprocessor.
//!
//! Let a value δ follow the sample p, and let h = ⌈δ / 2⌉. If p is at least h from both ends of the
//! range, the next sample is p + h for an even δ and p − h for an odd one, so a stretch of such
//! samples is a running sum. Otherwise the next sample lies δ from the end that p is near.

use core::hint::select_unpredictable;
use lowent_kernels::fearless_simd::{prelude::*, u32x16};
use lowent_kernels::{Lane, Token, unzigzag_lanes};

/// Replaces values by samples, both in `0..=max`, and returns the last sample.
#[inline(always)]
pub(super) fn unmap<S: Token>(
    simd: S,
    vectors: &mut [[u32; 16]],
    mut predicted: u32,
    max: u32,
) -> u32 {
    for lanes in vectors {
        let values = u32x16::load_array_ref(simd, lanes);
        let (steps, halves) = (unzigzag_lanes(simd, values), values - (values >> 1));
        if !S::IS_SCALAR {
            let sums = u32::running_sums(simd, steps);
            let samples = sums + predicted;
            let before = samples - steps;
            // Lanes are right up to the first that fails this test, so none fails unnoticed.
            if halves.simd_le(before.min(before ^ max)).all_true() {
                samples.store_array(lanes);
                predicted = predicted.wrapping_add(sums[15]);
                continue;
            }
        }
        // A sample rises by at most its value. Data such as rainfall never leaves the low end.
        predicted = if values.simd_le((max - predicted) / 16).all_true() {
            unmap_in_turn::<false>(lanes, &steps, &halves, predicted, max)
        } else {
            unmap_in_turn::<true>(lanes, &steps, &halves, predicted, max)
        };
    }
    predicted
}

/// Each sample waits for the last through one comparison, and one selection for each end that it
/// may be near. Not inlined, so that its operands come from memory and not out of vector lanes.
#[inline(never)]
fn unmap_in_turn<const NEAR_TOP: bool>(
    lanes: &mut [u32; 16],
    steps: &[u32; 16],
    halves: &[u32; 16],
    mut predicted: u32,
    max: u32,
) -> u32 {
    for ((lane, &step), &half) in lanes.iter_mut().zip(steps).zip(halves) {
        let mut sample =
            select_unpredictable(predicted < half, *lane, predicted.wrapping_add(step));
        if NEAR_TOP {
            sample = select_unpredictable(predicted > half ^ max, *lane ^ max, sample);
        }
        (*lane, predicted) = (sample, sample);
    }
    predicted
}
