//! A number that is known to be a probability.

use crate::{Error, Result};
use core::fmt;

/// A number from 0 to 1, never NaN. With the feature `serde` it is stored as a plain `f64`, and
/// checked again when it is read.
///
/// `lowent_arith::Probability` is another type: the fixed-point form that the arithmetic coder takes.
///
/// ```
/// use lowent_math::Probability;
///
/// let share = |ones: u32, total: u32| Probability::new(f64::from(ones) / f64::from(total));
/// assert_eq!(share(1, 4)?.get(), 0.25);
/// assert!(share(0, 0).is_err());
/// # Ok::<(), lowent_math::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "f64", into = "f64"))]
pub struct Probability(f64);

impl Probability {
    /// Checks `p`.
    ///
    /// # Errors
    /// If it is below 0, above 1 or NaN.
    pub const fn new(p: f64) -> Result<Self> {
        if p >= 0.0 && p <= 1.0 { Ok(Self(p.abs())) } else { Err(Error::NotAProbability) }
    }

    /// The number.
    pub const fn get(self) -> f64 {
        self.0
    }

    /// For a result that is a probability but for rounding.
    pub(crate) fn clamped(p: f64) -> Self {
        debug_assert!(!p.is_nan());
        Self(p.clamp(0.0, 1.0).abs())
    }

    /// ln(1 − p), without the rounding of 1 − p.
    pub(crate) fn ln_complement(self) -> f64 {
        libm::log1p(-self.0)
    }

    /// (1 − p)ⁿ for n > 0: the probability that none of n symbols is the rare one.
    pub(crate) fn none_in(self, n: f64) -> f64 {
        libm::exp(n * self.ln_complement())
    }

    /// 1 − (1 − p)ⁿ for n > 0, without cancellation.
    pub(crate) fn any_in(self, n: f64) -> f64 {
        -libm::expm1(n * self.ln_complement())
    }
}

impl TryFrom<f64> for Probability {
    type Error = Error;

    fn try_from(p: f64) -> Result<Self> {
        Self::new(p)
    }
}

impl From<Probability> for f64 {
    fn from(p: Probability) -> Self {
        p.0
    }
}

impl fmt::Display for Probability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
