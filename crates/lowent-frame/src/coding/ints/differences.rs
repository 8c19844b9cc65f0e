//! Integers as their differences of order 0 to 2, counted from a base. All arithmetic wraps at the
//! integers' width, so signedness does not matter.

use super::super::choice::{Choice, Policy};
use super::super::lane::Lane;
use super::super::payload::{Payload, Step};
use super::super::sequence::{PIECE, Sequence, SequenceReader};
use lowent_arith::internal::Shape;
use lowent_bits::internal::{put_varint, varint_len};
use lowent_bits::{Result, dispatch};

#[derive(Clone, Copy, Debug)]
pub(super) struct Transform<T> {
    pub(super) order: usize,
    /// Whether differences lie on both sides of the base, and not only above it.
    pub(super) zigzag: bool,
    pub(super) base: T,
    /// How far the base may still be lowered at little cost.
    pub(super) reach: u64,
}

/// Fills `out` with `map` of the differences of `order` that end at `values[order..]`.
#[inline(always)]
pub(super) fn differences<T: Lane, U>(
    values: &[T],
    order: usize,
    out: &mut [U],
    map: impl Fn(T) -> U,
) {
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

/// What stands in for the first `order` values: the first, and the step to the second.
pub(super) fn heads<T: Lane>(values: &[T], order: usize) -> impl Iterator<Item = u64> {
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
