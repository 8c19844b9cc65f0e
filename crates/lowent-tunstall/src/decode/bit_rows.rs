//! Decoding to `Msb0` bits: one shift and one eight-byte store for each codeword.

use super::{GROUP, NO_ROW, Output, decode};
use crate::tree::{Edge, Tree};
use alloc::{vec, vec::Vec};
use lowent_bits::{Result, dispatch};

/// The bits of a row: with seven left over from earlier words, they fit a `u64`.
pub(crate) const BIT_ROW_LEN: usize = 56;
/// What a group could reach with any lengths of type `u8`, so that its stores need no checks.
const REACH: usize = GROUP * 32 + 8;

/// For each codeword, its word from the top bit down, and its length in the low byte.
#[derive(Clone, Debug)]
pub(crate) struct BitRows(Vec<u64>);

impl BitRows {
    /// The rows of a dictionary of the symbols 0 and 1.
    pub(crate) fn new(tree: &Tree) -> Self {
        let extend = |prefixes: &[u64], edge: Edge| {
            let prefix = prefixes[usize::from(edge.parent)];
            match usize::from(prefix as u8) {
                len @ ..BIT_ROW_LEN => (prefix | u64::from(edge.rank) << (63 - len)) + 1,
                _ => u64::from(NO_ROW),
            }
        };
        let mut prefixes = vec![0; tree.inner.len()];
        for (index, node) in tree.inner.iter().enumerate().skip(1) {
            prefixes[index] = extend(&prefixes, node.edge);
        }
        let mut rows = Vec::with_capacity(1 << tree.shape.width);
        rows.extend(tree.words.iter().map(|&word| extend(&prefixes, word)));
        rows.resize(1 << tree.shape.width, u64::from(NO_ROW));
        Self(rows)
    }

    /// Fills `out` with `len` bits and zeros up to its last byte's end. Returns the bytes read.
    pub(crate) fn decode(
        &self,
        tree: &Tree,
        bytes: &[u8],
        len: usize,
        out: &mut [u8],
    ) -> Result<usize> {
        let read = dispatch!(simd => decode(simd, tree, bytes, len, Bits { rows: &self.0, out: &mut *out }))?;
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
    rows: &'a [u64],
    out: &'a mut [u8],
}

impl Output for Bits<'_> {
    #[inline(always)]
    fn copy_rows(&mut self, groups: &[[u32; GROUP]], position: &mut usize) -> usize {
        // Masking changes no codeword, but shows the compiler that each has a row.
        let mask = self.rows.len() - 1;
        let rows = &self.rows[..=mask];
        let Some(last_start) = self.out.len().checked_sub(REACH) else { return 0 };
        let (mut at, mut pending_bits, mut done) = (*position / 8, (*position % 8) as u8, 0);
        let mut pending = u64::from(self.out[at] & bits_before(*position)) << 56;
        while done < groups.len() && at <= last_start {
            let group = groups[done].map(|codeword| rows[codeword as usize & mask]);
            if group.iter().fold(0, |all, row| all | row) as u8 & NO_ROW != 0 {
                break;
            }
            let room = &mut self.out[at..at + REACH];
            let mut filled = 0;
            for row in group {
                pending |= (row & !0xff) >> pending_bits;
                room[filled..filled + 8].copy_from_slice(&pending.to_be_bytes());
                let bits = pending_bits + row as u8;
                filled += usize::from(bits / 8);
                pending <<= bits & 56;
                pending_bits = bits % 8;
            }
            at += filled;
            done += 1;
        }
        *position = at * 8 + usize::from(pending_bits);
        done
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
