//! Linear prediction in integer arithmetic.

use crate::least_squares::NormalEquations;
use crate::predictor::{Predictor, Unsigned, before, check_lags, sealed, signed};
use alloc::vec;
use alloc::vec::Vec;
use lowent_kernels::{Error, Lane, Result, sample_windows};

/// The values of each channel that a fit looks at, in windows of so many.
const FIT_WINDOWS: usize = 1024;
const FIT_WINDOW_LEN: usize = 16;
/// The channels share the windows, but each gets at least so many.
const MIN_FIT_WINDOWS: usize = FIT_WINDOWS / 8;
/// Least squares would follow a few large errors, so a fit is repeated, with each value weighted by
/// one over its last error.
const FIT_ROUNDS: usize = 3;
/// Added to that error, so that a value that was guessed exactly does not outweigh all others.
const ERROR_FLOOR: f64 = 2.0;

/// Predicts a value as one neighbour, its *anchor*, plus a weighted sum of the steps from that to
/// its other neighbours. The value at place i belongs to the channel i mod c, and each channel has
/// weights of its own; so a channel can be predicted from those before it.
///
/// Steps are read as signed. Their sum wraps at 64 bits, and is divided by
/// 2^[`FRACTION_BITS`](Self::FRACTION_BITS) and rounded half up. A value that lacks a neighbour is
/// predicted by its anchor alone, or by 0 if it lacks that.
///
/// ```
/// use lowent_predict::{Linear, Predictor};
///
/// // A tone in one channel, predicted from the three samples before.
/// let wave = |at| 9000.0 + 8000.0 * (f64::from(at) / 5.0).sin();
/// let tone: Vec<u16> = (0..2000).map(|at| wave(at) as u16).collect();
/// let (anchor, channels) = (1, 1);
/// let linear = Linear::fit(&tone, anchor, &[2, 3], channels)?;
/// let residuals = linear.residuals(&tone);
/// assert!(residuals[3..].iter().all(|residual| residual.cast_signed().abs() <= 5));
///
/// // Store these three beside the residuals, to make the same predictor again.
/// assert_eq!(Linear::new(linear.anchor(), linear.lags(), linear.weights())?, linear);
/// # Ok::<(), lowent_predict::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias("LPC", "linear predictive coding"))]
pub struct Linear {
    anchor: usize,
    lags: Vec<usize>,
    weights: Vec<i32>,
}

impl Linear {
    /// The bits of a weight that lie after the binary point.
    pub const FRACTION_BITS: u32 = 12;

    /// The predictor with these `weights`: one for each of `lags`, for one channel after another.
    ///
    /// # Errors
    /// If a lag is 0, or the weights are none or no whole number for each lag.
    pub fn new(anchor: usize, lags: &[usize], weights: &[i32]) -> Result<Self> {
        check_lags(&[anchor]).and(check_lags(lags))?;
        if weights.is_empty() || !weights.len().is_multiple_of(lags.len()) {
            return Err(Error::invalid_parameter("each channel needs one weight for each lag"));
        }
        Ok(Self { anchor, lags: lags.to_vec(), weights: weights.to_vec() })
    }

    /// The predictor whose residuals on a sample of `values` are smallest in the mean of their sizes.
    /// A later release may fit other weights, so store those that you use.
    ///
    /// # Errors
    /// If a lag is 0, or there is no lag or no channel.
    pub fn fit<T: Unsigned>(
        values: &[T],
        anchor: usize,
        lags: &[usize],
        channels: usize,
    ) -> Result<Self> {
        let values = T::as_lanes(values);
        let mut linear = Self::new(anchor, lags, &vec![0; channels * lags.len()])?;
        for _ in 0..FIT_ROUNDS {
            let weights = (0..channels).flat_map(|channel| linear.refit(values, channel));
            linear.weights = weights.collect();
        }
        Ok(linear)
    }

    /// The lag of the anchor.
    pub fn anchor(&self) -> usize {
        self.anchor
    }

    /// The lags of the other neighbours.
    pub fn lags(&self) -> &[usize] {
        &self.lags
    }

    /// The weights, for one channel after another.
    pub fn weights(&self) -> &[i32] {
        &self.weights
    }

    fn channels(&self) -> usize {
        self.weights.len() / self.lags.len()
    }

    fn longest_lag(&self) -> usize {
        self.lags.iter().copied().fold(self.anchor, usize::max)
    }

    fn refit<T: Lane>(&self, values: &[T], channel: usize) -> impl Iterator<Item = i32> + use<T> {
        let (channels, mut equations) = (self.channels(), NormalEquations::new(self.lags.len()));
        let first_frame = self.longest_lag().div_ceil(channels);
        let frames = (values.len() / channels).saturating_sub(first_frame);
        let (windows, mut steps) =
            ((FIT_WINDOWS / channels).max(MIN_FIT_WINDOWS), vec![0.0; self.lags.len()]);
        let weights = &self.weights[channel * self.lags.len()..][..self.lags.len()];
        for frame in sample_windows(frames, windows, FIT_WINDOW_LEN).flatten() {
            let at = (first_frame + frame) * channels + channel;
            let step = |lag: usize| signed(values[at - lag].minus(values[at - self.anchor])) as f64;
            steps.iter_mut().zip(&self.lags).for_each(|(slot, &lag)| *slot = step(lag));
            let error = signed(values[at].minus(self.guess(values, at, weights))).unsigned_abs();
            equations.add(&steps, step(0), 1.0 / (error as f64 + ERROR_FLOOR));
        }
        let unit = f64::from(1u32 << Self::FRACTION_BITS);
        equations.solve().into_iter().map(move |weight| libm::round(weight * unit) as i32)
    }

    /// For a value that has every neighbour.
    #[inline(always)]
    fn guess<T: Lane>(&self, values: &[T], at: usize, weights: &[i32]) -> T {
        let anchor = values[at - self.anchor];
        let mut sum = 1i64 << (Self::FRACTION_BITS - 1);
        for (&lag, &weight) in self.lags.iter().zip(weights) {
            sum = sum
                .wrapping_add(signed(values[at - lag].minus(anchor)).wrapping_mul(weight.into()));
        }
        anchor.plus(T::truncate((sum >> Self::FRACTION_BITS).cast_unsigned()))
    }

    /// Each place with the weights of its channel, or none if it lacks a neighbour.
    fn places(&self, len: usize) -> impl Iterator<Item = (usize, Option<&[i32]>)> {
        let longest = self.longest_lag();
        let channels = self.weights.chunks(self.lags.len()).cycle();
        (0..len).zip(channels).map(move |(at, weights)| (at, (at >= longest).then_some(weights)))
    }

    #[inline(always)]
    fn guess_any<T: Lane>(&self, values: &[T], at: usize, weights: Option<&[i32]>) -> T {
        weights.map_or_else(
            || before(values, at, self.anchor),
            |weights| self.guess(values, at, weights),
        )
    }
}

impl Predictor for Linear {}

impl sealed::Kernels for Linear {
    fn subtract_guesses<T: Lane>(&self, values: &[T]) -> Vec<T> {
        self.places(values.len())
            .map(|(at, weights)| values[at].minus(self.guess_any(values, at, weights)))
            .collect()
    }

    fn add_guesses<T: Lane>(&self, residuals: &mut [T]) {
        for (at, weights) in self.places(residuals.len()) {
            residuals[at] = residuals[at].plus(self.guess_any(residuals, at, weights));
        }
    }
}
