//! What every predictor does.

use alloc::vec::Vec;
use lowent_bits::internal::Lane;
use lowent_bits::{Error, Result};

/// An element of an array: `u8`, `u16`, `u32` or `u64`. Sealed.
pub trait Unsigned: Lane {}

impl<T: Lane> Unsigned for T {}

/// Guesses each value from those before it.
pub trait Predictor {
    /// Each value less its guess.
    fn residuals<T: Unsigned>(&self, values: &[T]) -> Vec<T>;

    /// Turns residuals back into their values.
    fn restore<T: Unsigned>(&self, residuals: &mut [T]);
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
