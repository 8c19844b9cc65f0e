//! Writing the split layout.

use super::moduli::{Moduli, Modulus, RECIPROCAL_BITS};
use super::quotients::put_quotients;
use super::{CHUNK, ESCAPE, GROUP};
use alloc::vec::Vec;
use lowent_bits::internal::fearless_simd::{prelude::*, u32x16};
use lowent_bits::internal::{Sink, extract_bits, narrow_lanes, pack_lanes, put_varint};
use lowent_bits::{BitWriter, Lsb0, Word, dispatch};

/// Appends `values` in the split layout.
pub fn encode_split<W: Word>(moduli: &Moduli, values: &[W], out: &mut Vec<u8>) {
    match W::slice(values) {
        Ok(values) => encode_u32(moduli, values, out),
        Err(values) => encode_u64(moduli, values, out),
    }
}

fn encode_u32(moduli: &Moduli, values: &[u32], out: &mut Vec<u8>) {
    dispatch!(simd => encode(simd, moduli, values, out));
}

fn encode_u64(moduli: &Moduli, values: &[u64], out: &mut Vec<u8>) {
    dispatch!(simd => encode(simd, moduli, values, out));
}

/// The side list of large quotients.
#[derive(Default)]
struct Escapes {
    bytes: Vec<u8>,
    /// The index after the last one listed.
    next: usize,
}

impl Escapes {
    #[cold]
    fn push(&mut self, index: usize, quotient: u64) {
        put_varint(&mut self.bytes, (index - self.next) as u64);
        put_varint(&mut self.bytes, quotient - ESCAPE);
        self.next = index + 1;
    }
}

#[inline(always)]
fn encode<S: Simd, W: Word>(simd: S, moduli: &Moduli, values: &[W], out: &mut Vec<u8>) {
    let mut fixed_at = out.len();
    let fixed_end = fixed_at + moduli.fixed_bits(values.len()).div_ceil(8) as usize;
    // Room for the usual quotients too, so that the fixed parts are not moved later.
    out.reserve(fixed_end - fixed_at + values.len() / 2 + 80);
    let mut unary = BitWriter::<Lsb0>::appending(Vec::with_capacity(values.len() / 2 + 2048));
    let mut extra = BitWriter::<Lsb0>::appending(Vec::with_capacity(values.len() / 8 + 128));
    let mut escapes = Escapes::default();
    let mut quotients = [0; CHUNK];
    out.resize(fixed_end + 64, 0);
    let fixed = out.as_mut_slice();
    for (start, chunk) in (0..).step_by(CHUNK).zip(values.chunks(CHUNK)) {
        extra.with_sink(
            chunk.len(),
            #[inline(always)]
            |extra| {
                let span = moduli.span(start).min(CHUNK);
                let parts = chunk.chunks(span).zip(quotients.chunks_mut(span));
                for (mut index, (part, quotients)) in (start..).step_by(span).zip(parts) {
                    let modulus = moduli.at(index);
                    let lanes = Lanes::new(simd, modulus);
                    let (groups, rest) = part.as_chunks::<GROUP>();
                    let quotients = quotients.as_chunks_mut::<GROUP>().0;
                    for (group, quotients) in groups.iter().zip(&mut *quotients) {
                        let fixed = &mut fixed[fixed_at..];
                        let (bits, count) = match lanes.split(simd, group, quotients, fixed) {
                            Some(extra) => extra,
                            None => {
                                split_each(modulus, group, index, quotients, fixed, &mut escapes)
                            }
                        };
                        extra.put(bits.into(), count);
                        fixed_at += 2 * modulus.width as usize;
                        index += GROUP;
                    }
                    if !rest.is_empty() {
                        let (quotients, fixed) =
                            (&mut quotients[groups.len()], &mut fixed[fixed_at..]);
                        let (bits, count) =
                            split_each(modulus, rest, index, quotients, fixed, &mut escapes);
                        extra.put(bits.into(), count);
                    }
                }
            },
        );
        let most = quotients[..chunk.len()].iter().fold(0, |most, quotient| most | quotient);
        unary.with_sink(
            chunk.len() * (usize::from(most) + 1),
            #[inline(always)]
            |sink| {
                put_quotients(simd, &quotients, chunk.len(), sink);
            },
        );
    }
    out.truncate(fixed_end);
    let unary = unary.finish();
    put_varint(out, 2 * unary.len() as u64 + u64::from(!escapes.bytes.is_empty()));
    out.extend_from_slice(&unary);
    if !escapes.bytes.is_empty() {
        put_varint(out, escapes.bytes.len() as u64);
        out.extend_from_slice(&escapes.bytes);
    }
    out.extend_from_slice(&extra.finish());
}

/// A modulus in every lane.
struct Lanes<S: Simd> {
    /// The least value that the lanes cannot take.
    limit: u32x16<S>,
    m: u32x16<S>,
    cutoff: u32x16<S>,
    reciprocal: u32x16<S>,
    dropped: u32,
    width: u32,
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    fn new(simd: S, modulus: &Modulus) -> Self {
        let limit = if modulus.fits_lanes() { modulus.m * ESCAPE } else { 0 };
        Self {
            limit: u32x16::splat(simd, limit as u32),
            m: u32x16::splat(simd, modulus.m as u32),
            cutoff: u32x16::splat(simd, modulus.cutoff as u32),
            reciprocal: u32x16::splat(simd, modulus.reciprocal),
            dropped: modulus.dropped,
            width: modulus.width,
        }
    }

    /// As [`split_each`], unless a value escapes or m is too wide for the lanes.
    #[inline(always)]
    fn split<W: Word>(
        &self,
        simd: S,
        group: &[W; GROUP],
        quotients: &mut [u8; GROUP],
        fixed: &mut [u8],
    ) -> Option<(u32, u32)> {
        let values = u32x16::from_fn(
            simd,
            #[inline(always)]
            |lane: usize| group[lane].into().min(u64::from(u32::MAX)) as u32,
        );
        if values.simd_ge(self.limit).any_true() {
            return None;
        }
        let estimate = ((values >> self.dropped) * self.reciprocal) >> RECIPROCAL_BITS;
        let remainder = values - estimate * self.m;
        let short = remainder.simd_ge(self.m);
        *quotients = narrow_lanes(simd, short.select(estimate + 1, estimate));
        let remainder = short.select(remainder - self.m, remainder);
        let (has_extra, long) = (remainder.simd_ge(self.cutoff), remainder + self.cutoff);
        let room = fixed.first_chunk_mut()?;
        pack_lanes(simd, has_extra.select(long >> 1, remainder), self.width, room);
        Some(extract_bits(simd, long, has_extra))
    }
}

/// Writes the quotients and fixed parts of up to a group of values, the first of which is at
/// `index`. Returns their extra bits, and how many those are.
#[inline(never)]
fn split_each<W: Word>(
    modulus: &Modulus,
    group: &[W],
    index: usize,
    quotients: &mut [u8; GROUP],
    fixed: &mut [u8],
    escapes: &mut Escapes,
) -> (u32, u32) {
    let mut fixed = Sink::<Lsb0>::new(fixed);
    let (mut extra, mut extra_count) = (0, 0);
    for (lane, &value) in group.iter().enumerate() {
        let (mut quotient, remainder) = (value.into() / modulus.m, value.into() % modulus.m);
        if quotient >= ESCAPE {
            escapes.push(index + lane, core::mem::take(&mut quotient));
        }
        quotients[lane] = quotient as u8;
        let has_extra = u32::from(remainder >= modulus.cutoff);
        let code = remainder + modulus.cutoff * u64::from(has_extra);
        fixed.put_wide(code >> has_extra, modulus.width);
        extra |= (code as u32 & has_extra) << extra_count;
        extra_count += has_extra;
    }
    (extra, extra_count)
}
