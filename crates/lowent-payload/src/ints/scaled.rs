//! Integers as an offset plus multiples of one factor, in the narrowest width that holds those.
//!
//! The same numbers then cost the same in every width, and narrow lanes do the work.

use super::Integers;
use super::grid::{Divisor, common_factor};
use crate::prelude::*;
use crate::thresholds::MIN_LEN_TO_REGROUP;
use lowent_kernels::narrowest;

/// Without a factor, and with one.
const NARROWED: u8 = 14;
const SCALED: u8 = 15;

pub(super) const METHOD: Method = Method {
    bytes: NARROWED..=SCALED,
    name: |byte| Name::Transform(if byte == SCALED { "scaled" } else { "narrowed" }),
    since: Version::V2,
    may_nest: |nesting| nesting.stage < Stage::Scaled,
};

pub(super) fn offer<T: Lane>(integers: &Integers<T>, context: Context, chooser: &mut Chooser) {
    let (values, grid) = (integers.values, integers.grid());
    let is_few = values.len() < MIN_LEN_TO_REGROUP;
    if grid.factor == 1 && (is_few || T::BITS == 8) || integers.is_coded_well(context, chooser) {
        return;
    }
    let (least, span) = integers.least_and_span();
    let misfits = if grid.factor > 1 { integers.misfits() } else { &[] };
    let distances = misfits.iter().map(|&place| grid.distance_to(values[place as usize]));
    let factor = common_factor([grid.factor].into_iter().chain(distances));
    let inner = integers.mapped(context, Stage::Scaled);
    // Differences that wrap at the full width no longer do once they are divided.
    let may_wrap = factor > 1 && factor.is_power_of_two() && span >= T::SIGN.into();
    narrowest!(span / factor, T, N => if factor > 1 || N::BITS < T::BITS as u32 {
        let write = |out: &mut Vec<u8>| write::<T, N>(values, least, factor, inner, out);
        if is_few || may_wrap { chooser.try_now(write) } else { chooser.conclude(write) }
    });
}

fn write<T: Lane, N: Lane>(
    values: &[T],
    offset: T,
    factor: u64,
    context: Context,
    out: &mut Vec<u8>,
) {
    out.push(if factor == 1 { NARROWED } else { SCALED });
    put_field(out, offset);
    let mut multiples = Vec::<N>::with_capacity(values.len());
    let distances = values.iter().map(move |value| value.minus(offset));
    if factor == 1 {
        dispatch!(_ => multiples.extend(distances.map(T::cast::<N>)));
    } else {
        put_varint(out, factor);
        let divisor = Divisor::new(factor);
        dispatch!(_ => multiples.extend(distances.map(|distance| divisor.divide(distance).cast::<N>())));
    }
    out.push(size_of::<N>() as u8);
    super::write(&multiples, context, out);
}

pub(super) fn read<T: Lane>(
    payload: &mut Payload,
    context: Context,
    byte: u8,
    out: &mut [T],
) -> Result<()> {
    let offset = payload.field()?;
    let factor = if byte == SCALED { payload.unsigned()? } else { 1.into() };
    let size = usize::from(payload.byte()?);
    if !size.is_power_of_two() || size > size_of::<T>() {
        return Err(Error::corrupt("the size of scaled integers is out of range"));
    }
    let context = context.inside(Stage::Scaled);
    narrowest!(1 << (8 * size - 1), T, N => read_multiples::<T, N>(payload, context, offset, factor, out))
}

/// Reads integers of the width `N`, and makes each `offset` plus that many times `factor`.
pub(super) fn read_multiples<T: Lane, N: Lane>(
    payload: &mut Payload,
    context: Context,
    offset: T,
    factor: T,
    out: &mut [T],
) -> Result<()> {
    if N::BITS == T::BITS {
        super::read(payload, context, out)?;
        dispatch!(_ => out.iter_mut().for_each(|value| *value = offset.plus(factor.times(*value))));
        return Ok(());
    }
    // The multiples are read into the end of `out`, and widened from the front. The integers of a
    // stretch then never reach the multiples of a later one.
    const STRETCH: usize = 256;
    let (len, mut room) = (out.len(), [N::ZERO; STRETCH]);
    let first = len * (size_of::<T>() / size_of::<N>() - 1);
    super::read(payload, context, &mut bytemuck::cast_slice_mut::<T, N>(out)[first..])?;
    dispatch!(_ => for start in (0..len).step_by(STRETCH) {
        let multiples = &mut room[..STRETCH.min(len - start)];
        multiples.copy_from_slice(&bytemuck::cast_slice(out)[first + start..][..multiples.len()]);
        let pairs = out[start..].iter_mut().zip(multiples);
        if factor == 1.into() {
            pairs.for_each(|(value, multiple)| *value = offset.plus(multiple.cast()));
        } else {
            pairs.for_each(|(value, multiple)| *value = offset.plus(factor.times(multiple.cast())));
        }
    });
    Ok(())
}
