//! Looking up 64 bytes at a time in a table of up to 256.

use crate::isa::Token;
use fearless_simd::{i8x64, prelude::*, u8x16, u8x64};

/// Replaces each byte by its entry in `table`. One that is not below `len` becomes anything.
///
/// A shuffle is a look-up in a small table: 128 entries on AVX-512, and 16 elsewhere. Each part of
/// the table is tried in turn, so a short `len` is faster.
pub fn look_up(table: &[u8; 256], len: usize, bytes: &mut [u8]) {
    crate::dispatch!(simd => {
        let (groups, rest) = bytes.as_chunks_mut();
        for group in groups {
            look_up_lanes(simd, table, len, u8x64::load_array_ref(simd, group)).store_array(group);
        }
        rest.iter_mut().for_each(|byte| *byte = table[usize::from(*byte)]);
    });
}

/// The same for one vector.
#[inline(always)]
pub fn look_up_lanes<S: Token>(
    simd: S,
    table: &[u8; 256],
    len: usize,
    indices: u8x64<S>,
) -> u8x64<S> {
    if S::IS_SCALAR {
        return u8x64::load_array(simd, indices.to_array().map(|index| table[usize::from(index)]));
    }
    if S::HAS_BYTE_PERMUTES {
        let quarters = table.as_chunks().0;
        if len <= 64 {
            return u8x64::load_array_ref(simd, &quarters[0]).swizzle_dyn(indices);
        }
        let low = u8x64::load_array_ref(simd, &quarters[0])
            .concat_swizzle_dyn(u8x64::load_array_ref(simd, &quarters[1]), indices);
        let high = u8x64::load_array_ref(simd, &quarters[2])
            .concat_swizzle_dyn(u8x64::load_array_ref(simd, &quarters[3]), indices & 127);
        return indices.bitcast::<i8x64<S>>().simd_lt(0).select(high, low);
    }
    let (within, mut part_numbers) = (indices & 15, indices & 0xf0);
    let mut entries = within;
    for part in table.as_chunks().0.iter().take(len.div_ceil(16)) {
        let part = u8x64::block_splat(u8x16::load_array_ref(simd, part));
        entries = part_numbers.simd_eq(0).select(part.swizzle_dyn_within_blocks(within), entries);
        part_numbers -= 16;
    }
    entries
}
