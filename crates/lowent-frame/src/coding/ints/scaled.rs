//! Integers that differ by multiples of one factor, such as seconds counted in nanoseconds.

use super::super::choice::{Choice, Policy};
use super::super::lane::Lane;
use super::super::payload::{Payload, Step};
use super::{Nesting, SCALED, choose_nested, read_nested};
use lowent_bits::Result;
use lowent_bits::internal::{put_varint, unzigzag};

fn signed<T: Lane>(value: T) -> i64 {
    unzigzag(value.zigzag().into())
}

/// The greatest common factor of the differences, if it is above 1. Most data ends the search
/// within a few values.
pub(in crate::coding) fn common_factor<T: Lane>(values: &[T]) -> Option<i64> {
    let mut factor = 0;
    for value in values.iter().filter(|&&value| value != values[0]) {
        let mut other = signed(value.minus(values[0])).unsigned_abs();
        while factor != 0 && other % factor != 0 {
            (factor, other) = (other % factor, factor);
        }
        factor = if factor == 0 { other } else { factor };
        if factor == 1 {
            return None;
        }
    }
    i64::try_from(factor).ok().filter(|&factor| factor > 1)
}

pub(super) fn offer<T: Lane>(values: &[T], choice: &mut Choice, policy: Policy) {
    let Some(factor) = common_factor(values) else { return };
    let multiple =
        |value: &T| T::truncate((signed(value.minus(values[0])) / factor).cast_unsigned());
    let multiples: Vec<T> = values.iter().map(multiple).collect();
    choice.offer_coded(|out| {
        out.push(SCALED);
        put_varint(out, values[0].zigzag().into());
        put_varint(out, factor.cast_unsigned());
        choose_nested(&multiples, policy, Nesting::InScaled).write(out);
    });
}

pub(super) fn read<T: Lane>(payload: &mut Payload, out: &mut [T]) -> Result<()> {
    payload.note(Step::Scaled);
    let offset = T::checked(payload.varint()?)?.unzigzag();
    let factor: u64 = T::checked(payload.varint()?)?.into();
    read_nested(payload, out, Nesting::InScaled)?;
    for value in out {
        *value = offset.plus(T::truncate(factor.wrapping_mul((*value).into())));
    }
    Ok(())
}
