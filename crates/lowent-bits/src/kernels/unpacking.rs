//! Fields of one width, from a stream to vector lanes.
//!
//! A shuffle gives each lane the bytes that hold its field, and shifts cut the field out. AVX-512
//! shuffles all 64 bytes at once. Elsewhere a shuffle stays within sixteen, so each quarter of the
//! vector gets a load of its own.

use super::shorts::Shorts;
use crate::isa::{has_byte_permutes, has_lane_shifts, is_scalar};
use crate::order::low_mask;
use crate::{Lsb0, Msb0, StreamOrder};
use core::marker::PhantomData;
use fearless_simd::{prelude::*, u8x16, u8x64, u16x8, u16x32, u32x16, u64x8};

/// The widest field that fits a 32-bit lane at any bit offset.
pub const MAX_LANE_WIDTH: u32 = 25;
/// The same for a 16-bit lane.
pub const MAX_SHORT_WIDTH: u32 = 9;

/// Where the bits of each lane of a vector lie.
#[derive(Clone, Copy, Debug)]
struct Layout {
    /// The byte of the stream for each byte of the vector.
    bytes: [u8; 64],
    /// The same, counted from the first byte of each quarter.
    bytes_within_quarter: [u8; 64],
    /// In each lane's lowest byte, how many bits of that byte come before its own.
    shifts: [u8; 64],
}

/// For each width below `N`, the layout of lanes of `size` bytes that hold `fields` fields each.
const fn layouts<const N: usize>(size: usize, fields: usize) -> [Layout; N] {
    let mut layouts =
        [Layout { bytes: [0; 64], bytes_within_quarter: [0; 64], shifts: [0; 64] }; N];
    let mut cell = 0;
    while cell < N * 64 {
        let (layout, byte, lane_bits) = (&mut layouts[cell / 64], cell % 64, cell / 64 * fields);
        let (start, quarter_start) = (byte / size * lane_bits, byte / 16 * 16 / size * lane_bits);
        layout.bytes[byte] = (start / 8 + byte % size) as u8;
        layout.bytes_within_quarter[byte] = layout.bytes[byte] - (quarter_start / 8) as u8;
        layout.shifts[byte / size * size] = (start % 8) as u8;
        cell += 1;
    }
    layouts
}

static LANE_LAYOUTS: [Layout; MAX_LANE_WIDTH as usize + 1] = layouts(4, 1);
static SHORT_LAYOUTS: [Layout; MAX_SHORT_WIDTH as usize + 1] = layouts(2, 1);
static BYTE_LAYOUTS: [Layout; 9] = layouts(8, 8);

impl Layout {
    #[inline(always)]
    fn shuffle<S: Simd>(&self, simd: S) -> u8x64<S> {
        let bytes = if has_byte_permutes::<S>() { &self.bytes } else { &self.bytes_within_quarter };
        u8x64::load_array_ref(simd, bytes)
    }

    #[inline(always)]
    fn shifts<S: Simd>(&self, simd: S) -> u8x64<S> {
        u8x64::load_array_ref(simd, &self.shifts)
    }
}

/// Deals the bytes of `packed` to the lanes. `starts` has the first byte of each quarter of the vector.
#[inline(always)]
fn deal<S: Simd>(simd: S, packed: &[u8; 64], shuffle: u8x64<S>, starts: [usize; 4]) -> u8x64<S> {
    if has_byte_permutes::<S>() {
        return u8x64::load_array_ref(simd, packed).swizzle_dyn(shuffle);
    }
    let low = load_block(simd, packed, starts[0]).combine(load_block(simd, packed, starts[1]));
    let high = load_block(simd, packed, starts[2]).combine(load_block(simd, packed, starts[3]));
    low.combine(high).swizzle_dyn_within_blocks(shuffle)
}

/// For quarters of `bits` each, the first of which starts `offset` bits in.
#[inline(always)]
fn quarter_starts(offset: usize, bits: usize) -> [usize; 4] {
    [offset / 8, (offset + bits) / 8, (offset + 2 * bits) / 8, (offset + 3 * bits) / 8]
}

#[inline(always)]
fn load_block<S: Simd>(simd: S, packed: &[u8; 64], at: usize) -> u8x16<S> {
    u8x16::from_slice(simd, &packed[at..at + 16])
}

/// Unpacks sixteen fields at a time, of up to [`MAX_LANE_WIDTH`] bits. They are a whole number of
/// bytes, so one unpacker serves a whole stream.
#[derive(Clone, Copy, Debug)]
pub struct Unpacker<S: Simd, O = Lsb0> {
    offset: usize,
    width: usize,
    shuffle: u8x64<S>,
    /// The bits before each field in its first byte.
    shifts: u32x16<S>,
    /// Where lanes cannot shift by themselves, the factors that take the place of `shifts`.
    factors: u32x16<S>,
    order: PhantomData<O>,
}

impl<S: Simd> Unpacker<S, Lsb0> {
    /// For fields that start at a byte's first bit.
    #[inline(always)]
    pub fn new(simd: S, width: u32) -> Self {
        let layout = &LANE_LAYOUTS[width as usize];
        let shifts: u32x16<S> = layout.shifts(simd).bitcast();
        let shifts = if cfg!(target_endian = "big") { shifts.swap_bytes() } else { shifts };
        let (width, shuffle) = (width as usize, layout.shuffle(simd));
        let factors = powers_of_two(simd, shifts ^ 7);
        Self { offset: 0, width, shuffle, shifts, factors, order: PhantomData }
    }
}

impl<S: Simd> Unpacker<S, Msb0> {
    /// For fields that start `offset` bits into a byte. Those layouts are too many for a table.
    #[inline(always)]
    pub fn at_offset(simd: S, offset: u32, width: u32) -> Self {
        let starts = u32x16::from_fn(simd, |lane| lane as u32) * width + offset;
        let mut first_bytes = starts >> 3;
        if !has_byte_permutes::<S>() {
            first_bytes -=
                first_bytes.swizzle_dyn_within_blocks(u8x64::from_fn(simd, |i| i as u8 % 4));
        }
        let spread = first_bytes.swizzle_dyn_within_blocks(u8x64::from_fn(simd, |i| i as u8 & 12));
        let shuffle = (spread + 0x0001_0203).bitcast();
        let (offset, width, shifts) = (offset as usize, width as usize, starts & 7);
        let factors = powers_of_two(simd, shifts);
        Self { offset, width, shuffle, shifts, factors, order: PhantomData }
    }
}

/// 2 to the power of each lane, which is below 8: a shuffle looks them up.
#[inline(always)]
fn powers_of_two<S: Simd>(simd: S, exponents: u32x16<S>) -> u32x16<S> {
    let powers = u8x64::from_fn(simd, |byte| 1 << (byte % 8));
    powers.swizzle_dyn_within_blocks(exponents.bitcast::<u8x64<S>>()).bitcast::<u32x16<S>>() & 0xff
}

impl<S: Simd, O: StreamOrder> Unpacker<S, O> {
    /// The sixteen fields that start in the first byte of `packed`.
    #[inline(always)]
    pub fn unpack(&self, simd: S, packed: &[u8; 64]) -> u32x16<S> {
        // These change nothing, but show the compiler that every load lies within `packed`.
        let (offset, width) = (self.offset % 8, self.width.min(MAX_LANE_WIDTH as usize));
        let words = if is_scalar(simd) {
            u32x16::from_fn(
                simd,
                #[inline(always)]
                |lane| {
                    let word = packed[(offset + lane * width) / 8..].as_chunks().0[0];
                    if O::MSB_FIRST { u32::from_be_bytes(word) } else { u32::from_le_bytes(word) }
                },
            )
        } else {
            deal(simd, packed, self.shuffle, quarter_starts(offset, 4 * width)).bitcast()
        };
        let must_multiply = !has_lane_shifts(simd) && !is_scalar(simd);
        if O::MSB_FIRST {
            let at_top = if must_multiply { words * self.factors } else { words << self.shifts };
            // Two shifts, because the width may be 0.
            at_top >> 1 >> (31 - width as u32)
        } else {
            let at_bottom =
                if must_multiply { (words * self.factors) >> 7 } else { words >> self.shifts };
            at_bottom & low_mask(width as u32) as u32
        }
    }
}

/// For each width, what moves each of eight fields to the top of its 16-bit lane.
static SHORT_FACTORS: [[u16; 8]; MAX_SHORT_WIDTH as usize + 1] = {
    let mut factors = [[0; 8]; MAX_SHORT_WIDTH as usize + 1];
    let mut cell = 8;
    while cell < factors.len() * 8 {
        let (width, lane) = (cell / 8, cell % 8);
        factors[width][lane] = 1 << (16 - width - lane * width % 8);
        cell += 1;
    }
    factors
};

/// The 32 `Lsb0` fields, of up to [`MAX_SHORT_WIDTH`] bits, at the start of `packed`. Not for the
/// scalar level.
///
/// Few instruction sets shift 16-bit lanes each by its own count, but all multiply them. That moves
/// every field to the top of its lane, and one shift brings them all down.
#[inline(always)]
pub fn unpack_shorts<S: Simd>(simd: S, packed: &[u8; 64], width: u32) -> Shorts<S> {
    let width = width.min(MAX_SHORT_WIDTH) as usize;
    let starts = Shorts::<S>::BLOCKS.map(|block| block * width);
    let words: u16x32<S> = deal(simd, packed, SHORT_LAYOUTS[width].shuffle(simd), starts).bitcast();
    let factors = u16x32::block_splat(u16x8::load_array_ref(simd, &SHORT_FACTORS[width]));
    Shorts((words * factors) >> ((16 - width as u32) % 16))
}

/// In each part of `part_bits` bits of a word, the low `width` bits set.
#[inline(always)]
pub(super) fn low_bits_of_parts(part_bits: u32, width: u32) -> u64 {
    low_mask(width) * (u64::MAX / (u64::MAX >> (64 - part_bits)))
}

/// The 64 `Lsb0` fields, of up to 8 bits, at the start of `packed`.
///
/// Each word gets eight fields. The upper four move to its upper half, then the upper two of each
/// half to their quarter, and so on.
#[inline(always)]
pub fn unpack_bytes<S: Simd>(simd: S, packed: &[u8; 64], width: u32) -> u8x64<S> {
    let width = width.min(8);
    let mut words: u64x8<S> = if is_scalar(simd) {
        u64x8::from_fn(
            simd,
            #[inline(always)]
            |word| u64::from_le_bytes(packed[word * width as usize..].as_chunks().0[0]),
        )
    } else {
        let shuffle = BYTE_LAYOUTS[width as usize].shuffle(simd);
        deal(simd, packed, shuffle, quarter_starts(0, 16 * width as usize)).bitcast()
    };
    for fields in [4, 2, 1] {
        let lower = low_bits_of_parts(16 * fields, fields * width);
        words = words & lower | words << (fields * (8 - width)) & lower << (8 * fields);
    }
    if cfg!(target_endian = "big") { words.swap_bytes() } else { words }.bitcast()
}
