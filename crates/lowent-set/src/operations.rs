//! The public calls and operators on two or more sets.

use crate::algebra::{Operation, combine, count_common, union_of};
use crate::set::saturated;
use crate::{Member, SetOf};
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};
use core::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Sub, SubAssign};

macro_rules! operation {
    ($(#[$doc:meta])* $operation:ident, $name:ident, $operator:ident::$call:ident, $assigning:ident::$assign:ident) => {
        impl<M: Member, B: AsRef<[u8]>> SetOf<M, B> {
            $(#[$doc])*
            pub fn $name(&self, other: &SetOf<M, impl AsRef<[u8]>>) -> SetOf<M, Vec<u8>> {
                SetOf::written(combine::<M>(Operation::$operation, self.form(), other.form()))
            }
        }

        // Views are not taken by value. Since they are `Copy`, clippy would then object to `&view & &other`.
        operation!(@operator $name, $operator::$call, <B, C>, &SetOf<M, B>, &SetOf<M, C>);
        operation!(@operator $name, $operator::$call, <B>, &SetOf<M, B>, SetOf<M, Vec<u8>>);
        operation!(@operator $name, $operator::$call, <C>, SetOf<M, Vec<u8>>, &SetOf<M, C>);
        operation!(@operator $name, $operator::$call, <>, SetOf<M, Vec<u8>>, SetOf<M, Vec<u8>>);
        operation!(@assigning $name, $assigning::$assign, <C>, &SetOf<M, C>);
        operation!(@assigning $name, $assigning::$assign, <>, SetOf<M, Vec<u8>>);
    };
    (@operator $name:ident, $operator:ident::$call:ident, <$($holder:ident),*>, $left:ty, $right:ty) => {
        impl<M: Member, $($holder: AsRef<[u8]>),*> $operator<$right> for $left {
            type Output = SetOf<M, Vec<u8>>;

            fn $call(self, other: $right) -> Self::Output {
                self.$name(other.as_ref())
            }
        }
    };
    (@assigning $name:ident, $assigning:ident::$assign:ident, <$($holder:ident),*>, $right:ty) => {
        /// It makes a new set, and so takes as long as the operator that does not assign.
        impl<M: Member, $($holder: AsRef<[u8]>),*> $assigning<$right> for SetOf<M, Vec<u8>> {
            fn $assign(&mut self, other: $right) {
                *self = self.$name(other.as_ref());
            }
        }
    };
}

operation! {
    /// The members of both sets: `&a & &b`.
    Intersection, intersection, BitAnd::bitand, BitAndAssign::bitand_assign
}
operation! {
    /// The members of either set: `&a | &b`.
    Union, union, BitOr::bitor, BitOrAssign::bitor_assign
}
operation! {
    /// The members that `other` lacks: `&a - &b`.
    Difference, difference, Sub::sub, SubAssign::sub_assign
}
operation! {
    /// The members of just one of the sets: `&a ^ &b`.
    SymmetricDifference, symmetric_difference, BitXor::bitxor, BitXorAssign::bitxor_assign
}

impl<M: Member, B: AsRef<[u8]>> SetOf<M, B> {
    /// How many members only this set has, how many both have, and how many only `other` has.
    fn shares(&self, other: &SetOf<M, impl AsRef<[u8]>>) -> [u128; 3] {
        let (a, b) = (self.form(), other.form());
        let common = count_common::<M>(a, b, false);
        [a.len().saturating_sub(common), common, b.len().saturating_sub(common)]
    }

    /// The length of the intersection. Like the other lengths and tests of two sets, it allocates nothing.
    ///
    /// ```
    /// use lowent_set::Set;
    ///
    /// let (a, b) = (Set::from([1, 2, 3]), Set::from([3, 4]));
    /// assert_eq!((a.intersection_len(&b), a.union_len(&b)), (1, 4));
    /// assert_eq!((a.difference_len(&b), a.symmetric_difference_len(&b)), (2, 3));
    /// assert!(!a.is_disjoint(&b) && !b.is_subset(&a));
    /// ```
    pub fn intersection_len(&self, other: &SetOf<M, impl AsRef<[u8]>>) -> u64 {
        saturated(count_common::<M>(self.form(), other.form(), false))
    }

    /// The length of the union.
    pub fn union_len(&self, other: &SetOf<M, impl AsRef<[u8]>>) -> u64 {
        saturated(self.shares(other).iter().sum())
    }

    /// The length of the difference.
    pub fn difference_len(&self, other: &SetOf<M, impl AsRef<[u8]>>) -> u64 {
        saturated(self.shares(other)[0])
    }

    /// The length of the symmetric difference.
    pub fn symmetric_difference_len(&self, other: &SetOf<M, impl AsRef<[u8]>>) -> u64 {
        let [own, _, others] = self.shares(other);
        saturated(own + others)
    }

    /// Whether the sets share no member. It stops soon after the first that they do.
    pub fn is_disjoint(&self, other: &SetOf<M, impl AsRef<[u8]>>) -> bool {
        count_common::<M>(self.form(), other.form(), true) == 0
    }

    /// Whether `other` has every member of this set.
    pub fn is_subset(&self, other: &SetOf<M, impl AsRef<[u8]>>) -> bool {
        // Most sets that are no subset show it at once.
        self.form().len() <= other.form().len()
            && [self.first(), self.last()].into_iter().flatten().all(|end| other.contains(end))
            && self.shares(other)[0] == 0
    }

    /// Whether this set has every member of `other`.
    pub fn is_superset(&self, other: &SetOf<M, impl AsRef<[u8]>>) -> bool {
        other.is_subset(self)
    }
}

impl<M: Member> SetOf<M, Vec<u8>> {
    /// The members of any of `sets`. It is much faster than a union of one set after another.
    ///
    /// ```
    /// use lowent_set::Set;
    ///
    /// let sets = [Set::from([1, 2]), Set::from([2, 3]), Set::from([2, 9])];
    /// assert_eq!(Set::union_of(&sets), Set::from([1, 2, 3, 9]));
    /// assert_eq!(Set::intersection_of(&sets), Set::from([2]));
    /// ```
    pub fn union_of<B: AsRef<[u8]>>(
        sets: impl IntoIterator<Item = impl AsRef<SetOf<M, B>>>,
    ) -> Self {
        let sets = Vec::from_iter(sets);
        Self::written(union_of::<M>(&Vec::from_iter(sets.iter().map(|set| set.as_ref().form()))))
    }

    /// The members of all of `sets`, or the empty set if there are no sets. It starts with the shortest.
    pub fn intersection_of<B: AsRef<[u8]>>(
        sets: impl IntoIterator<Item = impl AsRef<SetOf<M, B>>>,
    ) -> Self {
        let held = Vec::from_iter(sets);
        let mut sets = Vec::from_iter(held.iter().map(AsRef::as_ref));
        sets.sort_by_key(|set| set.len());
        match sets[..] {
            [] => Self::new(),
            [only] => only.to_set(),
            [first, second, ref rest @ ..] => {
                rest.iter().fold(first & second, |common, &set| common & set)
            }
        }
    }
}

/// Sets are equal if their members are, however they are stored.
impl<M: Member, B: AsRef<[u8]>, C: AsRef<[u8]>> PartialEq<SetOf<M, C>> for SetOf<M, B> {
    fn eq(&self, other: &SetOf<M, C>) -> bool {
        self.form().len() == other.form().len()
            && (self.as_bytes() == other.as_bytes() || self.is_subset(other))
    }
}

impl<M: Member, B: AsRef<[u8]>> Eq for SetOf<M, B> {}

/// The hash goes by the members, however they are stored.
impl<M: Member, B: AsRef<[u8]>> Hash for SetOf<M, B> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len().hash(state);
        self.form().for_each_range(|range| range.into_inner().hash(state));
    }
}
