//! Little-endian loads at any offset. Past the end of the bytes they read zeros, so that damaged
//! offsets give wrong answers and no panic.

use alloc::vec::Vec;
use lowent_kernels::fearless_simd::{prelude::*, u8x32, u16x16};
use lowent_kernels::{Token, Upcoming};

/// How many bits [`Tail::bits`] is sure to give, rounded down to whole bytes.
pub(crate) const STRIDE: u32 = 56;

/// A set's bytes from some offset on. The offset is not checked until something is loaded.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tail<'a> {
    /// At least a word, if anything is to be read.
    all: &'a [u8],
    start: usize,
}

impl<'a> Tail<'a> {
    #[inline(always)]
    pub(crate) const fn new(all: &'a [u8], start: usize) -> Self {
        Self { all, start }
    }

    #[inline(always)]
    pub(crate) fn skip(self, len: usize) -> Self {
        Self { start: self.start.wrapping_add(len), ..self }
    }

    /// The rare case calls nothing, since a call would make the common one keep its values on the stack.
    #[inline(always)]
    pub(crate) fn word(self, at: usize) -> u64 {
        // No slice is longer, and one comparison then does for both ends.
        let at = self.start.wrapping_add(at) & isize::MAX as usize;
        if let Some(word) = self.all.get(at..at + 8) {
            return u64::from_le_bytes(word.try_into().expect("a word is 8 bytes"));
        }
        core::hint::cold_path();
        let missing = (at + 8 - self.all.len()).min(8) as u32;
        self.all.last_chunk().map_or(0, |&last| u64::from_le_bytes(last).unbounded_shr(8 * missing))
    }

    #[inline(always)]
    pub(crate) fn prefetch<S: Token>(self, simd: S) {
        Upcoming(self.all.get(self.start..).unwrap_or_default()).prefetch(simd, 0);
    }

    #[inline(always)]
    pub(crate) fn u16(self, index: usize) -> u16 {
        self.word(index.wrapping_mul(2)) as u16
    }

    /// At least [`STRIDE`] bits from bit `position` on, the first lowest.
    #[inline(always)]
    pub(crate) fn bits(self, position: u64) -> u64 {
        self.word((position / 8) as usize) >> (position % 8)
    }

    /// The last of `count` numbers of `width` bytes. The directory ends a set, so a load that reaches
    /// back stays within the bytes where one that reaches on would not.
    #[inline(always)]
    pub(crate) fn last_of(self, count: usize, width: u8) -> u64 {
        self.word((count * usize::from(width)).wrapping_sub(8))
            .wrapping_shr(64 - 8 * u32::from(width))
    }

    #[inline(always)]
    pub(crate) fn get<const N: usize>(self) -> Option<&'a [u8; N]> {
        let start = self.start & isize::MAX as usize;
        self.all.get(start..start + N)?.first_chunk()
    }

    #[inline(always)]
    pub(crate) fn window<const N: usize>(self) -> [u8; N] {
        self.get().copied().unwrap_or_else(|| self.padded())
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn padded<const N: usize>(self) -> [u8; N] {
        let (rest, mut padded) = (self.take(N), [0; N]);
        padded[..rest.len()].copy_from_slice(rest);
        padded
    }

    /// The first `len` bytes, or as many as there are.
    #[inline(always)]
    pub(crate) fn take(self, len: usize) -> &'a [u8] {
        let rest = self.all.get(self.start..).unwrap_or_default();
        &rest[..len.min(rest.len())]
    }
}

#[inline(always)]
pub(crate) fn lanes_of<S: Token>(simd: S, bytes: [u8; 32]) -> u16x16<S> {
    let lanes: u16x16<S> = u8x32::load_array(simd, bytes).bitcast();
    if cfg!(target_endian = "big") { lanes.swap_bytes() } else { lanes }
}

/// By way of bytes, or the compiler shares single lanes with other loads and builds the vector from those.
#[inline(always)]
pub(crate) fn load_block<S: Token>(simd: S, block: &[u16; 16]) -> u16x16<S> {
    u8x32::load_array_ref(simd, bytemuck::cast_ref(block)).bitcast()
}

/// 0 to 15.
#[inline(always)]
pub(crate) fn lane_numbers<S: Token>(simd: S) -> u16x16<S> {
    u16x16::from_fn(simd, |lane| lane as u16)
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
