//! The tile codec of the system's cfitsio.

use anyhow::{Result, ensure};
use std::ffi::c_int;

type Compress<T> = unsafe extern "C" fn(*const T, c_int, *mut u8, c_int, c_int) -> c_int;
type Decompress<T> = unsafe extern "C" fn(*const u8, c_int, *mut T, c_int, c_int) -> c_int;

/// A pixel type, with cfitsio's calls for it.
pub(crate) trait Pixel: lowent_fits_rice::Pixel + Default + PartialEq {
    const COMPRESS: Compress<Self>;
    const DECOMPRESS: Decompress<Self>;

    /// The low bits of `pattern`.
    fn wrap(pattern: u32) -> Self;
}

macro_rules! pixel {
    ($pixel:ty, $compress:ident, $decompress:ident) => {
        #[link(name = "cfitsio")]
        unsafe extern "C" {
            fn $compress(
                pixels: *const $pixel,
                count: c_int,
                out: *mut u8,
                len: c_int,
                block: c_int,
            ) -> c_int;
            fn $decompress(
                stream: *const u8,
                len: c_int,
                out: *mut $pixel,
                count: c_int,
                block: c_int,
            ) -> c_int;
        }

        impl Pixel for $pixel {
            const COMPRESS: Compress<Self> = $compress;
            const DECOMPRESS: Decompress<Self> = $decompress;

            fn wrap(pattern: u32) -> Self {
                pattern as Self
            }
        }
    };
}
pixel!(u8, fits_rcomp_byte, fits_rdecomp_byte);
pixel!(i16, fits_rcomp_short, fits_rdecomp_short);
pixel!(i32, fits_rcomp, fits_rdecomp);

/// Room for the stream of `count` pixels, in any block size.
pub(crate) fn room<T: Pixel>(count: usize) -> usize {
    (count + 8) * (size_of::<T>() + 1)
}

/// Encodes a tile, and returns the bytes written.
pub(crate) fn encode<T: Pixel>(block: u32, pixels: &[T], out: &mut [u8]) -> Result<usize> {
    ensure!(block > 0 && !pixels.is_empty() && out.len() >= room::<T>(pixels.len()));
    let (count, len, block) = (pixels.len().try_into()?, out.len().try_into()?, block.try_into()?);
    // SAFETY: the pointers and lengths are those of live slices, and `out` holds the worst case.
    let written = unsafe { T::COMPRESS(pixels.as_ptr(), count, out.as_mut_ptr(), len, block) };
    ensure!(written >= 0, "cfitsio fails to encode");
    Ok(written as usize)
}

/// Fills `pixels` from a tile's stream.
///
/// # Safety
/// `stream` must be a whole stream of that many pixels: cfitsio looks for the end of its input only
/// after each block.
pub(crate) unsafe fn decode<T: Pixel>(block: u32, stream: &[u8], pixels: &mut [T]) -> Result<()> {
    let (len, count, block) =
        (stream.len().try_into()?, pixels.len().try_into()?, block.try_into()?);
    // SAFETY: the pointers and lengths are those of live slices, and the caller vouches for the rest.
    let status = unsafe { T::DECOMPRESS(stream.as_ptr(), len, pixels.as_mut_ptr(), count, block) };
    ensure!(status == 0, "cfitsio fails to decode");
    Ok(())
}
