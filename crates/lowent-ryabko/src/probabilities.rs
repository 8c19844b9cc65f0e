//! The probabilities of K₀, Kᵢ and K̂, in fixed point.

use crate::Parameters;
use alloc::vec::Vec;
use lowent_arith::Probability;

/// Holds every πᵢ for p down to 2⁻²⁴, in 32 KiB.
pub(crate) const CACHE_LEN: usize = 4096;

/// The probability of a one for each of the paper's coders.
#[derive(Clone, Debug)]
pub(crate) struct Probabilities {
    pub(crate) parameters: Parameters,
    /// K₀: 1 − qˡ.
    pub(crate) flag: Probability,
    /// Kᵢ: π₁, π₂, …, as many as are kept.
    pub(crate) cached: Vec<Probability>,
    /// Kᵢ: the rest, up to πₗ₋₁. πₗ is 1 and is never coded.
    pub(crate) uncached: Recurrence,
    /// K̂: p.
    pub(crate) source: Probability,
}

impl Probabilities {
    /// Keeps at most `cache_len` of the πᵢ, which changes the speed alone.
    pub(crate) fn new(parameters: Parameters, cache_len: usize) -> Self {
        let (t, t_hat) = (parameters.probability_bits(), parameters.working_bits());
        let mut uncached = Recurrence::new(&parameters);
        let round = |fixed: u64| in_range((fixed + (1 << (t_hat - t) >> 1)) >> (t_hat - t), t);
        Self {
            parameters,
            flag: round((1 << t_hat) - uncached.q_hat),
            cached: uncached.by_ref().take(cache_len).collect(),
            uncached,
            source: round(parameters.p_numerator()),
        }
    }

    #[inline(always)]
    pub(crate) fn block_len(&self) -> usize {
        self.parameters.block_len() as usize
    }
}

/// `numerator` / 2ᵗ, kept away from 0 and 1.
fn in_range(numerator: u64, t: u32) -> Probability {
    Probability::from_fixed(numerator.clamp(1, (1 << t) - 1) << (64 - t))
}

/// Recurrence (3), which yields π₁ to πₗ₋₁ from two numbers of state.
#[derive(Clone, Debug)]
pub(crate) struct Recurrence {
    q: u64,
    q_hat: u64,
    inverse_pi: u128,
    remaining: u32,
    t: u32,
    t_hat: u32,
}

impl Recurrence {
    /// The initial data: q̂ = qˡ and 1/π̂ = 1 + q + … + qˡ⁻¹.
    fn new(parameters: &Parameters) -> Self {
        let (t, t_hat) = (parameters.probability_bits(), parameters.working_bits());
        let q = (1 << t_hat) - parameters.p_numerator();
        let (mut q_hat, mut inverse_pi) = (1u64 << t_hat, 0);
        for _ in 0..parameters.block_len() {
            inverse_pi += u128::from(q_hat);
            q_hat = ((u128::from(q_hat) * u128::from(q)) >> t_hat) as u64;
        }
        Self { q, q_hat, inverse_pi, remaining: parameters.block_len() - 1, t, t_hat }
    }
}

impl Iterator for Recurrence {
    type Item = Probability;

    fn next(&mut self) -> Option<Probability> {
        self.remaining = self.remaining.checked_sub(1)?;
        let pi = ((1 << (self.t + self.t_hat)) + self.inverse_pi / 2) / self.inverse_pi;
        // Rounding down never lifts q̂ above the power that the sum holds, so 1/π̂ stays above 1.
        self.q_hat = ((u128::from(self.q_hat) << self.t_hat) / u128::from(self.q)) as u64;
        self.inverse_pi -= u128::from(self.q_hat);
        Some(in_range(pi as u64, self.t))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining as usize, Some(self.remaining as usize))
    }
}
