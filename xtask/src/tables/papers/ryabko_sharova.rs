//! Ryabko and Sharova, "Fast Coding of Low-Entropy Sources".

use super::shared::{Bits, ENDING_BITS, bit_text, information, same_bits, spaced};
use crate::tables::sampling::Sample;
use crate::tables::table::Table;
use crate::tables::value::digits;
use anyhow::{Context, Result, ensure};
use lowent_math::{self as math, Probability};
use lowent_ryabko::{Coder, Parameters, Ryabko, Step, decode_adaptive, encode_adaptive};
use lowent_testkit::bits;

pub(super) const DENSITIES: [f64; 5] = [0.3, 0.1, 0.01, 0.001, 0.0001];

pub(super) fn probability(step: &Step) -> f64 {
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

/// The steps that code `input`, whose stream must also decode to it.
pub(super) fn steps(code: &Ryabko, input: &Bits) -> Result<Vec<Step>> {
    let (mut steps, mut bytes) = (Vec::new(), Vec::new());
    let trace = code.trace(input, |step| steps.push(step));
    code.encode(input, &mut bytes);
    let (decoded, read) = code.decode(&bytes, input.len())?;
    ensure!(same_bits(&decoded, input) && read == bytes.len(), "the bits do not come back");
    ensure!(trace.encoded_len == bytes.len(), "the trace is not of this stream");
    Ok(steps)
}

/// The first stage's output, from which `input` must come back.
pub(super) fn stage_one(parameters: Parameters, input: &Bits) -> Result<Bits> {
    let coded = parameters.stage_one(input);
    ensure!(
        parameters.undo_stage_one(&coded, input.len())? == *input,
        "the first stage cannot be undone"
    );
    Ok(coded)
}

pub(super) fn example(table: &mut Table) -> Result<()> {
    let input = bits("001000000000110000000000");
    let code = Ryabko::new(1.0 / 8.0, 1e-8)?;
    table.text("l", code.parameters().block_len());
    table.text("the first stage", bit_text(&stage_one(code.parameters(), &input)?));
    for (index, step) in (1..).zip(steps(&code, &input)?) {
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

/// The paper's t and t̂ for the redundancy `r`.
pub(super) fn papers_parameters(p: f64, r: f64) -> Result<Parameters> {
    let [t, t_hat] = [3.0 - libm::log2(r), 4.0 - libm::log2(r * p)].map(|bits| bits.ceil() as u32);
    let p_numerator = (p * libm::exp2(t_hat.into())).round() as u64;
    Ok(Parameters::from_integers(p_numerator, p.sqrt().recip().ceil() as u32, t, t_hat)?)
}

pub(super) fn precision(table: &mut Table) -> Result<()> {
    for (rare, r) in [(0.1, 0.01), (0.001, 0.1), (0.001, 0.01), (1e-6, 1e-4)] {
        let (place, p) = (table.case(format!("p = {rare:e}, r = {r:e}")), Probability::new(rare)?);
        for (whose, parameters) in
            [("the paper's", papers_parameters(rare, r)?), ("our", Parameters::new(rare, r)?)]
        {
            let (l, t) = (u64::from(parameters.block_len()), parameters.probability_bits());
            table.text(
                format!("{place}: {whose} l, t and t-hat"),
                spaced([l as u32, t, parameters.working_bits()]),
            );
            // A block whose only one is its last symbol goes through every Kᵢ.
            let steps = steps(
                &Ryabko::from_parameters(parameters),
                &bits(&format!("{:0>1$}", 1, l as usize)),
            )?;
            ensure!(steps.len() as u64 == l + 1, "the block does not take l + 1 steps");
            let error = |(i, step): (u64, &Step)| {
                let pi = rare / (0..=l - i).map(|k| math::run_probability(p, k)).sum::<f64>();
                (probability(step) - if step.symbol { pi } else { 1.0 - pi }).abs()
            };
            let worst = (1..).zip(&steps[1..]).map(error).fold(0.0, f64::max);
            table.at_most(
                format!("{place}: error of πᵢ with {whose} sizes"),
                1.0,
                worst * libm::exp2(t.into()),
            );
        }
    }
    Ok(())
}

/// Whole blocks that hold about 500 ones or more.
fn batch_len(code: &Ryabko, p: f64) -> usize {
    ((500.0 / p) as usize).max(1 << 15).next_multiple_of(code.parameters().block_len() as usize)
}

pub(super) fn first_stage(table: &mut Table) -> Result<()> {
    for rare in DENSITIES {
        table.case(format!("p = {rare}"));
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
    table.case("p = 0.01".into());
    let p = Probability::new(0.01)?;
    let rates = (1..100).map(|l| anyhow::Ok((math::first_stage_rate(p, l)?, l)));
    let best = rates.collect::<Result<Vec<_>>>()?.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
    table.text("p = 0.01: l", Parameters::new(p.get(), 0.001)?.block_len());
    table.text("p = 0.01: the l that makes l′ least", best.context("no l was tried")?.1);
    Ok(())
}

pub(super) fn unknown_statistics(table: &mut Table) -> Result<()> {
    for p in DENSITIES {
        let place = table.case(format!("p = {p}"));
        let len = (2000.0 / p) as usize;
        let run = Sample::of(|source| {
            let (input, mut bytes) = (source.bitmap(p, len), Vec::new());
            encode_adaptive(&input, &mut bytes);
            let (decoded, read) = decode_adaptive(&bytes, len)?;
            ensure!(
                same_bits(&decoded, &input) && read == bytes.len(),
                "the bits do not come back"
            );
            Ok(8.0 * bytes.len() as f64 - information(p, input.count_ones(), len))
        })?;
        let bound = libm::log2(len as f64) / 2.0 + ENDING_BITS;
        table.claim(
            format!("{place}, n = {len}"),
            format!("≤ {}", digits(bound, 3)),
            run,
            run.mean <= bound,
        );
    }
    Ok(())
}
