//! The evenly spaced levels that nearly all of some integers lie on.

use crate::sample::Sample;
use crate::thresholds::{MAX_MISFIT_SHARE, MISFIT_SPREADS, STEPS_PER_FACTOR};
use lowent_kernels::fearless_simd::Simd;
use lowent_kernels::{GROUP, Lane, at_least, dispatch};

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
    /// The lowest level, and how many follow it. They reach far beyond the sampled values.
    origin: T,
    last_level: T,
}

impl<T: Lane> Grid<T> {
    /// In signed or unsigned order: the one with the greater factor, or else the fewer levels.
    pub(super) fn of(sample: &Sample<T>) -> Self {
        let few = &sample.sorted_few;
        let (positive, negative) = few.split_at(few.partition_point(|&value| value < T::SIGN));
        let in_order = |flip: T, parts: [&[T]; 2]| {
            let keys: Vec<u64> =
                parts.concat().iter().map(|&value| (value ^ flip).into()).collect();
            Self::in_order(&keys, flip)
        };
        if positive.is_empty() || negative.is_empty() {
            // Values near zero are likelier to cross it than values near the sign bit are.
            let is_near_zero = sample.median().zigzag() < T::SIGN;
            return in_order(if is_near_zero { T::SIGN } else { T::ZERO }, [few, &[]]).0;
        }
        let (unsigned, signed) =
            (in_order(T::ZERO, [positive, negative]), in_order(T::SIGN, [negative, positive]));
        if (signed.0.factor, unsigned.1) > (unsigned.0.factor, signed.1) {
            signed.0
        } else {
            unsigned.0
        }
    }

    /// The grid of rising `keys`, which are values with `flip` applied; and their usual spread.
    fn in_order(keys: &[u64], flip: T) -> (Self, u64) {
        let most_misfits = (MAX_MISFIT_SHARE * keys.len() as f32) as usize;
        let mut distinct = keys.to_vec();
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
        (Self { flip, factor, origin: T::truncate(origin) ^ flip, last_level }, high - low)
    }

    /// How far `value` is from the lowest level, on either side.
    pub(super) fn distance_to(&self, value: T) -> u64 {
        (value ^ self.flip).into().abs_diff((self.origin ^ self.flip).into())
    }

    #[inline(always)]
    fn level(&self, divisor: Divisor<T>, value: T) -> T {
        divisor.divide(value.minus(self.origin))
    }

    pub(super) fn holds(&self, value: T) -> bool {
        self.level(Divisor::new(self.factor), value) <= self.last_level
    }

    /// The places of the `values` that lie on no level.
    pub(super) fn misfits(&self, values: &[T]) -> Vec<u32> {
        let (mut places, divisor) = (Vec::new(), Divisor::new(self.factor));
        let (groups, rest) = values.as_chunks();
        if self.last_level < T::MAX {
            dispatch!(simd => for (start, group) in (0..).step_by(GROUP).zip(groups) {
                let mut marks = self.misfits_of_group(simd, divisor, group);
                while marks != 0 {
                    places.push(start + marks.trailing_zeros());
                    marks &= marks - 1;
                }
            });
        }
        let last = values.len() - rest.len()..values.len();
        places.extend(last.filter(|&place| !self.holds(values[place])).map(|place| place as u32));
        places
    }

    #[inline(always)]
    fn misfits_of_group<S: Simd>(&self, simd: S, divisor: Divisor<T>, group: &[T; GROUP]) -> u64 {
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
