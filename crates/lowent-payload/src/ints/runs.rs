//! Runs of equal integers, with their values and their lengths coded apart.

use super::integers::Background;
use super::run_list::Runs;
use super::{Integers, read_vec};
use crate::estimate::bit_entropy;
use crate::prelude::*;
use crate::sequence::{self, Shape};
use crate::thresholds::{LONG_RUN_SHARE, MIN_LEN_TO_REGROUP, RUNS_OVER_CHANCE};
use lowent_rle::internal::fill_runs;

const BYTE: u8 = 7;
const SHORT: Error = Error::corrupt("the runs fall short of the length");

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("runs"),
    since: Version::V1,
    may_nest: |nesting| nesting.stage < Stage::Runs,
};

pub(super) fn offer<T: Lane>(integers: &Integers<T>, context: Context, chooser: &mut Chooser) {
    let write = |out: &mut Vec<u8>| write(integers.runs(), context, out);
    if context.codec == Codec::Rle {
        return chooser.conclude(write);
    }
    if integers.run_share() > LONG_RUN_SHARE || integers.values.len() < MIN_LEN_TO_REGROUP {
        return;
    }
    // Scattered values make two runs each, and are cheaper as a sparse sequence. Where a filler has
    // been written, they turned out to lie together.
    match (integers.background(), chooser.written()) {
        (Background::Scattered, None) => {}
        (Background::Unknown, None) => chooser.try_now(write),
        (_, Some(size)) if !context.is_best() && size < integers.runs().size_of_lengths() => {
            chooser.close()
        }
        _ => chooser.settle(write),
    }
}

/// Short runs are offered after the maps, which may make differences cheaper than they are.
pub(super) fn offer_short<T: Lane>(
    integers: &Integers<T>,
    context: Context,
    chooser: &mut Chooser,
) {
    let (sample, share) = (integers.sample(), integers.run_share());
    let is_promising = if integers.values.len() < MIN_LEN_TO_REGROUP {
        share <= 0.5
    } else {
        // Values that lie far apart in the sample are equal by chance alone.
        let far_apart = sample.values.iter().zip(&sample.values[sample.len() / 2..]);
        let by_chance =
            2.0 * sample.share(far_apart.filter(|(value, other)| value != other).count());
        share > LONG_RUN_SHARE && share < RUNS_OVER_CHANCE * by_chance && {
            let bits = bit_entropy(share) + share * integers.predictions().bits_unpredicted();
            let size = (bits / 8.0 * integers.values.len() as f32) as usize;
            (context.is_best() || bits < integers.least_bits(context))
                && chooser.is_worth_trying(size)
        }
    };
    if is_promising {
        chooser.try_now(|out| write(integers.runs(), context, out));
    }
}

fn write<T: Lane>(runs: &Runs<T>, context: Context, out: &mut Vec<u8>) {
    out.push(BYTE);
    put_varint(out, runs.values.len() as u64);
    super::write(&runs.values, context.inside(Stage::Runs).unforced(), out);
    let mut lengths = runs.ends.clone();
    dispatch!(_ => {
        lengths[0] -= 1;
        lengths[1..].iter_mut().zip(&runs.ends).for_each(|(end, &start)| *end = end.minus(start).minus(1));
    });
    sequence::write(&lengths, Shape::Plain, context.unforced(), out);
}

pub(super) fn read<T: Lane>(
    payload: &mut Payload,
    context: Context,
    _: u8,
    out: &mut [T],
) -> Result<()> {
    let count = Some(payload.count(out.len())?).filter(|&count| count > 0).ok_or(SHORT)?;
    let values: Vec<T> = read_vec(payload, context.inside(Stage::Runs), count)?;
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
