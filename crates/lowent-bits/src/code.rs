//! Prefix codes for the integers.

use crate::{BitReader, BitWriter, Error, Result, StreamOrder, Word};

/// The longest codeword that is written or read. A longer one is an error, not an allocation.
pub const MAX_CODEWORD_BITS: u64 = 1 << 32;

/// The bit that a unary count repeats. The other bit ends it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unary {
    /// 3 is `1110`, as in Golomb's paper and BIP 158.
    #[default]
    Ones,
    /// 3 is `0001`, as in Elias's codes, CCSDS 121 and FITS.
    Zeros,
}

impl Unary {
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
pub trait IntCode {
    /// Writes the codeword of `value`.
    ///
    /// # Errors
    /// If it is longer than [`MAX_CODEWORD_BITS`]. Nothing is written then.
    fn write<O: StreamOrder>(&self, writer: &mut BitWriter<O>, value: u64) -> Result<()>;

    /// Reads one codeword.
    ///
    /// # Errors
    /// If the bits end inside it, or it stands for more than 64 bits.
    fn read<O: StreamOrder>(&self, reader: &mut BitReader<'_, O>) -> Result<u64>;

    /// The length in bits of the codeword of `value`.
    ///
    /// # Errors
    /// If it is longer than [`MAX_CODEWORD_BITS`].
    fn codeword_len(&self, value: u64) -> Result<u64>;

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
    /// As `read`, or if a value does not fit `W`.
    fn read_into<O: StreamOrder, W: Word>(
        &self,
        reader: &mut BitReader<'_, O>,
        values: &mut [W],
    ) -> Result<()> {
        for value in values {
            *value = W::fit(self.read(reader)?)?;
        }
        Ok(())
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
