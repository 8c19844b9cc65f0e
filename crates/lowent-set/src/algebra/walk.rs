//! Lines up the chunks of two sets by their keys.

use crate::chunk::Stored;
use crate::chunked::Chunked;
use crate::kernels::sorted::gallop;
use crate::writer::Writer;
use core::ops::RangeInclusive;

/// Above every key.
const END: u64 = u64::MAX;
/// So many keys are quicker to step over than to search.
const NEAR: usize = 8;

/// A *plain* cursor is for narrow keys without spans, which is nearly every set.
struct Cursor<'a, const PLAIN: bool> {
    set: Chunked<'a>,
    narrow_keys: &'a [[u8; 2]],
    index: usize,
    /// The next key.
    first: u64,
    /// Where the last chunk that was handed out ends.
    used: u64,
}

impl<'a, const PLAIN: bool> Cursor<'a, PLAIN> {
    #[inline(always)]
    fn new(set: Chunked<'a>) -> Self {
        let mut cursor = Self {
            set,
            narrow_keys: set.directory.narrow_keys(set.bytes),
            index: 0,
            first: END,
            used: 0,
        };
        cursor.land(0);
        cursor
    }

    #[inline(always)]
    fn key(&self, index: usize) -> u64 {
        match PLAIN {
            true => self.narrow_keys.get(index).map_or(END, |&key| u16::from_le_bytes(key).into()),
            false if index < self.set.directory.entries => self.set.key(index),
            false => END,
        }
    }

    /// The last key of the entry.
    #[inline(always)]
    fn last(&self) -> u64 {
        if PLAIN { self.first } else { self.key(self.index) }
    }

    #[inline(always)]
    fn land(&mut self, index: usize) {
        (self.index, self.first) = (index, self.key(index));
        if !PLAIN && self.first != END {
            self.first = self.set.first_key(index);
        }
    }

    /// The index of the first later entry that reaches `key`.
    #[inline(always)]
    fn index_from(&self, key: u64) -> usize {
        let mut index = self.index + 1;
        if self.key(index + NEAR) < key {
            index +=
                gallop(self.set.directory.entries - index, |more| self.key(index + more) < key);
        }
        while self.key(index) < key {
            index += 1;
        }
        index
    }

    /// Moves on to `key`, or to the next key after it.
    #[inline(always)]
    fn skip_to(&mut self, key: u64) {
        if key <= self.last() { self.first = key } else { self.land(self.index_from(key)) }
    }

    /// Moves past `key`, which is in the entry.
    #[inline(always)]
    fn step_over(&mut self, key: u64) {
        if key < self.last() { self.first = key + 1 } else { self.land(self.index + 1) }
    }

    /// The entry's chunk, and whether it can be trusted. A span has the same chunk for each of its keys.
    #[inline(always)]
    fn chunk(&mut self) -> (Stored<'a>, bool) {
        if self.first < self.last() {
            (Stored::FULL, true)
        } else {
            self.set.claim_chunk(self.index, &mut self.used)
        }
    }

    /// Copies some or all of what comes before `key`, and says whether it could be trusted.
    #[inline(always)]
    fn copy_until(&mut self, key: u64, writer: &mut Writer) -> bool {
        if !PLAIN {
            let ((chunk, is_trusted), last) = (self.chunk(), self.last().min(key - 1));
            if chunk.is_full() {
                writer.put_full(self.first..=last)
            } else if is_trusted {
                writer.put_copy(last, &chunk)
            }
            self.step_over(last);
            return is_trusted;
        }
        let indices = self.index..self.index_from(key);
        let (before, last) =
            (self.set.record_before(indices.start), self.set.record(indices.end - 1));
        self.land(indices.end);
        let is_trusted = self.set.claim(before, last, &mut self.used);
        if is_trusted {
            writer.put_entries(self.set, indices, [before, last], |index| self.key(index));
        }
        is_trusted
    }
}

/// What is done with the chunks of two sets.
pub(super) trait Visitor {
    /// Takes two chunks with the same keys, of which there are several only if both are full. Says whether to go on.
    fn both(&mut self, keys: RangeInclusive<u64>, a: &Stored, b: &Stored) -> bool;

    /// Where the chunks go that only the left set has, or only the right. `None` skips them.
    fn writer_for(&mut self, is_left: bool) -> Option<&mut Writer>;
}

/// It stops at anything that cannot be trusted.
#[inline(always)]
pub(super) fn walk(a: Chunked, b: Chunked, visitor: &mut impl Visitor) {
    match a.directory.is_plain() && b.directory.is_plain() {
        true => walk_cursors::<true>(Cursor::new(a), Cursor::new(b), visitor),
        false => walk_any(a, b, visitor),
    }
}

#[inline(never)]
fn walk_any(a: Chunked, b: Chunked, visitor: &mut impl Visitor) {
    walk_cursors::<false>(Cursor::new(a), Cursor::new(b), visitor);
}

#[inline(always)]
fn walk_cursors<const PLAIN: bool>(
    mut a: Cursor<PLAIN>,
    mut b: Cursor<PLAIN>,
    visitor: &mut impl Visitor,
) {
    let mut goes_on = true;
    while goes_on {
        goes_on = if a.first < b.first {
            pass(&mut a, b.first, visitor.writer_for(true))
        } else if b.first < a.first {
            pass(&mut b, a.first, visitor.writer_for(false))
        } else if a.first != END {
            let (first, last) = (a.first, a.last().min(b.last()));
            let ((left, trusts_left), (right, trusts_right)) = (a.chunk(), b.chunk());
            a.step_over(last);
            b.step_over(last);
            trusts_left && trusts_right && visitor.both(first..=last, &left, &right)
        } else {
            false
        };
    }
}

/// Copies or skips what comes before `key`, and says whether to go on.
#[inline(always)]
fn pass<const PLAIN: bool>(
    cursor: &mut Cursor<PLAIN>,
    key: u64,
    writer: Option<&mut Writer>,
) -> bool {
    match writer {
        Some(writer) => return cursor.copy_until(key, writer),
        None if key == END => return false,
        None => cursor.skip_to(key),
    }
    true
}
