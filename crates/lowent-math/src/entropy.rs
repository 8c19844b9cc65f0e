//! Entropies, in bits.

use crate::Probability;
use core::f64::consts::LOG2_E;

/// The entropy of a bit that is set with probability `p`: −p log₂ p − (1 − p) log₂(1 − p).
pub fn binary_entropy(p: Probability) -> f64 {
    if p.get() == 0.0 { 0.0 } else { p.get() * geometric_entropy(p) }
}

/// The entropy of a run that has length k with probability p (1 − p)ᵏ, in bits a run:
/// log₂(1/p) − ((1 − p)/p) log₂(1 − p). It is infinite at p = 0.
///
/// This is (1.2) of Zaman and Pippenger, who print the second term with the wrong sign.
pub fn geometric_entropy(p: Probability) -> f64 {
    match p.get() {
        0.0 => f64::INFINITY,
        1.0 => 0.0,
        rare => -libm::log2(rare) - (1.0 - rare) * (p.ln_complement() / rare) * LOG2_E,
    }
}
