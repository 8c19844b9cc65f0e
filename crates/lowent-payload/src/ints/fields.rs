//! Integers that are packed from several fields, each coded by itself in the narrowest width.

use super::field_borders::{Borders, MAX_FIELDS};
use super::integers::MIN_LEN_TO_REGROUP;
use super::{Integers, read_part};
use crate::lags::MIN_IMAGE_WIDTH;
use crate::prelude::*;
use lowent_kernels::narrowest;

const BYTE: u8 = 31;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("fields"),
    since: Version::V3,
    may_nest: |nesting| nesting.allows_once(Stage::Fields),
};

/// A field's header and planning, and the time of a division that is no shift.
const FIELD: Cost = Cost::new(32.0, 2000.0);
const DIVISION_NS: f32 = 3.0;

/// One field: what is left of a number by the next `factor`, over its own.
#[derive(Clone, Copy)]
struct Field<T> {
    offset: T,
    factor: u64,
    next_factor: Option<u64>,
}

impl<T: Lane> Field<T> {
    fn all(Borders { offset, factors }: &Borders<T>) -> impl Iterator<Item = Self> {
        (1..).zip(factors).map(|(next, &factor)| Self {
            offset: *offset,
            factor,
            next_factor: factors.get(next).copied(),
        })
    }

    fn greatest(self) -> u64 {
        self.next_factor.map_or(T::MAX.into(), |next| next - 1) / self.factor
    }

    fn is_bits(self) -> bool {
        self.factor.is_power_of_two() && self.next_factor.is_none_or(u64::is_power_of_two)
    }

    fn take<N: Lane>(self, values: &[T], out: &mut [N]) {
        let pairs = out.iter_mut().zip(values);
        if self.is_bits() {
            let (shift, mask) = (self.factor.ilog2() as usize, N::truncate(self.greatest()));
            return dispatch!(_ => pairs.for_each(|(slot, value)| *slot = (value.minus(self.offset) >> (shift % T::BITS)).cast::<N>() & mask));
        }
        for (slot, value) in pairs {
            let number = value.minus(self.offset).into();
            let lower = self.next_factor.map_or(number, |next| number % next);
            *slot = N::truncate(if self.factor > 1 { lower / self.factor } else { lower });
        }
    }

    fn cost<N: Lane>(self, integers: &Integers<T>, inner: Context) -> Cost {
        let sample = integers.sample.mapped(|column| {
            let mut own = vec![N::ZERO; column.len()];
            self.take(column, &mut own);
            own
        });
        let divisions =
            Cost::new(0.0, if self.is_bits() { 0.0 } else { DIVISION_NS * integers.len as f32 });
        super::price(&Integers::sampled(sample, integers.len, inner), inner)
            + FIELD
            + divisions
            + Cost::of_pass::<T>(integers.len)
    }

    fn write<N: Lane>(self, values: &[T], context: Context, out: &mut Vec<u8>) {
        let mut own = Scratch::<N>::new(values.len());
        self.take(values, &mut own);
        put_varint(out, self.factor);
        out.push(size_of::<N>() as u8);
        super::write(&own, context, out);
    }
}

pub(super) fn borders<T: Lane>(integers: &Integers<T>) -> Option<Borders<T>> {
    let may_have = T::BITS > 8
        && integers.values.is_some_and(|values| values.len() >= MIN_LEN_TO_REGROUP)
        && integers.is_busy()
        && !integers.are_decimals()
        // The steps between channels, or between the levels of floats, only look like fields.
        && integers.stated_lags().within(integers.len).all(|lag| lag >= MIN_IMAGE_WIDTH)
        && integers.ladder().is_none();
    may_have.then(|| Borders::of(&integers.sample, integers.sorted_few()))?
}

pub(super) fn bid<'a, T: Lane>(
    integers: &'a Integers<T>,
    context: Context,
) -> Option<Bid<'a, [T]>> {
    let (borders, lags) = (borders(integers)?, Some(integers.lags()));
    let inner = context.mapped(Stage::Fields, lags);
    let costs = Field::all(&borders)
        .map(|field| narrowest!(field.greatest(), T, N => field.cost::<N>(integers, inner)));
    Bid::new(costs.fold(Cost::default(), |sum, field| sum + field), move |values, context, out| {
        out.extend([BYTE, borders.factors.len() as u8]);
        put_field(out, borders.offset);
        for field in Field::all(&borders) {
            narrowest!(field.greatest(), T, N => field.write::<N>(values, context.mapped(Stage::Fields, lags), out));
        }
    })
}

pub(super) fn read<T: Lane>(
    payload: &mut Payload,
    context: Context,
    _: u8,
    out: &mut [T],
) -> Result<()> {
    fn add<T: Lane, N: Lane>(field: &[N], factor: T, out: &mut [T]) {
        let (pairs, shift) =
            (out.iter_mut().zip(field), factor.into().trailing_zeros() as usize % T::BITS);
        // Vectors have no quick multiplication of wide lanes.
        dispatch!(_ => if factor.into().is_power_of_two() {
            pairs.for_each(|(sum, number)| *sum = sum.plus(number.cast::<T>() << shift));
        } else {
            pairs.for_each(|(sum, number)| *sum = sum.plus(factor.times(number.cast())));
        });
    }

    let count = usize::from(payload.byte()?);
    if !(2..=MAX_FIELDS).contains(&count) {
        return Err(Error::corrupt("the number of fields is out of range"));
    }
    out.fill(payload.field()?);
    for _ in 0..count {
        let (factor, top_bit) = (payload.unsigned()?, super::scaled::read_top_bit::<T>(payload)?);
        narrowest!(top_bit, T, N => add(&read_part::<N>(payload, context.inside(Stage::Fields), out.len())?, factor, out));
    }
    Ok(())
}
