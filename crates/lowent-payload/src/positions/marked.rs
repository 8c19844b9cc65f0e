//! Positions to code, and the facts about them.

use lowent_kernels::Lane;
use std::borrow::Cow;

/// Positions as runs. Every length is less one.
#[derive(Debug, Default)]
pub(crate) struct Runs<W> {
    pub(crate) first: u64,
    pub(crate) first_length: u64,
    /// The space before each later run, and its length.
    pub(crate) spaces: Vec<W>,
    pub(crate) lengths: Vec<W>,
}

/// So many positions in so many runs, among `span` places.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Counts {
    pub(crate) count: f64,
    pub(crate) runs: f64,
    pub(crate) span: f64,
}

impl Counts {
    /// Whether enough positions follow another for runs to gain anything over gaps.
    pub(super) fn are_joined(self) -> bool {
        const MIN_JOINED_SHARE: f64 = 1.0 / 64.0;
        self.count - self.runs > MIN_JOINED_SHARE * self.count || self.count == 1.0
    }

    /// Those of the bitmap, or of the list if that is smaller.
    pub(super) fn bytes(self) -> usize {
        (self.span / 8.0).min(4.0 * self.count) as usize + 1
    }
}

/// Their gaps and runs are made only for the method that is written.
pub(crate) struct Positions<'a, W: Lane> {
    pub(crate) counts: Counts,
    /// The first position, and then the gap before each later one.
    pub(crate) gaps: &'a dyn Fn() -> Cow<'a, [W]>,
    pub(crate) runs: &'a dyn Fn() -> Runs<W>,
    /// For a set, those gaps, which are at hand.
    pub(crate) set_gaps: Option<&'a [W]>,
}
