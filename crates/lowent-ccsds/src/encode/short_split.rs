//! The commonest body, written in narrow lanes: whole vectors of values, split at a small k.

use lowent_bits::Msb0;
use lowent_bits::internal::Sink;
use lowent_kernels::fearless_simd::{i16x32, i32x16, prelude::*, u8x64, u32x16, u64x8};
use lowent_kernels::{Token, unary_sixteens};

/// The largest k at which four remainders fit one store of the sink.
pub(super) const MAX_SHORT_K: u32 = 14;

/// Writes the quotients of `values`. It writes nothing, and returns false, if the codewords of
/// some sixteen are too long for one store.
#[inline(always)]
pub(super) fn write_quotients<S: Token, const N: usize>(
    simd: S,
    sink: &mut Sink<Msb0>,
    values: &[u32x16<S>; N],
    k: u32,
) -> bool {
    let shorts = narrow(
        simd,
        values,
        #[inline(always)]
        |values| values >> k,
    );
    // A quotient that saturated, or turned negative as `i32`, is large as a byte. That becomes 63
    // here, and fails the test of the widths below.
    let quotients = shorts[0].saturating_narrow(shorts[1]).bitcast::<u8x64<S>>().min(63);
    // Read from its last bit, the stream is a one, and then the codes of all but the first quotient
    // in reverse. The first is only leading zeros.
    let reverse = u8x64::from_fn(simd, |lane| (16 - lane as u8 % 16) % 16);
    let is_first = u8x64::from_fn(simd, |lane| lane as u8 % 16).simd_eq(0);
    let reversed =
        is_first.select(u8x64::splat(simd, 0), quotients.swizzle_dyn_within_blocks(reverse));
    let (codes, mut widths) = unary_sixteens(simd, reversed);
    for vector in 0..N {
        widths[vector] += u64::from(quotients[16 * vector]);
    }
    if widths[..N].iter().any(|&width| width > Sink::<Msb0>::MAX_WIDTH.into()) {
        return false;
    }
    for vector in 0..N {
        sink.put(codes[vector], widths[vector] as u32);
    }
    true
}

#[inline(always)]
pub(super) fn write_remainders<S: Token, const N: usize>(
    simd: S,
    sink: &mut Sink<Msb0>,
    values: &[u32x16<S>; N],
    k: u32,
) {
    let shorts = narrow(
        simd,
        values,
        #[inline(always)]
        |values| values & ((1 << k) - 1),
    );
    let twos = [join_pairs(simd, shorts[0], k), join_pairs(simd, shorts[1], k)];
    if 8 * k <= Sink::<Msb0>::MAX_WIDTH {
        let fours = join_pairs(simd, twos[0].saturating_narrow(twos[1]), 2 * k);
        sink.put_whole_bytes(&join_halves(fours, 4 * k).to_array()[..2 * N], k);
        return;
    }
    for (index, &twos) in twos[..N.div_ceil(2)].iter().enumerate() {
        for &four in &join_halves(twos, 2 * k).to_array()[..(4 * N - 8 * index).min(8)] {
            sink.put(four, 4 * k);
        }
    }
}

/// A part of each value, in 16 bits. The vectors that a small block lacks are zeros, whose work the compiler drops.
#[inline(always)]
fn narrow<S: Token, const N: usize>(
    simd: S,
    values: &[u32x16<S>; N],
    part: impl Fn(u32x16<S>) -> u32x16<S>,
) -> [i16x32<S>; 2] {
    let mut four = [i32x16::splat(simd, 0); 4];
    for (slot, &vector) in four.iter_mut().zip(values) {
        *slot = part(vector).bitcast();
    }
    [four[0].saturating_narrow(four[1]), four[2].saturating_narrow(four[3])]
}

/// Each two fields of `width` bits, at most 28, as one with the first on top.
#[inline(always)]
fn join_halves<S: Token>(fields: i32x16<S>, width: u32) -> u64x8<S> {
    let pairs: u64x8<S> = fields.bitcast();
    (pairs & 0xffff_ffff) << width | pairs >> 32
}

/// Each two fields of `width` bits, at most 14, as one with the first on top.
#[inline(always)]
fn join_pairs<S: Token>(simd: S, fields: i16x32<S>, width: u32) -> i32x16<S> {
    fields.pairwise_dot_product(u32x16::splat(simd, 1 << 16 | 1 << width).bitcast::<i16x32<S>>())
}
