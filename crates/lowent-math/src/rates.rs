//! Exact average bit rates, as Nguyen's lecture defines them: the mean length of an output word
//! over the mean length of an input word.

use crate::golomb::remainder_shape;
use crate::markov::{check_distribution, check_probability};
use crate::{BigRational, Error, Result};
use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use num_traits::{One, Pow, Zero};

/// Reducing a fraction takes time quadratic in its size: seconds at this many bits.
const LARGEST_FRACTION_BITS: u64 = 1 << 20;

/// The bits that the Golomb run code `m` spends on a source bit that is the rare one with
/// probability `p`.
///
/// ```
/// let rate = lowent_math::golomb_run_rate(&"1/10".parse().unwrap(), 4)?;
/// assert_eq!(rate.to_string(), "8439/17195");
/// # Ok::<(), lowent_math::Error>(())
/// ```
///
/// # Errors
/// If `p` is no probability, `m` is 0, or (1 − p)ᵐ would take over 2²⁰ bits to write.
pub fn golomb_run_rate(p: &BigRational, m: u64) -> Result<BigRational> {
    let (l, short) = remainder_shape(m)?;
    let q = common_probability(p, m)?;
    if p.is_zero() {
        return Ok(BigRational::new(1.into(), m.into()));
    }
    // p (l + 1 + q^short / (1 − qᵐ)) over one denominator, so that it is reduced only once.
    let (common, all) = (q.numer(), q.denom());
    let ended = Pow::pow(all, m) - Pow::pow(common, m);
    let bits = &ended * (l + 1) + Pow::pow(common, short) * Pow::pow(all, m - short);
    Ok(BigRational::new(bits * p.numer(), ended * p.denom()))
}

/// The bits that `k`-bit run-length coding spends on a source bit that is the rare one with
/// probability `p`. The largest count, 2ᵏ − 1, stands for as many common bits in a run that goes on,
/// so the rate is k p / (1 − (1 − p)^(2ᵏ − 1)): from k / (2ᵏ − 1) at p = 0 to k at p = 1.
///
/// # Errors
/// If `p` is no probability, `k` is not from 1 to 64, or the power would take over 2²⁰ bits to write.
pub fn k_bit_rate(p: &BigRational, k: u32) -> Result<BigRational> {
    if !(1..=64).contains(&k) {
        return Err(Error::InvalidParameter("k must be from 1 to 64"));
    }
    let longest = u64::MAX >> (64 - k);
    let q = common_probability(p, longest)?;
    if p.is_zero() {
        return Ok(BigRational::new(k.into(), longest.into()));
    }
    let all = Pow::pow(q.denom(), longest);
    let ended = &all - Pow::pow(q.numer(), longest);
    Ok(BigRational::new(all * k * p.numer(), ended * p.denom()))
}

/// 1 − p, if it may be raised to `exponent`.
fn common_probability(p: &BigRational, exponent: u64) -> Result<BigRational> {
    check_probability(p)?;
    let q = BigRational::one() - p;
    if !q.is_integer() && q.denom().bits().saturating_mul(exponent) > LARGEST_FRACTION_BITS {
        return Err(Error::InvalidParameter("the exact rate would take over 2^20 bits to write"));
    }
    Ok(q)
}

/// The bits that a variable-to-fixed code spends on a source symbol: n / Σ pᵢ rᵢ, where n is
/// `codeword_bits`, and word i has probability pᵢ and length rᵢ. The symbols of `words` index
/// `probabilities`.
///
/// ```
/// let probabilities = ["7/10", "2/10", "1/10"].map(|p| p.parse().unwrap());
/// let words: [&[u8]; 7] = [&[0, 0, 0], &[0, 0, 1], &[0, 0, 2], &[0, 1], &[0, 2], &[1], &[2]];
/// assert_eq!(lowent_math::tunstall_rate(&probabilities, words, 3)?.to_string(), "100/73");
/// # Ok::<(), lowent_math::Error>(())
/// ```
///
/// # Errors
/// If `probabilities` is no distribution; if a word is empty, starts another or holds an unknown
/// symbol; if the source can emit something that starts with no word; or if there are more words
/// than codewords.
pub fn tunstall_rate(
    probabilities: &[BigRational],
    words: impl IntoIterator<Item: AsRef<[u8]>>,
    codeword_bits: u32,
) -> Result<BigRational> {
    check_distribution(probabilities)?;
    let mut words: Vec<_> = words.into_iter().collect();
    if words.len().next_power_of_two().ilog2() > codeword_bits {
        return Err(Error::InvalidParameter("there are more words than codewords"));
    }
    words.sort_unstable_by(|a, b| a.as_ref().cmp(b.as_ref()));
    if words.windows(2).any(|pair| pair[1].as_ref().starts_with(pair[0].as_ref())) {
        return Err(Error::InvalidParameter("a word starts another word"));
    }

    // Words with the same symbols in any order are equally likely, and there are few such kinds.
    let mut kinds = BTreeMap::<Vec<u64>, u64>::new();
    for word in &words {
        let mut counts = vec![0; probabilities.len()];
        for &symbol in word.as_ref() {
            *(counts.get_mut(usize::from(symbol))).ok_or(Error::InvalidParameter(
                "a word holds a symbol that has no probability",
            ))? += 1;
        }
        *kinds.entry(counts).or_default() += 1;
    }
    let whole = |number: u64| BigRational::from_integer(number.into());
    let (mut covered, mut mean_length) = (whole(0), whole(0));
    for (counts, words) in kinds {
        let used = probabilities.iter().zip(&counts).filter(|&(_, &count)| count > 0);
        let share = used.fold(whole(words), |share, (p, &count)| share * Pow::pow(p, count));
        mean_length += &share * whole(counts.iter().sum());
        covered += share;
    }
    if !covered.is_one() || mean_length.is_zero() {
        return Err(Error::InvalidParameter("the words do not parse all that the source can emit"));
    }
    Ok(whole(codeword_bits.into()) / mean_length)
}
