//! Sixteen fields at a time between vector lanes and an `Lsb0` stream.

use super::indices::has_byte_permutes;
use crate::Lsb0;
use crate::isa::is_scalar;
use crate::order::low_mask;
use crate::sink::Sink;
use fearless_simd::{mask32x16, prelude::*, u8x16, u8x64, u32x8, u32x16, u64x4, u64x8};

/// The widest field that fits a 32-bit lane at any bit offset.
pub const MAX_LANE_WIDTH: u32 = 25;

/// Where sixteen fields of one width lie.
#[derive(Clone, Copy, Debug)]
struct Layout {
    /// The four bytes that hold each field.
    bytes: [u8; 64],
    /// The same, counted from the first byte of each four fields.
    bytes_within_block: [u8; 64],
    shifts: [u32; 16],
}

static LAYOUTS: [Layout; MAX_LANE_WIDTH as usize + 1] = {
    let blank = Layout { bytes: [0; 64], bytes_within_block: [0; 64], shifts: [0; 16] };
    let mut layouts = [blank; MAX_LANE_WIDTH as usize + 1];
    let mut cell = 0;
    while cell < layouts.len() * 64 {
        let (width, byte) = (cell / 64, cell % 64);
        let start = byte / 4 * width;
        let source = start / 8 + byte % 4;
        layouts[width].bytes[byte] = source as u8;
        layouts[width].bytes_within_block[byte] = (source - byte / 16 * width / 2) as u8;
        layouts[width].shifts[byte / 4] = start as u32 % 8;
        cell += 1;
    }
    layouts
};

/// Unpacks fields of one width, up to [`MAX_LANE_WIDTH`].
#[derive(Clone, Copy, Debug)]
pub struct Unpacker<S: Simd> {
    width: usize,
    bytes: u8x64<S>,
    shifts: u32x16<S>,
    mask: u32x16<S>,
}

impl<S: Simd> Unpacker<S> {
    /// An unpacker of `width` bits a field.
    #[inline(always)]
    pub fn new(simd: S, width: u32) -> Self {
        let layout = &LAYOUTS[width as usize];
        let bytes =
            if has_byte_permutes::<S>() { &layout.bytes } else { &layout.bytes_within_block };
        Self {
            width: width as usize,
            bytes: u8x64::load_array_ref(simd, bytes),
            shifts: u32x16::load_array_ref(simd, &layout.shifts),
            mask: u32x16::splat(simd, low_mask(width) as u32),
        }
    }

    /// The sixteen fields in the first 2 × width bytes of `packed`.
    #[inline(always)]
    pub fn unpack(&self, simd: S, packed: &[u8; 64]) -> u32x16<S> {
        let width = self.width.min(MAX_LANE_WIDTH as usize);
        let lanes = if is_scalar(simd) {
            u32x16::from_fn(
                simd,
                #[inline(always)]
                |lane| {
                    let at = lane * width / 8;
                    u32::from_le_bytes([packed[at], packed[at + 1], packed[at + 2], packed[at + 3]])
                },
            )
        } else if has_byte_permutes::<S>() {
            u8x64::load_array_ref(simd, packed).swizzle_dyn(self.bytes).bitcast()
        } else {
            let low = load_block(simd, packed, 0).combine(load_block(simd, packed, width / 2));
            let high =
                load_block(simd, packed, width).combine(load_block(simd, packed, 3 * width / 2));
            low.combine(high).swizzle_dyn_within_blocks(self.bytes).bitcast()
        };
        lanes >> self.shifts & self.mask
    }
}

#[inline(always)]
fn load_block<S: Simd>(simd: S, packed: &[u8; 64], at: usize) -> u8x16<S> {
    u8x16::from_slice(simd, &packed[at..at + 16])
}

/// Writes sixteen fields of `width` bits, up to [`MAX_LANE_WIDTH`], to the first 2 × width bytes of
/// `out`. The rest of `out` is overwritten with anything.
#[inline(always)]
pub fn pack_lanes<S: Simd>(simd: S, fields: u32x16<S>, width: u32, out: &mut [u8; 64]) {
    let width = width.min(MAX_LANE_WIDTH);
    let pairs = if is_scalar(simd) {
        u64x8::from_fn(
            simd,
            #[inline(always)]
            |i| u64::from(fields[2 * i]) | u64::from(fields[2 * i + 1]) << width,
        )
    } else {
        let pairs: u64x8<S> = fields.bitcast();
        pairs & 0xffff_ffff | (pairs >> 32) << width
    };
    if width > 16 {
        let mut sink = Sink::<Lsb0>::new(out);
        for pair in pairs.to_array() {
            sink.put(pair, 2 * width);
        }
        return;
    }
    let (low, high) = pairs.split();
    let fours: u64x4<S> = low.unzip_low(high) | low.unzip_high(high) << (2 * width);
    for half in 0..2 {
        let (first, second) = (fours[2 * half], fours[2 * half + 1]);
        let out = &mut out[half * width as usize..];
        out[..8].copy_from_slice(&(first | second.unbounded_shl(4 * width)).to_le_bytes());
        out[8..16].copy_from_slice(&second.unbounded_shr(64 - 4 * width).to_le_bytes());
    }
}

/// Sixteen bytes as sixteen lanes.
#[inline(always)]
pub fn widen_bytes<S: Simd>(simd: S, bytes: &[u8; 16]) -> u32x16<S> {
    u32x16::from_fn(
        simd,
        #[inline(always)]
        |lane| u32::from(bytes[lane]),
    )
}

/// The low bytes of sixteen lanes that are below 256.
#[inline(always)]
pub fn narrow_lanes<S: Simd>(_simd: S, lanes: u32x16<S>) -> [u8; 16] {
    let mut bytes = [0; 16];
    for (byte, lane) in bytes.iter_mut().zip(lanes.to_array()) {
        *byte = lane as u8;
    }
    bytes
}

// `pdep` and `pext` are fast on every processor with AVX-512, but not on AMD before Zen 3, so AVX2
// takes the portable route.
fearless_simd::kernel!(
    #[inline(always)]
    fn pdep(_avx512: Avx512, bits: u32, mask: u32) -> u32 {
        #[cfg(target_arch = "x86")]
        use core::arch::x86::_pdep_u32;
        #[cfg(target_arch = "x86_64")]
        use core::arch::x86_64::_pdep_u32;
        _pdep_u32(bits, mask)
    }
);

fearless_simd::kernel!(
    #[inline(always)]
    fn pext(_avx512: Avx512, bits: u32, mask: u32) -> u32 {
        #[cfg(target_arch = "x86")]
        use core::arch::x86::_pext_u32;
        #[cfg(target_arch = "x86_64")]
        use core::arch::x86_64::_pext_u32;
        _pext_u32(bits, mask)
    }
);

/// For each mask of eight lanes, how many lanes below each are set.
static RANKS: [[u8; 8]; 256] = {
    let mut ranks = [[0; 8]; 256];
    let mut cell = 0;
    while cell < 256 * 8 {
        ranks[cell / 8][cell % 8] = ((cell / 8) & ((1 << (cell % 8)) - 1)).count_ones() as u8;
        cell += 1;
    }
    ranks
};

#[inline(always)]
fn ranks<S: Simd>(simd: S, mask: u64) -> u32x8<S> {
    let ranks = &RANKS[mask as u8 as usize];
    u32x8::from_fn(
        simd,
        #[inline(always)]
        |lane| u32::from(ranks[lane]),
    )
}

/// Deals the low bits of `bits` to the lanes of `mask`, and returns them with their number. The
/// other lanes hold 0 or 1.
#[inline(always)]
pub fn deposit_bits<S: Simd>(simd: S, bits: u32, mask: mask32x16<S>) -> (u32x16<S>, u32) {
    let lanes = mask.to_bitmask();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if let Some(avx512) = simd.level().as_avx512() {
        let set = mask32x16::from_bitmask(simd, pdep(avx512, bits, lanes as u32).into());
        return (set.select(u32x16::splat(simd, 1), u32x16::splat(simd, 0)), lanes.count_ones());
    }
    let low = u32x8::splat(simd, bits) >> ranks(simd, lanes);
    let high = u32x8::splat(simd, bits >> (lanes as u8).count_ones()) >> ranks(simd, lanes >> 8);
    (low.combine(high) & 1, lanes.count_ones())
}

/// Gathers the lowest bit of each lane of `mask`, and returns them with their number.
#[inline(always)]
pub fn extract_bits<S: Simd>(simd: S, values: u32x16<S>, mask: mask32x16<S>) -> (u32, u32) {
    let lanes = mask.to_bitmask();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if let Some(avx512) = simd.level().as_avx512() {
        let set = (values & 1).simd_ne(0).to_bitmask();
        return (pext(avx512, set as u32, lanes as u32), lanes.count_ones());
    }
    let (low, high) = mask.select(values & 1, u32x16::splat(simd, 0)).split();
    let placed =
        low << ranks(simd, lanes) | (high << ranks(simd, lanes >> 8)) << (lanes as u8).count_ones();
    (placed.reduce_sum(), lanes.count_ones())
}
