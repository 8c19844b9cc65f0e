//! Golomb, "Run-Length Encodings".

use super::shared::{ENDING_BITS, checked_codeword, information, spaced};
use crate::tables::sampling::Sample;
use crate::tables::table::Table;
use anyhow::{Context, Result, ensure};
use lowent_arith as arith;
use lowent_golomb::{BitReader, BitWriter, Golomb, IntCode, Msb0};
use lowent_math::{self as math, HuffmanCode, Probability};
use std::collections::BTreeSet;

/// The entries of Table II that the scan shifts out of their rows.
fn is_illegible(m: u64, n: u64) -> bool {
    matches!((m, n), (14, 17..=19 | 21..=23 | 45..) | (16, 17..=23 | 46..))
}

pub(super) fn table_1(table: &mut Table) -> Result<()> {
    for m in 1..=4 {
        let code = Golomb::new(m)?;
        // That column was worked out from a misprint, which the table for choosing m counts.
        let p = if m == 4 { Probability::new(1.0 - 0.849)? } else { math::golomb_rule_p(m)? };
        for n in 0..=10 {
            table.case(format!("m = {m}, n = {n}"));
            let probability = math::run_probability(p, n);
            if m == 1 {
                table.text(format!("m = 1: G({n})"), format!("1/{:.0}", probability.recip()));
            } else {
                let from = if m == 4 { ", from q = 0.849" } else { "" };
                table.number(format!("m = {m}{from}: G({n})"), probability);
            }
            table.text(format!("m = {m}: codeword {n}"), checked_codeword(&code, n)?);
        }
    }
    Ok(())
}

pub(super) fn table_2(table: &mut Table) -> Result<()> {
    for m in [14, 16] {
        for n in (0..48).filter(|&n| !is_illegible(m, n)) {
            let label = table.case(format!("m = {m}: codeword {n}"));
            table.text(label, checked_codeword(&Golomb::new(m)?, n)?);
        }
    }
    Ok(())
}

/// Section IV as written: the value and the length of the word that `bits` start with.
fn decode_by_rule(m: u64, bits: &str) -> Option<(u64, usize)> {
    let a = bits.find('0')?;
    let last = |width| u64::from_str_radix(bits.get(a..a + width)?, 2).ok();
    Some(match m {
        16 => (16 * a as u64 + last(5)?, a + 5),
        _ if last(3)? == 0 => (14 * a as u64 + last(4)?, a + 4),
        _ => (14 * a as u64 + last(5)? - 2, a + 5),
    })
}

pub(super) fn decoding_rules(table: &mut Table) -> Result<()> {
    for m in [14, 16] {
        let code = Golomb::new(m)?;
        for first in (0..48).step_by(8) {
            let values = first..first + 8;
            let label = table.case(format!("m = {m}: words {first} to {}", first + 7));
            let stream: String =
                values.clone().map(|n| checked_codeword(&code, n)).collect::<Result<_>>()?;
            let (mut rest, mut decoded) = (stream.as_str(), Vec::new());
            while !rest.is_empty() {
                let (value, len) = decode_by_rule(m, rest).context("the bits end inside a word")?;
                decoded.push(value);
                rest = &rest[len..];
            }
            table.same(label, spaced(values), spaced(decoded));
        }
    }
    Ok(())
}

pub(super) fn choice_of_m(table: &mut Table) -> Result<()> {
    for m in 1..=5 {
        table.number(format!("q for m = {m}"), 1.0 - math::golomb_rule_p(m)?.get());
    }
    let p = Probability::new(0.05)?;
    table.text("m for q = 0.95", math::golomb_rule_m(p)?);

    // The runs left out hold 10⁻⁴⁴ of the probability, too little to move the first words.
    let masses: Vec<_> = (0..2000).map(|n| math::run_probability(p, n)).collect();
    let best = HuffmanCode::new(&masses)?;
    let words_of = |len| (0..masses.len()).filter(|&n| best.codeword_len(n) == Some(len)).count();
    let counts: BTreeSet<_> = (5..25).map(words_of).collect();
    table.text("q = 0.95: words of a length in Huffman's code", spaced(counts));
    Ok(())
}

pub(super) fn word_counts(table: &mut Table) -> Result<()> {
    let by_formula = |m, lengths: std::ops::Range<u64>| {
        anyhow::Ok(spaced(
            lengths.map(|len| math::golomb_word_count(m, len)).collect::<Result<Vec<_>, _>>()?,
        ))
    };
    for m in [14, 16] {
        table.text(format!("m = {m}: words of 3 to 7 bits"), by_formula(m, 3..8)?);
    }
    for m in [1, 2, 3, 4, 5, 14, 16, 25] {
        let code = Golomb::new(m)?;
        let words_of = |len| (0..10 * m).filter(|&n| code.codeword_len(n) == Ok(len)).count();
        let label = format!("m = {m}: the coder's words of 1 to 8 bits");
        table.same(label, by_formula(m, 1..9)?, spaced((1..9).map(words_of)));
    }
    Ok(())
}

/// The bits a run that the coder writes for geometric runs, which it must also read back.
pub(super) fn bits_a_run(p: Probability, m: u64) -> Result<Sample> {
    let code = Golomb::new(m)?;
    Sample::of(|source| {
        let runs = source.geometric(p.get(), 1 << 14);
        let mut writer = BitWriter::<Msb0>::new();
        code.write_all(&mut writer, &runs)?;
        let bits = writer.position();
        let mut decoded = vec![0u64; runs.len()];
        code.read_into(&mut BitReader::<Msb0>::new(&writer.finish()), &mut decoded)?;
        ensure!(decoded == runs, "the runs do not come back");
        Ok(bits as f64 / runs.len() as f64)
    })
}

pub(super) fn roulette(table: &mut Table) -> Result<()> {
    let (fair, bribed) = (Probability::new(1.0 / 37.0)?, Probability::new(1.0 / 74.0)?);
    let m = math::golomb_rule_m(fair)?;
    table.text("m by Golomb's rule", m);
    table.text("the optimal m", math::optimal_m(fair)?);
    table.number("entropy of a run", math::geometric_entropy(fair));
    table.number("bits a run", math::golomb_length(fair, m)?);
    for (wheel, p) in [("fair wheel", fair), ("p halved", bribed)] {
        table.case(format!("{wheel}, m = {m}"));
        let length = math::golomb_length(p, m)?;
        table.number(format!("{wheel}: bits a spin"), length * p.get());
        table.sampled(format!("{wheel}: bits a run, coded"), length, bits_a_run(p, m)?);
    }
    Ok(())
}

pub(super) fn elias_shannon(table: &mut Table) -> Result<()> {
    const SPINS: usize = 1 << 15;
    let p = Probability::new(1.0 / 37.0)?;
    let (entropy, of_zero) = (math::binary_entropy(p), arith::Probability::from_ratio(1, 37)?);
    table.number("entropy of a spin", entropy);
    table.number(
        "efficiency of the run-length code",
        entropy / (p.get() * math::golomb_length(p, 25)?),
    );
    let mut most_lost = 0f64;
    let run = Sample::of(|source| {
        let (spins, mut encoder) = (source.bitmap(p.get(), SPINS), arith::Encoder::new());
        spins.iter().by_vals().for_each(|spin| encoder.write_bit(spin, of_zero));
        let bytes = encoder.finish();
        let mut decoder = arith::Decoder::new(&bytes);
        ensure!(
            spins.iter().by_vals().all(|spin| decoder.read_bit(of_zero) == spin),
            "the spins do not come back"
        );
        let bits = 8.0 * decoder.finish()? as f64;
        most_lost = most_lost.max(bits - information(p.get(), spins.count_ones(), SPINS));
        Ok(bits / SPINS as f64)
    })?;
    table.sampled("arithmetic coding: bits a spin", entropy, run);
    table.at_most("the most bits above a message's information", ENDING_BITS, most_lost);
    Ok(())
}

pub(super) fn closing_question(table: &mut Table) -> Result<()> {
    let codes = [
        ("binomial, 10 trials at 0.1", HuffmanCode::binomial(10, Probability::new(0.1)?)?),
        ("binomial, 20 trials at 0.3", HuffmanCode::binomial(20, Probability::new(0.3)?)?),
        ("Poisson, mean 0.5", HuffmanCode::poisson(0.5)?),
        ("Poisson, mean 2.5", HuffmanCode::poisson(2.5)?),
        ("Poisson, mean 7.5", HuffmanCode::poisson(7.5)?),
    ];
    for (name, code) in codes {
        table.case(name.into());
        let lengths = (0..=10).map_while(|count| code.codeword_len(count));
        table.text(format!("{name}: lengths for 0 to 10"), spaced(lengths));
        table.number(format!("{name}: expected length"), code.expected_length());
        table.number(format!("{name}: entropy"), code.entropy());
    }
    Ok(())
}
