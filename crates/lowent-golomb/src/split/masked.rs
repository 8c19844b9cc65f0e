//! Dealing bits out to the lanes of a mask, and gathering them back.
//!
//! `pdep` and `pext` do this in one step. They are fast on every processor with AVX-512, but not on
//! AMD before Zen 3, so AVX2 takes the portable route.

use super::shorts::Shorts;
use lowent_kernels::Token;
use lowent_kernels::fearless_simd::{
    self, mask16x32, mask32x16, prelude::*, u8x16, u8x32, u16x32, u32x8, u32x16,
};

fearless_simd::kernel!(
    #[inline(always)]
    fn pdep(_avx512: Avx512, bits: u32, mask: u32) -> u32 {
        #[cfg(target_arch = "x86")]
        use core::arch::x86::_pdep_u32;
        #[cfg(target_arch = "x86_64")]
        use core::arch::x86_64::_pdep_u32;
        _pdep_u32(bits, mask)
    }
);

fearless_simd::kernel!(
    #[inline(always)]
    fn pext(_avx512: Avx512, bits: u32, mask: u32) -> u32 {
        #[cfg(target_arch = "x86")]
        use core::arch::x86::_pext_u32;
        #[cfg(target_arch = "x86_64")]
        use core::arch::x86_64::_pext_u32;
        _pext_u32(bits, mask)
    }
);

#[repr(align(32))]
struct Places([[u32; 8]; 256]);

/// For each mask of eight lanes, the bit that belongs to each: the lowest to the first lane that is
/// set, and so on, and none to the others.
static PLACES: Places = {
    let mut places = [[0; 8]; 256];
    let mut cell = 0usize;
    while cell < 256 * 8 {
        let (mask, lane) = (cell / 8, cell % 8);
        places[mask][lane] = ((mask >> lane) as u32 & 1) << (mask & ((1 << lane) - 1)).count_ones();
        cell += 1;
    }
    Places(places)
};

/// Adds the low bits of `bits` in turn to the lanes of `mask`. Returns the sums and how many bits
/// that took.
///
/// A table gives each of eight lanes the one bit that is its own.
#[inline(always)]
pub(super) fn add_bits<S: Token>(
    simd: S,
    values: u32x16<S>,
    bits: u32,
    mask: mask32x16<S>,
) -> (u32x16<S>, u32) {
    let lanes = mask.to_bitmask() as u16;
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if let Some(avx512) = simd.level().as_avx512() {
        let set = pdep(avx512, bits, lanes.into());
        return (
            mask32x16::from_bitmask(simd, set.into()).select(values + 1, values),
            lanes.count_ones(),
        );
    }
    let [low, high] = lanes.to_le_bytes();
    let dealt = (u32x8::splat(simd, bits) & places(simd, low))
        .combine(u32x8::splat(simd, bits >> low.count_ones()) & places(simd, high));
    (values + dealt.min(u32x16::splat(simd, 1)), low.count_ones() + high.count_ones())
}

#[inline(always)]
fn places<S: Token>(simd: S, mask: u8) -> u32x8<S> {
    u32x8::load_array_ref(simd, &PLACES.0[usize::from(mask)])
}

/// Whether [`add_bits_to_shorts`] reads its bits from what [`spread_bits`] gives.
#[inline(always)]
pub(super) fn needs_spread_bits<S: Token>(_simd: S) -> bool {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if _simd.level().as_avx512().is_some() {
        return false;
    }
    !S::IS_SCALAR
}

/// Thirty-two bits, a byte each.
#[inline(always)]
pub(super) fn spread_bits<S: Token>(simd: S, bits: [u8; 4]) -> [u8; 32] {
    let bytes: u8x32<S> = u32x8::splat(simd, u32::from_ne_bytes(bits)).bitcast();
    let spread = bytes.swizzle_dyn_within_blocks(u8x32::from_fn(simd, |lane| lane as u8 / 8));
    (spread & u8x32::from_fn(simd, |lane| 1 << (lane % 8))).to_array()
}

/// The same as [`add_bits`] for [`Shorts`], given the bits also as `spread`. Not for the scalar level.
///
/// The mask is narrowed to a byte a lane, and each half of it gets sixteen of the spread bits. A
/// running sum then tells each lane which of those is its own, and a shuffle fetches it.
/// With AVX-512 the mask is a word, and `pdep` deals the bits out to its ones.
#[inline(always)]
pub(super) fn add_bits_to_shorts<S: Token>(
    simd: S,
    values: Shorts<S>,
    (bits, spread): (u32, &[u8; 32]),
    mask: mask16x32<S>,
) -> (Shorts<S>, u32) {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if let Some(avx512) = simd.level().as_avx512() {
        let lanes = mask.to_bitmask() as u32;
        let set = mask16x32::from_bitmask(simd, pdep(avx512, bits, lanes).into());
        return (Shorts(set.select(values.0 + 1, values.0)), lanes.count_ones());
    }
    let ones = Shorts(mask.select(u16x32::splat(simd, u16::MAX), u16x32::splat(simd, 0)));
    let (narrowed, lanes) = (ones.narrow().bitcast::<u8x32<S>>(), ones.sign_bits());
    let later = &spread[(lanes as u16).count_ones() as usize..];
    let spread =
        u8x16::from_slice(simd, &spread[..16]).combine(u8x16::from_slice(simd, &later[..16]));

    let (takes_one, zero) = (narrowed & 1, u8x32::splat(simd, 0));
    let mut taken = takes_one + zero.slide_within_blocks::<15>(takes_one);
    taken += zero.slide_within_blocks::<14>(taken);
    taken += zero.slide_within_blocks::<12>(taken);
    taken += zero.slide_within_blocks::<8>(taken);
    let dealt = spread.swizzle_dyn_within_blocks(taken - takes_one).min(takes_one);
    (Shorts(values.0 + Shorts::widen(simd, dealt).0), lanes.count_ones())
}

/// Keeps of each of `bits` those that its mask has, moved down to close the gaps: sixteen `pext`.
#[inline(always)]
pub(super) fn gather_bits<S: Token>(simd: S, bits: &mut [u32; 16], masks: &[u32; 16]) {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if let Some(avx512) = simd.level().as_avx512() {
        return bits
            .iter_mut()
            .zip(masks)
            .for_each(|(bits, &mask)| *bits = pext(avx512, *bits, mask));
    }
    // Round k moves down by 2^k the bits whose count of gaps below has bit k set.
    let mut masks = u32x16::load_array_ref(simd, masks);
    let mut kept = u32x16::load_array_ref(simd, bits) & masks;
    let mut gaps = !masks << 1;
    for round in 0..5 {
        let mut odd = gaps;
        for step in 0..5 {
            odd ^= odd << (1 << step);
        }
        let moving = odd & masks;
        masks = masks ^ moving | moving >> (1 << round);
        kept = kept & !moving | (kept & moving) >> (1 << round);
        gaps &= !odd;
    }
    kept.store_array(bits);
}
