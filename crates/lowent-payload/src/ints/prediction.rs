//! Ranks the orders of differences, and the ways to make them unsigned, by a sample.

use crate::forecast::{GolombForecast, TreeForecast};
use crate::payload::field_len;
use crate::sample::{Sample, rough_median};
use crate::thresholds::{
    FOLDING_MAY_LOSE, HOPELESS_DIFFERENCE_BITS, MIN_LEN_TO_REGROUP, MIN_TELLING_COUNT,
    MIN_TREE_LEN, ORDER_MUST_SAVE,
};
use lowent_kernels::{Lane, dispatch, least_and_greatest};

/// About the bytes of the method byte and the header of its sequence.
const HEADER_LEN: usize = 3;

#[derive(Clone, Copy, Debug)]
pub(super) struct Prediction<T> {
    pub(super) order: usize,
    /// Whether differences lie on both sides of the base, and not only above it.
    pub(super) zigzag: bool,
    pub(super) base: T,
    /// How far the base may still be lowered at little cost.
    pub(super) reach: T,
    /// About the bits of an integer, and whether only a tree comes to that.
    pub(super) bits: f32,
    pub(super) needs_tree: bool,
}

impl<T: Lane> Prediction<T> {
    /// Fills `out` with `map` of the differences of `order`, given the values and those one and two
    /// places before them.
    #[inline(always)]
    pub(super) fn differences(
        order: usize,
        [values, one_back, two_back]: [&[T]; 3],
        out: &mut [T],
        map: impl Fn(T) -> T,
    ) {
        let slots = out.iter_mut().zip(values);
        match order {
            0 => slots.for_each(|(slot, &value)| *slot = map(value)),
            1 => {
                for ((slot, &value), &before) in slots.zip(one_back) {
                    *slot = map(value.minus(before));
                }
            }
            _ => {
                for (((slot, &value), &before), &earlier) in slots.zip(one_back).zip(two_back) {
                    *slot = map(value.minus(before).minus(before.minus(earlier)));
                }
            }
        }
    }
}

/// What stands in for the first `order` values: the first, and the step to the second.
pub(super) fn heads<T: Lane>(values: &[T], order: usize) -> impl Iterator<Item = T> {
    let before = std::iter::once(T::ZERO).chain(values.iter().copied());
    values[..order].iter().zip(before).map(|(value, before)| value.minus(before))
}

#[derive(Debug)]
pub(super) struct Predictions<T> {
    /// The smallest first. Each order that was weighed has one that needs no tree.
    pub(super) ranked: Vec<Prediction<T>>,
}

impl<T: Lane> Predictions<T> {
    pub(super) fn of(values: &[T], sample: &Sample<T>) -> Self {
        let (mut predictions, mut room) =
            (Self { ranked: Vec::with_capacity(6) }, vec![T::ZERO; 2 * sample.len()]);
        for order in 0..values.len().min(3) {
            // Second differences seldom help where first ones do not, and a few values cannot
            // afford the look.
            let first_lose_by = |margin: f32| {
                predictions.bits_of_order(1) > predictions.bits_unpredicted() + margin
            };
            let is_few = values.len() < MIN_LEN_TO_REGROUP;
            if order == 2 && first_lose_by(if is_few { 0.0 } else { HOPELESS_DIFFERENCE_BITS }) {
                break;
            }
            let (steps, mapped) = room.split_at_mut(sample.len());
            let past = [&sample.values[..], &sample.one_back, &sample.two_back];
            dispatch!(_ => Prediction::differences(order, past, steps, #[inline(always)] |step| step));
            predictions.add_order(values, order, steps, mapped);
            predictions.ranked.sort_by(|a, b| a.bits.total_cmp(&b.bits));
        }
        predictions
    }

    pub(super) fn best(&self) -> Prediction<T> {
        self.ranked[0]
    }

    /// About the bits of an integer without differences.
    pub(super) fn bits_unpredicted(&self) -> f32 {
        self.bits_of_order(0)
    }

    fn bits_of_order(&self, order: usize) -> f32 {
        self.ranked
            .iter()
            .find(|prediction| prediction.order == order)
            .map_or(f32::MAX, |found| found.bits)
    }

    /// Adds the best prediction of `order` for Golomb codes, and that for a tree if it is another.
    fn add_order(&mut self, values: &[T], order: usize, steps: &[T], mapped: &mut [T]) {
        let median = rough_median(steps);
        // The least in the order that has the median at its centre.
        map(steps, median, false, mapped);
        let least = (least_and_greatest(mapped, T::SIGN).0 ^ T::SIGN).plus(median);
        // Lowering the base costs every value a little, so few values can lower it further.
        let reach = match values.len() {
            ..=MIN_TELLING_COUNT => T::MAX,
            len if len < MIN_TREE_LEN => median.minus(least).max(1.into()).times(4.into()),
            _ => median.minus(least) >> 1,
        };
        let head_len = HEADER_LEN + heads(values, order).map(field_len).sum::<usize>();
        let prediction = |zigzag, base, residual_bits: f32| {
            let bits =
                residual_bits + 8.0 * (head_len + field_len(base)) as f32 / values.len() as f32;
            let bits = bits * (1.0 + order as f32 * ORDER_MUST_SAVE);
            Prediction { order, zigzag, base, reach, bits, needs_tree: false }
        };
        // Where the values fill their width, the least in unsigned order is another.
        let unsigned_least = least_and_greatest(steps, T::ZERO).0;
        let bases = [
            (least > median && order == 0).then_some((false, unsigned_least)),
            Some((false, least)),
            (median != T::ZERO).then_some((true, T::ZERO)),
            Some((true, median)),
        ];
        let for_golomb = bases.into_iter().flatten().map(|(zigzag, base)| {
            map(steps, base, zigzag, mapped);
            prediction(zigzag, base, GolombForecast::of(mapped).ideal_bits)
        });
        let mut for_golomb = for_golomb
            .reduce(|best, next| if next.bits < best.bits { next } else { best })
            .expect("there are bases");
        if values.len() >= MIN_TREE_LEN {
            // The last of the bases left the differences folded about their median.
            let forecast = TreeForecast::of(mapped, values.len());
            let may_fold = forecast.folding_loss <= FOLDING_MAY_LOSE * forecast.bits;
            let for_tree = if may_fold && (order > 0 || for_golomb.zigzag) {
                prediction(true, median, forecast.bits)
            } else {
                Prediction { reach: T::MAX, ..prediction(false, least, forecast.bits) }
            };
            if (for_tree.zigzag, for_tree.base) == (for_golomb.zigzag, for_golomb.base) {
                for_golomb.bits = for_golomb.bits.min(for_tree.bits);
            } else {
                self.ranked.push(Prediction { needs_tree: true, ..for_tree });
            }
        }
        self.ranked.push(for_golomb);
    }
}

fn map<T: Lane>(steps: &[T], base: T, zigzag: bool, mapped: &mut [T]) {
    dispatch!(_ => for (slot, step) in mapped.iter_mut().zip(steps) {
        *slot = if zigzag { step.minus(base).zigzag() } else { step.minus(base) };
    });
}
