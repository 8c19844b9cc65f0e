//! Integers as a list of their distinct values, and an index into it for each.
//!
//! The list rises, so that neighbouring levels get neighbouring indices and differences still work.
//! Where the order is of no use and no tree will rank the indices, it goes by frequency.

use super::{Integers, read_vec};
use crate::estimate::symbol_bits;
use crate::prelude::*;
use crate::sample::sorted;
use crate::thresholds::{
    DENSE_STEP_SHARE, GAPPED_NEIGHBOUR_SHARE, HANDFUL, HANDFUL_SPREAD, MIN_LEN_TO_REGROUP,
    MIN_REPEAT_SHARE, MIN_TELLING_COUNT, MIN_TREE_LEN, PALETTE_MUST_SAVE, TREE_FOLLOWS_BITS,
};
use lowent_kernels::{MAX_NUMBERED, Numbering, least_and_greatest};
use std::cell::OnceCell;
use std::cmp::Reverse;

const BYTE: u8 = 16;
/// Up to so many entries, an index is a byte.
const MAX_BYTE_INDEXED: usize = 256;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("palette"),
    since: Version::V2,
    may_nest: |nesting| nesting.stage < Stage::Palette,
};

pub(super) fn offer<T: Lane>(integers: &Integers<T>, context: Context, chooser: &mut Chooser) {
    if context.nesting.in_residuals
        || integers.values.len() < MIN_TELLING_COUNT
        || integers.is_coded_well(context, chooser)
        || !looks_useful(integers)
    {
        return;
    }
    let (mut numbering, mut numbers) = (Numbering::default(), vec![0; integers.values.len()]);
    if !numbering.number_all(integers.values, &mut numbers) {
        return;
    }
    let (distinct, flip) = (numbering.values(), integers.grid().flip);
    let mut order: Vec<u16> = (0..=(distinct.len() - 1) as u16).collect();
    order.sort_unstable_by_key(|&number| distinct[usize::from(number)] ^ flip);
    let (palette, context) =
        (Palette { distinct, numbers: &numbers }, integers.mapped(context, Stage::Palette));
    if distinct.len() <= MAX_BYTE_INDEXED {
        chooser.try_now(|out| palette.write::<u8>(order, context, out));
    } else {
        chooser.try_now(|out| palette.write::<u16>(order, context, out));
    }
}

/// Whether a sample shows that the values leave levels out, or that their histogram is more ragged
/// than a tree can follow.
fn looks_useful<T: Lane>(integers: &Integers<T>) -> bool {
    let (sample, best) = (integers.sample(), integers.predictions().best());
    // A few values pay for a palette only if they are so alike that even some of them repeat.
    let repeats = sample.sorted_few.array_windows().filter(|[value, next]| value == next).count();
    let are_alike = repeats as f32 >= MIN_REPEAT_SHARE * sample.sorted_few.len() as f32;
    if integers.values.len() < MIN_LEN_TO_REGROUP && !are_alike {
        return false;
    }
    if are_alike && is_a_wide_handful(&sample.sorted_few, best.bits) {
        return true;
    }
    let (steps, one) = (sample.count(|value, before| value != before), T::from(1u8));
    let unit_steps =
        sample.count(|value, before| (value.minus(before) == one) | (before.minus(value) == one));
    let may_be_gapped = (unit_steps as f32) < DENSE_STEP_SHARE * steps as f32;
    let may_be_ragged = best.order == 0 && best.bits > TREE_FOLLOWS_BITS;
    // A tree ranks bytes by itself, so they need a palette only for their differences.
    if !(may_be_gapped || may_be_ragged) || T::BITS == 8 && best.order == 0 {
        return false;
    }
    // A run counts once, or it would look like a value that keeps coming back.
    let starts =
        sample.values.iter().zip(&sample.one_back).filter(|(value, before)| value != before);
    let sorted = sorted(starts.map(|(&value, _)| value).collect());
    let counts = || sorted.chunk_by(T::eq).map(|same| same.len() as u32);
    let (repeated, lone) =
        (counts().filter(|&count| count > 1).count(), counts().filter(|&count| count == 1).count());
    let neighbours =
        sorted.array_windows().filter(|[value, next]| next.minus(*value) == one).count();
    // Chao's estimate of the distinct values. Each must recur to pay for its entry.
    let distinct = lone + repeated + lone * lone.saturating_sub(1) / (2 * repeated + 2);
    if distinct > MAX_NUMBERED.min(integers.values.len() / 2) {
        return false;
    }
    let is_gapped = (neighbours as f32) < GAPPED_NEIGHBOUR_SHARE * repeated as f32;
    let is_ragged =
        || 2 * lone < sorted.len() && symbol_bits(counts()) < (1.0 - PALETTE_MUST_SAVE) * best.bits;
    may_be_gapped && is_gapped || may_be_ragged && is_ragged()
}

/// Whether the `sorted` values are few, some far apart, and need less than `bits` as symbols.
fn is_a_wide_handful<T: Lane>(sorted: &[T], bits: f32) -> bool {
    let is_far = |step: T| step.into().min(T::ZERO.minus(step).into()) >= HANDFUL_SPREAD;
    let counts = || sorted.chunk_by(T::eq).map(|same| same.len() as u32);
    counts().count() <= HANDFUL
        && symbol_bits(counts()) < (1.0 - PALETTE_MUST_SAVE) * bits
        && sorted.array_windows().any(|[value, next]| is_far(next.minus(*value)))
}

/// The distinct values in the order in which they were met, and each value's number in that list.
struct Palette<'a, T> {
    distinct: &'a [T],
    numbers: &'a [u16],
}

impl<T: Lane> Palette<'_, T> {
    /// `order` has the numbers by rising value.
    fn write<N: Lane>(&self, mut order: Vec<u16>, context: Context, out: &mut Vec<u8>) {
        let (rising, by_frequency) = (self.indices::<N>(&order), OnceCell::new());
        let mut indices = Integers::new(&rising);
        if let Some(counts) = self.counts_if_ranks_gain(&indices, context) {
            order.sort_by_key(|&number| Reverse(counts[usize::from(number)]));
            indices = Integers::new(by_frequency.get_or_init(|| self.indices(&order)));
        }
        let entries: Vec<T> =
            order.iter().map(|&number| self.distinct[usize::from(number)]).collect();
        out.push(BYTE);
        put_varint(out, entries.len() as u64);
        super::write(&entries, context.inside(Stage::Palette).unforced(), out);
        super::write_studied(&indices, context, out);
    }

    /// Each value's place in `order`.
    fn indices<N: Lane>(&self, order: &[u16]) -> Vec<N> {
        let mut places = vec![N::ZERO; order.len()];
        for (place, &number) in order.iter().enumerate() {
            places[usize::from(number)] = N::truncate(place as u64);
        }
        self.numbers.iter().map(|&number| places[usize::from(number)]).collect()
    }

    /// How often each number occurs, if indices by frequency are smaller than the `rising` ones.
    fn counts_if_ranks_gain<N: Lane>(
        &self,
        rising: &Integers<N>,
        context: Context,
    ) -> Option<Vec<u32>> {
        let (predictions, len) = (rising.predictions(), self.numbers.len());
        // A tree ranks bytes by itself. And ranks gain a few bits at most, so they are not counted
        // where differences gain half.
        if N::BITS == 8 && len >= MIN_TREE_LEN
            || 2.0 * rising.least_bits(context) < predictions.bits_unpredicted()
        {
            return None;
        }
        let mut counts = vec![0u32; self.distinct.len()];
        self.numbers.iter().for_each(|&number| counts[usize::from(number)] += 1);
        let order_bits = counts.len() as f32 * libm::log2f(counts.len() as f32) / len as f32;
        let bits = symbol_bits(counts.iter().copied()) + order_bits;
        (bits < (1.0 - PALETTE_MUST_SAVE) * rising.least_bits(context)).then_some(counts)
    }
}

pub(super) fn read<T: Lane>(
    payload: &mut Payload,
    context: Context,
    _: u8,
    out: &mut [T],
) -> Result<()> {
    let (len, context) =
        (payload.count(MAX_NUMBERED.min(out.len()))?, context.inside(Stage::Palette));
    let entries: Vec<T> = payload.unnoted(|payload| read_vec(payload, context, len))?;
    if len <= MAX_BYTE_INDEXED {
        look_up(&entries, &read_vec::<u8>(payload, context, out.len())?, out)
    } else {
        look_up(&entries, &read_vec::<u16>(payload, context, out.len())?, out)
    }
}

pub(super) fn look_up<T: Lane, N: Lane>(entries: &[T], indices: &[N], out: &mut [T]) -> Result<()> {
    if least_and_greatest(indices, N::ZERO).1.into() >= entries.len() as u64 {
        return Err(Error::corrupt("an index lies past the end of its palette"));
    }
    if T::BITS == 8 && N::BITS == 8 {
        let (mut table, bytes) = ([0; MAX_BYTE_INDEXED], bytemuck::cast_slice_mut(out));
        table[..entries.len()].copy_from_slice(bytemuck::cast_slice(entries));
        bytes.copy_from_slice(bytemuck::cast_slice(indices));
        lowent_kernels::look_up(&table, entries.len(), bytes);
        return Ok(());
    }
    // A table whose length is a power of two takes a mask in place of a check, which unrolls.
    let mut table = entries.to_vec();
    table.resize(
        if N::BITS == 8 { MAX_BYTE_INDEXED } else { entries.len().next_power_of_two() },
        T::ZERO,
    );
    let mask = if N::BITS == 8 { MAX_BYTE_INDEXED - 1 } else { table.len() - 1 };
    let table = &table[..=mask];
    out.iter_mut()
        .zip(indices)
        .for_each(|(value, &index)| *value = table[index.into() as usize & mask]);
    Ok(())
}
