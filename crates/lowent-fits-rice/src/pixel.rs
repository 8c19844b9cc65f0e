//! The three pixel widths.

use bytemuck::Pod;

/// The element of a tile: `u8` or `i8` for `BYTEPIX` = 1, `u16` or `i16` for 2, `u32` or `i32`
/// for 4. Pixels are coded as bit patterns, so the sign makes no difference. Sealed.
pub trait Pixel: sealed::Integer {}

mod sealed {
    pub trait Integer: bytemuck::Pod {}
}

macro_rules! pixels {
    ($($integer:ty),*) => {$(
        impl Pixel for $integer {}
        impl sealed::Integer for $integer {}
    )*};
}
pixels!(u8, u16, u32, i8, i16, i32);

/// The largest block, which is two vectors.
pub(crate) const MAX_BLOCK: usize = 32;

/// A pixel's bit pattern, with the constants of its width.
pub(crate) trait Pattern: Pod + Into<u32> {
    const BITS: u32 = 8 * size_of::<Self>() as u32;
    /// The width of the code that starts a block: cfitsio's `fsbits`.
    const CODE_BITS: u32 = Self::BITS.ilog2();
    /// The least split that is written as an escape: cfitsio's `fsmax`.
    const ESCAPE_SPLIT: u32;

    /// The low bits of `lane`.
    fn wrap(lane: u32) -> Self;
    /// The pattern in the first bytes of `bytes`, the highest first.
    fn from_big_endian(bytes: &[u8]) -> Self;
}

macro_rules! pattern {
    ($unsigned:ty, $escape_split:expr) => {
        impl Pattern for $unsigned {
            const ESCAPE_SPLIT: u32 = $escape_split;

            #[inline(always)]
            fn wrap(lane: u32) -> Self {
                lane as Self
            }

            #[inline(always)]
            fn from_big_endian(bytes: &[u8]) -> Self {
                Self::from_be_bytes(bytes.as_chunks().0[0])
            }
        }
    };
}
pattern!(u8, 6);
pattern!(u16, 14);
pattern!(u32, 25);
