//! The redundancy that a set of parameters guarantees.

use crate::Parameters;
use crate::probabilities::Probabilities;
use core::f64::consts::LN_2;
use libm::{exp, expm1, log, log1p};
use lowent_arith::{MAX_STEP_LOSS, Probability};

/// The expected excess over the entropy, in bits a source symbol.
pub(crate) fn redundancy(parameters: &Parameters, p: f64) -> f64 {
    let used = Probabilities::new(*parameters, 0);
    let l = f64::from(parameters.block_len());
    let mut per_block = divergence(any_one(p, l), used.flag);
    let mut source_steps = 0.0;
    for (zeros, pi) in (0u32..).map(f64::from).zip(used.uncached) {
        // Kᵢ, for i = zeros + 1, is reached if the block starts with these zeros and holds a one.
        let (blank, later_one) = (exp(zeros * log1p(-p)), any_one(p, l - zeros));
        per_block += blank * later_one * divergence(p / later_one, pi);
        source_steps += blank * p * (l - zeros - 1.0);
    }
    per_block += source_steps * divergence(p, used.source);
    per_block / l + coder_loss(p, parameters.block_len())
}

/// What the arithmetic coder may lose on l′ steps, the first stage's symbols for each source symbol.
pub(crate) fn coder_loss(p: f64, block_len: u32) -> f64 {
    let l = f64::from(block_len);
    (1.0 / l + any_one(p, l)) * MAX_STEP_LOSS
}

/// 1 − qⁿ.
fn any_one(p: f64, n: f64) -> f64 {
    -expm1(n * log1p(-p))
}

/// The bits lost by coding with `used` a symbol that is a one with probability `actual`.
fn divergence(actual: f64, used: Probability) -> f64 {
    let used_zero = Probability::from_fixed(used.to_fixed().wrapping_neg());
    let excess =
        if actual < 0.5 { actual - used.to_f64() } else { used_zero.to_f64() - (1.0 - actual) };
    // Near a match the two terms all but cancel, and only `log1p` keeps their difference.
    let term = |share: f64, excess: f64, used: f64| match share {
        0.0 => 0.0,
        _ if excess.abs() < used / 2.0 => share * log1p(excess / used),
        _ => share * log(share / used),
    };
    (term(actual, excess, used.to_f64()) + term(1.0 - actual, -excess, used_zero.to_f64())).max(0.0)
        / LN_2
}
