//! One call each way, with default [`Options`].

use crate::bitvec::order::{BitOrder, Msb0};
use crate::bitvec::{slice::BitSlice, store::BitStore, vec::BitVec};
use crate::{Array, Element, Image, Int, Options, Result};

const TAKES_ANYTHING: &str = "the default options take any input of this kind";

/// Compresses bytes: a PBM or `.npy` file as such, and anything else as the numbers that it seems to hold.
///
/// ```
/// let mut file = vec![0u8; 100_000];
/// file[31_415] = 9;
/// let packed = lowent::compress_bytes(&file);
/// assert!(packed.len() < 50);
/// assert_eq!(lowent::decompress_bytes(&packed)?, file);
/// # Ok::<(), lowent::Error>(())
/// ```
pub fn compress_bytes(bytes: &[u8]) -> Vec<u8> {
    Options::new().compress_bytes(bytes).expect(TAKES_ANYTHING)
}

/// Compresses a bit sequence of any store and order, in index order.
///
/// ```
/// use lowent::bitvec::prelude::*;
///
/// // Any slice of words can be seen as bits.
/// let mut words = [0u64; 1000];
/// words[500] = 0b100;
/// let packed = lowent::compress_bits(words.view_bits::<Lsb0>());
/// assert!(packed.len() < 50);
/// assert_eq!(lowent::decompress_bits(&packed)?.first_one(), Some(500 * 64 + 2));
/// # Ok::<(), lowent::Error>(())
/// ```
#[doc(alias("bitmap", "bitset"))]
pub fn compress_bits<T: BitStore, O: BitOrder>(bits: &BitSlice<T, O>) -> Vec<u8> {
    Options::new().compress_bits(bits).expect(TAKES_ANYTHING)
}

/// Compresses integers of 8 to 64 bits, signed or not.
///
/// ```
/// // A timestamp a minute, some of them a second late.
/// let time = |n: i64| 1_700_000_000 + 60 * n + i64::from(n % 97 == 0);
/// let times: Vec<i64> = (0..10_000).map(time).collect();
/// let packed = lowent::compress_ints(&times);
/// assert!(packed.len() < size_of_val(&times[..]) / 50);
/// assert_eq!(lowent::decompress_ints::<i64>(&packed)?, times);
/// # Ok::<(), lowent::Error>(())
/// ```
#[doc(alias = "time_series")]
pub fn compress_ints<T: Int>(values: &[T]) -> Vec<u8> {
    Options::new().compress_ints(values).expect(TAKES_ANYTHING)
}

/// Compresses a set, in time that goes by its members and not by their range. For members that are
/// `u32` there is [`Options::compress_set_u32`].
///
/// ```
/// let mut ids = vec![1 << 60, 7, 1 << 40, 7];
/// assert!(lowent::compress_set(&ids).is_err());
///
/// ids.sort_unstable();
/// ids.dedup();
/// assert_eq!(lowent::decompress_set(&lowent::compress_set(&ids)?)?, [7, 1 << 40, 1 << 60]);
/// # Ok::<(), lowent::Error>(())
/// ```
///
/// # Errors
/// If `members` does not strictly increase.
#[doc(alias = "posting_list")]
pub fn compress_set(members: &[u64]) -> Result<Vec<u8>> {
    Options::new().compress_set(members)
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
/// with `--shape`. An array from NumPy may be in Fortran's order, so look at [`Array::fortran_order`].
///
/// ```
/// // Floats come back bit for bit, and only as their own type.
/// let packed = lowent::compress_array(&[0.1, -0.0, f32::NAN], &[3])?;
/// let values = lowent::decompress_array::<f32>(&packed)?.values;
/// assert!(values[0] == 0.1 && values[1].is_sign_negative() && values[2].is_nan());
/// assert!(lowent::decompress_array::<f64>(&packed).is_err());
/// # Ok::<(), lowent::Error>(())
/// ```
///
/// # Errors
/// If the data is not one whole and sound frame, holds no array of `T`, or decodes to more than 1 GiB.
pub fn decompress_array<T: Element>(packed: &[u8]) -> Result<Array<T>> {
    Options::new().decompress_array(packed)
}

/// Compresses a bilevel image, given as rows of `width` pixels without padding.
///
/// ```
/// use lowent::bitvec::prelude::*;
///
/// // A triangle in rows of 1000 pixels. Each row is much like the one above.
/// let pixels: BitVec = (0..1_000_000).map(|at| at % 1000 < at / 1000).collect();
/// let packed = lowent::compress_image(&pixels, 1000)?;
/// assert!(packed.len() < 1250); // A hundredth of the bitmap.
/// # Ok::<(), lowent::Error>(())
/// ```
///
/// # Errors
/// If `width` is 0 or above 2²², or the pixels are no whole number of rows.
#[doc(alias("bilevel", "mask"))]
pub fn compress_image<T: BitStore, O: BitOrder>(
    pixels: &BitSlice<T, O>,
    width: usize,
) -> Result<Vec<u8>> {
    Options::new().compress_image(pixels, width)
}

/// The inverse of [`compress_bytes`]. It also reads what the command line wrote, except from a list.
///
/// ```
/// // Frames that were joined decode as one, and damage is an error.
/// let mut packed = [lowent::compress_bytes(b"low "), lowent::compress_bytes(b"entropy")].concat();
/// assert_eq!(lowent::decompress_bytes(&packed)?, b"low entropy");
/// packed[10] ^= 1;
/// assert!(lowent::decompress_bytes(&packed).is_err());
/// # Ok::<(), lowent::Error>(())
/// ```
///
/// # Errors
/// If the data is not whole and sound, holds another kind, or decodes to more than 1 GiB.
pub fn decompress_bytes(packed: &[u8]) -> Result<Vec<u8>> {
    Options::new().decompress_bytes(packed)
}

/// The inverse of [`compress_bits`].
///
/// ```
/// use lowent::bitvec::prelude::*;
///
/// // The length comes back exactly, and the first bit is the highest of its byte.
/// let bits = lowent::decompress_bits(&lowent::compress_bits(bits![1, 0, 1]))?;
/// assert_eq!(bits.len(), 3);
/// assert_eq!(bits.into_vec(), [0b1010_0000]);
/// # Ok::<(), lowent::Error>(())
/// ```
///
/// # Errors
/// As [`decompress_bytes`].
pub fn decompress_bits(packed: &[u8]) -> Result<BitVec<u8, Msb0>> {
    Options::new().decompress_bits(packed)
}

/// The inverse of [`compress_ints`], to the same type or a wider one. It also reads lists.
///
/// ```
/// let packed = lowent::compress_ints(&[-300i16, 0, 300]);
/// assert_eq!(lowent::decompress_ints::<i64>(&packed)?, [-300, 0, 300]);
/// let error = lowent::decompress_ints::<i8>(&packed).unwrap_err();
/// assert_eq!(error.kind(), lowent::ErrorKind::TooNarrow);
/// # Ok::<(), lowent::Error>(())
/// ```
///
/// # Errors
/// As [`decompress_bytes`], or if `T` is too narrow.
pub fn decompress_ints<T: Int>(packed: &[u8]) -> Result<Vec<T>> {
    Options::new().decompress_ints(packed)
}

/// The inverse of [`compress_set`]. It also reads lists that strictly increase.
///
/// ```
/// // The members come in order. To ask about a few without decoding all, use an `Archive`.
/// let members = lowent::decompress_set(&lowent::compress_set(&[2, 3, 5, 7, 11])?)?;
/// assert_eq!(members.binary_search(&7), Ok(3));
/// # Ok::<(), lowent::Error>(())
/// ```
///
/// # Errors
/// As [`decompress_bytes`].
pub fn decompress_set(packed: &[u8]) -> Result<Vec<u64>> {
    Options::new().decompress_set(packed)
}

/// The inverse of [`compress_image`].
///
/// ```
/// use lowent::bitvec::prelude::*;
///
/// let packed = lowent::compress_image(bits![0, 0, 0, 0, 0, 1], 3)?;
/// let image = lowent::decompress_image(&packed)?;
/// assert_eq!((image.width, image.pixels.len() / image.width), (3, 2));
/// let (x, y) = (2, 1);
/// assert!(image.pixels[y * image.width + x]);
/// # Ok::<(), lowent::Error>(())
/// ```
///
/// # Errors
/// As [`decompress_bytes`].
pub fn decompress_image(packed: &[u8]) -> Result<Image> {
    Options::new().decompress_image(packed)
}
