//! The usual form of a set: its chunks, and then their directory.

use crate::Member;
use crate::chunk::{Kind, Stored};
use crate::directory::{Directory, NARROW_KEY, Record};
use crate::kernels::load::Tail;
use crate::kernels::sorted::{Sorted, count_while};
use crate::member::{base_of, key_of};
use core::hint::select_unpredictable;
use lowent_kernels::{Error, Result, Token};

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
    /// That of its last member among its own. Their number may be 2⁶⁴, and so not fit.
    #[inline(always)]
    fn last_place(&self) -> u64 {
        base_of(self.key - self.first_key) + (self.chunk.len - 1) as u64
    }

    /// How many members come before the chunk with `key`, which the entry has.
    #[inline(always)]
    fn before(&self, key: u64) -> u64 {
        self.before.wrapping_add(base_of(key.wrapping_sub(self.first_key)))
    }

    #[inline(always)]
    fn select<S: Token>(&self, simd: S, place: u64) -> u64 {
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
        self.directory.key(self.bytes, index)
    }

    #[inline(always)]
    pub(crate) fn record(&self, index: usize) -> Record {
        self.directory.record(self.bytes, index + 1)
    }

    #[inline(always)]
    pub(crate) fn record_before(&self, index: usize) -> Record {
        select_unpredictable(index == 0, Record::START, self.directory.record(self.bytes, index))
    }

    /// The members before an entry, and its own less one.
    #[inline(always)]
    fn counts(&self, index: usize) -> (u64, u64) {
        let before = self.record_before(index).last_place.wrapping_add(1);
        (before, self.record(index).last_place.wrapping_sub(before))
    }

    #[inline(always)]
    fn chunk_between(&self, before: Record, own: Record) -> Stored<'a> {
        Stored {
            kind: own.kind(),
            bytes: Tail::new(self.bytes, self.directory.body).skip(before.end() as usize),
            size: own.end().wrapping_sub(before.end()) as usize,
            len: usize::from(own.last_place.wrapping_add(!before.last_place) as u16) + 1,
        }
    }

    #[inline(always)]
    fn chunk(&self, index: usize) -> Stored<'a> {
        self.chunk_between(self.record_before(index), self.record(index))
    }

    /// Whether a pass that has `used` the body so far may go on to the bytes between two records, and use
    /// those. A damaged directory that named the same bytes again and again would multiply the work.
    #[inline(always)]
    pub(crate) fn claim(&self, before: Record, own: Record, used: &mut u64) -> bool {
        let is_unused = core::mem::replace(used, own.end()) <= before.end();
        is_unused && before.end() < own.end() && own.end() <= self.directory.body_size() as u64
    }

    /// The chunk, and whether its bytes could be [claimed](Self::claim).
    #[inline(always)]
    pub(crate) fn claim_chunk(&self, index: usize, used: &mut u64) -> (Stored<'a>, bool) {
        let (before, own) = (self.record_before(index), self.record(index));
        let chunk = self.chunk_between(before, own);
        (chunk, self.claim(before, own, used))
    }

    #[inline(always)]
    pub(crate) fn first_key(&self, index: usize) -> u64 {
        self.key(index) - if self.directory.format.has_spans { self.spanned(index) } else { 0 }
    }

    /// How many chunks an entry has before its last.
    #[cold]
    #[inline(never)]
    fn spanned(self, index: usize) -> u64 {
        let is_full = self.chunk(index).own_bytes() == Stored::FULL.own_bytes();
        if is_full { key_of(self.counts(index).1).min(self.key(index)) } else { 0 }
    }

    #[inline(always)]
    fn entry(&self, index: usize) -> Entry<'a> {
        self.entry_between(index, self.record_before(index), self.record(index))
    }

    #[inline(always)]
    fn entry_between(&self, index: usize, before: Record, own: Record) -> Entry<'a> {
        let (key, first_key) = (self.key(index), self.first_key(index));
        Entry {
            key,
            first_key,
            before: before.last_place.wrapping_add(1),
            chunk: self.chunk_between(before, own),
        }
    }

    /// The entries in order, up to any that a pass cannot trust.
    pub(crate) fn entries(self) -> impl Iterator<Item = Entry<'a>> {
        let mut used = 0;
        let trusted = (0..self.directory.entries).take_while(move |&index| {
            let (chunk, is_claimed) = self.claim_chunk(index, &mut used);
            is_claimed && chunk.is_plausible()
        });
        trusted.map(move |index| self.entry(index))
    }

    /// How many members the bytes could hold, whatever the directory says.
    pub(crate) fn capacity(self) -> u128 {
        let of_entry = |entry: Entry| {
            u128::from(base_of(entry.key - entry.first_key)) + entry.chunk.capacity() as u128
        };
        self.entries().map(of_entry).sum()
    }

    /// The index of the first entry that reaches `key`, and whether it has that key.
    #[inline(always)]
    fn find<S: Token>(&self, simd: S, key: u64) -> Option<(usize, bool)> {
        let Directory { entries, keys, format, first_key, last_key, .. } = *self.directory;
        if key > last_key || entries == 0 {
            return None;
        }
        if key >= first_key && last_key - first_key == entries as u64 - 1 {
            return Some(((key - first_key) as usize, true));
        }
        let index = match format.key_size {
            NARROW_KEY => Sorted { bytes: Tail::new(self.bytes, keys), len: entries - 1 }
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
            |index| self.record(index).last_place < place,
        )
    }

    #[inline(always)]
    pub(crate) fn contains<S: Token>(&self, simd: S, value: u64) -> bool {
        let Some((index, true)) = self.find(simd, key_of(value)) else { return false };
        self.chunk(index).contains(simd, value as u16)
    }

    #[inline(always)]
    pub(crate) fn rank<S: Token>(&self, simd: S, value: u64) -> u128 {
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
    pub(crate) fn select<S: Token>(&self, simd: S, place: u64) -> u64 {
        let entry = self.entry(self.index_at(place));
        entry.select(simd, place.wrapping_sub(entry.before))
    }

    #[inline(always)]
    pub(crate) fn next<S: Token>(&self, simd: S, value: u64) -> Option<u64> {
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
        let (mut filled, mut used) = (0, 0);
        let first = if place == 0 { 0 } else { self.index_at(place) };
        for index in first..self.directory.entries {
            let (before, own) = (self.record_before(index), self.record(index));
            if !self.claim(before, own, &mut used) {
                break;
            }
            let entry = self.entry_between(index, before, own);
            let (skipped, rest) = (place.wrapping_sub(entry.before), &mut out[filled..]);
            let Some(more) = entry.last_place().checked_sub(skipped).filter(|_| !rest.is_empty())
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
        let Directory { entries, format, body, .. } = *self.directory;
        let (mut least_key, mut start, mut spans) = (0, 0, 0);
        for index in 0..entries {
            let (entry, end, last_place) =
                (self.entry(index), self.record(index).end(), self.counts(index).1);
            let fault = |reason| Err(Error::corrupt(reason));
            let checked = if end <= start || end > self.directory.body_size() as u64 {
                fault("the chunks' offsets are out of order or out of range")
            } else if !self.record(index).has_known_kind() {
                fault("a chunk has an unknown kind")
            } else if self.directory.overflows(self.bytes, index) {
                fault("a record counts more than 2⁶⁴ members")
            } else if index > 0
                && self.record(index).last_place <= self.record(index - 1).last_place
            {
                fault("the chunks' counts do not increase")
            } else if entry.first_key < least_key {
                fault("the chunks' keys do not increase")
            } else if entry.last_place() != last_place {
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
        if format.has_spans && spans == 0 {
            return Err(Error::corrupt("the header tells of a span, but there is none"));
        }
        if start != self.directory.body_size() as u64 {
            return Err(Error::corrupt("bytes lie between the last chunk and the directory"));
        }
        if format.key_size != NARROW_KEY && least_key <= 1 << u16::BITS {
            return Err(Error::corrupt("the keys are wide, but the members are not"));
        }
        if entries == 0 && format.record_size > 1 {
            return Err(Error::corrupt("the empty set has a size for its records"));
        }
        Ok(())
    }
}
