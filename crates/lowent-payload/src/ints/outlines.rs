//! Runs that follow those of the row above, as the regions of a label image do.
//!
//! A run names one of the runs above its start that has its value, and says how far its end lies from
//! that run's. Only a run with no such guide stores a value and a length. The time goes by the runs, and
//! not by the values.

use super::{Integers, read_lag, read_part};
use super::{
    run_list::{Runs, ends_to_lengths},
    runs,
};
use crate::prelude::*;
use crate::sequence::{self, Shape};

const BYTE: u8 = 23;
/// The guides that a run can name, counted from the run above its start. The next choice is none.
const GUIDES: [isize; 4] = [0, 1, -1, 2];
const NO_GUIDE: u8 = GUIDES.len() as u8;
/// A first guide whose shift, as a zigzag number, is at most this is taken without a look at the others.
const NEAR_SHIFT: u32 = 32;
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
    let (mut choices, mut shifts) = (vec![0; ends.len()], Vec::with_capacity(ends.len()));
    let (mut new_values, mut new_lengths) = (Vec::new(), Vec::new());
    let (mut above, mut start) = (Above::new(width as u32), 0);
    for (run, ((&value, &end), slot)) in values.iter().zip(ends).zip(&mut choices).enumerate() {
        let (before, ends_before) = (&values[..run], &ends[..run]);
        let shift_from = |guide: usize| end.minus(ends[guide].plus(width as u32)).zigzag();
        let in_line = above
            .next_in_line(before, ends_before)
            .filter(|&guide| values[guide] == value && shift_from(guide) <= NEAR_SHIFT);
        let best = in_line.map(|guide| (0, guide)).or_else(|| {
            let offsets = CHOSEN[usize::from(above.guides(before, ends_before))]
                .iter()
                .map_while(|&offset| offset);
            let guides =
                (0..).zip(offsets.map(|offset| above.run.wrapping_add_signed(offset.into())));
            guides
                .filter(|&(_, guide)| values[guide] == value)
                .min_by_key(|&(_, guide)| shift_from(guide))
        });
        if let Some((choice, guide)) = best {
            *slot = choice;
            shifts.push(shift_from(guide));
        } else {
            *slot = NO_GUIDE;
            new_values.push(value);
            new_lengths.push(end - start - 1);
        }
        (above.guide, start) = (best.map(|(_, guide)| guide), end);
    }
    out.push(BYTE);
    put_varint(out, width as u64);
    put_varint(out, ends.len() as u64);
    sequence::write(&choices, Shape::Plain, context, out);
    sequence::write(&shifts, Shape::Signed, context, out);
    super::write(&new_values, context.inside(Stage::Runs), out);
    sequence::write(&new_lengths, Shape::Plain, context, out);
}

struct Above {
    width: u32,
    run: usize,
    /// The guide of the last run, if it had one.
    guide: Option<usize>,
}

impl Above {
    fn new(width: u32) -> Self {
        Self { width, run: 0, guide: None }
    }

    /// The first guide of the run after these, where that is simply the run after the last one's guide.
    ///
    /// Most runs are such. This test waits for no search, so several runs can be under way at once.
    #[inline(always)]
    fn next_in_line<T: Lane>(&mut self, values: &[T], ends: &[u32]) -> Option<usize> {
        let guide = self.guide?;
        let (&[before, _, next_end], &[own, next]) =
            (ends.get(guide.checked_sub(1)?..)?.first_chunk()?, values[guide..].first_chunk()?);
        // The run above is then the last guide, whose value is dropped, or the next run itself.
        let is_in_line = (before..next_end).contains(&(ends.last()? - self.width)) && next != own;
        is_in_line.then(|| {
            self.run = guide;
            guide + 1
        })
    }

    /// A bit for each of the [`GUIDES`] of the run after these that exists, and differs from the last in value.
    #[inline(always)]
    fn guides<T: Lane>(&mut self, values: &[T], ends: &[u32]) -> u8 {
        let (Some(&last), Some(place)) =
            (values.last(), ends.last().and_then(|start| start.checked_sub(self.width)))
        else {
            return 0;
        };
        while ends[self.run] <= place {
            self.run += 1;
        }
        let mut kept = 0;
        for (bit, offset) in GUIDES.into_iter().enumerate() {
            // One that does not exist counts as the last.
            kept |= u8::from(
                values[self.run.wrapping_add_signed(offset).min(values.len() - 1)] != last,
            ) << bit;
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
    let (mut above, mut start) = (Above::new(width), 0u32);
    for (run, choice) in choices.into_iter().enumerate() {
        let (value, end) = if choice == NO_GUIDE {
            above.guide = None;
            new_runs
                .next()
                .map(|(value, less_one)| (value, start.saturating_add(less_one).saturating_add(1)))
        } else {
            let (before, ends_before) = (&values[..run], &ends[..run]);
            let in_line = above.next_in_line(before, ends_before).filter(|_| choice == 0);
            above.guide = in_line.or_else(|| {
                let offset = (*CHOSEN[usize::from(above.guides(before, ends_before))]
                    .get(usize::from(choice))?)?;
                Some(above.run.wrapping_add_signed(offset.into()))
            });
            above
                .guide
                .zip(shifts.next())
                .map(|(guide, shift)| (values[guide], (ends[guide] + width).plus(shift.unzigzag())))
        }
        .filter(|&(_, end)| start < end && end as usize <= out.len())
        .ok_or(BAD_RUN)?;
        (values[run], ends[run], start) = (value, end, end);
    }
    ends_to_lengths(ends);
    runs::fill(values, ends, out)
}
