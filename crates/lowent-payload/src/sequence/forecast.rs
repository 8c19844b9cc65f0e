//! What a sample says about the size of a sequence, in bits a number.

use crate::estimate::{
    FIXED_ONE, bit_entropy, byte_counts, fixed_point, geometric_bits, golomb_bits, mean_log,
    symbol_bits,
};
use crate::sample::WINDOW_LEN;
use lowent_kernels::fearless_simd::{prelude::*, u32x16};
use lowent_kernels::{GROUP, Lane, Token, bit_length, differing, dispatch};

/// Fills in the sum of each sixteen values, none of which is above `most`, and returns the total.
#[inline(always)]
pub(super) fn window_sums<S: Token, T: Lane>(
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
pub(super) fn union_and_nonzero<T: Lane>(values: &[T]) -> (u64, usize) {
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

/// What the sums of a sample's windows show, which is all that Golomb codes go by.
#[derive(Clone, Copy, Debug)]
pub(super) struct Windows {
    pub(super) union: u64,
    pub(super) nonzero_share: f32,
    pub(super) mean: f32,
    pub(super) mean_log: f32,
    /// With a Golomb code for each window, and with an ideal geometric code for each.
    pub(super) golomb_bits: f32,
    pub(super) ideal_bits: f32,
    /// What zeros save by coming in stretches, and the share of the numbers that start one.
    pub(super) stretch_saving: f32,
    pub(super) stretch_share: f32,
}

impl Windows {
    pub(super) fn of<T: Lane>(sample: &[T]) -> Self {
        let len = sample.len() as f32;
        let (whole, window_len) =
            ((sample.len() / WINDOW_LEN).max(1), sample.len().min(WINDOW_LEN));
        let mut sums = vec![0.0; (whole + 1).next_multiple_of(FLOATS_AT_ONCE)];
        let (union, nonzero, total) = dispatch!(simd => {
            let (union, nonzero) = union_and_nonzero(sample);
            (union, nonzero, window_sums(simd, sample, union, &mut sums))
        });
        let [golomb_bits, ideal_bits] = mean_bits(&sums, whole, window_len);
        let (stretch_saving, stretch_share) =
            if nonzero < sample.len() { stretches(sample) } else { (0.0, 0.0) };
        let total = u64::try_from(total).map_or_else(|_| total as f32, |total| total as f32);
        Self {
            union,
            nonzero_share: nonzero as f32 / len,
            mean: total / len,
            mean_log: mean_log(sample),
            golomb_bits,
            ideal_bits,
            stretch_saving,
            stretch_share,
        }
    }

    /// Whether a few large numbers raise the mean. For a geometric law, the logarithm of the mean is at
    /// most 0.9 above the mean of the logarithms.
    pub(super) fn has_heavy_tail(&self) -> bool {
        const MAX_GEOMETRIC_SKEW_BITS: f32 = 1.1;
        crate::estimate::log2(self.mean + 1.0) - self.mean_log > MAX_GEOMETRIC_SKEW_BITS
    }
}

/// A vector of floats is worked out whole, since single ones would take longer.
const FLOATS_AT_ONCE: usize = 8;

/// The bits of a number in the first `count` windows with these `sums`: in Golomb codes, and in ideal ones.
fn mean_bits(sums: &[f32], count: usize, window_len: usize) -> [f32; 2] {
    let (mut coded, mut ideal) = (0, 0);
    dispatch!(_ => for (number, &sum) in (0..).zip(&sums[..count.next_multiple_of(FLOATS_AT_ONCE)]) {
        let (mean, kept) = (sum / window_len as f32, u32::from(number < count as u32).wrapping_neg());
        coded += fixed_point(golomb_bits(mean)) & kept;
        ideal += fixed_point(geometric_bits(mean)) & kept;
    });
    [coded, ideal].map(|fixed| fixed as f32 / FIXED_ONE / count as f32)
}

/// What a histogram of a sample's magnitudes shows, which is what a tree goes by.
#[derive(Clone, Copy, Debug)]
pub(super) struct Classes {
    /// The entropy of a number's class, and the bits of its place in that.
    pub(super) class_bits: f32,
    pub(super) offset_bits: f32,
    /// The classes that the sample has.
    pub(super) count: usize,
    /// What a tree saves where odd and even numbers, the two signs of a zigzag number, lie apart.
    pub(super) sign_saving: f32,
    /// The entropy of the numbers as symbols and how many were met, if they are bytes.
    pub(super) as_bytes: Option<(f32, usize)>,
}

/// Magnitudes below this have a class each. Above, each power of two has four classes.
const EXACT_MAGNITUDES: usize = 8;
const CLASSES: usize = 4 * 62;

impl Classes {
    /// `union` has the bits of all the numbers.
    pub(super) fn of<T: Lane>(sample: &[T], union: u64) -> Self {
        let (mut counts, mut offset_bits) = ([[0u16; 2]; CLASSES], 0);
        let mut add = |number: u64, times: u32| {
            let width = (number | 1 << 3).ilog2() - 3;
            let class = 4 * width as usize + (number >> 1 >> width) as usize;
            counts[class][number as usize % 2] += times as u16;
            offset_bits += times * width;
        };
        let mut as_bytes = None;
        if union <= u8::MAX.into() {
            let bytes = &byte_counts(sample.iter().map(|byte| byte.cast()))[..=union as usize];
            (0..).zip(bytes).for_each(|(byte, &times)| add(byte, times));
            let met = bytes.iter().filter(|&&count| count > 0).count();
            as_bytes = (union >> 1 >= EXACT_MAGNITUDES as u64)
                .then(|| (symbol_bits(bytes.iter().copied()), met));
        } else {
            dispatch!(_ => sample.iter().for_each(|&number| add(number.into(), 1)));
        }
        let counts = &counts[..EXACT_MAGNITUDES.max(4 * bit_length(union >> 2) as usize)];
        let each = counts.as_flattened().iter().map(|&count| u32::from(count));
        // Less the difference that chance alone makes.
        let unevenness = counts[EXACT_MAGNITUDES..].iter().map(|&[even, odd]| {
            let (both, excess) = (f32::from(even + odd), f32::from(even.abs_diff(odd)));
            (excess * excess - both) / both.max(1.0)
        });
        let len = sample.len() as f32;
        Self {
            class_bits: symbol_bits(each.clone()),
            offset_bits: offset_bits as f32 / len,
            count: each.filter(|&count| count > 0).count(),
            sign_saving: (unevenness.sum::<f32>() / len).clamp(0.0, 1.0),
            as_bytes,
        }
    }
}

fn stretches<T: Lane>(sample: &[T]) -> (f32, f32) {
    let (mut pairs, mut zeros, mut changes) = (0u32, 0u32, 0u32);
    /// The places of a group that are not the first of their window.
    const LATER: u64 = 0xfffe_fffe_fffe_fffe;
    dispatch!(simd => for group in sample.as_chunks::<GROUP>().0 {
        let mask = !differing(simd, group, &[T::ZERO; GROUP]);
        pairs += LATER.count_ones();
        zeros += (mask & LATER).count_ones();
        changes += ((mask ^ mask << 1) & LATER).count_ones();
    });
    if zeros == 0 || zeros == pairs {
        return (0.0, 0.0);
    }
    let (share, runs) = (zeros as f32 / pairs as f32, changes as f32 / 2.0 / pairs as f32);
    let within = |share: f32| share * bit_entropy((runs / share).min(1.0));
    ((bit_entropy(share) - within(share) - within(1.0 - share)).max(0.0), runs)
}
