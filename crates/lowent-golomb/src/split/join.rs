//! Putting a chunk's values together from their quotients, fixed parts and extra bits.

use super::moduli::{Moduli, Modulus};
use super::padded::Padded;
use super::quotients::{StagedStops, TOO_LONG};
use super::{CHUNK, ESCAPE, GROUP};
use crate::TOO_LARGE;
use lowent_bits::internal::fearless_simd::{i32x16, prelude::*, u8x16, u32x16};
use lowent_bits::internal::{Unpacker, add_bits, widen_bytes};
use lowent_bits::{Result, Word};

/// Where the next value's parts are in the input.
#[derive(Clone, Copy, Debug)]
pub(super) struct Offsets {
    pub(super) fixed_byte: usize,
    pub(super) extra_bit: u64,
}

pub(super) struct Streams<'a> {
    input: &'a Padded<'a>,
    stops: &'a StagedStops,
    pub(super) at: Offsets,
}

#[inline(always)]
pub(super) fn joined<W: Word>(quotient: u64, m: u64, remainder: u64) -> Result<W> {
    W::fit(quotient.checked_mul(m).and_then(|base| base.checked_add(remainder)).ok_or(TOO_LARGE)?)
}

impl<'a> Streams<'a> {
    #[inline(always)]
    pub(super) fn new(input: &'a Padded<'a>, at: Offsets, stops: &'a StagedStops) -> Self {
        Self { input, stops, at }
    }

    /// Decodes `groups` from `done` on, whose chunk starts at the value `start`. Returns the first
    /// group whose m is too wide for the lanes, if any is.
    #[inline(always)]
    pub(super) fn join_groups<S: Simd, W: Word>(
        &mut self,
        simd: S,
        moduli: &Moduli,
        start: usize,
        groups: &mut [[W; GROUP]],
        mut done: usize,
    ) -> Result<usize> {
        // A copy of all the extra bits that a chunk can have, which needs no bounds checks.
        let (mut extra, extra_byte) = ([0; CHUNK / 8 + 4], (self.at.extra_bit / 8) as usize);
        extra[..64].copy_from_slice(self.input.load::<64>(extra_byte));
        extra[64..].copy_from_slice(self.input.load::<4>(extra_byte + 64));
        let mut extra_bit = (self.at.extra_bit % 8) as usize;
        let mut fixed = &self.input.bytes[self.at.fixed_byte..];
        let mut longest = u8x16::splat(simd, 0);
        let count = groups.len().min(CHUNK / GROUP);
        while done < count {
            let modulus = moduli.at(start + done * GROUP);
            if !modulus.fits_lanes() {
                break;
            }
            let (unpacker, step) = (Unpacker::new(simd, modulus.width), 2 * modulus.width as usize);
            let (m, cutoff) = (modulus.m as u32, modulus.cutoff as u32);
            let end = count.min(done + moduli.span(start + done * GROUP) / GROUP);
            self.at.fixed_byte += step * (end - done);
            for (index, group) in (done..end).zip(&mut groups[done..end]) {
                if fixed.len() < 64 {
                    core::hint::cold_path();
                    fixed = self.input.last(fixed.len());
                }
                let parts = unpacker.unpack(simd, fixed.first_chunk().expect("the end is padded"));
                fixed = &fixed[step..];
                let stops = &self.stops[index % (CHUNK / GROUP) * GROUP..];
                let lengths = u8x16::from_slice(simd, &stops[1..=GROUP])
                    - u8x16::from_slice(simd, &stops[..GROUP]);
                longest = longest.max(lengths);

                // With the length q + 1 and the fixed part f, the value is q m + f, and from f = c on
                // also f - c and the extra bit.
                let values = widen_bytes(simd, &lengths.to_array()) * m
                    + parts
                    + parts.max(u32x16::splat(simd, cutoff))
                    - (m + cutoff);
                let has_extra = parts.bitcast::<i32x16<S>>().simd_gt(cutoff as i32 - 1);
                let bits = u32::from_le_bytes(
                    *extra[extra_bit / 8 % 64..].first_chunk().expect("there are four more"),
                );
                let (values, taken) = add_bits(simd, values, bits >> (extra_bit % 8), has_extra);
                extra_bit += taken as usize;
                for (slot, value) in group.iter_mut().zip(values.to_array()) {
                    *slot = W::from(value);
                }
            }
            done = end;
        }
        self.at.extra_bit = extra_byte as u64 * 8 + extra_bit as u64;
        if longest.simd_gt(ESCAPE as u8).any_true() { Err(TOO_LONG) } else { Ok(done) }
    }

    /// Decodes values of one m, of any width, in turn. `done` values of the chunk come before.
    #[inline(never)]
    pub(super) fn join_each<W: Word>(
        &mut self,
        modulus: &Modulus,
        done: usize,
        values: &mut [W],
    ) -> Result<()> {
        let (mut fixed_bit, mut extra_bit) = (self.at.fixed_byte as u64 * 8, self.at.extra_bit);
        for (value, [before, own]) in values.iter_mut().zip(self.stops[done..].array_windows()) {
            let quotient = u64::from(own.wrapping_sub(*before).wrapping_sub(1));
            if quotient >= ESCAPE {
                return Err(TOO_LONG);
            }
            let fixed = self.input.field(fixed_bit, modulus.width);
            let has_extra = fixed >= modulus.cutoff;
            let long = (fixed << 1 | self.input.field(extra_bit, 1)).wrapping_sub(modulus.cutoff);
            *value = joined(
                quotient,
                modulus.m,
                core::hint::select_unpredictable(has_extra, long, fixed),
            )?;
            fixed_bit += u64::from(modulus.width);
            extra_bit += u64::from(has_extra);
        }
        self.at = Offsets { fixed_byte: (fixed_bit / 8) as usize, extra_bit };
        Ok(())
    }
}
