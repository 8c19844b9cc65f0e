//! Independent bits in Ryabko and Sharova's code, for the best profile.

use super::{Bitmap, clear_padding};
use crate::prelude::*;
use crate::thresholds::RYABKO_OVER_ENTROPY;
use lowent_ryabko::internal::{decode_bits, encode_bits};

const BYTE: u8 = 6;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Code("ryabko"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

pub(super) fn offer(bitmap: &Bitmap, context: Context, chooser: &mut Chooser) {
    let least_size = RYABKO_OVER_ENTROPY * bitmap.entropy_bits() / 8.0;
    if context.codec == Codec::Ryabko
        || context.is_best() && least_size < chooser.size_to_beat() as f64
    {
        chooser.try_now(|out| {
            out.push(BYTE);
            put_counted(out, |out| encode_bits(bitmap.bytes, bitmap.len, bitmap.counts.ones, out));
        });
    }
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
