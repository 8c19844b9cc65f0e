//! Probabilities of 0 and 1, and numbers that are no probabilities.

use crate::golomb::{assert_close, prob};
use lowent_math::*;

#[test]
fn only_numbers_from_0_to_1_are_probabilities() {
    for bad in [-1e-300, 1.0 + f64::EPSILON, f64::NAN, f64::INFINITY] {
        assert_eq!(Probability::new(bad), Err(Error::NotAProbability));
    }
    assert!(prob(-0.0).get().is_sign_positive());
}

#[test]
fn the_ends_of_the_range_have_answers_or_errors() -> Result<()> {
    let (never, always) = (prob(0.0), prob(1.0));
    assert_eq!([never, always].map(|p| binary_entropy(p).to_bits()), [0, 0]);
    assert_eq!([never, always].map(geometric_entropy), [f64::INFINITY, 0.0]);
    assert_close(geometric_entropy(prob(5e-324)), 1074.0 + std::f64::consts::LOG2_E);
    assert_eq!([0, 1].map(|k| run_probability(always, k)), [1.0, 0.0]);
    for rule in [optimal_m, golomb_rule_m, nguyen_rule_m] {
        assert_eq!(rule(always), Ok(1));
        assert!(rule(never).is_err() && rule(prob(3.7e-20)).is_err());
    }
    assert_eq!(optimal_rice_k(prob(3.8e-20)), Ok(63));
    for m in [1, 2, 3, (1 << 63) + 1, u64::MAX] {
        assert_eq!(golomb_length(always, m)?, f64::from(m.ilog2() + 1));
        assert_eq!(golomb_redundancy(never, m)?, f64::INFINITY);
        assert_eq!(golomb_word_count(m, u64::MAX)?, m);
        assert!(!optimal_p_range(m)?.is_empty());
    }
    assert_eq!(asymptotic_length(never), f64::INFINITY);
    assert_eq!(*optimal_p_range(1)?.end(), always);
    assert_close(optimal_p_range(1)?.start().get(), (3.0 - 5f64.sqrt()) / 2.0);
    assert!(golomb_length(always, 0).is_err() && golomb_word_count(0, 1).is_err());
    assert!(optimal_p_range(0).is_err() && golomb_rule_p(0).is_err());
    assert!(first_stage_rate(always, 0).is_err());
    assert_eq!([never, always].map(|p| first_stage_rate(p, 4)), [Ok(0.25), Ok(1.25)]);
    Ok(())
}

#[test]
fn entropy_at_the_edge_is_plain_zero() -> Result<()> {
    let zeros = [entropy(&[1.0])?, entropy(&[0.0, 1.0])?, markov_entropy_rate(&[[1.0]])?];
    assert_eq!(zeros.map(f64::to_bits), [0; 3]);
    assert_eq!([&[][..], &[0], &[0, 7]].map(|counts| entropy_of_counts(counts).to_bits()), [0; 3]);
    assert_eq!(markov_entropy_rate_of_counts(&[[0, 0], [0, 0]]).to_bits(), 0);
    assert_eq!(entropy(&[0.0, 0.5, 0.5])?, 1.0);
    assert_eq!(entropy_of_counts(&[u64::MAX; 4]), 2.0);
    Ok(())
}

#[test]
fn what_is_no_distribution_is_refused() {
    for bad in [&[][..], &[0.5], &[0.5, 0.6], &[1.5, -0.5], &[f64::NAN, 1.0]] {
        assert!(entropy(bad).is_err(), "{bad:?}");
    }
    let max = f64::MAX;
    for bad in [&[][..], &[0.0], &[2.0, -1.0], &[f64::NAN], &[f64::INFINITY], &[max, max]] {
        assert!(HuffmanCode::new(bad).is_err(), "{bad:?}");
    }
    assert!(markov_entropy_rate(&[[0.0; 0]; 0]).is_err());
    assert!(markov_entropy_rate(&[[0.5, 0.5]]).is_err());
    assert!(markov_entropy_rate(&[[0.5, 0.5], [0.5, 0.6]]).is_err());
    assert!(markov_entropy_rate(&[[1.0, 0.0], [0.0, 1.0]]).is_err());
}
