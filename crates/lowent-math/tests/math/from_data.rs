//! Estimates and tests from samples.

use lowent_math::*;
use lowent_testkit::Source;

fn estimate(rare: u64, total: u64) -> Result<Estimate> {
    estimate_p(rare, total, Probability::new(0.95)?)
}

fn test_runs(runs: &[u64]) -> Result<GeometricTest> {
    geometric_test(runs.iter().map(|&length| (length, 1)))
}

#[test]
fn the_interval_is_clopper_and_pearsons_at_every_size() -> Result<()> {
    // From sums of binomial masses in 30-digit arithmetic.
    for (rare, total, low, high) in [
        (0, 10, 0.0, 1.0 - 0.025f64.powf(0.1)),
        (1, 10, 2.5285785445e-3, 4.4501611703e-1),
        (9, 10, 1.0 - 4.4501611703e-1, 1.0 - 2.5285785445e-3),
        (270, 10_000, 2.3911583855e-2, 3.0367844450e-2),
        (3, 1_000_000_000_000_000, 6.1867212290e-16, 8.7672730697e-15),
        (100_000, 200_000, 4.9780620695e-1, 5.0219379305e-1),
        (100_000, 1_000_000_000_000, 9.9381152694e-8, 1.0062174471e-7),
        (100_001, 10_000_000, 9.9385227516e-3, 1.0061961195e-2),
    ] {
        let found = estimate(rare, total)?;
        let error = (found.low.get() - low).abs().max((found.high.get() - high).abs());
        let allowed = if rare > 100_000 { 2e-3 } else { 2e-5 };
        assert!(error < allowed * (high - low), "{rare} of {total}: {found:?}");
    }
    Ok(())
}

#[test]
fn any_counts_give_an_interval_round_the_estimate() -> Result<()> {
    let mut source = Source::new(1934);
    for _ in 0..500 {
        let total = source.any_magnitude(64).max(1);
        let rare = source.any_magnitude(64).min(total);
        let found = estimate(rare, total)?;
        assert!(found.low <= found.p && found.p <= found.high, "{rare} of {total}");
        let width = (found.high.get() - found.low.get()) * total as f64;
        assert!(width < 6.0 * (rare as f64 + 1.0).sqrt(), "{rare} of {total}");
        assert!(found.m_range().contains(&optimal_m(found.p).unwrap_or(u64::MAX)));
    }
    assert_eq!(estimate(0, 0), Err(Error::TooLittleData));
    assert!(estimate(2, 1).is_err());
    for confidence in [0.0, 1.0] {
        assert!(estimate_p(1, 2, Probability::new(confidence)?).is_err());
    }
    Ok(())
}

#[test]
fn the_statistic_matches_one_worked_by_hand() -> Result<()> {
    // The mean is 1, so p = 1/2, and the lengths 0, 1, 2 and more expect 48, 24, 12 and 12 runs.
    let found = geometric_test([(0, 42), (1, 30), (2, 6), (3, 18)])?;
    assert_eq!((found.p.get(), found.degrees_of_freedom), (0.5, 2));
    assert!((found.chi_squared - (0.75 + 1.5 + 3.0 + 3.0)).abs() < 1e-12);
    assert!((found.p_value.get() - (-8.25f64 / 2.0).exp()).abs() < 1e-12);
    Ok(())
}

#[test]
fn geometric_runs_are_rejected_as_often_as_the_level_says() -> Result<()> {
    let mut source = Source::new(1900);
    for p in [0.6, 0.1, 1e-3, 1e-12] {
        let mut rejected = 0;
        for _ in 0..400 {
            rejected += u32::from(test_runs(&source.geometric(p, 2000))?.p_value.get() < 0.1);
        }
        // 40 are expected, with a standard deviation of 6.
        assert!((20..=62).contains(&rejected), "p = {p}: {rejected}");
    }
    Ok(())
}

#[test]
fn other_runs_are_rejected() -> Result<()> {
    let mut source = Source::new(7);
    let mixed = [source.geometric(0.1, 2000), source.geometric(0.02, 2000)].concat();
    let uniform = (0..4000).map(|_| source.below(100)).collect();
    let outlier = [vec![0; 1000], vec![1 << 40]].concat();
    for runs in [mixed, uniform, outlier, vec![9; 1000], vec![u64::MAX; 1000]] {
        assert!(test_runs(&runs)?.p_value.get() < 1e-9);
    }
    assert!(geometric_test([(u64::MAX, u64::MAX); 3])?.degrees_of_freedom < 100);
    for runs in [&[][..], &[0; 1000], &[1, 5, 2]] {
        assert_eq!(test_runs(runs), Err(Error::TooLittleData));
    }
    Ok(())
}
