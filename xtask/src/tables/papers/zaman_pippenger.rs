//! Zaman and Pippenger, "Asymptotic Analysis of Run-Length Encoding".

use super::golomb::bits_a_run;
use super::shared::checked_codeword;
use crate::tables::sampling::Sample;
use crate::tables::table::Table;
use crate::tables::value::digits;
use anyhow::{Result, ensure};
use lowent_golomb::{Golomb, IntCode};
use lowent_math::{self as math, HuffmanCode, Probability};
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
    let swings = (0..1000).map(|step| math::oscillation(f64::from(step) / 500.0).abs());
    table.at_most("the abstract: the largest swing of f", 0.005, swings.fold(0.0, f64::max));
    table.number("the least quotient parameter", math::optimal_p_range(1)?.start().get());
    Ok(())
}

pub(super) fn formulas(table: &mut Table) -> Result<()> {
    let p = Probability::new(0.1)?;
    let code = Golomb::new(math::optimal_m(p)?)?;
    // Each word's probability, quotient bits and remainder bits.
    let words: Vec<_> = (0..1000)
        .map(|k| {
            let mut unary = checked_codeword(&code, k)?;
            let remainder = unary.split_off(unary.find('0').map_or(0, |end| end + 1));
            Ok((math::run_probability(p, k), unary, remainder))
        })
        .collect::<Result<_>>()?;
    let mean = |of: fn(&str, &str) -> usize| -> f64 {
        words.iter().map(|(mass, unary, remainder)| mass * of(unary, remainder) as f64).sum()
    };
    table.number("(1.2) the entropy", math::geometric_entropy(p));
    table.text("(2.1) m", code.m());
    let range = math::optimal_p_range(code.m())?;
    table.number("the least p with that m", range.start().get());
    table.number("the greatest p with that m", range.end().get());
    table.number("Pr(S = 0)", mean(|unary, _| usize::from(unary == "0")));
    table.number("(2.2) Pr(R = 0)", mean(|_, remainder| usize::from(!remainder.contains('1'))));
    table.number("(2.3) bits for S", mean(|unary, _| unary.len()));
    table.number("bits for R", mean(|_, remainder| remainder.len()));
    table.number("(2.4) bits for K", mean(|unary, remainder| unary.len() + remainder.len()));

    let steps = 100_000;
    let heights =
        (0..steps).map(|step| math::oscillation((f64::from(step) + 0.5) / f64::from(steps)));
    table.number("ω by the integral of Section 2", heights.sum::<f64>() / f64::from(steps));
    Ok(())
}

/// The expected length in terms of ϑ, the fractional part of log₂ m.
fn equation_2_5(p: f64, m: f64) -> f64 {
    let (theta, power) =
        (libm::log2(m).fract(), |exponent: f64| libm::exp(exponent * libm::log1p(-p)));
    let longer = power(m * (libm::exp2(1.0 - theta) - 1.0)) - power(m);
    libm::log2(m) - theta + (longer + 1.0) / (1.0 - power(m))
}

pub(super) fn lengths(table: &mut Table) -> Result<()> {
    for rare in [1e-1, 1e-3, 1e-6, 1e-12] {
        table.case(format!("p = {rare:e}"));
        let p = Probability::new(rare)?;
        let m = math::optimal_m(p)?;
        let length = math::golomb_length(p, m)?;
        table.near(format!("p = {rare:e}: (2.5)"), equation_2_5(rare, m as f64), length, 1e-9);
        table.text(format!("p = {rare:e}: m"), m);
        table.number(format!("p = {rare:e}: entropy"), math::geometric_entropy(p));
        table.number(format!("p = {rare:e}: expected length"), length);
        table.sampled(format!("p = {rare:e}: coded"), length, bits_a_run(p, m)?);
    }
    Ok(())
}

pub(super) fn convergence(table: &mut Table) -> Result<()> {
    const STEPS_A_DECADE: u32 = 100;
    let labels = [
        "(1.3): (exact − asymptotic) / p",
        "(2.6): m − ln 2 / p",
        "(2.7): (exact − asymptotic) × m",
    ];
    for decade in [1, 3, 5, 7] {
        let place = table.case(format!("p from 1e-{decade} to 1e-{}", decade + 1));
        let mut ranges = [(f64::INFINITY, f64::NEG_INFINITY); 3];
        for step in 0..STEPS_A_DECADE {
            let rare =
                libm::exp10(-f64::from(decade) - f64::from(step) / f64::from(STEPS_A_DECADE));
            let p = Probability::new(rare)?;
            let m = math::optimal_m(p)?;
            let (exact, m) = (math::golomb_length(p, m)?, m as f64);
            let in_terms_of_m = libm::log2(m) + 2.0 + math::oscillation(libm::log2(m));
            let errors = [
                (exact - math::asymptotic_length(p)) / rare,
                m - LN_2 / rare,
                (exact - in_terms_of_m) * m,
            ];
            for ((least, most), error) in ranges.iter_mut().zip(errors) {
                (*least, *most) = (least.min(error), most.max(error));
            }
        }
        for (label, (least, most)) in labels.iter().zip(ranges) {
            table.text(format!("{place}, {label}"), format!("{least:.3} to {most:.3}"));
        }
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
        table.case(format!("p = {rare}, m = {m}"));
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
        let place = table.case(format!("p = {rare}"));
        let plan = math::group_testing(Probability::new(rare)?)?;
        table.text(format!("p = {rare}: group size"), plan.group_size);
        table.number(format!("p = {rare}: tests a positive"), plan.tests_per_positive);
        table.number(format!("p = {rare}: lower bound"), plan.lower_bound);
        let run = Sample::of(|source| {
            let (runs, mut tests) = (source.geometric(rare, 1 << 12), 0);
            for &negatives in &runs {
                let found = first_positive(plan.group_size, |end| {
                    tests += 1;
                    negatives < end
                });
                ensure!(found == negatives, "the strategy names the wrong individual");
            }
            Ok(f64::from(tests) / runs.len() as f64)
        })?;
        table.sampled(
            format!("{place}: tests a positive, by the strategy"),
            plan.tests_per_positive,
            run,
        );
    }
    Ok(())
}

/// The nested strategy. `test` says whether the individuals not yet cleared, up to before its argument, hold a positive.
fn first_positive(group_size: u64, mut test: impl FnMut(u64) -> bool) -> u64 {
    let (mut cleared, mut suspects) = (0, group_size);
    while !test(cleared + group_size) {
        cleared += group_size;
    }
    while suspects > 1 {
        // The earlier ones are likelier to be first, so their part is never the larger.
        let power = 1 << suspects.ilog2();
        let part = (suspects - power).max(power / 2);
        (cleared, suspects) =
            if test(cleared + part) { (cleared, part) } else { (cleared + part, suspects - part) };
    }
    cleared
}
