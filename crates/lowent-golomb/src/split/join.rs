//! Putting a chunk's values together from their quotients, fixed parts and extra bits.

use super::masked::{add_bits, add_bits_to_shorts, needs_spread_bits, spread_bits};
use super::moduli::{Moduli, Modulus};
use super::quotients::{QUOTIENT_MASK, StagedStops};
use super::shorts::{MAX_SHORT_WIDTH, Shorts, unpack_shorts};
use super::{CHUNK, GROUP};
use crate::TOO_LARGE;
use lowent_bits::{Error, ErrorKind, Result};
use lowent_kernels::fearless_simd::{i16x32, i32x16, prelude::*, u8x16, u8x32, u16x32, u32x16};
use lowent_kernels::{Lane, Padded, Token, Unpacker, widen_bytes};

/// Where the next value's parts are in the input.
#[derive(Clone, Copy, Debug)]
pub(super) struct Offsets {
    pub(super) fixed_byte: usize,
    pub(super) extra_bit: u64,
}

pub(super) struct Streams<'a> {
    input: &'a Padded<'a>,
    stops: &'a StagedStops,
    at: &'a mut Offsets,
    spread: &'a mut SpreadBits,
}

/// Room for all the extra bits that a chunk can have, a byte each.
pub(super) type SpreadBits = [u8; CHUNK + 32];

#[inline(always)]
pub(super) fn joined<W: Lane>(quotient: u64, m: u64, remainder: u64) -> Result<W> {
    fitted(quotient.checked_mul(m).and_then(|base| base.checked_add(remainder)).ok_or(TOO_LARGE)?)
}

#[inline(always)]
fn fitted<W: Lane>(value: u64) -> Result<W> {
    if value > W::MAX.into() {
        let reason = match W::BITS {
            32 => "a value needs more than 32 bits",
            _ => "a value is too wide for its type",
        };
        return Err(Error::new(ErrorKind::TooNarrow, reason));
    }
    Ok(W::truncate(value))
}

impl<'a> Streams<'a> {
    #[inline(always)]
    pub(super) fn new(
        input: &'a Padded<'a>,
        at: &'a mut Offsets,
        stops: &'a StagedStops,
        spread: &'a mut SpreadBits,
    ) -> Self {
        Self { input, stops, at, spread }
    }

    /// Decodes `groups` from `done` on, whose chunk starts at the value `start`. Returns the first
    /// group whose m is too wide for the lanes, if any is.
    #[inline(always)]
    pub(super) fn join_groups<S: Token, W: Lane>(
        &mut self,
        simd: S,
        moduli: &Moduli,
        start: usize,
        groups: &mut [[W; GROUP]],
        mut done: usize,
    ) -> Result<usize> {
        let (mut extra, extra_byte) = ([0; _], (self.at.extra_bit / 8) as usize);
        extra[..64].copy_from_slice(self.input.load::<64>(extra_byte));
        extra[64..].copy_from_slice(self.input.load::<8>(extra_byte + 64));
        if needs_spread_bits(simd) {
            let words = extra.as_chunks().0.iter().take((groups.len() - done) / 2 + 1);
            for (&word, spread) in words.zip(self.spread.as_chunks_mut().0) {
                *spread = spread_bits(simd, word);
            }
        }
        let mut cursor = Cursor {
            spread: self.spread,
            input: self.input,
            fixed: &self.input.bytes[self.at.fixed_byte..],
            extra: &extra,
            extra_bit: (self.at.extra_bit % 8) as usize,
        };
        // The union of the values' bits, where their type may be too narrow for them.
        let (mut any, mut any_short) = (u32x16::splat(simd, 0), u16x32::splat(simd, 0));
        let (stops, count) = (self.stops, groups.len().min(CHUNK / GROUP));
        while done < count {
            let modulus = *moduli.at(start + done * GROUP);
            if !modulus.fits_lanes() {
                break;
            }
            let end = count.min(done + moduli.span(start + done * GROUP) / GROUP);
            self.at.fixed_byte += 2 * modulus.width as usize * (end - done);
            if !S::IS_SCALAR && modulus.fits_short_lanes() {
                for pair in groups[done..end].as_flattened_mut().as_chunks_mut().0 {
                    let stops = &stops[done % (CHUNK / GROUP) * GROUP..];
                    let lengths = u8x32::from_slice(simd, &stops[1..=32])
                        - u8x32::from_slice(simd, &stops[..32]);
                    let values = cursor.join_shorts(simd, &modulus, (lengths - 1) & QUOTIENT_MASK);
                    any_short |= values.0;
                    values.store(pair);
                    done += 2;
                }
            }
            for group in &mut groups[done..end] {
                let stops = &stops[done % (CHUNK / GROUP) * GROUP..];
                let lengths = u8x16::from_slice(simd, &stops[1..=GROUP])
                    - u8x16::from_slice(simd, &stops[..GROUP]);
                let values = cursor.join(simd, &modulus, (lengths - 1) & QUOTIENT_MASK);
                any |= values;
                for (slot, value) in group.iter_mut().zip(values.to_array()) {
                    *slot = value.cast();
                }
                done += 1;
            }
        }
        self.at.extra_bit = extra_byte as u64 * 8 + cursor.extra_bit as u64;
        fitted::<W>(any.reduce_max().max(any_short.reduce_max().into()).into()).map(|_| done)
    }

    /// Decodes values of one m, of any width, in turn. `done` values of the chunk come before.
    #[inline(never)]
    pub(super) fn join_each<W: Lane>(
        &mut self,
        modulus: &Modulus,
        done: usize,
        values: &mut [W],
    ) -> Result<()> {
        let (mut fixed_bit, mut extra_bit) = (self.at.fixed_byte as u64 * 8, self.at.extra_bit);
        for (value, [before, own]) in values.iter_mut().zip(self.stops[done..].array_windows()) {
            let quotient = u64::from(own.wrapping_sub(*before).wrapping_sub(1) & QUOTIENT_MASK);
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
        *self.at = Offsets { fixed_byte: (fixed_bit / 8) as usize, extra_bit };
        Ok(())
    }
}

/// The vector loops' place in the fixed parts and the extra bits.
///
/// With the quotient q and the fixed part f, a value is q m + f, and from f = c on also f − c and
/// the extra bit.
struct Cursor<'a> {
    input: &'a Padded<'a>,
    fixed: &'a [u8],
    /// A copy of all the extra bits that a chunk can have, which needs no bounds checks.
    extra: &'a [u8; CHUNK / 8 + 8],
    spread: &'a SpreadBits,
    extra_bit: usize,
}

impl<'a> Cursor<'a> {
    /// The next 64 bytes of fixed parts, of which `len` are used up.
    #[inline(always)]
    fn take_fixed(&mut self, len: u32) -> &'a [u8; 64] {
        if self.fixed.len() < 64 {
            core::hint::cold_path();
            self.fixed = self.input.last(self.fixed.len());
        }
        let bytes = self.fixed.first_chunk().expect("the end is padded");
        self.fixed = &self.fixed[len as usize..];
        bytes
    }

    #[inline(always)]
    fn extra_bits(&self) -> u32 {
        let bytes =
            self.extra[self.extra_bit / 8 % 64..].first_chunk().expect("there are eight more");
        (u64::from_le_bytes(*bytes) >> (self.extra_bit % 8)) as u32
    }

    #[inline(always)]
    fn join<S: Token>(&mut self, simd: S, modulus: &Modulus, quotients: u8x16<S>) -> u32x16<S> {
        let (m, cutoff) = (modulus.m as u32, modulus.cutoff as u32);
        let parts =
            Unpacker::new(simd, modulus.width).unpack(simd, self.take_fixed(2 * modulus.width));
        let values = widen_bytes(simd, &quotients.to_array()) * m
            + parts
            + parts.max(u32x16::splat(simd, cutoff));
        let has_extra = parts.bitcast::<i32x16<S>>().simd_gt(cutoff as i32 - 1);
        let (values, taken) = add_bits(simd, values, self.extra_bits(), has_extra);
        self.extra_bit += taken as usize;
        values - cutoff
    }

    #[inline(always)]
    fn join_shorts<S: Token>(
        &mut self,
        simd: S,
        modulus: &Modulus,
        quotients: u8x32<S>,
    ) -> Shorts<S> {
        let (m, cutoff) = (modulus.m as u16, modulus.cutoff as u16);
        let width = modulus.width.min(MAX_SHORT_WIDTH);
        let parts = unpack_shorts(simd, self.take_fixed(4 * width), width).0;
        let quotients = Shorts::widen(simd, quotients).0;
        let values = Shorts(quotients * m + parts + parts.saturating_sub(cutoff));
        let has_extra = parts.bitcast::<i16x32<S>>().simd_gt(cutoff as i16 - 1);
        let spread =
            self.spread[self.extra_bit % CHUNK..].first_chunk().expect("there are 32 more");
        let (values, taken) =
            add_bits_to_shorts(simd, values, (self.extra_bits(), spread), has_extra);
        self.extra_bit += taken as usize;
        values
    }
}
