//! Run lengths in fields of k bits.

use lowent_bits::internal::{checked_codeword_len, read_windowed, write_chunked};
use lowent_bits::{
    BitReader, BitWriter, Error, IntCode, MAX_CODEWORD_BITS, Result, StreamOrder, Word,
};
use lowent_kernels::low_mask;

/// The integer code of k-bit binary RLE, to be used in a [`RunCode`](crate::RunCode).
///
/// A field below 2ᵏ − 1 is that many zeros and a one. The field 2ᵏ − 1 is that many zeros, and the
/// run goes on. So the best case, all zeros, shrinks by (2ᵏ − 1) / k, but for one closing field;
/// the worst, all ones, grows by k; and bits that alternate grow by k / 2.
///
/// ```
/// use lowent_rle::{KBit, RunCode, bitvec::prelude::*};
///
/// let mut bits = bitvec![0; 20];
/// bits.extend([true, true, false, true]);
/// let mut bytes = Vec::new();
/// RunCode::new(KBit::new(4)?).encode(&bits, &mut bytes)?;
/// assert_eq!(bytes, [0xf5, 0x01]);
/// # Ok::<(), lowent_rle::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct KBit {
    k: u32,
}

impl KBit {
    /// The code with fields of `k` bits.
    ///
    /// # Errors
    /// Unless `k` is from 1 to 32.
    pub const fn new(k: u32) -> Result<Self> {
        match k {
            1..=32 => Ok(Self { k }),
            _ => Err(Error::invalid_parameter("a run's field has from 1 to 32 bits")),
        }
    }

    /// The width of a field.
    pub const fn k(&self) -> u32 {
        self.k
    }

    /// The field after which a run goes on.
    #[inline]
    fn full(&self) -> u64 {
        low_mask(self.k)
    }

    /// `value` with the width of its codeword if that is one field, for the bulk loops.
    #[inline(always)]
    fn short(&self, value: u64) -> (u64, u32) {
        (value, if value < self.full() { self.k } else { u64::BITS })
    }
}

impl IntCode for KBit {
    fn write<O: StreamOrder>(&self, writer: &mut BitWriter<O>, value: u64) -> Result<()> {
        let mut ones = self.codeword_len(value)? - u64::from(self.k);
        while ones > 0 {
            let width = ones.min(64);
            writer.write_bits(u64::MAX, width as u32);
            ones -= width;
        }
        writer.write_bits(value % self.full(), self.k);
        Ok(())
    }

    fn read<O: StreamOrder>(&self, reader: &mut BitReader<'_, O>) -> Result<u64> {
        let (mut ahead, mut value) = (reader.clone(), 0);
        while ahead.position() - reader.position() + u64::from(self.k) <= MAX_CODEWORD_BITS {
            let field = ahead.read_bits(self.k)?;
            value += field;
            if field < self.full() {
                *reader = ahead;
                return Ok(value);
            }
        }
        Err(Error::corrupt("a run's fields are longer than 2^32 bits"))
    }

    #[inline]
    fn codeword_len(&self, value: u64) -> Result<u64> {
        checked_codeword_len((value / self.full()).saturating_mul(self.k.into()), self.k)
    }

    fn write_all<O: StreamOrder, W: Word>(
        &self,
        writer: &mut BitWriter<O>,
        values: &[W],
    ) -> Result<()> {
        write_chunked(self, writer, values, |value| self.short(value))
    }

    fn read_into<O: StreamOrder, W: Word>(
        &self,
        reader: &mut BitReader<'_, O>,
        values: &mut [W],
    ) -> Result<()> {
        read_windowed(self, reader, values, |window| self.short(O::first(window, self.k)))
    }
}
