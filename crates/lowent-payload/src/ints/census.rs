//! The distinct values of a sample, and what they say about all the levels in use.

use super::columns::Columns;
use crate::estimate::symbol_bits;
use crate::sample::MIN_TELLING_COUNT;
use lowent_kernels::{GOLDEN_RATIO, Lane, MAX_NUMBERED};

pub(super) struct Census<T> {
    /// Those that were met, in no order.
    pub(super) met: Vec<T>,
    /// About how many there are in all.
    pub(super) levels: f32,
    /// The entropy of a value as a symbol.
    pub(super) symbol_bits: f32,
    /// How many of those that were met start more than one run.
    pub(super) recurring: usize,
}

#[derive(Clone, Copy)]
struct Entry<T> {
    value: T,
    count: u16,
    /// A run counts once here, or it would look like a value that keeps coming back.
    runs: u16,
}

impl<T: Lane> Census<T> {
    /// For a sample of `len` values. None if too few of them recur to pay for their entries.
    pub(super) fn of(sample: &Columns<T>, len: usize) -> Option<Self> {
        if sample.len() < MIN_TELLING_COUNT {
            return None;
        }
        let entries = counted(sample);
        let with_runs =
            |test: fn(u16) -> bool| entries.iter().filter(|entry| test(entry.runs)).count();
        let (lone, twice) =
            (with_runs(|runs| runs <= 1) as f32, with_runs(|runs| runs == 2) as f32);
        // Chao's estimate of the levels that were missed is too low where rare levels are many. So it is
        // averaged with Charikar's, which is too high where they are few.
        let by_chao = lone * (lone - 1.0).max(0.0) / (2.0 * twice + 2.0);
        let by_charikar = lone * ((len as f32 / sample.len() as f32).sqrt() - 1.0).max(0.0);
        let most = lone * (len as f32 / sample.len() as f32 - 1.0).max(0.0);
        let levels = entries.len() as f32 + (by_chao * by_chao.max(by_charikar)).sqrt().min(most);
        let recurring = entries.len() - lone as usize;
        (levels <= MAX_NUMBERED.min(len / 2) as f32 && recurring > 1).then(|| Self {
            met: entries.iter().map(|entry| entry.value).collect(),
            levels,
            symbol_bits: symbol_bits(entries.iter().map(|entry| entry.count.into())),
            recurring,
        })
    }
}

fn counted<T: Lane>(sample: &Columns<T>) -> Vec<Entry<T>> {
    /// With so many slots a value, a search seldom takes a second step.
    const SLOTS_PER_VALUE: usize = 4;
    let slot_count = (SLOTS_PER_VALUE * sample.len()).next_power_of_two();
    let (mut slots, mut entries) =
        (vec![u16::MAX; slot_count], Vec::<Entry<T>>::with_capacity(sample.len()));
    for (&value, &before) in sample.own.iter().zip(&*sample.before) {
        let (word, runs) = (value.into(), u16::from(value != before));
        let mut slot =
            ((word ^ word >> 32).wrapping_mul(GOLDEN_RATIO) >> (64 - slot_count.ilog2())) as usize;
        loop {
            match entries.get_mut(usize::from(slots[slot])) {
                Some(entry) if entry.value == value => {
                    (entry.count, entry.runs) = (entry.count + 1, entry.runs + runs)
                }
                Some(_) => {
                    slot = (slot + 1) % slot_count;
                    continue;
                }
                None => {
                    slots[slot] = entries.len() as u16;
                    entries.push(Entry { value, count: 1, runs });
                }
            }
            break;
        }
    }
    entries
}
