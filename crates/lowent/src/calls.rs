//! One call each way, with default [`Options`].

use crate::bitvec::order::{BitOrder, Msb0};
use crate::bitvec::{slice::BitSlice, store::BitStore, vec::BitVec};
use crate::{Array, Element, Image, Int, Options, Result};

const TAKES_ANYTHING: &str = "the default options take any input of this kind";

/// Compresses bytes: a PBM or `.npy` file as such, and anything else as the numbers that it seems to hold.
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

/// The same for members that are `u32`. [`decompress_ints`] gives them back as such.
///
/// # Errors
/// If `members` does not strictly increase.
pub fn compress_set_u32(members: &[u32]) -> Result<Vec<u8>> {
    Options::new().compress_set_u32(members)
}

/// Compresses an array of integers, floats or bools whose `values` are in C order: the last axis
/// changes fastest.
///
/// ```
/// let mask: Vec<bool> = (0..10_000).map(|at| at % 100 > at / 100).collect();
/// let packed = lowent::compress_array(&mask, &[100, 100])?;
/// let array = lowent::decompress_array::<bool>(&packed)?;
/// assert_eq!((array.values, array.shape), (mask, vec![100, 100]));
/// # Ok::<(), lowent::Error>(())
/// ```
///
/// # Errors
/// If the shape has more than 32 axes, or another number of elements.
pub fn compress_array<T: Element>(values: &[T], shape: &[usize]) -> Result<Vec<u8>> {
    Options::new().compress_array(values, shape)
}

/// The inverse of [`compress_array`]. It also reads what the command line made of a `.npy` file, or
/// with `--shape`.
///
/// # Errors
/// If the data is not one whole and sound frame, holds no array of `T`, or decodes to more than 1 GiB.
pub fn decompress_array<T: Element>(packed: &[u8]) -> Result<Array<T>> {
    Options::new().decompress_array(packed)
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
