//! Reading.

use super::DEFAULT_LIMIT;
use super::inlet::{Inlet, Run};
use crate::lookahead::Lookahead;
use crate::reader::no_stop_bit;
use crate::{BitReader, Error, ErrorKind, IntCode, Msb0, Result, Signed, StreamOrder};
use crate::{MAX_CODEWORD_BITS, Unary};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::take;
use std::io::{self, Read};

const OVER_LIMIT: Error = Error::corrupt("a read is longer than the reader's limit");

/// Reads fields and codewords from any [`Read`], which it buffers.
///
/// It asks for more bytes only when a codeword is not whole yet, so it never waits for bytes past
/// one. A read that fails consumes nothing: after `WouldBlock` or `TimedOut`, call it again.
/// The end of the input is `UnexpectedEof` and a bad codeword `InvalidData`, each with an
/// [`Error`] inside.
///
/// ```
/// use lowent_golomb::{ExpGolomb, IoBitReader};
///
/// let socket: &[u8] = &[0b1010_0111, 0b011_00000];
/// let mut reader: IoBitReader<_> = IoBitReader::new(socket);
/// assert_eq!(reader.read_bits(3)?, 0b101);
/// assert_eq!(reader.read(&ExpGolomb::H264_UE)?, 6);
/// assert_eq!(reader.read_signed(&ExpGolomb::H264_SE)?, -1);
/// # Ok::<(), std::io::Error>(())
/// ```
#[doc(alias("StreamReader", "BufBitReader"))]
#[derive(Debug)]
pub struct IoBitReader<R, O: StreamOrder = Msb0> {
    /// Boxed, so that lending it out does not force the other fields out of the caller's registers.
    inlet: Box<Inlet<R>>,
    buffer: Vec<u8>,
    /// The place in the buffer. It cannot borrow that, so it is moved there for each read.
    ahead: Lookahead<'static, O>,
    limit: u64,
}

impl<R: Read, O: StreamOrder> IoBitReader<R, O> {
    /// A reader whose limit is 65,536 bits.
    pub fn new(inner: R) -> Self {
        Self {
            inlet: Box::new(Inlet::new(inner)),
            buffer: Vec::new(),
            ahead: Lookahead::new(&[], 0),
            limit: DEFAULT_LIMIT,
        }
    }

    /// Sets the most bits that a codeword or a [`read_with`](Self::read_with) may take; fields have no
    /// limit. The reader holds no more than twice those, and 8 KiB.
    #[must_use]
    pub fn with_limit(self, bits: u64) -> Self {
        Self { limit: bits, ..self }
    }

    /// Reads one codeword of `code`.
    ///
    /// # Errors
    /// If the input fails or ends, or the codeword is invalid or over the limit.
    #[inline(always)]
    pub fn read(&mut self, code: &impl IntCode) -> io::Result<u64> {
        self.read_with(
            #[inline(always)]
            |bits| code.read(bits),
        )
    }

    /// The same for a signed value.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    #[inline(always)]
    pub fn read_signed(&mut self, code: &Signed<impl IntCode>) -> io::Result<i64> {
        self.read_with(
            #[inline(always)]
            |bits| code.read(bits),
        )
    }

    /// Reads a field of `width` bits.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    ///
    /// # Panics
    /// If `width` is above 64.
    #[inline(always)]
    pub fn read_bits(&mut self, width: u32) -> io::Result<u64> {
        self.read_within(
            u64::MAX,
            #[inline(always)]
            |bits| bits.read_bits(width),
        )
    }

    /// Reads one bit.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    #[inline]
    pub fn read_bit(&mut self) -> io::Result<bool> {
        self.read_bits(1).map(|bit| bit == 1)
    }

    /// Makes any read of a [`BitReader`]: a peek, a short slice, or a whole header.
    ///
    /// `read` sees the bits at hand. Each time that it fails as [`ErrorKind::Truncated`], it is called
    /// again from the same place with more, so it should change nothing else until it succeeds.
    /// Its reader is over this one's buffer: only differences of positions mean anything, and `remaining`
    /// counts the bits at hand. To read or skip more than the limit, make several calls. Do so for many
    /// codewords too, since a source that gives a few bytes at a time has them all read again each time.
    ///
    /// ```
    /// let mut reader = lowent_bits::IoBitReader::<_>::new([0b0110_1110].as_slice());
    /// let header = reader.read_with(|bits| Ok((bits.read_bits(4)?, bits.read_signed_bits(4)?)))?;
    /// assert_eq!(header, (6, -2));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`read`](Self::read). The limit is for all that `read` takes.
    #[inline(always)]
    pub fn read_with<T>(
        &mut self,
        read: impl FnMut(&mut BitReader<'_, O>) -> Result<T>,
    ) -> io::Result<T> {
        self.read_within(self.limit, read)
    }

    #[inline(always)]
    fn read_within<T>(
        &mut self,
        limit: u64,
        mut read: impl FnMut(&mut BitReader<'_, O>) -> Result<T>,
    ) -> io::Result<T> {
        loop {
            let (mut bits, start) =
                (BitReader::resume(&self.buffer, &self.ahead), self.ahead.position());
            match read(&mut bits) {
                Ok(_) if bits.position().wrapping_sub(start) > limit => {
                    return Err(OVER_LIMIT.into());
                }
                Ok(value) => {
                    self.ahead = bits.ahead.moved_to(&[]);
                    return Ok(value);
                }
                Err(error) => self.recover_from(error, limit)?,
            }
        }
    }

    /// Reads more bytes, if they can mend `error`.
    #[inline(always)]
    fn recover_from(&mut self, error: Error, limit: u64) -> io::Result<()> {
        core::hint::cold_path();
        if error.kind() != ErrorKind::Truncated {
            return Err(error.into());
        }
        let at_hand = self.buffer.len() as u64 * 8 - self.ahead.position();
        if at_hand >= limit {
            return Err(OVER_LIMIT.into());
        }
        let is_open = |&polarity: &Unary| error.reason() == no_stop_bit(polarity).reason();
        let useless = [Unary::Zeros, Unary::Ones].into_iter().find(is_open).map(|polarity| Run {
            byte: polarity.fill() as u8,
            len: (limit - at_hand).min(MAX_CODEWORD_BITS).div_ceil(8),
        });
        if self.fill(useless.unwrap_or_default())? { Ok(()) } else { Err(error.into()) }
    }

    /// Reads on, and says whether anything came.
    #[inline(always)]
    fn fill(&mut self, useless: Run) -> io::Result<bool> {
        let position = self.ahead.position();
        let result;
        (self.buffer, result) = self.inlet.fill(take(&mut self.buffer), position / 8, useless);
        self.ahead = Lookahead::new(&self.buffer, position % 8).moved_to(&[]);
        result
    }

    /// Skips to the next byte boundary.
    pub fn align(&mut self) {
        let next = self.ahead.position().next_multiple_of(8);
        self.ahead = Lookahead::new(&self.buffer, next).moved_to(&[]);
    }

    /// Whether the input has ended and every bit is read. It waits for a byte if none is at hand.
    ///
    /// # Errors
    /// If the input fails.
    pub fn is_at_end(&mut self) -> io::Result<bool> {
        Ok(self.ahead.position() == self.buffer.len() as u64 * 8 && !self.fill(Run::default())?)
    }

    /// The number of bits before the next one to be read.
    pub fn position(&self) -> u64 {
        8 * self.inlet.dropped + self.ahead.position()
    }

    /// The reader inside.
    pub fn get_ref(&self) -> &R {
        &self.inlet.inner
    }

    /// The reader inside. What is read from it directly comes after the buffered bytes.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.inlet.inner
    }

    /// The reader inside, and the buffered bytes of which no bit was read.
    pub fn into_parts(mut self) -> (R, Vec<u8>) {
        self.buffer.drain(..self.ahead.position().div_ceil(8) as usize);
        self.inlet.release(&mut self.buffer);
        (self.inlet.inner, self.buffer)
    }
}
