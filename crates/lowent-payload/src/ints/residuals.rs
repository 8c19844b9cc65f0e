//! What a predictor leaves of some integers, as unsigned numbers.

use super::columns::Columns;
use crate::planner::Cost;
use crate::scratch::Scratch;
use crate::sequence::Shape;
use lowent_kernels::{Lane, dispatch};
use lowent_predict::{Blend, Differences, Predictor};

/// With second differences of the residuals that makes the eighth order, past which rounding noise
/// outgrows what even the smoothest `f64` gains.
pub(super) const MAX_LAGS: usize = 6;

/// A way to predict.
#[derive(Clone, Debug)]
pub(super) enum Guess {
    /// Differences of the order 0, 1 or 2 from the values just before.
    Order(usize),
    Differences(Vec<usize>),
    /// With the lags of left and up.
    Blend(Blend, [usize; 2]),
}

/// How residuals become unsigned numbers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fold<T> {
    pub(super) base: T,
    /// Whether they lie on both sides of the base, and not only above it.
    pub(super) is_zigzag: bool,
    /// How far the base may still be lowered at little cost.
    pub(super) reach: T,
    /// Whether the numbers then lie in groups far apart, which only a tree follows, and which a
    /// sequence's own forecast would not see.
    pub(super) needs_tree: bool,
}

impl<T: Lane> Fold<T> {
    /// Leaves residuals as they are.
    pub(super) const NONE: Self =
        Self { base: T::ZERO, is_zigzag: false, reach: T::ZERO, needs_tree: false };

    #[inline(always)]
    fn of(self, residual: T) -> T {
        let above = residual.minus(self.base);
        if self.is_zigzag { above.zigzag() } else { above }
    }

    pub(super) fn apply(self, residuals: &mut [T]) {
        dispatch!(_ => residuals.iter_mut().for_each(|residual| *residual = self.of(*residual)));
    }

    pub(super) fn shape(self) -> Shape {
        if self.is_zigzag { Shape::Signed } else { Shape::Plain }
    }
}

impl Guess {
    /// The time that it adds to `len` values.
    pub(super) fn cost<T>(&self, len: usize) -> Cost {
        /// A running sum, and the blends, wait for the left neighbour.
        const SUM_NS: f32 = 0.05;
        const MEAN_NS: f32 = 1.5;
        const MEDIAN_NS: f32 = 2.5;
        let (passes, ns) = match self {
            Self::Order(order) => (*order, SUM_NS * *order as f32),
            Self::Differences(lags) => (lags.len(), SUM_NS * lags.len() as f32),
            Self::Blend(Blend::Mean, _) => (1, MEAN_NS),
            Self::Blend(..) => (1, MEDIAN_NS),
        };
        Cost::of_pass::<T>(len).times(passes as f32) + Cost::new(0.0, ns * len as f32)
    }

    /// The residuals of a sample.
    pub(super) fn on<T: Lane>(&self, sample: &Columns<T>) -> Vec<T> {
        self.on_earlier(sample, 0)
    }

    /// The residuals of the values that lie `back` before a sample's.
    pub(super) fn on_earlier<T: Lane>(&self, sample: &Columns<T>, back: usize) -> Vec<T> {
        match *self {
            Self::Order(order) => Self::differences_at(&[1, 1][..order], back, sample),
            Self::Differences(ref lags) => Self::differences_at(lags, back, sample),
            Self::Blend(blend, [left, up]) => {
                let [own, left, up, corner] =
                    [0, left, up, left + up].map(|lag| sample.at(back + lag));
                let mut residuals = vec![T::ZERO; sample.len()];
                blended(blend, [&own, &left, &up, &corner], Fold::NONE, &mut residuals);
                residuals
            }
        }
    }

    /// The differences at `lags` of the values that lie `back` before a sample's. They are the
    /// alternating sum over every subset of the lags.
    pub(super) fn differences_at<T: Lane>(
        lags: &[usize],
        back: usize,
        sample: &Columns<T>,
    ) -> Vec<T> {
        let mut residuals = sample.at(back).to_vec();
        for subset in 1..1u32 << lags.len() {
            let lag: usize =
                (0..lags.len()).filter(|&at| subset >> at & 1 == 1).map(|at| lags[at]).sum();
            let (column, is_odd) = (sample.at(back + lag), subset.count_ones() % 2 == 1);
            let pairs = residuals.iter_mut().zip(&*column);
            dispatch!(_ => pairs.for_each(|(sum, &value)| *sum = if is_odd { sum.minus(value) } else { sum.plus(value) }));
        }
        residuals
    }

    /// The folded residuals of all the `values`. For up to two lags that is one pass.
    pub(super) fn residuals<T: Lane>(&self, values: &[T], fold: Fold<T>) -> Scratch<T> {
        let mut out = Scratch::new(values.len());
        match *self {
            Self::Order(order) => differences(values, &[1, 1][..order], fold, &mut out),
            Self::Differences(ref lags) if lags.len() <= 2 => {
                differences(values, lags, fold, &mut out)
            }
            Self::Differences(ref lags) => {
                let partly = Differences::new(&lags[2..]).expect("no lag is 0").residuals(values);
                differences(&partly, &lags[..2], fold, &mut out);
            }
            Self::Blend(blend, [left, up]) => {
                let head = values.len().min(left + up);
                differences(&values[..head], &[left], fold, &mut out[..head]);
                let from = |lag: usize| &values[head.saturating_sub(lag)..];
                blended(blend, [from(0), from(left), from(up), values], fold, &mut out[head..]);
            }
        }
        out
    }
}

/// For up to two `lags`. The values are cut where a neighbour comes to exist, and in each stretch a
/// mask clears the neighbours that do not.
fn differences<T: Lane>(values: &[T], lags: &[usize], fold: Fold<T>, out: &mut [T]) {
    let len = values.len();
    let [one, other] = [0, 1].map(|at| lags.get(at).map_or(len, |&lag| lag.min(len)));
    let cuts = [0, one.min(other), one.max(other), len.min(one + other), len];
    for &[start, end] in cuts.array_windows().filter(|[start, end]| start < end) {
        let [(a, keep_a), (b, keep_b), (c, keep_c)] = [one, other, one + other].map(|lag| {
            start
                .checked_sub(lag)
                .map_or((&values[start..], T::ZERO), |from| (&values[from..], T::MAX))
        });
        let places = out[start..end].iter_mut().zip(&values[start..]).zip(a).zip(b).zip(c);
        dispatch!(_ => for ((((slot, &own), &a), &b), &c) in places {
            *slot = fold.of(own.minus(a & keep_a).minus(b & keep_b).plus(c & keep_c));
        });
    }
}

fn blended<T: Lane>(
    blend: Blend,
    [own, left, up, corner]: [&[T]; 4],
    fold: Fold<T>,
    out: &mut [T],
) {
    let places = out.iter_mut().zip(own).zip(left).zip(up).zip(corner);
    // Each blend gets a loop of its own.
    dispatch!(_ => if blend == Blend::Mean {
        for ((((slot, own), &left), &up), &corner) in places {
            *slot = fold.of(own.minus(Blend::Mean.guess(left, up, corner)));
        }
    } else {
        for ((((slot, own), &left), &up), &corner) in places {
            *slot = fold.of(own.minus(Blend::Median.guess(left, up, corner)));
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use lowent_predict::Neighbours;
    use lowent_testkit::{Source, on_every_isa};

    #[test]
    fn one_pass_gives_what_the_plain_predictors_do() {
        for len in [1, 5, 40, 41, 700] {
            let values = Source::new(1).bytes(len);
            for lags in [vec![1], vec![40], vec![1, 40], vec![40, 3], vec![2, 2], vec![1, 40, 400]]
            {
                let plain = Differences::new(&lags).unwrap().residuals(&values);
                let guess = Guess::Differences(lags);
                assert_eq!(on_every_isa(|| guess.residuals(&values, Fold::NONE).to_vec()), plain);
            }
            for blend in [Blend::Mean, Blend::Median] {
                let plain = Neighbours::new(blend, 3, 39).unwrap().residuals(&values);
                assert_eq!(
                    on_every_isa(|| Guess::Blend(blend, [3, 39])
                        .residuals(&values, Fold::NONE)
                        .to_vec()),
                    plain
                );
            }
        }
    }
}
