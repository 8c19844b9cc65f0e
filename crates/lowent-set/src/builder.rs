//! Building a set from members and ranges that arrive in order.

use crate::chunk::RunLists;
use crate::member::{inclusive, key_of};
use crate::packer::Packer;
use crate::room::List;
use crate::writer::Writer;
use crate::{Member, Preference, SetOf};
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::RangeBounds;
use lowent_kernels::{Error, Result};

pub(crate) const UNSORTED: Error = Error::invalid_input("a member is not above the one before it");

/// Builds a set from increasing members and ranges. It holds the compressed chunks, 24 bytes for each of
/// them, and one chunk of input. A very sparse set is listed once more by [`finish`](Self::finish).
///
/// ```
/// use lowent_set::{Builder, Preference, Set};
///
/// let mut builder = Builder::with_preference(Preference::Smaller);
/// builder.push(7)?;
/// builder.push_range(1_000..2_000_000)?;
/// assert_eq!(builder.push(8).unwrap_err().offset(), Some(2));
///
/// let set: Set = builder.finish();
/// assert_eq!(set.len(), 1_999_001);
/// # Ok::<(), lowent_set::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Builder<M = u32> {
    packer: Packer,
    greatest: Option<u64>,
    /// The runs of the chunk that `greatest` is in.
    firsts: Vec<u16>,
    lasts: Vec<u16>,
    /// How many members and ranges were taken.
    taken: u64,
    member: PhantomData<M>,
}

impl<M: Member> Builder<M> {
    /// A builder with the default preference.
    pub fn new() -> Self {
        Self::default()
    }

    /// A builder that chooses between size and speed by `preference`.
    pub fn with_preference(preference: Preference) -> Self {
        Self { packer: Packer::new(preference, Writer::default()), ..Self::default() }
    }

    /// Adds a member.
    ///
    /// # Errors
    ///
    /// The member must be above all earlier ones. Otherwise the error's [`offset`](Error::offset) is the
    /// number of members and ranges taken so far, and the builder stays as it was.
    #[inline]
    pub fn push(&mut self, member: M) -> Result<()> {
        self.add(member.into(), member.into())
    }

    /// Adds every value of `range`, in a time that does not grow with its length. It may be empty.
    ///
    /// # Errors
    ///
    /// As for [`push`](Self::push).
    pub fn push_range(&mut self, range: impl RangeBounds<M>) -> Result<()> {
        match inclusive(range) {
            Some(range) => return self.add(*range.start(), *range.end()),
            None => self.taken += 1,
        }
        Ok(())
    }

    /// The set of all that was added.
    pub fn finish(mut self) -> SetOf<M, Vec<u8>> {
        self.end_chunk();
        SetOf::written(self.packer.finish())
    }

    #[inline]
    pub(crate) fn add(&mut self, first: u64, last: u64) -> Result<()> {
        match self.greatest {
            Some(greatest) if first <= greatest => return Err(UNSORTED.at(self.taken)),
            Some(greatest) if key_of(greatest) == key_of(last) => {
                self.add_run(first as u16, last as u16)
            }
            _ => self.add_across_chunks(first, last),
        }
        (self.greatest, self.taken) = (Some(last), self.taken + 1);
        Ok(())
    }

    #[inline]
    fn add_run(&mut self, first: u16, last: u16) {
        match self.lasts.last_mut() {
            Some(end) if *end + 1 == first => *end = last,
            _ => {
                self.firsts.push(first);
                self.lasts.push(last);
            }
        }
    }

    fn add_across_chunks(&mut self, mut first: u64, last: u64) {
        if self.greatest.map(key_of) != Some(key_of(first)) {
            self.end_chunk();
        }
        if key_of(first) < key_of(last) {
            self.add_run(first as u16, u16::MAX);
            self.greatest = Some(first);
            self.end_chunk();
            if key_of(first) + 1 < key_of(last) {
                self.packer.writer.put_full(key_of(first) + 1..=key_of(last) - 1);
            }
            first = 0;
        }
        self.add_run(first as u16, last as u16);
    }

    fn end_chunk(&mut self) {
        let Some(greatest) = self.greatest else { return };
        let len = self.firsts.len();
        let (firsts, lasts) =
            (List { room: &mut self.firsts, len }, List { room: &mut self.lasts, len });
        self.packer.put_runs(key_of(greatest), &mut RunLists { firsts, lasts });
        self.firsts.clear();
        self.lasts.clear();
    }
}
