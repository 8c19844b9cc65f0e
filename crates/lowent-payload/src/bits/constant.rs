//! Bits that are all the same.

use super::{Bitmap, clear_padding};
use crate::prelude::*;

const ALL_ZEROS: u8 = 1;
const ALL_ONES: u8 = 2;

pub(super) const METHOD: Method = Method {
    bytes: ALL_ZEROS..=ALL_ONES,
    name: |_| Name::Code("constant"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

pub(super) fn bid<'a>(bitmap: &Bitmap<'a>, _: Context) -> Option<Bid<'static, Bitmap<'a>>> {
    let (rare_bit, 0) = bitmap.rare() else { return None };
    Bid::exact(Cost::new(8.0, 0.0), move |_, _, out| {
        out.push(if rare_bit { ALL_ZEROS } else { ALL_ONES })
    })
}

pub(super) fn read(
    _: &mut Payload,
    _: Context,
    byte: u8,
    len: usize,
    out: &mut [u8],
) -> Result<()> {
    out.fill(if byte == ALL_ONES { 0xff } else { 0 });
    clear_padding(len, out);
    Ok(())
}
