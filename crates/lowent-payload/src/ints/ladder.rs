//! The evenly spaced levels that some floats were rounded from, and how a sample shows them.

use crate::estimate::rough_log;
use lowent_predict::internal::FloatBits;
use std::cmp::Ordering;

/// Level k is k × `step` + `offset`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ladder {
    pub(super) step: f64,
    pub(super) offset: f64,
}

/// A length, and how far off it may be.
#[derive(Clone, Copy, Debug)]
struct Inexact {
    value: f64,
    error: f64,
}

/// Adding this leaves a number's nearest integer in the low bits of the sum.
const ROUNDER: f64 = (3u64 << 51) as f64;

#[inline(always)]
fn rounded(number: f64) -> f64 {
    number + ROUNDER - ROUNDER
}

impl Ladder {
    /// The float of the level with this signed `number`.
    #[inline(always)]
    pub(super) fn level<B: FloatBits>(self, number: B) -> B {
        let number = if B::BITS == 32 {
            f64::from(number.into() as i32)
        } else {
            number.into() as i64 as f64
        };
        B::nearest(number * self.step + self.offset)
    }

    /// The number of the level nearest to `float`, and what must be added to that level's bits. Both
    /// mean nothing unless the float [`fits`].
    #[inline(always)]
    pub(super) fn place<B: FloatBits>(self, float: B) -> (B, B) {
        let number = (float.value() - self.offset) * (1.0 / self.step);
        // No NaN goes on, since its bits would differ between machines.
        let sum = if number.abs() < ROUNDER / 4.0 { number } else { 0.0 } + ROUNDER;
        let number = B::truncate(sum.to_bits().wrapping_sub(ROUNDER.to_bits()));
        (number, float.minus(self.level(number)))
    }

    /// That of the floats of a `sample`, if most have one.
    pub(super) fn of<B: FloatBits>(sample: &[B]) -> Option<Self> {
        const MIN_DISTINCT: usize = 24;
        // Bits sort faster than floats do. Those of negative floats come last, and fall.
        let mut bits = sample.to_vec();
        bits.sort_unstable();
        let (positive, negative) = bits.split_at(bits.partition_point(|&float| float < B::SIGN));
        let rising = negative.iter().rev().chain(positive).map(|float| float.value());
        let mut values = Vec::from_iter(rising.filter(|value| value.is_finite()));
        values.dedup();
        if values.len() < MIN_DISTINCT {
            return None;
        }
        // With 64 bits there is room to allow for terms that were several times larger, or else for the
        // errors of a long running sum.
        let epsilons: &[f64] = if B::BITS == 32 {
            &[f32::EPSILON as f64]
        } else {
            &[16.0 * f64::EPSILON, 4096.0 * f64::EPSILON]
        };
        let ladder = epsilons.iter().find_map(|&epsilon| Self::through(&values, epsilon))?;
        ladder.polished(sample, values[values.len() / 2])
    }

    /// That of most of some rising `values`, whose relative error is `epsilon`.
    fn through(values: &[f64], epsilon: f64) -> Option<Self> {
        // A value near 0 may be the sum of large terms, and have their error.
        let usual = values[values.len() / 4].abs().max(values[3 * values.len() / 4].abs()) / 2.0;
        let between = |low: f64, high: f64| Inexact {
            value: (high - low).abs(),
            error: epsilon * usual.max(low.abs()).max(high.abs()),
        };

        let mut gaps = Vec::from_iter(
            values
                .array_windows()
                .map(|&[low, high]| between(low, high))
                .filter(|gap| gap.is_clear()),
        );
        let (below, above) = values.split_at(values.len() / 2);
        let middle = above[0];
        // Ever longer spans from the middle make the step ever more exact.
        let climb = |mut step: Inexact| {
            let (mut points, mut first_rest) = (Vec::with_capacity(values.len()), None);
            for &value in above.iter().zip(below.iter().rev()).flat_map(|(high, low)| [high, low]) {
                match step.count_in(between(middle, value)) {
                    Some(Ok(count)) => {
                        points.push((count.copysign(value - middle), value - middle));
                        step = step.refined(between(middle, value), count);
                    }
                    Some(Err(rest)) => first_rest = first_rest.or(Some(rest)),
                    None => {}
                }
            }
            (points, step, first_rest)
        };
        let (mut points, mut step, first_rest) =
            climb(sharpened(common_step(&mut gaps)?, &mut gaps));
        // The shortest gaps may all skip levels that other values are on.
        if let Some(finer) = first_rest.and_then(|rest| step.common_with(rest)).map(climb)
            && finer.0.len() > points.len() + values.len() / 8
        {
            (points, step, _) = finer;
        }
        (2 * points.len() > values.len()).then(|| Self::fitted(&points, step.value, middle))
    }

    /// The least squares through `points`, each of which is a level's number and its distance from `origin`.
    fn fitted(points: &[(f64, f64)], step: f64, origin: f64) -> Self {
        let mean = |term: &dyn Fn(f64, f64) -> f64| {
            points
                .iter()
                .map(|&(number, distance)| term(number, distance - number * step))
                .sum::<f64>()
                / points.len() as f64
        };
        let (centre, bias) = (mean(&|number, _| number), mean(&|_, miss| miss));
        let slope = mean(&|number, miss| (number - centre) * miss)
            / mean(&|number, _| (number - centre) * (number - centre));
        Self { step: step + slope, offset: origin + (bias - slope * centre) }
    }

    /// People choose round numbers, and the very same ones leave nothing to correct. So the roundest
    /// are tried, and the floats beside the fitted step, with the offset near 0 and among the values.
    fn polished<B: FloatBits>(self, sample: &[B], middle: f64) -> Option<Self> {
        const JUDGES: usize = 48;
        let judges = Vec::from_iter(sample.iter().copied().step_by(sample.len().div_ceil(JUDGES)));
        let size = |ladder: &Self| {
            judges.iter().map(|&float| rough_log(ladder.place(float).1.zigzag())).sum::<u32>()
        };
        let best = |ladders: &mut dyn Iterator<Item = Self>| {
            ladders
                .filter(|ladder| ladder.step.is_normal() && ladder.offset.is_finite())
                .min_by_key(size)
        };
        let offsets = |step: f64| {
            let lowest = self.offset - rounded(self.offset / step) * step;
            [0.0, shortened(lowest, step * 1e-3), lowest, self.offset, middle]
                .map(|offset| Self { step, offset })
        };
        let tolerance = self.step * if B::BITS == 32 { 1e-6 } else { 1e-12 };
        let steps = [
            shortened(self.step, tolerance),
            f64::from(self.step as f32),
            self.step,
            self.step.next_up(),
            self.step.next_down(),
        ];
        best(&mut steps.into_iter().flat_map(offsets))
    }
}

/// Whether a float's `correction` is small enough to beat storing it as a misfit.
#[inline(always)]
pub(super) fn fits<B: FloatBits>(correction: B) -> bool {
    correction.zigzag() >> (B::BITS / 2 - 4) == B::ZERO
}

/// The decimal with the fewest places within `tolerance` of `number`, or else that itself.
fn shortened(number: f64, tolerance: f64) -> f64 {
    let scales = std::iter::successors(Some(1.0), |scale| Some(scale * 10.0)).take(23);
    scales
        .map(|scale| rounded(number * scale) / scale)
        .find(|short| (short - number).abs() <= tolerance)
        .unwrap_or(number)
}

/// The longest step that most of the shortest `gaps` are multiples of.
fn common_step(gaps: &mut [Inexact]) -> Option<Inexact> {
    const SHORTEST: usize = 16;
    /// Each round divides the step by a prime at least.
    const ROUNDS: usize = 4;
    gaps.get(SHORTEST)?;
    let shortest = gaps.select_nth_unstable_by(SHORTEST, by_value).0;
    shortest.sort_unstable_by(by_value);
    let mut step = shortest[0];
    for _ in 0..ROUNDS {
        let (mut exact, mut fitting, mut others) = (step, 0, Vec::new());
        for &gap in &*shortest {
            match exact.count_in(gap) {
                Some(Ok(count)) => (exact, fitting) = (exact.refined(gap, count), fitting + 1),
                Some(Err(_)) => others.push(gap),
                None => {}
            }
        }
        if 2 * fitting >= SHORTEST && fitting >= 3 * others.len() {
            return Some(exact);
        }
        step = exact.common_with(*others.first()?)?;
    }
    None
}

/// The `step`, made more exact by ever longer `gaps`. Even the nearest values of a thin sample may lie too
/// many steps apart to count those otherwise.
fn sharpened(step: Inexact, gaps: &mut [Inexact]) -> Inexact {
    gaps.sort_unstable_by(by_value);
    gaps.iter().fold(step, |step, &gap| match step.count_in(gap) {
        Some(Ok(count)) => step.refined(gap, count),
        _ => step,
    })
}

fn by_value(a: &Inexact, b: &Inexact) -> Ordering {
    a.value.total_cmp(&b.value).then(a.error.total_cmp(&b.error))
}

impl Inexact {
    /// Whether it stands well above its error.
    fn is_clear(&self) -> bool {
        self.value > 4.0 * self.error
    }

    /// How many steps of this length make `span`, or else what is left. None if the errors are too great to tell.
    fn count_in(self, span: Self) -> Option<Result<f64, Self>> {
        let count = rounded(span.value / self.value);
        let left = Self {
            value: (span.value - count * self.value).abs(),
            error: span.error + count * self.error,
        };
        (2.5 * left.error < self.value).then_some(if left.value <= left.error {
            Ok(count)
        } else {
            Err(left)
        })
    }

    /// This step, or one of the `count` that make `span` if that is more exact.
    fn refined(self, span: Self, count: f64) -> Self {
        if span.error < count * self.error { span.divided(count) } else { self }
    }

    /// The longest step that both are multiples of.
    fn common_with(self, other: Self) -> Option<Self> {
        /// Euclid's algorithm adds up errors. Where those grow too great, so many parts are tried.
        const MAX_PARTS: u8 = 5;
        let mut parts = (2..=MAX_PARTS).map(|count| self.divided(count.into()));
        self.by_euclid(other)
            .or_else(|| parts.find(|part| matches!(part.count_in(other), Some(Ok(_)))))
    }

    fn by_euclid(self, other: Self) -> Option<Self> {
        let (mut step, mut span) = (self, other);
        while let Err(left) = step.count_in(span)? {
            (step, span) = (left.is_clear().then_some(left)?, step);
        }
        Some(step.refined(self, rounded(self.value / step.value)))
    }

    fn divided(self, count: f64) -> Self {
        Self { value: self.value / count, error: self.error / count }
    }
}
