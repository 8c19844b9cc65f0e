//! Writing bits.

use crate::codeword::{checked_codeword_len, truncated_shape};
use crate::lookahead::REFILLED;
use crate::order::halves;
use crate::sink::Sink;
use crate::{Error, Msb0, Result, StreamOrder, Unary};
use alloc::vec::Vec;
use bitvec::vec::BitVec;
use core::marker::PhantomData;
use core::mem::{replace, take};
use lowent_kernels::{low_mask, zigzag};

/// Writes bits into a growing buffer.
///
/// The writer owns its buffer and only [`finish`](Self::finish) or
/// [`finish_bits`](Self::finish_bits) gives it up, so the last bits cannot be forgotten.
///
/// ```
/// use lowent_bits::{BitWriter, Lsb0};
///
/// let mut writer: BitWriter = BitWriter::new();
/// writer.write_bits(0b101, 3);
/// writer.write_signed_bits(-2, 4)?;
/// assert_eq!(writer.position(), 7);
/// assert_eq!(writer.finish(), [0b101_1110_0]);
///
/// // DEFLATE and Vorbis start at each byte's lowest bit.
/// let mut writer = BitWriter::<Lsb0>::new();
/// writer.write_bits(0b110, 3);
/// assert_eq!(writer.finish(), [0b110]);
/// # Ok::<(), lowent_bits::Error>(())
/// ```
#[doc(alias("BitSink", "bit_writer"))]
#[derive(Clone, Debug, Default)]
#[must_use = "the bits are lost unless `finish` is called"]
pub struct BitWriter<O: StreamOrder = Msb0> {
    /// The bits written, then spare room for wide stores.
    buffer: Vec<u8>,
    position: u64,
    /// The bits after the whole bytes, as a field. In `Msb0`, older bits may stay above them.
    pending: u64,
    order: PhantomData<O>,
}

impl<O: StreamOrder> BitWriter<O> {
    /// An empty writer.
    #[inline]
    pub fn new() -> Self {
        Self::appending(Vec::new())
    }

    /// A writer that goes on after `bytes`, which count towards its position.
    #[inline]
    pub fn appending(bytes: Vec<u8>) -> Self {
        Self { position: bytes.len() as u64 * 8, buffer: bytes, pending: 0, order: PhantomData }
    }

    /// The number of bits written.
    #[inline]
    pub fn position(&self) -> u64 {
        self.position
    }

    /// Goes back to an earlier `position` and drops the bits after it.
    ///
    /// # Errors
    /// If `position` has not been reached yet.
    pub fn truncate(&mut self, position: u64) -> Result<()> {
        if position > self.position() {
            return Err(Error::invalid_parameter("the position is past the last bit written"));
        }
        self.position = position;
        let partial = self.buffer.get(self.whole_len()).map_or(0, |&byte| O::load([byte; 8]));
        self.pending = O::first(partial, self.pending_bits());
        // An empty field rewrites the partial byte without the dropped bits.
        self.put(0, 0);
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
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write_bits(&mut self, value: u64, width: u32) {
        assert!(width <= 64, "a field has at most 64 bits");
        if width <= Sink::<O>::MAX_WIDTH {
            return self.put(value & low_mask(width), width);
        }
        let [head, tail] = halves::<O>(value, width);
        self.put(head.0, head.1);
        self.put(tail.0, tail.1);
    }

    /// Writes `value` in `width` bits of two's complement.
    ///
    /// # Errors
    /// If it does not fit them. Nothing is written.
    ///
    /// # Panics
    /// If `width` is above 64.
    #[inline]
    pub fn write_signed_bits(&mut self, value: i64, width: u32) -> Result<()> {
        if zigzag(value).unbounded_shr(width) != 0 {
            return Err(Error::invalid_input("a signed value does not fit its field"));
        }
        self.write_bits(value.cast_unsigned(), width);
        Ok(())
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
        self.write_bits(0, self.pending_bits().wrapping_neg() % 8);
    }

    /// The bytes, the last one filled with zeros.
    #[must_use]
    #[inline]
    pub fn finish(mut self) -> Vec<u8> {
        self.buffer.truncate(self.position.div_ceil(8) as usize);
        self.buffer
    }

    /// Exactly the bits written.
    ///
    /// # Panics
    /// If they are more than a `BitVec` holds: 2²⁹ bits where addresses have 32.
    #[must_use]
    pub fn finish_bits(self) -> BitVec<u8, O> {
        let len = self.position() as usize;
        let mut bits = BitVec::from_vec(self.finish());
        bits.truncate(len);
        bits
    }

    /// Writes a field of at most 56 bits, as [`Sink::put`] does. `value` must have no higher bits set.
    #[inline(always)]
    pub(crate) fn put(&mut self, value: u64, width: u32) {
        while !self.put_if_room(value, width) {
            let needed = self.whole_len() + 8;
            self.buffer = with_room(take(&mut self.buffer), needed);
        }
    }

    /// The same if the buffer need not grow. It says whether it wrote.
    #[inline(always)]
    pub(crate) fn put_if_room(&mut self, value: u64, width: u32) -> bool {
        let (start, pending_bits) = (self.whole_len(), self.pending_bits());
        let Some(room) = self.buffer.get_mut(start..start + 8) else { return false };
        // Two shifts in either order: without BMI2, each costs a move too.
        let (field, bits) =
            (O::join(self.pending, pending_bits, value, width), pending_bits + width);
        room.copy_from_slice(&O::store(O::window(field, bits)));
        self.pending = if O::MSB_FIRST { field } else { field >> (bits & !7) };
        self.position += u64::from(width);
        true
    }

    #[inline(always)]
    fn pending_bits(&self) -> u32 {
        (self.position % 8) as u32
    }

    /// Internal: writes a codeword. `short` is its field and width, and is ignored if that is over
    /// 56 bits. Then, or without it, `plain` writes it.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write_short(
        &mut self,
        short: Option<(u64, u32)>,
        plain: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if let Some((field, width @ ..=REFILLED)) = short {
            self.put(field, width);
            return Ok(());
        }
        self.out_of_line(plain)
    }

    /// Does rare `work` on the writer. That is moved out and back, since a writer that had been lent
    /// to another function could not stay in the caller's registers.
    #[inline(always)]
    pub(crate) fn out_of_line<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        #[cold]
        #[inline(never)]
        fn on_moved<T, R>(mut moved: T, work: impl FnOnce(&mut T) -> R) -> (T, R) {
            let result = work(&mut moved);
            (moved, result)
        }
        let result;
        (*self, result) = on_moved(replace(self, Self::new()), work);
        result
    }

    /// The bytes that no later bit can change.
    #[cfg(feature = "std")]
    #[inline]
    pub(crate) fn whole_bytes(&self) -> &[u8] {
        &self.buffer[..self.whole_len()]
    }

    #[inline(always)]
    pub(crate) fn whole_len(&self) -> usize {
        (self.position / 8) as usize
    }

    /// Forgets the first `count` of the whole bytes, and gives up spare room beyond `room` bytes.
    #[cfg(feature = "std")]
    pub(crate) fn drop_bytes(&mut self, count: usize, room: usize) {
        let end = self.whole_len();
        self.buffer.copy_within(count..end, 0);
        self.position -= 8 * count as u64;
        self.buffer.truncate(room.max(end - count));
        self.buffer.shrink_to(2 * room);
        self.put(0, 0);
    }

    /// Internal: lets `fill` write at most `max_bits` through a [`Sink`].
    #[doc(hidden)]
    #[inline(always)]
    pub fn with_sink<R>(&mut self, max_bits: usize, fill: impl FnOnce(&mut Sink<O>) -> R) -> R {
        let (start, pending_bits) = (self.whole_len(), self.pending_bits());
        let needed = start + max_bits / 8 + 16;
        if self.buffer.len() < needed {
            self.buffer = with_room(take(&mut self.buffer), needed);
        }
        let mut sink = Sink::new(&mut self.buffer[start..]);
        sink.pending = O::window(self.pending & low_mask(pending_bits), pending_bits);
        sink.pending_bits = pending_bits;
        let result = fill(&mut sink);
        self.pending = O::first(sink.pending, sink.pending_bits);
        self.position = 8 * start as u64 + sink.position();
        result
    }
}

/// Zeroes only a little ahead, so that the bytes are still in cache when they are written.
#[cold]
fn with_room(mut buffer: Vec<u8>, needed: usize) -> Vec<u8> {
    const LEAST_AHEAD: usize = 64;
    const MOST_AHEAD: usize = 4096;
    buffer.resize(needed + (needed / 2).clamp(LEAST_AHEAD, MOST_AHEAD), 0);
    buffer
}
