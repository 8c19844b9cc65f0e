//! Integers as a list of their runs.

use crate::masks::differing_places;
use lowent_kernels::{Lane, dispatch};

/// The value of each run, and the place after its last.
pub(super) struct Runs<T> {
    pub(super) values: Vec<T>,
    pub(super) ends: Vec<u32>,
}

impl<T: Lane> Runs<T> {
    pub(super) fn of(all: &[T]) -> Self {
        let mut ends = differing_places(&all[..all.len() - 1], &all[1..]);
        ends.push(all.len() as u32 - 1);
        let values = ends.iter().map(|&last| all[last as usize]).collect();
        dispatch!(_ => ends.iter_mut().for_each(|last| *last += 1));
        Self { values, ends }
    }
}

/// Replaces the end of each run by its length less one.
pub(super) fn ends_to_lengths(ends: &mut [u32]) {
    dispatch!(_ => {
        let mut start = 0;
        for end in ends {
            *end = end.minus(std::mem::replace(&mut start, *end)).minus(1);
        }
    });
}
