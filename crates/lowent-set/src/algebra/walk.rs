//! Lines up the chunks of two sets by their keys.

use crate::chunk::Stored;
use crate::chunked::Chunked;
use crate::kernels::sorted::gallop;
use core::ops::{ControlFlow, RangeInclusive};

/// A chunk, or `None` for full chunks. Only those come several at a time.
pub(super) type Part<'a> = Option<Stored<'a>>;

#[derive(Clone, Copy, Debug)]
pub(super) enum Step<'a> {
    Alone(Part<'a>),
    Both(Part<'a>, Part<'a>),
}

/// Above every key.
const END: u64 = u64::MAX;

struct Cursor<'a> {
    set: Chunked<'a>,
    index: usize,
    /// The keys of the entry that are still to come.
    first: u64,
    last: u64,
    /// Where the last chunk that was handed out ends.
    used: usize,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    fn new(set: Chunked<'a>) -> Self {
        let mut cursor = Self { set, index: 0, first: END, last: END, used: 0 };
        cursor.land(0);
        cursor
    }

    #[inline(always)]
    fn land(&mut self, key: u64) {
        (self.first, self.last) = (END, END);
        if self.index < self.set.directory.entries {
            self.last = self.set.key(self.index);
            self.first = self.last;
            if self.set.is_full(self.index) {
                core::hint::cold_path();
                self.first = self.set.entry(self.index).first_key().max(key).min(self.last);
            }
        }
    }

    /// Moves to the first key from `key` on.
    #[inline(always)]
    fn skip_to(&mut self, key: u64) {
        if key <= self.last {
            self.first = key;
            return;
        }
        let next = self.index + 1;
        self.index = next
            + gallop(self.set.directory.entries - next, |more| self.set.key(next + more) < key);
        self.land(key);
    }

    /// Hands out the keys up to `last`, and moves past them.
    #[inline(always)]
    fn take(&mut self, last: u64) -> ControlFlow<(), Part<'a>> {
        let entry = self.set.entry(self.index);
        // A damaged directory that named the same bytes again and again would multiply the work.
        if entry.start < self.used {
            return ControlFlow::Break(());
        }
        self.used = entry.start + entry.chunk.size;
        if last < self.last {
            self.first = last + 1;
        } else {
            self.index += 1;
            self.land(0);
        }
        ControlFlow::Continue((!entry.is_full()).then_some(entry.chunk))
    }
}

/// Visits the keys that both sets have, and those that one has alone if `visits_alone` says so for it.
#[inline(always)]
pub(super) fn walk<'a>(
    a: Chunked<'a>,
    b: Chunked<'a>,
    visits_alone: [bool; 2],
    mut visit: impl FnMut(RangeInclusive<u64>, Step<'a>) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let (mut a, mut b) = (Cursor::new(a), Cursor::new(b));
    while (a.first != END || visits_alone[1])
        && (b.first != END || visits_alone[0])
        && a.first & b.first != END
    {
        let (keys, step) = if a.first == b.first {
            let keys = a.first..=a.last.min(b.last);
            (keys.clone(), Step::Both(a.take(*keys.end())?, b.take(*keys.end())?))
        } else if a.first < b.first {
            if !visits_alone[0] {
                a.skip_to(b.first);
                continue;
            }
            let keys = a.first..=a.last.min(b.first - 1);
            (keys.clone(), Step::Alone(a.take(*keys.end())?))
        } else {
            if !visits_alone[1] {
                b.skip_to(a.first);
                continue;
            }
            let keys = b.first..=b.last.min(a.first - 1);
            (keys.clone(), Step::Alone(b.take(*keys.end())?))
        };
        visit(keys, step)?;
    }
    ControlFlow::Continue(())
}
