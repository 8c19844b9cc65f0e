//! Fields of up to eight bits, 64 at a time, between the bytes of a vector and an `Lsb0` stream.

use lowent_kernels::fearless_simd::{prelude::*, u8x64, u64x8};
use lowent_kernels::{LaneLayout, Token, deal, low_mask, quarter_starts};

static BYTE_LAYOUTS: [LaneLayout; 9] = LaneLayout::by_width(8, 8);

/// In each part of `part_bits` bits of a word, the low `width` bits set.
#[inline(always)]
fn low_bits_of_parts(part_bits: u32, width: u32) -> u64 {
    low_mask(width) * (u64::MAX / (u64::MAX >> (64 - part_bits)))
}

/// The 64 `Lsb0` fields, of up to 8 bits, at the start of `packed`.
///
/// Each word gets eight fields. The upper four move to its upper half, then the upper two of each
/// half to their quarter, and so on.
#[inline(always)]
pub(crate) fn unpack_bytes<S: Token>(simd: S, packed: &[u8; 64], width: u32) -> u8x64<S> {
    let width = width.min(8);
    let mut words: u64x8<S> = if S::IS_SCALAR {
        u64x8::from_fn(
            simd,
            #[inline(always)]
            |word| u64::from_le_bytes(packed[word * width as usize..].as_chunks().0[0]),
        )
    } else {
        let shuffle = BYTE_LAYOUTS[width as usize].shuffle(simd);
        deal(simd, packed, shuffle, quarter_starts(0, 16 * width as usize)).bitcast()
    };
    for fields in [4, 2, 1] {
        let lower = low_bits_of_parts(16 * fields, fields * width);
        words = words & lower | words << (fields * (8 - width)) & lower << (8 * fields);
    }
    if cfg!(target_endian = "big") { words.swap_bytes() } else { words }.bitcast()
}

/// For each width, the shuffle that closes up the first `width` bytes of each word.
static CLOSE_UP: [[u8; 64]; 9] = {
    let mut shuffles = [[0; 64]; 9];
    let mut cell = 64;
    while cell < 9 * 64 {
        let (width, byte) = (cell / 64, cell % 64);
        shuffles[width][byte] = ((byte / width * 8 + byte % width) % 64) as u8;
        cell += 1;
    }
    shuffles
};

/// Writes 64 fields of `width` bits, up to 8, to the first 8 × width bytes of `out`: the inverse of
/// [`unpack_bytes`]. The rest of `out` is overwritten with anything.
#[inline(always)]
pub(crate) fn pack_bytes<S: Token>(simd: S, fields: u8x64<S>, width: u32, out: &mut [u8; 64]) {
    let (width, words): (_, u64x8<S>) = (width.min(8), fields.bitcast());
    let mut words = if cfg!(target_endian = "big") { words.swap_bytes() } else { words };
    for fields in [1, 2, 4] {
        let lower = low_bits_of_parts(16 * fields, fields * width);
        words = words & lower | (words & lower << (8 * fields)) >> (fields * (8 - width));
    }
    if S::HAS_BYTE_PERMUTES {
        let shuffle = u8x64::load_array_ref(simd, &CLOSE_UP[width as usize]);
        return words.bitcast::<u8x64<S>>().swizzle_dyn(shuffle).store_array(out);
    }
    for (number, word) in words.to_array().into_iter().enumerate() {
        out[number * width as usize..][..8].copy_from_slice(&word.to_le_bytes());
    }
}
