//! Positions as the gaps between them.

use super::Counts;
use super::{OVERSHOOT, PAST_64_BITS, Positions, Target};
use crate::estimate::golomb_bits;
use crate::prelude::*;
use crate::sequence::{self, MAX_LEN, READ_LEN, Shape};
use lowent_kernels::add_up;

const BYTE: u8 = 0;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("gaps"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

/// The time of finding a position, coding its gap and setting it again.
const NS: f32 = 3.0;

pub(super) fn bid<'a, W: Lane>(
    positions: &Positions<'a, W>,
    _: Context,
) -> Option<Bid<'static, Positions<'a, W>>> {
    let Counts { count, span, .. } = positions.counts;
    if count > MAX_LEN as f64 {
        return None;
    }
    let cost = Cost::new(
        count as f32 * golomb_bits((span / count - 1.0) as f32) + 48.0,
        NS * count as f32,
    );
    Bid::new(cost, |positions: &Positions<W>, context, out| {
        let gaps = (positions.gaps)();
        out.push(BYTE);
        put_varint(out, gaps[0].into());
        if positions.set_gaps.is_none() {
            put_varint(out, gaps.len() as u64 - 1);
        }
        sequence::write(&gaps[1..], Shape::Plain, context, out);
    })
}

pub(super) fn read(
    payload: &mut Payload,
    context: Context,
    first: u64,
    target: Target,
) -> Result<()> {
    match target {
        Target::Members(members) => read_members(payload, context, first, members),
        Target::Bitmap { len, bytes } => read_bitmap(payload, context, first as usize, len, bytes),
    }
}

fn read_members(
    payload: &mut Payload,
    context: Context,
    first: u64,
    members: &mut [u64],
) -> Result<()> {
    let mut gaps = sequence::open(payload, context, members.len() - 1, Shape::Plain)?;
    members[0] = first;
    let mut last = first;
    for part in members[1..].chunks_mut(READ_LEN) {
        gaps.read(SliceMut::U64(part))?;
        last = to_members(part, last)?;
    }
    gaps.finish(payload)
}

/// Turns up to [`READ_LEN`] gaps into the members after `last`, and returns the last of them.
pub(super) fn to_members(gaps: &mut [u64], mut last: u64) -> Result<u64> {
    dispatch!(_ => {
        let mut any = last >> READ_LEN.ilog2();
        for gap in &mut *gaps {
            any |= *gap;
            *gap = gap.wrapping_add(1);
        }
        if any < (1 << 62) / READ_LEN as u64 {
            return Ok(add_up(gaps, last));
        }
        for step in gaps {
            last = last.checked_add(*step).filter(|_| *step > 0).ok_or(PAST_64_BITS)?;
            *step = last;
        }
        Ok(last)
    })
}

fn read_bitmap(
    payload: &mut Payload,
    context: Context,
    first: usize,
    len: usize,
    out: &mut [u8],
) -> Result<()> {
    let count = payload.count(len.min(MAX_LEN))?;
    let mut reader = sequence::open(payload, context, count, Shape::Plain)?;
    let (mut last, mut cleared) = (first, first / 8 + 1);
    out[..cleared].fill(0);
    out[last / 8] = 0x80 >> (last % 8);
    let mut buffer = vec![0u32; count.min(READ_LEN)];
    for done in (0..count).step_by(READ_LEN) {
        let gaps = &mut buffer[..READ_LEN.min(count - done)];
        reader.read(SliceMut::U32(gaps))?;
        dispatch!(_ => set_after_gaps(gaps, len, &mut last, &mut cleared, out))?;
    }
    out[cleared..].fill(0);
    reader.finish(payload)
}

/// Sets a bit after each gap. It clears the bytes just before, while they can stay in cache.
#[inline(always)]
fn set_after_gaps(
    gaps: &[u32],
    len: usize,
    last: &mut usize,
    cleared: &mut usize,
    out: &mut [u8],
) -> Result<()> {
    const BITS: [u8; 8] = [0x80, 0x40, 0x20, 0x10, 8, 4, 2, 1];
    for gaps in gaps.chunks(128) {
        let end = gaps.iter().fold((*last + gaps.len()) as u64, |end, &gap| end + u64::from(gap));
        if end >= len as u64 {
            return Err(OVERSHOOT);
        }
        let end = end as usize / 8 + 1;
        out[*cleared..end].fill(0);
        *cleared = end;
        let mut position = *last;
        for &gap in gaps {
            position += gap as usize + 1;
            out[position / 8] |= BITS[position % 8];
        }
        *last = position;
    }
    Ok(())
}
