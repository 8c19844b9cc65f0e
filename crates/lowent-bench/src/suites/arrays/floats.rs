//! Floats that use all their digits.

use crate::harness::Bench;
use anyhow::{Result, ensure};
use lowent::{Element, Options};
use lowent_bench_pco::{Hint, Number};
use lowent_testkit::Source;

const OPTIONS: Options = Options::new();

/// Floats that are not low-entropy: only their signs, exponents and leading bits can shrink.
pub(super) fn run(bench: &mut Bench) -> Result<()> {
    const SIDE: usize = 512;
    fn row<T: Element + Number>(bench: &mut Bench, name: &str, values: &[T]) -> Result<()> {
        if bench.wants(name) {
            let packed = OPTIONS.compress_array(values, &[SIDE, SIDE])?;
            ensure!(
                OPTIONS.decompress_array::<T>(&packed)?.values == values,
                "{name} does not round-trip"
            );
            let theirs = T::pco_compress(values, Hint::None)?.len() as f64;
            bench.size(name, "bytes", packed.len() as f64, ("pco", theirs), Some(1.05));
        }
        Ok(())
    }
    let mut source = Source::new(1);
    let mut uniform = move || source.below(1 << 53) as f64 / (1u64 << 53) as f64;
    let wave = |at: usize| ((at % SIDE) as f64 / 37.0).sin() * ((at / SIDE) as f64 / 23.0).cos();
    let places = || 0..SIDE * SIDE;
    for (name, values) in [
        ("smooth field", Vec::from_iter(places().map(wave))),
        (
            "smooth field with noise",
            Vec::from_iter(places().map(|at| 280.0 + 9.0 * wave(at) + 0.01 * uniform())),
        ),
        ("uniform noise", Vec::from_iter(places().map(|_| uniform()))),
        (
            "bell-shaped noise",
            Vec::from_iter(places().map(|_| uniform() + uniform() - uniform() - uniform())),
        ),
    ] {
        row(bench, &format!("size, floats, f64 {name}"), &values)?;
        let narrow = Vec::from_iter(values.iter().map(|&value| value as f32));
        row(bench, &format!("size, floats, f32 {name}"), &narrow)?;
    }
    Ok(())
}
