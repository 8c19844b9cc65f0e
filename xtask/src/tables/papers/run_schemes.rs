//! The run-length schemes that the introduction of Ryabko and Sharova compares.

use super::shared::{Bits, bit_text, information, run_coded, same_bits};
use crate::tables::sampling::Sample;
use crate::tables::table::Table;
use crate::tables::value::digits;
use anyhow::{Context, Result, ensure};
use lowent_bits::from_gaps;
use lowent_elias::Omega;
use lowent_golomb::Golomb;
use lowent_math::{self as math, Probability};
use lowent_rle::{KBit, RunCode, Shannon};
use lowent_testkit::bits;

/// The runs in each batch.
const RUNS: usize = 1024;

/// The paper leaves its constants C₁ and C₂ open. The table holds the schemes to these.
const SHANNON_CONSTANT: f64 = 1.0;
const ELIAS_CONSTANT: f64 = 2.0;

/// The coded length of whole runs less their own information content, in bits a run.
fn redundancy(p: f64, coded_bits: impl Fn(&Bits) -> Result<usize>) -> Result<Sample> {
    Sample::of(|source| {
        let runs = source.geometric(p, RUNS);
        let len = runs.iter().sum::<u64>() as usize + RUNS;
        let coded = coded_bits(&from_gaps(&runs, true, len)?)?;
        Ok((coded as f64 - information(p, RUNS, len)) / RUNS as f64)
    })
}

/// The bits that `code` writes for `input`, which it must also read back.
fn shannon_coded(code: &Shannon, input: &Bits) -> Result<Bits> {
    let coded = code.encode(input);
    ensure!(same_bits(&code.decode(&coded, input.len())?, input), "the bits do not come back");
    ensure!(
        code.encoded_bits(input) == coded.len() as u64,
        "the stream has another length than the coder says"
    );
    Ok(coded)
}

/// The k whose cost is least, with what `evaluate` gives for it.
fn best<T>(
    widths: impl Iterator<Item = u32>,
    evaluate: impl Fn(u32) -> Result<T>,
    cost: impl Fn(&T) -> f64,
) -> Result<(u32, T)> {
    let tried: Vec<_> = widths.map(|k| Ok((k, evaluate(k)?))).collect::<Result<_>>()?;
    tried.into_iter().min_by(|a, b| cost(&a.1).total_cmp(&cost(&b.1))).context("no k was tried")
}

pub(super) fn redundancies(table: &mut Table) -> Result<()> {
    let sixteen_and_one = bits(&format!("{:0>17}", 1));
    table.text(
        "Shannon, k = 4: 16 zeros and a one",
        bit_text(&shannon_coded(&Shannon::new(4)?, &sixteen_and_one)?),
    );
    for rare in [0.1, 0.01, 0.001, 0.0001] {
        table.case(format!("p = {rare}"));
        let p = Probability::new(rare)?;
        let log = -libm::log2(rare);
        let mut bounded = |scheme: &str, bound: f64, run: Sample| {
            let label = format!("p = {rare}: {scheme}");
            table.claim(label, format!("≤ {}", digits(bound, 4)), run, run.mean <= bound);
        };

        let shannon = |k| {
            let code = Shannon::new(k)?;
            redundancy(rare, |input| Ok(shannon_coded(&code, input)?.len()))
        };
        let (k, run) = best(2..=5, shannon, |run| run.mean)?;
        bounded(&format!("Shannon, k = {k}"), SHANNON_CONSTANT * log, run);

        let run = redundancy(rare, |input| Ok(run_coded(&RunCode::new(Omega), input)?.len()))?;
        bounded("Elias", ELIAS_CONSTANT * libm::log2(log), run);

        // A field ends the run unless it holds the largest count.
        let ended = |k: u32| (0..(1 << k) - 1).map(|n| math::run_probability(p, n)).sum::<f64>();
        let (k, length) = best(1..=17, |k| Ok(f64::from(k) / ended(k)), |&length| length)?;
        let code = RunCode::new(KBit::new(k)?);
        let run = redundancy(rare, |input| Ok(run_coded(&code, input)?.len()))?;
        table.sampled(
            format!("p = {rare}: k-bit, k = {k}"),
            length - math::geometric_entropy(p),
            run,
        );

        let m = math::optimal_m(p)?;
        let code = RunCode::new(Golomb::new(m)?);
        let run = redundancy(rare, |input| Ok(run_coded(&code, input)?.len()))?;
        table.sampled(format!("p = {rare}: Golomb, m = {m}"), math::golomb_redundancy(p, m)?, run);
    }
    Ok(())
}
