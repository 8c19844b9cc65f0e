//! Finding the positives in a population by testing pooled samples.

use crate::{Probability, Result, geometric_entropy, golomb_length, optimal_m};

/// What group testing costs, from [`group_testing`].
///
/// ```
/// use lowent_math::{Probability, group_testing};
///
/// // No strategy can save as much as 1% of the nested one's tests here.
/// let cost = group_testing(Probability::new(0.01)?)?;
/// assert!(cost.lower_bound > 0.99 * cost.tests_per_positive);
/// # Ok::<(), lowent_math::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct GroupTesting {
    /// How many individuals the nested strategy pools.
    pub group_size: u64,
    /// The tests that it expects to make for each positive that it finds.
    pub tests_per_positive: f64,
    /// The tests for each positive that no strategy, nested or not, can go below.
    pub lower_bound: f64,
}

/// The cost of finding every positive in an endless population in which each individual is positive
/// with probability `p`, by tests that tell whether a group holds any (the end of Zaman and Pippenger).
///
/// The nested strategy tests the next m individuals together until a group is positive, finds its
/// first positive by halving, and starts again behind that one. The outcomes spell the Golomb codeword
/// of the number of negatives passed. The example `group_testing` runs it.
///
/// ```
/// use lowent_math::{Probability, group_testing};
///
/// // With 1% positive, pools of 69 screen 10,000 people in about 811 tests.
/// let cost = group_testing(Probability::new(0.01)?)?;
/// assert_eq!(cost.group_size, 69);
/// assert_eq!((100.0 * cost.tests_per_positive).round(), 811.0);
/// # Ok::<(), lowent_math::Error>(())
/// ```
///
/// # Errors
/// As [`optimal_m`].
#[doc(alias = "pooled_testing")]
pub fn group_testing(p: Probability) -> Result<GroupTesting> {
    let group_size = optimal_m(p)?;
    let tests_per_positive = golomb_length(p, group_size)?;
    Ok(GroupTesting { group_size, tests_per_positive, lower_bound: geometric_entropy(p) })
}
