//! The table of levels, and the rule that weighs size against time.

use super::cost::Cost;

/// The trade between speed and size, from 1 to 9.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(u8);

impl Level {
    /// The fastest.
    pub const FASTEST: Self = Self(1);
    /// The one that is used unless another is asked for.
    pub const DEFAULT: Self = Self(3);
    /// The smallest.
    pub const BEST: Self = Self(9);

    /// The level of this number, if there is one.
    pub const fn new(number: u8) -> Option<Self> {
        if number >= Self::FASTEST.0 && number <= Self::BEST.0 { Some(Self(number)) } else { None }
    }

    /// Its number.
    pub const fn number(self) -> u8 {
        self.0
    }

    /// Whether it uses the adaptive models, and so takes many times as long as the default.
    pub fn is_slow(self) -> bool {
        self.effort().has_models
    }

    pub(crate) fn effort(self) -> &'static Effort {
        &LEVELS[usize::from(self.0 - 1)]
    }
}

/// All that a level means.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    /// The bits that a nanosecond is worth, where the data shrinks to almost nothing.
    least_price: f32,
    /// What each bit that is left of a byte adds to that. Time then costs about the same share of the
    /// size on all but the sparsest data.
    price_per_bit: f32,
    /// A sample has this many values for each root of the length, so a small block gets a small search.
    pub(crate) sample: f32,
    /// The predictors that are priced closely, of those that a rough measure ranks.
    pub(crate) predictors: usize,
    /// How many earlier rows are compared with each, to find the one that is most like it.
    pub(crate) reach: usize,
    /// The most contexts by the size of residuals. They halve the speed of decoding, so low levels have none.
    pub(crate) contexts: usize,
    /// The most bids that are written in full.
    pub(crate) trials: usize,
    /// A later bid is written only if its score is below this times the real score of the best so far.
    pub(crate) margin: f32,
    /// Whether the adaptive models bid. They take ten times as long as anything else.
    pub(crate) has_models: bool,
    /// Whether other orders of the axes are tried, each at the cost of a whole encoding at the default level.
    pub(crate) tries_orders: bool,
}

const fn effort(
    [least_price, price_per_bit]: [f32; 2],
    (sample, predictors, reach, contexts): (f32, usize, usize, usize),
    (trials, margin): (usize, f32),
    (has_models, tries_orders): (bool, bool),
) -> Effort {
    Effort {
        least_price,
        price_per_bit,
        sample,
        predictors,
        reach,
        contexts,
        trials,
        margin,
        has_models,
        tries_orders,
    }
}

#[rustfmt::skip]
const LEVELS: [Effort; 9] = [
    //     prices          search               trials     models, orders
    effort([0.160, 0.150], ( 1.2, 1,    8,  0), (2, 0.50), (false, false)),
    effort([0.090, 0.080], ( 2.0, 1,   16,  0), (2, 0.60), (false, false)),
    effort([0.040, 0.030], ( 2.8, 1,   32,  0), (2, 0.70), (false, false)),
    effort([0.020, 0.030], ( 4.0, 2,  128,  4), (2, 0.85), (false, false)),
    effort([0.010, 0.030], ( 5.0, 2,  512,  4), (2, 0.95), (false, false)),
    effort([0.004, 0.026], ( 6.0, 3, 1024,  4), (2, 1.04), (true, true)),
    effort([0.003, 0.003], ( 6.0, 3, 1024,  6), (2, 1.04), (true, true)),
    effort([3e-04, 5e-04], ( 8.0, 3, 2048, 10), (3, 1.15), (true, true)),
    effort([6e-05, 1e-05], (12.0, 4, 4096, 10), (5, 1.50), (true, true)),
];

impl Effort {
    /// The bits that a nanosecond is worth, for a way that makes `cost` of so many `bytes`.
    pub(crate) fn price(&self, cost: Cost, bytes: usize) -> f32 {
        self.least_price + self.price_per_bit * cost.bits / bytes as f32
    }
}
