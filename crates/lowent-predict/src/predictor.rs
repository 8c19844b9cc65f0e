//! What every predictor does.

use alloc::vec::Vec;
use lowent_kernels::{Error, Lane, Result};

/// An element of an array: `u8`, `u16`, `u32` or `u64`. Sealed.
///
/// ```
/// use lowent_predict::{Differences, Predictor};
///
/// // Signed values go in as their bits, and residuals are read as signed.
/// let residuals = Differences::new(&[1])?.residuals(&[2i16, -1, -3].map(i16::cast_unsigned));
/// assert!(residuals.into_iter().map(u16::cast_signed).eq([2, -3, -2]));
/// # Ok::<(), lowent_predict::Error>(())
/// ```
pub trait Unsigned: Copy + Default + Ord + Into<u64> + core::fmt::Debug + sealed::Width {}

#[doc(hidden)]
impl<T: Lane> Unsigned for T {}

/// Keeps the kernels' own trait, and the vector library behind it, out of the public bounds.
pub(crate) mod sealed {
    use super::{Lane, Vec};

    pub trait Width: Sized {
        type Lane: Lane;
        fn as_lanes(values: &[Self]) -> &[Self::Lane];
        fn as_lanes_mut(values: &mut [Self]) -> &mut [Self::Lane];
        fn from_lanes(lanes: Vec<Self::Lane>) -> Vec<Self>;
    }

    impl<T: Lane> Width for T {
        type Lane = T;
        fn as_lanes(values: &[T]) -> &[T] {
            values
        }
        fn as_lanes_mut(values: &mut [T]) -> &mut [T] {
            values
        }
        fn from_lanes(lanes: Vec<T>) -> Vec<T> {
            lanes
        }
    }

    pub trait Kernels {
        fn subtract_guesses<T: Lane>(&self, values: &[T]) -> Vec<T>;
        fn add_guesses<T: Lane>(&self, residuals: &mut [T]);
    }
}

/// Guesses each value from those before it. Sealed.
///
/// ```
/// use lowent_predict::{Differences, Predictor};
///
/// let predictor = Differences::new(&[2])?; // Two interleaved channels.
/// let mut data = predictor.residuals(&[10u8, 200, 11, 202, 12, 204]);
/// assert_eq!(data, [10, 200, 1, 2, 1, 2]);
/// predictor.restore(&mut data);
/// assert_eq!(data, [10, 200, 11, 202, 12, 204]);
/// # Ok::<(), lowent_predict::Error>(())
/// ```
pub trait Predictor: sealed::Kernels {
    /// Each value less its guess.
    fn residuals<T: Unsigned>(&self, values: &[T]) -> Vec<T> {
        T::from_lanes(self.subtract_guesses(T::as_lanes(values)))
    }

    /// Turns residuals back into their values.
    fn restore<T: Unsigned>(&self, residuals: &mut [T]) {
        self.add_guesses(T::as_lanes_mut(residuals));
    }
}

pub(crate) fn check_lags(lags: &[usize]) -> Result<()> {
    if lags.contains(&0) {
        return Err(Error::invalid_parameter("a lag must be at least 1"));
    }
    Ok(())
}

/// `value` read as two's complement.
#[inline(always)]
pub(crate) fn signed<T: Lane>(value: T) -> i64 {
    let unused = 64 - T::BITS;
    (value.into() << unused).cast_signed() >> unused
}

/// The value `lag` places before `at`, or 0 before the start.
#[inline(always)]
pub(crate) fn before<T: Lane>(values: &[T], at: usize, lag: usize) -> T {
    at.checked_sub(lag).map_or(T::ZERO, |earlier| values[earlier])
}
