//! The exponential Golomb code.

use crate::TOO_LARGE;
use lowent_bits::internal::{read_windowed, write_chunked};
use lowent_bits::{
    BitReader, BitWriter, Error, IntCode, Result, StreamOrder, Unary, Word, dispatch,
};

/// The exp-Golomb code of order k, for heavy tails: a codeword grows with the logarithm of n.
///
/// With w = ⌊log₂(n + 2ᵏ)⌋, it is w − k zeros, a one, and the low w bits of n + 2ᵏ. Order 0 in
/// `Msb0` is the `ue(v)` of H.264.
///
/// ```
/// use lowent_golomb::{ExpGolomb, IntCode};
///
/// let code = ExpGolomb::new(0)?;
/// assert_eq!(code.codeword_len(6)?, 5);
/// assert_eq!(code.codeword_len(u64::MAX)?, 129);
/// # Ok::<(), lowent_golomb::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ExpGolomb {
    k: u32,
}

impl ExpGolomb {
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
}

impl IntCode for ExpGolomb {
    #[inline]
    fn write<O: StreamOrder>(&self, writer: &mut BitWriter<O>, value: u64) -> Result<()> {
        let (width, low) = self.tail(value);
        writer.write_unary(u64::from(width - self.k), Unary::Zeros)?;
        writer.write_bits(low, width);
        Ok(())
    }

    #[inline]
    fn read<O: StreamOrder>(&self, reader: &mut BitReader<'_, O>) -> Result<u64> {
        let width = reader.read_unary(Unary::Zeros)? + u64::from(self.k);
        if width > 64 {
            return Err(TOO_LARGE);
        }
        self.value(width as u32, reader.read_bits(width as u32)?)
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
        let k = self.k;
        dispatch!(_ => write_chunked(self, writer, values, #[inline(always)] move |value| {
            let sum = value.saturating_add(1 << k);
            let width = (sum | 1).ilog2();
            let zeros = (width - k).min(56);
            let head = O::join(0, zeros, 1, 1);
            (O::join(head, zeros + 1, sum ^ 1 << width, width), zeros + 1 + width)
        }))
    }

    fn read_into<O: StreamOrder, W: Word>(
        &self,
        reader: &mut BitReader<'_, O>,
        values: &mut [W],
    ) -> Result<()> {
        let k = self.k;
        dispatch!(_ => read_windowed(self, reader, values, #[inline(always)] move |window| {
            let zeros = O::zeros(window);
            let width = (zeros + k) % 64;
            let low = O::first(O::skip(window, (zeros + 1) % 64), width);
            ((1 << width | low).wrapping_sub(1 << k), 2 * zeros + (k + 1))
        }))
    }
}
