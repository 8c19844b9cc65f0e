//! Runs of equal integers, with their values and their lengths coded apart.

use super::integers::Background;
use super::{Integers, Method, read_vec};
use crate::coding::estimate::bit_entropy;
use crate::coding::masks::{differing_places, places_to_gaps};
use crate::coding::prelude::*;
use crate::coding::sequence::{self, Shape};
use crate::coding::thresholds::{LONG_RUN_SHARE, MIN_LEN_TO_REGROUP, RUNS_OVER_CHANCE};
use lowent_rle::internal::{fill_runs, split_runs};

const BYTE: u8 = 7;
const SHORT: Error = Error::corrupt("the runs fall short of the length");

pub(super) const fn method<T: Lane>() -> Method<T> {
    Method {
        bytes: BYTE..=BYTE,
        name: |_| Name::Transform("runs"),
        since: Version::V1,
        may_nest: |nesting| nesting.stage < Stage::Runs,
        codecs: &[Codec::Auto, Codec::Rle],
        offer,
        read,
    }
}

fn offer<T: Lane>(integers: &Integers<T>, context: Context, chooser: &mut Chooser) {
    let write = |out: &mut Vec<u8>| {
        let (values, lengths) = split(integers.values);
        out.push(BYTE);
        put_varint(out, values.len() as u64);
        super::write(&values, context.inside(Stage::Runs).unforced(), out);
        sequence::write(&lengths, Shape::Plain, context.unforced(), out);
    };
    if context.codec == Codec::Rle {
        return chooser.conclude(write);
    }
    let sample = integers.sample();
    let share = sample.share(sample.count(|value, before| value != before));
    let is_few = integers.values.len() < MIN_LEN_TO_REGROUP;
    if share <= LONG_RUN_SHARE && !is_few {
        // Scattered values make two runs each, and are cheaper as a sparse sequence. A filler has
        // been written only if they turned out to lie together.
        return match integers.background() {
            Background::Scattered if chooser.written().is_none() => {}
            Background::Unknown if chooser.written().is_none() => chooser.try_now(write),
            _ => chooser.settle(write),
        };
    }
    // Values that lie far apart in the sample are equal by chance alone.
    let far_apart = sample.values.iter().zip(&sample.values[sample.len() / 2..]);
    let by_chance = 2.0 * sample.share(far_apart.filter(|(value, other)| value != other).count());
    if is_few && share <= 0.5 {
        chooser.try_now(write);
    } else if share < RUNS_OVER_CHANCE * by_chance {
        let predictions = integers.predictions();
        let bits = bit_entropy(share) + share * predictions.bits_unpredicted();
        if context.is_best() || bits < predictions.best().bits {
            chooser.try_now(write);
        }
    }
}

/// The value of each run, and its length less one.
fn split<T: Lane>(all: &[T]) -> (Vec<T>, Vec<u32>) {
    if T::BITS == 8 {
        let (mut values, mut lengths) = (Vec::new(), Vec::new());
        split_runs(bytemuck::cast_slice(all), &mut values, &mut lengths);
        return (bytemuck::cast_slice(&values).to_vec(), lengths);
    }
    let mut ends = differing_places(&all[..all.len() - 1], &all[1..]);
    ends.push(all.len() as u32 - 1);
    let values = ends.iter().map(|&end| all[end as usize]).collect();
    places_to_gaps(&mut ends);
    (values, ends)
}

fn read<T: Lane>(payload: &mut Payload, context: Context, _: u8, out: &mut [T]) -> Result<()> {
    let count = Some(payload.count(out.len())?).filter(|&count| count > 0).ok_or(SHORT)?;
    let values: Vec<T> = read_vec(payload, context.inside(Stage::Runs), count)?;
    let lengths: Vec<u32> = sequence::read_all(payload, context, count)?;
    if T::BITS == 8 {
        return fill_runs(bytemuck::cast_slice(&values), &lengths, bytemuck::cast_slice_mut(out));
    }
    dispatch!(_ => fill_wide(&values, &lengths, out))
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
