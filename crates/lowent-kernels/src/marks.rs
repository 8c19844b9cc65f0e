//! Finding and counting the ones, zeros or edges of `Msb0` bytes.

use crate::indices::{bit_indices, bit_positions};
use crate::isa::Token;
use crate::prefetch::Upcoming;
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
fn big_endian_words<S: Token>(simd: S, bytes: &[u8; 64]) -> u64x8<S> {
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

/// The words of a piece, which a byte can number.
const PIECE_WORDS: usize = 256;
const PIECE_BYTES: usize = 8 * PIECE_WORDS;

/// Lists the marks, unless the words that have any hold more than `most_per_word` on average.
///
/// A piece at a time, vectors find the words that hold a mark, and then the marks of those words are
/// listed. Neither step has a branch that waits to see whether a word is empty.
fn scan(bytes: &[u8], mark: Mark, before: bool, most_per_word: usize, out: &mut Vec<u32>) -> bool {
    assert!(bytes.len() <= 1 << 28);
    let found = crate::dispatch!(simd => match mark {
        Mark::Edges => scan_pieces(simd, bytes, Mark::Edges, before, most_per_word, out),
        _ => scan_pieces(simd, bytes, mark, false, most_per_word, out),
    });
    out.truncate(found.unwrap_or(0));
    found.is_some()
}

#[inline(always)]
fn scan_pieces<S: Token>(
    simd: S,
    bytes: &[u8],
    mark: Mark,
    mut before: bool,
    most_per_word: usize,
    out: &mut Vec<u32>,
) -> Option<usize> {
    /// A few marks say nothing about the average.
    const GRACE: usize = 64;
    let (mut found, mut allowed, mut numbers) = (0, GRACE, [0; PIECE_WORDS + 8]);
    let unmarked = if mark == Mark::Zeros { u8::MAX } else { 0 };
    let mut padded;
    for start in (0..bytes.len()).step_by(PIECE_BYTES) {
        let rest = &bytes[start..];
        let bytes = match rest.first_chunk() {
            Some(whole) => whole,
            None => {
                padded = [unmarked; PIECE_BYTES];
                padded[..rest.len()].copy_from_slice(rest);
                &padded
            }
        };
        let piece = Piece { bytes, mark, unmarked, before };
        let kept = piece.find_marked_words(simd, rest.len(), &mut numbers);
        let (numbers, base) =
            (&numbers[..kept], |number: u8| 8 * start as u32 + 64 * u32::from(number));
        allowed += most_per_word * kept;
        // While most words are empty, most others hold one or two marks, which need no vectors.
        if kept <= PIECE_WORDS / 2 {
            let mut later = Upcoming(rest.get(PIECE_BYTES..).unwrap_or_default());
            later.take(PIECE_BYTES / 64).prefetch_all(simd);
            for &number in numbers {
                found += list_few(simd, piece.marks(number), base(number), room_at(out, found));
            }
        } else {
            // Vectors turn the words round, all at once, so that their first marks are their lowest bits.
            let mut words = [0; PIECE_WORDS];
            for (word, &number) in words.iter_mut().zip(numbers) {
                *word = piece.marks(number);
            }
            let mut total = found;
            for word in &mut words[..kept] {
                *word = word.reverse_bits();
                total += word.count_ones() as usize;
            }
            if total > allowed {
                return None;
            }
            for (&word, &number) in words.iter().zip(numbers) {
                found += bit_positions(simd, word, base(number), room_at(out, found));
            }
        }
        if found > allowed {
            return None;
        }
        before = bytes[PIECE_BYTES - 1] & 1 == 1;
    }
    Some(found)
}

#[inline(always)]
fn room_at(positions: &mut Vec<u32>, at: usize) -> &mut [u32; 64] {
    if positions.len() < at + 64 {
        make_room(positions);
    }
    (&mut positions[at..at + 64]).try_into().expect("the range is 64 long")
}

#[cold]
fn make_room(positions: &mut Vec<u32>) {
    // It stays within the room that the caller made, if that will do. Outgrowing it would double it.
    let (len, spare) = (positions.len(), positions.capacity() - positions.len());
    let more = (len / 2).clamp(64, 2048);
    positions.resize(len + if spare >= 64 { more.min(spare) } else { more }, 0);
}

/// As [`bit_positions`], from the top bit down, for a word that seldom has more than two set.
#[inline(always)]
fn list_few<S: Token>(simd: S, word: u64, base: u32, out: &mut [u32; 64]) -> usize {
    let count = word.count_ones() as usize;
    if count > 2 {
        return bit_positions(simd, word.reverse_bits(), base, out);
    }
    out[0] = base + word.leading_zeros();
    out[1] = (base + 63).wrapping_sub(word.trailing_zeros());
    count
}

struct Piece<'a> {
    bytes: &'a [u8; PIECE_BYTES],
    mark: Mark,
    /// The byte that has none of the ones or zeros that are sought.
    unmarked: u8,
    /// The bit before the piece.
    before: bool,
}

impl Piece<'_> {
    /// Lists the words that hold a mark, among the first `len` bytes at least, and returns how many.
    ///
    /// A word has no mark if it equals `unmarked`, so one comparison gives a bit for each word.
    /// Sixty-four such bits are then turned into the numbers of their words at once.
    #[inline(always)]
    fn find_marked_words<S: Token>(
        &self,
        simd: S,
        len: usize,
        numbers: &mut [u8; PIECE_WORDS + 8],
    ) -> usize {
        let groups = self.bytes.as_chunks::<64>().0.as_chunks::<8>().0;
        let mut empty_words = [0u64; PIECE_WORDS / 64];
        let mut earlier = u8x64::splat(simd, self.before.into());
        for (group, empty) in groups.iter().zip(&mut empty_words).take(len.div_ceil(8 * 64)) {
            for (place, bytes) in group.iter().enumerate() {
                let bytes = u8x64::load_array_ref(simd, bytes);
                let unmarked = match self.mark {
                    // A byte has no edge if all its bits are like the last of the byte before.
                    Mark::Edges => u8x64::splat(simd, 0) - (earlier.slide::<63>(bytes) & 1),
                    _ => u8x64::splat(simd, self.unmarked),
                };
                let words: u64x8<S> = bytes.bitcast();
                *empty |= words.simd_eq(unmarked.bitcast::<u64x8<S>>()).to_bitmask() << (8 * place);
                earlier = bytes;
            }
        }
        let mut kept = 0;
        for (number, empty) in empty_words.into_iter().enumerate().take(len.div_ceil(8 * 64)) {
            let room = numbers[kept..].first_chunk_mut().expect("a group has room");
            kept += bit_indices(simd, !empty, 64 * number as u8, room);
        }
        kept
    }

    /// The marks of a word as set bits, the first on top.
    #[inline(always)]
    fn marks(&self, number: u8) -> u64 {
        let word = |number: u8| u64::from_be_bytes(self.bytes.as_chunks().0[usize::from(number)]);
        if self.mark != Mark::Edges {
            return word(number) ^ u64::from_ne_bytes([self.unmarked; 8]);
        }
        let before = number.checked_sub(1).map_or(self.before.into(), word);
        word(number) ^ (word(number) >> 1 | before << 63)
    }
}
