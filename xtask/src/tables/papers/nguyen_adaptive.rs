//! Nguyen, "Lecture 7": the remark that m can be trained, or learnt while coding.

use crate::tables::table::Table;
use crate::tables::value::digits;
use anyhow::{Result, ensure};
use lowent_golomb::{AdaptiveGolomb, Golomb, IntCode};
use lowent_math::{self as math, Probability};
use lowent_testkit::Source;

const RUNS: usize = 1 << 16;

/// The m that codes `runs` in the fewest bits, found by trying each, and those bits.
fn best_fixed(runs: &[u64]) -> Result<(u64, u64)> {
    let mut sorted = runs.to_vec();
    sorted.sort_unstable();
    let histogram: Vec<_> =
        sorted.chunk_by(u64::eq).map(|same| (same[0], same.len() as u64)).collect();
    let (mut best_m, mut best_bits) = (0, u64::MAX);
    for m in 1.. {
        let code = Golomb::new(m)?;
        // No word is shorter than the first, and that only grows with m.
        if code.codeword_len(0)? * runs.len() as u64 >= best_bits {
            break;
        }
        let costs = histogram.iter().map(|&(run, count)| Ok(code.codeword_len(run)? * count));
        let bits = costs.sum::<Result<u64>>()?;
        if bits < best_bits {
            (best_m, best_bits) = (m, bits);
        }
    }
    Ok((best_m, best_bits))
}

/// The best fixed m for `runs`, and the adaptive coder's size over that code's.
fn compare(runs: &[u64]) -> Result<(u64, f64)> {
    let (mut bytes, mut decoded) = (Vec::new(), vec![0u64; runs.len()]);
    AdaptiveGolomb::encode(runs, &mut bytes);
    AdaptiveGolomb::decode(&bytes, &mut decoded)?;
    ensure!(decoded == runs, "the runs do not come back");
    ensure!(
        AdaptiveGolomb::encoded_len(runs) == bytes.len(),
        "the stream has another length than the coder says"
    );
    let (m, fixed_bits) = best_fixed(runs)?;
    Ok((m, 8.0 * bytes.len() as f64 / fixed_bits as f64))
}

pub(super) fn training(table: &mut Table) -> Result<()> {
    const TRAINING_RUNS: usize = 4096;
    let mut source = Source::new(7);
    for rare in [0.1, 0.01, 0.001] {
        let place = table.case(format!("p = {rare}"));
        let (p, runs) = (Probability::new(rare)?, source.geometric(rare, TRAINING_RUNS));
        let (best, trained) = (math::optimal_m(p)?, Golomb::fit_plain(&runs).m());
        let loss = math::golomb_length(p, trained)? - math::golomb_length(p, best)?;
        table.at_most(
            format!("{place}: bits a run lost by the trained m = {trained}"),
            0.002,
            loss,
        );
        let (ones, zeros) = (runs.len() as u64, runs.iter().sum::<u64>());
        let range = math::estimate_p(ones, ones + zeros, Probability::new(0.999)?)?.m_range();
        // Four standard errors each way would be 6% of m.
        let is_narrow = range.end() - range.start() <= 1 + best / 8;
        let label = format!("{place}: the m that the sample allows");
        table.claim(
            label,
            format!("holds {best}, at most {} wide", 1 + best / 8),
            format!("{} to {}", range.start(), range.end()),
            range.contains(&best) && is_narrow,
        );
    }
    Ok(())
}

pub(super) fn adaptive(table: &mut Table) -> Result<()> {
    let mut source = Source::new(7);
    for p in [0.1, 0.03, 0.01, 0.001] {
        table.case(format!("p = {p}"));
        let (m, ratio) = compare(&source.geometric(p, RUNS))?;
        table.at_most(format!("p = {p}, against m = {m}"), 1.02, ratio);
    }
    for (first, second) in [(0.1, 0.01), (0.01, 0.1), (0.002, 0.008), (0.3, 0.002)] {
        table.case(format!("p = {first} and then {second}"));
        let halves = [first, second].map(|p| source.geometric(p, RUNS / 2));
        let (m, ratio) = compare(&halves.concat())?;
        let label = format!("p = {first} and then {second}, against m = {m}");
        table.claim(label, "< 1", digits(ratio, 5), ratio < 1.0);
    }
    Ok(())
}
