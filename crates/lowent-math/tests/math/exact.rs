//! Rates and run lengths as fractions.

use lowent_math::*;

fn ratio(text: &str) -> BigRational {
    text.parse().unwrap()
}

fn whole(number: u64) -> BigRational {
    BigRational::from_integer(number.into())
}

/// The rate, word by word, of a code whose input words are n < `longest` zeros and a one, coded
/// in `ended_bits(n)`, and `longest` zeros, coded in `unended_bits`.
fn rate_by_words(
    p: &BigRational,
    longest: u64,
    ended_bits: impl Fn(u64) -> u64,
    unended_bits: u64,
) -> BigRational {
    let (mut bits, mut symbols, mut zeros) = (whole(0), whole(0), whole(1));
    for n in 0..longest {
        bits += &zeros * p * whole(ended_bits(n));
        symbols += &zeros * p * whole(n + 1);
        zeros *= whole(1) - p;
    }
    (bits + &zeros * whole(unended_bits)) / (symbols + zeros * whole(longest))
}

#[test]
fn the_closed_forms_are_the_sums_over_the_words() -> Result<()> {
    for p in ["0", "1/37", "1/10", "2/3", "1"].map(ratio) {
        for m in 1..=20u64 {
            let l = u64::from(m.ilog2());
            let bits = |n| 1 + l + u64::from(n >= (2 << l) - m);
            assert_eq!(golomb_run_rate(&p, m)?, rate_by_words(&p, m, bits, 1));
        }
        for k in 1..=5 {
            assert_eq!(k_bit_rate(&p, k as u32)?, rate_by_words(&p, (1 << k) - 1, |_| k, k));
        }
    }
    Ok(())
}

#[test]
fn extreme_parameters_give_a_rate_or_an_error_at_once() {
    let half = ratio("1/2");
    for m in [0, 1 << 30, u64::MAX] {
        assert!(golomb_run_rate(&half, m).is_err());
    }
    for k in [0, 30, 64, 65] {
        assert!(k_bit_rate(&half, k).is_err());
    }
    for p in ["-1/2", "3/2"].map(ratio) {
        assert_eq!(golomb_run_rate(&p, 4), Err(Error::NotAProbability));
    }
    assert_eq!(golomb_run_rate(&whole(1), u64::MAX), Ok(whole(64)));
    assert_eq!(k_bit_rate(&whole(1), 64), Ok(whole(64)));
    assert_eq!(k_bit_rate(&whole(0), 64), Ok(whole(64) / whole(u64::MAX)));
}

#[test]
fn only_a_whole_dictionary_has_a_rate() {
    let probabilities = ["3/4", "1/4"].map(ratio);
    let rate = |words: &[&[u8]], bits| tunstall_rate(&probabilities, words, bits);
    assert_eq!(rate(&[&[1], &[0, 1], &[0, 0]], 2), Ok(ratio("8/7")));
    assert!(rate(&[&[1], &[0, 1], &[0, 0]], 1).is_err());
    let faulty: [&[&[u8]]; 5] =
        [&[], &[&[]], &[&[0], &[1, 0]], &[&[0], &[2]], &[&[0, 0], &[0, 1], &[1, 0], &[1, 0]]];
    for words in faulty {
        assert!(rate(words, 8).is_err(), "{words:?}");
    }
}

#[test]
fn a_chain_with_equal_rows_is_an_independent_source() -> Result<()> {
    let row = ["1/2", "0", "1/3", "1/6"].map(ratio);
    assert_eq!(LetterSource::markov(&[&row; 4])?, LetterSource::independent(&row)?);
    Ok(())
}

#[test]
fn an_uneven_chain_has_three_different_means() -> Result<()> {
    // Runs of mean 10 and 2 alternate, so 5 positions in 6 lie in the long ones.
    let source = LetterSource::markov(&[["9/10", "1/10"].map(ratio), ["1/2", "1/2"].map(ratio)])?;
    assert_eq!(source.mean_maximal_run(), whole(6));
    assert_eq!(source.mean_run_from_position(), ratio("52/6"));
    assert_eq!(source.sum_of_conditional_means(), whole(12));
    Ok(())
}

#[test]
fn a_source_whose_run_never_ends_is_refused() {
    assert!(LetterSource::independent(&["0", "1"].map(ratio)).is_err());
    assert!(LetterSource::independent(&["1/2", "1/3"].map(ratio)).is_err());
    assert!(LetterSource::markov(&[["1/2", "1/2"].map(ratio), ["0", "1"].map(ratio)]).is_err());
}
