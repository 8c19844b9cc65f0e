//! The distinct values of some integers, and each one's place in a list of them.

use crate::scratch::Scratch;
use lowent_kernels::{Lane, MAX_NUMBERED, Numbering, bit_length, dispatch, least_and_greatest};
use std::cmp::Reverse;

/// A table over the whole range is faster than a hash table, if it has at most so many slots a value.
const MAX_SLOTS_PER_VALUE: usize = 4;

pub(super) struct Levels<T> {
    /// A *key* for each integer: its distance from the least, or its number in a hash table.
    keys: Scratch<u16>,
    /// How often each key occurs. Its length is a power of two, so a mask can stand in for a check.
    counts: Vec<u32>,
    /// The list: the keys that occur, with their values.
    list: Vec<(u16, T)>,
}

impl<T: Lane> Levels<T> {
    /// The list rises after an exclusive or with `flip`. None if it would be too long.
    pub(super) fn of(values: &[T], flip: T) -> Option<Self> {
        let (least, greatest) = least_and_greatest(values, flip);
        let (span, least, mut keys) =
            (greatest.minus(least).into(), least ^ flip, Scratch::<u16>::new(values.len()));
        if span < MAX_NUMBERED.min(MAX_SLOTS_PER_VALUE * values.len()) as u64 {
            dispatch!(_ => keys.iter_mut().zip(values).for_each(|(key, value)| *key = value.minus(least).cast()));
            let counts = counted(&keys, span as usize + 1);
            let used = (0..=span as u16).filter(|&key| counts[usize::from(key)] > 0);
            let list = used.map(|key| (key, least.plus(key.cast()))).collect();
            return Some(Self { keys, counts, list });
        }
        let mut numbering = Numbering::default();
        if !numbering.number_all(values, &mut keys) {
            return None;
        }
        let mut list: Vec<(u16, T)> = numbering
            .values()
            .iter()
            .enumerate()
            .map(|(key, &value)| (key as u16, value))
            .collect();
        list.sort_unstable_by_key(|&(_, value)| value ^ flip);
        Some(Self { keys, counts: Vec::new(), list })
    }

    /// Puts the commonest first. Those whose counts have the same two leading bits keep their order.
    pub(super) fn rank(&mut self) {
        if self.counts.is_empty() {
            self.counts = counted(&self.keys, self.list.len());
        }
        let class = |count: u32| {
            let dropped = bit_length(count.into()).saturating_sub(2);
            2 * dropped + (count >> dropped)
        };
        self.list.sort_by_cached_key(|&(key, _)| Reverse(class(self.counts[usize::from(key)])));
    }

    pub(super) fn entries(&self) -> Vec<T> {
        self.list.iter().map(|&(_, value)| value).collect()
    }

    /// Each integer's place in the list.
    pub(super) fn indices<N: Lane>(&self) -> Scratch<N> {
        let mask = self.counts.len().max(self.list.len()).next_power_of_two() - 1;
        let mut places = vec![N::ZERO; mask + 1];
        for (place, &(key, _)) in self.list.iter().enumerate() {
            places[usize::from(key)] = N::truncate(place as u64);
        }
        let (mut indices, places) = (Scratch::new(self.keys.len()), &places[..=mask]);
        indices
            .iter_mut()
            .zip(&*self.keys)
            .for_each(|(index, &key)| *index = places[usize::from(key) & mask]);
        indices
    }
}

/// How often each of the `keys` occurs, which are below `bound`.
fn counted(keys: &[u16], bound: usize) -> Vec<u32> {
    let mask = bound.next_power_of_two() - 1;
    let mut counts = vec![0; mask + 1];
    let slots = &mut counts[..=mask];
    keys.iter().for_each(|&key| slots[usize::from(key) & mask] += 1);
    counts
}
