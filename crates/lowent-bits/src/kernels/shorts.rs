//! Thirty-two values in 16-bit lanes, in the order that is quickest to widen to and narrow from.

use crate::lane::Lane;
use fearless_simd::{i16x32, mask16x32, prelude::*, u8x32, u16x32};

/// Four blocks of eight values. On AVX2 the middle two change places: bytes then widen to these
/// lanes within each half of a register, and moves between the halves are slow there.
#[derive(Clone, Copy, Debug)]
pub struct Shorts<S: Simd>(pub u16x32<S>);

impl<S: Simd> Shorts<S> {
    const IS_CROSSED: bool = S::u8s::LEN == 32;
    /// Which eight values each block holds.
    pub(super) const BLOCKS: [usize; 4] =
        if Self::IS_CROSSED { [0, 2, 1, 3] } else { [0, 1, 2, 3] };

    /// From a byte each.
    #[inline(always)]
    pub fn widen(simd: S, bytes: u8x32<S>) -> Self {
        if !Self::IS_CROSSED {
            let (low, high) = bytes.widen();
            return Self(low.combine(high));
        }
        let doubled = u8x32::from_fn(simd, |lane| lane as u8 % 16 / 2);
        let low = bytes.swizzle_dyn_within_blocks(doubled);
        let high = bytes.swizzle_dyn_within_blocks(doubled + 8);
        Self(low.combine(high).bitcast::<u16x32<S>>() & 0xff)
    }

    /// A mask of these lanes as bytes of all ones or all zeros, in the order of the values.
    #[inline(always)]
    pub(super) fn narrow_mask(simd: S, mask: mask16x32<S>) -> u8x32<S> {
        let (low, high) = mask.select(i16x32::splat(simd, -1), i16x32::splat(simd, 0)).split();
        if !Self::IS_CROSSED {
            return low.saturating_narrow(high).bitcast();
        }
        let halved = u8x32::from_fn(simd, |lane| lane as u8 % 8 * 2);
        let is_low = u8x32::from_fn(simd, |lane| lane as u8 & 8).simd_eq(0);
        is_low.select(
            low.bitcast::<u8x32<S>>().swizzle_dyn_within_blocks(halved),
            high.bitcast::<u8x32<S>>().swizzle_dyn_within_blocks(halved),
        )
    }

    /// Stores the values in their order, each as a `W`, or as its low bits.
    #[inline(always)]
    pub fn store<W: Lane>(self, out: &mut [W; 32]) {
        let blocks = self.0.to_array();
        for (block, place) in blocks.as_chunks::<8>().0.iter().zip(Self::BLOCKS) {
            for (slot, &value) in out[8 * place..][..8].iter_mut().zip(block) {
                *slot = W::truncate(value.into());
            }
        }
    }
}
