//! Choosing the order and base of differences from a sample.

use super::super::estimate::{FIXED_ONE, fixed_point, geometric_bits, sparse_bits};
use super::super::lane::Lane;
use super::super::sequence::group_sums;
use super::differences::{Transform, differences, heads};
use lowent_bits::dispatch;
use lowent_bits::internal::fearless_simd::Simd;
use lowent_bits::internal::varint_len;

/// Values in each window of the sample: one group of a sequence.
const WINDOW: usize = 16;
const MAX_WINDOWS: usize = 64;

/// The two best orders, each with its best base and about its size, the smaller first.
pub(super) fn best_two<T: Lane>(values: &[T]) -> [(Transform<T>, usize); 2] {
    let len = values.len().min(WINDOW * MAX_WINDOWS);
    let (mut sample, mut mapped) = (vec![T::default(); len], vec![T::Wide::default(); len]);
    let mut of_order = |order: usize| dispatch!(simd => best_of_order(simd, values, order.min(values.len() - 1), &mut sample, &mut mapped));
    let mut best = [of_order(0), of_order(1)];
    // Second differences help only where first ones do.
    if best[1].1 < best[0].1 {
        best[0] = of_order(2);
    }
    best.sort_by_key(|&(transform, size)| (size, transform.order));
    best
}

#[inline(always)]
fn best_of_order<S: Simd, T: Lane>(
    simd: S,
    values: &[T],
    order: usize,
    sample: &mut [T],
    mapped: &mut [T::Wide],
) -> (Transform<T>, usize) {
    let count = values.len() - order;
    let (window_len, windows) = (count.min(WINDOW), (count / WINDOW).clamp(1, MAX_WINDOWS));
    let (sample, mapped) =
        (&mut sample[..windows * window_len], &mut mapped[..windows * window_len]);
    let step = (count / MAX_WINDOWS).max(WINDOW);
    let piece_len = if step == WINDOW { sample.len() } else { WINDOW };
    for (index, piece) in sample.chunks_mut(piece_len).enumerate() {
        differences(&values[index * step..], order, piece, |difference| difference);
    }
    let median = rough_median(sample);
    // The least in the order that has the median at its centre.
    let least = sample
        .iter()
        .map(|value| value.minus(median).flip_sign())
        .fold(T::MAX, Ord::min)
        .flip_sign()
        .plus(median);

    let mut best = (
        Transform { order, zigzag: false, base: least, reach: median.minus(least).into() / 2 },
        f32::MAX,
    );
    let bases = [(false, least), (true, T::default()), (true, median)];
    for &(zigzag, base) in &bases[..2 + usize::from(median != T::default())] {
        let (mut any, mut nonzero) = (T::Wide::default(), 0u32);
        for (slot, value) in mapped.iter_mut().zip(&*sample) {
            *slot = if zigzag { value.minus(base).zigzag() } else { value.minus(base) }.widen();
            any = any | *slot;
            nonzero += u32::from(*slot != T::Wide::default());
        }
        let mut sums = [0.0; MAX_WINDOWS];
        let total = group_sums(simd, mapped, any.into(), &mut sums[..windows]);
        let share = 1.0 / window_len as f32;
        let bits: u32 = sums[..windows.next_multiple_of(16)]
            .iter()
            .map(|&sum| fixed_point(geometric_bits(sum * share)))
            .sum();
        let mut bits = bits as f32 / FIXED_ONE / windows as f32;
        if 2 * nonzero as usize <= sample.len() && nonzero > 0 {
            bits = bits.min(
                sparse_bits(nonzero as f32, total as f32, sample.len() as f32)
                    / sample.len() as f32,
            );
        }
        let size = bits / 8.0 * count as f32 + varint_len(base.zigzag().into()) as f32;
        if size < best.1 {
            best = (Transform { zigzag, base, ..best.0 }, size);
        }
    }
    (best.0, best.1 as usize + heads(values, order).map(varint_len).sum::<usize>() + 3)
}

/// The signed median of up to 31 of `values`.
fn rough_median<T: Lane>(values: &[T]) -> T {
    let mut few = [T::default(); 31];
    let few = &mut few[..((values.len() / 16) | 1).min(31)];
    let spaced = values.iter().step_by(values.len() / few.len());
    few.iter_mut().zip(spaced).for_each(|(slot, value)| *slot = value.flip_sign());
    few.select_nth_unstable(few.len() / 2).1.flip_sign()
}
