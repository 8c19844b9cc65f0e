//! Fixed and learned probabilities.

use crate::{Error, Result};

const TWO_TO_64: f64 = (1u128 << 64) as f64;
const OUT_OF_RANGE: Error = Error::invalid_parameter("a probability must lie between 0 and 1");

/// The probability that a bit is a one: a multiple of 2⁻⁶⁴ strictly between 0 and 1.
///
/// This is the coder's exact fixed-point form. `lowent_math::Probability` is another type, an `f64`
/// for formulas; [`new`](Self::new) and [`to_f64`](Self::to_f64) convert by way of `f64`.
///
/// ```
/// use lowent_arith::Probability;
///
/// // Store the fixed form, so that the decoder gets exactly the same probability.
/// let stored = Probability::from_ratio(1, 4)?.to_fixed();
/// assert_eq!(Probability::from_fixed(stored).to_f64(), 0.25);
/// assert!(Probability::new(0.0).is_err());
/// # Ok::<(), lowent_arith::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Probability {
    /// 2⁶⁴ times the probability of a zero, which is what a step multiplies by. Never 0.
    pub(crate) zero: u64,
}

impl Probability {
    /// One half.
    pub const HALF: Self = Self { zero: 1 << 63 };

    /// `p` rounded down to a multiple of 2⁻⁶⁴, but not to 0.
    ///
    /// # Errors
    /// Unless 0 < `p` < 1.
    pub fn new(p: f64) -> Result<Self> {
        if p > 0.0 && p < 1.0 {
            Ok(Self::from_fixed((p * TWO_TO_64) as u64))
        } else {
            Err(OUT_OF_RANGE)
        }
    }

    /// `ones / total` rounded down to a multiple of 2⁻⁶⁴.
    ///
    /// # Errors
    /// Unless 0 < `ones` < `total`.
    pub fn from_ratio(ones: u64, total: u64) -> Result<Self> {
        if 0 < ones && ones < total { Ok(Self::quotient(ones, total)) } else { Err(OUT_OF_RANGE) }
    }

    /// `fixed` / 2⁶⁴, or 2⁻⁶⁴ if `fixed` is 0: the inverse of [`to_fixed`](Self::to_fixed).
    #[inline]
    pub const fn from_fixed(fixed: u64) -> Self {
        Self { zero: !fixed.saturating_sub(1) }
    }

    /// 2⁶⁴ times the probability: the form to store.
    #[inline]
    pub const fn to_fixed(self) -> u64 {
        self.zero.wrapping_neg()
    }

    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        self.to_fixed() as f64 / TWO_TO_64
    }

    #[inline]
    fn quotient(ones: u64, total: u64) -> Self {
        Self::from_fixed(((u128::from(ones) << 64) / u128::from(total)) as u64)
    }
}

/// A probability learned from the bits so far, by the Krichevsky-Trofimov rule: (ones + ½) /
/// (bits + 1).
///
/// On n bits of any fixed source it loses at most ½ log₂ n + 1 bits to the best fixed probability.
///
/// It is not `Copy`, since a copy would learn in its place. A table of contexts is
/// `[const { AdaptiveProbability::new() }; 256]`.
///
/// ```
/// let mut model = lowent_arith::AdaptiveProbability::new();
/// for bit in [false, true, false] {
///     model.update(bit);
/// }
/// assert!((model.probability().to_f64() - 1.5 / 4.0).abs() < 1e-9);
/// ```
#[doc(alias = "KT_estimator")]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AdaptiveProbability {
    ones: u64,
    zeros: u64,
    window: u64,
}

impl AdaptiveProbability {
    const MAX_WINDOW: u64 = 1 << 62;

    /// One that starts at ½ and forgets nothing.
    pub const fn new() -> Self {
        Self { ones: 0, zeros: 0, window: Self::MAX_WINDOW }
    }

    /// One that follows a changing source: both counts are halved when they add up to `window`.
    ///
    /// # Errors
    /// Unless `window` is from 2 to 2⁶².
    pub fn with_window(window: u64) -> Result<Self> {
        if !(2..=Self::MAX_WINDOW).contains(&window) {
            return Err(Error::invalid_parameter("the window must be from 2 to 2^62"));
        }
        Ok(Self { window, ..Self::new() })
    }

    /// The estimate for the next bit.
    #[inline]
    pub fn probability(&self) -> Probability {
        Probability::quotient(2 * self.ones + 1, 2 * (self.ones + self.zeros) + 2)
    }

    /// Counts `bit`.
    #[inline]
    pub fn update(&mut self, bit: bool) {
        self.ones += u64::from(bit);
        self.zeros += u64::from(!bit);
        if self.ones + self.zeros == self.window {
            self.ones /= 2;
            self.zeros /= 2;
        }
    }
}

impl Default for AdaptiveProbability {
    fn default() -> Self {
        Self::new()
    }
}
