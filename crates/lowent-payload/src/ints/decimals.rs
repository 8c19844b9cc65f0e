//! Floats that are whole numbers of some decimal place, as those numbers. Any others are set apart.

use super::Integers;
use super::misfits::{self, Misfits};
use crate::masks::differing_places;
use crate::prelude::*;
use crate::thresholds::{DECIMALS_MUST_SAVE_BITS, MAX_MISFIT_SHARE};
use lowent_kernels::{GROUP, bit_length};
use lowent_predict::Decimals;
use lowent_predict::internal::FloatBits;

const BYTE: u8 = 22;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("decimals"),
    since: Version::V2,
    may_nest: |nesting| nesting.stage < Stage::Floats,
};

pub(super) fn offer<T: Lane>(integers: &Integers<T>, context: Context, chooser: &mut Chooser) {
    if T::BITS < 32 || !context.is_float || integers.is_coded_well(context, chooser) {
        return;
    }
    let (few, context) = (&integers.sample().sorted_few, integers.mapped(context, Stage::Floats));
    match (T::slice(integers.values), places_of(few)) {
        (Slice::U32(values), Some(places)) => offer_floats(values, places, context, chooser),
        (Slice::U64(values), Some(places)) => offer_floats(values, places, context, chooser),
        _ => {}
    }
}

pub(super) fn offer_floats<B: FloatBits>(
    floats: &[B],
    places: u32,
    context: Context,
    chooser: &mut Chooser,
) {
    let Ok(decimals) = Decimals::new(places) else { return };
    let (mut numbers, mut fits) = (vec![B::ZERO; floats.len()], vec![0u8; floats.len()]);
    dispatch!(_ => for ((number, fits), &float) in numbers.iter_mut().zip(&mut fits).zip(floats) {
        let found = decimals.to_integer_bits(float);
        (*number, *fits) = (found.unwrap_or(B::ZERO), found.is_some().into());
    });
    let misfits = Misfits::take(differing_places(&fits, &[1; GROUP]), floats, &mut numbers);
    chooser.settle(|out| {
        out.extend([BYTE, places as u8]);
        misfits.write(context, out);
        super::write(&numbers, context, out);
    });
}

/// The decimal places of a `few` sampled floats, if they are decimals.
pub(super) fn places_of<T: Lane>(few: &[T]) -> Option<u32> {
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
    let is_short =
        |number: B| bit_length(number.zigzag().into()) + DECIMALS_MUST_SAVE_BITS <= precision;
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
