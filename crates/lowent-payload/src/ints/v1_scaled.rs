//! The common factor of format version 1, whose multiples keep the integers' width. It is only read.

use super::scaled;
use crate::prelude::*;

const BYTE: u8 = 11;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("scaled"),
    since: Version::V1,
    may_nest: |nesting| nesting.stage < Stage::V1Scaled,
};

pub(super) fn read<T: Lane>(
    payload: &mut Payload,
    context: Context,
    _: u8,
    out: &mut [T],
) -> Result<()> {
    let (offset, factor) = (payload.field()?, payload.unsigned()?);
    scaled::read_multiples::<T, T>(payload, context.inside(Stage::V1Scaled), offset, factor, out)
}
