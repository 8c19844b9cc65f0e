//! Groups of 64 values under a mask of one bit each, lowest first: compare, split, merge.
//!
//! AVX-512 picks lanes out and spreads them in one instruction. Elsewhere a table gives, for a few
//! bits of the mask, the shuffle that does it to sixteen bytes.

use crate::isa::{Token, on_its_own};
use crate::lane::Lane;
use crate::padded::word_at;
use crate::prefetch::Upcoming;
use core::hint::select_unpredictable;
use fearless_simd::{i8x32, i16x32, prelude::*, u8x16, u8x32};

/// The values under one mask.
pub const GROUP: usize = 64;

type Mask<S, T> = <<T as Lane>::Vector<S> as SimdBase<S>>::Mask;

/// The lanes of a vector.
const fn lanes<T>() -> usize {
    64 / size_of::<T>()
}

/// The lanes of a *block*, the sixteen bytes that a shuffle stays within.
const fn block_lanes<T>() -> usize {
    16 / size_of::<T>()
}

/// The lanes that one entry of a table serves: a block, but no more than eight.
const fn shuffled_lanes<T>() -> usize {
    if size_of::<T>() == 1 { 8 } else { block_lanes::<T>() }
}

#[inline(always)]
fn load_block<S: Token, T: Lane>(simd: S, values: &[T]) -> u8x16<S> {
    u8x16::from_slice(simd, bytemuck::cast_slice(&values[..block_lanes::<T>()]))
}

#[inline(always)]
fn load<S: Token, T: Lane>(simd: S, group: &[T; GROUP], at: usize) -> T::Vector<S> {
    T::Vector::from_slice(simd, &group[at..][..lanes::<T>()])
}

#[inline(always)]
fn ones_before(mask: u64, lane: usize) -> usize {
    (mask & !(u64::MAX << lane)).count_ones() as usize
}

#[inline(always)]
fn mask_of<S: Token, T: Lane>(simd: S, test: impl Fn(usize) -> Mask<S, T>) -> u64 {
    let mut mask = 0;
    for vector in 0..size_of::<T>() {
        mask |= bits_of::<S, T>(simd, test(vector * lanes::<T>())) << (vector * lanes::<T>());
    }
    mask
}

/// A bit for each lane. For 16-bit lanes on AVX2, `to_bitmask` uses `pext`, which is slow on AMD
/// before Zen 3. So those are narrowed to bytes first.
#[inline(always)]
fn bits_of<S: Token, T: Lane>(simd: S, mask: Mask<S, T>) -> u64 {
    if const { size_of::<T>() != 2 } || S::HAS_BYTE_PERMUTES {
        return mask.to_bitmask();
    }
    let lanes = mask.select(T::Vector::splat(simd, T::MAX), T::Vector::splat(simd, T::ZERO));
    let (low, high) = i16x32::from_slice(simd, bytemuck::cast_slice(lanes.as_slice())).split();
    low.saturating_narrow(high).simd_lt(0).to_bitmask()
}

/// A byte for each test, which the compiler can vectorise, and then a multiplication gathers each eight.
#[inline(always)]
fn plain_mask(tests: impl Iterator<Item = bool>) -> u64 {
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut bytes = [0; GROUP];
    bytes.iter_mut().zip(tests).for_each(|(byte, passed)| *byte = passed.into());
    let eights = bytes
        .as_chunks()
        .0
        .iter()
        .map(|&eight| u64::from_le_bytes(eight).wrapping_mul(GATHER) >> 56);
    eights.rfold(0, |mask, bits| mask << 8 | bits)
}

/// Which values are at least `bound`.
#[inline(always)]
pub fn at_least<S: Token, T: Lane>(simd: S, group: &[T; GROUP], bound: T) -> u64 {
    if S::IS_SCALAR {
        return plain_mask(group.iter().map(|&value| value >= bound));
    }
    mask_of::<S, T>(
        simd,
        #[inline(always)]
        |at| load(simd, group, at).simd_ge(T::Vector::splat(simd, bound)),
    )
}

/// Which values differ from the one in the same place of `other`.
#[inline(always)]
pub fn differing<S: Token, T: Lane>(simd: S, group: &[T; GROUP], other: &[T; GROUP]) -> u64 {
    if S::IS_SCALAR {
        return plain_mask(group.iter().zip(other).map(|(value, other)| value != other));
    }
    !mask_of::<S, T>(
        simd,
        #[inline(always)]
        |at| load(simd, group, at).simd_eq(load(simd, other, at)),
    )
}

/// A shuffle for each mask of up to eight lanes.
#[repr(align(16))]
struct Shuffles([[u8; 16]; 256]);

/// For lanes of 2, 4 and 8 bytes, the shuffles that move the lanes of a mask to the front.
static PICKS: [Shuffles; 3] = [picks(2), picks(4), picks(8)];

/// Sixteen single bytes have too many masks for a table, so their shuffle is the union of two.
#[repr(align(16))]
struct BytePicks {
    lower: Shuffles,
    /// Each comes after eight zeros. A load that starts among those puts it after the lower's.
    upper: [u8; 256 * 16 + 8],
}

/// For the bytes under clear bits, and under set ones. Both then share the work of finding their entries.
static BYTE_PICKS: [BytePicks; 2] = [byte_picks(0xff), byte_picks(0)];

const fn byte_picks(flip: usize) -> BytePicks {
    let (plain, mut lower, mut upper) = (picks(1).0, [[0; 16]; 256], [0; _]);
    let mut cell = 0;
    while cell < 256 * 8 {
        let (mask, byte) = (cell / 8, cell % 8);
        lower[mask][byte] = plain[mask ^ flip][byte];
        upper[16 * mask + 8 + byte] = plain[mask ^ flip][byte] + 8;
        cell += 1;
    }
    BytePicks { lower: Shuffles(lower), upper }
}

const fn picks(size: usize) -> Shuffles {
    let mut shuffles = [[0; 16]; 256];
    let mut cell = 0usize;
    while cell < 256 * 16 {
        let (mask, byte) = (cell / 16, cell % 16);
        let ones = (mask & ((1 << (byte / size)) - 1)).count_ones() as usize;
        if mask >> (byte / size) & 1 == 1 {
            shuffles[mask][ones * size + byte % size] = byte as u8;
        }
        cell += 1;
    }
    Shuffles(shuffles)
}

/// Moves the values under `mask` to the start of `ones`, and the others to the start of `zeros`,
/// for each of those that is given. Their rest is overwritten with anything.
#[inline(always)]
pub fn split<S: Token, T: Lane>(
    simd: S,
    group: &[T; GROUP],
    mask: u64,
    mut zeros: Option<&mut [T; GROUP]>,
    mut ones: Option<&mut [T; GROUP]>,
) {
    if S::IS_SCALAR {
        let mut taken = 0;
        for (lane, &value) in group.iter().enumerate() {
            if let Some(ones) = &mut ones {
                ones[taken] = value;
            }
            if let Some(zeros) = &mut zeros {
                zeros[lane - taken] = value;
            }
            taken += (mask >> lane) as usize & 1;
        }
    } else if S::HAS_BYTE_PERMUTES {
        for at in (0..GROUP).step_by(lanes::<T>()) {
            let (values, taken) = (load(simd, group, at), ones_before(mask, at));
            let set = Mask::<S, T>::from_bitmask(simd, mask >> at);
            // Merging, because on Zen 4 the zeroing form waits for its destination's old value.
            if let Some(ones) = &mut ones {
                values.compress_merge(set, values).store_slice(&mut ones[taken..][..lanes::<T>()]);
            }
            if let Some(zeros) = &mut zeros {
                values
                    .compress_merge(!set, values)
                    .store_slice(&mut zeros[at - taken..][..lanes::<T>()]);
            }
        }
    } else {
        for number in 0..GROUP / block_lanes::<T>() {
            let at = number * block_lanes::<T>();
            let (block, taken) = (load_block(simd, &group[at..]), ones_before(mask, at));
            if let Some(ones) = &mut ones {
                pick::<S, T, true>(block, mask >> at, &mut ones[taken..]);
            }
            if let Some(zeros) = &mut zeros {
                pick::<S, T, false>(block, mask >> at, &mut zeros[at - taken..]);
            }
        }
    }
}

/// Moves the lanes of `block` whose bit in `mask` is `BIT` to the start of `out`.
#[inline(always)]
fn pick<S: Token, T: Lane, const BIT: bool>(block: u8x16<S>, mask: u64, out: &mut [T]) {
    let (simd, len) = (block.simd, block_lanes::<T>());
    let shuffle = if const { size_of::<T>() == 1 } {
        let (tables, [lower, upper, ..]) = (&BYTE_PICKS[usize::from(BIT)], mask.to_le_bytes());
        let ones = lower.count_ones() as usize;
        let start = 16 * usize::from(upper) + if BIT { 8 - ones } else { ones };
        shuffle_for(simd, &tables.lower, mask, 8) | load_block(simd, &tables.upper[start..])
    } else {
        let shuffles = &PICKS[size_of::<T>().ilog2() as usize - 1];
        shuffle_for(simd, shuffles, if BIT { mask } else { !mask }, len)
    };
    block.swizzle_dyn_within_blocks(shuffle).store_slice(bytemuck::cast_slice_mut(&mut out[..len]));
}

#[inline(always)]
fn shuffle_for<S: Token>(simd: S, shuffles: &Shuffles, mask: u64, lanes: usize) -> u8x16<S> {
    u8x16::load_array_ref(simd, &shuffles.0[mask as usize % (1 << lanes)])
}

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
