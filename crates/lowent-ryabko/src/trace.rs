//! What the second stage did, for checking it against the paper.

/// Which of the paper's coders took a symbol of the first stage.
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
