//! Codewords to and from their `Lsb0` stream, sixteen at a time.

use alloc::vec::Vec;
use lowent_bits::internal::end_of_padding;
use lowent_bits::{BitReader, Error, Lsb0, Result};
use lowent_kernels::fearless_simd::{prelude::*, u32x16};
use lowent_kernels::{Token, Unpacker, dispatch, pack_lanes};

/// Sixteen codewords fill whole bytes, whatever their width.
pub(crate) const BATCH: usize = 16;
/// The bytes that the vector kernels touch for one batch.
const REACH: usize = 64;

/// Moves the whole batches of `codewords` to `out`.
///
/// A batch fills whole bytes, so each is packed on its own, by one vector store whose excess the next
/// overwrites.
pub(crate) fn drain_batches(codewords: &mut Vec<u16>, width: u32, out: &mut Vec<u8>) {
    let (batches, _) = codewords.as_chunks::<BATCH>();
    let (start, batch_len) = (out.len(), 2 * width as usize);
    let end = start + batches.len() * batch_len;
    out.resize(end + REACH, 0);
    let room = &mut out[start..];
    dispatch!(simd => for (index, batch) in batches.iter().enumerate() {
        let fields = u32x16::from_fn(simd, #[inline(always)] |lane| u32::from(batch[lane]));
        let room = room[index * batch_len..].first_chunk_mut().expect("room was made");
        pack_lanes(simd, fields, width, room);
    });
    out.truncate(end);
    codewords.drain(..batches.len() * BATCH);
}

/// Appends the last `codewords` of a stream, and zeros up to a whole byte.
pub(crate) fn finish(mut codewords: Vec<u16>, width: u32, out: &mut Vec<u8>) {
    let end = out.len() + (codewords.len() * width as usize).div_ceil(8);
    codewords.resize(codewords.len().next_multiple_of(BATCH), 0);
    drain_batches(&mut codewords, width, out);
    out.truncate(end);
}

/// Random access to the codewords at the start of some bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Codewords<'a> {
    bytes: &'a [u8],
    width: u32,
}

impl<'a> Codewords<'a> {
    pub(crate) fn new(bytes: &'a [u8], width: u32) -> Self {
        Self { bytes, width }
    }

    fn reader_at(&self, index: usize) -> Result<BitReader<'a, Lsb0>> {
        let mut reader = BitReader::new(self.bytes);
        reader.seek(index as u64 * u64::from(self.width))?;
        Ok(reader)
    }

    pub(crate) fn get(&self, index: usize) -> Result<u16> {
        let codeword = self.reader_at(index).and_then(|mut reader| reader.read_bits(self.width));
        codeword
            .map(|codeword| codeword as u16)
            .map_err(|_| Error::truncated("the codewords end before the last symbol"))
    }

    /// Unpacks from batch number `first` until `out` is full or the end of the bytes is near, and
    /// returns the number of codewords.
    ///
    /// Every batch starts at a whole byte, so one set of shuffles and shifts serves them all.
    #[inline(always)]
    pub(crate) fn unpack<S: Token>(
        &self,
        simd: S,
        first: usize,
        out: &mut [[u32; BATCH]],
    ) -> usize {
        let unpacker = Unpacker::new(simd, self.width);
        let batch_len = 2 * self.width as usize;
        let mut rest = self.bytes.get(first * batch_len..).unwrap_or_default();
        let mut count = 0;
        for batch in out {
            let Some(packed) = rest.first_chunk::<REACH>() else { break };
            *batch = unpacker.unpack(simd, packed).to_array();
            rest = &rest[batch_len..];
            count += BATCH;
        }
        count
    }

    /// The bytes that `count` codewords take, once their padding is checked.
    pub(crate) fn end(&self, count: usize) -> Result<usize> {
        end_of_padding(self.reader_at(count)?)
    }
}
