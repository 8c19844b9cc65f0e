//! Integers as an offset plus multiples of one factor, in the narrowest width that holds those.
//!
//! The same numbers then cost the same in every width, and narrow lanes do the work.

use super::Integers;
use super::grid::MAX_MISFIT_SHARE;
use super::grid::{Divisor, Grid, common_factor};
use super::misfits;
use crate::masks;
use crate::payload::field_len;
use crate::prelude::*;
use lowent_kernels::{least_and_greatest, narrowest};

/// Without a factor, and with one.
const NARROWED: u8 = 14;
const SCALED: u8 = 15;

pub(super) const METHOD: Method = Method {
    bytes: NARROWED..=SCALED,
    name: |byte| Name::Transform(if byte == SCALED { "scaled" } else { "narrowed" }),
    since: Version::V2,
    may_nest: |nesting| nesting.stage < Stage::Scaled,
};

pub(super) fn bid<'a, T: Lane>(
    integers: &'a Integers<T>,
    context: Context,
) -> Option<Bid<'a, [T]>> {
    let (grid, lags) = (integers.grid()?, Some(integers.lags()));
    let inner = context.mapped(Stage::Scaled, lags);
    // The levels of a sample are counted from the middle of the lanes, so they get a bit to spare.
    let cost = move || narrowest!((grid.spread / grid.factor).saturating_mul(2), T, N => cost::<T, N>(integers, grid, inner));
    Bid::on_demand(cost, move |values, context, out| {
        write_on(grid, values, context.of_array(lags, false), out)
    })
}

fn cost<T: Lane, N: Lane>(integers: &Integers<T>, grid: Grid<T>, inner: Context) -> Cost {
    let (sample, len) = (&integers.sample, integers.len);
    let middle = grid.levels_of(&[integers.median()])[0].cast::<N>() ^ N::SIGN;
    let narrowed = |level: &T| level.cast::<N>().minus(middle);
    let levels = sample.mapped(|column| grid.levels_of(column).iter().map(narrowed).collect());
    let misfits = Cost::new(T::BITS as f32, 0.0)
        .times(sample.share(grid.count_misfits(&sample.own)) * len as f32);
    let header = Cost::new(8.0 * (2 + field_len(integers.median())) as f32, 0.0);
    super::price(&Integers::sampled(levels, len, inner), inner)
        + misfits
        + header
        + Cost::of_pass::<T>(len)
}

/// Only all the `values` tell the offset and the width. A few that lie off the `grid` are set apart,
/// and more of them lower its factor.
fn write_on<T: Lane>(grid: Grid<T>, values: &[T], context: Context, out: &mut Vec<u8>) {
    let (least, greatest) = least_and_greatest(values, grid.flip);
    let (least, span, mut factor) = (least ^ grid.flip, greatest.minus(least).into(), grid.factor);
    if factor > 1 || grid.count_misfits(&[least, greatest ^ grid.flip]) > 0 {
        let mask = grid.misfits(values);
        let count: u32 = mask.iter().map(|word| word.count_ones()).sum();
        if count > 0
            && count as f32 <= MAX_MISFIT_SHARE * values.len() as f32
            && misfits::METHOD.is_legal(context)
        {
            return misfits::write(
                &mask,
                values,
                context.mapped(Stage::Misfits, context.lags),
                out,
            );
        }
        masks::for_each_run(mask.into_iter(), |run| {
            factor = common_factor(
                [factor]
                    .into_iter()
                    .chain(values[run].iter().map(|&value| grid.distance_to(value))),
            );
        });
    }
    let inner = context.mapped(Stage::Scaled, context.lags);
    narrowest!(span / factor, T, N => if factor > 1 || N::BITS < T::BITS as u32 {
        write::<T, N>(values, least, factor, inner, out);
    } else {
        super::write(values, inner, out);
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
    let mut multiples = Scratch::<N>::new(values.len());
    let pairs = multiples.iter_mut().zip(values);
    if factor == 1 {
        dispatch!(_ => pairs.for_each(|(multiple, value)| *multiple = value.minus(offset).cast()));
    } else {
        put_varint(out, factor);
        let divisor = Divisor::new(factor);
        dispatch!(_ => pairs.for_each(|(multiple, value)| *multiple = divisor.divide(value.minus(offset)).cast()));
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
    let (top_bit, context) = (read_top_bit::<T>(payload)?, context.inside(Stage::Scaled));
    narrowest!(top_bit, T, N => read_multiples::<T, N>(payload, context, offset, factor, out))
}

/// Takes the byte that gives the size of inner integers, and returns their top bit.
pub(super) fn read_top_bit<T: Lane>(payload: &mut Payload) -> Result<u64> {
    let size = usize::from(payload.byte()?);
    if !size.is_power_of_two() || size > size_of::<T>() {
        return Err(Error::corrupt("the size of scaled integers is out of range"));
    }
    Ok(1 << (8 * size - 1))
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
