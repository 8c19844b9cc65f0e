//! Integers as they are.

use super::{Integers, Method};
use crate::coding::byte_order::{reorder, to_bytes};
use crate::coding::prelude::*;

const BYTE: u8 = 0;

pub(super) const fn method<T: Lane>() -> Method<T> {
    Method {
        bytes: BYTE..=BYTE,
        name: |_| Name::Code("stored"),
        since: Version::V1,
        may_nest: ANYWHERE,
        codecs: Codec::ALL,
        offer,
        read,
    }
}

fn offer<'a, T: Lane>(integers: &'a Integers<'a, T>, _: Context, chooser: &mut Chooser<'a>) {
    chooser.offer_stored(1 + size_of_val(integers.values), |out| write(integers.values, out));
}

pub(in crate::coding) fn write<T: Lane>(values: &[T], out: &mut Vec<u8>) {
    out.push(BYTE);
    out.extend_from_slice(&to_bytes(values, false));
}

fn read<T: Lane>(payload: &mut Payload, _: Context, _: u8, out: &mut [T]) -> Result<()> {
    let bytes = payload.take(size_of_val(out) as u64)?;
    bytemuck::cast_slice_mut(out).copy_from_slice(bytes);
    reorder(out, false);
    Ok(())
}
