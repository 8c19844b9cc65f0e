//! Rice's code: Golomb's for a power of two.

use crate::TOO_LARGE;
use lowent_bits::internal::{REFILLED, checked_codeword_len};
use lowent_bits::{
    BitReader, BitWriter, Error, IntCode, Result, Signed, StreamOrder, Unary, code_methods,
};
use lowent_kernels::low_mask;

/// The [`Golomb`](crate::Golomb) code with m = 2ᵏ: `n >> k` in unary, then the low k bits of n.
///
/// For the split layout, convert it with `Golomb::from`.
///
/// ```
/// use lowent_golomb::{BitReader, IntCode, Rice};
///
/// let mut reader: BitReader = BitReader::new(&[0b110_01_0_11]);
/// let mut values = [0u32; 2];
/// Rice::new(2)?.read_into(&mut reader, &mut values)?;
/// assert_eq!(values, [9, 3]);
/// # Ok::<(), lowent_golomb::Error>(())
/// ```
#[doc(alias("GolombRice", "golomb_rice", "FLAC"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rice {
    k: u32,
    /// k + 1. Kept apart, it stays one addition in the chain from one codeword to the next.
    rest_width: u32,
    unary: Unary,
}

impl Rice {
    /// The code with `k` low bits.
    ///
    /// # Errors
    /// If `k` is above 63.
    pub const fn new(k: u32) -> Result<Self> {
        if k > 63 {
            return Err(Error::invalid_parameter("Rice's k must be at most 63"));
        }
        Ok(Self { k, rest_width: k + 1, unary: Unary::Ones })
    }

    /// The code of FLAC's residuals: zigzag, then the quotient as zeros and a one. That polarity is
    /// not the one of [`new`](Self::new). Use it with `Msb0`.
    ///
    /// ```
    /// use lowent_golomb::{BitReader, Rice};
    ///
    /// // Two zeros and the low bits 011 make 2 × 8 + 3 = 19, which stands for −10.
    /// assert_eq!(Rice::flac(3)?.read(&mut <BitReader>::new(&[0b001_011_00]))?, -10);
    /// # Ok::<(), lowent_golomb::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `k` is above 63.
    pub const fn flac(k: u32) -> Result<Signed<Self>> {
        match Self::new(k) {
            Ok(rice) => Ok(Signed::zigzag(rice.with_unary(Unary::Zeros))),
            Err(error) => Err(error),
        }
    }

    /// The same code with its quotients in this polarity.
    #[must_use]
    pub const fn with_unary(self, unary: Unary) -> Self {
        Self { unary, ..self }
    }

    /// The parameter k.
    pub const fn k(&self) -> u32 {
        self.k
    }

    /// The polarity of the quotients.
    pub const fn unary(&self) -> Unary {
        self.unary
    }

    /// The codeword as a field and its width. Large values are capped to one of more than 56 bits.
    #[inline(always)]
    fn short_codeword<O: StreamOrder>(self, value: u64) -> (u64, u32) {
        let count = (value >> self.k).min(REFILLED.into()) as u32;
        let (low, width) = (value & low_mask(self.k), count + self.rest_width);
        // One shift makes the quotient in either polarity: ones are a power of two, less a smaller one.
        let fill = self.unary.fill();
        let field = if O::MSB_FIRST {
            let stop = (1 << self.k) ^ (fill << self.k);
            (fill & 1).wrapping_shl(width).wrapping_add(stop) | low
        } else {
            ((low << 1 | 1) << count).wrapping_add(fill)
        };
        (field, width)
    }

    /// The value and width of the codeword that `window` starts with, if it has at most 56 bits.
    #[inline(always)]
    fn short_value<O: StreamOrder>(self, window: u64) -> (u64, u32) {
        let quotient = O::zeros(window ^ self.unary.fill());
        let width = quotient + self.rest_width;
        let low_place = if O::MSB_FIRST { width.wrapping_neg() } else { quotient + 1 };
        (u64::from(quotient) << self.k | window.wrapping_shr(low_place) & low_mask(self.k), width)
    }
}

impl Rice {
    #[inline]
    fn write_long<O: StreamOrder>(self, writer: &mut BitWriter<O>, value: u64) -> Result<()> {
        self.codeword_len(value)?;
        writer.write_unary(value >> self.k, self.unary)?;
        writer.write_bits(value, self.k);
        Ok(())
    }

    #[inline]
    fn read_long<O: StreamOrder>(self, reader: &mut BitReader<'_, O>) -> Result<u64> {
        let quotient = reader.read_unary(self.unary)?;
        if quotient > u64::MAX >> self.k {
            return Err(TOO_LARGE);
        }
        Ok(quotient << self.k | reader.read_bits(self.k)?)
    }
}

impl IntCode for Rice {
    code_methods! {
        read: |code, window| code.short_value::<O>(window),
        read_into: |code, window| code.short_value::<O>(window),
        write_all: |code, value| code.short_codeword::<O>(value),
    }

    #[inline(always)]
    fn codeword_field<O: StreamOrder>(&self, value: u64) -> Option<(u64, u32)> {
        (value >> self.k < REFILLED.into()).then(|| self.short_codeword::<O>(value))
    }

    #[inline]
    fn codeword_len(&self, value: u64) -> Result<u64> {
        checked_codeword_len(value >> self.k, 1 + self.k)
    }
}
