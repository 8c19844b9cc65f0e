//! constriction's range coder on single bits, with a model that costs it no table or search.

use anyhow::{Result, anyhow};
use constriction::stream::model::{DecoderModel, EncoderModel, EntropyModel};
use constriction::stream::queue::{DefaultRangeDecoder, DefaultRangeEncoder};
use constriction::stream::{Decode, Encode};
use std::borrow::Borrow;
use std::num::NonZeroU32;

/// constriction's default.
const PRECISION: usize = 24;

/// The weights of the two symbols.
#[derive(Clone, Copy)]
pub(super) struct Bernoulli {
    zero: NonZeroU32,
    one: NonZeroU32,
}

impl Bernoulli {
    pub(super) fn new(p: f64) -> Self {
        let one = (p * f64::from(1 << PRECISION)).round() as u32;
        let weight = |weight| NonZeroU32::new(weight).expect("p is not within 2^-25 of 0 or 1");
        Self { zero: weight((1 << PRECISION) - one), one: weight(one) }
    }

    pub(super) fn encode(self, bytes: &[u8]) -> Result<Vec<u32>> {
        let mut encoder = DefaultRangeEncoder::new();
        for byte in bytes {
            for shift in (0..8).rev() {
                encoder.encode_symbol(byte >> shift & 1 == 1, self)?;
            }
        }
        Ok(encoder.into_compressed()?)
    }

    pub(super) fn decode(self, words: &[u32], len: usize) -> Result<Vec<u8>> {
        let mut decoder = DefaultRangeDecoder::from_compressed(words)?;
        let mut bytes = vec![0; len];
        for byte in &mut bytes {
            let mut bits = 0;
            for _ in 0..8 {
                let bit = decoder.decode_symbol(self).map_err(|error| anyhow!("{error}"))?;
                bits = bits << 1 | u8::from(bit);
            }
            *byte = bits;
        }
        Ok(bytes)
    }

    #[inline(always)]
    fn part(self, bit: bool) -> (u32, NonZeroU32) {
        if bit { (self.zero.get(), self.one) } else { (0, self.zero) }
    }
}

impl EntropyModel<PRECISION> for Bernoulli {
    type Symbol = bool;
    type Probability = u32;
}

impl EncoderModel<PRECISION> for Bernoulli {
    #[inline(always)]
    fn left_cumulative_and_probability(&self, bit: impl Borrow<bool>) -> Option<(u32, NonZeroU32)> {
        Some(self.part(*bit.borrow()))
    }
}

impl DecoderModel<PRECISION> for Bernoulli {
    #[inline(always)]
    fn quantile_function(&self, quantile: u32) -> (bool, u32, NonZeroU32) {
        // A branch, which is nearly always predicted, keeps the division off the critical path.
        if quantile < self.zero.get() {
            return (false, 0, self.zero);
        }
        std::hint::cold_path();
        (true, self.zero.get(), self.one)
    }
}
