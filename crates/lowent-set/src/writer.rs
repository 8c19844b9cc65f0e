//! Writes a chunked set, chunk by chunk, in the kinds that it is told.

use crate::chunk::{
    Bitmap, CHUNK_LEN, Kind, LINE_BITS, Line, MAX_LIST_LEN, PlainRuns, RunLists, Stored,
};
use crate::chunked::Chunked;
use crate::directory::{Directory, Record};
use crate::header::{Layout, MAX_HEADER_SIZE, Written};
use crate::kernels::bits::few_positions;
use crate::kernels::load::put_u16s;
use crate::member::base_of;
use crate::room::with_lists;
use alloc::vec::Vec;
use core::ops::{Range, RangeInclusive};
use lowent_kernels::dispatch;

/// A painted bitmap becomes an array if it has fewer members than this for each line. It is then over
/// four times the array's size, and its members are quick to list.
const MIN_PER_LINE: usize = 8;

/// It allocates nothing until it has a member.
#[derive(Clone, Debug, Default)]
pub(crate) struct Writer {
    bytes: Vec<u8>,
    /// The key and the record of each.
    entries: Vec<(u64, Record)>,
    /// The key after the last entry, if that is of full chunks.
    full_until: Option<u64>,
    has_spans: bool,
    expected_size: usize,
    expected_entries: usize,
}

impl Writer {
    pub(crate) fn expecting(size: usize, entries: usize) -> Self {
        Self { expected_size: size, expected_entries: entries, ..Self::default() }
    }

    pub(crate) fn entries(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    fn body(&mut self) -> &mut Vec<u8> {
        if self.bytes.is_empty() {
            self.begin();
        }
        &mut self.bytes
    }

    fn begin(&mut self) {
        // Packing fields overruns by a vector.
        self.bytes.reserve_exact(MAX_HEADER_SIZE + self.expected_size + 64);
        self.bytes.resize(MAX_HEADER_SIZE, 0);
        self.entries.reserve_exact(self.expected_entries);
    }

    #[inline]
    fn last_record(&self) -> Record {
        self.entries.last().map_or(Record::START, |&(_, record)| record)
    }

    #[inline]
    fn add_entry(&mut self, key: u64, kind: Kind, len: u64) {
        self.entries
            .push((key, self.last_record().then(len, self.bytes.len() - MAX_HEADER_SIZE, kind)));
        self.full_until = None;
    }

    /// Adds the chunk of `len` members that `write` appends.
    #[inline]
    pub(crate) fn put(
        &mut self,
        key: u64,
        kind: Kind,
        len: usize,
        write: impl FnOnce(&mut Vec<u8>),
    ) {
        match len {
            0 => {}
            CHUNK_LEN => self.put_full(key..=key),
            _ => {
                write(self.body());
                self.add_entry(key, kind, len as u64);
            }
        }
    }

    pub(crate) fn put_full(&mut self, keys: RangeInclusive<u64>) {
        let (first, last) = keys.into_inner();
        let len = base_of(last + 1 - first);
        match self.entries.last_mut() {
            Some((key, record)) if self.full_until == Some(first) => {
                (*key, record.last_place, self.has_spans) =
                    (last, record.last_place.wrapping_add(len), true);
            }
            _ => {
                self.body().extend_from_slice(Stored::FULL.own_bytes());
                self.add_entry(last, Stored::FULL.kind, len);
                self.has_spans |= first < last;
            }
        }
        self.full_until = Some(last + 1);
    }

    /// Adds entries of `set` that are no spans, with one copy for all their bytes. The caller has claimed those.
    #[inline(always)]
    pub(crate) fn put_entries(
        &mut self,
        set: Chunked,
        indices: Range<usize>,
        bytes: [Record; 2],
        key: impl Fn(usize) -> u64,
    ) {
        let ([before, last], end) = (bytes, self.last_record());
        self.body().extend_from_slice(
            &set.bytes[set.directory.body..][before.end() as usize..last.end() as usize],
        );
        self.entries.reserve(indices.len());
        for index in indices.start..indices.end - 1 {
            self.entries.push((key(index), set.record(index).moved(before, end)));
        }
        self.entries.push((key(indices.end - 1), last.moved(before, end)));
        self.full_until = None;
    }

    #[inline]
    pub(crate) fn put_copy(&mut self, key: u64, chunk: &Stored) {
        self.put(key, chunk.kind, chunk.len, |out| out.extend_from_slice(chunk.own_bytes()));
    }

    /// Adds members as an array, or as a bitmap if they are too many for one.
    pub(crate) fn put_list(&mut self, key: u64, members: &[u16]) {
        match members.len() {
            len @ ..=MAX_LIST_LEN => self.put(key, Kind::Array, len, |out| put_u16s(out, members)),
            len => self.put(key, Kind::Bitmap, len, |out| Bitmap::write_members(out, members)),
        }
    }

    /// Adds runs that do not touch, as an array if each is one member.
    pub(crate) fn put_runs(&mut self, key: u64, runs: &mut RunLists) {
        match runs.measure() {
            (_, 0) => self.put_list(key, &runs.firsts),
            (len, extent) => {
                self.put(key, Kind::Runs, len, |out| PlainRuns::write(out, runs, extent))
            }
        }
    }

    /// Adds the members that `paint` sets in these empty `lines`.
    pub(crate) fn put_painted(
        &mut self,
        key: u64,
        lines: Range<usize>,
        paint: impl FnOnce(&mut [Line]),
    ) {
        if lines.is_empty() {
            return;
        }
        let start = self.body().len();
        let len = Bitmap::write(&mut self.bytes, lines.clone(), paint);
        if (MIN_PER_LINE * lines.len()..CHUNK_LEN).contains(&len) {
            return self.add_entry(key, Kind::Bitmap, len as u64);
        }
        if len == 0 || len == CHUNK_LEN {
            self.bytes.truncate(start);
            return self.put(key, Kind::Bitmap, len, |_| {});
        }
        with_lists([len], |[members]| {
            let words =
                self.bytes[self.bytes.len() - lines.len() * size_of::<Line>()..].as_chunks().0;
            dispatch!(_ => few_positions(words, (lines.start * LINE_BITS) as u16, members.room));
            self.bytes.truncate(start);
            self.put_list(key, &members);
        });
    }

    #[inline(always)]
    pub(crate) fn finish(self) -> Written {
        let Self { mut bytes, entries, has_spans, .. } = self;
        if entries.is_empty() {
            return Written::EMPTY;
        }
        let directory = Directory::write(&mut bytes, MAX_HEADER_SIZE, &entries, has_spans);
        // A set is often kept for long. A little spare room is not worth a call to the allocator.
        if bytes.capacity() > 2 * bytes.len() + 128 {
            bytes.shrink_to_fit();
        }
        Layout::Chunked(directory).finish(bytes)
    }
}
