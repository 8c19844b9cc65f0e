//! The evenly spaced levels that nearly all of some integers lie on.

use super::columns::mend;
use lowent_kernels::{GROUP, Lane, Token, at_least, dispatch};

/// The misfits of a map are at most this share. More would cost more than the map saves.
pub(super) const MAX_MISFIT_SHARE: f32 = 1.0 / 16.0;
/// A value is a misfit if it lies this many times the usual spread beyond the usual values. Nearer
/// ones cost little more where they are.
const MISFIT_SPREADS: u64 = 64;
/// A factor is sought in groups of so many steps, which share a false one about once in 250.
const STEPS_PER_FACTOR: usize = 8;

/// The greatest common factor of `numbers`, or 0 if they are all 0. It stops at 1, which most data
/// reaches within a few.
pub(crate) fn common_factor(numbers: impl Iterator<Item = u64>) -> u64 {
    let mut factor = 0;
    for mut other in numbers {
        while factor != 0 {
            (factor, other) = (other % factor, factor);
        }
        factor = other;
        if factor == 1 {
            break;
        }
    }
    factor
}

/// Divides by a factor with one multiplication, which vectors have.
///
/// An odd number has an inverse modulo a power of two, and multiplying by that divides each of its
/// multiples exactly. Every other number lands above the greatest quotient, so the same step tests
/// whether a number is a multiple (Granlund and Montgomery, "Division by Invariant Integers using
/// Multiplication").
#[derive(Clone, Copy, Debug)]
pub(super) struct Divisor<T> {
    inverse: T,
    shift: usize,
}

impl<T: Lane> Divisor<T> {
    pub(super) fn new(factor: u64) -> Self {
        let (shift, odd) = (factor.trailing_zeros() as usize, factor >> factor.trailing_zeros());
        // Each of Newton's steps doubles the bits that are right, from three.
        let step =
            |inverse: u64, _| inverse.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(inverse)));
        Self { inverse: T::truncate((0..5).fold(odd, step)), shift }
    }

    #[inline(always)]
    pub(super) fn divide(self, number: T) -> T {
        let product = number.times(self.inverse);
        product >> (self.shift % T::BITS) | product << ((T::BITS - self.shift) % T::BITS)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Grid<T> {
    /// The sign bit if the levels rise in signed order, and otherwise 0.
    pub(super) flip: T,
    pub(super) factor: u64,
    /// How far apart the usual values lie.
    pub(super) spread: u64,
    /// The lowest level, and how many follow it. They reach far beyond the sampled values.
    origin: T,
    last_level: T,
}

impl<T: Lane> Grid<T> {
    /// In signed or unsigned order: the one with the greater factor, or else the fewer levels.
    /// `few` are sampled values, rising. With `is_dense`, they are known to have no common factor.
    pub(super) fn of(few: &[T], is_dense: bool) -> Self {
        let (positive, negative) = few.split_at(few.partition_point(|&value| value < T::SIGN));
        let in_order = |flip: T, parts: [&[T]; 2]| {
            let keys: Vec<u64> =
                parts[0].iter().chain(parts[1]).map(|&value| (value ^ flip).into()).collect();
            Self::in_order(&keys, flip, is_dense)
        };
        if positive.is_empty() || negative.is_empty() {
            // Values near zero are likelier to cross it than values near the sign bit are.
            let is_near_zero = few[few.len() / 2].zigzag() < T::SIGN;
            return in_order(if is_near_zero { T::SIGN } else { T::ZERO }, [few, &[]]);
        }
        let (unsigned, signed) =
            (in_order(T::ZERO, [positive, negative]), in_order(T::SIGN, [negative, positive]));
        if (signed.factor, unsigned.spread) > (unsigned.factor, signed.spread) {
            signed
        } else {
            unsigned
        }
    }

    /// The grid of rising `keys`, which are values with `flip` applied.
    fn in_order(keys: &[u64], flip: T, is_dense: bool) -> Self {
        let most_misfits = (MAX_MISFIT_SHARE * keys.len() as f32) as usize;
        let mut distinct = keys[..if is_dense { 1 } else { keys.len() }].to_vec();
        distinct.dedup();
        // A misfit spoils only its own group's factor.
        let (mut factor, mut level) = (1, keys[keys.len() / 2]);
        for group in
            distinct.windows(distinct.len().min(STEPS_PER_FACTOR + 1)).step_by(STEPS_PER_FACTOR)
        {
            let own = common_factor(group.iter().map(|key| key - group[0]));
            let misfits = || keys.iter().filter(|key| key.abs_diff(group[0]) % own != 0).count();
            if own > factor && misfits() <= most_misfits {
                (factor, level) = (own, group[0]);
            }
        }
        let (low, high) = (keys[most_misfits / 2], keys[keys.len() - 1 - most_misfits / 2]);
        let margin = (high - low).max(factor).saturating_mul(MISFIT_SPREADS);
        let lowest = low.saturating_sub(margin).min(level);
        let highest = high.saturating_add(margin).min(T::MAX.into()).max(level);
        let origin = lowest + (level - lowest) % factor;
        let last_level = T::truncate((highest - origin) / factor);
        Self { flip, factor, spread: high - low, origin: T::truncate(origin) ^ flip, last_level }
    }

    /// How far `value` is from the lowest level, on either side.
    pub(super) fn distance_to(&self, value: T) -> u64 {
        (value ^ self.flip).into().abs_diff((self.origin ^ self.flip).into())
    }

    #[inline(always)]
    fn level(&self, divisor: Divisor<T>, value: T) -> T {
        divisor.divide(value.minus(self.origin))
    }

    /// The number of the level of each of a sample's values, with stand-ins for those that have none.
    pub(super) fn levels_of(&self, column: &[T]) -> Vec<T> {
        let divisor = Divisor::new(self.factor);
        let level =
            |value| Some(self.level(divisor, value)).filter(|&level| level <= self.last_level);
        mend(column, self.last_level >> 1, level)
    }

    pub(super) fn count_misfits(&self, values: &[T]) -> usize {
        let divisor = Divisor::new(self.factor);
        values.iter().filter(|&&value| self.level(divisor, value) > self.last_level).count()
    }

    /// The mask of the `values` that lie on no level.
    pub(super) fn misfits(&self, values: &[T]) -> Vec<u64> {
        let (mut mask, divisor) =
            (vec![0; values.len().div_ceil(GROUP)], Divisor::new(self.factor));
        let (groups, rest) = values.as_chunks();
        if self.last_level < T::MAX {
            dispatch!(simd => for (word, group) in mask.iter_mut().zip(groups) {
                *word = self.misfits_of_group(simd, divisor, group);
            });
        }
        if let Some(last) = mask.get_mut(groups.len()) {
            *last = rest.iter().rfold(0, |word, &value| {
                word << 1 | u64::from(self.level(divisor, value) > self.last_level)
            });
        }
        mask
    }

    #[inline(always)]
    fn misfits_of_group<S: Token>(&self, simd: S, divisor: Divisor<T>, group: &[T; GROUP]) -> u64 {
        let mut levels = *group;
        levels.iter_mut().for_each(|value| *value = self.level(divisor, *value));
        at_least(simd, &levels, self.last_level.plus(1.into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_divisor_divides_multiples_and_sends_the_rest_above_them() {
        for factor in 1..=u8::MAX {
            for number in 0..=u8::MAX {
                let result = Divisor::new(factor.into()).divide(number);
                assert!(if number % factor == 0 {
                    result == number / factor
                } else {
                    result > u8::MAX / factor
                });
            }
        }
        assert_eq!(
            Divisor::new(1_000_000).divide(u64::MAX / 1_000_000 * 1_000_000),
            u64::MAX / 1_000_000
        );
    }
}
