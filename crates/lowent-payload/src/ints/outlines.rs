//! Runs that follow those of the row above, as the regions of a label image do.
//!
//! A run names one of the runs above its start that has its value, and says how far its end lies from
//! that run's. Only a run with no such guide stores a value and a length. The time goes by the runs, and
//! not by the values.

use std::hint::select_unpredictable;
use super::{Integers, read_lag, read_part};
use super::{run_list::{Runs, ends_to_lengths}, runs};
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

fn write<T: Lane>(Runs { values, ends }: &Runs<T>, width: usize, context: Context, out: &mut Vec<u8>) {
    let (mut choices, mut shifts) = (vec![0; ends.len()], Vec::with_capacity(ends.len()));
    let (mut new_values, mut new_lengths) = (Vec::new(), Vec::new());
    let (mut above, mut start) = (Above { width: width as u32, run: 0 }, 0);
    for (run, ((&value, &end), slot)) in values.iter().zip(ends).zip(&mut choices).enumerate() {
        // The least shift, with its choice in the low bits.
        let (guides, mut choice, mut least) = (above.guides(&values[..run], &ends[..run]), 0, u64::MAX);
        for (bit, offset) in GUIDES.into_iter().enumerate() {
            let (is_kept, guide) = (guides >> bit & 1 == 1, above.run.wrapping_add_signed(offset).min(run));
            let shift = end.minus(ends[guide].plus(above.width)).zigzag();
            least = least.min(select_unpredictable(is_kept & (values[guide] == value), u64::from(shift) << 8 | choice, u64::MAX));
            choice += u64::from(is_kept);
        }
        if least == u64::MAX {
            *slot = NO_GUIDE;
            new_values.push(value);
            new_lengths.push(end - start - 1);
        } else {
            *slot = least as u8;
            shifts.push((least >> 8) as u32);
        }
        start = end;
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
    /// A bit for each of the [`GUIDES`] of the run after these that exists, and differs from the last in value.
    #[inline(always)]
    fn guides<T: Lane>(&mut self, values: &[T], ends: &[u32]) -> u8 {
        let (Some(&last), Some(place)) = (values.last(), ends.last().and_then(|start| start.checked_sub(self.width))) else {
            return 0;
        };
        // It moves on by 0, 1 or 2 runs, as chance has it, so those steps take no branch.
        for _ in 0..2 {
            self.run += usize::from(ends[self.run] <= place);
        }
        while ends[self.run] <= place {
            self.run += 1;
        }
        let mut kept = 0;
        for (bit, offset) in GUIDES.into_iter().enumerate() {
            // One that does not exist counts as the last.
            kept |= u8::from(values[self.run.wrapping_add_signed(offset).min(values.len() - 1)] != last) << bit;
        }
        kept
    }
}

/// For the kept guides and a choice among them, the offset of that guide.
static CHOSEN: [[Option<i8>; GUIDES.len()]; 1 << GUIDES.len()] = {
    let mut table = [[None; GUIDES.len()]; 1 << GUIDES.len()];
    let mut cell = 0;
    while cell < GUIDES.len() << GUIDES.len() {
        let (kept, bit) = (cell / GUIDES.len(), cell % GUIDES.len());
        if kept >> bit & 1 == 1 {
            table[kept][(kept % (1 << bit)).count_ones() as usize] = Some(GUIDES[bit] as i8);
        }
        cell += 1;
    }
    table
};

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

    let (mut values, mut ends) = (Scratch::<T>::new(count), Scratch::<u32>::new(count));
    let (values, ends) = (&mut *values, &mut *ends);
    let (mut above, mut start) = (Above { width, run: 0 }, 0u32);
    for (run, choice) in choices.into_iter().enumerate() {
        let (value, end) = if choice == NO_GUIDE {
            new_runs.next().map(|(value, less_one)| (value, start.saturating_add(less_one).saturating_add(1)))
        } else {
            let kept = above.guides(&values[..run], &ends[..run]);
            // Nearly every run takes the one just above. A branch lets the next run start before that is sure.
            let guide = if choice == 0 && kept & 1 == 1 {
                Some(above.run)
            } else {
                let offset = CHOSEN[usize::from(kept)].get(usize::from(choice)).copied().flatten();
                offset.map(|offset| above.run.wrapping_add_signed(offset.into()))
            };
            guide.zip(shifts.next()).map(|(guide, shift)| (values[guide], (ends[guide] + width).plus(shift.unzigzag())))
        }
        .filter(|&(_, end)| start < end && end as usize <= out.len())
        .ok_or(BAD_RUN)?;
        (values[run], ends[run], start) = (value, end, end);
    }
    ends_to_lengths(ends);
    runs::fill(values, ends, out)
}
