//! What every writer and reader of a payload is told.

use crate::lags::Lags;
use crate::planner::{Cost, Effort, Level};
use crate::settings::Codec;
use crate::version::Version;

/// How the pixels of a bilevel image make rows of this many.
#[derive(Clone, Copy, Debug)]
pub enum Rows {
    /// Each row is filled up to whole bytes.
    Padded(usize),
    /// Each row starts where the last ends.
    Unpadded(usize),
}

/// The steps of the pipeline for integers, in order. A method of one step holds only methods of
/// later ones, which bounds the depth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stage {
    #[default]
    Start,
    V1Scaled,
    V1Palette,
    Order,
    Channels,
    Filler,
    Runs,
    Floats,
    Misfits,
    Fields,
    Scaled,
    Palette,
}

/// What a form lies inside.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Nesting {
    /// The step of the innermost method of integers around it.
    pub(crate) stage: Stage,
    /// Whether it is, or lies in, the residuals of a predictor. They start the pipeline again, once.
    pub(crate) in_residuals: bool,
    /// Whether it lies in copies, whose parts start the pipeline again too.
    pub(crate) in_copies: bool,
    /// A bit for each step of the methods around it.
    passed: u16,
    /// The sparse sequences around it.
    pub(crate) sparse_depth: u8,
    /// Whether it is, or lies in, the bitmap of a tree's fork.
    pub(crate) in_tree: bool,
}

impl Nesting {
    /// Whether a method of this `stage` may stand here, if it may not come again after a new start.
    /// That bounds the work of methods that hold several whole forms.
    pub(crate) fn allows_once(self, stage: Stage) -> bool {
        self.stage < stage && self.passed >> stage as u8 & 1 == 0
    }
}

/// The width of the elements is not here, but is the type parameter of each call.
#[derive(Clone, Copy, Debug)]
pub struct Context {
    pub(crate) version: Version,
    pub(crate) level: Level,
    /// For a writer: the price of time in the method around this form, and how many methods are around it.
    outer_price: f32,
    pub(crate) depth: u8,
    /// Whether that price holds here too, whatever the bits come to.
    is_part: bool,
    /// Whether the method around it is written only in case the best bid was wrong.
    is_in_rival: bool,
    pub(crate) codec: Codec,
    pub(crate) rows: Option<Rows>,
    /// For a writer: how the elements lie, unless that is still to be found from their values; and
    /// whether they are the bits of floats.
    pub(crate) lags: Option<Lags>,
    pub(crate) is_float: bool,
    pub(crate) nesting: Nesting,
}

impl Context {
    /// For a whole block.
    pub fn writing(version: Version, level: Level, codec: Codec) -> Self {
        Self {
            version,
            level,
            outer_price: 0.0,
            depth: 0,
            is_part: false,
            is_in_rival: false,
            codec,
            rows: None,
            lags: None,
            is_float: false,
            nesting: Nesting::default(),
        }
    }

    /// For a whole block.
    pub fn reading(version: Version) -> Self {
        Self::writing(version, Level::DEFAULT, Codec::Auto)
    }

    /// The version whose methods may be used.
    pub fn version(self) -> Version {
        self.version
    }

    /// For bits that are the pixels of an image, or are not.
    pub fn in_rows(self, rows: Option<Rows>) -> Self {
        Self { rows, ..self }
    }

    /// For the elements of an array.
    pub fn of_array(self, lags: Option<Lags>, is_float: bool) -> Self {
        Self { lags, is_float, ..self }
    }

    /// For a part of the data that has no rows, inside a method of this `stage`.
    pub(crate) fn inside(self, stage: Stage) -> Self {
        Self {
            rows: None,
            lags: Some(Lags::default()),
            nesting: Nesting {
                stage,
                passed: self.nesting.passed | 1 << stage as u8,
                ..self.nesting
            },
            ..self
        }
    }

    /// For the same values after a map of this `stage`, which keeps each in its place.
    pub(crate) fn mapped(self, stage: Stage, lags: Option<Lags>) -> Self {
        self.inside(stage).of_array(lags, false)
    }

    pub(crate) fn inside_predictor(self) -> Self {
        let inner = self.inside(Stage::Start);
        Self { is_float: false, nesting: Nesting { in_residuals: true, ..inner.nesting }, ..inner }
    }

    pub(crate) fn inside_copies(self) -> Self {
        let inner = self.inside(Stage::Start);
        Self { nesting: Nesting { in_copies: true, ..inner.nesting }, ..inner }
    }

    pub(crate) fn inside_sparse(self) -> Self {
        let sparse_depth = self.nesting.sparse_depth + 1;
        Self { nesting: Nesting { sparse_depth, ..self.nesting }, ..self }
    }

    pub(crate) fn inside_tree(self) -> Self {
        let nesting = Nesting { in_tree: true, ..Nesting::default() };
        Self { rows: None, lags: None, nesting, ..self.unforced() }
    }

    /// For a small part beside the one that a forced codec is meant for.
    pub(crate) fn unforced(self) -> Self {
        Self { codec: Codec::Auto, ..self }
    }

    /// The level that a writer works at.
    pub fn level(self) -> Level {
        self.level
    }

    /// The same at another level.
    pub fn at_level(self, level: Level) -> Self {
        Self { level, ..self }
    }

    pub(crate) fn effort(self) -> &'static Effort {
        self.level.effort()
    }

    pub(crate) fn forced(self, codec: Codec) -> Self {
        Self { codec, ..self }
    }

    pub(crate) fn is_forced(self) -> bool {
        self.codec != Codec::Auto
    }

    /// The bits that a nanosecond is worth. Time is no cheaper in a part than in the whole. Who forces a
    /// codec or says that bits are an image has chosen the speed already.
    pub(crate) fn price(self, cost: Cost, bytes: usize) -> f32 {
        if self.is_forced() || self.rows.is_some() {
            return 0.0;
        }
        if self.is_part {
            self.outer_price
        } else {
            self.effort().price(cost, bytes).max(self.outer_price)
        }
    }

    /// The one rule: bits, and time at its price. The least score wins.
    pub(crate) fn score(self, cost: Cost, bytes: usize) -> f32 {
        cost.bits + self.price(cost, bytes) * cost.ns
    }

    /// Whichever of some `costs` scores least. There is one at least.
    pub(crate) fn cheapest(self, costs: impl IntoIterator<Item = Cost>, bytes: usize) -> Cost {
        let scored = costs.into_iter().map(|cost| (self.score(cost, bytes), cost));
        scored.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there is a cost").1
    }

    /// For a form that only serves the method around it, if there is one. Its own bytes say nothing of
    /// what time is worth.
    pub(crate) fn as_part(self) -> Self {
        Self { is_part: self.is_part || self.depth > 0, ..self }
    }

    /// For a bitmap or a set that is all the data. Its every way is far faster than any general
    /// compressor, so time is cheap, and the size stays near the entropy.
    pub(crate) fn for_positions(self) -> Self {
        const SHARE_OF_LEAST_PRICE: f32 = 0.4;
        let outer_price = SHARE_OF_LEAST_PRICE * self.effort().price(Cost::default(), 1);
        Self { is_part: true, outer_price, ..self }
    }

    /// The most bids to write in full, and the margin for a later one.
    ///
    /// Trials within trials would multiply. So only the best bid hands a wide search on, and residuals,
    /// of which little is left to find, get a narrow one.
    pub(crate) fn trials(self) -> (usize, f32) {
        const RESIDUAL_MARGIN: f32 = 1.05;
        let (own, usual) = (self.effort(), Level::DEFAULT.effort());
        if self.is_in_rival || self.nesting.in_tree {
            return (own.trials.min(usual.trials), own.margin.min(usual.margin));
        }
        (
            own.trials,
            if self.nesting.in_residuals { own.margin.min(RESIDUAL_MARGIN) } else { own.margin },
        )
    }

    pub(crate) fn as_rival(self) -> Self {
        Self { is_in_rival: true, ..self }
    }

    /// For the writer of a bid.
    pub(crate) fn inside_bid(self, cost: Cost, bytes: usize) -> Self {
        Self { outer_price: self.price(cost, bytes), depth: self.depth + 1, is_part: false, ..self }
    }

    /// The price of time in the bid that is being written.
    pub(crate) fn price_of_bid(self) -> f32 {
        self.outer_price
    }
}
