//! Positions as runs: a sequence of the spaces between them, and one of their lengths.

use super::Counts;
use super::{OVERSHOOT, PAST_64_BITS, Positions, Runs, Target};
use crate::estimate::{geometric_bits, golomb_bits};
use crate::prelude::*;
use crate::sequence::{self, MAX_LEN, Shape};
use lowent_kernels::fearless_simd::{prelude::*, u64x8};
use lowent_kernels::{Token, fill_ones};

const BYTE: u8 = 1;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("runs"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

/// The time of a run.
const NS: f32 = 9.0;

pub(super) fn bid<'a, W: Lane>(
    positions: &Positions<'a, W>,
    context: Context,
) -> Option<Bid<'static, Positions<'a, W>>> {
    let Counts { count, runs, span } = positions.counts;
    if runs > (MAX_LEN / 2) as f64 || !positions.counts.are_joined() && context.codec != Codec::Rle
    {
        return None;
    }
    let [spaces, lengths] = [span - count, count].map(|total| (total / runs - 1.0).max(0.0) as f32);
    // Lengths that are mostly 1 are a sparse sequence, which has no floor of a bit each.
    let length_bits = golomb_bits(lengths).min(1.1 * geometric_bits(lengths));
    // One run needs no sequences.
    let header_bits = if runs > 1.0 { 88.0 } else { 32.0 };
    let cost = Cost::new(
        runs as f32 * (golomb_bits(spaces) + length_bits) + header_bits,
        NS * runs as f32,
    );
    Bid::new(cost, |positions: &Positions<W>, context, out| {
        let runs = (positions.runs)();
        runs.write_head(BYTE, out);
        sequence::write(&runs.spaces, Shape::Plain, context, out);
        sequence::write(&runs.lengths, Shape::Plain, context, out);
    })
}

pub(super) fn read(
    payload: &mut Payload,
    context: Context,
    first: u64,
    target: Target,
) -> Result<()> {
    fn read_as<W: Lane>(
        payload: &mut Payload,
        context: Context,
        first: u64,
        target: Target,
    ) -> Result<()> {
        let (first_length, count) = read_head(payload, &target)?;
        let spaces = sequence::read_all::<W>(payload, context, count)?;
        let lengths = sequence::read_all(payload, context, count)?;
        Runs { first, first_length, spaces, lengths }.fill(target)
    }
    match target {
        Target::Members(_) => read_as::<u64>(payload, context, first, target),
        Target::Bitmap { .. } => read_as::<u32>(payload, context, first, target),
    }
}

/// The length of the first run, and the number of later ones.
pub(super) fn read_head(payload: &mut Payload, target: &Target) -> Result<(u64, usize)> {
    let most = match target {
        Target::Members(members) => members.len(),
        Target::Bitmap { len, .. } => *len,
    };
    Ok((payload.varint()?, payload.count(most.min(MAX_LEN))?))
}

impl<W: Lane> Runs<W> {
    pub(super) fn write_head(&self, byte: u8, out: &mut Vec<u8>) {
        out.push(byte);
        for field in [self.first, self.first_length, self.spaces.len() as u64] {
            put_varint(out, field);
        }
    }

    pub(super) fn fill(&self, target: Target) -> Result<()> {
        match target {
            Target::Members(members) => dispatch!(simd => expand_runs(simd, self, members)),
            Target::Bitmap { len, bytes } if self.spaces.len() * MAX_BITS_PER_MARKED_RUN > len => {
                bytes.fill(0);
                self.for_each(|first, last| {
                    if last >= len as u64 {
                        return Err(OVERSHOOT);
                    }
                    for edge in [first as usize, last as usize + 1] {
                        if let Some(byte) = bytes.get_mut(edge / 8) {
                            *byte |= 0x80 >> (edge % 8);
                        }
                    }
                    Ok(())
                })?;
                fill_between_edges(bytes);
                Ok(())
            }
            Target::Bitmap { len, bytes } => {
                bytes.fill(0);
                self.for_each(|first, last| {
                    (last < len as u64)
                        .then(|| fill_ones(bytes, first as usize..last as usize + 1))
                        .ok_or(OVERSHOOT)
                })
            }
        }
    }

    /// Calls `each` with the first and last position of every run.
    #[inline(always)]
    fn for_each(&self, mut each: impl FnMut(u64, u64) -> Result<()>) -> Result<()> {
        let mut last = self.first.checked_add(self.first_length).ok_or(PAST_64_BITS)?;
        each(self.first, last)?;
        for (&space, &length) in self.spaces.iter().zip(&self.lengths) {
            let first = last
                .checked_add(space.into())
                .and_then(|at| at.checked_add(2))
                .ok_or(PAST_64_BITS)?;
            last = first.checked_add(length.into()).ok_or(PAST_64_BITS)?;
            each(first, last)?;
        }
        Ok(())
    }
}

/// Up to so many bits a run, marking edges and filling by words beats filling each run.
const MAX_BITS_PER_MARKED_RUN: usize = 256;

/// Makes each bit the parity of the bits up to it.
fn fill_between_edges(bytes: &mut [u8]) {
    let mut is_inside = 0u64;
    let mut fill = |word: &mut [u8; 8]| {
        let spread = |bits: u64, shift: u32| bits ^ bits >> shift;
        let bits = [1, 2, 4, 8, 16, 32].into_iter().fold(u64::from_be_bytes(*word), spread);
        *word = (bits ^ is_inside).to_be_bytes();
        is_inside ^= (bits & 1).wrapping_neg();
    };
    let (words, rest) = bytes.as_chunks_mut();
    words.iter_mut().for_each(&mut fill);
    let mut last = [0; 8];
    last[..rest.len()].copy_from_slice(rest);
    fill(&mut last);
    rest.copy_from_slice(&last[..rest.len()]);
}

#[inline(always)]
fn expand_runs<S: Token, W: Lane>(simd: S, runs: &Runs<W>, members: &mut [u64]) -> Result<()> {
    let mut done = 0;
    runs.for_each(
        #[inline(always)]
        |first, last| {
            let rest = &mut members[done..];
            if last - first >= rest.len() as u64 {
                return Err(Error::corrupt("the runs overshoot the length"));
            }
            let len = (last - first) as usize + 1;
            done += len;
            // Whole steps where there is room: the next run overwrites the excess.
            if let Some(room) = rest.get_mut(..len.next_multiple_of(STEP)) {
                count_up(simd, first, room.as_chunks_mut().0);
            } else {
                // The compiler vectorises this, but not a loop over `first..=last`.
                for (offset, slot) in rest[..len].iter_mut().enumerate() {
                    *slot = first + offset as u64;
                }
            }
            Ok(())
        },
    )?;
    if done < members.len() {
        Err(Error::corrupt("the runs fall short of the length"))
    } else {
        Ok(())
    }
}

/// Members that are written at once. Most short runs take one step, so their loop is predictable.
const STEP: usize = 16;

/// Fills `steps` with the numbers from `first` on. Those past the end of a run may wrap.
///
/// It uses explicit vectors, because on AVX-512 the compiler's own are several times slower. The scalar
/// level only emulates vectors, and is faster with the plain loop.
#[inline(always)]
fn count_up<S: Token>(simd: S, first: u64, steps: &mut [[u64; STEP]]) {
    if S::IS_SCALAR {
        for (step, slots) in steps.iter_mut().enumerate() {
            let start = first.wrapping_add((step * STEP) as u64);
            *slots = std::array::from_fn(|lane| start.wrapping_add(lane as u64));
        }
        return;
    }
    let mut next = u64x8::from_fn(simd, |lane| lane as u64) + first;
    for slots in steps {
        next.store_slice(&mut slots[..8]);
        (next + 8).store_slice(&mut slots[8..]);
        next += STEP as u64;
    }
}
