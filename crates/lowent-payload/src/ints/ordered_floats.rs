//! Floats as integers of the same order, so that differences and palettes work across zero.

use super::Integers;
use crate::prelude::*;
use crate::thresholds::MAX_MISFIT_SHARE;
use lowent_predict::order_floats;

const BYTE: u8 = 21;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("ordered-floats"),
    since: Version::V2,
    may_nest: |nesting| nesting.stage < Stage::Floats,
};

pub(super) fn offer<T: Lane>(integers: &Integers<T>, context: Context, chooser: &mut Chooser) {
    // Floats of one sign are in order as they are.
    let negative = || integers.sample().count(|value, _| value >= T::SIGN);
    if context.is_float
        && (1..integers.sample().len()).contains(&negative())
        && !integers.is_coded_well(context, chooser)
    {
        let kept_bits = usual_zero_bits(&integers.sample().sorted_few);
        let mut ordered = integers.values.to_vec();
        order_floats(&mut ordered, kept_bits);
        chooser.conclude(|out| {
            out.extend([BYTE, kept_bits as u8]);
            super::write(&ordered, integers.mapped(context, Stage::Floats), out);
        });
    }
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
