//! The resumable encoder. It codes a segment at a time, and holds back at most one.

use super::Output;
use crate::sample::Storage;
use crate::{Ccsds, encode};
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use lowent_bits::{Error, Result};

/// Bytes are gathered up to this many before they are copied out, where the output has room.
/// That is rare enough to cost little, and they are still in the first-level cache.
const GATHERED_LEN: usize = 4 << 10;

/// Whether [`Encoder::finish`] has written all of the stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use = "the stream is cut short unless this is `Complete`"]
pub enum Ending {
    /// It has. With a `Vec` to write to, it always has.
    Complete,
    /// Call it again with more room.
    NeedsRoom,
}

/// Encodes samples that come in pieces, to the stream that [`Ccsds::encode_bytes`] gives. A piece may
/// end inside a sample.
///
/// ```
/// use lowent_ccsds::{Ccsds, Ending, Flags};
///
/// let mut encoder = Ccsds::new(8, 8, 1, Flags::PREPROCESS)?.encoder()?;
/// let mut buffer = [0; 100];
/// let mut room = &mut buffer[..];
/// for mut piece in [&[5, 5, 5][..], &[5, 5, 5, 5, 6]] {
///     encoder.encode(&mut piece, &mut room)?;
///     assert!(piece.is_empty()); // Or else the room has run out.
/// }
/// assert_eq!(encoder.finish(&mut room)?, Ending::Complete);
/// let len = 100 - room.len();
/// assert_eq!(buffer[..len], [0x20, 0xbf, 0x90]);
/// # Ok::<(), lowent_ccsds::Error>(())
/// ```
#[derive(Clone)]
pub struct Encoder {
    segments: encode::Encoder,
    storage: Storage,
    /// The bytes of a segment that is not complete.
    waiting: Vec<u8>,
    /// Bytes of the stream, of which the first `written` are out.
    ready: Vec<u8>,
    written: usize,
    /// The bytes that have been taken from `segments`.
    taken: u64,
    offsets: Option<Vec<u64>>,
    has_ended: bool,
    failure: Option<Error>,
}

impl Ccsds {
    /// An encoder that takes the samples in pieces.
    ///
    /// # Errors
    /// If the parameters are those of [`for_decoding`](Self::for_decoding) alone.
    pub fn encoder(&self) -> Result<Encoder> {
        Ok(Encoder {
            segments: encode::Encoder::new(&self.0, usize::MAX)?,
            storage: Storage::of_bytes(&self.0),
            waiting: Vec::new(),
            ready: Vec::new(),
            written: 0,
            taken: 0,
            offsets: None,
            has_ended: false,
            failure: None,
        })
    }
}

impl Encoder {
    /// Encodes until `samples` is used up, or `stream` is full. Both are advanced.
    ///
    /// # Errors
    /// If a sample does not fit n bits, or comes after [`finish`](Self::finish). Later calls fail too.
    pub fn encode(&mut self, samples: &mut &[u8], stream: &mut impl Output) -> Result<()> {
        let size = self.storage.size;
        if self.has_ended && !samples.is_empty() {
            self.failure = Some(Error::invalid_input("samples come after the stream's end"));
        }
        self.check()?;
        while self.write_ready(stream) && !samples.is_empty() {
            let enough_bits = 8 * stream.room().min(GATHERED_LEN) as u64;
            while !samples.is_empty() && self.segments.position() <= enough_bits + 7 {
                let missing = self.segments.next_segment_len() * size - self.waiting.len();
                let piece;
                (piece, *samples) = samples.split_at(missing.min(samples.len()));
                if piece.len() < missing {
                    self.waiting.extend_from_slice(piece);
                } else {
                    self.write_segment(piece)?;
                }
            }
            self.take_bytes();
        }
        Ok(())
    }

    /// Ends the stream.
    ///
    /// # Errors
    /// If a sample does not fit n bits, or the last piece ended inside one.
    pub fn finish(&mut self, stream: &mut impl Output) -> Result<Ending> {
        self.check()?;
        self.storage.count(&self.waiting)?;
        if self.write_ready(stream) && !self.has_ended {
            if !self.waiting.is_empty() {
                self.write_segment(&[])?;
            }
            self.segments.end_stream();
            self.take_bytes();
            self.has_ended = true;
        }
        let is_complete = self.write_ready(stream) && self.has_ended;
        Ok(if is_complete { Ending::Complete } else { Ending::NeedsRoom })
    }

    /// Has the encoder keep [`offsets`](Self::offsets). Call it before the first piece.
    #[doc(hidden)]
    pub fn keep_offsets(&mut self) {
        self.offsets.get_or_insert_with(|| vec![0]);
    }

    /// 0, and then the bit after each full interval. They serve [`Ccsds::decode_range`].
    #[doc(hidden)]
    pub fn offsets(&self) -> Option<&[u64]> {
        self.offsets.as_deref()
    }

    fn check(&self) -> Result<()> {
        self.failure.clone().map_or(Ok(()), Err)
    }

    /// Writes the segment that `piece` completes.
    fn write_segment(&mut self, piece: &[u8]) -> Result<()> {
        let segment = if self.waiting.is_empty() {
            piece
        } else {
            self.waiting.extend_from_slice(piece);
            &self.waiting
        };
        self.failure = self.segments.write_segments(self.storage, segment).err();
        self.check()?;
        self.waiting.clear();
        if let Some(offsets) = self.offsets.as_mut().filter(|_| self.segments.starts_interval()) {
            offsets.push(8 * self.taken + self.segments.position());
        }
        Ok(())
    }

    fn take_bytes(&mut self) {
        self.segments.take_whole_bytes(&mut self.ready);
        (self.written, self.taken) = (0, self.taken + self.ready.len() as u64);
    }

    /// Returns whether none are left.
    fn write_ready(&mut self, stream: &mut impl Output) -> bool {
        let ready = &self.ready[self.written..];
        let len = ready.len().min(stream.room());
        stream.advance(len).copy_from_slice(&ready[..len]);
        self.written += len;
        len == ready.len()
    }
}

impl fmt::Debug for Encoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoder").field("has_ended", &self.has_ended).finish_non_exhaustive()
    }
}
