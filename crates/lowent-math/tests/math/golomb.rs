//! Entropies, the choice of m and expected lengths.

use lowent_math::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub(crate) fn prob(p: f64) -> Probability {
    Probability::new(p).unwrap()
}

#[track_caller]
pub(crate) fn assert_close(computed: f64, right: f64) {
    assert!((computed - right).abs() <= 1e-12 * right.abs(), "{computed} is not {right}");
}

/// p, the optimal m, the entropy of a bit and of a run, and the lengths with that m and with 25:
/// from the formulas as the papers have them, in 60-digit arithmetic.
#[rustfmt::skip]
const REFERENCE: [(f64, u64, [f64; 4]); 11] = [
    (1e-15, 693147180559945, [5.1271616464199405e-14, 51.2716164641994, 51.297441767196425, 40000000000005.195]),
    (3e-14, 23104906018664, [1.3909417760577256e-12, 46.36472586859086, 46.39203011839325, 1333333333338.5334]),
    (1e-12, 693147180560, [4.130583217953659e-11, 41.30583217953659, 41.33213475356769, 40000000005.200005]),
    (1e-9, 693147180, [3.134004789415388e-8, 31.340047894153876, 31.3669097520551, 40000005.199999996]),
    (1e-6, 693147, [2.1374262888865376e-5, 21.374262888865378, 21.401744926809492, 40005.19999956]),
    (0.001, 693, [0.011407757737461137, 11.407757737461136, 11.435885969925055, 45.199555160072116]),
    (0.1, 7, [0.4689955935892812, 4.6899559358928125, 4.725119133852186, 5.515289424061246]),
    (0.5, 1, [1.0, 2.0, 2.0, 5.007812500232831]),
    (0.9, 1, [0.46899559358928117, 0.5211062150992013, 1.1111111111111112, 5.0000001]),
    (0.999999, 1, [2.1374262889438523e-5, 2.1374284263722786e-5, 1.000001000001, 5.0]),
    (0.999999999, 1, [3.134004704859899e-8, 3.134004707993904e-8, 1.000000001, 5.0]),
];

#[test]
fn twelve_digits_are_right_over_the_whole_range() -> Result<()> {
    for (p, m, [bit, run, best, mismatched]) in REFERENCE {
        assert_eq!(optimal_m(prob(p))?, m);
        assert_close(binary_entropy(prob(p)), bit);
        assert_close(entropy(&[p, 1.0 - p])?, bit);
        assert_close(geometric_entropy(prob(p)), run);
        assert_close(golomb_length(prob(p), m)?, best);
        assert_close(golomb_length(prob(p), 25)?, mismatched);
    }
    assert_close(entropy_of_counts(&[1, 10u64.pow(15) - 1]), REFERENCE[0].2[0]);
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1966),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_length_is_the_sum_over_the_codewords(p in 0.01..1.0, m in 1..200u64) {
        let counts = (1..).map(|len| (len, golomb_word_count(m, len).unwrap()));
        let lengths = counts.flat_map(|(len, count)| (0..count).map(move |_| len as f64));
        let sum = (0..5000).zip(lengths).map(|(k, len)| run_probability(prob(p), k) * len).sum();
        assert_close(golomb_length(prob(p), m)?, sum);
    }

    #[test]
    fn no_parameter_beats_the_optimal_one(digits in 0.0..3.0) {
        let p = prob(0.1f64.powf(digits));
        let length = |m| golomb_length(p, m).unwrap();
        let (m, k) = (optimal_m(p)?, optimal_rice_k(p)?);
        prop_assert!((1..2000).all(|other| length(m) <= length(other)));
        prop_assert!((0..64).all(|other| length(1 << k) <= length(1 << other)));
        prop_assert!(optimal_p_range(m)?.contains(&p));
        prop_assert!(golomb_rule_m(p)?.abs_diff(m) <= 1);
        prop_assert!((m..=m + 1).contains(&nguyen_rule_m(p)?));
    }

    #[test]
    fn neighbours_tie_where_their_ranges_meet(m in 1..1000u64) {
        let p = *optimal_p_range(m)?.start();
        assert_close(golomb_length(p, m)?, golomb_length(p, m + 1)?);
        prop_assert_eq!(golomb_rule_m(golomb_rule_p(m)?)?, m);
    }

    #[test]
    fn the_slope_is_the_derivative_and_the_extrema_are_bounds(z in -5.0..5.0) {
        let difference = (oscillation(z + 1e-6) - oscillation(z - 1e-6)) / 2e-6;
        prop_assert!((difference - oscillation_slope(z)).abs() < 1e-6);
        let range = oscillation_minimum().value..=oscillation_maximum().value;
        prop_assert!(range.contains(&oscillation(z)));
    }
}
