//! The three pixel widths.

use bytemuck::Pod;
use lowent_kernels::fearless_simd::{prelude::*, u32x16};
use lowent_kernels::{Token, mean_bit_length};

/// The element of a tile: `u8` or `i8` for `BYTEPIX` = 1, `u16` or `i16` for 2, `u32` or `i32`
/// for 4. Pixels are coded as bit patterns, so the sign makes no difference. Sealed.
///
/// ```
/// use lowent_fits_rice::FitsRice;
///
/// let (coder, mut stream) = (FitsRice::default(), Vec::new());
/// coder.encode(&[-1i16, 0, 1], &mut stream)?;
/// let mut unsigned = [0u16; 3];
/// coder.decode(&stream, &mut unsigned)?;
/// assert_eq!(unsigned, [65_535, 0, 1]);
/// # Ok::<(), lowent_fits_rice::Error>(())
/// ```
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

/// The largest block of the vector kernels, and the one that cfitsio writes.
pub(crate) const VECTOR_BLOCK: usize = 32;

/// A pixel's bit pattern, with the constants of its width.
pub(crate) trait Pattern: Pod + Into<u32> {
    const BITS: u32 = 8 * size_of::<Self>() as u32;
    /// The width of the code that starts a block: cfitsio's `fsbits`.
    const CODE_BITS: u32 = Self::BITS.ilog2();
    /// The least split that is written as an escape: cfitsio's `fsmax`.
    const ESCAPE_SPLIT: u32;

    /// The low bits of `lane`.
    fn wrap(lane: u32) -> Self;
    /// The low bits of each lane.
    fn wrap_lanes<S: Token>(lanes: [u32x16<S>; 2], out: &mut [Self; VECTOR_BLOCK]);
    /// The pattern in the first bytes of `bytes`, the highest first.
    fn from_big_endian(bytes: &[u8]) -> Self;
}

macro_rules! pattern {
    ($unsigned:ty, $escape_split:expr, |$low:ident, $high:ident, $out:ident| $store:expr) => {
        impl Pattern for $unsigned {
            const ESCAPE_SPLIT: u32 = $escape_split;

            #[inline(always)]
            fn wrap(lane: u32) -> Self {
                lane as Self
            }

            #[inline(always)]
            fn wrap_lanes<S: Token>(
                [$low, $high]: [u32x16<S>; 2],
                $out: &mut [Self; VECTOR_BLOCK],
            ) {
                $store
            }

            #[inline(always)]
            fn from_big_endian(bytes: &[u8]) -> Self {
                Self::from_be_bytes(bytes.as_chunks().0[0])
            }
        }
    };
}
pattern!(u8, 6, |low, high, out| {
    let (low, high) = low.narrow(high).split();
    low.narrow(high).store_array(out);
});
pattern!(u16, 14, |low, high, out| low.narrow(high).store_array(out));
pattern!(u32, 25, |low, high, out| {
    low.store_slice(&mut out[..16]);
    high.store_slice(&mut out[16..]);
});

/// cfitsio's `fs` for `count` values that add up to `total`: the bit length of half of their
/// slightly lowered mean, and at most the escape.
#[inline(always)]
pub(crate) fn choose_split<T: Pattern>(total: u64, count: u32) -> u32 {
    let lowered = total.saturating_sub((count / 2 + 1).into());
    mean_bit_length(lowered, 2 * u64::from(count)).min(T::ESCAPE_SPLIT)
}
