//! Cuts a histogram into the ranges that leaves are made of.
//!
//! A leaf wastes nothing if its length is a power of two, so a range is halved at such a length,
//! and its halves in turn. A cut is kept if all that lies below it pays for its leaves.

use super::histogram::{Histogram, weighted_log};
use super::prices::{Nodes, Prices};
use alloc::vec::Vec;
use core::ops::Range;
use lowent_kernels::bit_length;

/// More ranges than this are not joined one by one, but cut again at a higher price.
const MAX_RANGES_TO_JOIN: usize = 256;
/// Plain forks must be near half and half, and ranges above this share of the weight would leave
/// the search too little choice for that.
const MAX_PLAIN_SHARE: f32 = 1.0 / 12.0;
/// Fewer sampled values than this say nothing about the halves of their range.
const MIN_SAMPLED_TO_HALVE: f32 = 8.0;
/// A range that a sample did not meet is taken to hold this share of a sampled value's weight.
const UNMET_WEIGHT: f32 = 0.5;

/// The values from `first` to `last`, both included.
#[derive(Clone, Copy, Debug)]
pub(super) struct ValueRange {
    pub(super) first: u64,
    pub(super) last: u64,
    pub(super) weight: f32,
}

/// At most a few dozen rising ranges that hold every value that may occur.
pub(super) fn cut(histogram: &Histogram, prices: &Prices) -> Vec<ValueRange> {
    let max_share = if prices.nodes == Nodes::Plain { MAX_PLAIN_SHARE } else { 1.0 };
    let (range_price, max_weight) = (prices.leaf, max_share * histogram.total());
    let mut cutter = Cutter { histogram, range_price, max_weight, ranges: Vec::new() };
    loop {
        cutter.add(histogram.first, histogram.last, 0..histogram.values.len());
        if cutter.ranges.len() <= MAX_RANGES_TO_JOIN {
            return joined(cutter.ranges, prices.most_ranges(histogram.total()));
        }
        cutter.ranges.clear();
        cutter.range_price *= 2.0;
    }
}

/// Joins the neighbours that lose least by it, until there are few enough.
fn joined(mut ranges: Vec<ValueRange>, most: usize) -> Vec<ValueRange> {
    let join = |[lower, upper]: &[ValueRange; 2]| ValueRange {
        last: upper.last,
        weight: lower.weight + upper.weight,
        ..*lower
    };
    // The bits of a range's values, but for a term that all ranges share.
    let bits = |range: ValueRange| {
        range.weight * bit_length(range.last - range.first) as f32 - weighted_log(range.weight)
    };
    let loss = |pair: &[ValueRange; 2]| bits(join(pair)) - bits(pair[0]) - bits(pair[1]);
    if ranges.len() <= most {
        return ranges;
    }
    let mut losses: Vec<f32> = ranges.array_windows().map(loss).collect();
    while ranges.len() > most {
        let at = (0..losses.len()).min_by(|&a, &b| losses[a].total_cmp(&losses[b])).unwrap_or(0);
        ranges[at] = join(&[ranges[at], ranges[at + 1]]);
        ranges.remove(at + 1);
        losses.remove(at);
        for near in at.saturating_sub(1)..losses.len().min(at + 1) {
            losses[near] = loss(&[ranges[near], ranges[near + 1]]);
        }
    }
    ranges
}

struct Cutter<'a> {
    histogram: &'a Histogram,
    range_price: f32,
    /// A range that is heavier is halved, even at a loss.
    max_weight: f32,
    ranges: Vec<ValueRange>,
}

impl Cutter<'_> {
    /// Adds the best ranges for `first` to `last`, where the histogram has the values at `places`,
    /// and returns their bits.
    fn add(&mut self, mut first: u64, mut last: u64, places: Range<usize>) -> f32 {
        let (values, sample_weight) =
            (&self.histogram.values[places.clone()], self.histogram.sample_weight);
        let (least, greatest) = (values[0], values[values.len() - 1]);
        if sample_weight.is_none() {
            (first, last) = (least, greatest);
        }
        let (weight, width) = (self.histogram.weight(places.clone()), bit_length(last - first));
        let (start, whole_bits) = (self.ranges.len(), self.range_price + weight * width as f32);
        // The values that were met lie in one aligned block of this many bits.
        let block_width = bit_length((least - first) ^ (greatest - first));
        let is_well_sampled =
            sample_weight.is_none_or(|once| weight >= MIN_SAMPLED_TO_HALVE * once);

        let cut_bits = if weight * width as f32 <= self.range_price {
            f32::INFINITY
        } else if block_width < width {
            let block_first = first + ((least - first) >> block_width << block_width);
            let block_last = last.min(block_first.saturating_add((1 << block_width) - 1));
            let before =
                if first < block_first { self.add_unmet(first, block_first - 1) } else { 0.0 };
            let block = self.add(block_first, block_last, places);
            before
                + block
                + if block_last < last { self.add_unmet(block_last + 1, last) } else { 0.0 }
        } else if is_well_sampled {
            let middle = first + (1 << (width - 1));
            let place = places.start + values.partition_point(|&value| value < middle);
            let lower_weight = self.histogram.weight(places.start..place);
            let fork = weighted_log(weight)
                - weighted_log(lower_weight)
                - weighted_log(weight - lower_weight);
            fork + self.add(first, middle - 1, places.start..place)
                + self.add(middle, last, place..places.end)
        } else {
            f32::INFINITY
        };
        if cut_bits < whole_bits || cut_bits.is_finite() && weight > self.max_weight {
            return cut_bits.min(whole_bits);
        }
        self.ranges.truncate(start);
        self.ranges.push(ValueRange { first, last, weight });
        whole_bits
    }

    /// Adds a range in which the sample met no value, and returns its bits.
    fn add_unmet(&mut self, first: u64, last: u64) -> f32 {
        let weight = UNMET_WEIGHT * self.histogram.sample_weight.unwrap_or(0.0);
        self.ranges.push(ValueRange { first, last, weight });
        self.range_price + 2.0 * weight * bit_length(last - first) as f32
    }
}
