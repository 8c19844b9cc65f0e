//! Compresses a stream of numbers.

use crate::coding::{self, Policy};
use crate::compress::LIST_BLOCK;
use crate::container::FrameWriter;
use crate::workers::Workers;
use crate::{Error, ErrorKind, Kind, Options, Result, Summary};
use std::io::Write;

/// Compresses numbers one at a time, when neither their type nor their order is known beforehand.
///
/// A list that turns out to increase strictly is coded as a set, and can be read and queried as one.
///
/// ```
/// use lowent_frame::Options;
///
/// let mut encoder = Options::new().list_encoder(Vec::new())?;
/// for number in [3, 10, 11, 400] {
///     encoder.push(number)?;
/// }
/// let (packed, _) = encoder.finish()?;
/// assert_eq!(Options::new().decompress_set(&packed)?, [3, 10, 11, 400]);
/// assert_eq!(Options::new().decompress_ints::<i16>(&packed)?, [3, 10, 11, 400]);
/// # Ok::<(), lowent_frame::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "the frame is incomplete until `finish` is called"]
pub struct ListEncoder<W> {
    writer: W,
    batch: Batch,
}

/// The part of an encoder that does not depend on its writer's type.
#[derive(Debug)]
struct Batch {
    numbers: Vec<i128>,
    /// The number before those; −1 at the start.
    before: i128,
    policy: Policy,
    workers: Workers,
    frame: FrameWriter,
}

impl Options {
    /// An encoder that writes a list to `writer`.
    ///
    /// # Errors
    /// If the codec cannot serve lists.
    pub fn list_encoder<W: Write>(&self, writer: W) -> Result<ListEncoder<W>> {
        let batch = Batch {
            numbers: Vec::new(),
            before: -1,
            policy: self.policy(Kind::List)?,
            workers: Workers::new(self.threads),
            frame: FrameWriter::new(Kind::List),
        };
        Ok(ListEncoder { writer, batch })
    }
}

impl Batch {
    fn code(&mut self, end: bool, writer: &mut dyn Write) -> Result<()> {
        let (policy, before) = (self.policy, &mut self.before);
        let blocks = self
            .numbers
            .chunks(LIST_BLOCK)
            .map(|block| (std::mem::replace(before, block[block.len() - 1]), block));
        let coded = self
            .workers
            .map(blocks.collect(), |(before, block)| coding::encode_list(before, block, policy));
        // Only a block that carries a set on has an entropy.
        self.frame.is_set &= coded.iter().all(|block| block.entropy_bits.is_some());
        self.frame.push(coded, end);
        self.numbers.clear();
        Ok(self.frame.drain(writer)?)
    }
}

impl<W: Write> ListEncoder<W> {
    /// Adds a number. After an error it has not been added, and the call can be tried again.
    ///
    /// # Errors
    /// If it is below `i64::MIN` or above `u64::MAX`, or the writer fails.
    #[inline]
    pub fn push(&mut self, number: i128) -> Result<()> {
        if !(i64::MIN.into()..=u64::MAX.into()).contains(&number) {
            return Err(Error::new(
                ErrorKind::InvalidInput,
                format!("{number} does not fit 64 bits"),
            ));
        }
        if self.batch.numbers.len() == self.batch.workers.batch() * LIST_BLOCK {
            self.batch.code(false, &mut self.writer)?;
        }
        self.batch.numbers.push(number);
        Ok(())
    }

    /// Ends the frame, flushes the writer and returns it.
    ///
    /// # Errors
    /// If the writer fails.
    pub fn finish(mut self) -> Result<(W, Summary)> {
        self.batch.code(true, &mut self.writer)?;
        self.writer.flush()?;
        Ok((self.writer, self.batch.frame.summary()))
    }
}
