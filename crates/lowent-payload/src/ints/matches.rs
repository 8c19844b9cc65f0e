//! Finds the stretches of some integers that repeat earlier ones exactly.
//!
//! A probe comes first. It hashes a window at every `stride`-th place, and then looks up the windows at
//! `stride` places in a row. One of those lines up with the table whatever the distance is, so the
//! probe takes time by the root of the length.

use super::Integers;
use super::copies::{BYTES_PER_COPY, COPY_NS, HEADER, Repeat};

use crate::estimate::{bits_of_mean_log, mean_log_between, symbol_bits};
use crate::prelude::*;
use crate::sample::window_count;
use lowent_kernels::{GOLDEN_RATIO, sample_windows};

/// About the bits of a copy in its three lists.
const COPY_BITS: f32 = 28.0;
/// The time of the search, for each value.
const SEARCH_NS: f32 = 3.0;
/// Below this share of the size, what copies save is lost again by the literals' broken rows.
const MIN_SAVED_SHARE: f32 = 0.02;
/// A slot of a table holds a place in its low bits, and more of the hash above them.
const PLACE_BITS: u32 = 22;

/// None unless a probe finds enough to pay for the search.
pub(super) fn find<T: Lane>(integers: &Integers<T>, context: Context) -> Option<Vec<Repeat>> {
    /// In fewer values, the three lists cannot pay for themselves.
    const MIN_LEN: usize = 1024;
    let values = integers.values.filter(|values| values.len() >= MIN_LEN)?;
    // The values before a palette, a mask or fields have been probed already, and steps will be.
    let were_probed =
        matches!(context.nesting.stage, Stage::Palette | Stage::Misfits | Stage::Fields);
    if were_probed || !integers.are_plain() || integers.ladder().is_some() {
        return None;
    }
    let value_bits = value_bits(integers);
    let bits = value_bits * values.len() as f32;
    let price = context.price(Cost::new(bits, 0.0), integers.bytes());
    let least = (price * (SEARCH_NS * values.len() as f32 + HEADER.ns)).max(MIN_SAVED_SHARE * bits);
    let least_len = (COPY_BITS + price * COPY_NS) / value_bits;
    let words = ((least_len * size_of::<T>() as f32 / 8.0).ceil() as usize).clamp(1, 4);
    let search = Search { values, words, least_len: least_len as usize };
    let lags = Vec::from_iter(integers.lags().within(values.len()).chain([1]));
    let probes = window_count(values.len(), context.effort()).isqrt() + 2;
    let share =
        (least < bits).then(|| search.probe(probes, &lags, value_bits / integers.run_share))?;
    (share * bits > least).then(|| search.all()).filter(|repeats| !repeats.is_empty())
}

/// About the bits of a value, as a step or as a symbol.
fn value_bits<T: Lane>(integers: &Integers<T>) -> f32 {
    let counts = integers.sorted_few().chunk_by(T::eq).map(|same| same.len() as u32);
    let as_steps =
        bits_of_mean_log(mean_log_between(&integers.sample.own, &integers.sample.before));
    let are_few = 2 * counts.clone().count() < integers.sorted_few().len();
    if are_few {
        return as_steps.min(symbol_bits(counts) + 0.5);
    }
    // A palette names a single wide symbol in fewer bits than a copy does.
    let census =
        (as_steps > COPY_BITS && integers.are_unordered()).then(|| integers.census()).flatten();
    census.map_or(as_steps, |census| census.symbol_bits.max(1.0))
}

struct Search<'a, T> {
    values: &'a [T],
    /// A window has so many times eight bytes.
    words: usize,
    /// A shorter copy takes more than its literals would.
    least_len: usize,
}

/// Places by their hashes. A later one takes the slot of an earlier one.
struct Table(Scratch<u32>);

impl Table {
    fn new(places: usize) -> Self {
        let mut slots = Scratch::new(places.next_power_of_two());
        slots.fill(u32::MAX);
        Self(slots)
    }

    #[inline(always)]
    fn slot(&mut self, hash: u64) -> &mut u32 {
        let mask = self.0.len() - 1;
        &mut self.0[(hash >> 32) as usize & mask]
    }
}

#[inline(always)]
fn tagged(hash: u64, place: usize) -> u32 {
    ((hash >> 32) as u32) >> PLACE_BITS << PLACE_BITS | place as u32
}

/// The place in a `slot`, if that has this `hash` and lies before `place`.
#[inline(always)]
fn earlier(slot: u32, hash: u64, place: usize) -> Option<usize> {
    Some((slot ^ tagged(hash, 0)) as usize).filter(|&source| source < place)
}

impl<T: Lane> Search<'_, T> {
    const PER_WORD: usize = 8 / size_of::<T>();

    fn window_len(&self) -> usize {
        self.words * Self::PER_WORD
    }

    /// The values from `place` on that fill eight bytes, the first lowest on every machine.
    #[inline(always)]
    fn word(&self, place: usize) -> u64 {
        let values = self.values[place..][..Self::PER_WORD].iter().enumerate();
        values.fold(0, |word, (at, &value)| word | value.into() << (at * T::BITS))
    }

    #[inline(always)]
    fn hash(&self, place: usize) -> u64 {
        /// The lowest bits of the bytes of four words then stay apart.
        const TURN: u32 = 17;
        let words = (1..self.words).map(|at| self.word(place + at * Self::PER_WORD));
        let sum =
            words.fold(self.word(place), |sum, word| sum.rotate_left(TURN).wrapping_add(word));
        (sum ^ sum >> 29).wrapping_mul(GOLDEN_RATIO)
    }

    /// The longest repeat through `place` of what lies at `source`, within `bounds`.
    #[inline(always)]
    fn extended(&self, source: usize, place: usize, bounds: std::ops::Range<usize>) -> Repeat {
        let (values, distance, mut end) = (self.values, place - source, place);
        while end + Self::PER_WORD <= bounds.end {
            let differing = self.word(end) ^ self.word(end - distance);
            end += differing.trailing_zeros() as usize / T::BITS;
            if differing != 0 {
                break;
            }
        }
        let before = (bounds.start.max(distance)..place).rev();
        let start = place - before.take_while(|&at| values[at] == values[at - distance]).count();
        Repeat { start, len: end - start, distance }
    }

    /// About the share of the size that copies save. Only values that are no neighbour's at one of the
    /// `lags` count, with `change_bits` each.
    fn probe(&self, probes: usize, lags: &[usize], change_bits: f32) -> f32 {
        let (values, places) = (self.values, self.values.len() - self.window_len());
        let stride = (places / probes).isqrt() | 1;
        let mut table = Table::new(2 * places / stride);
        for place in (0..places / stride).rev().map(|number| number * stride) {
            let hash = self.hash(place);
            *table.slot(hash) = tagged(hash, place);
        }
        let is_news =
            |&at: &usize| lags.iter().all(|&lag| at < lag || values[at] != values[at - lag]);
        let (mut saved, mut with_any) = (0.0, 0.0);
        for stretch in sample_windows(places, probes, stride) {
            let (mut place, mut floor, mut best) = (stretch.start, stretch.start, 0f32);
            while place < stretch.end {
                let hash = self.hash(place);
                let Some(source) = earlier(*table.slot(hash), hash, place) else {
                    place += 1;
                    continue;
                };
                let Repeat { start, len, .. } =
                    self.extended(source, place, floor..stretch.end + self.window_len());
                let bits = change_bits * (start..start + len).filter(is_news).count() as f32;
                let saved_share = 1.0 - COPY_BITS / bits.max(COPY_BITS);
                (saved, best) = (saved + saved_share * len as f32, best.max(saved_share));
                place = (start + len).max(place + 1);
                floor = place;
            }
            with_any += best;
        }
        // A short repeat is found only if its source happens to be in the table. So the truth lies
        // between what was found, and as much again for every place of each stretch that had a find.
        (saved / stride as f32 * with_any).sqrt() / probes as f32
    }

    /// Takes each repeat as it is met.
    fn all(&self) -> Vec<Repeat> {
        /// The table stays in the second-level cache.
        const MAX_SLOTS: usize = 1 << 16;
        /// The search takes longer steps by one after so many places without a find.
        const MISSES_PER_STEP: usize = 128;
        let (len, window_len) = (self.values.len(), self.window_len());
        let least_len = self.least_len.max(window_len).max(BYTES_PER_COPY / size_of::<T>());
        let (mut table, mut repeats) = (Table::new(len.min(MAX_SLOTS)), Vec::<Repeat>::new());
        let (mut place, mut done, mut last_distance) = (1, 0, 1);
        while place + window_len <= len {
            let hash = self.hash(place);
            let hashed =
                earlier(std::mem::replace(table.slot(hash), tagged(hash, place)), hash, place);
            // The last distance is cheap to name, and finds what goes on after a changed value.
            let again =
                Some(place - last_distance).filter(|&source| self.word(source) == self.word(place));
            let found = [hashed, again]
                .into_iter()
                .flatten()
                .map(|source| self.extended(source, place, done..len));
            match found.max_by_key(|repeat| repeat.len).filter(|repeat| repeat.len >= least_len) {
                Some(repeat) => {
                    (done, last_distance) = (repeat.start + repeat.len, repeat.distance);
                    place = done.max(place + 1);
                    repeats.push(repeat);
                }
                None => place += 1 + (place - done) / MISSES_PER_STEP,
            }
        }
        repeats
    }
}
