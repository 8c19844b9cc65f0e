//! Integers that are all the same.

use super::Integers;
use crate::payload::field_len;
use crate::prelude::*;

const BYTE: u8 = 9;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Code("constant"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

pub(super) fn bid<'a, T: Lane>(integers: &'a Integers<T>, _: Context) -> Option<Bid<'a, [T]>> {
    let value = integers.is_constant().then(|| integers.sample.own[0])?;
    Bid::exact(Cost::new(8.0 * (1 + field_len(value)) as f32, 0.0), move |_, _, out| {
        write(value, out)
    })
}

pub(super) fn write<T: Lane>(value: T, out: &mut Vec<u8>) {
    out.push(BYTE);
    put_field(out, value);
}

pub(super) fn read<T: Lane>(payload: &mut Payload, _: Context, _: u8, out: &mut [T]) -> Result<()> {
    out.fill(payload.field()?);
    Ok(())
}
