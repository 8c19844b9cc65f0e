//! Unary codes, sixteen at a time: each is as many zeros as its quotient, and then a one.

use crate::isa::Token;
use fearless_simd::{prelude::*, u8x64, u32x16, u64x8};

const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
/// In each byte, the number of codes before its own, each of which ends in a one.
const ONES_BEFORE: u64 = 0x0706_0504_0302_0100;

/// For each sixteen quotients below 64, their codes as one `Lsb0` field, and its width. If that is
/// above 63, both are wrong, but the width is still above 63.
///
/// Multiplying a word of quotients by 0x0101… sums them, so each byte becomes the place of its
/// code's one. Shifts set those bits, and the fields of neighbouring words are then joined.
#[inline(always)]
pub fn unary_sixteens<S: Token>(simd: S, quotients: u8x64<S>) -> ([u64; 4], [u64; 4]) {
    if !S::HAS_LANE_SHIFTS {
        let (mut codes, mut widths) = ([0; 4], [0; 4]);
        for (index, &[first, second]) in
            quotients.to_array().as_chunks().0.as_chunks().0.iter().enumerate()
        {
            let (first, second) = (unary_eight(first), unary_eight(second));
            codes[index] = first.0 | second.0 << (first.1 % 64);
            widths[index] = first.1 + second.1;
        }
        return (codes, widths);
    }
    let places = quotients.bitcast::<u32x16<S>>() * EACH_BYTE as u32 + ONES_BEFORE as u32;
    let mut fours = u32x16::splat(simd, 0);
    for byte in 0..4 {
        fours |= u32x16::splat(simd, 1) << (places >> (8 * byte) & 31);
    }
    // Four codes that overflow their lane are made to count for more than 63 bits.
    let last = places >> 24;
    let (fours, widths): (u64x8<S>, u64x8<S>) =
        (fours.bitcast(), (last + 1 + (last & !31)).bitcast());
    let eights = fours & 0xffff_ffff | (fours >> 32) << (widths & 63);
    let widths = (widths & 0xffff_ffff) + (widths >> 32);
    let sixteens = eights | eights.slide_within_blocks::<1>(eights) << (widths & 63);
    let widths = widths + widths.slide_within_blocks::<1>(widths);
    ([0, 2, 4, 6].map(|lane| sixteens[lane]), [0, 2, 4, 6].map(|lane| widths[lane]))
}

/// The same for eight, in a plain word.
#[inline(always)]
fn unary_eight(quotients: [u8; 8]) -> (u64, u64) {
    let places = u64::from_le_bytes(quotients).wrapping_mul(EACH_BYTE).wrapping_add(ONES_BEFORE);
    let code = (0..8).fold(0, |code, byte| code | 1 << ((places >> (8 * byte)) % 64));
    // The first place to pass 63 is below 128, so it shows before any sum wraps.
    (code, if places & (0x40 * EACH_BYTE) == 0 { (places >> 56) + 1 } else { 64 })
}
