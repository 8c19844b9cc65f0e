//! A block of bytes to code, and what is known of it.

use crate::bits::{Bitmap, byte_sample};
use crate::context::Context;
use crate::estimate::{byte_counts, symbol_bits};
use crate::lags::Lags;
use crate::planner::Cost;
use lowent_kernels::count_bits;
use lowent_rle::internal::count_runs;
use std::cell::OnceCell;

/// What a view bids when the layout leaves it no rival but storing, so that it need not be priced twice.
pub(super) const EVIDENT: Cost = Cost::new(0.0, 0.0);
/// Bytes have an order of their own if their entropy is lower by this share, which a sample's bias is not.
const MIN_BYTE_SAVING: f32 = 0.05;

/// What a block of bytes holds.
#[derive(Clone, Debug)]
pub enum Layout {
    /// Bits in either order, or single bytes.
    Unknown,
    /// Bits in either order.
    Bits,
    /// What follows the header of a plain PBM image: bits with the highest first, or single bytes.
    Text,
    /// Binary numbers.
    Numbers(NumberLayout),
    /// Pieces of PBM images.
    Pbm(Vec<Segment>),
}

/// Binary numbers, one at least, after `head` other bytes. Part of another may follow them.
#[derive(Clone, Copy, Debug)]
pub struct NumberLayout {
    /// The bytes before the first.
    pub head: usize,
    /// The bytes of each.
    pub size: usize,
    /// Whether the highest byte comes first.
    pub big_endian: bool,
    /// Whether they are floats.
    pub is_float: bool,
    /// How they lie, if that is known.
    pub lags: Option<Lags>,
}

impl NumberLayout {
    /// Single bytes of which nothing is known.
    pub const BYTES: Self =
        Self { head: 0, size: 1, big_endian: false, is_float: false, lags: None };

    /// Integers of this `size` as they lie in memory.
    pub const fn native(size: usize) -> Self {
        Self { size, big_endian: cfg!(target_endian = "big"), ..Self::BYTES }
    }
}

/// Bytes that are no pixels, such as a header, and then whole rows. Either may be missing.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    /// The bytes before the rows.
    pub literal: usize,
    /// The pixels of a row.
    pub width: usize,
    /// The number of rows.
    pub rows: usize,
}

impl Segment {
    /// The bytes of both parts.
    pub fn size(&self) -> usize {
        self.literal + self.rows * self.width.div_ceil(8)
    }
}

/// Each fact is worked out once, when the first view asks for it.
pub(super) struct Bytes<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) layout: &'a Layout,
    bitmap: OnceCell<Bitmap<'a>>,
    has_runs_of_bytes: OnceCell<bool>,
    looks_like_bits: OnceCell<bool>,
}

impl<'a> Bytes<'a> {
    pub(super) fn new(bytes: &'a [u8], layout: &'a Layout) -> Self {
        Self {
            bytes,
            layout,
            bitmap: OnceCell::new(),
            has_runs_of_bytes: OnceCell::new(),
            looks_like_bits: OnceCell::new(),
        }
    }

    /// Whether the bytes may be a bitmap. Numbers of one byte may be packed bits, which a wide search tries.
    pub(super) fn may_be_bits(&self, context: Context) -> bool {
        match self.layout {
            Layout::Numbers(numbers) => {
                numbers.size == 1 && context.effort().has_models && !context.is_forced()
            }
            Layout::Unknown if !context.effort().has_models && !context.is_forced() => {
                !*self.has_runs_of_bytes.get_or_init(|| has_runs_of_bytes(self.bytes))
            }
            layout => !matches!(layout, Layout::Pbm(_)),
        }
    }

    pub(super) fn bitmap(&self) -> &Bitmap<'a> {
        self.bitmap.get_or_init(|| Bitmap::new(self.bytes, 8 * self.bytes.len()))
    }

    /// Whether a sample says that neither the bytes nor their differences beat the bits.
    pub(super) fn looks_like_bits(&self) -> bool {
        *self.looks_like_bits.get_or_init(|| {
            let [as_symbols, as_bits] = self.bitmap().byte_entropies();
            let pairs = byte_sample(self.bytes).flat_map(<[u8]>::array_windows);
            let steps = byte_counts(pairs.map(|[before, byte]| byte.wrapping_sub(*before)));
            as_symbols.min(symbol_bits(steps.into_iter())) >= (1.0 - MIN_BYTE_SAVING) * as_bits
        })
    }
}

/// Whether a sample has so many more runs of bits than of bytes that no code for bits can come near.
/// That spares a pass to count the bits.
fn has_runs_of_bytes(bytes: &[u8]) -> bool {
    /// A byte that differs from the one before starts at most four runs of ones.
    const MIN_BIT_RUNS_PER_BYTE_RUN: u64 = 16;
    let (mut of_bits, mut of_bytes) = (0, 0);
    for window in byte_sample(bytes) {
        (of_bits, of_bytes) =
            (of_bits + count_bits(window).runs, of_bytes + count_runs(window) as u64);
    }
    of_bits > MIN_BIT_RUNS_PER_BYTE_RUN * of_bytes
}
