//! A sequence that is mostly zeros, as the gaps between the other numbers, and those.

use super::{Numbers, Opening, Reader, Shape};
use crate::estimate::sparse_bits;
use crate::masks::without_zeros;
use crate::prelude::*;
use crate::thresholds::SPARSE_MUST_SAVE;

const BYTE: u8 = 3;
/// The parts of a sparse sequence may be sparse in turn, but theirs may not.
const MAX_DEPTH: u8 = 2;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("sparse"),
    since: Version::V1,
    may_nest: |nesting| nesting.sparse_depth < MAX_DEPTH,
};

pub(super) fn offer<T: Lane>(numbers: &Numbers<T>, context: Context, chooser: &mut Chooser) {
    let nonzero = numbers.nonzero();
    if 2 * nonzero > numbers.values.len() || !context.is_best() && numbers.is_for_tree() {
        return;
    }
    // Where the zeros cluster it takes far less than this, so only writing it shows its size.
    let most_bits = sparse_bits(nonzero as f32, numbers.sums().1 as f32, numbers.len());
    if most_bits < (1.0 - SPARSE_MUST_SAVE) * numbers.single_golomb_bits() {
        chooser.try_now(|out| {
            let (gaps, others) = without_zeros(numbers.values);
            out.push(BYTE);
            put_varint(out, nonzero as u64);
            super::write(&gaps, Shape::Plain, context.inside_sparse(), out);
            super::write(&others, Shape::Plain, context.inside_sparse(), out);
        });
    }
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
