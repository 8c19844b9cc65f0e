//! Integers as their differences of order 0 to 2, counted from a base.

use super::Integers;
use super::prediction::{Prediction, heads};
use crate::prelude::*;
use crate::sequence::{self, READ_LEN, Shape};
use crate::thresholds::{BEST_TRANSFORMS, CODING_MUST_SAVE};
use lowent_kernels::{add_up, least_and_greatest};
use std::borrow::Cow;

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

fn shape(zigzag: bool) -> Shape {
    if zigzag { Shape::Signed } else { Shape::Plain }
}

pub(super) fn offer<'a, T: Lane>(
    integers: &'a Integers<'a, T>,
    context: Context,
    chooser: &mut Chooser<'a>,
) {
    let values = integers.values;
    let ranked = integers.predictions().ranked.iter();
    let suited =
        ranked.filter(|prediction| context.codec != Codec::Golomb || !prediction.needs_tree);
    for &prediction in suited.take(if context.is_best() { BEST_TRANSFORMS } else { 1 }) {
        let size = prediction.bits / 8.0 * values.len() as f32 / (1.0 - CODING_MUST_SAVE);
        chooser.offer(size as usize, move |out| write(prediction, values, context, out));
    }
}

fn write<T: Lane>(
    mut prediction: Prediction<T>,
    values: &[T],
    context: Context,
    out: &mut Vec<u8>,
) {
    let residuals = residuals(&mut prediction, values);
    write_head(&prediction, values, out);
    sequence::write(&residuals, shape(prediction.zigzag), context, out);
}

/// All that comes before the sequence of residuals.
pub(super) fn write_head<T: Lane>(prediction: &Prediction<T>, values: &[T], out: &mut Vec<u8>) {
    out.push(FIRST_BYTE + 2 * prediction.order as u8 + u8::from(prediction.zigzag));
    heads(values, prediction.order)
        .chain([prediction.base])
        .for_each(|field| put_field(out, field));
}

/// What is left to code. It may lower the base.
fn residuals<'a, T: Lane>(prediction: &mut Prediction<T>, values: &'a [T]) -> Cow<'a, [T]> {
    let Prediction { order, zigzag, base, .. } = *prediction;
    if (order, zigzag, base) == (0, false, T::ZERO) {
        return values.into();
    }
    let mut residuals = vec![T::ZERO; values.len() - order];
    let past = [order, order.saturating_sub(1), 0].map(|start| &values[start..]);
    if zigzag {
        dispatch!(_ => Prediction::differences(order, past, &mut residuals, #[inline(always)] |step| step.minus(base).zigzag()));
        return residuals.into();
    }
    dispatch!(_ => Prediction::differences(order, past, &mut residuals, #[inline(always)] |step| step.minus(base)));
    // The sample may have missed the least value, and what is below the base wraps round. A near
    // miss moves the base; a far one is an outlier.
    let miss = T::SIGN.minus(least_and_greatest(&residuals, T::SIGN).0.min(T::SIGN));
    if miss != T::ZERO && miss <= prediction.reach {
        prediction.base = base.minus(miss);
        dispatch!(_ => residuals.iter_mut().for_each(|residual| *residual = residual.plus(miss)));
    }
    residuals.into()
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
    let base: T = payload.field()?;
    let mut residuals = sequence::open(payload, context, rest.len(), shape(zigzag))?;
    for part in rest.chunks_mut(READ_LEN * (8 / size_of::<T>())) {
        residuals.read(T::slice_mut(part))?;
        dispatch!(simd => {
            if zigzag {
                part.iter_mut().for_each(|residual| *residual = base.plus(residual.unzigzag()));
            } else if base != T::ZERO {
                part.iter_mut().for_each(|residual| *residual = base.plus(*residual));
            }
            if order == 2 {
                step = add_up(simd, part, step);
            }
            if order >= 1 {
                value = add_up(simd, part, value);
            }
        });
    }
    residuals.finish(payload)
}
