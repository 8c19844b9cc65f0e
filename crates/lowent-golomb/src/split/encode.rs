//! Writing the split layout.

use super::masked::gather_bits;
use super::moduli::{Moduli, Modulus, RECIPROCAL_BITS};
use super::quotients::put_quotients;
use super::shorts::{MAX_SHORT_WIDTH, Shorts, narrow_lanes, pack_shorts};
use super::{CHUNK, ESCAPE, GROUP};
use alloc::vec::Vec;
use lowent_bits::internal::Sink;
use lowent_bits::{BitWriter, Lsb0};
use lowent_kernels::fearless_simd::{i32x16, prelude::*, u8x32, u16x32, u32x16};
use lowent_kernels::{Lane, Slice, Token, dispatch, each_width, pack_lanes, put_varint};

/// Appends `values` in the split layout.
pub fn encode_split(moduli: &Moduli, values: Slice, out: &mut Vec<u8>) {
    each_width!(Slice, values, values => dispatch!(simd => encode(simd, moduli, values, out)));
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
fn encode<S: Token, W: Lane>(simd: S, moduli: &Moduli, values: &[W], out: &mut Vec<u8>) {
    let start = out.len();
    let fixed_end = start + moduli.fixed_bits(values.len()).div_ceil(8) as usize;
    // Room for the usual quotients too, so that the fixed parts are not moved later.
    out.reserve(fixed_end - start + values.len() / 2 + 80);
    let mut unary = BitWriter::<Lsb0>::appending(Vec::with_capacity(
        values.len() / 2 + 12 * values.len().min(CHUNK) + 128,
    ));
    let mut extra = BitWriter::<Lsb0>::appending(Vec::with_capacity(values.len() / 8 + 128));
    let mut escapes = Escapes::default();
    let mut staged =
        Staged { quotients: [0; CHUNK], has_extra: [[0; 2]; GROUPS], extra: [[0; 2]; GROUPS] };
    out.resize(fixed_end + 64, 0);
    let mut fixed = &mut out[start..];
    for (start, chunk) in (0..).step_by(CHUNK).zip(values.chunks(CHUNK)) {
        let (groups, mut done) = (chunk.as_chunks::<GROUP>().0, 0);
        while done < chunk.len().div_ceil(GROUP) {
            done = staged.split_groups(simd, moduli, start, groups, done, &mut fixed);
            if let Some(group) = chunk.chunks(GROUP).nth(done) {
                let (index, modulus) = (start + done * GROUP, moduli.at(start + done * GROUP));
                staged.split_each(modulus, group, index, fixed, &mut escapes);
                fixed = &mut fixed[group.len() * modulus.width as usize / 8..];
                done += 1;
            }
        }
        extra.with_sink(
            chunk.len(),
            #[inline(always)]
            |sink| staged.put_extra(simd, done, sink),
        );
        unary.with_sink(
            chunk.len() * ESCAPE as usize,
            #[inline(always)]
            |sink| {
                put_quotients(simd, &staged.quotients, chunk.len(), sink);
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

const GROUPS: usize = CHUNK / GROUP;

/// The parts of a chunk's values that wait to be written. Short loops over them keep their state
/// in registers, which one long loop cannot.
struct Staged {
    quotients: [u8; CHUNK],
    /// For each group, which lanes have an extra bit, and in those lanes that bit.
    has_extra: [[u8; 2]; GROUPS],
    extra: [[u8; 2]; GROUPS],
}

impl Staged {
    /// Splits `groups` from `done` on, whose chunk starts at the value `start`, and writes their
    /// fixed parts. Returns the first group that has an escape or too wide an m, if any has.
    ///
    /// Vectors cannot divide, so a multiplication estimates each quotient, and the remainder that it
    /// leaves shows whether it is one too low.
    #[inline(always)]
    fn split_groups<S: Token, W: Lane>(
        &mut self,
        simd: S,
        moduli: &Moduli,
        start: usize,
        groups: &[[W; GROUP]],
        mut done: usize,
        out: &mut &mut [u8],
    ) -> usize {
        let (groups, mut fixed) = (&groups[..groups.len().min(GROUPS)], core::mem::take(out));
        'partitions: while done < groups.len() {
            let modulus = *moduli.at(start + done * GROUP);
            if !modulus.fits_lanes() {
                break;
            }
            let end = groups.len().min(done + moduli.span(start + done * GROUP) / GROUP);
            if !S::IS_SCALAR && modulus.fits_short_lanes() {
                done = self.split_pairs(simd, &modulus, &groups[..end], done, &mut fixed);
            }
            let (width, m) = (modulus.width, u32x16::splat(simd, modulus.m as u32));
            let largest = u32x16::splat(simd, (modulus.m * ESCAPE - 1) as u32);
            let cutoff = u32x16::splat(simd, modulus.cutoff as u32);
            while done < end {
                let values = u32x16::from_fn(
                    simd,
                    #[inline(always)]
                    |lane| groups[done][lane].into().min(u64::from(u32::MAX)) as u32,
                );
                let Some(room) = fixed.first_chunk_mut() else { break 'partitions };
                if values.simd_gt(largest).any_true() {
                    break 'partitions;
                }
                let estimate =
                    ((values >> modulus.dropped) * modulus.reciprocal) >> RECIPROCAL_BITS;
                let remainder = values - estimate * m;
                // Where the estimate was right, subtracting m wraps round.
                let lowered = remainder - m;
                let quotients = estimate + 1 - (lowered >> 31);
                let remainder = remainder.min(lowered);
                self.quotients.as_chunks_mut().0[done] = narrow_lanes(quotients);

                let long = remainder + cutoff;
                pack_lanes(simd, remainder.min(long >> 1), width, room);
                store_sign_bits(cutoff - 1 - remainder, &mut self.has_extra[done]);
                store_sign_bits(long << 31, &mut self.extra[done]);
                fixed = &mut fixed[2 * width as usize..];
                done += 1;
            }
        }
        *out = fixed;
        done
    }

    /// The same in 16-bit lanes, two groups a step, for as long as there are two without an escape.
    #[inline(always)]
    fn split_pairs<S: Token, W: Lane>(
        &mut self,
        simd: S,
        modulus: &Modulus,
        groups: &[[W; GROUP]],
        mut done: usize,
        out: &mut &mut [u8],
    ) -> usize {
        let (m, cutoff) = (modulus.m as u16, u16x32::splat(simd, modulus.cutoff as u16));
        let (largest, mut fixed) = ((modulus.m * ESCAPE - 1) as u16, core::mem::take(out));
        let pairs = groups[done..].as_flattened().as_chunks().0.iter();
        let quotients = self.quotients[done * GROUP..].as_chunks_mut().0;
        let has_extra = self.has_extra[done..].as_flattened_mut().as_chunks_mut().0;
        let extra = self.extra[done..].as_flattened_mut().as_chunks_mut().0;
        for (((pair, quotients), has_extra), extra) in
            pairs.zip(quotients).zip(has_extra).zip(extra)
        {
            let values = Shorts::saturating_load(simd, pair).0;
            let Some(room) = fixed.first_chunk_mut() else { break };
            let (low, high) = values.split();
            if low.max(high).saturating_sub(largest).bitcast::<u8x32<S>>().simd_eq(0).any_false() {
                break;
            }
            let estimate =
                ((values >> modulus.dropped) * modulus.reciprocal as u16) >> RECIPROCAL_BITS;
            let remainder = values - estimate * m;
            let lowered = remainder - m;
            let bytes = Shorts(estimate - (lowered >> 15)).narrow() + 1;
            bytes.bitcast::<u8x32<S>>().store_array(quotients);

            let remainder = remainder.min(lowered);
            let long = remainder + cutoff;
            pack_shorts(simd, Shorts(remainder.min(long >> 1)), modulus.width, room);
            *has_extra = Shorts(cutoff - 1 - remainder).sign_bits().to_le_bytes();
            *extra = Shorts(long << 15).sign_bits().to_le_bytes();
            fixed = &mut fixed[4 * modulus.width.min(MAX_SHORT_WIDTH) as usize..];
            done += 2;
        }
        *out = fixed;
        done
    }

    /// Splits up to a group of values in turn, the first of which is at `index`.
    #[inline(never)]
    fn split_each<W: Lane>(
        &mut self,
        modulus: &Modulus,
        group: &[W],
        index: usize,
        fixed: &mut [u8],
        escapes: &mut Escapes,
    ) {
        let mut fixed = Sink::<Lsb0>::new(fixed);
        let (mut has_extra, mut extra) = (0u16, 0u16);
        for (lane, &value) in group.iter().enumerate() {
            let (mut quotient, remainder) = (value.into() / modulus.m, value.into() % modulus.m);
            if quotient >= ESCAPE {
                escapes.push(index + lane, core::mem::take(&mut quotient));
            }
            self.quotients[(index + lane) % CHUNK] = quotient as u8;
            let long = remainder + modulus.cutoff;
            fixed.put_wide(remainder.min(long >> 1), modulus.width);
            has_extra |= u16::from(remainder >= modulus.cutoff) << lane;
            extra |= (long as u16 & 1) << lane;
        }
        (self.has_extra[index % CHUNK / GROUP], self.extra[index % CHUNK / GROUP]) =
            (has_extra.to_le_bytes(), extra.to_le_bytes());
    }

    /// Writes the extra bits of the first `groups`.
    #[inline(always)]
    fn put_extra<S: Token>(&mut self, simd: S, groups: usize, sink: &mut Sink<Lsb0>) {
        if let Some(unpaired) = self.has_extra.get_mut(groups) {
            *unpaired = [0; 2];
        }
        let paired = |halves: &[[u8; 2]; GROUPS]| {
            core::array::from_fn(|pair| {
                u32::from_le_bytes(halves.as_flattened().as_chunks().0[pair])
            })
        };
        let (masks, mut bits): ([u32; 16], _) = (paired(&self.has_extra), paired(&self.extra));
        if masks == [0; 16] {
            return;
        }
        gather_bits(simd, &mut bits, &masks);
        for (bits, mask) in bits.into_iter().zip(masks).take(groups.div_ceil(2)) {
            sink.put(bits.into(), mask.count_ones());
        }
    }
}

#[inline(always)]
fn store_sign_bits<S: Token>(lanes: u32x16<S>, out: &mut [u8; 2]) {
    let lanes: i32x16<S> = lanes.bitcast();
    if S::HAS_BYTE_PERMUTES {
        *out = (lanes.simd_lt(0).to_bitmask() as u16).to_le_bytes();
    } else {
        let (low, high) = lanes.split();
        *out = [low.simd_lt(0).to_bitmask() as u8, high.simd_lt(0).to_bitmask() as u8];
    }
}
