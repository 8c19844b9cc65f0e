//! Writing.

use super::{BUFFER_LEN, DEFAULT_LIMIT};
use crate::lookahead::REFILLED;
use crate::{BitWriter, Error, IntCode, Msb0, Result, Signed, StreamOrder};
use alloc::boxed::Box;
use lowent_kernels::low_mask;
use std::io::{self, Write};

const OVER_LIMIT: Error = Error::invalid_input("a write is longer than the writer's limit");
/// Bytes are sent when the room runs out, so room that one long write needed must not stay.
const MOST_ROOM: usize = 2 * BUFFER_LEN;

/// Writes fields and codewords to any [`Write`], which it buffers.
///
/// A write that fails adds nothing and loses nothing: after `WouldBlock` or `TimedOut`, call it
/// again. Dropping the writer does not flush it, since an error could not be told then.
/// After a panic in a closure or in the writer inside, the stream cannot be trusted.
///
/// ```
/// use lowent_golomb::{ExpGolomb, IoBitWriter};
///
/// let mut writer: IoBitWriter<_> = IoBitWriter::new(Vec::new());
/// writer.write_bits(0b101, 3)?;
/// writer.write(&ExpGolomb::H264_UE, 6)?;
/// writer.write_signed(&ExpGolomb::H264_SE, -1)?;
/// assert_eq!(writer.finish()?, [0b1010_0111, 0b011_00000]);
/// # Ok::<(), std::io::Error>(())
/// ```
#[doc(alias("StreamWriter", "BufBitWriter"))]
#[derive(Debug)]
#[must_use = "the last bits are lost unless `finish` is called"]
pub struct IoBitWriter<W, O: StreamOrder = Msb0> {
    bits: BitWriter<O>,
    /// The widest codeword that is written in one step: no more than the limit.
    quick_width: u32,
    /// Boxed, so that lending it out does not force the other fields out of the caller's registers.
    outlet: Box<Outlet<W>>,
}

/// What a write needs only when the buffer is full, or the codeword long.
#[derive(Debug)]
struct Outlet<W> {
    inner: W,
    /// The bytes that `inner` has taken.
    sent: u64,
    limit: u64,
}

impl<W: Write, O: StreamOrder> IoBitWriter<W, O> {
    /// A writer whose limit is 65,536 bits.
    #[inline]
    pub fn new(inner: W) -> Self {
        let outlet = Box::new(Outlet { inner, sent: 0, limit: DEFAULT_LIMIT });
        Self { bits: BitWriter::new(), quick_width: REFILLED, outlet }
    }

    /// Sets the most bits of a codeword; fields have no limit. [`write`](Self::write) refuses a longer one before it takes
    /// any memory for it.
    #[inline]
    pub fn with_limit(mut self, bits: u64) -> Self {
        (self.outlet.limit, self.quick_width) = (bits, bits.min(REFILLED.into()) as u32);
        self
    }

    /// Writes the codeword of `value` in `code`.
    ///
    /// # Errors
    /// If the output fails, or the codeword is over the limit.
    #[inline(always)]
    pub fn write(&mut self, code: &impl IntCode, value: u64) -> io::Result<()> {
        if let Some((field, width)) = code.codeword_field::<O>(value)
            && width <= self.quick_width
            && self.bits.put_if_room(field, width)
        {
            return Ok(());
        }
        core::hint::cold_path();
        if code.codeword_len(value)? > self.outlet.limit {
            return Err(OVER_LIMIT.into());
        }
        self.make_room()?;
        Ok(code.write(&mut self.bits, value)?)
    }

    /// The same for a signed value.
    ///
    /// # Errors
    /// As [`write`](Self::write), or if the code has no place for `value`.
    #[inline(always)]
    pub fn write_signed(&mut self, code: &Signed<impl IntCode>, value: i64) -> io::Result<()> {
        self.write(code.inner(), code.checked_number(value)?)
    }

    /// Writes the low `width` bits of `value` and ignores the others.
    ///
    /// # Errors
    /// If the output fails.
    ///
    /// # Panics
    /// If `width` is above 64.
    #[inline(always)]
    pub fn write_bits(&mut self, value: u64, width: u32) -> io::Result<()> {
        if width <= REFILLED && self.bits.put_if_room(value & low_mask(width), width) {
            return Ok(());
        }
        core::hint::cold_path();
        assert!(width <= 64, "a field has at most 64 bits");
        self.make_room()?;
        self.bits.out_of_line(move |bits| bits.write_bits(value, width));
        Ok(())
    }

    /// Writes one bit.
    ///
    /// # Errors
    /// If the output fails.
    #[inline]
    pub fn write_bit(&mut self, bit: bool) -> io::Result<()> {
        self.write_bits(bit.into(), 1)
    }

    /// Makes any write of a [`BitWriter`]: a short slice, or a whole header.
    ///
    /// `write` gets this writer's buffer, so only differences of its positions mean anything, and it
    /// must not truncate what was there. The limit is checked afterwards, and so bounds no memory here.
    ///
    /// # Errors
    /// If the output or `write` fails, or all that `write` adds is over the limit. What it added
    /// is then taken back.
    #[inline(always)]
    pub fn write_with(
        &mut self,
        write: impl FnOnce(&mut BitWriter<O>) -> Result<()>,
    ) -> io::Result<()> {
        self.make_room()?;
        let start = self.bits.position();
        let error = match write(&mut self.bits) {
            Ok(()) if self.bits.position().wrapping_sub(start) <= self.outlet.limit => {
                return Ok(());
            }
            Ok(()) => OVER_LIMIT,
            Err(error) => error,
        };
        self.bits.out_of_line(move |bits| {
            bits.truncate(start).map(|()| bits.drop_bytes(0, MOST_ROOM))
        })?;
        Err(error.into())
    }

    /// Bytes go out before a write and not after it, so that a failure leaves the write undone.
    #[inline(always)]
    fn make_room(&mut self) -> io::Result<()> {
        if self.bits.whole_len() < BUFFER_LEN { Ok(()) } else { self.send() }
    }

    #[inline(always)]
    fn send(&mut self) -> io::Result<()> {
        let outlet = &mut *self.outlet;
        self.bits.out_of_line(move |bits| outlet.send(bits))
    }

    /// Writes zeros up to the next byte boundary.
    #[inline(always)]
    pub fn align(&mut self) {
        self.bits.align();
    }

    /// Sends every whole byte, and flushes the writer inside. To let the other side read the last
    /// codeword, [`align`](Self::align) first.
    ///
    /// # Errors
    /// If the output fails. It can be called again.
    #[inline(always)]
    pub fn flush(&mut self) -> io::Result<()> {
        self.send()?;
        self.outlet.inner.flush()
    }

    /// Aligns, flushes, and gives the writer back.
    ///
    /// # Errors
    /// If the output fails. Where a failure may pass, align and flush until that succeeds first.
    #[inline(always)]
    pub fn finish(mut self) -> io::Result<W> {
        self.align();
        self.flush().map(|()| self.outlet.inner)
    }

    /// The number of bits written.
    pub fn position(&self) -> u64 {
        8 * self.outlet.sent + self.bits.position()
    }

    /// The writer inside.
    pub fn get_ref(&self) -> &W {
        &self.outlet.inner
    }

    /// The writer inside. What is written to it directly comes before the buffered bits.
    pub fn get_mut(&mut self) -> &mut W {
        &mut self.outlet.inner
    }
}

impl<W: Write> Outlet<W> {
    /// Sends the whole bytes of `bits`.
    fn send<O: StreamOrder>(&mut self, bits: &mut BitWriter<O>) -> io::Result<()> {
        let mut rest = bits.whole_bytes();
        let result = loop {
            if rest.is_empty() {
                break Ok(());
            }
            match self.inner.write(rest) {
                Ok(0) => break Err(io::ErrorKind::WriteZero.into()),
                Ok(count) => rest = &rest[count..],
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => break Err(error),
            }
        };
        let count = bits.whole_len() - rest.len();
        bits.drop_bytes(count, MOST_ROOM);
        self.sent += count as u64;
        result
    }
}
