//! Ranks the ways to predict from neighbours along an array's axes, by a sample.

use crate::forecast::{GolombForecast, TreeForecast};
use crate::sample::{rough_median, sampled};
use crate::thresholds::{
    MEAN_MUST_SAVE, MEDIAN_MUST_SAVE, MIN_BITS_FOR_HIGH_ORDERS, MIN_IMAGE_WIDTH, ORDER_MUST_SAVE,
};
use lowent_kernels::{Lane, bit_length, dispatch};
use lowent_predict::Blend;

/// With second differences of the residuals that makes the eighth order, past which rounding noise
/// outgrows what even the smoothest `f64` gains.
pub(super) const MAX_LAGS: usize = 6;

#[derive(Clone, Debug)]
pub(super) enum Guess {
    Differences(Vec<usize>),
    /// With the lags of left and up.
    Blend(Blend, [usize; 2]),
}

/// The sampled values, and those at each lag before them that has been asked for.
struct Surroundings<'a, T> {
    values: &'a [T],
    /// Only values from here on are sampled, so that they have every neighbour.
    start: usize,
    by_lag: Vec<(usize, Vec<T>)>,
}

/// The best guesses along `axes` with about their bits for each value, the smallest first.
/// `flat_bits` are those without any axis, which the first values have to do with.
pub(super) fn rank<T: Lane>(
    values: &[T],
    axes: &[usize],
    flat_bits: f32,
    is_best: bool,
) -> Vec<(Guess, f32)> {
    let start = (axes.iter().sum::<usize>() + axes[0] + MAX_LAGS).min(values.len() * 3 / 4);
    let mut around = Surroundings { values, start, by_lag: Vec::new() };
    let mut guesses = Vec::from_iter(around.best_differences(axes).map(Guess::Differences));
    let (left, ups) = if axes[0] < MIN_IMAGE_WIDTH { (axes[0], &axes[1..]) } else { (1, axes) };
    if let Some(&up) = ups.first().filter(|&up| left + up <= start) {
        guesses.extend([Blend::Mean, Blend::Median].map(|blend| Guess::Blend(blend, [left, up])));
    }
    let weigh = |guess: Guess| {
        let (residuals, lags) = match &guess {
            Guess::Differences(lags) => (around.differences(lags), &lags[..]),
            Guess::Blend(blend, lags) => (around.blended(*blend, *lags), &lags[..]),
        };
        let folded = folded(residuals);
        let bits = GolombForecast::of(&folded)
            .ideal_bits
            .min(TreeForecast::of(&folded, values.len()).bits);
        let share = |lag: Option<&usize>| lag.map_or(0.0, |&lag| lag as f32 / values.len() as f32);
        let bits = bits + share(lags.iter().max()) * (flat_bits - bits).max(0.0);
        let handicap = match guess {
            Guess::Blend(Blend::Mean, _) if !is_best => MEAN_MUST_SAVE,
            Guess::Blend(..) if !is_best => MEDIAN_MUST_SAVE,
            _ => lags.len() as f32 * ORDER_MUST_SAVE,
        };
        (guess, bits * (1.0 + handicap))
    };
    let mut ranked: Vec<_> = guesses.into_iter().map(weigh).collect();
    ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
    ranked
}

/// A quick measure of residuals. Wide ones go by their lengths too, since a few huge ones, as where
/// a float's exponent changes, would decide what a Golomb code takes.
fn rough_bits<T: Lane>(folded: &[T]) -> f32 {
    /// About what it takes to name a length, less the leading one.
    const LENGTH_BITS: f32 = 3.0;
    let bits = GolombForecast::of(folded).ideal_bits;
    if bits < MIN_BITS_FOR_HIGH_ORDERS {
        return bits;
    }
    let lengths: u32 = folded.iter().map(|&residual| bit_length(residual.into())).sum();
    bits.min(lengths as f32 / folded.len() as f32 + LENGTH_BITS)
}

/// Residuals as unsigned numbers, counted from their median.
fn folded<T: Lane>(mut residuals: Vec<T>) -> Vec<T> {
    let median = rough_median(&residuals);
    dispatch!(_ => residuals.iter_mut().for_each(|residual| *residual = residual.minus(median).zigzag()));
    residuals
}

impl<T: Lane> Surroundings<'_, T> {
    fn at(&mut self, lag: usize) -> &[T] {
        let found = self.by_lag.iter().position(|&(own, _)| own == lag).unwrap_or_else(|| {
            let earlier = &self.values[self.start - lag..self.values.len() - lag];
            self.by_lag.push((lag, sampled(earlier)));
            self.by_lag.len() - 1
        });
        &self.by_lag[found].1
    }

    /// Differences at several lags are the alternating sum over every subset of them.
    fn differences(&mut self, lags: &[usize]) -> Vec<T> {
        let mut residuals = self.at(0).to_vec();
        for subset in 1..1u32 << lags.len() {
            let lag = (0..lags.len()).filter(|&at| subset >> at & 1 == 1).map(|at| lags[at]).sum();
            let (pairs, is_odd) =
                (residuals.iter_mut().zip(self.at(lag)), subset.count_ones() % 2 == 1);
            dispatch!(_ => pairs.for_each(|(sum, &value)| *sum = if is_odd { sum.minus(value) } else { sum.plus(value) }));
        }
        residuals
    }

    fn blended(&mut self, blend: Blend, [left, up]: [usize; 2]) -> Vec<T> {
        let [mut residuals, left, up, corner] =
            [0, left, up, left + up].map(|lag| self.at(lag).to_vec());
        dispatch!(_ => for (residual, ((&left, &up), &corner)) in residuals.iter_mut().zip(left.iter().zip(&up).zip(&corner)) {
            *residual = residual.minus(blend.guess(left, up, corner));
        });
        residuals
    }

    /// Starts from the best of `axes`, and adds the lag that helps most for as long as one does.
    fn best_differences(&mut self, axes: &[usize]) -> Option<Vec<usize>> {
        let (mut lags, mut bits) = (Vec::new(), f32::MAX);
        while lags.len() < MAX_LAGS {
            let left = (!lags.is_empty()).then_some(1);
            let longer = left
                .into_iter()
                .chain(axes.iter().copied())
                .map(|lag| [&lags[..], &[lag]].concat());
            let start = self.start;
            let weighed = longer
                .filter(|lags| lags.iter().sum::<usize>() <= start)
                .map(|lags| (rough_bits(&folded(self.differences(&lags))), lags));
            match weighed.min_by(|a, b| a.0.total_cmp(&b.0)) {
                Some(best) if best.0 * (1.0 + ORDER_MUST_SAVE) < bits => (bits, lags) = best,
                _ => break,
            }
        }
        (!lags.is_empty()).then_some(lags)
    }
}
