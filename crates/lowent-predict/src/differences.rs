//! Differences along one axis after another.

use crate::predictor::{Predictor, check_lags, sealed};
use alloc::vec::Vec;
use lowent_kernels::fearless_simd::prelude::*;
use lowent_kernels::{Lane, Result, Token, add_up, dispatch};

/// For each of its lags in turn, takes from every value the one that far before it. Values before
/// the start count as 0, and the order of the lags makes no difference.
///
/// In rows of w values, the lags 1 and w predict left + up − corner; 1 and 1 extend a line.
///
/// ```
/// use lowent_predict::{Differences, Predictor};
///
/// let times = [1000u32, 1060, 1120, 1180, 1241];
/// assert_eq!(Differences::new(&[1])?.residuals(&times), [1000, 60, 60, 60, 61]);
/// assert_eq!(Differences::new(&[1, 1])?.residuals(&times)[2..], [0, 0, 1]);
/// # Ok::<(), lowent_predict::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias("delta", "Lorenzo", "delta_encoding", "delta_of_delta"))]
pub struct Differences {
    lags: Vec<usize>,
}

impl Differences {
    /// The differences at these lags.
    ///
    /// # Errors
    /// If a lag is 0.
    pub fn new(lags: &[usize]) -> Result<Self> {
        check_lags(lags).map(|()| Self { lags: lags.to_vec() })
    }

    /// Its lags.
    pub fn lags(&self) -> &[usize] {
        &self.lags
    }
}

impl Predictor for Differences {}

impl sealed::Kernels for Differences {
    fn subtract_guesses<T: Lane>(&self, values: &[T]) -> Vec<T> {
        let mut residuals = values.to_vec();
        for &lag in &self.lags {
            dispatch!(simd => combine_with_earlier::<_, T, false>(simd, &mut residuals, lag));
        }
        residuals
    }

    fn add_guesses<T: Lane>(&self, residuals: &mut [T]) {
        for &lag in &self.lags {
            dispatch!(simd => sum_along(simd, residuals, lag));
        }
    }
}

/// Adds to each value, or takes from it, what stood `lag` places before it.
///
/// It goes from the end to the start, so the earlier values are still unchanged when they are loaded.
/// No step then needs the result of another, and a whole vector is done at once even if `lag` is shorter.
#[inline(always)]
fn combine_with_earlier<S: Token, T: Lane, const ADD: bool>(simd: S, values: &mut [T], lag: usize) {
    let (lanes, mut end) = (T::Vector::<S>::LEN, values.len());
    while end.saturating_sub(lag) >= lanes {
        end -= lanes;
        let own = T::Vector::from_slice(simd, &values[end..][..lanes]);
        let earlier = T::Vector::from_slice(simd, &values[end - lag..][..lanes]);
        if ADD { own + earlier } else { own - earlier }.store_slice(&mut values[end..][..lanes]);
    }
    for at in (lag..end).rev() {
        let (own, earlier) = (values[at], values[at - lag]);
        values[at] = if ADD { own.plus(earlier) } else { own.minus(earlier) };
    }
}

/// Replaces each value by the sum of it and all that lie a multiple of `lag` before it.
///
/// With a long lag, whole vectors of one row are added to the next. A short lag is first made long:
/// adding to each value the one `lag` before it leaves the same task with twice the lag.
#[inline(always)]
fn sum_along<S: Token, T: Lane>(simd: S, values: &mut [T], mut lag: usize) {
    /// A load this many bytes behind a store no longer waits for it.
    const LONG_LAG_BYTES: usize = 256;
    if lag == 1 {
        add_up(values, T::ZERO);
        return;
    }
    let lanes = T::Vector::<S>::LEN;
    // A load of just what one store wrote does not wait either.
    while lag < LONG_LAG_BYTES / size_of::<T>() && !lag.is_multiple_of(lanes) && !S::IS_SCALAR {
        combine_with_earlier::<S, T, true>(simd, values, lag);
        lag *= 2;
    }
    let mut done = lag;
    while lag >= lanes && values.len().saturating_sub(done) >= lanes {
        let earlier = T::Vector::from_slice(simd, &values[done - lag..][..lanes]);
        let own = &mut values[done..][..lanes];
        (T::Vector::from_slice(simd, own) + earlier).store_slice(own);
        done += lanes;
    }
    for at in done..values.len() {
        values[at] = values[at].plus(values[at - lag]);
    }
}
