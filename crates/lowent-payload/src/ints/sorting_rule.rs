//! The rule that gives each number its *context*, by the size of some numbers before it.

use crate::prelude::*;

pub(super) const MAX_LAGS: usize = 8;
pub(super) const MAX_CONTEXTS: usize = 64;
/// What one neighbour adds to a measure at the most.
const MAX_TERM: u16 = 1023;
/// The measures that are worked out at once.
const TILE: usize = 1024;
/// Neighbours that lie so far back are measured by vectors, a stretch at a time.
const MIN_FAR_LAG: usize = 16;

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

    #[inline(always)]
    fn term<T: Lane>(&self, number: T) -> u16 {
        (number >> (usize::from(self.shift) % T::BITS)).min(T::truncate(MAX_TERM.into())).cast()
    }

    #[inline(always)]
    pub(super) fn add_terms<T: Lane>(&self, neighbours: &[T], measures: &mut [u16]) {
        measures
            .iter_mut()
            .zip(neighbours)
            .for_each(|(measure, &number)| *measure += self.term(number));
    }

    /// What the neighbours at `lags` make of the `measures` of the numbers from `start` on.
    #[inline(always)]
    fn measure<T: Lane>(&self, lags: &[usize], numbers: &[T], start: usize, measures: &mut [u16]) {
        measures.fill(0);
        for &lag in lags {
            let without = lag.saturating_sub(start).min(measures.len());
            self.add_terms(&numbers[start.saturating_sub(lag)..], &mut measures[without..]);
        }
    }

    #[inline(always)]
    pub(super) fn classify(&self, measures: &[u16], contexts: &mut [u8]) {
        contexts.fill(0);
        for &bound in &self.bounds {
            contexts
                .iter_mut()
                .zip(measures)
                .for_each(|(context, &measure)| *context += u8::from(measure >= bound));
        }
    }

    /// The `numbers` of each context in turn, and how many each has.
    pub(super) fn sort<T: Lane>(&self, numbers: &[T]) -> (Scratch<T>, Vec<usize>) {
        let (mut contexts, mut measures) = (Scratch::<u8>::new(numbers.len()), [0; TILE]);
        let mut starts = vec![0; self.contexts()];
        dispatch!(_ => for (start, contexts) in (0..).step_by(TILE).zip(contexts.chunks_mut(TILE)) {
            let measures = &mut measures[..contexts.len()];
            self.measure(&self.lags, numbers, start, measures);
            self.classify(measures, contexts);
            for (start, &bound) in starts[1..].iter_mut().zip(&self.bounds) {
                *start += usize::from(measures.iter().map(|&measure| u16::from(measure < bound)).sum::<u16>());
            }
        });
        let (mut sorted, mut cursors) = (Scratch::new(numbers.len()), [0; 256]);
        cursors[..starts.len()].copy_from_slice(&starts);
        let slots = &mut *sorted;
        for (&number, &context) in numbers.iter().zip(&*contexts) {
            let cursor = &mut cursors[usize::from(context)];
            slots[*cursor] = number;
            *cursor += 1;
        }
        (sorted, starts.iter().zip(cursors).map(|(start, end)| end - start).collect())
    }

    /// The inverse of [`sort`](Self::sort). The `counts` add up to the length of `sorted` and of `out`.
    pub(super) fn merge<T: Lane>(
        &self,
        sorted: &[T],
        counts: &[usize],
        out: &mut [T],
    ) -> Result<()> {
        let mut cursors = [0; 256];
        for (context, count) in counts.iter().enumerate() {
            cursors[context + 1] = cursors[context] + count;
        }
        let ends = cursors[1..=counts.len()].to_vec();
        let (near, far): (Vec<usize>, Vec<usize>) =
            self.lags.iter().partition(|&&lag| lag < MIN_FAR_LAG);
        let span = far.iter().fold(TILE, |span, &lag| span.min(lag));
        let (mut measures, mut contexts, table) = ([0; TILE], [0; TILE], self.table());
        // A stream that runs out goes on into the next, which the check below notices.
        let mut take = |context: u8| {
            let cursor = &mut cursors[usize::from(context)];
            *cursor += 1;
            sorted.get(*cursor - 1).copied().unwrap_or(T::ZERO)
        };
        dispatch!(_ => for start in (0..out.len()).step_by(span) {
            let len = span.min(out.len() - start);
            let measures = &mut measures[..len];
            self.measure(&far, out, start, measures);
            if near.is_empty() {
                self.classify(measures, &mut contexts[..len]);
                out[start..].iter_mut().zip(&contexts[..len]).for_each(|(slot, &context)| *slot = take(context));
                continue;
            }
            for (at, &measure) in (start..).zip(&*measures) {
                let terms = near.iter().filter_map(|&lag| out.get(at.wrapping_sub(lag)));
                let measure = terms.fold(measure, |sum, &number| sum + self.term(number));
                out[at] = take(table[usize::from(measure).min(table.len() - 1)]);
            }
        });
        if cursors[..ends.len()] != ends {
            return Err(Error::corrupt("a context's stream runs out, and another's is left over"));
        }
        Ok(())
    }

    /// The context of each measure up to the last bound.
    fn table(&self) -> Vec<u8> {
        let mut table = Vec::new();
        (0..).zip(&self.bounds).for_each(|(context, &bound)| table.resize(bound.into(), context));
        table.push(self.bounds.len() as u8);
        table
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
                let ((sorted, counts), mut back) = (rule.sort(&numbers), vec![0; numbers.len()]);
                assert!(sorted.iter().eq(places.iter().map(|&at| &numbers[at])));
                rule.merge(&sorted, &counts, &mut back).unwrap();
                assert_eq!(back, numbers);
            });
        }
    }
}
