//! Integers as their differences of order 0 to 2, counted from a base. All arithmetic wraps at the
//! integers' width, so signedness does not matter.

use super::super::choice::{Choice, Policy};
use super::super::estimate::geometric_bits;
use super::super::lane::Lane;
use super::super::payload::{Payload, Step};
use super::super::sequence::{PIECE, Sequence, SequenceReader};
use lowent_arith::internal::Shape;
use lowent_bits::internal::{put_varint, varint_len};
use lowent_bits::{Result, dispatch};

/// Values in each window of the sample.
const WINDOW: usize = 16;
const MAX_WINDOWS: usize = 64;

#[derive(Clone, Copy, Debug)]
pub(super) struct Transform<T> {
    order: usize,
    /// Whether differences lie on both sides of the base, and not only above it.
    zigzag: bool,
    base: T,
    /// How far the base may still be lowered at little cost.
    reach: u64,
}

/// Fills `out` with `map` of the differences of `order` that end at `values[order..]`.
#[inline(always)]
fn differences<T: Lane, U>(values: &[T], order: usize, out: &mut [U], map: impl Fn(T) -> U) {
    let (one_on, two_on) =
        (values.get(1..).unwrap_or_default(), values.get(2..).unwrap_or_default());
    match order {
        0 => out.iter_mut().zip(values).for_each(|(slot, &value)| *slot = map(value)),
        1 => {
            for ((slot, &before), &value) in out.iter_mut().zip(values).zip(one_on) {
                *slot = map(value.minus(before));
            }
        }
        _ => {
            for (((slot, &earlier), &before), &value) in
                out.iter_mut().zip(values).zip(one_on).zip(two_on)
            {
                *slot = map(value.minus(before).minus(before.minus(earlier)));
            }
        }
    }
}

impl<T: Lane> Transform<T> {
    /// The best transform of each order with about its size, the smallest first, from a sample.
    pub(super) fn ranked(values: &[T]) -> Vec<(Self, usize)> {
        let mut ranked = dispatch!(_ => (0..values.len().min(3)).map(#[inline(always)] |order| Self::best_of_order(values, order)).collect::<Vec<_>>());
        ranked.sort_by_key(|&(_, size)| size);
        ranked
    }

    #[inline(always)]
    fn best_of_order(values: &[T], order: usize) -> (Self, usize) {
        let count = values.len() - order;
        let mut sample = vec![T::default(); count.min(WINDOW * MAX_WINDOWS)];
        let step = (count / MAX_WINDOWS).max(WINDOW);
        for (index, window) in sample.chunks_mut(WINDOW).enumerate() {
            differences(&values[index * step..], order, window, |difference| difference);
        }
        let mut few = [T::default(); 31];
        let few = &mut few[..((sample.len() / 16) | 1).min(31)];
        let spacing = sample.len() / few.len();
        few.iter_mut()
            .zip(sample.iter().step_by(spacing))
            .for_each(|(slot, value)| *slot = value.flip_sign());
        let median = few.select_nth_unstable(few.len() / 2).1.flip_sign();
        let least = least_around(&sample, median);

        let heads: usize = heads(values, order).map(varint_len).sum();
        let reach = median.minus(least).into() / 2;
        let mut best = (Self { order, zigzag: false, base: least, reach }, f32::MAX);
        for (zigzag, base) in [(false, least), (true, T::default()), (true, median)] {
            let mut bits = 0.0;
            for window in sample.chunks(WINDOW) {
                let mapped = window.iter().map(|value| {
                    if zigzag { value.minus(base).zigzag() } else { value.minus(base) }
                });
                let (high, low) =
                    mapped.map(Into::<u64>::into).fold((0, 0), |(high, low), value| {
                        (high + (value >> 32), low + (value & 0xffff_ffff))
                    });
                let sum = high as i64 as f32 * 4_294_967_296.0 + low as i64 as f32;
                bits += window.len() as f32 * geometric_bits(sum / window.len() as f32);
            }
            let size = bits / 8.0 * count as f32 / sample.len() as f32
                + varint_len(base.zigzag().into()) as f32;
            if size < best.1 {
                best = (Self { zigzag, base, ..best.0 }, size);
            }
        }
        (best.0, best.1 as usize + heads + 3)
    }

    pub(super) fn offer(mut self, values: &[T], choice: &mut Choice, policy: Policy) {
        let mut mapped = vec![T::Wide::default(); values.len() - self.order];
        dispatch!(_ => self.map_all(values, &mut mapped));
        let (sequence, base) = (Sequence::new(mapped), self.base.zigzag().into());
        let fields: Vec<u64> = heads(values, self.order).chain([base]).collect();
        let size = 1 + fields.iter().copied().map(varint_len).sum::<usize>() + sequence.size;
        choice.offer(size, move |out| {
            out.push(1 + 2 * self.order as u8 + u8::from(self.zigzag));
            fields.iter().for_each(|&field| put_varint(out, field));
            sequence.write(shape(self.zigzag), policy, out);
        });
    }

    #[inline(always)]
    fn map_all(&mut self, values: &[T], out: &mut [T::Wide]) {
        let base = self.base;
        if self.zigzag {
            return differences(values, self.order, out, |difference| {
                Lane::widen(difference.minus(base).zigzag())
            });
        }
        differences(values, self.order, out, |difference| Lane::widen(difference.minus(base)));
        // The sample may have missed the least value, and what is below the base wraps round. A near
        // miss moves the base; a far one is an outlier.
        let signed = out.iter().map(|&mapped| T::truncate(mapped.into()).flip_sign());
        let miss = T::default().minus(signed.fold(T::MAX, Ord::min).flip_sign());
        if miss != T::default() && miss.into() <= self.reach {
            self.base = base.minus(miss);
            out.iter_mut()
                .for_each(|mapped| *mapped = Lane::widen(T::truncate((*mapped).into()).plus(miss)));
        }
    }
}

/// The least of `values`, in the order that has `middle` at its centre.
#[inline(always)]
fn least_around<T: Lane>(values: &[T], middle: T) -> T {
    values
        .iter()
        .map(|value| value.minus(middle).flip_sign())
        .fold(T::MAX, Ord::min)
        .flip_sign()
        .plus(middle)
}

/// What stands in for the first `order` values: the first, and the step to the second.
fn heads<T: Lane>(values: &[T], order: usize) -> impl Iterator<Item = u64> {
    let before = std::iter::once(T::default()).chain(values.iter().copied());
    values[..order].iter().zip(before).map(|(value, before)| value.minus(before).zigzag().into())
}

fn shape(zigzag: bool) -> Shape {
    if zigzag { Shape::Signed } else { Shape::Plain }
}

pub(super) fn read<T: Lane>(payload: &mut Payload, method: u8, out: &mut [T]) -> Result<()> {
    let (order, zigzag) = (usize::from(method - 1) / 2, method.is_multiple_of(2));
    let too_few = lowent_bits::Error::corrupt("there are too few values for their differences");
    let (heads, rest) = out.split_at_mut_checked(order).ok_or(too_few)?;
    let (mut value, mut step) = (T::default(), T::default());
    for head in heads {
        payload.note(if order == 1 { Step::Differences } else { Step::SecondDifferences });
        step = T::checked(payload.varint()?)?.unzigzag();
        value = value.plus(step);
        *head = value;
    }
    let base = T::checked(payload.varint()?)?.unzigzag();
    let mut sequence = SequenceReader::<T::Wide>::open(payload, rest.len(), shape(zigzag))?;
    let mut buffer = vec![T::Wide::default(); rest.len().min(PIECE)];
    for piece in rest.chunks_mut(PIECE) {
        let mapped = &mut buffer[..piece.len()];
        sequence.read(mapped)?;
        T::checked(dispatch!(simd => {
            let any = unmap(mapped, zigzag, base, piece);
            if order == 2 {
                step = T::prefix_sums(simd, piece, step);
            }
            if order >= 1 {
                value = T::prefix_sums(simd, piece, value);
            }
            any
        }))?;
    }
    sequence.finish(payload)
}

/// Turns mapped values back into differences, and returns the union of their bits.
#[inline(always)]
fn unmap<T: Lane>(mapped: &[T::Wide], zigzag: bool, base: T, out: &mut [T]) -> u64 {
    let mut any = 0u32;
    for (slot, &mapped) in out.iter_mut().zip(mapped) {
        any |= mapped.into() as u32;
        let narrow = T::truncate(mapped.into());
        *slot = base.plus(if zigzag { narrow.unzigzag() } else { narrow });
    }
    any.into()
}
