//! Why a calculation has no answer.

use core::fmt;

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// Why a calculation has no answer.
///
/// ```
/// use lowent_math::{Error, Probability, entropy};
///
/// assert_eq!(Probability::new(1.5), Err(Error::NotAProbability));
/// assert!(matches!(entropy(&[0.5, 0.4]), Err(Error::NotADistribution(_))));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Error {
    /// A probability is below 0, above 1 or NaN.
    NotAProbability,
    /// The numbers given are no distribution; the text says why.
    NotADistribution(&'static str),
    /// A parameter is outside the range that the calculation takes; the text says which.
    InvalidParameter(&'static str),
    /// The sample is too small for the estimate or the test.
    TooLittleData,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotAProbability => f.write_str("a probability must be between 0 and 1"),
            Self::NotADistribution(cause) => write!(f, "not a distribution: {cause}"),
            Self::InvalidParameter(cause) => write!(f, "invalid parameter: {cause}"),
            Self::TooLittleData => f.write_str("the sample is too small"),
        }
    }
}

impl core::error::Error for Error {}
