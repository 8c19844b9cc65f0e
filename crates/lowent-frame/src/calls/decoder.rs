//! Decompresses a stream.

use crate::container::{FrameReader, SetOrder, Stream};
use crate::content::Content;
use crate::tails::Tails;
use crate::workers::Workers;
use crate::{ArrayInfo, Chunk, Error, ErrorKind, Kind, Options, Result};
use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

/// Decompresses one frame after another, in fixed memory and a few bytes a block for the index.
///
/// [`next_chunk`](Self::next_chunk) reads frames of any kind; [`Read`] and [`BufRead`] read frames
/// of bytes. Nothing is handed out before its block's checksum has passed, but a later block may
/// still fail. After an error, every call gives that error again, but for `WouldBlock` and
/// `TimedOut`: after those, the next call goes on.
///
/// It waits for input only when it has no whole block. So several threads help only as far as the
/// reader gives several blocks in one call, as a file does.
///
/// An array must be the only frame, since its shape could not describe more.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::Options;
/// use std::io::{self, BufRead};
///
/// let packed = Options::new().compress_bytes(b"ok\nok\nfailed\n")?;
/// let decoder = Options::new().decoder(packed.as_slice()); // Or a file.
/// assert_eq!(decoder.lines().collect::<io::Result<Vec<_>>>()?, ["ok", "ok", "failed"]);
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Debug)]
pub struct Decoder<R> {
    frames: FrameReader<Stream<R>>,
    workers: Workers,
    order: SetOrder,
    tails: Tails,
    ready: VecDeque<(Kind, Content)>,
    /// How much of the first ready block has been handed out.
    consumed: usize,
    /// The buffers of blocks that were handed out. Fresh memory would cost more than sparse data does.
    spare: Vec<Vec<u8>>,
    /// What comes after the ready blocks, once it is known.
    end: Option<Result<()>>,
    /// The array of the first frame that is one, and how many frames have begun.
    array: Option<ArrayInfo>,
    frames_begun: u64,
    is_single_frame: bool,
}

/// With threads, a read has room for so much of each block of a batch. Most blocks are smaller.
const READ_FOR_A_BLOCK: usize = 512 << 10;

impl Options {
    /// A decoder of the frames in `reader`, which it buffers and reads to its end.
    pub fn decoder<R: Read>(&self, reader: R) -> Decoder<R> {
        let workers = Workers::decoding(self.threads);
        let stream = match workers.batch() {
            1 => Stream::new(reader),
            blocks => Stream::with_reads_of(reader, blocks * READ_FOR_A_BLOCK),
        };
        Decoder {
            frames: FrameReader::new(stream),
            workers,
            order: SetOrder::default(),
            tails: Tails::default(),
            ready: VecDeque::new(),
            consumed: 0,
            spare: Vec::new(),
            end: None,
            array: None,
            frames_begun: 0,
            is_single_frame: false,
        }
    }
}

impl<R: Read> Decoder<R> {
    /// Makes the decoder end after one frame, for a frame that lies among other data.
    ///
    /// ```
    /// # use lowent_frame as lowent;
    /// use lowent::Options;
    /// use std::io::Read;
    ///
    /// let frame = Options::new().compress_bytes(&[0; 1000])?;
    /// let file = [&frame[..], b"more"].concat();
    /// let mut decoder = Options::new().decoder(&file[..]).single_frame();
    /// assert_eq!(decoder.read_to_end(&mut Vec::new())?, 1000);
    /// assert_eq!(decoder.total_in(), frame.len() as u64);
    ///
    /// let (reader, buffered) = decoder.into_parts();
    /// assert_eq!([&buffered[..], reader].concat(), b"more");
    /// # Ok::<(), lowent::Error>(())
    /// ```
    #[must_use]
    pub fn single_frame(self) -> Self {
        Self { is_single_frame: true, ..self }
    }

    /// The compressed bytes of the blocks that have been decoded, with their frames' headers and indexes.
    pub fn total_in(&self) -> u64 {
        self.frames.input.position()
    }

    /// The reader inside.
    pub fn get_ref(&self) -> &R {
        &self.frames.input.reader
    }

    /// The reader inside. What is read from it directly is lost to the decoder.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.frames.input.reader
    }

    /// The reader inside. The bytes that were read ahead are lost; [`into_parts`](Self::into_parts) keeps them.
    pub fn into_inner(self) -> R {
        self.frames.input.reader
    }

    /// The reader inside, and the bytes that were read from it after [`total_in`](Self::total_in).
    /// Call it once the decoder has reported its end: decoded blocks that were not read yet are lost.
    pub fn into_parts(self) -> (R, Vec<u8>) {
        self.frames.input.into_parts()
    }

    /// The next elements, at least one; or none after the last frame.
    ///
    /// # Errors
    /// If the reader fails, or the data is not whole and sound.
    pub fn next_chunk(&mut self) -> Result<Option<Chunk<'_>>> {
        self.advance()?;
        let Some((_, content)) = self.ready.front() else { return Ok(None) };
        Ok(Some(content.chunk(std::mem::replace(&mut self.consumed, content.len())..content.len())))
    }

    /// The kind of the frame that the next elements come from, or none if there are no more.
    ///
    /// # Errors
    /// As [`next_chunk`](Self::next_chunk).
    pub fn next_kind(&mut self) -> Result<Option<Kind>> {
        self.advance().map(|()| self.ready.front().map(|&(kind, _)| kind))
    }

    /// The type and shape of the array, if the data is a frame of that kind.
    ///
    /// # Errors
    /// As [`next_chunk`](Self::next_chunk).
    pub fn array(&mut self) -> Result<Option<&ArrayInfo>> {
        self.advance().map(|()| self.array.as_ref())
    }

    /// Brings a block with unread elements to the front, unless the input has ended.
    fn advance(&mut self) -> Result<()> {
        loop {
            match (self.ready.front(), &self.end) {
                (Some((_, content)), _) if self.consumed < content.len() => return Ok(()),
                (Some(_), _) => {
                    if let Some((_, Content::Bytes(buffer))) = self.ready.pop_front() {
                        self.spare.push(buffer);
                    }
                    self.consumed = 0;
                }
                (None, None) => self.decode_batch()?,
                (None, Some(Ok(()))) => return Ok(()),
                // The first caller gets the original, with any `io::Error` inside it.
                (None, Some(Err(error))) => {
                    return self.end.replace(Err(error.repeated())).unwrap_or(Ok(()));
                }
            }
        }
    }

    fn begin_frame(&mut self, kind: Kind) -> Result<()> {
        if matches!(kind, Kind::Array(_)) {
            self.array = self.frames.descriptor().map(|array| array.info.clone());
        }
        self.frames_begun += 1;
        if self.frames_begun > 1 && self.array.is_some() {
            return Err(Error::new(
                ErrorKind::WrongKind,
                "an array is joined to another frame, but must stand alone",
            ));
        }
        Ok(())
    }

    /// Gives only a passing error. Any other waits in `end` for the blocks before it to be read.
    fn decode_batch(&mut self) -> Result<()> {
        let mut blocks = Vec::new();
        while blocks.len() < self.workers.batch() && self.end.is_none() {
            self.frames.input.may_read = blocks.is_empty();
            match self.frames.next_block() {
                Ok(Some(block)) => {
                    if block.place.number == 0
                        && let Err(error) = self.begin_frame(block.kind)
                    {
                        self.end = Some(Err(error));
                        break;
                    }
                    self.end = (block.last && self.is_single_frame).then_some(Ok(()));
                    blocks.push((block, self.frames.claims_set));
                }
                Err(error) if error.is_passing() && blocks.is_empty() => return Err(error),
                Err(error) if error.is_passing() => break,
                ended => self.end = Some(ended.map(drop)),
            }
        }
        let bytes = blocks.iter().map(|(block, _)| block.decoded_len()).sum();
        let jobs = blocks.iter().map(|(block, _)| (block, self.spare.pop().unwrap_or_default()));
        let decoded =
            self.workers.map(jobs.collect(), bytes, |(block, spare)| Content::decode(block, spare));
        let checked = blocks.iter().zip(decoded).try_for_each(|((block, claims_set), content)| {
            let mut content = content?;
            content.restore(block, &mut self.tails)?;
            content.check_order(block, *claims_set, &mut self.order)?;
            self.ready.push_back((block.kind, content));
            Ok::<(), Error>(())
        });
        if checked.is_err() {
            self.end = Some(checked);
        }
        Ok(())
    }
}

/// Takes the next block for good if it is one of bytes, so that another thread can write it without
/// a copy. `spare` is memory for a later block.
///
/// # Errors
/// As [`Decoder::next_chunk`].
pub fn take_bytes<R: Read>(decoder: &mut Decoder<R>, spare: Vec<u8>) -> Result<Option<Vec<u8>>> {
    if spare.capacity() > 0 {
        decoder.spare.push(spare);
    }
    decoder.advance()?;
    let is_unread_bytes =
        |(_, content): &mut _| matches!(content, Content::Bytes(_)) && decoder.consumed == 0;
    Ok(match decoder.ready.pop_front_if(is_unread_bytes) {
        Some((_, Content::Bytes(bytes))) => Some(bytes),
        _ => None,
    })
}

impl<R: Read> BufRead for Decoder<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.advance()?;
        match self.ready.front() {
            None => Ok(&[]),
            Some((_, Content::Bytes(bytes))) => Ok(&bytes[self.consumed..]),
            Some((kind, _)) => Err(kind.is_not("bytes").into()),
        }
    }

    fn consume(&mut self, amount: usize) {
        self.consumed += amount;
    }
}

impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.fill_buf()?.read(buffer)?;
        self.consume(read);
        Ok(read)
    }
}
