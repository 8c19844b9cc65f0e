//! Finding and setting the ones of a string of bits, the lowest bit of each byte first.

use super::load::{STRIDE, Tail};
use crate::Member;
use core::hint::select_unpredictable;
use lowent_kernels::fearless_simd::{mask8x64, prelude::*, u8x64, u16x8};
use lowent_kernels::{Token, low_mask, word_at};

const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

/// For each byte at each place of a word, the indices of its ones.
pub(crate) static ONES: [[[u8; 8]; 256]; 8] = {
    let mut table = [[[0; 8]; 256]; 8];
    let mut cell = 0usize;
    while cell < 256 * 64 {
        let (byte, place, bit) = (cell / 64, cell / 8 % 8, cell % 8);
        if byte >> bit & 1 == 1 {
            table[place][byte][(byte & ((1 << bit) - 1)).count_ones() as usize] = (cell % 64) as u8;
        }
        cell += 1;
    }
    table
};

/// The index of the one that has `ones` ones below it.
///
/// A multiplication adds up the bytes' counts, one subtraction compares all the sums with `ones`, and
/// a table does the last byte. This is from Vigna's "Broadword Implementation of Rank/Select Queries".
#[inline(always)]
pub(crate) fn select_in_word(word: u64, ones: u32) -> u32 {
    let twos = word - (word >> 1 & (0x55 * EACH_BYTE));
    let fours = (twos & (0x33 * EACH_BYTE)) + (twos >> 2 & (0x33 * EACH_BYTE));
    let sums = ((fours + (fours >> 4)) & (0x0f * EACH_BYTE)).wrapping_mul(EACH_BYTE);
    let passed = ((u64::from(ones % 64 + 0x80) * EACH_BYTE) - sums) & (0x80 * EACH_BYTE);
    let shift = passed.count_ones() * 8 % 64;
    let in_byte = ones.wrapping_sub(u32::from((sums << 8 >> shift) as u8));
    shift + u32::from(ONES[0][usize::from((word >> shift) as u8)][in_byte as usize % 8])
}

/// The position of the bit that equals `BIT` and has `skip` such bits between `start` and it. The search
/// gives up after `reach` bits.
///
/// It is nearly always within three words, so those are counted without a branch.
#[inline(always)]
pub(crate) fn find<const BIT: bool>(bytes: Tail, start: u64, mut skip: u32, reach: u64) -> u64 {
    const STEP: u64 = STRIDE as u64;
    let mut position = start;
    loop {
        let (bytes, flip) = (bytes.skip((position / 8) as usize), if BIT { 0 } else { !0 });
        let word = |step: usize| {
            (bytes.word(step * STEP as usize / 8) >> (start % 8) ^ flip) & low_mask(STRIDE)
        };
        let words = [word(0), word(1), word(2)];
        let one = words[0].count_ones();
        let two = one + words[1].count_ones();
        let three = two + words[2].count_ones();
        if skip < three || position - start > reach {
            let found = select_unpredictable(skip < one, (words[0], 0), (words[1], one));
            let (word, before) = select_unpredictable(skip < two, found, (words[2], two));
            let passed = u64::from(skip >= one) + u64::from(skip >= two);
            return position + passed * STEP + u64::from(select_in_word(word, skip - before));
        }
        skip -= three;
        position += 3 * STEP;
    }
}

/// Writes `base` plus the index of each one of `word`, and anything in the rest of `out`.
///
/// AVX-512 keeps those of the numbers 0 to 63 that the word marks. Elsewhere each byte looks its
/// eight indices up, and stores them all, just after those of the bytes before.
#[inline(always)]
fn word_positions<S: Token>(simd: S, word: &[u8; 8], base: u16, out: &mut [u16; 72]) {
    if S::HAS_BYTE_PERMUTES {
        let marks = mask8x64::from_bitmask(simd, u64::from_le_bytes(*word));
        let (low, high) = u8x64::from_fn(simd, |i| i as u8).compress(marks).widen();
        (low + base).store_slice(&mut out[..32]);
        (high + base).store_slice(&mut out[32..64]);
        return;
    }
    let (bases, mut before) = (u16x8::splat(simd, base), 0);
    for (&byte, table) in word.iter().zip(&ONES) {
        let indices = &table[usize::from(byte)];
        (u16x8::from_fn(simd, |lane| indices[lane].into()) + bases)
            .store_slice(&mut out[before..][..8]);
        before += u64::from(byte).count_ones() as usize;
    }
}

/// Writes the positions of the first `count` ones from bit `start` on, to an `out` with slack.
/// Returns how many there were.
#[inline(always)]
pub(crate) fn positions<S: Token>(
    simd: S,
    bytes: &[u8],
    start: usize,
    count: usize,
    out: &mut [u16],
) -> usize {
    let (mut at, mut found) = (start / 8, 0);
    let mut first = (u64::from_le_bytes(word_at(bytes, at)) & !0 << (start % 8)).to_le_bytes();
    let (mut words, rest) = bytes.get(at + 8..).unwrap_or_default().as_chunks();
    let mut word = &first;
    while found < count && at < bytes.len() {
        let out = out[found..].first_chunk_mut().expect("the list has slack");
        word_positions(simd, word, (8 * at) as u16, out);
        found += u64::from_ne_bytes(*word).count_ones() as usize;
        at += 8;
        word = match words.split_off_first() {
            Some(next) => next,
            None => {
                first = word_at(rest, 0);
                &first
            }
        };
    }
    found.min(count)
}

/// Writes `base` plus the positions of the ones of the first `words`, for as long as `out` has room for
/// a word's and for what follows them. Returns how many words it took, and how many ones they had.
#[inline(always)]
pub(crate) fn wide_positions<S: Token, M: Member>(
    simd: S,
    words: &[[u8; 8]],
    base: M,
    out: &mut [M],
) -> (usize, usize) {
    let mut found = 0;
    for (index, word) in words.iter().enumerate() {
        let Some(out) = out[found..].first_chunk_mut::<72>() else { return (index, found) };
        let (base, ones) = (base.plus(64 * index as u32), u64::from_le_bytes(*word));
        if S::HAS_BYTE_PERMUTES {
            let indices = u8x64::from_fn(simd, |i| i as u8)
                .compress(mask8x64::from_bitmask(simd, ones))
                .to_array();
            let groups = indices.as_chunks::<16>().0.iter().zip(out.as_chunks_mut::<16>().0);
            for (indices, out) in groups.take(ones.count_ones().div_ceil(16) as usize) {
                *out = indices.map(|index| base.plus(index.into()));
            }
        } else {
            let mut before = 0;
            for (&byte, table) in word.iter().zip(&ONES) {
                M::store_sums(simd, base, &table[usize::from(byte)], &mut out[before..][..8]);
                before += u64::from(byte).count_ones() as usize;
            }
        }
        found += ones.count_ones() as usize;
    }
    (words.len(), found)
}

/// The same as [`positions`] for all the ones of `words`, where most words have at most two.
#[inline(always)]
pub(crate) fn few_positions(words: &[[u8; 8]], base: u16, out: &mut [u16]) {
    let mut found = 0;
    for (index, &word) in words.iter().enumerate() {
        let (mut word, base) = (u64::from_le_bytes(word), base.wrapping_add(64 * index as u16));
        let mut at = found;
        found += word.count_ones() as usize;
        // Two at a time whether or not there are two: a branch for each would be mispredicted.
        loop {
            for slot in &mut out[at..at + 2] {
                *slot = base.wrapping_add(word.trailing_zeros() as u16);
                word &= word.wrapping_sub(1);
            }
            at += 2;
            if word == 0 {
                break;
            }
        }
    }
}

/// Sets the bits at increasing `positions` in `words`, which are zeros. The word stays in a register,
/// since reading back what was just stored is slow.
#[inline(always)]
pub(crate) fn set_increasing(words: &mut [[u8; 8]], positions: impl Iterator<Item = u64>) {
    let (mut word, mut current) = (0, 0);
    for position in positions {
        let index = (position / 64) as usize;
        word = select_unpredictable(index == current, word, 0) | 1u64 << (position % 64);
        current = index;
        if let Some(slot) = words.get_mut(index) {
            *slot = word.to_le_bytes();
        }
    }
}

#[inline(always)]
pub(crate) fn count_ones(words: &[[u8; 8]]) -> usize {
    words.iter().map(|&word| u64::from_ne_bytes(word).count_ones() as usize).sum()
}

/// Whether the bits from `position` to the end of its byte are zero.
pub(crate) fn is_padding(bytes: Tail, position: u64) -> bool {
    bytes.bits(position) & low_mask((position.wrapping_neg() % 8) as u32) == 0
}
