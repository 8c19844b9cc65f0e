//! Reading a block of Rice codewords.
//!
//! Each codeword starts where the last one ends, so finding them is serial. That loop does no more
//! than count zeros and shift, several times to a refill; the values are put together afterwards,
//! in vectors.

use crate::faults::{ENDS_EARLY, TOO_WIDE};
use crate::pixel::VECTOR_BLOCK;
use core::hint::cold_path;
use lowent_bits::internal::{Lookahead, REFILLED};
use lowent_bits::{Msb0, Result};
use lowent_kernels::Token;
use lowent_kernels::fearless_simd::{prelude::*, u32x16, u64x8};

/// Up to this split, four codewords fit a refill with four bits to spare for each quotient.
const MAX_SPLIT_FOR_FOUR: u32 = 9;

/// The codewords of one block, each in two parts.
pub(crate) struct Codewords {
    quotients: [u32; VECTOR_BLOCK],
    /// For each codeword, a word that starts with its stop bit and its remainder.
    tails: [u64; VECTOR_BLOCK],
}

impl Codewords {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self { quotients: [0; VECTOR_BLOCK], tails: [0; VECTOR_BLOCK] }
    }

    /// The values of `count` codewords with `split` remainder bits, from bytes that end at bit
    /// `end`. The lanes after them hold values below 2^`split`.
    ///
    /// Once the codewords are found, every lane does the same: it shifts its tail down until only the
    /// stop bit and the remainder are left, masks off the stop bit, and puts its quotient above.
    #[inline(always)]
    pub(crate) fn read<S: Token>(
        &mut self,
        simd: S,
        window: &mut Lookahead<Msb0>,
        end: u64,
        split: u32,
        count: usize,
    ) -> Result<[u32x16<S>; 2]> {
        if split <= MAX_SPLIT_FOR_FOUR {
            self.find::<4>(window, end, split, count)?;
        } else {
            self.find::<2>(window, end, split, count)?;
        }
        let mut values = [u32x16::splat(simd, 0); 2];
        for (vector, values) in values.iter_mut().enumerate() {
            let tails = &self.tails[16 * vector..];
            let (low, high) =
                (u64x8::from_slice(simd, &tails[..8]), u64x8::from_slice(simd, &tails[8..16]));
            let remainders =
                (low >> (63 - split)).narrow(high >> (63 - split)) & ((1 << split) - 1);
            let quotients = u32x16::from_slice(simd, &self.quotients[16 * vector..][..16]);
            let places = u32x16::from_fn(simd, |lane| (16 * vector + lane) as u32);
            *values = places.simd_lt(count as u32).select(quotients << split, *values) | remainders;
        }
        Ok(values)
    }

    /// Finds the quotients and tails of `count` codewords, `N` to a refill.
    ///
    /// It reads `N` codewords without asking whether the window holds them, and checks once afterwards.
    /// In the rare case that it did not, they are read again one by one.
    #[inline(always)]
    fn find<const N: usize>(
        &mut self,
        window: &mut Lookahead<Msb0>,
        end: u64,
        split: u32,
        count: usize,
    ) -> Result<()> {
        let (quotients, last_quotients) = self.quotients[..count].as_chunks_mut::<N>();
        let (tails, last_tails) = self.tails[..count].as_chunks_mut::<N>();
        for (quotients, tails) in quotients.iter_mut().zip(tails) {
            window.refill();
            let (mut bits, mut used) = (window.bits, N as u32 * (split + 1));
            for index in 0..N {
                let quotient = bits.leading_zeros();
                (quotients[index], tails[index]) = (quotient, bits.wrapping_shl(quotient));
                // In this order, only one of the shifts waits for the count.
                bits = (bits << (split + 1)).wrapping_shl(quotient);
                used += quotient;
            }
            if used <= REFILLED {
                window.advance_to(bits, used);
            } else {
                cold_path();
                find_one_by_one(window, end, split, quotients, tails)?;
            }
        }
        find_one_by_one(window, end, split, last_quotients, last_tails)
    }
}

#[inline(always)]
fn find_one_by_one(
    window: &mut Lookahead<Msb0>,
    end: u64,
    split: u32,
    quotients: &mut [u32],
    tails: &mut [u64],
) -> Result<()> {
    for (quotient, tail) in quotients.iter_mut().zip(tails) {
        (*quotient, *tail) = read_any(window, end, split)?;
    }
    Ok(())
}

/// The quotient and the tail of a codeword of any length.
#[inline(always)]
pub(crate) fn read_any(window: &mut Lookahead<Msb0>, end: u64, split: u32) -> Result<(u32, u64)> {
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
    Ok((quotient as u32, window.take(split + 1) << (63 - split)))
}
