//! Fields of one width, from vector lanes to an `Lsb0` stream; and lanes to other widths.

use crate::isa::Token;
use crate::unpacking::MAX_LANE_WIDTH;
use fearless_simd::{prelude::*, u8x64, u32x16, u64x8};

/// The widest fields of which eight fit a 16-byte block.
const MAX_BLOCK_WIDTH: u32 = 16;

/// How pairs of fields, one in each 64-bit lane, get to their places among eight.
#[derive(Clone, Copy, Debug)]
struct PairLayout {
    shifts: [u64; 8],
    /// For the first and the second pair of each block, which of its bytes goes to each place.
    bytes: [[u8; 64]; 2],
}

static PAIR_LAYOUTS: [PairLayout; MAX_BLOCK_WIDTH as usize + 1] = {
    // A pair never reaches the last byte of its lane, so that one is zero.
    let mut layouts =
        [PairLayout { shifts: [0; 8], bytes: [[7; 64]; 2] }; MAX_BLOCK_WIDTH as usize + 1];
    let mut cell = 0;
    while cell < layouts.len() * 64 {
        let (width, pair, byte) = (cell / 64, cell / 8 % 8, cell % 8);
        let start = pair % 4 * 2 * width;
        layouts[width].shifts[pair] = start as u64 % 8;
        if start / 8 + byte < 16 {
            layouts[width].bytes[pair % 2][pair / 2 * 16 + start / 8 + byte] =
                (pair % 2 * 8 + byte) as u8;
        }
        cell += 1;
    }
    layouts
};

/// Writes sixteen fields of `width` bits, up to [`MAX_LANE_WIDTH`], to the first 2 × width bytes of
/// `out`. The rest of `out` is overwritten with anything.
///
/// Each pair is joined and shifted to its place within a byte. Shuffles then move its bytes to their
/// places among eight fields, which are `width` whole bytes.
#[inline(always)]
pub fn pack_lanes<S: Token>(simd: S, fields: u32x16<S>, width: u32, out: &mut [u8; 64]) {
    if S::IS_SCALAR || width > MAX_BLOCK_WIDTH {
        core::hint::cold_path();
        return pack_pairs(&fields.to_array(), width.min(MAX_LANE_WIDTH), out);
    }
    let layout = &PAIR_LAYOUTS[width as usize];
    let pairs: u64x8<S> = fields.bitcast();
    let pairs = pairs & 0xffff_ffff | (pairs >> 32) << width;
    let pairs: u8x64<S> = (pairs << u64x8::load_array_ref(simd, &layout.shifts)).bitcast();
    let placed = pairs.swizzle_dyn_within_blocks(u8x64::load_array_ref(simd, &layout.bytes[0]))
        | pairs.swizzle_dyn_within_blocks(u8x64::load_array_ref(simd, &layout.bytes[1]));
    let (first, second) = placed.split();
    for (at, eight) in [(0, first), (width as usize, second)] {
        let (low, high) = eight.split();
        (low | high).store_slice(&mut out[at..at + 16]);
    }
}

/// Out of line, or its offsets are worked out ahead for every width that does not need them.
#[inline(never)]
fn pack_pairs(fields: &[u32; 16], width: u32, out: &mut [u8; 64]) {
    let (mut pending, mut position) = (0, 0);
    for &[first, second] in fields.as_chunks().0 {
        pending |= (u64::from(first) | u64::from(second) << width) << (position % 8);
        out[position as usize / 8..][..8].copy_from_slice(&pending.to_le_bytes());
        pending >>= (position % 8 + 2 * width) & !7;
        position += 2 * width;
    }
}

/// Sixteen bytes as sixteen lanes.
#[inline(always)]
pub fn widen_bytes<S: Token>(simd: S, bytes: &[u8; 16]) -> u32x16<S> {
    u32x16::from_fn(
        simd,
        #[inline(always)]
        |lane| u32::from(bytes[lane]),
    )
}
