//! Bits as an image whose width the method states: the mask of an array.

use super::image::{cost, read_rows, write_rows};
use super::{Bitmap, check_padding};
use crate::prelude::*;

const BYTE: u8 = 9;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Code("image-model"),
    since: Version::V2,
    may_nest: |nesting| !nesting.in_tree,
};

pub(super) fn bid<'a>(bitmap: &Bitmap<'a>, context: Context) -> Option<Bid<'static, Bitmap<'a>>> {
    let width = context.lags?.width(bitmap.len)?;
    Bid::new(cost(bitmap), move |bitmap: &Bitmap, _, out| {
        let len = bitmap.len.next_multiple_of(width);
        let mut filled = bitmap.bytes.to_vec();
        filled.resize(len.div_ceil(8), 0);
        out.push(BYTE);
        put_varint(out, width as u64);
        write_rows(&filled, len, Rows::Unpadded(width), out);
    })
}

pub(super) fn read(
    payload: &mut Payload,
    _: Context,
    _: u8,
    len: usize,
    out: &mut [u8],
) -> Result<()> {
    let width = Some(payload.count(len)?)
        .filter(|&width| width > 0)
        .ok_or(Error::corrupt("an image has no width"))?;
    let mut filled = vec![0; len.next_multiple_of(width).div_ceil(8)];
    read_rows(payload, len.next_multiple_of(width), Rows::Unpadded(width), &mut filled)?;
    let (bits, beyond) = filled.split_at(out.len());
    if beyond.iter().any(|&byte| byte != 0) {
        return Err(Error::corrupt("the padding of an image's last row is not zero"));
    }
    out.copy_from_slice(bits);
    check_padding(len, out)
}
