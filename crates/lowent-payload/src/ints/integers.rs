//! The facts about some integers.

use super::census::Census;
use super::changes::{Changes, MAX_RARE_SHARE};
use super::columns::Columns;
use super::decimal_places::places_of;
use super::grid::{Grid, MAX_MISFIT_SHARE};
use super::ladder::Ladder;
use super::no_data;
use super::prediction::{self, Prediction};
use super::residuals::Guess;
use crate::context::Context;
use crate::context::Stage;
use crate::lags::Lags;
use crate::planner::Level;
use crate::sample::window_count;
use crate::sequence::is_constant;
use lowent_kernels::{Lane, Slice};
use std::cell::OnceCell;

/// Among fewer integers, the header of a second list or a narrower one outweighs what it saves.
pub(super) const MIN_LEN_TO_REGROUP: usize = 256;

/// Each fact is worked out once, when the first method asks for it. None depends on who asks.
pub(super) struct Integers<'a, T> {
    /// One at least.
    pub(super) len: usize,
    /// None for what a transform would make, of which there is only the sample.
    pub(super) values: Option<&'a [T]>,
    pub(super) sample: Columns<'a, T>,
    /// About the share of the values that start a run.
    pub(super) run_share: f32,
    context: Context,
    sorted_few: OnceCell<Vec<T>>,
    lags: OnceCell<Lags>,
    changes: OnceCell<Option<Changes<T>>>,
    no_data: OnceCell<Option<T>>,
    decimals: OnceCell<Option<(u32, f32)>>,
    ladder: OnceCell<Option<Ladder>>,
    grid: OnceCell<Option<Grid<T>>>,
    census: OnceCell<Option<Census<T>>>,
    predictions: OnceCell<Vec<Prediction<T>>>,
}

impl<'a, T: Lane> Integers<'a, T> {
    pub(super) fn new(values: &'a [T], context: Context) -> Self {
        let sample = Columns::of(values, window_count(values.len(), context.effort()));
        Self { values: Some(values), ..Self::sampled(sample, values.len(), context) }
    }

    pub(super) fn sampled(sample: Columns<'a, T>, len: usize, context: Context) -> Self {
        Self {
            len: len.max(1),
            values: None,
            run_share: sample.share(sample.count(|value, before| value != before)),
            sample,
            context,
            sorted_few: OnceCell::new(),
            lags: OnceCell::new(),
            changes: OnceCell::new(),
            no_data: OnceCell::new(),
            decimals: OnceCell::new(),
            ladder: OnceCell::new(),
            grid: OnceCell::new(),
            census: OnceCell::new(),
            predictions: OnceCell::new(),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.len * size_of::<T>()
    }

    pub(super) fn is_constant(&self) -> bool {
        // The first of a few values is compared with 0.
        self.run_share <= self.sample.share(1)
            && is_constant(self.values.unwrap_or(&self.sample.own))
    }

    /// A few dozen of the sampled values, rising.
    pub(super) fn sorted_few(&self) -> &[T] {
        self.sorted_few.get_or_init(|| {
            // An odd step, so that they come from every place of a window.
            let step = (self.sample.len().isqrt() / 3) | 1;
            let mut few: Vec<T> = self.sample.own.iter().copied().step_by(step).collect();
            few.sort_unstable();
            few
        })
    }

    pub(super) fn median(&self) -> T {
        self.sorted_few()[self.sorted_few().len() / 2]
    }

    /// The lags of the axes: those of the context, or else those that the values show.
    pub(super) fn lags(&self) -> Lags {
        // Under a forced codec, time has no price.
        let level = if self.context.is_forced() { Level::BEST } else { self.context.level };
        let find =
            || self.values.map(|values| Lags::found_in(values, level.effort())).unwrap_or_default();
        self.context.lags.unwrap_or_else(|| *self.lags.get_or_init(find))
    }

    /// The lags of the context, without a search.
    pub(super) fn stated_lags(&self) -> Lags {
        self.context.lags.unwrap_or_default()
    }

    /// Where the values change, if they seldom do. A sample sees too little of such values, so they are
    /// priced by this.
    pub(super) fn rare_changes(&self) -> Option<&Changes<T>> {
        let find = || {
            let may_be_rare = self.run_share <= MAX_RARE_SHARE
                && self.len >= MIN_LEN_TO_REGROUP
                && !self.context.is_forced();
            Changes::of(
                self.values.filter(|_| may_be_rare)?,
                1,
                self.median(),
                self.context.effort(),
            )
        };
        self.changes.get_or_init(find).as_ref()
    }

    /// Whether the methods that go value by value have anything to gain. Where runs may not stand, they
    /// are all that is left.
    pub(super) fn is_busy(&self) -> bool {
        let are_runs = self.context.nesting.stage < Stage::Runs && self.rare_changes().is_some();
        !are_runs && !self.is_constant()
    }

    /// Whether only maps and predictors are weighed. Transforms within a transform that is itself only
    /// being priced multiply the search, which a small block cannot afford.
    pub(super) fn is_cursory(&self) -> bool {
        const MIN_SAMPLE_FOR_NESTING: usize = 512;
        self.values.is_none()
            && self.sample.len() < MIN_SAMPLE_FOR_NESTING
            && !self.context.effort().has_models
    }

    pub(super) fn no_data(&self) -> Option<T> {
        let may_have = || self.len >= MIN_LEN_TO_REGROUP && self.is_busy() && !self.is_cursory();
        *self.no_data.get_or_init(|| {
            may_have().then(|| no_data::find(&self.sample, self.median())).flatten()
        })
    }

    /// The share of the sampled values that are one above or below the one before.
    pub(super) fn unit_step_share(&self) -> f32 {
        let one = T::from(1u8);
        self.sample.share(
            self.sample
                .count(|value, before| (value.minus(before) == one) | (before.minus(value) == one)),
        )
    }

    /// The places of floats that are decimals, and the share of the distinct ones that have them.
    pub(super) fn decimals(&self) -> Option<(u32, f32)> {
        let may_be = || {
            self.context.is_float && self.context.nesting.stage < Stage::Floats && self.is_busy()
        };
        *self.decimals.get_or_init(|| may_be().then(|| places_of(self.sorted_few())).flatten())
    }

    /// Whether nearly all are decimals, so that everything else is better done to their integers.
    pub(super) fn are_decimals(&self) -> bool {
        const MIN_SHARE: f32 = 0.9;
        self.decimals().is_some_and(|(_, share)| share >= MIN_SHARE)
            && !self.context.effort().has_models
    }

    /// The levels that floats were rounded from, unless they are simply decimals.
    pub(super) fn ladder(&self) -> Option<Ladder> {
        /// More would take long to sort, and show little more.
        const MAX_SAMPLED: usize = 1024;
        let find = || {
            let may_have = self.context.is_float
                && super::steps::METHOD.is_legal(self.context)
                && self.len >= MIN_LEN_TO_REGROUP;
            if !may_have
                || !self.is_busy()
                || self.decimals().is_some_and(|(_, share)| share == 1.0)
                || self.are_decimals() && self.no_data().is_some()
            {
                return None;
            }
            match T::slice(&self.sample.own[..self.sample.len().min(MAX_SAMPLED)]) {
                Slice::U32(floats) => Ladder::of(floats),
                Slice::U64(floats) => Ladder::of(floats),
                _ => None,
            }
        };
        *self.ladder.get_or_init(find)
    }

    /// The levels that the values lie on, if those have a common factor or fit narrower lanes.
    pub(super) fn grid(&self) -> Option<Grid<T>> {
        let find = || {
            if self.context.nesting.stage >= Stage::Scaled || !self.is_busy() || self.are_decimals()
            {
                return None;
            }
            // Two passes to narrow 16 bits take longer than they save.
            let may_narrow = T::BITS > 16 && self.len >= MIN_LEN_TO_REGROUP;
            let is_dense = self.unit_step_share() > MAX_MISFIT_SHARE;
            let grid = (may_narrow || !is_dense).then(|| Grid::of(self.sorted_few(), is_dense))?;
            (grid.factor > 1 || may_narrow && grid.spread >> (T::BITS / 2) == 0).then_some(grid)
        };
        *self.grid.get_or_init(find)
    }

    /// Whether the values are as small as a map that keeps their distances can make them. Prediction and
    /// palettes wait for that, since they can follow such a map and lose nothing by it.
    pub(super) fn are_plain(&self) -> bool {
        let is_evident = |grid: Grid<T>| {
            // Differences that wrap at the full width no longer do once they are divided.
            let may_wrap = grid.factor > 1
                && grid.factor.is_power_of_two()
                && grid.spread >= T::SIGN.into() / 2;
            let fits = grid.factor == 1 || grid.count_misfits(self.sorted_few()) == 0;
            self.len >= MIN_LEN_TO_REGROUP && !may_wrap && fits
        };
        self.is_busy() && !self.are_decimals() && !self.grid().is_some_and(is_evident)
    }

    /// The distinct values of the sample, if they are few enough for a palette.
    pub(super) fn census(&self) -> Option<&Census<T>> {
        let may_gain =
            || !self.context.nesting.in_residuals && self.are_plain() && !self.is_cursory();
        self.census
            .get_or_init(|| {
                may_gain().then(|| Census::of(&self.sample, self.len, self.values)).flatten()
            })
            .as_ref()
    }

    /// Whether no predictor does much better than the values themselves.
    pub(super) fn are_unordered(&self) -> bool {
        self.predictions().iter().any(|prediction| matches!(prediction.guess, Guess::Order(0)))
    }

    /// The ways to predict that are worth a bid.
    pub(super) fn predictions(&self) -> &[Prediction<T>] {
        self.predictions.get_or_init(|| {
            if !self.are_plain() {
                return Vec::new();
            }
            let may_use_axes = !self.context.nesting.in_residuals && self.len >= MIN_LEN_TO_REGROUP;
            let axes = may_use_axes.then(|| self.lags());
            prediction::shortlist(&self.sample, self.sorted_few(), self.len, axes, self.context)
        })
    }
}
