//! Floats as integers of the same order, so that differences and palettes work across zero.

use super::Integers;
use super::grid::MAX_MISFIT_SHARE;
use crate::prelude::*;
use lowent_predict::order_floats;

const BYTE: u8 = 21;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("ordered-floats"),
    since: Version::V2,
    may_nest: |nesting| nesting.stage < Stage::Floats,
};

pub(super) fn bid<'a, T: Lane>(
    integers: &'a Integers<T>,
    context: Context,
) -> Option<Bid<'a, [T]>> {
    // Floats of one sign are in order as they are.
    let has_both_signs =
        || (1..integers.sample.len()).contains(&integers.sample.count(|value, _| value >= T::SIGN));
    if !(context.is_float && integers.is_busy() && !integers.are_decimals() && has_both_signs()) {
        return None;
    }
    let (kept_bits, lags) = (usual_zero_bits(integers.sorted_few()), Some(integers.lags()));
    let ordered = integers.sample.mapped(|column| {
        let mut ordered = column.to_vec();
        order_floats(&mut ordered, kept_bits);
        ordered
    });
    let inner = context.mapped(Stage::Floats, lags);
    let cost = super::price(&Integers::sampled(ordered, integers.len, inner), inner);
    Bid::new(
        cost + Cost::of_pass::<T>(integers.len) + Cost::new(16.0, 0.0),
        move |values, context, out| {
            let mut ordered = Scratch::copy_of(values);
            order_floats(&mut ordered, kept_bits);
            out.extend([BYTE, kept_bits as u8]);
            super::write(&ordered, context.mapped(Stage::Floats, lags), out);
        },
    )
}

/// The zeros that nearly all of a `few` floats end in.
fn usual_zero_bits<T: Lane>(few: &[T]) -> u32 {
    let mut zeros: Vec<u32> =
        few.iter().map(|&float| (float | T::SIGN).into().trailing_zeros()).collect();
    *zeros.select_nth_unstable((MAX_MISFIT_SHARE * few.len() as f32) as usize).1
}

pub(super) fn read<T: Lane>(
    payload: &mut Payload,
    context: Context,
    _: u8,
    out: &mut [T],
) -> Result<()> {
    let kept_bits = payload.byte()?;
    if usize::from(kept_bits) >= T::BITS {
        return Err(Error::corrupt("ordered floats keep more bits than they have"));
    }
    super::read(payload, context.inside(Stage::Floats), out)
        .map(|()| order_floats(out, kept_bits.into()))
}
