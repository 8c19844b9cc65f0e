//! From bytes to pieces: runs that are cut at a greatest length.

use super::lanes::{FEW_LANES, has_few_lanes};
use super::{BATCH, LANES, compress, lane_numbers, load, run_ends};
use core::hint::select_unpredictable;
use lowent_kernels::Token;
use lowent_kernels::fearless_simd::u8x64;

/// The first pieces of some bytes. The getters give 64 lanes, those past `count` holding anything.
pub(crate) struct Pieces {
    values: [u8; BATCH + 2 * LANES],
    /// Where each piece starts, and then where the last ends, modulo 256.
    bounds: [u8; BATCH + 2 * LANES],
    /// How many pieces there are: fewer than `BATCH + LANES`.
    pub(crate) count: usize,
}

impl Pieces {
    /// Fewer bytes than this are not worth a batch. As many hold at least one piece.
    pub(crate) const MIN_INPUT: usize = 4 * LANES;

    pub(crate) fn new() -> Self {
        Self { values: [0; _], bounds: [0; _], count: 0 }
    }

    /// Takes a batch of pieces from the start of `input`, and returns how many bytes they cover.
    /// A run longer than `limit`, from 64 to 128, gives pieces of that length and a remainder.
    ///
    /// For 64 bytes at a time, a mask marks those that end a run. The limit is no less than a block,
    /// so it can add only one more end, in the piece that was open when the block began. The bytes
    /// under the mask are the pieces' values, and their places are the bounds.
    #[inline(always)]
    pub(crate) fn cut<S: Token>(&mut self, simd: S, input: &[u8], limit: u32) -> usize {
        // `open` counts the bytes before `at` whose piece has not ended.
        let (mut count, mut at, mut open) = (0, 0, 0);
        for block in input.array_windows::<{ LANES + 1 }>().step_by(LANES) {
            if count >= BATCH {
                break;
            }
            let of_runs = run_ends(simd, block);
            // The open piece is cut where it reaches the limit, unless its run ends sooner.
            let last = limit - 1 - open;
            let at_limit = select_unpredictable(last < u64::BITS, 1u64.wrapping_shl(last), 0);
            let ends = of_runs | at_limit & of_runs.wrapping_sub(1);
            open = ends.leading_zeros() + select_unpredictable(ends == 0, open, 0);
            if has_few_lanes::<S>(ends) {
                let mut left = ends;
                for index in count..count + FEW_LANES {
                    let lane = left.trailing_zeros() as usize;
                    (self.values[index], self.bounds[index + 1]) =
                        (block[lane], (at + lane + 1) as u8);
                    left &= left.wrapping_sub(1);
                }
            } else {
                compress(simd, load(simd, block, 0), ends, &mut self.values[count..]);
                compress(
                    simd,
                    lane_numbers(simd) + (at + 1) as u8,
                    ends,
                    &mut self.bounds[count + 1..],
                );
            }
            count += ends.count_ones() as usize;
            at += LANES;
        }
        self.count = count;
        at - open as usize
    }

    /// The byte of every piece.
    pub(crate) fn all_values(&self) -> &[u8] {
        &self.values[..self.count]
    }

    /// The length of one piece.
    pub(crate) fn length(&self, index: usize) -> usize {
        self.bounds[index + 1].wrapping_sub(self.bounds[index]).into()
    }

    #[inline(always)]
    pub(crate) fn values<S: Token>(&self, simd: S, first: usize) -> u8x64<S> {
        load(simd, &self.values, first)
    }

    /// Modulo 256.
    #[inline(always)]
    pub(crate) fn starts<S: Token>(&self, simd: S, first: usize) -> u8x64<S> {
        load(simd, &self.bounds, first)
    }

    #[inline(always)]
    pub(crate) fn lengths<S: Token>(&self, simd: S, first: usize) -> u8x64<S> {
        self.starts(simd, first + 1) - self.starts(simd, first)
    }
}
