//! The usual form of a set: its chunks, and then a directory with an *entry* for each.
//!
//! An entry without bytes stands for one or more full chunks, and has the key of the last.

use crate::Member;
use crate::chunk::{CHUNK_LEN, Kind, Stored};
use crate::kernels::load::{number_before, tail};
use crate::kernels::sorted::{Sorted, count_while};
use crate::member::{base_of, key_of};
use core::hint::select_unpredictable;
use core::ops::Range;
use lowent_kernels::fearless_simd::Simd;
use lowent_kernels::{Error, Result};

/// The low bits of an entry's end, which hold its kind.
pub(crate) const KIND_BITS: u32 = 2;

/// The bytes of a number in each of the directory's three arrays.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Widths {
    pub(crate) key: u8,
    pub(crate) place: u8,
    pub(crate) end: u8,
}

impl Widths {
    pub(crate) const NARROW_KEY: u8 = 2;
    pub(crate) const WIDE_KEY: u8 = 6;

    #[inline]
    pub(crate) fn of_entry(self) -> usize {
        usize::from(self.key + self.place + self.end)
    }
}

/// Where the parts of a chunked set start in its bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Directory {
    pub(crate) len: u128,
    pub(crate) entries: usize,
    pub(crate) widths: Widths,
    body: usize,
    keys: usize,
    places: usize,
    ends: usize,
    /// The first key, if the others follow it without a gap. No search is needed then.
    consecutive_from: Option<u64>,
}

impl Directory {
    pub(crate) const EMPTY: Self = Self {
        len: 0,
        entries: 0,
        widths: Widths { key: Widths::NARROW_KEY, place: 1, end: 1 },
        body: 0,
        keys: 0,
        places: 0,
        ends: 0,
        consecutive_from: None,
    };

    #[inline]
    pub(crate) fn new(bytes: &[u8], body: Range<usize>, entries: usize, widths: Widths) -> Self {
        let places = body.end + entries * usize::from(widths.key);
        let ends = places + entries * usize::from(widths.place);
        let mut directory =
            Self { entries, widths, body: body.start, keys: body.end, places, ends, ..Self::EMPTY };
        if let Some(last) = entries.checked_sub(1) {
            let set = Chunked { bytes, directory: &directory };
            let consecutive_from =
                Some(set.key(0)).filter(|first| first + last as u64 == set.key(last));
            (directory.len, directory.consecutive_from) =
                (u128::from(set.last_place(last)) + 1, consecutive_from);
        }
        directory
    }

    #[inline]
    pub(crate) fn body_size(&self) -> usize {
        self.keys - self.body
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry<'a> {
    pub(crate) key: u64,
    /// The members of earlier entries.
    before: u64,
    /// Its own members, less one: they may be all 2⁶⁴.
    extent: u64,
    /// Where its bytes start in the body.
    pub(crate) start: usize,
    pub(crate) chunk: Stored<'a>,
}

impl<'a> Entry<'a> {
    #[inline(always)]
    pub(crate) fn is_full(&self) -> bool {
        self.chunk.size == 0
    }

    #[inline(always)]
    pub(crate) fn first_key(&self) -> u64 {
        if self.is_full() { self.key.saturating_sub(key_of(self.extent)) } else { self.key }
    }

    /// The chunk with `key`, which is at most the entry's, and how many members come before it.
    #[inline(always)]
    fn chunk_at(&self, key: u64) -> Option<(u64, Stored<'a>)> {
        if self.is_full() {
            core::hint::cold_path();
            return Some((
                self.before.wrapping_add(base_of(key.checked_sub(self.first_key())?)),
                Stored::FULL,
            ));
        }
        (key == self.key).then_some((self.before, self.chunk))
    }

    #[inline(always)]
    fn select<S: Simd>(&self, simd: S, place: u64) -> u64 {
        if self.is_full() {
            return base_of(self.first_key()).wrapping_add(place);
        }
        base_of(self.key) | u64::from(self.chunk.select(simd, usize::from(place as u16)))
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Chunked<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) directory: &'a Directory,
}

impl<'a> Chunked<'a> {
    /// The last of the first `count` numbers of the array at `start`.
    #[inline(always)]
    fn last_of(&self, start: usize, width: u8, count: usize) -> u64 {
        number_before(self.bytes, start + count * usize::from(width), width.into())
    }

    #[inline(always)]
    pub(crate) fn key(&self, index: usize) -> u64 {
        self.last_of(self.directory.keys, self.directory.widths.key, index + 1)
    }

    #[inline(always)]
    fn last_place(&self, index: usize) -> u64 {
        self.last_of(self.directory.places, self.directory.widths.place, index + 1)
    }

    /// Where the entry's bytes end, above its kind.
    #[inline(always)]
    fn end(&self, index: usize) -> u64 {
        self.last_of(self.directory.ends, self.directory.widths.end, index + 1)
    }

    /// Where the entry's bytes start and end in the body.
    #[inline(always)]
    fn offsets(&self, index: usize) -> Range<usize> {
        let start =
            self.last_of(self.directory.ends, self.directory.widths.end, index) >> KIND_BITS;
        let end = (self.end(index) >> KIND_BITS).min(self.directory.body_size() as u64);
        select_unpredictable(index == 0, 0, start).min(end) as usize..end as usize
    }

    #[inline(always)]
    pub(crate) fn is_full(&self, index: usize) -> bool {
        self.offsets(index).is_empty()
    }

    #[inline(always)]
    pub(crate) fn entry(&self, index: usize) -> Entry<'a> {
        let Directory { places, widths, body, .. } = *self.directory;
        let before = self.last_of(places, widths.place, index).wrapping_add(1);
        let before = select_unpredictable(index == 0, 0, before);
        let (Range { start, end }, extent) =
            (self.offsets(index), self.last_place(index).wrapping_sub(before));
        let kind = match self.end(index) % 4 {
            0 => Kind::Array,
            1 => Kind::Runs,
            2 => Kind::Bitmap,
            _ => Kind::Sparse,
        };
        let (bytes, len) = (tail(self.bytes, body + start), usize::from(extent as u16) + 1);
        let chunk = Stored { kind, bytes, size: end - start, len };
        Entry { key: self.key(index), before, extent, start, chunk }
    }

    /// The entries in order. They end where one goes back over earlier bytes, so that a damaged directory
    /// cannot multiply the work.
    pub(crate) fn entries(self) -> impl Iterator<Item = Entry<'a>> {
        let mut end = 0;
        (0..self.directory.entries).map(move |index| self.entry(index)).take_while(move |entry| {
            core::mem::replace(&mut end, entry.start + entry.chunk.size) <= entry.start
        })
    }

    /// The index of the first entry that reaches `key`.
    #[inline(always)]
    fn index_from<S: Simd>(&self, simd: S, key: u64) -> Option<usize> {
        let Directory { entries, keys, widths, consecutive_from, .. } = *self.directory;
        let index = match consecutive_from {
            Some(first) => usize::try_from(key.saturating_sub(first)).ok()?,
            None if widths.key == Widths::NARROW_KEY => {
                Sorted { bytes: tail(self.bytes, keys), len: entries }
                    .count_below(simd, key.try_into().ok()?)
            }
            None => count_while(entries, |index| self.key(index) < key),
        };
        (index < entries).then_some(index)
    }

    #[inline(always)]
    fn index_at(&self, place: u64) -> usize {
        count_while(self.directory.entries.saturating_sub(1), |index| {
            self.last_place(index) < place
        })
    }

    #[inline(always)]
    pub(crate) fn contains<S: Simd>(&self, simd: S, value: u64) -> bool {
        let Some(index) = self.index_from(simd, key_of(value)) else { return false };
        let Some((_, chunk)) = self.entry(index).chunk_at(key_of(value)) else { return false };
        chunk.contains(simd, value as u16)
    }

    #[inline(always)]
    pub(crate) fn rank<S: Simd>(&self, simd: S, value: u64) -> u128 {
        let Some(index) = self.index_from(simd, key_of(value)) else { return self.directory.len };
        let entry = self.entry(index);
        match entry.chunk_at(key_of(value)) {
            Some((before, chunk)) => u128::from(before) + chunk.rank(simd, value as u16) as u128,
            None => entry.before.into(),
        }
    }

    /// The member at `place`, which is below the length.
    #[inline(always)]
    pub(crate) fn select<S: Simd>(&self, simd: S, place: u64) -> u64 {
        let entry = self.entry(self.index_at(place));
        entry.select(simd, place.wrapping_sub(entry.before))
    }

    #[inline(always)]
    pub(crate) fn next<S: Simd>(&self, simd: S, value: u64) -> Option<u64> {
        let mut index = self.index_from(simd, key_of(value))?;
        if let Some((_, chunk)) = self.entry(index).chunk_at(key_of(value)) {
            if let Some(low) = chunk.next(simd, value as u16) {
                return Some(base_of(key_of(value)) | u64::from(low));
            }
            index += 1;
        }
        if index < self.directory.entries { Some(self.entry(index).select(simd, 0)) } else { None }
    }

    /// Fills `out` with the members from `place` on. Returns fewer only if the bytes are damaged.
    pub(crate) fn fill<M: Member>(&self, mut place: u64, out: &mut [M]) -> usize {
        let mut filled = 0;
        let first = if place == 0 { 0 } else { self.index_at(place) };
        for entry in (first..self.directory.entries).map(|index| self.entry(index)) {
            let (skipped, rest) = (place.wrapping_sub(entry.before), &mut out[filled..]);
            let Some(more) = entry.extent.checked_sub(skipped).filter(|_| !rest.is_empty()) else {
                break;
            };
            let count = more.min(rest.len() as u64 - 1) as usize + 1;
            let base = base_of(entry.first_key());
            let found = if entry.is_full() {
                let first = base.wrapping_add(skipped);
                for (out, offset) in rest[..count].iter_mut().zip(0..) {
                    *out = M::truncate(first.wrapping_add(offset));
                }
                count
            } else {
                entry.chunk.fill(usize::from(skipped as u16), count, M::truncate(base), rest)
            };
            (filled, place) = (filled + found, place.wrapping_add(found as u64));
            if found < count {
                break;
            }
        }
        filled
    }

    pub(crate) fn check(&self) -> Result<()> {
        let Directory { entries, widths, body, .. } = *self.directory;
        let (mut least_key, mut start) = (0, 0);
        for index in 0..entries {
            let (entry, end) = (self.entry(index), self.end(index) >> KIND_BITS);
            let fault = |reason| Err(Error::corrupt(reason));
            let checked = if end < start || end > self.directory.body_size() as u64 {
                fault("the chunks' offsets are out of order or out of range")
            } else if index > 0 && self.last_place(index) <= self.last_place(index - 1) {
                fault("the chunks' counts do not increase")
            } else if entry.key < least_key + if entry.is_full() { key_of(entry.extent) } else { 0 }
            {
                fault("the chunks' keys do not increase")
            } else if entry.is_full() {
                let is_whole = entry.chunk.len == CHUNK_LEN && entry.chunk.kind == Kind::Array;
                if is_whole { Ok(()) } else { fault("a chunk without bytes is not full") }
            } else if entry.extent >= CHUNK_LEN as u64 {
                fault("a chunk counts more than 65,536 members")
            } else {
                entry.chunk.check()
            };
            checked.map_err(|error| error.at(body as u64 + start))?;
            (least_key, start) = (entry.key + 1, end);
        }
        if start != self.directory.body_size() as u64 {
            return Err(Error::corrupt("bytes lie between the last chunk and the directory"));
        }
        if widths.key == Widths::WIDE_KEY && least_key <= 1 << u16::BITS {
            return Err(Error::corrupt("the keys are wide, but the members are not"));
        }
        Ok(())
    }
}
