//! Signed numbers over any code for unsigned ones.

use crate::code::TOO_NARROW;
use crate::code::{read_staged, write_staged};
use crate::{BitReader, BitWriter, Error, IntCode, Result, StreamOrder};
use lowent_kernels::{unzigzag, zigzag};

/// A code for `i64`: it numbers them outwards from 0, and hands that number to an [`IntCode`].
///
/// | the inner code's value | 0 | 1 | 2 | 3 | 4 |
/// |---|---|---|---|---|---|
/// | [`zigzag`](Self::zigzag), as in FLAC and Protocol Buffers | 0 | −1 | 1 | −2 | 2 |
/// | [`positive_first`](Self::positive_first), as in H.264's `se(v)` | 0 | 1 | −1 | 2 | −2 |
///
/// ```
/// use lowent_golomb::{BitReader, BitWriter, Golomb, Signed};
///
/// let code = Signed::zigzag(Golomb::new(5)?);
/// let mut writer: BitWriter = BitWriter::new();
/// code.write(&mut writer, -7)?;
/// code.write_all(&mut writer, &[3i16, -1, 0])?;
/// let bytes = writer.finish();
///
/// let (mut reader, mut rest) = (<BitReader>::new(&bytes), [0i16; 3]);
/// assert_eq!(code.read(&mut reader)?, -7);
/// code.read_into(&mut reader, &mut rest)?;
/// assert_eq!(rest, [3, -1, 0]);
/// # Ok::<(), lowent_golomb::Error>(())
/// ```
#[doc(alias("ZigZag", "se", "fold"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signed<C> {
    code: C,
    is_positive_first: bool,
}

/// An element of a slice of signed values: `i16`, `i32` or `i64`. Sealed.
///
/// ```
/// use lowent_golomb::{BitReader, ExpGolomb};
///
/// let mut values = [0i32; 2];
/// ExpGolomb::H264_SE.read_into(&mut <BitReader>::new(&[0b010_011_00]), &mut values)?;
/// assert_eq!(values, [1, -1]);
/// # Ok::<(), lowent_golomb::Error>(())
/// ```
pub trait SignedWord: Copy + Into<i64> + sealed::Wrap {}

mod sealed {
    pub trait Wrap {
        /// The low bits of `value`.
        fn wrap(value: i64) -> Self;
    }
}

macro_rules! signed_words {
    ($($word:ty),*) => {$(
        impl SignedWord for $word {}
        impl sealed::Wrap for $word {
            #[inline(always)]
            fn wrap(value: i64) -> Self {
                value as Self
            }
        }
    )*};
}
signed_words!(i16, i32, i64);

impl<C: IntCode> Signed<C> {
    /// In the order 0, −1, 1, −2, 2, …
    pub const fn zigzag(code: C) -> Self {
        Self { code, is_positive_first: false }
    }

    /// In the order 0, 1, −1, 2, −2, … It has no place for `i64::MIN`, whose number would be 2⁶⁴.
    pub const fn positive_first(code: C) -> Self {
        Self { code, is_positive_first: true }
    }

    /// The code for the numbers.
    pub const fn inner(&self) -> &C {
        &self.code
    }

    /// Writes the codeword of `value`.
    ///
    /// # Errors
    /// As [`IntCode::write`], or if the order has no place for `value`. Nothing is written then.
    #[inline(always)]
    pub fn write<O: StreamOrder>(&self, writer: &mut BitWriter<O>, value: i64) -> Result<()> {
        self.code.write(writer, self.checked_number(value)?)
    }

    /// Reads one codeword.
    ///
    /// # Errors
    /// As [`IntCode::read`], or if it stands for 2⁶³. Nothing is consumed then.
    #[inline(always)]
    pub fn read<O: StreamOrder>(&self, reader: &mut BitReader<'_, O>) -> Result<i64> {
        reader.atomically(
            #[inline(always)]
            |reader| {
                let value = self.value(self.code.read(reader)?);
                if self.has_place_for(value) { Ok(value) } else { Err(TOO_NARROW) }
            },
        )
    }

    /// The length in bits of the codeword of `value`.
    ///
    /// # Errors
    /// As [`write`](Self::write).
    #[inline]
    pub fn codeword_len(&self, value: i64) -> Result<u64> {
        self.code.codeword_len(self.checked_number(value)?)
    }

    /// Writes the codeword of each value: the same bits as [`write`](Self::write), faster.
    ///
    /// # Errors
    /// As `write`. The values before the one at fault have been written.
    pub fn write_all<O: StreamOrder, W: SignedWord>(
        &self,
        writer: &mut BitWriter<O>,
        values: &[W],
    ) -> Result<()> {
        let refused = values.iter().position(|&value| !self.has_place_for(value.into()));
        let (placed, rest) = values.split_at(refused.unwrap_or(values.len()));
        write_staged(&self.code, writer, placed, |value| self.number(value.into()))?;
        rest.first().map_or(Ok(()), |&value| self.write(writer, value.into()))
    }

    /// Fills `values` with as many codewords: the same as [`read`](Self::read), faster.
    ///
    /// # Errors
    /// As `read`, or if a value does not fit `W`. Nothing is consumed then, and `values` may hold anything.
    pub fn read_into<O: StreamOrder, W: SignedWord>(
        &self,
        reader: &mut BitReader<'_, O>,
        values: &mut [W],
    ) -> Result<()> {
        read_staged(&self.code, reader, values, |number| {
            let value = self.value(number);
            (W::wrap(value), (W::wrap(value).into() == value) & self.has_place_for(value))
        })
    }

    #[inline(always)]
    fn has_place_for(&self, value: i64) -> bool {
        !self.is_positive_first | (value != i64::MIN)
    }

    #[inline(always)]
    pub(crate) fn checked_number(&self, value: i64) -> Result<u64> {
        if !self.has_place_for(value) {
            return Err(Error::invalid_input(
                "the order 0, 1, -1, … has no place for the least i64",
            ));
        }
        Ok(self.number(value))
    }

    #[inline(always)]
    fn number(&self, value: i64) -> u64 {
        zigzag(self.mirrored(value))
    }

    #[inline(always)]
    fn value(&self, number: u64) -> i64 {
        self.mirrored(unzigzag(number))
    }

    /// Each order is the other's mirror image.
    #[inline(always)]
    fn mirrored(&self, value: i64) -> i64 {
        if self.is_positive_first { value.wrapping_neg() } else { value }
    }
}
