//! A set in either form, whatever its type of member and whoever owns its bytes.

use crate::Member;
use crate::chunk::Kind;
use crate::chunked::Chunked;
use crate::flat::Flat;
use crate::header::{Layout, Written};
use crate::member::base_of;
use alloc::vec::Vec;
use core::ops::{Range, RangeInclusive};
use lowent_kernels::{Result, dispatch};

/// How many members a pass over a set holds on the stack.
pub(crate) const BATCH_LEN: usize = 256;
/// A list gets room for so many members for each byte of the set without a look at the chunks, since a
/// bitmap has that many. A damaged header may claim billions.
pub(crate) const TRUSTED_PER_BYTE: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Form<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) layout: &'a Layout,
}

macro_rules! with_form {
    ($form:expr, $set:ident => $work:expr) => {
        match $form.layout {
            Layout::Chunked(directory) => {
                let $set = Chunked { bytes: $form.bytes, directory };
                $work
            }
            Layout::Flat(header) => {
                let $set = Flat { bytes: $form.bytes, header };
                $work
            }
        }
    };
}

impl Written {
    pub(crate) fn form(&self) -> Form<'_> {
        Form { bytes: &self.bytes, layout: &self.layout }
    }
}

impl<'a> Form<'a> {
    /// It is 2⁶⁴ for one set.
    #[inline]
    pub(crate) fn len(&self) -> u128 {
        match self.layout {
            Layout::Chunked(directory) => directory.len,
            Layout::Flat(header) => header.shape.len as u128,
        }
    }

    #[inline]
    pub(crate) fn chunked(&self) -> Option<Chunked<'a>> {
        let Layout::Chunked(directory) = self.layout else { return None };
        Some(Chunked { bytes: self.bytes, directory })
    }

    pub(crate) fn check(&self) -> Result<()> {
        with_form!(self, set => set.check())
    }

    pub(crate) fn contains(&self, value: u64) -> bool {
        dispatch!(simd => with_form!(self, set => set.contains(simd, value)))
    }

    /// How many members are at most `value`.
    pub(crate) fn rank(&self, value: u64) -> u128 {
        dispatch!(simd => with_form!(self, set => set.rank(simd, value))).min(self.len())
    }

    pub(crate) fn count_below(&self, value: u64) -> u128 {
        value.checked_sub(1).map_or(0, |value| self.rank(value))
    }

    /// The places of the members in `values`.
    pub(crate) fn places_of(&self, values: RangeInclusive<u64>) -> Range<u128> {
        let start = self.count_below(*values.start());
        start..self.rank(*values.end()).max(start)
    }

    pub(crate) fn select(&self, place: u128) -> Option<u64> {
        (place < self.len())
            .then(|| dispatch!(simd => with_form!(self, set => set.select(simd, place as u64))))
    }

    /// The least member that is at least `value`.
    pub(crate) fn next(&self, value: u64) -> Option<u64> {
        dispatch!(simd => with_form!(self, set => set.next(simd, value)))
    }

    pub(crate) fn least(&self) -> Option<u64> {
        match self.layout {
            Layout::Chunked(_) => self.select(0),
            Layout::Flat(header) => Some(header.least),
        }
    }

    pub(crate) fn greatest(&self) -> Option<u64> {
        match self.layout {
            Layout::Chunked(_) => self.select(self.len().checked_sub(1)?),
            Layout::Flat(header) => Some(header.least + header.spread),
        }
    }

    /// Writes the first members of `places` to `out`, and takes them off. Returns how many.
    #[inline]
    pub(crate) fn take<M: Member>(&self, places: &mut Range<u128>, out: &mut [M]) -> usize {
        let count = places.end.saturating_sub(places.start).min(out.len() as u128) as usize;
        if count == 0 {
            return 0;
        }
        let found = with_form!(self, set => set.fill(places.start as u64, &mut out[..count]));
        // What follows damage is not looked for.
        places.start = if found < count { places.end } else { places.start + count as u128 };
        found
    }

    pub(crate) fn to_vec<M: Member>(self) -> Vec<M> {
        let mut len = self.len();
        if len > self.bytes.len() as u128 * TRUSTED_PER_BYTE as u128
            && let Some(set) = self.chunked()
        {
            len = len.min(set.capacity());
        }
        let mut members = Vec::with_capacity(len.try_into().unwrap_or(usize::MAX));
        members.resize(len as usize, M::default());
        let found = self.take(&mut (0..len), &mut members);
        if found < members.len() {
            members.truncate(found);
            members.shrink_to_fit();
        }
        members
    }

    /// Gives `visit` each longest range of members, in a time that goes by the set's bytes.
    pub(crate) fn for_each_range(&self, mut visit: impl FnMut(RangeInclusive<u64>)) {
        let mut open: Option<(u64, u64)> = None;
        let mut add = |first: u64, last: u64| match &mut open {
            Some((_, end)) if end.checked_add(1) == Some(first) => *end = last,
            _ => open
                .replace((first, last))
                .into_iter()
                .for_each(|(first, last)| visit(first..=last)),
        };
        let mut batch = [0u64; BATCH_LEN];
        let Some(set) = self.chunked() else {
            let mut places = 0..self.len();
            while let found @ 1.. = self.take(&mut places, &mut batch) {
                batch[..found].iter().for_each(|&member| add(member, member));
            }
            return open.into_iter().for_each(|(first, last)| visit(first..=last));
        };
        for entry in set.entries() {
            let (base, chunk) = (base_of(entry.first_key), entry.chunk);
            if entry.chunk.is_full() {
                add(base, base_of(entry.key) | u64::from(u16::MAX));
            } else if chunk.kind == Kind::Bitmap {
                for place in (0..chunk.len).step_by(BATCH_LEN) {
                    let found =
                        chunk.fill(place, BATCH_LEN.min(chunk.len - place), base, &mut batch);
                    batch[..found].iter().for_each(|&member| add(member, member));
                    if found < BATCH_LEN {
                        break;
                    }
                }
            } else {
                chunk.with_runs(|runs| {
                    runs.iter().for_each(|(first, last)| {
                        add(base | u64::from(first), base | u64::from(last))
                    })
                });
            }
        }
        open.into_iter().for_each(|(first, last)| visit(first..=last));
    }
}
