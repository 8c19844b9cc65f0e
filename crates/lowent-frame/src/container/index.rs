//! The index that ends a frame of several blocks.

use super::checksum;
use super::{Block, Header, Input, Place, SetOrder};
use crate::{Error, Kind, Result};
use lowent_kernels::put_varint;
use lowent_payload::first_member;
use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;

/// The digest, the length of the entries and the checksum.
pub(crate) const FOOTER_LEN: usize = 12;

/// Builds the index of the blocks that it is shown. A reader of a whole frame builds it too, and
/// compares.
#[derive(Clone, Debug, Default)]
pub(super) struct IndexBuilder {
    entries: Vec<u8>,
    /// Over the blocks' checksums, so that blocks of two frames cannot be mixed.
    digest: checksum::Hasher,
}

impl IndexBuilder {
    pub(super) fn add(&mut self, block: &Block<impl AsRef<[u8]>>, checksum: u32) {
        if block.last && block.place.number == 0 {
            return;
        }
        put_varint(&mut self.entries, block.count as u64);
        put_varint(&mut self.entries, block.size() as u64);
        if has_members(block.kind) {
            put_varint(&mut self.entries, first_member(block.payload.as_ref()).unwrap_or(0));
        }
        self.digest.update(&checksum.to_le_bytes());
    }

    /// The index; nothing for a frame of one block. `is_set` says whether a list increases throughout.
    pub(super) fn finish(self, kind: Kind, is_set: bool) -> Vec<u8> {
        let mut index = self.entries;
        if index.is_empty() {
            return index;
        }
        index.extend((kind == Kind::List).then_some(u8::from(is_set)));
        let len = index.len() as u32;
        index.extend(self.digest.finalize().to_le_bytes());
        index.extend(len.to_le_bytes());
        index.extend(checksum::hash(&index).to_le_bytes());
        index
    }
}

fn has_members(kind: Kind) -> bool {
    matches!(kind, Kind::Set | Kind::List)
}

/// What the index says of one block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub(crate) place: Place,
    pub(crate) count: usize,
    /// Where it starts, counted from the header's first byte.
    pub(crate) offset: u64,
    pub(crate) size: usize,
    pub(crate) first_member: u64,
}

/// An index that was read on its own.
#[derive(Clone, Debug)]
pub(crate) struct Index {
    pub(crate) entries: Vec<Entry>,
    pub(crate) is_set: bool,
}

impl Index {
    /// The length of the index that ends in `footer`.
    pub(crate) fn len(footer: &[u8]) -> u64 {
        u64::from(u32::from_le_bytes(footer.as_chunks().0[1])) + FOOTER_LEN as u64
    }

    /// Reads the index at `span` of the frame that starts at `origin`.
    pub(crate) fn read(
        header: &Header,
        reader: &mut (impl Read + Seek),
        origin: u64,
        span: Range<u64>,
    ) -> Result<Self> {
        // The checksum comes first and in pieces: a damaged length must not be allocated.
        const RESIDUE: u32 = 0x2144_df1c;
        let (mut crc, mut piece) = (checksum::Hasher::default(), [0; 4096]);
        reader.seek(SeekFrom::Start(origin + span.start))?;
        for at in span.clone().step_by(piece.len()) {
            let piece = &mut piece[..(span.end - at).min(4096) as usize];
            reader.read_exact(piece)?;
            crc.update(piece);
        }
        // Bytes followed by their own CRC-32 always give this one.
        if crc.finalize() != RESIDUE {
            return Err(Self::mismatch());
        }
        let mut bytes = vec![0; (span.end - span.start) as usize];
        reader.seek(SeekFrom::Start(origin + span.start))?;
        reader.read_exact(&mut bytes)?;
        Self::parse(header, &bytes, span.start)
    }

    fn parse(header: &Header, bytes: &[u8], blocks_end: u64) -> Result<Self> {
        let mut rest = &bytes[..bytes.len() - FOOTER_LEN];
        let is_set = match header.kind {
            Kind::List => rest.split_off_last() == Some(&1),
            kind => kind == Kind::Set,
        };
        let (mut entries, mut place) = (Vec::new(), Place::default());
        let mut offset = header.len as u64;
        while !rest.is_empty() {
            let mut field = || rest.varint().map_err(|_| Self::mismatch());
            let (count, size) = (field()?, field()?);
            let first_member = if has_members(header.kind) { field()? } else { 0 };
            if (count | size) >> 26 != 0 || size < 6 || count == 0 && !rest.is_empty() {
                return Err(Self::mismatch());
            }
            let (count, size) = (count as usize, size as usize);
            entries.push(Entry { place, count, offset, size, first_member });
            (place, offset) = (place.after(count), offset + size as u64);
        }
        if offset != blocks_end || entries.len() < 2 {
            return Err(Self::mismatch());
        }
        let firsts = entries.iter().filter(|entry| entry.count > 0).map(|entry| entry.first_member);
        if is_set && !firsts.is_sorted_by(|a, b| a < b) {
            return Err(SetOrder::broken());
        }
        Ok(Self { entries, is_set })
    }

    pub(crate) fn mismatch() -> Error {
        Error::corrupt(
            "the index does not fit the data, which is cut, damaged or more than one frame",
        )
    }
}
