//! Positions to code, and whether to try them as gaps, as runs or both ways.

use crate::context::Context;
use crate::estimate::{bitmap_bits, markov_bits};
use crate::sequence::{MAX_ARITHMETIC_LEN, MAX_LEN};
use crate::settings::Codec;
use crate::thresholds::{BEST_RUNS_OR_GAPS, MIN_JOINED_SHARE, RUNS_OR_GAPS};

/// Positions as runs. Every length is less one.
#[derive(Debug)]
pub(crate) struct Runs<W> {
    pub(crate) first: u64,
    pub(crate) first_length: u64,
    /// The space before each later run, and its length.
    pub(crate) spaces: Vec<W>,
    pub(crate) lengths: Vec<W>,
}

/// Positions in the ways that are worth trying, of which there is one at least.
pub(crate) struct Positions<'a, W> {
    /// The first position, and then the gap before each later one.
    pub(crate) gaps: Option<&'a [W]>,
    pub(crate) runs: Option<Runs<W>>,
    /// For a set, those gaps in any case.
    pub(crate) set_gaps: Option<&'a [W]>,
}

/// Whether to try gaps, and whether runs, for `count` positions in `runs` runs among `span`.
pub(crate) fn worth_trying(count: u64, runs: u64, span: f64, context: Context) -> (bool, bool) {
    let (gaps_fit, runs_fit) = (count <= MAX_LEN as u64, runs <= MAX_ARITHMETIC_LEN as u64 / 2);
    if context.codec == Codec::Rle {
        return (false, runs <= MAX_LEN as u64 / 2);
    }
    let (count, runs) = (count as f64, runs as f64);
    if count - runs <= MIN_JOINED_SHARE * count && count > 1.0 {
        return (gaps_fit, false);
    }
    // A gap in a Golomb code takes a bit at least.
    let runs_over_gaps = markov_bits(count, runs, span) / bitmap_bits(count, span).max(count);
    let [only_runs, only_gaps] = if context.is_best() { BEST_RUNS_OR_GAPS } else { RUNS_OR_GAPS };
    let try_runs = runs_fit && runs_over_gaps < only_gaps;
    (gaps_fit && (!try_runs || runs_over_gaps > only_runs), try_runs)
}
