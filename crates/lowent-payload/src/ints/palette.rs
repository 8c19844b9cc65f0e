//! Integers as a list of their distinct values, and an index into it for each.
//!
//! The list rises, so that neighbouring levels get neighbouring indices and differences still work.
//! Where the order is of no use, it goes by frequency.

use super::integers::MIN_LEN_TO_REGROUP;
use super::levels::Levels;
use super::prediction;
use super::residuals::Guess;
use super::{Integers, read_part};
use crate::estimate::{bits_of_mean_log, log2, mean_log_around, mean_log_between};
use crate::lags::Lags;
use crate::prelude::*;

use lowent_kernels::{MAX_NUMBERED, least_and_greatest};

const BYTE: u8 = 16;
/// Up to so many entries, an index is a byte.
const MAX_BYTE_INDEXED: usize = 256;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("palette"),
    since: Version::V2,
    may_nest: |nesting| nesting.stage < Stage::Palette,
};

/// The time of numbering a value and looking it up again, and that of an entry.
const VALUE_NS: f32 = 1.3;
const ENTRY_NS: f32 = 15.0;
const HEADER: Cost = Cost::new(48.0, 300.0);

/// For levels that are used in their order, but leave others out.
pub(super) fn bid_rising<'a, T: Lane>(
    integers: &'a Integers<T>,
    context: Context,
) -> Option<Bid<'a, [T]>> {
    /// With this share of steps of 1 among all steps, the levels in use are dense.
    const DENSE_STEP_SHARE: f32 = 0.125;
    /// Where every level is in use, neighbours at 1 are at least as common as values that recur.
    const GAPPED_NEIGHBOUR_SHARE: f32 = 0.75;
    let (sample, one) = (&integers.sample, T::from(1u8));
    let best = integers.predictions().iter().find(|found| {
        // A few values may not pay for a list in any other order.
        !matches!(found.guess, Guess::Order(0)) || integers.len < MIN_LEN_TO_REGROUP
    })?;
    if integers.unit_step_share() >= DENSE_STEP_SHARE * integers.run_share {
        return None;
    }
    let (census, flip) = (integers.census()?, flip_of(integers));
    let mut met: Vec<T> = census.met.iter().map(|&value| value ^ flip).collect();
    met.sort_unstable();
    let neighbours = met.array_windows().filter(|[value, next]| next.minus(*value) == one).count();
    if neighbours as f32 >= GAPPED_NEIGHBOUR_SHARE * census.recurring as f32 {
        return None;
    }
    let scale = census.levels / met.len() as f32;
    let gap_bits = mean_log_between(&met[1..], &met) - log2(scale);
    let own = own_cost(integers.len, census.entries, bits_of_mean_log(gap_bits));
    // An index is shorter than its value by about the bits of a gap between levels.
    let score = |cost| context.score(cost, integers.bytes());
    if score(own + best.cost) > score(best.cost) + gap_bits * integers.len as f32 {
        return None;
    }
    let index =
        |&value: &T| (scale * met.partition_point(|&level| level < value ^ flip) as f32) as u16;
    let (indices, lags) =
        (sample.mapped(|column| column.iter().map(index).collect()), Some(integers.lags()));
    let inner = context.mapped(Stage::Palette, lags);
    // What predicts the values best is taken to predict their indices best too.
    let cost = prediction::priced(best.guess.clone(), &indices, integers.len, inner).cost;
    Bid::new(cost + own, move |values, context, out| {
        write(values, Order::Rising(flip), context.mapped(Stage::Palette, lags), out);
    })
}

/// For levels whose order is of no use.
pub(super) fn bid_ranked<'a, T: Lane>(
    integers: &'a Integers<T>,
    _: Context,
) -> Option<Bid<'a, [T]>> {
    /// The code of the indices, and how near to their entropy it comes.
    const INDEX_NS: f32 = 1.1;
    const OVER_ENTROPY: f32 = 1.02;
    /// A few indices get a Golomb code, whatever their law.
    const GOLOMB_WASTE_BITS: f32 = 0.5;
    // A tree ranks bytes by itself. And where a predictor does much better, the order is of use.
    if T::BITS == 8 && integers.len >= MIN_LEN_TO_REGROUP || !integers.are_unordered() {
        return None;
    }
    let (census, flip) = (integers.census()?, flip_of(integers));
    // The list rises in a few long stretches, so its steps are shorter than its values.
    const STRETCH_BITS: f32 = 4.0;
    let entry_bits = bits_of_mean_log(mean_log_around(&census.met, integers.median()))
        - (log2(census.entries) - STRETCH_BITS).max(0.0);
    let waste = if integers.len < MIN_LEN_TO_REGROUP { GOLOMB_WASTE_BITS } else { 0.0 };
    let indices =
        Cost::new(OVER_ENTROPY * census.symbol_bits + waste, INDEX_NS).times(integers.len as f32);
    Bid::new(
        indices + own_cost(integers.len, census.entries, entry_bits),
        move |values, context, out| {
            write(
                values,
                Order::Ranked(flip),
                context.inside(Stage::Palette).of_array(Some(Lags::default()), false),
                out,
            );
        },
    )
}

fn own_cost(len: usize, entries: f32, entry_bits: f32) -> Cost {
    Cost::new(0.0, VALUE_NS * len as f32)
        + Cost::new(entry_bits.max(1.0), ENTRY_NS).times(entries)
        + HEADER
}

/// The sign bit if the levels rise in signed order, and otherwise 0.
fn flip_of<T: Lane>(integers: &Integers<T>) -> T {
    let few = integers.sorted_few();
    let (widest_gap, around) = (
        few.array_windows().map(|[value, next]| next.minus(*value)).max(),
        few[0].minus(few[few.len() - 1]),
    );
    if widest_gap > Some(around) && around != T::ZERO { T::SIGN } else { T::ZERO }
}

/// The order of the entries, with what makes their values rise as unsigned numbers.
#[derive(Clone, Copy)]
enum Order<T> {
    Rising(T),
    /// The commonest first. Those that are about as common still rise, which keeps their list small.
    Ranked(T),
}

fn write<T: Lane>(values: &[T], order: Order<T>, context: Context, out: &mut Vec<u8>) {
    let (Order::Rising(flip) | Order::Ranked(flip)) = order;
    let Some(mut levels) = Levels::of(values, flip) else { return };
    if matches!(order, Order::Ranked(_)) {
        levels.rank();
    }
    let entries = levels.entries();
    out.push(BYTE);
    put_varint(out, entries.len() as u64);
    super::write(&entries, context.inside(Stage::Palette).unforced(), out);
    if entries.len() <= MAX_BYTE_INDEXED {
        super::write(&levels.indices::<u8>(), context, out);
    } else {
        super::write(&levels.indices::<u16>(), context, out);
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
    let entries: Scratch<T> = payload.unnoted(|payload| read_part(payload, context, len))?;
    if len <= MAX_BYTE_INDEXED {
        look_up(&entries, &read_part::<u8>(payload, context, out.len())?, out)
    } else {
        look_up(&entries, &read_part::<u16>(payload, context, out.len())?, out)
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
