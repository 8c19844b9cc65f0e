//! Sums over vectors of mapped differences, for the coders that predict.

use crate::isa::Token;
use crate::lane::{Lane, SliceMut};
use crate::{dispatch, each_width};
use fearless_simd::{prelude::*, u32x16};

/// The signed numbers that 0, 1, 2, 3, … stand for: 0, −1, 1, −2, …
#[inline(always)]
pub fn unzigzag_lanes<S: Token>(simd: S, values: u32x16<S>) -> u32x16<S> {
    values >> 1 ^ (u32x16::splat(simd, 0) - (values & 1))
}

/// Replaces each value by `total` plus all up to and including it, and returns the last.
pub fn add_up<T: Lane>(values: &mut [T], total: T) -> T {
    T::truncate(add_up_slice(T::slice_mut(values), total.into()))
}

/// Not generic, so that it is compiled once, with this crate.
fn add_up_slice(values: SliceMut, total: u64) -> u64 {
    each_width!(SliceMut, values, values => dispatch!(simd => add_up_lanes(simd, values, total.cast()).cast()))
}

#[inline(always)]
fn add_up_lanes<S: Token, T: Lane>(simd: S, mut values: &mut [T], mut total: T) -> T {
    if !S::IS_SCALAR {
        let (lanes, mut totals) = (T::Vector::<S>::LEN, T::Vector::splat(simd, total));
        while let Some(vector) = values.split_off_mut(..lanes) {
            let sums = T::running_sums(simd, T::Vector::from_slice(simd, vector));
            (sums + totals).store_slice(vector);
            totals += T::Vector::splat(simd, sums[lanes - 1]);
        }
        total = totals[0];
    }
    for value in values {
        total = total.plus(*value);
        *value = total;
    }
    total
}

/// The exact sum of up to four vectors whose lanes have at most `bits` bits.
#[inline(always)]
pub fn exact_sum<S: Token, const N: usize>(simd: S, vectors: &[u32x16<S>; N], bits: u32) -> u64 {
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
