//! Decoding: one table row for each codeword, and the tree for whatever has no row.

mod bit_rows;
mod byte_rows;

pub(crate) use bit_rows::{BIT_ROW_LEN, BitRows};
pub(crate) use byte_rows::{BYTE_ROW_LENS, ByteRows};

use crate::shape::Halting;
use crate::stream::{BATCH, Codewords};
use crate::tree::{Edge, Tree};
use lowent_bits::{Error, Result};
use lowent_kernels::Token;

/// The codewords that share one check of the room left and of their rows.
const GROUP: usize = 4;
/// The length in the row of a codeword that is unused, spare, or stands for too long a word.
/// No group of words with rows is this long, so one compare of a group's length finds it.
const NO_ROW: u8 = u8::MAX;
/// The batches that are unpacked at a time.
const CHUNK: usize = 32;

/// Where decoded symbols go. Positions count symbols; anything after the position may be spoilt.
trait Output {
    /// Copies rows until a group has a codeword without one, or the end of the output is near.
    /// Returns the number of groups done. A group is checked only after its stores.
    fn copy_rows(&mut self, groups: &[[u32; GROUP]], position: &mut usize) -> usize;

    /// Writes any string that fits.
    fn spell(&mut self, tree: &Tree, string: Edge, position: usize);
}

/// Decodes `len` symbols and returns the bytes read.
///
/// Codewords have one width, so vectors unpack hundreds ahead. `out` then copies the row of each.
/// Where it cannot go on, one string is spelt from the tree, which also finds any fault.
#[inline(always)]
fn decode<S: Token>(
    simd: S,
    tree: &Tree,
    bytes: &[u8],
    len: usize,
    mut out: impl Output,
) -> Result<usize> {
    let codewords = Codewords::new(bytes, tree.shape.width);
    let mut chunk = [[0; BATCH]; CHUNK];
    let mut unpacked = 0..0;
    let (mut index, mut position) = (0, 0);
    while position < len {
        if index + GROUP > unpacked.end {
            let start = index - index % BATCH;
            unpacked = start..start + codewords.unpack(simd, start / BATCH, &mut chunk);
        }
        let ready = chunk.as_flattened().get(index - unpacked.start..unpacked.len());
        let (groups, _) = ready.unwrap_or_default().as_chunks();
        let done = out.copy_rows(groups, &mut position);
        index += done * GROUP;
        if done == 0 {
            let string = next_string(tree, codewords, &mut index, len - position)?;
            out.spell(tree, string, position);
            position += tree.len_of(string);
        }
    }
    codewords.end(index)
}

/// Reads the word or tail at `index`, when `left` symbols are still to come.
fn next_string(tree: &Tree, codewords: Codewords, index: &mut usize, left: usize) -> Result<Edge> {
    let offset = *index as u64;
    let mut next = || {
        *index += 1;
        codewords.get(*index - 1)
    };
    let codeword = next()?;
    let string = tree.resolve(codeword, next).map_err(|error| error.at(offset))?;
    if tree.len_of(string) <= left {
        return Ok(string);
    }
    match tree.prefix(codeword, left as u16) {
        Some(tail) if tree.shape.halting == Halting::Full => Ok(tree.node(tail).edge),
        _ => Err(Error::corrupt("a word overshoots the length").at(offset)),
    }
}
