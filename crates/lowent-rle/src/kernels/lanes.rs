//! Operations on 64 bytes and a mask of one bit each, lowest first.

use lowent_kernels::Token;
use lowent_kernels::fearless_simd::{mask8x16, mask8x64, prelude::*, u8x16, u8x64};

/// The bytes that one step of a kernel takes.
pub(crate) const LANES: usize = 64;

/// The 64 bytes from `at`.
#[inline(always)]
pub(crate) fn load<S: Token>(simd: S, bytes: &[u8], at: usize) -> u8x64<S> {
    u8x64::from_slice(simd, &bytes[at..at + LANES])
}

/// 0, 1, ..., 63.
#[inline(always)]
pub(crate) fn lane_numbers<S: Token>(simd: S) -> u8x64<S> {
    u8x64::from_fn(
        simd,
        #[inline(always)]
        |lane| lane as u8,
    )
}

/// The mask of the first `count` lanes, or of all if there are fewer.
#[inline(always)]
pub(crate) fn first_lanes(count: usize) -> u64 {
    !u64::MAX.unbounded_shl(count.min(LANES) as u32)
}

/// Which of the first 64 bytes differ from the byte after them.
///
/// The bytes are compared with themselves, loaded one place later. Without vectors that is done in
/// words: adding 0x7f carries into the top bit of each byte that differs, and one multiplication
/// gathers the eight top bits.
#[inline(always)]
pub(crate) fn run_ends<S: Token>(simd: S, bytes: &[u8; LANES + 1]) -> u64 {
    if !S::IS_SCALAR {
        return load(simd, bytes, 0).simd_ne(load(simd, bytes, 1)).to_bitmask();
    }
    const LOW_SEVEN: u64 = 0x7f7f_7f7f_7f7f_7f7f;
    const GATHER_TOP_BITS: u64 = 0x0002_0408_1020_4081;
    let words = bytes.as_chunks().0.iter().zip(bytes[1..].as_chunks().0);
    words.enumerate().fold(0, |ends, (index, (&word, &next))| {
        let changes = u64::from_le_bytes(word) ^ u64::from_le_bytes(next);
        let tops = (((changes & LOW_SEVEN) + LOW_SEVEN) | changes) & !LOW_SEVEN;
        ends | (tops.wrapping_mul(GATHER_TOP_BITS) >> 56) << (8 * index)
    })
}

/// So many lanes are picked out at a time, whether or not there are as many: a branch a lane would
/// be mispredicted.
pub(super) const FEW_LANES: usize = 4;

/// Whether the lanes of `mask` are faster picked out one by one than by shuffles.
#[inline(always)]
pub(super) fn has_few_lanes<S: Token>(mask: u64) -> bool {
    !S::HAS_BYTE_PERMUTES && mask.count_ones() as usize <= FEW_LANES
}

/// Writes the bytes under `mask` to the start of `out`, and returns how many. The rest of the
/// first 64 bytes of `out` is overwritten with anything.
///
/// AVX-512 has an instruction for this. Narrower vectors do it 16 bytes at a time, each store starting
/// where the wanted bytes of the last one end. A mask of few lanes is walked bit by bit.
#[inline(always)]
pub(crate) fn compress<S: Token>(simd: S, bytes: u8x64<S>, mut mask: u64, out: &mut [u8]) -> usize {
    let out = &mut out[..LANES];
    let count = mask.count_ones() as usize;
    if S::HAS_BYTE_PERMUTES {
        bytes.compress(mask8x64::from_bitmask(simd, mask)).store_slice(out);
    } else if S::IS_SCALAR || has_few_lanes::<S>(mask) {
        let bytes = bytes.to_array();
        for group in out.as_chunks_mut::<FEW_LANES>().0 {
            for slot in group {
                *slot = bytes[mask.trailing_zeros() as usize % LANES];
                mask &= mask.wrapping_sub(1);
            }
            if mask == 0 {
                break;
            }
        }
    } else {
        let mut kept = 0;
        for block in bytes.to_array().as_chunks().0 {
            let wanted = mask8x16::from_bitmask(simd, mask & 0xffff);
            u8x16::load_array_ref(simd, block).compress(wanted).store_slice(&mut out[kept..][..16]);
            kept += (mask as u16).count_ones() as usize;
            mask >>= 16;
        }
    }
    count
}
