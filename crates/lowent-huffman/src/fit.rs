//! Finding a code for a histogram.
//!
//! The values are cut into a few dozen ranges, within which they are about equally likely. Dynamic
//! programming then finds the cheapest tree over those. Where the order of the values is of no use,
//! the same is done to their ranks by frequency, as in Huffman's own code.

mod histogram;
mod prices;
mod ranges;
mod shape;

pub use prices::Nodes;

use crate::model::Model;
use crate::ranking::{Ranking, listed_size};
use alloc::vec::Vec;
use histogram::Histogram;
use lowent_kernels::{Lane, MAX_NUMBERED, Slice, each_width};
use prices::Prices;

/// Ranks cost a look-up each way, and must save this share of the size for it: one for bytes, which
/// vectors look up, and one for values that go through a hash table.
const BYTE_RANKS_MUST_SAVE: f32 = 0.01;
const HASHED_RANKS_MUST_SAVE: f32 = 0.02;

/// A code for `values`, and about how many bits they take in it, with its stored form.
pub fn fit_values(values: Slice, nodes: Nodes) -> (Model, f32) {
    each_width!(Slice, values, values => fit_typed(values, nodes))
}

fn fit_typed<T: Lane>(values: &[T], nodes: Nodes) -> (Model, f32) {
    let sample = Histogram::sample(values, nodes);
    fit(&sample, nodes, &|| sample.with_every_value(values))
}

/// A code for these pairs of a value and its count, of which there is one at least.
pub(crate) fn fit_counts(counts: Vec<(u64, u64)>) -> Model {
    let histogram = Histogram::of_counts(counts);
    fit(&histogram, Nodes::Plain, &|| Some(histogram.clone())).0
}

/// A code for the bytes of a bitmap whose bits are independent, and set with this probability.
pub(crate) fn fit_bitmap(density: f32) -> Model {
    /// The bytes of a typical bitmap, against which the tree's own size is weighed.
    const BYTES: f32 = 65_536.0;
    let (ranking, rare) = (Ranking::of_bitmap(density <= 0.5), density.min(1.0 - density));
    let weight = |byte: &u64| {
        let rare_bits = (byte ^ ranking.values[0]).count_ones();
        (0..8).fold(BYTES, |weight, bit| weight * if bit < rare_bits { rare } else { 1.0 - rare })
    };
    let ranks = Histogram::of_ranks(ranking.values.iter().map(weight));
    let (tree, _) = shape::cheapest(&ranks, &Prices::new(&ranks, Nodes::Plain));
    Model { tree, ranking: Some(ranking) }
}

/// `complete` gives the histogram with every value that occurs, if they are few enough to rank.
fn fit(
    histogram: &Histogram,
    nodes: Nodes,
    complete: &dyn Fn() -> Option<Histogram>,
) -> (Model, f32) {
    let prices = Prices::new(histogram, nodes);
    let (tree, bits) = shape::cheapest(histogram, &prices);
    let unranked = (Model { tree, ranking: None }, bits);

    let are_bytes = histogram.last - histogram.first <= 0xff;
    let to_beat =
        bits * (1.0 - if are_bytes { BYTE_RANKS_MUST_SAVE } else { HASHED_RANKS_MUST_SAVE });
    let list_bits = |values: usize| (values as u32 * 8 * listed_size(histogram.last)) as f32;
    // Only the frame codes the bitmaps of nodes, and it has its own palette for wide values.
    let may_rank = are_bytes || nodes == Nodes::Plain && histogram.shows_most_values();
    if !may_rank
        || histogram.values.len() > MAX_NUMBERED
        || prices.entropy_bits + list_bits(histogram.values.len()) >= to_beat
        || histogram.is_ranked()
    {
        return unranked;
    }
    let ranked = |histogram: &Histogram| {
        let (values, ranks) = histogram.ranked();
        let (tree, bits) = shape::cheapest(&ranks, &prices);
        let bits = bits + list_bits(values.len());
        (bits < to_beat).then(|| (Model { tree, ranking: Some(Ranking::listed(values)) }, bits))
    };
    if nodes != Nodes::Plain {
        // The frame's sample is small, so its ranks look better than they are, and it seldom has every value.
        let flattery = histogram.sample_weight.unwrap_or(0.0) * histogram.values.len() as f32;
        let promises = prices.entropy_bits + list_bits(histogram.values.len()) + flattery < to_beat;
        return promises.then(complete).flatten().as_ref().and_then(ranked).unwrap_or(unranked);
    }
    // Finding the values that a sample missed takes a pass over them all, so it comes last.
    let Some(of_sample) = ranked(histogram) else { return unranked };
    match complete() {
        Some(complete) if complete.values.len() == histogram.values.len() => of_sample,
        complete => complete.as_ref().and_then(ranked).unwrap_or(unranked),
    }
}
