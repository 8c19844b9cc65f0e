//! Choosing how to code a sequence, by computed cost.

use super::super::estimate::{golomb_bits, sparse_bits};
use super::partitions::{self, MIN_SHIFT, Partitioning};
use super::{Method, Sequence, Value, size_of_method};
use lowent_bits::internal::fearless_simd::{prelude::*, u32x16};
use lowent_bits::internal::varint_len;
use lowent_bits::{IntCode, dispatch};
use lowent_golomb::{ExpGolomb, Golomb};

const GROUP: usize = 1 << MIN_SHIFT;

/// What one pass over the values tells.
struct Survey {
    /// The sum of each group.
    sums: Vec<f32>,
    total: u128,
    nonzero: usize,
    constant: bool,
}

#[inline(always)]
fn survey<S: Simd, W: Value>(simd: S, values: &[W]) -> Survey {
    let (mut any, mut all, mut nonzero) = (W::default(), values[0], 0u32);
    for &value in values {
        (any, all) = (any | value, all & value);
        nonzero += u32::from(value != W::default());
    }
    let mut sums = vec![0.0; values.len().div_ceil(GROUP)];
    let total = group_sums(simd, values, any.into(), &mut sums);
    Survey { sums, total, nonzero: nonzero as usize, constant: any == all }
}

/// Fills in the sum of each sixteen values, none of which is above `most`, and returns the total.
#[inline(always)]
pub(in crate::coding) fn group_sums<S: Simd, W: Value>(
    simd: S,
    values: &[W],
    most: u64,
    sums: &mut [f32],
) -> u128 {
    let (groups, rest) = values.as_chunks::<GROUP>();
    let mut total = 0;
    if most < 1 << 27 {
        let mut narrow_total = 0u64;
        for (slot, group) in sums.iter_mut().zip(groups) {
            let sum = u32x16::from_fn(
                simd,
                #[inline(always)]
                |lane| group[lane].into() as u32,
            )
            .reduce_sum();
            narrow_total += u64::from(sum);
            *slot = sum as i32 as f32;
        }
        total = narrow_total.into();
    } else {
        for (slot, group) in sums.iter_mut().zip(groups) {
            total += wide_sum(group, slot);
        }
    }
    if let Some(slot) = sums.get_mut(groups.len()) {
        total += wide_sum(rest, slot);
    }
    total
}

#[inline(never)]
fn wide_sum<W: Value>(group: &[W], slot: &mut f32) -> u128 {
    let sum: u128 = group.iter().map(|&value| u128::from(value.into())).sum();
    *slot = if sum >> 63 == 0 { sum as i64 as f32 } else { (sum >> 8) as i64 as f32 * 256.0 };
    sum
}

pub(super) fn plan<W: Value>(values: Vec<W>, sparse_depth: u32) -> Sequence<W> {
    let Some(&first) = values.first() else {
        return Sequence { values, method: Method::Constant, size: 0 };
    };
    let Survey { sums, total, nonzero, constant } = dispatch!(simd => survey(simd, &values));
    if constant {
        return Sequence { values, method: Method::Constant, size: 1 + varint_len(first.into()) };
    }
    let (len, sum) = (values.len() as f32, total as f32);
    let code = Golomb::for_mean(total, values.len() as u64);
    let single_bits = len * golomb_bits(sum / len);
    let (mut method, mut bits) = (Method::Golomb(code), single_bits);
    let mut sparse_size = None;

    if sparse_depth > 0
        && 2 * nonzero <= values.len()
        && sparse_bits(nonzero as f32, sum, len) < 0.95 * single_bits
    {
        let (gaps, others) = dispatch!(_ => without_zeros(&values, nonzero));
        let parts = (plan(gaps, sparse_depth - 1), plan(others, sparse_depth - 1));
        let size = 1 + varint_len(nonzero as u64) + parts.0.size + parts.1.size;
        if size < size_of_method(bits, code.m()) {
            (method, bits, sparse_size) =
                (Method::Sparse(Box::new(parts)), 8.0 * size as f32, Some(size));
        }
    }
    // No Golomb code takes less than a bit a value.
    if bits > len {
        // One m decodes faster, so partitions have to gain something.
        if let Some(Partitioning { shift, rungs, bits: fewer }) =
            partitions::cheapest(sums, values.len(), 0.998 * bits)
        {
            (method, bits, sparse_size) = (Method::Partitioned { shift, rungs }, fewer, None);
        }
        let uneven = bits < 0.97 * single_bits || values.len() <= 2 * GROUP;
        if uneven && let Some((other, fewer)) = for_heavy_tail(&values, 0.98 * bits) {
            (method, bits, sparse_size) = (other, fewer, None);
        }
    }
    Sequence { values, method, size: sparse_size.unwrap_or_else(|| size_of_method(bits, code.m())) }
}

/// The gaps between the `count` values that are not zero, and those values less one.
#[inline(always)]
pub(in crate::coding) fn without_zeros<W: Value>(values: &[W], count: usize) -> (Vec<u32>, Vec<W>) {
    let (mut gaps, mut others) = (Vec::with_capacity(count), Vec::with_capacity(count));
    let mut next = 0;
    for (start, part) in (0..).step_by(64).zip(values.chunks(64)) {
        let mut mask = part
            .iter()
            .enumerate()
            .fold(0u64, |mask, (lane, &value)| mask | u64::from(value != W::default()) << lane);
        while mask != 0 {
            let lane = mask.trailing_zeros();
            gaps.push(start + lane - next);
            others.push(part[lane as usize].less_one());
            next = start + lane + 1;
            mask &= mask - 1;
        }
    }
    (gaps, others)
}

/// Exp-Golomb, or a small m with escapes, if that takes fewer than `bits`. A sample decides which
/// is worth counting in full.
fn for_heavy_tail<W: Value>(values: &[W], bits: f32) -> Option<(Method<W>, f32)> {
    let mut sample: Vec<W> = values.iter().copied().step_by((values.len() / 128) | 1).collect();
    let scale = values.len() as f32 / sample.len() as f32;
    let middle = sample.len() / 2;
    let median: u64 = (*sample.select_nth_unstable(middle).1).into();
    let exp_bits = |code: ExpGolomb, values: &[W]| dispatch!(_ => values.iter().map(|&value| code.codeword_len(value.into()).unwrap_or(0)).sum::<u64>());
    let top = 64 - median.leading_zeros();
    let orders = (top.saturating_sub(4)..=top).filter_map(|k| ExpGolomb::new(k).ok());
    let (exp_cost, exp) =
        orders.map(|code| (exp_bits(code, &sample), code)).min_by_key(|(cost, _)| *cost)?;

    let usual = sample.iter().map(|&value| value.into()).filter(|&value| value / 64 <= median);
    let (sum, count) =
        usual.fold((0, 0), |(sum, count), value| (sum + u128::from(value), count + 1));
    let golomb = Golomb::for_mean(sum, count);
    let golomb_cost = golomb.split_bits(&sample);

    if scale * exp_cost.min(golomb_cost) as f32 >= bits {
        return None;
    }
    let (method, cost) = if golomb_cost <= exp_cost {
        (Method::Golomb(golomb), golomb.split_bits(values))
    } else {
        (Method::ExpGolomb(exp), exp_bits(exp, values))
    };
    ((cost as f32) < bits).then_some((method, cost as f32))
}
