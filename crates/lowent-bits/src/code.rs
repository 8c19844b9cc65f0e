//! Prefix codes for the integers.

use crate::bulk::{read_staged, write_staged};
use crate::order::low_mask;
use crate::{BitReader, BitWriter, Error, Result, StreamOrder, Word};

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

/// A prefix code for every `u64`.
///
/// Its methods are generic, so there is no `dyn IntCode`: choose a code at run time with an enum.
/// [`Signed`](crate::Signed) makes a code of signed numbers from any of them.
///
/// The crates `lowent-golomb` and `lowent-elias` have the usual codes. One of your own needs three methods:
///
/// ```
/// use lowent_bits::{BitReader, BitWriter, IntCode, Result, StreamOrder, Unary};
///
/// struct Tally;
///
/// impl IntCode for Tally {
///     fn write<O: StreamOrder>(&self, writer: &mut BitWriter<O>, value: u64) -> Result<()> {
///         writer.write_unary(value, Unary::Ones)
///     }
///     fn read<O: StreamOrder>(&self, reader: &mut BitReader<'_, O>) -> Result<u64> {
///         reader.read_unary(Unary::Ones)
///     }
///     fn codeword_len(&self, value: u64) -> Result<u64> {
///         Ok(value.saturating_add(1))
///     }
/// }
///
/// let mut writer: BitWriter = BitWriter::new();
/// Tally.write_all(&mut writer, &[2u32, 0, 3])?;
/// let bytes = writer.finish();
/// assert_eq!(bytes, [0b110_0_1110]);
///
/// let mut values = [0; 3];
/// Tally.read_into_u16(&mut <BitReader>::new(&bytes), &mut values)?;
/// assert_eq!(values, [2, 0, 3]);
/// # Ok::<(), lowent_bits::Error>(())
/// ```
#[doc(alias("vlc", "prefix_code", "universal_code"))]
pub trait IntCode {
    /// Writes the codeword of `value`.
    ///
    /// # Errors
    /// If it is longer than [`MAX_CODEWORD_BITS`]. Nothing is written then.
    fn write<O: StreamOrder>(&self, writer: &mut BitWriter<O>, value: u64) -> Result<()>;

    /// Reads one codeword.
    ///
    /// # Errors
    /// If the bits end inside it, or it stands for more than 64 bits. Nothing is consumed then.
    fn read<O: StreamOrder>(&self, reader: &mut BitReader<'_, O>) -> Result<u64>;

    /// The length in bits of the codeword of `value`.
    ///
    /// # Errors
    /// If it is longer than [`MAX_CODEWORD_BITS`].
    fn codeword_len(&self, value: u64) -> Result<u64>;

    /// Internal: the codeword as a field and its width, where that is quick to make. It is ignored
    /// if the width is above 56.
    #[doc(hidden)]
    #[inline(always)]
    fn codeword_field<O: StreamOrder>(&self, _value: u64) -> Option<(u64, u32)> {
        None
    }

    /// Writes the codeword of each value: the same bits as [`write`](Self::write), faster.
    ///
    /// # Errors
    /// As `write`. The values before the one at fault have been written.
    fn write_all<O: StreamOrder, W: Word>(
        &self,
        writer: &mut BitWriter<O>,
        values: &[W],
    ) -> Result<()> {
        values.iter().try_for_each(|&value| self.write(writer, value.into()))
    }

    /// Fills `values` with as many codewords: the same as [`read`](Self::read), faster.
    ///
    /// # Errors
    /// As `read`, or if a value does not fit `W`. Nothing is consumed then, and `values` may hold anything.
    fn read_into<O: StreamOrder, W: Word>(
        &self,
        reader: &mut BitReader<'_, O>,
        values: &mut [W],
    ) -> Result<()> {
        reader.atomically(|reader| {
            for value in values {
                *value = W::fit(self.read(reader)?)?;
            }
            Ok(())
        })
    }

    /// [`write_all`](Self::write_all) for values of 16 bits.
    ///
    /// # Errors
    /// As `write_all`.
    fn write_all_u16<O: StreamOrder>(
        &self,
        writer: &mut BitWriter<O>,
        values: &[u16],
    ) -> Result<()> {
        write_staged(self, writer, values, u32::from)
    }

    /// [`read_into`](Self::read_into) for values of 16 bits.
    ///
    /// # Errors
    /// As `read_into`.
    fn read_into_u16<O: StreamOrder>(
        &self,
        reader: &mut BitReader<'_, O>,
        values: &mut [u16],
    ) -> Result<()> {
        read_staged(self, reader, values, |word: u64| (word as u16, word >> u16::BITS == 0))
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
