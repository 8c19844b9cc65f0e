//! What a sample says about p.

use crate::solve::first_where;
use crate::{Error, Probability, Result, optimal_m};
use core::f64::consts::SQRT_2;
use core::ops::RangeInclusive;
use statrs::function::{beta::beta_reg, erf::erfc_inv};

/// Above this count of each symbol the Beta function's continued fraction converges too slowly,
/// and the normal approximation is within 0.2% of the interval's width.
const LARGEST_EXACT_COUNT: u64 = 100_000;

/// Above this total the Beta function loses its digits, and the bounds are simply proportional to
/// 1/total.
const LARGEST_EXACT_TOTAL: f64 = 4e9;

/// An estimate of p with its confidence interval.
///
/// ```
/// use lowent_math::{Probability, estimate_p};
///
/// // No ones in 1000 bits do not show that p is 0.
/// let estimate = estimate_p(0, 1000, Probability::new(0.95)?)?;
/// assert_eq!(estimate.p.get(), 0.0);
/// assert!((estimate.high.get() - 0.0037).abs() < 0.0001);
/// # Ok::<(), lowent_math::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Estimate {
    /// The share of the rare symbol in the sample.
    pub p: Probability,
    /// The lower end of the interval.
    pub low: Probability,
    /// The upper end of the interval.
    pub high: Probability,
    /// How often, at least, such an interval holds the true p.
    pub confidence: Probability,
}

impl Estimate {
    /// The m that are optimal for some p in the interval. It ends at `u64::MAX` if the interval
    /// reaches p = 0.
    pub fn m_range(&self) -> RangeInclusive<u64> {
        let m = |p| optimal_m(p).unwrap_or(u64::MAX);
        m(self.high)..=m(self.low)
    }
}

/// Estimates p from `total` independent symbols of which `rare` were the rare one. For runs, `rare`
/// is their number and `total` adds the sum of their lengths to it.
///
/// The interval is Clopper and Pearson's, from the Beta distribution. Once both symbols have been
/// seen over 100,000 times it is Wilson's with a continuity correction, which is then all but equal.
///
/// ```
/// use lowent_math::{Probability, estimate_p};
///
/// let estimate = estimate_p(270, 10_000, Probability::new(0.95)?)?;
/// assert!(estimate.low.get() < 1.0 / 37.0 && 1.0 / 37.0 < estimate.high.get());
/// assert_eq!(estimate.m_range(), 22..=29);
/// # Ok::<(), lowent_math::Error>(())
/// ```
///
/// # Errors
/// If `total` is 0 or less than `rare`, or `confidence` is 0 or 1.
pub fn estimate_p(rare: u64, total: u64, confidence: Probability) -> Result<Estimate> {
    let common = (total.checked_sub(rare))
        .ok_or(Error::InvalidParameter("there are more rare symbols than symbols"))?;
    if total == 0 {
        return Err(Error::TooLittleData);
    }
    if confidence.get() == 0.0 || confidence.get() == 1.0 {
        return Err(Error::InvalidParameter("the confidence must be above 0 and below 1"));
    }
    let tail = (1.0 - confidence.get()) / 2.0;
    let fewer = rare.min(common);
    let interval = if fewer > LARGEST_EXACT_COUNT { wilson } else { clopper_pearson };
    let (low, high) = interval(fewer as f64, total as f64, tail);
    let (low, high) = if fewer == rare { (low, high) } else { (1.0 - high, 1.0 - low) };
    let p = rare as f64 / total as f64;
    let [p, low, high] = [p, low.min(p), high.max(p)].map(Probability::clamped);
    Ok(Estimate { p, low, high, confidence })
}

/// The p at which `count` or more, and `count` or fewer, have probability `tail`.
fn clopper_pearson(count: f64, total: f64, tail: f64) -> (f64, f64) {
    let trials = total.min(LARGEST_EXACT_TOTAL);
    let at_least = |count: f64, p: f64| beta_reg(count, trials - count + 1.0, p);
    let share = count / trials;
    let low = first_where(0.0, share, |p| count == 0.0 || at_least(count, p) >= tail);
    let high = first_where(share, 1.0, |p| 1.0 - at_least(count + 1.0, p) <= tail);
    (low * (trials / total), high * (trials / total))
}

fn wilson(count: f64, total: f64, tail: f64) -> (f64, f64) {
    let bound = |z: f64, count: f64| {
        let spread = libm::sqrt(count * (1.0 - count / total) + z * z / 4.0);
        (count + z * z / 2.0 + z * spread) / (total + z * z)
    };
    let z = SQRT_2 * erfc_inv(2.0 * tail);
    (bound(-z, count - 0.5), bound(z, count + 0.5))
}
