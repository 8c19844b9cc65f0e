//! Bits as they are.

use super::{Bitmap, check_padding};
use crate::prelude::*;

const BYTE: u8 = 0;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Code("stored"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

pub(super) fn offer<'a>(bitmap: &'a Bitmap<'a>, _: Context, chooser: &mut Chooser<'a>) {
    chooser.offer_stored(1 + bitmap.bytes.len(), |out| {
        out.push(BYTE);
        out.extend_from_slice(bitmap.bytes);
    });
}

pub(super) fn read(
    payload: &mut Payload,
    _: Context,
    _: u8,
    len: usize,
    out: &mut [u8],
) -> Result<()> {
    out.copy_from_slice(payload.take(out.len() as u64)?);
    check_padding(len, out)
}
