//! What the parts of a tree cost. Time is priced in bits too, so that of two trees of nearly the
//! same size the faster wins.

use super::histogram::Histogram;
use lowent_kernels::{bit_length, varint_len};

/// The search for a tree takes time in the cube of this.
pub(super) const MAX_RANGES: usize = 48;
/// About the bits of a leaf in the stored model, with the padding of its stream and its fork's.
pub(super) const LEAF_BITS: f32 = 24.0;
/// The bytes of a stored gap or span beyond this many are priced on top. Each can take ten.
const USUAL_LENGTH_BYTES: usize = 2;
/// A value's pass through a node is worth this share of its entropy, and a leaf's fixed work the
/// second share of the whole entropy. A usual tree then gives up about 1% for speed.
const PASS_SHARE: f32 = 0.004;
const LEAF_SHARE: f32 = 0.0003;
/// A coded bitmap takes about this times its entropy, and a header.
const CODED_OVER_ENTROPY: f32 = 1.012;
const CODED_HEADER_BITS: f32 = 160.0;
/// Where time has a price: that of a leaf with its fork, of a byte's pass through a node, and of a
/// coded bitmap as a whole and by the bit.
const LEAF_NS: f32 = 400.0;
const PASS_NS: f32 = 0.1;
const CODED_NS: f32 = 3000.0;
const CODED_BIT_NS: f32 = 0.2;

/// How the forks' bitmaps will be stored.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Nodes {
    /// As they are.
    Plain,
    /// Near their entropy, where that gains.
    Coded {
        /// The bits that a nanosecond is worth.
        price: f32,
    },
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Prices {
    pub(super) nodes: Nodes,
    /// The entropy of all the values.
    pub(super) entropy_bits: f32,
    /// The least price of a leaf, and the price of a value's pass through a node.
    pub(super) leaf: f32,
    pub(super) pass: f32,
}

impl Prices {
    pub(super) fn new(histogram: &Histogram, nodes: Nodes) -> Self {
        let (entropy_bits, total) = (histogram.entropy_bits(), histogram.total().max(1.0));
        let lane_size =
            bit_length(histogram.last - histogram.first).div_ceil(8).next_power_of_two();
        let (leaf, pass) = match nodes {
            Nodes::Plain => {
                (LEAF_BITS + LEAF_SHARE * entropy_bits, PASS_SHARE * entropy_bits / total)
            }
            Nodes::Coded { price } => {
                (LEAF_BITS + price * LEAF_NS, price * PASS_NS * lane_size as f32)
            }
        };
        Self { nodes, entropy_bits, leaf, pass }
    }

    /// How many ranges a tree may be made of. Where time has a price, few values get a short search.
    pub(super) fn most_ranges(&self, total: f32) -> usize {
        const MIN_RANGES: usize = 12;
        /// Keeps the search to a small part of the time that coding takes.
        const ROOT_PER_RANGE: usize = 9;
        match self.nodes {
            Nodes::Coded { price } if price > 0.0 => {
                ((total as usize).isqrt() / ROOT_PER_RANGE).clamp(MIN_RANGES, MAX_RANGES)
            }
            _ => MAX_RANGES,
        }
    }

    /// The same prices without those of time.
    pub(super) fn of_size_alone(self) -> Self {
        let nodes =
            if self.nodes == Nodes::Plain { Nodes::Plain } else { Nodes::Coded { price: 0.0 } };
        Self { nodes, leaf: LEAF_BITS, pass: 0.0, ..self }
    }

    /// A leaf that `weight` values reach. It starts a `gap` after the leaf before, and its last value
    /// is `span` above its first.
    #[inline]
    pub(super) fn of_leaf(&self, weight: f32, gap: u64, span: u64) -> f32 {
        let further_bytes = |length| varint_len(length).saturating_sub(USUAL_LENGTH_BYTES);
        let stored = self.leaf + (8 * (further_bytes(gap) + further_bytes(span))) as f32;
        stored + if span == 0 { 0.0 } else { weight * (bit_length(span) as f32 + self.pass) }
    }

    /// A fork that `weight` values reach, and whose bitmap has this entropy.
    #[inline]
    pub(super) fn of_fork(&self, weight: f32, entropy_bits: f32) -> f32 {
        let Nodes::Coded { price } = self.nodes else { return self.pass * weight + weight };
        let time = price * (CODED_NS + CODED_BIT_NS * weight);
        self.pass * weight
            + weight.min(CODED_OVER_ENTROPY * entropy_bits + CODED_HEADER_BITS + time)
    }
}
