//! A block of bytes to code, and what is known of it.

use crate::View;
use crate::coding::bits::Bitmap;
use crate::coding::estimate::{byte_counts, symbol_bits};
use crate::coding::lags::Lags;
use crate::coding::thresholds::BYTES_MUST_SAVE;
use std::cell::OnceCell;

/// What a block of bytes holds.
#[derive(Clone, Debug)]
pub(crate) enum Layout {
    /// Bits or single bytes.
    Plain(View),
    Numbers(NumberLayout),
    Pbm(Vec<Segment>),
}

/// Binary numbers, one at least, after `head` other bytes. Part of another may follow them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NumberLayout {
    pub(crate) head: usize,
    pub(crate) size: usize,
    pub(crate) big_endian: bool,
    pub(crate) is_float: bool,
    pub(crate) lags: Option<Lags>,
}

impl NumberLayout {
    pub(crate) const BYTES: Self =
        Self { head: 0, size: 1, big_endian: false, is_float: false, lags: None };
}

/// Bytes that are no pixels, such as a header, and then whole rows. Either may be missing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    pub(crate) literal: usize,
    pub(crate) width: usize,
    pub(crate) rows: usize,
}

impl Segment {
    pub(crate) fn len(&self) -> usize {
        self.literal + self.rows * self.width.div_ceil(8)
    }
}

/// Each fact is worked out once, when the first view asks for it.
pub(super) struct Bytes<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) layout: &'a Layout,
    bitmap: OnceCell<Bitmap<'a>>,
    looks_like_bits: OnceCell<bool>,
}

impl<'a> Bytes<'a> {
    pub(super) fn new(bytes: &'a [u8], layout: &'a Layout) -> Self {
        Self { bytes, layout, bitmap: OnceCell::new(), looks_like_bits: OnceCell::new() }
    }

    pub(super) fn bitmap(&self) -> &Bitmap<'a> {
        self.bitmap.get_or_init(|| Bitmap::new(self.bytes, 8 * self.bytes.len()))
    }

    /// Whether a sample says that neither the bytes nor their differences beat the bits.
    pub(super) fn looks_like_bits(&self) -> bool {
        *self.looks_like_bits.get_or_init(|| {
            let [as_symbols, as_bits] = self.bitmap().byte_entropies();
            let pairs = self.bitmap().byte_sample().flat_map(<[u8]>::array_windows);
            let steps = byte_counts(pairs.map(|[before, byte]| byte.wrapping_sub(*before)));
            as_symbols.min(symbol_bits(steps.into_iter())) >= (1.0 - BYTES_MUST_SAVE) * as_bits
        })
    }
}
