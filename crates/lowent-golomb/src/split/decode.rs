//! Reading the split layout.

use super::moduli::{Moduli, Modulus};
use super::padded::Padded;
use super::quotients::{Stops, TOO_LONG};
use super::{CHUNK, ESCAPE, GROUP};
use crate::TOO_LARGE;
use lowent_bits::internal::fearless_simd::{prelude::*, u8x16, u32x16};
use lowent_bits::internal::{Cursor, Unpacker, deposit_bits, widen_bytes};
use lowent_bits::{Error, Result, Word, dispatch};

/// Decodes the split layout a piece at a time.
#[derive(Debug)]
pub struct SplitReader<'a> {
    moduli: Moduli,
    input: Padded<'a>,
    stops: Stops<'a>,
    at: Offsets,
    escapes: Cursor<'a>,
    /// The index after the last escape that was read.
    after_escape: u64,
    done: usize,
}

/// Where the next value's parts are in the input.
#[derive(Clone, Copy, Debug)]
struct Offsets {
    fixed_byte: usize,
    extra_bit: u64,
}

impl<'a> SplitReader<'a> {
    /// Finds the streams of `count` values at the start of `bytes`.
    ///
    /// # Errors
    /// If they are not all there.
    #[inline]
    pub fn new(moduli: Moduli, bytes: &'a [u8], count: usize) -> Result<Self> {
        let mut cursor = Cursor::new(bytes);
        let fixed_bits = moduli.fixed_bits(count);
        cursor.take(fixed_bits.div_ceil(8))?;
        let header = cursor.varint()?;
        let stops = Stops::new(cursor.take(header / 2)?)?;
        let escapes = if header % 2 == 1 { cursor.counted()? } else { &[] };
        if header % 2 == 1 && escapes.is_empty() {
            return Err(Error::corrupt("the split layout's list of escapes is empty"));
        }
        let input = Padded::new(bytes);
        if !input.is_padding(fixed_bits) {
            return Err(STRAY_BITS);
        }
        let at =
            Offsets { fixed_byte: 0, extra_bit: (bytes.len() - cursor.rest().len()) as u64 * 8 };
        Ok(Self {
            moduli,
            input,
            stops,
            at,
            escapes: Cursor::new(escapes),
            after_escape: 0,
            done: 0,
        })
    }

    /// Fills `values` with the next ones. Every call but the last must take a multiple of 512.
    ///
    /// # Errors
    /// If the streams break a rule, or a value does not fit `W`.
    pub fn read<W: Word>(&mut self, values: &mut [W]) -> Result<()> {
        debug_assert!(values.is_empty() || self.done.is_multiple_of(CHUNK));
        match W::slice_mut(values) {
            Ok(values) => self.read_u32(values),
            Err(values) => self.read_u64(values),
        }
    }

    /// After the last value: the number of bytes that the layout takes.
    ///
    /// # Errors
    /// If a stream ended early or has more in it.
    #[inline]
    pub fn finish(&self) -> Result<usize> {
        let end = self.at.extra_bit.div_ceil(8);
        if !self.stops.is_empty() || !self.escapes.rest().is_empty() {
            Err(Error::corrupt("the split layout holds more values than asked for"))
        } else if end > self.input.bytes.len() as u64 {
            Err(Error::truncated("the split layout's extra bits end early"))
        } else if !self.input.is_padding(self.at.extra_bit) {
            Err(STRAY_BITS)
        } else {
            Ok(end as usize)
        }
    }

    fn read_u32(&mut self, values: &mut [u32]) -> Result<()> {
        dispatch!(simd => self.read_chunks(simd, values))
    }

    fn read_u64(&mut self, values: &mut [u64]) -> Result<()> {
        dispatch!(simd => self.read_chunks(simd, values))
    }

    #[inline(always)]
    fn read_chunks<S: Simd, W: Word>(&mut self, simd: S, values: &mut [W]) -> Result<()> {
        for chunk in values.chunks_mut(CHUNK) {
            let mut stops = self.stops.stage(simd, chunk.len())?;
            let span = self.moduli.span(self.done).min(CHUNK);
            let mut quotient_bits = u8x16::splat(simd, 0);
            let (mut at, mut index) = (self.at, self.done);
            for mut part in chunk.chunks_mut(span) {
                let modulus = self.moduli.at(index);
                index += span;
                if modulus.fits_lanes() {
                    let groups;
                    (groups, part) = part.as_chunks_mut::<GROUP>();
                    quotient_bits |=
                        join_groups(simd, modulus, &self.input, &mut at, stops, groups);
                    stops = &stops[groups.len() * GROUP..];
                }
                if !part.is_empty() {
                    at = join_each(modulus, &self.input, at, stops, part)?;
                    stops = &stops[part.len()..];
                }
            }
            if quotient_bits.simd_ge(ESCAPE as u8).any_true() {
                return Err(TOO_LONG);
            }
            self.at = at;
            self.stops.consume(chunk.len());
            if !self.escapes.rest().is_empty() {
                self.add_escapes(chunk)?;
            }
            self.done += chunk.len();
        }
        Ok(())
    }

    #[inline(never)]
    fn add_escapes<W: Word>(&mut self, chunk: &mut [W]) -> Result<()> {
        while !self.escapes.rest().is_empty() {
            let mut ahead = self.escapes.clone();
            let index = self.after_escape.saturating_add(ahead.varint()?);
            let within = usize::try_from(index - self.done as u64).unwrap_or(usize::MAX);
            let Some(value) = chunk.get_mut(within) else { break };
            let (m, remainder) = (self.moduli.at(index as usize).m, (*value).into());
            if remainder >= m {
                return Err(Error::corrupt("an escaped value has a quotient in the stream too"));
            }
            let quotient = ahead.varint()?.checked_add(ESCAPE).ok_or(TOO_LARGE)?;
            *value = joined(quotient, m, remainder)?;
            (self.escapes, self.after_escape) = (ahead, index + 1);
        }
        Ok(())
    }
}

const STRAY_BITS: Error = Error::corrupt("the padding of a split stream is not zero");

#[inline(always)]
fn joined<W: Word>(quotient: u64, m: u64, remainder: u64) -> Result<W> {
    W::fit(quotient.checked_mul(m).and_then(|base| base.checked_add(remainder)).ok_or(TOO_LARGE)?)
}

/// Decodes whole groups of one m, and returns the union of their quotients' bits.
#[inline(always)]
fn join_groups<S: Simd, W: Word>(
    simd: S,
    modulus: &Modulus,
    input: &Padded,
    at: &mut Offsets,
    stops: &[u8],
    groups: &mut [[W; GROUP]],
) -> u8x16<S> {
    let unpacker = Unpacker::new(simd, modulus.width);
    let m = u32x16::splat(simd, modulus.m as u32);
    let cutoff = u32x16::splat(simd, modulus.cutoff as u32);
    let mut quotient_bits = u8x16::splat(simd, 0);
    let neighbours = stops.as_chunks().0.iter().zip(stops[1..].as_chunks().0);
    for (group, (before, own)) in groups.iter_mut().zip(neighbours) {
        let quotients = u8x16::load_array_ref(simd, own) - u8x16::load_array_ref(simd, before) - 1;
        quotient_bits |= quotients;
        let fixed = unpacker.unpack(simd, input.load(at.fixed_byte));
        at.fixed_byte += 2 * modulus.width as usize;
        let has_extra = fixed.simd_ge(cutoff);
        let (extra, count) = deposit_bits(simd, input.bits(at.extra_bit) as u32, has_extra);
        at.extra_bit += u64::from(count);
        let remainder = has_extra.select(fixed + fixed - cutoff + extra, fixed);
        let values = widen_bytes(simd, &quotients.to_array()) * m + remainder;
        for (slot, value) in group.iter_mut().zip(values.to_array()) {
            *slot = W::from(value);
        }
    }
    quotient_bits
}

/// Decodes values of one m, of any width, in turn.
#[inline(never)]
fn join_each<W: Word>(
    modulus: &Modulus,
    input: &Padded,
    at: Offsets,
    stops: &[u8],
    values: &mut [W],
) -> Result<Offsets> {
    let (mut fixed_bit, mut extra_bit) = (at.fixed_byte as u64 * 8, at.extra_bit);
    for (value, [before, own]) in values.iter_mut().zip(stops.array_windows()) {
        let quotient = u64::from(own.wrapping_sub(*before).wrapping_sub(1));
        if quotient >= ESCAPE {
            return Err(TOO_LONG);
        }
        let fixed = input.field(fixed_bit, modulus.width);
        let has_extra = fixed >= modulus.cutoff;
        let long = (fixed << 1 | input.bits(extra_bit) & 1).wrapping_sub(modulus.cutoff);
        *value =
            joined(quotient, modulus.m, core::hint::select_unpredictable(has_extra, long, fixed))?;
        fixed_bit += u64::from(modulus.width);
        extra_bit += u64::from(has_extra);
    }
    Ok(Offsets { fixed_byte: (fixed_bit / 8) as usize, extra_bit })
}
