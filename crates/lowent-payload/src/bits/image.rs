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

/// What the model takes. Where there are shapes, the row above tells most of where their edges lie.
pub(super) fn cost(bitmap: &Bitmap) -> Cost {
    /// Bits have shapes if their runs take at most this share of what independent bits would.
    const SHAPED_RUNS_SHARE: f32 = 0.5;
    const SHAPES_OVER_RUNS: f32 = 0.3;
    /// It passes quickly over blank stretches, and goes pixel by pixel near an edge.
    const PIXEL_NS: f32 = 0.3;
    const RUN_NS: f32 = 200.0;
    const BUSY_PIXEL_NS: f32 = 12.0;
    let (bits, len) = (bitmap.markov_bits(), bitmap.len as f32);
    let has_shapes = bits <= SHAPED_RUNS_SHARE * bitmap.entropy_bits();
    let ns = (PIXEL_NS * len + RUN_NS * bitmap.counts.runs as f32).min(BUSY_PIXEL_NS * len);
    Cost::new(if has_shapes { SHAPES_OVER_RUNS * bits } else { bits } + 24.0, ns)
}

pub(super) fn bid<'a>(bitmap: &Bitmap<'a>, context: Context) -> Option<Bid<'static, Bitmap<'a>>> {
    /// Only writing shows what the rows are worth, so the model bids low enough to go first.
    const HOPE: f32 = 0.5;
    let (rows, cost) = (context.rows?, cost(bitmap));
    Bid::new(Cost { bits: HOPE * cost.bits, ..cost }, move |bitmap: &Bitmap, _, out| {
        out.push(BYTE);
        write_rows(bitmap.bytes, bitmap.len, rows, out);
    })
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
