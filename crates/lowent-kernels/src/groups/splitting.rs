//! Takes a group apart by its mask.

use super::{
    GROUP, Mask, Shuffles, block_lanes, lanes, load, load_block, ones_before, shuffle_for,
};
use crate::isa::Token;
use crate::lane::Lane;
use fearless_simd::{prelude::*, u8x16};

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
