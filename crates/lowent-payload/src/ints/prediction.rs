//! Finds the few predictors that are worth a bid, and prices them.
//!
//! Every candidate gets a rough measure, which takes one vector pass over the sample. Only the best
//! of them are priced by the codes themselves.

use super::columns::Columns;
use super::residuals::{Fold, Guess, MAX_LAGS};
use crate::context::Context;
use crate::estimate::{
    bits_of_mean_log, mean_log, mean_log_above, mean_log_around, mean_log_between, mean_log_from,
    symbol_bits,
};
use crate::lags::{Lags, MIN_IMAGE_WIDTH};
use crate::payload::field_len;
use crate::planner::Cost;
use crate::sample::rough_median;
use crate::sequence::{self, Numbers, is_constant};
use lowent_kernels::{Lane, dispatch, least_and_greatest};
use lowent_predict::Blend;
use std::rc::Rc;

/// A further lag must shorten the residuals by this, which chance seldom does.
const MIN_GAIN_BITS: f32 = 0.04;
/// The best lag is taken first, so after one that gains less than this no other is tried.
const PROMISING_GAIN_BITS: f32 = 0.3;
/// The values themselves are priced unless a predictor's residuals are shorter by this. Their rough
/// measure sees nothing of a ragged histogram.
const MAX_RAGGED_BITS: f32 = 2.0;
/// Where second differences leave less than this, what is left is noise, which higher orders raise.
const MIN_BITS_FOR_HIGH_ORDERS: f32 = 9.0;
/// The longest period of a mosaic that is sought along a row, for each so many sampled values.
const SAMPLED_PER_PERIOD: usize = 128;

#[derive(Clone)]
pub(super) struct Prediction<T> {
    pub(super) guess: Guess,
    pub(super) fold: Fold<T>,
    pub(super) cost: Cost,
    pub(super) median: T,
    /// The facts about the folded residuals. If the fold needs a tree they are only those that priced it.
    pub(super) numbers: Rc<Numbers<T>>,
}

/// The predictions for `len` values. `axes` are none where no predictor but differences may stand.
pub(super) fn shortlist<T: Lane>(
    sample: &Columns<T>,
    sorted_few: &[T],
    len: usize,
    axes: Option<Lags>,
    context: Context,
) -> Vec<Prediction<T>> {
    let (effort, bytes) = (context.effort(), len * size_of::<T>());
    let clusters = Clusters::of(sorted_few, &sample.own);
    // Values of both signs sort to both ends, so that their median may be an outlier.
    let has_signs = sorted_few[0] < T::SIGN && sorted_few[sorted_few.len() - 1] >= T::SIGN;
    let centres =
        [sorted_few[sorted_few.len() / 2]].into_iter().chain(has_signs.then_some(T::ZERO));
    let unpredicted = clusters.as_ref().map_or_else(
        || centres.map(|centre| mean_log_around(&sample.own, centre)).fold(f32::INFINITY, f32::min),
        |clusters| mean_log(&clusters.distances) + clusters.bits,
    );
    let mut measured = candidates(sample, len, axes);
    let least = measured.iter().map(|&(_, measure)| measure).fold(f32::INFINITY, f32::min);
    let is_thorough = effort.margin > 1.0;
    measured.retain(|&(_, measure)| is_thorough || measure < unpredicted + MIN_GAIN_BITS);
    for (guess, measure) in &mut measured {
        let bits = Cost::new(bits_of_mean_log(*measure) * len as f32, 0.0);
        *measure = context.score(bits + guess.cost::<T>(len), bytes);
    }
    measured.sort_by(|(_, a), (_, b)| a.total_cmp(b));
    let guesses = measured.into_iter().take(effort.predictors).map(|(guess, _)| guess);
    let mut list: Vec<_> = guesses.map(|guess| priced(guess, sample, len, context)).collect();
    if is_thorough || unpredicted < least + MAX_RAGGED_BITS {
        let plain = priced(Guess::Order(0), sample, len, context);
        let apart = clusters.and_then(|clusters| clusters.priced(len, context));
        list.push(
            apart
                .filter(|apart| context.score(apart.cost, bytes) < context.score(plain.cost, bytes))
                .unwrap_or(plain),
        );
    }
    list
}

/// Each predictor with the mean logarithm of its residuals.
fn candidates<T: Lane>(sample: &Columns<T>, len: usize, axes: Option<Lags>) -> Vec<(Guess, f32)> {
    if len <= 2 {
        return Vec::new();
    }
    let steps = Guess::Order(1).on(sample);
    let first = mean_log_around(&steps, rough_median(&steps)).min(mean_log_around(&steps, T::ZERO));
    let second = measure_differences(sample, [1, 1]);
    let mut list = Vec::with_capacity(5);
    list.extend([(Guess::Order(1), first), (Guess::Order(2), second)]);
    let Some(axes) = axes else { return list };
    let mut lags: Vec<usize> = axes.within(len).collect();
    if lags.is_empty() {
        // A smooth signal has no axis but its own, along which it can take higher orders.
        if second < first && second >= MIN_BITS_FOR_HIGH_ORDERS {
            list.extend(best_differences(sample, &[1], len));
        }
        return list;
    }
    if lags[0] >= MIN_IMAGE_WIDTH {
        lags.insert(0, 1);
        // The cells of a mosaic are like those a period away, and not like their neighbours.
        let periods = 1..=(sample.len() / SAMPLED_PER_PERIOD).clamp(2, MIN_IMAGE_WIDTH - 1);
        lags[0] = best_multiple(sample, 1, periods, len);
        lags[1] = best_multiple(sample, lags[1], 1..=lags[0].max(2), len);
    }
    if let [left, up, ..] = lags[..] {
        let mean =
            measure(sample, [left, up], |left, up, corner| Blend::Mean.guess(left, up, corner));
        let median =
            measure(sample, [left, up], |left, up, corner| Blend::Median.guess(left, up, corner));
        list.push((Guess::Blend(Blend::Mean, [left, up]), mean));
        list.push((Guess::Blend(Blend::Median, [left, up]), median));
    }
    if !lags.contains(&1) {
        lags.push(1);
    }
    list.extend(best_differences(sample, &lags, len));
    list
}

/// The mean logarithm of what `guess` leaves, given the neighbours at these lags and at their sum.
#[inline(always)]
fn measure<T: Lane>(
    sample: &Columns<T>,
    [left, up]: [usize; 2],
    guess: impl Fn(T, T, T) -> T,
) -> f32 {
    mean_log_from([&sample.own, &sample.at(left), &sample.at(up), &sample.at(left + up)], guess)
}

/// The same for the differences at two lags.
fn measure_differences<T: Lane>(sample: &Columns<T>, lags: [usize; 2]) -> f32 {
    measure(sample, lags, |left, up, corner| left.plus(up).minus(corner))
}

/// The multiple of `unit` at which values are most alike. A longer one must be clearly better.
fn best_multiple<T: Lane>(
    sample: &Columns<T>,
    unit: usize,
    factors: impl Iterator<Item = usize>,
    len: usize,
) -> usize {
    const LONGER_LAG_SHARE: f32 = 0.9;
    let lags = factors.map(|factor| factor * unit).filter(|&lag| lag <= len / 2);
    let measured = lags.map(|lag| (mean_log_between(&sample.own, &sample.at(lag)), lag));
    let best =
        measured.reduce(|best, next| if next.0 < LONGER_LAG_SHARE * best.0 { next } else { best });
    best.map_or(unit, |(_, lag)| lag)
}

/// Adds the lag that helps most, for as long as one does. What needs no axis is left to `Guess::Order`.
fn best_differences<T: Lane>(
    sample: &Columns<T>,
    axes: &[usize],
    len: usize,
) -> Option<(Guess, f32)> {
    let (mut lags, mut least) = (Vec::new(), f32::INFINITY);
    while lags.len() < MAX_LAGS {
        let residuals = (lags.len() > 1).then(|| Guess::differences_at(&lags, 0, sample));
        let with = |lag: usize| match (&residuals, lags.first()) {
            (Some(own), _) => mean_log_between(own, &Guess::differences_at(&lags, lag, sample)),
            (_, Some(&first)) => measure_differences(sample, [first, lag]),
            _ => mean_log_between(&sample.own, &sample.at(lag)),
        };
        let fitting = axes.iter().filter(|&&lag| lag + lags.iter().sum::<usize>() <= len * 3 / 4);
        let best = fitting.map(|&lag| (with(lag), lag)).min_by(|a, b| a.0.total_cmp(&b.0));
        let helps =
            |&(measure, _): &(f32, usize)| measure + MIN_GAIN_BITS.min(measure / 8.0) < least;
        let Some((measure, lag)) = best.filter(helps) else { break };
        lags.push(lag);
        let gain = std::mem::replace(&mut least, measure) - measure;
        if gain < PROMISING_GAIN_BITS.min(measure / 4.0) {
            break;
        }
    }
    (!matches!(lags[..], [] | [1] | [1, 1])).then_some((Guess::Differences(lags), least))
}

pub(super) fn priced<T: Lane>(
    guess: Guess,
    sample: &Columns<T>,
    len: usize,
    context: Context,
) -> Prediction<T> {
    let mut residuals = guess.on(sample);
    let median = rough_median(&residuals);
    let least = least_around(&residuals, median);
    let mut fold = cheapest_fold(&residuals, median, least, matches!(guess, Guess::Order(_)));
    fold.apply(&mut residuals);
    let is_constant = is_constant(&residuals) && sample.len() + 2 >= len;
    let numbers = Numbers::new(residuals, len, is_constant, fold.shape());
    let (mut cost, bytes) = (sequence::price(&numbers, context), len * size_of::<T>());
    if fold.is_zigzag
        && matches!(guess, Guess::Order(_))
        && let Some(apart) = sequence::cost_with_signs_apart(&numbers, context)
        && context.score(apart, bytes) < context.score(cost, bytes)
    {
        (cost, fold) = (apart, Fold { base: least, reach: T::MAX, needs_tree: true, ..Fold::NONE });
    }
    let heads = if let Guess::Order(order) = guess { order * field_len(sample.own[0]) } else { 6 };
    let header = Cost::new(8.0 * (1 + heads + field_len(fold.base)) as f32, 0.0);
    Prediction {
        cost: cost + header + guess.cost::<T>(len),
        guess,
        fold,
        median,
        numbers: Rc::new(numbers),
    }
}

/// The least of `values` in the order that has `centre` in its middle.
fn least_around<T: Lane>(values: &[T], centre: T) -> T {
    let lowest = centre ^ T::SIGN;
    lowest.plus(
        dispatch!(_ => values.iter().fold(T::MAX, |least, value| least.min(value.minus(lowest)))),
    )
}

/// Both ways from 0, both ways from the median, or if it `may_rise` up from the least.
fn cheapest_fold<T: Lane>(residuals: &[T], median: T, least: T, may_rise: bool) -> Fold<T> {
    let around =
        |base| (Fold { base, is_zigzag: true, ..Fold::NONE }, mean_log_around(residuals, base));
    let above = |base: T| {
        // Lowering the base costs every value a little.
        let fold = Fold { base, reach: median.minus(base) >> 1, ..Fold::NONE };
        (fold, mean_log_above(residuals, base))
    };
    // Where the values fill their width, the least in unsigned order is another.
    let unsigned = (may_rise && least > median).then(|| least_and_greatest(residuals, T::ZERO).0);
    let others = [
        (median != T::ZERO).then(|| around(median)),
        may_rise.then(|| above(least)),
        unsigned.map(above),
    ];
    others
        .into_iter()
        .flatten()
        .fold(around(T::ZERO), |best, next| if next.1 < best.1 { next } else { best })
        .0
}

/// Groups of values that lie far apart. A tree gives each its own leaves, which a histogram about one
/// centre cannot show.
struct Clusters<T> {
    /// Each sampled value's distance from the nearest centre, as a zigzag number.
    distances: Vec<T>,
    /// The entropy of the choice of a cluster.
    bits: f32,
    count: usize,
}

impl<T: Lane> Clusters<T> {
    fn of(sorted_few: &[T], sample: &[T]) -> Option<Self> {
        /// A gap parts two clusters if it is more than one part in so many of the whole range.
        const RANGE_OVER_GAP: u64 = 8;
        /// Classes follow values as near as this by themselves.
        const MIN_GAP: u64 = 16;
        let range: u64 = sorted_few[sorted_few.len() - 1].minus(sorted_few[0]).into();
        let most = (range / RANGE_OVER_GAP).max(MIN_GAP);
        let clusters = || sorted_few.chunk_by(|value, next| next.minus(*value).into() <= most);
        // A lone value is an outlier, and says nothing of where its like lie.
        let centres: Vec<T> =
            clusters().filter(|all| all.len() > 1).map(|all| all[all.len() / 2]).collect();
        // Values on both sides of 0 are neighbours, though they sort to both ends.
        let wraps = sorted_few[0].minus(sorted_few[sorted_few.len() - 1]).into() <= most;
        if centres.len() < 2 + usize::from(wraps) {
            return None;
        }
        let mut distances = vec![T::MAX; sample.len()];
        for &centre in &centres {
            dispatch!(_ => for (distance, value) in distances.iter_mut().zip(sample) {
                *distance = value.minus(centre).zigzag().min(*distance);
            });
        }
        let bits = symbol_bits(clusters().map(|all| all.len() as u32));
        Some(Self { distances, bits, count: centres.len() })
    }

    fn priced(self, len: usize, context: Context) -> Option<Prediction<T>> {
        /// The time of the forks that lead to a cluster, for each byte; and each cluster's leaves.
        const BYTE_NS: f32 = 0.3;
        const CLUSTER: Cost = Cost::new(200.0, 2000.0);
        let fold = Fold { needs_tree: true, ..Fold::NONE };
        let numbers = Rc::new(Numbers::new(self.distances, len, false, fold.shape()));
        let within = sequence::cost_with_signs_apart(&numbers, context)?;
        let choice = Cost::new(self.bits, BYTE_NS * size_of::<T>() as f32).times(len as f32);
        let cost = within + choice + CLUSTER.times(self.count as f32);
        Some(Prediction { guess: Guess::Order(0), fold, cost, median: T::ZERO, numbers })
    }
}
