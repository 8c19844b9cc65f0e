//! Runs that follow those of the row above, as the regions of a label image do.
//!
//! A run names one of the runs above its start that has its value, and says how far its end lies from
//! that run's. Only a run with no such guide stores a value and a length. The time goes by the runs, and
//! not by the values.

use super::{Integers, read_lag, read_part};
use super::{run_list::Runs, runs};
use crate::prelude::*;
use crate::sequence::{self, Shape};

const BYTE: u8 = 23;
/// The guides that a run can name, counted from the run above its start. The next choice is none.
const GUIDES: [isize; 4] = [0, 1, -1, 2];
const NO_GUIDE: u8 = GUIDES.len() as u8;
const BAD_RUN: Error = Error::corrupt("an outline's run is empty, overshoots, or lacks its guide");

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("outlines"),
    since: Version::V2,
    may_nest: |nesting| nesting.stage < Stage::Runs,
};

/// The time of a run, and the headers and the planning of the four parts.
pub(super) const NS: f32 = 14.0;
pub(super) const HEADER: Cost = Cost::new(200.0, 2500.0);

pub(super) fn bid<'a, T: Lane>(integers: &'a Integers<T>, _: Context) -> Option<Bid<'a, [T]>> {
    let changes = integers.rare_changes().filter(|changes| !changes.are_scattered())?;
    let width = integers.lags().width(integers.len)?;
    let each = Cost::new(changes.outline_bits(integers.values?, width), NS);
    let cost = each.times(changes.count) + HEADER + Cost::of_pass::<T>(integers.len);
    Bid::new(cost, move |values, context, out| write(&Runs::of(values), width, context, out))
}

fn write<T: Lane>(
    Runs { values, ends }: &Runs<T>,
    width: usize,
    context: Context,
    out: &mut Vec<u8>,
) {
    let (mut choices, mut shifts, mut new_values, mut new_lengths) =
        (Vec::with_capacity(ends.len()), Vec::with_capacity(ends.len()), Vec::new(), Vec::new());
    let mut above = Above { width: width as u32, run: 0 };
    for (run, (&value, &end)) in values.iter().zip(ends).enumerate() {
        let start = ends[..run].last().copied().unwrap_or(0);
        let guides = (0..NO_GUIDE).zip(above.guides(&values[..run], &ends[..run]));
        let shifted = guides
            .filter(|&(_, guide)| values[guide] == value)
            .map(|(choice, guide)| (end.minus(ends[guide].plus(width as u32)).zigzag(), choice));
        match shifted.min() {
            Some((shift, choice)) => (choices.push(choice), shifts.push(shift)),
            None => {
                choices.push(NO_GUIDE);
                (new_values.push(value), new_lengths.push(end - start - 1))
            }
        };
    }
    out.push(BYTE);
    put_varint(out, width as u64);
    put_varint(out, ends.len() as u64);
    sequence::write(&choices, Shape::Plain, context, out);
    sequence::write(&shifts, Shape::Signed, context, out);
    super::write(&new_values, context.inside(Stage::Runs), out);
    sequence::write(&new_lengths, Shape::Plain, context, out);
}

/// Follows the run that lies above the start of the next one.
struct Above {
    width: u32,
    run: usize,
}

impl Above {
    /// The guides of the run after these: those that exist, and that differ from the last in value.
    #[inline(always)]
    fn guides<'a, T: Lane>(
        &mut self,
        values: &'a [T],
        ends: &[u32],
    ) -> impl Iterator<Item = usize> + use<'a, T> {
        let place = ends.last().and_then(|start| start.checked_sub(self.width));
        while place.is_some_and(|place| ends[self.run] <= place) {
            self.run += 1;
        }
        let run = self.run;
        let near =
            GUIDES.into_iter().filter_map(move |offset| place.and(run.checked_add_signed(offset)));
        near.filter(move |&guide| {
            values.get(guide).is_some_and(|value| Some(value) != values.last())
        })
    }
}

pub(super) fn read<T: Lane>(
    payload: &mut Payload,
    context: Context,
    _: u8,
    out: &mut [T],
) -> Result<()> {
    let (width, count) = (read_lag(payload, out.len())? as u32, payload.count(out.len())?);
    let choices: Vec<u8> = sequence::read_all(payload, context, count)?;
    let unguided = choices.iter().filter(|&&choice| choice == NO_GUIDE).count();
    let mut shifts =
        sequence::read_shaped::<u32>(payload, context, count - unguided, Shape::Signed)?
            .into_iter();
    let new_values: Scratch<T> =
        payload.unnoted(|payload| read_part(payload, context.inside(Stage::Runs), unguided))?;
    let mut new_runs =
        new_values.iter().copied().zip(sequence::read_all::<u32>(payload, context, unguided)?);

    let (mut values, mut ends, mut lengths) =
        (Vec::with_capacity(count), Vec::with_capacity(count), Vec::with_capacity(count));
    let (mut above, mut start) = (Above { width, run: 0 }, 0u32);
    for choice in choices {
        let (value, end) = if choice == NO_GUIDE {
            new_runs
                .next()
                .map(|(value, less_one)| (value, start.saturating_add(less_one).saturating_add(1)))
        } else {
            let guide = above.guides(&values, &ends).nth(choice.into()).zip(shifts.next());
            guide
                .map(|(guide, shift)| (values[guide], (ends[guide] + width).plus(shift.unzigzag())))
        }
        .filter(|&(_, end)| start < end && end as usize <= out.len())
        .ok_or(BAD_RUN)?;
        values.push(value);
        ends.push(end);
        lengths.push(end - std::mem::replace(&mut start, end) - 1);
    }
    runs::fill(&values, &lengths, out)
}
