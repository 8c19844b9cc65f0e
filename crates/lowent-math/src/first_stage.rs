//! Ryabko and Sharova, "Fast Coding of Low-Entropy Sources": what the first stage leaves to code.

use crate::{Error, Probability, Result};

/// The symbols that Ryabko and Sharova's first stage emits for each source symbol, with blocks of
/// length l: l′ = 1 − (1 − p)ˡ + 1/l. For l = ⌈1/√p⌉ it is below 2√p + p, which is their (7).
///
/// # Errors
/// If `block_len` is 0.
pub fn first_stage_rate(p: Probability, block_len: u64) -> Result<f64> {
    if block_len == 0 {
        return Err(Error::InvalidParameter("a block must hold at least one symbol"));
    }
    Ok(p.any_in(block_len as f64) + 1.0 / block_len as f64)
}
