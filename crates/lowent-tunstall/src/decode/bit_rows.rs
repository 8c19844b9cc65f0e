//! Decoding to `Msb0` bits: one shift and one eight-byte store for each codeword.

use super::{GROUP, NO_ROW, Output, decode};
use crate::tree::{Edge, Tree};
use alloc::vec;
use alloc::vec::Vec;
use lowent_bits::Result;
use lowent_kernels::dispatch;

/// The bits of a row: with up to seven of padding, they fit one store.
pub(crate) const BIT_ROW_LEN: usize = 56;
/// What a group could reach with any lengths of type `u8`, so that its stores need no checks.
const REACH: usize = GROUP * 32 + 16;
/// From the bit after the newest back to the newest, and then over seven bytes.
const STORE_LAG: usize = 1 + 7 * 8;

/// For each codeword, its word as a number, and its length.
#[derive(Clone, Debug)]
pub(crate) struct BitRows {
    words: Vec<u64>,
    lens: Vec<u8>,
}

impl BitRows {
    /// The rows of a dictionary of the symbols 0 and 1.
    pub(crate) fn new(tree: &Tree) -> Self {
        let number_of = |prefixes: &[u64], string: Edge| {
            prefixes[usize::from(string.parent)] << 1 | u64::from(string.rank)
        };
        let mut prefixes = vec![0; tree.inner.len()];
        for (index, node) in tree.inner.iter().enumerate().skip(1) {
            prefixes[index] = number_of(&prefixes, node.edge);
        }
        let mut words = vec![0; 1 << tree.shape.width];
        let mut lens = vec![NO_ROW; words.len()];
        for ((&string, word), len) in tree.words.iter().zip(&mut words).zip(&mut lens) {
            if tree.len_of(string) <= BIT_ROW_LEN {
                (*word, *len) = (number_of(&prefixes, string), tree.len_of(string) as u8);
            }
        }
        Self { words, lens }
    }

    /// Fills `out` with `len` bits and zeros up to its last byte's end. Returns the bytes read.
    pub(crate) fn decode(
        &self,
        tree: &Tree,
        bytes: &[u8],
        len: usize,
        out: &mut [u8],
    ) -> Result<usize> {
        let read =
            dispatch!(simd => decode(simd, tree, bytes, len, Bits { rows: self, out: &mut *out }))?;
        if let Some(last) = out.get_mut(len / 8) {
            *last &= bits_before(len);
        }
        Ok(read)
    }
}

/// The bits of its byte that come before `position`.
#[inline(always)]
fn bits_before(position: usize) -> u8 {
    !(0xff >> (position % 8))
}

struct Bits<'a> {
    rows: &'a BitRows,
    out: &'a mut [u8],
}

impl Output for Bits<'_> {
    /// Each word is shifted into a register of the latest bits, and all of that is stored. No store
    /// has to read the output, or to ask whether a byte is full.
    #[inline(always)]
    fn copy_rows(&mut self, groups: &[[u32; GROUP]], position: &mut usize) -> usize {
        // Masking changes no codeword, but shows the compiler that each has a row.
        let mask = self.rows.lens.len() - 1;
        let (words, lens) = (&self.rows.words[..=mask], &self.rows.lens[..=mask]);
        let Some(last_start) = self.out.len().checked_sub(REACH) else { return 0 };
        let Some(before) = self.out[..position.div_ceil(8)].last_chunk() else { return 0 };
        // The last bits written, the newest lowest. Each store ends with the byte that holds the
        // newest, and rewrites the seven bytes before it.
        let mut recent = u64::from_be_bytes(*before) >> (position.wrapping_neg() % 8);
        // The newest bit's place, less seven bytes: an eighth of it is where a store starts.
        let (mut place, mut rest) = (*position - STORE_LAG, groups);
        while place / 8 <= last_start
            && let [group, later @ ..] = rest
        {
            let room = &mut self.out[place / 8..][..REACH];
            let mut in_room = place % 8;
            for &codeword in group {
                let (word, len) = (words[codeword as usize & mask], lens[codeword as usize & mask]);
                recent = recent.wrapping_shl(len.into()) | word;
                in_room += usize::from(len);
                room[in_room / 8..][..8].copy_from_slice(&(recent << (!in_room % 8)).to_be_bytes());
            }
            if in_room >= usize::from(NO_ROW) {
                break;
            }
            (place, rest) = ((place & !7) + in_room, later);
        }
        *position = place + STORE_LAG;
        groups.len() - rest.len()
    }

    #[inline]
    fn spell(&mut self, tree: &Tree, string: Edge, position: usize) {
        let common = tree.common.wrapping_neg();
        let bytes = &mut self.out[position / 8..(position + tree.len_of(string)).div_ceil(8)];
        let kept = bits_before(position);
        bytes[0] = bytes[0] & kept | common & !kept;
        bytes[1..].fill(common);
        for (offset, _) in tree.rare_symbols(string) {
            let bit = position % 8 + offset;
            bytes[bit / 8] ^= 0x80 >> (bit % 8);
        }
    }
}
