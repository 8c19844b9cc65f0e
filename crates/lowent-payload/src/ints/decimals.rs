//! Floats that are whole numbers of some decimal place, as those numbers. Any others are set apart.

use super::Integers;
use super::changes::listed_bits;
use super::columns::mend;
use super::misfits;

use crate::prelude::*;
use lowent_kernels::{GROUP, differing};
use lowent_predict::Decimals;
use lowent_predict::internal::FloatBits;

const BYTE: u8 = 22;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("decimals"),
    since: Version::V2,
    may_nest: |nesting| nesting.stage < Stage::Floats,
};

/// The time of a division each way. Whole numbers need none.
const DIVISION_NS: f32 = 0.8;

pub(super) fn bid<'a, T: Lane>(
    integers: &'a Integers<T>,
    context: Context,
) -> Option<Bid<'a, [T]>> {
    let (places, _) = integers.decimals()?;
    let (decimals, lags) = (Decimals::new(places).ok()?, Some(integers.lags()));
    Bid::on_demand(
        move || cost(integers, decimals, context.mapped(Stage::Floats, lags)),
        move |floats: &[T], context, out| {
            let (mut numbers, mut mask) =
                (Scratch::<T>::new(floats.len()), vec![0; floats.len().div_ceil(GROUP)]);
            match (T::slice(floats), T::slice_mut(&mut numbers)) {
                (Slice::U32(floats), SliceMut::U32(numbers)) => {
                    to_integers(decimals, floats, numbers, &mut mask)
                }
                (Slice::U64(floats), SliceMut::U64(numbers)) => {
                    to_integers(decimals, floats, numbers, &mut mask)
                }
                _ => return,
            }
            out.extend([BYTE, places as u8]);
            misfits::write_parts(
                &mask,
                floats,
                &mut numbers,
                context.mapped(Stage::Floats, lags),
                out,
            );
        },
    )
}

fn cost<T: Lane>(integers: &Integers<T>, decimals: Decimals, inner: Context) -> Cost {
    let (sample, len, to_integer) =
        (&integers.sample, integers.len as f32, |float| to_integer(decimals, float));
    let usual = sample.own.iter().find_map(|&float| to_integer(float)).unwrap_or(T::ZERO);
    let numbers = sample.mapped(|column| mend(column, usual, to_integer));
    let cost = super::price(&Integers::sampled(numbers, integers.len, inner), inner)
        + Cost::of_pass::<T>(integers.len).times(2.0)
        + Cost::new(24.0, if decimals.places() > 0 { DIVISION_NS * len } else { 0.0 });
    let Some(misfits) = sample.filtered(|float, _| to_integer(float).is_none(), None) else {
        return cost;
    };
    let each = listed_bits(&misfits.own);
    cost + misfits::price_mask(integers, |float| to_integer(float).is_none(), inner)
        + Cost::new(each, 1.0).times(sample.share(misfits.len()) * len)
}

fn to_integer<T: Lane>(decimals: Decimals, float: T) -> Option<T> {
    match T::BITS {
        32 => decimals.to_integer_bits(float.cast::<u32>()).map(u32::cast),
        _ => decimals.to_integer_bits(float.cast::<u64>()).map(u64::cast),
    }
}

/// Fills `numbers`, and the `mask` of the floats that have none.
fn to_integers<B: FloatBits>(
    decimals: Decimals,
    floats: &[B],
    numbers: &mut [B],
    mask: &mut [u64],
) {
    let groups = floats.chunks(GROUP).zip(numbers.chunks_mut(GROUP)).zip(mask);
    dispatch!(simd => for ((floats, numbers), word) in groups {
        let mut is_misfit = [B::ZERO; GROUP];
        for ((number, is_misfit), &float) in numbers.iter_mut().zip(&mut is_misfit).zip(floats) {
            let found = decimals.to_integer_bits(float);
            (*number, *is_misfit) = (found.unwrap_or(B::ZERO), found.is_none().into());
        }
        *word = differing(simd, &is_misfit, &[B::ZERO; GROUP]);
    });
}

pub(super) fn read<T: Lane>(
    payload: &mut Payload,
    context: Context,
    _: u8,
    out: &mut [T],
) -> Result<()> {
    fn to_floats<B: FloatBits>(decimals: Decimals, numbers: &mut [B]) {
        dispatch!(_ => numbers.iter_mut().for_each(|number| *number = decimals.to_float_bits(*number)));
    }
    if T::BITS < 32 {
        return Err(UNKNOWN_METHOD);
    }
    let decimals = Decimals::new(payload.byte()?.into())?;
    misfits::read_around(payload, context.inside(Stage::Floats), out, |numbers| match T::slice_mut(
        numbers,
    ) {
        SliceMut::U32(numbers) => to_floats(decimals, numbers),
        SliceMut::U64(numbers) => to_floats(decimals, numbers),
        _ => unreachable!("the method is for these widths alone"),
    })
}
