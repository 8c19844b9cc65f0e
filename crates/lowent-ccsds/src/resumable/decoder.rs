//! The resumable decoder. Whole blocks in the buffer at hand go through the vector code, and a block
//! that lies in two buffers is read a field at a time.

use super::Output;
use crate::Ccsds;
use crate::decode::{Piecemeal, Segments, Source};
use crate::sample::Storage;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;
use lowent_bits::{Error, Result};

/// Decodes a stream that comes in pieces, to byte buffers as [`Ccsds::decode_bytes`] fills them.
///
/// It gives each sample as soon as the stream determines it. A stream does not hold its sample count,
/// so stop at that count yourself: what fills up the last block and the last byte decodes too.
///
/// ```
/// use lowent_ccsds::{Ccsds, Flags};
///
/// let mut decoder = Ccsds::new(8, 8, 1, Flags::PREPROCESS)?.decoder();
/// let mut samples = [0; 8];
/// let mut room = &mut samples[..];
/// for mut piece in [&[0x20, 0xbf][..], &[0x90]] {
///     decoder.decode(&mut piece, &mut room)?;
/// }
/// assert!(room.is_empty());
/// assert_eq!(samples, [5, 5, 5, 5, 5, 5, 5, 6]);
/// # Ok::<(), lowent_ccsds::Error>(())
/// ```
#[derive(Clone)]
pub struct Decoder {
    segments: Segments,
    piecemeal: Piecemeal,
    /// The samples in `segments` that have not been written.
    ready: Range<usize>,
    /// The bytes that have been taken from the stream.
    taken: u64,
    /// The bit after the samples that are ready, if they end an interval.
    interval_end: Option<u64>,
    offsets: Option<Vec<u64>>,
    failure: Option<Error>,
}

impl Ccsds {
    /// A decoder that takes the stream in pieces.
    pub fn decoder(&self) -> Decoder {
        Decoder {
            segments: Segments::new(&self.0, usize::MAX),
            piecemeal: Piecemeal::default(),
            ready: 0..0,
            taken: 0,
            interval_end: None,
            offsets: None,
            failure: None,
        }
    }
}

impl Decoder {
    /// Decodes until `stream` is used up, or `samples` has no room for one more. Both are advanced.
    /// It reads no further than the block of the last sample that it writes. While it fills the room, call it
    /// again, even with no more of the stream, since it may hold further samples.
    ///
    /// # Errors
    /// If the stream is corrupt. Later calls fail too.
    pub fn decode(&mut self, stream: &mut &[u8], samples: &mut impl Output) -> Result<()> {
        if let Some(error) = &self.failure {
            return Err(error.clone());
        }
        let (buffer, source, start) = (*stream, Source::new(stream), self.taken);
        while let wanted @ 1.. = self.write_ready(samples) {
            // The vector code needs a block's first bits in this buffer too.
            let taken_bits = 8 * (buffer.len() - stream.len()) as u64;
            let spare_bits = self.piecemeal.spare_bits();
            let mut len = 0;
            if let Some(position) =
                spare_bits.and_then(|spare| taken_bits.checked_sub(spare.into()))
            {
                self.segments.position = position;
                len = self.segments.read_while_sound(&source, wanted);
            }
            if len > 0 {
                *stream = self.piecemeal.restart(buffer, self.segments.position);
            } else {
                let read = self.piecemeal.read(stream, &mut self.segments);
                len = read.inspect_err(|error| self.failure = Some(error.clone()))?;
            }
            self.taken = start + (buffer.len() - stream.len()) as u64;
            if len == 0 {
                break;
            }
            self.ready = 0..len;
            let spare_bits = self.piecemeal.spare_bits().filter(|_| self.segments.blocks_done == 0);
            self.interval_end = spare_bits.map(|spare| 8 * self.taken - u64::from(spare));
        }
        Ok(())
    }

    /// Starts afresh with the interval that lies `offset` bits into `stream`, and advances that.
    ///
    /// # Errors
    /// If `stream` ends before there.
    pub fn seek(&mut self, stream: &mut &[u8], offset: u64) -> Result<()> {
        if offset.div_ceil(8) > stream.len() as u64 {
            return Err(Error::truncated("the offset lies after the stream's end"));
        }
        *stream = self.piecemeal.restart(stream, offset);
        (self.segments.blocks_done, self.ready, self.taken) = (0, 0..0, offset.div_ceil(8));
        (self.interval_end, self.failure) = (None, None);
        Ok(())
    }

    /// Has the decoder keep [`offsets`](Self::offsets). Call it before the first piece.
    #[doc(hidden)]
    pub fn keep_offsets(&mut self) {
        self.offsets.get_or_insert_with(|| vec![0]);
    }

    /// 0, and then the bit after each interval whose samples have all been written.
    #[doc(hidden)]
    pub fn offsets(&self) -> Option<&[u64]> {
        self.offsets.as_deref()
    }

    /// Returns how many samples there is still room for.
    fn write_ready(&mut self, samples: &mut impl Output) -> usize {
        let storage = Storage::of_bytes(&self.segments.params);
        let room = samples.room() / storage.size;
        let len = self.ready.len().min(room);
        if len > 0 {
            self.segments.store(self.ready.start, storage, samples.advance(len * storage.size));
            self.ready.start += len;
        }
        if let Some(offsets) = self.offsets.as_mut().filter(|_| self.ready.is_empty()) {
            offsets.extend(self.interval_end.take());
        }
        room - len
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").field("params", &self.segments.params).finish_non_exhaustive()
    }
}
