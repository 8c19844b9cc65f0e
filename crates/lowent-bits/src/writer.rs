//! Writing bits.

use crate::code::{checked_codeword_len, truncated_shape};
use crate::sink::Sink;
use crate::{Error, Msb0, Result, StreamOrder, Unary};
use alloc::vec::Vec;
use bitvec::vec::BitVec;
use core::marker::PhantomData;

/// Writes bits into a growing buffer.
///
/// The writer owns its buffer and only [`finish`](Self::finish) or
/// [`finish_bits`](Self::finish_bits) gives it up, so the last bits cannot be forgotten.
#[derive(Clone, Debug, Default)]
#[must_use = "the bits are lost unless `finish` is called"]
pub struct BitWriter<O: StreamOrder = Msb0> {
    /// Whole bytes up to `written`, then the pending bits, then spare room for wide stores.
    buffer: Vec<u8>,
    written: usize,
    pending: u64,
    pending_bits: u32,
    order: PhantomData<O>,
}

impl<O: StreamOrder> BitWriter<O> {
    /// An empty writer.
    pub fn new() -> Self {
        Self::appending(Vec::new())
    }

    /// A writer that goes on after `bytes`, which count towards its position.
    pub fn appending(bytes: Vec<u8>) -> Self {
        let written = bytes.len();
        Self { buffer: bytes, written, pending: 0, pending_bits: 0, order: PhantomData }
    }

    /// The number of bits written.
    #[inline]
    pub fn position(&self) -> u64 {
        self.written as u64 * 8 + u64::from(self.pending_bits)
    }

    /// Goes back to an earlier `position` and drops the bits after it.
    ///
    /// # Errors
    /// If `position` has not been reached yet.
    pub fn truncate(&mut self, position: u64) -> Result<()> {
        if position > self.position() {
            return Err(Error::invalid_parameter("the position is past the last bit written"));
        }
        self.written = (position / 8) as usize;
        self.pending_bits = (position % 8) as u32;
        let partial = self.buffer.get(self.written).map_or(0, |&byte| O::load([byte; 8]));
        self.pending = O::window(O::first(partial, self.pending_bits), self.pending_bits);
        // An empty field rewrites the partial byte without the dropped bits.
        self.write_bits(0, 0);
        Ok(())
    }

    /// Writes one bit.
    #[inline]
    pub fn write_bit(&mut self, bit: bool) {
        self.write_bits(u64::from(bit), 1);
    }

    /// Writes the low `width` bits of `value` and ignores the others.
    ///
    /// # Panics
    /// If `width` is above 64.
    #[inline]
    pub fn write_bits(&mut self, value: u64, width: u32) {
        assert!(width <= 64, "a field has at most 64 bits");
        let value = value & u64::MAX.unbounded_shr(64 - width);
        self.with_sink(64, |sink| sink.put_wide(value, width));
    }

    /// Writes `count` in unary, as `count + 1` bits.
    ///
    /// # Errors
    /// If that is more than [`MAX_CODEWORD_BITS`](crate::MAX_CODEWORD_BITS). Nothing is written.
    #[inline]
    pub fn write_unary(&mut self, count: u64, polarity: Unary) -> Result<()> {
        checked_codeword_len(count, 1)?;
        let fill = polarity.fill();
        for _ in 0..count / 64 {
            self.write_bits(fill, 64);
        }
        let rest = (count % 64) as u32;
        self.write_bits(fill ^ O::join(0, rest, 1, 1), rest + 1);
        Ok(())
    }

    /// Writes one of the `bound` values `0..bound` in truncated binary.
    ///
    /// With b = ⌊log₂ bound⌋ and c = 2ᵇ⁺¹ − bound, a value below c takes b bits. Any other is
    /// written as (value + c) / 2 in b bits, and then the bit (value + c) mod 2.
    ///
    /// # Errors
    /// If `value` is not below `bound`.
    #[inline]
    pub fn write_truncated_binary(&mut self, value: u64, bound: u64) -> Result<()> {
        if value >= bound {
            return Err(Error::invalid_input("a truncated binary value is not below its bound"));
        }
        let (width, cutoff) = truncated_shape(bound);
        if value < cutoff {
            self.write_bits(value, width);
        } else {
            let long = value + cutoff;
            self.write_bits(O::join(long >> 1, width, long & 1, 1), width + 1);
        }
        Ok(())
    }

    /// Writes zeros up to the next byte boundary.
    #[inline]
    pub fn align(&mut self) {
        self.write_bits(0, self.pending_bits.wrapping_neg() % 8);
    }

    /// The bytes, the last one filled with zeros.
    #[must_use]
    pub fn finish(mut self) -> Vec<u8> {
        self.buffer.truncate(self.written + usize::from(self.pending_bits > 0));
        self.buffer
    }

    /// Exactly the bits written.
    #[must_use]
    pub fn finish_bits(self) -> BitVec<u8, O> {
        let len = self.position() as usize;
        let mut bits = BitVec::from_vec(self.finish());
        bits.truncate(len);
        bits
    }

    /// Internal: lets `fill` write at most `max_bits` through a [`Sink`].
    #[doc(hidden)]
    #[inline(always)]
    pub fn with_sink<R>(&mut self, max_bits: usize, fill: impl FnOnce(&mut Sink<O>) -> R) -> R {
        let needed = self.written + max_bits / 8 + 16;
        if self.buffer.len() < needed {
            self.make_room(needed);
        }
        let mut sink = Sink::new(&mut self.buffer[self.written..]);
        (sink.pending, sink.pending_bits) = (self.pending, self.pending_bits);
        let result = fill(&mut sink);
        (self.pending, self.pending_bits) = (sink.pending, sink.pending_bits);
        self.written += sink.written();
        result
    }

    /// Zeroes only a little ahead, so that the bytes are still in cache when they are written.
    #[cold]
    fn make_room(&mut self, needed: usize) {
        self.buffer.resize(needed + (needed / 2).min(4096), 0);
    }
}
