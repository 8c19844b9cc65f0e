//! Nguyen, "Lecture 7": k-bit run-length coding and Golomb codes.

use super::shared::{bit_text, checked_codeword, run_coded, to_f64};
use crate::tables::sampling::Sample;
use crate::tables::table::Table;
use anyhow::{Context, Result};
use lowent_golomb::{Golomb, IntCode};
use lowent_math::{self as math, BigRational, Probability};
use lowent_rle::{FinalOneCode, KBit, RunCode};
use lowent_testkit::bits;

fn one_in(denominator: u32) -> BigRational {
    BigRational::new(1.into(), denominator.into())
}

fn coded(code: &RunCode<Golomb>, input: &str) -> Result<String> {
    Ok(bit_text(&run_coded(code, &bits(input))?))
}

/// The bits a bit that `code` writes for random bits, which it must also read back.
fn sample_rate(code: &RunCode<impl IntCode>, p: &BigRational) -> Result<Sample> {
    Sample::of(|source| {
        let input = source.bitmap(to_f64(p), 1 << 17);
        Ok(run_coded(code, &input)?.len() as f64 / input.len() as f64)
    })
}

pub(super) fn k_bit(table: &mut Table) -> Result<()> {
    let code = RunCode::new(KBit::new(4)?);
    let rate = |input: String| {
        anyhow::Ok(run_coded(&code, &bits(&input))?.len() as f64 / input.len() as f64)
    };
    table.text(
        "best case: ratio by the formula",
        math::k_bit_rate(&BigRational::from_integer(0.into()), 4)?.recip(),
    );
    table.number("best case: ratio on 1,500,000 zeros", rate("0".repeat(1_500_000))?.recip());
    let inputs = (0..=u8::MAX).map(|byte| format!("{byte:08b}"));
    let costs = inputs.map(|input| Ok((run_coded(&code, &bits(&input))?.len(), input)));
    let worst = costs.collect::<Result<Vec<_>>>()?.into_iter().max();
    table.text("worst case: the costliest 8 bits", worst.context("no input was tried")?.1);
    table.number("bits a bit with a transition on each", rate("01".repeat(500))?);
    table.number("bits a bit on all ones", rate("1".repeat(1000))?);
    for (k, denominator) in [(2, 3), (4, 10), (4, 100), (8, 100)] {
        let p = one_in(denominator);
        table.case(format!("k = {k}, p = {p}"));
        let run = sample_rate(&RunCode::new(KBit::new(k)?), &p)?;
        table.sampled(
            format!("k = {k}, p = {p}: bits a bit"),
            to_f64(&math::k_bit_rate(&p, k)?),
            run,
        );
    }
    Ok(())
}

pub(super) fn golomb_words(table: &mut Table) -> Result<()> {
    for n in [2, 6, 9, 10, 27] {
        let label = table.case(format!("codeword {n}"));
        table.text(label, checked_codeword(&Golomb::new(5)?, n)?);
    }
    Ok(())
}

pub(super) fn run_code(table: &mut Table) -> Result<()> {
    for m in [5, 4] {
        let code = RunCode::new(Golomb::new(m as u64)?);
        // A word's output is what it adds in front of the output for a lone 1.
        let ending = coded(&code, "1")?;
        let ended_words = (0..m).rev().map(|zeros| "0".repeat(zeros) + "1");
        for word in ["0".repeat(m)].into_iter().chain(ended_words) {
            table.case(format!("m = {m}, input {word}"));
            let output = coded(&code, &format!("{word}1"))?;
            let output =
                output.strip_suffix(&ending).context("a word changes the next one's output")?;
            table.text(format!("m = {m}: input {word}"), output);
        }
    }
    let example = "00000010000000001";
    table.case(format!("m = 5, input {example}"));
    let output = coded(&RunCode::new(Golomb::new(5)?), example)?;
    table.text(format!("m = 5: input {example}"), &output);
    table.text("its bits in and out", format!("{} in {}", example.len(), output.len()));

    let code = FinalOneCode::new(Golomb::new(5)?);
    let unended = &example[..example.len() - 1];
    let added = code.encode(&bits(unended))?;
    table.same("without its last 1, which the coder adds", &output, bit_text(&added));
    table.same("and the decoder removes", unended, bit_text(&code.decode(&added, example.len())?));
    Ok(())
}

pub(super) fn choice_of_m(table: &mut Table) -> Result<()> {
    let p = Probability::new(1.0 / 128.0)?;
    table.text("m by the lecture's rule", math::nguyen_rule_m(p)?);
    table.text("the optimal m", math::optimal_m(p)?);
    for m in [88, 89] {
        table.number(format!("bits a run with m = {m}"), math::golomb_length(p, m)?);
    }
    Ok(())
}

pub(super) fn golomb_rate(table: &mut Table) -> Result<()> {
    for denominator in [2, 10, 100] {
        let p = one_in(denominator);
        table.text(format!("m = 4, p = {p}: bits a bit"), math::golomb_run_rate(&p, 4)?);
    }
    for (m, denominator) in [(4, 2), (4, 10), (4, 100), (5, 10), (89, 128)] {
        let p = one_in(denominator);
        table.case(format!("m = {m}, p = {p}"));
        let run = sample_rate(&RunCode::new(Golomb::new(m)?), &p)?;
        table.sampled(
            format!("m = {m}, p = {p}: coded"),
            to_f64(&math::golomb_run_rate(&p, m)?),
            run,
        );
    }
    Ok(())
}
