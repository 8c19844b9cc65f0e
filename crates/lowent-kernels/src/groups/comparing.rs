//! Makes the mask of a group.

use super::{GROUP, Mask, lanes, load};
use crate::isa::Token;
use crate::lane::Lane;
use fearless_simd::{i16x32, prelude::*};

#[inline(always)]
fn mask_of<S: Token, T: Lane>(simd: S, test: impl Fn(usize) -> Mask<S, T>) -> u64 {
    let mut mask = 0;
    for vector in 0..size_of::<T>() {
        mask |= bits_of::<S, T>(simd, test(vector * lanes::<T>())) << (vector * lanes::<T>());
    }
    mask
}

/// A bit for each lane. For 16-bit lanes on AVX2, `to_bitmask` uses `pext`, which is slow on AMD
/// before Zen 3. So those are narrowed to bytes first.
#[inline(always)]
fn bits_of<S: Token, T: Lane>(simd: S, mask: Mask<S, T>) -> u64 {
    if const { size_of::<T>() != 2 } || S::HAS_BYTE_PERMUTES {
        return mask.to_bitmask();
    }
    let lanes = mask.select(T::Vector::splat(simd, T::MAX), T::Vector::splat(simd, T::ZERO));
    let (low, high) = i16x32::from_slice(simd, bytemuck::cast_slice(lanes.as_slice())).split();
    low.saturating_narrow(high).simd_lt(0).to_bitmask()
}

/// A byte for each test, which the compiler can vectorise, and then a multiplication gathers each eight.
#[inline(always)]
fn plain_mask(tests: impl Iterator<Item = bool>) -> u64 {
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut bytes = [0; GROUP];
    bytes.iter_mut().zip(tests).for_each(|(byte, passed)| *byte = passed.into());
    let eights = bytes
        .as_chunks()
        .0
        .iter()
        .map(|&eight| u64::from_le_bytes(eight).wrapping_mul(GATHER) >> 56);
    eights.rfold(0, |mask, bits| mask << 8 | bits)
}

/// Which values are at least `bound`.
#[inline(always)]
pub fn at_least<S: Token, T: Lane>(simd: S, group: &[T; GROUP], bound: T) -> u64 {
    if S::IS_SCALAR {
        return plain_mask(group.iter().map(|&value| value >= bound));
    }
    mask_of::<S, T>(
        simd,
        #[inline(always)]
        |at| load(simd, group, at).simd_ge(T::Vector::splat(simd, bound)),
    )
}

/// Which values differ from the one in the same place of `other`.
#[inline(always)]
pub fn differing<S: Token, T: Lane>(simd: S, group: &[T; GROUP], other: &[T; GROUP]) -> u64 {
    if S::IS_SCALAR {
        return plain_mask(group.iter().zip(other).map(|(value, other)| value != other));
    }
    !mask_of::<S, T>(
        simd,
        #[inline(always)]
        |at| load(simd, group, at).simd_eq(load(simd, other, at)),
    )
}
