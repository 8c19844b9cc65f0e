//! Integers as they are.

use super::Integers;
use crate::byte_order::{reorder, to_bytes};
use crate::prelude::*;

const BYTE: u8 = 0;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Code("stored"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

pub(super) fn offer<'a, T: Lane>(
    integers: &'a Integers<'a, T>,
    _: Context,
    chooser: &mut Chooser<'a>,
) {
    chooser.offer_stored(1 + size_of_val(integers.values), |out| write(integers.values, out));
}

pub(crate) fn write<T: Lane>(values: &[T], out: &mut Vec<u8>) {
    out.push(BYTE);
    out.extend_from_slice(&to_bytes(values, false));
}

pub(super) fn read<T: Lane>(payload: &mut Payload, _: Context, _: u8, out: &mut [T]) -> Result<()> {
    let bytes = payload.take(size_of_val(out) as u64)?;
    bytemuck::cast_slice_mut(out).copy_from_slice(bytes);
    reorder(out, false);
    Ok(())
}
