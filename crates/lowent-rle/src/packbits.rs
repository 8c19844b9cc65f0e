//! PackBits, from section 9 of TIFF 6.0.

mod decode;
mod encode;

use crate::faults::TOO_LONG;
use alloc::vec::Vec;
use decode::Overshoot;
use lowent_bits::Result;

/// The most bytes that one packet stands for.
const MAX_PACKET: usize = 128;
/// The header of no packet. Those below it start literals, and those above it repeats.
const NO_OP: u8 = 128;
/// How far a coder goes packet by packet after a batch of long literals, which are faster copied.
const LITERAL_STRETCH: usize = 8192;

/// PackBits, as in TIFF, for any bytes: packets that repeat one byte, or hold bytes as they are.
///
/// TIFF packs each row on its own, so call [`encode`](Self::encode) once a row.
/// [`decode`](Self::decode) takes one row or a whole strip.
///
/// ```
/// use lowent_rle::PackBits;
///
/// let mut coded = Vec::new();
/// PackBits.encode(b"aaaaabc", &mut coded);
/// assert_eq!(coded, b"\xfca\x01bc");
///
/// let mut row = [0; 7];
/// assert_eq!(PackBits.decode(&coded, &mut row)?, coded.len());
/// assert_eq!(&row, b"aaaaabc");
/// # Ok::<(), lowent_rle::Error>(())
/// ```
#[doc(alias("RLE", "TIFF"))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct PackBits;

impl PackBits {
    /// Appends the packets of `input` to `out`.
    pub fn encode(&self, input: &[u8], out: &mut Vec<u8>) {
        encode::encode(input, &mut |bytes| out.extend_from_slice(bytes));
    }

    /// The number of bytes that [`encode`](Self::encode) appends.
    pub fn encoded_len(&self, input: &[u8]) -> usize {
        let mut len = 0;
        encode::encode(input, &mut |bytes| len += bytes.len());
        len
    }

    /// The most that [`encode`](Self::encode) appends for `len` bytes: len + ⌈len / 128⌉.
    pub const fn max_encoded_len(&self, len: usize) -> usize {
        len.saturating_add(len.div_ceil(MAX_PACKET))
    }

    /// Fills `out` and returns the number of bytes read.
    ///
    /// # Errors
    /// If a packet overshoots `out`, or the bytes end early. The error has the packet's offset in
    /// `bytes`, and `out` holds anything.
    pub fn decode(&self, bytes: &[u8], out: &mut [u8]) -> Result<usize> {
        decode::decode(bytes, out, Overshoot::Refused)
    }

    /// As [`decode`](Self::decode), but the part of the last packet that overshoots `out` is dropped,
    /// as libtiff does. Some writers, GIMP among them, let a run pass the end of a row.
    ///
    /// ```
    /// let mut row = [0; 4];
    /// assert_eq!(lowent_rle::PackBits.decode_lenient(&[0xfc, 7], &mut row)?, 2);
    /// assert_eq!(row, [7; 4]);
    /// # Ok::<(), lowent_rle::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the bytes end early, or inside a packet.
    pub fn decode_lenient(&self, bytes: &[u8], out: &mut [u8]) -> Result<usize> {
        decode::decode(bytes, out, Overshoot::Dropped)
    }

    /// The number of bytes that all the packets of `bytes` stand for.
    ///
    /// # Errors
    /// If the bytes end inside a packet, or the number does not fit `usize`.
    pub fn decoded_len(&self, bytes: &[u8]) -> Result<usize> {
        let (mut read, mut total) = (0, 0usize);
        while read < bytes.len() {
            let (data, length) = decode::packet_at(bytes, read)?;
            total = total.checked_add(length).ok_or(TOO_LONG)?;
            read += 1 + data.len();
        }
        Ok(total)
    }
}
