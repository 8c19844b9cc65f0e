//! The public set: opening, building and queries.

use crate::builder::UNSORTED;
use crate::form::Form;
use crate::header::{EMPTY, Layout, Written};
use crate::kernels::sorted::increases;
use crate::member::inclusive;
use crate::packer::Packer;
use crate::writer::Writer;
use crate::{Builder, Iter, Member, Preference};
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::ops::RangeBounds;
use lowent_kernels::{Result, dispatch};

/// A set of `u32` that owns its bytes. [`SetOf`] has the calls.
pub type Set = SetOf<u32, Vec<u8>>;
/// A set of `u32` that borrows its bytes. [`SetOf`] has the calls.
pub type SetView<'a> = SetOf<u32, &'a [u8]>;
/// A set of `u64` that owns its bytes. [`SetOf`] has the calls.
pub type Set64 = SetOf<u64, Vec<u8>>;
/// A set of `u64` that borrows its bytes. [`SetOf`] has the calls.
pub type SetView64<'a> = SetOf<u64, &'a [u8]>;

/// A compressed set with members of type `M`, whose bytes are held by a `B`. It does not change once it is made.
///
/// Most programs name it as [`Set`], [`SetView`], [`Set64`] or [`SetView64`]. Any other holder of bytes
/// works too, such as an `Arc<[u8]>` or a memory map.
///
/// Counts and places are `u64`. The one count that does not fit, that of all 2⁶⁴ values, is given as `u64::MAX`.
#[derive(Clone, Copy)]
pub struct SetOf<M, B> {
    bytes: B,
    /// Where the header is. The writer leaves room before it, so that it need not move the rest.
    start: usize,
    layout: Layout,
    member: PhantomData<M>,
}

/// A count as callers see it.
#[inline]
pub(crate) fn saturated(count: u128) -> u64 {
    count.try_into().unwrap_or(u64::MAX)
}

impl<M: Member> SetOf<M, Vec<u8>> {
    #[inline]
    pub(crate) fn written(Written { bytes, start, layout }: Written) -> Self {
        Self { bytes, start, layout, member: PhantomData }
    }

    /// The empty set. It allocates nothing.
    pub fn new() -> Self {
        Self::written(Written::EMPTY)
    }

    /// The set of increasing `members`. This is the fastest way to build one. To sort members and
    /// drop their repeats, use `collect`.
    ///
    /// ```
    /// use lowent_set::Set;
    ///
    /// assert_eq!(Set::from_sorted(&[2, 3, 5])?, [5, 2, 3, 2].into_iter().collect::<Set>());
    /// assert_eq!(Set::from_sorted(&[2, 5, 5]).unwrap_err().offset(), Some(2));
    /// # Ok::<(), lowent_set::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Each member must be above the one before. The error's [`offset`](crate::Error::offset) is the
    /// index of the first that is not.
    pub fn from_sorted(members: &[M]) -> Result<Self> {
        if !dispatch!(_ => increases(members)) {
            let sorted = members.windows(2).take_while(|pair| pair[0] < pair[1]).count();
            return Err(UNSORTED.at(sorted as u64 + 1));
        }
        Ok(Self::from_increasing(members))
    }

    fn from_increasing(members: &[M]) -> Self {
        let mut packer = Packer::new(Preference::default(), Writer::default());
        packer.put_sorted(members);
        Self::written(packer.finish())
    }

    /// The set of increasing `members`, which are not collected first.
    ///
    /// # Errors
    ///
    /// As for [`from_sorted`](Self::from_sorted).
    pub fn from_sorted_iter(members: impl IntoIterator<Item = M>) -> Result<Self> {
        let mut builder = Builder::new();
        members.into_iter().try_for_each(|member| builder.push(member))?;
        Ok(builder.finish())
    }

    /// The set of all values in increasing `ranges`, which may touch and may be empty.
    ///
    /// ```
    /// let all = lowent_set::Set::from_ranges([0..=u32::MAX])?;
    /// assert_eq!((all.len(), all.as_bytes().len()), (1 << 32, 17));
    /// # Ok::<(), lowent_set::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Each range must start above the values before it. The error's [`offset`](crate::Error::offset)
    /// is the index of the first that does not.
    pub fn from_ranges(ranges: impl IntoIterator<Item = impl RangeBounds<M>>) -> Result<Self> {
        let mut builder = Builder::new();
        ranges.into_iter().try_for_each(|range| builder.push_range(range))?;
        Ok(builder.finish())
    }

    /// The stored form, as [`as_bytes`](Self::as_bytes) gives it.
    pub fn into_bytes(mut self) -> Vec<u8> {
        if self.bytes.is_empty() {
            return EMPTY.to_vec();
        }
        self.bytes.drain(..self.start);
        self.bytes
    }
}

impl<M: Member, B: AsRef<[u8]>> SetOf<M, B> {
    /// Opens the stored form of a set, at any alignment. It checks every byte, and copies nothing.
    ///
    /// ```
    /// use lowent_set::{Set, SetView};
    ///
    /// let stored = Set::from_sorted(&[2, 3, 5])?.into_bytes();
    /// assert!(SetView::open(&stored)?.contains(3));
    /// let error = SetView::open(&stored[..9]).unwrap_err();
    /// assert_eq!(error.to_string(), "truncated data: the bytes end inside the set");
    /// # Ok::<(), lowent_set::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The bytes must be exactly one set, whose members fit `M`. For a fault in a chunk, the error's
    /// [`offset`](crate::Error::offset) is where that chunk starts in the bytes. A set in a later
    /// version of the format is refused as [`NewerVersion`](crate::ErrorKind::NewerVersion).
    pub fn open(bytes: B) -> Result<Self> {
        let set = Self::open_trusted(bytes)?;
        set.form().check()?;
        Ok(set)
    }

    /// Opens a set in constant time, and checks only its header and its size.
    ///
    /// If the rest is damaged, the set may give wrong answers, and so may sets that are made from it.
    /// It does not panic or hang, and allocates for no more members than its bytes could hold.
    ///
    /// # Errors
    ///
    /// As for [`open`](Self::open), as far as the header shows.
    #[inline]
    pub fn open_trusted(bytes: B) -> Result<Self> {
        let layout = Layout::read(bytes.as_ref(), M::GREATEST)?;
        Ok(Self { bytes, start: 0, layout, member: PhantomData })
    }

    #[inline]
    pub(crate) fn form(&self) -> Form<'_> {
        Form { bytes: self.bytes.as_ref(), layout: &self.layout }
    }

    /// The stored form. It is the same on every machine, and every later release opens it.
    pub fn as_bytes(&self) -> &[u8] {
        match self.bytes.as_ref() {
            [] => &EMPTY,
            bytes => &bytes[self.start..],
        }
    }

    /// The same set on borrowed bytes.
    #[inline]
    pub fn view(&self) -> SetOf<M, &[u8]> {
        SetOf {
            bytes: self.bytes.as_ref(),
            start: self.start,
            layout: self.layout,
            member: PhantomData,
        }
    }

    /// The same set with a copy of the bytes.
    pub fn to_set(&self) -> SetOf<M, Vec<u8>> {
        SetOf::written(Written {
            bytes: self.bytes.as_ref().to_vec(),
            start: self.start,
            layout: self.layout,
        })
    }

    /// The same members, stored as a [`Builder`] with this preference stores them. The result of an
    /// operation is made for speed, so repack one that you will keep.
    ///
    /// ```
    /// use lowent_set::{Preference, Set};
    ///
    /// let [evens, odds] = [0, 1].map(|first| Set::from_iter((first..50_000).step_by(2)));
    /// let both = &evens | &odds;
    /// assert!(both.repack(Preference::Smaller).as_bytes().len() < both.as_bytes().len() / 100);
    /// ```
    pub fn repack(&self, preference: Preference) -> SetOf<M, Vec<u8>> {
        let mut builder = Builder::with_preference(preference);
        // Only damaged bytes give ranges that are out of order, and those are left out.
        self.form().for_each_range(|range| drop(builder.add(*range.start(), *range.end())));
        builder.finish()
    }

    /// The number of members.
    #[inline]
    pub fn len(&self) -> u64 {
        saturated(self.form().len())
    }

    /// Whether there is no member.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The least member.
    pub fn first(&self) -> Option<M> {
        self.form().least().map(M::truncate)
    }

    /// The greatest member.
    pub fn last(&self) -> Option<M> {
        self.form().greatest().map(M::truncate)
    }

    /// Whether `value` is a member.
    #[inline]
    pub fn contains(&self, value: M) -> bool {
        self.form().contains(value.into())
    }

    /// The least member that is at least `value`.
    ///
    /// ```
    /// let set = lowent_set::Set::from_sorted(&[10, 20])?;
    /// assert_eq!([10, 11, 21].map(|value| set.next_member(value)), [Some(10), Some(20), None]);
    /// assert_eq!([20, 19, 9].map(|value| set.previous_member(value)), [Some(20), Some(10), None]);
    /// # Ok::<(), lowent_set::Error>(())
    /// ```
    #[inline]
    pub fn next_member(&self, value: M) -> Option<M> {
        self.form().next(value.into()).map(M::truncate)
    }

    /// The greatest member that is at most `value`.
    pub fn previous_member(&self, value: M) -> Option<M> {
        let form = self.form();
        form.select(form.rank(value.into()).checked_sub(1)?).map(M::truncate)
    }

    /// How many members are at most `value`.
    ///
    /// ```
    /// let set = lowent_set::Set::from_sorted(&[10, 20, 30])?;
    /// assert_eq!([9, 10, 25].map(|value| set.rank(value)), [0, 1, 2]);
    /// assert_eq!([0, 2, 3].map(|place| set.select(place)), [Some(10), Some(30), None]);
    /// assert_eq!(set.range_len(15..=30), 2);
    /// # Ok::<(), lowent_set::Error>(())
    /// ```
    #[inline]
    pub fn rank(&self, value: M) -> u64 {
        saturated(self.form().rank(value.into()))
    }

    /// The member that has `place` members below it.
    #[inline]
    pub fn select(&self, place: u64) -> Option<M> {
        self.form().select(place.into()).map(M::truncate)
    }

    /// How many members lie in `range`.
    pub fn range_len(&self, range: impl RangeBounds<M>) -> u64 {
        let places = inclusive(range).map_or(0..0, |values| self.form().places_of(values));
        saturated(places.end - places.start)
    }

    /// The members in increasing order.
    pub fn iter(&self) -> Iter<M, &[u8]> {
        Iter::new(self.view(), 0..self.form().len())
    }

    /// The members that lie in `range`, in increasing order.
    pub fn range(&self, range: impl RangeBounds<M>) -> Iter<M, &[u8]> {
        Iter::new(
            self.view(),
            inclusive(range).map_or(0..0, |values| self.form().places_of(values)),
        )
    }

    /// The members in increasing order. It is faster than collecting [`iter`](Self::iter).
    ///
    /// # Panics
    ///
    /// If they take more than `isize::MAX` bytes, as any `Vec` does.
    pub fn to_vec(&self) -> Vec<M> {
        self.form().to_vec()
    }
}

impl<M: Member> Default for SetOf<M, Vec<u8>> {
    fn default() -> Self {
        Self::new()
    }
}

impl<M: Member> Default for SetOf<M, &[u8]> {
    fn default() -> Self {
        Self { bytes: &[], start: 0, layout: Written::EMPTY.layout, member: PhantomData }
    }
}

/// The members may come in any order, and may repeat.
impl<M: Member> FromIterator<M> for SetOf<M, Vec<u8>> {
    fn from_iter<I: IntoIterator<Item = M>>(members: I) -> Self {
        let mut members = Vec::from_iter(members);
        members.sort_unstable();
        members.dedup();
        Self::from_increasing(&members)
    }
}

impl<'a, M: Member> FromIterator<&'a M> for SetOf<M, Vec<u8>> {
    fn from_iter<I: IntoIterator<Item = &'a M>>(members: I) -> Self {
        members.into_iter().copied().collect()
    }
}

impl<M: Member> From<SetOf<M, &[u8]>> for SetOf<M, Vec<u8>> {
    fn from(view: SetOf<M, &[u8]>) -> Self {
        view.to_set()
    }
}

impl<M: Member, const N: usize> From<[M; N]> for SetOf<M, Vec<u8>> {
    fn from(members: [M; N]) -> Self {
        members.into_iter().collect()
    }
}

impl<'a, M: Member, B: AsRef<[u8]>> IntoIterator for &'a SetOf<M, B> {
    type Item = M;
    type IntoIter = Iter<M, &'a [u8]>;

    fn into_iter(self) -> Iter<M, &'a [u8]> {
        self.iter()
    }
}

impl<M: Member, B: AsRef<[u8]>> IntoIterator for SetOf<M, B> {
    type Item = M;
    type IntoIter = Iter<M, B>;

    fn into_iter(self) -> Iter<M, B> {
        let places = 0..self.form().len();
        Iter::new(self, places)
    }
}

/// So that a call may take sets or references to them.
impl<M, B> AsRef<Self> for SetOf<M, B> {
    fn as_ref(&self) -> &Self {
        self
    }
}

/// The bytes stay as they are.
impl<B> From<SetOf<u32, B>> for SetOf<u64, B> {
    fn from(SetOf { bytes, start, layout, .. }: SetOf<u32, B>) -> Self {
        Self { bytes, start, layout, member: PhantomData }
    }
}

/// It shows the first members, and how many more there are.
impl<M: Member, B: AsRef<[u8]>> fmt::Debug for SetOf<M, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: u64 = 32;
        let mut list = f.debug_set();
        list.entries(self.iter().take(SHOWN as usize));
        if self.len() > SHOWN {
            list.entry(&format_args!("and {} more", self.len() - SHOWN));
        }
        list.finish()
    }
}
