//! Marks on the values of a list, a bit each and sixteen to a `u16`; and keeping those that have one.

use super::bits::ONES;
use super::load::load_block;
use crate::room::List;
use lowent_kernels::fearless_simd::{mask16x16, prelude::*, u16x8, u16x16, u32x8};
use lowent_kernels::{Token, dispatch};

pub(crate) fn marks_for(len: usize) -> usize {
    len.div_ceil(16)
}

#[inline(always)]
fn swap_neighbours<S: Token>(lanes: u16x16<S>) -> u16x16<S> {
    let pairs: u32x8<S> = lanes.bitcast();
    (pairs << 16 | pairs >> 16).bitcast()
}

/// Marks the values that `other` has too. Both lists increase, and `marks` starts as zeros.
///
/// Sixteen values are compared with sixteen, and the block that ends lower gives way to its next.
/// The others are spread over a vector in pairs, because that takes only a load.
pub(crate) fn mark_common(list: &mut List, other: &mut List, marks: &mut [u16]) {
    let (blocks, others) = (list.blocks::<16>(), other.blocks::<16>());
    dispatch!(simd => {
        let marks = &mut marks[..blocks.len()];
        let (mut here, mut there) = (0, 0);
        while let (Some(block), Some(others)) = (blocks.get(here), others.get(there)) {
            let values = load_block(simd, block);
            let swapped = swap_neighbours(values);
            let (mut straight, mut crossed) = (SimdMask::splat(simd, false), SimdMask::splat(simd, false));
            for &pair in others.as_chunks::<2>().0 {
                let pair: u16x16<_> = u32x8::splat(simd, bytemuck::cast(pair)).bitcast();
                straight = values.simd_eq(pair) | straight;
                crossed = swapped.simd_eq(pair) | crossed;
            }
            let crossed: mask16x16<_> = crossed;
            let uncrossed = swap_neighbours(crossed.to_vector().bitcast());
            marks[here] |= (straight | mask16x16::from_vector(uncrossed.bitcast())).to_bitmask() as u16;
            here += usize::from(block[15] <= others[15]);
            there += usize::from(others[15] <= block[15]);
        }
    });
}

/// Marks the runs that meet one of `others`, sixteen against four at a time. `marks` starts as zeros.
/// Each side is its firsts and its lasts in blocks, of which the last may repeat its last run.
pub(crate) fn mark_overlapping(
    runs: [&[[u16; 16]]; 2],
    others: [&[[u16; 4]]; 2],
    marks: &mut [u16],
) {
    dispatch!(simd => {
        let (len, other_len) = (runs[0].len(), others[0].len());
        let (firsts, lasts, marks) = (runs[0], &runs[1][..len], &mut marks[..len]);
        let (other_firsts, other_lasts) = (others[0], &others[1][..other_len]);
        let (mut here, mut there) = (0, 0);
        while here < len && there < other_len {
            let (from, to) = (load_block(simd, &firsts[here]), load_block(simd, &lasts[here]));
            // The least distance between a run and any of the others.
            let mut apart = u16x16::splat(simd, u16::MAX);
            for (&first, &last) in other_firsts[there].iter().zip(&other_lasts[there]) {
                apart = apart.min(from.max(first).saturating_sub(to.min(last)));
            }
            marks[here] |= apart.simd_eq(0).to_bitmask() as u16;
            let (end, other_end) = (lasts[here][15], other_lasts[there][3]);
            here += usize::from(end <= other_end);
            there += usize::from(other_end <= end);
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
pub(crate) fn mark_at_most<S: Token>(
    simd: S,
    a: &[u16],
    b: &[u16],
    margin: u16,
    marks: &mut [u16],
) {
    for ((a, b), marks) in a.as_chunks().0.iter().zip(b.as_chunks().0).zip(marks) {
        let (a, b) = (u16x16::load_array_ref(simd, a), u16x16::load_array_ref(simd, b));
        *marks = a.simd_le(b.saturating_add(margin)).to_bitmask() as u16;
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
pub(crate) fn keep<S: Token>(simd: S, values: &mut [u16], marks: &[u16]) -> usize {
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
fn gather<S: Token>(simd: S, values: u16x8<S>, marks: u8) -> u16x8<S> {
    let lanes = u16x8::from_fn(simd, |lane| ONES[0][usize::from(marks)][lane].into());
    values.swizzle_dyn_within_blocks((lanes * 0x0202 + u16::from_ne_bytes([0, 1])).to_bytes())
}
