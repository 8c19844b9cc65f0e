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

pub(super) fn bid<'a>(bitmap: &Bitmap<'a>, _: Context) -> Option<Bid<'static, Bitmap<'a>>> {
    Bid::exact(
        Cost::new(8.0 * (1 + bitmap.len.div_ceil(8)) as f32, 0.0),
        |bitmap: &Bitmap, _, out| {
            out.push(BYTE);
            out.extend_from_slice(bitmap.bytes);
        },
    )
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
