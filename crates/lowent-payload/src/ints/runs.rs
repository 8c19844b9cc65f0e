//! Runs of equal integers, with their values and their lengths coded apart.

use super::run_list::{Runs, ends_to_lengths};
use super::{Integers, read_part};
use crate::estimate::bit_entropy;
use crate::prelude::*;
use crate::sequence::{self, Shape};
use lowent_rle::internal::fill_runs;

const BYTE: u8 = 7;
const SHORT: Error = Error::corrupt("the runs fall short of the length");

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("runs"),
    since: Version::V1,
    may_nest: |nesting| nesting.stage < Stage::Runs,
};

/// The time of a run, with its value and its length.
pub(super) const NS: f32 = 6.0;
/// The headers and the planning of the parts.
pub(super) const HEADER: Cost = Cost::new(48.0, 300.0);

pub(super) fn bid<'a, T: Lane>(
    integers: &'a Integers<T>,
    context: Context,
) -> Option<Bid<'a, [T]>> {
    /// Runs gain only where they are fewer than this times those that chance makes.
    const RUNS_OVER_CHANCE: f32 = 0.8;
    let (sample, share, len) = (&integers.sample, integers.run_share, integers.len as f32);
    let cost = if let Some(changes) = integers.rare_changes() {
        Cost::new(changes.length_bits() + changes.value_bits, NS).times(changes.count)
    } else if context.is_forced() {
        // Nothing else bids but storing.
        Cost::default()
    } else {
        // Values that lie far apart in the sample are equal by chance alone.
        let far_apart = sample.own.iter().zip(&sample.own[sample.len() / 2..]);
        let by_chance =
            || 2.0 * sample.share(far_apart.filter(|(value, other)| value != other).count());
        if integers.is_cursory()
            || share > RUNS_OVER_CHANCE
            || share >= RUNS_OVER_CHANCE * by_chance()
        {
            return None;
        }
        let (starts, context) =
            (sample.filtered(|value, before| value != before, None)?, context.inside(Stage::Runs));
        let values =
            super::price(&Integers::sampled(starts, (share * len) as usize, context), context);
        values + Cost::new(bit_entropy(share), (NS - 1.0) * share).times(len)
    };
    let header = if context.is_forced() { Cost::new(32.0, 0.0) } else { HEADER };
    Bid::new(cost + header + Cost::of_pass::<T>(integers.len), |values, context, out| {
        write(Runs::of(values), context, out)
    })
}

fn write<T: Lane>(mut runs: Runs<T>, context: Context, out: &mut Vec<u8>) {
    out.push(BYTE);
    put_varint(out, runs.values.len() as u64);
    super::write(&runs.values, context.inside(Stage::Runs).unforced(), out);
    ends_to_lengths(&mut runs.ends);
    sequence::write(&runs.ends, Shape::Plain, context.unforced(), out);
}

pub(super) fn read<T: Lane>(
    payload: &mut Payload,
    context: Context,
    _: u8,
    out: &mut [T],
) -> Result<()> {
    let count = Some(payload.count(out.len())?).filter(|&count| count > 0).ok_or(SHORT)?;
    let values: Scratch<T> = read_part(payload, context.inside(Stage::Runs), count)?;
    let lengths: Vec<u32> = sequence::read_all(payload, context, count)?;
    fill(&values, &lengths, out)
}

/// Fills `out` with each value as often as its length plus 1.
pub(super) fn fill<T: Lane>(values: &[T], lengths: &[u32], out: &mut [T]) -> Result<()> {
    if T::BITS == 8 {
        return fill_runs(bytemuck::cast_slice(values), lengths, bytemuck::cast_slice_mut(out));
    }
    dispatch!(_ => fill_wide(values, lengths, out))
}

/// Writes whole steps where there is room: the next run overwrites the excess, and short runs then
/// take no branch on their length.
#[inline(always)]
fn fill_wide<T: Lane>(values: &[T], lengths: &[u32], mut out: &mut [T]) -> Result<()> {
    const STEP: usize = 32;
    for (&value, &less_one) in values.iter().zip(lengths) {
        if less_one as usize >= out.len() {
            return Err(Error::corrupt("the runs overshoot the length"));
        }
        let len = less_one as usize + 1;
        match out.get_mut(..len.next_multiple_of(STEP)) {
            Some(room) => room.as_chunks_mut().0.fill([value; STEP]),
            None => out[..len].fill(value),
        }
        out = &mut out[len..];
    }
    if out.is_empty() { Ok(()) } else { Err(SHORT) }
}
