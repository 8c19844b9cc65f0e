//! A sequence that is mostly zeros, as the gaps between the other numbers, and those.

use super::golomb::HEADER_BITS;
use super::tree::MIN_TREE_LEN;
use super::{Numbers, Opening, Reader, Shape};
use crate::estimate::{bit_entropy, geometric_bits};
use crate::masks::without_zeros;
use crate::prelude::*;

const BYTE: u8 = 3;
/// The parts of a sparse sequence may be sparse in turn, but theirs may not.
const MAX_DEPTH: u8 = 2;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("sparse"),
    since: Version::V1,
    may_nest: |nesting| nesting.sparse_depth < MAX_DEPTH,
};

/// The time of a number that is not zero, in its two sequences.
const NS: f32 = 6.0;

pub(super) fn bid<T: Lane>(numbers: &Numbers<T>, _: Context) -> Option<Bid<'static, [T]>> {
    let (windows, len) = (&numbers.windows, numbers.len as f32);
    if windows.nonzero_share > 0.5 {
        return None;
    }
    // A sample that met few says only that they are few.
    let unseen = 1.0 / numbers.sample.len() as f32 - 1.0 / len;
    let share = windows.nonzero_share.max(0.5 * unseen).max(1.0 / len);

    let places = bit_entropy(share) - numbers.windows.stretch_saving;
    let by_classes = || {
        numbers.classes().class_bits + numbers.classes().offset_bits
            - bit_entropy(windows.nonzero_share)
    };
    let by_mean = share * geometric_bits((windows.mean / share - 1.0).max(0.0));
    // Few numbers cannot pay for a tree.
    let sizes = if share * len < MIN_TREE_LEN as f32 {
        by_mean
    } else {
        by_mean.min(by_classes().max(0.0))
    };
    let cost = Cost::new(places + sizes, NS * share).times(len) + Cost::of_pass::<T>(numbers.len);
    Bid::new(cost + Cost::new(2.75 * HEADER_BITS, 0.0), |values: &[T], context, out| {
        let (gaps, others) = without_zeros(values);
        if 2 * others.len() <= values.len() {
            out.push(BYTE);
            put_varint(out, others.len() as u64);
            super::write(&gaps, Shape::Plain, context.inside_sparse(), out);
            super::write(&others, Shape::Plain, context.inside_sparse(), out);
        }
    })
}

/// The numbers that are not zero, and where they are.
struct Sparse {
    places: Vec<u32>,
    others: Vec<u64>,
    /// How many of those, and how many numbers in all, have been read.
    taken: usize,
    done: usize,
}

pub(super) fn open<'a>(
    payload: &mut Payload<'a>,
    context: Context,
    opening: Opening,
) -> Result<Box<dyn Reader + 'a>> {
    let count = payload.count(opening.len / 2)?;
    let mut places: Vec<u32> = super::read_all(payload, context.inside_sparse(), count)?;
    let mut next = 0;
    for place in &mut places {
        next += u64::from(*place) + 1;
        *place = (next - 1) as u32;
    }
    if next > opening.len as u64 {
        return Err(Error::corrupt("the gaps overshoot the length"));
    }
    let others = super::read_all(payload, context.inside_sparse(), count)?;
    Ok(Box::new(Sparse { places, others, taken: 0, done: 0 }))
}

impl Sparse {
    fn fill<T: Lane>(&mut self, out: &mut [T]) -> Result<()> {
        out.fill(T::ZERO);
        for (&place, &less_one) in self.places[self.taken..].iter().zip(&self.others[self.taken..])
        {
            let Some(slot) = out.get_mut(place as usize - self.done) else { break };
            *slot = fitted(less_one.checked_add(1).ok_or(TOO_WIDE)?)?;
            self.taken += 1;
        }
        self.done += out.len();
        Ok(())
    }
}

impl Reader for Sparse {
    fn read(&mut self, numbers: SliceMut) -> Result<()> {
        each_width!(SliceMut, numbers, numbers => self.fill(numbers))
    }
}
