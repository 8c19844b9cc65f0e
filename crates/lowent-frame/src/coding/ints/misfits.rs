//! Integers with a few set apart that would spoil a common factor or a narrow range.
//!
//! Each leaves a stand-in behind, so the others keep their places.

use super::{Integers, Method, read_vec};
use crate::coding::masks;
use crate::coding::prelude::*;
use crate::coding::thresholds::{MAX_MISFIT_SHARE, MIN_LEN_TO_REGROUP};

const BYTE: u8 = 13;

pub(super) const fn method<T: Lane>() -> Method<T> {
    Method {
        bytes: BYTE..=BYTE,
        name: |_| Name::Transform("misfits"),
        since: Version::V2,
        may_nest: |nesting| nesting.stage < Stage::Misfits,
        codecs: &[Codec::Auto, Codec::Golomb, Codec::Huffman],
        offer,
        read,
    }
}

fn offer<T: Lane>(integers: &Integers<T>, context: Context, chooser: &mut Chooser) {
    let values = integers.values;
    if values.len() < MIN_LEN_TO_REGROUP || integers.is_coded_well(chooser) {
        return;
    }
    let Some(mask) = integers.misfits() else { return };
    if masks::count(mask) as f32 > MAX_MISFIT_SHARE * values.len() as f32 {
        return;
    }
    // The value before is the stand-in that costs least under differences, and as little as any
    // without them.
    let (mut mended, mut misfits) = (values.to_vec(), Vec::new());
    let first_fit = (0..).find(|&place| mask[place / 8] >> (place % 8) & 1 == 0).unwrap_or(0);
    masks::for_each_marked(mask, |place| {
        misfits.push(values[place]);
        mended[place] = mended[place.checked_sub(1).unwrap_or(first_fit)];
    });
    chooser.settle(|out| {
        out.push(BYTE);
        masks::write(&mut mask.to_vec(), values.len(), context.unforced(), out);
        super::write(&misfits, context.inside(Stage::Misfits).unforced(), out);
        super::write(&mended, context.inside(Stage::Misfits), out);
    });
}

fn read<T: Lane>(payload: &mut Payload, context: Context, _: u8, out: &mut [T]) -> Result<()> {
    let mask = masks::read(payload, context, out.len())?;
    let misfits = read_vec(payload, context.inside(Stage::Misfits), masks::count(&mask))?;
    super::read(payload, context.inside(Stage::Misfits), out)?;
    let mut misfits = misfits.into_iter();
    masks::for_each_marked(&mask, |place| out[place] = misfits.next().unwrap_or(T::ZERO));
    Ok(())
}
