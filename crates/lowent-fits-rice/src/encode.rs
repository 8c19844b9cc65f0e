//! The encoder. A block is two vectors from its pixels to its codewords.

use crate::pixel::{Pattern, VECTOR_BLOCK, choose_split};
use crate::plain;
use alloc::vec::Vec;
use lowent_bits::Msb0;
use lowent_bits::internal::{Sink, put_codewords};
use lowent_kernels::fearless_simd::{prelude::*, u32x16};
use lowent_kernels::{Lane, Token, dispatch, exact_sum};

/// Fewer pixels are faster one by one.
const MIN_PIXELS_FOR_VECTORS: usize = 8;

// Not generic, so that the kernels are compiled once, with this crate.

pub(crate) fn bytes(block: usize, pixels: &[u8], out: &mut Vec<u8>) {
    encode(block, pixels, out);
}

pub(crate) fn shorts(block: usize, pixels: &[u16], out: &mut Vec<u8>) {
    encode(block, pixels, out);
}

pub(crate) fn ints(block: usize, pixels: &[u32], out: &mut Vec<u8>) {
    encode(block, pixels, out);
}

/// The first pixel, a code for each block, and bodies that are no longer than their pixels.
pub(crate) fn max_len(pixel_size: usize, block: usize, count: usize) -> usize {
    let code_bits = count.div_ceil(block).saturating_mul((8 * pixel_size).ilog2() as usize);
    count.saturating_add(1).saturating_mul(pixel_size).saturating_add(code_bits.div_ceil(8))
}

fn encode<T: Pattern + Lane>(block: usize, pixels: &[T], out: &mut Vec<u8>) {
    let start = out.len();
    out.resize(start + max_len(size_of::<T>(), block, pixels.len()) + 8, 0);
    let room = &mut out[start..];
    let bits = if block > VECTOR_BLOCK || pixels.len() < MIN_PIXELS_FOR_VECTORS {
        dispatch!(_ => plain::write_tile(block, pixels, room))
    } else {
        dispatch!(simd => write_tile(simd, block, pixels, room))
    };
    out.truncate(start + bits.div_ceil(8) as usize);
}

/// Writes a tile a block at a time, and returns the bits written.
///
/// The kernel always loads 32 pixels and ignores those past its block. Near the end of the tile it
/// is given a padded copy.
#[inline(always)]
fn write_tile<S: Token, T: Pattern>(simd: S, block: usize, pixels: &[T], room: &mut [u8]) -> u64 {
    let mut sink = Sink::<Msb0>::new(room);
    let mut previous: u32 = pixels[0].into();
    sink.put(previous.into(), T::BITS);
    let mut padded = [T::zeroed(); VECTOR_BLOCK];
    let mut rest = pixels;
    while !rest.is_empty() {
        let count = block.min(rest.len());
        let ahead = match rest.first_chunk() {
            Some(ahead) => ahead,
            None => {
                padded[..count].copy_from_slice(&rest[..count]);
                &padded
            }
        };
        write_block(simd, &mut sink, previous, ahead, count as u32);
        previous = rest[count - 1].into();
        rest = &rest[count..];
    }
    sink.position()
}

/// Writes the block of the first `count` of `pixels`.
///
/// Subtracting the pixels from themselves, moved along by one lane, gives all the differences at
/// once. Their zigzagged sum picks the split. A codeword is then a field that holds the stop bit and
/// the remainder, and whose width takes in the quotient's zeros. Lanes past the block get no width.
#[inline(always)]
fn write_block<S: Token, T: Pattern>(
    simd: S,
    sink: &mut Sink<Msb0>,
    previous: u32,
    pixels: &[T; VECTOR_BLOCK],
    count: u32,
) {
    let zero = u32x16::splat(simd, 0);
    let (mut values, mut inside) = ([zero; 2], [zero; 2]);
    let mut earlier = u32x16::splat(simd, previous);
    for vector in 0..2 {
        let current = u32x16::from_fn(
            simd,
            #[inline(always)]
            |lane| pixels[16 * vector + lane].into(),
        );
        // At the top of the lane, the difference wraps at the pixel's width and shows its sign.
        let difference = (current - earlier.slide::<15>(current)) << (32 - T::BITS);
        let sign = (difference.cast_signed() >> 31).cast_unsigned();
        let places = u32x16::from_fn(simd, |lane| (16 * vector + lane) as u32);
        inside[vector] = places.simd_lt(count).select(!zero, zero);
        values[vector] = (difference << 1 ^ sign) >> (32 - T::BITS) & inside[vector];
        earlier = current;
    }
    let total = exact_sum(simd, &values, T::BITS);
    if total == 0 {
        return sink.put(0, T::CODE_BITS);
    }
    let split = choose_split::<T>(total, count);
    sink.put((split + 1).into(), T::CODE_BITS);
    for (values, inside) in values.into_iter().zip(inside) {
        let (fields, widths) = if split == T::ESCAPE_SPLIT {
            (values, inside & T::BITS)
        } else {
            let stop = 1 << split;
            ((values & (stop - 1) | stop) & inside, ((values >> split) + (split + 1)) & inside)
        };
        put_codewords::<S, false>(sink, fields, widths);
        if count <= 16 {
            break;
        }
    }
}
