//! Narrowing an interval and writing its digits.

use crate::interval::{Ending, MIN_SPAN, piece_widths, uniform_part, widened, zero_span};
use crate::{AdaptiveProbability, Probability};
use alloc::vec::Vec;
use core::hint::{cold_path, select_unpredictable};
use core::mem::take;

/// Codes bits, each with a probability of its own.
///
/// The encoder owns its buffer and only [`finish`](Self::finish) gives it up, so the ending cannot
/// be forgotten.
///
/// ```
/// use lowent_arith::{Encoder, Probability};
///
/// let (rare, mut encoder) = (Probability::new(0.01)?, Encoder::new());
/// for at in 0..1000 {
///     encoder.write_bit(at % 100 == 0, rare);
/// }
/// assert_eq!(encoder.code_bits().round(), 81.0); // The entropy of the 1000 bits.
/// assert!(encoder.finish().len() <= 11);
/// # Ok::<(), lowent_arith::Error>(())
/// ```
#[doc(alias("range_coder", "arithmetic_coder"))]
#[derive(Clone, Debug)]
#[must_use = "the bits are lost unless `finish` is called"]
pub struct Encoder {
    bytes: Vec<u8>,
    /// Where the stream starts in `bytes`.
    start: usize,
    /// The 64 bits after `bytes`, and above them a carry into `bytes`.
    low: u128,
    span: u64,
}

impl Encoder {
    /// An empty encoder.
    #[inline]
    pub fn new() -> Self {
        Self::appending(Vec::new())
    }

    /// An encoder whose stream goes after `bytes`.
    #[inline]
    pub fn appending(bytes: Vec<u8>) -> Self {
        Self { start: bytes.len(), bytes, low: 0, span: u64::MAX }
    }

    /// Codes `bit`, which is a one with `probability`.
    #[inline(always)]
    pub fn write_bit(&mut self, bit: bool, probability: Probability) {
        let lower = zero_span(self.span, probability);
        let offset = select_unpredictable(bit, lower + 1, 0);
        self.narrow(offset, select_unpredictable(bit, self.span - lower - 1, lower));
    }

    /// Codes `bit` with the estimate of `model`, which then counts it.
    #[inline]
    pub fn write_adaptive(&mut self, bit: bool, model: &mut AdaptiveProbability) {
        self.write_bit(bit, model.probability());
        model.update(bit);
    }

    /// Codes the low `width` bits of `value` at one bit each, and ignores the others.
    ///
    /// # Panics
    /// If `width` is above 64.
    #[inline(always)]
    pub fn write_bits(&mut self, value: u64, width: u32) {
        let mut rest = value.wrapping_shl(width.wrapping_neg());
        for width in piece_widths(width) {
            let (offset, span) = uniform_part(self.span, width, rest >> (64 - width));
            self.narrow(offset, span);
            rest <<= width;
        }
    }

    /// The fractional length of the stream so far, without an ending: −log₂ of the interval's width.
    pub fn code_bits(&self) -> f64 {
        let width = (self.span as f64 + 1.0) / (1u128 << 64) as f64;
        8.0 * (self.bytes.len() - self.start) as f64 - libm::log2(width)
    }

    /// Ends the stream. It has fewer than [`code_bits`](Self::code_bits) + 9 bits.
    #[inline]
    #[must_use]
    pub fn finish(self) -> Vec<u8> {
        let ending = Ending::new(self.low as u64, self.span);
        let len = self.bytes.len() + ending.len;
        let low = self.low + u128::from(ending.offset);
        let mut bytes = emit(self.bytes, (low >> 32) as u64);
        bytes.push((low >> 24) as u8);
        bytes.truncate(len);
        bytes
    }

    #[inline(always)]
    fn narrow(&mut self, offset: u64, span: u64) {
        self.low += u128::from(offset);
        self.span = span;
        if span < MIN_SPAN {
            cold_path();
            // By value: a pointer into `self` would keep the interval out of registers.
            self.bytes = emit(take(&mut self.bytes), (self.low >> 32) as u64);
            self.low = u128::from((self.low as u64) << 32);
            self.span = widened(span);
        }
    }
}

impl Default for Encoder {
    fn default() -> Self {
        Self::new()
    }
}

/// Appends the low 32 bits of `word`, and adds the bit above them to the bytes before.
fn emit(mut bytes: Vec<u8>, word: u64) -> Vec<u8> {
    // The stream is a fraction below 1, so a carry stops inside it.
    let mut carry = word >> 32 != 0;
    for byte in bytes.iter_mut().rev() {
        (*byte, carry) = byte.overflowing_add(u8::from(carry));
        if !carry {
            break;
        }
    }
    bytes.extend_from_slice(&(word as u32).to_be_bytes());
    bytes
}
