//! Going through the members of a set.

use crate::form::{Form, TRUSTED_PER_BYTE};
use crate::set::saturated;
use crate::{Member, SetOf};
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

/// The most members that are decoded at a time.
const MAX_BATCH_LEN: usize = 256;
/// After a skip only so many are, since another may follow. Each further batch is twice as long.
const MIN_BATCH_LEN: usize = 8;

/// The members of a set in increasing order, from either end. It allocates nothing.
///
/// [`SetOf::iter`] borrows the set. `into_iter` takes it, so that of a view lives as long as the bytes.
///
/// ```
/// let set = lowent_set::Set::from_iter((0..1_000).map(|n| n * 10));
/// let mut members = set.iter();
/// members.skip_to(4_995);
/// assert_eq!(members.next(), Some(5_000));
/// assert_eq!(members.next_back(), Some(9_990));
///
/// let mut batch = [0; 3];
/// assert_eq!(members.fill(&mut batch), 3);
/// assert_eq!(batch, [5_010, 5_020, 5_030]);
/// ```
#[derive(Clone)]
pub struct Iter<M, B> {
    set: SetOf<M, B>,
    front: Batch<M>,
    /// The places of the members between the batches.
    places: Range<u128>,
    back: Batch<M>,
}

#[derive(Clone)]
struct Batch<M> {
    /// `None` until it is needed, since clearing it takes longer than a query.
    members: Option<[M; MAX_BATCH_LEN]>,
    unread: Range<usize>,
    next_len: usize,
}

impl<M: Member> Batch<M> {
    fn new() -> Self {
        Self { members: None, unread: 0..0, next_len: MIN_BATCH_LEN }
    }

    #[inline]
    fn unread(&self) -> &[M] {
        self.members.as_ref().map_or(&[], |members| &members[self.unread.clone()])
    }

    #[inline]
    fn get(&self, index: usize) -> Option<M> {
        Some(self.members.as_ref()?[index % MAX_BATCH_LEN])
    }

    /// Takes the first members of `places`, and says whether there were any.
    fn refill(&mut self, set: Form, places: &mut Range<u128>) -> bool {
        let members = self.members.get_or_insert_with(|| [M::default(); MAX_BATCH_LEN]);
        self.unread = 0..set.take(places, &mut members[..self.next_len]);
        self.next_len = MAX_BATCH_LEN.min(2 * self.next_len);
        !self.unread.is_empty()
    }
}

impl<M: Member, B: AsRef<[u8]>> Iter<M, B> {
    #[inline]
    pub(crate) fn new(set: SetOf<M, B>, places: Range<u128>) -> Self {
        Self { set, front: Batch::new(), places, back: Batch::new() }
    }

    /// How many members are left.
    pub fn remaining(&self) -> u64 {
        let in_batches = self.front.unread.len() + self.back.unread.len();
        saturated(self.places.end - self.places.start + in_batches as u128)
    }

    /// Drops the members below `value`, without decoding them.
    pub fn skip_to(&mut self, value: M) {
        self.front.unread.start += self.front.unread().partition_point(|&member| member < value);
        if self.front.unread.is_empty() {
            self.places.start =
                self.set.form().count_below(value.into()).clamp(self.places.start, self.places.end);
            self.front.next_len = MIN_BATCH_LEN;
            self.back.unread.start += self.back.unread().partition_point(|&member| member < value);
        }
    }

    /// Drops the members above `value`, without decoding them.
    pub fn skip_back_to(&mut self, value: M) {
        let keep_up_to = |batch: &mut Batch<M>| {
            batch.unread.end =
                batch.unread.start + batch.unread().partition_point(|&member| member <= value);
        };
        keep_up_to(&mut self.back);
        if self.back.unread.is_empty() {
            self.places.end =
                self.set.form().rank(value.into()).clamp(self.places.start, self.places.end);
            self.back.next_len = MIN_BATCH_LEN;
            keep_up_to(&mut self.front);
        }
    }

    /// Moves the next members to the start of `out`, and returns how many. They are fewer than
    /// `out` holds only when none are left. This is the fastest way to read a set.
    pub fn fill(&mut self, out: &mut [M]) -> usize {
        let drain = |batch: &mut Batch<M>, out: &mut [M]| {
            let len = batch.unread.len().min(out.len());
            out[..len].copy_from_slice(&batch.unread()[..len]);
            batch.unread.start += len;
            len
        };
        let mut filled = 0;
        if !self.front.unread.is_empty() {
            filled = drain(&mut self.front, out);
        }
        filled += self.set.form().take(&mut self.places, &mut out[filled..]);
        if !self.back.unread.is_empty() {
            filled += drain(&mut self.back, &mut out[filled..]);
        }
        filled
    }

    fn refill_back(&mut self) -> bool {
        let end = self.places.end;
        let start = end.saturating_sub(self.back.next_len as u128).max(self.places.start);
        let has_more = self.back.refill(self.set.form(), &mut (start..end));
        self.places.end = if has_more { start } else { self.places.start };
        has_more
    }
}

impl<M: Member, B: AsRef<[u8]>> Iterator for Iter<M, B> {
    type Item = M;

    #[inline]
    fn next(&mut self) -> Option<M> {
        if self.front.unread.is_empty() && !self.front.refill(self.set.form(), &mut self.places) {
            return self.back.unread.next().and_then(|index| self.back.get(index));
        }
        self.front.unread.next().and_then(|index| self.front.get(index))
    }

    /// The lower bound is capped by the set's size in bytes, so that `collect` does not allocate by a damaged count.
    fn size_hint(&self) -> (usize, Option<usize>) {
        let remaining =
            usize::try_from(self.remaining()).ok().filter(|&remaining| remaining < usize::MAX);
        (
            remaining
                .unwrap_or(usize::MAX)
                .min(self.set.form().bytes.len().saturating_mul(TRUSTED_PER_BYTE)),
            remaining,
        )
    }

    fn nth(&mut self, n: usize) -> Option<M> {
        let mut skip = skipper(n);
        self.front.unread.start += skip(self.front.unread.len() as u128);
        self.places.start += skip(self.places.end - self.places.start) as u128;
        self.back.unread.start += skip(self.back.unread.len() as u128);
        self.next()
    }

    fn count(self) -> usize {
        self.remaining().try_into().unwrap_or(usize::MAX)
    }

    fn last(mut self) -> Option<M> {
        self.next_back()
    }

    fn min(mut self) -> Option<M> {
        self.next()
    }

    fn max(mut self) -> Option<M> {
        self.next_back()
    }

    fn fold<A, F: FnMut(A, M) -> A>(mut self, mut folded: A, mut fold: F) -> A {
        loop {
            folded = self.front.unread().iter().copied().fold(folded, &mut fold);
            self.front.next_len = MAX_BATCH_LEN;
            if !self.front.refill(self.set.form(), &mut self.places) {
                return self.back.unread().iter().copied().fold(folded, fold);
            }
        }
    }
}

impl<M: Member, B: AsRef<[u8]>> DoubleEndedIterator for Iter<M, B> {
    #[inline]
    fn next_back(&mut self) -> Option<M> {
        if self.back.unread.is_empty() && !self.refill_back() {
            return self.front.unread.next_back().and_then(|index| self.front.get(index));
        }
        self.back.unread.next_back().and_then(|index| self.back.get(index))
    }

    fn nth_back(&mut self, n: usize) -> Option<M> {
        let mut skip = skipper(n);
        self.back.unread.end -= skip(self.back.unread.len() as u128);
        self.places.end -= skip(self.places.end - self.places.start) as u128;
        self.front.unread.end -= skip(self.front.unread.len() as u128);
        self.next_back()
    }
}

impl<M: Member, B: AsRef<[u8]>> FusedIterator for Iter<M, B> {}

impl<M: Member, B: AsRef<[u8]>> fmt::Debug for Iter<M, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Iter").field("remaining", &self.remaining()).finish_non_exhaustive()
    }
}

/// Given how many members a part has, it says how many of them to skip, until `left` have been.
fn skipper(mut left: usize) -> impl FnMut(u128) -> usize {
    move |available| {
        let skipped = available.min(left as u128) as usize;
        left -= skipped;
        skipped
    }
}
