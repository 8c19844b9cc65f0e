//! Writes a chunked set, chunk by chunk, in the kinds that it is told.

use crate::chunk::{
    Bitmap, CHUNK_LEN, Kind, LINE_BITS, Line, MAX_LIST_LEN, RunLists, Runs, Stored,
};
use crate::chunked::{Directory, KIND_BITS, Widths};
use crate::header::{Layout, MAX_HEADER_SIZE, Written};
use crate::kernels::bits::few_positions;
use crate::kernels::load::{grow, put_u16s};
use crate::member::base_of;
use crate::room::with_lists;
use alloc::vec::Vec;
use core::ops::{Range, RangeInclusive};
use lowent_kernels::{bit_length, dispatch};

/// A painted bitmap becomes an array if it has fewer members than this for each line. It is then over
/// four times the array's size, and its members are quick to list.
const MIN_PER_LINE: usize = 8;

/// An entry's number in each of the directory's arrays.
#[derive(Clone, Copy, Debug)]
struct Row {
    key: u64,
    last_place: u64,
    end: u64,
}

/// It allocates nothing until it has a member.
#[derive(Debug, Default)]
pub(crate) struct Writer {
    bytes: Vec<u8>,
    rows: Vec<Row>,
    /// The number of members, which wraps at 2⁶⁴.
    len: u64,
    /// The key after the last row, if that row is of full chunks.
    full_until: Option<u64>,
    has_spans: bool,
    expected_size: usize,
    expected_rows: usize,
}

impl Writer {
    pub(crate) fn expecting(size: usize, rows: usize) -> Self {
        Self { expected_size: size, expected_rows: rows, ..Self::default() }
    }

    pub(crate) fn entries(&self) -> usize {
        self.rows.len()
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
        self.rows.reserve_exact(self.expected_rows);
    }

    #[inline]
    fn add_row(&mut self, key: u64, kind: Kind, len: u64) {
        let end = ((self.bytes.len() - MAX_HEADER_SIZE) as u64) << KIND_BITS | kind as u64;
        (self.len, self.full_until) = (self.len.wrapping_add(len), None);
        self.rows.push(Row { key, last_place: self.len.wrapping_sub(1), end });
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
                self.add_row(key, kind, len as u64);
            }
        }
    }

    pub(crate) fn put_full(&mut self, keys: RangeInclusive<u64>) {
        let (first, last) = keys.into_inner();
        let continues = self.full_until == Some(first);
        if continues {
            self.rows.pop();
        } else {
            self.body().extend_from_slice(Stored::FULL.own_bytes());
        }
        self.has_spans |= continues || first < last;
        self.add_row(last, Stored::FULL.kind, base_of(last + 1 - first));
        self.full_until = Some(last + 1);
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
            (len, extent) => self.put(key, Kind::Runs, len, |out| Runs::write(out, runs, extent)),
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
            return self.add_row(key, Kind::Bitmap, len as u64);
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

    #[inline]
    pub(crate) fn finish(self) -> Written {
        match self.rows.last() {
            Some(&last) => self.finish_after(last),
            None => Written::EMPTY,
        }
    }

    fn finish_after(self, last: Row) -> Written {
        let Self { mut bytes, rows, has_spans, .. } = self;
        let width = |greatest: u64| bit_length(greatest).div_ceil(8).next_power_of_two() as u8;
        let key = if last.key > u16::MAX.into() { Widths::WIDE_KEY } else { Widths::NARROW_KEY };
        let widths = Widths { key, place: width(last.last_place), end: width(last.end) };
        let (body, size) = (MAX_HEADER_SIZE..bytes.len(), rows.len() * widths.of_entry());
        bytes.reserve_exact(size + 8);
        let room = grow(&mut bytes, size + 8);
        let room = put_column(room, widths.key, rows.iter().map(|row| row.key));
        let room = put_column(room, widths.place, rows.iter().map(|row| row.last_place));
        put_column(room, widths.end, rows.iter().map(|row| row.end));
        bytes.truncate(body.end + size);
        // A set is often kept for long. A little spare room is not worth a call to the allocator.
        if bytes.capacity() > 2 * bytes.len() + 128 {
            bytes.shrink_to_fit();
        }
        Layout::Chunked(Directory::new(&bytes, body, rows.len(), widths, has_spans)).finish(bytes)
    }
}

/// Stores whole words, each over the spare end of the one before. Returns the room that is left.
#[inline(always)]
fn put_column(mut room: &mut [u8], width: u8, numbers: impl Iterator<Item = u64>) -> &mut [u8] {
    for number in numbers {
        room[..8].copy_from_slice(&number.to_le_bytes());
        room = &mut room[width.into()..];
    }
    room
}
