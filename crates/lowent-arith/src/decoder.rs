//! Following the encoder's interval.

use crate::interval::{Ending, MIN_SPAN, piece_widths, uniform_part, widened, zero_span};
use crate::{AdaptiveProbability, Error, Probability, Result};
use core::hint::{cold_path, select_unpredictable};
use lowent_kernels::word_at;

/// Reads what an [`Encoder`](crate::Encoder) wrote, given the same probabilities in the same order.
///
/// Reads do not fail: any bytes stand for some bits. [`finish`](Self::finish) tells whether the
/// stream was whole.
///
/// ```
/// use lowent_arith::{Decoder, Encoder, Probability};
///
/// let (rare, mut encoder) = (Probability::new(0.001)?, Encoder::new());
/// (0..1000).for_each(|at| encoder.write_bit(at == 700, rare));
/// let bytes = encoder.finish();
///
/// let mut decoder = Decoder::new(&bytes);
/// assert_eq!(decoder.read_zeros(1000, rare), 700); // This reads the one too.
/// assert_eq!(decoder.read_zeros(299, rare), 299);
/// assert_eq!(decoder.finish()?, bytes.len());
/// # Ok::<(), lowent_arith::Error>(())
/// ```
#[doc(alias("range_decoder", "arithmetic_decoder"))]
#[derive(Clone, Debug)]
#[must_use = "only `finish` reports a stream that was cut short"]
pub struct Decoder<'a> {
    bytes: &'a [u8],
    /// How many bytes have gone into `code`, zeros past the end included.
    taken: usize,
    /// The stream's distance from the interval's low end. Never above `span`.
    code: u64,
    span: u64,
}

impl<'a> Decoder<'a> {
    /// A decoder of the stream at the start of `bytes`. Anything may follow the stream.
    #[inline]
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, taken: 8, code: window_at(bytes, 0), span: u64::MAX }
    }

    /// Reads a bit that is a one with `probability`.
    #[inline(always)]
    pub fn read_bit(&mut self, probability: Probability) -> bool {
        let lower = zero_span(self.span, probability);
        let bit = self.code > lower;
        let offset = select_unpredictable(bit, lower + 1, 0);
        self.narrow(offset, select_unpredictable(bit, self.span - lower - 1, lower));
        bit
    }

    /// Reads bits up to and including the first one, but at most `limit`, and returns how many
    /// were zeros. Where ones are rare, it is faster than [`read_bit`](Self::read_bit) in a loop.
    #[inline(always)]
    pub fn read_zeros(&mut self, limit: usize, probability: Probability) -> usize {
        for zeros in 0..limit {
            let lower = zero_span(self.span, probability);
            if self.code > lower {
                self.narrow(lower + 1, self.span - lower - 1);
                return zeros;
            }
            self.narrow(0, lower);
        }
        limit
    }

    /// Reads a bit with the estimate of `model`, which then counts it.
    #[inline]
    pub fn read_adaptive(&mut self, model: &mut AdaptiveProbability) -> bool {
        let bit = self.read_bit(model.probability());
        model.update(bit);
        bit
    }

    /// Reads what [`Encoder::write_bits`](crate::Encoder::write_bits) wrote with the same `width`.
    ///
    /// # Panics
    /// If `width` is above 64.
    #[inline(always)]
    pub fn read_bits(&mut self, width: u32) -> u64 {
        let mut value = 0;
        for width in piece_widths(width) {
            let piece = (self.code / (self.span >> width)).min((1 << width) - 1);
            let (offset, span) = uniform_part(self.span, width, piece);
            self.narrow(offset, span);
            value = value << width | piece;
        }
        value
    }

    /// Checks the ending, and returns the length of the stream in bytes.
    ///
    /// # Errors
    /// If the bytes do not start with exactly what an encoder writes for the bits that were read.
    /// That is so for every stream cut short, but other damage may only give other bits.
    #[inline]
    pub fn finish(self) -> Result<usize> {
        let written = self.taken - 8;
        let low = window_at(self.bytes, written).wrapping_sub(self.code);
        let ending = Ending::new(low, self.span);
        if written + ending.len > self.bytes.len() {
            return Err(Error::truncated("the arithmetic stream ends too early"));
        }
        if self.code.wrapping_sub(ending.offset) > ending.slack {
            return Err(Error::corrupt("the arithmetic stream has the wrong ending"));
        }
        Ok(written + ending.len)
    }

    #[inline(always)]
    fn narrow(&mut self, offset: u64, span: u64) {
        self.code -= offset;
        self.span = span;
        if span < MIN_SPAN {
            cold_path();
            self.code = self.code << 32 | window_at(self.bytes, self.taken) >> 32;
            self.taken = self.taken.saturating_add(4).min(isize::MAX as usize);
            self.span = widened(span);
        }
    }
}

/// Like [`Decoder::finish`], for a stream that must fill its bytes.
#[inline]
pub fn finish_payload(decoder: Decoder) -> Result<()> {
    let len = decoder.bytes.len();
    if decoder.finish()? < len {
        return Err(Error::corrupt("bytes follow the arithmetic stream"));
    }
    Ok(())
}

/// The eight bytes at `position`, with zeros past the end.
#[inline(always)]
fn window_at(bytes: &[u8], position: usize) -> u64 {
    u64::from_be_bytes(word_at(bytes, position))
}
