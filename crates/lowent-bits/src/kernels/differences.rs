//! Sums over vectors of mapped differences, for the predictive Rice coders.

use crate::isa::is_scalar;
use fearless_simd::{prelude::*, u32x16};

/// The signed numbers that 0, 1, 2, 3, … stand for: 0, −1, 1, −2, …
#[inline(always)]
pub fn unzigzag_lanes<S: Simd>(simd: S, values: u32x16<S>) -> u32x16<S> {
    values >> 1 ^ (u32x16::splat(simd, 0) - (values & 1))
}

/// In each lane, the wrapping sum of the lanes up to and including it.
#[inline(always)]
pub fn running_sums<S: Simd>(simd: S, mut lanes: u32x16<S>) -> u32x16<S> {
    if is_scalar(simd) {
        for lane in 1..16 {
            lanes[lane] = lanes[lane].wrapping_add(lanes[lane - 1]);
        }
        return lanes;
    }
    let zero = u32x16::splat(simd, 0);
    lanes += zero.slide::<15>(lanes);
    lanes += zero.slide::<14>(lanes);
    lanes += zero.slide::<12>(lanes);
    lanes + zero.slide::<8>(lanes)
}

/// The exact sum of up to four vectors whose lanes have at most `bits` bits.
#[inline(always)]
pub fn exact_sum<S: Simd, const N: usize>(simd: S, vectors: &[u32x16<S>; N], bits: u32) -> u64 {
    let (mut wrapped, mut high) = (u32x16::splat(simd, 0), u32x16::splat(simd, 0));
    for &vector in vectors {
        wrapped += vector;
    }
    let wrapped = wrapped.reduce_sum();
    if bits <= 26 {
        return wrapped.into();
    }
    for &vector in vectors {
        high += vector >> 16;
    }
    // The low halves add up to less than 2³², so the wrapped sum gives them away.
    let high = u64::from(high.reduce_sum()) << 16;
    high + u64::from(wrapped.wrapping_sub(high as u32))
}

/// The bit length of `total / count`, with no division and no branch. Both are below 2⁶², and
/// `count` is not 0.
#[inline(always)]
pub fn mean_bit_length(total: u64, count: u64) -> u32 {
    let nearly = count.leading_zeros() - (total | count).leading_zeros();
    nearly + u32::from(total >= count << nearly)
}
