//! Seeded runs of the real coders, with their sampling error.

use super::value::digits;
use anyhow::Result;
use lowent_testkit::Source;
use std::fmt;

const BATCHES: u32 = 32;

/// A right coder lands further out than this in about one run of 2,700.
const STANDARD_ERRORS: f64 = 4.0;

/// The mean of a measurement over independent batches.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub(super) mean: f64,
    /// How far the mean may be from the truth by chance.
    pub(super) error: f64,
}

impl Sample {
    /// Calls `measure` for each batch. Every sample starts from the same seed, so that coders of
    /// one source see the same data, and no row depends on the rows before it.
    pub(super) fn of(mut measure: impl FnMut(&mut Source) -> Result<f64>) -> Result<Self> {
        let mut source = Source::new(1966);
        let values: Vec<f64> = (0..BATCHES).map(|_| measure(&mut source)).collect::<Result<_>>()?;
        let count = f64::from(BATCHES);
        let mean = values.iter().sum::<f64>() / count;
        let squares: f64 = values.iter().map(|value| (value - mean) * (value - mean)).sum();
        Ok(Self { mean, error: STANDARD_ERRORS * (squares / (count - 1.0) / count).sqrt() })
    }
}

impl fmt::Display for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ± {}", digits(self.mean, 5), digits(self.error, 2))
    }
}
