//! Integers that are all the same.

use super::Integers;
use crate::prelude::*;
use crate::sequence::is_constant;

const BYTE: u8 = 9;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Code("constant"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

pub(super) fn offer<T: Lane>(integers: &Integers<T>, _: Context, chooser: &mut Chooser) {
    if is_constant(integers.values) {
        chooser.conclude(|out| {
            out.push(BYTE);
            put_field(out, integers.values[0]);
        });
    }
}

pub(super) fn read<T: Lane>(payload: &mut Payload, _: Context, _: u8, out: &mut [T]) -> Result<()> {
    out.fill(payload.field()?);
    Ok(())
}
