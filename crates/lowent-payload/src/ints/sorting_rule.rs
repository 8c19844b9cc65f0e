//! The rule that gives each number its *context*, by the size of some numbers before it.

use crate::prelude::*;
use lowent_kernels::{GROUP, Token, at_least, split, spread};
use std::ops::Range;

pub(super) const MAX_LAGS: usize = 8;
pub(super) const MAX_CONTEXTS: usize = 64;
/// What one neighbour adds to a measure at the most.
const MAX_TERM: i16 = 1023;
/// Neighbours that lie so far back are measured by vectors, a group at a time.
const MIN_FAR_LAG: usize = 16;
/// Shuffles take a pass for each context and each byte of a number. With more, single moves are faster.
const MAX_SHUFFLE_PASSES: usize = 24;

/// Numbers by their contexts. A group's worth of room follows each stream.
pub(super) struct Streams<T> {
    numbers: Scratch<T>,
    places: Vec<Range<usize>>,
}

impl<T: Lane> Streams<T> {
    pub(super) fn new(counts: &[usize]) -> Self {
        let mut room = 0;
        let places = Vec::from_iter(counts.iter().map(|count| {
            room += count + GROUP;
            room - count - GROUP..room - GROUP
        }));
        Self { numbers: Scratch::new(room), places }
    }

    pub(super) fn counts(&self) -> impl Iterator<Item = usize> {
        self.places.iter().map(Range::len)
    }

    pub(super) fn stream(&mut self, context: usize) -> &mut [T] {
        &mut self.numbers[self.places[context].clone()]
    }

    /// Where each starts. A byte can index them with no check.
    fn cursors(&self) -> [u32; 256] {
        std::array::from_fn(|context| {
            self.places.get(context).map_or(0, |place| place.start as u32)
        })
    }
}

/// A number's *measure* is the sum of its neighbours at the `lags`, each without its `shift` lowest
/// bits. Its context is how many of the rising `bounds` are at most that.
#[derive(Clone, Debug)]
pub(super) struct SortingRule {
    pub(super) lags: Vec<usize>,
    pub(super) shift: u8,
    pub(super) bounds: Vec<u16>,
}

impl SortingRule {
    pub(super) fn contexts(&self) -> usize {
        self.bounds.len() + 1
    }

    /// Whether a decoder must wait for each number before it can place the next.
    pub(super) fn is_serial(&self) -> bool {
        self.lags.iter().any(|&lag| lag < MIN_FAR_LAG)
    }

    /// Whether vectors move the numbers.
    pub(super) fn is_shuffled<T>(&self) -> bool {
        self.contexts() * size_of::<T>() <= MAX_SHUFFLE_PASSES
    }

    /// Measures are signed, since vectors compare those in one instruction.
    #[inline(always)]
    pub(super) fn term<T: Lane>(&self, number: T) -> i16 {
        let shift = usize::from(self.shift);
        if T::BITS <= 16 {
            return (number.cast::<u16>() >> (shift % 16)).min(MAX_TERM as u16) as i16;
        }
        (number >> (shift % T::BITS)).min(T::truncate(MAX_TERM as u64)).into() as i16
    }

    /// What the neighbours at `lags` add to the measures of the group at `start`.
    #[inline(always)]
    fn measures<T: Lane>(&self, lags: &[usize], numbers: &[T], start: usize) -> [i16; GROUP] {
        let (mut measures, mut padded) = ([0; GROUP], [T::ZERO; GROUP]);
        for &lag in lags {
            let whole = numbers.get(start.wrapping_sub(lag)..).and_then(<[T]>::first_chunk);
            let neighbours = whole.unwrap_or_else(|| fill_padded(numbers, start, lag, &mut padded));
            for (measure, &number) in measures.iter_mut().zip(neighbours) {
                *measure += self.term(number);
            }
        }
        measures
    }

    #[inline(always)]
    fn classify(&self, measures: &[i16; GROUP]) -> [u8; GROUP] {
        let mut contexts = [0i16; GROUP];
        for &bound in &self.bounds {
            let below = (i32::from(bound) - 1).min(i16::MAX.into()) as i16;
            for (context, &measure) in contexts.iter_mut().zip(measures) {
                *context += i16::from(measure > below);
            }
        }
        let mut bytes = [0; GROUP];
        bytes.iter_mut().zip(contexts).for_each(|(byte, context)| *byte = context as u8);
        bytes
    }

    pub(super) fn sort<T: Lane>(&self, numbers: &[T]) -> Streams<T> {
        let (len, mut contexts) =
            (numbers.len(), Scratch::<u8>::new(numbers.len().next_multiple_of(GROUP)));
        let mut counts = vec![0; self.contexts()];
        let groups = (0..).step_by(GROUP).zip(contexts.as_chunks_mut().0);
        dispatch!(simd => for (start, contexts) in groups {
            *contexts = self.classify(&self.measures(&self.lags, numbers, start));
            for_each_context(simd, contexts, len - start, #[inline(always)] |context, mask| {
                counts[context] += mask.count_ones() as usize;
            });
        });
        let mut streams = Streams::new(&counts);
        let (mut cursors, slots) = (streams.cursors(), &mut *streams.numbers);
        let groups = if self.is_shuffled::<T>() { numbers.as_chunks().0 } else { &[] };
        dispatch!(simd => for (group, contexts) in groups.iter().zip(contexts.as_chunks().0) {
            for_each_context(simd, contexts, GROUP, #[inline(always)] |context, mask| {
                split(simd, group, mask, None, slots[cursors[context] as usize..].first_chunk_mut());
                cursors[context] += mask.count_ones();
            });
        });
        let done = groups.len() * GROUP;
        for (&number, &context) in numbers[done..].iter().zip(&contexts[done..]) {
            let cursor = &mut cursors[usize::from(context)];
            slots[*cursor as usize] = number;
            *cursor += 1;
        }
        streams
    }

    /// The inverse of [`sort`](Self::sort). The `streams` have as many numbers as `out`.
    pub(super) fn merge<T: Lane>(&self, streams: &Streams<T>, out: &mut [T]) -> Result<()> {
        let (mut cursors, sorted) = (streams.cursors(), &*streams.numbers);
        let (near, far): (Vec<usize>, Vec<usize>) =
            self.lags.iter().partition(|&&lag| lag < MIN_FAR_LAG);
        let (span, table) = (far.iter().fold(GROUP, |span, &lag| span.min(lag)), self.table());
        let is_shuffled = near.is_empty() && self.is_shuffled::<T>();
        // The number just before stays in a register, since each waits for it.
        let earlier = Vec::from_iter(near.iter().copied().filter(|&lag| lag > 1));
        let lasts = (near.len() - earlier.len()) as i16;
        // A stream that runs out goes on into what follows it, which the check below notices.
        dispatch!(simd => for start in (0..out.len()).step_by(span) {
            let (len, measures) = (span.min(out.len() - start), self.measures(&far, out, start));
            if let Some(group) = out[start..].first_chunk_mut().filter(|_| is_shuffled) {
                for_each_context(simd, &self.classify(&measures), len, #[inline(always)] |context, mask| {
                    if let Some(next) = sorted.get(cursors[context] as usize..).and_then(<[T]>::first_chunk) {
                        spread(simd, next, mask, group);
                    }
                    cursors[context] += mask.count_ones();
                });
                continue;
            }
            let mut last = out.get(start.wrapping_sub(1)).copied().unwrap_or(T::ZERO);
            for (at, &measure) in (start..).zip(&measures[..len]) {
                let terms = earlier.iter().filter_map(|&lag| out.get(at.wrapping_sub(lag)));
                let measure = terms.fold(measure, |sum, &number| sum + self.term(number)) + lasts * self.term(last);
                let cursor = &mut cursors[usize::from(table[(measure as usize).min(table.len() - 1)])];
                last = sorted.get(*cursor as usize).copied().unwrap_or(T::ZERO);
                (out[at], *cursor) = (last, *cursor + 1);
            }
        });
        if streams.places.iter().zip(cursors).any(|(place, cursor)| place.end != cursor as usize) {
            return Err(Error::corrupt("a context's stream runs out, and another's is left over"));
        }
        Ok(())
    }

    /// The context of each measure up to the last bound.
    pub(super) fn table(&self) -> Vec<u8> {
        let mut table = Vec::new();
        (0..).zip(&self.bounds).for_each(|(context, &bound)| table.resize(bound.into(), context));
        table.push(self.bounds.len() as u8);
        table
    }
}

/// The neighbours at `lag` of the group at `start`, with 0 for those beyond the ends.
#[cold]
fn fill_padded<'a, T: Lane>(
    numbers: &[T],
    start: usize,
    lag: usize,
    room: &'a mut [T; GROUP],
) -> &'a [T; GROUP] {
    let (missing, present) =
        (lag.saturating_sub(start).min(GROUP), &numbers[start.saturating_sub(lag)..]);
    let len = present.len().min(GROUP - missing);
    room.fill(T::ZERO);
    room[missing..][..len].copy_from_slice(&present[..len]);
    room
}

/// Calls `each` with every context from the least to the greatest of the first `len` in a group, and its mask.
#[inline(always)]
fn for_each_context<S: Token>(
    simd: S,
    contexts: &[u8; GROUP],
    len: usize,
    mut each: impl FnMut(usize, u64),
) {
    let mut context = contexts.iter().fold(u8::MAX, |least, &context| least.min(context));
    let mut left = u64::MAX >> (GROUP - len.min(GROUP));
    while left != 0 {
        let above = at_least(simd, contexts, context + 1) & left;
        each(usize::from(context), left ^ above);
        (left, context) = (above, context + 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use lowent_testkit::{Source, on_every_isa};

    #[test]
    fn sorting_follows_the_plain_rule_and_merging_undoes_it() {
        for lags in [vec![1], vec![40, 41, 39, 40], vec![2, 1, 1500], vec![16]] {
            let numbers = Source::new(1).bytes(3001);
            let rule = SortingRule { lags, shift: 2, bounds: vec![1, 20, 21, 90] };
            let context = |at: usize| {
                let terms = rule
                    .lags
                    .iter()
                    .filter(|&&lag| lag <= at)
                    .map(|lag| u16::from(numbers[at - lag] >> 2));
                let measure: u16 = terms.sum();
                rule.bounds.iter().filter(|&&bound| bound <= measure).count()
            };
            let mut places = Vec::from_iter(0..numbers.len());
            places.sort_by_key(|&at| context(at));
            on_every_isa(|| {
                let (mut streams, mut back) = (rule.sort(&numbers), vec![0; numbers.len()]);
                let sorted =
                    (0..rule.contexts()).flat_map(|context| streams.stream(context).to_vec());
                assert!(sorted.eq(places.iter().map(|&at| numbers[at])));
                rule.merge(&streams, &mut back).unwrap();
                assert_eq!(back, numbers);
            });
        }
    }
}
