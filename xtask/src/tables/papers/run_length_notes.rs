//! "Run-Length Encoding", lecture notes of 2017.

use super::shared::{spaced, to_f64};
use crate::tables::sampling::Sample;
use crate::tables::table::Table;
use anyhow::{Context, Result, ensure};
use lowent_math::{BigRational, LetterSource};
use lowent_rle::{LetterBytes, LetterText};
use lowent_testkit::{Source, hex};

const SAMPLE_LEN: usize = 1 << 15;

fn text_form(input: &[u8]) -> Result<String> {
    let mut coded = Vec::new();
    LetterText.encode(input, &mut coded)?;
    ensure!(from_text_form(&coded)? == input, "the letters do not come back");
    Ok(String::from_utf8(coded)?)
}

fn from_text_form(coded: &[u8]) -> Result<Vec<u8>> {
    let mut letters = vec![0; LetterText.decoded_len(coded)?];
    LetterText.decode(coded, &mut letters)?;
    Ok(letters)
}

fn byte_form(input: &[u8]) -> Result<Vec<u8>> {
    let (mut coded, mut decoded) = (Vec::new(), vec![0; input.len()]);
    LetterBytes.encode(input, &mut coded)?;
    LetterBytes.decode(&coded, &mut decoded)?;
    ensure!(decoded == input, "the letters do not come back");
    Ok(coded)
}

pub(super) fn forms(table: &mut Table) -> Result<()> {
    table
        .text("the input that a4b2a2d stands for", String::from_utf8(from_text_form(b"a4b2a2d")?)?);
    table.text("aaaabbaad as text", text_form(b"aaaabbaad")?);
    let is_counted = |&len: &usize| {
        text_form(&vec![b'a'; len]).is_ok_and(|text| text.contains(char::is_numeric))
    };
    table.text(
        "the shortest run with a count",
        (1..10).find(is_counted).context("no run has a count")?,
    );
    table.text("aaaabbaad as bytes", hex(&byte_form(b"aaaabbaad")?));
    for len in [127, 128, 300] {
        let label = table.case(format!("{len} times a as bytes"));
        table.text(label, hex(&byte_form(&vec![b'a'; len])?));
    }
    Ok(())
}

pub(super) fn finite_strings(table: &mut Table) -> Result<()> {
    const LEN: usize = 3;
    let (strings, mut of_two, mut totals) = (26u32.pow(LEN as u32), [0u32; LEN], [0u32; LEN]);
    for number in 0..strings {
        let input = [number, number / 26, number / 676].map(|digit| b'a' + (digit % 26) as u8);
        // The positions of a run of n see runs of n, n − 1, …, 1.
        let seen = coded_runs(&input)?.into_iter().flat_map(|run| (1..=run as u32).rev());
        for (position, run) in seen.enumerate() {
            of_two[position] += u32::from(run == 2);
            totals[position] += run;
        }
    }
    let mean = |total: u32| BigRational::new(total.into(), strings.into());
    table.text("a run of exactly 2 from the first position", mean(of_two[0]));
    table.text("a run of exactly 2 from the last position", mean(of_two[LEN - 1]));
    table.text("mean run from each position", spaced(totals.map(mean)));
    Ok(())
}

/// 4/5 for one letter and 1/125 for each other.
fn favouring(letter: usize) -> Vec<BigRational> {
    let weight = |other| if other == letter { 100 } else { 1 };
    (0..26).map(|other| BigRational::new(weight(other).into(), 125.into())).collect()
}

pub(super) fn lemma_1(table: &mut Table) -> Result<()> {
    let source = LetterSource::independent(&vec![BigRational::new(1.into(), 26.into()); 26])?;
    means(table, &source, |random| random.letters(1.0 / 26.0, SAMPLE_LEN))?;
    table.number("the series (1)", to_f64(&source.mean_run_from_position()));
    Ok(())
}

pub(super) fn lemma_2(table: &mut Table) -> Result<()> {
    let source = LetterSource::independent(&favouring(0))?;
    let probabilities: Vec<_> = favouring(0).iter().map(to_f64).collect();
    means(table, &source, |random| {
        random.symbols(&probabilities, SAMPLE_LEN).iter().map(|symbol| b'a' + symbol).collect()
    })?;
    let sum = to_f64(&source.sum_of_conditional_means());
    table.number("the two conditional means, added", sum);
    table.number("the series (2)", sum);
    Ok(())
}

pub(super) fn lemma_3(table: &mut Table) -> Result<()> {
    let source = LetterSource::markov(&(0..26).map(favouring).collect::<Vec<_>>())?;
    means(table, &source, |random| random.letters(0.8, SAMPLE_LEN))?;
    table.number("the series (3)", to_f64(&source.mean_run_from_position()));
    Ok(())
}

/// The mean runs and the rate of `source`, exactly and from coding what `draw` gives.
fn means(
    table: &mut Table,
    source: &LetterSource,
    draw: impl Fn(&mut Source) -> Vec<u8>,
) -> Result<()> {
    let (from_position, maximal) = (source.mean_run_from_position(), source.mean_maximal_run());
    let rate = to_f64(&source.byte_form_rate());
    table.number("mean run from a position", to_f64(&from_position));
    table.text("the same, exactly", &from_position);
    table.text("mean maximal run", &maximal);
    table.number("bytes a letter", rate);

    let len = SAMPLE_LEN as f64;
    // The positions of a run of n see runs of n, n − 1, …, 1.
    let seen = |runs: Vec<f64>| runs.iter().map(|n| n * (n + 1.0) / 2.0).sum::<f64>();
    let run = Sample::of(|random| Ok(seen(coded_runs(&draw(random))?) / len))?;
    table.sampled("mean run from a position, coded", to_f64(&from_position), run);
    let run = Sample::of(|random| Ok(len / coded_runs(&draw(random))?.len() as f64))?;
    table.sampled("mean maximal run, coded", to_f64(&maximal), run);
    let run = Sample::of(|random| Ok(byte_form(&draw(random))?.len() as f64 / len))?;
    table.sampled("bytes a letter, coded", rate, run);
    Ok(())
}

/// The run lengths that the text form of `input` states.
fn coded_runs(input: &[u8]) -> Result<Vec<f64>> {
    let length = |count: &str| Ok(if count.is_empty() { 1.0 } else { count.parse()? });
    text_form(input)?.split(char::is_alphabetic).skip(1).map(length).collect()
}
