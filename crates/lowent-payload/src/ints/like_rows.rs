//! Finds for each row the earlier one that is most like it, where the values are few symbols.
//!
//! A row's *sketch* has a bit for each value that is not the commonest, so rows are compared 64 values
//! at a time.

use super::Integers;
use super::copies::{COPY_NS, Repeat};
use crate::estimate::{bit_entropy, log2};
use crate::prelude::*;
use crate::sample::window_count;
use lowent_kernels::{GROUP, differing, sample_windows};

/// Shorter rows cannot pay for naming another.
const MIN_WIDTH: usize = GROUP;
const MIN_ROWS: usize = 32;
/// With more symbols than this, equal sketches say little of the values.
const MAX_SYMBOLS: usize = 4;
/// About the bits of a copy, besides those of its distance.
const COPY_BITS: f32 = 3.0;

#[derive(Clone, Copy)]
pub(super) struct LikeRows<T> {
    width: usize,
    background: T,
    /// How many rows back are looked at.
    reach: usize,
    /// The rows that the price goes by.
    sampled_rows: usize,
}

/// What a row takes, by itself or as a copy.
struct Choice {
    /// In rows, or 0 for no copy.
    distance: usize,
    /// The bits of the sketch that are left to code.
    ones: u32,
}

impl<T: Lane> LikeRows<T> {
    pub(super) fn suiting(integers: &Integers<T>, context: Context) -> Option<Self> {
        /// Values beside the background that come in runs longer than this are shapes, which outlines follow.
        const MAX_RUN_LEN: f32 = 4.0;
        let width = integers.stated_lags().within(integers.len).find(|&lag| lag >= MIN_WIDTH)?;
        let symbols = || integers.sorted_few().chunk_by(T::eq).count();
        let has_shapes_or_many_symbols = || match integers.rare_changes() {
            // A sample of sparse values shows neither.
            Some(changes) => {
                2.0 * changes.others > MAX_RUN_LEN * changes.count
                    || changes.symbols() > MAX_SYMBOLS
            }
            None => {
                let (sample, background) = (&integers.sample, integers.median());
                2.0 * sample.share(sample.count(|value, _| value != background))
                    > MAX_RUN_LEN * integers.run_share
            }
        };
        let suits = integers.len / width >= MIN_ROWS
            && symbols() <= MAX_SYMBOLS
            && !has_shapes_or_many_symbols()
            && !integers.is_constant();
        let sampled_rows =
            window_count(integers.len, context.effort()).min(integers.len / width / 8);
        suits.then(|| Self {
            width,
            background: integers.median(),
            reach: context.effort().reach,
            sampled_rows,
        })
    }

    /// None if the rows are about as small by themselves.
    pub(super) fn cost(&self, values: &[T]) -> Option<Cost> {
        const STRETCHES: usize = 4;
        /// The estimate looks back over so few rows, as the nearest are the likeliest.
        const SAMPLED_REACH: usize = 8;
        const MAX_SHARE_LEFT: f32 = 0.8;
        /// Where the row just above is best for more of the copies, they are an image, which predictors suit.
        const MAX_ABOVE_SHARE: f32 = 0.6;
        /// The time of comparing a word of two sketches, and of a value that is left to code.
        const WORD_NS: f32 = 0.15;
        const ONE_NS: f32 = 5.0;
        let (rows, own_rows) = (values.len() / self.width, self.sampled_rows.div_ceil(STRETCHES));
        let (mut alone, mut cost, mut copies, mut above) = (0.0, Cost::default(), 0, 0);
        for stretch in sample_windows(rows, STRETCHES, own_rows + SAMPLED_REACH) {
            let sketches =
                self.sketches(&values[stretch.start * self.width..stretch.end * self.width]);
            for (row, choice) in self.choices(&sketches).into_iter().enumerate().skip(SAMPLED_REACH)
            {
                alone += self.bits(ones(&sketches[row * self.words()..][..self.words()]));
                (copies, above) = (
                    copies + u32::from(choice.distance > 0),
                    above + u32::from(choice.distance == 1),
                );
                let ns = ONE_NS * choice.ones as f32
                    + COPY_NS
                    + WORD_NS * (self.reach * self.words()) as f32;
                cost = cost + Cost::new(self.bits(choice.ones) + naming_bits(choice.distance), ns);
            }
        }
        let passes = Cost::of_pass::<T>(values.len()).times(3.0);
        (cost.bits < MAX_SHARE_LEFT * alone && above as f32 <= MAX_ABOVE_SHARE * copies as f32)
            .then(|| cost.times(rows as f32 / (STRETCHES * own_rows) as f32) + passes)
    }

    pub(super) fn find(&self, values: &[T]) -> Vec<Repeat> {
        let choices = self.choices(&self.sketches(values)).into_iter().enumerate();
        let repeat = |(row, choice): (usize, Choice)| Repeat {
            start: row * self.width,
            len: self.width,
            distance: choice.distance * self.width,
        };
        choices.map(repeat).filter(|repeat| repeat.distance > 0).collect()
    }

    fn words(&self) -> usize {
        self.width.div_ceil(GROUP)
    }

    /// About the bits of a row with so many `ones`.
    fn bits(&self, ones: u32) -> f32 {
        self.width as f32 * bit_entropy(ones as f32 / self.width as f32)
    }

    fn sketches(&self, values: &[T]) -> Vec<u64> {
        let (mut sketches, backgrounds) =
            (vec![0; values.len() / self.width * self.words()], [self.background; GROUP]);
        let rows = sketches.chunks_exact_mut(self.words()).zip(values.chunks_exact(self.width));
        dispatch!(simd => for (sketch, row) in rows {
            let (groups, rest) = row.as_chunks();
            for (word, group) in sketch.iter_mut().zip(groups) {
                *word = differing(simd, group, &backgrounds);
            }
            if let (Some(word), Some(last)) = (sketch.get_mut(groups.len()), row.last_chunk()) {
                *word = differing(simd, last, &backgrounds) >> (GROUP - rest.len());
            }
        });
        sketches
    }

    fn choices(&self, sketches: &[u64]) -> Vec<Choice> {
        let words = self.words();
        let (mut weights, mut choices) =
            (Vec::<u32>::new(), Vec::with_capacity(sketches.len() / words));
        dispatch!(_ => for (row, sketch) in sketches.chunks_exact(words).enumerate() {
            let own = ones(sketch);
            let mut best = Choice { distance: 0, ones: own.min(self.width as u32 - own) };
            for (distance, &weight) in (1..=self.reach).zip(weights.iter().rev()) {
                // Two rows differ in at least as many places as their weights do.
                if weight.abs_diff(own) < best.ones {
                    let other = &sketches[(row - distance) * words..][..words];
                    let ones = sketch.iter().zip(other).map(|(own, other)| (own ^ other).count_ones()).sum();
                    if ones < best.ones {
                        best = Choice { distance, ones };
                    }
                }
            }
            let pays = best.distance > 0 && self.bits(best.ones) + naming_bits(best.distance) < self.bits(own);
            choices.push(if pays { best } else { Choice { distance: 0, ones: own } });
            weights.push(own);
        });
        choices
    }
}

#[inline(always)]
fn ones(sketch: &[u64]) -> u32 {
    sketch.iter().map(|word| word.count_ones()).sum()
}

/// About the bits that name the row at this `distance`, if it is not 0.
fn naming_bits(distance: usize) -> f32 {
    if distance == 0 { 0.0 } else { COPY_BITS + log2(distance as f32) }
}
