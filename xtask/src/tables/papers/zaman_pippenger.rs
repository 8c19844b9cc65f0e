//! Zaman and Pippenger, "Asymptotic Analysis of Run-Length Encoding".

use super::golomb::bits_a_run;
use crate::tables::table::{Table, digits};
use anyhow::Result;
use lowent_golomb::{Golomb, IntCode};
use lowent_math::{self as math, HuffmanCode, Probability};
use lowent_testkit::codeword;
use std::f64::consts::LN_2;

pub(super) fn constants(table: &mut Table) -> Result<()> {
    let tiny = Probability::new(1e-15)?;
    table.number(
        "log₂ e, as the limit of H − log₂(1/p)",
        math::geometric_entropy(tiny) + libm::log2(tiny.get()),
    );
    table.number("ω", math::oscillation_mean());
    let (highest, lowest) = (math::oscillation_maximum(), math::oscillation_minimum());
    for (index, extremum) in [('₁', highest), ('₀', lowest)] {
        table.number(format!("x{index}"), extremum.x);
        table.number(format!("z{index}"), extremum.z);
        table.number(format!("f(z{index})"), extremum.value);
    }
    table.number("mean redundancy", math::mean_redundancy());
    table.number("f(0)", math::oscillation(0.0));
    table.number("f′(0)", math::oscillation_slope(0.0));
    table.number("f′(z) as z → 1", math::oscillation_slope(1f64.next_down()));
    table.at_most("the abstract: the largest swing of f", 0.005, highest.value.max(-lowest.value));
    table.at_most("the abstract: ω", 0.0005, math::oscillation_mean());
    table.number("the least quotient parameter", math::optimal_p_range(1)?.start().get());
    Ok(())
}

pub(super) fn formulas(table: &mut Table) -> Result<()> {
    let p = Probability::new(0.1)?;
    let code = Golomb::new(math::optimal_m(p)?)?;
    // Each word's probability, quotient bits and remainder bits.
    let words: Vec<_> = (0..1000)
        .map(|k| {
            let mut unary = codeword(&code, k);
            let remainder = unary.split_off(unary.find('0').map_or(0, |end| end + 1));
            (math::run_probability(p, k), unary, remainder)
        })
        .collect();
    let mean = |of: fn(&str, &str) -> usize| -> f64 {
        words.iter().map(|(mass, unary, remainder)| mass * of(unary, remainder) as f64).sum()
    };
    table.number("(1.2) the entropy", math::geometric_entropy(p));
    table.text("(2.1) m", code.m());
    table.number("Pr(S = 0)", mean(|unary, _| usize::from(unary == "0")));
    table.number("(2.2) Pr(R = 0)", mean(|_, remainder| usize::from(!remainder.contains('1'))));
    table.number("(2.3) bits for S", mean(|unary, _| unary.len()));
    table.number("bits for R, by the sum after (2.3)", mean(|_, remainder| remainder.len()));
    table.number("(2.4) bits for K", mean(|unary, remainder| unary.len() + remainder.len()));

    let steps = 100_000;
    let heights =
        (0..steps).map(|step| math::oscillation((f64::from(step) + 0.5) / f64::from(steps)));
    table.number("ω by the integral of Section 2", heights.sum::<f64>() / f64::from(steps));
    Ok(())
}

pub(super) fn lengths(table: &mut Table) -> Result<()> {
    for rare in [1e-1, 1e-3, 1e-6, 1e-12] {
        let p = Probability::new(rare)?;
        let m = math::optimal_m(p)?;
        let length = math::golomb_length(p, m)?;
        table.text(format!("p = {rare:e}: m"), m);
        table.number(format!("p = {rare:e}: entropy"), math::geometric_entropy(p));
        table.number(format!("p = {rare:e}: expected length"), length);
        table.sampled(format!("p = {rare:e}: coded"), length, bits_a_run(p, m)?);
    }
    Ok(())
}

pub(super) fn convergence(table: &mut Table) -> Result<()> {
    for rare in [1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9] {
        let p = Probability::new(rare)?;
        let m = math::optimal_m(p)?;
        let excess = (math::golomb_length(p, m)? - math::asymptotic_length(p)) / rare;
        let label = format!("p = {rare:e}: (exact − asymptotic) / p");
        table.claim(label, "-0.75 to -0.70", digits(excess, 4), (-0.75..=-0.70).contains(&excess));
        table.at_most(
            format!("p = {rare:e}: (2.6) distance of m from ln 2 / p"),
            1.0,
            (m as f64 - LN_2 / rare).abs(),
        );
    }
    Ok(())
}

/// Gallager and Van Voorhis keep the runs below some length and fold the rest into m symbols, one
/// for each remainder. In the Golomb code such a symbol is a subtree, whose root is one bit above
/// the codeword of its first run.
pub(super) fn optimality(table: &mut Table) -> Result<()> {
    for rare in [0.5, 0.3, 0.1, 1.0 / 37.0, 1.0 / 128.0] {
        let p = Probability::new(rare)?;
        let m = math::optimal_m(p)?;
        let code = Golomb::new(m)?;
        let folded_share: f64 = (0..m).map(|k| math::run_probability(p, k)).sum();
        for kept in [m / 2 + 1, 10 * m] {
            let (mut masses, mut length) = (Vec::new(), 0.0);
            for k in 0..kept + m {
                let is_folded = k >= kept;
                let mass = math::run_probability(p, k) / if is_folded { folded_share } else { 1.0 };
                length += mass * (code.codeword_len(k)? - u64::from(is_folded)) as f64;
                masses.push(mass);
            }
            let best = HuffmanCode::new(&masses)?.expected_length();
            let label = format!("p = {}, m = {m}, runs below {kept} kept", digits(rare, 3));
            table.claim(label, digits(best, 10), digits(length, 10), (length - best).abs() < 1e-12);
        }
    }
    Ok(())
}

pub(super) fn group_testing(table: &mut Table) -> Result<()> {
    for rare in [0.1, 0.01, 0.001] {
        let plan = math::group_testing(Probability::new(rare)?)?;
        table.text(format!("p = {rare}: group size"), plan.group_size);
        table.number(format!("p = {rare}: tests a positive"), plan.tests_per_positive);
        table.number(format!("p = {rare}: lower bound"), plan.lower_bound);
    }
    Ok(())
}
