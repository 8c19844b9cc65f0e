//! Are these runs geometric?

use crate::{Error, Probability, Result};
use alloc::vec;
use alloc::vec::Vec;
use statrs::function::gamma::gamma_ur;

/// The fewest runs that a class must expect for the chi-squared distribution to apply.
const LEAST_EXPECTED: f64 = 10.0;

/// The share of the runs that a class aims at. In the tail, each takes half of what is left.
const CLASS_SHARE: f64 = 1.0 / 32.0;

/// The outcome of [`geometric_test`].
///
/// ```
/// // 500 runs of length 0 and 500 of length 18. A p fits their mean, but not their spread.
/// let test = lowent_math::geometric_test([(0, 500), (18, 500)])?;
/// assert!((test.p.get() - 0.1).abs() < 1e-12);
/// assert!(test.p_value.get() < 0.01);
/// # Ok::<(), lowent_math::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct GeometricTest {
    /// The p that fits best: 1 / (1 + the mean length).
    pub p: Probability,
    /// Pearson's statistic.
    pub chi_squared: f64,
    /// The number of classes, less one for the total and one for p.
    pub degrees_of_freedom: u32,
    /// How often geometric runs fit as badly. Below 0.01, say, these runs are not geometric.
    pub p_value: Probability,
}

/// Pearson's chi-squared test of whether run lengths have a geometric distribution.
///
/// `histogram` gives pairs of a length (from 0) and how many runs have it, in any order and with
/// repeats allowed. It is gone through twice and not stored. Lengths are pooled into at most 100
/// classes that each expect 10 runs or more. The order of the runs is not tested.
///
/// ```
/// // Runs that halve in number at each length, and runs that are all of two lengths.
/// let halving = (0..10).map(|length| (length, 512 >> length));
/// assert!(lowent_math::geometric_test(halving)?.p_value.get() > 0.5);
/// assert!(lowent_math::geometric_test([(0, 900), (50, 100)])?.p_value.get() < 1e-9);
/// # Ok::<(), lowent_math::Error>(())
/// ```
///
/// # Errors
/// [`Error::TooLittleData`] if the runs do not fill three classes: there are fewer than about 40,
/// or almost all have length 0.
pub fn geometric_test(
    histogram: impl IntoIterator<Item = (u64, u64), IntoIter: Clone>,
) -> Result<GeometricTest> {
    let histogram = histogram.into_iter();
    let (runs, commons) = histogram.clone().fold((0.0, 0.0), |(runs, commons), (length, count)| {
        (runs + count as f64, commons + length as f64 * count as f64)
    });
    if commons == 0.0 {
        return Err(Error::TooLittleData);
    }
    let p = Probability::clamped(runs / (runs + commons));
    let classes = classes(p, runs);
    if classes.len() < 3 {
        return Err(Error::TooLittleData);
    }

    let mut observed = vec![0.0; classes.len()];
    for (length, count) in histogram {
        observed[classes.partition_point(|class| class.start <= length) - 1] += count as f64;
    }
    let misfit = |(class, observed): (&Class, f64)| {
        let expected = class.share * runs;
        (observed - expected) * (observed - expected) / expected
    };
    let chi_squared: f64 = classes.iter().zip(observed).map(misfit).sum();
    let degrees_of_freedom = classes.len() as u32 - 2;
    let half_statistic = (chi_squared / 2.0).max(f64::MIN_POSITIVE);
    let p_value = gamma_ur(f64::from(degrees_of_freedom) / 2.0, half_statistic);
    Ok(GeometricTest { p, chi_squared, degrees_of_freedom, p_value: Probability::clamped(p_value) })
}

/// The lengths from `start` up to the start of the next class.
struct Class {
    start: u64,
    share: f64,
}

fn classes(p: Probability, runs: f64) -> Vec<Class> {
    let least_share = (LEAST_EXPECTED / runs).max(1e-18);
    let mut classes = Vec::new();
    let (mut start, mut left) = (0u64, 1.0);
    while left >= 2.0 * least_share {
        let aim = CLASS_SHARE.min(left / 2.0).max(least_share);
        let width = libm::ceil(libm::log1p(-aim / left) / p.ln_complement()).max(1.0);
        let beyond = left * p.none_in(width);
        let Some(next) = start.checked_add(width as u64).filter(|_| beyond >= least_share) else {
            break;
        };
        classes.push(Class { start, share: left - beyond });
        (start, left) = (next, beyond);
    }
    classes.push(Class { start, share: left });
    classes
}
