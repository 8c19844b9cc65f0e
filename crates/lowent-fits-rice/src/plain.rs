//! A pixel at a time: for blocks that are too large for the vectors, and for tiles too small to pay for them.

use crate::codewords::read_any;
use crate::faults::{ENDS_EARLY, UNUSED_CODE};
use crate::pixel::{Pattern, choose_split};
use lowent_bits::internal::{Lane, Lookahead, REFILLED, Sink};
use lowent_bits::{Msb0, Result};

/// Returns the bits written.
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

/// Returns the bytes read.
#[inline(always)]
pub(crate) fn read_tile<T: Pattern>(
    block: usize,
    stream: &[u8],
    pixels: &mut [T],
) -> Result<usize> {
    let (mut window, end) = (Lookahead::<Msb0>::new(stream, 0), stream.len() as u64 * 8);
    let mut previous = window.take(T::BITS) as u32;
    for pixels in pixels.chunks_mut(block) {
        let code = window.take(T::CODE_BITS) as u32;
        let mut next = |value: u32| {
            previous = previous.wrapping_add(value.unzigzag());
            T::wrap(previous)
        };
        if code == 0 {
            pixels.fill(next(0));
        } else if code <= T::ESCAPE_SPLIT {
            let split = code - 1;
            for pixel in pixels {
                // Refilling only when it must saves the slow loads near the end, which is most of a small tile.
                let mut quotient = window.bits.leading_zeros();
                if quotient + code > window.held() {
                    window.refill();
                    quotient = window.bits.leading_zeros();
                }
                let tail;
                if quotient + code <= REFILLED {
                    tail = window.bits << quotient;
                    window.advance_to(tail << code, quotient + code);
                } else {
                    (quotient, tail) = read_any(&mut window, end, split)?;
                }
                *pixel = next(quotient << split | ((tail >> (63 - split)) as u32 ^ 1 << split));
            }
        } else if code == T::ESCAPE_SPLIT + 1 {
            pixels.iter_mut().for_each(|pixel| *pixel = next(window.take(T::BITS) as u32));
        } else {
            return Err(UNUSED_CODE);
        }
        if window.position() > end {
            return Err(ENDS_EARLY);
        }
    }
    Ok(window.position().div_ceil(8) as usize)
}
