//! Operations on two or more sets. Each makes its result in whichever kinds are quickest to reach.

mod canvas;
mod intervals;
mod many;
mod members;
mod pair;
mod walk;

pub(crate) use canvas::union_into;
pub(crate) use many::union_of;

use crate::Member;
use crate::form::Form;
use crate::header::Written;

use crate::chunk::Stored;
use crate::chunked::Chunked;
use crate::writer::Writer;
use core::ops::RangeInclusive;
use walk::{Visitor, walk};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Intersection,
    Union,
    Difference,
    SymmetricDifference,
}

impl Operation {
    /// Whether the result has the members that only the left set has, and those that only the right has.
    #[inline(always)]
    fn keeps_unshared(self) -> [bool; 2] {
        match self {
            Self::Intersection => [false, false],
            Self::Difference => [true, false],
            Self::Union | Self::SymmetricDifference => [true, true],
        }
    }

    #[inline(always)]
    fn keeps_shared(self) -> bool {
        matches!(self, Self::Intersection | Self::Union)
    }
}

#[inline]
pub(crate) fn combine<M: Member>(operation: Operation, a: Form, b: Form) -> Written {
    match (a.chunked(), b.chunked(), operation) {
        (Some(a), Some(b), Operation::Intersection) if a.directory.lies_apart(b.directory) => {
            Written::EMPTY
        }
        (Some(a), Some(b), _) => combine_chunked(operation, a, b),
        (_, _, Operation::Intersection) | (None, _, Operation::Difference) => {
            members::filter::<M>(operation, a, b)
        }
        (None, None, _) => members::merge::<M>(operation, a, b),
        // The flat set is cut into chunks, and so one of the cases above follows.
        (None, _, _) => combine::<M>(operation, members::to_chunks::<M>(a).form(), b),
        (_, None, _) => combine::<M>(operation, a, members::to_chunks::<M>(b).form()),
    }
}

fn combine_chunked(operation: Operation, a: Chunked, b: Chunked) -> Written {
    let expected = |of_a: usize, of_b: usize| match operation.keeps_unshared() {
        [false, _] => of_a.min(of_b),
        [true, false] => of_a,
        [true, true] => of_a + of_b,
    };
    let entries = expected(a.directory.entries, b.directory.entries);
    let writer = Writer::expecting(expected(a.bytes.len(), b.bytes.len()), entries);
    let mut combiner = Combiner { operation, writer };
    walk(a, b, &mut combiner);
    combiner.writer.finish()
}

struct Combiner {
    operation: Operation,
    writer: Writer,
}

impl Visitor for Combiner {
    #[inline(always)]
    fn both(&mut self, keys: RangeInclusive<u64>, a: &Stored, b: &Stored) -> bool {
        pair::combine(self.operation, keys, a, b, &mut self.writer);
        true
    }

    #[inline(always)]
    fn writer_for(&mut self, is_left: bool) -> Option<&mut Writer> {
        self.operation.keeps_unshared()[usize::from(!is_left)].then_some(&mut self.writer)
    }
}

/// How many members both sets have. If `any_will_do`, it may stop at any count above zero.
#[inline]
pub(crate) fn count_common<M: Member>(a: Form, b: Form, any_will_do: bool) -> u128 {
    match (a.chunked(), b.chunked()) {
        (Some(a), Some(b)) if a.directory.lies_apart(b.directory) => 0,
        (Some(a), Some(b)) => count_in_chunks(a, b, any_will_do),
        _ => members::count_common::<M>(a, b, any_will_do),
    }
}

fn count_in_chunks(a: Chunked, b: Chunked, any_will_do: bool) -> u128 {
    let mut counter = Counter { count: 0, any_will_do };
    walk(a, b, &mut counter);
    counter.count
}

struct Counter {
    count: u128,
    any_will_do: bool,
}

impl Visitor for Counter {
    #[inline(always)]
    fn both(&mut self, keys: RangeInclusive<u64>, a: &Stored, b: &Stored) -> bool {
        self.count += u128::from(keys.end() + 1 - keys.start()) * pair::count_common(a, b) as u128;
        self.count == 0 || !self.any_will_do
    }

    #[inline(always)]
    fn writer_for(&mut self, _: bool) -> Option<&mut Writer> {
        None
    }
}
