//! Random access to one frame.

use super::decompress::check_ints;
use crate::container::{
    Block, Entry, FOOTER_LEN, Header, Index, MAX_HEADER_LEN, MAX_SOURCE_DISTANCE, Place, SetOrder,
    Stream, chain_len,
};
use crate::content::{Content, not_a_set};
use crate::options::check_output;
use crate::tails::Tails;
use crate::{
    ArrayInfo, ByteOrder, Chunk, Element, Elements, Error, ErrorKind, Int, Kind, Options, Result,
    interrupt,
};
use lowent_bits::Msb0;
use lowent_bits::bitvec::vec::BitVec;
use lowent_kernels::{Slice, each_width};
use lowent_payload::first_member;
use std::io::{Read, Seek, SeekFrom};
use std::ops::{Bound, Range, RangeBounds};

/// Only an array of many axes has a longer header, so a second read is seldom needed.
const USUAL_HEADER_LEN: usize = 32;

/// One frame, opened for ranges and set queries. Each reads and checks only the blocks that it
/// needs, and the last block read is kept. A block of an array that is coded less the slice before needs
/// up to 31 earlier ones, unless that slice has just been read.
///
/// Only a read of the whole frame checks the digest that ties its blocks together: here, a sound
/// block that was taken from the same place in another frame goes unnoticed.
///
/// Every query fails if the reader does or a block is damaged, if its range lies outside the data,
/// or if the frame's kind does not suit it.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{Archive, Options};
/// use std::io::Cursor;
///
/// let squares: Vec<u64> = (0..200_000).map(|n| n * n).collect();
/// let mut set = Archive::open(Cursor::new(Options::new().compress_set(&squares)?))?;
/// assert!(set.contains(144)?);
/// assert_eq!(set.next_member(145)?, Some(169));
/// assert_eq!(set.read_ints::<u64>(3..6)?, [9, 16, 25]);
/// assert_eq!(set.values(100_000..)?.next().transpose()?, Some(10_000_000_000));
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Debug)]
pub struct Archive<R> {
    reader: R,
    /// Where the frame starts in the reader.
    origin: u64,
    header: Header,
    index: Index,
    output_limit: u64,
    cached: Option<(usize, Content)>,
    tails: Tails,
}

impl Options {
    /// As [`Archive::open`], with this output limit.
    ///
    /// # Errors
    /// As `Archive::open`.
    pub fn archive<R: Read + Seek>(&self, mut reader: R) -> Result<Archive<R>> {
        let origin = reader.stream_position()?;
        let size = reader.seek(SeekFrom::End(0))?.saturating_sub(origin);
        let mut start = read_at(&mut reader, origin, size.min(USUAL_HEADER_LEN as u64 + 1))?;
        if !Header::read_first(&mut start.as_slice()).is_ok_and(|header| header.len < start.len()) {
            start = read_at(&mut reader, origin, size.min(MAX_HEADER_LEN as u64 + 1))?;
        }
        let mut rest = start.as_slice();
        let header = Header::read_first(&mut rest)?;
        let offset = header.len as u64;
        // The end mark is the lowest bit of a block's first byte.
        let index = if rest.first().ok_or_else(Error::truncated)? % 2 == 1 {
            reader.seek(SeekFrom::Start(origin + offset))?;
            let (block, _) = Block::read(&mut Stream::new(&mut reader), &header, Place::default())?;
            if offset + block.size() as u64 != size {
                return Err(Index::mismatch());
            }
            let first = first_member(&block.payload)
                .filter(|_| matches!(header.kind, Kind::Set | Kind::List));
            let (place, count, first_member) = (block.place, block.count, first.unwrap_or(0));
            let is_set = header.kind == Kind::Set
                || header.kind == Kind::List && (first.is_some() || count == 0);
            Index {
                entries: vec![Entry { place, count, offset, size: block.size(), first_member }],
                is_set,
            }
        } else {
            let footer_at = size.checked_sub(FOOTER_LEN as u64).ok_or_else(Error::truncated)?;
            let len = Index::len(&read_at(&mut reader, origin + footer_at, FOOTER_LEN as u64)?);
            let blocks_end = size.checked_sub(len).ok_or_else(Index::mismatch)?;
            Index::read(&header, &mut reader, origin, blocks_end..size)?
        };
        let archive = Archive {
            reader,
            origin,
            header,
            index,
            output_limit: self.output_limit,
            cached: None,
            tails: Tails::default(),
        };
        archive.header.check_count(archive.len(), true).map(|()| archive)
    }
}

fn read_at(reader: &mut (impl Read + Seek), offset: u64, len: u64) -> Result<Vec<u8>> {
    reader.seek(SeekFrom::Start(offset))?;
    let mut bytes = vec![0; len as usize];
    reader.read_exact(&mut bytes)?;
    Ok(bytes)
}

#[allow(clippy::missing_errors_doc, reason = "they are the same for all, and stated on the type")]
impl<R: Read + Seek> Archive<R> {
    /// Reads the header and index of the frame that runs from the reader's position to its end.
    /// For bytes in memory, wrap them in a [`Cursor`](std::io::Cursor).
    ///
    /// # Errors
    /// If the reader fails, or holds anything but one frame.
    pub fn open(reader: R) -> Result<Self> {
        Options::new().archive(reader)
    }

    /// What the frame holds.
    pub fn kind(&self) -> Kind {
        self.header.kind
    }

    /// The array that the frame is, or that its bytes hold.
    pub fn array(&self) -> Option<ArrayInfo> {
        self.header.descriptor.as_ref()?.resolve(self.len()).ok()
    }

    /// The number of elements.
    pub fn len(&self) -> u64 {
        self.index.entries.last().map_or(0, |entry| entry.place.after(entry.count).start)
    }

    /// Whether there are no elements.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Calls `each` with the elements in `range`, a block at a time, until it fails.
    pub fn for_each_chunk<E: From<Error>>(
        &mut self,
        range: impl RangeBounds<u64>,
        mut each: impl FnMut(Chunk<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut range = self.resolve(range)?;
        while !range.is_empty() {
            let (content, within) = self.block_at(range.start)?;
            let len = (range.end - range.start).min((content.len() - within) as u64);
            each(content.chunk(within..within + len as usize))?;
            range.start += len;
        }
        Ok(())
    }

    /// The bytes in `range` of a frame of bytes.
    pub fn read_bytes(&mut self, range: impl RangeBounds<u64>) -> Result<Vec<u8>> {
        let range = self.resolve_output(range, 8, self.kind() == Kind::Bytes, "bytes")?;
        let mut out = Vec::new();
        self.for_each_chunk(range, |chunk| {
            if let Chunk::Bytes(bytes) = chunk {
                out.extend_from_slice(bytes);
            }
            Ok::<(), Error>(())
        })?;
        Ok(out)
    }

    /// The bits or pixels in `range` of a frame of bits or an image.
    pub fn read_bits(&mut self, range: impl RangeBounds<u64>) -> Result<BitVec<u8, Msb0>> {
        let suits = matches!(self.kind(), Kind::Bits | Kind::Image { .. });
        let range = self.resolve_output(range, 1, suits, "bits")?;
        let mut out = BitVec::new();
        self.for_each_chunk(range, |chunk| {
            if let Chunk::Bits(bits) = chunk {
                out.extend_from_bitslice(bits);
            }
            Ok::<(), Error>(())
        })?;
        Ok(out)
    }

    /// The integers, members or list entries at the positions in `range`. `T` is as for
    /// [`Options::decompress_ints`].
    pub fn read_ints<T: Int>(&mut self, range: impl RangeBounds<u64>) -> Result<Vec<T>> {
        check_ints(self.kind(), T::TYPE)?;
        let range = self.resolve_output(range, 8 * size_of::<T>(), true, "")?;
        let mut out = Vec::new();
        self.for_each_chunk(range, |chunk| chunk.append_ints(&mut out))?;
        Ok(out)
    }

    /// The elements in `range` of an array, counted in the order in which they are stored.
    /// The frame must be of the kind [`Kind::Array`]: for a `.npy` file, use [`read_array_bytes`](Self::read_array_bytes).
    ///
    /// ```
    /// # use lowent_frame as lowent;
    /// use lowent::{Archive, Options};
    ///
    /// let packed = Options::new().compress_array(&[1i16, 2, 3, 4, 5, 6], &[3, 2])?;
    /// let last_row = Archive::open(std::io::Cursor::new(packed))?.read_array::<i16>(4..6)?;
    /// assert_eq!(last_row, [5, 6]);
    /// # Ok::<(), lowent::Error>(())
    /// ```
    pub fn read_array<T: Element>(&mut self, range: impl RangeBounds<u64>) -> Result<Vec<T>> {
        let array = self.array().filter(|_| matches!(self.kind(), Kind::Array(_)));
        let element = array.ok_or_else(|| self.kind().is_not("an array"))?.read_as::<T>()?.element;
        let range = self.resolve_output(range, 8 * size_of::<T>(), true, "")?;
        let mut out = Vec::with_capacity((range.end - range.start) as usize);
        self.for_each_chunk(range, |chunk| match chunk {
            Chunk::Elements(elements) => Elements { element, ..elements }.append_to(&mut out),
            _ => Ok(()),
        })?;
        Ok(out)
    }

    /// Fills `bytes` with the elements of the [`array`](Self::array) from `start` on, in the order in which they
    /// are stored and in this machine's byte order. It also reads the array of a `.npy` file.
    ///
    /// ```
    /// # use lowent_frame as lowent;
    /// use lowent::{Archive, Options};
    ///
    /// let packed = Options::new().compress_array(&[1i16, 2, 3, 4, 5, 6], &[3, 2])?;
    /// let mut bytes = [0; 2];
    /// Archive::open(std::io::Cursor::new(packed))?.read_array_bytes(4, &mut bytes)?;
    /// assert_eq!(i16::from_ne_bytes(bytes), 5);
    /// # Ok::<(), lowent::Error>(())
    /// ```
    pub fn read_array_bytes(&mut self, start: u64, bytes: &mut [u8]) -> Result<()> {
        let array =
            self.header.descriptor.as_ref().filter(|array| array.check_length(self.len()).is_ok());
        let array = array.ok_or_else(|| self.kind().is_not("an array"))?;
        let (size, file) = (array.info.element.size(), array.file);
        if !bytes.len().is_multiple_of(size) {
            let message =
                format!("{} bytes are no whole number of {}", bytes.len(), array.info.element);
            return Err(Error::new(ErrorKind::InvalidInput, message));
        }
        // The frame of a file counts bytes, and that of an array elements.
        let (first, len) = match file {
            Some(file) => {
                (start.saturating_mul(size as u64).saturating_add(file.offset), bytes.len())
            }
            None => (start, bytes.len() / size),
        };
        let mut rest = &mut *bytes;
        self.for_each_chunk(first..first.saturating_add(len as u64), |chunk| {
            let part = match chunk {
                Chunk::Elements(elements) => {
                    each_width!(Slice, elements.bits, bits => bytemuck::cast_slice(bits))
                }
                Chunk::Bytes(part) => part,
                _ => &[],
            };
            rest.split_off_mut(..part.len()).unwrap_or_default().copy_from_slice(part);
            Ok::<(), Error>(())
        })?;
        if file.is_some_and(|file| (file.order == ByteOrder::Big) != cfg!(target_endian = "big")) {
            bytes.chunks_exact_mut(size).for_each(<[u8]>::reverse);
        }
        Ok(())
    }

    /// The elements in `range` of a frame of any kind as numbers, decoded as they are asked for.
    /// A float gives its bits.
    pub fn values(&mut self, range: impl RangeBounds<u64>) -> Result<Values<'_, R>> {
        Ok(Values { left: self.resolve(range)?, archive: self })
    }

    /// Whether a set, or a list that strictly increases, holds `member`.
    ///
    /// Unless the last query used the same block, it decodes that block, which has up to 65,536 members.
    /// So ask in rising order, or decompress the set for many queries.
    pub fn contains(&mut self, member: u64) -> Result<bool> {
        Ok(self.next_member(member)? == Some(member))
    }

    /// The least member that is at least `from`. It costs as much as [`contains`](Self::contains).
    pub fn next_member(&mut self, from: u64) -> Result<Option<u64>> {
        if !self.index.is_set {
            return Err(if self.kind() == Kind::List {
                not_a_set()
            } else {
                self.kind().is_not("a set")
            });
        }
        let later = self
            .index
            .entries
            .partition_point(|entry| entry.count > 0 && entry.first_member <= from);
        let next_first = self
            .index
            .entries
            .get(later)
            .filter(|entry| entry.count > 0)
            .map(|entry| entry.first_member);
        let Some(number) = later.checked_sub(1) else { return Ok(next_first) };
        let members = self.block(number)?.members().unwrap_or_default();
        Ok(members.get(members.partition_point(|&member| member < from)).copied().or(next_first))
    }

    fn resolve(&self, range: impl RangeBounds<u64>) -> Result<Range<u64>> {
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = match range.end_bound() {
            Bound::Included(&last) => last.saturating_add(1),
            Bound::Excluded(&end) => end,
            Bound::Unbounded => self.len(),
        };
        if start > end || end > self.len() {
            let message = format!("the range {start}..{end} does not lie within 0..{}", self.len());
            return Err(Error::new(ErrorKind::InvalidInput, message));
        }
        Ok(start..end)
    }

    fn resolve_output(
        &self,
        range: impl RangeBounds<u64>,
        element_bits: usize,
        suits: bool,
        wanted: &str,
    ) -> Result<Range<u64>> {
        if !suits {
            return Err(self.kind().is_not(wanted));
        }
        let range = self.resolve(range)?;
        let bits = u128::from(range.end - range.start) * element_bits as u128;
        check_output(bits, element_bits, self.output_limit).map(|()| range)
    }

    /// The block that holds `position`, and where in it that is.
    fn block_at(&mut self, position: u64) -> Result<(&Content, usize)> {
        let number = self.index.entries.partition_point(|entry| entry.place.start <= position) - 1;
        let within = (position - self.index.entries[number].place.start) as usize;
        Ok((self.block(number)?, within))
    }

    fn block(&mut self, number: usize) -> Result<&Content> {
        let content = match self.cached.take() {
            Some((cached, content)) if cached == number => content,
            _ => self.decode(number)?,
        };
        Ok(&self.cached.insert((number, content)).1)
    }

    fn read_block(&mut self, number: usize) -> Result<Block<Vec<u8>>> {
        let (entry, is_last) = (self.index.entries[number], number + 1 == self.index.entries.len());
        let bytes = read_at(&mut self.reader, self.origin + entry.offset, entry.size as u64)?;
        let (block, _) = Block::read(&mut bytes.as_slice(), &self.header, entry.place)?;
        if (block.count, block.size(), block.last) != (entry.count, entry.size, is_last) {
            return Err(Index::mismatch());
        }
        Ok(block.with_payload(block.payload.to_vec()))
    }

    /// The number of the block that a chained one needs.
    fn source_of(&self, block: &Block<Vec<u8>>) -> Option<usize> {
        let (span, number) = (block.span()?, block.place.number as usize);
        (number.saturating_sub(MAX_SOURCE_DISTANCE)..number).find(|&earlier| {
            let Entry { place, count, .. } = self.index.entries[earlier];
            span.has_source(&block.bytes_at(place, count))
        })
    }

    /// Decodes the chain that leads to `block`, and returns tails that hold its source. Only numbers are
    /// kept on the way back, so that one block is in memory at a time.
    fn fetch_source(&mut self, block: &Block<Vec<u8>>) -> Result<Tails> {
        let (mut numbers, mut source) = (Vec::new(), self.source_of(block));
        loop {
            chain_len(block.place.number, source.map(|_| numbers.len() as u8 + 1))?;
            numbers.extend(source);
            let earlier = self.read_block(numbers[numbers.len() - 1])?;
            if !earlier.is_chained() {
                break;
            }
            source = self.source_of(&earlier);
        }
        let mut tails = Tails::default();
        for number in numbers.into_iter().rev() {
            let earlier = self.read_block(number)?;
            Content::decode(&earlier, Vec::new())?.restore(&earlier, &mut tails)?;
        }
        Ok(tails)
    }

    fn decode(&mut self, number: usize) -> Result<Content> {
        interrupt::heed(|| ());
        let block = self.read_block(number)?;
        let mut content = Content::decode(&block, Vec::new())?;
        let has_source = || self.source_of(&block).is_some() && self.tails.has_source_of(&block);
        if block.is_chained() && !has_source() {
            let mut tails = self.fetch_source(&block)?;
            content.restore(&block, &mut tails)?;
            self.tails.adopt(&block, tails);
        } else {
            content.restore(&block, &mut self.tails)?;
        }
        let (entry, next) = (self.index.entries[number], self.index.entries.get(number + 1));
        if self.index.is_set && entry.count > 0 {
            let members = content.members().filter(|members| members[0] == entry.first_member);
            let last = members.ok_or_else(Index::mismatch)?[entry.count - 1];
            if next.is_some_and(|next| next.count > 0 && next.first_member <= last) {
                return Err(SetOrder::broken());
            }
        }
        Ok(content)
    }
}

/// A lazy iterator over elements of an [`Archive`]. It ends after an error.
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{Archive, Options, Result};
/// use std::io::Cursor;
///
/// let packed = Options::new().compress_ints(&Vec::from_iter(0..100_000u32))?;
/// let mut archive = Archive::open(Cursor::new(packed))?;
/// let sampled: Vec<i128> = archive.values(10..)?.step_by(40_000).collect::<Result<_>>()?;
/// assert_eq!(sampled, [10, 40_010, 80_010]);
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Debug)]
pub struct Values<'a, R> {
    archive: &'a mut Archive<R>,
    left: Range<u64>,
}

impl<R: Read + Seek> Iterator for Values<'_, R> {
    type Item = Result<i128>;

    fn next(&mut self) -> Option<Result<i128>> {
        self.nth(0)
    }

    /// Skips without decoding.
    fn nth(&mut self, skipped: usize) -> Option<Result<i128>> {
        let found = self.archive.block_at(self.left.nth(skipped)?);
        let value = found.map(|(content, index)| content.all().number(index));
        Some(value.inspect_err(|_| self.left = 0..0))
    }
}
