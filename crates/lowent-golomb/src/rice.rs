//! Rice's code: Golomb's for a power of two.

use crate::TOO_LARGE;
use lowent_bits::internal::{checked_codeword_len, low_mask, read_windowed, write_chunked};
use lowent_bits::{
    BitReader, BitWriter, Error, IntCode, Result, StreamOrder, Unary, Word, dispatch,
};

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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rice {
    k: u32,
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
        Ok(Self { k, unary: Unary::Ones })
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
}

impl IntCode for Rice {
    #[inline]
    fn write<O: StreamOrder>(&self, writer: &mut BitWriter<O>, value: u64) -> Result<()> {
        self.codeword_len(value)?;
        writer.write_unary(value >> self.k, self.unary)?;
        writer.write_bits(value, self.k);
        Ok(())
    }

    #[inline]
    fn read<O: StreamOrder>(&self, reader: &mut BitReader<'_, O>) -> Result<u64> {
        let quotient = reader.read_unary(self.unary)?;
        if quotient > u64::MAX >> self.k {
            return Err(TOO_LARGE);
        }
        Ok(quotient << self.k | reader.read_bits(self.k)?)
    }

    #[inline]
    fn codeword_len(&self, value: u64) -> Result<u64> {
        checked_codeword_len(value >> self.k, 1 + self.k)
    }

    fn write_all<O: StreamOrder, W: Word>(
        &self,
        writer: &mut BitWriter<O>,
        values: &[W],
    ) -> Result<()> {
        let (k, fill) = (self.k, self.unary.fill());
        dispatch!(_ => write_chunked(self, writer, values, #[inline(always)] move |value| {
            let zeros = (value >> k).min(56) as u32;
            let head = O::join(0, zeros, 1, 1) ^ (fill & low_mask(zeros + 1));
            (O::join(head, zeros + 1, value & low_mask(k), k), zeros + 1 + k)
        }))
    }

    fn read_into<O: StreamOrder, W: Word>(
        &self,
        reader: &mut BitReader<'_, O>,
        values: &mut [W],
    ) -> Result<()> {
        // Worked out here, the rest of the width stays one addition in the chain of codewords.
        let (k, rest_width, fill) = (self.k, self.k + 1, self.unary.fill());
        dispatch!(_ => read_windowed(self, reader, values, #[inline(always)] move |window| {
            let quotient = O::zeros(window ^ fill);
            let low = O::first(O::skip(window, (quotient + 1) % 64), k);
            (u64::from(quotient) << k | low, quotient + rest_width)
        }))
    }
}
