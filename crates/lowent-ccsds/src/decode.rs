//! The decoder of a stream that is all at hand.

mod body;
mod piecemeal;
mod segments;
mod source;
mod unmap;

pub(crate) use piecemeal::Piecemeal;
pub(crate) use segments::Segments;
pub(crate) use source::Source;

use crate::params::Params;
use crate::sample::Storage;
use alloc::vec::Vec;
use lowent_bits::Result;

pub(crate) struct Decoder<'a> {
    source: Source<'a>,
    segments: Segments,
}

impl<'a> Decoder<'a> {
    /// A decoder of at most `count` samples, from the interval that starts at bit `position`.
    pub(crate) fn new(params: &Params, stream: &'a [u8], position: u64, count: usize) -> Self {
        let mut segments = Segments::new(params, count);
        segments.position = position;
        Self { source: Source::new(stream), segments }
    }

    /// Makes the decoder stop, and not fail, where only zero bits are left. They hold no block.
    pub(crate) fn until_zero_fill(mut self) -> Self {
        self.segments.stop = self.source.zero_fill_start();
        self
    }

    pub(crate) fn at_end(&self) -> bool {
        self.segments.position >= self.segments.stop
    }

    pub(crate) fn position(&self) -> u64 {
        self.segments.position
    }

    /// Appends samples to `out` up to the stop, but at most `limit`, and returns how many. After an
    /// error `out` is as it was.
    pub(crate) fn append(
        &mut self,
        limit: usize,
        storage: Storage,
        out: &mut Vec<u8>,
    ) -> Result<usize> {
        let (start, mut count) = (out.len(), 0);
        while count < limit && !self.at_end() {
            let len = self.read_segment(limit - count).inspect_err(|_| out.truncate(start))?;
            out.resize(start + (count + len) * storage.size, 0);
            self.store_segment(0, storage, &mut out[start + count * storage.size..]);
            count += len;
        }
        Ok(count)
    }

    /// Reads the next segment, or as much of it as holds `wanted` samples, and returns how many
    /// samples that is.
    pub(crate) fn read_segment(&mut self, wanted: usize) -> Result<usize> {
        self.segments.read(&self.source, wanted).map(|len| len.min(wanted))
    }

    /// Fills `out` with the samples of the segment just read, from index `first` on.
    pub(crate) fn store_segment(&mut self, first: usize, storage: Storage, out: &mut [u8]) {
        self.segments.store(first, storage, out);
    }
}
