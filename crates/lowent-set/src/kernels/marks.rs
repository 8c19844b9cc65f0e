//! Marks on the values of a list, a bit each and sixteen to a `u16`; and keeping those that have one.

use super::bits::ONES;
use super::load::lane_bits;
use crate::room::List;
use lowent_kernels::dispatch;
use lowent_kernels::fearless_simd::{prelude::*, u16x8, u16x16, u32x8};

pub(crate) fn marks_for(len: usize) -> usize {
    len.div_ceil(16)
}

#[inline(always)]
fn swap_neighbours<S: Simd>(lanes: u16x16<S>) -> u16x16<S> {
    let pairs: u32x8<S> = lanes.bitcast();
    (pairs << 16 | pairs >> 16).bitcast()
}

/// Marks the values that `other` has too. Both lists increase, and `marks` starts as zeros.
///
/// Sixteen values are compared with sixteen, and the block that ends lower gives way to its next.
/// The others are spread over a vector in pairs, because that takes only a load.
pub(crate) fn mark_common(list: &mut List, other: &mut List, marks: &mut [u16]) {
    let (Some(&last), Some(&other_last)) = (list.last(), other.last()) else { return };
    let (blocks, others) = (list.blocks::<16>(last), other.blocks::<16>(other_last));
    let marks = &mut marks[..blocks.len()];
    dispatch!(simd => {
        let (mut here, mut there) = (0, 0);
        while let (Some(block), Some(others)) = (blocks.get(here), others.get(there)) {
            let values = u16x16::load_array_ref(simd, block);
            let swapped = swap_neighbours(values);
            let (mut straight, mut crossed) = (SimdMask::splat(simd, false), SimdMask::splat(simd, false));
            for &pair in others.as_chunks::<2>().0 {
                let pair: u16x16<_> = u32x8::splat(simd, bytemuck::cast(pair)).bitcast();
                straight = values.simd_eq(pair) | straight;
                crossed = swapped.simd_eq(pair) | crossed;
            }
            let crossed = lane_bits(simd, crossed);
            marks[here] |= lane_bits(simd, straight) | (crossed & 0x5555) << 1 | (crossed >> 1) & 0x5555;
            here += usize::from(block[15] <= others[15]);
            there += usize::from(others[15] <= block[15]);
        }
    });
}

/// Marks the values that lie in a run, four runs at a time. `marks` starts as zeros.
pub(crate) fn mark_in_runs(
    list: &mut List,
    firsts: &mut List,
    lasts: &mut List,
    marks: &mut [u16],
) {
    let (Some(&last), Some(&from), Some(&to)) = (list.last(), firsts.last(), lasts.last()) else {
        return;
    };
    let (blocks, firsts, lasts) =
        (list.blocks::<16>(last), firsts.blocks::<4>(from), lasts.blocks::<4>(to));
    let (marks, lasts) = (&mut marks[..blocks.len()], &lasts[..firsts.len()]);
    dispatch!(simd => {
        let (mut here, mut there) = (0, 0);
        while let (Some(block), Some(firsts)) = (blocks.get(here), firsts.get(there)) {
            let (values, lasts) = (u16x16::load_array_ref(simd, block), &lasts[there]);
            let mut inside = SimdMask::splat(simd, false);
            for (&first, &last) in firsts.iter().zip(lasts) {
                inside = values.max(first).min(last).simd_eq(values) | inside;
            }
            marks[here] |= lane_bits(simd, inside);
            here += usize::from(block[15] <= lasts[3]);
            there += usize::from(lasts[3] <= block[15]);
        }
    });
}

/// Marks the values that pass `test`.
#[inline(always)]
pub(crate) fn mark_each(list: &[u16], marks: &mut [u16], test: impl Fn(u16) -> bool) {
    let (whole, rest) = list.as_chunks::<16>();
    for (block, marks) in whole.iter().zip(&mut *marks) {
        let mut bits = 0u32;
        for &value in block.iter().rev() {
            bits = 2 * bits + u32::from(test(value));
        }
        *marks = bits as u16;
    }
    for (lane, &value) in rest.iter().enumerate() {
        marks[whole.len()] |= u16::from(test(value)) << lane;
    }
}

/// Marks each place at which `a` is at most `b` plus `margin`. Both have slack.
#[inline(always)]
pub(crate) fn mark_at_most<S: Simd>(simd: S, a: &[u16], b: &[u16], margin: u16, marks: &mut [u16]) {
    for ((a, b), marks) in a.as_chunks().0.iter().zip(b.as_chunks().0).zip(marks) {
        let (a, b) = (u16x16::load_array_ref(simd, a), u16x16::load_array_ref(simd, b));
        *marks = lane_bits(simd, a.simd_le(b.saturating_add(margin)));
    }
}

#[inline(always)]
pub(crate) fn invert(marks: &mut [u16]) {
    marks.iter_mut().for_each(|marks| *marks = !*marks);
}

/// Takes the marks off the places from `len` on.
#[inline(always)]
pub(crate) fn trim(marks: &mut [u16], len: usize) -> &mut [u16] {
    let marks = &mut marks[..marks_for(len)];
    if let Some(last) = marks.last_mut() {
        *last &= u16::MAX >> (len.wrapping_neg() % 16);
    }
    marks
}

#[inline(always)]
pub(crate) fn count_marks(marks: &[u16]) -> usize {
    marks.iter().map(|marks| marks.count_ones()).sum::<u32>() as usize
}

/// Moves the marked values to the front, and returns how many they are. `values` has slack.
#[inline(always)]
pub(crate) fn keep<S: Simd>(simd: S, values: &mut [u16], marks: &[u16]) -> usize {
    let mut kept = 0;
    for (block, &marks) in marks.iter().enumerate() {
        let (low, high) = u16x16::from_slice(simd, &values[16 * block..][..16]).split();
        let room = &mut values[kept..][..16];
        let [low_marks, high_marks] = marks.to_le_bytes();
        gather(simd, low, low_marks).store_slice(&mut room[..8]);
        let between = u32::from(low_marks).count_ones() as usize;
        gather(simd, high, high_marks).store_slice(&mut room[between..][..8]);
        kept += u32::from(marks).count_ones() as usize;
    }
    kept
}

#[inline(always)]
fn gather<S: Simd>(simd: S, values: u16x8<S>, marks: u8) -> u16x8<S> {
    let lanes = u16x8::load_array_ref(simd, &ONES[usize::from(marks)]);
    values.swizzle_dyn_within_blocks((lanes * 0x0202 + u16::from_ne_bytes([0, 1])).to_bytes())
}
