//! Sixteen fields of differing widths at a time, from vector lanes to an `Msb0` stream.

use crate::Msb0;
use crate::sink::Sink;
use lowent_kernels::Token;
use lowent_kernels::fearless_simd::{prelude::*, u32x16, u64x8};

const ONE_PUT: u64 = Sink::<Msb0>::MAX_WIDTH as u64;

/// Writes each lane of `fields` in the width that its lane of `widths` gives. A field has no bits
/// set above its width; a width above 32 stands for leading zeros.
///
/// Neighbours are joined in the vector, so that most of a call is two stores, or one if `TINY`
/// says that the sixteen widths seldom add up to more than a word.
#[inline(always)]
pub fn put_codewords<S: Token, const TINY: bool>(
    sink: &mut Sink<Msb0>,
    fields: u32x16<S>,
    widths: u32x16<S>,
) {
    if S::IS_SCALAR {
        return put_each(sink, &fields, &widths);
    }
    let (lanes, lane_widths): (u64x8<S>, u64x8<S>) = (fields.bitcast(), widths.bitcast());
    let pairs = (lanes & 0xffff_ffff) << (lane_widths >> 32) | lanes >> 32;
    let pair_widths = (lane_widths & 0xffff_ffff) + (lane_widths >> 32);
    let next_widths = pair_widths.slide_within_blocks::<1>(pair_widths);
    let fours = pairs << next_widths | pairs.slide_within_blocks::<1>(pairs);
    let four_widths = pair_widths + next_widths;

    let four = |index: usize| (fours[2 * index], four_widths[2 * index]);
    let (first, second) = (join(four(0), four(1)), join(four(2), four(3)));
    if TINY && first.1 + second.1 <= ONE_PUT {
        put(sink, join(first, second));
    } else if first.1.max(second.1) <= ONE_PUT {
        put(sink, first);
        put(sink, second);
    } else if four_widths.simd_le(ONE_PUT).all_true() {
        for index in 0..4 {
            put(sink, four(index));
        }
    } else if pair_widths.simd_le(ONE_PUT).all_true() {
        for index in 0..8 {
            put(sink, (pairs[index], pair_widths[index]));
        }
    } else if widths.simd_le(ONE_PUT as u32).all_true() {
        for index in 0..16 {
            sink.put(fields[index].into(), widths[index]);
        }
    } else {
        put_each(sink, &fields, &widths);
    }
}

/// Two fields with their widths as one. The field is meaningless if it is wider than a word.
#[inline(always)]
fn join(head: (u64, u64), tail: (u64, u64)) -> (u64, u64) {
    (head.0.wrapping_shl(tail.1 as u32) | tail.0, head.1 + tail.1)
}

#[inline(always)]
fn put(sink: &mut Sink<Msb0>, (field, width): (u64, u64)) {
    sink.put(field, width as u32);
}

#[inline(always)]
fn put_each(sink: &mut Sink<Msb0>, fields: &[u32; 16], widths: &[u32; 16]) {
    for (&field, &(mut width)) in fields.iter().zip(widths) {
        while u64::from(width) > ONE_PUT {
            sink.put(0, 24);
            width -= 24;
        }
        sink.put(field.into(), width);
    }
}
