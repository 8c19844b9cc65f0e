//! What a sample says about the size of a sequence, in bits a number.

use crate::estimate::{
    Entropy, FIXED_ONE, bit_entropy, byte_counts, fixed_point, geometric_bits, golomb_bits,
    mean_log, symbol_bits,
};
use crate::sample::{MAX_WINDOWS, WINDOW_LEN};
use lowent_kernels::fearless_simd::{prelude::*, u32x16};
use lowent_kernels::{GROUP, Lane, bit_length, differing, dispatch};

/// Fills in the sum of each sixteen values, none of which is above `most`, and returns the total.
#[inline(always)]
pub(super) fn window_sums<S: Simd, T: Lane>(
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
        let mut sums = vec![0.0; sample.len().div_ceil(WINDOW_LEN).min(MAX_WINDOWS)];
        let (union, nonzero, total, coded, ideal) = dispatch!(simd => {
            let (union, nonzero) = union_and_nonzero(sample);
            let total = window_sums(simd, sample, union, &mut sums);
            let (mut coded, mut ideal) = (0, 0);
            for &sum in &sums[..whole] {
                coded += fixed_point(golomb_bits(sum / window_len as f32));
                ideal += fixed_point(geometric_bits(sum / window_len as f32));
            }
            (union, nonzero, total, coded, ideal)
        });
        let (stretch_saving, stretch_share) =
            if nonzero < sample.len() { stretches(sample) } else { (0.0, 0.0) };
        let mean_of = |fixed: u32| fixed as f32 / FIXED_ONE / whole as f32;
        let total = u64::try_from(total).map_or_else(|_| total as f32, |total| total as f32);
        Self {
            union,
            nonzero_share: nonzero as f32 / len,
            mean: total / len,
            mean_log: mean_log(sample),
            golomb_bits: mean_of(coded),
            ideal_bits: mean_of(ideal),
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
    pub(super) fn of<T: Lane>(sample: &[T]) -> Self {
        let (mut counts, mut offset_bits, mut greatest) = ([[0u16; 2]; CLASSES], 0, 0);
        dispatch!(_ => for &number in sample {
            let (magnitude, sign) = (number.into() >> 1, number.into() as usize % 2);
            let width = bit_length(magnitude).saturating_sub(3);
            counts[4 * width as usize + (magnitude >> width) as usize][sign] += 1;
            greatest = greatest.max(magnitude);
            offset_bits += width;
        });
        let (mut entropy, mut count, mut unevenness, len) =
            (Entropy::default(), 0, 0.0, sample.len() as f32);
        for (class, &[even, odd]) in
            counts.iter().enumerate().take(EXACT_MAGNITUDES.max(4 * bit_length(greatest) as usize))
        {
            if even | odd == 0 {
                continue;
            }
            entropy.add(even.into());
            entropy.add(odd.into());
            count += usize::from(even > 0) + usize::from(odd > 0);
            if class >= EXACT_MAGNITUDES {
                // Less the difference that chance alone makes.
                let (both, excess) = (f32::from(even + odd), f32::from(even.abs_diff(odd)));
                unevenness += excess * excess / both - 1.0;
            }
        }
        let as_bytes = (EXACT_MAGNITUDES as u64..128).contains(&greatest).then(|| {
            let counts = byte_counts(sample.iter().map(|byte| byte.cast()));
            let counts = &counts[..2 * greatest as usize + 2];
            (symbol_bits(counts.iter().copied()), counts.iter().filter(|&&count| count > 0).count())
        });

        Self {
            class_bits: entropy.bits(),
            offset_bits: offset_bits as f32 / len,
            count,
            sign_saving: (unevenness / len).clamp(0.0, 1.0),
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
