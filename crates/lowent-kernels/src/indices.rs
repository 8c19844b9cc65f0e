//! Where the set bits of a word are, lowest first.

use crate::isa::Token;
use crate::packing::widen_bytes;
use fearless_simd::{mask8x64, prelude::*, u8x64};

/// For each byte at each place of a word, the indices of its set bits, one a byte.
type Indices = [[u64; 256]; 8];

static LOWEST_FIRST: Indices = indices(false);
static HIGHEST_FIRST: Indices = indices(true);

const fn indices(highest_first: bool) -> Indices {
    let mut table = [[0; 256]; 8];
    let mut cell = 0usize;
    while cell < 8 * 256 {
        let (place, byte) = (cell / 256, (cell % 256) as u8);
        if byte > 0 {
            let (index, bit) = match highest_first {
                true => (byte.leading_zeros(), 0x80 >> byte.leading_zeros()),
                false => (byte.trailing_zeros(), 1 << byte.trailing_zeros()),
            };
            let later = table[place][(byte ^ bit) as usize];
            table[place][byte as usize] = later << 8 | (8 * place as u64 + index as u64);
        }
        cell += 1;
    }
    table
}

#[inline(always)]
fn compressed_indices<S: Token>(simd: S, word: u64, base: u8) -> u8x64<S> {
    (u8x64::from_fn(simd, |i| i as u8) + base).compress(mask8x64::from_bitmask(simd, word))
}

/// Writes `base` plus the index of each set bit, and returns how many. `base` is a multiple of 64.
/// The rest of `out` is overwritten with anything.
///
/// AVX-512 keeps those of the numbers 0 to 63 that the word marks. Elsewhere each byte looks its
/// eight indices up, and stores them all, just after those of the bytes before.
#[inline(always)]
pub fn bit_indices<S: Token>(simd: S, word: u64, base: u8, out: &mut [u8; 72]) -> usize {
    if S::HAS_BYTE_PERMUTES {
        compressed_indices(simd, word, base).store_slice(&mut out[..64]);
        return word.count_ones() as usize;
    }
    look_indices_up(&LOWEST_FIRST, word, base, out)
}

/// The same for eight bytes of an `Msb0` stream.
#[inline(always)]
pub fn msb0_bit_indices<S: Token>(simd: S, bytes: [u8; 8], base: u8, out: &mut [u8; 72]) -> usize {
    if S::HAS_BYTE_PERMUTES {
        return bit_indices(simd, u64::from_be_bytes(bytes).reverse_bits(), base, out);
    }
    look_indices_up(&HIGHEST_FIRST, u64::from_le_bytes(bytes), base, out)
}

#[inline(always)]
fn look_indices_up(table: &Indices, word: u64, base: u8, out: &mut [u8; 72]) -> usize {
    const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
    let base = u64::from(base) * EACH_BYTE;
    for (place, byte) in word.to_le_bytes().into_iter().enumerate() {
        let before = word.unbounded_shl(64 - 8 * place as u32).count_ones() as usize;
        out[before..][..8].copy_from_slice(&(table[place][usize::from(byte)] | base).to_le_bytes());
    }
    word.count_ones() as usize
}

/// Writes `base` plus the index of each set bit, and returns how many. Fastest for few bits.
/// The rest of `out` is overwritten with anything.
#[inline(always)]
pub fn bit_positions<S: Token>(simd: S, mut word: u64, base: u32, out: &mut [u32; 64]) -> usize {
    let count = word.count_ones() as usize;
    if S::HAS_BYTE_PERMUTES {
        let indices = compressed_indices(simd, word, 0).to_array();
        for (group, (indices, out)) in
            indices.as_chunks().0.iter().zip(out.as_chunks_mut().0).enumerate()
        {
            (widen_bytes(simd, indices) + base).store_array(out);
            if count <= 16 * (group + 1) {
                break;
            }
        }
        return count;
    }
    // Four at a time whether or not there are four: a branch a bit would be mispredicted.
    for group in out.as_chunks_mut::<4>().0 {
        for slot in group {
            *slot = base.wrapping_add(word.trailing_zeros());
            word &= word.wrapping_sub(1);
        }
        if word == 0 {
            break;
        }
    }
    count
}
