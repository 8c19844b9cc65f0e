//! Integers with some set apart: marks for missing data in rows, or a few that would spoil a map.
//!
//! Each leaves a stand-in behind, so the others keep their places. The value before is the stand-in
//! that costs least under differences, and as little as any without them.

use super::columns::mend;
use super::{Integers, constant, read_part};
use crate::prelude::*;
use crate::{bits, masks};
use lowent_kernels::word_at;

const BYTE: u8 = 13;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("misfits"),
    since: Version::V2,
    may_nest: |nesting| nesting.stage < Stage::Misfits,
};

/// For a mark of no data, which a filler would take out of its rows.
pub(super) fn bid<'a, T: Lane>(
    integers: &'a Integers<T>,
    context: Context,
) -> Option<Bid<'a, [T]>> {
    let (mark, lags) = (integers.no_data()?, Some(integers.lags()));
    // Decimals set their own misfits apart, or leave this method to their integers.
    integers.lags().within(integers.len).next().filter(|_| !integers.are_decimals())?;
    let inner = context.mapped(Stage::Misfits, lags);
    let usual = integers.sample.own.iter().copied().find(|&value| value != mark)?;
    let mended = integers
        .sample
        .mapped(|column| mend(column, usual, |value| (value != mark).then_some(value)));
    let cost = super::price(&Integers::sampled(mended, integers.len, inner), inner)
        + price_mask(integers, |value| value == mark, inner)
        + Cost::of_pass::<T>(integers.len).times(2.0)
        + Cost::new(32.0, 1000.0);
    Bid::new(cost, move |values: &[T], context, out| {
        let (context, mask) = (context.mapped(Stage::Misfits, lags), masks::equal_to(values, mark));
        let mut mended = Scratch::copy_of(values);
        put_stand_ins(&mask, &mut mended);
        out.push(BYTE);
        bits::write_mask(&mut masks::to_bytes(&mask, values.len()), values.len(), context, out);
        if mask.iter().any(|&word| word != 0) {
            constant::write(mark, out);
        }
        super::write(&mended, context, out);
    })
}

/// What the mask of the values that pass `test` takes.
pub(super) fn price_mask<T: Lane>(
    integers: &Integers<T>,
    test: impl Fn(T) -> bool,
    context: Context,
) -> Cost {
    let (mut ones, mut edges) = (0, 0);
    for (&value, &before) in integers.sample.own.iter().zip(&*integers.sample.before) {
        let is_set = test(value);
        (ones, edges) = (ones + usize::from(is_set), edges + usize::from(is_set != test(before)));
    }
    let in_all = |count| integers.sample.share(count) * integers.len as f32;
    bits::price_mask(integers.len, in_all(ones), in_all(edges.max(1)) / 2.0, context)
}

fn put_stand_ins<T: Lane>(mask: &[u64], mended: &mut [T]) {
    let leading = mask
        .iter()
        .position(|&word| word != u64::MAX)
        .map_or(0, |at| 64 * at + mask[at].trailing_ones() as usize);
    let first = mended[leading % mended.len()];
    dispatch!(_ => masks::for_each_run(mask.iter().copied(), #[inline(always)] |run| {
        let stand_in = run.start.checked_sub(1).map_or(first, |before| mended[before]);
        mended[run].fill(stand_in);
    }));
}

/// Appends the method for the `values` under `mask`, in whose `context` the rest is.
pub(super) fn write<T: Lane>(mask: &[u64], values: &[T], context: Context, out: &mut Vec<u8>) {
    let mut mended = Scratch::copy_of(values);
    out.push(BYTE);
    write_parts(mask, values, &mut mended, context, out);
}

/// Appends `mask`, the `values` under it, and `mended` with stand-ins there.
pub(super) fn write_parts<T: Lane>(
    mask: &[u64],
    values: &[T],
    mended: &mut [T],
    context: Context,
    out: &mut Vec<u8>,
) {
    let mut misfits = Vec::new();
    masks::for_each_run(mask.iter().copied(), |run| misfits.extend(values[run].iter().copied()));
    put_stand_ins(mask, mended);
    bits::write_mask(
        &mut masks::to_bytes(mask, values.len()),
        values.len(),
        context.unforced(),
        out,
    );
    super::write(&misfits, context.inside(context.nesting.stage).unforced(), out);
    super::write(mended, context, out);
}

pub(super) fn read<T: Lane>(
    payload: &mut Payload,
    context: Context,
    _: u8,
    out: &mut [T],
) -> Result<()> {
    read_around(payload, context.inside(Stage::Misfits), out, |_| {})
}

/// Reads misfits and then all the integers, lets `map` change those, and puts the misfits in.
pub(super) fn read_around<T: Lane>(
    payload: &mut Payload,
    context: Context,
    out: &mut [T],
    map: impl FnOnce(&mut [T]),
) -> Result<()> {
    let mask = payload.unnoted(|payload| bits::read_mask(payload, context, out.len()))?;
    let misfits = payload.unnoted(|payload| read_part(payload, context, masks::count(&mask)))?;
    super::read(payload, context, out)?;
    map(out);
    let mut rest = &misfits[..];
    if !rest.is_empty() {
        let words = (0..mask.len()).step_by(8).map(|at| u64::from_le_bytes(word_at(&mask, at)));
        dispatch!(_ => masks::for_each_run(words, #[inline(always)] |run| {
            match (&mut out[run.clone()], rest.split_off(..run.len()).expect("each one has a misfit")) {
                ([slot], [misfit]) => *slot = *misfit,
                (slots, misfits) => slots.copy_from_slice(misfits),
            }
        }));
    }
    Ok(())
}
