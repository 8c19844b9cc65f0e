//! Optimal prefix codes.

use crate::entropy::entropy_of_weights;
use crate::{Error, Result};
use alloc::vec;
use alloc::vec::Vec;
use core::iter::repeat_n;

/// An optimal prefix code for the symbols 0, 1, 2, …, with its cost.
///
/// ```
/// let code = lowent_math::HuffmanCode::new(&[0.7, 0.2, 0.1])?;
/// assert_eq!([0, 1, 2].map(|symbol| code.codeword_len(symbol)), [Some(1), Some(2), Some(2)]);
/// assert!(code.codeword(1).unwrap().eq([true, false]));
/// assert!((code.expected_length() - 1.3).abs() < 1e-15);
/// # Ok::<(), lowent_math::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct HuffmanCode {
    depths: Vec<usize>,
    /// Whether the last leaf stands for every symbol from there on, told apart in unary.
    endless: bool,
    expected_length: f64,
    entropy: f64,
}

impl HuffmanCode {
    /// Huffman's code for symbols with these weights, which need not sum to 1. Symbols of weight 0
    /// get codewords too, and a lone symbol gets the empty one.
    ///
    /// # Errors
    /// If a weight is negative or NaN, or their sum is 0 or not finite.
    pub fn new(weights: &[f64]) -> Result<Self> {
        Self::with_unary_tail(weights, &[])
    }

    /// The best code in which the symbols of `tail`, and all after them, share a leaf.
    pub(crate) fn with_unary_tail(head: &[f64], tail: &[f64]) -> Result<Self> {
        let weights = head.iter().chain(tail).copied();
        let total: f64 = weights.clone().sum();
        if !(weights.clone().all(|weight| weight >= 0.0) && total > 0.0 && total.is_finite()) {
            return Err(Error::NotADistribution(
                "weights must not be negative, and must have a finite sum above 0",
            ));
        }
        let endless = !tail.is_empty();
        let leaves = head.iter().copied().chain(endless.then(|| tail.iter().sum())).collect();
        let entropy = entropy_of_weights(weights.clone());
        let mut code = Self { depths: leaf_depths(leaves), endless, expected_length: 0.0, entropy };
        let lengths = (0..).map_while(|symbol| code.codeword_len(symbol));
        code.expected_length = weights.zip(lengths).map(|(w, len)| w / total * len as f64).sum();
        Ok(code)
    }

    /// The length in bits of the codeword of `symbol`, if it has one.
    pub fn codeword_len(&self, symbol: usize) -> Option<usize> {
        let (leaf, ones) = self.locate(symbol)?;
        ones.map_or(Some(0), |ones| ones.checked_add(1))?.checked_add(self.depths[leaf])
    }

    /// The bits of the codeword of `symbol`, if it has one. The code is canonical: codewords count
    /// up in order of length, then of symbol. An endless tail adds ones and a zero to its leaf.
    pub fn codeword(&self, symbol: usize) -> Option<impl Iterator<Item = bool> + use<>> {
        let (leaf, ones) = self.locate(symbol)?;
        let depth = self.depths[leaf];
        // The codeword is the sum of 2^−length over the codewords before it, as a binary fraction.
        let mut before = vec![0usize; depth + 1];
        for (other, &other_depth) in self.depths.iter().enumerate() {
            if (other_depth, other) < (depth, leaf) {
                before[other_depth] += 1;
            }
        }
        for place in (1..=depth).rev() {
            before[place - 1] += before[place] / 2;
        }
        let unary = ones.into_iter().flat_map(|ones| repeat_n(true, ones).chain([false]));
        Some(before.into_iter().skip(1).map(|count| count % 2 == 1).chain(unary))
    }

    /// The mean length of a codeword, in bits.
    pub fn expected_length(&self) -> f64 {
        self.expected_length
    }

    /// The entropy of the distribution that the code was built for, in bits.
    pub fn entropy(&self) -> f64 {
        self.entropy
    }

    /// The leaf of `symbol`, and its place in the tail if it is there.
    fn locate(&self, symbol: usize) -> Option<(usize, Option<usize>)> {
        let last = self.depths.len() - 1;
        if self.endless && symbol >= last {
            Some((last, Some(symbol - last)))
        } else {
            (symbol <= last).then_some((symbol, None))
        }
    }
}

/// Huffman's algorithm with two queues: the sorted leaves, and the merged nodes, which are made in
/// order of weight. A tie goes to the leaf, which keeps the longest codeword short.
fn leaf_depths(mut weights: Vec<f64>) -> Vec<usize> {
    let leaf_count = weights.len();
    let mut leaves: Vec<usize> = (0..leaf_count).rev().collect();
    leaves.sort_by(|&a, &b| weights[a].total_cmp(&weights[b]));
    let mut leaves = leaves.into_iter().peekable();
    let mut next_merged = leaf_count;
    let mut parents = vec![0; 2 * leaf_count - 1];
    for parent in leaf_count..parents.len() {
        let children = [(); 2].map(|()| {
            let merged = weights.get(next_merged);
            let is_lightest = |&leaf: &usize| merged.is_none_or(|&merged| weights[leaf] <= merged);
            leaves.next_if(is_lightest).unwrap_or_else(|| {
                next_merged += 1;
                next_merged - 1
            })
        });
        for child in children {
            parents[child] = parent;
        }
        weights.push(weights[children[0]] + weights[children[1]]);
    }
    let mut depths = vec![0; parents.len()];
    for node in (0..parents.len() - 1).rev() {
        depths[node] = depths[parents[node]] + 1;
    }
    depths.truncate(leaf_count);
    depths
}
