//! Unsigned integers of each width, for transforms that wrap at that width.

use super::sequence::Value;
use lowent_bits::internal::fearless_simd::{prelude::*, u8x16, u16x32, u32x16, u64x8};
use lowent_bits::internal::is_scalar;
use lowent_bits::{Error, Result};

pub(super) trait Lane: bytemuck::Pod + Ord + Default + Into<u64> {
    /// The narrowest type of a sequence that holds this one.
    type Wide: Value;
    const MAX: Self;
    const VIEW: &'static str;

    /// The low bits of `value`.
    fn truncate(value: u64) -> Self;
    fn widen(self) -> Self::Wide;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    /// Maps 0, −1, 1, −2, … to 0, 1, 2, 3, …
    fn zigzag(self) -> Self;
    fn unzigzag(self) -> Self;
    /// Turns the order of signed values into that of unsigned ones, and back.
    fn flip_sign(self) -> Self;
    fn swap_bytes(self) -> Self;
    /// Replaces each value by `start` plus all up to it, and returns the last.
    fn prefix_sums<S: Simd>(simd: S, values: &mut [Self], start: Self) -> Self;

    /// `value`, which came from a payload.
    fn checked(value: u64) -> Result<Self> {
        if value > Self::MAX.into() {
            return Err(Error::corrupt("a value is wider than its integer type"));
        }
        Ok(Self::truncate(value))
    }
}

macro_rules! lanes {
    ($($lane:ty, $signed:ty, $wide:ty, $vector:ident, [$($slide:literal),*], $view:literal;)*) => {$(
        impl Lane for $lane {
            type Wide = $wide;
            const MAX: Self = <$lane>::MAX;
            const VIEW: &'static str = $view;
            #[inline(always)]
            fn truncate(value: u64) -> Self {
                value as Self
            }
            #[inline(always)]
            fn widen(self) -> $wide {
                self.into()
            }
            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }
            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }
            #[inline(always)]
            fn zigzag(self) -> Self {
                self << 1 ^ (self as $signed >> (Self::BITS - 1)) as Self
            }
            #[inline(always)]
            fn unzigzag(self) -> Self {
                self >> 1 ^ (self & 1).wrapping_neg()
            }
            #[inline(always)]
            fn flip_sign(self) -> Self {
                self ^ 1 << (Self::BITS - 1)
            }
            #[inline(always)]
            fn swap_bytes(self) -> Self {
                self.swap_bytes()
            }
            #[inline(always)]
            fn prefix_sums<S: Simd>(simd: S, mut values: &mut [Self], mut total: Self) -> Self {
                if !is_scalar(simd) {
                    let vectors;
                    (vectors, values) = values.as_chunks_mut();
                    let zero = $vector::splat(simd, 0);
                    let mut totals = $vector::splat(simd, total);
                    for vector in vectors {
                        let mut sums = $vector::load_array_ref(simd, vector);
                        $(sums += zero.slide::<$slide>(sums);)*
                        (sums + totals).store_array(vector);
                        totals += $vector::splat(simd, sums[vector.len() - 1]);
                    }
                    total = totals[0];
                }
                for value in values {
                    total = total.wrapping_add(*value);
                    *value = total;
                }
                total
            }
        }
    )*};
}

lanes! {
    u8, i8, u32, u8x16, [15, 14, 12, 8], "bytes";
    u16, i16, u32, u16x32, [31, 30, 28, 24, 16], "16-bit";
    u32, i32, u32, u32x16, [15, 14, 12, 8], "32-bit";
    u64, i64, u64, u64x8, [7, 6, 4], "64-bit";
}

/// Whether integers in memory have another byte order than a file that is `big_endian` or not.
const fn needs_swap(big_endian: bool) -> bool {
    big_endian != cfg!(target_endian = "big")
}

/// The integers that `bytes` hold, without a copy where their order and alignment allow.
pub(super) fn from_bytes<T: Lane>(bytes: &[u8], big_endian: bool) -> std::borrow::Cow<'_, [T]> {
    match bytemuck::try_cast_slice(bytes) {
        Ok(values) if !needs_swap(big_endian) => values.into(),
        _ => {
            let mut values = vec![T::default(); bytes.len() / size_of::<T>()];
            bytemuck::cast_slice_mut(&mut values).copy_from_slice(bytes);
            reorder(&mut values, big_endian);
            values.into()
        }
    }
}

/// Turns integers between this machine's byte order and a file's.
pub(super) fn reorder<T: Lane>(values: &mut [T], big_endian: bool) {
    if needs_swap(big_endian) {
        lowent_bits::dispatch!(_ => values.iter_mut().for_each(|value| *value = value.swap_bytes()));
    }
}
