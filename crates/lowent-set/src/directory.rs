//! The end of a chunked set: a key for each *entry*, and then a record for each.
//!
//! An entry is one chunk, or a *span* of full chunks that follow each other. A span has the key of its last.

use crate::chunk::Kind;
use crate::kernels::load::{Tail, grow};
use alloc::vec::Vec;
use core::ops::Range;
use lowent_kernels::bit_length;

pub(crate) const NARROW_KEY: u8 = 2;
pub(crate) const WIDE_KEY: u8 = 6;
const KIND_BITS: u32 = 3;

/// What an entry and those before it add up to. It is stored as one number, with the place highest.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Record {
    /// That of the entry's last member.
    pub(crate) last_place: u64,
    /// Where its bytes end in the body, above its kind.
    end_and_kind: u64,
}

impl Record {
    /// What the first entry follows.
    pub(crate) const START: Self = Self { last_place: u64::MAX, end_and_kind: 0 };

    #[inline(always)]
    pub(crate) fn end(self) -> u64 {
        self.end_and_kind >> KIND_BITS
    }

    #[inline(always)]
    pub(crate) fn kind(self) -> Kind {
        match self.end_and_kind % (1 << KIND_BITS) {
            0 => Kind::Array,
            1 => Kind::Runs,
            2 => Kind::Bitmap,
            3 => Kind::Sparse,
            _ => Kind::SparseRuns,
        }
    }

    pub(crate) fn has_known_kind(self) -> bool {
        self.end_and_kind % (1 << KIND_BITS) == self.kind() as u64
    }

    /// The record of an entry of `len` members that follows this one.
    #[inline(always)]
    pub(crate) fn then(self, len: u64, end: usize, kind: Kind) -> Self {
        Self {
            last_place: self.last_place.wrapping_add(len),
            end_and_kind: (end as u64) << KIND_BITS | kind as u64,
        }
    }

    /// This record, once what followed `from` is moved to follow `to`.
    #[inline(always)]
    pub(crate) fn moved(self, from: Self, to: Self) -> Self {
        Self {
            last_place: self.last_place.wrapping_add(to.last_place.wrapping_sub(from.last_place)),
            end_and_kind: self
                .end_and_kind
                .wrapping_add(to.end().wrapping_sub(from.end()) << KIND_BITS),
        }
    }
}

/// What the header says of a directory.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Format {
    pub(crate) key_size: u8,
    /// From 1 to 16.
    pub(crate) record_size: u8,
    pub(crate) has_spans: bool,
}

/// Where the parts of a chunked set start in its bytes, and what its first and last entries say.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Directory {
    pub(crate) len: u128,
    pub(crate) entries: usize,
    pub(crate) format: Format,
    /// How many of a record's bits lie below its place.
    end_bits: u8,
    pub(crate) body: usize,
    pub(crate) keys: usize,
    records: usize,
    pub(crate) first_key: u64,
    pub(crate) last_key: u64,
}

#[inline(always)]
fn end_bits(body_size: usize) -> u32 {
    bit_length(body_size as u64) + KIND_BITS
}

impl Directory {
    pub(crate) const EMPTY: Self = Self {
        len: 0,
        entries: 0,
        format: Format { key_size: NARROW_KEY, record_size: 1, has_spans: false },
        end_bits: 0,
        body: 0,
        keys: 0,
        records: 0,
        first_key: 0,
        last_key: 0,
    };

    #[inline(always)]
    pub(crate) fn read(bytes: &[u8], body: Range<usize>, entries: usize, format: Format) -> Self {
        let (end_bits, records) =
            (end_bits(body.len()) as u8, body.end + entries * usize::from(format.key_size));
        let mut directory = Self {
            entries,
            format,
            end_bits,
            body: body.start,
            keys: body.end,
            records,
            ..Self::EMPTY
        };
        if entries > 0 {
            directory.len = u128::from(directory.record(bytes, entries).last_place) + 1;
            (directory.first_key, directory.last_key) =
                (directory.key(bytes, 0), directory.key(bytes, entries - 1));
        }
        directory
    }

    /// Appends the directory of `entries`, each a key and a record, to the body that starts at `body`.
    #[inline]
    pub(crate) fn write(
        bytes: &mut Vec<u8>,
        body: usize,
        entries: &[(u64, Record)],
        has_spans: bool,
    ) -> Self {
        let Some(&(last_key, last)) = entries.last() else { return Self::EMPTY };
        let (body, end_bits) = (body..bytes.len(), end_bits(bytes.len() - body));
        let key_size = if last_key > u16::MAX.into() { WIDE_KEY } else { NARROW_KEY };
        let record_size = (bit_length(last.last_place) + end_bits).div_ceil(8) as u8;
        let size = entries.len() * usize::from(key_size + record_size);
        // Each number is stored at full width, over the spare end of the one before.
        bytes.reserve_exact(size + size_of::<u128>());
        let mut room = grow(bytes, size + size_of::<u128>());
        for (key, _) in entries {
            room[..8].copy_from_slice(&key.to_le_bytes());
            room = &mut room[key_size.into()..];
        }
        for (_, record) in entries {
            let number =
                u128::from(record.last_place) << (end_bits % 64) | u128::from(record.end_and_kind);
            room[..16].copy_from_slice(&number.to_le_bytes());
            room = &mut room[record_size.into()..];
        }
        bytes.truncate(body.end + size);
        // Reading back what was just stored, at other offsets, would wait for the stores.
        let (format, records) = (
            Format { key_size, record_size, has_spans },
            body.end + entries.len() * usize::from(key_size),
        );
        let (len, first_key) = (u128::from(last.last_place) + 1, entries[0].0);
        Self {
            len,
            entries: entries.len(),
            format,
            end_bits: end_bits as u8,
            body: body.start,
            keys: body.end,
            records,
            first_key,
            last_key,
        }
    }

    #[inline(always)]
    pub(crate) fn body_size(&self) -> usize {
        self.keys - self.body
    }

    /// Whether it has narrow keys and no spans, as nearly every set has.
    #[inline(always)]
    pub(crate) fn is_plain(&self) -> bool {
        self.format.key_size == NARROW_KEY && !self.format.has_spans
    }

    /// Whether the keys of the two show at once that they share no chunk.
    #[inline(always)]
    pub(crate) fn lies_apart(&self, other: &Self) -> bool {
        let is_below =
            |low: &Self, high: &Self| low.last_key < high.first_key && !high.format.has_spans;
        is_below(self, other) || is_below(other, self)
    }

    #[inline(always)]
    pub(crate) fn key(&self, bytes: &[u8], index: usize) -> u64 {
        Tail::new(bytes, self.keys).last_of(index + 1, self.format.key_size)
    }

    /// All the keys, if they are narrow.
    #[inline(always)]
    pub(crate) fn narrow_keys<'a>(&self, bytes: &'a [u8]) -> &'a [[u8; 2]] {
        bytes[self.keys..self.records].as_chunks().0
    }

    /// Whether an entry's record has bits beyond those of a place.
    pub(crate) fn overflows(&self, bytes: &[u8], index: usize) -> bool {
        let size = usize::from(self.format.record_size);
        let mut record = [0; 16];
        record[..size].copy_from_slice(&bytes[self.records + index * size..][..size]);
        u128::from_le_bytes(record) >> self.end_bits > u64::MAX.into()
    }

    /// The last record of the first `count` entries. It means nothing if they are none.
    #[inline(always)]
    pub(crate) fn record(&self, bytes: &[u8], count: usize) -> Record {
        let (records, size) = (Tail::new(bytes, self.records), self.format.record_size);
        let (end_bits, ends) = (self.end_bits % 64, !(!0 << (self.end_bits % 64)));
        if size <= 8 {
            let number = records.last_of(count, size);
            return Record { last_place: number >> end_bits, end_and_kind: number & ends };
        }
        core::hint::cold_path();
        let at = count.wrapping_sub(1).wrapping_mul(size.into());
        let (low, high) = (records.word(at), records.skip(at).skip(8).last_of(1, size - 8));
        Record {
            last_place: ((u128::from(high) << 64 | u128::from(low)) >> end_bits) as u64,
            end_and_kind: low & ends,
        }
    }
}
