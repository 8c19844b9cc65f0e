//! The cheapest tree over a list of ranges, by dynamic programming.
//!
//! Neighbouring ranges are either one leaf, or a fork over the cheapest trees of a lower and an
//! upper part of them. Shorter stretches are solved first.

use super::histogram::{Histogram, weighted_log};
use super::prices::{MAX_RANGES, Prices};
use super::ranges::{self, ValueRange};
use crate::tree::{Leaf, MAX_DEPTH, Tree};
use alloc::vec;
use alloc::vec::Vec;
use lowent_kernels::bit_length;

/// The cheapest tree for `histogram`, and about the bits of the values and the tree together.
pub(super) fn cheapest(histogram: &Histogram, prices: &Prices) -> (Tree, f32) {
    let ranges = ranges::cut(histogram, prices);
    let table = Table::solve(&ranges, prices);
    let mut leaves = Vec::new();
    let bits = table.add_leaves(0, ranges.len() - 1, 0, &prices.of_size_alone(), &mut leaves);
    let mut leaves = leaves.into_iter();
    let tree = Tree::of_leaves(|| Ok(leaves.next().expect("the leaves make a whole tree")));
    (tree.expect("the tree keeps to the format's limits"), bits)
}

/// What is known of the ranges from one to another, both included.
#[derive(Clone, Copy, Debug, Default)]
struct Stretch {
    weight: f32,
    weighted_log: f32,
    /// The price of its cheapest tree, and the first range of that tree's upper part; 0 for a leaf.
    price: f32,
    upper: u8,
}

struct Table<'a> {
    ranges: &'a [ValueRange],
    stretches: Vec<Stretch>,
}

impl<'a> Table<'a> {
    fn solve(ranges: &'a [ValueRange], prices: &Prices) -> Self {
        const { assert!(MAX_RANGES <= u8::MAX as usize) };
        let mut table = Self { ranges, stretches: vec![Stretch::default(); ranges.len().pow(2)] };
        for from in (0..ranges.len()).rev() {
            let mut weight = 0.0;
            for to in from..ranges.len() {
                weight += ranges[to].weight;
                let price = table.leaf_price(from, to, weight, prices);
                let mut best =
                    Stretch { weight, weighted_log: weighted_log(weight), price, upper: 0 };
                for upper in from + 1..=to {
                    let parts = [table.at(from, upper - 1), table.at(upper, to)];
                    let price = fork_price(&best, parts, prices) + parts[0].price + parts[1].price;
                    if price < best.price {
                        (best.price, best.upper) = (price, upper as u8);
                    }
                }
                table.stretches[from * ranges.len() + to] = best;
            }
        }
        table
    }

    #[inline]
    fn at(&self, from: usize, to: usize) -> &Stretch {
        &self.stretches[from * self.ranges.len() + to]
    }

    /// The price of a stretch as one leaf.
    #[inline]
    fn leaf_price(&self, from: usize, to: usize, weight: f32, prices: &Prices) -> f32 {
        let after_previous =
            from.checked_sub(1).map_or(0, |previous| self.ranges[previous].last + 1);
        let first = self.ranges[from].first;
        prices.of_leaf(weight, first - after_previous, self.ranges[to].last - first)
    }

    /// Adds the leaves of a stretch that lies under `depth` forks, and returns its price.
    fn add_leaves(
        &self,
        from: usize,
        to: usize,
        depth: u32,
        prices: &Prices,
        leaves: &mut Vec<Leaf>,
    ) -> f32 {
        let stretch = self.at(from, to);
        if stretch.upper == 0 {
            let leaf = Leaf { first: self.ranges[from].first, last: self.ranges[to].last, depth };
            leaves.push(leaf);
            return self.leaf_price(from, to, stretch.weight, prices);
        }
        // Near the limit only halving is sure to stay within it.
        let must_halve = depth + bit_length((to - from) as u64) >= MAX_DEPTH;
        let upper = if must_halve { (from + to).div_ceil(2) } else { stretch.upper.into() };
        fork_price(stretch, [self.at(from, upper - 1), self.at(upper, to)], prices)
            + self.add_leaves(from, upper - 1, depth + 1, prices, leaves)
            + self.add_leaves(upper, to, depth + 1, prices, leaves)
    }
}

#[inline]
fn fork_price(whole: &Stretch, parts: [&Stretch; 2], prices: &Prices) -> f32 {
    prices.of_fork(whole.weight, whole.weighted_log - parts[0].weighted_log - parts[1].weighted_log)
}
