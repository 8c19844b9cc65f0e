//! Choosing a dictionary for data, without building one.

use crate::decode::{BIT_ROW_LEN, BYTE_ROW_LENS};
use crate::encode::SEGMENT;
use crate::growth::{COST_BITS, Growth, MASS_BITS, Model};
use crate::shape::{Halting, Shape};

/// The decoder's tables for wider codewords fall out of the first-level cache.
const CACHED_WIDTH_FOR_BYTES: u32 = 11;
const CACHED_WIDTH_FOR_BITS: u32 = 12;
/// The tables of wider codewords fall out of the second-level cache.
const MAX_FITTED_WIDTH: u32 = 14;
/// A width that holds any alphabet and a spare codeword.
const ALWAYS_ALLOWED_WIDTH: u32 = 9;
/// Costs are rounded until the least has this many bits, so that they are short to store.
const STORED_COST_BITS: u32 = 7;
/// Words are cut to a row of the decoder's table if at most 2⁻⁷ of them would be longer.
const LONG_WORD_COST: u64 = 7 << COST_BITS;

/// The widest codeword in a block of `len` symbols: set-up never dwarfs the output.
pub(crate) fn max_block_width(len: u64) -> u32 {
    len.max(1 << ALWAYS_ALLOWED_WIDTH).ilog2()
}

/// A choice of dictionary for one block, with the size that it is expected to give.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(crate) shape: Shape,
    estimated_len: u64,
}

impl Plan {
    /// The expected bytes of the codewords, if the symbols are independent. The tests hold the search to it.
    pub fn estimated_len(&self) -> usize {
        usize::try_from(self.estimated_len).unwrap_or(usize::MAX)
    }

    pub(crate) fn for_bytes(counts: &[u64; 256]) -> Option<Self> {
        Self::new(counts, &BYTE_ROW_LENS, CACHED_WIDTH_FOR_BYTES)
    }

    pub(crate) fn for_bits(counts: &[u64; 2]) -> Option<Self> {
        Self::new(counts, &[BIT_ROW_LEN], CACHED_WIDTH_FOR_BITS)
    }

    fn new(counts: &[u64], row_lens: &[usize], cached_width: u32) -> Option<Self> {
        let mut model = Model::new(counts)?;
        let len = counts.iter().fold(0u64, |sum, &count| sum.saturating_add(count));
        let entropy = entropy_len(&model, counts);
        let least_cost = *model.costs.iter().min()?;
        let max_len = row_lens
            .iter()
            .find(|&&row_len| row_len as u64 * u64::from(least_cost) >= LONG_WORD_COST)
            .map_or(u16::MAX, |&row_len| row_len as u16);
        let dropped_bits = (least_cost.ilog2() + 1).saturating_sub(STORED_COST_BITS);
        for cost in &mut model.costs {
            *cost = (*cost + (1 << dropped_bits >> 1)) >> dropped_bits;
        }

        let score = |len, width| score(len, width, cached_width);
        let mut growth = Growth::new(&model, max_len);
        let mut best: Option<(u64, Self)> = None;
        for width in 1..=max_block_width(len).min(MAX_FITTED_WIDTH) {
            let best_score = best.as_ref().map_or(u64::MAX, |(score, _)| *score);
            // One more bit is not expected to save more than half of what is left to save.
            let hoped_len =
                best.as_ref().map_or(0, |(_, plan)| plan.estimated_len.midpoint(entropy));
            if score(hoped_len, width) >= best_score {
                break;
            }
            let Some((shape, word_len)) = growth.grow(width, Halting::Spare) else { continue };
            let words = (u128::from(len) << MASS_BITS) / u128::from(word_len);
            // A tail takes two codewords for about half a word.
            let tails = u128::from(len.div_ceil(SEGMENT as u64)) * 3 / 2;
            let bytes = ((words + tails) * u128::from(width)).div_ceil(8);
            let estimated_len = u64::try_from(bytes).unwrap_or(u64::MAX);
            let own_score = score(estimated_len, width);
            if own_score < best_score {
                best = Some((own_score, Self { shape, estimated_len }));
            }
        }
        best.map(|(_, plan)| plan)
    }
}

/// The bytes that no width can beat.
fn entropy_len(model: &Model, counts: &[u64]) -> u64 {
    let cost_of = |(&symbol, &cost): (&u8, &u32)| {
        u128::from(counts[usize::from(symbol)]) * u128::from(cost - 1)
    };
    (model.symbols.iter().zip(&model.costs).map(cost_of).sum::<u128>() >> (COST_BITS + 3)) as u64
}

/// A size in bytes, plus the time that `width` takes, priced in bytes: a quarter for each word to
/// set up, and half a percent for each doubling of tables that miss the cache.
fn score(len: u64, width: u32, cached_width: u32) -> u64 {
    let misses = len / 200 * u64::from(width.saturating_sub(cached_width));
    len.saturating_add(misses + (1 << width) / 4)
}
