//! Whole frames of independent values, under laws that are not geometric.

use crate::harness::Bench;
use anyhow::{Result, ensure};
use lowent::Int;
use lowent_testkit::{Law, Source, entropy_bytes};

const LEN: usize = 1 << 20;
const SEEDS: u64 = 3;
/// The share of no-data values under each seed.
const NO_DATA_SHARES: [f64; SEEDS as usize] = [0.01, 0.05, 0.2];

pub(super) fn run(bench: &mut Bench) -> Result<()> {
    let mut worst_ratios = Vec::new();
    for (law, no_data) in Law::all().iter().flat_map(|law| [(law, false), (law, true)]) {
        let name = format!("size, laws, {}{}", law.name, if no_data { ", no-data" } else { "" });
        if !bench.wants(&name) {
            continue;
        }
        let mut worst = (0.0, 1.0);
        for (seed, share) in (0..SEEDS).zip(NO_DATA_SHARES) {
            let law = if no_data { law.with_no_data(u64::MAX, share) } else { law.clone() };
            let values = law.draw(&mut Source::new(seed), LEN);
            let largest = frame_len(values.iter().map(|&value| value as u16))?
                .max(frame_len(values.iter().map(|&value| value as u32))?)
                .max(frame_len(values.iter().copied())?);
            let sizes = (largest as f64, entropy_bytes(&values));
            if sizes.0 / sizes.1 > worst.0 / worst.1 {
                worst = sizes;
            }
        }
        bench.size(&name, "bytes", worst.0, ("order-0 entropy", worst.1), Some(1.05));
        worst_ratios.push(worst.0 / worst.1);
    }
    if worst_ratios.len() == 2 * Law::all().len() {
        let mean_log = worst_ratios.iter().map(|ratio| ratio.ln()).sum::<f64>();
        let mean = (mean_log / worst_ratios.len() as f64).exp();
        bench.size("size, laws, geometric mean", "H", mean, ("order-0 entropy", 1.0), Some(1.025));
    }
    Ok(())
}

fn frame_len<T: Int + PartialEq>(values: impl Iterator<Item = T>) -> Result<usize> {
    let values: Vec<T> = values.collect();
    let packed = lowent::compress_ints(&values);
    ensure!(lowent::decompress_ints::<T>(&packed)? == values, "a frame does not round-trip");
    Ok(packed.len())
}
