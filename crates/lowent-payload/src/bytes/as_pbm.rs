//! Bytes as pieces of PBM images: headers, and rows of pixels.

use super::block::EVIDENT;
use super::{Bytes, Layout, Segment};
use crate::bits::{self, Bitmap};
use crate::ints;
use crate::prelude::*;

const BYTE: u8 = 1;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::View("pbm"),
    since: Version::V1,
    may_nest: ANYWHERE,
};

pub(super) fn bid<'a>(block: &Bytes<'a>, _: Context) -> Option<Bid<'static, Bytes<'a>>> {
    let Layout::Pbm(segments) = block.layout.clone() else { return None };
    Bid::new(EVIDENT, move |block: &Bytes, context, out| {
        write_segments(block.bytes, &segments, context, out)
    })
}

fn write_segments(mut bytes: &[u8], segments: &[Segment], context: Context, out: &mut Vec<u8>) {
    out.push(BYTE);
    for segment in segments {
        let (literal, raster) = bytes[..segment.size()].split_at(segment.literal);
        bytes = &bytes[segment.size()..];
        // Padding that is not zero is kept by counting it as pixels.
        let padding = bits::padding(segment.width);
        let stride = segment.width.div_ceil(8).max(1);
        let clean = raster.chunks(stride).all(|row| row[stride - 1] & padding == 0);
        let width = if clean { segment.width } else { 8 * stride };
        put_varint(out, segment.rows as u64);
        if segment.rows > 0 {
            put_varint(out, width as u64);
        }
        if segment.rows > 0 && literal == usual_header(width, segment.rows).as_bytes() {
            put_varint(out, 0);
        } else {
            put_varint(out, literal.len() as u64 + 1);
            if !literal.is_empty() {
                ints::write(literal, context.unforced(), out);
            }
        }
        if segment.rows > 0 {
            let context = context.in_rows(Some(Rows::Padded(width)));
            bits::write(&Bitmap::new(raster, 8 * raster.len()), context, out);
        }
    }
}

pub(super) fn read(
    payload: &mut Payload,
    context: Context,
    _: u8,
    mut out: &mut [u8],
) -> Result<()> {
    const OVERSHOOT: Error = Error::corrupt("an image's pieces overshoot the length");
    while !out.is_empty() {
        let rows = payload.count(out.len())?;
        let width =
            out.len().checked_div(rows).map_or(Ok(0), |stride| payload.count(8 * stride))?;
        match payload.count(out.len() + 1)? {
            0 | 1 if rows == 0 => return Err(Error::corrupt("a piece of an image is empty")),
            0 => {
                let header = usual_header(width, rows);
                out.split_off_mut(..header.len())
                    .ok_or(OVERSHOOT)?
                    .copy_from_slice(header.as_bytes());
            }
            1 => {}
            more => ints::read(payload, context, out.split_off_mut(..more - 1).ok_or(OVERSHOOT)?)?,
        }
        if rows > 0 {
            if width == 0 {
                return Err(Error::corrupt("an image has rows but no width"));
            }
            let raster = out.split_off_mut(..rows * width.div_ceil(8)).ok_or(OVERSHOOT)?;
            bits::read(
                payload,
                context.in_rows(Some(Rows::Padded(width))),
                8 * raster.len(),
                raster,
            )?;
        }
    }
    Ok(())
}

/// The header as nearly every program writes it.
fn usual_header(width: usize, height: usize) -> String {
    format!("P4\n{width} {height}\n")
}
