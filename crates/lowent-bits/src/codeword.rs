//! The parts that codewords are made of, and the limit on their length.

use crate::{Error, Result, StreamOrder};
use lowent_kernels::low_mask;

/// The longest codeword that is written or read. A longer one is an error, not an allocation.
pub const MAX_CODEWORD_BITS: u64 = 1 << 32;

/// The bit that a unary count repeats. The other bit ends it.
///
/// ```
/// use lowent_bits::{BitReader, Unary};
///
/// assert_eq!(<BitReader>::new(&[0b1110_0000]).read_unary(Unary::Ones)?, 3);
/// assert_eq!(<BitReader>::new(&[0b0001_0000]).read_unary(Unary::Zeros)?, 3);
/// # Ok::<(), lowent_bits::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unary {
    /// 3 is `1110`, as in Golomb's paper and BIP 158.
    #[default]
    Ones,
    /// 3 is `0001`, as in Elias's codes, CCSDS 121, FITS and FLAC.
    Zeros,
}

impl Unary {
    /// Internal: `count` in unary, as a field of `count + 1` bits. That must be below 64.
    #[doc(hidden)]
    #[inline(always)]
    pub fn field<O: StreamOrder>(self, count: u32) -> u64 {
        O::join(0, count, 1, 1) ^ (self.fill() & low_mask(count + 1))
    }

    /// Internal: a word of the repeated bit.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn fill(self) -> u64 {
        match self {
            Self::Ones => u64::MAX,
            Self::Zeros => 0,
        }
    }
}

/// The length of a codeword of two parts, or the error for one that is too long.
#[inline]
pub fn checked_codeword_len(head: u64, tail: u32) -> Result<u64> {
    head.checked_add(u64::from(tail))
        .filter(|&len| len <= MAX_CODEWORD_BITS)
        .ok_or(Error::invalid_input("a value's codeword would be longer than 2^32 bits"))
}

/// The short width b of truncated binary below `bound`, and how many values c get it.
#[inline(always)]
pub const fn truncated_shape(bound: u64) -> (u32, u64) {
    let width = bound.ilog2();
    (width, (2u64 << width).wrapping_sub(bound))
}

/// From this float to the next power of two, the mantissa counts in ones.
pub const QUICK_LOG2_LIMIT: u64 = 1 << (f64::MANTISSA_DIGITS - 1);

/// ⌊log₂ number⌋, for a number from 1 to below [`QUICK_LOG2_LIMIT`].
///
/// On x86 it is the exponent of the number as a float. `bsr` holds up AMD's processors before Zen 4,
/// and AVX2 has no count of leading zeros at all.
#[inline(always)]
pub fn quick_log2(number: u64) -> u32 {
    if !cfg!(all(target_arch = "x86_64", target_feature = "sse2")) {
        return number.ilog2();
    }
    let limit = QUICK_LOG2_LIMIT as f64;
    let float = f64::from_bits(limit.to_bits() | number) - limit;
    (float.to_bits() >> (f64::MANTISSA_DIGITS - 1)) as u32 - (f64::MAX_EXP as u32 - 1)
}
