//! Independent bits in Ryabko and Sharova's code, for the high levels.

use super::{Bitmap, clear_padding};
use crate::prelude::*;
use lowent_ryabko::internal::{decode_bits, encode_bits};

const BYTE: u8 = 6;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Code("ryabko"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

pub(super) fn bid<'a>(bitmap: &Bitmap<'a>, context: Context) -> Option<Bid<'static, Bitmap<'a>>> {
    /// The time of a rare bit.
    const NS: f32 = 60.0;
    if !context.effort().has_models && !context.is_forced() {
        return None;
    }
    Bid::new(
        Cost::new(bitmap.entropy_bits() + 40.0, NS * bitmap.rare().1 as f32),
        |bitmap: &Bitmap, _, out| {
            out.push(BYTE);
            put_counted(out, |out| encode_bits(bitmap.bytes, bitmap.len, bitmap.counts.ones, out));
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
    decode_bits(payload.counted()?, len, out).map(|()| clear_padding(len, out))
}
