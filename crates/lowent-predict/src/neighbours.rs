//! Prediction from a blend of the left and the upper neighbour.

use crate::predictor::{Predictor, before, check_lags, sealed, signed};
use alloc::vec::Vec;
use lowent_kernels::{Lane, Result, dispatch};

/// How neighbours make a guess. [`Neighbours`] has an example.
///
/// Each is worked out from steps that are read as signed, so it does not matter where the values
/// lie in their type's range. A step of more than half that range goes the other way round: as
/// bytes, the mean of 10 and 250 is 2. That costs size at such an edge, but loses nothing.
#[doc(alias("MED", "LOCO-I"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Blend {
    /// Half way from left to up, rounded down. It suits noisy fields.
    Mean,
    /// The median of left, up, and left + up − corner, as in JPEG-LS. It suits sharp edges.
    Median,
}

impl Blend {
    /// The guess for a value with these neighbours.
    #[inline(always)]
    #[doc(hidden)]
    pub fn guess<T: Lane>(self, left: T, up: T, corner: T) -> T {
        let rise = up.minus(left);
        left.plus(match self {
            Self::Mean => T::truncate((signed(rise) >> 1).cast_unsigned()),
            Self::Median => {
                let (rise, slope) = (rise ^ T::SIGN, up.minus(corner) ^ T::SIGN);
                slope.min(rise.max(T::SIGN)).max(rise.min(T::SIGN)) ^ T::SIGN
            }
        })
    }
}

/// Predicts by a [`Blend`]. A value that has no corner yet is predicted by its left neighbour, or
/// by 0 if it has none.
///
/// ```
/// use lowent_predict::{Blend, Neighbours, Predictor};
///
/// // Three rows with an edge. It costs nothing once there is a corner.
/// let image = [[10u8, 10, 90, 90]; 3];
/// let residuals = Neighbours::new(Blend::Median, 1, 4)?.residuals(image.as_flattened());
/// assert_eq!(residuals[..4], [10, 0, 80, 0]);
/// assert_eq!(residuals[5..], [0; 7]);
/// # Ok::<(), lowent_predict::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Neighbours {
    blend: Blend,
    left: usize,
    up: usize,
}

impl Neighbours {
    /// The blend of the neighbours at the lags `left` and `up`. The corner is at their sum.
    ///
    /// # Errors
    /// If a lag is 0.
    pub fn new(blend: Blend, left: usize, up: usize) -> Result<Self> {
        check_lags(&[left, up]).map(|()| Self { blend, left, up })
    }

    /// How many of `len` values have no corner.
    fn head_len(&self, len: usize) -> usize {
        self.left.saturating_add(self.up).min(len)
    }

    /// Takes its guess from each value that has a corner. `residuals` starts at the first of those.
    ///
    /// An encoder knows every value, so the three neighbours are the same slice at three offsets, and the
    /// loop vectorises. `blend` is passed as a constant so that each blend gets a loop of its own.
    #[inline(always)]
    fn subtract_guesses<T: Lane>(&self, blend: Blend, values: &[T], residuals: &mut [T]) {
        let neighbours = values[self.up..].iter().zip(&values[self.left..]).zip(values);
        for (residual, ((&left, &up), &corner)) in residuals.iter_mut().zip(neighbours) {
            *residual = residual.minus(blend.guess(left, up, corner));
        }
    }

    /// The inverse, in place. Each value waits for its left neighbour, so there are no vectors.
    #[inline(always)]
    fn add_guesses<T: Lane>(&self, blend: Blend, values: &mut [T]) {
        let start = self.head_len(values.len());
        if self.left > 1 {
            for at in start..values.len() {
                let (left, up, corner) =
                    (values[at - self.left], values[at - self.up], values[at - start]);
                values[at] = values[at].plus(blend.guess(left, up, corner));
            }
            return;
        }
        // A row at a time, so that the left neighbour stays in a register.
        for at in (start..values.len()).step_by(self.up) {
            let (done, row) = values.split_at_mut(at);
            let mut left = done[at - 1];
            if blend == Blend::Median && T::BITS < 64 {
                add_medians(left, &done[at - start..], row);
                continue;
            }
            for (value, &[corner, up]) in row.iter_mut().zip(done[at - start..].array_windows()) {
                left = value.plus(blend.guess(left, up, corner));
                *value = left;
            }
        }
    }
}

/// Restores a `row` of fewer than 64 bits a value; `above` starts at its first corner.
///
/// The median's step is the rise from left to up, held between 0 and the slope of the row above.
/// Only the rise waits for the value before, and masks keep it from becoming a branch.
#[inline(always)]
fn add_medians<T: Lane>(left: T, above: &[T], row: &mut [T]) {
    let below_zero = |number: i64| number & (number >> 63);
    // How far the last value lies below the one above it.
    let mut shortfall = above[0].minus(left);
    for (value, &[corner, up]) in row.iter_mut().zip(above.array_windows()) {
        let slope = up.minus(corner);
        let (rise, low) = (signed(slope.plus(shortfall)), below_zero(signed(slope)));
        let excess = below_zero(rise - low) - below_zero(signed(slope) - low - rise);
        shortfall = T::truncate(excess.cast_unsigned()).minus(*value);
        *value = up.minus(shortfall);
    }
}

impl Predictor for Neighbours {}

impl sealed::Kernels for Neighbours {
    fn subtract_guesses<T: Lane>(&self, values: &[T]) -> Vec<T> {
        let mut residuals = values.to_vec();
        let (head, rest) = residuals.split_at_mut(self.head_len(values.len()));
        for (at, residual) in head.iter_mut().enumerate() {
            *residual = residual.minus(before(values, at, self.left));
        }
        match self.blend {
            _ if rest.is_empty() => {}
            Blend::Mean => dispatch!(_ => self.subtract_guesses(Blend::Mean, values, rest)),
            Blend::Median => dispatch!(_ => self.subtract_guesses(Blend::Median, values, rest)),
        }
        residuals
    }

    fn add_guesses<T: Lane>(&self, residuals: &mut [T]) {
        for at in 0..self.head_len(residuals.len()) {
            residuals[at] = residuals[at].plus(before(residuals, at, self.left));
        }
        match self.blend {
            Blend::Mean => self.add_guesses(Blend::Mean, residuals),
            Blend::Median => self.add_guesses(Blend::Median, residuals),
        }
    }
}
