//! Compresses a stream of bytes.

use crate::block_coder::BlockCoder;
use crate::container::{FrameWriter, MAX_BLOCK_BYTES};
use crate::cut::{Beyond, Cutter};
use crate::{Kind, Options, Result, Summary};
use std::io::{self, Write};

/// Compresses the bytes written to it, in fixed memory and a few bytes a block for the index.
///
/// The frame is whole only after [`finish`](Self::finish); without it, it reads as truncated. It
/// is the frame of [`Options::compress_bytes`], unless `flush` was called, which ends a block early.
/// A `write` that fails takes nothing, and can be tried again.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::Options;
/// use std::io::{Read, Write};
///
/// let mut encoder = Options::new().encoder(Vec::new())?;
/// encoder.write_all(&[0; 100_000])?;
/// let (packed, summary) = encoder.finish()?;
/// assert!(summary.size < 24);
///
/// let mut bytes = Vec::new();
/// Options::new().decoder(packed.as_slice()).read_to_end(&mut bytes)?;
/// assert_eq!(bytes, [0; 100_000]);
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "the frame is incomplete until `finish` is called"]
pub struct Encoder<W> {
    writer: W,
    batch: Batch,
}

/// The part of an encoder that does not depend on its writer's type.
#[derive(Debug)]
struct Batch {
    input: Vec<u8>,
    cutter: Cutter,
    coder: BlockCoder,
    frame: FrameWriter,
}

impl Options {
    /// An encoder that writes a frame of bytes to `writer`.
    ///
    /// # Errors
    /// If the codec cannot serve the view, or a shape is given with a view that names no type.
    pub fn encoder<W: Write>(&self, writer: W) -> Result<Encoder<W>> {
        let (cutter, context) = (Cutter::new(self)?, self.context(Kind::Bytes)?);
        let batch = Batch {
            input: Vec::new(),
            cutter,
            coder: BlockCoder::new(lowent_payload::encode_bytes, context, self.encoding_workers()),
            frame: FrameWriter::new(context.version(), Kind::Bytes),
        };
        Ok(Encoder { writer, batch })
    }
}

impl Batch {
    /// The bytes to gather: blocks to code, and the window that the next cut looks at.
    fn capacity(&self) -> usize {
        (self.coder.workers.batch().clamp(2, 128) + 1) * MAX_BLOCK_BYTES
    }

    /// A write of this length has more than a window, and blocks for all the threads.
    fn least_uncopied(&self) -> usize {
        self.capacity() / 2
    }

    fn code(&mut self, beyond: Beyond, writer: &mut dyn Write) -> Result<()> {
        if self.frame.is_ended() {
            return Ok(self.frame.drain(writer)?);
        }
        let mut input = std::mem::take(&mut self.input);
        let coded = self.code_from(&input, beyond).map(|len| drop(input.drain(..len)));
        self.input = input;
        coded.and_then(|()| Ok(self.frame.drain(writer)?))
    }

    /// Codes the blocks that `input` starts with, and returns their length.
    fn code_from(&mut self, input: &[u8], beyond: Beyond) -> Result<usize> {
        let blocks = self.cutter.cut(input, beyond)?;
        let len = blocks.iter().map(|block| block.bytes.len()).sum();
        let coded = self.coder.code(blocks, self.cutter.slices(), beyond != Beyond::End);
        self.frame.describe(self.cutter.descriptor());
        self.frame.push(coded, beyond == Beyond::End);
        Ok(len)
    }
}

impl<W: Write> Encoder<W> {
    /// Ends the frame, flushes the writer and returns it.
    ///
    /// # Errors
    /// If the writer fails, or the input was not what the view says.
    pub fn finish(mut self) -> Result<(W, Summary)> {
        self.try_finish().map(|summary| (self.writer, summary))
    }

    /// The same, but it keeps the encoder, so that it can be called again after the writer has failed.
    /// Nothing more can be written after it.
    ///
    /// # Errors
    /// As [`finish`](Self::finish).
    pub fn try_finish(&mut self) -> Result<Summary> {
        self.batch.code(Beyond::End, &mut self.writer)?;
        self.writer.flush()?;
        Ok(self.batch.frame.summary())
    }

    /// An encoder that ends its frame when it is dropped.
    pub fn auto_finish(self) -> AutoFinishEncoder<W> {
        AutoFinishEncoder(self)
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

impl<W: Write> Write for Encoder<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let batch = &mut self.batch;
        batch.frame.check_open()?;
        if batch.input.len() == batch.capacity() {
            batch.code(Beyond::More, &mut self.writer)?;
        }
        batch.frame.drain(&mut self.writer)?;
        // A whole batch is coded where it lies. Its frame bytes leave with the next call.
        if batch.input.is_empty() && bytes.len() >= batch.least_uncopied() {
            let whole = &bytes[..bytes.len().min(batch.capacity())];
            return Ok(batch.code_from(whole, Beyond::More)?);
        }
        let taken = bytes.len().min(batch.capacity() - batch.input.len());
        batch.input.extend_from_slice(&bytes[..taken]);
        Ok(taken)
    }

    /// Writes all the input so far, so that a decoder can read it.
    fn flush(&mut self) -> io::Result<()> {
        self.batch.code(Beyond::Pause, &mut self.writer)?;
        self.writer.flush()
    }
}

/// An [`Encoder`] that ends its frame when it is dropped, for code that takes any `Write`.
///
/// An error at that point cannot be told, and leaves a frame that reads as truncated. So does a
/// panic, since the data may then be incomplete.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::Options;
/// use std::io::Write;
///
/// let mut packed = Vec::new();
/// let mut log: Box<dyn Write> = Box::new(Options::new().encoder(&mut packed)?.auto_finish());
/// log.write_all(b"0001")?;
/// drop(log);
/// assert_eq!(Options::new().decompress_bytes(&packed)?, b"0001");
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Debug)]
pub struct AutoFinishEncoder<W: Write>(Encoder<W>);

impl<W: Write> AutoFinishEncoder<W> {
    /// Ends the frame now, so that a failure can be told.
    ///
    /// # Errors
    /// As [`Encoder::try_finish`].
    pub fn try_finish(&mut self) -> Result<Summary> {
        self.0.try_finish()
    }

    /// The writer inside.
    pub fn get_ref(&self) -> &W {
        self.0.get_ref()
    }

    /// As [`Encoder::get_mut`].
    pub fn get_mut(&mut self) -> &mut W {
        self.0.get_mut()
    }
}

impl<W: Write> Write for AutoFinishEncoder<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl<W: Write> Drop for AutoFinishEncoder<W> {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            let _ = self.0.try_finish();
        }
    }
}

/// The least length of a write that `encoder` codes without a copy, and the most of it that it leaves untaken.
pub fn uncopied_write<W>(encoder: &Encoder<W>) -> (usize, usize) {
    (encoder.batch.least_uncopied(), MAX_BLOCK_BYTES)
}
