//! Working memory that a thread uses again. Fresh memory costs more than a pass over it does.

use lowent_kernels::Lane;
use std::cell::RefCell;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

/// The most that a thread keeps between calls: a few copies of a usual block.
const MAX_KEPT_BYTES: usize = 6 << 20;
const MAX_KEPT_BUFFERS: usize = 8;
/// The allocator is quick for less than this.
const MIN_KEPT_BYTES: usize = 1 << 10;

thread_local! {
    static KEPT: RefCell<Vec<Vec<u64>>> = const { RefCell::new(Vec::new()) };
}

/// A slice that starts with any values at all.
#[derive(Debug)]
pub(crate) struct Scratch<T> {
    words: Vec<u64>,
    len: usize,
    lane: PhantomData<T>,
}

impl<T: Lane> Scratch<T> {
    pub(crate) fn new(len: usize) -> Self {
        Self { words: take(len * size_of::<T>()), len, lane: PhantomData }
    }

    pub(crate) fn copy_of(values: &[T]) -> Self {
        let mut copy = Self::new(values.len());
        copy.copy_from_slice(values);
        copy
    }

    /// Changes the length to one that is no more than it was made with.
    pub(crate) fn set_len(&mut self, len: usize) {
        self.len = len;
    }
}

/// The smallest kept buffer that holds so many `bytes`, or else a new one.
fn take(bytes: usize) -> Vec<u64> {
    let len = bytes.div_ceil(size_of::<u64>());
    let find = |kept: &RefCell<Vec<Vec<u64>>>| {
        let mut kept = kept.borrow_mut();
        let at = kept.partition_point(|words| words.len() < len);
        (at < kept.len()).then(|| kept.remove(at))
    };
    let kept = if bytes < MIN_KEPT_BYTES { None } else { KEPT.try_with(find).ok().flatten() };
    kept.unwrap_or_else(|| vec![0; len])
}

/// Keeps `words`, at the cost of the smallest buffers if there is no room.
fn keep(words: Vec<u64>) {
    if !(MIN_KEPT_BYTES..=MAX_KEPT_BYTES).contains(&size_of_val(&words[..])) {
        return;
    }
    // A thread that is ending keeps nothing.
    let _ = KEPT.try_with(|kept| {
        let mut kept = kept.borrow_mut();
        let at = kept.partition_point(|other| other.len() < words.len());
        kept.insert(at, words);
        while kept.len() > MAX_KEPT_BUFFERS
            || kept.iter().map(|words| size_of_val(&words[..])).sum::<usize>() > MAX_KEPT_BYTES
        {
            kept.remove(0);
        }
    });
}

impl<T> Drop for Scratch<T> {
    fn drop(&mut self) {
        keep(std::mem::take(&mut self.words));
    }
}

impl<T: Lane> Deref for Scratch<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &bytemuck::cast_slice(&self.words)[..self.len]
    }
}

impl<T: Lane> DerefMut for Scratch<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut bytemuck::cast_slice_mut(&mut self.words)[..self.len]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_is_used_again_and_what_is_kept_is_bounded() {
        Scratch::<u16>::new(5000).fill(7);
        assert_eq!(Scratch::<u16>::new(4000)[..], [7; 4000]);
        drop(Vec::from_iter((1..40).map(|step| Scratch::<u8>::new(step << 18))));
        let words: usize = KEPT.with_borrow(|kept| kept.iter().map(Vec::len).sum());
        assert!((1..=MAX_KEPT_BYTES).contains(&(8 * words)));
    }
}
