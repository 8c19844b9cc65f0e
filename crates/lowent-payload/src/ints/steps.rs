//! Floats that were made as a whole number times a step, plus an offset, as those numbers. A small
//! correction mends what was rounded another way, and any other floats are set apart.

use super::changes::listed_bits;
use super::columns::mend;
use super::ladder::{Ladder, fits};
use super::{Integers, misfits, read_part};
use crate::prelude::*;
use lowent_kernels::{GROUP, differing};
use lowent_predict::internal::FloatBits;

const BYTE: u8 = 32;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("steps"),
    since: Version::V3,
    may_nest: |nesting| nesting.allows_once(Stage::Floats),
};

/// The time of converting a value each way; and the step, the offset and the search for them.
const VALUE_NS: f32 = 1.2;
const HEADER: Cost = Cost::new(160.0, 3000.0);

pub(super) fn bid<'a, T: Lane>(
    integers: &'a Integers<T>,
    context: Context,
) -> Option<Bid<'a, [T]>> {
    let (ladder, lags) = (integers.ladder()?, Some(integers.lags()));
    Bid::on_demand(
        move || cost(integers, ladder, context.mapped(Stage::Floats, lags)),
        move |floats: &[T], context, out| {
            let context = context.mapped(Stage::Floats, lags);
            match T::slice(floats) {
                Slice::U32(floats) => write(ladder, floats, context, out),
                Slice::U64(floats) => write(ladder, floats, context, out),
                _ => {}
            }
        },
    )
}

fn cost<T: Lane>(integers: &Integers<T>, ladder: Ladder, inner: Context) -> Cost {
    let (sample, len) = (&integers.sample, integers.len);
    let placed = |float: T| match T::BITS {
        32 => Some(ladder.place(float.cast::<u32>()))
            .filter(|both| fits(both.1))
            .map(|both| (both.0.cast(), both.1.cast())),
        _ => Some(ladder.place(float.cast::<u64>()))
            .filter(|both| fits(both.1))
            .map(|both| (both.0.cast::<T>(), both.1.cast::<T>())),
    };
    let usual = placed(integers.median()).map_or(T::ZERO, |both| both.0);
    let numbers = sample.mapped(|column| mend(column, usual, |float| Some(placed(float)?.0)));
    let corrections = sample.mapped(|column| {
        column.iter().map(|&float| placed(float).map_or(T::ZERO, |both| both.1)).collect()
    });
    let parts = [numbers, corrections]
        .map(|part| super::price(&Integers::sampled(part, len, inner), inner));
    let cost = parts[0] + parts[1] + HEADER + Cost::new(0.0, VALUE_NS * len as f32);
    let Some(misfits) = sample.filtered(|float, _| placed(float).is_none(), None) else {
        return cost;
    };
    cost + misfits::price_mask(integers, |float| placed(float).is_none(), inner)
        + Cost::new(listed_bits(&misfits.own), 1.0).times(sample.share(misfits.len()) * len as f32)
}

fn write<B: FloatBits>(ladder: Ladder, floats: &[B], context: Context, out: &mut Vec<u8>) {
    let (mut numbers, mut corrections) =
        (Scratch::<B>::new(floats.len()), Scratch::<B>::new(floats.len()));
    let mut mask = vec![0; floats.len().div_ceil(GROUP)];
    let groups = floats
        .chunks(GROUP)
        .zip(numbers.chunks_mut(GROUP))
        .zip(corrections.chunks_mut(GROUP))
        .zip(&mut mask);
    dispatch!(simd => for (((floats, numbers), corrections), word) in groups {
        let mut is_misfit = [B::ZERO; GROUP];
        for (((&float, number), correction), is_misfit) in floats.iter().zip(numbers).zip(corrections).zip(&mut is_misfit) {
            let (own, miss) = ladder.place(float);
            (*number, *correction, *is_misfit) = (own, if fits(miss) { miss } else { B::ZERO }, (!fits(miss)).into());
        }
        *word = differing(simd, &is_misfit, &[B::ZERO; GROUP]);
    });
    out.push(BYTE);
    out.extend([ladder.step, ladder.offset].map(f64::to_le_bytes).as_flattened());
    super::write(&corrections, context.inside(Stage::Floats), out);
    misfits::write_parts(&mask, floats, &mut numbers, context, out);
}

pub(super) fn read<T: Lane>(
    payload: &mut Payload,
    context: Context,
    _: u8,
    out: &mut [T],
) -> Result<()> {
    match T::slice_mut(out) {
        SliceMut::U32(out) => read_floats(payload, context.inside(Stage::Floats), out),
        SliceMut::U64(out) => read_floats(payload, context.inside(Stage::Floats), out),
        _ => Err(UNKNOWN_METHOD),
    }
}

fn read_floats<B: FloatBits>(payload: &mut Payload, context: Context, out: &mut [B]) -> Result<()> {
    let fields = payload.take(16)?.as_chunks().0;
    let [step, offset] = [0, 1].map(|at| f64::from_le_bytes(fields[at]));
    if !(step.is_finite() && offset.is_finite()) {
        return Err(Error::corrupt("the step or the offset of floats is not finite"));
    }
    let corrections = payload.unnoted(|payload| read_part(payload, context, out.len()))?;
    misfits::read_around(payload, context, out, |numbers| {
        let pairs = numbers.iter_mut().zip(&*corrections);
        dispatch!(_ => pairs.for_each(|(number, &correction)| *number = Ladder { step, offset }.level(*number).plus(correction)));
    })
}
