//! Estimates of size, from integers and the basic float operations, which are the same everywhere.

use lowent_math::{Probability, binary_entropy};

/// log₂ x within 0.008, for x of at least 2⁻¹²⁶. It has no branch, so loops over it vectorise.
#[inline(always)]
pub(super) fn log2(x: f32) -> f32 {
    let exponent = (x.to_bits() >> 23) as i32 - 127;
    let fraction = f32::from_bits(x.to_bits() & 0x007f_ffff | 0x3f80_0000) - 1.0;
    exponent as f32 + fraction + 0.3466 * fraction * (1.0 - fraction)
}

/// The entropy of a geometric law with this mean, in bits.
#[inline(always)]
pub(super) fn geometric_bits(mean: f32) -> f32 {
    let tail = if mean < 1.0 {
        mean * (log2(mean + 1.0) - log2(mean + 1e-9))
    } else {
        std::f32::consts::LOG2_E * mean / (mean + 0.45)
    };
    log2(mean + 1.0) + tail
}

/// What [`fixed_point`] makes of one bit.
pub(super) const FIXED_ONE: f32 = 65536.0;

/// `bits`, from 0 to 128, as an integer. Unlike floats, those may be added in any order, so that
/// their sums vectorise.
#[inline(always)]
pub(super) fn fixed_point(bits: f32) -> u32 {
    (bits + 128.0).to_bits().saturating_sub(128f32.to_bits())
}

/// The bits of the positions and sizes of the `nonzero` among `len` values that add up to `sum`.
pub(super) fn sparse_bits(nonzero: f32, sum: f32, len: f32) -> f32 {
    nonzero * (geometric_bits(len / nonzero - 1.0) + geometric_bits(sum / nonzero - 1.0))
}

/// Above this mean, m = 2 beats m = 1.
pub(super) const UNARY_LIMIT: f32 = 1.618;

/// The mean length of the best Golomb code for a geometric law with this mean.
#[inline(always)]
pub(super) fn golomb_bits(mean: f32) -> f32 {
    if mean < UNARY_LIMIT { 1.0 + mean } else { log2(mean + 0.5) + 1.48 }
}

/// The order-0 entropy of `len` bits of which `ones` are set, in bits.
pub(super) fn bitmap_bits(ones: f64, len: f64) -> f64 {
    Probability::new(ones / len).map_or(0.0, |density| len * binary_entropy(density))
}

/// The same, given each bit's predecessor, where the set bits lie in `runs` runs.
pub(super) fn markov_bits(ones: f64, runs: f64, len: f64) -> f64 {
    bitmap_bits(runs, ones) + bitmap_bits(runs, len - ones)
}

/// The order-0 entropy of symbols with these counts, in bits a symbol.
pub(super) fn symbol_bits(counts: &[u32]) -> f32 {
    let total = counts.iter().sum::<u32>().max(1) as f32;
    let weighted =
        counts.iter().filter(|&&count| count > 0).map(|&count| count as f32 * log2(count as f32));
    log2(total) - weighted.sum::<f32>() / total
}
