//! The palette of format version 1, of up to 256 fields. It is only read.

use super::{palette, read_part};
use crate::prelude::*;

const BYTE: u8 = 10;
const MAX_ENTRIES: usize = 256;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("palette"),
    since: Version::V1,
    may_nest: |nesting| nesting.stage < Stage::V1Palette,
};

pub(super) fn read<T: Lane>(
    payload: &mut Payload,
    context: Context,
    _: u8,
    out: &mut [T],
) -> Result<()> {
    let len = payload.count(MAX_ENTRIES)?;
    let entries = (0..len).map(|_| payload.field()).collect::<Result<Vec<T>>>()?;
    let indices = read_part::<u8>(payload, context.inside(Stage::V1Palette), out.len())?;
    palette::look_up(&entries, &indices, out)
}
