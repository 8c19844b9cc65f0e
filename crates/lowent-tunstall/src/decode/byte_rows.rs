//! Decoding to bytes: a copy of fixed size for each codeword.

use super::{GROUP, NO_ROW, Output, decode};
use crate::tree::{Edge, Tree};
use alloc::{vec, vec::Vec};
use lowent_bits::{Result, dispatch};

/// The sizes of a row. A dictionary takes the least that holds its words.
pub(crate) const BYTE_ROW_LENS: [usize; 3] = [16, 32, 64];
const CACHE_LINE: usize = 64;
/// What a group could reach with any lengths of type `u8`, so that its stores need no checks.
const REACH: usize = (GROUP - 1) * u8::MAX as usize + BYTE_ROW_LENS[2];

/// The word of each codeword, padded to a row.
#[derive(Clone, Debug)]
pub(crate) struct ByteRows {
    row_len: usize,
    /// The rows begin at `start`, so that none straddles two cache lines.
    bytes: Vec<u8>,
    start: usize,
    lens: Vec<u8>,
}

impl ByteRows {
    pub(crate) fn new(tree: &Tree) -> Self {
        match tree.longest {
            ..=16 => Self::build::<16>(tree),
            17..=32 => Self::build::<32>(tree),
            _ => Self::build::<64>(tree),
        }
    }

    fn build<const N: usize>(tree: &Tree) -> Self {
        let mut bytes = vec![0; (N << tree.shape.width) + CACHE_LINE];
        let start = bytes.as_ptr().addr().wrapping_neg() % CACHE_LINE;
        let mut lens = vec![NO_ROW; 1 << tree.shape.width];
        let mut prefixes = vec![[0; N]; tree.inner.len()];
        for (index, node) in tree.inner.iter().enumerate().skip(1) {
            prefixes[index] = prefixes[usize::from(node.edge.parent)];
            if let Some(last) = prefixes[index].get_mut(usize::from(node.len) - 1) {
                *last = tree.symbol(node.edge.rank);
            }
        }
        let (rows, _) = bytes[start..].as_chunks_mut::<N>();
        for ((&word, row), row_len) in tree.words.iter().zip(rows).zip(&mut lens) {
            let len = tree.len_of(word);
            if len <= N {
                *row = prefixes[usize::from(word.parent)];
                row[len - 1] = tree.symbol(word.rank);
                *row_len = len as u8;
            }
        }
        Self { row_len: N, bytes, start, lens }
    }

    /// Fills `out` and returns the bytes read.
    pub(crate) fn decode(&self, tree: &Tree, bytes: &[u8], out: &mut [u8]) -> Result<usize> {
        match self.row_len {
            16 => self.decode_rows::<16>(tree, bytes, out),
            32 => self.decode_rows::<32>(tree, bytes, out),
            _ => self.decode_rows::<64>(tree, bytes, out),
        }
    }

    fn decode_rows<const N: usize>(
        &self,
        tree: &Tree,
        bytes: &[u8],
        out: &mut [u8],
    ) -> Result<usize> {
        let (rows, _) = self.bytes[self.start..].as_chunks::<N>();
        let len = out.len();
        dispatch!(simd => decode(simd, tree, bytes, len, Bytes { rows, lens: &self.lens, out }))
    }
}

struct Bytes<'a, const N: usize> {
    rows: &'a [[u8; N]],
    lens: &'a [u8],
    out: &'a mut [u8],
}

impl<const N: usize> Output for Bytes<'_, N> {
    #[inline(always)]
    fn copy_rows(&mut self, groups: &[[u32; GROUP]], position: &mut usize) -> usize {
        // Masking changes no codeword, but shows the compiler that each has a row.
        let mask = self.lens.len() - 1;
        let (rows, lens) = (&self.rows[..=mask], &self.lens[..=mask]);
        let Some(last_start) = self.out.len().checked_sub(REACH) else { return 0 };
        let (mut at, mut done) = (*position, 0);
        while done < groups.len() && at <= last_start {
            let group = groups[done].map(|codeword| codeword as usize & mask);
            let group_lens = group.map(|codeword| lens[codeword]);
            if group_lens.iter().fold(0, |all, len| all | len) & NO_ROW != 0 {
                break;
            }
            let room = &mut self.out[at..at + REACH];
            let mut filled = 0;
            for word in 0..GROUP {
                room[filled..filled + N].copy_from_slice(&rows[group[word]]);
                filled += usize::from(group_lens[word]);
            }
            at += filled;
            done += 1;
        }
        *position = at;
        done
    }

    #[inline]
    fn spell(&mut self, tree: &Tree, string: Edge, position: usize) {
        tree.spell(string, &mut self.out[position..][..tree.len_of(string)]);
    }
}
