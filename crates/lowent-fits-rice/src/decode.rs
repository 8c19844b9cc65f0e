//! The decoder. Codewords are read several to a refill and checked afterwards; a block's values
//! then become pixels by a running sum in two vectors.

use crate::pixel::{MAX_BLOCK, Pattern};
use crate::window::{REFILLED, Window};
use lowent_bits::internal::fearless_simd::{prelude::*, u32x16};
use lowent_bits::internal::{running_sums, unzigzag_lanes};
use lowent_bits::{Error, Result, dispatch};

const ENDS_EARLY: Error = Error::truncated("the tile's bytes end before its last pixel");
const TOO_WIDE: Error = Error::corrupt("a difference is wider than a pixel");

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
    let (mut padded, end) = ([0; 8], stream.len() as u64 * 8);
    let bytes = if stream.len() < padded.len() {
        padded[..stream.len()].copy_from_slice(stream);
        &padded
    } else {
        stream
    };
    dispatch!(simd => read_tile(simd, block, Window::new(bytes), end, pixels))
}

#[inline(always)]
fn read_tile<S: Simd, T: Pattern>(
    simd: S,
    block: usize,
    mut window: Window,
    end: u64,
    mut pixels: &mut [T],
) -> Result<usize> {
    let mut previous = window.take(T::BITS) as u32;
    let (mut values, mut last_block) = ([0; MAX_BLOCK], [T::zeroed(); MAX_BLOCK]);
    while !pixels.is_empty() {
        let count = block.min(pixels.len()).min(MAX_BLOCK);
        let code = window.take(T::CODE_BITS) as u32;
        // Whole vectors are stored. What they put after this block, the next one overwrites.
        let room = pixels.first_chunk_mut().unwrap_or(&mut last_block);
        let mut all_bits = 0;
        if code == 0 {
            room.fill(T::wrap(previous));
        } else {
            if code <= T::ESCAPE_SPLIT {
                read_codewords(&mut window, end, code - 1, &mut values[..count])?;
            } else if code == T::ESCAPE_SPLIT + 1 {
                read_escaped::<T>(&mut window, count, &mut values);
            } else {
                return Err(Error::corrupt("a block starts with a code that is not in use"));
            }
            all_bits = integrate(simd, &values, previous, room);
            previous = room[count - 1].into();
        }
        if window.position() > end {
            return Err(ENDS_EARLY);
        }
        if all_bits.unbounded_shr(T::BITS) != 0 {
            return Err(TOO_WIDE);
        }
        if pixels.len() < MAX_BLOCK {
            pixels[..count].copy_from_slice(&last_block[..count]);
        }
        pixels = &mut pixels[count..];
    }
    Ok(window.position().div_ceil(8) as usize)
}

/// Turns mapped differences into pixels. Returns the bitwise or of the differences.
#[inline(always)]
fn integrate<S: Simd, T: Pattern>(
    simd: S,
    values: &[u32; MAX_BLOCK],
    mut previous: u32,
    pixels: &mut [T; MAX_BLOCK],
) -> u32 {
    for (values, pixels) in values.as_chunks().0.iter().zip(pixels.as_chunks_mut::<16>().0) {
        let steps = unzigzag_lanes(simd, u32x16::load_array_ref(simd, values));
        let sums = (running_sums(simd, steps) + previous).to_array();
        for (pixel, sum) in pixels.iter_mut().zip(sums) {
            *pixel = T::wrap(sum);
        }
        previous = sums[15];
    }
    values.iter().fold(0, |all, value| all | value)
}

#[inline(always)]
fn read_codewords(window: &mut Window, end: u64, split: u32, values: &mut [u32]) -> Result<()> {
    let mut rest = values;
    while !rest.is_empty() {
        // As many to a refill as leave about four bits for each quotient.
        let done = if split < 10 {
            read_groups::<4>(window, split, rest)
        } else {
            read_groups::<2>(window, split, rest)
        };
        let Some((value, after)) = rest[done..].split_first_mut() else { break };
        *value = read_any_codeword(window, end, split)?;
        rest = after;
    }
    Ok(())
}

/// Reads `N` codewords to a refill, until a group is too long or too few are left. Returns how many
/// it read.
#[inline(always)]
fn read_groups<const N: usize>(window: &mut Window, split: u32, values: &mut [u32]) -> usize {
    let mut done = 0;
    for group in values.as_chunks_mut::<N>().0 {
        window.refill();
        let (mut bits, mut used) = (window.bits, N as u32 * (split + 1));
        for value in group {
            let quotient = bits.leading_zeros();
            let from_stop = bits.wrapping_shl(quotient);
            // The stop bit, read with the remainder, stands for one of the quotient.
            *value = (quotient.wrapping_sub(1) << split)
                .wrapping_add((from_stop >> (63 - split)) as u32);
            bits = from_stop << (split + 1);
            used += quotient;
        }
        if used > REFILLED {
            break;
        }
        window.advance_to(bits, used);
        done += N;
    }
    done
}

#[inline(always)]
fn read_any_codeword(window: &mut Window, end: u64, split: u32) -> Result<u32> {
    let mut quotient = 0;
    loop {
        window.refill();
        let zeros = window.bits.leading_zeros().min(REFILLED);
        window.advance_to(window.bits << zeros, zeros);
        quotient += u64::from(zeros);
        if zeros < REFILLED {
            break;
        }
        if window.position() >= end {
            return Err(ENDS_EARLY);
        }
    }
    if quotient > u64::from(u32::MAX >> split) {
        return Err(TOO_WIDE);
    }
    Ok((quotient << split | window.take(split + 1) ^ 1 << split) as u32)
}

/// Reads `count` values of a pixel's width.
#[inline(always)]
fn read_escaped<T: Pattern>(window: &mut Window, count: usize, values: &mut [u32; MAX_BLOCK]) {
    let size = size_of::<T>();
    if count == MAX_BLOCK
        && let Some(bytes) = window.rest().get(..(MAX_BLOCK + 1) * size)
    {
        let offset = window.position() as u32 % 8;
        let field = |index: usize| T::from_big_endian(&bytes[index * size..]).into();
        for (index, value) in values.iter_mut().enumerate() {
            let spilled = field(index + 1) >> 1 >> (T::BITS - 1 - offset);
            *value = T::wrap(field(index) << offset | spilled).into();
        }
        return window.skip_bytes(MAX_BLOCK * size);
    }
    for value in &mut values[..count] {
        *value = window.take(T::BITS) as u32;
    }
}
