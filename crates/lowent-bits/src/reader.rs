//! Reading bits.

use crate::codeword::truncated_shape;
use crate::lookahead::{Lookahead, REFILLED};
use crate::{Error, MAX_CODEWORD_BITS, Msb0, Result, StreamOrder, Unary};
use lowent_kernels::word_at;

const ENDS_EARLY: Error = Error::truncated("the bits end inside a codeword");

/// Reads bits from a byte slice of any length. A read that fails consumes nothing.
///
/// ```
/// use lowent_bits::{BitReader, Lsb0};
///
/// let mut reader: BitReader = BitReader::new(&[0b101_11110, 0xff]);
/// assert_eq!(reader.peek(3)?, 0b101);
/// reader.skip(3)?;
/// assert_eq!(reader.read_signed_bits(5)?, -2);
/// assert!(reader.read_bits(9).is_err());
/// assert_eq!(reader.read_bits(8)?, 255);
///
/// // DEFLATE and Vorbis start at each byte's lowest bit.
/// assert_eq!(BitReader::<Lsb0>::new(&[0b101_11110]).read_bits(3)?, 0b110);
/// # Ok::<(), lowent_bits::Error>(())
/// ```
#[doc(alias("BitStream", "bitstream", "bit_reader"))]
#[derive(Clone, Debug)]
pub struct BitReader<'a, O: StreamOrder = Msb0> {
    bytes: &'a [u8],
    len: u64,
    /// Over the bytes that lie wholly within `len`. It keeps the position.
    pub(crate) ahead: Lookahead<'a, O>,
}

impl<'a, O: StreamOrder> BitReader<'a, O> {
    /// A reader of all the bits of `bytes`.
    #[inline]
    pub fn new(bytes: &'a [u8]) -> Self {
        Self::resume(bytes, &Lookahead::new(bytes, 0))
    }

    /// A reader of `bytes` that goes on where `ahead` is.
    #[inline(always)]
    pub(crate) fn resume(bytes: &'a [u8], ahead: &Lookahead<O>) -> Self {
        Self { bytes, len: bytes.len() as u64 * 8, ahead: ahead.moved_to(bytes) }
    }

    /// A reader of the first `len` bits of `bytes`, so that padding cannot be read as a value.
    ///
    /// # Errors
    /// If `bytes` holds fewer bits.
    pub fn with_len(bytes: &'a [u8], len: u64) -> Result<Self> {
        if len > bytes.len() as u64 * 8 {
            return Err(Error::truncated("the bytes hold fewer bits than their stated length"));
        }
        Ok(Self::at(bytes, len, 0))
    }

    #[inline(always)]
    fn at(bytes: &'a [u8], len: u64, position: u64) -> Self {
        Self { bytes, len, ahead: Lookahead::new(&bytes[..(len / 8) as usize], position) }
    }

    /// The number of bits before the next one to be read.
    #[inline]
    pub fn position(&self) -> u64 {
        self.ahead.position()
    }

    /// The number of bits left.
    #[inline]
    pub fn remaining(&self) -> u64 {
        self.len - self.position()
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
        self.go_to(position);
        Ok(())
    }

    #[inline(always)]
    fn go_to(&mut self, position: u64) {
        self.ahead = self.ahead.restarted_at(position);
    }

    /// Passes over `count` bits.
    ///
    /// # Errors
    /// If fewer are left.
    #[doc(alias("skip_bits", "consume"))]
    #[inline]
    pub fn skip(&mut self, count: u64) -> Result<()> {
        self.seek(self.position().saturating_add(count))
    }

    /// Skips to the next byte boundary, or to the end if that comes first.
    #[doc(alias = "byte_align")]
    #[inline]
    pub fn align(&mut self) {
        self.go_to(self.position().next_multiple_of(8).min(self.len));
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
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_bits(&mut self, width: u32) -> Result<u64> {
        assert!(width <= 64, "a field has at most 64 bits");
        if (width <= self.ahead.held() && self.ahead.is_before_end())
            || (width <= REFILLED && self.ahead.refill_before_end())
        {
            return Ok(self.ahead.take_held(width));
        }
        self.read_slowly(
            move |window| (O::first(window, width % 64), width),
            move |reader| {
                let start = reader.position();
                reader.skip(width.into()).or(Err(ENDS_EARLY))?;
                let (head, tail) = (width / 2, width - width / 2);
                let rest = reader.window_at(start + u64::from(head));
                Ok(O::join(
                    O::first(reader.window_at(start), head),
                    head,
                    O::first(rest, tail),
                    tail,
                ))
            },
        )
    }

    /// What [`read_bits`](Self::read_bits) would give, without consuming it.
    ///
    /// # Errors
    /// If fewer bits are left.
    ///
    /// # Panics
    /// If `width` is above 64.
    #[doc(alias("peek_bits", "show_bits"))]
    #[inline]
    pub fn peek(&self, width: u32) -> Result<u64> {
        self.clone().read_bits(width)
    }

    /// Reads a field of `width` bits in two's complement. A field of no bits is 0.
    ///
    /// # Errors
    /// If fewer bits are left.
    ///
    /// # Panics
    /// If `width` is above 64.
    #[inline]
    pub fn read_signed_bits(&mut self, width: u32) -> Result<i64> {
        let field = self.read_bits(width)?;
        Ok(field.cast_signed().unbounded_shl(64 - width).unbounded_shr(64 - width))
    }

    /// Reads a count in unary.
    ///
    /// # Errors
    /// If the stop bit is missing, or further away than [`MAX_CODEWORD_BITS`].
    #[inline(always)]
    pub fn read_unary(&mut self, polarity: Unary) -> Result<u64> {
        let short = move |window| {
            let count = O::zeros(window ^ polarity.fill());
            (count.into(), count + 1)
        };
        self.read_short(short, move |reader| reader.read_long_unary(polarity))
    }

    fn read_long_unary(&mut self, polarity: Unary) -> Result<u64> {
        let (start, mut count) = (self.position(), 0);
        loop {
            let run = O::zeros(self.window_at(start + count) ^ polarity.fill()).min(REFILLED);
            count += u64::from(run);
            if count >= self.remaining() {
                return Err(no_stop_bit(polarity));
            }
            if count >= MAX_CODEWORD_BITS {
                return Err(Error::corrupt("a unary count is longer than 2^32 bits"));
            }
            if run < REFILLED {
                self.go_to(start + count + 1);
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
        self.atomically(|reader| {
            let short = reader.read_bits(width)?;
            Ok(if short < cutoff { short } else { (short << 1 | reader.read_bits(1)?) - cutoff })
        })
    }

    /// Runs several reads as one: if `read` fails, nothing is consumed.
    ///
    /// ```
    /// use lowent_bits::{BitReader, Error};
    ///
    /// let mut reader: BitReader = BitReader::new(&[0xab]);
    /// let pair = reader.atomically(|bits| Ok::<_, Error>((bits.read_bits(4)?, bits.read_bits(5)?)));
    /// assert!(pair.is_err() && reader.position() == 0);
    /// ```
    ///
    /// # Errors
    /// Those of `read`.
    #[inline(always)]
    pub fn atomically<T, E>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut copy = self.clone();
        let value = read(&mut copy)?;
        *self = copy;
        Ok(value)
    }

    /// Internal: reads one codeword. `short` gives the value and width of the codeword that any
    /// window starts with. If that is too long for a window or past the end, `plain` reads it.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_short(
        &mut self,
        short: impl Fn(u64) -> (u64, u32),
        plain: impl FnOnce(&mut Self) -> Result<u64>,
    ) -> Result<u64> {
        // The codeword is sought in the bits from before the refill, so that it need not wait for that.
        let (held, (value, width)) = (self.ahead.held(), short(self.ahead.bits));
        if self.ahead.refill_before_end() && width <= held {
            self.ahead.advance_to(O::skip(self.ahead.bits, width), width);
            return Ok(value);
        }
        self.read_slowly(short, plain)
    }

    /// The same near the end of the bytes, or where the codeword passes the bits held.
    #[inline(always)]
    fn read_slowly(
        &mut self,
        short: impl Fn(u64) -> (u64, u32),
        plain: impl FnOnce(&mut Self) -> Result<u64>,
    ) -> Result<u64> {
        let (value, ahead) = Self::read_rare(self.bytes, self.len, self.position(), short, plain)?;
        self.ahead.go_on_from(&ahead);
        Ok(value)
    }

    /// It takes the reader in pieces, since a borrowed one could not stay in the caller's registers.
    #[cold]
    #[inline(never)]
    fn read_rare(
        bytes: &'a [u8],
        len: u64,
        position: u64,
        short: impl Fn(u64) -> (u64, u32),
        plain: impl FnOnce(&mut Self) -> Result<u64>,
    ) -> Result<(u64, Lookahead<'a, O>)> {
        let (value, width) = short(window_at::<O>(bytes, position));
        let is_short = width <= REFILLED && u64::from(width) <= len - position;
        let mut reader = Self::at(bytes, len, position + if is_short { width.into() } else { 0 });
        let value = if is_short { value } else { plain(&mut reader)? };
        // A new reader holds under eight bits, which would send the next codeword here too.
        reader.ahead.refill_before_end();
        Ok((value, reader.ahead))
    }

    /// Internal: the window at `position`. At least 57 bits are valid; past the bytes they are 0.
    #[doc(hidden)]
    #[inline(always)]
    pub fn window_at(&self, position: u64) -> u64 {
        window_at::<O>(self.bytes, position)
    }
}

/// Ends a stream in a `reader` of whole bytes, and returns how many it took.
///
/// # Errors
/// If the bits that fill its last byte are not zero.
pub fn end_of_padding<O: StreamOrder>(mut reader: BitReader<'_, O>) -> Result<usize> {
    if reader.read_bits((reader.remaining() % 8) as u32)? != 0 {
        return Err(Error::corrupt("the bits after the last codeword are not zero"));
    }
    Ok((reader.position() / 8) as usize)
}

#[inline(always)]
fn window_at<O: StreamOrder>(bytes: &[u8], position: u64) -> u64 {
    O::skip(O::load(word_at(bytes, (position / 8) as usize)), (position % 8) as u32)
}

/// It names the polarity, so that a reader of a stream knows which bytes cannot end the count.
pub(crate) const fn no_stop_bit(polarity: Unary) -> Error {
    Error::truncated(match polarity {
        Unary::Zeros => "a unary count has no stop bit after its zeros",
        Unary::Ones => "a unary count has no stop bit after its ones",
    })
}
