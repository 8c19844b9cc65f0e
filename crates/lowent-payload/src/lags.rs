//! How far apart the neighbours along each axis of an array lie.

use crate::planner::Effort;
use lowent_kernels::Lane;
use lowent_predict::internal::find_lags_up_to;

/// An axis that is shorter is taken for channels, and not for the rows of an image.
pub(crate) const MIN_IMAGE_WIDTH: usize = 8;
/// Among fewer values a search for rows would take longer than coding them.
const MIN_LEN_TO_SEEK_ROWS: usize = 1024;
/// The search takes time by the longest row that it can find. That is so many samples long, which
/// finds the rows of an image that is several times as wide as it is high.
const LONGEST_ROW_IN_SAMPLES: f32 = 2.0;
/// A large block can afford to look for rows so long that it has only this many.
const ROWS_OF_A_LARGE_BLOCK: usize = 32;

/// Up to three rising lags above 1, those of the innermost axes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lags([u32; 3]);

impl Lags {
    fn new(lags: impl IntoIterator<Item = usize>) -> Self {
        let mut held = [0; 3];
        held.iter_mut().zip(lags).for_each(|(slot, lag)| *slot = lag.try_into().unwrap_or(0));
        Self(held)
    }

    /// For an array whose axes have these lengths, the one that changes fastest first. None if it
    /// has only one axis to speak of, so that the values themselves may show more.
    pub fn of_axes(lengths: impl Iterator<Item = usize>) -> Option<Self> {
        let lengths: Vec<usize> = lengths.filter(|&length| length > 1).collect();
        let (_, inner) = lengths.split_last().filter(|(_, inner)| !inner.is_empty())?;
        let products = inner.iter().scan(1usize, |lag, &length| {
            *lag = lag.saturating_mul(length);
            Some(*lag)
        });
        Some(Self::new(products))
    }

    /// Those that `values` show.
    pub(crate) fn found_in<T: Lane>(values: &[T], effort: &Effort) -> Self {
        if values.len() < MIN_LEN_TO_SEEK_ROWS {
            Self::default()
        } else {
            let longest = LONGEST_ROW_IN_SAMPLES * effort.sample * (values.len() as f32).sqrt();
            Self::new(find_lags_up_to(
                values,
                (longest as usize).max(values.len() / ROWS_OF_A_LARGE_BLOCK),
            ))
        }
    }

    /// Those that at least half of `len` values have a neighbour at.
    pub(crate) fn within(self, len: usize) -> impl Iterator<Item = usize> + Clone {
        self.0.into_iter().map(|lag| lag as usize).filter(move |lag| (1..=len / 2).contains(lag))
    }

    /// Those that are left in one of `count` interleaved channels.
    pub(crate) fn of_one_channel(self, count: usize) -> Self {
        let whole = self
            .0
            .into_iter()
            .map(|lag| lag as usize)
            .filter(|&lag| lag > count && lag % count == 0);
        Self::new(whole.map(|lag| lag / count))
    }

    /// Those of `len` values after a transposition of their rows and cells, which have these lengths.
    pub(crate) fn transposed(self, cell: usize, row: usize, len: usize) -> Self {
        let moved = self.within(len).filter(|&lag| lag != row).map(|lag| match lag {
            _ if lag <= cell => lag,
            _ if lag < row => lag * (len / row),
            _ => lag / (row / cell),
        });
        let mut lags = Vec::from_iter(moved.chain([len / row * cell]));
        lags.sort_unstable();
        Self::new(lags)
    }

    /// The first that is long enough to be the width of an image.
    pub(crate) fn width(self, len: usize) -> Option<usize> {
        self.within(len).find(|&lag| lag >= MIN_IMAGE_WIDTH)
    }

    /// The longest that is at most `len`: blocks are best cut at its multiples.
    pub fn longest_within(self, len: usize) -> usize {
        self.within(2 * len).last().unwrap_or(1)
    }
}
