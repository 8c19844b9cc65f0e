//! Thirty-two values in 16-bit lanes, in the order that is quickest to widen to and narrow from.

use lowent_kernels::fearless_simd::{
    i8x32, i16x32, prelude::*, u8x16, u8x32, u8x64, u16x8, u16x32, u32x16, u64x8,
};
use lowent_kernels::{Lane, LaneLayout, Token, deal};

/// The widest field that fits a 16-bit lane at any bit offset.
pub(super) const MAX_SHORT_WIDTH: u32 = 9;

/// Four blocks of eight values. On AVX2 the middle two change places: bytes then widen to these
/// lanes within each half of a register, and moves between the halves are slow there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shorts<S: Token>(pub(super) u16x32<S>);

impl<S: Token> Shorts<S> {
    const IS_CROSSED: bool = S::u8s::LEN == 32;
    /// Which eight values each block holds.
    pub(super) const BLOCKS: [usize; 4] =
        if Self::IS_CROSSED { [0, 2, 1, 3] } else { [0, 1, 2, 3] };

    /// From a byte each.
    #[inline(always)]
    pub(super) fn widen(simd: S, bytes: u8x32<S>) -> Self {
        if !Self::IS_CROSSED {
            let (low, high) = bytes.widen();
            return Self(low.combine(high));
        }
        let zero = u8x16::splat(simd, 0);
        let (first, second) = bytes.split();
        let ((a, c), (b, d)) = (first.interleave(zero), second.interleave(zero));
        Self(a.combine(b).combine(c.combine(d)).bitcast())
    }

    /// From wider values, with 2¹⁶ − 2 in place of any that is larger.
    #[inline(always)]
    pub(super) fn saturating_load<W: Lane>(simd: S, values: &[W; 32]) -> Self {
        // Not `saturating_narrow`: for WebAssembly, LLVM 22 drops a minimum with 2¹⁶ − 1 before a narrowing,
        // and lanes from 2³¹ on then become 0.
        const CEILING: u32 = 0xfffe;
        if const { W::BITS == 8 } {
            return Self::widen(simd, u8x32::from_slice(simd, bytemuck::cast_slice(values)));
        }
        let ([a, b, c, d], blocks) = (Self::BLOCKS, values.as_chunks::<8>().0);
        let placed = [blocks[a], blocks[b], blocks[c], blocks[d]];
        let placed = placed.as_flattened();
        if const { W::BITS == 16 } {
            return Self(u16x32::from_slice(simd, bytemuck::cast_slice(placed)));
        }
        let (low, high) =
            (saturating_load(simd, &placed[..16]), saturating_load(simd, &placed[16..]));
        Self(low.min(CEILING).relaxed_narrow(high.min(CEILING)))
    }

    /// Each lane as a signed byte, or the nearest one, in the order of the values.
    #[inline(always)]
    pub(super) fn narrow(self) -> i8x32<S> {
        let (low, high) = self.0.bitcast::<i16x32<S>>().split();
        if !Self::IS_CROSSED {
            return low.saturating_narrow(high);
        }
        let ((a, c), (b, d)) = (low.split(), high.split());
        a.saturating_narrow(b).combine(c.saturating_narrow(d))
    }

    /// The top bit of each value, the first lowest.
    #[inline(always)]
    pub(super) fn sign_bits(self) -> u32 {
        self.narrow().simd_lt(0).to_bitmask() as u32
    }

    /// Stores the values in their order, each as a `W`, or as its low bits.
    #[inline(always)]
    pub(super) fn store<W: Lane>(self, out: &mut [W; 32]) {
        let blocks = self.0.to_array();
        for (block, place) in blocks.as_chunks::<8>().0.iter().zip(Self::BLOCKS) {
            for (slot, &value) in out[8 * place..][..8].iter_mut().zip(block) {
                *slot = W::truncate(value.into());
            }
        }
    }
}

/// Sixteen values of 32 or 64 bits, with 2³² − 1 in place of any that is larger.
#[inline(always)]
fn saturating_load<S: Token, W: Lane>(simd: S, values: &[W]) -> u32x16<S> {
    if const { W::BITS == 32 } {
        return u32x16::from_slice(simd, bytemuck::cast_slice(values));
    }
    let (low, high) = bytemuck::cast_slice(values).split_at(8);
    u64x8::from_slice(simd, low).saturating_narrow(u64x8::from_slice(simd, high))
}

static SHORT_LAYOUTS: [LaneLayout; MAX_SHORT_WIDTH as usize + 1] = LaneLayout::by_width(2, 1);

/// For each width, what moves each of eight fields to the top of its 16-bit lane.
static SHORT_FACTORS: [[u16; 8]; MAX_SHORT_WIDTH as usize + 1] = {
    let mut factors = [[0; 8]; MAX_SHORT_WIDTH as usize + 1];
    let mut cell = 8;
    while cell < factors.len() * 8 {
        let (width, lane) = (cell / 8, cell % 8);
        factors[width][lane] = 1 << (16 - width - lane * width % 8);
        cell += 1;
    }
    factors
};

/// The 32 `Lsb0` fields, of up to [`MAX_SHORT_WIDTH`] bits, at the start of `packed`. Not for the
/// scalar level.
///
/// Few instruction sets shift 16-bit lanes each by its own count, but all multiply them. That moves
/// every field to the top of its lane, and one shift brings them all down.
#[inline(always)]
pub(super) fn unpack_shorts<S: Token>(simd: S, packed: &[u8; 64], width: u32) -> Shorts<S> {
    let width = width.min(MAX_SHORT_WIDTH) as usize;
    let starts = Shorts::<S>::BLOCKS.map(|block| block * width);
    let words: u16x32<S> = deal(simd, packed, SHORT_LAYOUTS[width].shuffle(simd), starts).bitcast();
    let factors = u16x32::block_splat(u16x8::load_array_ref(simd, &SHORT_FACTORS[width]));
    Shorts((words * factors) >> ((16 - width as u32) % 16))
}

/// Writes 32 fields of `width` bits, up to [`MAX_SHORT_WIDTH`], to the first 4 × width bytes of
/// `out`. The rest of `out` is overwritten with anything. Not for the scalar level.
///
/// Neighbours are joined three times, until each block of the vector holds eight fields, which are
/// `width` whole bytes. Each block is then stored over the unused end of the one before.
#[inline(always)]
pub(super) fn pack_shorts<S: Token>(
    simd: S,
    Shorts(fields): Shorts<S>,
    width: u32,
    out: &mut [u8; 64],
) {
    let width = width.min(MAX_SHORT_WIDTH);
    let factors: i16x32<S> = u32x16::splat(simd, 1 | 1 << (16 + width)).bitcast();
    let twos: u64x8<S> = fields.bitcast::<i16x32<S>>().pairwise_dot_product(factors).bitcast();
    let fours = twos & 0xffff_ffff | (twos >> 32) << (2 * width);
    let low_words = fours | fours.slide_within_blocks::<1>(fours) << (4 * width);
    let high_words = fours >> ((64 - 4 * width) % 64);
    let is_low = u64x8::from_fn(simd, |lane| lane as u64 % 2).simd_eq(0);
    let eights = is_low.select(low_words, high_words).bitcast::<u8x64<S>>().to_array();
    for (number, block) in Shorts::<S>::BLOCKS.into_iter().enumerate() {
        out[number * width as usize..][..16].copy_from_slice(&eights[16 * block..][..16]);
    }
}

/// The low bytes of sixteen lanes that are below 256.
#[inline(always)]
pub(super) fn narrow_lanes<S: Token>(lanes: u32x16<S>) -> [u8; 16] {
    if !S::HAS_BYTE_PERMUTES && !S::IS_SCALAR {
        let (low, high) = lanes.split();
        let (low, high) = low.relaxed_narrow(high).split();
        return low.relaxed_narrow(high).to_array();
    }
    let mut bytes = [0; 16];
    for (byte, lane) in bytes.iter_mut().zip(lanes.to_array()) {
        *byte = lane as u8;
    }
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::split::masked::{add_bits_to_shorts, spread_bits};
    use lowent_bits::{BitWriter, Lsb0};
    use lowent_kernels::dispatch;
    use lowent_testkit::{Source, on_every_isa};

    /// `fields`, filled up with ones.
    fn packed(fields: &[u32], width: u32) -> [u8; 64] {
        let mut writer = BitWriter::<Lsb0>::new();
        fields.iter().for_each(|&field| writer.write_bits(field.into(), width));
        (0..8).for_each(|_| writer.write_bits(u64::MAX, 64));
        *writer.finish().first_chunk().unwrap()
    }

    #[test]
    fn short_lanes_of_every_width_pack_unpack_and_take_bits() {
        let source = &mut Source::new(2);
        for width in (0..=MAX_SHORT_WIDTH).cycle().take(100) {
            let (fields, bits) =
                ([(); 32].map(|()| source.below(1 << width) as u32), source.word() as u32);
            let (bytes, least) = (packed(&fields, width), source.below(1 << width) as u32);
            let mut taken = 0;
            let expected = fields.map(|field| {
                let bit = if field >= least { bits >> taken & 1 } else { 0 };
                taken += u32::from(field >= least);
                field + bit
            });
            on_every_isa(|| {
                dispatch!(simd => if !simd.is_scalar() {
                    let (mut out, len) = ([0; 64], 4 * width as usize);
                    pack_shorts(simd, Shorts::saturating_load(simd, &fields), width, &mut out);
                    assert_eq!(out[..len], bytes[..len]);
                    let (shorts, mut sums) = (unpack_shorts(simd, &bytes, width), [0u32; 32]);
                    let (shorts, count) = add_bits_to_shorts(simd, shorts, (bits, &spread_bits(simd, bits.to_le_bytes())), shorts.0.simd_ge(least as u16));
                    shorts.store(&mut sums);
                    assert_eq!((sums, count), (expected, taken));
                })
            });
        }
    }
}
