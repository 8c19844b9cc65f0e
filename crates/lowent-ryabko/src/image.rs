//! Bilevel images, a row at a time.

mod model;
mod window;

use crate::{Error, Msb0, Result, zero_bits};
use alloc::vec::Vec;
use lowent_arith::internal::finish_payload;
use lowent_arith::{Decoder, Encoder};
use lowent_bits::bitvec::{order::BitOrder, slice::BitSlice, store::BitStore, vec::BitVec};
use lowent_bits::internal::PackedBits;
use model::Model;
use window::Window;

const NO_WIDTH: Error = Error::invalid_parameter("an image must be at least one pixel wide");

/// Appends the stream for an image whose rows of `width` pixels follow each other without padding.
/// It holds neither the width nor the height.
///
/// ```
/// use lowent_ryabko::{bitvec::prelude::*, encode_image};
///
/// // A triangle in 200 rows of 200 pixels, which take 5000 bytes as they are.
/// let pixels: BitVec = (0..200 * 200).map(|at| at % 200 < at / 200).collect();
/// let mut bytes = Vec::new();
/// encode_image(&pixels, 200, &mut bytes)?;
/// assert!(bytes.len() < 100);
/// # Ok::<(), lowent_ryabko::Error>(())
/// ```
///
/// # Errors
/// If `width` is 0, or `pixels` ends inside a row.
#[doc(alias("JBIG", "bilevel"))]
pub fn encode_image<T: BitStore, O: BitOrder>(
    pixels: &BitSlice<T, O>,
    width: usize,
    out: &mut Vec<u8>,
) -> Result<()> {
    if pixels.len().checked_rem(width).ok_or(NO_WIDTH)? != 0 {
        return Err(Error::invalid_input("the pixels end inside a row"));
    }
    let raster = Raster { width, height: pixels.len() / width, stride: width as u64 };
    encode(&PackedBits::new(pixels).bytes, raster, out);
    Ok(())
}

/// Decodes an image from the stream at the start of `bytes`, and returns the bytes read too.
///
/// ```
/// use lowent_ryabko::{bitvec::prelude::*, decode_image, encode_image};
///
/// let (width, height, mut bytes) = (3, 2, Vec::new()); // Store the size beside the stream.
/// encode_image(bits![1, 0, 0, 0, 1, 1], width, &mut bytes)?;
/// let (pixels, used) = decode_image(&bytes, width, height)?;
/// assert_eq!(pixels[width..], bits![0, 1, 1]);
/// assert!(decode_image(&bytes[..used - 1], width, height).is_err());
/// # Ok::<(), lowent_ryabko::Error>(())
/// ```
///
/// # Errors
/// If `width` is 0, the pixels cannot be allocated, or the stream is cut short or wrongly ended.
pub fn decode_image(
    bytes: &[u8],
    width: usize,
    height: usize,
) -> Result<(BitVec<u8, Msb0>, usize)> {
    if width == 0 {
        return Err(NO_WIDTH);
    }
    let mut pixels = zero_bits(width.saturating_mul(height))?;
    let raster = Raster { width, height, stride: width as u64 };
    let used = decode(bytes, raster, pixels.as_raw_mut_slice()).finish()?;
    Ok((pixels, used))
}

/// Appends the payload for `rows`, each of `width` pixels and padded to whole bytes.
pub fn encode_rows(rows: &[u8], width: usize, out: &mut Vec<u8>) {
    encode(rows, Raster::padded(rows, width), out);
}

/// Overwrites `rows` with the image in the whole of `payload`. Their padding becomes zero.
pub fn decode_rows(payload: &[u8], width: usize, rows: &mut [u8]) -> Result<()> {
    finish_payload(decode(payload, Raster::padded(rows, width), rows))
}

/// Where the pixels lie in `Msb0` bytes.
#[derive(Clone, Copy)]
struct Raster {
    width: usize,
    height: usize,
    /// The bits from the start of a row to the start of the next.
    stride: u64,
}

impl Raster {
    fn padded(rows: &[u8], width: usize) -> Self {
        let row_len = width.div_ceil(8);
        assert!(width > 0 && rows.len().is_multiple_of(row_len), "the rows are whole");
        Self { width, height: rows.len() / row_len, stride: 8 * row_len as u64 }
    }

    fn row_starts(self) -> impl Iterator<Item = u64> {
        (0..self.height as u64).map(move |y| y * self.stride)
    }
}

fn encode(bytes: &[u8], raster: Raster, out: &mut Vec<u8>) {
    if raster.height == 0 {
        return;
    }
    let mut encoder = Encoder::appending(core::mem::take(out));
    let (mut model, mut window) = (Model::new(), Window::new(raster.width));
    for start in raster.row_starts() {
        window.advance();
        window.load(bytes, start);
        model.code_row(&mut encoder, &mut window);
    }
    *out = encoder.finish();
}

fn decode<'a>(stream: &'a [u8], raster: Raster, bytes: &mut [u8]) -> Decoder<'a> {
    let mut decoder = Decoder::new(stream);
    if raster.height > 0 {
        let (mut model, mut window) = (Model::new(), Window::new(raster.width));
        for start in raster.row_starts() {
            window.advance();
            model.code_row(&mut decoder, &mut window);
            window.store(bytes, start);
        }
    }
    decoder
}
