//! Bits to code, with their counts.

use crate::estimate::{bit_entropy, bitmap_bits, byte_counts, markov_bits, symbol_bits};
use lowent_kernels::{BitCounts, Lane, count_bits, dispatch, sample_windows, scattered_ones};
use std::cell::OnceCell;

/// Fewer bits are counted first: a vain try at listing their ones would take longer than that.
const MIN_LEN_TO_LIST: usize = 1 << 17;
/// Bits are independent if knowing the bit before saves less than this share.
const MIN_MARKOV_SAVING: f32 = 0.02;
/// Bytes are sampled in up to so many long windows, which is enough to count each of 256 values.
const BYTE_WINDOWS: usize = 32;
const BYTE_WINDOW_LEN: usize = 256;

/// `len` bits in `Msb0` bytes whose padding is zero.
#[derive(Debug)]
pub(crate) struct Bitmap<'a> {
    /// Empty if only the counts are known.
    pub(crate) bytes: &'a [u8],
    pub(crate) len: usize,
    pub(crate) counts: BitCounts,
    /// The places of the ones, if they are so few that they were listed to be counted.
    pub(super) ones: Option<Vec<u32>>,
    entropy_bits: f32,
    markov_bits: f32,
    byte_entropies: OnceCell<[f32; 2]>,
}

impl<'a> Bitmap<'a> {
    pub(crate) fn new(bytes: &'a [u8], len: usize) -> Self {
        let ones = (len >= MIN_LEN_TO_LIST).then(|| scattered_ones(bytes)).flatten();
        let counts = ones.as_deref().map_or_else(|| count_bits(bytes), counts_of_places);
        Self { bytes, ones, ..Self::unmade(len, counts) }
    }

    /// Bits that can be priced, but not written.
    pub(super) fn unmade(len: usize, counts: BitCounts) -> Self {
        let (ones, runs) = (counts.ones as f64, counts.runs as f64);
        let entropy_bits = bitmap_bits(ones, len as f64) as f32;
        let markov_bits = markov_bits(ones, runs, len as f64) as f32;
        Self {
            bytes: &[],
            len,
            counts,
            ones: None,
            entropy_bits,
            markov_bits,
            byte_entropies: OnceCell::new(),
        }
    }

    /// The value of the rarer bit, and its count.
    pub(crate) fn rare(&self) -> (bool, u64) {
        let (ones, zeros) = (self.counts.ones, self.len as u64 - self.counts.ones);
        (ones <= zeros, ones.min(zeros))
    }

    pub(crate) fn entropy_bits(&self) -> f32 {
        self.entropy_bits
    }

    /// The entropy, given each bit's predecessor.
    pub(crate) fn markov_bits(&self) -> f32 {
        self.markov_bits
    }

    pub(crate) fn looks_independent(&self) -> bool {
        self.markov_bits() > (1.0 - MIN_MARKOV_SAVING) * self.entropy_bits()
    }

    /// The share of the entropy that is left to a code that follows the density from place to place.
    pub(super) fn local_share(&self) -> f32 {
        /// A density is followed over so many bytes, and costs about so many bits to name.
        const PIECE_LEN: usize = 32;
        const NAMING_BITS: f32 = 2.5;
        let (mut all_ones, mut all_len, mut local_bits) = (0.0, 0.0, 0.0);
        dispatch!(_ => for piece in byte_sample(self.bytes).flat_map(|window| window.as_chunks::<PIECE_LEN>().0) {
            let ones: u32 = piece.as_chunks().0.iter().map(|&word| u64::from_ne_bytes(word).count_ones()).sum();
            let len = 8.0 * PIECE_LEN as f32;
            (all_ones, all_len) = (all_ones + ones as f32, all_len + len);
            local_bits += len * bit_entropy(ones as f32 / len) + NAMING_BITS;
        });
        if all_ones == 0.0 {
            1.0
        } else {
            (local_bits / (all_len * bit_entropy(all_ones / all_len))).min(1.0)
        }
    }

    /// The entropy of a sampled byte: as a symbol, and as eight independent bits. Both come from
    /// the same sample, whose noise then cancels.
    pub(crate) fn byte_entropies(&self) -> [f32; 2] {
        *self.byte_entropies.get_or_init(|| {
            let counts = byte_counts(byte_sample(self.bytes).flatten().copied());
            let ones: u32 =
                (0..=u8::MAX).zip(counts).map(|(byte, count)| byte.count_ones() * count).sum();
            let total = f64::from(counts.iter().sum::<u32>());
            [
                symbol_bits(counts.into_iter()),
                (bitmap_bits(ones.into(), 8.0 * total) / total) as f32,
            ]
        })
    }
}

/// The windows of a sample of `bytes`.
pub(crate) fn byte_sample(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    let count = (bytes.len() / BYTE_WINDOW_LEN / 8).clamp(4, BYTE_WINDOWS);
    sample_windows(bytes.len(), count, BYTE_WINDOW_LEN).map(|window| &bytes[window])
}

fn counts_of_places(places: &[u32]) -> BitCounts {
    let pairs = places.iter().zip(places.get(1..).unwrap_or_default());
    let joined: u32 =
        dispatch!(_ => pairs.map(|(place, next)| u32::from(next.minus(*place) == 1)).sum());
    BitCounts { ones: places.len() as u64, runs: places.len() as u64 - u64::from(joined) }
}
