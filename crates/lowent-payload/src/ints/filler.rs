//! Integers with one value set apart: a background, or a mark for no data. A mask says where the
//! others are, and they are coded as if the filler were not there.

use super::integers::Background;
use super::{Integers, read_vec};
use crate::prelude::*;
use crate::thresholds::{MIN_LEN_TO_REGROUP, OUTLINED_RUN_SHARE};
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

pub(super) fn offer<T: Lane>(integers: &Integers<T>, context: Context, chooser: &mut Chooser) {
    if integers.values.len() < MIN_LEN_TO_REGROUP {
        return;
    }
    let (sample, background) = (integers.sample(), integers.background());
    // The image model takes time by the pixel. Long runs in rows that were only guessed are left to
    // outlines, which take time by the run.
    let may_be_image = context.lags.is_some() || context.is_best();
    let has_regions = integers.looks_like_labels(context);
    if has_regions && !may_be_image && integers.run_share() <= OUTLINED_RUN_SHARE {
        return;
    }
    let is_mask = has_regions && has_two_values(integers);
    let is_background = background != Background::None && !is_mask;
    // Taking no-data out would undo the rows, so where those help it is left to the misfits.
    let no_data =
        || integers.no_data().filter(|_| !has_regions && integers.guesses(context).is_empty());
    let Some(filler) = (is_background || is_mask).then_some(sample.median()).or_else(no_data)
    else {
        return;
    };
    let (mut mask, others) = masks::other_than(integers.values, filler);
    masks::reverse_each_byte(&mut mask);
    let mask = bits::Bitmap::new(&mask, integers.values.len());
    // A sample that met few other values could not tell that they come in runs.
    let may_be_runs = is_background && 2 * mask.counts.runs < mask.counts.ones;
    let write = |out: &mut Vec<u8>| {
        out.push(BYTE);
        put_field(out, filler);
        bits::write(&mask, integers.mapped(context, Stage::Filler), out);
        super::write(&others, context.inside(Stage::Filler), out);
    };
    if may_be_runs { chooser.try_now(write) } else { chooser.settle(write) }
}

fn has_two_values<T: Lane>(integers: &Integers<T>) -> bool {
    let (sample, median) = (integers.sample(), integers.sample().median());
    let other = sample.values.iter().copied().find(|&value| value != median).unwrap_or(median);
    other != median && sample.count(|value, _| (value != median) & (value != other)) == 0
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
    let mut others = read_vec(payload, context.inside(Stage::Filler), count)?;
    if count * MIN_VALUES_PER_PLACED <= out.len() {
        let places = places.unwrap_or_else(|| masks::places_of_ones(&mask, out.len()));
        dispatch!(_ => place(filler, &places, &others, out));
        return Ok(());
    }
    masks::reverse_each_byte(&mut mask);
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
