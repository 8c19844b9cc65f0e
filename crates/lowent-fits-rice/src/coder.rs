//! The public calls.

use crate::pixel::VECTOR_BLOCK;
use crate::{Pixel, decode, encode};
use alloc::vec::Vec;
use bytemuck::{cast_slice, cast_slice_mut};
use lowent_bits::{Error, Result};

/// Far more than any writer uses. A block's sum must fit 62 bits.
const MAX_BLOCK: u32 = 1 << 16;

/// The `RICE_1` coder for one block size. The default is 32, the size that cfitsio writes.
///
/// ```
/// use lowent_fits_rice::FitsRice;
///
/// let mut stream = Vec::new();
/// FitsRice::default().encode(&[7i32, 8, 8, 6], &mut stream)?;
/// let mut pixels = [0i32; 4];
/// FitsRice::default().decode(&stream, &mut pixels)?;
/// assert_eq!(pixels, [7, 8, 8, 6]);
/// # Ok::<(), lowent_fits_rice::Error>(())
/// ```
#[doc(alias("RICE_1", "fpack", "cfitsio"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FitsRice {
    block: usize,
}

impl Default for FitsRice {
    fn default() -> Self {
        Self { block: VECTOR_BLOCK }
    }
}

impl FitsRice {
    /// The coder for blocks of `block_size` pixels: the header's `BLOCKSIZE`.
    ///
    /// # Errors
    /// Unless `block_size` is from 1 to 65,536.
    pub fn new(block_size: u32) -> Result<Self> {
        if !(1..=MAX_BLOCK).contains(&block_size) {
            return Err(Error::invalid_parameter("the block size must be from 1 to 65,536"));
        }
        Ok(Self { block: block_size as usize })
    }

    /// The pixels in a block.
    pub fn block_size(&self) -> u32 {
        self.block as u32
    }

    /// A length in bytes that no tile of `count` pixels from this encoder exceeds.
    pub fn max_encoded_len<T: Pixel>(&self, count: usize) -> usize {
        encode::max_len(size_of::<T>(), self.block, count)
    }

    /// Appends the stream of one tile to `out`.
    ///
    /// # Errors
    /// If the tile is empty: its stream would have to start with a pixel.
    pub fn encode<T: Pixel>(&self, pixels: &[T], out: &mut Vec<u8>) -> Result<()> {
        if pixels.is_empty() {
            return Err(NO_PIXELS);
        }
        match size_of::<T>() {
            1 => encode::bytes(self.block, cast_slice(pixels), out),
            2 => encode::shorts(self.block, cast_slice(pixels), out),
            _ => encode::ints(self.block, cast_slice(pixels), out),
        }
        Ok(())
    }

    /// Fills `pixels` from the stream of one tile, and returns the bytes read.
    ///
    /// # Errors
    /// If the stream ends early or is corrupt, or if `pixels` is empty.
    pub fn decode<T: Pixel>(&self, stream: &[u8], pixels: &mut [T]) -> Result<usize> {
        if pixels.is_empty() {
            return Err(NO_PIXELS);
        }
        match size_of::<T>() {
            1 => decode::bytes(self.block, stream, cast_slice_mut(pixels)),
            2 => decode::shorts(self.block, stream, cast_slice_mut(pixels)),
            _ => decode::ints(self.block, stream, cast_slice_mut(pixels)),
        }
    }
}

const NO_PIXELS: Error = Error::invalid_input("a tile needs at least one pixel");
