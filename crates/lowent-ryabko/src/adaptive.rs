//! Unknown statistics: the code is fitted again whenever the bits or the ones have grown by an eighth.

use crate::probabilities::{CACHE_LEN, Probabilities};
use crate::stage_two::{BlockEncoder, decode_blocks, for_each_run};
use crate::{Msb0, Parameters, Result, zero_bits};
use alloc::vec::Vec;
use core::mem::take;
use lowent_arith::Decoder;
use lowent_bits::bitvec::order::BitOrder;
use lowent_bits::bitvec::slice::BitSlice;
use lowent_bits::bitvec::store::BitStore;
use lowent_bits::bitvec::vec::BitVec;
use lowent_bits::internal::PackedBits;
use lowent_kernels::Mark;

/// Part of the format: a segment ends when a count has grown by more than one part in so many.
const GROWTH_DIVISOR: u64 = 8;

/// A stretch of whole blocks that share one estimate of p.
#[derive(Clone, Debug)]
struct Segment {
    model: Probabilities,
    /// How many more bits it takes at most.
    bits_left: u64,
    /// It ends sooner with the block that brings this many more ones.
    ones_left: u64,
}

impl Segment {
    /// The segment that follows `bits` bits with `ones` ones among them.
    fn after(bits: u64, ones: u64) -> Self {
        let parameters = Parameters::from_ratio(2 * ones + 1, 2 * bits + 2);
        let ones_left = ones / GROWTH_DIVISOR + 1;
        // A table pays only if it is used more than once.
        let model = Probabilities::new(parameters, if ones_left > 1 { CACHE_LEN } else { 0 });
        let bits_left = (bits / GROWTH_DIVISOR + 1).next_multiple_of(parameters.block_len().into());
        Self { model, bits_left, ones_left }
    }
}

/// Codes a message of unknown p in one pass, in pieces. The stream does not depend on where they
/// are cut, and [`decode_adaptive`] reads it.
///
/// ```
/// use lowent_ryabko::{AdaptiveEncoder, bitvec::prelude::*, decode_adaptive};
///
/// let mut encoder = AdaptiveEncoder::new();
/// encoder.push(bits![0; 1000]);
/// encoder.push(bits![1, 0, 1]);
/// let (bits, _) = decode_adaptive(&encoder.finish(), 1003)?;
/// assert!(bits.iter_ones().eq([1000, 1002]));
/// # Ok::<(), lowent_ryabko::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "the bits are lost unless `finish` is called"]
pub struct AdaptiveEncoder {
    blocks: BlockEncoder,
    segment: Segment,
    bits: u64,
    ones: u64,
}

impl AdaptiveEncoder {
    /// An encoder that has seen nothing.
    pub fn new() -> Self {
        Self { blocks: BlockEncoder::default(), segment: Segment::after(0, 0), bits: 0, ones: 0 }
    }

    /// Codes the next piece.
    pub fn push<T: BitStore, O: BitOrder>(&mut self, bits: &BitSlice<T, O>) {
        PackedBits::pieces(bits).for_each(|piece| self.push_packed(&piece));
    }

    /// The stream.
    #[must_use]
    pub fn finish(self) -> Vec<u8> {
        self.blocks.close(&self.segment.model).finish()
    }

    fn push_packed(&mut self, bits: &PackedBits) {
        for_each_run(&bits.bytes, bits.len, Mark::Ones, |zeros, then_one| {
            self.zeros(zeros as u64);
            if then_one {
                self.one();
            }
        });
    }

    fn zeros(&mut self, mut count: u64) {
        loop {
            let here = count.min(self.segment.bits_left);
            self.blocks.zeros(&self.segment.model, here as usize);
            self.bits += here;
            self.segment.bits_left -= here;
            count -= here;
            if self.segment.bits_left > 0 {
                return;
            }
            self.segment = Segment::after(self.bits, self.ones);
        }
    }

    fn one(&mut self) {
        let segment = &mut self.segment;
        self.blocks.one(&segment.model);
        self.bits += 1;
        self.ones += 1;
        segment.bits_left -= 1;
        segment.ones_left = segment.ones_left.saturating_sub(1);
        if segment.ones_left == 0 {
            segment.bits_left %= segment.model.block_len() as u64;
        }
    }
}

impl Default for AdaptiveEncoder {
    fn default() -> Self {
        Self::new()
    }
}

/// Appends the stream for `bits`, learning p on the way. It does not hold their number.
///
/// On n bits of a fixed source it spends about ½ log₂ n bits more than a code that knows p.
///
/// ```
/// use lowent_ryabko::{bitvec::prelude::*, encode_adaptive};
///
/// let bits: BitVec = (0..100_000).map(|at| at % 1000 == 999).collect();
/// let mut bytes = Vec::new();
/// encode_adaptive(&bits, &mut bytes);
/// assert!(bytes.len() <= 146); // The entropy is 142.6 bytes.
/// ```
pub fn encode_adaptive<T: BitStore, O: BitOrder>(bits: &BitSlice<T, O>, out: &mut Vec<u8>) {
    let blocks = BlockEncoder::new(take(out), ());
    let mut encoder = AdaptiveEncoder { blocks, ..AdaptiveEncoder::new() };
    encoder.push(bits);
    *out = encoder.finish();
}

/// Decodes `len` bits from the adaptive stream at the start of `bytes`, and returns the bytes read
/// too.
///
/// ```
/// use lowent_ryabko::{bitvec::prelude::*, decode_adaptive, encode_adaptive};
///
/// let mut bytes = Vec::new();
/// encode_adaptive(bits![0, 0, 1, 0], &mut bytes);
/// bytes.extend(b"more");
/// let (bits, used) = decode_adaptive(&bytes, 4)?;
/// assert_eq!(bits, bits![0, 0, 1, 0]);
/// assert_eq!(&bytes[used..], b"more");
/// # Ok::<(), lowent_ryabko::Error>(())
/// ```
///
/// # Errors
/// If the stream is cut short or is not the code of any `len` bits, or they cannot be allocated.
pub fn decode_adaptive(bytes: &[u8], len: usize) -> Result<(BitVec<u8, Msb0>, usize)> {
    let mut bits = zero_bits(len)?;
    let mut decoder = Decoder::new(bytes);
    let (mut at, mut ones) = (0, 0);
    while at < len {
        let Segment { model, bits_left, ones_left } = Segment::after(at as u64, ones);
        let range = at..at + bits_left.min((len - at) as u64) as usize;
        let (end, found) =
            decode_blocks(&mut decoder, &model, range, ones_left, bits.as_raw_mut_slice())?;
        (at, ones) = (end, ones + found);
    }
    Ok((bits, decoder.finish()?))
}
