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
use crate::member::base_of;
use crate::writer::Writer;
use core::ops::ControlFlow;
use walk::{Step, walk};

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

pub(crate) fn combine<M: Member>(operation: Operation, a: Form, b: Form) -> Written {
    match (a.chunked(), b.chunked(), operation) {
        (Some(_), Some(_), _) => combine_chunks(operation, a, b),
        (_, _, Operation::Intersection) | (None, _, Operation::Difference) => {
            members::filter::<M>(operation, a, b)
        }
        (None, None, _) => members::merge::<M>(operation, a, b),
        (None, _, _) => combine_chunks(operation, members::to_chunks::<M>(a).form(), b),
        (_, None, _) => combine_chunks(operation, a, members::to_chunks::<M>(b).form()),
    }
}

/// Both sets are chunked.
fn combine_chunks(operation: Operation, a: Form, b: Form) -> Written {
    let (Some(a), Some(b)) = (a.chunked(), b.chunked()) else {
        unreachable!("a flat set is cut into chunks first")
    };
    let expected = |of_a: usize, of_b: usize| match operation.keeps_unshared() {
        [false, _] => of_a.min(of_b),
        [true, false] => of_a,
        [true, true] => of_a + of_b,
    };
    let rows = expected(a.directory.entries, b.directory.entries);
    let mut writer = Writer::expecting(expected(a.bytes.len(), b.bytes.len()), rows);
    let _ = walk(a, b, operation.keeps_unshared(), |keys, step| {
        match step {
            Step::Alone(None) => writer.put_full(keys),
            Step::Alone(Some(chunk)) => writer.put_copy(*keys.start(), &chunk),
            Step::Both(None, None) if operation.keeps_shared() => writer.put_full(keys),
            Step::Both(None, None) => {}
            Step::Both(a, b) => pair::combine(operation, *keys.start(), a, b, &mut writer),
        }
        ControlFlow::Continue(())
    });
    writer.finish()
}

/// How many members both sets have. `is_enough` may end the count early, and is given the count so far.
pub(crate) fn count_common<M: Member>(a: Form, b: Form, is_enough: fn(u128) -> bool) -> u128 {
    let (Some(chunks), Some(others)) = (a.chunked(), b.chunked()) else {
        return members::count_common::<M>(a, b, is_enough);
    };
    let mut count = 0;
    let _ = walk(chunks, others, [false; 2], |keys, step| {
        count += match step {
            Step::Both(Some(a), Some(b)) => pair::count_common(&a, &b) as u128,
            Step::Both(Some(chunk), None) | Step::Both(None, Some(chunk)) => chunk.len as u128,
            _ => u128::from(keys.end() + 1 - keys.start()) * u128::from(base_of(1)),
        };
        if is_enough(count) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    count
}
