//! Setting bits in `Msb0` bytes.

use core::ops::Range;

/// Sets the bit at each of `positions`.
#[inline(always)]
pub fn set_bits(bytes: &mut [u8], positions: impl Iterator<Item = usize>) {
    for position in positions {
        bytes[position / 8] |= 0x80 >> (position % 8);
    }
}

/// Sets every bit in `range`.
#[inline(always)]
pub fn fill_ones(bytes: &mut [u8], range: Range<usize>) {
    if range.is_empty() {
        return;
    }
    let (first, last) = (range.start / 8, (range.end - 1) / 8);
    // A short run is one word, whichever bytes it touches.
    if range.len() <= 56
        && let Some(word) = bytes[first..].first_chunk_mut()
    {
        let run = !(u64::MAX >> range.len()) >> (range.start % 8);
        *word = (u64::from_be_bytes(*word) | run).to_be_bytes();
        return;
    }
    let (head, tail) = (0xff >> (range.start % 8), 0xff << (7 - (range.end - 1) % 8));
    if first == last {
        bytes[first] |= head & tail;
    } else {
        bytes[first] |= head;
        bytes[first + 1..last].fill(0xff);
        bytes[last] |= tail;
    }
}
