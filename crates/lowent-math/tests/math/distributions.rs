//! Finite distributions, Markov chains and their optimal codes.

use lowent_math::*;
use lowent_testkit::Source;

#[test]
fn a_chain_is_weighted_by_its_steady_state() -> Result<()> {
    let h = |p| Probability::new(p).map(binary_entropy);
    for (a, b) in [(0.1, 0.3), (1.0, 0.5), (1e-15, 3e-15)] {
        let right = (b * h(a)? + a * h(b)?) / (a + b);
        let rate = markov_entropy_rate(&[[1.0 - a, a], [b, 1.0 - b]])?;
        assert!((rate / right - 1.0).abs() < 1e-12, "{rate} is not {right}");
    }
    assert_eq!(markov_entropy_rate(&[[0.0, 1.0], [1.0, 0.0]])?, 0.0);
    // States that the chain leaves for good count for nothing, wherever they stand.
    assert_eq!(markov_entropy_rate(&[[0.2, 0.3, 0.5], [0.0, 0.5, 0.5], [0.0, 0.5, 0.5]])?, 1.0);
    assert_eq!(markov_entropy_rate(&[[0.5, 0.5, 0.0], [0.5, 0.5, 0.0], [0.2, 0.3, 0.5]])?, 1.0);
    Ok(())
}

#[test]
fn the_counts_of_a_closed_walk_give_the_rate_of_its_chain() -> Result<()> {
    let walk = Source::new(1).symbols(&[0.5, 0.2, 0.15, 0.1, 0.05], 300);
    let mut counts = [[0u64; 5]; 5];
    for (&from, &to) in walk.iter().zip(walk.iter().cycle().skip(1)) {
        counts[usize::from(from)][usize::from(to)] += 1;
    }
    let chain = counts.map(|row| row.map(|count| count as f64 / row.iter().sum::<u64>() as f64));
    assert!((markov_entropy_rate(&chain)? - markov_entropy_rate_of_counts(&counts)).abs() < 1e-14);
    Ok(())
}

/// The least weighted length over every way to merge two trees at a time.
fn least_cost(weights: &[f64]) -> f64 {
    let pairs = (0..weights.len()).flat_map(|high| (0..high).map(move |low| (low, high)));
    let cost = |(low, high)| {
        let mut rest = weights.to_vec();
        let taken = rest.remove(high);
        rest[low] += taken;
        rest[low] + least_cost(&rest)
    };
    pairs.map(cost).reduce(f64::min).unwrap_or(0.0)
}

#[track_caller]
fn assert_prefix_code(code: &HuffmanCode, symbols: usize) {
    let word = |symbol| {
        let word: Vec<bool> = code.codeword(symbol).unwrap().collect();
        assert_eq!(Some(word.len()), code.codeword_len(symbol));
        word
    };
    let mut words: Vec<_> = (0..symbols).map(word).collect();
    words.sort();
    assert!(words.windows(2).all(|pair| !pair[1].starts_with(&pair[0])));
    assert!((-1e-12..=1.0).contains(&(code.expected_length() - code.entropy())));
}

#[test]
fn no_prefix_code_beats_huffmans() -> Result<()> {
    let mut source = Source::new(1952);
    for symbols in (1..=6).cycle().take(120) {
        let mut weights: Vec<f64> = (0..symbols).map(|_| source.any_magnitude(6) as f64).collect();
        weights[0] += 1.0;
        let code = HuffmanCode::new(&weights)?;
        let least = least_cost(&weights) / weights.iter().sum::<f64>();
        assert!((code.expected_length() - least).abs() < 1e-14, "{weights:?}");
        assert_prefix_code(&code, symbols);
        assert!(code.codeword_len(symbols).is_none() && code.codeword(symbols).is_none());
    }
    Ok(())
}

#[cfg(feature = "stats")]
#[test]
fn the_poisson_code_is_huffmans_for_a_tail_cut_far_out() -> Result<()> {
    for mean in [1e-6, 0.1, 0.7, 1.0, 2.5, 10.0, 30.0] {
        let next = |mass: &mut f64, k| Some(std::mem::replace(mass, *mass * mean / f64::from(k)));
        let cut = HuffmanCode::new(&(1..200).scan(1.0, next).collect::<Vec<_>>())?;
        let code = HuffmanCode::poisson(mean)?;
        assert!((code.expected_length() / cut.expected_length() - 1.0).abs() < 1e-12, "{mean}");
        assert!((code.entropy() / cut.entropy() - 1.0).abs() < 1e-12, "{mean}");
        assert_prefix_code(&code, 200);
    }
    assert_prefix_code(&HuffmanCode::poisson(2000.0)?, 50);
    assert_eq!(HuffmanCode::poisson(1.0)?.codeword_len(usize::MAX), None);
    for bad in [0.0, -1.0, 2e6, f64::NAN, f64::INFINITY] {
        assert!(HuffmanCode::poisson(bad).is_err());
    }
    Ok(())
}

#[cfg(feature = "stats")]
#[test]
fn the_binomial_code_is_huffmans_for_pascals_row() -> Result<()> {
    let binomial = |trials, p| HuffmanCode::binomial(trials, Probability::new(p)?);
    let least = least_cost(&[1.0, 5.0, 10.0, 10.0, 5.0, 1.0]) / 32.0;
    assert!((binomial(5, 0.5)?.expected_length() - least).abs() < 1e-13);
    for (trials, p) in [(0, 0.5), (9, 0.0), (9, 1.0), (2000, 0.5)] {
        assert_prefix_code(&binomial(trials, p)?, trials as usize + 1);
    }
    assert!(binomial(u64::MAX, 0.5).is_err());
    Ok(())
}
