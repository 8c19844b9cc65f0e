//! The facts about integers that seldom change: masks, labels and sparse data.

use crate::estimate::{bit_entropy, bits_of_mean_log, log2, mean_log_between, symbol_bits};
use crate::planner::Effort;
use crate::sample::window_count;
use lowent_kernels::{GROUP, Lane, differing, dispatch, sample_windows};

/// If at most this share of the values start a run, methods that go run by run are smaller and faster
/// than those that go value by value.
pub(super) const MAX_RARE_SHARE: f32 = 0.125;
/// A first look takes one part in so many of the values, and no fewer bytes than this.
const FIRST_LOOK_ONE_IN: usize = 16;
const MIN_LOOK_BYTES: usize = 16 << 10;
/// If it finds fewer changes, all the values are looked at.
const MIN_FOUND: u32 = 128;
/// Memory is read fastest in stretches of several groups.
const STRETCH: usize = 4 * GROUP;
/// How far to each side of an edge its like is sought in the row above.
const MAX_SHIFT: usize = 24;

/// A *change* is a value that differs from the one on its left.
pub(super) struct Changes<T> {
    len: usize,
    /// The lag of that neighbour: 1, or the number of channels.
    left: usize,
    /// About how many there are, and how many values are not the `background`.
    pub(super) count: f32,
    pub(super) others: f32,
    pub(super) background: T,
    /// Some of the changes: where they are, and the values from which and to which.
    places: Vec<usize>,
    from: Vec<T>,
    pub(super) to: Vec<T>,
    /// About the bits that name the value after a change.
    pub(super) value_bits: f32,
}

impl<T: Lane> Changes<T> {
    /// None if there are none, or they are not rare.
    pub(super) fn of(values: &[T], left: usize, background: T, effort: &Effort) -> Option<Self> {
        let first_look = (values.len() / FIRST_LOOK_ONE_IN).max(MIN_LOOK_BYTES / size_of::<T>());
        let mut look = Look::at(values, left, background, first_look);
        if look.found < MIN_FOUND && look.seen < values.len() - left {
            look = Look::at(values, left, background, values.len());
        }
        if look.found == 0 || look.found as f32 > MAX_RARE_SHARE * look.seen as f32 {
            return None;
        }
        let places = look.some_places(2 * window_count(values.len(), effort));
        let [to, from] =
            [0, left].map(|lag| Vec::from_iter(places.iter().map(|place| values[place - lag])));
        let scale = values.len() as f32 / look.seen as f32;
        let (count, others) = (scale * look.found as f32, scale * look.others as f32);
        let value_bits = symbol_or_step_bits(&to, &from);
        Some(Self {
            len: values.len(),
            left,
            count,
            others,
            background,
            places,
            from,
            to,
            value_bits,
        })
    }

    /// The bits of a run's length, if the lengths are as chance makes them.
    pub(super) fn length_bits(&self) -> f32 {
        let share = self.count / self.len as f32;
        bit_entropy(share) / share
    }

    /// Whether the values beside the background mostly stand alone.
    pub(super) fn are_scattered(&self) -> bool {
        self.others < self.count
    }

    /// How many distinct values the changes that were sampled lead to.
    pub(super) fn symbols(&self) -> usize {
        let mut values = self.to.clone();
        values.sort_unstable();
        values.chunk_by(T::eq).count()
    }

    /// The share of the values beside the background that have another such value `lag` places before.
    pub(super) fn clustered_share(&self, values: &[T], lag: usize) -> f32 {
        let is_other = |at: usize| values.get(at).is_some_and(|&value| value != self.background);
        let others = self.places.iter().filter(|&&place| is_other(place));
        let clustered = others.clone().filter(|&&place| is_other(place.wrapping_sub(lag)));
        clustered.count() as f32 / others.count().max(1) as f32
    }

    /// The share of the changes that pass `test`, which takes the values from which and to which.
    pub(super) fn share(&self, test: impl Fn(T, T) -> bool) -> f32 {
        self.from.iter().zip(&self.to).filter(|&(&from, &to)| test(from, to)).count() as f32
            / self.to.len() as f32
    }

    /// The share of the changes from `lag` on that are the same so many places before.
    pub(super) fn repeated_share(&self, values: &[T], lag: usize) -> f32 {
        let later = &self.places[self.places.partition_point(|&place| place < lag + self.left)..];
        let is_repeated = |&&place: &&usize| {
            [place, place - self.left].iter().all(|&at| values[at] == values[at - lag])
        };
        later.iter().filter(is_repeated).count() as f32 / later.len().max(1) as f32
    }

    /// The channels that nearly always change as the one before does, and the share of the changes that
    /// is left when they are stored less that one.
    pub(super) fn links(&self, values: &[T]) -> (u64, f32) {
        const MIN_ALIKE_SHARE: f32 = 0.75;
        let step = |at: usize| values[at].minus(values[at - self.left]);
        let mut counts = vec![(0u32, 0u32); self.left];
        for &place in self.places.iter().filter(|&place| place % self.left > 0) {
            let (all, alike) = &mut counts[place % self.left];
            (*all, *alike) = (*all + 1, *alike + u32::from(step(place) == step(place - 1)));
        }
        let linked = (0..)
            .zip(counts)
            .filter(|&(_, (all, alike))| alike > 1 && alike as f32 >= MIN_ALIKE_SHARE * all as f32);
        let (links, gone) = linked.fold((0, 0), |(links, gone), (channel, (_, alike))| {
            (links | 1 << channel, gone + alike)
        });
        (links, 1.0 - gone as f32 / self.places.len() as f32)
    }

    /// About the bits of a change, if it is told as its shift from the end of a like run `up` before.
    pub(super) fn outline_bits(&self, values: &[T], up: usize) -> f32 {
        /// The choice of a guide and a shift of 0; and what each doubling of the shift adds.
        const GUIDED_BITS: f32 = 2.0;
        const BITS_PER_DOUBLING: f32 = 1.8;
        /// The choice of no guide.
        const UNGUIDED_BITS: f32 = 3.0;
        let unguided = UNGUIDED_BITS + self.length_bits() + self.value_bits;
        let bits = |(&place, &from): (&usize, &T)| {
            let ends_like_run = |at: usize| {
                at >= self.left
                    && at < place
                    && values[at - self.left] == from
                    && values[at] != from
            };
            let above = place.checked_sub(up)?;
            let shift = (0..MAX_SHIFT).find(|shift| {
                ends_like_run(above + shift * self.left)
                    || ends_like_run(above.saturating_sub(shift * self.left))
            })?;
            Some(GUIDED_BITS + BITS_PER_DOUBLING * log2(1.0 + 2.0 * shift as f32))
        };
        let each =
            self.places.iter().zip(&self.from).map(|change| bits(change).unwrap_or(unguided));
        each.sum::<f32>() / self.places.len() as f32
    }
}

/// About the bits of each of some `values` that are coded as a list of their own.
pub(super) fn listed_bits<T: Lane>(values: &[T]) -> f32 {
    symbol_or_step_bits(values, &[&values[1..], &values[..1]].concat())
}

/// About the bits of each of `values`: as symbols if most were met again, or as steps from `before`.
fn symbol_or_step_bits<T: Lane>(values: &[T], before: &[T]) -> f32 {
    let mut sorted = values.to_vec();
    sorted.sort_unstable();
    let counts = || sorted.chunk_by(T::eq).map(|same| same.len() as u32);
    let as_steps = bits_of_mean_log(mean_log_between(values, before));
    let lone_share = counts().filter(|&count| count == 1).count() as f32 / values.len() as f32;
    match counts().count() {
        1 => 0.0,
        _ => as_steps.min((1.0 - lone_share) * symbol_bits(counts()) + lone_share * as_steps),
    }
}

/// What a look at some stretches of the values found.
struct Look {
    seen: usize,
    found: u32,
    others: u32,
    /// The start and the mask of each group that has a change.
    groups: Vec<(usize, u64)>,
}

impl Look {
    /// At about `wanted` of the `values`.
    fn at<T: Lane>(values: &[T], left: usize, background: T, wanted: usize) -> Self {
        let (len, backgrounds) = (values.len() - left, [background; GROUP]);
        let (stretches, stretch) =
            if 2 * wanted > len { (1, len) } else { (wanted / STRETCH, STRETCH) };
        let mut look =
            Self { seen: 0, found: 0, others: 0, groups: Vec::with_capacity(MIN_FOUND as usize) };
        dispatch!(simd => for stretch in sample_windows(len, stretches, stretch) {
            let (groups, rest) = values[left..][stretch.clone()].as_chunks::<GROUP>();
            let earlier = values[stretch.clone()].as_chunks::<GROUP>().0;
            for ((start, group), earlier) in (left + stretch.start..).step_by(GROUP).zip(groups).zip(earlier) {
                let mask = differing(simd, group, earlier);
                look.add(start, mask, differing(simd, group, &backgrounds).count_ones());
            }
            let start = left + stretch.end - rest.len();
            let mask = (0..rest.len()).fold(0, |mask, at| mask | u64::from(rest[at] != values[start + at - left]) << at);
            look.add(start, mask, rest.iter().filter(|&&value| value != background).count() as u32);
            look.seen += stretch.len();
        });
        look
    }

    #[inline(always)]
    fn add(&mut self, start: usize, mask: u64, others: u32) {
        self.others += others;
        if mask != 0 {
            self.found += mask.count_ones();
            self.groups.push((start, mask));
        }
    }

    /// Up to so many of the changes, from all over.
    fn some_places(&self, most: usize) -> Vec<usize> {
        let (mut groups, mut passed, mut group) = (self.groups.iter(), 0, (0, 0u64));
        let place = |number: usize| {
            while passed + group.1.count_ones() as usize <= number {
                passed += group.1.count_ones() as usize;
                group = *groups.next().expect("so many were found");
            }
            let mask = (passed..number).fold(group.1, |mask, _| mask & (mask - 1));
            group.0 + mask.trailing_zeros() as usize
        };
        // With room for under two changes a window, the windows would all lie at the start.
        let found = self.found as usize;
        sample_windows(found, if found > most { most.min(found / 2) } else { most }, 1)
            .map(|window| window.start)
            .map(place)
            .collect()
    }
}
