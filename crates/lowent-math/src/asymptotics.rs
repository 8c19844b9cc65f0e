//! Zaman and Pippenger, "Asymptotic Analysis of Run-Length Encoding": the optimal code as p → 0.

use crate::Probability;
use crate::solve::first_where;
use core::f64::consts::{LN_2, LOG2_E};
use libm::{exp, exp2, floor, log2};

/// Zaman and Pippenger's f(z) = 4 · 2^(−2^(1 − {z})) − {z} − 1, where {z} is the fractional part:
/// how the optimal code's length swings about its trend. It is NaN unless `z` is finite.
pub fn oscillation(z: f64) -> f64 {
    let fraction = z - floor(z);
    4.0 * exp2(-exp2(1.0 - fraction)) - fraction - 1.0
}

/// f′(z), the derivative of [`oscillation`]. It is NaN unless `z` is finite.
pub fn oscillation_slope(z: f64) -> f64 {
    let power = exp2(1.0 - (z - floor(z)));
    4.0 * exp2(-power) * power * LN_2 * LN_2 - 1.0
}

/// The expected length of the optimal code but for a term O(p), in bits a run: z + 2 + f(z) with
/// z = log₂(1/p) + log₂ ln 2; (1.3) of Zaman and Pippenger. It is infinite at p = 0.
pub fn asymptotic_length(p: Probability) -> f64 {
    let z = log2(LN_2) - log2(p.get());
    if z.is_finite() { z + 2.0 + oscillation(z) } else { z }
}

/// A point at which f′(z) = 0.
///
/// ```
/// use lowent_math::{oscillation_maximum, oscillation_minimum, oscillation_slope};
///
/// // The optimal code's length swings by less than 0.01 bit about its trend.
/// let (top, bottom) = (oscillation_maximum(), oscillation_minimum());
/// assert!(top.value - bottom.value < 0.01);
/// assert!(oscillation_slope(top.z).abs() < 1e-9);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Extremum {
    /// The solution of x e⁻ˣ = (log₂ e)/4.
    pub x: f64,
    /// 1 + log₂ ln 2 − log₂ x.
    pub z: f64,
    /// f(z).
    pub value: f64,
}

impl Extremum {
    fn at(x: f64) -> Self {
        let z = 1.0 + log2(LN_2) - log2(x);
        Self { x, z, value: oscillation(z) }
    }
}

/// Where [`oscillation`] is largest: the paper's x₁, z₁ and f(z₁).
pub fn oscillation_maximum() -> Extremum {
    Extremum::at(first_where(LN_2, 1.0, is_rising))
}

/// Where [`oscillation`] is smallest: the paper's x₀, z₀ and f(z₀).
pub fn oscillation_minimum() -> Extremum {
    Extremum::at(first_where(1.0, 2.0 * LN_2, |x| !is_rising(x)))
}

/// Whether f′ > 0 at x = 2^(1 − z) ln 2. The left side peaks at x = 1, between the two solutions.
fn is_rising(x: f64) -> bool {
    x * exp(-x) > LOG2_E / 4.0
}

/// ω, the mean of [`oscillation`] over a period: 4 (log₂ e) (E₁(ln 2) − E₁(2 ln 2)) − 3/2.
#[cfg(feature = "stats")]
pub fn oscillation_mean() -> f64 {
    let e1 =
        |y| statrs::function::exponential::integral(y, 1).expect("E₁ converges at both points");
    4.0 * LOG2_E * (e1(LN_2) - e1(2.0 * LN_2)) - 1.5
}

/// The optimal code's redundancy as p → 0, averaged over a period, in bits a run:
/// log₂ ln 2 + 2 + ω − log₂ e.
#[cfg(feature = "stats")]
pub fn mean_redundancy() -> f64 {
    log2(LN_2) + 2.0 + oscillation_mean() - LOG2_E
}
