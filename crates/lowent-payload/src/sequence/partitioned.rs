//! A sequence in Golomb codes with an m for each partition, for numbers whose scale drifts.
//!
//! The size of the partitions and each one's m are chosen from the sums of their numbers alone.

use super::forecast::{union_and_nonzero, window_sums};
use super::{Numbers, Opening, Reader, golomb};
use crate::estimate::{FIXED_ONE, UNARY_LIMIT, fixed_point, golomb_bits, log2};
use crate::prelude::*;
use crate::sample::WINDOW_LEN;
use lowent_golomb::Golomb;
use lowent_golomb::internal::{Moduli, RUNGS, encode_split};
use lowent_kernels::unzigzag;

/// The method byte is the log₂ of a partition's size, plus 1.
const MIN_SHIFT: u32 = WINDOW_LEN.ilog2();
const MAX_SHIFT: u32 = 24;

pub(super) const METHOD: Method = Method {
    bytes: MIN_SHIFT as u8 + 1..=MAX_SHIFT as u8 + 1,
    name: |_| Name::Code("partitioned-golomb"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

/// What sums, the search and the changes of m add to a number's time.
const NS: f32 = 0.3;
/// What an m that is fitted to one window only seems to save, and what naming it takes, in bits a number.
const FITTING_BITS: f32 = 1.2 / WINDOW_LEN as f32;

pub(super) fn bid<T: Lane>(numbers: &Numbers<T>, _: Context) -> Option<Bid<'static, [T]>> {
    let bits = numbers.windows.golomb_bits;
    let each = Cost::new(bits + FITTING_BITS.min((bits - 1.0) / 8.0), golomb::ns::<T>(bits) + NS);
    let cost = each.times(numbers.len as f32) + Cost::new(2.0 * golomb::HEADER_BITS, 0.0);
    Bid::new(cost, write).filter(|_| numbers.len > WINDOW_LEN)
}

/// Falls back on one m, where all the sums show that partitions gain nothing.
fn write<T: Lane>(values: &[T], context: Context, out: &mut Vec<u8>) {
    let mut sums = vec![0.0; values.len().div_ceil(WINDOW_LEN)];
    let total = dispatch!(simd => {
        let most = if T::BITS <= 16 { 0 } else { union_and_nonzero(values).0 };
        window_sums(simd, values, most, &mut sums)
    });
    let single_bits = values.len() as f32 * golomb_bits(total as f32 / values.len() as f32);
    let Some(Partitioning { shift, rungs, bits }) =
        cheapest(sums, values.len(), single_bits, context.price_of_bid())
    else {
        out.push(*golomb::METHOD.bytes.start());
        return golomb::write_with_m(Golomb::for_mean(total, values.len() as u64), values, out);
    };
    out.reserve((bits / 7.0) as usize);
    out.push(shift as u8 + 1);
    let steps = steps(&rungs);
    let sum: u64 = steps.iter().map(|&step| u64::from(step)).sum();
    golomb::write_with_m(Golomb::for_mean(sum.into(), steps.len() as u64), &steps, out);
    let moduli = Moduli::partitioned(shift, rungs).expect("the rungs keep to the ladder");
    encode_split(&moduli, T::slice(values), out);
}

pub(super) fn open<'a>(
    payload: &mut Payload<'a>,
    _: Context,
    opening: Opening,
) -> Result<Box<dyn Reader + 'a>> {
    let shift = u32::from(opening.byte) - 1;
    let mut steps = vec![0u32; opening.len.div_ceil(1 << shift)];
    let used = Golomb::new(payload.varint()?)?.decode_split(payload.rest(), &mut steps)?;
    payload.take(used as u64)?;
    let mut rung = 0;
    let rungs = steps.iter().map(|&step| {
        rung += unzigzag(step.into());
        // Off the ladder either way, which the constructor refuses.
        rung.cast_unsigned().min(u8::MAX.into()) as u8
    });
    golomb::open_split(payload, Moduli::partitioned(shift, rungs.collect())?, opening.len)
}

#[derive(Debug)]
struct Partitioning {
    shift: u32,
    rungs: Vec<u8>,
    bits: f32,
}

/// Each rung as a zigzag step from the one before, the first from 0.
fn steps(rungs: &[u8]) -> Vec<u32> {
    let mut steps = vec![0; rungs.len()];
    steps[0] = 2 * u32::from(rungs[0]);
    for ((step, &before), &rung) in steps[1..].iter_mut().zip(rungs).zip(&rungs[1..]) {
        *step = rung.minus(before).zigzag().into();
    }
    steps
}

/// The rung nearest to the best m for a geometric law with this mean.
#[inline(always)]
fn rung(mean: f32) -> u8 {
    // m is about (mean + 1/2) ln 2, and rung i about 2^((i + 1) / 2).
    let rung =
        (fixed_point(2.0 * log2(mean + 0.5) - 1.62) / FIXED_ONE as u32).clamp(1, RUNGS as u32 - 1);
    if mean < UNARY_LIMIT { 0 } else { rung as u8 }
}

/// The cheapest way to cut `len` values in two or more partitions, given the sum of each sixteen and
/// the `price` of time, if one scores below `least`.
fn cheapest(mut sums: Vec<f32>, len: usize, mut least: f32, price: f32) -> Option<Partitioning> {
    /// The time of a change of m.
    const PARTITION_NS: f32 = 12.0;
    let (mut best, mut rungs) = (None, Vec::new());
    let mut shift = MIN_SHIFT;
    while sums.len() > 1 {
        rungs.resize(sums.len(), 0);
        let bits = dispatch!(_ => cost(&sums, shift, len, &mut rungs));
        let score = bits + price * PARTITION_NS * sums.len() as f32;
        if score < least {
            least = score;
            best = Some(Partitioning { shift, rungs: rungs.clone(), bits });
        }
        let (pairs, odd_one) = sums.as_chunks();
        let mut halved = Vec::with_capacity(pairs.len() + 1);
        halved.extend(pairs.iter().map(|[left, right]| left + right));
        halved.extend(odd_one);
        (sums, shift) = (halved, shift + 1);
    }
    best
}

/// Fills in the rungs, and returns the bits of the values and the rungs together.
#[inline(always)]
fn cost(sums: &[f32], shift: u32, len: usize, rungs: &mut [u8]) -> f32 {
    /// A step between rungs is zigzagged to about this times its length.
    const STEP_OVER_TRAVEL: f32 = 1.6;
    /// The ladder's m is a little off the best, which costs each number this many bits.
    const LADDER_BITS: f32 = 0.01;
    const STEPS_HEADER_BITS: f32 = 24.0;
    let (whole, size) = (sums.len() - 1, (1u32 << shift) as f32);

    let mut scaled_bits = 0u64;
    for (&sum, slot) in sums[..whole].iter().zip(&mut *rungs) {
        let mean = sum * (1.0 / size);
        *slot = rung(mean);
        scaled_bits += u64::from(fixed_point(golomb_bits(mean)));
    }
    let rest = (len - (whole << shift)) as f32;
    rungs[whole] = rung(sums[whole] / rest);
    let travel: u32 = rungs
        .iter()
        .zip(&rungs[1..])
        .map(|(&before, &rung)| u32::from(before.abs_diff(rung)))
        .sum();
    let mean_step =
        (STEP_OVER_TRAVEL * travel as f32 + 2.0 * f32::from(rungs[0])) / rungs.len() as f32;
    let values = scaled_bits as f32 / FIXED_ONE * size + golomb_bits(sums[whole] / rest) * rest;
    values
        + LADDER_BITS * len as f32
        + golomb_bits(mean_step) * rungs.len() as f32
        + STEPS_HEADER_BITS
}
