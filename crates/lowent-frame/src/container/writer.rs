//! Puts coded blocks together as a frame.

use super::index::IndexBuilder;
use super::{Block, Header, Place};
use crate::array::Descriptor;
use crate::{Error, ErrorKind, Kind, Result};
use lowent_payload::Coded;
use lowent_payload::Version;
use std::io::{self, Write};

/// What an encoder did.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{Options, View};
/// use std::io::Write;
///
/// let mut encoder = Options::new().view(View::Bits).encoder(Vec::new())?;
/// encoder.write_all(&[0b0001_0000; 1000])?;
/// let (packed, summary) = encoder.finish()?;
/// assert_eq!((summary.count, summary.size), (1000, packed.len() as u64));
/// assert_eq!(summary.entropy_bits.map(f64::round), Some(4349.0)); // 8000 bits at p = 1/8.
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Summary {
    /// The bytes or numbers that went in.
    pub count: u64,
    /// The bytes of the frame.
    pub size: u64,
    /// The order-0 entropy of the input in bits, summed by block, if every block was a bitmap or
    /// a set. A set counts as the bitmap from its first member to its last.
    pub entropy_bits: Option<f64>,
}

#[derive(Debug)]
pub(crate) struct FrameWriter {
    header: Header,
    place: Place,
    index: IndexBuilder,
    entropy_bits: Option<f64>,
    /// Whether a list has increased throughout.
    pub(crate) is_set: bool,
    /// The frame's bytes after the `drained` ones; the first `sent` of them have been written too.
    pending: Vec<u8>,
    sent: usize,
    drained: u64,
    is_ended: bool,
}

impl FrameWriter {
    pub(crate) fn new(version: Version, kind: Kind) -> Self {
        Self {
            header: Header::new(version, kind, None),
            place: Place::default(),
            index: IndexBuilder::default(),
            entropy_bits: Some(0.0),
            is_set: true,
            pending: Vec::new(),
            sent: 0,
            drained: 0,
            is_ended: false,
        }
    }

    /// Says which array the frame is or holds, unless its header has been written.
    pub(crate) fn describe(&mut self, descriptor: Option<&Descriptor>) {
        if let Some(descriptor) = descriptor.filter(|_| self.place.number == 0) {
            self.header = Header::new(
                self.header.version,
                self.header.kind,
                Some(Box::new(descriptor.clone())),
            );
        }
    }

    /// Adds `blocks`, and with `end` closes the frame.
    pub(crate) fn push(&mut self, blocks: impl IntoIterator<Item = Coded>, end: bool) {
        let mut blocks = Vec::from_iter(blocks);
        if end && blocks.is_empty() {
            blocks.push(Coded { count: 0, payload: Vec::new(), entropy_bits: Some(0.0) });
        }
        let total = blocks.len();
        self.pending.reserve(blocks.iter().map(|coded| coded.payload.len() + 32).sum());
        for (number, Coded { count, payload, entropy_bits }) in (1..).zip(blocks) {
            if self.place.number == 0 {
                self.header.write(&mut self.pending);
            }
            let (kind, last) = (self.header.kind, end && number == total);
            let block = Block {
                version: self.header.version,
                kind,
                slices: self.header.slices(),
                place: self.place,
                count,
                last,
                payload,
            };
            let checksum = block.write(&self.header, &mut self.pending);
            self.index.add(&block, checksum);
            self.place = self.place.after(count);
            self.entropy_bits = self.entropy_bits.zip(entropy_bits).map(|(sum, more)| sum + more);
        }
        if end {
            self.is_ended = true;
            self.pending
                .extend(std::mem::take(&mut self.index).finish(self.header.kind, self.is_set));
        }
    }

    pub(crate) fn is_ended(&self) -> bool {
        self.is_ended
    }

    #[inline]
    pub(crate) fn check_open(&self) -> Result<()> {
        if self.is_ended {
            return Err(Error::new(
                ErrorKind::InvalidInput,
                "nothing can be added to a frame that has ended",
            ));
        }
        Ok(())
    }

    /// Writes what is pending. After a failure, the next call goes on where this one stopped.
    pub(crate) fn drain(&mut self, writer: &mut dyn Write) -> io::Result<()> {
        while self.sent < self.pending.len() {
            match writer.write(&self.pending[self.sent..]) {
                Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
                Ok(written) => self.sent += written,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        self.drained += std::mem::take(&mut self.sent) as u64;
        self.pending.clear();
        Ok(())
    }

    pub(crate) fn summary(&self) -> Summary {
        let size = self.drained + self.pending.len() as u64;
        Summary { count: self.place.start, size, entropy_bits: self.entropy_bits }
    }

    /// The whole frame, if it was never drained.
    pub(crate) fn into_bytes(self) -> Vec<u8> {
        self.pending
    }
}
