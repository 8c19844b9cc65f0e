//! Numbers the distinct values of a sequence, in the order in which they are met.

use crate::lane::Lane;
use crate::sampling::GOLDEN_RATIO;
use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

/// The most values that get a number.
pub const MAX_NUMBERED: usize = 1 << 16;
/// So many slots a value that most look-ups end at the first: a second is a mispredicted branch.
const SLOTS_PER_VALUE: usize = 8;
/// More slots than this would miss the second-level cache, which costs more than a second look.
const MAX_SLOTS: usize = 2 * MAX_NUMBERED;
const FIRST_SLOTS: usize = 1024;
/// A search ends after so many slots, so that values chosen to collide cannot make it slow.
const MAX_PROBES: usize = 16;
const EMPTY: u32 = u32::MAX;

/// A hash table from values to their numbers.
#[derive(Clone, Debug)]
pub struct Numbering<T> {
    values: Vec<T>,
    slots: Vec<(T, u32)>,
    /// The values that found no slot.
    crowded_out: BTreeMap<T, u16>,
}

impl<T: Lane> Default for Numbering<T> {
    fn default() -> Self {
        let slots = vec![(T::ZERO, EMPTY); FIRST_SLOTS];
        Self { values: Vec::new(), slots, crowded_out: BTreeMap::new() }
    }
}

impl<T: Lane> Numbering<T> {
    /// The values so far, by their numbers.
    pub fn values(&self) -> &[T] {
        &self.values
    }

    /// Writes the number of each of `values`, and gives the next numbers to new ones. Fails if
    /// there come to be more than [`MAX_NUMBERED`].
    #[must_use]
    pub fn number_all(&mut self, values: &[T], numbers: &mut [u16]) -> bool {
        let mut done = 0;
        loop {
            let slots = self.slots.as_slice();
            for (&value, number) in values[done..].iter().zip(&mut numbers[done..]) {
                let (held, its_number) = slots[home(value, slots.len())];
                if held != value || its_number == EMPTY {
                    break;
                }
                *number = its_number as u16;
                done += 1;
            }
            let Some(&value) = values.get(done) else { return true };
            let Some(number) = self.number(value) else { return false };
            numbers[done] = number;
            done += 1;
        }
    }

    /// The number of `value`, which gets the next one if it is new and one is left.
    #[inline]
    pub fn number(&mut self, value: T) -> Option<u16> {
        let found = match self.probe(value) {
            Some(slot) => u16::try_from(self.slots[slot].1).ok(),
            None => self.crowded_out.get(&value).copied(),
        };
        found.or_else(|| self.add(value))
    }

    /// The slot that holds `value`, or else the empty one that it would take.
    #[inline]
    fn probe(&self, value: T) -> Option<usize> {
        let (home, mask) = (home(value, self.slots.len()), self.slots.len() - 1);
        let ends_search =
            |&slot: &usize| self.slots[slot].0 == value || self.slots[slot].1 == EMPTY;
        (home..home + MAX_PROBES).map(|slot| slot & mask).find(ends_search)
    }

    #[cold]
    fn add(&mut self, value: T) -> Option<u16> {
        let number = u16::try_from(self.values.len()).ok()?;
        self.values.push(value);
        if self.slots.len() >= MAX_SLOTS.min(SLOTS_PER_VALUE * self.values.len()) {
            self.place(number);
        } else {
            self.slots = vec![(T::ZERO, EMPTY); MAX_SLOTS.min(4 * self.slots.len())];
            self.crowded_out.clear();
            (0..=number).for_each(|number| self.place(number));
        }
        Some(number)
    }

    fn place(&mut self, number: u16) {
        let value = self.values[usize::from(number)];
        match self.probe(value) {
            Some(slot) => self.slots[slot] = (value, number.into()),
            None => drop(self.crowded_out.insert(value, number)),
        }
    }
}

/// The first slot to try, of a power of two. The fold lets floats, whose low bits are often zero,
/// use the whole multiplier.
#[inline(always)]
fn home<T: Lane>(value: T, slots: usize) -> usize {
    let word: u64 = value.into();
    let folded = word ^ word >> 32;
    (folded.wrapping_mul(GOLDEN_RATIO) >> (u64::BITS - slots.trailing_zeros())) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_that_collide_keep_their_numbers() {
        let colliding = (0..).filter(|&value: &u32| home(value, FIRST_SLOTS) == 0);
        let values: Vec<u32> = colliding.take(3 * MAX_PROBES).collect();
        let (mut numbering, mut numbers) = (Numbering::default(), vec![0; 2 * values.len()]);
        assert!(numbering.number_all(&values.repeat(2), &mut numbers));
        assert_eq!(numbers, Vec::from_iter(0..values.len() as u16).repeat(2));
        assert!(!numbering.crowded_out.is_empty());
    }

    #[test]
    fn one_value_too_many_fails() {
        let values: Vec<u64> = (0..=MAX_NUMBERED as u64).map(|value| value << 40).collect();
        let (mut numbering, mut numbers) = (Numbering::default(), vec![0; values.len()]);
        assert!(!numbering.number_all(&values, &mut numbers));
        assert!(numbering.number_all(&values[..MAX_NUMBERED], &mut numbers));
        assert!(numbers[..MAX_NUMBERED].iter().copied().eq(0..=u16::MAX));
    }
}
