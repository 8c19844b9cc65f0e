//! Sixteen fields at a time between vector lanes and an `Lsb0` stream.

use super::indices::has_byte_permutes;
use crate::Lsb0;
use crate::isa::is_scalar;
use crate::order::low_mask;
use crate::sink::Sink;
use fearless_simd::{prelude::*, u8x16, u8x64, u32x16, u64x8};

/// The widest field that fits a 32-bit lane at any bit offset.
pub const MAX_LANE_WIDTH: u32 = 25;

/// Where sixteen fields of one width lie.
#[derive(Clone, Copy, Debug)]
struct Layout {
    /// The four bytes that hold each field.
    bytes: [u8; 64],
    /// The same, counted from the first byte of each four fields.
    bytes_within_block: [u8; 64],
    shifts: [u32; 16],
}

static LAYOUTS: [Layout; MAX_LANE_WIDTH as usize + 1] = {
    let blank = Layout { bytes: [0; 64], bytes_within_block: [0; 64], shifts: [0; 16] };
    let mut layouts = [blank; MAX_LANE_WIDTH as usize + 1];
    let mut cell = 0;
    while cell < layouts.len() * 64 {
        let (width, byte) = (cell / 64, cell % 64);
        let start = byte / 4 * width;
        let source = start / 8 + byte % 4;
        layouts[width].bytes[byte] = source as u8;
        layouts[width].bytes_within_block[byte] = (source - byte / 16 * width / 2) as u8;
        layouts[width].shifts[byte / 4] = start as u32 % 8;
        cell += 1;
    }
    layouts
};

/// Unpacks fields of one width, up to [`MAX_LANE_WIDTH`].
#[derive(Clone, Copy, Debug)]
pub struct Unpacker<S: Simd> {
    width: usize,
    bytes: u8x64<S>,
    shifts: u32x16<S>,
    mask: u32x16<S>,
}

impl<S: Simd> Unpacker<S> {
    /// An unpacker of `width` bits a field.
    #[inline(always)]
    pub fn new(simd: S, width: u32) -> Self {
        let layout = &LAYOUTS[width as usize];
        let bytes =
            if has_byte_permutes::<S>() { &layout.bytes } else { &layout.bytes_within_block };
        Self {
            width: width as usize,
            bytes: u8x64::load_array_ref(simd, bytes),
            shifts: u32x16::load_array_ref(simd, &layout.shifts),
            mask: u32x16::splat(simd, low_mask(width) as u32),
        }
    }

    /// The sixteen fields in the first 2 × width bytes of `packed`.
    #[inline(always)]
    pub fn unpack(&self, simd: S, packed: &[u8; 64]) -> u32x16<S> {
        let width = self.width.min(MAX_LANE_WIDTH as usize);
        let lanes = if is_scalar(simd) {
            u32x16::from_fn(
                simd,
                #[inline(always)]
                |lane| {
                    let at = lane * width / 8;
                    u32::from_le_bytes([packed[at], packed[at + 1], packed[at + 2], packed[at + 3]])
                },
            )
        } else if has_byte_permutes::<S>() {
            u8x64::load_array_ref(simd, packed).swizzle_dyn(self.bytes).bitcast()
        } else {
            let low = load_block(simd, packed, 0).combine(load_block(simd, packed, width / 2));
            let high =
                load_block(simd, packed, width).combine(load_block(simd, packed, 3 * width / 2));
            low.combine(high).swizzle_dyn_within_blocks(self.bytes).bitcast()
        };
        lanes >> self.shifts & self.mask
    }
}

#[inline(always)]
fn load_block<S: Simd>(simd: S, packed: &[u8; 64], at: usize) -> u8x16<S> {
    u8x16::from_slice(simd, &packed[at..at + 16])
}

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
