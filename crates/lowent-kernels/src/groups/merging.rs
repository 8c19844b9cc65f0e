//! Puts groups together by their masks.

use super::{
    GROUP, Mask, Shuffles, block_lanes, lanes, load, load_block, ones_before, shuffle_for,
    shuffled_lanes,
};
use crate::isa::{Token, on_its_own};
use crate::lane::Lane;
use crate::padded::word_at;
use crate::prefetch::Upcoming;
use core::hint::select_unpredictable;
use fearless_simd::{i8x32, prelude::*, u8x16, u8x32};

/// For lanes of 1, 2, 4 and 8 bytes, where each byte of a merge comes from: its index among the
/// values under set bits, or the complement of its index among the others.
///
/// Sixteen single bytes have too many masks for a table, so their shuffle is the sum of two. The
/// first fills its upper half with its count of ones, which is just what moves the second's
/// indices, and the complements too, past the values that the first took.
static MERGES: [Shuffles; 4] = [merges(1), merges(2), merges(4), merges(8)];
static UPPER_BYTE_MERGES: Shuffles = {
    let (lower, mut upper) = (merges(1).0, [[0; 16]; 256]);
    let mut cell = 0;
    while cell < 256 * 8 {
        let source = lower[cell / 8][cell % 8];
        upper[cell / 8][8 + cell % 8] = if source < 8 { source } else { source - 8 };
        cell += 1;
    }
    Shuffles(upper)
};

const fn merges(size: usize) -> Shuffles {
    let mut shuffles = [[0; 16]; 256];
    let mut cell = 0usize;
    while cell < 256 * 16 {
        let (mask, byte) = (cell / 16, cell % 16);
        let lane = byte / size;
        let ones = (mask & ((1 << lane) - 1)).count_ones() as usize;
        shuffles[mask][byte] = if lane >= 8 {
            ones as u8
        } else if mask >> lane & 1 == 1 {
            (ones * size + byte % size) as u8
        } else {
            !((lane - ones) * size + byte % size) as u8
        };
        cell += 1;
    }
    Shuffles(shuffles)
}

/// Where the values of one side of a merge come from.
#[derive(Clone, Copy, Debug)]
pub enum Side<'a, T> {
    /// These in turn. A group's worth more must follow the last that is taken.
    Each(&'a [T]),
    /// They are all this one.
    Same(T),
}

/// Fills `groups` with the values of `ones` where the `Lsb0` `bitmap` is set, and with those of
/// `zeros` elsewhere. The bitmap may end inside the last group.
#[inline(always)]
pub fn merge<S: Token, T: Lane>(
    simd: S,
    bitmap: &[u8],
    zeros: Side<T>,
    ones: Side<T>,
    groups: &mut [[T; GROUP]],
    upcoming: Upcoming,
) {
    // Each arm is compiled by itself, without the work that its constant sides save.
    match (zeros, ones) {
        (Side::Each(zeros), Side::Each(ones)) => on_its_own(
            simd,
            #[inline(always)]
            move || {
                merge_groups(
                    simd,
                    bitmap,
                    0,
                    Side::Each(zeros),
                    Side::Each(ones),
                    groups,
                    upcoming,
                );
            },
        ),
        (Side::Same(zero), Side::Same(one)) => on_its_own(
            simd,
            #[inline(always)]
            move || {
                merge_groups(simd, bitmap, 0, Side::Same(zero), Side::Same(one), groups, upcoming);
            },
        ),
        (Side::Same(same), Side::Each(each)) | (Side::Each(each), Side::Same(same)) => {
            let flip = if matches!(zeros, Side::Same(_)) { 0 } else { u64::MAX };
            on_its_own(
                simd,
                #[inline(always)]
                move || {
                    merge_groups(
                        simd,
                        bitmap,
                        flip,
                        Side::Same(same),
                        Side::Each(each),
                        groups,
                        upcoming,
                    );
                },
            );
        }
    }
}

#[inline(always)]
fn merge_groups<S: Token, T: Lane>(
    simd: S,
    bitmap: &[u8],
    flip: u64,
    mut zeros: Side<T>,
    mut ones: Side<T>,
    groups: &mut [[T; GROUP]],
    upcoming: Upcoming,
) {
    let (words, rest) = bitmap.as_chunks();
    let ((whole, partial), last) = (groups.split_at_mut(words.len()), [word_at(rest, 0)]);
    for (words, groups) in [(words, whole), (&last[..], partial)] {
        for (number, (&word, group)) in words.iter().zip(groups).enumerate() {
            let mask = u64::from_le_bytes(word) ^ flip;
            let taken = mask.count_ones();
            merge_group(simd, mask, zeros.take(GROUP as u32 - taken), ones.take(taken), group);
            upcoming.prefetch(simd, number);
        }
    }
}

impl<T: Lane> Side<'_, T> {
    /// The next group, of which `count` values are used up.
    #[inline(always)]
    fn take(&mut self, count: u32) -> Self {
        let Self::Each(values) = self else { return *self };
        let group = &values[..GROUP];
        *values = &values[count as usize..];
        Self::Each(group)
    }

    /// The values from number `at` on, spread to the lanes of `mask` in `others`.
    #[inline(always)]
    fn expanded<S: Token>(
        self,
        simd: S,
        at: usize,
        mask: Mask<S, T>,
        others: Option<T::Vector<S>>,
    ) -> T::Vector<S> {
        match self {
            Self::Each(values) => {
                let values = T::Vector::from_slice(simd, &values[at..][..lanes::<T>()]);
                values.expand_merge(mask, others.unwrap_or(values))
            }
            Self::Same(value) => {
                let values = T::Vector::splat(simd, value);
                mask.select(values, others.unwrap_or(values))
            }
        }
    }

    /// A block of the values from each of two numbers on, shuffled.
    #[inline(always)]
    fn shuffled<S: Token>(self, simd: S, starts: [usize; 2], shuffle: u8x32<S>) -> u8x32<S> {
        match self {
            Self::Each(values) => load_block(simd, &values[starts[0]..])
                .combine(load_block(simd, &values[starts[1]..]))
                .swizzle_dyn_within_blocks(shuffle),
            Self::Same(value) => u8x32::block_splat(load_block(simd, &[value; 16])),
        }
    }

    #[inline(always)]
    fn at(self, at: usize) -> T {
        match self {
            Self::Each(values) => values[at % GROUP],
            Self::Same(value) => value,
        }
    }
}

#[inline(always)]
fn merge_group<S: Token, T: Lane>(
    simd: S,
    mask: u64,
    zeros: Side<T>,
    ones: Side<T>,
    out: &mut [T; GROUP],
) {
    if S::HAS_BYTE_PERMUTES {
        for vector in 0..size_of::<T>() {
            let at = vector * lanes::<T>();
            let (taken, set) =
                (ones_before(mask, at), Mask::<S, T>::from_bitmask(simd, mask >> at));
            let merged =
                ones.expanded(simd, taken, set, Some(zeros.expanded(simd, at - taken, !set, None)));
            merged.store_slice(&mut out[at..][..lanes::<T>()]);
        }
    } else if S::IS_SCALAR {
        let mut taken = 0;
        for (lane, slot) in out.iter_mut().enumerate() {
            let is_set = mask >> lane & 1 == 1;
            *slot = select_unpredictable(is_set, ones.at(taken), zeros.at(lane - taken));
            taken += usize::from(is_set);
        }
    } else {
        let step = 2 * block_lanes::<T>();
        for number in 0..GROUP / step {
            let (at, middle) = (number * step, number * step + step / 2);
            let taken = [ones_before(mask, at), ones_before(mask, middle)];
            let shuffle = merging_shuffle::<S, T>(simd, mask >> at);
            let merged = shuffle.bitcast::<i8x32<S>>().simd_lt(0).select(
                zeros.shuffled(simd, [at - taken[0], middle - taken[1]], !shuffle),
                ones.shuffled(simd, taken, shuffle),
            );
            merged.store_slice(bytemuck::cast_slice_mut(&mut out[at..][..step]));
        }
    }
}

/// For the two blocks under the lowest bits of `mask`.
#[inline(always)]
fn merging_shuffle<S: Token, T: Lane>(simd: S, mask: u64) -> u8x32<S> {
    let upper = block_merging_shuffle::<S, T>(simd, mask >> block_lanes::<T>());
    block_merging_shuffle::<S, T>(simd, mask).combine(upper)
}

#[inline(always)]
fn block_merging_shuffle<S: Token, T: Lane>(simd: S, mask: u64) -> u8x16<S> {
    let shuffles = &MERGES[size_of::<T>().ilog2() as usize];
    let lower = shuffle_for(simd, shuffles, mask, shuffled_lanes::<T>());
    if const { size_of::<T>() == 1 } {
        lower + shuffle_for(simd, &UPPER_BYTE_MERGES, mask >> 8, 8)
    } else {
        lower
    }
}

/// Puts the first `values`, in turn, in the places of `out` that are under `mask`. The others stay.
#[inline(always)]
pub fn spread<S: Token, T: Lane>(simd: S, values: &[T; GROUP], mask: u64, out: &mut [T; GROUP]) {
    let values = Side::Each(values);
    if S::HAS_BYTE_PERMUTES {
        for at in (0..GROUP).step_by(lanes::<T>()) {
            let (set, others) = (Mask::<S, T>::from_bitmask(simd, mask >> at), load(simd, out, at));
            let merged = values.expanded(simd, ones_before(mask, at), set, Some(others));
            merged.store_slice(&mut out[at..][..lanes::<T>()]);
        }
    } else if S::IS_SCALAR {
        let mut left = mask;
        for taken in 0..mask.count_ones() as usize {
            out[left.trailing_zeros() as usize % GROUP] = values.at(taken);
            left &= left - 1;
        }
    } else {
        let step = 2 * block_lanes::<T>();
        for number in 0..GROUP / step {
            let at = number * step;
            let taken = [ones_before(mask, at), ones_before(mask, at + step / 2)];
            let bytes = bytemuck::cast_slice_mut(&mut out[at..][..step]);
            let shuffle = merging_shuffle::<S, T>(simd, mask >> at);
            let stays = shuffle.bitcast::<i8x32<S>>().simd_lt(0);
            stays
                .select(u8x32::from_slice(simd, bytes), values.shuffled(simd, taken, shuffle))
                .store_slice(bytes);
        }
    }
}
