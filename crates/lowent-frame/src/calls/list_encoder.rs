//! Compresses a stream of numbers.

use super::compress::LIST_BLOCK;
use crate::container::FrameWriter;
use crate::workers::Workers;
use crate::{Error, ErrorKind, Kind, Options, Result, Summary};
use lowent_payload::{Context, ListBlock};
use std::io::Write;

/// Compresses numbers one at a time, when neither their type nor their order is known beforehand.
///
/// A list that turns out to increase strictly is coded as a set, and can be read and queried as one.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::Options;
///
/// let mut encoder = Options::new().list_encoder(Vec::new())?;
/// for number in [3, 10, 11, 400] {
///     encoder.push(number)?;
/// }
/// let (packed, _) = encoder.finish()?;
/// assert_eq!(Options::new().decompress_set(&packed)?, [3, 10, 11, 400]);
/// assert_eq!(Options::new().decompress_ints::<i16>(&packed)?, [3, 10, 11, 400]);
/// # Ok::<(), lowent::Error>(())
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
    /// The low 64 bits of each number, and its sign.
    words: Vec<u64>,
    is_negative: Vec<bool>,
    /// The number before those, unless there is none or it is negative.
    before: Option<u64>,
    context: Context,
    workers: Workers,
    frame: FrameWriter,
}

impl Options {
    /// An encoder that writes a list to `writer`.
    ///
    /// # Errors
    /// If the codec cannot serve lists.
    pub fn list_encoder<W: Write>(&self, writer: W) -> Result<ListEncoder<W>> {
        let context = self.context(Kind::List)?;
        let batch = Batch {
            words: Vec::new(),
            is_negative: Vec::new(),
            before: None,
            context,
            workers: self.encoding_workers(),
            frame: FrameWriter::new(context.version(), Kind::List),
        };
        Ok(ListEncoder { writer, batch })
    }
}

impl Batch {
    fn code(&mut self, end: bool, writer: &mut dyn Write) -> Result<()> {
        let (context, before) = (self.context, &mut self.before);
        let blocks = self.words.chunks(LIST_BLOCK).zip(self.is_negative.chunks(LIST_BLOCK));
        let blocks = blocks.map(|(words, is_negative)| {
            let last = (!is_negative[words.len() - 1]).then_some(words[words.len() - 1]);
            ListBlock { words, is_negative, before: std::mem::replace(before, last) }
        });
        let results = self.workers.map(blocks.collect(), size_of_val(&self.words[..]), |block| {
            lowent_payload::encode_list(block, context)
        });
        self.frame.is_set &= results.iter().all(|&(_, carries_set_on)| carries_set_on);
        self.frame.push(results.into_iter().map(|(coded, _)| coded), end);
        self.words.clear();
        self.is_negative.clear();
        Ok(self.frame.drain(writer)?)
    }
}

impl<W: Write> ListEncoder<W> {
    /// Adds a number. After an error it has not been added, and the call can be tried again.
    ///
    /// # Errors
    /// If it is below `i64::MIN` or above `u64::MAX`, the writer fails, or the frame has ended.
    #[inline]
    pub fn push(&mut self, number: i128) -> Result<()> {
        if !(i64::MIN.into()..=u64::MAX.into()).contains(&number) {
            return Err(Error::new(
                ErrorKind::InvalidInput,
                format!("{number} does not fit 64 bits"),
            ));
        }
        self.batch.frame.check_open()?;
        if self.batch.words.len() == self.batch.workers.batch() * LIST_BLOCK {
            self.batch.code(false, &mut self.writer)?;
        }
        self.batch.words.push(number as u64);
        self.batch.is_negative.push(number < 0);
        Ok(())
    }

    /// Ends the frame, flushes the writer and returns it.
    ///
    /// # Errors
    /// If the writer fails.
    pub fn finish(mut self) -> Result<(W, Summary)> {
        self.try_finish().map(|summary| (self.writer, summary))
    }

    /// The same, but it keeps the encoder, so that it can be called again after the writer has failed.
    /// No number can be added after it.
    ///
    /// # Errors
    /// If the writer fails.
    pub fn try_finish(&mut self) -> Result<Summary> {
        if !self.batch.frame.is_ended() {
            self.batch.code(true, &mut self.writer)?;
        }
        self.batch.frame.drain(&mut self.writer)?;
        self.writer.flush()?;
        Ok(self.batch.frame.summary())
    }

    /// The writer inside.
    pub fn get_ref(&self) -> &W {
        &self.writer
    }

    /// The writer inside. Writing to it before the frame has ended damages the frame.
    pub fn get_mut(&mut self) -> &mut W {
        &mut self.writer
    }
}
