//! Choosing parameters for a p and a redundancy.

use crate::parameters::MAX_WORD_BITS;
use crate::{Error, Parameters, Result, bound};
use lowent_bits::bitvec::{order::BitOrder, slice::BitSlice, store::BitStore};
use lowent_bits::internal::ones_in;

/// The p whose block length is the greatest.
const MIN_P: f64 = 1.0 / (1u64 << 40) as f64;

/// The paper's t meets r, but where r is above p it can make a code several times the entropy. So p
/// keeps at least this many digits.
const SIGNIFICANT_BITS: u32 = 5;

const TOO_FINE: Error =
    Error::invalid_parameter("the redundancy is less than the coder can guarantee");

impl Parameters {
    /// Parameters whose [`redundancy_bound`](Self::redundancy_bound) is at most `r` bits a symbol,
    /// for a source whose ones have probability `p`.
    ///
    /// l is ⌈1/√p⌉. t starts from the paper's ⌈log₂(1/r) + 3⌉, or from what leaves p five
    /// significant bits if that is more, and grows until the bound is met. t̂ is
    /// t + 1 + ⌈log₂(1/p)⌉, up to 63.
    ///
    /// # Errors
    /// Unless 2⁻⁴⁰ ≤ `p` < ½, or if `r` cannot be met. Any `r` from 10⁻⁹ up can.
    pub fn new(p: f64, r: f64) -> Result<Self> {
        if !(MIN_P..0.5).contains(&p) {
            return Err(Error::invalid_parameter("p must be at least 2^-40 and below 1/2"));
        }
        if !(r > 0.0 && r.is_finite()) {
            return Err(Error::invalid_parameter("the redundancy must be a positive number"));
        }
        let block_len = libm::ceil(1.0 / libm::sqrt(p)) as u32;
        let p_bits = libm::ceil(-libm::log2(p)) as u32;
        let least = (libm::ceil(3.0 - libm::log2(r)) as u32).max(p_bits + SIGNIFICANT_BITS - 1);
        let with_word_size = |probability_bits: u32| {
            let working_bits = (probability_bits + 1 + p_bits).min(MAX_WORD_BITS);
            let p_numerator = libm::round(p * (1u64 << working_bits) as f64) as u64;
            Self { p_numerator, block_len, probability_bits, working_bits }
        };
        if bound::coder_loss(p, block_len) >= r {
            return Err(TOO_FINE);
        }
        (least..=MAX_WORD_BITS)
            .map(with_word_size)
            .find(|parameters| bound::redundancy(parameters, p) <= r)
            .ok_or(TOO_FINE)
    }

    /// [`new`](Self::new) for the share of ones in `bits`, brought into the range of p.
    ///
    /// # Errors
    /// If `r` cannot be met.
    pub fn fit<T: BitStore, O: BitOrder>(bits: &BitSlice<T, O>, r: f64) -> Result<Self> {
        let p = (ones_in(bits) as f64 + 0.5) / (bits.len() as f64 + 1.0);
        Self::new(p.clamp(MIN_P, 0.5f64.next_down()), r)
    }

    /// A bound on the expected code length less the entropy, in bits a symbol, for a source whose
    /// ones have probability `p`.
    ///
    /// It is the divergence of each rounded probability from the true one, weighted by how often
    /// it is used, plus the arithmetic coder's greatest loss for each step. A whole message adds
    /// the ending (under 9 bits) and the zeros that fill its last block.
    ///
    /// # Errors
    /// Unless 0 < `p` < 1.
    pub fn redundancy_bound(&self, p: f64) -> Result<f64> {
        lowent_arith::Probability::new(p)?;
        Ok(bound::redundancy(self, p))
    }
}
