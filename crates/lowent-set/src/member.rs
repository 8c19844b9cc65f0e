//! The two types of member.

use core::fmt::{Debug, Display};
use core::hash::Hash;
use core::ops::{Bound, RangeBounds, RangeInclusive};
use lowent_kernels::Token;
use lowent_kernels::fearless_simd::{prelude::*, u32x8, u64x8};

/// What a set holds: `u32` or `u64`.
pub trait Member:
    Copy + Ord + Hash + Default + Debug + Display + Into<u64> + Send + Sync + Sealed
{
}

#[doc(hidden)]
pub trait Sealed: Sized + 'static {
    const GREATEST: u64;

    fn truncate(value: u64) -> Self;

    /// The sum, which wraps.
    fn plus(self, offset: u32) -> Self;

    /// Writes `base` plus each of `offsets` to an `out` of that length.
    fn store_sums<S: Token>(simd: S, base: Self, offsets: &[u8; 8], out: &mut [Self]);

    /// A bit for each of `values` that is among `others`.
    fn among<S: Token>(simd: S, values: &[Self; 8], others: &[Self; 8]) -> u8;
}

macro_rules! member {
    ($($type:ty: $vector:ident),+) => {$(
        impl Member for $type {}

        impl Sealed for $type {
            const GREATEST: u64 = <$type>::MAX as u64;

            #[inline(always)]
            fn truncate(value: u64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn plus(self, offset: u32) -> Self {
                self.wrapping_add(Self::from(offset))
            }

            #[inline(always)]
            fn store_sums<S: Token>(simd: S, base: Self, offsets: &[u8; 8], out: &mut [Self]) {
                ($vector::from_fn(simd, |lane| offsets[lane].into()) + base).store_slice(out);
            }

            #[inline(always)]
            fn among<S: Token>(simd: S, values: &[Self; 8], others: &[Self; 8]) -> u8 {
                let values = $vector::load_array_ref(simd, values);
                let mut found = values.simd_eq(others[0]);
                for &other in &others[1..] {
                    found |= values.simd_eq(other);
                }
                found.to_bitmask() as u8
            }
        }
    )+};
}

member!(u32: u32x8, u64: u64x8);

/// The chunk that `member` belongs to.
#[inline(always)]
pub(crate) fn key_of(member: impl Into<u64>) -> u64 {
    member.into() >> u16::BITS
}

/// The least value of the chunk with this key.
#[inline(always)]
pub(crate) fn base_of(key: u64) -> u64 {
    key << u16::BITS
}

/// The values of `range`, unless there are none.
pub(crate) fn inclusive<M: Member>(range: impl RangeBounds<M>) -> Option<RangeInclusive<u64>> {
    let first = match range.start_bound() {
        Bound::Included(&first) => first.into(),
        Bound::Excluded(&before) => before.into().checked_add(1)?,
        Bound::Unbounded => 0,
    };
    let last = match range.end_bound() {
        Bound::Included(&last) => last.into(),
        Bound::Excluded(&after) => after.into().checked_sub(1)?,
        Bound::Unbounded => M::GREATEST,
    };
    (first <= last).then_some(first..=last)
}
