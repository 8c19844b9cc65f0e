//! Sixteen fields of one width at a time, from any bit of an `Msb0` stream.

use lowent_bits::internal::fearless_simd::{prelude::*, u8x16, u8x64, u32x16};
use lowent_bits::internal::{MAX_LANE_WIDTH, is_scalar};

/// Sixteen fields are a whole number of bytes, so one reader serves all the vectors of a block.
pub(super) struct FieldReader<S: Simd> {
    simd: S,
    offset: usize,
    width: usize,
    /// The four bytes that hold each field, the last first.
    bytes: u8x64<S>,
    /// The bits before each field in its first byte.
    skips: u32x16<S>,
}

/// Whether one shuffle reaches all 64 bytes. If not, each four fields get a load of their own.
#[inline(always)]
fn shuffles_whole_vector<S: Simd>() -> bool {
    S::u8s::LEN == 64
}

impl<S: Simd> FieldReader<S> {
    /// A reader of fields of up to [`MAX_LANE_WIDTH`] bits that start `offset` bits into a byte.
    #[inline(always)]
    pub(super) fn new(simd: S, offset: u32, width: u32) -> Self {
        let starts = u32x16::from_fn(simd, |lane| lane as u32) * width + offset;
        let mut first_bytes = starts >> 3;
        if !shuffles_whole_vector::<S>() {
            first_bytes -=
                first_bytes.swizzle_dyn_within_blocks(u8x64::from_fn(simd, |i| i as u8 % 4));
        }
        let spread = first_bytes.swizzle_dyn_within_blocks(u8x64::from_fn(simd, |i| i as u8 & 12));
        let bytes = (spread + 0x0001_0203).bitcast();
        let (offset, width) = (offset as usize % 8, width.min(MAX_LANE_WIDTH) as usize);
        Self { simd, offset, width, bytes, skips: starts & 7 }
    }

    /// The fields from number 16 × `vector` on, of those that start in byte `start` of `window`.
    #[inline(always)]
    pub(super) fn read(&self, window: &[u8], start: usize, vector: usize) -> u32x16<S> {
        let packed: &[u8; 64] =
            window[start + 2 * self.width * vector..].first_chunk().expect("the window is wide");
        let first_byte = |field: usize| &packed[(self.offset + field * self.width) / 8..];
        let words = if is_scalar(self.simd) {
            u32x16::from_fn(
                self.simd,
                #[inline(always)]
                |lane| u32::from_be_bytes(first_byte(lane).as_chunks().0[0]),
            )
        } else if shuffles_whole_vector::<S>() {
            u8x64::load_array_ref(self.simd, packed).swizzle_dyn(self.bytes).bitcast()
        } else {
            let low = self.load(first_byte(0)).combine(self.load(first_byte(4)));
            let high = self.load(first_byte(8)).combine(self.load(first_byte(12)));
            low.combine(high).swizzle_dyn_within_blocks(self.bytes).bitcast()
        };
        // Two shifts, because the width may be 0.
        words << self.skips >> 1 >> (31 - self.width as u32)
    }

    #[inline(always)]
    fn load(&self, bytes: &[u8]) -> u8x16<S> {
        u8x16::from_slice(self.simd, &bytes[..16])
    }
}
