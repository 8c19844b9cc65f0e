//! A pixel at a time: for blocks that are too large for the vectors, and for tiles too small to pay for them.

use crate::codewords::read_any;
use crate::faults::{ENDS_EARLY, UNUSED_CODE};
use crate::pixel::{Pattern, choose_split};
use lowent_bits::internal::{Lookahead, REFILLED, Sink};
use lowent_bits::{Msb0, Result};
use lowent_kernels::Lane;

/// Writes a tile, and returns the bits written.
///
/// A block may be of any size, so its values are worked out twice, for the sum and for the
/// codewords, and not kept.
#[inline(always)]
pub(crate) fn write_tile<T: Pattern + Lane>(block: usize, pixels: &[T], room: &mut [u8]) -> u64 {
    let (mut sink, mut previous) = (Sink::<Msb0>::new(room), pixels[0]);
    sink.put(previous.into(), <T as Pattern>::BITS);
    for pixels in pixels.chunks(block) {
        let values = || {
            let mut before = previous;
            pixels.iter().map(move |&pixel| -> u64 {
                pixel.minus(core::mem::replace(&mut before, pixel)).zigzag().into()
            })
        };
        let total = values().sum();
        let split = choose_split::<T>(total, pixels.len() as u32);
        sink.put(if total == 0 { 0 } else { split + 1 }.into(), T::CODE_BITS);
        if split == T::ESCAPE_SPLIT {
            values().for_each(|value| sink.put(value, <T as Pattern>::BITS));
        } else if total > 0 {
            for value in values() {
                let (quotient, tail) = (value >> split, value & ((1 << split) - 1) | 1 << split);
                if quotient + u64::from(split) < Sink::<Msb0>::MAX_WIDTH.into() {
                    sink.put(tail, quotient as u32 + split + 1);
                } else {
                    sink.put_unary(quotient);
                    sink.put(tail ^ 1 << split, split);
                }
            }
        }
        previous = pixels[pixels.len() - 1];
    }
    sink.position()
}

/// Decodes a tile, and returns the bytes read.
#[inline(always)]
pub(crate) fn read_tile<T: Pattern>(
    block: usize,
    stream: &[u8],
    mut pixels: &mut [T],
) -> Result<usize> {
    let (mut window, end) = (Lookahead::<Msb0>::refilled(stream), stream.len() as u64 * 8);
    let mut previous = window.take_lazily(T::BITS) as u32;
    // Not `chunks_mut`, whose division costs as much as a few pixels.
    while let Some(block) =
        pixels.split_off_mut(..block.min(pixels.len())).filter(|block| !block.is_empty())
    {
        let code = window.take_lazily(T::CODE_BITS) as u32;
        if code == 0 {
            block.fill(T::wrap(previous));
        } else if code <= T::ESCAPE_SPLIT {
            previous = read_codewords(&mut window, end, code - 1, previous, block)?;
        } else if code == T::ESCAPE_SPLIT + 1 {
            for pixel in block {
                previous = previous.wrapping_add((window.take_lazily(T::BITS) as u32).unzigzag());
                *pixel = T::wrap(previous);
            }
        } else {
            return Err(UNUSED_CODE);
        }
        if window.position() > end {
            return Err(ENDS_EARLY);
        }
    }
    Ok(window.position().div_ceil(8) as usize)
}

/// Fills `pixels` from codewords with `split` low bits, and returns the last.
#[inline(always)]
fn read_codewords<T: Pattern>(
    window: &mut Lookahead<Msb0>,
    end: u64,
    split: u32,
    mut previous: u32,
    pixels: &mut [T],
) -> Result<u32> {
    let (mut at, stop) = (0, 1 << split);
    loop {
        // All that the window holds is read before a refill, since the loads near the end are slow.
        while let Some(pixel) = pixels.get_mut(at) {
            let quotient = window.bits.leading_zeros();
            let width = quotient + split + 1;
            if width > window.held() {
                break;
            }
            let tail = window.bits.wrapping_shr(width.wrapping_neg()) as u32;
            window.advance_to(window.bits << width, width);
            previous = previous.wrapping_add((quotient << split | (tail ^ stop)).unzigzag());
            (*pixel, at) = (T::wrap(previous), at + 1);
        }
        let Some(pixel) = pixels.get_mut(at) else { return Ok(previous) };
        if window.held() < REFILLED {
            window.refill();
            continue;
        }
        let (quotient, tail) = read_any(window, end, split)?;
        let tail = (tail >> (63 - split)) as u32;
        previous = previous.wrapping_add((quotient << split | (tail ^ stop)).unzigzag());
        (*pixel, at) = (T::wrap(previous), at + 1);
    }
}
