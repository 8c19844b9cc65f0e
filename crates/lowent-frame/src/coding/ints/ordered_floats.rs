//! Floats as integers of the same order, so that differences and palettes work across zero.

use super::{Integers, Method};
use crate::coding::prelude::*;
use lowent_predict::order_floats;

const BYTE: u8 = 21;

pub(super) const fn method<T: Lane>() -> Method<T> {
    Method {
        bytes: BYTE..=BYTE,
        name: |_| Name::Transform("ordered-floats"),
        since: Version::V2,
        may_nest: |nesting| nesting.stage < Stage::Floats,
        codecs: &[Codec::Auto, Codec::Golomb, Codec::Huffman],
        offer,
        read,
    }
}

fn offer<T: Lane>(integers: &Integers<T>, context: Context, chooser: &mut Chooser) {
    // Floats of one sign are in order as they are.
    let negative = || integers.sample().count(|value, _| value >= T::SIGN);
    if context.is_float
        && (1..integers.sample().len()).contains(&negative())
        && !integers.is_coded_well(context, chooser)
    {
        let mut ordered = integers.values.to_vec();
        order_floats(&mut ordered);
        chooser.conclude(|out| {
            out.push(BYTE);
            super::write(&ordered, integers.mapped(context, Stage::Floats), out);
        });
    }
}

fn read<T: Lane>(payload: &mut Payload, context: Context, _: u8, out: &mut [T]) -> Result<()> {
    super::read(payload, context.inside(Stage::Floats), out).map(|()| order_floats(out))
}
