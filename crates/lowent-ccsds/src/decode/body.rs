//! The body of a block under each option.
//!
//! A block's fundamental sequence codewords come together, so their values are the gaps between the
//! set bits of a few words. What does not fit that route, a very long codeword or a very wide
//! field, is read a value at a time. Each call returns the position after the body, which the
//! caller checks against the end of the stream.

use super::source::{Source, Window};
use crate::params::MAX_BLOCK;
use lowent_bits::{Error, Result};
use lowent_kernels::fearless_simd::{prelude::*, u8x16};
use lowent_kernels::{MAX_LANE_WIDTH, Token, Unpacker, msb0_bit_indices, widen_bytes};

pub(super) const TOO_WIDE: Error = Error::corrupt("a coded value is wider than a sample");

/// In place of a number of vectors, for blocks that are too large for them.
pub(super) const NO_VECTORS: usize = 0;

/// The pair (a, b) whose codeword is `gamma` = (a + b)(a + b + 1) / 2 + b, for `gamma` below 2³².
pub(super) const fn unpair(gamma: u64) -> [u32; 2] {
    let sum = ((8 * gamma + 1).isqrt() - 1) / 2;
    let b = gamma - sum * (sum + 1) / 2;
    [(sum - b) as u32, b as u32]
}

static PAIRS: [[u32; 2]; 256] = {
    let mut pairs = [[0; 2]; 256];
    let mut gamma = 0;
    while gamma < pairs.len() {
        pairs[gamma] = unpair(gamma as u64);
        gamma += 1;
    }
    pairs
};

/// Reads bodies of up to `N` vectors of values. What follows them in `out` is overwritten with anything.
pub(super) struct Bodies<'a, S: Token, const N: usize> {
    simd: S,
    source: &'a Source<'a>,
    /// The bit before the first codeword and then the last bit of each, as indices into a window.
    stops: [u8; 1 + 2 * MAX_BLOCK + 72],
}

impl<'a, S: Token, const N: usize> Bodies<'a, S, N> {
    #[inline(always)]
    pub(super) fn new(simd: S, source: &'a Source<'a>) -> Self {
        Self { simd, source, stops: [0; _] }
    }

    /// The body starts `skip` bits after `position`, at most 32.
    #[inline(always)]
    pub(super) fn split(
        &mut self,
        (position, skip): (u64, u32),
        k: u32,
        count: usize,
        out: &mut [u32],
    ) -> Result<u64> {
        let (window, offset) = (self.source.window(position), position as u32 % 8 + skip);
        let position = position + u64::from(skip);
        // No quotient is as large as `end`, so none loses a bit when it is shifted by k.
        let fits = |&end: &u32| k <= MAX_LANE_WIDTH && end - 1 <= u32::MAX >> k;
        let Some(end) = self.find_stops(window, offset, count).filter(fits) else {
            return split_one_by_one(self.source, position, k, &mut out[..count]);
        };
        let remainders = Unpacker::at_offset(self.simd, end % 8, k);
        for (vector, out) in out.as_chunks_mut().0[..N].iter_mut().enumerate() {
            let quotients = widen_bytes(self.simd, &self.codewords(vector));
            let packed = sixteen_fields(window, end as usize / 8, k, vector);
            (quotients << k | remainders.unpack(self.simd, packed)).store_array(out);
        }
        Ok(position + u64::from(end - offset + count as u32 * k))
    }

    #[inline(always)]
    pub(super) fn second_extension(
        &mut self,
        position: u64,
        pairs: usize,
        out: &mut [u32],
    ) -> Result<u64> {
        let (window, offset) = (self.source.window(position), position as u32 % 8);
        let Some(end) = self.find_stops(window, offset, pairs) else {
            return pairs_one_by_one(self.source, position, &mut out.as_chunks_mut().0[..pairs]);
        };
        for (index, out) in out.as_chunks_mut().0[..8 * N].iter_mut().enumerate() {
            let gamma = self.stops[index + 1].wrapping_sub(self.stops[index]).wrapping_sub(1);
            *out = PAIRS[usize::from(gamma)];
        }
        Ok(position + u64::from(end - offset))
    }

    #[inline(always)]
    pub(super) fn uncompressed(
        &self,
        position: u64,
        bits: u32,
        count: usize,
        out: &mut [u32],
    ) -> Result<u64> {
        if bits > MAX_LANE_WIDTH || N == NO_VECTORS {
            out[..count].fill(0);
            return append_fields(self.source, position, bits, &mut out[..count]);
        }
        let fields = Unpacker::at_offset(self.simd, position as u32 % 8, bits);
        for (vector, out) in out.as_chunks_mut().0[..N].iter_mut().enumerate() {
            let packed = sixteen_fields(self.source.window(position), 0, bits, vector);
            fields.unpack(self.simd, packed).store_array(out);
        }
        Ok(position + u64::from(count as u32 * bits))
    }

    /// Finds the stops of `count` codewords that start `offset` bits into `window`, and returns
    /// the index after the last, if that is in the first four words.
    #[inline(always)]
    fn find_stops(&mut self, window: &Window, offset: u32, count: usize) -> Option<u32> {
        if N == NO_VECTORS {
            return None;
        }
        self.stops[0] = (offset as u8).wrapping_sub(1);
        let mut found = 0;
        for (index, &bytes) in window.as_chunks().0[..4].iter().enumerate() {
            // The best k leaves at most 3 bits a value. The words that this calls for are scanned
            // without asking, which would be mispredicted.
            if index >= N.min(3) && found >= count {
                break;
            }
            let skipped = if index == 0 { offset } else { 0 };
            let bytes = (u64::from_be_bytes(bytes) & u64::MAX >> skipped).to_be_bytes();
            let room = self.stops[1 + found.min(2 * MAX_BLOCK)..].first_chunk_mut()?;
            found += msb0_bit_indices(self.simd, bytes, 64 * index as u8, room);
        }
        (found >= count).then(|| u32::from(self.stops[count.min(MAX_BLOCK)]) + 1)
    }

    /// The values of the sixteen codewords from number 16 × `vector` on.
    #[inline(always)]
    fn codewords(&self, vector: usize) -> [u8; 16] {
        let stops = &self.stops[16 * vector..];
        let before = u8x16::from_slice(self.simd, &stops[..16]);
        (u8x16::from_slice(self.simd, &stops[1..17]) - before - 1).to_array()
    }
}

/// The bytes of the fields from number 16 × `vector` on, of those that start in byte `start`.
#[inline(always)]
fn sixteen_fields(window: &Window, start: usize, width: u32, vector: usize) -> &[u8; 64] {
    window[start + 2 * width as usize * vector..].first_chunk().expect("the window is wide")
}

fn split_one_by_one(source: &Source, mut position: u64, k: u32, out: &mut [u32]) -> Result<u64> {
    for value in &mut *out {
        let quotient = source.fundamental_sequence(position)?;
        position += quotient + 1;
        *value = u32::try_from(quotient << k).map_err(|_| TOO_WIDE)?;
    }
    if k == 0 { Ok(position) } else { append_fields(source, position, k, out) }
}

/// Sets the low `width` bits of each value from a field.
fn append_fields(source: &Source, mut position: u64, width: u32, out: &mut [u32]) -> Result<u64> {
    for value in out {
        *value |= source.field(position, width)?;
        position += u64::from(width);
    }
    Ok(position)
}

#[cold]
fn pairs_one_by_one(source: &Source, mut position: u64, out: &mut [[u32; 2]]) -> Result<u64> {
    for pair in out {
        let gamma = source.fundamental_sequence(position)?;
        position += gamma + 1;
        *pair = unpair(gamma);
    }
    Ok(position)
}
