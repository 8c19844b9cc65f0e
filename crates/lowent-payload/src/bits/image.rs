//! Bits in rows, each coded in the context of its neighbours.

use super::Bitmap;
use crate::prelude::*;
use lowent_bits::{BitReader, BitWriter, Msb0};
use lowent_ryabko::internal::{decode_rows, encode_rows};
use std::borrow::Cow;

const BYTE: u8 = 7;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Code("image-model"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

pub(super) fn offer(bitmap: &Bitmap, context: Context, chooser: &mut Chooser) {
    let Some(rows) = context.rows else { return };
    chooser.try_now(|out| {
        out.push(BYTE);
        write_rows(bitmap.bytes, bitmap.len, rows, out);
    });
    // The model's set-up is lost on a few bytes, and its learning on scattered dots.
    if !context.is_best() && chooser.size_to_beat() < (bitmap.entropy_bits() / 8.0) as usize {
        chooser.close();
    }
}

pub(super) fn write_rows(bytes: &[u8], len: usize, rows: Rows, out: &mut Vec<u8>) {
    let (width, padded) = match rows {
        Rows::Unpadded(width) if width % 8 != 0 => {
            (width, Cow::Owned(repack(bytes, len / width, width, true)))
        }
        Rows::Padded(width) | Rows::Unpadded(width) => (width, Cow::Borrowed(bytes)),
    };
    put_counted(out, |out| encode_rows(&padded, width, out));
}

pub(super) fn read(
    payload: &mut Payload,
    context: Context,
    _: u8,
    len: usize,
    out: &mut [u8],
) -> Result<()> {
    read_rows(payload, len, context.rows.ok_or(UNKNOWN_METHOD)?, out)
}

pub(super) fn read_rows(
    payload: &mut Payload,
    len: usize,
    rows: Rows,
    out: &mut [u8],
) -> Result<()> {
    match rows {
        Rows::Unpadded(width) if width % 8 != 0 => {
            let mut padded = vec![0; len / width * width.div_ceil(8)];
            decode_rows(payload.counted()?, width, &mut padded)?;
            out.copy_from_slice(&repack(&padded, len / width, width, false));
            Ok(())
        }
        Rows::Padded(width) | Rows::Unpadded(width) => decode_rows(payload.counted()?, width, out),
    }
}

/// Copies `count` rows of `width` bits, and adds their padding or removes it.
fn repack(rows: &[u8], count: usize, width: usize, pad: bool) -> Vec<u8> {
    let (mut reader, mut writer) = (BitReader::<Msb0>::new(rows), BitWriter::<Msb0>::new());
    for _ in 0..count {
        for done in (0..width).step_by(56) {
            let bits = (width - done).min(56) as u32;
            writer.write_bits(reader.read_bits(bits).expect("the rows are all there"), bits);
        }
        if pad { writer.align() } else { reader.align() }
    }
    writer.finish()
}
