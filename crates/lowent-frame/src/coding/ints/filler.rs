//! Integers with one value set apart: a background, or a mark for no data. A mask says where the
//! others are, and they are coded as if the filler were not there.

use super::integers::Background;
use super::{Integers, Method, read_vec};
use crate::coding::prelude::*;
use crate::coding::sample::Sample;
use crate::coding::thresholds::{
    DOMINANT_SHARE, MIN_LEN_TO_REGROUP, MIN_STRETCH_LEN, MIN_TELLING_COUNT, NO_DATA_STEP_BITS,
    STRETCHED_SHARE,
};
use crate::coding::{bits, masks};
use lowent_bits::internal::{
    GROUP, Side, Upcoming, bit_length, count_bits, least_and_greatest, merge,
};

const BYTE: u8 = 12;
/// Up to one other value in so many, placing each is faster than merging.
const MIN_VALUES_PER_PLACED: usize = 24;
/// Other values that are placed at a time, while the fillers around them are still in cache.
const PLACED_AT_ONCE: usize = 32;

pub(super) const fn method<T: Lane>() -> Method<T> {
    Method {
        bytes: BYTE..=BYTE,
        name: |_| Name::Transform("filler"),
        since: Version::V2,
        may_nest: |nesting| nesting.stage < Stage::Filler,
        codecs: &[Codec::Auto],
        offer,
        read,
    }
}

fn offer<T: Lane>(integers: &Integers<T>, context: Context, chooser: &mut Chooser) {
    if integers.values.len() < MIN_LEN_TO_REGROUP {
        return;
    }
    let sample = integers.sample();
    let is_background = integers.background() != Background::None;
    let Some(filler) = is_background.then_some(sample.median()).or_else(|| no_data(sample)) else {
        return;
    };
    let (mut mask, others) = masks::other_than(integers.values, filler);
    // A sample that met few other values could not tell that they come in runs.
    let may_be_runs = is_background && 2 * count_bits(&mask).runs < others.len() as u64;
    let write = |out: &mut Vec<u8>| {
        out.push(BYTE);
        put_field(out, filler);
        masks::write(&mut mask, integers.values.len(), context, out);
        super::write(&others, context.inside(Stage::Filler), out);
    };
    if may_be_runs { chooser.try_now(write) } else { chooser.settle(write) }
}

/// A value that breaks the flow of the others. Such a mark is an extreme in signed or in unsigned
/// order, or else so common that it is the median.
fn no_data<T: Lane>(sample: &Sample<T>) -> Option<T> {
    let (unsigned, signed) =
        (least_and_greatest(&sample.values, T::ZERO), least_and_greatest(&sample.values, T::SIGN));
    let mut candidates =
        vec![unsigned.0, unsigned.1, signed.0 ^ T::SIGN, signed.1 ^ T::SIGN, sample.median()];
    candidates.sort_unstable();
    candidates.dedup();
    let counted = candidates.into_iter().map(|mark| (sample.count(|value, _| value == mark), mark));
    let marks = counted.filter(|&(count, mark)| {
        count > 1 && (lies_far(sample, mark) || lies_in_stretches(sample, mark, count))
    });
    marks.max().map(|(_, mark)| mark)
}

/// Whether most steps to and from `mark` are much longer than those between other values that differ.
fn lies_far<T: Lane>(sample: &Sample<T>, mark: T) -> bool {
    const SURE: usize = MIN_TELLING_COUNT / 2;
    let touches = |value: T, before: T| (value == mark) != (before == mark);
    let touching = sample.count(touches);
    if touching < SURE {
        return false;
    }
    let (mut between, mut between_bits) = (0, 0);
    dispatch!(_ => for (&value, &before) in sample.values.iter().zip(&sample.one_back) {
        let is_between = u32::from((value != mark) & (before != mark) & (value != before));
        between += is_between;
        between_bits += is_between * bit_length(value.minus(before).zigzag().into());
    });
    let long_bits = between_bits / between.max(1) + NO_DATA_STEP_BITS;
    if (between as usize) < MIN_TELLING_COUNT || long_bits as usize >= T::BITS {
        return false;
    }
    let long_step = T::truncate(1 << long_bits);
    let long = sample.count(|value, before| {
        touches(value, before) & (value.minus(before).zigzag() >= long_step)
    });
    // The first few must all be long, or chance could have made them so.
    long as f32 >= SURE as f32 + DOMINANT_SHARE * (touching - SURE) as f32
}

/// Whether `mark`, which the sample has `count` times, comes in long runs while others do not.
fn lies_in_stretches<T: Lane>(sample: &Sample<T>, mark: T, count: usize) -> bool {
    sample.share(count) >= STRETCHED_SHARE && {
        let starts = sample.count(|value, before| (value == mark) & (before != mark));
        let repeated = sample.count(|value, before| (value != mark) & (value == before));
        MIN_STRETCH_LEN * starts <= count && 2 * repeated < sample.len() - count
    }
}

fn read<T: Lane>(payload: &mut Payload, context: Context, _: u8, out: &mut [T]) -> Result<()> {
    let filler = payload.field()?;
    let mut mask = vec![0; out.len().div_ceil(8)];
    bits::read(payload, context, out.len(), &mut mask)?;
    let mut others = read_vec(payload, context.inside(Stage::Filler), masks::count(&mask))?;
    if others.len() * MIN_VALUES_PER_PLACED <= out.len() {
        let places = masks::places_of_ones(&mask, out.len());
        dispatch!(_ => place(filler, &places, &others, out));
        return Ok(());
    }
    masks::reverse_each_byte(&mut mask);
    let count = others.len();
    others.resize(count + GROUP, filler);
    let (groups, rest) = out.as_chunks_mut();
    let (mask, last_mask) = mask.split_at(groups.len() * GROUP / 8);
    let (mut last, last_others) = ([[filler; GROUP]], &others[count - masks::count(last_mask)..]);
    for (mask, others, groups) in [(mask, &others[..], groups), (last_mask, last_others, &mut last)]
    {
        dispatch!(simd => merge(simd, mask, Side::Same(filler), Side::Each(others), groups, Upcoming::default()));
    }
    rest.copy_from_slice(&last[0][..rest.len()]);
    Ok(())
}

#[inline(always)]
fn place<T: Lane>(filler: T, places: &[u32], others: &[T], out: &mut [T]) {
    let mut filled = 0;
    for (places, others) in places.chunks(PLACED_AT_ONCE).zip(others.chunks(PLACED_AT_ONCE)) {
        let end = (places[places.len() - 1] as usize + 1).next_multiple_of(GROUP).min(out.len());
        out[filled..end].fill(filler);
        filled = end;
        places.iter().zip(others).for_each(|(&place, &other)| out[place as usize] = other);
    }
    out[filled..].fill(filler);
}
