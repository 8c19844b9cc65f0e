//! Lines up the chunks of two sets by their keys.

use crate::chunk::Stored;
use crate::chunked::Chunked;
use crate::kernels::sorted::gallop;
use core::cmp::Ordering;
use core::ops::{ControlFlow, RangeInclusive};

/// Only full chunks come several at a time.
#[derive(Clone, Copy, Debug)]
pub(super) enum Step<'a> {
    Alone(Stored<'a>),
    Both(Stored<'a>, Stored<'a>),
}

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
        let mut cursor =
            Self { set, narrow_keys: set.narrow_keys(), index: 0, first: END, used: 0 };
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

    /// Moves on to the first key from `key` on.
    #[inline(always)]
    fn skip_to(&mut self, key: u64) {
        if key <= self.last() {
            self.first = key;
            return;
        }
        let mut index = self.index + 1;
        if self.key(index + NEAR) < key {
            index +=
                gallop(self.set.directory.entries - index, |more| self.key(index + more) < key);
        }
        while self.key(index) < key {
            index += 1;
        }
        self.land(index);
    }

    /// Hands out the keys up to `last`, and moves past them.
    #[inline(always)]
    fn take(&mut self, last: u64) -> ControlFlow<(), Stored<'a>> {
        if last < self.last() {
            self.first = last + 1;
            return ControlFlow::Continue(Stored::FULL);
        }
        let chunk = self.set.next_chunk(self.index, &mut self.used);
        self.land(self.index + 1);
        chunk.map_or(ControlFlow::Break(()), ControlFlow::Continue)
    }
}

/// Visits the keys that both sets have. It visits those that only the left one has if `LEFT`, and likewise the right.
#[inline(always)]
pub(super) fn walk<'a, const LEFT: bool, const RIGHT: bool>(
    a: Chunked<'a>,
    b: Chunked<'a>,
    visit: impl FnMut(RangeInclusive<u64>, Step<'a>) -> ControlFlow<()>,
) {
    let _ = match a.directory.is_plain() && b.directory.is_plain() {
        true => walk_cursors::<true, LEFT, RIGHT>(a, b, visit),
        false => walk_cursors::<false, LEFT, RIGHT>(a, b, visit),
    };
}

#[inline(never)]
fn walk_cursors<'a, const PLAIN: bool, const LEFT: bool, const RIGHT: bool>(
    a: Chunked<'a>,
    b: Chunked<'a>,
    mut visit: impl FnMut(RangeInclusive<u64>, Step<'a>) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let (mut a, mut b) = (Cursor::<PLAIN>::new(a), Cursor::<PLAIN>::new(b));
    while (a.first != END || RIGHT) && (b.first != END || LEFT) && a.first & b.first != END {
        match a.first.cmp(&b.first) {
            Ordering::Less if !LEFT => a.skip_to(b.first),
            Ordering::Greater if !RIGHT => b.skip_to(a.first),
            Ordering::Less => {
                let (first, last) = (a.first, a.last().min(b.first - 1));
                visit(first..=last, Step::Alone(a.take(last)?))?;
            }
            Ordering::Greater => {
                let (first, last) = (b.first, b.last().min(a.first - 1));
                visit(first..=last, Step::Alone(b.take(last)?))?;
            }
            Ordering::Equal => {
                let (first, last) = (a.first, a.last().min(b.last()));
                visit(first..=last, Step::Both(a.take(last)?, b.take(last)?))?;
            }
        }
    }
    ControlFlow::Continue(())
}
