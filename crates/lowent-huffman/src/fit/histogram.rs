//! How often each value occurs, from a sample of the values or from given counts.

use super::Nodes;
use crate::ranking::subtract;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;
use lowent_kernels::{Lane, Numbering, dispatch, least_and_greatest, look_up, sample_windows};

/// One value in so many is counted, within these limits. The error of a sample of s values costs
/// about 0.7 / s bits a value for each leaf.
const VALUES_PER_SAMPLED: usize = 32;
const MIN_SAMPLE: usize = 4096;
const MAX_SAMPLE: usize = 1 << 15;
/// Where time has a price, that error is weighed against the time of counting.
const SAMPLED_PER_ROOT: usize = 8;
const MIN_HASTY_SAMPLE: usize = 512;
/// Neighbours in each window of the sample.
const WINDOW_LEN: usize = 16;
/// Values this near the least are counted in a table, and the others are sorted.
const TABLE_LEN: usize = 1024;
/// Values that are looked through at a time, in the first-level cache.
const SCAN_LEN: usize = 4096;
/// Counts are scaled down to this sum, which keeps sums of `f32` exact to a few bits.
const MAX_TOTAL: f64 = (1 << 24) as f64;
/// Above this share of values that were met once, a sample has missed many others.
const MAX_LONE_SHARE: f32 = 0.25;

#[derive(Clone, Debug)]
pub(super) struct Histogram {
    /// The values that were met, rising.
    pub(super) values: Vec<u64>,
    /// The weight before each of them, and last the total. A weight is a number of values to code.
    before: Vec<f32>,
    /// No value lies outside these.
    pub(super) first: u64,
    pub(super) last: u64,
    /// If there may be values that were not met, the weight of one that was met once.
    pub(super) sample_weight: Option<f32>,
}

impl Histogram {
    /// From rising values and their weights, of which there is one at least.
    fn new(weights: impl Iterator<Item = (u64, f32)>) -> Self {
        let most = weights.size_hint().1.unwrap_or(0).min(TABLE_LEN);
        let (mut values, mut before, mut total) =
            (Vec::with_capacity(most), Vec::with_capacity(most + 1), 0.0);
        before.push(0.0);
        for (value, weight) in weights {
            total += f64::from(weight);
            values.push(value);
            before.push(total as f32);
        }
        let (first, last) = (values[0], values[values.len() - 1]);
        Self { values, before, first, last, sample_weight: None }
    }

    pub(super) fn of_ranks(weights: impl Iterator<Item = f32>) -> Self {
        Self::new((0..).zip(weights))
    }

    pub(super) fn of_counts(mut counts: Vec<(u64, u64)>) -> Self {
        counts.sort_unstable();
        let sum =
            |counts: &[(u64, u64)]| counts.iter().map(|&(_, count)| count as f64).sum::<f64>();
        let scale = (MAX_TOTAL / sum(&counts)).min(1.0);
        let by_value = counts.chunk_by(|a, b| a.0 == b.0);
        Self::new(by_value.map(|same| (same[0].0, (scale * sum(same)) as f32)))
    }

    /// Counts a sample of `values`, and finds their exact range.
    pub(super) fn sample<T: Lane>(values: &[T], nodes: Nodes) -> Self {
        if values.is_empty() {
            return Self::of_ranks([0.0].into_iter());
        }
        let (least, greatest) = least_and_greatest(values, T::ZERO);
        let wanted = match nodes {
            Nodes::Coded { price } if price > 0.0 => {
                (SAMPLED_PER_ROOT * values.len().isqrt()).max(MIN_HASTY_SAMPLE)
            }
            _ => (values.len() / VALUES_PER_SAMPLED).max(MIN_SAMPLE),
        };
        let windows = wanted.min(MAX_SAMPLE) / WINDOW_LEN;
        // Two tables in turn, so that equal neighbours do not wait for each other's increment.
        let table_len = greatest.minus(least).into().min(TABLE_LEN as u64 - 1) as usize + 1;
        let (mut near, mut far, mut sampled) = (vec![[0u32; 2]; table_len], Vec::new(), 0);
        for window in sample_windows(values.len(), windows, WINDOW_LEN) {
            sampled += window.len();
            for (index, &value) in values[window].iter().enumerate() {
                match near.get_mut(value.minus(least).into().min(TABLE_LEN as u64) as usize) {
                    Some(counts) => counts[index % 2] += 1,
                    None => far.push(value),
                }
            }
        }
        far.sort_unstable();
        let near = near.iter().enumerate().filter(|(_, counts)| **counts != [0; 2]);
        let near =
            near.map(|(offset, counts)| (least.into() + offset as u64, counts[0] + counts[1]));
        let far = far.chunk_by(T::eq).map(|same| (same[0].into(), same.len() as u32));
        let weight = ((values.len() as f64).min(MAX_TOTAL) / sampled as f64) as f32;
        let met = Self::new(near.chain(far).map(|(value, count)| (value, count as f32 * weight)));
        let has_gaps = met.values.len() as u64 <= greatest.minus(least).into();
        let sample_weight = (sampled < values.len() && has_gaps).then_some(weight);
        Self { first: least.into(), last: greatest.into(), sample_weight, ..met }
    }

    /// This sample of `values`, with those that it missed at no weight; unless they are too many
    /// to rank.
    pub(super) fn with_every_value<T: Lane>(&self, values: &[T]) -> Option<Self> {
        if self.sample_weight.is_none() {
            return Some(self.clone());
        }
        let mut all = if self.last - self.first <= 0xff {
            self.near_values(values)
        } else {
            distinct(values)?
        };
        all.sort_unstable();
        let weight =
            |value| self.values.binary_search(&value).map_or(0.0, |at| self.weight(at..at + 1));
        Some(Self::new(all.into_iter().map(|value| (value, weight(value)))))
    }

    /// The distinct `values`, which lie within a byte of each other. Vectors look each up among
    /// those that were met, and only where one was not are they taken one by one.
    fn near_values<T: Lane>(&self, values: &[T]) -> Vec<u64> {
        let (mut all, mut is_new, mut flags) = (self.values.clone(), [1; 256], [0u8; SCAN_LEN]);
        all.iter().for_each(|value| is_new[(value - self.first) as usize] = 0);
        let len = (self.last - self.first) as usize + 1;
        for values in values.chunks(SCAN_LEN) {
            if all.len() == len {
                break;
            }
            let flags = &mut flags[..values.len()];
            subtract(values, self.first, self.last, flags);
            look_up(&is_new, len, flags);
            if dispatch!(_ => flags.iter().fold(0, |any, flag| any | flag)) != 0 {
                for &value in values {
                    if core::mem::take(&mut is_new[(value.into() - self.first) as usize]) != 0 {
                        all.push(value.into());
                    }
                }
            }
        }
        all
    }

    /// The weight of the values at these places of `self.values`.
    #[inline]
    pub(super) fn weight(&self, places: Range<usize>) -> f32 {
        self.before[places.end] - self.before[places.start]
    }

    fn weights(&self) -> impl Iterator<Item = f32> + Clone {
        self.before.array_windows().map(|[before, after]| after - before)
    }

    pub(super) fn total(&self) -> f32 {
        self.before[self.values.len()]
    }

    pub(super) fn entropy_bits(&self) -> f32 {
        // Most values of a wide sample are met once, so their logarithm is taken once.
        let (mut sum, mut last) = (0.0, (0.0, 0.0));
        for weight in self.weights() {
            if weight != last.0 {
                last = (weight, weighted_log(weight));
            }
            sum += f64::from(last.1);
        }
        (weighted_log(self.total()) - sum as f32).max(0.0)
    }

    pub(super) fn shows_most_values(&self) -> bool {
        self.sample_weight.is_none_or(|once| {
            // Weights are multiples of `once`, but for rounding.
            let lone = self.weights().filter(|&weight| weight < 1.5 * once).count();
            lone as f32 * once <= MAX_LONE_SHARE * self.total()
        })
    }

    /// Whether the values are their own ranks, but for a constant.
    pub(super) fn is_ranked(&self) -> bool {
        self.values.len() as u64 > self.last - self.first
            && self.weights().is_sorted_by(|a, b| a >= b)
    }

    /// The values, the commonest first, and the histogram of their places in that list.
    pub(super) fn ranked(&self) -> (Vec<u64>, Self) {
        let mut pairs: Vec<(u64, f32)> = self.values.iter().copied().zip(self.weights()).collect();
        pairs.sort_by(|a, b| b.1.total_cmp(&a.1));
        (pairs.iter().map(|pair| pair.0).collect(), Self::of_ranks(pairs.iter().map(|pair| pair.1)))
    }
}

fn distinct<T: Lane>(values: &[T]) -> Option<Vec<u64>> {
    let (mut numbering, mut numbers) = (Numbering::default(), [0; SCAN_LEN]);
    let are_few = values.chunks(SCAN_LEN).all(|values| numbering.number_all(values, &mut numbers));
    are_few.then(|| numbering.values().iter().map(|&value| value.into()).collect())
}

/// w log₂ w. A fork's entropy is this of its own weight, less this of each child's.
#[inline]
pub(super) fn weighted_log(weight: f32) -> f32 {
    if weight > 0.0 { weight * lowent_kernels::fine_log2(weight) } else { 0.0 }
}
