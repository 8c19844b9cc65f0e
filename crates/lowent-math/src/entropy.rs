//! Entropies, in bits.

use crate::markov::{check_distribution, stationary};
use crate::{Probability, Result};
use core::f64::consts::LOG2_E;

/// The entropy of a bit that is set with probability `p`: −p log₂ p − (1 − p) log₂(1 − p).
///
/// ```
/// use lowent_math::{Probability, binary_entropy};
///
/// // A million independent bits, 1% of them set, need about 10,099 bytes.
/// let bits = 1e6 * binary_entropy(Probability::new(0.01)?);
/// assert_eq!((bits / 8.0).round(), 10_099.0);
/// # Ok::<(), lowent_math::Error>(())
/// ```
pub fn binary_entropy(p: Probability) -> f64 {
    if p.get() == 0.0 { 0.0 } else { p.get() * geometric_entropy(p) }
}

/// The entropy of a run that has length k with probability p (1 − p)ᵏ, in bits a run:
/// log₂(1/p) − ((1 − p)/p) log₂(1 − p). It is infinite at p = 0.
///
/// This is (1.2) of Zaman and Pippenger, who print the second term with the wrong sign.
///
/// ```
/// use lowent_math::{Probability, geometric_entropy};
///
/// // Where one bit in a hundred is set, each gap needs about 8.08 bits.
/// assert!((geometric_entropy(Probability::new(0.01)?) - 8.08).abs() < 0.005);
/// # Ok::<(), lowent_math::Error>(())
/// ```
pub fn geometric_entropy(p: Probability) -> f64 {
    match p.get() {
        0.0 => f64::INFINITY,
        1.0 => 0.0,
        rare => -libm::log2(rare) - (1.0 - rare) * (p.ln_complement() / rare) * LOG2_E,
    }
}

/// The entropy of a finite distribution: −Σ pᵢ log₂ pᵢ.
///
/// # Errors
/// If an entry is no probability, or their sum is further than 10⁻⁹ from 1.
pub fn entropy(probabilities: &[f64]) -> Result<f64> {
    check_distribution(probabilities)?;
    Ok(entropy_of_weights(probabilities.iter().copied()))
}

/// The entropy of the distribution that a histogram shows, in bits a symbol. It is 0 for no symbols.
///
/// ```
/// let mut counts = [0; 256];
/// for &byte in b"aaaabbcd" {
///     counts[usize::from(byte)] += 1;
/// }
/// assert!((lowent_math::entropy_of_counts(&counts) - 1.75).abs() < 1e-12);
/// ```
#[doc(alias = "shannon_entropy")]
pub fn entropy_of_counts(counts: &[u64]) -> f64 {
    entropy_of_weights(counts.iter().map(|&count| count as f64))
}

/// The entropy rate of a Markov chain in bits a symbol, where `transitions[i][j]` is the
/// probability that j follows i. The time is cubic in the number of states.
///
/// # Errors
/// If the matrix is not square, a row is no distribution, or the chain has more than one closed
/// class of states, so that its rate depends on where it starts.
pub fn markov_entropy_rate(transitions: &[impl AsRef<[f64]>]) -> Result<f64> {
    let shares = stationary(transitions)?;
    shares.iter().zip(transitions).map(|(share, row)| Ok(share * entropy(row.as_ref())?)).sum()
}

/// The entropy of a symbol given the one before it, where `counts[i][j]` is how often j followed i:
/// the rate of the Markov chain that fits the data best. It is 0 for no symbols.
pub fn markov_entropy_rate_of_counts(counts: &[impl AsRef<[u64]>]) -> f64 {
    let (mut bits, mut symbols) = (0.0, 0.0);
    for row in counts.iter().map(AsRef::as_ref) {
        let row_symbols: f64 = row.iter().map(|&count| count as f64).sum();
        bits += row_symbols * entropy_of_counts(row);
        symbols += row_symbols;
    }
    if symbols > 0.0 { bits / symbols } else { 0.0 }
}

/// The entropy of weights that are finite and not negative, once they are scaled to sum to 1.
pub(crate) fn entropy_of_weights(weights: impl Iterator<Item = f64> + Clone) -> f64 {
    let total: f64 = weights.clone().sum();
    let is_minor = |weight: f64| weight <= total / 2.0;
    let minor_share = weights.clone().filter(|&weight| is_minor(weight)).sum::<f64>() / total;
    let nats = weights.filter(|weight| weight / total > 0.0).fold(0.0, |nats, weight| {
        let share = weight / total;
        // A share near 1 has lost the digits that its logarithm needs; the others still hold them.
        nats - share * if is_minor(weight) { libm::log(share) } else { libm::log1p(-minor_share) }
    });
    nats * LOG2_E
}
