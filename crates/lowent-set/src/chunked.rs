//! The usual form of a set: its chunks, and then a directory with an *entry* for each.
//!
//! Full chunks that follow each other share one entry, a *span*, which has the key of the last.

use crate::Member;
use crate::chunk::{Kind, Stored};
use crate::kernels::load::Tail;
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
    pub(crate) has_spans: bool,
    /// Those of the first and the last entry.
    first_key: u64,
    last_key: u64,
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
        has_spans: false,
        first_key: 0,
        last_key: 0,
    };

    #[inline(always)]
    pub(crate) fn new(
        bytes: &[u8],
        body: Range<usize>,
        entries: usize,
        widths: Widths,
        has_spans: bool,
    ) -> Self {
        let (keys, body) = (body.end, body.start);
        let places = keys + entries * usize::from(widths.key);
        let ends = places + entries * usize::from(widths.place);
        let last_of = |start, count, width| Tail::new(bytes, start).last_of(count, width);
        let len =
            if entries == 0 { 0 } else { u128::from(last_of(places, entries, widths.place)) + 1 };
        let (first_key, last_key) =
            (last_of(keys, 1, widths.key), last_of(keys, entries, widths.key));
        Self { len, entries, widths, body, keys, places, ends, has_spans, first_key, last_key }
    }

    #[inline]
    pub(crate) fn is_plain(&self) -> bool {
        self.widths.key == Widths::NARROW_KEY && !self.has_spans
    }

    /// Whether the keys of the two show at once that they share no chunk.
    #[inline]
    pub(crate) fn lies_apart(&self, other: &Self) -> bool {
        let is_below = |low: &Self, high: &Self| low.last_key < high.first_key && !high.has_spans;
        is_below(self, other) || is_below(other, self)
    }

    #[inline]
    pub(crate) fn body_size(&self) -> usize {
        self.keys - self.body
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry<'a> {
    pub(crate) key: u64,
    /// Below the key only for a span.
    pub(crate) first_key: u64,
    /// The members of earlier entries.
    before: u64,
    pub(crate) chunk: Stored<'a>,
}

impl Entry<'_> {
    /// Its members, less one: they may be all 2⁶⁴.
    #[inline(always)]
    fn extent(&self) -> u64 {
        base_of(self.key - self.first_key) + (self.chunk.len - 1) as u64
    }

    /// How many members come before the chunk with `key`, which the entry has.
    #[inline(always)]
    fn before(&self, key: u64) -> u64 {
        self.before.wrapping_add(base_of(key.wrapping_sub(self.first_key)))
    }

    #[inline(always)]
    fn select<S: Simd>(&self, simd: S, place: u64) -> u64 {
        let low = self.chunk.select(simd, usize::from(place as u16));
        base_of(self.first_key.wrapping_add(key_of(place))) | u64::from(low)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Chunked<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) directory: &'a Directory,
}

impl<'a> Chunked<'a> {
    #[inline(always)]
    pub(crate) fn key(&self, index: usize) -> u64 {
        Tail::new(self.bytes, self.directory.keys).last_of(index + 1, self.directory.widths.key)
    }

    /// The keys, if they are narrow.
    #[inline(always)]
    pub(crate) fn narrow_keys(&self) -> &'a [[u8; 2]] {
        self.bytes[self.directory.keys..self.directory.places].as_chunks().0
    }

    /// The place of the last member of the first `count` entries, unless they are none.
    #[inline(always)]
    fn last_place(&self, count: usize) -> u64 {
        Tail::new(self.bytes, self.directory.places).last_of(count, self.directory.widths.place)
    }

    /// The members before an entry, and its own less one.
    #[inline(always)]
    fn counts(&self, index: usize) -> (u64, u64) {
        let before = select_unpredictable(index == 0, 0, self.last_place(index).wrapping_add(1));
        (before, self.last_place(index + 1).wrapping_sub(before))
    }

    /// Where the entry's bytes start and end in the body, and their kind.
    #[inline(always)]
    fn offsets(&self, index: usize) -> (Range<u64>, Kind) {
        let (ends, width) = (Tail::new(self.bytes, self.directory.ends), self.directory.widths.end);
        let (start, end) = (
            select_unpredictable(index == 0, 0, ends.last_of(index, width)),
            ends.last_of(index + 1, width),
        );
        let kind = match end % (1 << KIND_BITS) {
            0 => Kind::Array,
            1 => Kind::Runs,
            2 => Kind::Bitmap,
            _ => Kind::Sparse,
        };
        (start >> KIND_BITS..end >> KIND_BITS, kind)
    }

    #[inline(always)]
    pub(crate) fn chunk(&self, index: usize) -> Stored<'a> {
        let (Range { start, end }, kind) = self.offsets(index);
        let bytes = Tail::new(self.bytes, self.directory.body).skip(start as usize);
        let len = usize::from(self.counts(index).1 as u16) + 1;
        Stored { kind, bytes, size: end.wrapping_sub(start) as usize, len }
    }

    /// The chunk, if a pass can trust its size. `used` is where the chunk before ended, and is moved on.
    /// A damaged directory that named the same bytes again and again would multiply the work.
    #[inline(always)]
    pub(crate) fn next_chunk(&self, index: usize, used: &mut u64) -> Option<Stored<'a>> {
        let (Range { start, end }, chunk) = (self.offsets(index).0, self.chunk(index));
        let is_in_order = core::mem::replace(used, end) <= start && start < end;
        (is_in_order && end <= self.directory.body_size() as u64 && chunk.is_plausible())
            .then_some(chunk)
    }

    #[inline(always)]
    pub(crate) fn first_key(&self, index: usize) -> u64 {
        if self.directory.has_spans {
            core::hint::cold_path();
            let chunk = self.chunk(index);
            if chunk.is_full() && chunk.bytes.word(0) << 16 == Stored::FULL.bytes.word(0) << 16 {
                return self.key(index).saturating_sub(key_of(self.counts(index).1));
            }
        }
        self.key(index)
    }

    #[inline(always)]
    fn entry(&self, index: usize) -> Entry<'a> {
        let (key, first_key) = (self.key(index), self.first_key(index));
        Entry { key, first_key, before: self.counts(index).0, chunk: self.chunk(index) }
    }

    /// The entries in order, up to any that [`next_chunk`](Self::next_chunk) refuses.
    pub(crate) fn entries(self) -> impl Iterator<Item = Entry<'a>> {
        let mut used = 0;
        (0..self.directory.entries)
            .map_while(move |index| self.next_chunk(index, &mut used).map(|_| self.entry(index)))
    }

    /// The index of the first entry that reaches `key`, and whether it has that key.
    #[inline(always)]
    fn find<S: Simd>(&self, simd: S, key: u64) -> Option<(usize, bool)> {
        let Directory { entries, keys, widths, first_key, last_key, .. } = *self.directory;
        if key > last_key || entries == 0 {
            return None;
        }
        if key >= first_key && last_key - first_key == entries as u64 - 1 {
            return Some(((key - first_key) as usize, true));
        }
        let index = match widths.key {
            Widths::NARROW_KEY => Sorted { bytes: Tail::new(self.bytes, keys), len: entries - 1 }
                .count_below(simd, key as u16),
            _ => count_while(entries - 1, |index| self.key(index) < key),
        };
        Some((index, self.first_key(index) <= key))
    }

    #[inline(always)]
    fn index_at(&self, place: u64) -> usize {
        count_while(
            self.directory.entries.saturating_sub(1),
            #[inline(always)]
            |index| self.last_place(index + 1) < place,
        )
    }

    #[inline(always)]
    pub(crate) fn contains<S: Simd>(&self, simd: S, value: u64) -> bool {
        let Some((index, true)) = self.find(simd, key_of(value)) else { return false };
        self.chunk(index).contains(simd, value as u16)
    }

    #[inline(always)]
    pub(crate) fn rank<S: Simd>(&self, simd: S, value: u64) -> u128 {
        let Some((index, has_key)) = self.find(simd, key_of(value)) else {
            return self.directory.len;
        };
        if !has_key {
            return self.counts(index).0.into();
        }
        let entry = self.entry(index);
        u128::from(entry.before(key_of(value))) + entry.chunk.rank(simd, value as u16) as u128
    }

    /// The member at `place`, which is below the length.
    #[inline(always)]
    pub(crate) fn select<S: Simd>(&self, simd: S, place: u64) -> u64 {
        let entry = self.entry(self.index_at(place));
        entry.select(simd, place.wrapping_sub(entry.before))
    }

    #[inline(always)]
    pub(crate) fn next<S: Simd>(&self, simd: S, value: u64) -> Option<u64> {
        let (mut index, has_key) = self.find(simd, key_of(value))?;
        if has_key {
            if let Some(low) = self.chunk(index).next(simd, value as u16) {
                return Some(base_of(key_of(value)) | u64::from(low));
            }
            index += 1;
        }
        if index == self.directory.entries {
            return None;
        }
        Some(base_of(self.first_key(index)) | u64::from(self.chunk(index).first(simd)))
    }

    /// Fills `out` with the members from `place` on. Returns fewer only if the bytes are damaged.
    pub(crate) fn fill<M: Member>(&self, mut place: u64, out: &mut [M]) -> usize {
        let mut filled = 0;
        let first = if place == 0 { 0 } else { self.index_at(place) };
        for entry in (first..self.directory.entries).map(|index| self.entry(index)) {
            let (skipped, rest) = (place.wrapping_sub(entry.before), &mut out[filled..]);
            let Some(more) = entry.extent().checked_sub(skipped).filter(|_| !rest.is_empty())
            else {
                break;
            };
            let count = more.min(rest.len() as u64 - 1) as usize + 1;
            let base = base_of(entry.first_key);
            let found = if entry.first_key < entry.key {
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
        let Directory { entries, widths, body, has_spans, .. } = *self.directory;
        let (mut least_key, mut start, mut spans) = (0, 0, 0);
        for index in 0..entries {
            let (entry, end, extent) =
                (self.entry(index), self.offsets(index).0.end, self.counts(index).1);
            let fault = |reason| Err(Error::corrupt(reason));
            let checked = if end <= start || end > self.directory.body_size() as u64 {
                fault("the chunks' offsets are out of order or out of range")
            } else if index > 0 && self.last_place(index + 1) <= self.last_place(index) {
                fault("the chunks' counts do not increase")
            } else if entry.first_key < least_key {
                fault("the chunks' keys do not increase")
            } else if entry.extent() != extent {
                fault("an entry counts more members than its chunks can have")
            } else if entry.chunk.is_full() && entry.chunk.kind != Kind::Runs {
                fault("a full chunk is not one run")
            } else {
                entry.chunk.check()
            };
            checked.map_err(|error| error.at(body as u64 + start))?;
            (least_key, start) = (entry.key + 1, end);
            spans += usize::from(entry.first_key < entry.key);
        }
        if has_spans && spans == 0 {
            return Err(Error::corrupt("the header tells of a span, but there is none"));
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
