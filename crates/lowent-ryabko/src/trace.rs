//! What the second stage did, for checking it against the paper.

/// Which of the paper's coders took a symbol of the first stage.
///
/// ```
/// use lowent_ryabko::{Coder, Ryabko, bitvec::prelude::*};
///
/// // At p = 1/8 a block has three symbols. The first block here is all zeros.
/// let mut coders = Vec::new();
/// Ryabko::new(0.125, 0.01)?.trace(bits![0, 0, 0, 0, 1, 0], |step| coders.push(step.coder));
/// assert_eq!(coders, [Coder::K0, Coder::K0, Coder::Ki(1), Coder::Ki(2), Coder::KHat]);
/// # Ok::<(), lowent_ryabko::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Coder {
    /// K₀: the special symbol that says whether a block holds a one.
    K0,
    /// Kᵢ, with i from 1 to l: symbol i of a block, after i − 1 zeros.
    Ki(u32),
    /// K̂: a symbol after the first one of its block.
    KHat,
}

/// One symbol of the first stage, as the second stage coded it.
///
/// ```
/// use lowent_ryabko::{Ryabko, bitvec::prelude::*};
///
/// // The steps' information adds up to the code length.
/// let mut information = 0.0;
/// let trace = Ryabko::new(0.125, 0.01)?.trace(bits![0, 0, 0, 0, 1, 0], |step| {
///     information += (step.denominator as f64 / step.numerator as f64).log2();
/// });
/// assert!((information - trace.code_bits).abs() < 1e-6);
/// # Ok::<(), lowent_ryabko::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The symbol.
    pub symbol: bool,
    /// The coder that took it.
    pub coder: Coder,
    /// The probability that this symbol was given, over `denominator`. For Kₗ it is 1.
    pub numerator: u64,
    /// 2ᵗ.
    pub denominator: u64,
}

/// The totals of a traced message.
///
/// ```
/// use lowent_ryabko::{Ryabko, bitvec::prelude::*};
///
/// // At p = 0.01 a block has ten symbols, and a block of zeros takes one step.
/// let trace = Ryabko::new(0.01, 0.001)?.trace(bits![0; 1000], |_| {});
/// assert_eq!(trace.steps, 100);
/// assert!((trace.code_bits - 14.5).abs() < 0.1);
/// # Ok::<(), lowent_ryabko::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trace {
    /// The number of steps, which is the length of the first stage's output.
    pub steps: u64,
    /// The fractional code length before the ending, from the arithmetic coder's own interval.
    pub code_bits: f64,
    /// The length of the finished stream in bytes.
    pub encoded_len: usize,
}
