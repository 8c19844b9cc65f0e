//! Unsigned integers of each width, for kernels and transforms that wrap at that width.

use crate::isa::Token;
use fearless_simd::{SimdIntElement, prelude::*, u8x64, u16x32, u32x16, u64x8};

/// `u8`, `u16`, `u32` or `u64`: what one lane of a vector holds. All arithmetic wraps.
pub trait Lane: SimdIntElement + bytemuck::Pod + Send + Sync + From<u8> + Into<u64> {
    /// 64 bytes of these.
    type Vector<S: Token>: SimdInt<S, Element = Self>;
    /// All bits clear.
    const ZERO: Self;
    /// All bits set.
    const MAX: Self;
    /// The top bit alone. An exclusive or with it turns signed order into unsigned order, and back.
    const SIGN: Self;

    /// The low bits of `value`.
    fn truncate(value: u64) -> Self;
    /// The sum.
    fn plus(self, other: Self) -> Self;
    /// The difference.
    fn minus(self, other: Self) -> Self;
    /// The product.
    fn times(self, other: Self) -> Self;
    /// Maps 0, −1, 1, −2, … to 0, 1, 2, 3, …
    fn zigzag(self) -> Self;
    /// The inverse of [`zigzag`](Self::zigzag).
    fn unzigzag(self) -> Self;
    /// The bytes in reverse.
    fn swap_bytes(self) -> Self;
    /// In each lane, the sum of the lanes up to and including it.
    fn running_sums<S: Token>(simd: S, lanes: Self::Vector<S>) -> Self::Vector<S>;
    /// `values` with their width as a tag.
    fn slice(values: &[Self]) -> Slice<'_>;
    /// `values` with their width as a tag.
    fn slice_mut(values: &mut [Self]) -> SliceMut<'_>;

    /// The same number in another width, or its low bits.
    #[inline(always)]
    fn cast<Other: Lane>(self) -> Other {
        Other::truncate(self.into())
    }
}

/// Integers of any one width. With it, a generic caller reaches code that was compiled once.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "each is the Rust type of its name")]
pub enum Slice<'a> {
    U8(&'a [u8]),
    U16(&'a [u16]),
    U32(&'a [u32]),
    U64(&'a [u64]),
}

/// As [`Slice`].
#[derive(Debug)]
#[allow(missing_docs, reason = "each is the Rust type of its name")]
pub enum SliceMut<'a> {
    U8(&'a mut [u8]),
    U16(&'a mut [u16]),
    U32(&'a mut [u32]),
    U64(&'a mut [u64]),
}

/// Evaluates `$work` on what an enum with the variants `U8` to `U64` holds.
#[macro_export]
macro_rules! each_width {
    ($enum:ident, $value:expr, $inner:pat => $work:expr) => {
        match $value {
            $enum::U8($inner) => $work,
            $enum::U16($inner) => $work,
            $enum::U32($inner) => $work,
            $enum::U64($inner) => $work,
        }
    };
}

/// Evaluates `$work` with `$narrow` as the narrowest [`Lane`] that holds `$most`. It is
/// no wider than `$limit`, which spares the compiler the other cases.
#[macro_export]
macro_rules! narrowest {
    ($most:expr, $limit:ty, $narrow:ident => $work:expr) => {{
        let most: u64 = $most;
        if const { size_of::<$limit>() == 1 } || most >> 8 == 0 {
            type $narrow = u8;
            $work
        } else if const { size_of::<$limit>() == 2 } || most >> 16 == 0 {
            type $narrow = u16;
            $work
        } else if const { size_of::<$limit>() == 4 } || most >> 32 == 0 {
            type $narrow = u32;
            $work
        } else {
            type $narrow = u64;
            $work
        }
    }};
}

macro_rules! lanes {
    ($($lane:ty, $signed:ty, $tag:ident, $vector:ident, [$($slide:literal),*];)*) => {$(
        impl Lane for $lane {
            type Vector<S: Token> = $vector<S>;
            const ZERO: Self = 0;
            const MAX: Self = <$lane>::MAX;
            const SIGN: Self = 1 << (<$lane>::BITS - 1);

            #[inline(always)]
            fn truncate(value: u64) -> Self {
                value as Self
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
            fn times(self, other: Self) -> Self {
                self.wrapping_mul(other)
            }
            #[inline(always)]
            fn zigzag(self) -> Self {
                self << 1 ^ (self as $signed >> (<$lane>::BITS - 1)) as Self
            }
            #[inline(always)]
            fn unzigzag(self) -> Self {
                self >> 1 ^ (self & 1).wrapping_neg()
            }
            #[inline(always)]
            fn swap_bytes(self) -> Self {
                self.swap_bytes()
            }
            /// Adds each block of 16 bytes to itself, moved up by 1, 2, 4, … lanes, and then its total
            /// to the later blocks. Each addition doubles the number of lanes that a lane is the sum of.
            #[inline(always)]
            fn running_sums<S: Token>(simd: S, mut lanes: $vector<S>) -> $vector<S> {
                if S::IS_SCALAR {
                    // On a copy: indexing the vector would make every level load it lane by lane.
                    let mut sums = lanes.to_array();
                    for lane in 1..sums.len() {
                        sums[lane] = sums[lane].wrapping_add(sums[lane - 1]);
                    }
                    return $vector::from_slice(simd, &sums);
                }
                let zero = $vector::splat(simd, 0);
                $(lanes += zero.slide_within_blocks::<$slide>(lanes);)*
                const SIZE: u8 = size_of::<$lane>() as u8;
                const BLOCK: usize = 16 / SIZE as usize;
                #[allow(clippy::modulo_one, reason = "a lane may be one byte")]
                let last_lane = u8x64::from_fn(simd, |byte| 16 - SIZE + byte as u8 % SIZE);
                let mut earlier = zero.slide::<{ 3 * BLOCK }>(lanes.swizzle_dyn_within_blocks(last_lane));
                earlier += zero.slide::<{ 3 * BLOCK }>(earlier);
                earlier += zero.slide::<{ 2 * BLOCK }>(earlier);
                lanes + earlier
            }
            #[inline(always)]
            fn slice(values: &[Self]) -> Slice<'_> {
                Slice::$tag(values)
            }
            #[inline(always)]
            fn slice_mut(values: &mut [Self]) -> SliceMut<'_> {
                SliceMut::$tag(values)
            }
        }
    )*};
}

lanes! {
    u8, i8, U8, u8x64, [15, 14, 12, 8];
    u16, i16, U16, u16x32, [7, 6, 4];
    u32, i32, U32, u32x16, [3, 2];
    u64, i64, U64, u64x8, [1];
}

/// Maps 0, −1, 1, −2, … to 0, 1, 2, 3, …
#[inline(always)]
pub const fn zigzag(value: i64) -> u64 {
    ((value << 1) ^ (value >> 63)) as u64
}

/// The inverse of [`zigzag`].
#[inline(always)]
pub const fn unzigzag(value: u64) -> i64 {
    (value >> 1) as i64 ^ -((value & 1) as i64)
}

/// The low `width` bits set, for `width` below 64.
#[inline(always)]
pub const fn low_mask(width: u32) -> u64 {
    (1 << width) - 1
}

/// The bits that `value` needs; none for 0.
#[inline(always)]
pub const fn bit_length(value: u64) -> u32 {
    u64::BITS - value.leading_zeros()
}

/// The least and the greatest of `values`, each taken after an exclusive or with `flip`.
///
/// The inner loop has no exit, so the compiler keeps a least and a greatest value in every lane.
/// Only between stretches does it ask whether the whole range has been seen.
pub fn least_and_greatest<T: Lane>(values: &[T], flip: T) -> (T, T) {
    /// Long enough that joining the lanes after each stretch costs next to nothing.
    const STRETCH: usize = 1 << 14;
    crate::dispatch!(_ => {
        let (mut least, mut greatest) = (T::MAX, T::ZERO);
        for stretch in values.chunks(STRETCH) {
            for &value in stretch {
                (least, greatest) = (least.min(value ^ flip), greatest.max(value ^ flip));
            }
            // Bytes often take their whole range early on.
            if (least, greatest) == (T::ZERO, T::MAX) {
                break;
            }
        }
        (least, greatest)
    })
}
