//! Finding and counting the ones, zeros or edges of `Msb0` bytes.

use super::indices::{bit_indices, bit_positions};
use super::prefetch::Upcoming;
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

/// Counts the set bits of `bytes`, and their runs. A run starts at a set bit after a clear one.
pub fn count_bits(bytes: &[u8]) -> BitCounts {
    let (whole, rest) = bytes.as_chunks::<64>();
    let mut last = [0; 64];
    last[..rest.len()].copy_from_slice(rest);
    crate::dispatch!(simd => {
        let (mut ones, mut runs) = (u64x8::splat(simd, 0), u64x8::splat(simd, 0));
        let mut carry = u64x8::splat(simd, 0);
        for index in 0..bytes.len().div_ceil(64) {
            let words = big_endian_words(simd, whole.get(index).unwrap_or(&last));
            let earlier = words >> 1 | carry.slide::<7>(words) << 63;
            carry = words;
            ones += words.count_ones();
            runs += (words & !earlier).count_ones();
        }
        BitCounts { ones: ones.reduce_sum(), runs: runs.reduce_sum() }
    })
}

#[inline(always)]
fn big_endian_words<S: Simd>(simd: S, bytes: &[u8; 64]) -> u64x8<S> {
    let words: u64x8<S> = u8x64::load_array_ref(simd, bytes).bitcast();
    if cfg!(target_endian = "big") { words } else { words.swap_bytes() }
}

/// Replaces `positions` with those of the marks among the first `len` bits, where `len` is at most
/// 2³¹ and ends in the last byte. `before` is the bit before the first, which decides its edge.
pub fn find_marks(bytes: &[u8], len: usize, mark: Mark, before: bool, positions: &mut Vec<u32>) {
    assert!(len.div_ceil(8) == bytes.len());
    scan(bytes, mark, before, u64::BITS as usize, positions);
    while positions.pop_if(|position| *position as usize >= len).is_some() {}
}

/// The positions of the set bits of up to 2²⁸ `bytes`, if they lie so far apart that listing them
/// is about as fast as [`count_bits`]. It gives up as soon as they turn out dense, or in runs.
pub fn scattered_ones(bytes: &[u8]) -> Option<Vec<u32>> {
    /// Independent bits come to this at a density of 1 in 40.
    const MOST_PER_MARKED_WORD: usize = 2;
    let mut positions = Vec::new();
    scan(bytes, Mark::Ones, false, MOST_PER_MARKED_WORD, &mut positions).then_some(positions)
}

/// The words under one mask, and in one piece, whose words a byte can number.
const GROUP_WORDS: usize = 64;
const PIECE_WORDS: usize = 256;

/// Lists the marks, unless the words that have any hold more than `most_per_word` on average.
///
/// A piece at a time, vectors find the words that hold a mark, those words are set aside, and their
/// marks are listed. No step has a branch that waits to see whether a word is empty.
fn scan(bytes: &[u8], mark: Mark, before: bool, most_per_word: usize, out: &mut Vec<u32>) -> bool {
    /// A few marks say nothing about the average.
    const GRACE: usize = 64;
    assert!(bytes.len() <= 1 << 28);
    let mut marked = MarkedWords { mark, before, numbers: [0; _], words: [0; _] };
    let (mut found, mut allowed) = (0, GRACE);
    let is_whole = crate::dispatch!(simd => {
        for (number, piece) in bytes.chunks(PIECE_WORDS * 8).enumerate() {
            let kept = marked.set_aside(simd, piece);
            allowed += most_per_word * kept;
            let (first_word, is_sparse) = ((number * PIECE_WORDS) as u32, kept <= PIECE_WORDS / 2);
            let next_piece = Upcoming(bytes.get((number + 1) * PIECE_WORDS * 8..).unwrap_or_default());
            if is_sparse {
                (0..PIECE_WORDS / 8).for_each(|line| next_piece.prefetch(simd, line));
            } else {
                marked.words[..kept].iter_mut().for_each(|word| *word = word.reverse_bits());
            }
            for (&word, &within) in marked.words[..kept].iter().zip(&marked.numbers) {
                if found > allowed {
                    return false;
                }
                if out.len() < found + 64 {
                    make_room(out);
                }
                let room = out[found..].first_chunk_mut().expect("room was made for every mark");
                let base = 64 * (first_word + u32::from(within));
                found += if is_sparse {
                    list_few(simd, word, base, room)
                } else {
                    bit_positions(simd, word, base, room)
                };
            }
        }
        true
    });
    out.truncate(found);
    is_whole
}

#[cold]
fn make_room(positions: &mut Vec<u32>) {
    positions.resize(positions.len() + (positions.len() / 2).clamp(64, 2048), 0);
}

/// As [`bit_positions`], from the top bit down, for a word that seldom has more than two set.
#[inline(always)]
fn list_few<S: Simd>(simd: S, word: u64, base: u32, out: &mut [u32; 64]) -> usize {
    let count = word.count_ones() as usize;
    if count > 2 {
        return bit_positions(simd, word.reverse_bits(), base, out);
    }
    out[0] = base + word.leading_zeros();
    out[1] = (base + 63).wrapping_sub(word.trailing_zeros());
    count
}

/// The words of a piece that hold a mark.
struct MarkedWords {
    mark: Mark,
    /// The bit before the piece.
    before: bool,
    numbers: [u8; PIECE_WORDS + 8],
    /// Their marks as set bits, the first on top.
    words: [u64; PIECE_WORDS],
}

impl MarkedWords {
    /// Takes the next piece, and returns how many of its words hold a mark.
    #[inline(always)]
    fn set_aside<S: Simd>(&mut self, simd: S, piece: &[u8]) -> usize {
        let (padded, len) = (&mut None, piece.len());
        let unmarked = if self.mark == Mark::Zeros { u64::MAX } else { 0 };
        let piece: &[u8; PIECE_WORDS * 8] = piece.try_into().unwrap_or_else(|_| {
            let padded = padded.insert([unmarked as u8; _]);
            padded[..len].copy_from_slice(piece);
            &*padded
        });
        let (mut carry, mut kept) = (u64x8::splat(simd, self.before.into()), 0);
        let groups = piece.as_chunks::<64>().0.as_chunks::<{ GROUP_WORDS / 8 }>().0;
        for (number, group) in groups.iter().enumerate().take(len.div_ceil(GROUP_WORDS * 8)) {
            let mut empty = 0;
            if self.mark == Mark::Edges {
                for (index, bytes) in group.iter().enumerate() {
                    let words = big_endian_words(simd, bytes);
                    let without_edges = u64x8::splat(simd, 0) - (carry.slide::<7>(words) & 1);
                    empty |= words.simd_eq(without_edges).to_bitmask() << (8 * index);
                    carry = words;
                }
            } else {
                for (index, bytes) in group.iter().enumerate() {
                    let words: u64x8<S> = u8x64::load_array_ref(simd, bytes).bitcast();
                    empty |= words.simd_eq(unmarked).to_bitmask() << (8 * index);
                }
            }
            let room = self.numbers[kept..].first_chunk_mut().expect("a group has room");
            kept += bit_indices(simd, !empty, (number * GROUP_WORDS) as u8, room);
        }

        let word = |number: u8| u64::from_be_bytes(piece.as_chunks().0[usize::from(number)]);
        let slots = self.words[..kept].iter_mut().zip(&self.numbers);
        if self.mark == Mark::Edges {
            for (slot, &number) in slots {
                let before = number.checked_sub(1).map_or(self.before.into(), word);
                *slot = word(number) ^ (word(number) >> 1 | before << 63);
            }
        } else {
            slots.for_each(|(slot, &number)| *slot = word(number) ^ unmarked);
        }
        self.before = word(u8::MAX) & 1 == 1;
        kept
    }
}
