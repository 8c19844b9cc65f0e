//! Reading bits.

use crate::code::truncated_shape;
use crate::padded::word_at;
use crate::{Error, MAX_CODEWORD_BITS, Msb0, Result, StreamOrder, Unary};
use core::marker::PhantomData;

const ENDS_EARLY: Error = Error::truncated("the bits end inside a codeword");

/// Reads bits from a byte slice of any length. A read that fails consumes nothing.
#[derive(Clone, Debug)]
pub struct BitReader<'a, O: StreamOrder = Msb0> {
    pub(crate) bytes: &'a [u8],
    pub(crate) position: u64,
    pub(crate) len: u64,
    order: PhantomData<O>,
}

impl<'a, O: StreamOrder> BitReader<'a, O> {
    /// A reader of all the bits of `bytes`.
    #[inline]
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0, len: bytes.len() as u64 * 8, order: PhantomData }
    }

    /// A reader of the first `len` bits of `bytes`, so that padding cannot be read as a value.
    ///
    /// # Errors
    /// If `bytes` holds fewer bits.
    pub fn with_len(bytes: &'a [u8], len: u64) -> Result<Self> {
        let whole = Self::new(bytes);
        if len > whole.len {
            return Err(Error::truncated("the bytes hold fewer bits than their stated length"));
        }
        Ok(Self { len, ..whole })
    }

    /// The number of bits before the next one to be read.
    #[inline]
    pub fn position(&self) -> u64 {
        self.position
    }

    /// The number of bits left.
    #[inline]
    pub fn remaining(&self) -> u64 {
        self.len - self.position
    }

    /// Goes to `position`, forwards or back.
    ///
    /// # Errors
    /// If `position` is past the end.
    #[inline]
    pub fn seek(&mut self, position: u64) -> Result<()> {
        if position > self.len {
            return Err(Error::truncated("a position lies past the last bit"));
        }
        self.position = position;
        Ok(())
    }

    /// Skips to the next byte boundary, or to the end if that comes first.
    #[inline]
    pub fn align(&mut self) {
        self.position = self.position.next_multiple_of(8).min(self.len);
    }

    /// Reads one bit.
    ///
    /// # Errors
    /// At the end.
    #[inline]
    pub fn read_bit(&mut self) -> Result<bool> {
        self.read_bits(1).map(|bit| bit == 1)
    }

    /// Reads a field of `width` bits.
    ///
    /// # Errors
    /// If fewer are left.
    ///
    /// # Panics
    /// If `width` is above 64.
    #[inline]
    pub fn read_bits(&mut self, width: u32) -> Result<u64> {
        assert!(width <= 64, "a field has at most 64 bits");
        if u64::from(width) > self.remaining() {
            return Err(ENDS_EARLY);
        }
        let window = self.window_at(self.position);
        let value = if width <= 56 {
            O::first(window, width)
        } else {
            let tail = O::first(self.window_at(self.position + 32), width - 32);
            O::join(O::first(window, 32), 32, tail, width - 32)
        };
        self.position += u64::from(width);
        Ok(value)
    }

    /// Reads a count in unary.
    ///
    /// # Errors
    /// If the stop bit is missing, or further away than [`MAX_CODEWORD_BITS`].
    #[inline]
    pub fn read_unary(&mut self, polarity: Unary) -> Result<u64> {
        let mut count = 0;
        loop {
            let run = O::zeros(self.window_at(self.position + count) ^ polarity.fill()).min(56);
            count += u64::from(run);
            if count >= self.remaining() {
                return Err(Error::truncated("a unary count has no stop bit"));
            }
            if count >= MAX_CODEWORD_BITS {
                return Err(Error::corrupt("a unary count is longer than 2^32 bits"));
            }
            if run < 56 {
                self.position += count + 1;
                return Ok(count);
            }
        }
    }

    /// Reads what [`BitWriter::write_truncated_binary`](crate::BitWriter::write_truncated_binary)
    /// wrote with the same `bound`.
    ///
    /// # Errors
    /// If the bits end early, or `bound` is 0.
    #[inline]
    pub fn read_truncated_binary(&mut self, bound: u64) -> Result<u64> {
        if bound == 0 {
            return Err(Error::invalid_parameter("truncated binary needs a bound of at least 1"));
        }
        let (width, cutoff) = truncated_shape(bound);
        let mut ahead = self.clone();
        let mut value = ahead.read_bits(width)?;
        if value >= cutoff {
            value = (value << 1 | ahead.read_bits(1)?) - cutoff;
        }
        *self = ahead;
        Ok(value)
    }

    /// Internal: the window at `position`. At least 57 bits are valid; past the bytes they are 0.
    #[doc(hidden)]
    #[inline(always)]
    pub fn window_at(&self, position: u64) -> u64 {
        O::skip(O::load(word_at(self.bytes, (position / 8) as usize)), (position % 8) as u32)
    }
}
