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

pub(super) fn bid<'a, T: Lane>(integers: &'a Integers<T>, _: Context) -> Option<Bid<'a, [T]>> {
    Bid::exact(Cost::new(8.0 * (1 + integers.bytes()) as f32, 0.0), |values, _, out| {
        write(values, out)
    })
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
