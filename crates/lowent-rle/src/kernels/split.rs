//! From bytes to their maximal runs.

use super::{LANES, compress, load, run_ends};
use alloc::vec::Vec;
use lowent_kernels::{Token, bit_positions, dispatch};

/// The number of maximal runs in `bytes`.
///
/// Each run has one last byte, so this counts the bits of the masks of run ends, 64 bytes a step.
pub fn count_runs(mut bytes: &[u8]) -> usize {
    dispatch!(simd => {
        let mut count = 0;
        while let Some(block) = bytes.first_chunk() {
            count += run_ends(simd, block).count_ones() as usize;
            bytes = &bytes[LANES..];
        }
        count + bytes.chunk_by(u8::eq).count()
    })
}

/// Replaces `values` and `lengths` with the byte, and the length minus 1, of each maximal run.
///
/// # Panics
/// If there are more than 2³¹ bytes.
pub fn split_runs(bytes: &[u8], values: &mut Vec<u8>, lengths: &mut Vec<u32>) {
    assert!(bytes.len() as u64 <= 1 << 31, "runs are split in blocks of at most 2^31 bytes");
    let (found, mut start) = dispatch!(simd => split_blocks(simd, bytes, values, lengths));
    values.truncate(found);
    lengths.truncate(found);
    for at in bytes.len().saturating_sub(1) / LANES * LANES..bytes.len() {
        if bytes.get(at + 1) != Some(&bytes[at]) {
            values.push(bytes[at]);
            lengths.push(at as u32 - start);
            start = at as u32 + 1;
        }
    }
}

/// Lists the runs that end in a block with a byte after it. Returns their number, and where the
/// next run starts.
///
/// It first sets aside the blocks in which a run ends and then lists the ends of those, so no
/// branch asks whether a block is inside a run. A block's mask of run ends picks out the values, and
/// the places of its bits go to `lengths`, where subtracting neighbours turns them into lengths.
#[inline(always)]
fn split_blocks<S: Token>(
    simd: S,
    bytes: &[u8],
    values: &mut Vec<u8>,
    lengths: &mut Vec<u32>,
) -> (usize, u32) {
    /// The blocks of one round. Their 8 KiB are still in cache for its second pass.
    const BLOCKS: usize = 128;
    let mut marked = [(0u64, 0usize); BLOCKS];
    let (mut found, mut start, mut at) = (0, 0, 0);
    while bytes.len() - at > LANES {
        let (mut kept, mut total) = (0, 0);
        for block in bytes[at..].array_windows().step_by(LANES).take(BLOCKS) {
            let ends = run_ends(simd, block);
            marked[kept % BLOCKS] = (ends, at);
            kept += usize::from(ends != 0);
            total += ends.count_ones() as usize;
            at += LANES;
        }
        let needed = found + total + LANES;
        if values.len().min(lengths.len()) < needed {
            values.resize(needed, 0);
            lengths.resize(needed, 0);
        }
        let (values, lengths, first) = (values.as_mut_slice(), lengths.as_mut_slice(), found);
        for &(ends, at) in &marked[..kept] {
            let room = lengths[found..].first_chunk_mut().expect("room was made for every run");
            bit_positions(simd, ends, at as u32, room);
            found += compress(simd, load(simd, bytes, at), ends, &mut values[found..]);
        }
        for last in &mut lengths[first..found] {
            *last -= core::mem::replace(&mut start, *last + 1);
        }
    }
    (found, start)
}
