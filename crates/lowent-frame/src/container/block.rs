//! One block: its count, its payload and the checksum that ties it to its place.

use super::checksum;
use super::{CHAIN_MARK, Header, Input, Span};
use crate::{Error, Kind, Result};
use lowent_kernels::{put_varint, varint_len};
use lowent_payload::{Slices, Version};
use std::ops::Range;

/// The most bytes that a block of bytes, of bits or of an array decodes to.
pub(crate) const MAX_BLOCK_BYTES: usize = 1 << 22;
const MAX_BLOCK_NUMBERS: usize = 1 << 20;
const MAX_PAYLOAD: u64 = 1 << 24;

/// Where a block is in its frame.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    /// Blocks before it.
    pub(crate) number: u64,
    /// Elements before it.
    pub(crate) start: u64,
}

impl Place {
    pub(crate) fn after(self, count: usize) -> Self {
        Self { number: self.number + 1, start: self.start + count as u64 }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Block<B> {
    pub(crate) version: Version,
    pub(crate) kind: Kind,
    pub(crate) slices: Option<Slices>,
    pub(crate) place: Place,
    pub(crate) count: usize,
    pub(crate) last: bool,
    pub(crate) payload: B,
}

impl<B: AsRef<[u8]>> Block<B> {
    /// Reads the block at `place`, checks it, and returns it with its checksum.
    pub(crate) fn read(
        input: &mut impl Input<Bytes = B>,
        header: &Header,
        place: Place,
    ) -> Result<(Self, u32)> {
        let fault = |cause: &str| Error::corrupt(format_args!("block {} {cause}", place.number));
        let (head, len) = (input.varint()?, input.varint()?);
        let (kind, count, last) = (header.kind, head / 2, head % 2 == 1);
        let most = match kind {
            Kind::Bytes => MAX_BLOCK_BYTES,
            Kind::Bits | Kind::Image { .. } => 8 * MAX_BLOCK_BYTES,
            Kind::Array(element) => MAX_BLOCK_BYTES / element.size(),
            Kind::Ints(_) | Kind::Set | Kind::List => MAX_BLOCK_NUMBERS,
        };
        if count > most as u64 || len > MAX_PAYLOAD || place.start.checked_add(count).is_none() {
            return Err(fault("claims more than a block can hold"));
        }
        let (version, payload) = (header.version, input.take(len as usize)?);
        let block = Self {
            version,
            kind,
            slices: header.slices(),
            place,
            count: count as usize,
            last,
            payload,
        };
        let checksum =
            u32::from_le_bytes([input.byte()?, input.byte()?, input.byte()?, input.byte()?]);
        if checksum != block.checksum(header) {
            return Err(fault("fails its checksum: it is damaged or out of place"));
        }
        if count == 0 && (len > 0 || !last) {
            return Err(fault("is empty but is no bare end mark"));
        }
        if matches!(kind, Kind::Bits | Kind::Image { .. }) && !last && !count.is_multiple_of(8) {
            return Err(fault("ends inside a byte"));
        }
        if matches!(kind, Kind::Image { width } if !count.is_multiple_of(width as u64)) {
            return Err(fault("ends inside a row"));
        }
        if block.is_chained()
            && block.slices.is_some_and(|slices| !block.decoded_len().is_multiple_of(slices.size))
        {
            return Err(fault("is chained, but ends inside an element"));
        }
        header.check_count(place.start + count, last)?;
        Ok((block, checksum))
    }

    pub(crate) fn borrowed(&self) -> Block<&[u8]> {
        self.with_payload(self.payload.as_ref())
    }

    pub(crate) fn with_payload<P>(&self, payload: P) -> Block<P> {
        let &Self { version, kind, slices, place, count, last, .. } = self;
        Block { version, kind, slices, place, count, last, payload }
    }

    /// Whether it holds its differences from the slice before.
    pub(crate) fn is_chained(&self) -> bool {
        self.slices.is_some() && self.payload.as_ref().first() == Some(&CHAIN_MARK)
    }

    /// None unless its frame has slices.
    pub(crate) fn span(&self) -> Option<Span> {
        Some(Span { slices: self.slices?, bytes: self.bytes_at(self.place, self.count) })
    }

    /// Where `count` elements at a `place` of its file or array lie among the bytes of that.
    pub(crate) fn bytes_at(&self, place: Place, count: usize) -> Range<u64> {
        let size = if let Kind::Array(element) = self.kind { element.size() as u64 } else { 1 };
        place.start * size..place.after(count).start * size
    }

    /// Appends the block, and returns its checksum.
    pub(crate) fn write(&self, header: &Header, out: &mut Vec<u8>) -> u32 {
        let checksum = self.checksum(header);
        out.reserve(self.size());
        put_varint(out, self.head());
        put_varint(out, self.payload.as_ref().len() as u64);
        out.extend_from_slice(self.payload.as_ref());
        out.extend_from_slice(&checksum.to_le_bytes());
        checksum
    }

    /// The bytes that the block takes in its frame.
    pub(crate) fn size(&self) -> usize {
        let len = self.payload.as_ref().len();
        varint_len(self.head()) + varint_len(len as u64) + len + 4
    }

    /// The bytes of memory that it decodes to.
    pub(crate) fn decoded_len(&self) -> usize {
        match self.kind {
            Kind::Bytes => self.count,
            Kind::Bits | Kind::Image { .. } => self.count.div_ceil(8),
            Kind::Array(element) => self.count * element.size(),
            Kind::Ints(int) => self.count * int.size(),
            Kind::Set | Kind::List => self.count * size_of::<u64>(),
        }
    }

    fn head(&self) -> u64 {
        2 * self.count as u64 + u64::from(self.last)
    }

    /// Covers the header, the count, the end mark and the place as well as the payload.
    fn checksum(&self, header: &Header) -> u32 {
        let mut context = [0; 32];
        context[..12].copy_from_slice(&header.digest);
        context[12..16].copy_from_slice(&(self.head() as u32).to_le_bytes());
        context[16..24].copy_from_slice(&self.place.number.to_le_bytes());
        context[24..].copy_from_slice(&self.place.start.to_le_bytes());
        let mut crc = checksum::Hasher::default();
        crc.update(&context);
        crc.update(self.payload.as_ref());
        crc.finalize()
    }
}
