//! The row being coded and the two above it.

use alloc::vec;
use alloc::vec::Vec;
use lowent_kernels::word_at;

/// Three rows as words, the leftmost pixel in the top bit, with a word of margin at each end.
///
/// The margins copy nearby pixels, so that a black area is as plain at the border as a white one.
pub(super) struct Window {
    pub(super) width: usize,
    pub(super) two_up: Vec<u64>,
    pub(super) one_up: Vec<u64>,
    pub(super) row: Vec<u64>,
}

/// A word of the colour of the lowest pixel of `pixels`.
#[inline(always)]
pub(super) fn spread(pixels: u64) -> u64 {
    (pixels & 1).wrapping_neg()
}

impl Window {
    /// The white rows above an image.
    pub(super) fn new(width: usize) -> Self {
        let white = vec![0; width.div_ceil(64) + 2];
        Self { width, two_up: white.clone(), one_up: white.clone(), row: white }
    }

    /// Moves down a row. Of the new row, only the left margin is set.
    #[inline]
    pub(super) fn advance(&mut self) {
        core::mem::swap(&mut self.two_up, &mut self.one_up);
        core::mem::swap(&mut self.one_up, &mut self.row);
        self.row[0] = spread(self.one_up[1] >> 63);
    }

    /// Repeats the last pixel of the row through its last word and its margin.
    #[inline]
    pub(super) fn extend_right(&mut self) {
        let spare = self.width.wrapping_neg() % 64;
        if let [.., last, margin] = &mut self.row[..] {
            *margin = spread(*last >> spare);
            *last ^= (*last ^ *margin) & !(u64::MAX << spare);
        }
    }

    /// Takes the row from bit `start` of `bytes`.
    pub(super) fn load(&mut self, bytes: &[u8], start: u64) {
        let (whole, rest) = bytes[(start / 8) as usize..].as_chunks();
        let words = &mut self.row[1..];
        for (word, &bytes) in words.iter_mut().zip(whole) {
            *word = u64::from_be_bytes(bytes);
        }
        if let Some(word) = words.get_mut(whole.len()) {
            *word = u64::from_be_bytes(word_at(rest, 0));
        }
        let skip = start % 8;
        if skip > 0 {
            for index in 1..words.len() {
                words[index - 1] = words[index - 1] << skip | words[index] >> (64 - skip);
            }
        }
        self.extend_right();
    }

    /// Puts the row at bit `start` of `bytes`. Later bits of its last byte become zero.
    pub(super) fn store(&self, bytes: &mut [u8], start: u64) {
        let skip = (start % 8) as usize;
        let bytes = &mut bytes[(start / 8) as usize..][..(skip + self.width).div_ceil(8)];
        let mut before = u64::from(bytes[0]) >> (8 - skip);
        let mut shifted = self.row[1..].iter().map(|&word| {
            let pair = u128::from(core::mem::replace(&mut before, word)) << 64 | u128::from(word);
            ((pair >> skip) as u64).to_be_bytes()
        });
        let (whole, rest) = bytes.as_chunks_mut();
        for (bytes, word) in whole.iter_mut().zip(&mut shifted) {
            *bytes = word;
        }
        for (byte, value) in rest.iter_mut().zip(shifted.next().unwrap_or_default()) {
            *byte = value;
        }
        bytes[bytes.len() - 1] &= 0xff << ((skip + self.width).wrapping_neg() % 8);
    }
}
