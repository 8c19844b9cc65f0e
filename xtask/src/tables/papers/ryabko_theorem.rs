//! The theorem of Ryabko and Sharova: redundancy, memory and time.

use super::ryabko_sharova::{DENSITIES, papers_parameters, probability, stage_one, steps};
use super::shared::{Bits, spaced};
use crate::tables::table::Table;
use crate::tables::value::digits;
use anyhow::{Context, Result};
use libm::{log2, pow};
use lowent_arith::MAX_STEP_LOSS;
use lowent_math::{self as math, Probability};
use lowent_ryabko::{Parameters, Ryabko, Step};
use lowent_testkit::{Source, bits};

/// A difference of two lengths near the entropy is only good to about this.
const RESOLUTION: f64 = 1e-13;

fn cost(step: &Step) -> f64 {
    -log2(probability(step))
}

fn cost_of_the_other_symbol(step: &Step) -> f64 {
    -log2((step.denominator - step.numerator) as f64 / step.denominator as f64)
}

/// The expected bits a source symbol less the entropy, from the probabilities that the coder gives its steps.
fn expected_excess(parameters: Parameters, p: f64) -> Result<f64> {
    let (code, l) = (Ryabko::from_parameters(parameters), parameters.block_len() as usize);
    // One block passes K₀ and every Kᵢ, and the other ends with a zero under K̂.
    let late_one = steps(&code, &bits(&format!("{:0>l$}", 1)))?;
    let early_one = steps(&code, &bits(&format!("{:0<l$}", 1)))?;
    let (k0, k_hat) = (&late_one[0], early_one.last().context("a block takes no step")?);
    let zeros = |count: usize| libm::exp(count as f64 * libm::log1p(-p));
    let under_k_hat = (1.0 - p) * cost(k_hat) + p * cost_of_the_other_symbol(k_hat);

    let mut length = (1.0 - zeros(l)) * cost(k0) + zeros(l) * cost_of_the_other_symbol(k0);
    for (i, step) in (1..l).zip(&late_one[1..]) {
        let (first_one_is_here, is_later) = (zeros(i - 1) * p, zeros(i) - zeros(l));
        length +=
            first_one_is_here * (cost_of_the_other_symbol(step) + (l - i) as f64 * under_k_hat);
        length += is_later * cost(step);
    }
    Ok(length / l as f64 - math::binary_entropy(Probability::new(p)?))
}

fn shown(excess: f64) -> String {
    if excess.abs() < 100.0 * RESOLUTION { "< 1e-11".into() } else { digits(excess, 2) }
}

/// (4) to (6), as sums over every block.
pub(super) fn two_stages(table: &mut Table) -> Result<()> {
    for rare in [0.125, 0.01] {
        let (place, p) = (table.case(format!("p = {rare}")), Probability::new(rare)?);
        let (coarse, exact) = (papers_parameters(rare, 0.1)?, Ryabko::new(rare, 1e-9)?);
        let (l, h0) = (coarse.block_len(), math::binary_entropy(p));
        let (mut l1, mut l2, mut information) = (0.0, 0.0, 0.0);
        for pattern in 0..1u32 << l {
            let block: Bits = (0..l).map(|bit| pattern >> bit & 1 == 1).collect();
            let mass = pow(rare, pattern.count_ones().into())
                * pow(1.0 - rare, (l - pattern.count_ones()).into());
            l1 += mass * stage_one(coarse, &block)?.len() as f64;
            l2 += mass
                * steps(&Ryabko::from_parameters(coarse), &block)?.iter().map(cost).sum::<f64>();
            information += mass * steps(&exact, &block)?.iter().map(cost).sum::<f64>();
        }
        let (h1, l_prime, l) =
            (information / l1, math::first_stage_rate(p, l.into())?, f64::from(l));
        let (second_stage, overall) = (l2 / l1 - h1, l2 / l - h0);
        table.near(format!("{place}: l₁ / l against l′"), l_prime, l1 / l, 1e-12);
        table.near(format!("{place}: (4) h₁ against h₀ l / l₁"), h0 * l / l1, h1, 1e-12);
        table.at_most(format!("{place}: (5) the second stage against r/2"), 0.05, second_stage);
        table.near(
            format!("{place}: (6) R against the sum over steps"),
            expected_excess(coarse, rare)?,
            overall,
            1e-12,
        );
    }
    Ok(())
}

pub(super) fn with_the_papers_words(table: &mut Table) -> Result<()> {
    for p in DENSITIES {
        for r in [1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6] {
            let label = table.case(format!("p = {p}, r = {r:e}"));
            let excess = expected_excess(papers_parameters(p, r)?, p)?;
            table.claim(
                label,
                format!("0 to {r:e}"),
                shown(excess),
                (-RESOLUTION..=r).contains(&excess),
            );
        }
        let place = table.case(format!("p = {p}, r = 1e-3"));
        let fine = papers_parameters(p, 1e-3)?;
        let coarse = Parameters::from_integers(
            fine.p_numerator(),
            fine.block_len(),
            2,
            fine.working_bits(),
        )?;
        let excess = expected_excess(coarse, p)?;
        table.claim(format!("{place}: control with t = 2"), "> 1e-3", shown(excess), excess > 1e-3);
    }
    let (p, r) = (1e-8, 0.1);
    table.case(format!("p = {p:e}, r = {r:e}"));
    let entropy = math::binary_entropy(Probability::new(p)?);
    let [papers, ours] = [papers_parameters(p, r)?, Parameters::new(p, r)?]
        .map(|parameters| expected_excess(parameters, p));
    let (papers, ours) = (1.0 + papers? / entropy, 1.0 + ours? / entropy);
    table.claim("p = 1e-8, r = 1e-1: length over entropy", "> 2", digits(papers, 3), papers > 2.0);
    table.at_most("the same with the library's sizes", 1.001, ours);
    Ok(())
}

pub(super) fn with_our_words(table: &mut Table) -> Result<()> {
    for p in DENSITIES {
        for r in [1e-1, 1e-3, 1e-8] {
            let place = table.case(format!("p = {p}, r = {r:e}"));
            let parameters = Parameters::new(p, r)?;
            let steps_a_symbol =
                math::first_stage_rate(Probability::new(p)?, parameters.block_len().into())?;
            let (found, bound) = (
                expected_excess(parameters, p)? + steps_a_symbol * MAX_STEP_LOSS,
                parameters.redundancy_bound(p)?,
            );
            let holds = (found - bound).abs() <= RESOLUTION;
            table.claim(format!("{place}: redundancy"), digits(bound, 2), digits(found, 2), holds);
        }
        let place = table.case(format!("p = {p}"));
        let (code, input) =
            (Ryabko::new(p, 1e-3)?, Source::new(1999).bitmap(p, (1000.0 / p) as usize));
        let steps = steps(&code, &input)?;
        let lost = code.trace(&input, |_| {}).code_bits - steps.iter().map(cost).sum::<f64>();
        let a_step = lost.abs() / steps.len() as f64;
        table.claim(
            format!("{place}: the coder's loss a step"),
            format!("≤ {MAX_STEP_LOSS:e}"),
            shown(a_step),
            a_step <= MAX_STEP_LOSS,
        );
    }
    Ok(())
}

pub(super) fn memory_and_time(table: &mut Table) -> Result<()> {
    const REDUNDANCIES: [f64; 3] = [1e-2, 1e-4, 1e-8];
    /// The output's first bytes, and the like.
    const OTHER_BYTES: f64 = 400.0;
    let growth = |x: f64| pow(log2(x), 3.0) * log2(log2(x));
    let heap = |parameters| {
        let input = bits("0001");
        allocation_counter::measure(|| {
            Ryabko::from_parameters(parameters).encode(&input, &mut Vec::new())
        })
        .bytes_max as f64
    };
    for p in [1e-2, 1e-4] {
        let (place, input) =
            (table.case(format!("p = {p:e}")), Source::new(1999).bitmap(p, 1 << 22));
        let mut ratios = [Vec::new(), Vec::new(), Vec::new()];
        for r in REDUNDANCIES {
            let parameters = Parameters::new(p, r)?;
            let steps = Ryabko::from_parameters(parameters).trace(&input, |_| {}).steps as f64
                / input.len() as f64;
            let [t, t_hat] =
                [parameters.probability_bits(), parameters.working_bits()].map(f64::from);
            ratios[0].push(t * t / growth(1.0 / r));
            ratios[1].push(8.0 * heap(parameters) * r / log2(1.0 / r));
            ratios[2].push(steps * t_hat * t_hat / (p.sqrt() * growth(1.0 / (r * p))));
        }
        for (name, ratios) in ["(1), the time of a step", "V", "T"].iter().zip(ratios) {
            let shown = spaced(ratios.iter().map(|&ratio| digits(ratio, 2)));
            table.claim(
                format!("{place}: {name}"),
                "falling",
                shown,
                ratios.is_sorted_by(|a, b| a > b),
            );
        }
    }
    for p in [1e-2, 1e-5, 1e-10] {
        let place = table.case(format!("p = {p:e}"));
        let parameters = Parameters::new(p, 1e-3)?;
        let cached = 8.0 * f64::from(parameters.block_len().min(4096));
        table.at_most(format!("{place}: V in bytes"), cached + OTHER_BYTES, heap(parameters));
    }
    Ok(())
}
