//! Unpacking into 16-bit lanes, which decode 32 values a step where m is below 1024.
//!
//! That pays only with AVX-512: elsewhere, dealing the extra bits to narrow lanes costs what they save.

use lowent_bits::internal::fearless_simd::{prelude::*, u8x64, u16x32};

/// The widest fixed part that fits a lane at any bit offset. 64 m then fits a lane too.
const MAX_WIDTH: u32 = 9;

#[inline(always)]
pub(super) fn suits<S: Simd>(width: u32) -> bool {
    S::u16s::LEN == 32 && width <= MAX_WIDTH
}

/// Where the fixed parts of one width lie.
#[derive(Clone, Copy)]
struct Layout {
    /// The two bytes that hold each part.
    bytes: [u8; 64],
    shifts: [u16; 32],
}

static LAYOUTS: [Layout; MAX_WIDTH as usize + 1] = {
    let mut layouts = [Layout { bytes: [0; 64], shifts: [0; 32] }; MAX_WIDTH as usize + 1];
    let mut cell = 0;
    while cell < layouts.len() * 64 {
        let (width, byte) = (cell / 64, cell % 64);
        let start = byte / 2 * width;
        layouts[width].bytes[byte] = (start / 8 + byte % 2) as u8;
        layouts[width].shifts[byte / 2] = start as u16 % 8;
        cell += 1;
    }
    layouts
};

/// The 32 fields of `width` bits at the start of `packed`.
#[inline(always)]
pub(super) fn unpack<S: Simd>(simd: S, width: u32, packed: &[u8; 64]) -> u16x32<S> {
    let layout = &LAYOUTS[width as usize];
    let lanes =
        u8x64::load_array_ref(simd, packed).swizzle_dyn(u8x64::load_array_ref(simd, &layout.bytes));
    lanes.bitcast::<u16x32<S>>() >> u16x32::load_array_ref(simd, &layout.shifts)
        & ((1 << width) - 1)
}
