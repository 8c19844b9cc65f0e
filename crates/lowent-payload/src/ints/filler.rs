//! Integers with one value set apart: a background, or a mark for no data. A mask says where the
//! others are, and they are coded as if the filler were not there.

use super::changes::listed_bits;
use super::integers::MIN_LEN_TO_REGROUP;
use super::misfits;
use super::{Integers, read_part};
use crate::estimate::bit_entropy;
use crate::lags::Lags;
use crate::prelude::*;
use crate::{bits, masks};
use lowent_kernels::{GROUP, Side, Upcoming, merge, scattered_ones};

const BYTE: u8 = 12;
/// Up to one other value in so many, placing each is faster than merging.
const MIN_VALUES_PER_PLACED: usize = 24;
/// Other values that are placed at a time, while the fillers around them are still in cache.
const PLACED_AT_ONCE: usize = 32;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("filler"),
    since: Version::V2,
    may_nest: |nesting| nesting.stage < Stage::Filler,
};

/// The time of picking a value out and merging it back, and that of the two parts' planning.
const OTHER_NS: f32 = 0.6;
const HEADER: Cost = Cost::new(32.0, 1000.0);

/// For a background that most values are.
pub(super) fn bid<'a, T: Lane>(
    integers: &'a Integers<T>,
    context: Context,
) -> Option<Bid<'a, [T]>> {
    let Some(changes) = integers.rare_changes() else {
        let median =
            (integers.len >= MIN_LEN_TO_REGROUP && integers.is_busy() && !integers.is_cursory())
                .then(|| integers.median())?;
        let is_most =
            2 * integers.sample.count(|value, _| value == median) >= integers.sample.len();
        return is_most.then(|| bid_by_sample(integers, median, context))?;
    };
    /// A value that leaves a greater share of others is only one of the labels.
    const MAX_OTHER_SHARE: f32 = 0.75;
    let filler =
        (changes.others <= MAX_OTHER_SHARE * integers.len as f32).then_some(changes.background)?;
    let lags = if changes.are_scattered() { integers.stated_lags() } else { integers.lags() };
    let starts = changes.count * changes.share(|from, to| from == filler || to == filler) / 2.0;
    let mask = bits::price_mask(
        integers.len,
        changes.others,
        starts,
        context.mapped(Stage::Filler, Some(lags)),
    );
    let others: Vec<T> = changes.to.iter().copied().filter(|&value| value != filler).collect();
    let value_bits = if others.is_empty() { 0.0 } else { listed_bits(&others) };
    // The others cost by the run, unless they are all the same.
    let runs = (changes.count - starts).min(changes.others).max(1.0);
    let others = match value_bits {
        0.0 => Cost::default(),
        _ => Cost::new(
            value_bits * runs + bit_entropy(runs / changes.others.max(1.0)) * changes.others,
            2.0 * runs,
        ),
    };
    bid_with(filler, lags, mask + others + Cost::new(0.0, OTHER_NS * changes.others), integers.len)
}

/// For a mark of no data, where rows are of no use.
pub(super) fn bid_no_data<'a, T: Lane>(
    integers: &'a Integers<T>,
    context: Context,
) -> Option<Bid<'a, [T]>> {
    let mark = integers.no_data()?;
    let is_most = 2 * integers.sample.count(|value, _| value == mark) >= integers.sample.len();
    (!is_most || mark != integers.median()).then(|| bid_by_sample(integers, mark, context))?
}

fn bid_by_sample<'a, T: Lane>(
    integers: &'a Integers<T>,
    filler: T,
    context: Context,
) -> Option<Bid<'a, [T]>> {
    let (sample, lags) = (&integers.sample, integers.lags());
    let others = sample.filtered(|value, _| value != filler, Some(filler))?;
    let count = sample.share(others.len()) * integers.len as f32;
    let mask = misfits::price_mask(
        integers,
        |value| value != filler,
        context.mapped(Stage::Filler, Some(lags)),
    );
    let inner = context.inside(Stage::Filler);
    let others = super::price(&Integers::sampled(others, count as usize, inner), inner);
    bid_with(
        filler,
        lags,
        mask + others + Cost::of_pass::<T>(integers.len).times(2.0),
        integers.len,
    )
}

fn bid_with<'a, T: Lane>(filler: T, lags: Lags, parts: Cost, len: usize) -> Option<Bid<'a, [T]>> {
    Bid::new(parts + HEADER + Cost::of_pass::<T>(len), move |values: &[T], context, out| {
        let (mut mask, others) = masks::other_than(values, filler);
        out.push(BYTE);
        put_field(out, filler);
        bits::write_mask(&mut mask, values.len(), context.mapped(Stage::Filler, Some(lags)), out);
        super::write(&others, context.inside(Stage::Filler), out);
    })
}

pub(super) fn read<T: Lane>(
    payload: &mut Payload,
    context: Context,
    _: u8,
    out: &mut [T],
) -> Result<()> {
    let filler = payload.field()?;
    let mut mask = vec![0; out.len().div_ceil(8)];
    bits::read(payload, context, out.len(), &mut mask)?;
    let places = scattered_ones(&mask);
    let count = places.as_ref().map_or_else(|| masks::count(&mask), Vec::len);
    let mut others = read_part(payload, context.inside(Stage::Filler), count)?;
    if count * MIN_VALUES_PER_PLACED <= out.len() {
        let places = places.unwrap_or_else(|| masks::places_of_ones(&mask, out.len()));
        dispatch!(_ => place(filler, &places, &others, out));
        return Ok(());
    }
    masks::reverse_each_byte(&mut mask);
    others.set_len(count + GROUP);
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
