//! Dealing bits out to the lanes of a mask, and gathering them back.
//!
//! `pdep` and `pext` do this in one step. They are fast on every processor with AVX-512, but not on
//! AMD before Zen 3, so AVX2 takes the portable route.

use fearless_simd::{mask32x16, prelude::*, u32x8, u32x16};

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

/// The low bits of `bits` at the set bits of `mask`. Only AVX-512 does this quickly.
#[inline(always)]
#[allow(unused_variables, reason = "only x86 has the instruction")]
pub fn deposit<S: Simd>(simd: S, bits: u32, mask: u32) -> u32 {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if let Some(avx512) = simd.level().as_avx512() {
        return pdep(avx512, bits, mask);
    }
    let places = (0..32).filter(|place| mask >> place & 1 == 1);
    places.enumerate().fold(0, |set, (index, place)| set | (bits >> index & 1) << place)
}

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
#[inline(always)]
pub fn add_bits<S: Simd>(
    simd: S,
    values: u32x16<S>,
    bits: u32,
    mask: mask32x16<S>,
) -> (u32x16<S>, u32) {
    let lanes = mask.to_bitmask() as u16;
    if S::u32s::LEN == 16 {
        let set = deposit(simd, bits, lanes.into());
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
fn places<S: Simd>(simd: S, mask: u8) -> u32x8<S> {
    u32x8::load_array_ref(simd, &PLACES.0[usize::from(mask)])
}

/// Keeps of each of `bits` those that its mask has, moved down to close the gaps: sixteen `pext`.
#[inline(always)]
pub fn gather_bits<S: Simd>(simd: S, bits: &mut [u32; 16], masks: &[u32; 16]) {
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
