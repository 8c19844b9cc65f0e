//! Gives each lane of a vector the bytes of a stream that hold its fields.
//!
//! AVX-512 shuffles all 64 bytes at once. Elsewhere a shuffle stays within sixteen, so each quarter of
//! the vector gets a load of its own.

use crate::isa::Token;
use fearless_simd::{prelude::*, u8x16, u8x64};

/// Where the bits of each lane of a vector lie.
#[derive(Clone, Copy, Debug)]
pub struct LaneLayout {
    /// The byte of the stream for each byte of the vector.
    bytes: [u8; 64],
    /// The same, counted from the first byte of each quarter.
    bytes_within_quarter: [u8; 64],
    /// In each lane's lowest byte, how many bits of that byte come before its own.
    shifts: [u8; 64],
}

impl LaneLayout {
    /// For each width below `N`, the layout of lanes of `size` bytes that hold `fields` fields each.
    pub const fn by_width<const N: usize>(size: usize, fields: usize) -> [Self; N] {
        let mut layouts =
            [Self { bytes: [0; 64], bytes_within_quarter: [0; 64], shifts: [0; 64] }; N];
        let mut cell = 0;
        while cell < N * 64 {
            let (layout, byte, lane_bits) =
                (&mut layouts[cell / 64], cell % 64, cell / 64 * fields);
            let (start, quarter_start) =
                (byte / size * lane_bits, byte / 16 * 16 / size * lane_bits);
            layout.bytes[byte] = (start / 8 + byte % size) as u8;
            layout.bytes_within_quarter[byte] = layout.bytes[byte] - (quarter_start / 8) as u8;
            layout.shifts[byte / size * size] = (start % 8) as u8;
            cell += 1;
        }
        layouts
    }

    /// The shuffle for [`deal`].
    #[inline(always)]
    pub fn shuffle<S: Token>(&self, simd: S) -> u8x64<S> {
        let bytes = if S::HAS_BYTE_PERMUTES { &self.bytes } else { &self.bytes_within_quarter };
        u8x64::load_array_ref(simd, bytes)
    }

    #[inline(always)]
    pub(crate) fn shifts<S: Token>(&self, simd: S) -> u8x64<S> {
        u8x64::load_array_ref(simd, &self.shifts)
    }
}

/// Deals the bytes of `packed` to the lanes. `starts` has the first byte of each quarter of the vector.
#[inline(always)]
pub fn deal<S: Token>(
    simd: S,
    packed: &[u8; 64],
    shuffle: u8x64<S>,
    starts: [usize; 4],
) -> u8x64<S> {
    if S::HAS_BYTE_PERMUTES {
        return u8x64::load_array_ref(simd, packed).swizzle_dyn(shuffle);
    }
    let low = load_block(simd, packed, starts[0]).combine(load_block(simd, packed, starts[1]));
    let high = load_block(simd, packed, starts[2]).combine(load_block(simd, packed, starts[3]));
    low.combine(high).swizzle_dyn_within_blocks(shuffle)
}

/// For quarters of `bits` each, the first of which starts `offset` bits in.
#[inline(always)]
pub fn quarter_starts(offset: usize, bits: usize) -> [usize; 4] {
    [offset / 8, (offset + bits) / 8, (offset + 2 * bits) / 8, (offset + 3 * bits) / 8]
}

#[inline(always)]
fn load_block<S: Token>(simd: S, packed: &[u8; 64], at: usize) -> u8x16<S> {
    u8x16::from_slice(simd, &packed[at..at + 16])
}
