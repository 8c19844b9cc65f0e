//! Integers with a few set apart that would spoil a common factor or a narrow range.
//!
//! Each leaves a stand-in behind, so the others keep their places.

use super::{Integers, Method, read_vec};
use crate::coding::bits::{self, Bitmap};
use crate::coding::masks;
use crate::coding::prelude::*;
use crate::coding::thresholds::{MAX_MISFIT_SHARE, MIN_LEN_TO_REGROUP};
use lowent_bits::internal::set_bits;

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
    let places = integers.misfits();
    if places.is_empty() || places.len() as f32 > MAX_MISFIT_SHARE * values.len() as f32 {
        return;
    }
    // The value before is the stand-in that costs least under differences, and as little as any
    // without them.
    let (mut mended, mut misfits, mut mask) =
        (values.to_vec(), Vec::new(), vec![0; values.len().div_ceil(8)]);
    let first_fit = (0..).zip(places).take_while(|&(number, &place)| number == place).count();
    for place in places.iter().map(|&place| place as usize) {
        misfits.push(values[place]);
        mended[place] = mended[place.checked_sub(1).unwrap_or(first_fit)];
    }
    set_bits(&mut mask, places.iter().map(|&place| place as usize));
    chooser.settle(|out| {
        out.push(BYTE);
        bits::write(&Bitmap::new(&mask, values.len()), context.unforced(), out);
        super::write(&misfits, context.inside(Stage::Misfits).unforced(), out);
        super::write(&mended, context.inside(Stage::Misfits), out);
    });
}

fn read<T: Lane>(payload: &mut Payload, context: Context, _: u8, out: &mut [T]) -> Result<()> {
    let mut mask = vec![0; out.len().div_ceil(8)];
    bits::read(payload, context, out.len(), &mut mask)?;
    let places = masks::places_of_ones(&mask, out.len());
    let misfits = read_vec(payload, context.inside(Stage::Misfits), places.len())?;
    super::read(payload, context.inside(Stage::Misfits), out)?;
    places.into_iter().zip(misfits).for_each(|(place, misfit)| out[place as usize] = misfit);
    Ok(())
}
