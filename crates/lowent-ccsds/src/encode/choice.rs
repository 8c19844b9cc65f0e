//! Finding a block's shortest option without trying every k.
//!
//! Split at k, m values v cost L(k) = m(k + 1) + Σ(v >> k) bits, which is convex in k. Let T = Σv
//! and let g be the least number with T < m·2ᵍ. The step from k to k + 1 costs m bits and saves
//! Σ round(v / 2ᵏ⁺¹), which is within m / 2 of T / 2ᵏ⁺¹. So it is a loss from k = g on, and a gain
//! up to k = g − 3: every best k is one of g − 2, g − 1 and g.

use super::block::Block;
use super::option::CodeOption;
use crate::TieRule;
use crate::params::Params;
use core::hint::select_unpredictable;
use lowent_kernels::fearless_simd::{prelude::*, u32x16};
use lowent_kernels::{Token, exact_sum, mean_bit_length};

/// At the three candidates, Σ(v >> k) fits this many bits: it is below 4m at g − 2, and at most 7m
/// at the largest k that has an identifier.
const SUM_BITS: u32 = 10;

/// All that the choice needs to know of most blocks.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Measure {
    /// T.
    total: u64,
    /// The first of the three candidates for k.
    first_k: u32,
    /// Σ(v >> k) at each candidate, in fields of `SUM_BITS`.
    quotient_sums: u32,
}

impl Measure {
    #[inline(always)]
    pub(super) fn is_zero(&self) -> bool {
        self.total == 0
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Chooser {
    params: Params,
    /// The largest k that has an identifier, or 0 if none has.
    max_k: u32,
    /// The k that a tie leans towards.
    favoured_k: u32,
}

impl Chooser {
    pub(super) fn new(params: &Params) -> Self {
        Self { params: *params, max_k: params.uncompressed_id().saturating_sub(2), favoured_k: 0 }
    }

    /// Has no branch that depends on the values, so that many blocks are measured at once.
    #[inline(always)]
    pub(super) fn measure<S: Token, const N: usize>(&self, block: &Block<S, N>) -> Measure {
        let total = exact_sum(block.simd, &block.values, self.params.bits);
        let g_less_two = mean_bit_length(total, 4 * u64::from(block.coded));
        let first_k = select_unpredictable(g_less_two < self.max_k, g_less_two, self.max_k);
        let mut sums = u32x16::splat(block.simd, 0);
        for &values in &block.values {
            let quotients = values >> first_k;
            sums += quotients | (quotients >> 1) << SUM_BITS | (quotients >> 2) << (2 * SUM_BITS);
        }
        Measure { total, first_k, quotient_sums: sums.reduce_sum() }
    }

    /// The shortest option. No compression wins a tie, and then the second extension.
    #[inline(always)]
    pub(super) fn choose<S: Token, const N: usize>(
        &mut self,
        block: &Block<S, N>,
        measure: Measure,
    ) -> CodeOption {
        let (k, split) = self.best_split(block.coded, measure);
        let uncompressed = block.coded * self.params.bits;
        // From T = J on, the second extension takes over J + T bits, and so loses to k = 0 or,
        // where there is no k, to no compression.
        if measure.total < self.params.block as u64 {
            let mut lengths = u32x16::splat(block.simd, 0);
            for vector in 0..N {
                lengths += block.pair_lengths(vector);
            }
            // Its identifier is a bit longer.
            let paired = lengths.reduce_sum() + 1;
            if paired <= split && paired < uncompressed {
                return CodeOption::SecondExtension;
            }
        }
        if split < uncompressed { CodeOption::Split(k) } else { CodeOption::Uncompressed }
    }

    /// The same choice for a block of any size, by trying every k on its `coded` values.
    pub(super) fn choose_plainly(
        &mut self,
        coded: &[u32],
        pair_codewords: impl Iterator<Item = u64>,
    ) -> CodeOption {
        let bits_at = |k: u32| {
            coded.iter().map(|&value| u64::from(value >> k) + u64::from(k + 1)).sum::<u64>()
        };
        let splits = (0..=self.max_k).map(|k| (bits_at(k), k.abs_diff(self.favoured_k), k));
        let (split, _, k) = splits.min().filter(|_| self.max_k > 0).unwrap_or((u64::MAX, 0, 0));
        if self.params.tie_rule == TieRule::Nearest {
            self.favoured_k = k;
        }
        let paired = 1 + pair_codewords.map(|gamma| gamma + 1).sum::<u64>();
        let uncompressed = coded.len() as u64 * u64::from(self.params.bits);
        match paired.min(split) {
            least if least >= uncompressed => CodeOption::Uncompressed,
            least if least == paired => CodeOption::SecondExtension,
            _ => CodeOption::Split(k),
        }
    }

    /// The best k under the tie rule, and L(k).
    #[inline(always)]
    fn best_split(&mut self, coded: u32, measure: Measure) -> (u32, u32) {
        if self.max_k == 0 {
            return (0, u32::MAX);
        }
        let sum = |step: u32| measure.quotient_sums >> (step * SUM_BITS) & ((1 << SUM_BITS) - 1);
        let savings = [sum(0) - sum(1), sum(1) - sum(2)];
        let steps_saving =
            |bits: u32| u32::from(savings[0] >= bits) + u32::from(savings[1] >= bits);
        let least = measure.first_k + steps_saving(coded + 1);
        let greatest = measure.first_k + steps_saving(coded);
        let k = self.favoured_k.max(least).min(greatest).min(self.max_k);
        if self.params.tie_rule == TieRule::Nearest {
            self.favoured_k = k;
        }
        (k, coded * (k + 1) + sum(k - measure.first_k))
    }
}
