//! The numbers of a sequence, and what its methods have found out about them.

use super::Shape;
use crate::estimate::golomb_bits;
use crate::forecast::{GolombForecast, TreeForecast, union_and_nonzero, window_sums};
use crate::sample::sampled;
use crate::thresholds::{
    MIN_TREE_LEN, SPARSE_SHARE, TREE_CLEAR_LEAD, TREE_MUST_SAVE_BITS_A_CLASS, UNEVEN_SAVING,
    WINDOW_LEN,
};
use lowent_kernels::{Lane, dispatch};
use std::cell::OnceCell;

/// Each fact is worked out once, when the first method asks for it.
pub(super) struct Numbers<'a, T> {
    /// One at least.
    pub(super) values: &'a [T],
    pub(super) shape: Shape,
    may_use_tree: bool,
    union_and_nonzero: OnceCell<(u64, usize)>,
    sums: OnceCell<(Vec<f32>, u128)>,
    forecasts: OnceCell<(GolombForecast, TreeForecast)>,
    sample: OnceCell<Vec<T>>,
    sorted_few: OnceCell<Vec<T>>,
}

impl<'a, T: Lane> Numbers<'a, T> {
    pub(super) fn new(values: &'a [T], shape: Shape, may_use_tree: bool) -> Self {
        Self {
            values,
            shape,
            may_use_tree: may_use_tree && values.len() >= MIN_TREE_LEN,
            union_and_nonzero: OnceCell::new(),
            sums: OnceCell::new(),
            forecasts: OnceCell::new(),
            sample: OnceCell::new(),
            sorted_few: OnceCell::new(),
        }
    }

    pub(super) fn len(&self) -> f32 {
        self.values.len() as f32
    }

    fn union_and_nonzero(&self) -> (u64, usize) {
        *self.union_and_nonzero.get_or_init(|| dispatch!(_ => union_and_nonzero(self.values)))
    }

    pub(super) fn nonzero(&self) -> usize {
        self.union_and_nonzero().1
    }

    pub(super) fn is_sparse(&self) -> bool {
        self.nonzero() as f32 <= SPARSE_SHARE * self.len()
    }

    /// The sum of each sixteen numbers, and of all.
    pub(super) fn sums(&self) -> &(Vec<f32>, u128) {
        self.sums.get_or_init(|| {
            let (most, mut sums) =
                (self.union_and_nonzero().0, vec![0.0; self.values.len().div_ceil(WINDOW_LEN)]);
            let total = dispatch!(simd => window_sums(simd, self.values, most, &mut sums));
            (sums, total)
        })
    }

    /// The bits under the one Golomb code that suits their mean.
    pub(super) fn single_golomb_bits(&self) -> f32 {
        self.len() * golomb_bits(self.sums().1 as f32 / self.len())
    }

    /// Whether a few large numbers may be raising the mean, given the least size so far.
    pub(super) fn may_have_heavy_tail(&self, size_to_beat: usize) -> bool {
        let bits = 8.0 * size_to_beat as f32;
        let is_uneven = bits < (1.0 - UNEVEN_SAVING) * self.single_golomb_bits();
        // No Golomb code takes less than a bit a number.
        bits > self.len() && (is_uneven || self.values.len() <= 2 * WINDOW_LEN)
    }

    fn sample(&self) -> &[T] {
        self.sample.get_or_init(|| sampled(self.values))
    }

    /// About a hundred of the numbers, rising.
    pub(super) fn sorted_few(&self) -> &[T] {
        self.sorted_few.get_or_init(|| {
            let sample = self.sample();
            let mut few: Vec<T> =
                sample.iter().copied().step_by((sample.len() / 128) | 1).collect();
            few.sort_unstable();
            few
        })
    }

    pub(super) fn forecasts(&self) -> (GolombForecast, TreeForecast) {
        *self.forecasts.get_or_init(|| {
            let sample = self.sample();
            (GolombForecast::of(sample), TreeForecast::of(sample, self.values.len()))
        })
    }

    /// Whether a sample says that a tree saves this `share` of what Golomb codes take, and is worth
    /// the time of fitting it.
    pub(super) fn tree_saves(&self, share: f32) -> bool {
        self.may_use_tree && !self.is_sparse() && {
            let (golomb, tree) = self.forecasts();
            golomb.bits - tree.bits
                > share * golomb.bits
                    + TREE_MUST_SAVE_BITS_A_CLASS * tree.classes as f32 / self.len()
        }
    }

    /// Whether the methods with Golomb codes need not count their sizes out.
    pub(super) fn is_for_tree(&self) -> bool {
        self.tree_saves(TREE_CLEAR_LEAD)
    }
}
