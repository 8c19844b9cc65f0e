//! Fields of one width, from a stream to vector lanes.
//!
//! A shuffle gives each lane the bytes that hold its field, and shifts cut the field out.

use crate::dealing::{LaneLayout, deal, quarter_starts};
use crate::isa::Token;
use crate::lane::low_mask;
use fearless_simd::{prelude::*, u8x64, u32x16};

/// The widest field that fits a 32-bit lane at any bit offset.
pub const MAX_LANE_WIDTH: u32 = 25;

static LANE_LAYOUTS: [LaneLayout; MAX_LANE_WIDTH as usize + 1] = LaneLayout::by_width(4, 1);

/// Unpacks sixteen fields at a time, of up to [`MAX_LANE_WIDTH`] bits. They are a whole number of
/// bytes, so one unpacker serves a whole stream.
#[derive(Clone, Copy, Debug)]
pub struct Unpacker<S: Token, const MSB_FIRST: bool = false> {
    offset: usize,
    width: usize,
    shuffle: u8x64<S>,
    /// The bits before each field in its first byte.
    shifts: u32x16<S>,
    /// Where lanes cannot shift by themselves, the factors that take the place of `shifts`.
    factors: u32x16<S>,
}

impl<S: Token> Unpacker<S, false> {
    /// For `Lsb0` fields that start at a byte's first bit.
    #[inline(always)]
    pub fn new(simd: S, width: u32) -> Self {
        let layout = &LANE_LAYOUTS[width as usize];
        let shifts: u32x16<S> = layout.shifts(simd).bitcast();
        let shifts = if cfg!(target_endian = "big") { shifts.swap_bytes() } else { shifts };
        let (width, shuffle) = (width as usize, layout.shuffle(simd));
        let factors = powers_of_two(simd, shifts ^ 7);
        Self { offset: 0, width, shuffle, shifts, factors }
    }
}

impl<S: Token> Unpacker<S, true> {
    /// For `Msb0` fields that start `offset` bits into a byte. Those layouts are too many for a table.
    #[inline(always)]
    pub fn at_offset(simd: S, offset: u32, width: u32) -> Self {
        let starts = u32x16::from_fn(simd, |lane| lane as u32) * width + offset;
        let mut first_bytes = starts >> 3;
        if !S::HAS_BYTE_PERMUTES {
            first_bytes -=
                first_bytes.swizzle_dyn_within_blocks(u8x64::from_fn(simd, |i| i as u8 % 4));
        }
        let spread = first_bytes.swizzle_dyn_within_blocks(u8x64::from_fn(simd, |i| i as u8 & 12));
        let shuffle = (spread + 0x0001_0203).bitcast();
        let (offset, width, shifts) = (offset as usize, width as usize, starts & 7);
        let factors = powers_of_two(simd, shifts);
        Self { offset, width, shuffle, shifts, factors }
    }
}

/// 2 to the power of each lane, which is below 8: a shuffle looks them up.
#[inline(always)]
fn powers_of_two<S: Token>(simd: S, exponents: u32x16<S>) -> u32x16<S> {
    if S::HAS_LANE_SHIFTS || S::IS_SCALAR {
        return u32x16::splat(simd, 1) << exponents;
    }
    let powers = u8x64::from_fn(simd, |byte| 1 << (byte % 8));
    powers.swizzle_dyn_within_blocks(exponents.bitcast::<u8x64<S>>()).bitcast::<u32x16<S>>() & 0xff
}

impl<S: Token, const MSB_FIRST: bool> Unpacker<S, MSB_FIRST> {
    const MUST_MULTIPLY: bool = !S::HAS_LANE_SHIFTS && !S::IS_SCALAR;

    /// The sixteen fields that start in the first byte of `packed`.
    #[inline(always)]
    pub fn unpack(&self, simd: S, packed: &[u8; 64]) -> u32x16<S> {
        // These change nothing, but show the compiler that every load lies within `packed`.
        let (offset, width) = (self.offset % 8, self.width.min(MAX_LANE_WIDTH as usize));
        let words = if S::IS_SCALAR {
            u32x16::from_fn(
                simd,
                #[inline(always)]
                |lane| {
                    let word = packed[(offset + lane * width) / 8..].as_chunks().0[0];
                    if MSB_FIRST { u32::from_be_bytes(word) } else { u32::from_le_bytes(word) }
                },
            )
        } else {
            deal(simd, packed, self.shuffle, quarter_starts(offset, 4 * width)).bitcast()
        };
        if MSB_FIRST {
            let at_top =
                if Self::MUST_MULTIPLY { words * self.factors } else { words << self.shifts };
            // Two shifts, because the width may be 0.
            at_top >> 1 >> (31 - width as u32)
        } else {
            let at_bottom = if Self::MUST_MULTIPLY {
                (words * self.factors) >> 7
            } else {
                words >> self.shifts
            };
            at_bottom & low_mask(width as u32) as u32
        }
    }
}
