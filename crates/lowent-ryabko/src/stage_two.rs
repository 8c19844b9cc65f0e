//! The second stage: K₀, Kᵢ and K̂ on an arithmetic coder, driven by the positions of the ones.

use crate::probabilities::Probabilities;
use crate::{Coder, Error, Result, Step};
use alloc::vec::Vec;
use core::ops::Range;
use lowent_arith::{Decoder, Encoder, Probability};
use lowent_kernels::{Mark, find_marks};

/// Calls `each` with the zeros before every mark and `true`, and with any other zeros and `false`.
#[inline(always)]
pub(crate) fn for_each_run(
    bytes: &[u8],
    len: usize,
    mark: Mark,
    mut each: impl FnMut(usize, bool),
) {
    /// Bounds the list of positions, whatever the length.
    const PIECE_BITS: usize = 1 << 17;
    let mut positions = Vec::new();
    for (index, piece) in bytes.chunks(PIECE_BITS / 8).enumerate() {
        let piece_len = (len - index * PIECE_BITS).min(PIECE_BITS);
        find_marks(piece, piece_len, mark, false, &mut positions);
        let mut from = 0;
        for end in positions.iter().map(|&position| position as usize).chain([piece_len]) {
            each(end - from, end < piece_len);
            from = end + 1;
        }
    }
}

/// Sees every step of a [`BlockEncoder`]. `()` ignores them, at no cost.
pub(crate) trait Observer {
    fn see(&mut self, step: Step);
}

impl Observer for () {
    #[inline(always)]
    fn see(&mut self, _: Step) {}
}

impl Observer for &mut dyn FnMut(Step) {
    fn see(&mut self, step: Step) {
        self(step);
    }
}

/// Codes a source as it comes. Of the current block it keeps only a count of zeros.
#[derive(Clone, Debug, Default)]
pub(crate) struct BlockEncoder<W = ()> {
    arith: Encoder,
    /// How many symbols of the current block have come.
    filled: usize,
    /// Whether a one was among them. If not, nothing of the block has been coded yet.
    marked: bool,
    observer: W,
}

impl<W: Observer> BlockEncoder<W> {
    pub(crate) fn new(out: Vec<u8>, observer: W) -> Self {
        Self { arith: Encoder::appending(out), filled: 0, marked: false, observer }
    }

    /// Codes the first `len` bits of `bytes`, with `mark` for the ones.
    pub(crate) fn push(
        mut self,
        model: &Probabilities,
        bytes: &[u8],
        len: usize,
        mark: Mark,
    ) -> Self {
        for_each_run(
            bytes,
            len,
            mark,
            #[inline(always)]
            |zeros, then_one| {
                self.zeros(model, zeros);
                if then_one {
                    self.one(model);
                }
            },
        );
        self
    }

    #[inline(always)]
    pub(crate) fn zeros(&mut self, model: &Probabilities, count: usize) {
        let (block_len, flag, source) = (model.block_len(), model.flag, model.source);
        let mut filled = self.filled + count;
        if self.marked {
            for _ in self.filled..filled.min(block_len) {
                self.step(model, Coder::KHat, false, source);
            }
            if filled >= block_len {
                filled -= block_len;
                self.marked = false;
            }
        }
        while filled >= block_len {
            self.step(model, Coder::K0, false, flag);
            filled -= block_len;
        }
        self.filled = filled;
    }

    /// Must follow a call of [`zeros`](Self::zeros), even for none: that call ends a full block.
    #[inline(always)]
    pub(crate) fn one(&mut self, model: &Probabilities) {
        if self.marked {
            self.step(model, Coder::KHat, true, model.source);
        } else {
            self.step(model, Coder::K0, true, model.flag);
            self.first_one(model);
            self.marked = true;
        }
        self.filled += 1;
    }

    #[inline(always)]
    fn first_one(&mut self, model: &Probabilities) {
        let zeros = self.filled;
        let coder = |index: usize| Coder::Ki(index as u32 + 1);
        for (index, &pi) in model.cached.iter().take(zeros).enumerate() {
            self.step(model, coder(index), false, pi);
        }
        if let Some(&pi) = model.cached.get(zeros) {
            return self.step(model, coder(zeros), true, pi);
        }
        for (index, pi) in (model.cached.len()..zeros + 1).zip(model.uncached.clone()) {
            self.step(model, coder(index), index == zeros, pi);
        }
        if zeros + 1 == model.block_len() {
            let denominator = 1 << model.parameters.probability_bits();
            let coder = coder(zeros);
            self.observer.see(Step { symbol: true, coder, numerator: denominator, denominator });
        }
    }

    #[inline(always)]
    fn step(&mut self, model: &Probabilities, coder: Coder, symbol: bool, one: Probability) {
        self.arith.write_bit(symbol, one);
        let t = model.parameters.probability_bits();
        let fixed = if symbol { one.to_fixed() } else { one.to_fixed().wrapping_neg() };
        self.observer.see(Step {
            symbol,
            coder,
            numerator: fixed >> (64 - t),
            denominator: 1 << t,
        });
    }

    /// Codes a last block that is short and blank as a whole one.
    pub(crate) fn close(mut self, model: &Probabilities) -> Encoder {
        if !self.marked && self.filled > 0 {
            self.step(model, Coder::K0, false, model.flag);
        }
        self.arith
    }
}

/// Decodes the blocks of `range`, and flips the bit of `out` for each one. Stops early after the
/// block that brings `enough` ones. Returns where it stopped and how many ones it found.
pub(crate) fn decode_blocks(
    shared: &mut Decoder,
    model: &Probabilities,
    range: Range<usize>,
    enough: u64,
    out: &mut [u8],
) -> Result<(usize, u64)> {
    // A copy, so that the interval stays in registers.
    let mut decoder = shared.clone();
    let (block_len, flag, source) = (model.block_len(), model.flag, model.source);
    let (mut at, mut ones) = (range.start, 0);
    let mut blocks = range.len().div_ceil(block_len);
    while ones < enough {
        let blank = decoder.read_zeros(blocks, flag);
        if blank == blocks {
            at = range.end;
            break;
        }
        blocks -= blank + 1;
        at += blank * block_len;
        let block_end = range.end.min(at + block_len);
        at += zeros_before_first_one(&mut decoder, model);
        if at >= block_end {
            return Err(Error::corrupt("a one lies past the last bit"));
        }
        while at < block_end {
            out[at / 8] ^= 0x80 >> (at % 8);
            ones += 1;
            at += 1 + decoder.read_zeros(block_end - at - 1, source);
        }
    }
    *shared = decoder;
    Ok((at, ones))
}

#[inline(always)]
fn zeros_before_first_one(decoder: &mut Decoder, model: &Probabilities) -> usize {
    for (zeros, &pi) in model.cached.iter().enumerate() {
        if decoder.read_zeros(1, pi) == 0 {
            return zeros;
        }
    }
    for (zeros, pi) in (model.cached.len()..).zip(model.uncached.clone()) {
        if decoder.read_bit(pi) {
            return zeros;
        }
    }
    model.block_len() - 1
}
