//! The density, bounds and runs of a sequence of bits or of integers.

use super::report::{Bounds, Density, Runs};
use super::runs::RunLengths;
use core::cmp::Reverse;
use core::hash::Hash;
use lowent_math::{Probability, entropy_of_counts, estimate_p, markov_entropy_rate_of_counts};
use std::collections::HashMap;

const CONFIDENCE: f64 = 0.95;

/// The most rows in a table of frequencies, which bounds the memory.
const MOST_ROWS: usize = 1 << 17;

/// With fewer symbols than this to a row, a table of frequencies memorises the data.
const SYMBOLS_PER_ROW: u64 = 4;

/// A table of single values may always have so many rows, so that bytes always get a bound.
const BYTE_VALUES: usize = 256;

pub(super) struct Statistics {
    pub(super) symbols: u64,
    pub(super) density: Option<Density>,
    pub(super) bounds: Bounds,
    pub(super) runs: Option<Runs>,
}

impl Statistics {
    /// Of the bits of `bytes`, highest first.
    pub(super) fn of_bits(bytes: &[u8]) -> Self {
        let len = 8 * bytes.len() as u64;
        let ones: u64 = bytes.iter().map(|byte| u64::from(byte.count_ones())).sum();
        let common = 2 * ones > len;
        let flip = if common { u8::MAX } else { 0 };
        let positions = (0u64..).step_by(8).zip(bytes).flat_map(|(start, byte)| {
            let mut left = (byte ^ flip).reverse_bits();
            core::iter::from_fn(move || {
                let position = (left != 0).then(|| start + u64::from(left.trailing_zeros()));
                left &= left.wrapping_sub(1);
                position
            })
        });
        Self::of_positions(positions, len, common)
    }

    /// Of the bitmap from the first of `members` to the last. They strictly increase, and span
    /// less than 2⁶⁴.
    pub(super) fn of_set(members: &[i128]) -> Self {
        let offset = |member: &i128| (member - members[0]) as u64;
        let len = members.last().map_or(0, |last| offset(last) + 1);
        if 2 * members.len() as u64 > len {
            let holes = members.windows(2).flat_map(|pair| offset(&pair[0]) + 1..offset(&pair[1]));
            Self::of_positions(holes, len, true)
        } else {
            Self::of_positions(members.iter().map(offset), len, false)
        }
    }

    /// Of `len` bits that are `common` but for those at `positions`.
    fn of_positions(positions: impl Iterator<Item = u64>, len: u64, common: bool) -> Self {
        let mut lengths = RunLengths::new();
        let (mut rare, mut adjacent, mut next, mut starts_rare) = (0, 0, 0, false);
        for position in positions {
            lengths.add(position - next);
            starts_rare |= position == 0;
            adjacent += u64::from(position == next && position > 0);
            (rare, next) = (rare + 1, position + 1);
        }
        let entries = rare - adjacent - u64::from(starts_rare);
        let exits = rare - adjacent - u64::from(rare > 0 && next == len);
        let pairs = len.saturating_sub(1);
        let transitions = [[pairs - adjacent - entries - exits, entries], [exits, adjacent]];
        let per_symbol = entropy_of_counts(&[len - rare, rare]);
        let markov = markov_entropy_rate_of_counts(&transitions) * pairs as f64;
        Self {
            symbols: len,
            density: density(common.into(), rare, len),
            bounds: Bounds {
                order0_bits: Some(per_symbol * len as f64),
                markov_bits: Some(per_symbol + markov),
                difference_bits: None,
            },
            runs: lengths.summarise(),
        }
    }

    /// Of symbols that have `ordered` values, whose differences mean something, or are mere names.
    pub(super) fn of_values(values: impl Iterator<Item = i128> + Clone, ordered: bool) -> Self {
        let len = values.clone().count() as u64;
        let pairs = values.clone().zip(values.clone().skip(1));
        let singles = Frequencies::of(values.clone());
        let common = match &singles {
            Some(singles) => singles.commonest(),
            None => Some(majority(values.clone())),
        };
        let order0_bits =
            singles.filter(|singles| singles.fits(BYTE_VALUES)).map(|table| table.bits());
        let first_bits = order0_bits.map_or(0.0, |bits| bits / len.max(1) as f64);
        // H(next | previous) = H(previous, next) − H(previous).
        let markov_bits = order0_bits.and_then(|_| {
            let both = Frequencies::of(pairs.clone())?;
            let previous = Frequencies::of(pairs.clone().map(|(previous, _)| previous))?;
            both.fits(1).then(|| first_bits + (both.bits() - previous.bits()).max(0.0))
        });
        let differences = ordered.then(|| Frequencies::of(pairs.map(|(a, b)| b - a))).flatten();
        let difference_bits = differences.filter(|table| table.fits(1)).map(|table| table.bits());

        let mut lengths = RunLengths::new();
        let (mut rare, mut length) = (0, 0);
        for value in values {
            if Some(value) == common {
                length += 1;
            } else {
                lengths.add(core::mem::take(&mut length));
                rare += 1;
            }
        }
        Self {
            symbols: len,
            density: common.and_then(|common| density(common, rare, len)),
            bounds: Bounds { order0_bits, markov_bits, difference_bits },
            runs: lengths.summarise(),
        }
    }
}

fn density(common: i128, rare: u64, len: u64) -> Option<Density> {
    let estimate = Probability::new(CONFIDENCE).and_then(|level| estimate_p(rare, len, level));
    Some(Density { common, rare, estimate: estimate.ok()? })
}

/// The value that more than half of `values` have, if any does (Boyer and Moore's vote).
fn majority(values: impl Iterator<Item = i128>) -> i128 {
    let vote = |(leader, lead): (i128, u64), value| match lead {
        0 => (value, 1),
        _ if value == leader => (leader, lead + 1),
        _ => (leader, lead - 1),
    };
    values.fold((0, 0), vote).0
}

struct Frequencies<K>(HashMap<K, u64>);

impl<K: Copy + Hash + Ord> Frequencies<K> {
    /// `None` if there would be too many rows.
    fn of(keys: impl Iterator<Item = K>) -> Option<Self> {
        let mut table = HashMap::new();
        let mut keys = keys.peekable();
        while let Some(key) = keys.next() {
            // Low-entropy data repeats itself, and comparing is quicker than hashing.
            let repeats = core::iter::from_fn(|| keys.next_if_eq(&key)).count() as u64;
            *table.entry(key).or_insert(0) += 1 + repeats;
            if table.len() > MOST_ROWS {
                return None;
            }
        }
        Some(Self(table))
    }

    /// Whether there are symbols enough for the rows. Up to `free_rows` need none.
    fn fits(&self, free_rows: usize) -> bool {
        self.0.len() <= free_rows || SYMBOLS_PER_ROW * self.0.len() as u64 <= self.0.values().sum()
    }

    fn commonest(&self) -> Option<K> {
        self.0.iter().max_by_key(|&(&key, &count)| (count, Reverse(key))).map(|(&key, _)| key)
    }

    fn bits(&self) -> f64 {
        // Summed in a fixed order, so that the rounding is the same every time.
        let mut counts: Vec<u64> = self.0.values().copied().collect();
        counts.sort_unstable();
        entropy_of_counts(&counts) * counts.iter().sum::<u64>() as f64
    }
}
