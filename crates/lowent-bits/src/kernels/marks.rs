//! Finding and counting the ones, zeros or edges of `Msb0` bytes.

use super::bit_positions;
use crate::isa::is_scalar;
use alloc::vec::Vec;
use fearless_simd::{prelude::*, u8x64, u64x8};

/// Which bits to find.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// The set bits.
    Ones,
    /// The clear bits.
    Zeros,
    /// The bits that differ from the bit before.
    Edges,
}

impl Mark {
    /// The bits that equal `value`.
    pub const fn bit(value: bool) -> Self {
        if value { Self::Ones } else { Self::Zeros }
    }
}

/// What a first look at a bit sequence tells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BitCounts {
    /// Set bits.
    pub ones: u64,
    /// Runs of set bits.
    pub runs: u64,
}

/// Counts the set bits of `bytes`, and their runs.
pub fn count_bits(bytes: &[u8]) -> BitCounts {
    crate::dispatch!(simd => {
        let (mut ones, mut runs) = (u64x8::splat(simd, 0), u64x8::splat(simd, 0));
        let mut carry = u64x8::splat(simd, 0);
        for_each_vector(simd, bytes, #[inline(always)] |_, words| {
            let words = words.swap_bytes();
            let earlier = words >> 1 | carry.slide::<7>(words) << 63;
            carry = words;
            ones += words.count_ones();
            runs += (words & !earlier).count_ones();
        });
        BitCounts { ones: ones.reduce_sum(), runs: runs.reduce_sum() }
    })
}

/// Calls `each` with every 64 bytes as little-endian words, the last filled with zeros.
#[inline(always)]
fn for_each_vector<S: Simd>(simd: S, bytes: &[u8], mut each: impl FnMut(usize, u64x8<S>)) {
    let (whole, rest) = bytes.as_chunks::<64>();
    let mut last = [0; 64];
    last[..rest.len()].copy_from_slice(rest);
    for index in 0..bytes.len().div_ceil(64) {
        let words: u64x8<S> =
            u8x64::load_array_ref(simd, whole.get(index).unwrap_or(&last)).bitcast();
        each(index, if cfg!(target_endian = "big") { words.swap_bytes() } else { words });
    }
}

/// Replaces `positions` with those of the marks among the first `len` bits, where `len` is at most
/// 2³¹ and ends in the last byte. `before` is the bit before the first, which decides its edge.
pub fn find_marks(bytes: &[u8], len: usize, mark: Mark, before: bool, positions: &mut Vec<u32>) {
    assert!(len as u64 <= 1 << 31 && len.div_ceil(8) == bytes.len());
    let found = crate::dispatch!(simd => scan(simd, bytes, mark, before, positions));
    positions.truncate(found);
    while positions.pop_if(|position| *position as usize >= len).is_some() {}
}

/// First sets aside the words that hold a mark, then lists the marks of those: neither step has a
/// branch that depends on the data.
#[inline(always)]
fn scan<S: Simd>(simd: S, bytes: &[u8], mark: Mark, before: bool, out: &mut Vec<u32>) -> usize {
    const WORDS: usize = 256;
    let (mut marked, mut bases) = ([0u64; WORDS + 8], [0u64; WORDS + 8]);
    let invert = if mark == Mark::Zeros { u64::MAX } else { 0 };
    let lane_bases = u64x8::from_fn(simd, |lane| lane as u64 * 64);
    let mut carry = u64x8::splat(simd, u64::from(before));
    let mut found = 0;
    for (piece_index, piece) in bytes.chunks(WORDS * 8).enumerate() {
        let mut kept = 0;
        for_each_vector(
            simd,
            piece,
            #[inline(always)]
            |index, words| {
                let mut marks = words.swap_bytes();
                if mark == Mark::Edges {
                    let earlier = marks >> 1 | carry.slide::<7>(marks) << 63;
                    carry = marks;
                    marks ^= earlier;
                }
                marks ^= invert;
                let base = lane_bases + (piece_index * WORDS + index * 8) as u64 * 64;
                if is_scalar(simd) {
                    for lane in 0..8 {
                        (marked[kept], bases[kept]) = (marks[lane], base[lane]);
                        kept += usize::from(marks[lane] != 0);
                    }
                    return;
                }
                for lane in (0..8).step_by(S::u64s::LEN) {
                    let lanes = lane..lane + S::u64s::LEN;
                    let marks = S::u64s::from_slice(simd, &marks.as_slice()[lanes.clone()]);
                    let base = S::u64s::from_slice(simd, &base.as_slice()[lanes]);
                    let any = marks.simd_ne(0);
                    marks.compress(any).store_slice(&mut marked[kept..][..S::u64s::LEN]);
                    base.compress(any).store_slice(&mut bases[kept..][..S::u64s::LEN]);
                    kept += any.to_bitmask().count_ones() as usize;
                }
            },
        );
        let mut total = 0;
        for word in &mut marked[..kept] {
            *word = word.reverse_bits();
            total += word.count_ones() as usize;
        }
        if out.len() < found + total + 64 {
            out.resize(found + total + 64, 0);
        }
        let out = out.as_mut_slice();
        for (&word, &base) in marked[..kept].iter().zip(&bases) {
            let room = out[found..].first_chunk_mut().expect("room was made for every mark");
            found += bit_positions(simd, word, base as u32, room);
        }
    }
    found
}
