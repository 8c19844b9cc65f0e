//! Compression in one call.

use crate::block_coder::BlockCoder;
use crate::container::{FrameWriter, MAX_BLOCK_BYTES, MAX_IMAGE_WIDTH};
use crate::cut::{Beyond, Cutter, block_len, looks_like_sparse_bitmap};
use crate::{Error, ErrorKind, Int, IntType, Kind, Options, Result};
use lowent_bits::bitvec::order::BitOrder;
use lowent_bits::bitvec::slice::BitSlice;
use lowent_bits::bitvec::store::BitStore;
use lowent_bits::internal::PackedBits;
use lowent_kernels::{Lane, Slice, each_width};
use lowent_payload::{Coded, Context, Layout, NumberLayout, Rows};

/// Members or list entries in a block: a query decodes this many.
pub(crate) const LIST_BLOCK: usize = 1 << 16;
const INT_BLOCK: usize = 1 << 18;

impl Options {
    /// Compresses bytes, looked at as [`view`](Self::view) says.
    ///
    /// # Errors
    /// If the codec cannot serve the view, or the bytes are not what the view and shape say.
    pub fn compress_bytes(&self, bytes: &[u8]) -> Result<Vec<u8>> {
        let (context, mut cutter) = (self.context(Kind::Bytes)?, Cutter::new(self)?);
        let blocks = cutter.cut(bytes, Beyond::End)?;
        let mut frame = FrameWriter::new(context.version(), Kind::Bytes);
        frame.describe(cutter.descriptor());
        let mut coder =
            BlockCoder::new(lowent_payload::encode_bytes, context, self.encoding_workers());
        frame.push(coder.code(blocks, cutter.slices(), false), true);
        Ok(frame.into_bytes())
    }

    /// Compresses a bit sequence, in index order.
    ///
    /// # Errors
    /// If the codec cannot serve bits; [`Kind::codecs`] lists those that can.
    pub fn compress_bits<T: BitStore, O: BitOrder>(
        &self,
        bits: &BitSlice<T, O>,
    ) -> Result<Vec<u8>> {
        self.compress_packed(&PackedBits::new(bits), None)
    }

    /// Compresses a bilevel image, given as rows of `width` pixels without padding.
    ///
    /// # Errors
    /// If `width` is 0 or above 2²², or the pixels are no whole number of rows.
    pub fn compress_image<T: BitStore, O: BitOrder>(
        &self,
        pixels: &BitSlice<T, O>,
        width: usize,
    ) -> Result<Vec<u8>> {
        let message = if !(1..=MAX_IMAGE_WIDTH).contains(&width) {
            format!("an image must be 1 to {MAX_IMAGE_WIDTH} pixels wide, not {width}")
        } else if !pixels.len().is_multiple_of(width) {
            format!("{} pixels are no whole number of rows of {width}", pixels.len())
        } else {
            return self.compress_packed(&PackedBits::new(pixels), Some(width));
        };
        Err(Error::new(ErrorKind::InvalidInput, message))
    }

    /// Compresses integers.
    ///
    /// # Errors
    /// If the codec cannot serve their type.
    pub fn compress_ints<T: Int>(&self, values: &[T]) -> Result<Vec<u8>> {
        self.compress_int_bytes(
            T::TYPE,
            each_width!(Slice, T::unsigned(values), bits => bytemuck::cast_slice(bits)),
        )
    }

    /// Compresses a set, in time that goes by its members and not by their range.
    ///
    /// # Errors
    /// If `members` does not strictly increase, or the codec cannot serve sets.
    pub fn compress_set(&self, members: &[u64]) -> Result<Vec<u8>> {
        self.frame(
            Kind::Set,
            size_of_val(members),
            || set_blocks(members),
            lowent_payload::encode_set,
        )
    }

    /// Compresses a set of `u32`, to the same frame as [`compress_set`](Self::compress_set).
    /// [`decompress_ints`](Self::decompress_ints) gives the members back as `u32`, and
    /// [`decompress_set`](Self::decompress_set) as `u64`.
    ///
    /// # Errors
    /// As `compress_set`.
    pub fn compress_set_u32(&self, members: &[u32]) -> Result<Vec<u8>> {
        self.frame(
            Kind::Set,
            size_of_val(members),
            || set_blocks(members),
            lowent_payload::encode_set,
        )
    }

    fn compress_int_bytes(&self, int: IntType, bytes: &[u8]) -> Result<Vec<u8>> {
        let (context, numbers) = (self.context(Kind::Ints(int))?, NumberLayout::native(int.size()));
        let blocks = bytes
            .chunks(INT_BLOCK * int.size())
            .map(|block| (block, Layout::Numbers(numbers)).into());
        let mut frame = FrameWriter::new(context.version(), Kind::Ints(int));
        let mut coder =
            BlockCoder::new(lowent_payload::encode_ints, context, self.encoding_workers());
        frame.push(coder.code(blocks.collect(), None, false), true);
        Ok(frame.into_bytes())
    }

    fn compress_packed(&self, bits: &PackedBits, width: Option<usize>) -> Result<Vec<u8>> {
        let (mut blocks, mut rest, mut left) = (Vec::new(), &*bits.bytes, bits.len);
        while !rest.is_empty() {
            // Eight rows take `width` bytes, or that many rounded up to eight with their padding.
            let whole_rows = |width: usize| MAX_BLOCK_BYTES / width.next_multiple_of(8) * width;
            let bytes;
            (bytes, rest) = rest.split_at(
                width
                    .map_or_else(|| block_len(rest, looks_like_sparse_bitmap), whole_rows)
                    .min(rest.len()),
            );
            let len = left.min(8 * bytes.len());
            blocks.push((bytes, len));
            left -= len;
        }
        let kind = width.map_or(Kind::Bits, |width| Kind::Image { width });
        self.frame(
            kind,
            bits.bytes.len(),
            || Ok(blocks),
            |(bytes, len), context| {
                lowent_payload::encode_bits(bytes, len, context.in_rows(width.map(Rows::Unpadded)))
            },
        )
    }

    fn frame<B: Send>(
        &self,
        kind: Kind,
        bytes: usize,
        blocks: impl FnOnce() -> Result<Vec<B>>,
        encode: impl Fn(B, Context) -> Coded + Sync,
    ) -> Result<Vec<u8>> {
        let context = self.context(kind)?;
        let mut frame = FrameWriter::new(context.version(), kind);
        frame.push(
            self.encoding_workers().map(blocks()?, bytes, |block| encode(block, context)),
            true,
        );
        Ok(frame.into_bytes())
    }
}

fn set_blocks<T: Lane>(members: &[T]) -> Result<Vec<&[T]>> {
    let Some(at) = lowent_payload::first_disorder(members) else {
        return Ok(members.chunks(LIST_BLOCK).collect());
    };
    let (before, member) = (members[at - 1], members[at]);
    let message =
        format!("a set must strictly increase, but {member} at position {at} follows {before}");
    Err(Error::new(ErrorKind::InvalidInput, message))
}
