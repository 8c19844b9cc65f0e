//! What a sample of a sequence says about its size, in bits a number, under each kind of code.

use crate::estimate::{
    FIXED_ONE, bit_entropy, byte_counts, fixed_point, geometric_bits, golomb_bits, markov_bits,
    sparse_bits, symbol_bits,
};
use crate::thresholds::{MAX_WINDOWS, TREE_OVER_ENTROPY, WINDOW_LEN};
use lowent_kernels::fearless_simd::{prelude::*, u32x16};
use lowent_kernels::{Lane, bit_length, dispatch};

/// Fills in the sum of each sixteen values, none of which is above `most`, and returns the total.
#[inline(always)]
pub(crate) fn window_sums<S: Simd, T: Lane>(
    simd: S,
    values: &[T],
    most: u64,
    sums: &mut [f32],
) -> u128 {
    let (windows, rest) = values.as_chunks::<WINDOW_LEN>();
    let mut total = 0;
    if T::BITS <= 16 || most < 1 << 27 {
        let mut narrow_total = 0u64;
        for (slot, window) in sums.iter_mut().zip(windows) {
            let sum = u32x16::from_fn(
                simd,
                #[inline(always)]
                |lane| window[lane].cast(),
            )
            .reduce_sum();
            narrow_total += u64::from(sum);
            *slot = sum as i32 as f32;
        }
        total = narrow_total.into();
    } else {
        for (slot, window) in sums.iter_mut().zip(windows) {
            total += wide_sum(window, slot);
        }
    }
    if let Some(slot) = sums.get_mut(windows.len()) {
        total += wide_sum(rest, slot);
    }
    total
}

#[inline(never)]
fn wide_sum<T: Lane>(window: &[T], slot: &mut f32) -> u128 {
    let sum: u128 = window.iter().map(|&value| u128::from(value.into())).sum();
    *slot = if sum >> 63 == 0 { sum as i64 as f32 } else { (sum >> 8) as i64 as f32 * 256.0 };
    sum
}

/// The union of the bits of `values`, and how many of them are not zero.
#[inline(always)]
pub(crate) fn union_and_nonzero<T: Lane>(values: &[T]) -> (u64, usize) {
    let (mut any, mut nonzero) = (T::ZERO, 0);
    // Counting in the values' own lanes is fastest, and a stretch this short cannot overflow a byte.
    for stretch in values.chunks(if T::BITS == 8 { 192 } else { 1 << 15 }) {
        let mut count = T::ZERO;
        for &value in stretch {
            any |= value;
            count = count.plus((value != T::ZERO).into());
        }
        nonzero += count.into() as usize;
    }
    (any.into(), nonzero)
}

/// Under Golomb codes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GolombForecast {
    /// With one m for all, or one for each window, whichever is less.
    pub(crate) bits: f32,
    /// With the best of those and a sparse sequence, and no floor of one bit a number. It also
    /// ranks the transforms for an adaptive code.
    pub(crate) ideal_bits: f32,
}

impl GolombForecast {
    pub(crate) fn of<T: Lane>(sample: &[T]) -> Self {
        /// What naming a window's m takes, in bits a number, when the m change slowly.
        const NAMING_BITS: f32 = 1.0 / WINDOW_LEN as f32;
        let len = sample.len() as f32;
        let (whole, window_len) =
            ((sample.len() / WINDOW_LEN).max(1), sample.len().min(WINDOW_LEN));
        let (nonzero, total, coded, ideal) = dispatch!(simd => {
            let ((any, nonzero), mut sums) = (union_and_nonzero(sample), [0.0; MAX_WINDOWS]);
            let total = window_sums(simd, sample, any, &mut sums[..sample.len().div_ceil(WINDOW_LEN)]);
            let (mut coded, mut ideal) = (0, 0);
            for &sum in &sums[..whole] {
                coded += fixed_point(golomb_bits(sum / window_len as f32));
                ideal += fixed_point(geometric_bits(sum / window_len as f32));
            }
            (nonzero as f32, total as f32, coded, ideal)
        });
        let mean = |fixed: u32| fixed as f32 / FIXED_ONE / whole as f32 + NAMING_BITS;
        let mut ideal_bits = mean(ideal).min(geometric_bits(total / len));
        if nonzero > 0.0 && 2.0 * nonzero <= len {
            ideal_bits = ideal_bits.min(sparse_bits(nonzero, total, len) / len);
        }
        Self { bits: mean(coded).min(golomb_bits(total / len)), ideal_bits }
    }
}

/// Under a tree.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TreeForecast {
    /// With the model, and less `stretch_saving`.
    pub(crate) bits: f32,
    /// The classes of magnitude that the sample has, which are about the leaves.
    pub(crate) classes: usize,
    /// What zeros save by coming in stretches, which the forks' bitmaps then show.
    pub(crate) stretch_saving: f32,
    /// What it would add if odd and even numbers had to share leaves, as zigzag makes them.
    pub(crate) folding_loss: f32,
}

/// Magnitudes below this have a class each. Above, each power of two has four classes.
const EXACT_MAGNITUDES: usize = 8;
const CLASSES: usize = 4 * 62;

impl TreeForecast {
    /// For a sample of `len` numbers. Odd and even ones are counted apart, as the two signs of a
    /// zigzag number.
    pub(crate) fn of<T: Lane>(sample: &[T], len: usize) -> Self {
        /// About the bits of a class in the stored model, and of a byte that is ranked.
        const CLASS_BITS: f32 = 16.0;
        const RANKED_BYTE_BITS: f32 = 8.0;
        let (mut counts, mut used, mut offset_bits) = ([[0u16; 2]; CLASSES], 0, 0);
        for &number in sample {
            let (magnitude, sign) = (number.into() >> 1, number.into() as usize % 2);
            let width = bit_length(magnitude).saturating_sub(3);
            let class = 4 * width as usize + (magnitude >> width) as usize;
            counts[class][sign] += 1;
            used = used.max(class + 1);
            offset_bits += width;
        }
        let (counts, sampled) = (&counts[..used], sample.len() as f32);
        let met = counts.as_flattened().iter().filter(|&&count| count > 0).count();
        let class_bits = symbol_bits(counts.as_flattened().iter().map(|&count| count.into()));
        let mut bits =
            class_bits + offset_bits as f32 / sampled + CLASS_BITS * met as f32 / len as f32;
        if T::BITS == 8 && used > EXACT_MAGNITUDES {
            let counts = byte_counts(sample.iter().map(|byte| byte.cast()));
            let met = counts.iter().filter(|&&count| count > 0).count();
            bits = bits
                .min(symbol_bits(counts.into_iter()) + RANKED_BYTE_BITS * met as f32 / len as f32);
        }
        let shared = counts.iter().skip(EXACT_MAGNITUDES).map(|&[even, odd]| {
            // Less the difference that chance alone makes.
            let (count, excess) = (f32::from(even + odd), f32::from(even.abs_diff(odd)));
            (excess * excess - count) / count.max(1.0)
        });
        let (stretch_saving, folding_loss) =
            (stretch_saving(sample), shared.sum::<f32>() / sampled);
        Self {
            bits: TREE_OVER_ENTROPY * bits - stretch_saving,
            classes: met,
            stretch_saving,
            folding_loss,
        }
    }
}

fn stretch_saving<T: Lane>(sample: &[T]) -> f32 {
    let (mut pairs, mut zeros, mut changes) = (0u32, 0u32, 0u32);
    dispatch!(_ => for window in sample.as_chunks::<WINDOW_LEN>().0 {
        let mask = (0..WINDOW_LEN).fold(0u32, |mask, at| mask | u32::from(window[at] == T::ZERO) << at);
        pairs += WINDOW_LEN as u32 - 1;
        zeros += (mask >> 1).count_ones();
        changes += ((mask ^ mask >> 1) % (1 << (WINDOW_LEN - 1))).count_ones();
    });
    if zeros == 0 || zeros == pairs {
        return 0.0;
    }
    let runs = (f64::from(changes) / 2.0).min(zeros.min(pairs - zeros).into());
    let in_stretches = markov_bits(zeros.into(), runs, pairs.into()) as f32 / pairs as f32;
    (bit_entropy(zeros as f32 / pairs as f32) - in_stretches).max(0.0)
}
