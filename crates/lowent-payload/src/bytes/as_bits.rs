//! Bytes as a bitmap.

use super::Bytes;
use crate::bits;
use crate::prelude::*;

const BYTE: u8 = 0;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::View("bits"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

pub(super) fn bid<'a>(block: &Bytes<'a>, context: Context) -> Option<Bid<'static, Bytes<'a>>> {
    let cost =
        block.may_be_bits(context).then(|| bits::price(block.bitmap(), context.for_positions()))?;
    Bid::new(cost + Cost::new(8.0, 0.0), |block: &Bytes, context, out| {
        out.push(BYTE);
        bits::write(block.bitmap(), context.for_positions(), out);
    })
}

pub(super) fn read(payload: &mut Payload, context: Context, _: u8, out: &mut [u8]) -> Result<()> {
    bits::read(payload, context, 8 * out.len(), out)
}
