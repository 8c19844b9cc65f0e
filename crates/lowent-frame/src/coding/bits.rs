//! A bit sequence of known length, which may be the pixels of an image.

use super::choice::{Choice, Policy};
use super::estimate::{bitmap_bits, markov_bits};
use super::payload::{Payload, Step, UNKNOWN_METHOD, put_counted};
use super::positions::{Promising, Runs, offer_gaps, read_bitmap};
use super::sequence::MAX_LEN;
use crate::Codec;
use lowent_bits::internal::{BitCounts, Mark, count_bits, find_marks};
use lowent_bits::{BitReader, BitWriter, Error, Msb0, Result, dispatch};
use lowent_ryabko::internal as ryabko;
use lowent_tunstall::internal as tunstall;
use std::borrow::Cow;

const STORED: u8 = 0;
const ALL_ZEROS: u8 = 1;
const ALL_ONES: u8 = 2;
const POSITIONS_OF_ONES: u8 = 3;
const POSITIONS_OF_ZEROS: u8 = 4;
const TUNSTALL: u8 = 5;
const RYABKO: u8 = 6;
const IMAGE: u8 = 7;

/// How bits make rows of this many pixels.
#[derive(Clone, Copy, Debug)]
pub(super) enum Rows {
    /// Each row is filled up to whole bytes with zeros.
    Padded(usize),
    Unpadded(usize),
}

/// `len` bits in `Msb0` bytes whose padding is zero.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bitmap<'a> {
    bytes: &'a [u8],
    len: usize,
    rows: Option<Rows>,
    counts: BitCounts,
}

impl<'a> Bitmap<'a> {
    pub(super) fn new(bytes: &'a [u8], len: usize, rows: Option<Rows>) -> Self {
        Self { bytes, len, rows, counts: count_bits(bytes) }
    }

    pub(super) fn entropy_bits(&self) -> f64 {
        bitmap_bits(self.counts.ones as f64, self.len as f64)
    }

    fn markov_bits(&self) -> f64 {
        markov_bits(self.counts.ones as f64, self.counts.runs as f64, self.len as f64)
    }

    /// Bytes that coding these bits is unlikely to get below. Sparse runs may cluster; dense ones
    /// have little room to.
    pub(super) fn likely_floor(&self) -> usize {
        let share = if self.counts.runs > self.len as u64 / 16 { 0.9 } else { 0.3 };
        (share * self.markov_bits() / 8.0) as usize
    }

    pub(super) fn choose(self, policy: Policy) -> Choice<'a> {
        let mut choice = Choice::or_stored(policy, 1 + self.bytes.len(), move |out| {
            out.push(STORED);
            out.extend_from_slice(self.bytes);
        });
        let (ones, len) = (self.counts.ones, self.len as u64);
        if ones == 0 || ones == len {
            choice.offer(1, move |out| out.push(if ones == 0 { ALL_ZEROS } else { ALL_ONES }));
            return choice;
        }
        if let Some(rows) = self.rows.filter(|_| policy.allows(Codec::Ryabko)) {
            choice.offer_coded(|out| self.write_image(rows, out));
            // The model's set-up is lost on a few bytes, and its learning on scattered dots.
            if !policy.thorough && choice.size() < (self.entropy_bits() / 8.0) as usize {
                return choice;
            }
        }
        let entropy = self.entropy_bits() / 8.0;
        if policy.forces(Codec::Ryabko)
            || policy.thorough
                && policy.allows(Codec::Ryabko)
                && entropy < 0.9995 * choice.size() as f64
        {
            choice.offer_coded(|out| {
                out.push(RYABKO);
                put_counted(out, |out| ryabko::encode_bits(self.bytes, self.len, ones, out));
            });
        }
        // Dense bits without structure: gaps would be slow to find and gain next to nothing.
        let rare = ones.min(len - ones);
        let noise = rare > len / 8 && self.markov_bits() > 0.98 * 8.0 * entropy;
        if (policy.forces(Codec::Tunstall)
            || (noise || rare > MAX_LEN as u64) && policy.allows(Codec::Tunstall))
            && let Some(plan) = tunstall::plan_bits(ones, len)
        {
            choice.offer(4 + plan.estimated_len(), move |out| {
                out.push(TUNSTALL);
                put_counted(out, |out| tunstall::encode_bits(&plan, self.bytes, self.len, out));
            });
        }
        let settled = noise && self.len >= 1 << 12 && (choice.size() as f64) < 1.03 * entropy;
        if (policy.allows(Codec::Golomb) || policy.allows(Codec::Rle)) && !settled {
            let rare_bit = ones == rare;
            if let Some(positions) = self.choose_positions(rare_bit, rare, policy) {
                choice.offer_after(
                    if rare_bit { POSITIONS_OF_ONES } else { POSITIONS_OF_ZEROS },
                    positions,
                );
            }
        }
        choice
    }

    fn choose_positions(&self, rare_bit: bool, count: u64, policy: Policy) -> Option<Choice<'a>> {
        let bit = |index: usize| self.bytes[index / 8] & 0x80 >> (index % 8) != 0;
        let zero_ends = u64::from(!bit(0)) + u64::from(!bit(self.len - 1));
        let runs = if rare_bit { self.counts.runs } else { self.counts.runs + zero_ends - 1 };
        let promising = Promising::new(count, runs, self.len as f64, policy);
        let mut choice = Choice::new(policy);
        if promising.runs {
            let mut edges = Vec::with_capacity(2 * runs as usize + 128);
            find_marks(self.bytes, self.len, Mark::Edges, !rare_bit, &mut edges);
            edges.resize(2 * runs as usize, self.len as u32);
            let lengths = |from: usize| {
                edges[from..].as_chunks().0.iter().map(|[start, end]| end - start - 1).collect()
            };
            let (first, first_length) = (edges[0].into(), (edges[1] - edges[0] - 1).into());
            let runs = Runs::<u32> { first, first_length, spaces: lengths(1), lengths: lengths(2) };
            drop(edges);
            runs.offer(&mut choice, policy);
        }
        if promising.gaps {
            let mut positions = Vec::with_capacity(count as usize + 128);
            find_marks(self.bytes, self.len, Mark::bit(rare_bit), false, &mut positions);
            let first = positions[0];
            dispatch!(_ => to_gaps(&mut positions));
            positions.pop();
            offer_gaps(&mut choice, first.into(), positions, true, policy);
        }
        (promising.gaps || promising.runs).then_some(choice)
    }

    fn write_image(&self, rows: Rows, out: &mut Vec<u8>) {
        let (width, padded) = match rows {
            Rows::Unpadded(width) if width % 8 != 0 => {
                (width, Cow::Owned(repack(self.bytes, self.len / width, width, true)))
            }
            Rows::Padded(width) | Rows::Unpadded(width) => (width, Cow::Borrowed(self.bytes)),
        };
        out.push(IMAGE);
        put_counted(out, |out| ryabko::encode_rows(&padded, width, out));
    }
}

/// Replaces each position but the last by the gap after it.
#[inline(always)]
fn to_gaps(positions: &mut [u32]) {
    for index in 1..positions.len() {
        positions[index - 1] = positions[index].wrapping_sub(positions[index - 1]).wrapping_sub(1);
    }
}

/// Copies `count` rows of `width` bits, and adds their padding or removes it.
fn repack(rows: &[u8], count: usize, width: usize, pad: bool) -> Vec<u8> {
    let (mut reader, mut writer) = (BitReader::<Msb0>::new(rows), BitWriter::<Msb0>::new());
    for _ in 0..count {
        for done in (0..width).step_by(56) {
            let bits = (width - done).min(56) as u32;
            writer.write_bits(reader.read_bits(bits).expect("the rows are all there"), bits);
        }
        if pad { writer.align() } else { reader.align() }
    }
    writer.finish()
}

/// Overwrites `out` with `len` bits, one at least, and zero padding.
pub(super) fn read(
    payload: &mut Payload,
    len: usize,
    rows: Option<Rows>,
    out: &mut [u8],
) -> Result<()> {
    let method = payload.byte()?;
    let padding = ((1u32 << (len.wrapping_neg() % 8)) - 1) as u8;
    match (method, rows) {
        (STORED, _) => {
            payload.note(Step::Stored);
            out.copy_from_slice(payload.take(out.len() as u64)?);
            if out[out.len() - 1] & padding != 0 {
                return Err(Error::corrupt("the padding of stored bits is not zero"));
            }
        }
        (ALL_ZEROS | ALL_ONES, _) => {
            payload.note(Step::Constant);
            out.fill(if method == ALL_ONES { 0xff } else { 0 });
        }
        (POSITIONS_OF_ONES, _) => read_bitmap(payload, len, out)?,
        (POSITIONS_OF_ZEROS, _) => {
            read_bitmap(payload, len, out)?;
            dispatch!(_ => out.iter_mut().for_each(|byte| *byte = !*byte));
        }
        (TUNSTALL, _) => {
            payload.note(Step::Tunstall);
            tunstall::decode_bits(payload.counted()?, len, out)?;
        }
        (RYABKO, _) => {
            payload.note(Step::Ryabko);
            ryabko::decode_bits(payload.counted()?, len, out)?;
        }
        (IMAGE, Some(rows)) => {
            payload.note(Step::ImageModel);
            read_image(payload.counted()?, len, rows, out)?;
        }
        _ => return Err(UNKNOWN_METHOD),
    }
    out[out.len() - 1] &= !padding;
    Ok(())
}

fn read_image(coded: &[u8], len: usize, rows: Rows, out: &mut [u8]) -> Result<()> {
    match rows {
        Rows::Unpadded(width) if width % 8 != 0 => {
            let mut padded = vec![0; len / width * width.div_ceil(8)];
            ryabko::decode_rows(coded, width, &mut padded)?;
            out.copy_from_slice(&repack(&padded, len / width, width, false));
            Ok(())
        }
        Rows::Padded(width) | Rows::Unpadded(width) => ryabko::decode_rows(coded, width, out),
    }
}
