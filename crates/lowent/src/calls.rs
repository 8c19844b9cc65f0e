//! One call each way, with default [`Options`].

use crate::bitvec::order::{BitOrder, Msb0};
use crate::bitvec::{slice::BitSlice, store::BitStore, vec::BitVec};
use crate::{Image, Int, Options, Result};

const TAKES_ANYTHING: &str = "the default options take any input of this kind";

/// Compresses bytes: a PBM file as images, anything else as a bitmap or as symbols.
pub fn compress_bytes(bytes: &[u8]) -> Vec<u8> {
    Options::new().compress_bytes(bytes).expect(TAKES_ANYTHING)
}

/// Compresses a bit sequence of any store and order, in index order.
pub fn compress_bits<T: BitStore, O: BitOrder>(bits: &BitSlice<T, O>) -> Vec<u8> {
    Options::new().compress_bits(bits).expect(TAKES_ANYTHING)
}

/// Compresses integers of 8 to 64 bits, signed or not.
pub fn compress_ints<T: Int>(values: &[T]) -> Vec<u8> {
    Options::new().compress_ints(values).expect(TAKES_ANYTHING)
}

/// Compresses a set, in time that goes by its members and not by their range.
///
/// # Errors
/// If `members` does not strictly increase.
pub fn compress_set(members: &[u64]) -> Result<Vec<u8>> {
    Options::new().compress_set(members)
}

/// Compresses a bilevel image, given as rows of `width` pixels without padding.
///
/// # Errors
/// If `width` is 0 or above 2²², or the pixels are no whole number of rows.
pub fn compress_image<T: BitStore, O: BitOrder>(
    pixels: &BitSlice<T, O>,
    width: usize,
) -> Result<Vec<u8>> {
    Options::new().compress_image(pixels, width)
}

/// The inverse of [`compress_bytes`]. It also reads what the command line wrote, but for lists.
///
/// # Errors
/// If the data is not whole and sound, holds another kind, or decodes to more than 1 GiB.
pub fn decompress_bytes(packed: &[u8]) -> Result<Vec<u8>> {
    Options::new().decompress_bytes(packed)
}

/// The inverse of [`compress_bits`].
///
/// # Errors
/// As [`decompress_bytes`].
pub fn decompress_bits(packed: &[u8]) -> Result<BitVec<u8, Msb0>> {
    Options::new().decompress_bits(packed)
}

/// The inverse of [`compress_ints`], to the same type or a wider one. It also reads lists.
///
/// # Errors
/// As [`decompress_bytes`], or if `T` is too narrow.
pub fn decompress_ints<T: Int>(packed: &[u8]) -> Result<Vec<T>> {
    Options::new().decompress_ints(packed)
}

/// The inverse of [`compress_set`]. It also reads lists that strictly increase.
///
/// # Errors
/// As [`decompress_bytes`].
pub fn decompress_set(packed: &[u8]) -> Result<Vec<u64>> {
    Options::new().decompress_set(packed)
}

/// The inverse of [`compress_image`].
///
/// # Errors
/// As [`decompress_bytes`].
pub fn decompress_image(packed: &[u8]) -> Result<Image> {
    Options::new().decompress_image(packed)
}
