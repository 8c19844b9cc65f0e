//! Numbers of one width, packed with the lowest bit first.

use super::load::{STRIDE, Tail, grow, lanes_of};
use alloc::vec::Vec;
use lowent_kernels::fearless_simd::{prelude::*, u8x16, u8x32, u16x16};
use lowent_kernels::{Token, dispatch, low_mask, pack_lanes};

/// Whether no field of this width touches three bytes. Only such widths are used in a chunk.
#[inline(always)]
pub(crate) const fn fits_lanes(width: u32) -> bool {
    matches!(width, 1..=10 | 12 | 16)
}

#[inline(always)]
pub(crate) fn packed_size(len: usize, width: u32) -> usize {
    (len as u64 * u64::from(width)).div_ceil(8) as usize
}

/// The field at `index`, of up to 63 bits.
#[inline(always)]
pub(crate) fn field(bytes: Tail, index: usize, width: u32) -> u64 {
    let position = index as u64 * u64::from(width);
    let mut bits = bytes.bits(position);
    if width > STRIDE {
        bits |= bytes.bits(position + u64::from(STRIDE)) << STRIDE;
    }
    bits & !(!0 << width)
}

/// For each width, a one at the start of each field that a word has room for.
static FIELD_STARTS: [u64; 64] = {
    let mut table = [0; 64];
    let mut width = 1;
    while width < 64 {
        let mut start = 0;
        while start < 64 {
            table[width] |= 1 << start;
            start += width;
        }
        width += 1;
    }
    table
};

/// How many of the `count` fields from `index` on are below `value`. They take at most [`STRIDE`] bits.
///
/// One subtraction compares them all but for their top bits, which keep borrows from spreading.
#[inline(always)]
pub(crate) fn count_fields_below(
    bytes: Tail,
    index: usize,
    count: u32,
    width: u32,
    value: u64,
) -> u32 {
    let fields = bytes.bits(index as u64 * u64::from(width));
    let starts = FIELD_STARTS[width as usize % 64];
    let (tops, values) = (starts << width >> 1, starts.wrapping_mul(value));
    let rest_is_at_least = (fields | tops).wrapping_sub(values & !tops);
    let below = !fields & values | !(fields ^ values | rest_is_at_least);
    (below & tops & !(!0 << (count * width))).count_ones()
}

/// For each width: the two bytes that hold each of eight fields, and the factor that moves it to their top.
static LAYOUTS: [([u8; 16], [u16; 8]); 17] = {
    let mut layouts = [([0; 16], [0; 8]); 17];
    let mut cell = 8;
    while cell < 17 * 8 {
        let (width, lane) = (cell / 8, cell % 8);
        let start = lane * width;
        layouts[width].0[2 * lane] = (start / 8) as u8;
        layouts[width].0[2 * lane + 1] = (start / 8 + 1) as u8;
        layouts[width].1[lane] = 1 << 16usize.saturating_sub(start % 8 + width);
        cell += 1;
    }
    layouts
};

/// Unpacks sixteen fields at a time, of a width that [`fits_lanes`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct ShortUnpacker<S: Token> {
    width: usize,
    shuffle: u8x32<S>,
    factors: u16x16<S>,
}

impl<S: Token> ShortUnpacker<S> {
    #[inline(always)]
    pub(crate) fn new(simd: S, width: u32) -> Self {
        let width = width.clamp(1, 16) as usize;
        let (shuffle, factors) = LAYOUTS[width];
        let shuffle = u8x32::block_splat(shuffle.simd_into(simd));
        Self { width, shuffle, factors: u16x16::block_splat(factors.simd_into(simd)) }
    }

    /// The fields from index `16 × group` on.
    #[inline(always)]
    pub(crate) fn group(&self, simd: S, bytes: Tail, group: usize) -> u16x16<S> {
        let spare;
        let packed = match bytes.skip(2 * self.width * group).get::<32>() {
            Some(packed) => packed,
            None => {
                spare = bytes.skip(2 * self.width * group).padded();
                &spare
            }
        };
        self.unpack(simd, packed)
    }

    /// The sixteen fields at the start of `packed`.
    #[inline(always)]
    pub(crate) fn unpack(&self, simd: S, packed: &[u8; 32]) -> u16x16<S> {
        let low = u8x16::from_slice(simd, &packed[..16]);
        let high = u8x16::from_slice(simd, &packed[self.width.min(16)..][..16]);
        let pairs = low.combine(high).swizzle_dyn_within_blocks(self.shuffle);
        (lanes_of(simd, pairs.to_array()) * self.factors) >> (16 - self.width as u32)
    }
}

/// Appends the low `width` bits of each value.
pub(crate) fn put_short_fields(out: &mut Vec<u8>, values: &[u16], width: u32) {
    let end = out.len() + packed_size(values.len(), width);
    let room = grow(out, packed_size(values.len(), width) + 64);
    let (whole, rest) = values.as_chunks::<16>();
    let mut last = [0; 16];
    last[..rest.len()].copy_from_slice(rest);
    dispatch!(simd => for group in 0..=whole.len() {
        let values = u16x16::load_array_ref(simd, whole.get(group).unwrap_or(&last));
        let (low, high) = (values & low_mask(width) as u16).widen();
        let room = room[2 * width as usize * group..].first_chunk_mut().expect("64 bytes are spare");
        pack_lanes(simd, low.combine(high), width, room);
    });
    out.truncate(end);
}

/// The same for any width below 64.
pub(crate) fn put_fields(out: &mut Vec<u8>, values: impl Iterator<Item = u64>, width: u32) {
    let (mut pending, mut bits) = (0u64, 0);
    for value in values {
        let value = value & low_mask(width);
        pending |= value << bits;
        bits += width;
        if bits >= 64 {
            out.extend_from_slice(&pending.to_le_bytes());
            bits -= 64;
            pending = value >> (width - bits);
        }
    }
    out.extend_from_slice(&pending.to_le_bytes()[..bits.div_ceil(8) as usize]);
}
