//! Formulas for sizes. They use integers, `libm` and the basic float operations, which are the same
//! everywhere.

use lowent_kernels::{Lane, dispatch, fine_log2};
use lowent_math::{Probability, binary_entropy};
use std::f32::consts::LOG2_E;
use std::f64::consts::LN_2;

/// log₂ x within 0.008, for x of at least 2⁻¹²⁶. It has no branch, so loops over it vectorise.
#[inline(always)]
pub(crate) fn log2(x: f32) -> f32 {
    let exponent = (x.to_bits() >> 23) as i32 - 127;
    let fraction = f32::from_bits(x.to_bits() & 0x007f_ffff | 0x3f80_0000) - 1.0;
    exponent as f32 + fraction + 0.3466 * fraction * (1.0 - fraction)
}

/// What [`rough_log`] makes of one bit.
pub(crate) const ROUGH_ONE: f32 = 256.0;

/// log₂ (`number` + 1), up to 0.09 too low: it is what the bits of a float spell.
#[inline(always)]
pub(crate) fn rough_log<T: Lane>(number: T) -> u32 {
    const WIDEST: u32 = 30;
    let (whole, most) = (number.into(), (1 << WIDEST) - 1);
    let shift = if T::BITS > 32 && whole >> WIDEST != 0 { WIDEST } else { 0 };
    let part = if T::BITS > 32 {
        (whole >> shift).min(most) as u32
    } else {
        (whole as u32).min(most as u32)
    };
    ((((part as i32 + 1) as f32).to_bits() - 1f32.to_bits()) >> 15) + (shift << 8)
}

/// The mean of log₂ (1 + each of `numbers`): a quick measure of their size that outliers hardly move.
pub(crate) fn mean_log<T: Lane>(numbers: &[T]) -> f32 {
    mean_log_above(numbers, T::ZERO)
}

/// The same for how far `values` lie above a `base`.
pub(crate) fn mean_log_above<T: Lane>(values: &[T], base: T) -> f32 {
    let sum: u32 = dispatch!(_ => values.iter().map(|value| rough_log(value.minus(base))).sum());
    sum as f32 / ROUGH_ONE / values.len() as f32
}

/// The same for the distances of `values` from `others`, on either side.
pub(crate) fn mean_log_between<T: Lane>(values: &[T], others: &[T]) -> f32 {
    let pairs = values.iter().zip(others);
    let sum: u32 =
        dispatch!(_ => pairs.map(|(value, &other)| rough_log(value.minus(other).zigzag())).sum());
    sum as f32 / ROUGH_ONE / values.len() as f32
}

/// The same for the distances of `values` from what `guess` makes of their left, upper and corner neighbours.
#[inline(always)]
pub(crate) fn mean_log_from<T: Lane>(
    [values, left, up, corner]: [&[T]; 4],
    guess: impl Fn(T, T, T) -> T,
) -> f32 {
    let places = values.iter().zip(left).zip(up).zip(corner);
    let sum: u32 = dispatch!(_ => places.map(|(((value, &left), &up), &corner)| {
        rough_log(value.minus(guess(left, up, corner)).zigzag())
    }).sum());
    sum as f32 / ROUGH_ONE / values.len() as f32
}

/// The same for their distances from one `centre`.
pub(crate) fn mean_log_around<T: Lane>(values: &[T], centre: T) -> f32 {
    let sum: u32 =
        dispatch!(_ => values.iter().map(|value| rough_log(value.minus(centre).zigzag())).sum());
    sum as f32 / ROUGH_ONE / values.len() as f32
}

/// About the bits of numbers with this [`mean_log`], if their law is geometric.
pub(crate) fn bits_of_mean_log(mean_log: f32) -> f32 {
    mean_log + (2.0 * mean_log).min(1.5)
}

/// The entropy of a geometric law with this mean, in bits.
#[inline(always)]
pub(crate) fn geometric_bits(mean: f32) -> f32 {
    let tail = if mean < 1.0 {
        mean * (log2(mean + 1.0) - log2(mean + 1e-9))
    } else {
        LOG2_E * mean / (mean + 0.45)
    };
    log2(mean + 1.0) + tail
}

/// What [`fixed_point`] makes of one bit.
pub(crate) const FIXED_ONE: f32 = 65536.0;

/// `bits`, from 0 to 128, as an integer. Unlike floats, those may be added in any order, so that
/// their sums vectorise.
#[inline(always)]
pub(crate) fn fixed_point(bits: f32) -> u32 {
    (bits + 128.0).to_bits().saturating_sub(128f32.to_bits())
}

/// Above this mean, m = 2 beats m = 1.
pub(crate) const UNARY_LIMIT: f32 = 1.618;

/// The mean length of the best Golomb code for a geometric law with this mean.
#[inline(always)]
pub(crate) fn golomb_bits(mean: f32) -> f32 {
    if mean < UNARY_LIMIT { 1.0 + mean } else { log2(mean + 0.5) + 1.48 }
}

/// The order-0 entropy of `len` bits of which `ones` are set, in bits.
pub(crate) fn bitmap_bits(ones: f64, len: f64) -> f64 {
    Probability::new(ones / len).map_or(0.0, |density| len * binary_entropy(density))
}

/// The same, given each bit's predecessor, where the set bits lie in `runs` runs.
pub(crate) fn markov_bits(ones: f64, runs: f64, len: f64) -> f64 {
    bitmap_bits(runs, ones) + bitmap_bits(runs, len - ones)
}

/// The entropy of a bit that is set with this probability.
pub(crate) fn bit_entropy(share: f32) -> f32 {
    let part = |share: f32| if share > 0.0 { -share * fine_log2(share) } else { 0.0 };
    (part(share) + part(1.0 - share)).max(0.0)
}

/// For [`symbol_bits`], n G(n) as a [`fixed_point`] number. In nats, G(1) is −γ − ln 2, and G rises by
/// 2 / (n − 1) at each even n.
static WEIGHTED_LOGS: [i32; 256] = {
    const EULER_GAMMA: f64 = 0.577_215_664_9;
    let (mut table, mut count, mut log) = ([0; 256], 1, -EULER_GAMMA - LN_2);
    while count < table.len() {
        if count % 2 == 0 {
            log += 2.0 / (count - 1) as f64;
        }
        table[count] = (count as f64 * log / LN_2 * FIXED_ONE as f64) as i32;
        count += 1;
    }
    table
};

/// The entropy of the source that a sample came from, in bits a symbol, by the counts of its symbols.
///
/// A sample looks more ordered than its source. Grassberger's correction ("Entropy Estimates from
/// Insufficient Samplings") puts a function G in place of the logarithm of a count, and holds down
/// to about one sampled value a symbol.
pub(crate) fn symbol_bits(counts: impl Iterator<Item = u32>) -> f32 {
    let (mut total, mut sum) = (0, 0i64);
    for count in counts {
        total += count;
        sum += match WEIGHTED_LOGS.get(count as usize) {
            Some(&weighted) => weighted.into(),
            // Beyond the table, G is on average below the logarithm by this over the count.
            None => ((count as f32 * fine_log2(count as f32) - 0.5 * LOG2_E) * FIXED_ONE) as i64,
        };
    }
    let total = total.max(1) as f32;
    (fine_log2(total) - sum as f32 / FIXED_ONE / total).max(0.0)
}

/// How often each byte occurs.
pub(crate) fn byte_counts(bytes: impl Iterator<Item = u8>) -> [u32; 256] {
    let mut counts = [0; 256];
    bytes.for_each(|byte| counts[usize::from(byte)] += 1);
    counts
}
