//! Bits in a Tunstall code. A tree is smaller and faster, so it is written only on request.

use super::{Bitmap, clear_padding};
use crate::prelude::*;
use lowent_tunstall::internal::{decode_bits, encode_bits, plan_bits};

const BYTE: u8 = 5;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Code("tunstall"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

pub(super) fn bid<'a>(bitmap: &Bitmap<'a>, _: Context) -> Option<Bid<'static, Bitmap<'a>>> {
    Bid::new(Cost::new(bitmap.entropy_bits() + 16.0, 0.0), |bitmap: &Bitmap, _, out| {
        if let Some(plan) = plan_bits(bitmap.counts.ones, bitmap.len as u64) {
            out.push(BYTE);
            put_counted(out, |out| encode_bits(&plan, bitmap.bytes, bitmap.len, out));
        }
    })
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
