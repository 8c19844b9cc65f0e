//! Integers as their differences of order 0 to 2, counted from a base.

use super::Integers;
use super::prediction::Prediction;
use super::residuals::{Fold, Guess};
use crate::prelude::*;
use crate::sequence::{self, Numbers, READ_LEN, Shape};
use lowent_kernels::{add_up, least_and_greatest};

/// Two bytes for each order: the first for differences above the base, the second for both sides.
const FIRST_BYTE: u8 = 1;
const LAST_BYTE: u8 = 6;

pub(super) const METHOD: Method = Method {
    bytes: FIRST_BYTE..=LAST_BYTE,
    name: |byte| {
        [Name::None, Name::Transform("differences"), Name::Transform("second-differences")]
            [order_of(byte)]
    },
    since: Version::V1,
    may_nest: ANYWHERE,
};

fn order_of(byte: u8) -> usize {
    usize::from(byte - FIRST_BYTE) / 2
}

pub(super) fn bid<'a, T: Lane, const ORDER: usize>(
    integers: &'a Integers<T>,
    _: Context,
) -> Option<Bid<'a, [T]>> {
    let mut predictions = integers.predictions().iter();
    let prediction = predictions
        .find(|found| matches!(found.guess, Guess::Order(order) if order == ORDER))?
        .clone();
    Bid::new(prediction.cost, move |values, context, out| {
        write(ORDER, &prediction, values, context, out)
    })
}

fn write<T: Lane>(
    order: usize,
    prediction: &Prediction<T>,
    values: &[T],
    context: Context,
    out: &mut Vec<u8>,
) {
    let (mut fold, mut facts) = (prediction.fold, Some(&*prediction.numbers));
    if (order, fold.is_zigzag, fold.base) == (0, false, T::ZERO) {
        return write_folded(&[], fold, values, facts, context, out);
    }
    let residuals = &mut Guess::Order(order).residuals(values, fold)[order..];
    // The sample may have missed the least value, and what is below the base wraps round. A near
    // miss moves the base; a far one is an outlier.
    if fold.reach != T::ZERO {
        let miss = T::SIGN.minus(least_and_greatest(residuals, T::SIGN).0.min(T::SIGN));
        if miss != T::ZERO && miss <= fold.reach {
            (fold.base, facts) = (fold.base.minus(miss), None);
            Fold { base: T::ZERO.minus(miss), ..fold }.apply(residuals);
        }
    }
    // The first value, and the step to the second.
    let heads = [values[0], values.get(1).map_or(T::ZERO, |second| second.minus(values[0]))];
    write_folded(&heads[..order], fold, residuals, facts, context, out);
}

/// Appends `numbers` that have been folded, as differences of an order that has so many `heads`.
pub(super) fn write_folded<T: Lane>(
    heads: &[T],
    fold: Fold<T>,
    numbers: &[T],
    facts: Option<&Numbers<T>>,
    context: Context,
    out: &mut Vec<u8>,
) {
    out.push(FIRST_BYTE + 2 * heads.len() as u8 + u8::from(fold.is_zigzag));
    heads.iter().chain([&fold.base]).for_each(|&field| put_field(out, field));
    match facts {
        _ if fold.needs_tree => sequence::write_tree(numbers, context, out),
        Some(facts) => sequence::write_priced(numbers, facts, context, out),
        None => sequence::write(numbers, fold.shape(), context, out),
    }
}

pub(super) fn read<T: Lane>(
    payload: &mut Payload,
    context: Context,
    byte: u8,
    out: &mut [T],
) -> Result<()> {
    let (order, zigzag) = (order_of(byte), (byte - FIRST_BYTE) % 2 == 1);
    let too_few = Error::corrupt("there are too few values for their differences");
    let (heads, rest) = out.split_at_mut_checked(order).ok_or(too_few)?;
    let (mut value, mut step) = (T::ZERO, T::ZERO);
    for head in heads {
        step = payload.field()?;
        value = value.plus(step);
        *head = value;
    }
    let (base, shape) = (payload.field::<T>()?, if zigzag { Shape::Signed } else { Shape::Plain });
    let mut residuals = sequence::open(payload, context, rest.len(), shape)?;
    for part in rest.chunks_mut(READ_LEN * (8 / size_of::<T>())) {
        residuals.read(T::slice_mut(part))?;
        dispatch!(_ => if zigzag {
            part.iter_mut().for_each(|residual| *residual = base.plus(residual.unzigzag()));
        } else if base != T::ZERO {
            part.iter_mut().for_each(|residual| *residual = base.plus(*residual));
        });
        if order == 2 {
            step = add_up(part, step);
        }
        if order >= 1 {
            value = add_up(part, value);
        }
    }
    residuals.finish(payload)
}
