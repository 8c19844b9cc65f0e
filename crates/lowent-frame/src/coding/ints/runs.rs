//! Runs of equal integers, with their values and their lengths coded apart.

use super::super::choice::{Choice, Policy};
use super::super::lane::Lane;
use super::super::payload::{Payload, Step};
use super::super::sequence::{Sequence, read_all};
use super::{Nesting, RUNS, choose_nested, read_nested};
use crate::Codec;
use lowent_arith::internal::Shape;
use lowent_bits::internal::{put_varint, varint_len};
use lowent_bits::{Error, Result, dispatch};
use lowent_rle::internal::{count_runs, fill_runs, split_runs};

#[derive(Debug)]
pub(super) struct ValueRuns<T> {
    values: Vec<T>,
    /// Each less one.
    lengths: Vec<u32>,
}

impl<T: Lane> ValueRuns<T> {
    /// The runs of `all`, if they are no more than `most`.
    pub(super) fn at_most(all: &[T], most: usize) -> Option<Self> {
        if size_of::<T>() == 1 {
            let bytes = bytemuck::cast_slice(all);
            let count = Some(count_runs(bytes)).filter(|&count| count <= most)?;
            let (mut values, mut lengths) =
                (Vec::with_capacity(count + 64), Vec::with_capacity(count + 64));
            split_runs(bytes, &mut values, &mut lengths);
            return Some(Self { values: bytemuck::cast_slice(&values).to_vec(), lengths });
        }
        dispatch!(_ => Self::of_wide(all, most))
    }

    #[inline(always)]
    fn of_wide(all: &[T], most: usize) -> Option<Self> {
        let count = 1 + all
            .iter()
            .zip(&all[1..])
            .map(|(value, next)| u32::from(value != next))
            .sum::<u32>() as usize;
        if count > most {
            return None;
        }
        let (mut values, mut lengths) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let mut start = 0;
        for (at, (part, nexts)) in (0..).step_by(64).zip(all.chunks(64).zip(all[1..].chunks(64))) {
            let mut ends =
                part.iter().zip(nexts).enumerate().fold(0u64, |ends, (lane, (value, next))| {
                    ends | u64::from(value != next) << lane
                });
            while ends != 0 {
                let lane = ends.trailing_zeros();
                values.push(part[lane as usize]);
                lengths.push(at + lane - start);
                start = at + lane + 1;
                ends &= ends - 1;
            }
        }
        values.push(all[all.len() - 1]);
        lengths.push(all.len() as u32 - 1 - start);
        Some(Self { values, lengths })
    }

    pub(super) fn count(&self) -> usize {
        self.values.len()
    }

    /// Whether the runs are mostly single values on one background.
    pub(super) fn are_lone_values(&self) -> bool {
        let runs = || self.values.iter().zip(&self.lengths);
        let background = runs().max_by_key(|&(_, length)| length).map(|(value, _)| value);
        let others = runs().map(
            |(value, &length)| if Some(value) == background { 0 } else { length as usize + 1 },
        );
        (1..self.count()).contains(&others.sum::<usize>())
    }

    pub(super) fn offer(self, choice: &mut Choice, policy: Policy) {
        let (count, lengths) = (self.count() as u64, Sequence::new(self.lengths));
        // The values are few beside the input, so they are coded at once, in whichever way suits them.
        let mut values = Vec::new();
        choose_nested(&self.values, Policy { codec: Codec::Auto, ..policy }, Nesting::InRuns)
            .write(&mut values);
        choice.offer(1 + varint_len(count) + values.len() + lengths.size, move |out| {
            out.push(RUNS);
            put_varint(out, count);
            out.extend_from_slice(&values);
            lengths.write(Shape::Plain, policy, out);
        });
    }
}

pub(super) fn read<T: Lane>(payload: &mut Payload, mut out: &mut [T]) -> Result<()> {
    const SHORT: Error = Error::corrupt("the runs fall short of the length");
    payload.note(Step::Runs);
    let mut values = vec![T::default(); payload.count(out.len())?];
    if values.is_empty() {
        return Err(SHORT);
    }
    read_nested(payload, &mut values, Nesting::InRuns)?;
    let lengths: Vec<u32> = read_all(payload, values.len())?;
    if size_of::<T>() == 1 {
        return fill_runs(bytemuck::cast_slice(&values), &lengths, bytemuck::cast_slice_mut(out));
    }
    for (value, length) in values.into_iter().zip(lengths) {
        out.split_off_mut(..(length as usize).saturating_add(1))
            .ok_or(Error::corrupt("the runs overshoot the length"))?
            .fill(value);
    }
    if out.is_empty() { Ok(()) } else { Err(SHORT) }
}
