//! Fields of one width, from vector lanes to an `Lsb0` stream; and lanes to other widths.

use super::unpacking::{MAX_LANE_WIDTH, MAX_SHORT_WIDTH, low_bits_of_parts};
use crate::Lsb0;
use crate::isa::{has_byte_permutes, is_scalar};
use crate::sink::Sink;
use fearless_simd::{i16x32, prelude::*, u8x64, u16x32, u32x16, u64x8};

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
pub fn pack_lanes<S: Simd>(simd: S, fields: u32x16<S>, width: u32, out: &mut [u8; 64]) {
    if is_scalar(simd) || width > MAX_BLOCK_WIDTH {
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
    let mut sink = Sink::<Lsb0>::new(out);
    for &[first, second] in fields.as_chunks().0 {
        sink.put(u64::from(first) | u64::from(second) << width, 2 * width);
    }
}

/// Writes 32 fields of `width` bits, up to [`MAX_SHORT_WIDTH`], to the first 4 × width bytes of
/// `out`. The rest of `out` is overwritten with anything. Not for the scalar level.
///
/// Neighbours are joined three times, until each block of the vector holds eight fields, which are
/// `width` whole bytes. Each block is then stored over the unused end of the one before.
#[inline(always)]
pub fn pack_shorts<S: Simd>(simd: S, fields: u16x32<S>, width: u32, out: &mut [u8; 64]) {
    let width = width.min(MAX_SHORT_WIDTH);
    let factors: i16x32<S> = u32x16::splat(simd, 1 | 1 << (16 + width)).bitcast();
    let twos: u64x8<S> = fields.bitcast::<i16x32<S>>().pairwise_dot_product(factors).bitcast();
    let fours = twos & 0xffff_ffff | (twos >> 32) << (2 * width);
    let low_words = fours | fours.slide_within_blocks::<1>(fours) << (4 * width);
    let high_words = fours >> ((64 - 4 * width) % 64);
    let is_low = u64x8::from_fn(simd, |lane| lane as u64 % 2).simd_eq(0);
    let eights = is_low.select(low_words, high_words).bitcast::<u8x64<S>>().to_array();
    for (number, block) in eights.as_chunks::<16>().0.iter().enumerate() {
        out[number * width as usize..][..16].copy_from_slice(block);
    }
}

/// For each width, the shuffle that closes up the first `width` bytes of each word.
static CLOSE_UP: [[u8; 64]; 9] = {
    let mut shuffles = [[0; 64]; 9];
    let mut cell = 64;
    while cell < 9 * 64 {
        let (width, byte) = (cell / 64, cell % 64);
        shuffles[width][byte] = ((byte / width * 8 + byte % width) % 64) as u8;
        cell += 1;
    }
    shuffles
};

/// Writes 64 fields of `width` bits, up to 8, to the first 8 × width bytes of `out`: the inverse of
/// [`unpack_bytes`](super::unpack_bytes). The rest of `out` is overwritten with anything.
#[inline(always)]
pub fn pack_bytes<S: Simd>(simd: S, fields: u8x64<S>, width: u32, out: &mut [u8; 64]) {
    let (width, words): (_, u64x8<S>) = (width.min(8), fields.bitcast());
    let mut words = if cfg!(target_endian = "big") { words.swap_bytes() } else { words };
    for fields in [1, 2, 4] {
        let lower = low_bits_of_parts(16 * fields, fields * width);
        words = words & lower | (words & lower << (8 * fields)) >> (fields * (8 - width));
    }
    if has_byte_permutes::<S>() {
        let shuffle = u8x64::load_array_ref(simd, &CLOSE_UP[width as usize]);
        return words.bitcast::<u8x64<S>>().swizzle_dyn(shuffle).store_array(out);
    }
    for (number, word) in words.to_array().into_iter().enumerate() {
        out[number * width as usize..][..8].copy_from_slice(&word.to_le_bytes());
    }
}

/// Sixteen bytes as sixteen lanes.
#[inline(always)]
pub fn widen_bytes<S: Simd>(simd: S, bytes: &[u8; 16]) -> u32x16<S> {
    u32x16::from_fn(
        simd,
        #[inline(always)]
        |lane| u32::from(bytes[lane]),
    )
}

/// The low bytes of sixteen lanes that are below 256.
#[inline(always)]
pub fn narrow_lanes<S: Simd>(simd: S, lanes: u32x16<S>) -> [u8; 16] {
    if S::u32s::LEN < 16 && !is_scalar(simd) {
        let (low, high) = lanes.split();
        let (low, high) = low.relaxed_narrow(high).split();
        return low.relaxed_narrow(high).to_array();
    }
    let mut bytes = [0; 16];
    for (byte, lane) in bytes.iter_mut().zip(lanes.to_array()) {
        *byte = lane as u8;
    }
    bytes
}
