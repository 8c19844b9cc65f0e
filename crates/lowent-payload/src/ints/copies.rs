//! Integers of which some stretches repeat earlier ones, exactly or with a few corrections.
//!
//! The integers that no copy covers are the *literals*, and go on through the pipeline.

use super::like_rows::LikeRows;
use super::{Integers, matches, read_part};
use crate::prelude::*;

const EXACT: u8 = 27;
const CORRECTED: u8 = 28;
/// There is at most one copy for so many bytes, which bounds the memory of their lists.
pub(super) const BYTES_PER_COPY: usize = 8;

pub(super) const METHOD: Method = Method {
    bytes: EXACT..=CORRECTED,
    name: |byte| Name::Transform(if byte == EXACT { "copies" } else { "corrected-copies" }),
    since: Version::V3,
    may_nest: |nesting| !nesting.in_copies,
};

/// The time of placing a copy and the literals before it; and the planning and the headers of the parts.
pub(super) const COPY_NS: f32 = 8.0;
pub(super) const HEADER: Cost = Cost::new(120.0, 6000.0);

/// A stretch that repeats the one `distance` before it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Repeat {
    pub(super) start: usize,
    pub(super) len: usize,
    pub(super) distance: usize,
}

/// What the method stores.
struct Parts<T> {
    /// For each copy: the literals before it, its length less one, and its distance less one.
    lists: [Vec<u32>; 3],
    literals: Scratch<T>,
    corrections: Option<Scratch<T>>,
}

/// A sample cannot tell what copies leave, so the search is done first, once a probe says that it will pay.
pub(super) fn bid<'a, T: Lane>(
    integers: &'a Integers<T>,
    context: Context,
) -> Option<Bid<'a, [T]>> {
    let (values, repeats) = (integers.values?, matches::find(integers, context)?);
    let (parts, inner) = (Parts::of(values, &repeats, false), context.inside_copies());
    let lists = parts.lists.iter().map(|list| super::price_values(list, inner));
    let own = Cost::new(0.0, COPY_NS * repeats.len() as f32) + Cost::of_pass::<T>(values.len());
    let cost =
        lists.fold(own + super::price_values(&parts.literals, inner), |sum, list| sum + list);
    Bid::new(cost + HEADER, move |_, context, out| parts.write(context, out))
}

/// For rows of few symbols, each of which is nearly some earlier one.
pub(super) fn bid_like_rows<'a, T: Lane>(
    integers: &'a Integers<T>,
    context: Context,
) -> Option<Bid<'a, [T]>> {
    let search = LikeRows::suiting(integers, context)?;
    Bid::new(search.cost(integers.values?)? + HEADER, move |values, context, out| {
        let repeats = search.find(values);
        if !repeats.is_empty() {
            Parts::of(values, &repeats, true).write(context, out);
        }
    })
}

impl<T: Lane> Parts<T> {
    /// There is one of the `repeats` at least. They rise, and leave each other alone.
    fn of(values: &[T], repeats: &[Repeat], are_inexact: bool) -> Self {
        let copied: usize = repeats.iter().map(|repeat| repeat.len).sum();
        let (mut literals, mut lists) = (
            Scratch::new(values.len() - copied),
            [(); 3].map(|()| Vec::with_capacity(repeats.len())),
        );
        let (mut room, mut done) = (&mut *literals, 0);
        for &Repeat { start, len, distance } in repeats {
            room.split_off_mut(..start - done)
                .expect("each literal has room")
                .copy_from_slice(&values[done..start]);
            for (list, number) in lists.iter_mut().zip([start - done, len - 1, distance - 1]) {
                list.push(number as u32);
            }
            done = start + len;
        }
        room.copy_from_slice(&values[done..]);
        Self {
            lists,
            literals,
            corrections: are_inexact.then(|| corrections(values, repeats, copied)),
        }
    }

    fn write(&self, context: Context, out: &mut Vec<u8>) {
        let context = context.inside_copies();
        out.push(if self.corrections.is_some() { CORRECTED } else { EXACT });
        put_varint(out, self.lists[0].len() as u64);
        self.lists
            .iter()
            .for_each(|list| super::write(list, context.of_array(context.lags, false), out));
        super::write(&self.literals, context, out);
        if let Some(corrections) = &self.corrections {
            super::write(corrections, context, out);
        }
    }
}

fn corrections<T: Lane>(values: &[T], repeats: &[Repeat], copied: usize) -> Scratch<T> {
    let mut corrections = Scratch::new(copied);
    let mut room = &mut *corrections;
    dispatch!(_ => for &Repeat { start, len, distance } in repeats {
        let slots = room.split_off_mut(..len).expect("each copied value has room");
        for ((slot, &own), &source) in slots.iter_mut().zip(&values[start..]).zip(&values[start - distance..]) {
            *slot = own ^ source;
        }
    });
    corrections
}

pub(super) fn read<T: Lane>(
    payload: &mut Payload,
    context: Context,
    byte: u8,
    out: &mut [T],
) -> Result<()> {
    let (count, context) =
        (payload.count(size_of_val(out) / BYTES_PER_COPY)?, context.inside_copies());
    let mut list = || payload.unnoted(|payload| read_part::<u32>(payload, context, count));
    let (skips, lengths, distances) = (list()?, list()?, list()?);
    let sum = |list: &[u32]| list.iter().map(|&number| u64::from(number)).sum::<u64>();
    let copied = sum(&lengths) + count as u64;
    if copied + sum(&skips) > out.len() as u64 {
        return Err(Error::corrupt("a copy reaches past the end"));
    }
    let mut literals = read_part(payload, context, out.len() - copied as usize)?;
    let corrections =
        (byte == CORRECTED).then(|| read_part(payload, context, copied as usize)).transpose()?;
    literals.set_len(literals.len() + STEP);

    let (mut literals, mut corrections, mut done) = (&*literals, corrections.as_deref(), 0);
    dispatch!(_ => {
        for ((&skip, &length), &distance) in skips.iter().zip(&*lengths).zip(&*distances) {
            let (skip, len) = (skip as usize, length as usize + 1);
            put_literals(literals, skip, &mut out[done..]);
            (literals, done) = (&literals[skip..], done + skip);
            if distance as usize >= done {
                return Err(Error::corrupt("a copy reaches before the start"));
            }
            let repeat = Repeat { start: done, len, distance: distance as usize + 1 };
            match &mut corrections {
                None => copy(repeat, out),
                Some(rest) => copy_corrected(repeat, rest.split_off(..len).expect("they were counted"), out),
            }
            done += len;
        }
        let rest = &mut out[done..];
        rest.copy_from_slice(&literals[..rest.len()]);
        Ok(())
    })
}

/// Short stretches are written as so many values where there is room, with no branch on their length.
/// What follows overwrites the excess.
const STEP: usize = 16;

#[inline(always)]
fn put_literals<T: Lane>(literals: &[T], len: usize, out: &mut [T]) {
    match (out.first_chunk_mut::<STEP>(), literals.first_chunk()) {
        (Some(room), Some(step)) if len <= STEP => *room = *step,
        _ => out[..len].copy_from_slice(&literals[..len]),
    }
}

#[inline(always)]
fn copy<T: Lane>(Repeat { start, len, distance }: Repeat, out: &mut [T]) {
    let source = start - distance;
    if len <= STEP.min(distance) && start + STEP <= out.len() {
        return out.copy_within(source..source + STEP, start);
    }
    // Where a copy overlaps its source, what can be copied at once doubles.
    let mut done = 0;
    while done < len {
        let part = (len - done).min(distance + done);
        out.copy_within(source..source + part, start + done);
        done += part;
    }
}

#[inline(always)]
fn copy_corrected<T: Lane>(
    Repeat { mut start, distance, .. }: Repeat,
    corrections: &[T],
    out: &mut [T],
) {
    for corrections in corrections.chunks(distance) {
        let (before, room) = out.split_at_mut(start);
        for ((slot, &source), &correction) in
            room.iter_mut().zip(&before[start - distance..]).zip(corrections)
        {
            *slot = source ^ correction;
        }
        start += distance;
    }
}
