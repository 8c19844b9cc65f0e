//! How long the next block is: by how sparse its bytes are, and by the rows and slices of an array.

use super::window::PIECE;
use crate::array::Descriptor;
use crate::container::MAX_BLOCK_BYTES;
use lowent_kernels::{count_bits, sample_windows};
use lowent_payload::NumberLayout;
use lowent_rle::internal::count_runs;

/// The length of the next block of `bytes`. Sparse pieces are joined, since their framing would
/// otherwise outweigh their content.
pub(crate) fn block_len(bytes: &[u8], is_sparse: fn(&[u8]) -> bool) -> usize {
    let window = &bytes[..bytes.len().min(MAX_BLOCK_BYTES)];
    if window.len() <= PIECE {
        return window.len();
    }
    window
        .chunks(PIECE)
        .take_while(|piece| is_sparse(piece))
        .map(<[u8]>::len)
        .sum::<usize>()
        .max(PIECE)
}

/// Wide elements get blocks of this many even where that is more than a piece.
pub(crate) const MIN_ARRAY_BLOCK: usize = 1 << 18;

/// The `array` with the slices to chain its blocks by, if it has several. It goes by the elements in `start`.
///
/// The longest slice is most often a step in time. But where the slowest axis lists variables, a shorter
/// one repeats, which shows at once.
pub(crate) fn with_slices(array: Descriptor, start: &[u8]) -> Descriptor {
    /// A shorter slice is so small a part of a block that no chain could pay. One that is to displace
    /// a longer slice must be a good part of a block.
    const MIN_BYTES: usize = 4 << 10;
    const MIN_DISPLACING_BYTES: usize = PIECE / 16;
    let (size, count) = (array.info.element.size(), array.fixed_count().unwrap_or(u64::MAX));
    let block_len = (PIECE / size).max(MIN_ARRAY_BLOCK);
    let suits = |&len: &usize| count > block_len.max(len) as u64 && len * size >= MIN_BYTES;
    let mut lens = Vec::from_iter(array.slice_lens().filter(suits));
    lens.dedup();
    let Some(longest) = lens.pop() else { return array };
    let with = |len| Descriptor { slice_len: Some(len), ..array.clone() };
    let repeats = |&len: &usize| {
        len * size >= MIN_DISPLACING_BYTES
            && with(len).slices().is_some_and(|slices| slices.repeat_in(start))
    };
    with(lens.into_iter().rfind(repeats).unwrap_or(longest))
}

/// How far the cutting of an array has come, in elements.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Progress {
    /// Those that are said to remain.
    left: Option<u64>,
    /// Those of a slice, and those that remain of the present one.
    slice: Option<(usize, usize)>,
}

impl Progress {
    pub(crate) fn of(array: &Descriptor, done: u64) -> Self {
        Self {
            left: array.fixed_count().and_then(|count| count.checked_sub(done)),
            slice: array.slice_len.map(|len| (len, len - (done % len as u64) as usize)),
        }
    }
}

/// The elements in the next block of an array whose `bytes` follow. Blocks are cut at whole slices or
/// rows, and are about equally long. Slices of several blocks are all cut alike, so that they can be chained.
pub(crate) fn array_block_len(bytes: &[u8], numbers: NumberLayout, progress: Progress) -> usize {
    let at_hand = bytes.len() / numbers.size;
    let most = (block_len(bytes, is_sparse) / numbers.size).max(MIN_ARRAY_BLOCK).min(at_hand);
    let left = progress.left.filter(|&left| left > most as u64 && most >= MIN_ARRAY_BLOCK);
    if left.is_none() && most == at_hand && bytes.len() < MAX_BLOCK_BYTES {
        return most;
    }
    let row = numbers.lags.map_or(1, |lags| lags.longest_within(most));
    let (unit, left) = match progress.slice {
        Some((len, rest)) if rest == len && len <= most => (len, left),
        Some((_, rest)) if rest <= most => return rest,
        Some((_, rest)) => (row, Some(rest as u64)),
        None => (row, left),
    };
    let whole = most / unit * unit;
    left.map_or(whole, |left| {
        (left.div_ceil(left.div_ceil(whole as u64)) as usize).next_multiple_of(unit)
    })
}

/// Whether a piece is sparse for certain. That bounds the memory that coding its block takes.
pub(super) fn is_sparse(piece: &[u8]) -> bool {
    sampled(piece, count_runs) < SAMPLE / 32 && count_runs(piece) < PIECE / 8
}

/// The same for bytes that must be coded as bits: a repeated byte may hold many runs of those.
pub(super) fn is_sparse_bitmap(piece: &[u8]) -> bool {
    // A byte starts at most four runs of ones, so this keeps them below the bound of `is_sparse`.
    looks_like_sparse_bitmap(piece) && 4 * bytes_with_edges(piece) < PIECE / 8
}

/// The bytes in which a run of bits starts. That is far quicker to tell than the number of runs,
/// which the block's coder works out.
fn bytes_with_edges(bytes: &[u8]) -> usize {
    /// Whole vectors, and few enough to be counted in a byte.
    const STRETCH: usize = 128;
    let stretches = bytes.chunks(STRETCH).zip(bytes[1..].chunks(STRETCH));
    let mut count = 0;
    lowent_kernels::dispatch!(_ => for (before, own) in stretches {
        let has_edge = |(before, &byte): (&u8, &u8)| u8::from(byte != (before & 1).wrapping_neg());
        count += usize::from(before.iter().zip(own).map(has_edge).sum::<u8>());
    });
    count
}

pub(crate) fn looks_like_sparse_bitmap(piece: &[u8]) -> bool {
    sampled(piece, |window| count_bits(window).runs as usize) < SAMPLE / 64
}

const SAMPLE: usize = 8192;

/// The sum of `count` over sixteen windows of `piece`.
fn sampled(piece: &[u8], count: impl Fn(&[u8]) -> usize) -> usize {
    sample_windows(piece.len(), 16, SAMPLE / 16).map(|window| count(&piece[window])).sum()
}
