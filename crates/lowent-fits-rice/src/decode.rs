//! The decoder. A block's values become pixels by a running sum in two vectors.

use crate::codewords::Codewords;
use crate::faults::{ENDS_EARLY, UNUSED_CODE};
use crate::pixel::{Pattern, VECTOR_BLOCK};
use crate::plain;
use lowent_bits::internal::Lookahead;
use lowent_bits::{Msb0, Result};
use lowent_kernels::fearless_simd::{prelude::*, u32x16};
use lowent_kernels::{Lane, Token, dispatch, unzigzag_lanes};

/// Fewer pixels are faster one by one.
const MIN_PIXELS_FOR_VECTORS: usize = 32;

// Not generic, so that the kernels are compiled once, with this crate.

pub(crate) fn bytes(block: usize, stream: &[u8], pixels: &mut [u8]) -> Result<usize> {
    decode(block, stream, pixels)
}

pub(crate) fn shorts(block: usize, stream: &[u8], pixels: &mut [u16]) -> Result<usize> {
    decode(block, stream, pixels)
}

pub(crate) fn ints(block: usize, stream: &[u8], pixels: &mut [u32]) -> Result<usize> {
    decode(block, stream, pixels)
}

fn decode<T: Pattern>(block: usize, stream: &[u8], pixels: &mut [T]) -> Result<usize> {
    if block > VECTOR_BLOCK || pixels.len() < MIN_PIXELS_FOR_VECTORS {
        // No vectors, but newer instruction sets count zeros and shift faster.
        return dispatch!(_ => plain::read_tile(block, stream, pixels));
    }
    let end = stream.len() as u64 * 8;
    dispatch!(simd => read_tile(simd, block, Lookahead::new(stream, 0), end, pixels))
}

/// Decodes a tile a block at a time, and returns the bytes read.
///
/// A block's 32 values fill two vectors. Each lane turns its value back into a difference. The
/// running sums of the lanes, plus the pixel before the block, are then the pixels. The sums are
/// taken in 32 bits and cut to the pixel's width last, which wraps them as the format wants.
#[inline(always)]
fn read_tile<S: Token, T: Pattern>(
    simd: S,
    block: usize,
    mut window: Lookahead<Msb0>,
    end: u64,
    mut pixels: &mut [T],
) -> Result<usize> {
    let mut previous = window.take(T::BITS) as u32;
    let (mut codewords, mut last_block) = (Codewords::new(), [T::zeroed(); VECTOR_BLOCK]);
    while !pixels.is_empty() {
        let count = block.min(pixels.len()).min(VECTOR_BLOCK);
        let code = window.take(T::CODE_BITS) as u32;
        // Whole vectors are stored. What they put after this block, the next one overwrites.
        let room = pixels.first_chunk_mut().unwrap_or(&mut last_block);
        if code == 0 {
            room.fill(T::wrap(previous));
        } else {
            let values = if code <= T::ESCAPE_SPLIT {
                codewords.read(simd, &mut window, end, code - 1, count)?
            } else if code == T::ESCAPE_SPLIT + 1 {
                read_escaped::<S, T>(simd, &mut window, count)
            } else {
                return Err(UNUSED_CODE);
            };
            let low = u32::running_sums(simd, unzigzag_lanes(simd, values[0])) + previous;
            let high = u32::running_sums(simd, unzigzag_lanes(simd, values[1])) + low[15];
            T::wrap_lanes([low, high], room);
            previous = room[count - 1].into();
        }
        if window.position() > end {
            return Err(ENDS_EARLY);
        }
        if pixels.len() < VECTOR_BLOCK {
            pixels[..count].copy_from_slice(&last_block[..count]);
        }
        pixels = &mut pixels[count..];
    }
    Ok(window.position().div_ceil(8) as usize)
}

/// Reads `count` values of a pixel's width.
///
/// Such values all start at the same bit of a byte. So a whole block is loaded as big-endian pixels,
/// and each is shifted up by that offset and filled from the next. No value waits for another.
#[inline(always)]
fn read_escaped<S: Token, T: Pattern>(
    simd: S,
    window: &mut Lookahead<Msb0>,
    count: usize,
) -> [u32x16<S>; 2] {
    let (size, mut values) = (size_of::<T>(), [0; VECTOR_BLOCK]);
    if count == VECTOR_BLOCK
        && let Some(bytes) = window.rest().get(..(VECTOR_BLOCK + 1) * size)
    {
        let offset = window.position() as u32 % 8;
        let field = |index: usize| T::from_big_endian(&bytes[index * size..]).into();
        for (index, value) in values.iter_mut().enumerate() {
            let spilled = field(index + 1) >> 1 >> (T::BITS - 1 - offset);
            *value = T::wrap(field(index) << offset | spilled).into();
        }
        window.skip_bytes(VECTOR_BLOCK * size);
    } else {
        for value in &mut values[..count] {
            *value = window.take(T::BITS) as u32;
        }
    }
    [u32x16::from_slice(simd, &values[..16]), u32x16::from_slice(simd, &values[16..])]
}
