//! The question that closes Golomb's paper: optimal codes for the binomial and Poisson distributions.

use crate::{Error, HuffmanCode, Probability, Result};
use alloc::vec::Vec;
use core::f64::consts::E;
use statrs::distribution::{Binomial, Discrete, Poisson};

/// The masses of the Poisson tail fall by a factor e or more at each step, so this many hold all of
/// it that an `f64` can see.
const TAIL_TERMS: u64 = 48;

impl HuffmanCode {
    /// The optimal code for the number of successes in `trials` trials that each succeed with
    /// probability `p`. Masses too small for an `f64` count as 0.
    ///
    /// # Errors
    /// If there are more than a million trials.
    pub fn binomial(trials: u64, p: Probability) -> Result<Self> {
        if trials > 1_000_000 {
            return Err(Error::InvalidParameter("there must be at most a million trials"));
        }
        let binomial = Binomial::new(p.get(), trials).map_err(|_| Error::NotAProbability)?;
        Self::new(&masses(&binomial, 0..=trials))
    }

    /// The optimal code for a Poisson count with this `mean` λ. Every count has a codeword.
    /// Masses too small for an `f64` count as 0.
    ///
    /// A count j > eλ is less likely than each smaller count, and likelier than all larger ones
    /// together. However far out the tail is cut, Huffman's algorithm therefore merges it from its
    /// end, one count at a time. So the optimal code is Huffman's for the counts up to ⌈eλ⌉ and one
    /// leaf for the rest, which goes on in unary.
    ///
    /// ```
    /// let code = lowent_math::HuffmanCode::poisson(1.0)?;
    /// assert_eq!(code.codeword_len(2), Some(3));
    /// assert_eq!(code.codeword_len(1000), Some(1001));
    /// # Ok::<(), lowent_math::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless the mean is above 0 and at most a million.
    pub fn poisson(mean: f64) -> Result<Self> {
        let poisson = (Poisson::new(mean).ok().filter(|_| mean <= 1e6))
            .ok_or(Error::InvalidParameter("the mean must be above 0 and at most a million"))?;
        let last = libm::ceil(E * mean) as u64;
        let tail = masses(&poisson, last + 1..=last + TAIL_TERMS);
        Self::with_unary_tail(&masses(&poisson, 0..=last), &tail)
    }
}

fn masses(distribution: &impl Discrete<u64, f64>, counts: impl Iterator<Item = u64>) -> Vec<f64> {
    counts.map(|count| distribution.pmf(count)).collect()
}
