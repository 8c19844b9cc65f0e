//! Ryabko and Sharova, "Fast Coding of Low-Entropy Sources".

use super::{bit_text, information, spaced};
use crate::tables::sampling::Sample;
use crate::tables::table::{Table, digits};
use anyhow::{Context, Result, ensure};
use lowent_math::{self as math, Probability};
use lowent_ryabko::{Coder, Parameters, Ryabko, Step};
use lowent_testkit::bits;

const DENSITIES: [f64; 5] = [0.3, 0.1, 0.01, 0.001, 0.0001];

fn probability(step: &Step) -> f64 {
    step.numerator as f64 / step.denominator as f64
}

/// The simplest fraction that rounds to the step's probability, give or take two last places.
fn fraction(step: &Step) -> Option<String> {
    let (given, scale) = (u128::from(step.numerator), u128::from(step.denominator));
    (1..=1000).find_map(|denominator| {
        let numerator = (given * denominator + scale / 2) / scale;
        let fits = (numerator * scale).abs_diff(given * denominator) <= 2 * denominator;
        fits.then(|| math::BigRational::new(numerator.into(), denominator.into()).to_string())
    })
}

fn steps(code: &Ryabko, input: &str) -> Vec<Step> {
    let mut steps = Vec::new();
    code.trace(&bits(input), |step| steps.push(step));
    steps
}

pub(super) fn example(table: &mut Table) -> Result<()> {
    let input = "001000000000110000000000";
    let code = Ryabko::new(1.0 / 8.0, 1e-8)?;
    table.text("l", code.parameters().block_len());
    table.text("the first stage", bit_text(&code.parameters().stage_one(&bits(input))));
    for (index, step) in (1..).zip(steps(&code, input)) {
        let coder = match step.coder {
            Coder::K0 => "K0".to_owned(),
            Coder::Ki(i) => format!("K{i}"),
            Coder::KHat => "K-hat".to_owned(),
            other => format!("{other:?}"),
        };
        let fraction = fraction(&step).context("a probability is near no simple fraction")?;
        table.text(
            format!("y{index}"),
            spaced([u8::from(step.symbol).to_string(), coder, fraction]),
        );
    }
    Ok(())
}

pub(super) fn precision(table: &mut Table) -> Result<()> {
    for (rare, r) in [(0.1, 0.01), (0.001, 0.1), (0.001, 1e-4), (1e-6, 1e-8)] {
        let (p, code) = (Probability::new(rare)?, Ryabko::new(rare, r)?);
        let parameters = code.parameters();
        let place = format!("p = {rare:e}, r = {r:e}");
        let t = parameters.probability_bits();
        for (name, least, used) in [
            ("t", 3.0 - libm::log2(r), t),
            ("t-hat", 4.0 - libm::log2(r * rare), parameters.working_bits()),
        ] {
            let least = least.ceil() as u32;
            table.claim(format!("{place}: {name}"), format!("≥ {least}"), used, used >= least);
        }

        // A block whose only one is its last symbol goes through every Kᵢ.
        let l = u64::from(parameters.block_len());
        let steps = steps(&code, &format!("{:0>1$}", 1, l as usize));
        ensure!(steps.len() as u64 == l + 1, "the block does not take l + 1 steps");
        let error = |(i, step): (u64, &Step)| {
            let pi = rare / (0..=l - i).map(|k| math::run_probability(p, k)).sum::<f64>();
            (probability(step) - if step.symbol { pi } else { 1.0 - pi }).abs()
        };
        let worst = (1..).zip(&steps[1..]).map(error).fold(0.0, f64::max);
        let label = format!("{place}: πᵢ by (3) against (2), in units of 2⁻ᵗ");
        table.at_most(label, 1.0, worst * libm::exp2(t.into()));
    }
    Ok(())
}

/// Whole blocks that hold about 500 ones or more.
fn batch_len(code: &Ryabko, p: f64) -> usize {
    ((500.0 / p) as usize).max(1 << 15).next_multiple_of(code.parameters().block_len() as usize)
}

pub(super) fn first_stage(table: &mut Table) -> Result<()> {
    for rare in DENSITIES {
        let code = Ryabko::new(rare, 0.001)?;
        let rate =
            math::first_stage_rate(Probability::new(rare)?, code.parameters().block_len().into())?;
        table.at_most(
            format!("p = {rare}: (7) l′ against 2√p + p"),
            2.0 * rare.sqrt() + rare,
            rate,
        );
        let len = batch_len(&code, rare);
        let run = Sample::of(|source| {
            let steps = code.trace(&source.bitmap(rare, len), |_| {}).steps;
            Ok(steps as f64 / len as f64 / rare.sqrt())
        })?;
        table.sampled(format!("p = {rare}: coder steps a bit, over √p"), rate / rare.sqrt(), run);
    }
    let p = Probability::new(0.01)?;
    let rates = (1..100).map(|l| anyhow::Ok((math::first_stage_rate(p, l)?, l)));
    let best = rates.collect::<Result<Vec<_>>>()?.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
    table.text("p = 0.01: l", Parameters::new(p.get(), 0.001)?.block_len());
    table.text("p = 0.01: the l that makes l′ least", best.context("no l was tried")?.1);
    Ok(())
}

/// The fractional code length less the sample's own information content, in bits a symbol.
fn measured_redundancy(code: &Ryabko, p: f64) -> Result<Sample> {
    let len = batch_len(code, p);
    Sample::of(|source| {
        let input = source.bitmap(p, len);
        Ok((code.trace(&input, |_| {}).code_bits - information(p, input.count_ones(), len))
            / len as f64)
    })
}

pub(super) fn redundancy(table: &mut Table) -> Result<()> {
    for p in DENSITIES {
        for r in [1e-1, 1e-3, 1e-5, 1e-8] {
            let code = Ryabko::new(p, r)?;
            let bound = code.parameters().redundancy_bound(p)?;
            let run = measured_redundancy(&code, p)?;
            let place = format!("p = {p}, r = {r:e}");
            table.at_most(format!("{place}: guaranteed"), r, bound);
            let expected = format!("≤ {}", digits(bound, 5));
            table.claim(format!("{place}: measured"), expected, run, run.mean - run.error <= bound);
        }

        let (r, coarse_bits) = (1e-3, 2);
        let fine = Parameters::new(p, r)?;
        let coarse = Parameters::from_integers(
            fine.p_numerator(),
            fine.block_len(),
            coarse_bits,
            fine.working_bits(),
        )?;
        let run = measured_redundancy(&Ryabko::from_parameters(coarse), p)?;
        let label = format!("p = {p}, r = {r:e}: control with t = {coarse_bits}");
        table.claim(label, format!("> {r}"), run, run.mean - run.error > r);
    }
    Ok(())
}
