//! Decoding to bytes: a copy of fixed size for each codeword.

use super::{GROUP, NO_ROW, Output, decode};
use crate::tree::{Edge, Tree};
use alloc::vec;
use alloc::vec::Vec;
use lowent_bits::Result;
use lowent_kernels::dispatch;

/// The longest word in a row of each size: the last byte of a row is its word's length. A dictionary
/// takes the least size that holds its words.
pub(crate) const BYTE_ROW_LENS: [usize; 3] = [15, 31, 63];
const CACHE_LINE: usize = 64;
/// What a group could reach with any lengths of type `u8`, so that its stores need no checks.
const REACH: usize = (GROUP - 1) * u8::MAX as usize + CACHE_LINE;

/// The word of each codeword, padded to a row.
#[derive(Clone, Debug)]
pub(crate) struct ByteRows {
    row_size: usize,
    /// The rows begin at `start`, so that none straddles two cache lines.
    bytes: Vec<u8>,
    start: usize,
}

impl ByteRows {
    pub(crate) fn new(tree: &Tree) -> Self {
        match tree.longest {
            ..16 => Self::build::<16>(tree),
            16..32 => Self::build::<32>(tree),
            _ => Self::build::<64>(tree),
        }
    }

    fn build<const N: usize>(tree: &Tree) -> Self {
        let mut bytes = vec![NO_ROW; (N << tree.shape.width) + CACHE_LINE];
        let start = bytes.as_ptr().addr().wrapping_neg() % CACHE_LINE;
        let mut prefixes = vec![[0; N]; tree.inner.len()];
        for (index, node) in tree.inner.iter().enumerate().skip(1) {
            prefixes[index] = prefixes[usize::from(node.edge.parent)];
            if let Some(last) = prefixes[index].get_mut(usize::from(node.len) - 1) {
                *last = tree.symbol(node.edge.rank);
            }
        }
        for (&word, row) in tree.words.iter().zip(bytes[start..].as_chunks_mut::<N>().0) {
            let len = tree.len_of(word);
            if len < N {
                *row = prefixes[usize::from(word.parent)];
                (row[len - 1], row[N - 1]) = (tree.symbol(word.rank), len as u8);
            }
        }
        Self { row_size: N, bytes, start }
    }

    /// Fills `out` and returns the bytes read.
    pub(crate) fn decode(&self, tree: &Tree, bytes: &[u8], out: &mut [u8]) -> Result<usize> {
        match self.row_size {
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
        let (rows, _) = self.bytes[self.start..][..N << tree.shape.width].as_chunks::<N>();
        let len = out.len();
        dispatch!(simd => decode(simd, tree, bytes, len, Bytes { rows, out }))
    }
}

struct Bytes<'a, const N: usize> {
    rows: &'a [[u8; N]],
    out: &'a mut [u8],
}

impl<const N: usize> Output for Bytes<'_, N> {
    /// A whole row is copied whatever its word's length, which is one vector store and no branch.
    /// The position moves on by that length only, so the next row overwrites the excess.
    #[inline(always)]
    fn copy_rows(&mut self, groups: &[[u32; GROUP]], position: &mut usize) -> usize {
        // Masking changes no codeword, but shows the compiler that each has a row.
        let mask = self.rows.len() - 1;
        let rows = &self.rows[..=mask];
        let Some(last_start) = self.out.len().checked_sub(REACH) else { return 0 };
        let (mut at, mut rest) = (*position, groups);
        while at <= last_start
            && let [group, later @ ..] = rest
        {
            let room = &mut self.out[at..at + REACH];
            let mut filled = 0;
            for &codeword in group {
                let row = &rows[codeword as usize & mask];
                room[filled..filled + N].copy_from_slice(row);
                filled += usize::from(row[N - 1]);
            }
            if filled >= usize::from(NO_ROW) {
                break;
            }
            (at, rest) = (at + filled, later);
        }
        *position = at;
        groups.len() - rest.len()
    }

    #[inline]
    fn spell(&mut self, tree: &Tree, string: Edge, position: usize) {
        tree.spell(string, &mut self.out[position..][..tree.len_of(string)]);
    }
}
