//! The exponential Golomb code.

use crate::TOO_LARGE;
use lowent_bits::internal::{QUICK_LOG2_LIMIT, REFILLED, quick_log2, write_dispatched};
use lowent_bits::{
    BitReader, BitWriter, Error, IntCode, Result, Signed, StreamOrder, Unary, Word, code_methods,
};

/// The exp-Golomb code of order k, for heavy tails: a codeword grows with the logarithm of n.
///
/// With w = ⌊log₂(n + 2ᵏ)⌋, it is w − k zeros, a one, and the low w bits of n + 2ᵏ. Order 0 in
/// `Msb0` is [the `ue(v)` of H.264](Self::H264_UE). In `Lsb0`, the w bits are one field,
/// so orders above 0 differ from dsi-bitstream's, which writes two.
///
/// ```
/// use lowent_golomb::{ExpGolomb, IntCode};
///
/// let code = ExpGolomb::new(0)?;
/// assert_eq!(code.codeword_len(6)?, 5);
/// assert_eq!(code.codeword_len(u64::MAX)?, 129);
/// # Ok::<(), lowent_golomb::Error>(())
/// ```
#[doc(alias("ue", "se", "H264", "HEVC", "exponential_golomb"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ExpGolomb {
    k: u32,
}

impl ExpGolomb {
    /// The `ue(v)` of H.264, H.265 and H.266: order 0. Use it with `Msb0`, on bytes from which the
    /// emulation prevention has been removed.
    pub const H264_UE: Self = Self { k: 0 };

    /// Their `se(v)`, which counts 0, 1, −1, 2, … and so is not zigzag.
    ///
    /// ```
    /// use lowent_golomb::{BitReader, ExpGolomb, IntCode};
    ///
    /// let mut reader: BitReader = BitReader::new(&[0b010_010_00]);
    /// assert_eq!(ExpGolomb::H264_UE.read(&mut reader)?, 1);
    /// assert_eq!(ExpGolomb::H264_SE.read(&mut reader)?, 1);
    /// # Ok::<(), lowent_golomb::Error>(())
    /// ```
    pub const H264_SE: Signed<Self> = Signed::positive_first(Self::H264_UE);

    /// The code of order `k`.
    ///
    /// # Errors
    /// If `k` is above 63.
    pub const fn new(k: u32) -> Result<Self> {
        if k > 63 {
            return Err(Error::invalid_parameter("the order of exp-Golomb must be at most 63"));
        }
        Ok(Self { k })
    }

    /// The order k.
    pub const fn k(&self) -> u32 {
        self.k
    }

    /// w, and a number whose low w bits end the codeword.
    #[inline(always)]
    pub(crate) fn tail(&self, value: u64) -> (u32, u64) {
        let (sum, carry) = value.overflowing_add(1 << self.k);
        (if carry { 64 } else { (sum | 1).ilog2() }, sum)
    }

    /// The value whose codeword ends in the `width` bits of `low`.
    #[inline(always)]
    pub(crate) fn value(&self, width: u32, low: u64) -> Result<u64> {
        u64::try_from((1u128 << width | u128::from(low)) - (1 << self.k)).or(Err(TOO_LARGE))
    }

    /// How many values [`quick_codeword`](Self::quick_codeword) takes.
    #[inline(always)]
    fn quick_values(self) -> u64 {
        QUICK_LOG2_LIMIT.saturating_sub(1 << self.k)
    }

    /// The codeword as a field and its width.
    #[inline(always)]
    fn quick_codeword<O: StreamOrder>(self, value: u64) -> (u64, u32) {
        let sum = value + (1 << self.k);
        let width = quick_log2(sum);
        let zeros = width - self.k;
        let field = if O::MSB_FIRST { sum } else { ((sum ^ 1 << width) << 1 | 1) << zeros };
        (field, zeros + 1 + width)
    }

    /// The value and width of the codeword that `window` starts with, if it has at most 56 bits.
    #[inline(always)]
    fn short_value<O: StreamOrder>(self, window: u64) -> (u64, u32) {
        let zeros = O::zeros(window);
        let total = 2 * zeros + (self.k + 1);
        let sum = if O::MSB_FIRST {
            window.wrapping_shr(total.wrapping_neg())
        } else {
            let width = (zeros + self.k) % 64;
            1 << width | O::first(O::skip(window, (zeros + 1) % 64), width)
        };
        (sum.wrapping_sub(1 << self.k), total)
    }
}

impl ExpGolomb {
    #[inline]
    fn write_long<O: StreamOrder>(self, writer: &mut BitWriter<O>, value: u64) -> Result<()> {
        let (width, low) = self.tail(value);
        writer.write_unary(u64::from(width - self.k), Unary::Zeros)?;
        writer.write_bits(low, width);
        Ok(())
    }

    #[inline]
    fn read_long<O: StreamOrder>(self, reader: &mut BitReader<'_, O>) -> Result<u64> {
        let width = reader.read_unary(Unary::Zeros)? + u64::from(self.k);
        if width > 64 {
            return Err(TOO_LARGE);
        }
        self.value(width as u32, reader.read_bits(width as u32)?)
    }
}

impl IntCode for ExpGolomb {
    code_methods! {
        read: |code, window| code.short_value::<O>(window),
        read_into: |code, window| code.short_value::<O>(window),
    }

    #[inline(always)]
    fn codeword_field<O: StreamOrder>(&self, value: u64) -> Option<(u64, u32)> {
        (value < self.quick_values()).then(|| self.quick_codeword::<O>(value))
    }

    #[inline]
    fn codeword_len(&self, value: u64) -> Result<u64> {
        Ok(u64::from(2 * self.tail(value).0 - self.k + 1))
    }

    fn write_all<O: StreamOrder, W: Word>(
        &self,
        writer: &mut BitWriter<O>,
        values: &[W],
    ) -> Result<()> {
        let code = *self;
        // Larger values are capped to the last quick one, whose codeword is too long for the bulk loop
        // and so sends them to `write`. With a huge k no quick value is that long.
        let Some(cap) = code
            .quick_values()
            .checked_sub(1)
            .filter(|&cap| code.quick_codeword::<O>(cap).1 > REFILLED)
        else {
            return values.iter().try_for_each(|&value| code.write(writer, value.into()));
        };
        write_dispatched(
            self,
            writer,
            values,
            #[inline(always)]
            move |value| code.quick_codeword::<O>(value.min(cap)),
        )
    }
}
