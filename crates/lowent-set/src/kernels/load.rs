//! Little-endian loads at any offset. Past the end of the bytes they read zeros, so that damaged
//! offsets give wrong answers and no panic.

use alloc::vec::Vec;
use lowent_kernels::fearless_simd::{mask16x16, prelude::*, u8x32, u16x16};
use lowent_kernels::has_byte_permutes;

/// How many bits [`bits_at`] is sure to give, rounded down to whole bytes.
pub(crate) const STRIDE: u32 = 56;

#[inline(always)]
pub(crate) fn window<const N: usize>(bytes: &[u8], at: usize) -> [u8; N] {
    match bytes.get(at..at.wrapping_add(N)) {
        Some(whole) => whole.try_into().expect("the range is N long"),
        None => last_window(bytes, at),
    }
}

#[cold]
#[inline(never)]
fn last_window<const N: usize>(bytes: &[u8], at: usize) -> [u8; N] {
    let (rest, mut padded) = (tail(bytes, at), [0; N]);
    padded[..rest.len()].copy_from_slice(rest);
    padded
}

#[inline(always)]
pub(crate) fn tail(bytes: &[u8], at: usize) -> &[u8] {
    &bytes[at.min(bytes.len())..]
}

#[inline(always)]
pub(crate) fn u16_at(bytes: &[u8], at: usize) -> u16 {
    bytes.get(at..at.wrapping_add(2)).map_or(0, |pair| u16::from_le_bytes([pair[0], pair[1]]))
}

#[inline(always)]
pub(crate) fn word_at(bytes: &[u8], at: usize) -> u64 {
    match bytes.get(at..at.wrapping_add(8)) {
        Some(whole) => u64::from_le_bytes(whole.try_into().expect("the range is 8 long")),
        None => last_word(bytes, at),
    }
}

#[cold]
#[inline(never)]
fn last_word(bytes: &[u8], at: usize) -> u64 {
    u64::from_le_bytes(lowent_kernels::word_at(bytes, at))
}

/// At least [`STRIDE`] bits from bit `position` on, the first lowest.
#[inline(always)]
pub(crate) fn bits_at(bytes: &[u8], position: u64) -> u64 {
    word_at(bytes, (position / 8) as usize) >> (position % 8)
}

/// The number of `width` bytes, from 1 to 8, that ends just before `end`. The directory ends a set,
/// so a load that reaches back stays within the bytes where one that reaches on would not.
#[inline(always)]
pub(crate) fn number_before(bytes: &[u8], end: usize, width: usize) -> u64 {
    let word = match bytes.get(end.wrapping_sub(8)..end) {
        Some(whole) => u64::from_le_bytes(whole.try_into().expect("the range is 8 long")),
        None => last_word(bytes, 0).unbounded_shl(8 * 8usize.wrapping_sub(end).min(8) as u32),
    };
    word >> (64 - 8 * width)
}

#[inline(always)]
pub(crate) fn lanes_of<S: Simd>(simd: S, bytes: [u8; 32]) -> u16x16<S> {
    let lanes: u16x16<S> = u8x32::load_array(simd, bytes).bitcast();
    if cfg!(target_endian = "big") { lanes.swap_bytes() } else { lanes }
}

/// 0 to 15.
#[inline(always)]
pub(crate) fn lane_numbers<S: Simd>(simd: S) -> u16x16<S> {
    u16x16::from_fn(simd, |lane| lane as u16)
}

/// A bit for each lane. `to_bitmask` would use `pext` on AVX2, which is slow on AMD before Zen 3.
#[inline(always)]
pub(crate) fn lane_bits<S: Simd>(simd: S, mask: mask16x16<S>) -> u16 {
    if has_byte_permutes::<S>() {
        return mask.to_bitmask() as u16;
    }
    let (low, high) = simd.split_mask16x16(mask);
    low.narrow(high).to_bitmask() as u16
}

/// Fills `out` from the start of `bytes`.
#[inline(always)]
pub(crate) fn copy_u16s(bytes: &[u8], out: &mut [u16]) {
    out.iter_mut()
        .zip(bytes.as_chunks().0)
        .for_each(|(out, &pair)| *out = u16::from_le_bytes(pair));
}

pub(crate) fn put_u16s(out: &mut Vec<u8>, values: &[u16]) {
    if cfg!(target_endian = "big") {
        out.extend(values.iter().flat_map(|value| value.to_le_bytes()));
    } else {
        out.extend_from_slice(bytemuck::cast_slice(values));
    }
}

/// Appends `len` zeros, and lends them.
#[inline(always)]
pub(crate) fn grow(out: &mut Vec<u8>, len: usize) -> &mut [u8] {
    let start = out.len();
    out.resize(start + len, 0);
    &mut out[start..]
}
