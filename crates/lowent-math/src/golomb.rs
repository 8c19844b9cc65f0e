//! Choosing a Golomb code, and what it costs.

use crate::solve::first_where;
use crate::{Error, Probability, Result, geometric_entropy};
use core::f64::consts::LN_2;
use core::ops::RangeInclusive;

/// The probability p (1 − p)ᵏ that a run has length `k`: Golomb's G(k), and (1.1) of Zaman and
/// Pippenger.
pub fn run_probability(p: Probability, k: u64) -> f64 {
    if k == 0 { p.get() } else { p.get() * p.none_in(k as f64) }
}

/// The m whose Golomb code is the best of all prefix codes for runs that end with probability `p`:
/// ⌈log(2 − p) / −log(1 − p)⌉, by Gallager and Van Voorhis; (2.1) of Zaman and Pippenger.
///
/// Within a few parts in 10¹⁶ of a p at which two m tie, rounding may give either.
///
/// ```
/// use lowent_math::{Probability, optimal_m};
///
/// // Runs of losses on one number at roulette.
/// assert_eq!(optimal_m(Probability::new(1.0 / 37.0)?)?, 25);
/// # Ok::<(), lowent_math::Error>(())
/// ```
///
/// # Errors
/// If `p` is 0, or so small (below about 3.8 × 10⁻²⁰) that m does not fit 64 bits.
pub fn optimal_m(p: Probability) -> Result<u64> {
    to_m(libm::ceil(unrounded_optimal_m(p)))
}

/// Golomb's rule for m: the integer nearest to the solution of (1 − p)ᵐ = 1/2.
/// It can differ from [`optimal_m`] by one.
///
/// # Errors
/// As [`optimal_m`].
pub fn golomb_rule_m(p: Probability) -> Result<u64> {
    to_m(libm::round(halving_length(p)))
}

/// The p for which Golomb's rule gives `m` without rounding: 1 − 2^(−1/m).
///
/// # Errors
/// If `m` is 0.
pub fn golomb_rule_p(m: u64) -> Result<Probability> {
    check_m(m)?;
    Ok(Probability::clamped(-libm::expm1(-LN_2 / m as f64)))
}

/// The rule for m in Nguyen's lecture: ⌈−1 / log₂(1 − p)⌉. It is [`optimal_m`] or one more.
///
/// # Errors
/// As [`optimal_m`].
pub fn nguyen_rule_m(p: Probability) -> Result<u64> {
    to_m(libm::ceil(halving_length(p)))
}

/// The p for which `m` is optimal. At the lower end it ties with m + 1, and at the upper with m − 1.
///
/// # Errors
/// If `m` is 0.
pub fn optimal_p_range(m: u64) -> Result<RangeInclusive<Probability>> {
    let least_p = |m: u64| {
        let suffices = |p| unrounded_optimal_m(Probability::clamped(p)) <= m as f64;
        Probability::clamped(first_where(0.0, 1.0, suffices))
    };
    check_m(m)?;
    Ok(least_p(m)..=if m == 1 { Probability::clamped(1.0) } else { least_p(m - 1) })
}

/// The k from 0 to 63 whose Rice code (m = 2ᵏ) has the least expected length.
///
/// # Errors
/// As [`optimal_m`].
pub fn optimal_rice_k(p: Probability) -> Result<u32> {
    // The length falls up to the optimal m and rises after it.
    let below = optimal_m(p)?.ilog2();
    let above = (below + 1).min(63);
    let shorter = golomb_length(p, 1 << above)? < golomb_length(p, 1 << below)?;
    Ok(if shorter { above } else { below })
}

/// The expected length of a Golomb codeword in bits, for any `m`, on runs that end with probability
/// `p`. It is infinite at p = 0. Multiply by p for bits a source symbol.
///
/// This is (2.4) of Zaman and Pippenger, with l = ⌊log₂ m⌋ and h = m − 2ˡ, rearranged so that
/// nothing cancels: l + 1 + (1 − p)^(m − 2h) / (1 − (1 − p)ᵐ).
///
/// ```
/// use lowent_math::{Probability, golomb_length};
///
/// // At p = 0.03, the Rice code with m = 16 loses less than 0.1 bit a run to the best m, 23.
/// let p = Probability::new(0.03)?;
/// let loss = golomb_length(p, 16)? - golomb_length(p, 23)?;
/// assert!(0.0 < loss && loss < 0.1);
/// # Ok::<(), lowent_math::Error>(())
/// ```
///
/// # Errors
/// If `m` is 0.
pub fn golomb_length(p: Probability, m: u64) -> Result<f64> {
    let (l, short) = remainder_shape(m)?;
    Ok(f64::from(l + 1) + p.none_in(short as f64) / p.any_in(m as f64))
}

/// [`golomb_length`] less [`geometric_entropy`], in bits a run. It is infinite at p = 0.
///
/// # Errors
/// If `m` is 0.
pub fn golomb_redundancy(p: Probability, m: u64) -> Result<f64> {
    let length = golomb_length(p, m)?;
    Ok(if length.is_finite() { (length - geometric_entropy(p)).max(0.0) } else { length })
}

/// How many codewords of the Golomb code `m` are `len` bits long (Golomb, Section II). With k the
/// least integer for which 2ᵏ ≥ 2m, there are m of each length from k on and 2ᵏ⁻¹ − m of length k − 1.
///
/// # Errors
/// If `m` is 0.
pub fn golomb_word_count(m: u64, len: u64) -> Result<u64> {
    let (l, short) = remainder_shape(m)?;
    Ok(match len.checked_sub(u64::from(l) + 1) {
        None => 0,
        Some(0) => short,
        Some(_) => m,
    })
}

/// l = ⌊log₂ m⌋, and how many remainders take l bits: 2ˡ − h. The other 2h take one more.
pub(crate) fn remainder_shape(m: u64) -> Result<(u32, u64)> {
    check_m(m)?;
    let l = m.ilog2();
    let h = m - (1 << l);
    Ok((l, (1 << l) - h))
}

fn check_m(m: u64) -> Result<()> {
    if m == 0 { Err(Error::InvalidParameter("m must be at least 1")) } else { Ok(()) }
}

fn unrounded_optimal_m(p: Probability) -> f64 {
    libm::log(2.0 - p.get()) / -p.ln_complement()
}

/// How much longer a run is when it is half as likely.
fn halving_length(p: Probability) -> f64 {
    LN_2 / -p.ln_complement()
}

fn to_m(whole: f64) -> Result<u64> {
    if whole < u64::MAX as f64 {
        Ok((whole as u64).max(1))
    } else {
        Err(Error::InvalidParameter("p is so small that m does not fit 64 bits"))
    }
}
