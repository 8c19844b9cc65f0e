//! Guessing the shape of a flat slice.
//!
//! A value is near the one a row or a frame of channels before it. For a few dozen values, vectors
//! measure the distance to every earlier one at once, and the lags where it dips are candidates.
//! Those are then measured on a larger sample.

use crate::predictor::Unsigned;
use alloc::borrow::Cow;
use alloc::vec;
use alloc::vec::Vec;
use lowent_kernels::{Lane, bit_length, dispatch, sample_windows};

/// A little over 8,192, since a dip shows only against the lags on both sides of it.
const MAX_LAG: usize = 8200;
/// A lag must fit the slice so often.
const MIN_ROWS: usize = 4;
/// The values that are set against every lag, and the most that each adds to a lag's distance.
const PROBES: usize = 48;
const MAX_DISTANCE: u8 = 63;
/// How far from its window a probe looks for a change, since a value in a long run shows nothing.
const PROBE_REACH: usize = 1024;
/// With fewer probes than this, the values change too seldom to tell anything.
const MIN_PROBES: usize = PROBES / 8;
/// The deepest dips that are measured again.
const CANDIDATES: usize = 6;
/// Candidates are measured on up to so many windows of so many values.
const WINDOWS: usize = 32;
const WINDOW_LEN: usize = 32;
/// A dip counts if it is below this share of the mean distance. Noise reaches about 0.6 among so
/// many lags, and is then thrown out by the larger sample.
const DIP_SHARE: f32 = 0.75;
/// A lag counts if its steps are shorter than those at an unrelated lag, by this many bits or by
/// this share of their bits.
const MIN_GAIN_BITS: f32 = 0.4;
const MIN_GAIN_SHARE: f32 = 0.3;
/// Multiples of a period do as well as the period, so a longer lag must come below this share of a
/// shorter one's bits.
const LONGER_LAG_SHARE: f32 = 0.97;
/// The channel counts, from 2 up, that are tried as divisors of a row.
const CHANNEL_COUNTS: usize = 32;
/// The values before a probe among which its nearest is sought.
const RECENT_VALUES: usize = 32;

/// Up to two lags above 1 at which `values` resemble themselves, rising: a channel count, a row
/// length, or both. It finds lags of up to 8,192 that fit the slice four times.
/// A later release may guess differently, so store the lags that you use.
///
/// ```
/// let stereo: Vec<u16> = (0..2000).map(|at| at / 9 + at % 2 * 5000).collect();
/// assert_eq!(lowent_predict::find_lags(&stereo), [2]);
/// ```
pub fn find_lags<T: Unsigned>(values: &[T]) -> Vec<usize> {
    find_lags_up_to(T::as_lanes(values), MAX_LAG)
}

/// The same for lags below `longest`, in time that goes by that.
pub fn find_lags_up_to<T: Lane>(values: &[T], longest: usize) -> Vec<usize> {
    let longest = longest.min(MAX_LAG).min(values.len() / MIN_ROWS + 1);
    let Some(distances) = distances(values, longest) else { return Vec::new() };
    let Some(first) = best_dip(values, &distances, 1) else { return Vec::new() };
    // Among rows of several channels the best lag may be the row's, and a divisor of it the channels'.
    let is_dip = |lag: usize| 2 * distances[lag] < distances[lag - 1].min(distances[lag + 1]);
    let divisor = (2..=first / 2).take(CHANNEL_COUNTS).find(|&lag| first % lag == 0 && is_dip(lag));
    match divisor {
        Some(divisor) => vec![divisor, first],
        None => [first].into_iter().chain(best_dip(values, &distances, first)).collect(),
    }
}

/// For each lag up to `longest`, the sum of the probes' distances. None if nothing can be told.
///
/// A probe is a value that differs from the one before it. The values before a probe lie side by side,
/// so one pass of vectors over them gives its distance at every lag.
fn distances<T: Lane>(values: &[T], longest: usize) -> Option<Vec<u16>> {
    // Few lags give chance few tries at a false dip, so they need fewer probes.
    let count = (longest / 32).clamp(PROBES / 4, PROBES);
    let changes =
        sample_windows(values.len().checked_sub(longest)?, count, 1).filter_map(|window| {
            let start = longest + window.start;
            let ahead = &values[start..values.len().min(start + PROBE_REACH)];
            ahead.iter().position(|&value| value != values[start - 1]).map(|offset| start + offset)
        });
    let mut probes: Vec<usize> = changes.collect();
    if longest < 3 || probes.len() < MIN_PROBES {
        return None;
    }
    // They are taken four at a time.
    probes.extend_from_within(..probes.len().next_multiple_of(4) - probes.len());
    // Distances are cut off at about four times that to the nearest of a probe's last values, so
    // that an edge counts for no more than any other mismatch.
    let nearest = |&at: &usize| {
        let steps = values[at - longest.min(RECENT_VALUES)..at]
            .iter()
            .map(|value| value.minus(values[at]).zigzag());
        steps.filter(|&step| step != T::ZERO).min().unwrap_or(T::ZERO)
    };
    let mut steps: Vec<T> = probes.iter().map(nearest).collect();
    let usual = *steps.select_nth_unstable(probes.len() * 3 / 4).1;
    let shift = bit_length(usual.into()).saturating_sub(4) as usize % T::BITS;
    let mut sums = vec![0u16; longest + 1];
    // Vectors cannot shift bytes by an amount that varies, and two bits bring any byte within reach.
    dispatch!(_ => match (T::BITS, shift) {
        (_, 0) => add_distances(values, &probes, 0, &mut sums),
        (8, _) => add_distances(values, &probes, 2, &mut sums),
        _ => add_distances(values, &probes, shift, &mut sums),
    });
    sums.reverse();
    Some(sums)
}

/// Adds the distances from each probe to the values up to it, the farthest first. Four distances fit
/// a byte, so they are added in the values' own lanes before they are widened.
#[inline(always)]
fn add_distances<T: Lane>(values: &[T], probes: &[usize], shift: usize, sums: &mut [u16]) {
    for places in probes.as_chunks::<4>().0 {
        let [a, b, c, d] = places.map(|at| {
            let probe = values[at];
            let distance = move |earlier: &T| earlier.minus(probe).zigzag() >> shift;
            values[at + 1 - sums.len()..]
                .iter()
                .map(move |earlier| distance(earlier).min(MAX_DISTANCE.into()))
        });
        for (sum, ((a, b), (c, d))) in sums.iter_mut().zip(a.zip(b).zip(c.zip(d))) {
            *sum += a.plus(b).plus(c).plus(d).cast::<u16>();
        }
    }
}

/// The best multiple of `unit` at which the distance is less than at the multiples beside it.
fn best_dip<T: Lane>(values: &[T], distances: &[u16], unit: usize) -> Option<usize> {
    let at_multiples = match unit {
        1 => Cow::Borrowed(distances),
        _ => distances.iter().copied().step_by(unit).collect(),
    };
    let mean = at_multiples.iter().map(|&distance| u32::from(distance)).sum::<u32>() as f32
        / at_multiples.len() as f32;
    let (bound, mut dips) = ((DIP_SHARE * mean) as u16, Vec::new());
    for (multiple, &[before, own, after]) in (2..).zip(at_multiples.get(1..)?.array_windows()) {
        if own < bound && own < before && own <= after {
            dips.push((own, multiple * unit));
        }
    }
    let shortest = *dips.first()?;
    if dips.len() > CANDIDATES {
        dips.select_nth_unstable(CANDIDATES);
        dips.truncate(CANDIDATES);
    }
    let longest = distances.len() - 1;
    let bits = |lag: usize| step_bits(values, longest, lag);
    let mut lags: Vec<usize> = dips
        .iter()
        .chain([&shortest])
        .flat_map(|&(_, lag)| [lag - unit, lag, lag + unit])
        .collect();
    lags.retain(|&lag| lag > unit);
    lags.sort_unstable();
    lags.dedup();
    let measured = lags.into_iter().map(|lag| (bits(lag), lag));
    let (least, lag) = measured
        .reduce(|best, next| if next.0 < LONGER_LAG_SHARE * best.0 { next } else { best })?;
    let unrelated = bits((lag / unit / 2).max(1) * unit).max(bits(lag - unit));
    (unrelated - least > MIN_GAIN_BITS.min(MIN_GAIN_SHARE * unrelated)).then_some(lag)
}

/// The mean bit length of the steps from `lag` places before, in a sample from `start` on.
///
/// Each window is set against the same slice `lag` places earlier. It is dispatched for the sake of
/// the count of leading zeros.
fn step_bits<T: Lane>(values: &[T], start: usize, lag: usize) -> f32 {
    let (mut bits, mut count, windows) =
        (0, 0, (start / WINDOW_LEN / 4).clamp(WINDOWS / 8, WINDOWS));
    dispatch!(_ => for window in sample_windows(values.len() - start, windows, WINDOW_LEN) {
        let pairs = values[start..][window.clone()].iter().zip(&values[start - lag + window.start..]);
        bits += pairs.map(|(value, &earlier)| bit_length(value.minus(earlier).zigzag().into())).sum::<u32>();
        count += window.len();
    });
    bits as f32 / count as f32
}
