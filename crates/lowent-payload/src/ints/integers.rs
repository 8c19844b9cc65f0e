//! Integers to code, and what their methods have found out about them.

use super::grid::Grid;
use super::no_data;
use super::prediction::{Prediction, Predictions};
use super::run_list::Runs;
use super::surroundings::{self, Guess};
use crate::chooser::Chooser;
use crate::context::{Context, Stage};
use crate::lags::Lags;
use crate::sample::Sample;
use crate::thresholds::{
    AXES_MUST_SAVE, DOMINANT_SHARE, MIN_BITS_FOR_HIGH_ORDERS, MIN_LABEL_REPEAT_SHARE,
    MIN_LEN_TO_REGROUP, MIN_TELLING_COUNT,
};
use lowent_kernels::{Lane, least_and_greatest};
use std::cell::OnceCell;

/// Whether most values are the sample's median, with the others scattered among them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Background {
    /// No value is that common, or the others come in runs.
    None,
    Scattered,
    /// The sample met too few others to tell how they lie.
    Unknown,
}

/// Each fact is worked out once, when the first method asks for it.
pub(super) struct Integers<'a, T> {
    /// One at least.
    pub(super) values: &'a [T],
    sample: OnceCell<Sample<T>>,
    predictions: OnceCell<Predictions<T>>,
    grid: OnceCell<Grid<T>>,
    no_data: OnceCell<Option<T>>,
    runs: OnceCell<Runs<T>>,
    lags: OnceCell<Lags>,
    guesses: OnceCell<Vec<(Guess, f32)>>,
    least_and_span: OnceCell<(T, u64)>,
    misfits: OnceCell<Vec<u32>>,
}

impl<'a, T: Lane> Integers<'a, T> {
    pub(super) fn new(values: &'a [T]) -> Self {
        Self {
            values,
            sample: OnceCell::new(),
            predictions: OnceCell::new(),
            grid: OnceCell::new(),
            no_data: OnceCell::new(),
            runs: OnceCell::new(),
            lags: OnceCell::new(),
            guesses: OnceCell::new(),
            least_and_span: OnceCell::new(),
            misfits: OnceCell::new(),
        }
    }

    pub(super) fn sample(&self) -> &Sample<T> {
        self.sample.get_or_init(|| Sample::of(self.values))
    }

    pub(super) fn predictions(&self) -> &Predictions<T> {
        self.predictions.get_or_init(|| Predictions::of(self.values, self.sample()))
    }

    pub(super) fn background(&self) -> Background {
        let (sample, median) = (self.sample(), self.sample().median());
        let others = sample.count(|value, _| value != median);
        let repeated = || sample.count(|value, before| (value != median) & (value == before));
        match others {
            _ if sample.share(others) > 1.0 - DOMINANT_SHARE => Background::None,
            ..MIN_TELLING_COUNT => Background::Unknown,
            _ if 2 * repeated() < others => Background::Scattered,
            _ => Background::None,
        }
    }

    pub(super) fn no_data(&self) -> Option<T> {
        *self.no_data.get_or_init(|| no_data::find(self.sample()))
    }

    pub(super) fn runs(&self) -> &Runs<T> {
        self.runs.get_or_init(|| Runs::of(self.values))
    }

    /// About the share of the values that start a run.
    pub(super) fn run_share(&self) -> f32 {
        self.sample().share(self.sample().count(|value, before| value != before))
    }

    /// The lags of the axes: those of the context, or else those that the values show.
    pub(super) fn lags(&self, context: Context) -> Lags {
        context.lags.unwrap_or_else(|| *self.lags.get_or_init(|| Lags::found_in(self.values)))
    }

    /// The context of these values after a map of this `stage`, which keeps each in its place.
    pub(super) fn mapped(&self, context: Context, stage: Stage) -> Context {
        context.inside(stage).of_array(context.lags.or(self.lags.get().copied()), false)
    }

    /// Whether there are rows, in which values mostly come in runs and not one by one.
    pub(super) fn looks_like_labels(&self, context: Context) -> bool {
        1.0 - self.run_share() >= MIN_LABEL_REPEAT_SHARE
            && self.background() != Background::Scattered
            && self.lags(context).width(self.values.len()).is_some()
    }

    /// The predictions along axes that beat those without, with their bits; the smallest first.
    pub(super) fn guesses(&self, context: Context) -> &[(Guess, f32)] {
        self.guesses.get_or_init(|| {
            if self.values.len() < MIN_LEN_TO_REGROUP {
                return Vec::new();
            }
            let mut axes: Vec<usize> = self.lags(context).within(self.values.len()).collect();
            let Prediction { order, bits: flat_bits, .. } = self.predictions().best();
            // A smooth signal has no axis but its own, along which it can take higher orders.
            if axes.is_empty() && order == 2 && flat_bits >= MIN_BITS_FOR_HIGH_ORDERS {
                axes.push(1);
            }
            if axes.is_empty() {
                return Vec::new();
            }
            let mut ranked = surroundings::rank(self.values, &axes, flat_bits, context.is_best());
            ranked.retain(|&(_, bits)| bits < (1.0 - AXES_MUST_SAVE) * flat_bits);
            ranked
        })
    }

    /// About the bits of a value under the best prediction of any kind.
    pub(super) fn least_bits(&self, context: Context) -> f32 {
        self.guesses(context)
            .first()
            .map_or_else(|| self.predictions().best().bits, |&(_, bits)| bits)
    }

    pub(super) fn grid(&self) -> &Grid<T> {
        self.grid.get_or_init(|| Grid::of(self.sample()))
    }

    /// The least value in the grid's order, and how far the greatest is from it.
    pub(super) fn least_and_span(&self) -> (T, u64) {
        *self.least_and_span.get_or_init(|| {
            let flip = self.grid().flip;
            let (least, greatest) = least_and_greatest(self.values, flip);
            (least ^ flip, greatest.minus(least).into())
        })
    }

    /// The places of the values that are off the grid.
    pub(super) fn misfits(&self) -> &[u32] {
        let find = || {
            let (grid, (least, span)) = (self.grid(), self.least_and_span());
            let ends_tell =
                grid.factor == 1 && grid.holds(least) && grid.holds(least.plus(T::truncate(span)));
            if ends_tell { Vec::new() } else { grid.misfits(self.values) }
        };
        self.misfits.get_or_init(find)
    }

    /// Whether an earlier step of the pipeline has been written, and no prediction would beat it.
    /// That step has put the later ones to its own part already.
    pub(super) fn is_coded_well(&self, context: Context, chooser: &Chooser) -> bool {
        chooser.written().is_some() && {
            let size = self.least_bits(context) / 8.0 * self.values.len() as f32;
            !chooser.is_worth_trying(size as usize)
        }
    }
}
