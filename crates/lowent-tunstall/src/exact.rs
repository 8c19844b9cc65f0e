//! The exact rate of a code.

use crate::Tunstall;
use alloc::vec::Vec;
use lowent_bits::{Error, Result};
use lowent_math::{BigRational, tunstall_rate};

/// The largest denominator of a word's probability, in bits. It bounds time and memory.
const MAX_FRACTION_BITS: u32 = 1 << 13;

impl Tunstall {
    /// The average bit rate n / Σ pᵢ rᵢ, where word i has probability pᵢ and length rᵢ, on the source
    /// in which byte b has a probability in proportion to `weights[b]`. Tails are not counted.
    ///
    /// ```
    /// use lowent_tunstall::{Halting, Tunstall};
    ///
    /// let code = Tunstall::new(&[7, 2, 1], 3, Halting::Spare)?;
    /// assert_eq!(code.exact_rate(&[7, 2, 1])?.to_string(), "100/73");
    /// # Ok::<(), lowent_tunstall::Error>(())
    /// ```
    ///
    /// # Errors
    /// If no weight is positive, if a byte of positive weight is not a symbol of the code, or if the
    /// length of the longest word times the bits of the weights' sum is above 8,192.
    pub fn exact_rate(&self, weights: &[u64]) -> Result<BigRational> {
        let total: u128 = weights.iter().map(|&weight| u128::from(weight)).sum();
        let log = total.checked_ilog2().ok_or(Error::invalid_parameter("no weight is positive"))?;
        if u32::from(self.tree.longest) * (log + 1) > MAX_FRACTION_BITS {
            return Err(Error::invalid_parameter("the words are too long for an exact rate"));
        }
        let bytes = self.symbols().last().map_or(0, |&last| usize::from(last) + 1);
        let weight_of = |byte| weights.get(byte).copied().unwrap_or(0);
        let probabilities: Vec<_> = (0..bytes.max(weights.len()))
            .map(|byte| BigRational::new(weight_of(byte).into(), total.into()))
            .collect();
        tunstall_rate(&probabilities, self.words(), self.codeword_bits())
            .map_err(|_| Error::invalid_parameter("a byte of positive weight is not a symbol"))
    }
}
