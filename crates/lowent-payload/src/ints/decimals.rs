//! Floats that are whole numbers of some decimal place, as those numbers. Any others are set apart.

use super::Integers;
use super::changes::symbol_or_step_bits;
use super::misfits::{self, MAX_MISFIT_SHARE};

use crate::prelude::*;
use lowent_kernels::{GROUP, bit_length, differing};
use lowent_predict::Decimals;
use lowent_predict::internal::FloatBits;

const BYTE: u8 = 22;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("decimals"),
    since: Version::V2,
    may_nest: |nesting| nesting.stage < Stage::Floats,
};

/// Floats are decimals if those need so many bits less than the floats have. Of floats that are
/// not, one in 2⁴ passes by chance.
const MIN_SAVED_BITS: u32 = 4;
/// The time of a division each way. Whole numbers need none.
const DIVISION_NS: f32 = 0.8;

pub(super) fn bid<T: Lane>(integers: &Integers<T>, context: Context) -> Option<Bid<[T]>> {
    if !context.is_float || !integers.is_busy() {
        return None;
    }
    let (places, sample, len) =
        (places_of(integers.sorted_few())?, &integers.sample, integers.len as f32);
    let (decimals, lags) = (Decimals::new(places).ok()?, Some(integers.lags()));
    let (inner, to_integer) =
        (context.mapped(Stage::Floats, lags), |float| to_integer(decimals, float));
    let usual = sample.own.iter().find_map(|&float| to_integer(float))?;
    let numbers = sample.mapped(|column| misfits::mend(column, usual, to_integer));
    let mut cost = super::price(&Integers::sampled(numbers, integers.len, inner), inner)
        + Cost::of_pass::<T>(integers.len).times(2.0)
        + Cost::new(24.0, if places > 0 { DIVISION_NS * len } else { 0.0 });
    if let Some(misfits) = sample.filtered(|float, _| to_integer(float).is_none(), None) {
        let each = symbol_or_step_bits(&misfits.own, &vec![T::ZERO; misfits.len()]);
        cost = cost
            + misfits::price_mask(integers, |float| to_integer(float).is_none(), inner)
            + Cost::new(each, 1.0).times(sample.share(misfits.len()) * len);
    }
    Bid::new(cost, move |floats: &[T], context, out| {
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
        misfits::write_parts(&mask, floats, &mut numbers, context.mapped(Stage::Floats, lags), out);
    })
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

/// The decimal places of a `few` sampled floats, if they are decimals.
fn places_of<T: Lane>(few: &[T]) -> Option<u32> {
    match T::slice(few) {
        Slice::U32(few) => fewest_places(few, f32::MANTISSA_DIGITS),
        Slice::U64(few) => fewest_places(few, f64::MANTISSA_DIGITS),
        _ => None,
    }
}

/// The fewest decimal places that nearly all of some floats have, if those hold much less than the
/// floats' `precision` in bits. With enough places any float is a decimal.
fn fewest_places<B: FloatBits>(few: &[B], precision: u32) -> Option<u32> {
    // A mark for no data may be common, and counts once.
    let mut distinct = few.to_vec();
    distinct.dedup();
    let most_misfits = 1 + (MAX_MISFIT_SHARE * distinct.len() as f32) as usize;
    let is_short = |number: B| bit_length(number.zigzag().into()) + MIN_SAVED_BITS <= precision;
    let all =
        (0..=Decimals::MAX_PLACES).filter_map(|places| Some((places, Decimals::new(places).ok()?)));
    let mut suited = all.filter(|(_, decimals)| {
        let mut misfits = distinct
            .iter()
            .filter(|&&float| !decimals.to_integer_bits(float).is_some_and(is_short));
        misfits.nth(most_misfits.min(distinct.len() / 2)).is_none()
    });
    suited.next().map(|(places, _)| places)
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
