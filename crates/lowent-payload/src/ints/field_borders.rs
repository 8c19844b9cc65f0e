//! Finds the fields that integers are packed from, by a sample.

use super::columns::Columns;
use super::grid::common_factor;
use crate::prelude::*;

pub(super) const MAX_FIELDS: usize = 8;

/// An integer less the `offset` is the sum of its fields, each times its factor.
#[derive(Clone, Debug)]
pub(super) struct Borders<T> {
    pub(super) offset: T,
    /// They rise from 1, and each divides the next.
    pub(super) factors: Vec<u64>,
}

impl<T: Lane> Borders<T> {
    pub(super) fn of(sample: &Columns<T>, sorted_few: &[T]) -> Option<Self> {
        let found = [Self::of_digits(sample), Self::of_remainders(sample, sorted_few)];
        match found.into_iter().flatten().max_by_key(|found| found.factors[1]) {
            Some(found) if !found.factors[1].is_power_of_two() => Some(found),
            // The bits may show more fields above a power of two.
            found => Self::of_bits(sample).or(found),
        }
    }

    /// In the steps between plain numbers, higher bits turn less often. Where they turn more often
    /// again, a field starts.
    fn of_bits(sample: &Columns<T>) -> Option<Self> {
        const STEPS: usize = 64;
        /// Of those steps, a bit that is idle turns in at most so many, and the next field's first in so many more.
        const IDLE: u64 = 10;
        const RISE: u64 = 14;
        let pairs = sample
            .own
            .iter()
            .zip(&*sample.before)
            .step_by((sample.len() / STEPS).max(1))
            .take(STEPS);
        // Each byte counts one bit. A borrow fills idle bits with ones, so it is their edges that count.
        let mut counters = [0u64; 8];
        for step in pairs.map(|(value, &before)| value.minus(before).into()) {
            (0..8)
                .for_each(|bit| counters[bit] += (step ^ step >> 1) >> bit & 0x0101_0101_0101_0101);
        }
        let turns = |bit: usize| counters[bit % 8] >> (bit / 8 * 8) & 0xff;
        let (mut borders, mut busiest) = (vec![0], 0);
        for bit in 1..T::BITS - 1 {
            busiest = busiest.max(turns(bit - 1));
            if busiest > IDLE
                && turns(bit - 1) <= IDLE
                && turns(bit) >= turns(bit - 1) + RISE
                && borders.len() < MAX_FIELDS
            {
                borders.push(bit + 1);
            }
        }
        // A lone top bit is the sign of noisy floats. Their low bytes are fastest stored as they are.
        if borders.last() == Some(&(T::BITS - 1)) {
            let factors = [0, T::BITS / 2, T::BITS / 4 * 3].into_iter().filter(|bit| bit % 8 == 0);
            return Some(Self { offset: T::ZERO, factors: factors.map(|bit| 1 << bit).collect() });
        }
        let mut offset = T::ZERO;
        for &border in &borders[1..] {
            // A field that lies about 0 is moved to the middle, or it would borrow from the next.
            let top_two = |value: T| value.minus(offset).into() >> (border - 2) & 3;
            if sample.count(|value, _| matches!(top_two(value), 1 | 2)) == 0
                && sample.count(|value, _| top_two(value) == 3) > 0
            {
                offset = offset.minus(T::truncate(1 << (border - 1)));
            }
        }
        (borders.len() > 1)
            .then(|| Self { offset, factors: borders.iter().map(|bit| 1 << bit).collect() })
    }

    /// For a power of ten that the steps reach, and that leaves most values a small remainder.
    fn of_digits(sample: &Columns<T>) -> Option<Self> {
        const JUDGES: usize = 32;
        /// A remainder is small if it is below one part in so many. Half of the judges never are by chance.
        const SMALL: u64 = 16;
        /// The upper field's steps have up to so many digits.
        const DIGITS: u32 = 4;
        let pairs = sample.own.iter().zip(&*sample.before).step_by((sample.len() / JUDGES) | 1);
        let judges = pairs.filter(|(value, before)| value != before);
        let mut steps = Vec::from_iter(
            judges.clone().take(JUDGES / 4).map(|(value, &before)| value.minus(before).zigzag()),
        );
        steps.sort_unstable();
        let most =
            (*steps.get(steps.len() / 2)?).into().checked_ilog10().filter(|_| T::BITS >= 32)?;
        let mut factors =
            (most.saturating_sub(DIGITS - 1).max(2)..=most).rev().map(|digits| 10u64.pow(digits));
        let factor = factors.find(|&factor| {
            let rests = judges.clone().map(|(&value, _)| value.into() % factor);
            let small =
                |count| rests.clone().take(count).filter(|&rest| rest < factor / SMALL).count();
            small(JUDGES / 4) > 1 && 2 * small(JUDGES) >= JUDGES
        })?;
        // With no remainder at all, the values are simply scaled.
        let has_rests = judges.clone().any(|(&value, _)| value.into() % factor > 0);
        has_rests.then(|| Self { offset: T::ZERO, factors: vec![1, factor] })
    }

    /// For a factor that leaves most values, but not nearly all, one remainder. Only even factors are
    /// sought, since they show at a glance, and nearly every unit has one.
    fn of_remainders(sample: &Columns<T>, sorted_few: &[T]) -> Option<Self> {
        /// By chance half of the steps are even. With the upper share, the rest are misfits.
        const EVEN_SHARES: std::ops::Range<f32> = 0.62..0.97;
        const MIN_FACTOR: u64 = 8;
        const TRIPLES: usize = 8;
        let is_odd = |value: T, before: T| (value ^ before).into() & 1 == 1;
        let even_share = 1.0
            - sample.share(sample.count(is_odd))
                / sample.share(sample.count(|value, before| value != before));
        if T::BITS < 32 || !EVEN_SHARES.contains(&even_share) {
            return None;
        }
        let flip =
            if sorted_few[sorted_few.len() / 2].zigzag() < T::SIGN { T::SIGN } else { T::ZERO };
        let mut keys: Vec<u64> =
            Vec::from_iter(sorted_few.iter().map(|&value| (value ^ flip).into()));
        keys.dedup();
        let triples = keys.chunks_exact(3).take(TRIPLES);
        let found = triples
            .map(|keys| (common_factor(keys.iter().map(|key| key.abs_diff(keys[0]))), keys[0]));
        let saved_bits = |&(factor, key): &(u64, u64)| {
            let sharing = keys.iter().filter(|other| other.abs_diff(key) % factor == 0).count();
            if 2 * sharing > keys.len() { sharing * factor.ilog2() as usize } else { 0 }
        };
        let (factor, key) = found
            .filter(|&(factor, _)| factor >= MIN_FACTOR)
            .max_by_key(saved_bits)
            .filter(|best| saved_bits(best) > 0)?;
        Some(Self { offset: T::truncate(key % factor) ^ flip, factors: vec![1, factor] })
    }
}
