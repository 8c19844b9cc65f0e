//! A sample of a block, by which the ways to code it are ranked.

use crate::thresholds::{MAX_WINDOWS, MIN_WINDOWS, ROOT_OVER_WINDOWS, WINDOW_LEN};
use lowent_kernels::{Lane, dispatch, least_and_greatest, sample_windows};
use std::ops::Range;

fn windows(len: usize) -> impl Iterator<Item = Range<usize>> + Clone {
    sample_windows(
        len,
        (len.isqrt() / ROOT_OVER_WINDOWS).clamp(MIN_WINDOWS, MAX_WINDOWS),
        WINDOW_LEN,
    )
}

/// Windows of neighbouring `values`, one after another. Slices of one length are sampled at the
/// same places.
pub(crate) fn sampled<T: Lane>(values: &[T]) -> Vec<T> {
    if values.len() <= MIN_WINDOWS * WINDOW_LEN {
        return values.to_vec();
    }
    let mut sample = Vec::with_capacity(MAX_WINDOWS.min(values.len() / WINDOW_LEN) * WINDOW_LEN);
    for window in windows(values.len()) {
        sample.extend_from_slice(&values[window.start..][..WINDOW_LEN]);
    }
    sample
}

/// Sampled integers, each with the two before it.
#[derive(Debug)]
pub(crate) struct Sample<T> {
    pub(crate) values: Vec<T>,
    pub(crate) one_back: Vec<T>,
    pub(crate) two_back: Vec<T>,
    /// About one value of each window, rising.
    pub(crate) sorted_few: Vec<T>,
}

impl<T: Lane> Sample<T> {
    /// `all` has one value at least. Below three, each is its own past.
    pub(crate) fn of(all: &[T]) -> Self {
        let lead = if all.len() < 3 { 0 } else { 1 };
        let len = all.len() - 2 * lead;
        let [two_back, one_back, values] =
            [0, 1, 2].map(|back| sampled(&all[back * lead..][..len]));
        // An odd step, so that they come from every place of a window.
        let step = (values.len() / WINDOW_LEN).min(WINDOW_LEN) | 1;
        let mut sorted_few: Vec<T> = values.iter().copied().step_by(step).collect();
        sorted_few.sort_unstable();
        Self { values, one_back, two_back, sorted_few }
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    /// How many sampled values pass `test`, which takes a value and the one before it.
    #[inline(always)]
    pub(crate) fn count(&self, test: impl Fn(T, T) -> bool) -> usize {
        let pairs = self.values.iter().zip(&self.one_back);
        dispatch!(_ => pairs.map(|(&value, &before)| u32::from(test(value, before))).sum::<u32>())
            as usize
    }

    pub(crate) fn share(&self, count: usize) -> f32 {
        count as f32 / self.len() as f32
    }

    pub(crate) fn median(&self) -> T {
        self.sorted_few[self.sorted_few.len() / 2]
    }
}

/// The median of a few of `values`, in signed order.
pub(crate) fn rough_median<T: Lane>(values: &[T]) -> T {
    let mut few = [T::ZERO; 63];
    let few = &mut few[..((values.len() / 8) | 1).min(63)];
    let spaced = values.iter().step_by(((values.len() / few.len()) - 1) | 1);
    few.iter_mut().zip(spaced).for_each(|(slot, &value)| *slot = value ^ T::SIGN);
    *few.select_nth_unstable(few.len() / 2).1 ^ T::SIGN
}

/// Sampled `values`, rising. Where their range is narrow, counting them is several times as fast as
/// comparing them.
pub(crate) fn sorted<T: Lane>(mut values: Vec<T>) -> Vec<T> {
    /// With more, walking the levels takes as long as sorting.
    const MAX_LEVELS_PER_VALUE: u64 = 4;
    let (least, greatest) = least_and_greatest(&values, T::ZERO);
    let level = |value: T| value.minus(least).into();
    if values.is_empty() || level(greatest) > MAX_LEVELS_PER_VALUE * values.len() as u64 {
        values.sort_unstable();
        return values;
    }
    let mut places = vec![0u32; level(greatest) as usize + 1];
    values.iter().for_each(|&value| places[level(value) as usize] += 1);
    let mut start = 0;
    places.iter_mut().for_each(|place| start += std::mem::replace(place, start));
    let mut rising = vec![T::ZERO; values.len()];
    for value in values {
        let place = &mut places[level(value) as usize];
        rising[*place as usize] = value;
        *place += 1;
    }
    rising
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counting_sorts_as_comparing_does() {
        for (len, range) in [(0, 1), (1, 1), (500, 1), (500, 90), (500, 2001), (500, 60_000)] {
            let mut values: Vec<u16> =
                (0..len).map(|at: u32| (7 + at * 7919 % range) as u16).collect();
            let counted = sorted(values.clone());
            values.sort_unstable();
            assert_eq!(counted, values);
        }
    }
}
