//! Integers to code, and what their methods have found out about them.

use super::grid::Grid;
use super::prediction::Predictions;
use crate::coding::chooser::Chooser;
use crate::coding::sample::Sample;
use crate::coding::thresholds::{DOMINANT_SHARE, MIN_TELLING_COUNT};
use lowent_bits::internal::{Lane, least_and_greatest};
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

    /// Whether an earlier step of the pipeline has been written, and differences would not beat it.
    /// That step has put the later ones to its own part already.
    pub(super) fn is_coded_well(&self, chooser: &Chooser) -> bool {
        chooser.written().is_some() && {
            let size = self.predictions().best().bits / 8.0 * self.values.len() as f32;
            !chooser.is_worth_trying(size as usize)
        }
    }
}
